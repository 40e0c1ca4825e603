"""The columns of a table that has a form in each row, as UniMorph and Paralex do."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from induction.readers.tables.cells import are_spelled_out, split_morphs
from induction.readers.tables.grid import Line
from induction.readers.tables.names import (
    DIMENSIONS,
    SAMPLE,
    filled,
    is_further,
    is_tag_like,
    role,
    share_of_tags,
)


@dataclass(frozen=True)
class Long:
    body: Sequence[Line]
    lemma: int
    form: int
    tags: tuple[int, ...]
    width: int
    header: Line | None = None
    morphs: int | None = None
    gloss: int | None = None
    is_spelled_out: bool = False
    """Whether the forms have a space between each two sounds."""
    variants: tuple[int, ...] = ()
    """Further columns of forms for the same cell, such as `form2`."""


def named_long(header: Line, roles: list[str | None], body: Sequence[Line]) -> Long | None:
    """A table under a header that names its columns. Spellings are preferred to sounds, where it has both."""

    def named(*wanted: str | None) -> list[int]:
        return [n for n, name in enumerate(header.cells) if name and roles[n] in wanted]

    unnamed = named(None, "entry", "citation")
    if not named("lemma") and not unnamed:
        return None
    lemma = named("lemma")[0] if named("lemma") else unnamed.pop(0)
    forms = named("form") + named("sounds")
    form = next((n for n in forms if filled(body, n)), forms[0])
    # Without a column of tags, each feature has its own: person, number, tense.
    cell = [lemma, *named("tags")]
    features = [n for n in unnamed if header.cells[n].lower() in DIMENSIONS and _divides(body, cell, n)]
    tags = named("pos") + (sorted(named("tags") + features) if named("tags") else unnamed)
    if not tags:
        return None
    is_spelled_out = roles[form] == "sounds" or are_spelled_out(filled(body, form))
    morphs = _morph_column(body, form, named("morphs"), is_spelled_out)
    gloss = next(iter(named("gloss")), None)
    variants = tuple(
        n for n in named("form") if n != form and is_further(header.cells[n], header.cells[form])
    )
    return Long(
        body, lemma, form, tuple(tags), len(header.cells), header, morphs, gloss, is_spelled_out, variants
    )


def _divides(body: Sequence[Line], cell: list[int], column: int) -> bool:
    """Whether a column, such as `tense`, tells apart rows that would be variants of one cell without it."""
    rows = {(*map(line.cell, cell), line.cell(column)) for line in body[:SAMPLE]}
    return len(rows) > len({row[:-1] for row in rows})


def unnamed_long(lines: Sequence[Line], body: Sequence[Line], lemma: int, tags: int, width: int) -> Long:
    """A table with no header, or with one whose names are not known."""
    first = lines[0]
    lemma, form = lemma_and_form(body, lemma, lemma + 1 if tags > lemma + 1 else tags + 1)
    is_odd = role(first.cell(lemma)) == "lemma" or (share_of_tags(body, tags) > 0.9 and first.filled >= 3)
    is_named = role(first.cell(tags)) == "tags" or (is_odd and not is_tag_like(first.cell(tags)))
    header = first if is_named and all(first.cell(lemma) != line.cell(lemma) for line in body) else None
    body, spare = lines[bool(header) :], max(tags, form) + 1
    is_spelled_out = are_spelled_out(filled(body, form))
    morphs = _morph_column(body, form, range(spare, max(width, spare + 1)), is_spelled_out)
    width = max(width, spare if morphs is None else morphs + 1)
    more = [n for n in range(spare, width) if n != morphs and share_of_tags(body, n) > 0.9]
    return Long(body, lemma, form, (tags, *more), width, header, morphs, None, is_spelled_out)


def lemma_and_form(body: Sequence[Line], left: int, right: int) -> tuple[int, int]:
    """The lemma comes before the form, unless it is the later column whose words recur."""
    pairs = {(line.cell(left), line.cell(right)) for line in body if line.cell(left) and line.cell(right)}
    lefts, rights = ({pair[side] for pair in pairs} for side in (0, 1))
    return (right, left) if len(lefts) > 1.5 * len(rights) + 1 else (left, right)


def _morph_column(
    body: Sequence[Line], form: int, columns: Iterable[int], is_spelled_out: bool
) -> int | None:
    """The column in which some forms are written again, cut into pieces."""
    gap = " " if is_spelled_out else ""
    for column in columns:
        for line in body[:SAMPLE]:
            if len(split_morphs(line.cell(column).replace(gap, ""), line.cell(form).replace(gap, ""))) > 1:
                return column
    return None
