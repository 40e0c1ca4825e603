"""The context of an alternation: the simplest that parts the stems that show it from those that do not.

`y` becomes `ie` before `s` in `city` and `carry`, but not in `day` or `boy`. No left context leaves those as
counterexamples; "after a consonant" leaves none, and is simpler than a list of letters.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator
from functools import cache
from typing import Literal, NamedTuple

from grammars.spelling import Item
from induction.build.alternations.edge import PLUS, Finding, StemEdge
from induction.build.alternations.gaps import Alternation, Seat, Witness

FEWEST_STEMS = 4
_ODDS = 4
"""Examples needed for each counterexample."""
_LONGEST_LIST = 8
"""A longer list of letters describes the examples, and predicts nothing."""
_PAIR_COST = 6
"""The examples that it takes to name two letters in a context."""
_LEAST_FILLED = 0.3
"""How often the changed form must be attested, as a share of how often other stems are with those endings."""


class _Before(NamedTuple):
    """What precedes the letters that change."""

    letters: str
    """The last two."""
    short: bool
    """Whether it is just one vowel after any consonants, as in `sto-p`."""


class _Left(NamedTuple):
    kind: Literal["any", "Consonant", "Vowel", "single", "short", "letters"]
    letters: frozenset[str] = frozenset()

    def admits(self, before: _Before) -> bool:
        if self.kind in ("any", "short"):
            return self.kind == "any" or before.short
        return before.letters[-1:] in self.letters or before.letters in self.letters


_Tally = Counter[tuple[str, str, _Before]]
"""Stems by class, first letter of the ending, and what precedes the change."""


class Fit(NamedTuple):
    alternation: Alternation
    left: _Left
    onsets: frozenset[str]
    hosts: frozenset[str]
    witnesses: list[Witness]
    errors: int

    @property
    def stems(self) -> int:
        return len({witness.seat.stem for witness in self.witnesses})


def family_of(alternation: Alternation, edge: StemEdge) -> str | None:
    """Doublings make one rule, and so do changes of accent. One member vouches for another."""
    old, new, kept = alternation
    return "doubling" if new == old * 2 else "accent" if kept and edge.base(old) == edge.base(new) else None


def fewest_stems(alternation: Alternation, edge: StemEdge) -> int:
    return 2 if family_of(alternation, edge) else FEWEST_STEMS


class Judge:
    """Weighs alternations against the stems that do not show them."""

    def __init__(self, edge: StemEdge, seats: list[Seat]) -> None:
        self._edge = edge
        self._seats: dict[str, list[Seat]] = defaultdict(list)
        for seat in seats:
            for tail in {"", seat.stem[-1:], seat.stem[-2:]}:
                self._seats[tail].append(seat)
        self._sizes = Counter(seat.host for seat in seats)
        self._attested = Counter((seat.host, onset) for seat in seats for onset in seat.onsets)
        self._before: Callable[[str], _Before] = cache(self._find_before)
        self._unchanged = cache(self._tally_unchanged)
        self._syllables = frozenset(c + v for c in edge.alphabet - edge.vowels for v in edge.vowels)
        self._base = cache(edge.base)

    def _find_before(self, root: str) -> _Before:
        vowels = self._edge.vowels
        return _Before(root[-2:], root[-1:] in vowels and vowels.isdisjoint(root[:-1]))

    def _root(self, seat: Seat, tail: str) -> _Before:
        return self._before(seat.stem[: len(seat.stem) - len(tail)])

    def _tally_unchanged(self, tail: str) -> tuple[_Tally, Counter[tuple[str, _Before]]]:
        """The counterexamples among the stems that end in `tail`, and how many such stems there are.

        A stem seen in one context only is none: it may be another rule's output, as `utilic` is.
        """
        against: _Tally = Counter()
        seats = (seat for seat in self._seats[tail] if seat.native or seat.forms)
        stems = Counter((seat.host, seat.onsets, self._root(seat, tail)) for seat in seats)
        sizes: Counter[tuple[str, _Before]] = Counter()
        for (host, onsets, before), count in stems.items():
            sizes[host, before] += count
            for onset in onsets if len(set(map(self._base, onsets))) > 1 else ():
                against[host, onset, before] += count
        return against, sizes

    def fit(self, alternation: Alternation, witnesses: list[Witness]) -> Fit | None:
        fewest = fewest_stems(alternation, self._edge)
        if len({witness.seat.stem for witness in witnesses}) < fewest:
            return None
        tail = alternation.old + alternation.kept
        against, sizes = self._unchanged(tail)
        keys = [(seat.host, onset, self._root(seat, tail)) for seat, onset, *_ in witnesses]
        shown: _Tally = Counter(keys)
        if sum(count for key, count in shown.items() if count > against[key]) < fewest:
            return None
        places = {(host, onset) for host, onset, _ in shown}
        against = Counter({key: count for key, count in against.items() if key[:2] in places})
        best, best_score = None, 0.0
        for cost, left in enumerate(self._lefts(shown, against)):
            pro, con = (_by_place(tally, left) for tally in (shown, against))
            hosts, onsets = _favourable(pro, con)
            chosen = [(host, onset) for host, onset in places if host in hosts and onset in onsets]
            right, wrong = (sum(tally[place] for place in chosen) for tally in (pro, con))
            score = (right - wrong) * (1 - 0.02 * cost) - len(left.letters) * (left.kind == "letters")
            if score > best_score and right >= _ODDS * wrong and right >= self._expected(chosen, left, sizes):
                kept = [
                    witness
                    for witness, (host, onset, before) in zip(witnesses, keys, strict=True)
                    if host in hosts and onset in onsets and left.admits(before)
                ]
                best, best_score = Fit(alternation, left, onsets, hosts, kept, wrong), score
        return best

    def _lefts(self, shown: _Tally, against: _Tally) -> list[_Left]:
        """The left contexts to try, simplest first."""
        margins: dict[str, Counter[str]] = defaultdict(Counter)
        for tally, weight in ((shown, 1), (against, -2)):
            for (_, _, before), count in tally.items():
                margins[before.letters[-1:]][before.letters] += weight * count
        letters: frozenset[str] = frozenset()
        for letter, pairs in margins.items():
            # English takes `es` after `ch` and `sh`, though not after every `h`.
            good = {pair: margin - _PAIR_COST for pair, margin in pairs.items() if margin > _PAIR_COST}
            letters = letters.union([letter] if pairs.total() > max(1, sum(good.values())) else good)
        edge = self._edge
        classes = [_Left("Consonant", edge.alphabet - edge.vowels), _Left("Vowel", edge.vowels)]
        listed = [_Left("letters", letters)] if len(letters) <= _LONGEST_LIST else []
        return [_Left("any"), *classes, _Left("single", self._syllables), _Left("short"), *listed]

    def _expected(
        self, places: list[tuple[str, str]], left: _Left, sizes: Counter[tuple[str, _Before]]
    ) -> float:
        """The fewest examples that a real rule would have."""
        stems: Counter[str] = Counter()
        for (host, before), count in sizes.items():
            stems[host] += count * left.admits(before)
        return _LEAST_FILLED * sum(stems[p[0]] * self._attested[p] / self._sizes[p[0]] for p in places)

    def finding(self, family: list[Fit]) -> Finding:
        """One rule for some alternations."""
        edge, left = self._edge, _shared_left(family)
        onsets = self._with_accents(frozenset().union(*(fit.onsets for fit in family)), family)
        changes = {fit.alternation.old: fit.alternation.new for fit in reversed(family)}
        kept = {fit.alternation.kept for fit in family} - {""}
        outer = [*([edge.item(kept)] if kept else []), PLUS, edge.item(onsets)]
        inner = {
            "any": [],
            "single": [Item("set", ("Consonant",)), Item("set", ("Vowel",))],
            "short": [Item("edge"), Item("set", ("Consonant",), "*"), Item("set", ("Vowel",))],
            "letters": [edge.item(left.letters)],
        }.get(left.kind, [Item("set", (left.kind,))])
        if "" in changes and left.kind == "letters" and len(left.letters) == 1:
            changes, inner = {letter: letter + changes[""] for letter in left.letters}, []
        elif "" in changes:
            inner, outer = [*inner, PLUS], outer[1:]
        sets = {"Consonant": edge.alphabet - edge.vowels, "Vowel": edge.vowels}
        named = tuple(
            edge.named(item.values[0], sets[item.values[0]]) for item in inner if item.kind == "set"
        )
        rewrite = edge.rewrite(changes.items(), inner, outer)
        return Finding(rewrite, self._scope(family, onsets), named, sum(fit.stems for fit in family))

    def _in_context(self, family: list[Fit]) -> Iterator[Seat]:
        left = _shared_left(family)
        for fit in family:
            tail = fit.alternation.old + fit.alternation.kept
            yield from (seat for seat in self._seats[tail] if left.admits(self._root(seat, tail)))

    def _with_accents(self, onsets: frozenset[str], family: list[Fit]) -> frozenset[str]:
        """What holds before `e` is taken to hold before `é`, unless the corpus says otherwise."""
        hosts = frozenset().union(*(fit.hosts for fit in family))
        bases = set(map(self._base, onsets))
        classes = [paradigm for paradigm in self._edge.classes if paradigm.id in hosts]
        stems = {stem for paradigm in classes for stem in paradigm.stems}
        known = {ending[:1] for paradigm in classes for ending in paradigm.endings}
        unchanged = {seat.stem for seat in self._in_context(family) if seat.host in hosts}
        for letter in [x for x in (self._edge.alphabet | known) - onsets if self._base(x) in bases]:
            followed = {word.rpartition(letter)[0] for word in self._edge.words if letter in word}
            if len(followed & unchanged) < 2 and (letter in known or not stems.isdisjoint(followed)):
                onsets |= {letter}
        return onsets

    def _scope(self, family: list[Fit], onsets: frozenset[str]) -> tuple[str, ...]:
        """No classes, which means all, unless others contradict the rule."""
        hosts = frozenset().union(*(fit.hosts for fit in family))
        elsewhere = (seat for seat in self._in_context(family) if seat.host not in hosts and seat.native)
        contrary = sum(not onsets.isdisjoint(seat.onsets) for seat in elsewhere)
        return tuple(sorted(hosts)) if 20 * contrary > sum(fit.stems for fit in family) else ()


def _shared_left(family: list[Fit]) -> _Left:
    """The narrowest of the members' general contexts. A list of letters holds only for its own member."""
    order = ["letters", "any", "Consonant", "Vowel", "single", "short"]
    return max((fit.left for fit in family), key=lambda left: order.index(left.kind))


def _by_place(tally: _Tally, left: _Left) -> Counter[tuple[str, str]]:
    places: Counter[tuple[str, str]] = Counter()
    for (host, onset, before), count in tally.items():
        if left.admits(before):
            places[host, onset] += count
    return places


def _favourable(
    pro: Counter[tuple[str, str]], con: Counter[tuple[str, str]]
) -> tuple[frozenset[str], frozenset[str]]:
    """The classes and the endings' first letters where the examples outweigh the counterexamples."""

    def winners(places: Iterable[tuple[str, str]], side: int, least: int) -> frozenset[str]:
        margins: Counter[str] = Counter()
        for place in places:
            margins[place[side]] += pro[place] - 2 * con[place]
        return frozenset(name for name, margin in margins.items() if margin >= least)

    onsets = winners((place for place in pro if pro[place] > 2 * con[place]), 1, 2)
    return winners((place for place in pro | con if place[1] in onsets), 0, 1), onsets
