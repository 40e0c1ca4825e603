"""Real foma and HFST compile or load each export, and find just what the grammar has."""

from collections import defaultdict

import pytest

from fst_export import export
from grammars.model import Grammar
from tests.fst_export.samples import BUNDLED, awkward, bundled, make_class, pairs, random_grammar, rule
from tests.fst_export.tools import compile_foma, compile_hfst, looked_up, run

TOOLS = {
    "foma": (compile_foma, ["flookup", "g.bin"], ["flookup", "-i", "g.bin"]),
    "hfst": (compile_hfst, ["hfst-lookup", "-q", "g.hfst"], ["hfst-lookup", "-q", "g.bin"]),
}
ROUTES = [("foma", "lexc"), ("foma", "att-foma"), ("hfst", "lexc"), ("hfst", "att-hfst")]


def assert_agrees(grammar, folder, tool, format, most):
    """Look up an even spread of `most` words and analyses, and some that the grammar lacks."""
    compile_with, analyze, generate = TOOLS[tool]
    export(grammar, folder, "g", format)
    compile_with(folder, format)
    forward = {pair for pair in pairs(grammar) if pair[0]}
    for truth, command in [(forward, analyze), ({pair[::-1] for pair in pairs(grammar)}, generate)]:
        outputs = defaultdict(set)
        for text, output in truth:
            outputs[text].add(output)
        inputs = sorted(outputs)[:: 1 + len(outputs) // most]
        inputs += [text + "a" for text in inputs[::10]]
        assert looked_up(folder, inputs, *command) == {
            (text, out) for text in inputs for out in outputs[text]
        }


@pytest.mark.parametrize(("tool", "format"), ROUTES)
@pytest.mark.parametrize("name", BUNDLED)
def test_a_bundled_grammar(name, tool, format, tmp_path):
    assert_agrees(bundled(name), tmp_path, tool, format, 300)


@pytest.mark.parametrize(("tool", "format"), ROUTES)
@pytest.mark.parametrize("rules", [False, True])
def test_awkward_strings(rules, tool, format, tmp_path):
    assert_agrees(awkward(rules=rules), tmp_path, tool, format, 2000)


@pytest.mark.parametrize("seed", range(20))
def test_foma_applies_random_rules_as_we_do(seed, tmp_path):
    assert_agrees(random_grammar(seed, ["ab", ("ɛ", "ɛ́", "a")]), tmp_path, "foma", "lexc", 200)


def test_the_leftmost_of_two_overlapping_changes_wins_in_foma(tmp_path):
    cls = make_class("C1", ["{1}a", "{1}e"], ["pesc", "toc"])
    assert_agrees(Grammar((cls,), rules=(rule("c, sc -> qu, x / _ + e"),)), tmp_path, "foma", "lexc", 10)


def test_hfst_gets_the_weights(tmp_path):
    cls = make_class("C1", ["{1}=SG", "{1}s=PL"], ["a", "as", "b"], pos="N")
    export(Grammar((cls,)), tmp_path, "g", "att-hfst", counts={"a": 20, "bs": 20})
    compile_hfst(tmp_path, "att-hfst")
    rows = [
        line.split("\t")
        for line in run(tmp_path, "hfst-lookup", "-q", "g.hfst", text="as\n").split("\n")
        if line
    ]
    assert [row[1] for row in rows] == ["a+N+PL", "as+N+SG"]
    assert 0 < float(rows[0][2]) < float(rows[1][2])


@pytest.mark.parametrize("tool", TOOLS)
def test_letters_that_foma_has_for_operators_are_only_letters(tool, tmp_path):
    cls = make_class("C1", ["{1}ε", "{1}α", "{1}Σε"], ["λεγ", "Σαγ", "παΣ"])
    rules = ("γ -> ζ / _ + ε", "Σ -> ε / _ + α", "Σε -> εΣ / {ε,α} γ + _")
    assert_agrees(Grammar((cls,), rules=tuple(map(rule, rules))), tmp_path, tool, "lexc", 20)


@pytest.mark.parametrize("command", [("foma", "-f"), ("hfst-xfst", "-F")])
def test_a_script_runs_whatever_the_grammar_is_called(command, tmp_path):
    grammar = Grammar((make_class("C1", ["{1}e"], ["toc"]),), rules=(rule("c -> qu / _ + e"),))
    lexc, script = export(grammar, tmp_path, "mis verbos (año 2)", "lexc")
    run(tmp_path, *command, script.name)
    lookup = ["flookup", "-i"] if command[0] == "foma" else ["hfst-lookup", "-q"]
    assert looked_up(tmp_path, ["toce+C1+~e"], *lookup, lexc.with_suffix(".bin")) == {("toce+C1+~e", "toque")}
