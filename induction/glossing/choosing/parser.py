"""The likeliest parses of a word that was never taught: a Markov model over morphs.

`esnazaq` is found as the shape `esna` of `esyu`, the shape `za` of `bi`, and `q`. Any other stretch of the
word may be an unknown stem, which costs what it takes to spell.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterable
from functools import lru_cache
from itertools import accumulate
from math import inf, log
from operator import itemgetter
from typing import NamedTuple

from grammars.cooccurrence import affix_part, cell_part, go_together, lexeme_part
from grammars.leipzig import UNKNOWN, escape
from grammars.model import Side
from grammars.orthography import Orthography
from induction.glossing.choosing.affixes import LOOSE, REMEMBERED, AffixChain, Row, Rows, best
from induction.glossing.choosing.counts import SAME, STEMS, Counts, smoothed
from induction.glossing.choosing.spellings import Spellings
from induction.glossing.choosing.unglossed import Support
from induction.glossing.inventory import Inventory
from induction.glossing.morphs import SIDES, Morph, Parse

_BEAM = 9.0
"""How much more than the best a parse may cost, in nats."""
_RIVAL_BEAM = 4.0
"""The same, for a word that has been taught."""
_KEPT = 8
_GUESSES = 3
_STEMS = 10
_AFFINITY = 3.0
"""How much better some affixes may be hoped to suit a known stem than an unknown one."""
_LONGEST = 60
_UNKNOWN_STEM = 2.5
_NEAR = 5.0
"""The cost of a spelling that is one letter from a stem's."""
_USUAL_STEM = 6.0
"""About what a stem costs, for telling whether a near one could win."""
_COST = itemgetter(0)


_Path = tuple[float, float, Morph | None, str, str, Row, Row]
_Stem = tuple[float, float, Morph, str, str, Rows, Rows]
"""As in a path: the whole cost, the stem's, the stem, the kind of match, its shape, and the two sides."""


class Found(NamedTuple):
    cost: float
    parse: Parse
    shapes: tuple[str, ...]
    stem_cost: float
    match: str
    """How the stem was found: `listed`, `edited`, `loose`, `near` or `unknown`."""


