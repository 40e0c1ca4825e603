"""Tables as ordinary inflection classes, which hold exactly the forms that were given.

`Haus, Häuser` becomes the stem `H`, `us` in a class with the cells `{1}a{2}` and `{1}ä{2}er`. A table that
differs from a common class in a cell or two, as `escribir` does in `escrito`, is listed there with
exceptions, and does not make a class of its own. Tables that copy or infix, and rare ones of which alignment
leaves little, are read as principal parts.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace

from grammars.forms import alphabet_of
from grammars.model import Cell, Grammar, InflectionClass, Lexeme, Stem
from grammars.orthography import Orthography
from grammars.processes import VOWELS
from grammars.progress import Progress, silent
from grammars.spelling import LetterSet
from grammars.template import Template
from induction.alignment import Literals
from induction.letters import Letters
from induction.published.paradigms.classes.annotations import with_annotations
from induction.published.paradigms.classes.grouping import grouped
from induction.published.paradigms.classes.holding import CELLS_PER_EXCEPTION, COMMON, METHOD
from induction.published.paradigms.classes.principal_parts import Rooted, rooted, with_processes
from induction.published.paradigms.classes.sharing import extended
from induction.published.paradigms.extraction.discovery import discover, marking_for
from induction.published.paradigms.extraction.marking import Marking
from induction.published.paradigms.extraction.paradigm import AbstractParadigm, paradigms, stems
from induction.published.paradigms.table import Table, gather
from induction.readers.tables import Row


def table_classes(
    rows: Iterable[Row],
    first_number: int = 1,
    *,
    orthography: Orthography | None = None,
    progress: Progress = silent,
) -> tuple[InflectionClass, ...]:
    """Approved classes that hold the given tables, biggest first, with ids from `C<first_number>`.

    They stand in any grammar, so their processes count letters and name no vowels. Those of `add_table` do.
    """
    rows, grammar = list(rows), Grammar(orthography=orthography or Orthography())
    tables = gather(rows)
    classes = _classes(grammar, tables, discover(tables, grammar.orthography, ()), first_number, progress)
    ids = [cls.id for cls in classes]
    return extended(with_annotations(replace(grammar, classes=classes), ids, rows).classes, set(ids))


def classes_of(
    grammar: Grammar, tables: Sequence[Table], progress: Progress = silent
) -> tuple[tuple[InflectionClass, ...], tuple[LetterSet, ...]]:
    """New classes for a grammar, and its letter sets, with the vowels if they have come to be needed."""
    marking = marking_for(grammar, tables)
    vowels = (LetterSet(VOWELS, tuple(sorted(marking.alphabet.vowels))),)
    sets = grammar.sets + vowels * (not alphabet_of(grammar).vowels)
    classes = _classes(replace(grammar, sets=sets), tables, marking, grammar.next_number(), progress)
    needed = any(
        (cell.when and cell.when.set_names) or any(step.needs_vowels for step in cell.template.processes)
        for cls in classes
        for cell in (*cls.cells, Cell(cls.citation))
    )
    return classes, sets if needed else grammar.sets


def _classes(
    grammar: Grammar, tables: Sequence[Table], marking: Marking, first_number: int, progress: Progress
) -> tuple[InflectionClass, ...]:
    marked = [table for table in tables if marking.marked(table) != table]
    # Tables with no process of their own are read as those are that they share cells with.
    cells = {tags for table in marked for tags in table.forms}
    copying = [table for table in tables if not cells.isdisjoint(table.forms)]
    found = [
        *grouped(grammar, with_processes(copying, marking), marking.alphabet),
        *_aligned(grammar, [table for table in tables if cells.isdisjoint(table.forms)], progress),
    ]
    found.sort(key=lambda cls: -len(cls.lexemes))
    return tuple(replace(cls, id=f"C{n}") for n, cls in enumerate(found, first_number))


def _aligned(grammar: Grammar, tables: Sequence[Table], progress: Progress) -> Iterator[InflectionClass]:
    letters = Letters(grammar.orthography, {word for table in tables for word in table.words()})
    found = paradigms([table.respelled(letters.coded.__getitem__) for table in tables], progress)
    hosts = [paradigm for paradigm in found if len(paradigm.members) >= COMMON]
    kept = [paradigm for paradigm in found if len(paradigm.members) > 1 or not _lodge(paradigm, hosts)]
    plain = Marking(alphabet_of(grammar)._replace(vowels=()))
    irregular: dict[AbstractParadigm, list[Rooted]] = {}
    for paradigm in kept:
        host = _regular_beside(paradigm, hosts)
        if host and all(read := [_by_host(one, host, letters.decode, plain) for one, _ in paradigm.members]):
            irregular.setdefault(host, []).extend(filter(None, read))
        else:
            yield _as_class(_tightened(paradigm), letters.decode)
    for some in irregular.values():
        yield from grouped(grammar, some, plain.alphabet)


def _regular_beside(paradigm: AbstractParadigm, hosts: list[AbstractParadigm]) -> AbstractParadigm | None:
    """The commonest paradigm with its cells and kind of lemma, if it is rare and loses half the root."""
    table, stem = paradigm.members[0]
    for host in hosts if len(paradigm.members) < COMMON else ():
        if len(host.citation) == 2 and host.pos == table.pos and table.forms.keys() <= host.cells.keys():
            for (root,) in stems(host.citation, table.lemma):
                return host if 2 * len("".join(stem)) <= len(root) else None
    return None


def _by_host(
    table: Table, host: AbstractParadigm, decode: Callable[[str], str], plain: Marking
) -> Rooted | None:
    """A table as principal parts in a paradigm's templates, if those give at least half of it."""
    usual = {tags: [_template(x, decode) for x in variants] for tags, variants in host.cells.items()}
    for (root,) in stems(host.citation, table.lemma):
        read = rooted(table.respelled(decode), _template(host.citation, decode), decode(root), usual, plain)
        given = sum(any(x.template in usual[tags] for x in own) for tags, own in read.cells.items())
        if 2 * given >= len(read.cells) >= CELLS_PER_EXCEPTION:
            return read
    return None


