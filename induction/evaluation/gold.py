"""The kinds of gold file: lexemes, analyses, segments and standard classes.

Forms are normalised as the corpus reader normalises words, so that a gold `aq’ˤiłno` meets the corpus's
spelling of it. Pass the corpus's orthography where it is not the default one.
"""

from __future__ import annotations

import json
from collections.abc import Mapping
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

from grammars.errors import MorphError
from grammars.model import Tags
from grammars.orthography import Orthography

_PLAIN = Orthography()


class Analysis(NamedTuple):
    lemma: str
    form: str
    tags: Tags


class StandardClasses(NamedTuple):
    """A language's textbook classes, as sets of suffixes."""

    classes: Mapping[str, frozenset[str]]
    attested: Mapping[str, Mapping[str, frozenset[str]]]
    """For each corpus by name, the suffixes of each class that occur in it."""
    tolerated: frozenset[str]
    """Clitic and derivational endings, which count neither for nor against a class."""


def read_lexemes(path: Path, orthography: Orthography = _PLAIN) -> list[list[str]]:
    """Groups of forms: one form a line, and a blank line between groups."""
    lines = [line.strip() for line in _text(path).splitlines()]
    for number, line in enumerate(lines, 1):
        if "\t" in line:
            raise MorphError(f"{path}, line {number}: a lexemes file has one form a line, and no tabs.")
    groups = [
        list(dict.fromkeys(map(orthography.normalize, forms)))
        for filled, forms in groupby(lines, bool)
        if filled
    ]
    if not groups:
        raise MorphError(f"{path} is empty: list one form a line, with a blank line between lexemes.")
    return groups


def read_analyses(path: Path, orthography: Orthography = _PLAIN) -> list[Analysis]:
    """Rows of lemma, form and tags, with tabs between them and `;` between the tags."""
    analyses = []
    for number, line in enumerate(_text(path).splitlines(), 1):
        if not line.strip():
            continue
        fields = line.split("\t")
        if len(fields) != 3:
            raise MorphError(f"{path}, line {number}: expected a lemma, a form and tags, with tabs between.")
        lemma, form, tags = (text.strip() for text in fields)
        analyses.append(Analysis(lemma, orthography.normalize(form), tuple(filter(None, tags.split(";")))))
    if not analyses:
        raise MorphError(f"{path} is empty: list a lemma, a form and tags on each line.")
    return analyses


def read_segments(path: Path, orthography: Orthography = _PLAIN) -> dict[str, list[str]]:
    """Each word's morphs, from rows of a word, a tab, and its morphs with spaces between them."""
    rows = (line.partition("\t")[2].split() for line in _text(path).splitlines())
    words = ([orthography.normalize(morph) for morph in morphs] for morphs in rows if morphs)
    return {"".join(morphs): morphs for morphs in words}


def read_classes(path: Path) -> StandardClasses:
    """A JSON object with `classes` (names, each with its suffixes) and perhaps `attested` and `tolerated`."""
    try:
        document = json.loads(_text(path))
    except (json.JSONDecodeError, RecursionError) as error:
        raise MorphError(f"{path} is not JSON: {error}.") from None
    try:
        standard = StandardClasses(
            _suffix_sets(document["classes"]),
            {corpus: _suffix_sets(sets) for corpus, sets in document.get("attested", {}).items()},
            _suffixes(document.get("tolerated", [])),
        )
    except (KeyError, TypeError, AttributeError):
        raise MorphError(f'{path} should look like {{"classes": {{"noun": ["", "s"]}}}}.') from None
    if not standard.classes:
        raise MorphError(f"{path} lists no classes.")
    return standard


def _suffix_sets(lists: Mapping[str, object]) -> dict[str, frozenset[str]]:
    return {name: _suffixes(suffixes) for name, suffixes in lists.items()}


def _suffixes(listed: object) -> frozenset[str]:
    if not isinstance(listed, list) or not all(isinstance(suffix, str) for suffix in listed):
        raise TypeError
    return frozenset(listed)


def _text(path: Path) -> str:
    try:
        return path.read_text(encoding="utf-8-sig")
    except UnicodeDecodeError:
        raise MorphError(f"{path} is not UTF-8 text: save it as UTF-8.") from None
    except OSError as error:
        raise MorphError(f"Cannot read {path}: {error.strerror}.") from None
