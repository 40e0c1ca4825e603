"""Adding tables to a grammar that already has classes.

The table of `cantar` joins the class whose labelled cells give its forms, if there is one, and `pensar`
starts a new class. A lemma that is already listed is brought up to date, unless a person has had their say:
one that was removed, or that stands confirmed in a class that was corrected, is left as it is.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace

from grammars.forms import Inflector, cell_tags
from grammars.model import Cell, Grammar, InflectionClass, Lexeme, Stem, Tags
from grammars.progress import Progress, portion, silent
from induction.paradigms.classes.building import (
    CELLS_PER_EXCEPTION,
    COMMON,
    METHOD,
    classes_of,
    cuts_whole_letters,
)
from induction.paradigms.table import Cells, Forms, Table, gather
from induction.tables import Row


class _Host:
    """A class, with the lexemes that it has so far."""

    def __init__(self, grammar: Grammar, cls: InflectionClass, labels: Cells) -> None:
        self.cls, self._inflector, self._orthography = cls, Inflector(grammar, cls), grammar.orthography
        self.lexemes = {lexeme.stem: lexeme for lexeme in cls.lexemes}
        self.has_table = False
        self.cells: dict[Tags, list[Cell]] = {}
        for cell in cls.cells:
            self.cells.setdefault(labels(cell_tags(cls, cell) or (cell.key,))[0], []).append(cell)

    def forms(self, lexeme: Lexeme, tags: Tags) -> tuple[str, ...]:
        return tuple(
            dict.fromkeys(x for cell in self.cells[tags] for x in self._inflector.forms(lexeme, cell))
        )

    def table(self, lexeme: Lexeme) -> Forms:
        return {tags: forms for tags in self.cells if (forms := self.forms(lexeme, tags))}

    def akin(self, table: Table) -> bool:
        """Whether an entry here for the table's lemma is the same word, and not a noun beside a verb."""
        return bool(table.pos and table.pos == self.cls.pos) or not table.forms.keys().isdisjoint(self.cells)

    def hold(self, lemma: str, stem: Stem, forms: Forms, note: str = "") -> None:
        """List a member with just these forms. Unlabelled cells, of which a table knows nothing, stay."""
        regular = Lexeme(lemma, stem)
        exceptions = {
            cell.key: forms.get(tags, ())
            for tags, cells in self.cells.items()
            if (tags in forms or cells[0].tags) and set(self.forms(regular, tags)) != set(forms.get(tags, ()))
            for cell in cells
        }
        self.lexemes[stem], self.has_table = Lexeme(lemma, stem, tuple(exceptions.items()), note=note), True

    def fits(self, table: Table, allowed: int) -> Iterator[tuple[int, Stem]]:
        """The free stems that give all but a few of a table's forms, each with how many it gets wrong."""
        for stem in self.cls.citation.stems(table.lemma):
            wrong, lexeme = 0, Lexeme(table.lemma, stem)
            for tags, forms in table.forms.items():
                wrong += tags not in self.cells or set(self.forms(lexeme, tags)) != set(forms)
                if wrong > allowed:
                    break
            else:
                whole = cuts_whole_letters(self.cls.citation, stem, self._orthography)
                free = stem not in self.lexemes or _is_guess(self.lexemes[stem])
                if whole and free and table.forms.keys() <= self.cells.keys():
                    yield wrong, stem


def _is_guess(lexeme: Lexeme) -> bool:
    return lexeme.status == "proposed" or (lexeme.status == "member" and lexeme.confidence is not None)


def add_table(
    grammar: Grammar,
    rows: Iterable[Row],
    *,
    overrule: bool = False,
    notify: Callable[[str], None] = lambda notice: None,
    progress: Progress = silent,
) -> Grammar:
    """The grammar with one or more tables in approved classes. Adding them again changes nothing.

    `notify` hears of tables that a person's decision kept out; with `overrule`, the tables win. If a table
    joins a class that was only proposed, the class is approved and its guessed lexemes wait as proposals.
    """
    grammar, holders = placed(grammar, rows, overrule, notify, progress)

    def approved(cls: InflectionClass) -> InflectionClass:
        if cls.id not in holders or cls.status != "proposed":
            return cls
        lexemes = tuple(replace(x, status="proposed") if _is_guess(x) else x for x in cls.lexemes)
        return replace(cls, status="approved", lexemes=lexemes)

    return replace(grammar, classes=tuple(map(approved, grammar.classes)))


