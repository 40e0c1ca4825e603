"""Tables that have the same headings and mean different cells, as a sheet for each tense does."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import chain
from typing import NamedTuple

from grammars.decoding import Notify
from grammars.features import PARTS_OF_SPEECH
from induction.readers.tables.cells import split_tags
from induction.readers.tables.names import names_features
from induction.readers.tables.row import Row

_MOST_COMPARED = 2_000
_VARIATION = 0.25
"""Two copies of a table may differ in this share of their cells. Two tenses differ in more."""
_KINDS = ("titles", "sheets' names", "files' names")
_WORD_CLASSES = frozenset(name.lower() for pair in PARTS_OF_SPEECH.items() for name in pair)


class NamedTable(NamedTuple):
    """One table among those that are read at once."""

    rows: list[Row]
    names: tuple[str, str, str]
    """Its title, and the names of its sheet and file. Those that cannot be meant as tags are empty."""


def told_apart(parts: Sequence[NamedTable], notify: Notify) -> list[Row]:
    """The rows of all the tables. Where only their names differ between two cells, those become tags."""
    alike: dict[frozenset[tuple[str, ...]], list[int]] = {}
    for place, part in enumerate(parts):
        if any(part.names):
            alike.setdefault(frozenset(map(_folded, {row.tags for row in part.rows})), []).append(place)
    rows = [part.rows for part in parts]
    for places in _overlapping(alike):
        for place, tags in zip(places, _further_tags([parts[n] for n in places], notify), strict=False):
            rows[place] = _tagged(rows[place], tags)
    return list(chain.from_iterable(rows))


def _overlapping(alike: dict[frozenset[tuple[str, ...]], list[int]]) -> list[list[int]]:
    """The groups of tables that have cells in common."""
    groups: list[tuple[frozenset[tuple[str, ...]], list[int]]] = []
    for cells, places in alike.items():
        met = [group for group in groups if group[0] & cells]
        groups = [group for group in groups if not group[0] & cells]
        groups.append((cells.union(*(g[0] for g in met)), sorted(chain(places, *(g[1] for g in met)))))
    return [places for _, places in groups if len(places) > 1]


def _further_tags(parts: list[NamedTable], notify: Notify) -> list[tuple[str, ...]]:
    """The tags to add to each table: those in its names, as far as it takes to keep the tables apart."""
    tags: list[tuple[str, ...]] = [() for _ in parts]
    varying = [n for n in range(len(_KINDS)) if len({part.names[n] for part in parts}) > 1]
    features = [n for n in varying if all(_is_feature(part.names[n]) for part in parts)]
    # The name that all lemmas share is tried first: a title may be that of one lemma's table.
    for kind in sorted(varying, key=lambda n: (n not in features, len({part.names[n] for part in parts}))):
        if kind in features or _disagreement(parts, tags) > _VARIATION:
            tags = [own + _as_tags(part.names[kind]) for own, part in zip(tags, parts, strict=True)]
            names = ", ".join(list(dict.fromkeys(part.names[kind] for part in parts if part.names[kind]))[:6])
            notify(
                f"Several tables have the same headings, so their {_KINDS[kind]} are read as tags: {names}. "
                "If they hold variants of the same cells, put them in one table."
            )
    if _disagreement(parts, tags):
        notify(
            "Several tables give a lemma different forms under the same headings, and they are read as "
            "variants. If they are different cells, give each table a title that says which."
        )
    return tags


def _folded(tags: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(sorted(map(str.lower, tags)))


def _is_feature(name: str) -> bool:
    return names_features(name) and not name.isdigit() and name.lower() not in _WORD_CLASSES


def _disagreement(parts: list[NamedTable], tags: list[tuple[str, ...]]) -> float:
    """Of the cells that a table gives a lemma after an earlier one did, the largest share that differ."""
    first: dict[tuple[str, tuple[str, ...]], tuple[int, set[str]]] = {}
    shares = [0.0]
    lemmas = {row.lemma for part in parts for row in part.rows[:_MOST_COMPARED]}
    for place, (part, own) in enumerate(zip(parts, tags, strict=True)):
        differences = []
        for row in part.rows:
            if row.lemma in lemmas:
                other, forms = first.setdefault((row.lemma, own + _folded(row.tags)), (place, set()))
                if other == place:
                    forms.add(row.form)
                elif bool(row.form) == any(forms):  # One table may fill in what another lacks.
                    differences.append(not row.form or row.form not in forms)
        shares.append(sum(differences) / max(1, len(differences)))
    return max(shares)


def _as_tags(name: str) -> tuple[str, ...]:
    return tuple(split_tags(re.sub(r"[^\w;.]+", " ", name[:100]).strip(" .")))


def _tagged(rows: list[Row], more: tuple[str, ...]) -> list[Row]:
    """The part of speech stays first."""
    cells = {}
    for tags in {row.tags for row in rows}:
        start = 1 if tags[:1] and tags[0] in PARTS_OF_SPEECH else 0
        cells[tags] = (*tags[:start], *(tag for tag in more if tag not in tags), *tags[start:])
    return [row._replace(tags=cells[row.tags]) for row in rows]
