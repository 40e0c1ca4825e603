"""Edits to a class's cells. They are named by template, so that the cells of one form change together."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace

from grammars.edits.classes import with_citation_among_cells
from grammars.edits.common import checked, cited, corrected, recast
from grammars.errors import MorphError
from grammars.features import PARTS_OF_SPEECH
from grammars.forms import alphabet_of
from grammars.model import APPROVED, Cell, Grammar, InflectionClass, Tags
from grammars.statements.describing import ClassNotes
from grammars.statements.noting import noted, said
from grammars.template import Template


def _check_fit(grammar: Grammar, cls: InflectionClass, template: Template) -> None:
    if any(process.needs_vowels for process in template.processes) and not alphabet_of(grammar).vowels:
        raise MorphError("A copy or an infix needs to know the vowels: list them first, as the letter set V.")
    if template.arity != cls.citation.arity:
        raise MorphError(f"The cells of {cls.title} need as many stem parts as {cls.citation} has.")
    if any(cell.template == template for cell in cls.cells):
        raise MorphError(f"{cls.title} already has the cell {template.shape}.")


def add_cell(grammar: Grammar, class_id: str, template: Template) -> Grammar:
    """Add a cell. If it was a suggested cell, it is promoted."""
    cls = grammar.get(class_id)
    _check_fit(grammar, cls, template)
    promoted = (
        replace(cell, proposed=False, generates=True) for cell in cls.suggested if cell.template == template
    )
    added = tuple(promoted) or (Cell(template),)
    suggested = tuple(cell for cell in cls.suggested if cell.template != template)
    return checked(grammar, corrected(grammar, replace(cls, cells=cls.cells + added, suggested=suggested)))


def remove_cells(grammar: Grammar, class_id: str, templates: Collection[Template]) -> Grammar:
    """Make cells suggested cells, with their labels and exceptions: one key brings them back."""
    cls = grammar.get(class_id)
    removed = tuple(replace(cell, proposed=False) for cell in cls.cells if cell.template in templates)
    if len(removed) == len(cls.cells):
        raise MorphError("A class needs at least one cell: reject the class instead.")
    cells = tuple(cell for cell in cls.cells if cell.template not in templates)
    rest = replace(cls, cells=cells, suggested=removed + cls.suggested)
    return corrected(grammar, with_citation_among_cells(grammar, cls, rest))


def edit_cell(grammar: Grammar, class_id: str, old: Template, new: Template) -> Grammar:
    cls = grammar.get(class_id)
    if new == old:
        return grammar
    _check_fit(grammar, cls, new)
    cls = recast(cls, lambda cell: [replace(cell, template=new) if cell.template == old else cell])
    cls = cited(grammar, replace(cls, citation=new)) if cls.citation == old else cls
    return checked(grammar, corrected(grammar, cls, {old.shape: new.shape}))


def set_citation(grammar: Grammar, class_id: str, template: Template) -> Grammar:
    """Choose the cell whose form is the lemma."""
    return corrected(grammar, cited(grammar, replace(grammar.get(class_id), citation=template)))


def set_takes_slots(grammar: Grammar, class_id: str, templates: Collection[Template], takes: bool) -> Grammar:
    cls = grammar.get(class_id)
    cls = recast(cls, lambda cell: [replace(cell, takes_slots=takes) if cell.template in templates else cell])
    return corrected(grammar, cls)


def labels_of(cls: InflectionClass) -> dict[Template, list[Tags]]:
    """Each distinct form of a class, in order, with its labels."""
    labels: dict[Template, list[Tags]] = {}
    for cell in cls.cells:
        own = labels.setdefault(cell.template, [])
        own += [cell.tags] * (bool(cell.tags) and cell.tags not in own)
    return labels


def labelled(cls: InflectionClass, labels: Mapping[Template, Sequence[Tags]]) -> InflectionClass:
    """The class with new labels on some forms. A label that stays keeps its own exceptions."""
    present = labels_of(cls)

    def change(cell: Cell) -> list[Cell]:
        if cell.template not in labels:
            return [cell]
        old, new = present[cell.template], list(labels[cell.template]) or [()]
        fresh = [tags for tags in new if tags not in old]
        dropped = [tags for tags in old if tags not in new] or old[:1] or [()]
        if len(fresh) == len(dropped) and cell.tags in dropped:
            fresh = [fresh[dropped.index(cell.tags)]]
        own = [cell.tags] * (cell.tags in new) + fresh * (cell.tags in dropped)
        return [replace(cell, tags=tags, proposed=False) for tags in own]

    return recast(cls, change)


def label_cells(grammar: Grammar, class_id: str, labels: Mapping[Template, Sequence[Tags]]) -> Grammar:
    """Label forms; several labels make several cells. A leading `V` or `N` also names the part of speech."""
    cls = labelled(grammar.get(class_id), labels)
    if cls.pos is None:
        first = (tags[0] for own in labels.values() for tags in own if tags)
        cls = replace(cls, pos=next((tag for tag in first if tag in PARTS_OF_SPEECH), None))
    cls = recast(cls, lambda x: [replace(x, generates=True) if x.tags and x.template in labels else x])
    # A label that we had guessed, and that the person gives too, is now theirs.
    grammar = noted(corrected(grammar, cls))
    notes = ClassNotes(grammar, cls)
    return said(
        grammar, [notes.on_cell(x, "status", APPROVED) for x in cls.cells if x.tags and x.template in labels]
    )


def copy_labels(
    grammar: Grammar, source_id: str, class_id: str, pairs: Mapping[Template, Template]
) -> Grammar:
    """Take the labels, part of speech and citation cell of a parallel class.

    `pairs` gives, for forms of this class, the source's form that does the same job.
    """
    source, labels = grammar.get(source_id), labels_of(grammar.get(source_id))
    cls = labelled(
        grammar.get(class_id), {own: labels[other] for own, other in pairs.items() if labels[other]}
    )
    cls = replace(cls, pos=source.pos if cls.pos is None else cls.pos)
    citation = next((own for own, other in pairs.items() if other == source.citation), cls.citation)
    return corrected(
        grammar, cls if citation == cls.citation else cited(grammar, replace(cls, citation=citation))
    )
