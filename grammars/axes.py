"""Lays a set of labels out as a linguist's tables: person and number by tense, or case by number.

A label is the tags of one cell, such as `V;IND;PRS;3;SG`. Each tag is a value of some feature. `Case=Gen`
names its feature, and the tags of UniMorph and the Leipzig rules are looked up. Any others are grouped by
how they are used: tags that never occur together, and stand in for one another, are values of one feature.
"""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import groupby, product
from math import ceil

from grammars.features import DIMENSIONS, dimension_of, place_of
from grammars.model import Tags

Value = tuple[str, str]
"""A feature and a tag. The second tag of one feature in a label, as for an object, is of `person 2`."""
Values = tuple[Value, ...]

_FUSED = re.compile(r"(.*?)(?<!\d)([1-4])([._]?)(sg|pl|du|dl|s|p|d)(?![a-z])(.*)", re.IGNORECASE)
"""Person and number in one tag, with any role around them: `1SG`, `3pl`, `O2SG`, `1PL.EXCL`, `PSS3S`."""
_CLUSIVITY = re.compile(r"[._]?(incl|excl|inc|exc|in|ex|i|e|m|f)$", re.IGNORECASE)
_SUBJECT = re.compile(r"|s|a|sbj|subj|sm|nom|argno", re.IGNORECASE)
_ORDINALS = {"1": "1st", "2": "2nd", "3": "3rd"}
_NUMBERS = [("sg", "pl"), ("sing", "plur"), ("singular", "plural"), ("s", "p")]

_AGREEMENT = ("number", "agreement", "person", "clusivity", "politeness", "gender")
"""The features of a verb's rows, the one that changes most slowly first."""
_VERBAL = {"tense", "aspect", "mood"}
_MARKED_FIRST = ("tense", "agreement")
"""An imperfective with no tense comes after the tenses, and a noun class after the persons."""
_BANDS = ("voice", "polarity", "mood", "number")
"""The features whose columns are kept together when a table is too wide."""
_ROWS = 8
"""Features whose meaning is unknown are put together on the rows until there are so many."""


@dataclass(frozen=True)
class Block:
    """One rectangle of a paradigm."""

    heading: Tags
    """The tags that all its cells have, and the rest of the paradigm does not."""
    rows: tuple[Tags, ...]
    columns: tuple[Tags, ...]
    cells: tuple[tuple[Tags, ...], ...]
    """The whole label of each cell, row by row. Those that were not given are the paradigm's gaps."""


@lru_cache(maxsize=1 << 12)
def _named_feature(tag: str) -> str | None:
    """The feature that a tag's own spelling shows."""
    name, _, value = tag.rpartition("=")
    if name:
        return name.casefold()
    if fused := _FUSED.fullmatch(value):
        role = fused[1] + _CLUSIVITY.sub("", fused[5])
        role = role.strip("._:-").casefold()
        return "agreement" if _SUBJECT.fullmatch(role) else f"agreement[{role}]"
    if noun_class := re.fullmatch(r"(.*?)(?:bantu|cl|nc)\.?\d+[ab]?(.*)", value, re.IGNORECASE):
        role = (noun_class[1] + noun_class[2]).strip("._:-").casefold()
        return "gender" if _SUBJECT.fullmatch(role) else f"agreement[{role}]"
    return dimension_of(value)


