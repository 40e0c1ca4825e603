"""The Python API for lookup: spellings, weights, guesses and bad files."""

import os
import random
import unicodedata
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import pytest

from fst_export import Analysis, Analyzer, Form, Generator, export, search, walker
from fst_export.automata import spelled
from grammars.errors import MorphError
from grammars.model import Grammar, Word
from grammars.orthography import Orthography
from tests.fst_export.samples import BUNDLED, bundled, make_class, pairs

NOUNS = make_class("C1", ["{1}=SG", "{1}s=PL"], ["casa", "niño"], pos="N")
VERBS = make_class("C2", ["{1}ar=INF", "{1}a=3SG", "{1}ó=PST"], ["cas", "habl"], pos="V")


@pytest.fixture(scope="module")
def analyzers(exported):
    return {name: Analyzer(exported / f"{name}.analyzer.fst") for name in BUNDLED}


def analyzer_of(folder, *classes, counts=None, **orthography):
    grammar = Grammar(classes, orthography=Orthography(**orthography))
    return Analyzer(export(grammar, folder, "g", counts=counts)[0])


def lemmas(analyzer, word):
    return {found.lemma for found in analyzer.analyze(word)}


def test_an_analysis_names_its_lemma_and_its_tags(analyzers, tmp_path):
    assert analyzers["spanish"].analyze("hablaban") == [
        Analysis("hablar+V+IPFV+3+PL", "hablar", ("V", "IPFV", "3", "PL"), 0.0, False)
    ]
    assert analyzers["swahili"].analyze("nilisoma")[0][:3] == ("1SG+PST+soma+V", "soma", ("1SG", "PST", "V"))
    assert lemmas(analyzer_of(tmp_path, make_class("C1", ["{1}", "{1}s"], ["a+b"])), "a+bs") == {"a+b"}


@pytest.mark.parametrize(
    ("language", "spellings", "lemma"),
    [
        (
            "spanish",
            ["Hablaban", "HABLABAN", unicodedata.normalize("NFD", "habló"), "habla\u00adban"],
            "hablar",
        ),
        ("german", ["Haus", "haus", "HAUS", "HÄUSER"], "Haus"),
        ("german", ["Straße", "straße", "STRASSE", "STRAẞE"], "Straße"),
        ("turkish", ["İp", "İPLER"], "ip"),
        ("turkish", ["KIZ", "Kızı"], "kız"),
    ],
)
def test_a_word_is_found_however_it_is_typed(analyzers, language, spellings, lemma):
    assert [lemmas(analyzers[language], word) for word in spellings] == [{lemma}] * len(spellings)


def test_lower_casing_does_not_change_spelling(analyzers, tmp_path):
    assert not analyzers["german"].analyze("strasse")
    assert not analyzers["turkish"].analyze("IP")
    assert lemmas(analyzer_of(tmp_path, make_class("C1", ["{1}ς"], ["οδο"])), "ΟΔΟΣ") == {"οδος"}


def test_a_capital_may_be_the_sentences_but_a_small_letter_is_the_words_own(tmp_path):
    analyzer = analyzer_of(tmp_path, make_class("C1", ["{1}"], ["Essen", "essen"]))
    assert lemmas(analyzer, "essen") == {"essen"}
    assert lemmas(analyzer, "Essen") == lemmas(analyzer, "ESSEN") == {"Essen", "essen"}


def test_the_orthography_travels_in_the_file(tmp_path):
    cls = make_class("C1", ["{1}"], ["ka'a", "nga", "ba:a"])
    analyzer = analyzer_of(tmp_path, cls, letters=":", equivalents=(("ŋ", "ng"),), case="keep")
    assert [lemmas(analyzer, word) for word in ("ka’a", "kaʼa", "ŋa", "Nga")] == [
        {"ka'a"},
        {"ka'a"},
        {"nga"},
        set(),
    ]
    assert analyzer.orthography.words("ba:a, nga.") == ["ba:a", "nga"]
    assert Generator(tmp_path / "g.generator.fst").generate("ka’a+C1") == [Form("ka'a", "ka'a+C1")]


@pytest.mark.parametrize(
    "word", ["Ж", "", "\0", "\x1f", "\ud800", "ka" * 100_000], ids=lambda word: ascii(word[:2])
)
def test_a_foreign_or_empty_word_is_unknown(analyzers, word):
    assert analyzers["spanish"].analyze(word, guess=True) == []
    assert Generator(analyzers["spanish"].path).generate(word) == []


