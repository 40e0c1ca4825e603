"""Checking a grammar's compiled transducers against GiellaLT-style YAML tests.

    Tests:
      Verb - utilizar:
        utilizar+V+SBJV+PRS+1+SG: [utilice, ~utilize]

The analysis must generate `utilice` and nothing else, `utilice` must have that analysis among its own, and
`utilize` must not.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from fst_export.generation import Generator
from fst_export.giellalt import Expectation, directions, read_cases
from fst_export.lookup import Analyzer
from fst_export.transducers import compiled
from grammars.errors import MorphError
from grammars.model import Grammar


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
    notices: tuple[str, ...] = ()
    """About the file itself, such as a line that a later one replaces."""

    __test__ = False  # It is not a test, whatever pytest makes of its name.

    def __str__(self) -> str:
        return "\n".join([*map(str, self.failures), f"{self.passed:,} passed, {len(self.failures):,} failed"])


def run_tests(grammar: Grammar, path: Path) -> TestReport:
    """Check the transducers that an export would write against the tests in a YAML file."""
    notices: list[str] = []
    cases = read_cases(path, notices.append)
    if not grammar.approved and not grammar.words:
        raise MorphError(
            "No class is approved, so there is nothing to test: approve one with `a` in the app."
        )
    analyzer, generator = compiled(grammar)
    tests_generation, tests_analysis = directions(path)
    checks: list[tuple[Expectation, str]] = []
    for case in cases:
        checks += [(case, _generation(case, generator))] if tests_generation else []
        checks += [(case, problem) for problem in _analysis(case, analyzer)] if tests_analysis else []
    failures = tuple(Failure(path, case.line, case.group, problem) for case, problem in checks if problem)
    return TestReport(len(checks) - len(failures), failures, tuple(notices))


def _generation(case: Expectation, generator: Generator) -> str:
    """What is wrong with the forms of an analysis, or nothing."""
    made, wanted = {word for word, _ in generator.exact(case.analysis)}, set(case.wanted)
    if made != wanted and (case.is_complete or not made >= wanted):
        return f"{case.analysis} generates {_listed(made)}, but should generate {_listed(wanted)}"
    banned = made.intersection(case.forbidden)
    return f"{case.analysis} generates {_listed(banned)}, which is forbidden" if banned else ""


def _analysis(case: Expectation, analyzer: Analyzer) -> Iterator[str]:
    """For each form, what is wrong with its analyses, or nothing."""
    analysis = case.analysis
    for word in case.wanted:
        found = {text for text, _ in analyzer.exact(word)}
        yield (
            ""
            if analysis in found
            else f"{word} should be analyzed as {analysis}, but gives {_listed(found)}"
        )
    for word in case.forbidden:
        is_found = analysis in dict(analyzer.exact(word))
        yield f"{word} is forbidden, but is analyzed as {analysis}" if is_found else ""


def _listed(texts: set[str]) -> str:
    return ", ".join(sorted(texts)) or "nothing"
