"""Which rows and columns of a grid hold the lemmas, the forms and the tags.

A long table has a form in each row, as `hablar⇥hablo⇥V;1;SG`. A wide one has a lemma in each row,
under a header such as `lemma⇥1;SG⇥2;SG`, or the same turned on its side. A paradigm as a grammar book prints
it, with tags along both edges, is one row of a wide table.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import dropwhile, pairwise, takewhile

from induction.readers.tables.grid import Line, usual_width
from induction.readers.tables.long import Long, lemma_and_form, named_long, unnamed_long
from induction.readers.tables.names import (
    DIMENSIONS,
    SAMPLE,
    filled,
    is_label,
    is_tag_like,
    role,
    share_of_tags,
)
from induction.readers.tables.wide import Wide, crossed, turned, wide


def find_layout(lines: Sequence[Line], *, tags_spill: bool, name: str = "") -> Long | Wide | None:
    """The table in some rows, from a sheet or file of that `name`.

    With `tags_spill`, the separator is one that also comes between tags.
    """
    for place, line in enumerate(lines[:20]):
        roles = [role(cell) for cell in line.cells]
        is_named = ("form" in roles or "sounds" in roles) and ("lemma" in roles or "tags" in roles)
        if is_named and line.filled >= 3 and not any(";" in cell for cell in line.cells):
            return named_long(line, roles, lines[place + 1 :])
    width = usual_width([line for line in lines[:SAMPLE] if line.filled > 1])[0]
    start = next((n for n, line in enumerate(lines[:20]) if _opens_table(line, lines[n + 1 :], width)), None)
    if start is None:
        return None
    first, rest = lines[start], lines[start + 1 :]
    if not rest and role(first.cells[0]) == "lemma":
        return None
    body = [line for line in rest[:SAMPLE] if line.filled > 1] or [first]
    columns = [n for n in range(max(len(line.cells) for line in (first, *body))) if _has_words(body, n)]
    if not columns:
        return None
    # A row that repeats the header's names heads the next paradigm.
    below = [line for line in body if line.cells[1:] != first.cells[1:]]
    if rest and (labels := _label_columns(first, below, columns)):
        if not all(map(is_label, filter(None, first.cells[labels[-1] + 1 :]))):
            return wide(turned(lines[start:], labels), 0)
        if role(first.cell(labels[0])) in ("lemma", "entry"):  # The lemmas are written in capitals.
            return wide(lines[start:], labels[0])
        title = lines[start - 1].cells[-1] if start and lines[start - 1].filled == 1 else ""
        return crossed(lines[start:], labels, [title, name])
    lemma, *others = columns
    if (
        len(others) == 2
        and share_of_tags(body, lemma) > 0.8
        and all(share_of_tags(body, n) <= 0.5 for n in others)
    ):
        return Long(
            lines[start:],
            *lemma_and_form([first, *body], *others),
            (lemma,),
            max(len(first.cells), others[-1] + 1),
        )
    tags = _tag_column(first, body, lemma, tags_spill)
    if tags is None:
        return wide(lines[start:], lemma) if rest and _is_header(first, body, lemma) else None
    return unnamed_long(lines[start:], body, lemma, tags, width)


def scattered_layout(lines: Sequence[Line], *, tags_spill: bool, name: str = "") -> Long | Wide | None:
    """The same for rows that are too few or too unlike to show their layout: lemma, form and tags."""
    layout = find_layout(lines, tags_spill=tags_spill, name=name)
    if isinstance(layout, Wide):
        names = layout.cells.values()
        if role(layout.header.cell(layout.lemma)) or (len(names) > 1 and all(map(is_label, names))):
            return layout
    elif layout and layout.header:
        return layout
    elif layout and share_of_tags(layout.body, layout.tags[0]) > 0.5 and filled(layout.body, layout.form):
        # A form that recurs has several analyses, and is no lemma for that.
        lemma, form = sorted((layout.lemma, layout.form))
        return replace(layout, body=_below_titles(lines), lemma=lemma, form=form)
    body = _below_titles(lines)
    if sum(len(line.cells) > 1 for line in body[:SAMPLE]) <= len(body[:SAMPLE]) / 2:
        return None
    if usual_width(body[:SAMPLE])[0] == 2 and share_of_tags(body, 1) > 0.5 > share_of_tags(body, 0):
        return None  # Words and tags, with no way to tell whether the lemmas or the forms are lacking.
    roles = [role(cell) for cell in body[0].cells]
    if "lemma" in roles and "form" in roles and None not in roles:  # It names no column of tags.
        gloss = roles.index("gloss") if "gloss" in roles else None
        lemma, form, width = roles.index("lemma"), roles.index("form"), len(roles)
        return Long(body[1:], lemma, form, (width,), width + 1, body[0], gloss=gloss)
    lemma = 0 if _has_words(body[:SAMPLE], 0) else 1
    return Long(body, lemma, lemma + 1, (lemma + 2,), max(lemma + 3, usual_width(body[:SAMPLE])[0]))


def _below_titles(lines: Sequence[Line]) -> Sequence[Line]:
    return list(dropwhile(lambda line: len(line.cells) == 1, lines))


def sections(lines: Sequence[Line], layout: Long | Wide | None) -> list[Sequence[Line]]:
    """The rows of each table, where wide ones stand under one another, each with its title and header."""
    if not isinstance(layout, Wide) or not layout.body:
        return [lines]
    top = next(place for place, line in enumerate(lines) if line.number == layout.header.number)
    is_turned = layout.body[0].number == layout.header.number
    names, starts = lines[top].cells, [0]
    for place, line in enumerate(lines):
        if place <= top + 1 or line.number <= layout.body[0].number:
            continue
        has_title = lines[place - 1].filled == 1
        if is_turned:
            is_header = line.cells[1:] == names[1:] or (has_title and line.cells[0] == names[0])
        elif line.cells == names:
            # A row of one cell above a repeated header may be a lemma, unless the first table has a title.
            is_header = has_title and (top > 0 or _heads_cells(line, layout.lemma))
        else:
            is_header = _heads_cells(line, layout.lemma)
        if is_header:
            starts.append(place - has_title)
    return [lines[start:end] for start, end in pairwise([*starts, len(lines)])]


def _heads_cells(line: Line, lemma: int) -> bool:
    """Whether a row is plainly the header of a wide table, as `verb⇥PRS⇥PST` is."""
    if (letters := "".join(line.cells)).isalpha() and letters == letters.lower():  # As in most rows.
        return False
    names = [name for name in line.cells[lemma + 1 :] if name and not role(name)]
    has_features = any(name.lower() in DIMENSIONS for name in names)
    names = [name for name in names if name.lower() not in DIMENSIONS]
    are_cells = all(map(is_label if has_features else is_tag_like, names))
    return len(names) > 1 and are_cells and role(line.cell(lemma)) in ("lemma", "entry")


def _label_columns(first: Line, body: Sequence[Line], columns: list[int]) -> list[int]:
    """The columns at the left that hold tags, with a header above them and forms beside them."""

    def holds_labels(column: int) -> bool:
        cells = filled(body, column)
        return share_of_tags(body, column) > 0.8 or (len(cells) > 1 and all(map(is_label, cells)))

    labels = list(takewhile(holds_labels, range(columns[0], columns[-1] + 1)))
    others = columns[len(set(labels) & set(columns)) :]
    if not labels or not others or any(share_of_tags(body, n) > 0.5 for n in others):
        return []
    if columns[0] and first.cell(columns[0] - 1).lower() in DIMENSIONS:  # Else these would number the rows.
        labels.insert(0, columns[0] - 1)
    corner = first.cell(labels[0])
    is_named = role(corner) or corner.lower() in DIMENSIONS
    return labels if is_named or not is_label(corner) else []


def _opens_table(line: Line, following: Sequence[Line], width: int) -> bool:
    """Whether a row is the header or the first of the body, and not a title."""
    if line.filled < 2 or line.cells[0].startswith("# "):
        return False
    if len(line.cells) >= width or not following:
        return True
    after = following[0]
    return line.cells[0] == after.cells[0] or role(line.cells[0]) == "lemma" or not line.cells[0]


def _has_words(lines: Sequence[Line], column: int) -> bool:
    """False of a margin, and of a column that numbers the rows."""
    return any(line.cell(column) and not line.cell(column).isdigit() for line in lines)


def _holds_labels_only(line: Line, lemma: int) -> bool:
    """Whether a row may be a lower part of a header, with tags in every column but the lemmas'."""
    return all(map(is_label, filter(None, line.cells[lemma + 1 :])))


