"""Which classes belong together, and what merging them would do."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product
from operator import mul
from typing import NamedTuple

from grammars.edits.boundary import Shift
from grammars.edits.merge import align, candidate_shifts, merge
from grammars.forms import Inflector
from grammars.model import Grammar, InflectionClass
from grammars.template import Template
from induction.assist.survey import Survey, Usage

_EXAMPLES = 12


class Suggestion(NamedTuple):
    """Merging `source` into `target`, with the cut that aligns them and how alike they then are."""

    source: InflectionClass
    target: InflectionClass
    shift: Shift
    shared: int
    score: float


class Clash(NamedTuple):
    """Two cells that would meet in one class, though hardly any stem takes both."""

    one: Template
    other: Template
    stems: tuple[int, int]
    shared: int


@dataclass(frozen=True)
class Preview:
    grammar: Grammar
    cells: list[Template]
    lexemes: list[str]
    left_behind: int
    attested: list[str]
    """Words of the corpus that neither class had, commonest first."""
    predicted: int
    """About how many unattested forms neither class had."""
    examples: list[str]
    clash: Clash | None


def _standing(cls: InflectionClass) -> tuple[bool, int]:
    return cls.status == "approved", len(cls.lexemes) * len(cls.cells)


def suggestions(grammar: Grammar, class_id: str) -> list[Suggestion]:
    """Every class that is not rejected, likeliest partner first. The lesser of a pair joins the greater."""
    cls = grammar.get(class_id)
    own_cuts = candidate_shifts(grammar, cls)
    found = []
    for other in grammar.classes:
        if other.id != class_id and other.status != "rejected":
            if _standing(other) > _standing(cls):
                found.append(_suggestion(grammar, cls, other, own_cuts))
            else:
                found.append(_suggestion(grammar, other, cls, candidate_shifts(grammar, other)))
    return sorted(found, key=lambda suggestion: -suggestion.score)


def reversed_suggestion(grammar: Grammar, suggestion: Suggestion) -> Suggestion:
    return _suggestion(
        grammar, suggestion.target, suggestion.source, candidate_shifts(grammar, suggestion.target)
    )


def _suggestion(
    grammar: Grammar, source: InflectionClass, target: InflectionClass, cuts: dict[Shift, float]
) -> Suggestion:
    shift = align(source, target, cuts)
    own = {shift.template(cell.template) for cell in source.cells}
    theirs = {cell.template for cell in target.cells}
    shared = len(own & theirs)
    hinted = len(own.intersection(cell.template for cell in target.suggested))
    # One shared cell says little, and a few cells are found inside many a large class by chance.
    inside = (shared + hinted / 2 - 0.5) / len(own) / (1 if shared > 1 else 4)
    score = cuts[shift] * inside * (1 + shared / len(theirs)) / 2
    return Suggestion(source, target, shift, shared, score * _kinship(grammar, source, target))


def _kinship(grammar: Grammar, one: InflectionClass, other: InflectionClass) -> float:
    """Nouns and verbs may have the same few cells, and be told apart only by what they stack.

    Whole words share a cell with every class that has a bare one, which says nothing.
    """
    if one.inflects != other.inflects:
        return 0
    ours, theirs = (
        {(slot.side, affix.form) for slot in map(grammar.slot, cls.slots) for affix in slot.affixes}
        for cls in (one, other)
    )
    return len(ours & theirs) / len(ours | theirs) if ours and theirs else 1


def _clash(usage: Usage, ones: set[Template], others: set[Template]) -> Clash | None:
    def commonest(templates: set[Template]) -> list[Template]:
        return sorted(templates, key=lambda template: (-len(usage.columns[template]), template))[:6]

    def chances(template: Template) -> list[float]:
        """How likely each stem is to be seen in a cell, given how many forms it is seen in."""
        rate = len(usage.columns[template]) / total
        return [min(1.0, rate * size) for size in sizes]

    sizes = [len(words) for words in usage.by_stem.values()]
    total = max(1, sum(sizes))
    ours, theirs = ({template: chances(template) for template in commonest(own)} for own in (ones, others))
    for one, other in product(ours, theirs):
        first, second = usage.columns[one].keys(), usage.columns[other].keys()
        by_chance, shared = sum(map(mul, ours[one], theirs[other])), len(first & second)
        if by_chance >= 1.5 and shared <= by_chance / 5:
            return Clash(one, other, (len(first), len(second)), shared)
    return None


def preview(survey: Survey, grammar: Grammar, source_id: str, target_id: str) -> Preview:
    source, target = grammar.get(source_id), grammar.get(target_id)
    after = merge(grammar, source_id, target_id)
    merged = after.get(target_id)
    shift = align(source, target, candidate_shifts(grammar, source))
    old_cells = {cell.template for cell in target.cells}
    source_cells = {shift.template(cell.template) for cell in source.cells}
    old_stems = {lexeme.stem for lexeme in target.listed}
    source_stems = {shift.stem(lexeme.stem) for lexeme in source.listed}
    templates = dict.fromkeys(cell.template for cell in merged.cells)
    gained = [template for template in templates if template not in old_cells]
    unshared = [template for template in templates if template not in source_cells]
    before = survey.usage(grammar, source).words | survey.usage(grammar, target).words
    usage = Usage(
        merged, {form: survey.column(after, merged, form) for form in templates}, survey.counts, survey.pause
    )
    inflector = Inflector(after, merged)
    cells = {cell.template: cell for cell in merged.cells}
    new = [
        (lexeme, cells[template])
        for lexeme in merged.listed
        if lexeme.stem not in old_stems or lexeme.stem not in source_stems
        for template in (gained if lexeme.stem in old_stems else unshared)
        if lexeme.stem not in usage.columns[template]
    ]

    def examples() -> Iterator[str]:
        for lexeme, cell in new[:: 1 + len(new) // _EXAMPLES]:
            yield from inflector.forms(lexeme, cell)

    return Preview(
        grammar=after,
        cells=gained,
        lexemes=[lexeme.lemma for lexeme in merged.listed if lexeme.stem not in old_stems],
        left_behind=sum(len(cls.listed) for cls in after.classes if cls.id == source_id),
        attested=sorted(usage.words - before, key=lambda word: (-survey.counts[word], word)),
        predicted=len(new),
        examples=list(examples()),
        clash=_clash(usage, set(unshared), set(gained)),
    )