@pytest.mark.parametrize(
    ("counts", "first"), [({"casa": 9, "casas": 30}, "casa"), ({"casa": 9, "casó": 9, "habla": 30}, "casar")]
)
def test_a_lexemes_other_forms_decide_which_analysis_is_likeliest(tmp_path, counts, first):
    analyzer = analyzer_of(tmp_path, NOUNS, VERBS, counts=counts)
    best, other = analyzer.analyze("casa")
    assert (best.lemma, best.weight) == (first, 0)
    assert other.weight > 0.5
    assert [found.weight for found in analyzer.analyze("niños")] == [0]


def test_a_lower_case_corpus_weighs_capitalised_tables(tmp_path):
    cls = make_class("C1", ["{1}=SG", "{1}n=PL"], ["Zehe", "Zehen", "Auge"])
    assert analyzer_of(tmp_path, cls, counts={"zehenn": 9, "auge": 9}).analyze("Zehen")[0].lemma == "Zehen"


@pytest.mark.parametrize(
    ("language", "word", "analysis"),
    [
        ("spanish", "Tuiteaban", "tuitear+V+IPFV+3+PL"),
        ("spanish", "digitalicé", "digitalizar+V+PST+1+SG"),
        ("german", "gegoogelt", "googelen+V+PTCP+PST"),
        ("german", "Bänder", "Band+N+NEUT+NOM+PL"),
        ("turkish", "telefonlarımızdan", "telefon+N+PL+PSS1P+ABL"),
        ("turkish", "tıklıyorum", "tıklamak+V+PROG+1SG"),
        ("swahili", "tutacheza", "1PL+FUT+cheza+V"),
    ],
)
def test_a_new_stem_is_guessed_with_its_slots_and_spelling(analyzers, language, word, analysis):
    assert analyzers[language].analyze(word) == []
    guesses = analyzers[language].analyze(word, guess=True)
    assert analysis + "+Guess" in [found.analysis for found in guesses[:8]]
    assert all(found.guess and "Guess" not in found.tags for found in guesses)


def test_a_known_word_is_never_guessed(analyzers):
    assert analyzers["spanish"].analyze("hablaban", guess=True) == analyzers["spanish"].analyze("hablaban")


def test_a_guess_goes_to_the_class_whose_stems_look_like_it(tmp_path):
    classes = [
        make_class("C1", ["{1}ar", "{1}o"], ["pase", "rode", "golpe", "dese"]),
        make_class("C2", ["{1}ir", "{1}o"], ["conclu", "inclu", "influ", "destru"]),
    ]
    analyzer = analyzer_of(tmp_path, *classes)
    assert [analyzer.analyze(word, guess=True)[0].lemma for word in ("boxeo", "excluo")] == [
        "boxear",
        "excluir",
    ]
    assert analyzer.analyze("o", guess=True) == []


def test_guesses_at_a_very_long_word_are_capped(tmp_path, monkeypatch):
    monkeypatch.setattr(search, "MAX_RESULTS", 50)
    stems = [("k", "k", "ka"), ("kak", "kak", "kaka"), ("kakak", "kakak", "kakaka")]
    analyzer = analyzer_of(tmp_path, make_class("C1", ["{1}o{2}o{3}", "{1}a{2}a{3}"], stems))
    assert len(analyzer.analyze("ka" * 100, guess=True)) == 50


def test_answers_stay_right_when_the_cache_is_emptied(analyzers, monkeypatch):
    monkeypatch.setattr(walker, "_MOST_THREADS", 20)
    analyzer = Analyzer(analyzers["german"].path)
    truth = pairs(bundled("german"))
    words = sorted({word for word, _ in truth})[::10]
    found = {(word, analysis) for word in words for analysis, _ in analyzer.lookup(word)}
    assert found == {(word, analysis) for word, analysis in truth if word in words}


def test_either_file_serves_either_direction(tmp_path):
    analyzer, generator, guesser = export(Grammar((VERBS,)), tmp_path, "g")
    assert lemmas(Analyzer(guesser), "habló") == {"hablar"}
    generator.unlink()
    assert Generator(analyzer).generate("Hablar+V+PST") == [Form("habló", "hablar+V+PST")]
    with pytest.raises(MorphError, match="is a guesser"):
        Generator(guesser)


def test_a_file_cut_short_anywhere_is_refused_in_one_sentence(tmp_path, capfd):
    path = export(Grammar((replace(VERBS, lexemes=VERBS.lexemes[:1]),)), tmp_path, "g")[0]
    for size in reversed(range(path.stat().st_size)):
        os.truncate(path, size)
        with pytest.raises(MorphError, match=r"g\.analyzer\.fst is cut short"):
            Analyzer(path)
    assert capfd.readouterr().err == ""


