"""Edits to whole classes: judging, naming, making and splitting them."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import replace
from difflib import SequenceMatcher

from grammars.edits.common import checked, cited, clean, corrected, insert, parse_tags, put, recast, reshapes
from grammars.errors import MorphError
from grammars.inheritance import ancestors, inherit
from grammars.model import Cell, Grammar, InflectionClass, Status, Stem
from grammars.statements.noting import inferred, noted
from grammars.template import Template


def set_status(grammar: Grammar, class_ids: Collection[str], status: Status) -> Grammar:
    """Approve, reject or reopen classes. Approving one also accepts all that was proposed for it since."""
    judged = before = noted(grammar)
    for class_id in class_ids:
        cls = new = judged.get(class_id)
        if status == "approved":
            new = _accepting(cls)
            slots = tuple(
                replace(x, affixes=x.affixes + x.suggested, suggested=())
                if x.suggested and x.name in cls.slots
                else x
                for x in judged.slots
            )
            judged = judged if slots == judged.slots else replace(judged, slots=slots)
        is_reopened = cls.automatic and status == "proposed"
        new = replace(new, status=status, automatic=False, edited=cls.edited or is_reopened)
        judged = judged if new == cls else put(judged, new)
    return grammar if judged is before else inferred(before, judged)


def has_proposals(grammar: Grammar, cls: InflectionClass) -> bool:
    """Whether approving a class would accept anything new."""
    waiting = any(grammar.slot(name).suggested for name in cls.slots) or _accepting(cls) is not cls
    return cls.status == "proposed" or (cls.status == "approved" and waiting)


def _accepting(cls: InflectionClass) -> InflectionClass:
    if any(lexeme.status == "proposed" for lexeme in cls.lexemes):
        lexemes = tuple(replace(x, status="member") if x.status == "proposed" else x for x in cls.lexemes)
        cls = replace(cls, lexemes=lexemes)
    if any(cell.proposed for cell in cls.cells + cls.suggested):
        cells = (*cls.cells, *(cell for cell in cls.suggested if cell.proposed))
        rare = tuple(cell for cell in cls.suggested if not cell.proposed)
        cls = replace(cls, cells=tuple(replace(cell, proposed=False) for cell in cells), suggested=rare)
    return cls


def rename(grammar: Grammar, class_ids: Sequence[str], name: str) -> Grammar:
    """Name classes. Several are numbered: `nouns 1`, `nouns 2`."""
    name = clean(name)
    for number, class_id in enumerate(class_ids, 1):
        own = f"{name} {number}" if name and len(class_ids) > 1 else name
        grammar = corrected(grammar, replace(grammar.get(class_id), name=own))
    return grammar


def set_pos(grammar: Grammar, class_ids: Collection[str], pos: str) -> Grammar:
    tags = parse_tags(pos)
    if len(tags) > 1:
        raise MorphError("A part of speech is one tag, such as N or V.")
    for class_id in class_ids:
        grammar = corrected(grammar, replace(grammar.get(class_id), pos=tags[0] if tags else None))
    return grammar


def set_note(grammar: Grammar, class_id: str, note: str) -> Grammar:
    return corrected(grammar, replace(grammar.get(class_id), note=note.strip()))


@reshapes
def set_parent(grammar: Grammar, class_id: str, parent_id: str | None) -> Grammar:
    """Make a class extend another, or none. It keeps its cells, and gains the parent's labelled ones."""
    cls = replace(grammar.get(class_id), extends=parent_id)
    if parent_id in (None, grammar.get(class_id).extends):
        return corrected(grammar, cls)
    parent = grammar.get(parent_id)
    if class_id in (other.id for other in (parent, *ancestors(grammar, parent))):
        raise MorphError(f"{cls.title} cannot extend {parent.title}: that would make a circle.")
    if parent.citation.arity != cls.citation.arity:
        raise MorphError(f"The stems of {cls.title} and {parent.title} have different numbers of parts.")
    unlabelled = {cell.template for cell in cls.cells + cls.suggested if not cell.tags}
    without = [cell.key for cell in parent.cells if not cell.tags or cell.template in unlabelled]
    return corrected(grammar, replace(cls, cells=inherit(parent.cells, cls.cells, without)))


def create_class(grammar: Grammar, templates: Sequence[Template]) -> Grammar:
    """Add an approved class with no lexemes at the end. Its first cell is the citation cell."""
    if not templates:
        raise MorphError("A class needs at least one cell.")
    if len({template.arity for template in templates}) > 1:
        raise MorphError("Every cell of a class needs the same number of stem parts.")
    cells = tuple(Cell(template) for template in dict.fromkeys(templates))
    cls = InflectionClass("", cells, citation=templates[0], status="approved")
    return checked(grammar, insert(grammar, cls))


@reshapes
def split_lexemes(grammar: Grammar, class_id: str, stems: Collection[Stem]) -> Grammar:
    """Move some lexemes to a new class with the same cells, just after this one."""
    cls = grammar.get(class_id)
    leaving = tuple(lexeme for lexeme in cls.listed if lexeme.stem in stems)
    if len(leaving) in (0, len(cls.listed)):
        raise MorphError("Choose some of the lexemes, but not all.")
    gone = {lexeme.stem for lexeme in leaving}
    grammar = corrected(grammar, replace(cls, lexemes=tuple(x for x in cls.lexemes if x.stem not in gone)))
    return insert(grammar, replace(cls, lexemes=leaving, name="", note=""), beside=class_id)


@reshapes
def split_cells(
    grammar: Grammar,
    class_id: str,
    templates: Collection[Template],
    *,
    leaving: Collection[Stem],
    staying: Collection[Stem],
    shared: Collection[Template] = (),
) -> Grammar:
    """Move some cells to a new class, just after this one. Both classes have the `shared` cells.

    The new class takes the `leaving` stems. This one keeps those that are `staying`, and all the others.
    """
    cls = grammar.get(class_id)
    if {cell.template in templates for cell in cls.cells} != {True, False}:
        raise MorphError("Choose some of the cells, but not all.")

    def half(new: bool) -> InflectionClass:
        part = recast(
            cls, lambda cell: [cell] * ((cell.template in templates) == new or cell.template in shared)
        )
        lexemes = tuple(
            lexeme
            for lexeme in part.lexemes
            if (lexeme.stem in leaving if new else lexeme.stem in staying or lexeme.stem not in leaving)
        )
        return with_citation_among_cells(grammar, cls, replace(part, lexemes=lexemes), shared)

    return insert(corrected(grammar, half(False)), replace(half(True), name="", note=""), beside=class_id)


def with_citation_among_cells(
    grammar: Grammar, old: InflectionClass, new: InflectionClass, unfit: Collection[Template] = ()
) -> InflectionClass:
    """Where an edit took the citation cell away, the cell spelled most like it takes its place."""
    had, has = (any(cell.template == old.citation for cell in cls.cells) for cls in (old, new))
    if has or not had:
        return new
    heirs = [cell.template for cell in new.cells if cell.template not in unfit] or [new.cells[0].template]
    heir = max(heirs, key=lambda template: SequenceMatcher(None, template.shape, old.citation.shape).ratio())
    return cited(grammar, replace(new, citation=heir))
