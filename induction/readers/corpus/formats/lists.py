"""Word lists, and text that comes in columns.

`hablar 41`, `41⇥hablar` and `7,hablar,41` under `rank,word,count` all say that *hablar* occurs 41 times.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import chain, islice, pairwise

import regex

from grammars.errors import MorphError
from induction.readers.annotated import Chooser
from induction.readers.corpus.formats.columns import (
    MOST,
    NUMBER,
    OTHER_NAME,
    SAMPLE,
    WORD_NAME,
    are_words,
    holds_analyses,
    mostly,
)
from induction.readers.corpus.formats.guard import tagged
from induction.readers.corpus.formats.interleaved import from_tiers
from induction.readers.corpus.formats.prose import passages
from induction.readers.tables.grid import Line, usual_width

_COUNT = re.compile(r"(\d{1,3}(?:[,.' \u202f]\d{3}){1,4}|\d{1,15})(?:[.,]0{1,2})?")
_SCIENTIFIC = re.compile(r"\d(?:[.,]\d+)?[eE]\+?\d\d?")
_COUNT_NAME = re.compile(r"(\w+[ _])?(count|freq|occurrence)\w*\.?|n|tokens", re.I)
_LABEL = re.compile(r"(?=.*\d).{1,40}|.{1,30}:")
"""A reference such as `MAT 1:2`, or a speaker such as `Ana:`."""
_TIER_NAME = re.compile("tier|type|kind|label|line|layer|lang|speaker|participant", re.IGNORECASE)
_TAG = re.compile(r"</?\w[^<>]*>")
_WHOLE = regex.compile(r"[\p{L}\p{M}]++(?:[\p{S}#%&*@_-]\p{L}[\p{L}\p{M}]*+)++")
"""An entry that is one word though it has a sign inside. With other punctuation it may be two."""
_BATCH = 20_000


def read_columns(rows: Iterator[Line], chooser: Chooser) -> Iterator[Counter[str] | str]:
    """The entries of a word list with their counts, or the passages in a column of text."""
    head = list(islice(rows, SAMPLE))
    is_letter = any("#" in cell[1:] for row in head for cell in row.cells if " " not in cell)
    if comment := next((row for row in head if _is_comment(row, is_letter)), None):
        chooser.notify(f"Skipped the comments in {chooser.path}, like {' '.join(comment.cells)[:40]!r}.")
    head = [row for row in head if not _is_comment(row, is_letter)]
    width = usual_width(head)[0]
    sample = [row for row in head if len(row.cells) == width]
    numbers = [n for n in range(width) if mostly(sample, n, NUMBER)]
    texts = [
        n for n in range(width) if n not in numbers and sum(bool(r.cell(n)) for r in sample) > len(sample) / 2
    ]
    if not texts:
        return
    start = _body_start(head, width, numbers, texts)
    above, head = head[:start], head[start:]
    names = above[-1].cells if above else []
    for row in above:
        chooser.notify(f"Skipped the heading {' '.join(row.cells)[:60]!r} of {chooser.path}.")
    body = (row for row in chain(head, rows) if row.cells != names and not _is_comment(row, is_letter))
    labels = [n for n in texts if _holds_labels(head, n, texts)]
    worded = [n for n in texts if n not in labels] or texts
    column = _text_column(head, worded, names if len(names) == width else [], chooser)
    if not are_words([row.cell(column) for row in head]):
        chooser.format = "text in columns"
        said = ((row, " ".join(row.cells[column:]) if len(texts) == 1 else row.cell(column)) for row in body)
        tiers = [n for n in labels if n != column and _names_tiers(head, n)]
        if len(names) == width:  # Under a header, only a column that says so has the names of tiers.
            tiers = [n for n in tiers if _TIER_NAME.search(names[n])]
        if tiers and len(worded) == 1:
            sentences = from_tiers(
                ((r.cell(tiers[0]).rstrip(":"), t) for r, t in said), chooser.format, chooser
            )
        else:
            sentences = (text for _, text in said)
        yield from passages(sentence + "\n" for sentence in sentences)
        return
    counts = _count_column(head, numbers, names if len(names) == width else " ".join(names).split())
    chooser.format = f"a word list{'' if counts is None else ' with counts'}"
    chooser.notify(f"Read {chooser.path} as {chooser.format}.")
    if counts is None and numbers:
        chooser.notify(f"The numbers in {chooser.path} are not counts, so each entry counts once.")
    yield from _entries(
        body if counts is None else _without_total(body, counts, chooser), column, counts, chooser
    )


def _is_comment(row: Line, is_letter: bool) -> bool:
    """A tag, or a row that begins with `#`, unless that is a letter or the heading of the ranks."""
    first = row.cells[0]
    if not first.startswith("#"):
        return len(row.cells) == 1 and _TAG.fullmatch(first) is not None
    is_word = is_letter and first[1:2].isalpha() and " " not in first
    return not is_word and not any(map(_COUNT_NAME.fullmatch, row.cells[1:]))


def _body_start(rows: Sequence[Line], width: int, numbers: list[int], texts: list[int]) -> int:
    """How many rows at the top are titles and a header."""
    if numbers:
        for place, row in enumerate(rows):
            if all(NUMBER.fullmatch(row.cell(column)) for column in numbers):
                return place
            is_header = place < 5 and len(row.cells) == width and _is_header(row, rows[place + 1 :])
            if is_header or any(_COUNT_NAME.fullmatch(row.cell(column)) for column in numbers):
                return place + 1
        return 0
    for place, row in enumerate(rows[:5]):
        if len(row.cells) == width and _is_header(row, rows[place + 1 :]):
            return place + 1
        is_title = len(row.cells) < width or " " in row.cell(texts[0])
        if not is_title or not are_words([row.cell(texts[0]) for row in rows[:SAMPLE]]):
            return place
    return 0


def _is_header(row: Line, below: Sequence[Line]) -> bool:
    """Whether a row has a column's name, which is not the name of a tier that keeps coming in that column."""
    for column, cell in enumerate(row.cells):
        is_other = len(row.cells) > 1 and " " not in cell and OTHER_NAME.fullmatch(cell)
        if (is_other or WORD_NAME.fullmatch(cell)) and sum(r.cell(column) == cell for r in below[:50]) < 2:
            return True
    return False


