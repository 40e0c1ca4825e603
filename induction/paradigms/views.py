"""Which induced classes are views of a table's class, and which are its rivals.

`habla-Ø.r.ndo.ba`, cut one letter earlier, has most of its words in cells of the table of `hablar`, and its
stems turn out to inflect as that does. The nouns in `a.as` have their words in such cells too, but few of
them have the citation form in `-ar`.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from grammars.edits.boundary import Shift
from grammars.edits.merge import align, candidate_shifts
from grammars.matching import Matcher
from grammars.model import Grammar, InflectionClass, Stem
from grammars.progress import Progress
from grammars.template import Template
from induction.paradigms.stems import Stems

_IN_CELLS = 0.6
"""The share of a view's words that must be in the table's cells."""
_CITED = 0.25
"""The share of its stems that must have the citation form, if it lacks that cell."""


class View(NamedTuple):
    cls: InflectionClass
    guide: str
    """The id of the table's class."""
    shift: Shift
    """What brings the boundary to where the table has it."""


def survey(
    grammar: Grammar, guides: Sequence[InflectionClass], counts: Mapping[str, int], progress: Progress
) -> tuple[list[View], list[set[str]]]:
    """The views that other classes seem to be, and the words of each lexeme in the classes that are none."""
    matcher, ids = Matcher(counts), {guide.id for guide in guides}
    others = [cls for cls in grammar.classes if cls.id not in ids and cls.status != "rejected" and cls.listed]
    views: list[View] = []
    rivals: list[set[str]] = []
    for number, cls in enumerate(others):
        progress("Comparing the classes with the tables", number / len(others))
        words: dict[Stem, set[str]] = {}
        uses: Counter[Template] = Counter()
        for reading in matcher.readings(grammar, cls):
            words.setdefault(reading.lexeme.stem, set()).add(reading.word)
            uses[reading.cell.template] += 1
        own = list(_views(grammar, cls, uses, guides, counts))
        views += own
        rivals += () if own else words.values()
    return views, rivals


def _views(
    grammar: Grammar,
    cls: InflectionClass,
    uses: Counter[Template],
    guides: Sequence[InflectionClass],
    counts: Mapping[str, int],
) -> Iterator[View]:
    cuts = candidate_shifts(grammar, cls)
    for guide in guides:
        if guide.citation.arity != cls.citation.arity or (cls.pos and guide.pos and cls.pos != guide.pos):
            continue
        shift, theirs = align(cls, guide, cuts), {cell.template for cell in guide.cells}
        shared = [count for template, count in uses.items() if shift.template(template) in theirs]
        if len(shared) < 2 or sum(shared) < _IN_CELLS * uses.total() or _is_spoken_for(cls, guide, shift):
            continue
        stems = [shift.stem(lexeme.stem) for lexeme in cls.listed]
        cited = sum(guide.citation.fill(stem) in counts for stem in stems if stem) >= _CITED * len(stems)
        if cited or guide.citation not in theirs or guide.citation in map(shift.template, uses):
            yield View(cls, guide.id, shift)


def _is_spoken_for(cls: InflectionClass, guide: InflectionClass, shift: Shift) -> bool:
    """Whether the class gives one of the table's labels to another form, or would lose a decided lexeme."""
    labels, theirs = {cell.tags for cell in guide.cells}, {(cell.tags, cell.template) for cell in guide.cells}
    clashes = any(x.tags in labels and (x.tags, shift.template(x.template)) not in theirs for x in cls.cells)
    return clashes or (cls.decided and any(shift.stem(lexeme.stem) is None for lexeme in cls.lexemes))


def confirmed(views: Sequence[View], stems: Mapping[str, Stems]) -> list[View]:
    """Each class's best view, if most of its stems go along. Decided classes come first, then big ones."""
    anywhere = {stem for own in stems.values() for stem in own}
    best: dict[str, tuple[int, View]] = {}
    for view in views:
        own = [view.shift.stem(lexeme.stem) for lexeme in view.cls.listed]
        found = sum(stem in stems[view.guide] for stem in own)
        if 2 * sum(stem in anywhere for stem in own) >= len(own) and found > best.get(view.cls.id, (0,))[0]:
            best[view.cls.id] = found, view
    return [view for _, view in sorted(best.values(), key=lambda one: (not one[1].cls.decided, -one[0]))]
