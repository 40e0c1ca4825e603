"""Learning from files of tables, and from only what has changed when one is learnt again."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from grammars.decoding import Notify
from grammars.edits.labels import Renaming
from grammars.forms import Inflector
from grammars.model import TABLES, Grammar, Tags, Word
from grammars.progress import Progress
from grammars.statements import inferred, noted
from grammars.statements.order import in_one_order
from grammars.statements.record import put_aside
from induction.published.paradigms import add_table
from induction.published.paradigms.classes.adding import without_decisions_on
from induction.readers.tables import Row
from induction.readers.tables.row import annotated
from induction.teaching.answers import is_answer
from induction.teaching.memory import Memory, Record


def _record(row: Row) -> Record:
    return row.lemma, f"{row.form} {';'.join(sorted(row.tags))}"


def _cell(row: Row | Word) -> tuple[str, Tags]:
    return row.lemma, tuple(sorted(row.tags))


def take_tables(
    grammar: Grammar, files: Mapping[Path, Sequence[Row]], folder: Path, notify: Notify, progress: Progress
) -> Grammar:
    """The grammar with some files' tables in approved classes.

    A file that is learnt for the first time gives way to a person's corrections, with a notice. After that,
    a row that has changed is later than any correction, and one that has not is passed over.
    """
    grammar, names = noted(grammar), Renaming.of(grammar)
    memories = {
        path: Memory(grammar, path, folder, map(_record, rows), TABLES) for path, rows in files.items()
    }
    first, changed, dropped = list[Row](), list[Row](), set[str]()
    for path, rows in files.items():
        if memories[path].is_known:
            changed += _changes(grammar, memories[path], rows, dropped)
        else:
            first += rows
    if names.pairs:
        first, changed = ([x._replace(tags=names.tags(x.tags)) for x in rows] for rows in (first, changed))
    dropped -= {row.lemma for rows in files.values() for row in rows}
    listed = {lexeme.lemma for cls in grammar.approved for lexeme in cls.lexemes}
    grammar = _without_overruled(
        grammar, [*changed, *(row for row in first if row.lemma not in listed)], changed
    )
    given = {grammar.orthography.normalize(row.form) for row in (*first, *changed)}
    if refusals := [x for x in grammar.verdicts if not x.is_word and x.form in given]:
        notify(f"The tables overrule earlier refusals of: {', '.join(x.form for x in refusals[:10])}.")
        grammar = put_aside(grammar, refusals)
    if dropped:
        notify(f"Took out the tables that are no longer there: {', '.join(sorted(dropped)[:10])}.")
        grammar = _without_lexemes(grammar, dropped)
    grammar = add_table(grammar, first, notify=notify, progress=progress) if first else grammar
    grammar = (
        add_table(grammar, changed, overrule=True, notify=notify, progress=progress) if changed else grammar
    )
    for memory in memories.values():
        grammar = memory.kept_in(grammar)
    return inferred(grammar, in_one_order(grammar))


def _changes(grammar: Grammar, memory: Memory, rows: Sequence[Row], dropped: set[str]) -> Iterator[Row]:
    """The rows of the cells that have changed, and an empty one for each cell that is gone.

    The lemmas whose tables are gone are added to `dropped`.
    """
    cells = {_cell(row) for row in rows if memory.is_new(*_record(row))}
    touched = {lemma for lemma, _ in cells}
    present, held = defaultdict(set), set()
    for row in rows:
        present[row.lemma].add(_record(row))
    filled = set(map(_cell, rows))
    for cls in grammar.approved:
        for lexeme in (x for x in cls.members if x.lemma in touched or memory.has_lost(x.lemma)):
            readings = [] if cls.slots else Inflector(grammar, cls).readings(lexeme)
            table = [Row(x.lexeme.lemma, x.word, x.tags) for x in readings]
            held |= {lexeme.lemma} if lexeme.confidence is None else set()
            lost = [x for x in table if memory.was_said(*_record(x)) and _record(x) not in present[x.lemma]]
            if lost and lost == table and not present[lexeme.lemma]:
                dropped.add(lexeme.lemma)
                continue
            cells.update(_cell(row) for row in lost)
            if any(_cell(row) not in filled for row in lost):
                # A form that stays shows which of the lemma's tables the empty rows belong to.
                yield next((row for row in table if row not in lost), table[0])
            yield from (
                annotated(x._replace(form=""), is_defective=True) for x in lost if _cell(x) not in filled
            )
    yield from (
        row for row in rows if _cell(row) in cells or (row.lemma in touched and row.lemma not in held)
    )


def _without_overruled(grammar: Grammar, rows: Sequence[Row], changed: Sequence[Row]) -> Grammar:
    """The grammar without the answers that some rows contradict, and the decisions that changed rows do."""
    fold, forms = grammar.orthography.normalize, defaultdict(set)
    for row in (row for row in rows if row.form) if grammar.words else ():
        forms[_cell(row)].add(fold(row.form))
    words = [
        x for x in grammar.words if is_answer(x) and fold(x.form) not in forms.get(_cell(x), {fold(x.form)})
    ]
    return without_decisions_on(put_aside(grammar, words), changed)


def _without_lexemes(grammar: Grammar, lemmas: set[str]) -> Grammar:
    classes = []
    needed = {*(x for rule in grammar.rules for x in rule.classes), *(cls.extends for cls in grammar.classes)}
    for cls in grammar.classes:
        gone = (
            [x for x in cls.members if x.lemma in lemmas and not x.note] if cls.status == "approved" else []
        )
        lexemes = tuple(lexeme for lexeme in cls.lexemes if lexeme not in gone)
        if lexemes or not gone or cls.method != TABLES or cls.edited or cls.name or cls.id in needed:
            classes.append(replace(cls, lexemes=lexemes) if gone else cls)
    return inferred(grammar, replace(grammar, classes=tuple(classes)))
