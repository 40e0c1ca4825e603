"""Test files in GiellaLT's YAML, read as its `morph-test` reads them, except that every value is a string."""

from __future__ import annotations

import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple
from unicodedata import normalize

import yaml

from grammars.decoding import Notify, read_text
from grammars.errors import MorphError

_Entries = dict[str, tuple[yaml.Node, yaml.Node]]


class Expectation(NamedTuple):
    """One line of a file of tests."""

    line: int
    group: str
    analysis: str
    wanted: list[str]
    forbidden: list[str]
    is_complete: bool
    """Whether `wanted` is all that the analysis may generate. After `~analysis:` it is not."""


def directions(path: Path) -> tuple[bool, bool]:
    """Whether a file tests generation, and analysis. `NAME.gen.yaml` and `NAME.ana.yaml` test only one."""
    kind = Path(path.stem).suffix.lower()
    return kind != ".ana", kind != ".gen"


def read_cases(path: Path, notify: Notify) -> list[Expectation]:
    # YAML refuses a tab even where it does no harm: at the end of a line, or after a key.
    lines = (
        line.rstrip(" \t\u00a0") for line in normalize("NFC", read_text(path, notify=notify)).split("\n")
    )
    try:
        root = yaml.compose(re.sub(r":\t+", ": ", "\n".join(lines)), yaml.BaseLoader)
        cases = list(_Reader(path, notify).cases(root)) if isinstance(root, yaml.MappingNode) else []
    except RecursionError:
        raise MorphError(f"{path} is nested too deeply to be a file of tests.") from None
    except (yaml.YAMLError, ValueError, OverflowError) as error:
        mark = getattr(error, "problem_mark", None)
        cause = getattr(error, "problem", None) or getattr(error, "reason", "a \\U escape names no character")
        place = f"{path}:{mark.line + 1}" if mark else path
        advice = "indent with spaces" if "'\\t'" in cause else "quote any text with : [ # or *"
        raise MorphError(f"{place}: this is not valid YAML ({cause}); {advice}.") from None
    if not cases:
        raise MorphError(f"{path} has no tests: under `Tests:`, name a group of lines like `cat+N+PL: cats`.")
    return cases


class _Reader:
    """It works on the file's nodes, which keep their lines, and leave `no` and `007` as they are written."""

    def __init__(self, path: Path, notify: Notify) -> None:
        self._path, self._notify = path, notify
        self._known: dict[int, _Entries] = {}

    def cases(self, root: yaml.Node) -> Iterator[Expectation]:
        if section := self._entries(root).get("Tests"):
            for group, (_, tests) in self._entries(section[1]).items():
                for analysis, forms in self._entries(tests).values():
                    yield self._case(group, analysis, forms)

    def _entries(self, node: yaml.Node) -> _Entries:
        """The last of two equal keys wins. `<<:` brings in those that are lacking."""
        if id(node) in self._known or node.value == "":
            return self._known.get(id(node), {})
        if not isinstance(node, yaml.MappingNode) or not all(
            isinstance(k, yaml.ScalarNode) for k, _ in node.value
        ):
            raise MorphError(
                f"{self._place(node)}: under `Tests:` come the names of groups, "
                "and under each of those, lines like `cat+N+PL: cats`."
            )
        merged: _Entries = {}
        own: _Entries = {}
        for key, value in node.value:
            if key.value == "<<" and not key.style:
                for source in reversed(value.value) if isinstance(value, yaml.SequenceNode) else [value]:
                    merged |= self._entries(source)
                continue
            if key.value in own:
                self._notify(
                    f"{self._place(own[key.value][0])} is not tested, since line {key.start_mark.line + 1} "
                    f"has {key.value} again. To test two forms, list them: [cats, cates]."
                )
            own[key.value] = key, value
        self._known[id(node)] = merged | own
        return self._known[id(node)]

    def _case(self, group: str, analysis: yaml.Node, forms: yaml.Node) -> Expectation:
        nodes = forms.value if isinstance(forms, yaml.SequenceNode) else [forms]
        if not all(isinstance(node, yaml.ScalarNode) for node in nodes):
            raise MorphError(
                f"{self._place(analysis)}: {analysis.value} needs a form, or a list like [cats, ~cates]."
            )
        words = [node.value.strip() for node in nodes if node.value not in ("", "~")]
        is_negated = analysis.value.startswith("~")
        wanted = [word.lstrip("~") for word in words if word.startswith("~") == is_negated]
        forbidden = [word.lstrip("~") for word in words if word.startswith("~") != is_negated]
        line = analysis.start_mark.line + 1
        return Expectation(line, group, analysis.value.lstrip("~").strip(), wanted, forbidden, not is_negated)

    def _place(self, node: yaml.Node) -> str:
        return f"{self._path}:{node.start_mark.line + 1}"