def test_other_files_are_refused(tmp_path):
    (tmp_path / "notes.fst").write_text("hello")
    content = spelled("a").table.to_bytes()
    (tmp_path / "other.fst").write_bytes(content)
    (tmp_path / "log.fst").write_bytes(content.replace(b"\x08\0\0\0standard", b"\x03\0\0\0log"))
    for name, cause in [
        ("notes", "not an OpenFst file"),
        ("other", "not a transducer of"),
        ("log", "not a vector transducer with standard arcs"),
        ("none", "no such file"),
    ]:
        with pytest.raises(MorphError, match=cause):
            Analyzer(tmp_path / f"{name}.fst")


def test_a_damaged_file_is_answered_or_refused_but_never_crashes(tmp_path):
    paths = export(Grammar((NOUNS, VERBS)), tmp_path, "g")
    whole, pick, refusals = {path: path.read_bytes() for path in paths}, random.Random(0), 0
    for _ in range(300):
        files = dict(whole)
        content = bytearray(whole[path := pick.choice(paths)])
        for _ in range(3):
            content[-pick.randint(1, min(len(content), 1500))] = pick.choice([0, 1, 3, 127, 255])
        files[path] = bytes(content)
        refusals += 1
        with suppress(MorphError):
            Analyzer(paths[0], files).analyze("casa")
            Analyzer(paths[0], files).analyze("cantó", guess=True)
            Generator(paths[1], files).generate("casar")
            refusals -= 1
    assert 30 < refusals < 300


def test_the_files_of_the_first_release_still_open():
    path = Path(__file__).with_name("released") / "0.1.analyzer.fst"
    analyzer = Analyzer(path)
    assert analyzer.lookup("Casa") == [("casa+N+SG", 0), ("casar+V+3SG", 1.22)]
    assert analyzer.lookup("cantó", guess=True)[0] == ("cantar+V+PST+Guess", 0)
    assert analyzer.explain("casas", analyzer.analyze("casas")[0])[0].morphs == ("casas",)
    assert [form.word for form in Generator(path).generate("hablar")] == ["hablar", "habla", "habló"]


def test_an_analysis_is_explained_by_morphs_and_glosses_once_for_each_homonym(tmp_path):
    homonyms = tuple(replace(NOUNS.lexemes[0], gloss=gloss) for gloss in ("house", "firm"))
    analyzer = analyzer_of(tmp_path, replace(NOUNS, lexemes=homonyms))

    def explained(word):
        return [(x.morphs, x.glosses) for x in analyzer.explain(word, analyzer.analyze(word, guess=True)[0])]

    assert explained("Casas") == [(("casa", "s"), ("house", "PL")), (("casa", "s"), ("firm", "PL"))]
    assert explained("masas") == [(("masa", "s"), ("???", "PL"))]


def test_a_form_with_signs_in_it_is_whole_in_running_text(tmp_path):
    tones = make_class("C1", ["{1}⁴⁴", "{1}²", "ma-{1}²", "{1}·'"], ["kuli", "so:pa"])
    grammar = Grammar((tones,), words=(Word("n=ta", "n=ta"),))
    forms = ["kuli⁴⁴", "ma-kuli²", "so:pa²", "n=ta"]
    analyzer = Analyzer(export(grammar, tmp_path, "g")[0])
    assert analyzer.words("({}), {}. {}: {}!".format(*forms)) == forms
    assert all(map(analyzer.analyze, forms))


def test_a_form_with_a_space_is_one_word_unless_its_parts_are_words(tmp_path):
    analyzer = analyzer_of(tmp_path, make_class("C1", ["{1}o", "me {1}o", "{1}o lavo"], ["lav"]))
    assert analyzer.words("Me lavo, me; lavo lavo ya") == ["Me lavo", "me", "lavo", "lavo", "ya"]


def test_guesses_in_one_cell_are_each_glossed_with_their_own_stem(tmp_path):
    cls = make_class("C1", ["{1}i{2}en=INF", "ge{1}u{2}en=PTCP"], [("s", "ng"), ("tr", "nk")], pos="V")
    analyzer = analyzer_of(tmp_path, cls)
    for word, stem in [("gerungen", "rung"), ("Gesunken", "sunk")]:
        guess = next(x for x in analyzer.analyze(word, guess=True) if "PTCP" in x.tags)
        assert analyzer.explain(word, guess) == [
            (f"ge-{stem}-en", "PTCP-???-PTCP", ("ge", stem, "en"), ("PTCP", "???", "PTCP"))
        ]
