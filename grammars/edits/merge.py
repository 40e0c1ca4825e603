"""Merging classes, even ones cut at different boundaries.

`Ø.r.ndo` with the stem `habla` shares no template with `a.ar.ando`. Giving the stems' last `a` to the
endings makes all three agree, so that is how the two are aligned before they are joined.
"""

from __future__ import annotations

from dataclasses import replace

from grammars.edits.boundary import Shift, shifted, shifts
from grammars.edits.cells import labelled, labels_of
from grammars.edits.common import cited, corrected, lemma_of, rekeyed, reshapes, united
from grammars.edits.lexemes import fitting_stem, restemmed
from grammars.errors import MorphError
from grammars.forms import Inflector
from grammars.model import Grammar, InflectionClass, Lexeme

_LONGEST_SHIFT = 3


def candidate_shifts(grammar: Grammar, cls: InflectionClass) -> dict[Shift, float]:
    """The cuts worth trying for a class, each with the share of its stems that can follow."""
    lexemes = cls.listed
    sample = lexemes[:: 1 + len(lexemes) // 200]
    found = {Shift(): 1.0}
    for length in range(1, _LONGEST_SHIFT + 1):
        for shift in shifts(grammar, cls, length):
            found[shift] = sum(bool(shift.stem(x.stem)) for x in sample) / len(sample) if sample else 1.0
    return found


def align(source: InflectionClass, target: InflectionClass, cuts: dict[Shift, float]) -> Shift:
    """Which of the source's `candidate_shifts` makes the most of it agree with the target."""
    theirs = {cell.template for cell in target.cells}
    own = {cell.template for cell in source.cells}

    def agreement(shift: Shift) -> float:
        shared = sum(shift.template(template) in theirs for template in own)
        return shared * cuts[shift] if shared > 1 or not shift.letters else 0

    return max(cuts, key=agreement)


def _recut(
    grammar: Grammar, source: InflectionClass, target: InflectionClass
) -> tuple[InflectionClass, tuple[Lexeme, ...]]:
    """Where the stems have different numbers of parts, take the lexemes whose forms the target can make."""
    inflector = Inflector(grammar, source)
    moved, left = [], []
    for lexeme in source.lexemes:
        forms = {form: None for cell in source.cells for form in inflector.forms(lexeme, cell)}
        stem = fitting_stem(target, [lexeme.lemma, *forms])
        made = {cell.template.fill(stem) for cell in target.cells} if stem else set()
        if stem and 2 * len(made.intersection(forms)) > min(len(forms), len(made)):
            moved.append(rekeyed(restemmed(lexeme, stem), {cell.key: [cell.key] for cell in target.cells}))
        else:
            left.append(lexeme)
    cut = replace(source, cells=target.cells, citation=target.citation, suggested=(), lexemes=tuple(moved))
    return cut, tuple(left)


def _joined(grammar: Grammar, source: InflectionClass, target: InflectionClass) -> InflectionClass:
    """Two classes with the same cut as one. Where both have a say, the target's comes first."""
    ours, theirs = labels_of(target), labels_of(source)
    labels = {form: list(dict.fromkeys(ours[form] + theirs[form])) for form in ours if form in theirs}
    source, target = labelled(source, labels), labelled(target, labels)
    if source.citation != target.citation:
        agreed = {lexeme.lemma for lexeme in target.lexemes}
        recited = cited(grammar, replace(source, id=target.id, citation=target.citation))
        pairs = zip(source.lexemes, recited.lexemes, strict=True)
        source = replace(recited, lexemes=tuple(old if old.lemma in agreed else new for old, new in pairs))
    inflector = Inflector(grammar, target)

    def settle(both: Lexeme, new: Lexeme) -> Lexeme:
        if both.status == "proposed" or (both.status, new.status) == ("rejected", "member"):
            both = replace(both, status=new.status)
        is_recited = new.exceptions and new.lemma != both.lemma
        return replace(both, lemma=lemma_of(inflector, both)) if is_recited else both

    glossed = {(cell.template, cell.tags): cell for cell in source.cells if cell.morphs or cell.gloss}
    cells = tuple(
        replace(cell, morphs=other.morphs, gloss=other.gloss)
        if (other := glossed.get((cell.template, cell.tags))) and not cell.gloss
        else cell
        for cell in target.cells
    )
    generated = {cell.template for cell in source.cells if cell.generates}
    cells = tuple(replace(x, generates=True) if x.template in generated else x for x in cells)
    suggested = {cell.template: cell for cell in target.suggested}
    suggested |= {cell.template: cell for cell in source.suggested if cell.template not in suggested}
    return replace(
        target,
        cells=cells + tuple(cell for cell in source.cells if cell.template not in ours),
        suggested=tuple(cell for form, cell in suggested.items() if form not in ours and form not in theirs),
        lexemes=united(target.lexemes, source.lexemes, settle),
        slots=tuple(dict.fromkeys(target.slots + source.slots)),
        name=target.name or source.name,
        pos=source.pos if target.pos is None else target.pos,
        status="approved" if source.status == "approved" else target.status,
        note="\n".join(dict.fromkeys(filter(None, [target.note, source.note]))),
    )


@reshapes
def merge(grammar: Grammar, source_id: str, target_id: str) -> Grammar:
    """Move the source's cells and lexemes into the target.

    Lexemes that cannot be cut as the target's are stay behind; if none do, the source is gone.
    """
    if source_id == target_id:
        raise MorphError("A class cannot be merged with itself.")
    source, target = grammar.get(source_id), grammar.get(target_id)
    if source.citation.arity == target.citation.arity:
        cut, left = shifted(source, align(source, target, candidate_shifts(grammar, source)))
        if {cell.template for cell in cut.cells}.isdisjoint(cell.template for cell in target.cells):
            # `ó` has no `a` to give to the stem, so there the target's stems give theirs up.
            whole = {shift: x for shift, x in candidate_shifts(grammar, target).items() if x == 1}
            moved, stuck = shifted(target, align(target, source, whole))
            target = target if stuck else moved
    else:
        cut, left = _recut(grammar, source, target)
    if source.listed and not cut.listed:
        raise MorphError(f"No lexeme of {source.title} fits the cells of {target.title}.")
    remains = any(lexeme.status != "rejected" for lexeme in left)

    def rescoped(ids: tuple[str, ...]) -> tuple[str, ...]:
        if source_id not in ids:
            return ids
        return tuple(dict.fromkeys([*(own for own in ids if remains or own != source_id), target_id]))

    grammar = replace(grammar, rules=tuple(replace(r, classes=rescoped(r.classes)) for r in grammar.rules))
    grammar = corrected(grammar, _joined(grammar, cut, target))
    if remains:
        return corrected(grammar, replace(source, lexemes=left))
    others = (cls for cls in grammar.classes if cls.id != source_id)
    return replace(
        grammar, classes=tuple(replace(x, extends=None) if x.extends == source_id else x for x in others)
    )