def _holds_labels(body: Sequence[Line], column: int, texts: list[int]) -> bool:
    """Whether a column has references or speakers. Words with tone digits differ in their letters too."""
    cells = [row.cell(column) for row in body]
    letters = {re.sub(r"[\W\d_]+", "", cell) for cell in cells}
    if mostly(body, column, _LABEL):
        return len(letters) <= max(1, len(cells) / 3) or not all(re.fullmatch(r"\w+", cell) for cell in cells)
    is_beside_text = any(not are_words([row.cell(n) for row in body]) for n in texts if n != column)
    return (
        is_beside_text
        and len(letters) <= min(30, len(cells) / 2)
        and max(map(len, cells), default=0) < 30
        and are_words(cells)
    )


def _names_tiers(body: Sequence[Line], column: int) -> bool:
    """Whether a few labels take turns, as those of speakers and tiers do and references do not."""
    cells = [row.cell(column) for row in body]
    return 1 < len(set(cells)) <= min(30, len(cells) / 2) and not any(re.search(r"\d\d", c) for c in cells)


def _text_column(body: Sequence[Line], worded: list[int], names: list[str], chooser: Chooser) -> int:
    """The column of the language's own words, by its content and then by its name."""
    columns = {(names[n] if names else "") or str(n + 1): n for n in worded}
    examples = {name: body[0].cell(n) if body else "" for name, n in columns.items()}
    likely = [name for name in columns if not OTHER_NAME.fullmatch(name)]
    likely = [name for name in likely if not holds_analyses(body, columns[name])] or likely
    likely = [name for name in likely if not tagged([row.cell(columns[name]) for row in body])]
    wanted = chooser.wanted(columns)
    names = [name.strip().lower() for name in wanted.get("headword") or wanted.get("text") or []]
    for name, column in columns.items():
        if name.lower() in names or str(column + 1) in names:
            chooser.chosen = [name]
            chooser.heard |= {"text", "headword"}
            return column
    if len(worded) == 1 and (likely or chooser.tier):
        return worded[0]
    likely = [name for name in likely if WORD_NAME.fullmatch(name)][:1] or likely
    variety = {name: len({row.cell(columns[name]) for row in body}) for name in likely}
    if len(likely) > 2:  # Beside forms and lemmas, a few values over and over are labels.
        likely = [name for name in likely if 10 * variety[name] > max(variety.values())]
    if len(likely) == 2:
        likely = [a for a, b in (likely, likely[::-1]) if _inflects(body, columns[a], columns[b])]
    usual = likely if len(likely) == 1 else []
    return columns[chooser.choose("a table", examples, usual)[0]]


