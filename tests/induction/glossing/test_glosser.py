from dataclasses import replace
from pathlib import Path

import pytest

import grammars
from benchmarks.glossing import gold_of, word_accuracy
from grammars import MorphError, load
from grammars.model import Grammar, Word
from induction.glossing import Glosser, confirm, take
from induction.readers.annotated import read_analyses
from tests.induction.glossing.language import glossed, sentence, taught
from tests.induction.glossing.test_taking import edited, lexemes
from tests.samples import SPANISH

EXAMPLES = Path(grammars.__file__).with_name("examples")


def test_new_words_get_underlying_morphs(glosser):
    assert glossed(glosser, "Pesilerde, — tomugda") == ("pesi-lAr-dA — tomuk-dA", "cat-PL-LOC — log-LOC")


def test_an_unknown_stem_keeps_its_known_affixes(glosser):
    assert glossed(glosser, "zorvaklarda xyz") == ("zorvak-lAr-dA xyz", "???-PL-LOC ???")


def test_context_chooses_among_homonyms(glosser):
    assert glossed(glosser, "pesi nisenikun nibarukun.")[1] == "cat 1SG-hear-CVB 1SG-see-PST"
    assert glossed(glosser, "ol sulan")[1] == "that fish"
    assert glossed(glosser, "sulan ol")[1] == "fish be"


def test_a_translation_chooses_among_senses(grammar):
    senses = [sentence("ketem", "ketem", "ship"), *[sentence("ketem", "ketem", "boat")] * 2]
    glosser = Glosser.of(taught([*senses, sentence("ketemler", "ketem-lAr", "ship-PL")], grammar))
    said = [glosser.sentence("su ketemler", x).tokens[1].gloss for x in ("The boats.", "Ships!")]
    assert said == ["boat-PL", "ship-PL"]


def test_a_stem_is_offered_under_a_near_spelling_and_a_loan_under_its_gloss(grammar):
    glosser = Glosser.of(taught([sentence("telefon", "telefon", "telephone")], grammar))
    assert "telephone-PL" in [x.gloss for x in glosser.rank("telifonlar")[0].glossings]
    assert glossed(glosser, "telephoneler") == ("telefon-lAr", "telephone-PL")


def test_weights_that_are_out_of_date_serve_until_they_are_outgrown(grammar, tmp_path):
    cache = tmp_path / "g.gloss.cache"
    assert Glosser.at_hand(grammar, cache, {}).is_outgrown
    Glosser.of(grammar, cache=cache)
    glosser = Glosser.at_hand(taught([sentence("yol", "yol", "road")], grammar), cache, {})
    assert not glosser.is_outgrown
    assert glossed(glosser, "yol sulan ol")[1] == "road fish be"


def test_unglossed_text_shows_where_an_unknown_stem_ends(grammar, glosser):
    assert glossed(glosser, "zorvada")[0] == "zorva-dA"
    counts = dict.fromkeys(
        [
            "zorvadalar",
            "zorvadada",
            "zorvadalarda",
            "zorvadami",
            *sorted(
                {a + b + c + "ranis" for a in "hzv" for b in "aeo" for c in "pt"}
                | {a + b + "pilos" for a in "hzvb" for b in "aeiou"}
            ),
        ],
        1,
    )
    assert glossed(Glosser.of(grammar, counts=counts), "zorvada")[0] == "zorvada"


def test_status_and_doubt(glosser):
    assert [word.status for word in glosser.rank("su ol")] == ["confirmed"] * 2
    known, dash, unknown = glosser.rank("«ol - zorvak»")
    assert (known.status, unknown.status, dash.is_word) == ("inferred", "guessed", False)
    assert (known.before, unknown.after) == ("«", "»")
    assert 0 < known.doubt < unknown.doubt == 1
    assert sum(each.probability for each in known.glossings) == pytest.approx(1)