class Parser:
    """`absent` are morphs to do without, as if they had not been taught."""

    def __init__(self, inventory: Inventory, counts: Counts, absent: Collection[Morph] = ()) -> None:
        self.inventory, self.counts = inventory, counts
        self._orthography: Orthography = inventory.orthography
        stems = [stem for stem in inventory.stems if stem not in absent]
        self._before, self._after = (AffixChain(side, inventory, counts, stems, absent) for side in SIDES)
        self._stems: dict[str, dict[Morph, tuple[float, str]]] = defaultdict(dict)
        self._spellings = Spellings()
        self._index(stems)
        self._matches = lru_cache(maxsize=REMEMBERED)(self._matching)
        self._spelling = _spelling(shape for stem in stems for shape in inventory.stems[stem][0].shapes)
        self._constrained = any(
            affix.requires or affix.excludes for listed in inventory.affixes.values() for _, affix in listed
        )

    def _index(self, stems: list[Morph]) -> None:
        """Each stem under the shapes that it has had, and those that it would have by the edits of others."""
        counts, frequencies = self.counts, self.counts[STEMS]
        total = frequencies.total() + len(stems)
        rules: dict[tuple[Side, str], list[tuple[str, str, float]]] = defaultdict(list)
        for side in SIDES:
            edges = counts["edge", side]
            for (old, new), n in counts["edit", side].items():
                edge = old[-1:] if side == "after" else old[:1]
                chance = n / (edges[edge] + 1 if old else edges.total())
                if (old, new) != SAME and n > 1 and len(old) < 4 and chance > 0.004:
                    rules[side, edge].append((old, new, chance / len(old or "x")))
        for stem in stems:
            seen, letters = counts["shape", stem], stem.letters
            size, cost = seen.total(), -log((frequencies[stem] + 1) / total)
            chances = {}
            for old, new, chance in (*rules["after", letters[-1:]], *rules["after", ""]):
                if letters.endswith(old) and len(letters) - len(old) > 1:
                    chances[letters[: len(letters) - len(old)] + new] = chance
            for old, new, chance in (*rules["before", letters[:1]], *rules["before", ""]):
                if letters.startswith(old) and len(letters) - len(old) > 1:
                    chances[new + letters[len(old) :]] = chance
            listed = dict.fromkeys(
                (*seen, *(x for entry in self.inventory.stems[stem] for x in entry.shapes))
            )
            for shape in listed:
                chances[shape] = 1 / len(listed)
            self._spellings.add(stem, listed, cost)
            for shape, chance in chances.items():
                paid = cost - log((seen.get(shape, 0) + chance) / (size + 1))
                self._stems[shape][stem] = paid, "listed" if shape in listed else "edited"

    def parses(
        self, word: str, support: Support | None = None, spans: Collection[tuple[int, int]] = ()
    ) -> list[Found]:
        """The best parses, best first. Some have an unknown stem, unless those are hopeless.

        A taught word gives the `spans` that its stem has had. Its rivals have a known stem in one of those.
        """
        whole = [Found(0.0, Parse((Morph(escape(word), UNKNOWN),), 0), (word,), 0.0, "unknown")]
        if len(word) > _LONGEST:
            return whole
        cuts = [] if spans else [0, *accumulate(map(len, self._orthography.split(word)))]
        starts = {start for start, _ in spans} or cuts[:-1]
        heads = [(n, rows) for n in starts if (rows := self._before.read(word[n::-1]))]
        stems: list[_Stem] = []
        for start, before in heads:
            for end in [end for own, end in spans if own == start] or cuts:
                matches = start < end and self._matches(shape := word[start:end])
                if matches and (after := self._after.read(word[end - 1 :])):
                    around = before.guesses[0][0] + after.guesses[0][0]
                    stems += [
                        (x + around, x, stem, match, shape, before, after) for x, stem, match in matches
                    ]
        paths: list[_Path] = []
        if not spans:
            paths, near = self._guesses(word, cuts, heads, support, min([x[0] for x in stems], default=inf))
            matched = {x[2] for x in stems}
            stems += [x for x in near if x[2] not in matched]
        stems.sort(key=_COST)
        beam = _RIVAL_BEAM if spans else _BEAM
        limit = paths[0][0] + beam if paths else inf
        for rough, paid, stem, match, shape, before, after in stems[:_STEMS]:
            if rough > limit + _AFFINITY:
                break
            suffixes = best(self._after.outside(stem), after.rows, 4)
            for inner, head in best(self._before.outside(stem), before.rows, 4):
                limit = min(limit, paid + inner + suffixes[0][0] + beam)
                paths += [
                    (x, paid, stem, match, shape, head, row)
                    for outer, row in suffixes
                    if (x := paid + inner + outer) < limit
                ]
        paths.sort(key=_COST)
        found: dict[Parse, Found] = {}
        for cost, paid, known, match, shape, head, tail in paths:
            if found and (cost > limit or len(found) == _KEPT):
                break
            middle = known or Morph(shape if shape.isalpha() else escape(shape), UNKNOWN)
            parse = Parse((*head.morphs[::-1], middle, *tail.morphs), len(head.morphs))
            if parse not in found and (not self._constrained or self._allows(parse)):
                found[parse] = Found(cost, parse, (*head.shapes[::-1], shape, *tail.shapes), paid, match)
        return list(found.values()) or whole

    def _guesses(
        self, word: str, cuts: list[int], heads: list[tuple[int, Rows]], support: Support | None, known: float
    ) -> tuple[list[_Path], list[_Stem]]:
        """The best paths through an unknown stem, and the known stems that are spelt nearly as theirs are.

        `known` is about what the best parse with a known stem costs.
        """
        spelt = self._spelling(word)
        guesses: list[_Path] = []
        near: list[_Stem] = []
        limit = known + _BEAM
        for end in cuts[:0:-1]:
            # Affixes that are never read are the saving: they cost something, so the rest must leave room.
            starts = [
                (x + before.guesses[0][0], x, start, before)
                for start, before in heads
                if start < end and (x := _UNKNOWN_STEM + spelt(start, end)) + before.guesses[0][0] < limit
            ]
            if not starts or not (after := self._after.read(word[end - 1 :])):
                continue
            for inner, paid, start, before in starts:
                shape, head = word[start:end], before.guesses[0][1]
                guesses += [(inner + x, paid, None, "unknown", shape, head, row) for x, row in after.guesses]
                if (around := inner - paid + after.guesses[0][0]) + _NEAR + _USUAL_STEM < min(known, limit):
                    near += [
                        (x + _NEAR + around, x + _NEAR, stem, "near", shape, before, after)
                        for stem, x in self._spellings.near(shape).items()
                    ]
        guesses.sort(key=_COST)
        if support and guesses:
            # Unglossed text chooses among the guesses. It does not make a guess likelier than a known stem.
            helped = sorted(
                [(x[0] - support(x[4], word), *x[1:]) for x in guesses[: 4 * _GUESSES]], key=_COST
            )
            guesses = [(x[0] - helped[0][0] + guesses[0][0], *x[1:]) for x in helped]
        return guesses[:_GUESSES], near

    def _matching(self, shape: str) -> list[tuple[float, Morph, str]]:
        """The stems that may have a shape, each after its cost and before the kind of match."""
        stems = self._stems.get(shape, {})
        if len(shape) > 1 and (similar := self._spellings.loose(shape)):
            stems = {stem: (cost + LOOSE, "loose") for stem, cost in similar.items()} | stems
        return sorted([(cost, stem, match) for stem, (cost, match) in stems.items()])[:_KEPT] if stems else []

    def _allows(self, parse: Parse) -> bool:
        """Whether the grammar's `requires` and `excludes` let some morphs go together."""
        affixes = self.inventory.affixes
        parts = [affix_part(*affixes[morph][0]) for morph in parse.morphs if morph.side != "stem"]
        for stem in self.inventory.stems.get(parse.stem, ())[:1]:
            parts += [lexeme_part(stem.lexeme), cell_part(stem.cell)]
        return go_together(parts)


def _spelling(stems: Iterable[str]) -> Callable[[str], Callable[[int, int], float]]:
    """For a word, the cost of spelling any stretch of it as a new stem: by letter bigrams and a length."""
    follows: dict[str, Counter[str]] = defaultdict(Counter)
    letters: Counter[str] = Counter()
    for stem in stems:
        letters.update(stem + " ")
        for one, other in zip(" " + stem, stem + " ", strict=True):
            follows[one][other] += 1
    total = letters.total() + 30

    @lru_cache(maxsize=REMEMBERED)
    def cost(pair: str) -> float:
        return -log(smoothed(follows.get(pair[0], Counter()), pair[1], (letters[pair[1]] + 1) / total))

    def stretches(word: str) -> Callable[[int, int], float]:
        sums = [0.0, *accumulate([cost(word[n : n + 2]) for n in range(len(word) - 1)])]
        return lambda start, end: (
            cost(" " + word[start])
            + sums[end - 1]
            - sums[start]
            + cost(word[end - 1] + " ")
            + 2 * max(0, 3 - end + start)
        )

    return stretches