def placed(
    grammar: Grammar, rows: Iterable[Row], overrule: bool, notify: Callable[[str], None], progress: Progress
) -> tuple[Grammar, list[str]]:
    """The grammar with the tables in it, and the ids of the classes that hold them."""
    labels = Cells()
    hosts = [_Host(grammar, cls, labels) for cls in grammar.classes]
    listed: dict[str, list[tuple[_Host, Lexeme]]] = {}
    for host in hosts:
        for lexeme in host.cls.lexemes:
            listed.setdefault(lexeme.lemma, []).append((host, lexeme))
    tables, homeless, kept_out = gather(rows, labels), [], []
    open_hosts = sorted((one for one in hosts if one.cls.status != "rejected"), key=lambda x: -len(x.lexemes))
    for number, table in enumerate(tables):
        progress("Placing the tables", number / len(tables) / 2)
        entries = [(host, lexeme) for host, lexeme in listed.get(table.lemma, ()) if host.akin(table)]
        if _is_held(table, entries):
            continue
        if not overrule and any(_is_decided(table, *entry) for entry in entries):
            kept_out.append(table.lemma)
        elif (left := _updated(table, entries)) and not _joined(left, open_hosts):
            homeless.append(left)
    if kept_out:
        lemmas = ", ".join(kept_out[:5]) + (f" and {len(kept_out) - 5:,} more" if kept_out[5:] else "")
        notify(f"The grammar's own corrections were kept in place of the tables of {lemmas}.")
    fresh = classes_of(homeless, grammar.next_number(), grammar.orthography, portion(progress, 0.5, 1))
    pinned = {class_id for rule in grammar.rules for class_id in rule.classes}
    kept = [
        host.cls if lexemes == host.cls.lexemes else replace(host.cls, lexemes=lexemes)
        for host in hosts
        if (lexemes := tuple(host.lexemes.values())) or not _is_spare(host.cls) or host.cls.id in pinned
    ]
    holders = [host.cls.id for host in hosts if host.has_table] + [cls.id for cls in fresh]
    return replace(grammar, classes=(*kept, *(_despite_rules(grammar, cls) for cls in fresh))), holders


def _is_spare(cls: InflectionClass) -> bool:
    """Whether a class is there only for its tables."""
    return cls.method == METHOD and bool(cls.lexemes) and not (cls.edited or cls.name or cls.note)


def _gives(table: Table, host: _Host, lexeme: Lexeme) -> bool:
    return all(
        tags in host.cells and {*own} <= {*host.forms(lexeme, tags)} for tags, own in table.forms.items()
    )


def _is_held(table: Table, entries: list[tuple[_Host, Lexeme]]) -> bool:
    for host, lexeme in entries:
        if host.cls.status != "rejected" and lexeme.status != "rejected" and _gives(table, host, lexeme):
            host.lexemes[lexeme.stem], host.has_table = (
                replace(lexeme, status="member", confidence=None),
                True,
            )
            return True
    return False


def _is_decided(table: Table, host: _Host, lexeme: Lexeme) -> bool:
    if "rejected" in (lexeme.status, host.cls.status):
        return _gives(table, host, lexeme)
    return host.cls.edited and (bool(lexeme.exceptions) or not _is_guess(lexeme))


def _updated(table: Table, entries: list[tuple[_Host, Lexeme]]) -> Table | None:
    """Clear the way for a table. It is returned, with the forms known before, if it has no class yet."""
    for host, lexeme in entries:
        if host.lexemes.get(lexeme.stem) is not lexeme or host.cls.status == "rejected":
            continue
        if lexeme.status == "rejected":
            if _gives(table, host, lexeme):
                del host.lexemes[lexeme.stem]
            continue
        if not _is_guess(lexeme):
            table = table._replace(forms=host.table(lexeme) | table.forms)
        if lexeme.note and table.forms.keys() <= host.cells.keys():
            host.hold(lexeme.lemma, lexeme.stem, table.forms, lexeme.note)
            return None
        if lexeme.note or lexeme.confidence is not None:
            # A wrong guess is remembered, so that induction does not make it again.
            host.lexemes[lexeme.stem] = replace(lexeme, status="rejected")
        else:
            del host.lexemes[lexeme.stem]
    return table


def _joined(table: Table, hosts: list[_Host]) -> bool:
    for allowed in dict.fromkeys([0, len(table.forms) // CELLS_PER_EXCEPTION]):
        for host in hosts:
            if (not allowed or len(host.lexemes) >= COMMON) and (fits := sorted(host.fits(table, allowed))):
                host.hold(table.lemma, fits[0][1], table.forms)
                return True
    return False


def _despite_rules(grammar: Grammar, cls: InflectionClass) -> InflectionClass:
    """A new class, with exceptions wherever the grammar's spelling rules would change a form."""
    if not grammar.rewrites_for(cls):
        return cls
    labels = Cells()
    plain, ruled = _Host(replace(grammar, rules=()), cls, labels), _Host(grammar, cls, labels)
    for lexeme in cls.lexemes:
        ruled.hold(lexeme.lemma, lexeme.stem, plain.table(lexeme))
    return replace(cls, lexemes=tuple(ruled.lexemes.values()))