def test_a_correction_spreads_and_a_second_replaces_it(grammar, glosser):
    line = "kapa zorvaklar."
    slip = confirm(grammar, line, 1, "zorvak-lAr", "wolv-PL")
    mended = confirm(slip, line, 1, "zorvak-lAr", "wolf-PL")
    later = glosser.following(slip).following(mended)
    assert [word.status for word in later.rank(line)] == ["inferred", "confirmed"]
    assert glossed(later, "zorvakda")[1] == "wolf-LOC"
    assert ("zorvak", "wolv") not in lexemes(mended)
    assert confirm(mended, line, 1, "zorvak-lAr", "wolf-PL") == mended
    assert glossed(later.following(grammar), "zorvakda")[1] == "???-LOC"


@pytest.mark.parametrize(
    ("index", "morphs", "gloss"), [(0, "ka-pa", "door"), (1, "x", "y"), (5, "x", "y"), (0, "", "")]
)
def test_a_correction_that_cannot_be_kept_is_refused(grammar, index, morphs, gloss):
    with pytest.raises(MorphError):
        confirm(grammar, "kapa !", index, morphs, gloss)


@pytest.mark.parametrize(
    ("old", "new", "word", "gloss"),
    [
        ('lemma = "kapa", gloss = "door"', 'lemma = "kapa", gloss = "gate"', "kapalar", "gate-PL"),
        (
            'form = "lAr", tags = "PL"',
            'form = "lAr", tags = "PLUR"',
            "kapalar pesilerde",
            "door-PLUR cat-PLUR-LOC",
        ),
        (
            '{ lemma = "pesi", gloss = "cat" }',
            '{ lemma = "zorvak", gloss = "wolf" }',
            "zorvakda pesilerde",
            "wolf-LOC ???-PL-LOC",
        ),
        ('{ form = "mi",', '{ form = "ya", tags = "EMPH" },\n{ form = "mi",', "kapaya", "door-EMPH"),
        ('morphs = "su", gloss = "water"', 'morphs = "su", gloss = "rain"', "su", "rain"),
    ],
)
def test_edits_to_the_file_are_followed(grammar, old, new, word, gloss):
    assert glossed(edited(grammar, old, new), word)[1] == gloss


def test_the_cache_is_rebuilt_with_a_notice_when_missing_stale_or_damaged(grammar, tmp_path):
    cache, said = tmp_path / "g.gloss.cache", []

    def gloss(grammar):
        return glossed(Glosser.of(grammar, cache=cache, notify=said.append), "sulan ol")[1]

    more = taught([sentence("yol", "yol", "road")], grammar)
    results = [gloss(grammar), gloss(grammar), gloss(more)]
    cache.write_bytes(cache.read_bytes()[:50])
    assert {*results, gloss(more)} == {"fish be"}
    assert [notice.rpartition(" is ")[2] for notice in said] == ["not there yet.", "out of date.", "damaged."]


@pytest.mark.parametrize(
    ("name", "line", "gloss"),
    [
        ("spanish", "Hablaban blorfaban", "speak-IPFV-3PL ???-IPFV-3PL"),
        ("turkish", "evlerde zorplardan", "house-PL-LOC ???-PL-ABL"),
        ("tagalog", "sumusulat", "<AV>IPFV~write"),
        ("german", "Häuser", "house-NOM.PL"),
    ],
)
def test_bundled_grammars(name, line, gloss):
    assert glossed(load(EXAMPLES / f"{name}.morph.toml"), line)[1] == gloss


def test_an_induced_grammar_with_an_answer():
    grammar = replace(SPANISH, words=(Word("fue", "ir", ("V", "PST")),))
    assert glossed(grammar, "cantaban fue") == ("cant-aban fue", "cantar-? ir.PST")


def test_accuracy_on_a_small_sample(data):
    analyses = read_analyses(data / "glossed" / "ddo-train.txt")
    glosser = Glosser.of(take(Grammar(), replace(analyses, sentences=analyses.sentences[:200])).grammar)
    test = gold_of(data / "glossed" / "ddo-dev.txt")[:150]
    assert word_accuracy([glossed(glosser, x.text)[1].split() for x in test], test) > 60
