"""Why a class was proposed, and the classes one step from it in the lattice of candidates."""

from __future__ import annotations

from bisect import bisect_left
from collections import Counter
from collections.abc import Callable, Iterator
from functools import partial
from itertools import islice, takewhile
from typing import NamedTuple

from grammars.edits.boundary import Shift, move_boundary, shifts
from grammars.edits.cells import add_cell, remove_cells
from grammars.model import Grammar, InflectionClass
from grammars.template import Template
from induction.assist.survey import Survey

_SAMPLE = 400
_MORE = 12


class Neighbour(NamedTuple):
    step: str
    detail: str
    stems: int
    """The stems that take the cell, or that can be cut at the new boundary."""
    move: Callable[[Grammar], Grammar]


class Support(NamedTuple):
    """The evidence for a class."""

    stems: int
    in_two_cells: int
    in_half_the_cells: int
    words: int
    edge_letters: list[tuple[str, int]]
    """The stems' letters next to the affixes, commonest first. At a true boundary they vary."""


def case_for(survey: Survey, grammar: Grammar, cls: InflectionClass) -> Support:
    usage = survey.usage(grammar, cls)
    sizes = [len(words) for words in usage.by_stem.values()]
    at_end = any(cell.template.suffix for cell in cls.cells) or not any(c.template.prefix for c in cls.cells)
    edges: Counter[str] = Counter()
    for lexeme in cls.listed:
        letters = grammar.orthography.split("".join(lexeme.stem))
        edges.update(letters[-1:] if at_end else letters[:1])
    half = sum(2 * size >= len(usage.columns) for size in sizes if size > 1)
    return Support(
        len(cls.listed), sum(size > 1 for size in sizes), half, len(usage.words), edges.most_common()
    )


def _continuations(words: list[str], start: str) -> Iterator[str]:
    following = islice(words, place := bisect_left(words, start), place + 200)
    return (word[len(start) :] for word in takewhile(lambda word: word.startswith(start), following))


def further_cells(survey: Survey, grammar: Grammar, cls: InflectionClass) -> list[tuple[Template, int]]:
    """The suggested cells and the other affixes that the class's stems take most, with how many do."""
    own = {cell.template for cell in cls.cells}
    seen: Counter[Template] = Counter()
    if cls.citation.arity == 1:
        prefixing = any(template.prefix for template in own)
        for lexeme in cls.listed[:_SAMPLE]:
            stem = lexeme.stem[0]
            if not prefixing or any(template.suffix for template in own):
                seen.update(Template.around("", end) for end in _continuations(survey.vocabulary, stem))
            if prefixing:
                starts = _continuations(survey.reversed_vocabulary, stem[::-1])
                seen.update(Template.around(start[::-1]) for start in starts)
    whole = (t for t, n in seen.most_common() if n > 1 and t not in own and _cuts_between_letters(grammar, t))
    templates = dict.fromkeys([*(cell.template for cell in cls.suggested), *islice(whole, _MORE)])
    found = [(template, len(survey.column(grammar, cls, template))) for template in templates]
    return sorted(found, key=lambda pair: -pair[1])


def _cuts_between_letters(grammar: Grammar, template: Template) -> bool:
    return grammar.orthography.split("a" + template.suffix)[0] == "a"


def describe_shift(cls: InflectionClass, shift: Shift) -> str:
    """The first few cells as they would be."""
    templates = dict.fromkeys(shift.template(cell.template) for cell in cls.cells)
    return " ".join(template.shape for template in islice(templates, 6) if template)


def neighbours(survey: Survey, grammar: Grammar, cls: InflectionClass) -> list[Neighbour]:
    """The boundary a letter left or right, a cell more, and a cell fewer (the rarest first)."""
    found = [
        Neighbour(
            f"boundary {'left' if shift.leftward else 'right'}",
            describe_shift(cls, shift),
            sum(bool(shift.stem(lexeme.stem)) for lexeme in cls.listed),
            partial(move_boundary, class_id=cls.id, shift=shift),
        )
        for shift in shifts(grammar, cls)
    ]
    found += [
        Neighbour("a cell more", form.shape, stems, partial(add_cell, class_id=cls.id, template=form))
        for form, stems in further_cells(survey, grammar, cls)[:_MORE]
    ]
    columns = survey.usage(grammar, cls).columns
    found += [
        Neighbour(
            "a cell fewer", form.shape, len(own), partial(remove_cells, class_id=cls.id, templates={form})
        )
        for form, own in sorted(columns.items(), key=lambda pair: len(pair[1]))
        if len(columns) > 1
    ]
    return found


def heir(grammar: Grammar, former: InflectionClass) -> InflectionClass:
    """The class that has most of the lexemes and cells of one that a new induction replaced."""

    def content(cls: InflectionClass) -> set[object]:
        return {*(x for own in cls.lexemes for x in (own.stem, own.lemma)), *(x.template for x in cls.cells)}

    wanted = content(former)
    return max(grammar.classes, key=lambda cls: len(wanted & content(cls)))
