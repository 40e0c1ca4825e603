"""Clitics, compounds and derivation: the model, the file and every export agree."""

import random
from dataclasses import replace

import pytest

from fst_export import Analyzer, Generator, export
from grammars.errors import MorphError
from grammars.file import dumps, loads
from grammars.formation import Formation, Pattern
from grammars.formed import formed_pairs
from grammars.model import Grammar, Verdict, Word
from tests.fst_export import test_spellers, test_transducers
from tests.fst_export.samples import make_class, pairs, rich_grammar
from tests.fst_export.test_other_tools import ROUTES, assert_agrees

PATTERNS = """
[formation]
patterns = [
  { clitics = ["=le", "=se=lo"], on = "V;GER", change = ["ando", "ándo"] },
  { clitics = "d'=", on = "N" },
  { compound = "N", first = "N", change = ["", "s"] },
  { compound = "N", first = "N;PL" },
  { like = "Tag", from = "V", change = ["ar", "ung"] },
]
"""
GRAMMAR = Grammar(
    (
        make_class("N", ["{1}=SG", "{1}e=PL"], ["Tag", "Amt", "Amtstag", "Ei"], pos="N"),
        make_class("V", ["{1}ar=INF", "{1}ando=GER"], ["mand"], pos="V"),
    ),
    words=(Word("Orte", "Ort", ("N", "PL")), Word("dele", "dar", ("V", "GER", "=le"))),
    verdicts=(Verdict("tagstag", False),),
    formation=loads("format = 3" + PATTERNS).formation,
)


def test_words_are_put_together_after_those_that_are_listed(tmp_path):
    path = export(GRAMMAR, tmp_path, "g")[0]
    analyzer, generator = Analyzer(path), Generator(path)

    def found(word):
        return [(x.analysis, *analyzer.explain(word, x)[0].morphs) for x in analyzer.analyze(word)]

    assert found("mandándoselo") == [("mandar+V+GER+=se+=lo", "mandándo", "se", "lo")]
    assert found("d'Tage") == [("Tag+N+PL+d'=", "d'", "Tag", "e")]
    assert found("Tagsorte") == [("Tagsort+N+PL", "tags", "Orte")]
    assert found("Orteamt") == [("Orteamt+N+SG", "orte", "Amt")]
    assert found("Mandunge") == [("Mandung+N+PL", "Mandung", "e")]
    assert found("Amtstage") == [("Amtstag+N+PL", "Amtstag", "e")]
    assert found("mandarle") == found("Tagsei") == found("Tagstag") == []
    assert analyzer.analyze("mandándole")[0][1:] == ("mandar", ("V", "GER", "=le"), 0, False)
    assert [x.word for x in generator.generate("=le+mandar+GER+V")] == ["mandándole"]
    assert [x.word for x in generator.generate("mandar")] == ["mandar", "mandando"]


def test_patterns_are_saved_and_a_slip_gets_its_line():
    assert PATTERNS in dumps(GRAMMAR) and loads(dumps(GRAMMAR)) == GRAMMAR
    for old, new in [('"d\'="', '"d"'), ('on = "N"', 'first = "N"'), ('on = "N"', 'on = "N", change = "s"')]:
        with pytest.raises(MorphError, match="line 5"):
            loads("format = 3" + PATTERNS.replace(old, new))


def with_patterns(seed):
    grammar, pick = rich_grammar(seed, ["ab", "abc"]), random.Random(seed)
    classes = tuple(replace(cls, pos="V", slots=cls.slots[:1]) for cls in grammar.classes)

    def change():
        return pick.choice(["", "", "a", "b"]), pick.choice(["", "a", "bb"])

    patterns = (
        Pattern(
            "clitic", ("V", *pick.sample(["SG", "PL"], pick.randint(0, 1))), change(), ("=ab", "=a=b", "b=")
        ),
        Pattern(
            "compound",
            pick.choice([("V",), ("V", "SG"), ("PL",)]),
            change(),
            head=("V",),
            shortest=pick.randint(1, 3),
        ),
        Pattern(
            "derivation", ("V",), change(), like=classes[0].lexemes[0].lemma, prefix=pick.choice(["", "ba"])
        ),
    )
    return replace(grammar, classes=classes, formation=Formation(patterns))


def test_the_random_patterns_make_words():
    assert sum(len(set(formed_pairs(with_patterns(seed)))) > 5 for seed in range(12)) >= 8


@pytest.mark.parametrize("seed", [None, *range(12)])
def test_our_transducers_and_hunspell_have_exactly_the_models_words(seed, tmp_path):
    grammar = GRAMMAR if seed is None else with_patterns(seed)
    assert test_transducers.held(export(grammar, tmp_path, "g")[0]) == pairs(grammar)
    if seed is not None:
        test_spellers.assert_exact(grammar, tmp_path)


@pytest.mark.parametrize(("tool", "format"), ROUTES)
@pytest.mark.parametrize("seed", [None, *range(3)])
def test_foma_and_hfst_agree(seed, tool, format, tmp_path):
    grammar = GRAMMAR if seed is None else with_patterns(seed)
    assert_agrees(replace(grammar, rules=()) if tool == "hfst" else grammar, tmp_path, tool, format, 200)
