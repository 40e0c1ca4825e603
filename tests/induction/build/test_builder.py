"""The builder on small made-up languages, read as a linguist would: classes, slots, conditions and forms."""

import random
from dataclasses import replace
from itertools import product

import pytest

from grammars import set_status
from grammars.file import dumps, loads
from grammars.forms import Inflector, approved_readings
from grammars.matching import Matcher
from grammars.model import Grammar
from grammars.scoring.analogy import Analogies, change_between, changed
from induction import teach
from induction.analyze.analysis import Analysis
from induction.build import learn
from induction.build.builder import build
from induction.build.conditions import Conditions
from induction.build.sounds import Sounds


def forms(grammar, lemma, tags):
    """What the grammar gives a lemma that it has not met."""
    for _, cls, lexeme in Analogies(grammar, grammar.classes).lexemes(lemma):
        if found := [x.word for x in Inflector(grammar, cls).tagged(lexeme, tags.split(";"))]:
            return found
    return []


def some(rows, share):
    chosen = random.Random(0)
    return [row for row in rows if chosen.random() < share]


def stems(*columns):
    made = ["".join(letters) for letters in product(*columns)]
    random.Random(1).shuffle(made)
    return made


def harmonic(stem, number, owner, case):
    word = stem
    for affix in ({"PL": "lAr"}.get(number), {"PSS1S": "Im", "PSS1P": "ImIz"}.get(owner), CASES[case]):
        for place, letter in enumerate(affix or ""):
            is_front = [x for x in word if x in "aeıi"][-1] in "ei"
            shapes = {"A": "ae"[is_front], "I": "ıi"[is_front], "D": "dt"[word[-1] in "ptks"]}
            is_dropped = place == 0 and letter == ("I" if word[-1] in "aeıi" else "y")
            word += "" if is_dropped else shapes.get(letter, letter)
    return word


CASES = {"NOM": "", "LOC": "DA", "ABL": "DAn", "DAT": "yA"}
STACKS = list(product(["SG", "PL"], ["", "PSS1S", "PSS1P"], CASES))


@pytest.fixture(scope="module")
def stacking():
    nouns = stems("bkms", "aeıi", ["l", "t", "s", "n", "la", "le"])[:50]
    rows = [(x, harmonic(x, *tags), ("N", *filter(None, tags))) for x in nouns for tags in STACKS]
    return teach(Grammar(), [row for row in some(rows, 0.2) if row[2] != ("N", "PL", "PSS1P", "ABL")])


def test_stacked_affixes_become_slots_with_harmony(stacking):
    tags = [{tag for affix in slot.affixes for tag in affix.tags} for slot in stacking.slots]
    assert tags == [{"SG", "PL"}, {"PSS1S", "PSS1P"}, set(CASES)]
    plural = next(x for x in stacking.slots[0].affixes if x.tags == ("PL",))
    assert plural.forms == ("lAr",)
    assert "D -> t / Voiceless _" in [str(rule.rewrite) for rule in stacking.rules]
    assert [slot.required for slot in stacking.slots] == [True, False, True]
    assert loads(dumps(stacking)) == stacking


@pytest.mark.parametrize("lemma", ["gat", "pel", "dıra", "fise"])
def test_slots_give_a_new_lemma_one_right_form_in_every_cell_even_an_untaught_one(stacking, lemma):
    for tags in STACKS:
        assert forms(stacking, lemma, ";".join(("N", *filter(None, tags)))) == [harmonic(lemma, *tags)]


ENDINGS = {
    "ar": {
        "NFIN": "ar",
        "PRS;1;SG": "o",
        "PRS;3;SG": "a",
        "PRS;1;PL": "amos",
        "PST;1;SG": "é",
        "PST;3;SG": "ó",
        "SBJV;3;SG": "e",
    },
    "er": {
        "NFIN": "er",
        "PRS;1;SG": "o",
        "PRS;3;SG": "e",
        "PRS;1;PL": "emos",
        "PST;1;SG": "í",
        "PST;3;SG": "ió",
        "SBJV;3;SG": "a",
    },
}