def features_of(labels: Iterable[Tags]) -> dict[str, str]:
    """The feature of each tag. One that has no known name is named after its commonest tag."""
    distinct = list(dict.fromkeys(labels))
    uses = Counter(tag for label in distinct for tag in label)
    features = {tag: name for tag in uses if (name := _named_feature(tag))}
    unknown = [tag for tag, _ in uses.most_common() if tag not in features]
    if not unknown:
        return features
    companions: dict[str, set[str]] = defaultdict(set)
    frames: dict[str, set[frozenset[str]]] = defaultdict(set)
    for tags in map(frozenset, distinct):
        for tag in tags:
            companions[tag] |= tags
            frames[tag].add(tags - {tag})
    members: dict[str, list[str]] = defaultdict(list)
    for tag, name in features.items():
        members[name].append(tag)

    def likeness(tag: str, name: str) -> tuple[int, float]:
        """How many minimal pairs a tag makes with a feature's values, and then how alike their company is."""
        own = companions[tag] - {tag}
        shared = max(len(own & companions[x]) / len(own | companions[x]) for x in members[name])
        return sum(len(frames[tag] & frames[other]) for other in members[name]), shared

    for tag in unknown:
        free = [name for name, own in members.items() if companions[tag].isdisjoint(own) and name != "pos"]
        best = max(free, key=lambda name: likeness(tag, name), default=None)
        features[tag] = best if best and any(likeness(tag, best)) else f"like {tag}"
        members[features[tag]].append(tag)
    return features


def _valued(label: Tags, features: Mapping[str, str]) -> Values:
    seen: dict[str, int] = {}
    values = []
    for tag in label:
        name = features[tag]
        seen[name] = times = seen.get(name, 0) + 1
        values.append((name if times == 1 else f"{name} {times}", tag))
    return tuple(values)


def cell_key(label: Tags) -> frozenset[Value]:
    """What two labels of one cell share. The order of tags counts only among those of one known feature."""
    return frozenset(_valued(label, {tag: _named_feature(tag) or tag for tag in label}))


def layout(labels: Iterable[Tags], most_columns: int = 6) -> list[Block]:
    """The tables of some labels, each of which stands in its cell as it was first written."""
    distinct: dict[frozenset[Value], Tags] = {}
    for label in labels:
        distinct.setdefault(cell_key(label), label)
    features = features_of(distinct.values())
    valued = [_valued(label, features) for label in distinct.values()]
    everywhere = set.intersection(*map(set, valued)) if valued else set()
    everywhere = {
        value for value in everywhere if value[0] not in _VERBAL
    }  # One tense is still worth naming.
    order = _Order(valued)
    blocks: list[Block] = []
    while valued:
        rectangle = _Rectangle(valued, order)
        blocks += rectangle.blocks(everywhere, max(1, most_columns))
        valued = rectangle.left_over
    return blocks


def gaps(labels: Iterable[Tags]) -> list[Tags]:
    """The labels that the tables of these imply, and that are not among them: a first person, say."""
    given = list(labels)
    known = set(given)
    return [label for block in layout(given) for row in block.cells for label in row if label not in known]


class _Order:
    """Sorts values as grammars print them where that is known, and otherwise as they were first met."""

    def __init__(self, labels: Sequence[Values]) -> None:
        values = dict.fromkeys(value for label in labels for value in label)
        self._met = {value: place for place, value in enumerate(values)}
        names = dict.fromkeys([*DIMENSIONS, *(name for name, _ in values)])
        self._features = {name: place for place, name in enumerate(names)}

    def of_value(self, value: Value) -> tuple[int, ...]:
        name, tag = value
        met = self._met.get(value, len(self._met))
        if name.startswith("agreement") and (fused := _FUSED.fullmatch(tag)):
            return 0, "sdp".index(fused[4][0].lower()), int(fused[2]), met
        if digits := re.search(r"\d{1,6}", tag.rpartition("=")[2]):
            return 1, int(digits[0]), met
        return 2, place_of(name, tag.rpartition("=")[2]), met

    def sorted(self, parts: Iterable[Values], first: Sequence[str] = ()) -> list[Values]:
        """Rows or columns in order. One that lacks a feature is unmarked for it, and comes first."""
        parts = list(dict.fromkeys(parts))
        present = {name for part in parts for name, _ in part}
        names = [*first, *sorted(present.difference(first), key=self._features.__getitem__)]

        def key(part: Values) -> list[tuple[int, ...]]:
            own = dict(part)
            lacking = {name: (3,) if name in _MARKED_FIRST else (-1,) for name in names}
            return [self.of_value((name, own[name])) if name in own else lacking[name] for name in names]

        return sorted(parts, key=lambda part: (bool(part), key(part)))