def _tag_column(first: Line, body: Sequence[Line], lemma: int, tags_spill: bool) -> int | None:
    """Where a table without known column names has its tags, if it is a long one."""
    second, third = lemma + 1, lemma + 2
    if len(first.cells) > third + 1:
        body = list(dropwhile(lambda line: _holds_labels_only(line, lemma), body)) or body
    shares = {column: share_of_tags(body, column) for column in (third, second)}
    best = max(shares, key=shares.__getitem__)
    if "pos" in map(role, first.cells) or _heads_cells(first, lemma):
        return None
    if shares[best] > 0.5:
        has_forms_beyond = len(first.cells) > third + 1 and is_tag_like(first.cells[-1]) and not tags_spill
        if has_forms_beyond and share_of_tags(body, len(first.cells) - 1) < 0.5:
            return None
        return best if any(line.cell(third) for line in body) or best == second else None
    # Tags such as `plural` look like forms, but they recur, and so do the lemmas.
    rows = [first, *body]
    thirds = [line.cell(third) for line in rows]
    if len(first.cells) == third + 1 and thirds.count(thirds[0]) > 1 and len(set(thirds)) <= len(rows) / 2:
        return third
    if len({line.cell(lemma) for line in rows}) <= len(rows) * 0.6 and any(line.cell(third) for line in body):
        distinct = {column: len({line.cell(column) for line in rows}) for column in (third, second)}
        return (
            third if not all(line.cell(second) for line in body) else min(distinct, key=distinct.__getitem__)
        )
    return None


def _is_header(first: Line, body: Sequence[Line], lemma: int) -> bool:
    """Whether a row names cells. Forms would mostly share a stretch of letters with their lemma."""
    corner, names = first.cell(lemma).lower(), [name for name in first.cells[lemma + 1 :] if name]
    if not corner or role(corner) or sum(map(is_tag_like, names)) >= len(names) / 2:
        return True
    stretches = {corner[n : n + 3] for n in range(max(1, len(corner) - 2))}
    alike = sum(any(stretch in name.lower() for stretch in stretches) for name in names)
    return len(names) >= 2 and alike < len(names) / 2
