"""One decision in one lexeme, class or slot, once it is known to be the one that was meant."""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from dataclasses import replace

from grammars.edits.classes import with_citation_among_cells
from grammars.edits.common import recast
from grammars.forms import Inflector, cell_tags
from grammars.model import (
    REJECTED,
    Affix,
    Cell,
    Decision,
    Grammar,
    InflectionClass,
    Lexeme,
    Slot,
    Stem,
)
from grammars.statements.facts import is_labelled_so, is_named
from grammars.template import Template


def template_around(stem: Stem, form: str) -> Template | None:
    """The template that makes a form of a stem in one piece."""
    before, found, after = form.partition(stem[0]) if len(stem) == 1 and stem[0] else ("", "", "")
    return (
        Template.around(before, after) if found and any(Template.around(before, after).stems(form)) else None
    )


def with_forms(
    inflector: Inflector,
    lexeme: Lexeme,
    cells: Sequence[Cell],
    forms: Sequence[str],
    *,
    is_said: bool = False,
) -> Lexeme:
    """A lexeme that has just some forms in some cells, with no exception where those are regular."""
    exceptions, regular = dict(lexeme.exceptions), replace(lexeme, exceptions=())
    keys = dict.fromkeys(cell.key for cell in cells)
    for key in keys:
        variants = [cell for cell in inflector.cls.cells if cell.key == key]
        # A form that a condition happens to give stays an exception, since the condition is only ours.
        is_plain = not any(cell.when for cell in variants) or not is_said
        if is_plain and {form for cell in variants for form in inflector.forms(regular, cell)} == set(forms):
            exceptions.pop(key, None)
        else:
            exceptions[key] = tuple(forms)
    guessed = tuple(key for key in lexeme.guessed if key not in keys)
    return replace(lexeme, exceptions=tuple(exceptions.items()), guessed=guessed)


def _is_labelled_so(cls: InflectionClass, cell: Cell, decision: Decision) -> bool:
    ways = cell.tags, cell_tags(cls, cell), tuple(tag for tag in cell.tags if tag != decision.pos)
    return any(is_labelled_so(decision.tags, way) for way in ways)


def has_cell(cls: InflectionClass, templates: set[Template], decision: Decision) -> bool:
    """Whether a class has a cell, with one of some templates, as a decision vouches for it."""
    cells = (cell for cell in cls.cells if cell.template in templates)
    return any(not decision.tags or _is_labelled_so(cls, cell, decision) for cell in cells)


def with_cells_corrected(
    grammar: Grammar, cls: InflectionClass, templates: set[Template], decision: Decision
) -> InflectionClass:
    """A class with a decision about the cells that have some templates."""
    if not templates:
        return cls
    tags, text = decision.tags, "".join(decision.value)

    def is_meant(cell: Cell) -> bool:
        return cell.template in templates and _is_labelled_so(cls, cell, decision)

    def each(change: Callable[[Cell], Sequence[Cell]]) -> InflectionClass:
        return recast(cls, lambda cell: change(cell) if cell.template in templates else [cell])

    if decision.says == "gloss":
        return each(lambda cell: [replace(cell, gloss=text) if is_meant(cell) or not tags else cell])
    if decision.says == "morphs":
        return each(lambda cell: [x if (x := replace(cell, morphs=text)).morphs == text else cell])
    if decision.value == REJECTED and tags:
        others = {cell.template for cell in cls.cells if not is_meant(cell)}
        return each(lambda x: [x] if not is_meant(x) else [replace(x, tags=())] * (x.template not in others))
    if decision.value == REJECTED:
        removed = tuple(cell for cell in cls.cells if cell.template in templates)
        rest = tuple(cell for cell in cls.cells if cell.template not in templates)
        left = replace(cls, cells=rest, suggested=removed + cls.suggested)
        return with_citation_among_cells(grammar, cls, left) if rest else cls
    done = {cell.template for cell in cls.cells if is_meant(cell) or not tags}
    first = {cell.template: cell for cell in reversed(cls.cells)}

    def labelled(cell: Cell) -> list[Cell]:
        new = [replace(cell, tags=tags, proposed=False)] * (
            cell.template not in done and first[cell.template] is cell
        )
        return [cell] * bool(cell.tags or not tags) + new

    cls = each(labelled)
    cls = recast(
        cls,
        lambda x: [
            replace(x, generates=True) if is_meant(x) or (x.template in templates and not tags) else x
        ],
    )
    return replace(cls, pos=decision.pos) if tags and cls.pos is None and decision.pos else cls


def with_affix_corrected(
    slots: tuple[Slot, ...], decision: Decision, names: Collection[str]
) -> tuple[Slot, ...]:
    """Slots with a decision in the one that has the most of its affix's neighbours."""

    def shapes(slot: Slot, affix: Affix) -> set[str]:
        return {slot.shape(Affix(form)) for form in (affix.form, *affix.forms)}

    def is_meant(slot: Slot, affix: Affix) -> bool:
        return any(is_named(decision.name, shape) for shape in shapes(slot, affix))

    def likeness(slot: Slot) -> int:
        neighbours = (
            set().union(*(shapes(slot, affix) for affix in slot.affixes)).intersection(decision.words)
        )
        return len(neighbours) + 2 * any(is_meant(slot, affix) for affix in slot.affixes)

    def corrected(slot: Slot) -> Slot:
        meant = [affix for affix in slot.affixes if is_meant(slot, affix)]
        named = [x for x in meant if not decision.tags or is_labelled_so(decision.tags, x.tags)]
        new: dict[Affix, list[Affix]] = {}
        if decision.says == "gloss":
            new = {affix: [replace(affix, gloss="".join(decision.value))] for affix in named}
        elif decision.value == REJECTED:
            stays = bool(decision.tags) and named == meant
            new = {affix: [replace(affix, tags=(), gloss="")] * stays for affix in named}
        elif (
            not meant and slot.shape(added := Affix(decision.name.strip("~"), decision.tags)) == decision.name
        ):
            return replace(slot, affixes=(*slot.affixes, added))
        elif meant and not named:
            old = next((affix for affix in meant if not affix.tags), meant[0])
            new = {old: [old] * bool(old.tags) + [replace(old, tags=decision.tags, gloss="")]}
        affixes = tuple(dict.fromkeys(x for affix in slot.affixes for x in new.get(affix, [affix])))
        return replace(slot, affixes=affixes or slot.affixes)

    scores = [likeness(slot) for slot in slots]
    least = max(2, *scores) if scores else 0
    return tuple(
        corrected(x) if n >= least and x.name in names else x for x, n in zip(slots, scores, strict=True)
    )
