"""Tables for lemmas: the grammar's own where it has them, and a model's for the rest."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from itertools import islice

from grammars.errors import MorphError
from grammars.forms import Inflector
from grammars.limits import MAX_TABLE_CELLS
from grammars.model import Grammar
from induction.tables import Row


def inflect(
    grammar: Grammar, lemmas: Iterable[str], predict: Callable[[list[str]], Iterable[Row]]
) -> list[Row]:
    """The lemmas' tables in order. `predict` is called only if some are not in an approved class."""
    tables: dict[str, list[Row]] = {grammar.orthography.tidy(lemma): [] for lemma in lemmas}
    for cls in grammar.approved:
        inflector = Inflector(grammar, cls)
        for lexeme in (lexeme for lexeme in cls.members if lexeme.lemma in tables):
            readings = list(islice(inflector.readings(lexeme), MAX_TABLE_CELLS + 1))
            if len(readings) > MAX_TABLE_CELLS:
                raise MorphError(
                    f"{lexeme.lemma} has more than {MAX_TABLE_CELLS:,} forms: "
                    "list some with morph-tui export --format unimorph --limit 1"
                )
            tables[lexeme.lemma] += [Row(lexeme.lemma, reading.word, reading.tags) for reading in readings]
    if new := [lemma for lemma, rows in tables.items() if not rows]:
        for row in predict(new):
            tables[row.lemma].append(row)
    return [row for rows in tables.values() for row in dict.fromkeys(rows)]