def _choose_rows(labels: Sequence[Values]) -> tuple[tuple[str, ...], set[str]]:
    """The features of the rows, and those of them of which a label needs one to be in the table."""
    tags: dict[str, set[str]] = defaultdict(set)
    uses: Counter[str] = Counter()
    for label in labels:
        for name, tag in label:
            tags[name].add(tag)
            uses[name] += 1
    varying = [name for name in tags if len(tags[name]) > 1 and name != "pos"]
    persons = {"person", "agreement"}.intersection(tags)
    if persons and (
        not _VERBAL.isdisjoint(tags) or ("case" not in varying and persons.intersection(varying))
    ):
        return _AGREEMENT, persons
    for name in ("case", "gender"):
        if name in varying and 2 * uses[name] >= len(labels):
            return (name,), {name}
    varying.sort(key=lambda name: (-uses[name] * len(tags[name]), name))
    if len(varying) < 2 or len(labels) < 4:
        return tuple(tags), set()
    rows, size = [varying[0]], len(tags[varying[0]])
    for name in sorted(varying[1:], key=lambda name: (name != "number", len(tags[name]))):
        fits = uses[name] == uses[rows[-1]] and size * len(tags[name]) <= _ROWS
        if fits and len(rows) + 1 < len(varying):
            rows, size = [name, *rows], size * len(tags[name])
    return tuple(rows), {varying[0]}


class _Rectangle:
    """The first table of some labels, and the labels that it leaves over."""

    def __init__(self, labels: Sequence[Values], order: _Order) -> None:
        self._row_features, needed = _choose_rows(labels)
        parts = [(label, *self._split(label)) for label in labels]
        columns = {column for _, row, column in parts if not needed or not needed.isdisjoint(dict(row))}
        self._given = {(row, column): label for label, row, column in parts if column in columns}
        if self._row_features == _AGREEMENT and 2 * sum(not row for row, _ in self._given) <= len(columns):
            # A few labels with no person do not make a row of their own.
            self._given = {(row, column): label for (row, column), label in self._given.items() if row}
        self.left_over = [label for label, row, column in parts if (row, column) not in self._given]
        rows = list(dict.fromkeys(row for row, _ in self._given))
        if 3 * len(self._given) < len(rows) * len(columns) and self._row_features != _AGREEMENT:
            # Features that do not cross make a list, and not a table that is mostly gaps.
            self._row_features = tuple(dict.fromkeys(name for label in labels for name, _ in label))
            self._given, self.left_over = {self._split(label): label for label in labels}, []
            rows, columns = [row for row, _ in self._given], {()}
        self._other_persons = _missing_persons(rows) if self._row_features == _AGREEMENT else []
        first = self._row_features if (needed and len(columns) > 1) or self._other_persons else ()
        self._rows = order.sorted([*rows, *self._other_persons], first)
        self._models = {column: label for (_, column), label in reversed(self._given.items())}
        self._columns = order.sorted(column for _, column in self._given)

    def _split(self, label: Values) -> tuple[Values, Values]:
        row = sorted(value for value in label if value[0] in self._row_features)
        return tuple(row), tuple(sorted(value for value in label if value[0] not in self._row_features))

    def _label(self, row: Values, column: Values) -> Values:
        """A cell's label; for a gap, that of a neighbour in its column, with this row's tags."""
        if (row, column) in self._given:
            return self._given[row, column]
        own, label = dict(row), []
        for name, tag in self._models[column]:
            if name in own or name not in self._row_features:
                label.append((name, own.pop(name, tag)))
        return (*label, *own.items())

    def blocks(self, everywhere: set[Value], most_columns: int) -> Iterator[Block]:
        for columns in _bands(self._columns, most_columns):
            cells = [[self._label(row, column) for column in columns] for row in self._rows]
            shared = set.intersection(*map(set, columns)) if len(columns) > 1 else everywhere
            if len(self._columns) == 1 and not self._other_persons and len(cells) > 1:
                shared = set.intersection(*(set(row[0]) for row in cells))
            heading = [tag for name, tag in cells[0][0] if (name, tag) in shared - everywhere]
            # A person stays in its row's title even where no other person is known.
            hidden = set() if self._other_persons else shared | everywhere
            rows = [_title(own[0], row, hidden) for row, own in zip(self._rows, cells, strict=True)]
            yield Block(
                tuple(heading),
                tuple(rows),
                tuple(_title(self._models[column], column, shared | everywhere) for column in columns),
                tuple(tuple(tuple(tag for _, tag in label) for label in row) for row in cells),
            )


