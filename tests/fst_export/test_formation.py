"""Clitics, compounds and derivation: the model, the file and every export agree."""

import random
from dataclasses import replace

import pytest

from fst_export import Analyzer, Generator, export
from grammars.decomposing import Decomposer
from grammars.errors import MorphError
from grammars.file import dumps, loads
from grammars.formation import Formation, Pattern
from grammars.formed import formed_pairs
from grammars.model import Grammar, Verdict, Word
from tests.fst_export import test_spellers, test_transducers
from tests.fst_export.samples import make_class, pairs, rich_grammar
from tests.fst_export.test_other_tools import ROUTES, assert_agrees

OTHER_TOOLS = range(4)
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

    assert found("mandándoselo") == [("mandar+V+GER+=se+=lo", "mand", "ándo", "se", "lo")]
    assert found("d'Tage") == [("Tag+N+PL+d'=", "d'", "Tag", "e")]
    assert found("Tagsorte") == [("Tagsort+N+PL", "tag", "s", "Orte")]
    assert found("Orteamt") == [("Orteamt+N+SG", "Orte", "Amt")]
    assert found("Mandunge") == [("Mandung+N+PL", "Mand", "ung", "e")]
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

    def tags(*choices):
        return pick.choice([(), ("V",), *choices])

    def harmony():
        return pick.choice([{}, {}, {"after": "a", "not_after": "b"}, {"after": "b"}])

    model = min((x for x in classes if x.status == "approved" and x.members), key=lambda x: x.citation.arity)
    like, hosts, (old, new) = model.members[0].lemma, tags(("V", "SG"), ("V", "PL")), change()
    prefix, derives = (
        model.citation.prefix + pick.choice(["", "ba"]),
        (old * like.endswith(old), new + model.citation.suffix),
    )
    patterns = (
        Pattern("clitic", hosts, change(), ("=ab", "=a=b", "b="), **harmony()),
        Pattern("clitic", hosts, change(), ("=c",), **harmony()),
        Pattern("compound", tags(("V", "SG"), ("PL",)), change(), head=tags(), shortest=pick.randint(1, 3)),
        Pattern("derivation", tags(), derives, like=like, prefix=prefix, **(harmony() if seed % 2 else {})),
        Pattern("clitic", (), clitics=("=cc",), status=pick.choice(["proposed", "rejected"])),
    )
    return replace(grammar, classes=classes, formation=Formation(patterns))


@pytest.mark.parametrize("kind", ["clitic", "compound", "derivation"])
def test_each_kind_of_random_pattern_makes_words_for_every_tool(kind):
    def makes_words(grammar):
        own = tuple(x for x in grammar.formation.patterns if x.kind == kind)
        return any(formed_pairs(replace(grammar, formation=Formation(own))))

    made = [makes_words(with_patterns(seed)) for seed in range(12)]
    assert sum(made) >= 6 and any(made[seed] for seed in OTHER_TOOLS)


@pytest.mark.parametrize("seed", [None, *range(12)])
def test_the_words_that_are_taken_apart_are_those_that_are_put_together(seed):
    grammar, pick = GRAMMAR if seed is None else with_patterns(seed), random.Random(seed or 0)
    made = {grammar.orthography.normalize(word) for word, _ in formed_pairs(grammar)}
    decompose = Decomposer(grammar, grammar.formation.approved)
    words = pick.sample(sorted(made), min(len(made), 25))
    for word in [*words, *(x + pick.choice("abc") for x in words), *(x[1:] for x in words)]:
        assert bool(decompose(word)) == (word in made), word


def test_conversion_is_analyzed_and_stays_out_of_the_lemmas_table(tmp_path):
    classes = (
        make_class("N", ["{1}=SG", "{1}an=PL"], ["kerja", "tugas"], pos="N"),
        make_class("V", ["{1}=BARE", "di{1}=PASS"], ["kerja"], pos="V"),
    )
    pattern = Pattern("derivation", ("N",), head=("V",), like="kerja")
    path = export(Grammar(classes, formation=Formation((pattern,))), tmp_path, "g")[0]
    assert [x.analysis for x in Analyzer(path).analyze("ditugas")] == ["tugas+V+PASS"]
    assert [x.analysis for x in Analyzer(path).analyze("tugas")] == ["tugas+N+SG", "tugas+V+BARE"]
    assert [x.word for x in Generator(path).generate("tugas")] == ["tugas", "tugasan"]


@pytest.mark.parametrize("seed", [None, *range(12)])
def test_our_transducers_and_hunspell_have_exactly_the_models_words(seed, tmp_path):
    grammar = GRAMMAR if seed is None else with_patterns(seed)
    assert test_transducers.held(export(grammar, tmp_path, "g")[0]) == pairs(grammar)
    if seed is not None:
        test_spellers.assert_exact(grammar, tmp_path)


@pytest.mark.parametrize(("tool", "format"), ROUTES)
@pytest.mark.parametrize("seed", [None, *OTHER_TOOLS])
def test_foma_and_hfst_agree(seed, tool, format, tmp_path):
    grammar = GRAMMAR if seed is None else with_patterns(seed)
    assert_agrees(replace(grammar, rules=()) if tool == "hfst" else grammar, tmp_path, tool, format, 200)


def test_a_stem_that_also_serves_as_a_named_one_has_one_line_of_lexc(tmp_path):
    grammar = Grammar((make_class("V", ["{1}en=INF", "{1:past}te=PST"], ["sag"], pos="V"),))
    text = export(grammar, tmp_path, "g", "lexc")[0].read_text("utf-8")
    assert [line.split() for line in text.splitlines() if "sag" in line] == [
        ["sagen:sag", "V_main_past", ";"]
    ]
