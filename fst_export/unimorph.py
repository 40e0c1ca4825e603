"""The approved forms as UniMorph rows: `hablar⇥hablaban⇥V;IPFV;3;PL`."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import count, groupby

from fst_export.words import replaced_analyses
from grammars.errors import MorphError
from grammars.forms import Inflector, Reading, refused_forms, word_reading
from grammars.limits import MAX_LISTED_FORMS
from grammars.model import Grammar
from grammars.progress import Progress, silent

_FORMULA = re.compile(r"=|.*[(|]")


def unimorph(grammar: Grammar, limit: int | None = None, progress: Progress = silent) -> str:
    """One table after another. A word has at most `limit` affixes from optional slots."""
    inflectors = [Inflector(grammar, cls) for cls in grammar.approved]
    size = check_size(inflectors, limit, MAX_LISTED_FORMS, "unimorph")
    tables, done = [], 0
    refused, replaced = refused_forms(grammar), replaced_analyses(grammar)
    whole: dict[str, dict[str, None]] = {}
    for word in grammar.words:
        whole.setdefault(word.lemma, {})[_row(word_reading(word))] = None
    for inflector in inflectors:
        for lemma, table in groupby(listed_readings(inflector, limit), lambda reading: reading.lexeme.lemma):
            progress("Listing forms", min(1.0, done / max(size, 1)))
            readings = (reading for reading in table if reading.word not in refused)
            rows = dict.fromkeys(_row(x) for x in readings if not (replaced and x.analysis in replaced))
            rows |= whole.pop(lemma, {})
            done += len(rows)
            tables.append("".join(rows))
    return "".join([*tables, *(row for rows in whole.values() for row in rows)])


def _row(reading: Reading) -> str:
    tags = ";".join((*reading.tags, "Guess") if reading.guessed else reading.tags)
    return f"{inert(reading.lexeme.lemma)}\t{inert(reading.word)}\t{inert(tags)}\n"


def check_size(inflectors: list[Inflector], limit: int | None, most: int, format: str) -> int:
    """How many forms some classes have. With over `most`, it raises the advice that makes them fewer."""
    if (size := _size(inflectors, limit)) <= most:
        return size
    if _size(inflectors, 0) > most:
        advice = f"even --limit 0 leaves over {most:,}, so export with --format fst or lexc"
    else:
        limit = next(n for n in count() if _size(inflectors, n + 1) > most // 10)
        advice = (
            f"`morph-tui export --format {format} --limit {limit}` lists "
            f"the {_size(inflectors, limit):,} that have the fewest affixes"
        )
    raise MorphError(f"There are {size:,} forms, too many to list: {advice}.")


def inert(text: str) -> str:
    """A space keeps a spreadsheet from running `=1+1`, and the table reader takes it off again."""
    return " " + text if text[:1] in "=+-@" and _FORMULA.match(text) else text


def listed_readings(inflector: Inflector, limit: int | None) -> Iterator[Reading]:
    """The forms of a class's members that have at most `limit` affixes from optional slots."""
    cls = inflector.cls
    most = len(cls.slots) if limit is None else min(limit, len(cls.slots))
    stacked = cls.members and any(cell.takes_slots for cell in cls.cells)
    stacks = [stack for size in range(most + 1 if stacked else 0) for stack in inflector.stacks(size)]
    for lexeme in cls.members:
        for cell in (cell for cell in cls.cells if cell.generates):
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
        size += len(cls.members) * sum(
            stacked if cell.takes_slots else 1 for cell in cls.cells if cell.generates
        )
    return size