def _inflects(body: Sequence[Line], forms: int, lemmas: int) -> bool:
    """Whether one column has the forms of the words in another: more of them, and mostly spelled alike."""
    pairs = [(row.cell(forms).lower(), row.cell(lemmas).lower()) for row in body]
    alike = sum(lemma[:3] in form or lemma[-3:] in form for form, lemma in pairs)
    return alike > len(pairs) / 2 and len({form for form, _ in pairs}) > len({lemma for _, lemma in pairs})


def _count_column(body: Sequence[Line], numbers: list[int], names: list[str]) -> int | None:
    """The column of counts, which a column that only numbers the rows is not."""
    for column in numbers:
        if column < len(names) and _COUNT_NAME.fullmatch(names[column]):
            return column
    for column in numbers:
        values = [_count(re.sub(r"^(\d+)[.)]$", r"\1", row.cell(column))) for row in body[:SAMPLE]]
        counts = [value for value in values if value is not None]
        steps = sum(after == before + 1 for before, after in pairwise(counts))
        is_rank = len(counts) > 2 and counts[0] <= 1 and min(steps, counts[-1]) >= (len(counts) - 1) * MOST
        if len(counts) >= len(values) * MOST and not is_rank:
            return column
    return None


def _without_total(body: Iterator[Line], counts: int, chooser: Chooser) -> Iterator[Line]:
    """The rows, less a last one that adds up the others."""
    last, total, seen = next(body, None), 0, 0
    if last is None:
        return
    for row in body:
        yield last
        last, total, seen = row, total + (_count(last.cell(counts)) or 0), seen + 1
    if seen >= 3 and _count(last.cell(counts)) == total:
        chooser.notify(f"Skipped the total in line {last.number} of {chooser.path}.")
    else:
        yield last


def _count(cell: str) -> int | None:
    if cell.isdecimal() and len(cell) <= 15:
        return int(cell)
    if _SCIENTIFIC.fullmatch(cell):
        return round(float(cell.replace(",", ".")))
    match = _COUNT.fullmatch(cell[1:-1] if cell.startswith("(") else cell)
    return int(re.sub(r"\D", "", match[1])) if match else None


def _entries(
    body: Iterator[Line], column: int, counts: int | None, chooser: Chooser
) -> Iterator[Counter[str]]:
    entries: Counter[str] = Counter()
    unread, uncounted = [], []
    for row in body:
        cell = "1" if counts is None else row.cell(counts)
        count = _count(cell)
        if not any(map(str.isalpha, "".join(row.cells))):
            continue
        if count is None and row.filled > 1:
            unread.append(str(row.number))
        elif count is None:
            uncounted.append(row.number)
            entries.update("".join(row.cells).split())
        elif count:
            for chunk in row.cell(column).split():
                entries[chunk] += count
        if len(entries) >= _BATCH:
            chooser.delimited.update(filter(_WHOLE.fullmatch, entries))
            yield entries
            entries = Counter()
    chooser.delimited.update(filter(_WHOLE.fullmatch, entries))
    yield entries
    if unread:
        lines = f"line{'s' * (len(unread) > 1)} {', '.join(unread[:20])}"
        raise MorphError(f"{chooser.path} is a word list, but has no whole number as the count in {lines}.")
    if uncounted:
        chooser.notify(
            f"Counted once the words of {chooser.path} that have no count, as in line {uncounted[0]}."
        )