def _title(label: Values, part: Values, hidden: set[Value]) -> Tags:
    """The tags of a row or a column, in the order that their label has them but with any person first."""
    shown = [value for value in label if value in part and value not in hidden]
    return tuple(tag for name, tag in sorted(shown, key=lambda value: value[0] != "person"))


def _bands(columns: Sequence[Values], most: int) -> Iterator[list[Values]]:
    """Columns in bands of a width that fits. Those of one mood, say, stay together where they can."""
    band: list[Values] = []
    for _, group in groupby(columns, lambda column: [value for value in column if value[0] in _BANDS]):
        own = list(group)
        if band and len(band) + len(own) > most and (len(own) > 1 or len(band) >= most):
            yield band
            band = []
        band += own
        size = ceil(len(band) / ceil(len(band) / most))
        while len(band) > most:
            yield band[:size]
            band = band[size:]
    yield band


def _missing_persons(rows: Sequence[Values]) -> list[Values]:
    """The rows for the persons and numbers that no label has, spelt like those that some label has."""
    if not all(rows):  # A form with no person may serve for all of them.
        return []
    own = [dict(row) for row in rows]
    if fused := [match for row in own if (match := _FUSED.fullmatch(row.get("agreement", "")))]:
        seen = {(match[2], match[4]) for match in fused}
        before, _, joint, _, after = fused[0].groups()
        after = _CLUSIVITY.sub("", after)
        wanted = product("123", _with_other_number([number for _, number in seen]))
        return [(("agreement", before + p + joint + n + after),) for p, n in wanted if (p, n) not in seen]
    seen = {(row["person"], row.get("number", "")) for row in own if "person" in row}
    persons = {match[0]: tag for tag, _ in sorted(seen) if (match := re.search(r"[123](?=\D*$)", tag))}
    if not persons:
        return []
    model = next(iter(persons.values()))
    are_ordinals = all(tag.endswith(_ORDINALS[digit]) for digit, tag in persons.items())
    for digit, ordinal in _ORDINALS.items():
        spelt = model[:-3] + ordinal if are_ordinals else re.sub(r"[123](?=\D*$)", digit, model)
        persons.setdefault(digit, spelt)
    numbers = _with_other_number([number for _, number in seen if number]) or [""]
    return [
        (("number", number), ("person", person)) if number else (("person", person),)
        for person, number in product(persons.values(), numbers)
        if seen.isdisjoint([(person, number), (person, "")])
    ]


def _with_other_number(tags: Sequence[str]) -> list[str]:
    """Some tags of number, with a plural if there is only a singular, or the other way round."""
    numbers = sorted(set(tags))
    if len(numbers) == 1:
        name, sign, value = numbers[0].rpartition("=")
        for other in (pair[1 - pair.index(value.lower())] for pair in _NUMBERS if value.lower() in pair):
            spelt = other.upper() if value.isupper() else other.title() if value.istitle() else other
            numbers.append(name + sign + spelt)
    return numbers


def short(tags: Tags) -> str:
    """Tags as a heading, without their features' names: `Case=Loc;Person[psor]=3` is `Loc psor:3`."""

    def value_of(tag: str) -> str:
        name, _, value = tag.rpartition("=")
        layer = name.partition("[")[2].rstrip("]")
        if not (name and value):  # A clitic keeps its sign.
            return tag
        return name if value == "Yes" else f"{layer}:{value}" if layer else value

    return " ".join(map(value_of, tags))