def _lodge(loner: AbstractParadigm, hosts: list[AbstractParadigm]) -> bool:
    """Move a paradigm's only table to the host where it needs the fewest exceptions, if they are few."""
    table = loner.members[0][0]
    allowed = len(table.forms) // CELLS_PER_EXCEPTION
    hosts = [host for host in hosts if host.pos == table.pos and table.forms.keys() <= host.cells.keys()]
    hosts = [host for host in hosts if host.fit(table, allowed) is not None]
    for misses in range(allowed + 1):
        for host in hosts:
            if (stem := host.fit(table, misses)) is not None:
                host.members.append((table, stem))
                return True
    return False


def _tightened(paradigm: AbstractParadigm) -> AbstractParadigm:
    """Write a letter that is a stem part of every lexeme into the templates: `{1}ern`, not `{1}{2}rn`."""
    if len(paradigm.members) < COMMON:
        return paradigm
    parts = list(zip(*(stem for _, stem in paradigm.members), strict=True))
    fixed = {n: part[0] for n, part in enumerate(parts) if n and len(set(part)) == len(part[0]) == 1}

    def tighten(literals: Literals) -> Literals:
        joined = [literals[0]]
        for n, literal in enumerate(literals[1:]):
            joined.append(joined.pop() + fixed[n] + literal if n in fixed else literal)
        return tuple(joined)

    return AbstractParadigm(
        tighten(paradigm.citation),
        {tags: tuple(map(tighten, variants)) for tags, variants in paradigm.cells.items()},
        paradigm.pos,
        [(table, tuple(x for n, x in enumerate(stem) if n not in fixed)) for table, stem in paradigm.members],
    )


def _template(literals: Literals, decode: Callable[[str], str]) -> Template:
    """A table whose forms share no letter has one empty stem part."""
    return Template((*map(decode, literals), *[""] * (len(literals) == 1)))


def _as_class(paradigm: AbstractParadigm, decode: Callable[[str], str]) -> InflectionClass:
    def lexeme(table: Table, stem: Stem) -> Lexeme:
        exceptions = tuple(
            (";".join(tags), tuple(map(decode, table.forms.get(tags, ()))))
            for tags, regular in paradigm.forms(stem).items()
            if table.forms.get(tags) != regular
        )
        return Lexeme(decode(table.lemma), tuple(map(decode, stem)) or ("",), exceptions)

    cells = (
        Cell(_template(one, decode), tags) for tags, variants in paradigm.cells.items() for one in variants
    )
    lexemes = sorted((lexeme(*member) for member in paradigm.members), key=lambda one: one.lemma)
    return InflectionClass(
        "",
        tuple(cells),
        tuple(lexemes),
        _template(paradigm.citation, decode),
        pos=paradigm.pos,
        status="approved",
        method=METHOD,
    )
