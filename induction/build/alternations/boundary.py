"""Choosing among the alternations at the edge of the stem, best first.

`busc`, `busqu` is evidence both for `c -> qu` and for `qu -> c`. The better rule claims it, and a rule that
is left with little evidence of its own is not proposed.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator

from induction.build.alternations.contexts import FEWEST_STEMS, Fit, Judge, family_of, fewest_stems
from induction.build.alternations.edge import Finding, StemEdge
from induction.build.alternations.gaps import Witness, find_gaps

_WORDS_PER_STEM = 5000
"""A rule needs a stem for this many distinct words, since chance likenesses grow with the corpus."""


def boundary_rules(edge: StemEdge) -> Iterator[Finding]:
    """The alternations at the edge of the stem. A gap or a word is evidence for one rule only."""
    seats, witnesses = find_gaps(edge)
    judge = Judge(edge, seats)
    fits = filter(None, (judge.fit(alternation, found) for alternation, found in witnesses.items()))
    claimed: set[tuple[str, ...]] = set()
    families = defaultdict(list)
    for fit in sorted(fits, key=lambda fit: (-_merit(fit, edge), fit.alternation)):
        free = fit._replace(witnesses=[w for w in fit.witnesses if claimed.isdisjoint(_needs(w))])
        if 4 * free.stems >= fit.stems and free.stems >= max(
            fewest_stems(fit.alternation, edge), 2 * fit.errors
        ):
            claimed.update(claim for witness in free.witnesses for claim in _claims(witness))
            families[
                family_of(fit.alternation, edge) or (*fit.alternation[:2], bool(fit.alternation.kept))
            ].append(free)
    return (judge.finding(family) for family in families.values() if _is_general(family, edge))


def _is_general(family: list[Fit], edge: StemEdge) -> bool:
    """Whether enough stems show it. Seen before one ending only, it may be just another ending."""
    witnesses = [witness for fit in family for witness in fit.witnesses]
    endings = Counter(ending for w in witnesses for ending in w.endings if ending[0] == w.onset)
    varied = sum(count > 1 for count in endings.values()) > 1
    old, new, _ = family[0].alternation
    # There are many more ways to put two new letters for one, so more of them fit by chance.
    by_chance = len(edge.words) / _WORDS_PER_STEM * (2 if len(new) > 1 and old not in new else 1)
    enough = max(FEWEST_STEMS, by_chance) if varied else max(2 * FEWEST_STEMS, 2 * by_chance)
    return sum(fit.stems for fit in family) >= enough


def _merit(fit: Fit, edge: StemEdge) -> float:
    """Of a rule and its reverse, the better leaves most endings alone: `c -> qu`, not `qu -> c`."""
    endings = next(paradigm.endings for paradigm in edge.classes if paradigm.id in fit.hosts)
    backwards = "" not in endings and 2 * sum(ending[0] in fit.onsets for ending in endings) > len(endings)
    return (fit.stems - fit.errors) / (1 + 2 * backwards) / (1 + 0.1 * len("".join(fit.alternation[:2])))


def _needs(witness: Witness) -> list[tuple[str, ...]]:
    """What an earlier rule must not have taken: the word, the gap, or the stem as its own output."""
    seat = witness.seat
    return [("word", witness.word), ("gap", seat.stem, witness.onset), ("output", seat.stem)]


def _claims(witness: Witness) -> list[tuple[str, ...]]:
    return [*_needs(witness)[:2], ("output", witness.other)]