def conjugated(lemma, tags):
    stem, ending = lemma[:-2], ENDINGS[lemma[-2:]][tags]
    if stem.endswith("ol") and tags in ("PRS;1;SG", "PRS;3;SG", "SBJV;3;SG"):
        stem = stem[:-2] + "uel"
    return (stem[:-1] + "c" if stem[-1] == "z" and ending[0] in "eé" else stem) + ending


@pytest.fixture(scope="module")
def fusional():
    verbs = [x + "ar" for x in stems("bdfm", ["an", "ap", "ol", "it", "az", "uz"])]
    verbs += [x + "er" for x in stems("lpt", ["em", "ab", "ol", "ud"])]
    rows = [(x, conjugated(x, tags), "V;" + tags) for x in verbs for tags in ENDINGS["ar"]]
    return teach(Grammar(), [*some(rows, 0.7), ("estar", "estuve", "V;PST;1;SG")])


def test_fused_endings_become_conjugations_with_a_rule_and_a_second_stem(fusional):
    assert [cls.id for cls in fusional.classes] == ["V-ar", "V-er"]
    assert not fusional.slots
    assert [rule.rewrite.changes for rule in fusional.rules] == [(("z", "c"),)]
    assert [len(cls.cells) for cls in fusional.classes] == [7, 7]


@pytest.mark.parametrize("lemma", ["cantar", "cruzar", "colar", "temer", "moler"])
def test_a_new_verb_is_inflected_like_those_that_it_resembles_and_not_like_an_irregular_one(fusional, lemma):
    for tags in ENDINGS["ar"]:
        assert forms(fusional, lemma, "V;" + tags) == [conjugated(lemma, tags)]


def test_lexemes_that_choose_their_affixes_together_get_a_class():
    nouns, chosen = stems("bdgk", "aiu", "lmnr")[:30], random.Random(2)
    tables = [{"SG": "", "PL": "en", "GEN": "es"}, {"SG": "", "PL": "ot", "GEN": "ok"}]
    kinds = {noun: int(chosen.random() < 0.4) for noun in nouns}
    rows = [(x, x + ending, "N;" + tag) for x in nouns for tag, ending in tables[kinds[x]].items()]
    odd = next(x for x in nouns if kinds[x])
    grammar = teach(Grammar(), [row for row in rows if row[1] != odd + "ok"])
    assert sorted({kinds[x.lemma] for x in cls.lexemes} for cls in grammar.classes) in (
        [{0}, {1}],
        [{1}, {0}],
    )
    assert forms(grammar, odd, "N;GEN") == [odd + "ok"]


def test_a_cell_that_no_answer_showed_follows_from_its_single_tags():
    persons, tenses = {"1": "m", "2": "t", "3": "s"}, {"PRS": "a", "PST": "iba", "FUT": "ere"}
    cells = [(person, tense) for person, tense in product(persons, tenses) if (person, tense) != ("2", "FUT")]
    verbs = stems("bdg", "ou", "lnr")
    rows = [
        (x, x + tenses[t] + persons[p], f"V;{t};{p}")
        for x, (p, t) in zip(verbs, cells + cells[:3], strict=False)
    ]
    assert forms(teach(Grammar(), rows), "kul", "V;FUT;2") == ["kuleret"]


def test_prefixes_become_slots_in_their_order_and_one_verb_is_no_pattern():
    subjects, tenses = (
        {"S1SG": "ni", "S2SG": "u", "S3SG": "a", "S1PL": "tu"},
        {"PST": "li", "PRS": "na", "FUT": "ta"},
    )
    objects, verbs = {"": "", "O1PL": "tu", "O3PL": "wa"}, stems("pkst", "aio", ["ma", "nda"])
    rows = [
        (verb, subjects[s] + tenses[t] + objects[o] + verb, ("V", *filter(None, (s, t, o))))
        for verb, s, t, o in product(verbs, subjects, tenses, objects)
    ]
    rows = [row for row in some(rows, 0.1) if row[2] != ("V", "S1SG", "PST")]
    grammar = teach(Grammar(), [*rows, ("wa", "nilikuwa", "V;S1SG;PST")])
    assert [{tag for x in slot.affixes for tag in x.tags} for slot in grammar.slots] == [
        {"O1PL", "O3PL"},
        set(tenses),
        set(subjects),
    ]
    assert forms(grammar, "soma", "V;S1SG;PST") == ["nilisoma"]


