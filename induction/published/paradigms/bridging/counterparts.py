"""Which induced classes are counterparts of a table's class, and which are its rivals.

`habla-Ø.r.ndo.ba`, cut one letter earlier, has most of its words in cells of the table of `hablar`, and its
stems turn out to inflect as that does. The nouns in `a.as` have their words in such cells too, but few of
them have the citation form in `-ar`.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from grammars.edits.boundary import Shift, shifted
from grammars.edits.merge import align, candidate_shifts
from grammars.matching import Matcher
from grammars.model import Grammar, InflectionClass, Stem
from grammars.progress import Progress
from grammars.template import Template
from induction.published.paradigms.bridging.stems import Rival, Stems

_IN_CELLS = 0.6
"""The share of a counterpart's words that must be in the table's cells."""
_COVERED = 0.75
"""Or else, the share of the table's cells that it must have."""
_CITED = 0.25
"""The share of its stems that must have the citation form, if it lacks that cell."""


class Counterpart(NamedTuple):
    cls: InflectionClass
    guide: str
    """The id of the table's class."""
    shift: Shift
    """What brings the boundary to where the table has it."""
    evident: bool
    """Whether the class has most of the table's cells, and its lemma too if the corpus does. That is
    enough, however little of the class the table shows."""


def recut(grammar: Grammar, guide: InflectionClass, others: Sequence[InflectionClass]) -> InflectionClass:
    """A table's class with the shorter stem of an induced class that has its cells, if there is one.

    `hablar, habla, hablan` alone give the stem `habla`, where the corpus knows `habló` too.
    """
    own = {cell.template for cell in guide.cells}
    theirs = [({cell.template for cell in cls.cells}, len(cls.lexemes)) for cls in others]

    def backing(shift: Shift) -> tuple[int, int]:
        moved = set(map(shift.template, own))
        shared = ((len(moved & templates), size) for templates, size in theirs)
        return max((one for one in shared if one[0] >= max(2, _COVERED * len(own))), default=(0, 0))

    cuts = [cut for cut in candidate_shifts(grammar, guide) if all(cut.stem(x.stem) for x in guide.lexemes)]
    return shifted(guide, max(cuts, key=backing, default=Shift()))[0]


def survey(
    grammar: Grammar, guides: Sequence[InflectionClass], counts: Mapping[str, int], progress: Progress
) -> tuple[list[Counterpart], list[Rival]]:
    """The counterparts that other classes seem to be, and their lexemes as rivals for the corpus's words."""
    matcher, ids = Matcher(counts), {guide.id for guide in guides}
    classes = [cls for cls in grammar.classes if cls.status != "rejected" and cls.listed]
    counterparts: list[Counterpart] = []
    rivals: list[Rival] = []
    for number, cls in enumerate(classes):
        progress("Comparing the classes with the tables", number / len(classes))
        words: dict[Stem, set[str]] = {}
        uses: Counter[Template] = Counter()
        for reading in matcher.readings(grammar, cls):
            words.setdefault(reading.lexeme.stem, set()).add(reading.word)
            uses[reading.cell.template] += 1
        own = [] if cls.id in ids else list(_counterparts(grammar, cls, uses, guides, counts))
        counterparts += own
        cuts = [(cls.id, Shift()), *((counterpart.guide, counterpart.shift) for counterpart in own)]
        rivals += (
            Rival(some, {(name, cut.stem(stem)) for name, cut in cuts}) for stem, some in words.items()
        )
    return counterparts, rivals


def _counterparts(
    grammar: Grammar,
    cls: InflectionClass,
    uses: Counter[Template],
    guides: Sequence[InflectionClass],
    counts: Mapping[str, int],
) -> Iterator[Counterpart]:
    cuts = candidate_shifts(grammar, cls)
    for guide in guides:
        if guide.citation.arity != cls.citation.arity or (cls.pos and guide.pos and cls.pos != guide.pos):
            continue
        shift, theirs = align(cls, guide, cuts), {cell.template for cell in guide.cells}
        shared = {moved: n for template, n in uses.items() if (moved := shift.template(template)) in theirs}
        if len(shared) < 2 or _is_spoken_for(cls, guide, shift):
            continue
        stems = [shift.stem(lexeme.stem) for lexeme in cls.listed]
        cites = guide.citation in shared or guide.citation not in theirs
        if cites and len(shared) >= _COVERED * len(theirs):
            own = {tuple(map(grammar.orthography.normalize, lexeme.stem)) for lexeme in guide.members}
            unseen = all(guide.citation.fill(stem) not in counts for stem in own)
            if not own.isdisjoint(stems) or (unseen and len(shared) > 2):
                yield Counterpart(cls, guide.id, shift, evident=True)
                continue
        cited = sum(guide.citation.fill(stem) in counts for stem in stems if stem) >= _CITED * len(stems)
        if sum(shared.values()) >= _IN_CELLS * uses.total() and (cites or cited):
            yield Counterpart(cls, guide.id, shift, evident=False)


def _is_spoken_for(cls: InflectionClass, guide: InflectionClass, shift: Shift) -> bool:
    """Whether the class gives one of the table's labels to another form, or would lose a decided lexeme."""
    labels, theirs = {cell.tags for cell in guide.cells}, {(cell.tags, cell.template) for cell in guide.cells}
    clashes = any(x.tags in labels and (x.tags, shift.template(x.template)) not in theirs for x in cls.cells)
    return clashes or (cls.decided and any(shift.stem(lexeme.stem) is None for lexeme in cls.lexemes))


def confirmed(counterparts: Sequence[Counterpart], stems: Mapping[str, Stems]) -> list[Counterpart]:
    """The best of each class, if evident or if its stems go along. Decided classes first, then big ones."""
    anywhere = {stem for own in stems.values() for stem in own}
    best: dict[str, tuple[int, Counterpart]] = {}
    for counterpart in counterparts:
        own = [counterpart.shift.stem(lexeme.stem) for lexeme in counterpart.cls.listed]
        found = sum(stem in stems[counterpart.guide] for stem in own)
        follows = found and 2 * sum(stem in anywhere for stem in own) >= len(own)
        if (counterpart.evident or follows) and found > best.get(counterpart.cls.id, (-1,))[0]:
            best[counterpart.cls.id] = found, counterpart
    return [
        counterpart
        for _, counterpart in sorted(best.values(), key=lambda one: (not one[1].cls.decided, -one[0]))
    ]
