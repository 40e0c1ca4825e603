"""Which rows and columns of a grid hold the lemmas, the forms and the tags.

A long table has a form in each row, as `hablar⇥hablo⇥V;1;SG`. A wide one has a lemma in each row,
under a header such as `lemma⇥1;SG⇥2;SG`, or the same turned on its side.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise, zip_longest

import regex

from induction.tables.grid import Line, usual_width

_NAMES = {
    "lemma": r"lemm?(a|as|ata|e|es)|lex[eè]m[ae]?s?|head ?word|citation( form)?|dictionary form|base( form)?",
    "entry": r"words?|verbs?|nouns?|adjectives?|entry|item",
    "citation": r"singular|infinitive|nominative",
    "form": r"(word|inflected|surface)? ?form[aes]?s?|inflected|inflection|surface|target",
    "tags": r"tags?|tag ?set|(morph\w* )?(feat(ure)?s|tags)|msd|cell|slot|analysis|labels?|unimorph",
    "pos": r"u?pos|part of speech|category|word class",
    "aside": r"gloss(es)?|meaning|translation|english|definition|notes?|comments?|remarks?|source|speaker"
    r"|page|id|no\.?|nr\.?|#|index|count|freq(uency)?|date"
    r"|(inflection )?class|stem|root|segmentation|unnamed: \d+",
}
_ROLES = {role: regex.compile(pattern) for role, pattern in _NAMES.items()}
_TAG_LIKE = regex.compile(
    r".*\w[;=]\w.*|[^\p{Ll}\p{Lo}]*[A-Z][^\p{Ll}\p{Lo}]*|[1-4][ .]?[a-zA-Z][\w .]*", regex.DOTALL
)
_SAMPLE = 500


@dataclass(frozen=True)
class Long:
    body: Sequence[Line]
    lemma: int
    form: int
    tags: tuple[int, ...]
    width: int
    header: Line | None = None


@dataclass(frozen=True)
class Wide:
    body: Sequence[Line]
    lemma: int
    pos: int | None
    cells: dict[int, str]
    """The columns of forms, each with its tags."""
    header: Line


def role(name: str) -> str | None:
    """What a column's name says that it holds."""
    name = name.lower().replace("_", " ").strip("#*: ") or name
    return next((role for role, pattern in _ROLES.items() if pattern.fullmatch(name)), None)


def is_tag_like(text: str) -> bool:
    return len(text) < 300 and _TAG_LIKE.fullmatch(text) is not None


def find_layout(lines: Sequence[Line], *, tags_spill: bool) -> Long | Wide | None:
    """The table in some rows. With `tags_spill`, the separator is one that also comes between tags."""
    for place, line in enumerate(lines[:20]):
        roles = [role(cell) for cell in line.cells]
        is_named = "form" in roles and ("lemma" in roles or "tags" in roles)
        if is_named and line.filled >= 3 and not any(";" in cell for cell in line.cells):
            return _named_long(line, roles, lines[place + 1 :])
    width = usual_width([line for line in lines[:_SAMPLE] if line.filled > 1])[0]
    start = next((n for n, line in enumerate(lines[:20]) if _opens_table(line, lines[n + 1 :], width)), None)
    if start is None:
        return None
    first, rest = lines[start], lines[start + 1 :]
    if not rest and role(first.cells[0]) == "lemma":
        return None
    body = [line for line in rest[:_SAMPLE] if line.filled > 1] or [first]
    columns = [n for n in range(max(len(line.cells) for line in (first, *body))) if _has_words(body, n)]
    if not columns:
        return None
    lemma, *others = columns
    if _share_of_tags(body, lemma) > 0.8 and not any(_share_of_tags(body, n) > 0.5 for n in others):
        if role(first.cell(lemma)) or not is_tag_like(first.cell(lemma)):
            return _wide(_turned(lines[start:], lemma), 0)
        if len(others) == 2:
            return Long(lines[start:], *_lemma_and_form(body, *others), (lemma,), len(first.cells))
    tags = _tag_column(first, body, lemma, tags_spill)
    if tags is None:
        return _wide(lines[start:], lemma) if rest and _is_header(first, body, lemma) else None
    return _unnamed_long(lines[start:], body, lemma, tags, width)


def sections(lines: Sequence[Line], layout: Long | Wide | None) -> list[Sequence[Line]]:
    """The rows of each table, where wide ones stand under one another, each with its title and header."""
    if not isinstance(layout, Wide) or not layout.body or layout.body[0].number == layout.header.number:
        return [lines]
    starts = [0]
    for place, line in enumerate(lines):
        if line.number > layout.body[0].number and _heads_cells(line, layout.lemma):
            starts.append(place - (lines[place - 1].filled == 1))
    return [lines[start:end] for start, end in pairwise([*starts, len(lines)])]


def _heads_cells(line: Line, lemma: int) -> bool:
    """Whether a row is plainly the header of a wide table, as `verb⇥PRS⇥PST` is."""
    names = [name for name in line.cells[lemma + 1 :] if name and not role(name)]
    return role(line.cell(lemma)) in ("lemma", "entry") and len(names) > 1 and all(map(is_tag_like, names))