def test_the_default_allomorph_is_the_one_that_goes_anywhere_and_not_a_large_familys():
    family = ["ten", "manten", "conten", "deten", "pon", "supon", "impon"]
    conditions = Conditions(Sounds([*family, "com", "deb", "vend", "corr"]))
    rules = conditions.learn([*((x, "ga", 1) for x in family), ("com", "a", 1), ("deb", "a", 1)]).rules
    assert [conditions.choose(rules, x) for x in ("vend", "corr", "reten")] == ["a", "a", "ga"]


def test_harmony_reaches_an_ending_that_one_word_has_shown_and_spares_a_capital():
    rows = harmonic_rows(CASES)
    rows += [("mal", "malarsa", ("N", "COND")), ("Adan", "Adanda", ("N", "LOC"))]
    grammar = teach(Grammar(), rows)
    assert forms(grammar, "pel", "N;COND") == ["pelerse"]
    assert forms(grammar, "Adal", "N;LOC") == ["Adalda"]


def test_a_suffix_may_begin_with_a_vowel_sign_but_no_template_does():
    endings = {"DIR;SG": "ा", "OBL;SG": "े", "OBL;PL": "ों", "ABL;SG": "ेसे"}
    nouns = stems("कगपमल", "टदनबरस")[:24]
    rows = [(x + "ा", x + end, ("N", *tags.split(";"))) for x in nouns for tags, end in endings.items()]
    grammar = teach(Grammar(), some(rows, 0.6))
    for tags, ending in endings.items():
        assert forms(grammar, "सजा", f"N;{tags}") == ["सज" + ending]
    assert loads(dumps(grammar)) == grammar


def test_doubling_is_one_change_for_every_consonant():
    vowels = frozenset("aeiou")
    change = change_between("stop", "stopp", vowels)
    assert changed("grab", change, vowels) == "grabb"
    assert changed("see", change, vowels) is None
    assert changed("matto", change_between("lakki", "laki", vowels), vowels) == "mato"


def test_a_word_that_fits_no_cell_keeps_its_inferred_tags_for_analysis_only():
    said = [Analysis(x + "s", x, "N", ("N", "PL")) for x in stems("bkm", "ao", "tl")]
    inferred = Analysis("mice", "mouse", "N", ("N", "PL"), weight=0.05, chance=0.6, said=False)
    built = build([*said, inferred], {}, Grammar())
    grammar = Grammar(built.classes, built.slots, built.rules, built.sets)
    [reading] = [x for cls in grammar.classes for x in Matcher(["mice"]).readings(grammar, cls)]
    assert (reading.analysis, reading.cell.generates) == ("mouse+N+PL", False)


def harmonic_rows(cases):
    nouns = stems("bkms", "aeıi", "ltsn")[:40]
    return [(x, harmonic(x, "SG", "", case), ("N", case)) for x in nouns for case in cases]


def all_words(grammar):
    grammar = set_status(loads(dumps(grammar)), [cls.id for cls in grammar.classes], "approved")
    return {reading.word for reading in approved_readings(grammar)}


def test_a_class_that_was_approved_before_the_harmony_showed_gets_the_rules_with_its_new_cells():
    early = teach(Grammar(), harmonic_rows(["NOM", "LOC"]))
    assert not early.rules
    grammar = teach(set_status(early, ["N"], "approved"), harmonic_rows(CASES)[:60])
    assert {form for _, form, _ in harmonic_rows(["ABL", "DAT"])} <= all_words(grammar)
    assert all(map(str.islower, all_words(grammar)))


@pytest.mark.parametrize("number", [0, -1])
def test_without_a_rule_that_a_person_rejected_the_harmony_is_written_as_conditions(number):
    grammar = teach(Grammar(), harmonic_rows(CASES))
    rules = list(grammar.rules)
    rules[number] = replace(rules[number], status="rejected")
    grammar = learn(replace(grammar, rules=tuple(rules)))
    assert all_words(grammar) == {form for _, form, _ in harmonic_rows(CASES)}
