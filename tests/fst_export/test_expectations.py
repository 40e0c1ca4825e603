"""GiellaLT-style YAML tests, and the bundled grammars against theirs."""

import pytest

from fst_export import run_tests
from grammars.errors import MorphError
from grammars.model import Grammar
from tests.fst_export.samples import BUNDLED, EXAMPLES, bundled, make_class

GRAMMAR = Grammar(
    (make_class("C1", ["{1}=SG", "{1}s=PL", "{1}es=PL"], ["cat", "no", "null", "007"], pos="N"),)
)


def report(folder, text):
    (folder / "t.yaml").write_text(text, encoding="utf-8")
    return run_tests(GRAMMAR, folder / "t.yaml")


@pytest.mark.parametrize("name", BUNDLED)
def test_a_bundled_grammar_passes_its_tests_and_says_who_wrote_it(name):
    result = run_tests(bundled(name), EXAMPLES / f"{name}.yaml")
    assert result.failures == ()
    assert result.passed > 50
    assert "Model-written" in bundled(name).note


def test_every_value_is_a_string_and_other_sections_are_ignored(tmp_path):
    text = "Config: {hfst: x}\nTests:\n A:\n  no+N+SG: no\n  null+N+SG: null\n  007+N+SG: 007\n B:\n"
    assert str(report(tmp_path, text)) == "6 passed, 0 failed"


def test_variants_may_be_a_list_or_a_repeated_key(tmp_path):
    text = "Tests:\n A:\n  cat+N+PL: [cats, cates, ~catz]\n  no+N+PL: nos\n  no+N+PL: noes\n  no+V: []\n"
    assert report(tmp_path, text).failures == ()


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
        pytest.param("- " * 2000, "nested too deeply", id="deep"),
    ],
)
def test_a_bad_file_gets_one_sentence(tmp_path, text, cause):
    with pytest.raises(MorphError, match=cause):
        report(tmp_path, text)
