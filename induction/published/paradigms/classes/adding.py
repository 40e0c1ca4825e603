"""Adding tables to a grammar that already has classes.

The table of `cantar` joins the class whose labelled cells give its forms, if there is one, and `pensar`
starts a new class. A lemma that is already listed is brought up to date, unless a person has had their say:
one that was removed, or that stands confirmed in a class that was corrected, is left as it is.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from grammars.forms import Inflector
from grammars.model import REJECTED, TAUGHT, Grammar, InflectionClass, Lexeme, Tags, Word
from grammars.progress import Progress, portion, silent
from grammars.statements import inferred, noted
from grammars.statements.following import is_about
from grammars.statements.record import put_aside
from induction.published.paradigms.classes.annotations import with_annotations
from induction.published.paradigms.classes.building import classes_of
from induction.published.paradigms.classes.holding import (
    CELLS_PER_EXCEPTION,
    COMMON,
    METHOD,
    Holder,
    with_forms,
)
from induction.published.paradigms.classes.sharing import extended
from induction.published.paradigms.table import Cells, Forms, Table, gather
from induction.readers.tables import Row


class _Host(Holder):
    """A class, with the lexemes that it has so far."""

    def __init__(self, grammar: Grammar, cls: InflectionClass, labels: Cells) -> None:
        super().__init__(grammar, cls, labels)
        self.lexemes = {lexeme.key: lexeme for lexeme in cls.lexemes}
        self.has_table = False

    def akin(self, table: Table) -> bool:
        """Whether an entry here for the table's lemma is the same word, and not a noun beside a verb."""
        return bool(table.pos and table.pos == self.cls.pos) or not table.forms.keys().isdisjoint(self.cells)

    def is_free(self, lexeme: Lexeme) -> bool:
        return lexeme.key not in self.lexemes or _is_guess(self.lexemes[lexeme.key])

    def hold(self, lexeme: Lexeme, forms: Forms) -> None:
        """List a member with just these forms. In a class with slots, a table is only a sample of them."""
        forms = self.table(lexeme) | forms if self.cls.slots else forms
        lexeme = replace(with_forms(self.inflector, lexeme, forms), status="member", confidence=None)
        self.lexemes[lexeme.key], self.has_table = lexeme, True


class _Entry(NamedTuple):
    host: _Host
    lexeme: Lexeme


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
    rows = list(rows)
    grammar = start = without_decisions_on(noted(grammar), rows if overrule else ())
    before = {cls.id for cls in grammar.classes}
    grammar, holders = placed(grammar, rows, overrule, notify, progress)

    def approved(cls: InflectionClass) -> InflectionClass:
        if cls.id not in holders or cls.status != "proposed":
            return cls
        lexemes = tuple(replace(x, status="proposed") if _is_guess(x) else x for x in cls.lexemes)
        return replace(cls, status="approved", lexemes=lexemes)

    classes = extended([*map(approved, grammar.classes)], set(holders) - before)
    return inferred(start, replace(grammar, classes=classes))


def without_decisions_on(grammar: Grammar, rows: Iterable[Row]) -> Grammar:
    """The grammar without the removals and the irregular forms that some later rows contradict."""
    fold, later = grammar.orthography.normalize, dict[str, list[Word]]()
    for row in rows:
        later.setdefault(row.lemma, []).append(Word(row.form, row.lemma, row.tags))
    return put_aside(
        grammar,
        (
            x
            for x in grammar.decisions
            if x.about == "lexeme" and x.name in later
            if x.value == REJECTED or any(is_about(x, word, fold) for word in later[x.name])
        ),
    )


