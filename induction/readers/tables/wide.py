"""The columns of a table that has a lemma in each row, and the other layouts that can be turned into one."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import reduce
from itertools import pairwise, zip_longest

from induction.readers.tables.cells import are_spelled_out
from induction.readers.tables.grid import Line
from induction.readers.tables.names import (
    ASIDES,
    DIMENSIONS,
    SAMPLE,
    filled,
    is_label,
    is_tag_like,
    names_features,
    role,
)

_MOST_HEADER_ROWS = 8


@dataclass(frozen=True)
class Wide:
    body: Sequence[Line]
    lemma: int
    tags: tuple[int, ...]
    """The columns whose tags hold for a whole row, such as the part of speech and the tense."""
    cells: dict[int, str]
    """The columns of forms, each with its tags."""
    header: Line
    gloss: int | None = None
    is_spelled_out: bool = False
    """Whether the forms have a space between each two sounds."""


def wide(lines: Sequence[Line], lemma: int) -> Wide:
    """The table under a header of one row or of several."""
    names, depth = lines[0].cells, 1
    while depth < min(len(lines), _MOST_HEADER_ROWS) and _continues_header(names, lines[depth], lemma):
        names, depth = _stacked(names, lines[depth].cells, lemma), depth + 1
    body = lines[depth:]
    roles = [role(name) for name in names]
    lemma = roles.index("lemma") if "lemma" in roles else lemma
    gloss = roles.index("gloss") if "gloss" in roles else None
    features = [n for n in range(lemma + 1, len(names)) if _divides_tables(names[n], body, lemma, n)]
    body = _filled_down(body, [lemma, *features[:-1]]) if features else body
    tags = (*([roles.index("pos")] if "pos" in roles else []), *features)
    cells = {
        column: name
        for column, name in enumerate(names)
        if name
        and column not in (lemma, *tags)
        and roles[column] not in ASIDES
        and _holds_forms(body, column)
    }
    cells = _without_translations(cells, body, lemma)
    # Under a heading such as `NOM;SG` or `singular`, the lemma is a cell of its table too.
    corner = names[lemma] if lemma < len(names) else ""
    if role(corner) == "citation" or (not role(corner) and all(map(is_tag_like, [corner, *cells.values()]))):
        cells = {lemma: corner} | cells
    is_spelled_out = are_spelled_out([form for column in cells for form in filled(body[:20], column)])
    return Wide(body, lemma, tags, cells, Line(lines[0].number, names), gloss, is_spelled_out)


def turned(lines: Sequence[Line], labels: Sequence[int]) -> list[Line]:
    """Rows for columns, those of the `labels` making one header. All take the number of the first row."""
    columns = [list(cells) for cells in zip_longest(*(line.cells for line in lines), fillvalue="")]
    header = reduce(lambda upper, lower: _stacked(upper, lower, 0), (columns[n] for n in labels))
    if len(labels) > 1:
        header[0] = "lemma"
    return [Line(lines[0].number, cells) for cells in (header, *columns[labels[-1] + 1 :]) if any(cells)]


def crossed(lines: Sequence[Line], labels: Sequence[int], titles: Sequence[str]) -> Wide:
    """One lemma's paradigm, with tags along both edges. The lemma is in its corner, or in one of `titles`."""
    names, forms = ["lemma"], []
    edge, *columns = turned(lines, labels)
    for column in columns:
        for label, form in zip(edge.cells[1:], column.cells[1:], strict=True):
            names.append(f"{column.cells[0]};{label}" if label and column.cells[0] else "")
            forms.append(form)
    corner = lines[0].cell(labels[0])
    if not role(corner) and corner.lower() not in DIMENSIONS:
        titles = [corner, *titles]
    spelled = " ".join(forms[:SAMPLE]).lower()

    def likeness(word: str) -> float:
        return sum(a + b in spelled for a, b in pairwise(word.lower())) / len(word)

    lemma = max((word.rstrip(":,") or word for t in titles for word in t.split()), key=likeness, default="")
    number = lines[0].number
    cells = {column: name for column, name in enumerate(names) if column and name}
    return Wide([Line(number, [lemma, *forms])], 0, (), cells, Line(number, names))


def _divides_tables(name: str, body: Sequence[Line], lemma: int, column: int) -> bool:
    """Whether a column, such as `tense`, gives a lemma several rows. One such as `gender` describes it."""
    if name.lower() not in DIMENSIONS and role(name) != "tags":
        return False
    rows = _filled_down(body[:SAMPLE], [lemma])
    pairs = {(line.cell(lemma), line.cell(column)) for line in rows if line.cell(column)}
    return len(pairs) >= 1.5 * len({own for own, _ in pairs}) > 0


def _filled_down(body: Sequence[Line], columns: Sequence[int]) -> list[Line]:
    """The rows, where an empty cell in these columns stands for the one above it."""
    rows, above = [], dict.fromkeys(columns, "")
    for line in body:
        above = {column: line.cell(column) or text for column, text in above.items()}
        rows.append(Line(line.number, [above.get(n, cell) for n, cell in enumerate(line.cells)]))
    return rows


def _without_translations(cells: dict[int, str], body: Sequence[Line], lemma: int) -> dict[int, str]:
    """Beside cells that are named by tags, a column whose words are unlike their lemmas is something else."""

    def likeness(column: int) -> float:
        pairs = [(line.cell(lemma).lower(), line.cell(column).lower()) for line in body[:SAMPLE]]
        shared = [
            any(own[n : n + 3] in form for n in range(max(1, len(own) - 2))) for own, form in pairs if form
        ]
        return sum(shared) / len(shared) if len(shared) >= 3 else 1

    labelled = [column for column, name in cells.items() if is_label(name)]
    if 2 * len(labelled) < len(cells) or any(likeness(column) < 0.5 for column in labelled[:5]):
        return cells
    return {column: name for column, name in cells.items() if column in labelled or likeness(column) > 0.1}


def _holds_forms(body: Sequence[Line], column: int) -> bool:
    """False of a column of numbers, and of one such as gender that has a few capitals over and over."""
    cells = filled(body, column)
    are_tags = len(set(cells)) <= len(cells) / 2 and all(map(is_tag_like, cells))
    return not cells or not (are_tags or all(map(str.isdigit, cells)))


def _continues_header(upper: list[str], line: Line, lemma: int) -> bool:
    """Whether a row is a lower part of a header, as `NOM ACC NOM ACC` is under `SG` and `PL`."""
    names = [name for name in line.cells[lemma + 1 :] if name]
    above, corner = "".join(upper[lemma : lemma + 1]), line.cell(lemma)
    if corner:
        return corner == above or (not above and role(corner) in ("lemma", "entry"))
    upper = upper[lemma + 1 :]
    are_labels = all(is_tag_like(name) or names_features(name) for name in names)
    return are_labels or "" in upper or len(set(upper)) < len(names)


def _stacked(upper: list[str], lower: list[str], lemma: int) -> list[str]:
    """Two rows of a header as one. A name in the upper row holds until the next."""
    names, group = [], ""
    for column, (above, below) in enumerate(zip_longest(upper, lower, fillvalue="")):
        group = above or (group if column > lemma + 1 else "")
        is_repeated = f";{group}".endswith(f";{below}")  # A cell merged over both rows.
        names.append(above if not below else group if is_repeated else f"{group};{below}".lstrip(";"))
    return names