def _unnamed_long(lines: Sequence[Line], body: Sequence[Line], lemma: int, tags: int, width: int) -> Long:
    """A long table with no header, or with one whose names are not known."""
    first = lines[0]
    lemma, form = _lemma_and_form(body, lemma, lemma + 1 if tags > lemma + 1 else tags + 1)
    width = max(width, tags + 1, form + 1)
    is_odd = role(first.cell(lemma)) == "lemma" or (_share_of_tags(body, tags) > 0.9 and first.filled >= 3)
    is_named = role(first.cell(tags)) == "tags" or (is_odd and not is_tag_like(first.cell(tags)))
    is_header = is_named and all(first.cell(lemma) != line.cell(lemma) for line in body)
    more = [n for n in range(max(tags, form) + 1, width) if _share_of_tags(body, n) > 0.9]
    return Long(lines[is_header:], lemma, form, (tags, *more), width, first if is_header else None)


def _lemma_and_form(body: Sequence[Line], left: int, right: int) -> tuple[int, int]:
    """The lemma comes before the form, unless it is the later column whose words recur."""
    pairs = {(line.cell(left), line.cell(right)) for line in body if line.cell(left) and line.cell(right)}
    lefts, rights = ({pair[side] for pair in pairs} for side in (0, 1))
    return (right, left) if len(lefts) > 1.5 * len(rights) + 1 else (left, right)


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


def _share_of_tags(lines: Sequence[Line], column: int) -> float:
    cells = [line.cell(column) for line in lines if line.cell(column)]
    return sum(map(is_tag_like, cells)) / max(1, len(cells))


def _tag_column(first: Line, body: Sequence[Line], lemma: int, tags_spill: bool) -> int | None:
    """Where a table without known column names has its tags, if it is a long one."""
    second, third = lemma + 1, lemma + 2
    shares = {column: _share_of_tags(body, column) for column in (third, second)}
    best = max(shares, key=shares.__getitem__)
    if "pos" in map(role, first.cells) or _heads_cells(first, lemma):
        return None
    if shares[best] > 0.5:
        has_forms_beyond = len(first.cells) > third + 1 and is_tag_like(first.cells[-1]) and not tags_spill
        if has_forms_beyond and _share_of_tags(body, len(first.cells) - 1) < 0.5:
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


def _named_long(header: Line, roles: list[str | None], body: Sequence[Line]) -> Long | None:
    unnamed = [n for n, name in enumerate(header.cells) if name and roles[n] in (None, "entry", "citation")]
    if "lemma" not in roles and not unnamed:
        return None
    lemma = roles.index("lemma") if "lemma" in roles else unnamed.pop(0)
    # Without a column of tags, each feature has its own: person, number, tense.
    tags = [n for n, role in enumerate(roles) if role == "tags"] or unnamed
    tags = [n for n, role in enumerate(roles) if role == "pos"] + tags
    return Long(body, lemma, roles.index("form"), tuple(tags), len(header.cells), header) if tags else None


def _wide(lines: Sequence[Line], lemma: int) -> Wide:
    header, body = lines[0], lines[1:]
    names = header.cells
    if body and _continues_header(header, body[0], lemma):
        names, body = _stacked(header, body[0], lemma), body[1:]
    roles = [role(name) for name in names]
    lemma = roles.index("lemma") if "lemma" in roles else lemma
    pos = roles.index("pos") if "pos" in roles else None
    cells = {
        column: name
        for column, name in enumerate(names)
        if name and column != lemma and roles[column] not in ("pos", "aside") and _holds_forms(body, column)
    }
    # Under a heading such as `NOM;SG` or `singular`, the lemma is a cell of its table too.
    corner = names[lemma] if lemma < len(names) else ""
    if role(corner) == "citation" or (not role(corner) and all(map(is_tag_like, [corner, *cells.values()]))):
        cells = {lemma: corner} | cells
    return Wide(body, lemma, pos, cells, Line(header.number, names))


def _holds_forms(body: Sequence[Line], column: int) -> bool:
    """False of a column of numbers, and of one such as gender that has a few capitals over and over."""
    cells = [line.cell(column) for line in body[:_SAMPLE] if line.cell(column)]
    is_label = len(set(cells)) <= len(cells) / 2 and all(map(is_tag_like, cells))
    return not cells or not (is_label or all(map(str.isdigit, cells)))


def _continues_header(header: Line, line: Line, lemma: int) -> bool:
    """Whether a row is the lower half of a header, as `NOM ACC NOM ACC` is under `SG` and `PL`."""
    names = [name for name in line.cells[lemma + 1 :] if name]
    corner = line.cell(lemma)
    if corner:
        return corner == header.cell(lemma) or (not header.cell(lemma) and role(corner) == "lemma")
    upper = header.cells[lemma + 1 :]
    return all(map(is_tag_like, names)) or "" in upper or len(set(upper)) < len(names)


def _stacked(upper: Line, lower: Line, lemma: int) -> list[str]:
    names, group = [], ""
    for column, (above, below) in enumerate(zip_longest(upper.cells, lower.cells, fillvalue="")):
        group = above or (group if column > lemma + 1 else "")
        names.append(f"{group};{below}" if group and below and group != below else below or above)
    return names


def _turned(lines: Sequence[Line], start: int) -> list[Line]:
    """Rows for columns, from column `start` on. They all take the number of the first row."""
    columns = list(zip_longest(*(line.cells for line in lines), fillvalue=""))[start:]
    return [Line(lines[0].number, list(cells)) for cells in columns if any(cells)]
