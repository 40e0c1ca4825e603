"""Tables for lemmas: the grammar's own where it has them, and a model's for the rest.

A model knows only cells. Where a new lemma's are those of a class with slots, the class gives its forms.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from itertools import islice

from grammars.errors import MorphError
from grammars.limits import MAX_TABLE_CELLS
from grammars.model import Grammar, Lexeme
from induction.published.paradigms.classes.holding import Holder
from induction.published.paradigms.table import Cells, Table, cell_key, gather, part_of_speech
from induction.readers.tables import Row


def inflect(
    grammar: Grammar, lemmas: Iterable[str], predict: Callable[[list[str]], Iterable[Row]]
) -> list[Row]:
    """The lemmas' tables in order, with their whole words.

    `predict` is called only for those that are in no approved class, and are not known as uninflected.
    """
    tables: dict[str, list[Row]] = {grammar.orthography.tidy(lemma): [] for lemma in lemmas}
    labels = Cells()
    holders = [Holder(grammar, cls, labels) for cls in grammar.approved]
    for holder in holders:
        for lexeme in (lexeme for lexeme in holder.cls.members if lexeme.lemma in tables):
            tables[lexeme.lemma] += _rows(holder, lexeme)
    words = [Row(word.lemma, word.form, word.tags) for word in grammar.words if word.lemma in tables]
    inflecting = {holder.cls.pos for holder in holders}
    whole = {row.lemma for row in words}.difference(
        row.lemma for row in words if part_of_speech(row.tags) in inflecting
    )
    if new := [lemma for lemma, rows in tables.items() if not rows and lemma not in whole]:
        given = {(row.lemma, cell_key(row.tags)) for row in words}
        stacking = [holder for holder in holders if holder.cls.slots]
        predicted = list(predict(new))
        for table in gather(predicted, labels) if stacking else ():
            if found := _fitting(table, stacking, whole_table=True):
                tables[table.lemma] += _rows(*found)
        placed = {lemma for lemma in new if tables[lemma]}
        for row in predicted:
            if row.lemma not in placed and (row.lemma, cell_key(row.tags)) not in given:
                tables[row.lemma].append(row)
    for row in words:
        tables[row.lemma].append(row)
    return [row for rows in tables.values() for row in dict.fromkeys(rows)]


def complete(grammar: Grammar, rows: Sequence[Row], fill: Callable[[list[Row]], list[Row]]) -> list[Row]:
    """The same rows with the empty forms filled: from whole words, from classes with slots, or by `fill`.

    A defective cell stays empty.
    """
    labels = Cells()
    stacking = [Holder(grammar, cls, labels) for cls in grammar.approved if cls.slots]
    words = {(word.lemma, cell_key(word.tags)): word.form for word in reversed(grammar.words)}
    given = {(table.lemma, table.pos): table for table in gather(rows, labels)} if stacking else {}
    listed: dict[str, list[tuple[Holder, Lexeme]]] = {}
    for holder in stacking:
        for lexeme in holder.cls.members:
            listed.setdefault(lexeme.lemma, []).append((holder, lexeme))

    def completed(row: Row) -> Row:
        if row.form or row.is_defective:
            return row
        tags, pos = labels(row.tags)
        if form := words.get((row.lemma, cell_key(tags))):
            return row._replace(form=form)
        # A plain cell is left to the model, which weighs every class.
        able = [holder for holder in stacking if tags not in holder.cells and holder.has(tags)]
        own = [entry for entry in listed.get(row.lemma, ()) if entry[0] in able]
        found = own[0] if own else _fitting(given.get((row.lemma, pos)) or Table(row.lemma, {}), able)
        forms = found[0].forms(found[1], tags) if found else ()
        return row._replace(form=forms[0]) if forms else row

    known = list(map(completed, rows))
    return fill(known) if any(not row.form and not row.is_defective for row in known) else known


def _fitting(
    table: Table, holders: Iterable[Holder], *, whole_table: bool = False
) -> tuple[Holder, Lexeme] | None:
    """The biggest class that gives a table's forms, and the lexeme that it would be there."""
    for holder in sorted(holders, key=lambda one: -len(one.cls.lexemes)):
        if not whole_table or holder.cells.keys() == table.forms.keys():
            for _, lexeme in holder.fits(table, 0):
                return holder, lexeme
    return None


def _rows(holder: Holder, lexeme: Lexeme) -> list[Row]:
    readings = list(islice(holder.inflector.readings(lexeme), MAX_TABLE_CELLS + 1))
    if len(readings) > MAX_TABLE_CELLS:
        raise MorphError(
            f"{lexeme.lemma} has more than {MAX_TABLE_CELLS:,} forms: "
            "list some with morph-tui export --format unimorph --limit 1"
        )
    return [Row(lexeme.lemma, reading.word, reading.tags) for reading in readings]
