"""GiellaLT-style YAML tests, and the bundled grammars against theirs."""

import pytest

from fst_export import run_tests
from fst_export.transducers import compiled
from grammars.errors import MorphError
from grammars.model import Grammar
from tests.fst_export.samples import BUNDLED, EXAMPLES, bundled, make_class

GRAMMAR = Grammar(
    (make_class("C1", ["{1}=SG", "{1}s=PL", "{1}es=PL"], ["cat", "no", "null", "007"], pos="N"),)
)


def report(folder, text, name="t.yaml"):
    (folder / name).write_text(text, encoding="utf-8")
    return run_tests(GRAMMAR, folder / name)


@pytest.mark.parametrize("name", BUNDLED)
def test_a_bundled_grammar_passes_its_tests_and_says_who_wrote_it(name):
    result = run_tests(bundled(name), EXAMPLES / f"{name}.yaml")
    assert result.failures == ()
    assert result.passed > 50
    assert "Model-written" in bundled(name).note


def test_every_value_is_a_string_and_other_sections_are_ignored(tmp_path):
    text = "Config: {hfst: x}\nTests:\n A:\n  no+N+SG: no\n  null+N+SG: null\n  007+N+SG: 007\n B:\n"
    assert str(report(tmp_path, text)) == "6 passed, 0 failed"


def test_variants_are_a_list(tmp_path):
    assert report(tmp_path, "Tests:\n A:\n  cat+N+PL: [cats, cates, ~catz]\n  no+V: []\n").failures == ()


def test_the_last_of_two_equal_keys_wins_with_a_notice(tmp_path):
    result = report(tmp_path, "Tests:\n A:\n  no+V: x\n A:\n  cat+N+SG: dog\n  cat+N+SG: cat\n")
    assert str(result) == "2 passed, 0 failed"
    assert [notice.split("t.yaml:")[1][:28] for notice in result.notices] == [
        "2 is not tested, since line ",
        "5 is not tested, since line ",
    ]
    assert report(tmp_path, "Tests:\n A:\n  no+N+PL: nos\n  no+N+PL: noes\n").failures


def test_merged_keys_are_tested_unless_they_are_replaced(tmp_path):
    text = "One: &a {cat+N+SG: cat, no+N+SG: x}\nTwo: &b {cat+N+SG: y, null+N+SG: z}\n"
    result = report(tmp_path, text + "Tests:\n A:\n  no+N+SG: no\n  <<: [*a, *b]\n")
    assert (result.passed, {failure.line for failure in result.failures}) == (4, {2})


@pytest.mark.parametrize(
    ("line", "verdicts"),
    [
        ("cat+N+PL: cates", [False, True, False]),
        ("~cat+V: cats", [True, True, True]),
        ("~cat+N+SG: cats", [True, True, True]),
        ("~cat+N+PL: cats", [False, False, False]),
        ("cat+N+SG:\tcat\t\n\t\n  no+N+SG: no", [True, True, True]),
        ("cat+N+SG: Cat", [False, False, False]),
    ],
)
def test_a_files_name_says_which_way_it_tests(tmp_path, line, verdicts):
    names = ["t.yaml", "t.ana.yaml", "t.gen.yaml"]
    assert [not report(tmp_path, f"Tests:\n A:\n  {line}\n", name).failures for name in names] == verdicts


def test_it_is_the_transducers_that_are_tested(tmp_path, monkeypatch):
    other = compiled(Grammar((make_class("C1", ["{1}=PL", "{1}z=SG"], ["cat"], pos="N"),)))
    monkeypatch.setattr("fst_export.expectations.compiled", lambda grammar: other)
    assert "generates catz" in str(report(tmp_path, "Tests:\n A:\n  cat+N+SG: cat\n"))


def test_a_failure_names_its_line_and_what_came_instead(tmp_path):
    result = report(tmp_path, "Tests:\n  Nouns:\n    cat+N+PL: [cats, ~cates]\n    no+N+SG: nos\n")
    assert str(result).replace(f"{tmp_path}/", "").splitlines() == [
        "t.yaml:3: Nouns: cat+N+PL generates cates, cats, but should generate cats",
        "t.yaml:3: Nouns: cates is forbidden, but is analyzed as cat+N+PL",
        "t.yaml:4: Nouns: no+N+SG generates no, but should generate nos",
        "t.yaml:4: Nouns: nos should be analyzed as no+N+SG, but gives no+N+PL",
        "1 passed, 4 failed",
    ]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "has no tests"),
        ("- a\n", "has no tests"),
        ("Tests:\n  A:\n    x: [a\n", r"t\.yaml:4: this is not valid YAML"),
        ("Tests:\n  cat+N+SG: cat\n", r"t\.yaml:2: under `Tests:` come the names of groups"),
        ("Tests:\n  A:\n    x: {a: b}\n", r"t\.yaml:3: x needs a form"),
        ('x: "\\U99999999"', "names no character"),
        ("Tests: &a\n  <<: *a\n", "nested too deeply"),
        ("Tests:\n\tA:\n", "indent with spaces"),
        pytest.param("- " * 2000, "nested too deeply", id="deep"),
    ],
)
def test_a_bad_file_gets_one_sentence(tmp_path, text, cause):
    with pytest.raises(MorphError, match=cause):
        report(tmp_path, text)