def placed(
    grammar: Grammar, rows: Iterable[Row], overrule: bool, notify: Callable[[str], None], progress: Progress
) -> tuple[Grammar, list[str]]:
    """The grammar with the tables in it, and the ids of the classes that hold them."""
    rows, labels = list(rows), Cells()
    labels.of_rows(rows)
    hosts = [_Host(grammar, cls, labels) for cls in grammar.classes]
    irregular = {decision.name for decision in grammar.decisions if decision.says == "forms"}
    listed: dict[str, list[_Entry]] = {}
    for host in (host for host in hosts if not host.cls.automatic):
        for lexeme in host.cls.lexemes:
            listed.setdefault(lexeme.lemma, []).append(_Entry(host, lexeme))
    whole = {(word.lemma, word.form, labels(word.tags)[0]) for word in grammar.words}
    defective: dict[str, set[Tags]] = {}
    for row in rows:
        if not row.form and row.is_defective:
            defective.setdefault(row.lemma, set()).add(labels(row.tags)[0])
    tables, homeless, kept_out = gather(rows, labels), [], []
    moved: dict[tuple[str, str], list[Lexeme]] = {}
    open_hosts = sorted(
        (one for one in hosts if one.cls.status != "rejected" and not one.cls.automatic),
        key=lambda x: -len(x.lexemes),
    )
    for number, table in enumerate(tables):
        progress("Placing the tables", number / len(tables) / 2)
        entries = [entry for entry in listed.get(table.lemma, ()) if entry.host.akin(table)]
        lacking = defective.get(table.lemma, set()).difference(table.forms) if entries else set()
        if _is_held(table, lacking, entries, whole):
            continue
        if not overrule and any(_is_decided(table, *entry, irregular) for entry in entries):
            kept_out.append(table.lemma)
            continue
        left, gone = _updated(table, lacking, entries)
        if left.forms and not _joined(left, gone, open_hosts):
            homeless.append(left)
            moved[left.lemma, left.pos] = gone
    if kept_out:
        lemmas = ", ".join(kept_out[:5]) + (f" and {len(kept_out) - 5:,} more" if kept_out[5:] else "")
        notify(f"The grammar's own corrections were kept in place of the tables of {lemmas}.")
    fresh, sets = classes_of(grammar, homeless, portion(progress, 0.5, 1))
    for added in sets[len(grammar.sets) :]:
        notify(
            f"To copy and infix, the vowels were taken to be {' '.join(added.letters)}. "
            f"If that is wrong, correct the set {added.name} in the grammar."
        )
    grammar = replace(grammar, sets=sets)
    fresh = tuple(_despite_rules(grammar, _with_meanings(cls, moved)) for cls in fresh)
    needed = {*(x for rule in grammar.rules for x in rule.classes), *(cls.extends for cls in grammar.classes)}
    kept = [
        host.cls if lexemes == host.cls.lexemes else replace(host.cls, lexemes=lexemes)
        for host in hosts
        if (lexemes := tuple(host.lexemes.values())) or not _is_spare(host.cls) or host.cls.id in needed
    ]
    holders = [host.cls.id for host in hosts if host.has_table] + [cls.id for cls in fresh]
    return with_annotations(replace(grammar, classes=(*kept, *fresh)), holders, rows), holders


def _is_spare(cls: InflectionClass) -> bool:
    """Whether a class is there only for its tables."""
    return cls.method == METHOD and bool(cls.lexemes) and not (cls.edited or cls.name or cls.note)


def _gives(table: Table, host: _Host, lexeme: Lexeme) -> bool:
    return all({*own} <= {*host.forms(lexeme, tags)} for tags, own in table.forms.items())


def _is_held(
    table: Table, lacking: set[Tags], entries: list[_Entry], whole: Collection[tuple[str, str, Tags]]
) -> bool:
    """Whether one entry gives the table, or the sure ones and the whole words do between them."""
    live = [
        (host, lexeme)
        for host, lexeme in entries
        if "rejected" not in (host.cls.status, lexeme.status)
        and not any(host.forms(lexeme, x) for x in lacking)
    ]
    for host, lexeme in live:
        if _gives(table, host, lexeme):
            host.lexemes[lexeme.key], host.has_table = replace(lexeme, status="member", confidence=None), True
            return True
    sure = [
        (host, lexeme) for host, lexeme in live if host.cls.status == "approved" and not _is_guess(lexeme)
    ]
    return bool(sure) and all(
        (lemma, form, tags) in whole or any(form in host.forms(lexeme, tags) for host, lexeme in sure)
        for lemma, form, tags in table.rows()
    )


