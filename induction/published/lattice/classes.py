"""From selected schemes to ordinary classes, on either side of the word.

The searches know only suffixes. For prefixes they are given each word backwards: Swahili `anasoma` goes in
as `amosana`, and the suffix `ana` on the stem `amos` comes out as the cell `ana{1}` of the lexeme `soma`.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from heapq import heappop, heappush
from itertools import combinations, islice, product
from typing import NamedTuple

from grammars.model import Affixes, Cell, InflectionClass, Lexeme
from grammars.orthography import Orthography
from grammars.progress import Progress, portion
from grammars.template import Template
from induction.letters import Letters
from induction.proposal import Proposal
from induction.published.lattice.network import Network, Scheme
from induction.published.lattice.parameters import Sides

MAX_CLASSES = 1_000
"""More than a person would read. A lattice search on a large corpus selects many thousands."""

_SAMPLE = 10_000
"""The commonest words, which decide the side that inflects."""


class Selection(NamedTuple):
    """What a search chose: each group of schemes is to be one class."""

    groups: Sequence[Sequence[Scheme]]
    notices: tuple[str, ...] = ()


_Cut = tuple[int, str, str]
"""One word's analysis: the direction of reading, the stem and the suffix."""

Search = Callable[[Iterable[str], Progress], Selection]


def propose_from(
    search: Search,
    method: str,
    counts: Mapping[str, int],
    orthography: Orthography,
    sides: Sides,
    progress: Progress,
) -> Proposal:
    """Run a search for suffixes on the chosen sides. Next always comes the class that adds most cuts."""
    letters = Letters(orthography, counts)
    affixes = _busier_side(list(letters.coded.values())[:_SAMPLE]) if sides == "auto" else sides
    steps = {"suffix": [1], "prefix": [-1], "both": [1, -1]}[affixes]
    found: list[tuple[_Side, Sequence[Scheme]]] = []
    notices: list[str] = []
    for turn, step in enumerate(steps):
        side = _Side({letters.coded[word][::step]: n for word, n in counts.items()}, letters, step)
        share = 0.8 / len(steps)
        selection = search(side.counts, portion(progress, turn * share, (turn + 1) * share))
        notices += selection.notices
        found += [(side, group) for group in selection.groups]
    if len(found) > MAX_CLASSES:
        notices.append(f"The search selected {len(found):,} classes, and the best {MAX_CLASSES:,} were kept.")
    progress("Ranking classes", 0.8)
    classes = []
    for number, place in enumerate(islice(_by_coverage([side.cuts(g) for side, g in found]), MAX_CLASSES), 1):
        progress("Building classes", 0.8 + 0.2 * number / min(len(found), MAX_CLASSES))
        side, group = found[place]
        classes.append(replace(side.build(group), id=f"C{number}", method=method))
    return Proposal(tuple(classes), affixes=affixes, notices=tuple(dict.fromkeys(notices)))


def _by_coverage(covers: Sequence[set[_Cut]]) -> Iterator[int]:
    """The places of some sets of cuts, the next always being the one that adds the most."""
    covered: set[_Cut] = set()
    queue = sorted((-len(cuts), -len(cuts), place) for place, cuts in enumerate(covers))
    while queue:
        promised, size, place = heappop(queue)
        added = len(covers[place] - covered)
        if added == -promised:
            covered |= covers[place]
            yield place
        else:
            heappush(queue, (-added, size, place))


def _busier_side(words: Sequence[str]) -> Affixes:
    backwards = [word[::-1] for word in words]
    return "prefix" if _alternation(backwards) > _alternation(words) else "suffix"


def _alternation(words: Sequence[str]) -> int:
    """How many stems of three letters or more the ten best pairs of common suffixes have between them."""
    common = Network(words, fewest_stems=3).bottom()[:100]
    stems = [{stem for stem in scheme.stems if len(stem) >= 3} for scheme in common]
    return sum(sorted(len(one & other) for one, other in combinations(stems, 2))[-10:])


class _Side(NamedTuple):
    """The vocabulary as a search sees it: recoded, and backwards where `step` is -1."""

    counts: dict[str, int]
    letters: Letters
    step: int

    def spell(self, coded: str) -> str:
        return self.letters.decode(coded[:: self.step])

    def template(self, suffix: str) -> Template:
        return Template(("", self.spell(suffix))[:: self.step])

    def cuts(self, group: Sequence[Scheme]) -> set[_Cut]:
        return {(self.step, *pair) for scheme in group for pair in product(scheme.stems, scheme.suffixes)}

    def build(self, group: Sequence[Scheme]) -> InflectionClass:
        """A lexeme's confidence is the share of the cells that it fills, each weighted by its stems."""
        suffixes = set().union(*(scheme.suffixes for scheme in group))
        stems = set().union(*(scheme.stems for scheme in group))
        seen = {stem: [suffix for suffix in suffixes if stem + suffix in self.counts] for stem in stems}
        weights = Counter(suffix for taken in seen.values() for suffix in taken)
        total = weights.total()
        tokens = {s: sum(self.counts.get(stem + s, 0) for stem in stems) for s in suffixes}
        order = sorted(suffixes, key=lambda suffix: (-weights[suffix], -tokens[suffix], suffix))
        cells = tuple(Cell(self.template(suffix)) for suffix in order)
        lexemes = tuple(
            Lexeme(
                self.spell(stem + order[0]),
                (self.spell(stem),),
                confidence=round(sum(weights[suffix] for suffix in seen[stem]) / total, 2),
            )
            for stem in sorted(
                stems, key=lambda stem: (-sum(self.counts[stem + s] for s in seen[stem]), stem)
            )
        )
        filled = total / (len(stems) * len(suffixes))
        confidence = round(filled * len(stems) / (len(stems) + len(suffixes)), 2)
        return InflectionClass("", cells, lexemes, cells[0].template, confidence=confidence)
