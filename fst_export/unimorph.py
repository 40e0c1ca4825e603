"""The approved forms as UniMorph rows: `hablar⇥hablaban⇥V;IPFV;3;PL`."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import count

from fst_export.words import replaced_analyses
from grammars.errors import MorphError
from grammars.forms import Chain, Inflector, Reading, refused_forms, word_reading
from grammars.limits import MAX_LISTED_FORMS
from grammars.model import Grammar, Lexeme
from grammars.progress import Progress, silent

_FORMULA = re.compile(r"=|.*[(|]")


def unimorph(grammar: Grammar, limit: int | None = None, progress: Progress = silent) -> str:
    """One table after another. A word has at most `limit` affixes from optional slots."""
    inflectors = [Inflector(grammar, cls) for cls in grammar.approved]
    if limit is not None and limit < 0:
        raise MorphError("--limit is a number of affixes: give 0 or more.")
    size = _size(inflectors, limit)
    if size > MAX_LISTED_FORMS:
        raise MorphError(f"There are {size:,} forms, too many to list: {_advice(inflectors)}.")
    tables, done = [], 0
    refused, replaced = refused_forms(grammar), replaced_analyses(grammar)
    whole: dict[str, dict[str, None]] = {}
    for word in grammar.words:
        whole.setdefault(word.lemma, {})[_row(word_reading(word))] = None
    for inflector in inflectors:
        cls = inflector.cls
        most = len(cls.slots) if limit is None else min(limit, len(cls.slots))
        stacked = cls.members and any(cell.takes_slots for cell in cls.cells)
        stacks = [stack for n in range(most + 1 if stacked else 0) for stack in inflector.stacks(n)]
        for lexeme in inflector.cls.members:
            progress("Listing forms", min(1.0, done / max(size, 1)))
            readings = (x for x in _readings(inflector, lexeme, stacks) if x.word not in refused)
            rows = dict.fromkeys(_row(x) for x in readings if not (replaced and x.analysis in replaced))
            rows |= whole.pop(lexeme.lemma, {})
            done += len(rows)
            tables.append("".join(rows))
    return "".join([*tables, *(row for rows in whole.values() for row in rows)])


def _row(reading: Reading) -> str:
    tags = ";".join((*reading.tags, "Guess") if reading.guessed else reading.tags)
    return f"{_inert(reading.lexeme.lemma)}\t{_inert(reading.word)}\t{_inert(tags)}\n"


def _advice(inflectors: list[Inflector]) -> str:
    if _size(inflectors, 0) > MAX_LISTED_FORMS:
        return f"even --limit 0 leaves over {MAX_LISTED_FORMS:,}, so export with --format fst or lexc"
    limit = next(n for n in count() if _size(inflectors, n + 1) > MAX_LISTED_FORMS // 10)
    return (
        f"`morph-tui export --format unimorph --limit {limit}` lists "
        f"the {_size(inflectors, limit):,} that have the fewest affixes"
    )


def _inert(text: str) -> str:
    """A space keeps a spreadsheet from running `=1+1`, and the table reader takes it off again."""
    return " " + text if text[:1] in "=+-@" and _FORMULA.match(text) else text


def _readings(inflector: Inflector, lexeme: Lexeme, stacks: list[tuple[Chain, Chain]]) -> Iterator[Reading]:
    for cell in inflector.cls.cells:
        for before, after in stacks if cell.takes_slots else [((), ())]:
            yield from inflector.realize(lexeme, cell, before, after)


def _size(inflectors: list[Inflector], limit: int | None) -> int:
    """How many forms there are, if every lexeme is regular."""
    size = 0
    for inflector in inflectors:
        ways = [1]  # by the number of optional affixes
        for slot in inflector.before + inflector.after:
            more = [way * len(slot.affixes) for way in ways]
            ways = more if slot.required else [a + b for a, b in zip([*ways, 0], [0, *more], strict=True)]
        stacked = sum(ways if limit is None else ways[: limit + 1])
        cls = inflector.cls
        size += len(cls.members) * sum(stacked if cell.takes_slots else 1 for cell in cls.cells)
    return size
