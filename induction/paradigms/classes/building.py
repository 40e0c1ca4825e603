"""Tables as ordinary inflection classes, which hold exactly the forms that were given.

`Haus, Häuser` becomes the stem `H`, `us` in a class with the cells `{1}a{2}` and `{1}ä{2}er`. A table that
differs from a common class in a cell or two, as `escribir` does in `escrito`, is listed there with
exceptions, and does not make a class of its own.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence

from grammars.model import Cell, InflectionClass, Lexeme, Stem
from grammars.orthography import Orthography
from grammars.progress import Progress, silent
from grammars.template import Template
from induction.letters import Letters
from induction.paradigms.extraction.alignment import Literals
from induction.paradigms.extraction.paradigm import AbstractParadigm, paradigms
from induction.paradigms.table import Table, gather
from induction.tables import Row

METHOD = "tables"
CELLS_PER_EXCEPTION = 12
"""A table may have one irregular form for so many cells and still belong to a class."""
COMMON = 3
"""A class needs so many lexemes to take in an irregular one."""


def table_classes(
    rows: Iterable[Row],
    first_number: int = 1,
    *,
    orthography: Orthography | None = None,
    progress: Progress = silent,
) -> tuple[InflectionClass, ...]:
    """Approved classes that hold the given tables, biggest first, with ids from `C<first_number>`."""
    return classes_of(gather(rows), first_number, orthography or Orthography(), progress)


def classes_of(
    tables: Sequence[Table], first_number: int, orthography: Orthography, progress: Progress = silent
) -> tuple[InflectionClass, ...]:
    words = {form for table in tables for forms in table.forms.values() for form in forms}
    letters = Letters(orthography, words | {table.lemma for table in tables})
    found = paradigms([table.respelled(letters.coded.__getitem__) for table in tables], progress)
    hosts = [paradigm for paradigm in found if len(paradigm.members) >= COMMON]
    kept = [paradigm for paradigm in found if len(paradigm.members) > 1 or not _lodge(paradigm, hosts)]
    kept.sort(key=lambda paradigm: -len(paradigm.members))
    return tuple(
        _as_class(_tightened(one), f"C{n}", letters.decode) for n, one in enumerate(kept, first_number)
    )


def cuts_whole_letters(template: Template, stem: Stem, orthography: Orthography) -> bool:
    """Whether a stem, as `Template.stems` gives it, leaves every multigraph whole."""
    if not orthography.multigraphs:
        return True
    pieces = [piece for pair in zip(template.literals, (*stem, ""), strict=True) for piece in pair]
    return [letter for piece in pieces for letter in orthography.split(piece)] == orthography.split(
        "".join(pieces)
    )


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


def _as_class(paradigm: AbstractParadigm, class_id: str, decode: Callable[[str], str]) -> InflectionClass:
    def template(literals: Literals) -> Template:
        # A table whose forms share no letter has one empty stem part.
        return Template((*map(decode, literals), *[""] * (len(literals) == 1)))

    def lexeme(table: Table, stem: Stem) -> Lexeme:
        exceptions = tuple(
            (";".join(tags), tuple(map(decode, table.forms.get(tags, ()))))
            for tags, regular in paradigm.forms(stem).items()
            if table.forms.get(tags) != regular
        )
        return Lexeme(decode(table.lemma), tuple(map(decode, stem)) or ("",), exceptions)

    cells = (Cell(template(one), tags) for tags, variants in paradigm.cells.items() for one in variants)
    lexemes = sorted((lexeme(*member) for member in paradigm.members), key=lambda one: one.lemma)
    return InflectionClass(
        class_id,
        tuple(cells),
        tuple(lexemes),
        template(paradigm.citation),
        pos=paradigm.pos,
        status="approved",
        method=METHOD,
    )