def _is_decided(table: Table, host: _Host, lexeme: Lexeme, irregular: Collection[str]) -> bool:
    if "rejected" in (lexeme.status, host.cls.status):
        return _gives(table, host, lexeme)
    is_typed = host.cls.method not in (METHOD, TAUGHT) and not _is_guess(lexeme)
    is_excepted = any(key not in lexeme.guessed for key, _ in lexeme.exceptions)
    return lexeme.lemma in irregular or (host.cls.edited and (is_excepted or is_typed))


def _updated(table: Table, lacking: set[Tags], entries: list[_Entry]) -> tuple[Table, list[Lexeme]]:
    """Clear the way for a table. What has no class yet is returned, and the lexemes that it will replace.

    A lexeme stays where it is if a new class would lose its slots, stems, features or note.
    """
    gone, left = [], table.forms
    for host, lexeme in entries:
        if host.lexemes.get(lexeme.key) is not lexeme or host.cls.status == "rejected":
            continue
        if lexeme.status == "rejected":
            if _gives(table, host, lexeme):
                del host.lexemes[lexeme.key]
            continue
        known = {} if _is_guess(lexeme) else host.table(lexeme)
        forms = {tags: own for tags, own in (known | table.forms).items() if tags not in lacking}
        rich = known and (host.cls.slots or lexeme.stems or lexeme.variants or lexeme.features)
        if rich or (lexeme.note and forms.keys() <= host.cells.keys()):
            host.hold(lexeme, forms | dict.fromkeys(lacking, ()))
            held = host.lexemes[lexeme.key]
            left = {tags: own for tags, own in left.items() if not {*own} <= {*host.forms(held, tags)}}
            continue
        left = {tags: own for tags, own in known.items() if tags not in {*lacking, *table.forms}} | left
        gone.append(lexeme)
        if lexeme.note or lexeme.confidence is not None:
            # A wrong guess is remembered, so that induction does not make it again.
            host.lexemes[lexeme.key] = replace(lexeme, status="rejected")
        else:
            del host.lexemes[lexeme.key]
    return table._replace(forms=left), gone


def _heirs(lexeme: Lexeme, gone: Sequence[Lexeme]) -> list[Lexeme]:
    """A lexeme with the gloss and the morphs of the one that it replaces: one for each homonym."""
    meanings = {old.gloss: old.morphs for old in gone if old.gloss or old.morphs}
    return [replace(lexeme, gloss=gloss, morphs=morphs) for gloss, morphs in meanings.items()] or [lexeme]


def _joined(table: Table, gone: Sequence[Lexeme], hosts: list[_Host]) -> bool:
    """It joins the biggest class that needs no exceptions, or else few; and with the fewest named stems."""
    for allowed in dict.fromkeys([0, len(table.forms) // CELLS_PER_EXCEPTION]):
        options = []
        for host in (host for host in hosts if not allowed or len(host.lexemes) >= COMMON):
            fits = [(wrong, one.stem, one) for wrong, one in host.fits(table, allowed)]
            if free := [fit for fit in fits if all(map(host.is_free, _heirs(fit[2], gone)))]:
                options.append(_Entry(host, min(free, key=lambda fit: fit[:2])[2]))
                if not options[-1].lexeme.stems:
                    break
        if options:
            host, lexeme = min(options, key=lambda option: len(option.lexeme.stems))
            for heir in _heirs(lexeme, gone):
                host.hold(heir, table.forms)
            return True
    return False


def _with_meanings(cls: InflectionClass, moved: dict[tuple[str, str], list[Lexeme]]) -> InflectionClass:
    lexemes = (heir for one in cls.lexemes for heir in _heirs(one, moved[one.lemma, cls.pos or ""]))
    return replace(cls, lexemes=tuple(lexemes))


def _despite_rules(grammar: Grammar, cls: InflectionClass) -> InflectionClass:
    """A new class, with exceptions wherever the grammar's spelling rules would change a form."""
    if not grammar.rewrites_for(cls):
        return cls
    plain, ruled = Holder(replace(grammar, rules=()), cls, Cells()), Inflector(grammar, cls)
    return replace(cls, lexemes=tuple(with_forms(ruled, one, plain.table(one)) for one in cls.lexemes))
