"""Checking a grammar against GiellaLT-style YAML tests, with no transducer.

    Tests:
      Verb - utilizar:
        utilizar+V+SBJV+PRS+1+SG: [utilice, ~utilize]

The analysis must generate `utilice` and nothing else, `utilice` must have that analysis among its own, and
`utilize` must not.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple
from unicodedata import normalize

import yaml

from grammars.decoding import read_text
from grammars.errors import MorphError
from grammars.forms import Inflector
from grammars.matching import Matcher
from grammars.model import Grammar, Lexeme


class Failure(NamedTuple):
    """One check that failed. As a string it is a line for the user."""

    path: Path
    line: int
    group: str
    problem: str

    def __str__(self) -> str:
        return f"{self.path}:{self.line}: {self.group}: {self.problem}"


@dataclass(frozen=True)
class TestReport:
    """How many checks passed, and those that failed. As a string it is a line for each, then a summary."""

    passed: int
    failures: tuple[Failure, ...]

    __test__ = False  # It is not a test, whatever pytest makes of its name.

    def __str__(self) -> str:
        return "\n".join([*map(str, self.failures), f"{self.passed:,} passed, {len(self.failures):,} failed"])


class _Case(NamedTuple):
    line: int
    group: str
    analysis: str
    wanted: list[str]
    forbidden: list[str]


def run_tests(grammar: Grammar, path: Path) -> TestReport:
    """Check the approved classes in both directions against the tests in a YAML file."""
    cases = _read(path)
    if not grammar.approved:
        raise MorphError(
            "No class is approved, so there is nothing to test: approve one with `a` in the app."
        )
    matcher = Matcher({word for case in cases for word in case.wanted + case.forbidden})
    analyses = defaultdict(set)
    lexemes = defaultdict(list)
    for cls in grammar.approved:
        for reading in matcher.readings(grammar, cls, cls.members):
            analyses[reading.word].add(reading.analysis)
        inflector = Inflector(grammar, cls)
        for lexeme in cls.members:
            lexemes[lexeme.lemma].append((inflector, lexeme))
    expected = defaultdict(set)
    for case in cases:
        expected[case.analysis].update(case.wanted)
    checks = [
        (case, problem)
        for case in cases
        for problem in _check(case, _generate(lexemes, case.analysis), expected[case.analysis], analyses)
    ]
    failures = tuple(Failure(path, case.line, case.group, problem) for case, problem in checks if problem)
    return TestReport(len(checks) - len(failures), failures)


def _check(case: _Case, made: set[str], expected: set[str], analyses: dict[str, set[str]]) -> Iterator[str]:
    """For each check, what is wrong, or nothing if it passes."""
    analysis = case.analysis
    right = made == expected
    yield "" if right else f"{analysis} generates {_listed(made)}, but should generate {_listed(expected)}"
    for word in case.wanted:
        right = analysis in analyses[word]
        yield "" if right else f"{word} should be analyzed as {analysis}, but gives {_listed(analyses[word])}"
    for word in case.forbidden:
        yield f"{word} is forbidden, but is analyzed as {analysis}" if analysis in analyses[word] else ""


def _listed(texts: set[str]) -> str:
    return ", ".join(sorted(texts)) or "nothing"


def _generate(lexemes: dict[str, list[tuple[Inflector, Lexeme]]], analysis: str) -> set[str]:
    pieces = analysis.split("+")
    words: set[str] = set()
    for start in range(len(pieces)):
        for end in range(start + 1, len(pieces) + 1):
            for inflector, lexeme in lexemes.get("+".join(pieces[start:end]), ()):
                words.update(reading.word for reading in inflector.analyzed_as(lexeme, analysis))
    return words


def _read(path: Path) -> list[_Case]:
    """The file's nodes are read as they stand: `no` stays a string, and a repeated key is kept."""
    try:
        root = yaml.compose(normalize("NFC", read_text(path)), yaml.BaseLoader)
    except RecursionError:
        raise MorphError(f"{path} is nested too deeply to be a file of tests.") from None
    except (yaml.YAMLError, ValueError, OverflowError) as error:
        mark = getattr(error, "problem_mark", None)
        cause = getattr(error, "problem", None) or getattr(error, "reason", "a \\U escape names no character")
        place = f"{path}:{mark.line + 1}" if mark else path
        raise MorphError(
            f"{place}: this is not valid YAML ({cause}); quote any text with : [ # or *."
        ) from None
    sections = _entries(root, path) if isinstance(root, yaml.MappingNode) else []
    cases = [
        _case(path, group.value, analysis, forms)
        for section, groups in sections
        if section.value == "Tests"
        for group, tests in _entries(groups, path)
        for analysis, forms in _entries(tests, path)
    ]
    if not cases:
        raise MorphError(f"{path} has no tests: under `Tests:`, name a group of lines like `cat+N+PL: cats`.")
    return cases


def _entries(node: yaml.Node, path: Path) -> list[tuple[yaml.Node, yaml.Node]]:
    if node.value == "":
        return []
    if not isinstance(node, yaml.MappingNode) or not all(
        isinstance(k, yaml.ScalarNode) for k, _ in node.value
    ):
        raise MorphError(
            f"{path}:{node.start_mark.line + 1}: under `Tests:` come the names of groups, "
            "and under each of those, lines like `cat+N+PL: cats`."
        )
    return list(node.value)


def _case(path: Path, group: str, analysis: yaml.Node, forms: yaml.Node) -> _Case:
    line = analysis.start_mark.line + 1
    nodes = forms.value if isinstance(forms, yaml.SequenceNode) else [forms]
    if not all(isinstance(node, yaml.ScalarNode) for node in nodes):
        raise MorphError(f"{path}:{line}: {analysis.value} needs a form, or a list like [cats, ~cates].")
    words = [node.value for node in nodes if node.value not in ("", "~")]
    wanted = [word for word in words if not word.startswith("~")]
    return _Case(line, group, analysis.value, wanted, [word[1:] for word in words if word.startswith("~")])
