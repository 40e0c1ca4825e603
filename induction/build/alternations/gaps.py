"""Stems in complementary distribution: one takes the endings that the other lacks.

`utiliz` is seen before `a` and `ó` but never before `e`, where `utilic` is. The stems tried in a class are
its own, those of a class that has only some of its endings, and those of a class that would be the same but
for a letter or two: `y.ies` lends `city` to `Ø.s`.
"""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from os.path import commonprefix
from typing import NamedTuple

from induction.build.alternations.edge import ClassAtEdge, StemEdge

_HOSTS = 24
_KIN = 0.1
"""The share of a class's stems that make another class's ending count as its own."""
_LONGEST = 2
"""Letters that may differ between the two stems."""
_SHORTEST_ROOT = 2
"""Letters that they must share. A stem needs one more, since shorter ones are alike by chance."""


class Seat(NamedTuple):
    """A stem that is tried with a class's endings."""

    host: str
    stem: str
    native: bool
    """Whether it is one of the host's own."""
    onsets: frozenset[str]
    """The first letters of the host's endings that it is seen with, unchanged. The bare stem has ``."""
    forms: frozenset[str]
    """For a stem from a class that differs at the boundary, its words there: no others are its evidence."""


class Alternation(NamedTuple):
    """`old`, a letter or none, becomes `new` at the end of a stem, or before its last letter `kept`."""

    old: str
    new: str
    kept: str


class Witness(NamedTuple):
    seat: Seat
    onset: str
    other: str
    """The stem as it stands in the word."""
    word: str
    endings: list[str]
    """All that `other` is seen with, of any class."""


def find_gaps(edge: StemEdge) -> tuple[list[Seat], dict[Alternation, list[Witness]]]:
    """All the seats, and the words that fill their gaps, by the change that each would take."""
    taken, tables = _endings_taken(edge), _Tables(edge)
    endings = {host.id: _endings_with_kin(host, taken) for host in edge.classes}
    seats, roots = [], defaultdict(list)
    for rank, host in enumerate(edge.classes):
        every = len({ending[:1] for ending in host.endings})
        for seat in _seats(edge, host, endings[host.id], taken, tables, guests=rank < _HOSTS):
            seats.append(seat)
            if rank < _HOSTS and 0 < len(seat.onsets) < every and len(seat.stem) > _SHORTEST_ROOT:
                for end in range(max(_SHORTEST_ROOT, len(seat.stem) - _LONGEST), len(seat.stem) + 1):
                    roots[seat.stem[:end]].append(seat)
    witnesses: dict[Alternation, list[Witness]] = defaultdict(list)
    for other, its_endings in taken.items():
        for seat, end in _neighbours(other, roots):
            if (own := endings[seat.host]).isdisjoint(its_endings) or ("" in own and other in edge.words):
                continue
            filled = {ending[0]: other + ending for ending in its_endings if ending in own}
            if seat.onsets.isdisjoint(filled):
                found = (Witness(seat, x, other, word, its_endings) for x, word in filled.items())
                witnesses[_alternation(seat.stem, other, end)] += (
                    w for w in found if tables.supports(w, own)
                )
    return seats, {
        each: found for each, found in witnesses.items() if each.new or not edge.inflects(each.old)
    }


def _neighbours(other: str, roots: dict[str, list[Seat]]) -> list[tuple[Seat, int]]:
    """The seats whose stems one alternation would turn into `other`, with the place where they part."""
    return [
        (seat, end)
        for end in range(max(_SHORTEST_ROOT, len(other) - _LONGEST), len(other) + 1)
        for seat in roots.get(other[:end], ())
        if (old := seat.stem[end:])[:1] != other[end : end + 1]
        and (len(old) < 2 or (old[1] == other[-1] and end < len(other)))
    ]


def _alternation(stem: str, other: str, end: int) -> Alternation:
    old, new = stem[end:], other[end:]
    if len(old) == 2:
        return Alternation(old[0], new[:-1], old[1])
    return Alternation(new, new * 2, "") if not old and new == stem[-1] else Alternation(old, new, "")


class _Tables:
    """The words of each lexeme, as the grammar stands."""

    def __init__(self, edge: StemEdge) -> None:
        self.of_lexeme: dict[tuple[str, str], frozenset[str]] = {}
        self._of_word: dict[str, list[frozenset[str]]] = defaultdict(list)
        self._stacks: dict[str, list[re.Pattern[str]]] = defaultdict(list)
        for paradigm in edge.classes:
            cells, *slots = ("|".join(map(re.escape, x)) for x in (paradigm.endings, *paradigm.slots))
            stack = re.compile(f"(?:{cells})(?=.)" + "".join(f"(?:{slot})?" for slot in slots))
            for stem in paradigm.stems:
                if slots:
                    self._stacks[stem].append(stack)
                table = edge.words.intersection([stem + ending for ending in paradigm.endings])
                self.of_lexeme[paradigm.id, stem] = table
                for word in table:
                    self._of_word[word].append(table)

    def supports(self, witness: Witness, endings: frozenset[str]) -> bool:
        """Whether the word is better explained by the alternation than by a lexeme that has it now."""
        seat, word = witness.seat, witness.word
        if word.startswith(seat.stem) and word[len(seat.stem) :] in {"", *endings}:
            return False
        if seat.forms:
            return word in seat.forms
        for cut in range(1, len(word)):
            stacks = self._stacks.get(word[:cut], ()) if word[:cut] != witness.other else ()
            if any(stack.fullmatch(word, cut) for stack in stacks):
                return False
        # It must be able to bring along all the words that it shares a table with.
        return all(
            any(mate.startswith(stem) and mate[len(stem) :] in endings for stem in (seat.stem, witness.other))
            for table in self._of_word.get(word, ())
            for mate in table
        )


def _endings_with_kin(host: ClassAtEdge, taken: dict[str, list[str]]) -> frozenset[str]:
    """A class's endings, and other classes' that begin alike and that many of its stems take."""
    onsets = {ending[:1] for ending in host.endings}
    seen = Counter(ending for stem in host.stems for ending in taken.get(stem, ()))
    kin = (ending for ending, stems in seen.items() if ending[0] in onsets and stems > _KIN * len(host.stems))
    return frozenset([*host.endings, *kin])


def _seats(
    edge: StemEdge,
    host: ClassAtEdge,
    endings: frozenset[str],
    taken: dict[str, list[str]],
    tables: _Tables,
    *,
    guests: bool,
) -> Iterator[Seat]:
    native = set(host.stems)
    stems: dict[str, frozenset[str]] = dict.fromkeys(host.stems, frozenset())
    for guest in edge.classes if guests else ():
        # A small class may have a rare ending more, as nouns have `'s`.
        main = set(guest.endings[: max(2, len(guest.endings) - 1)])
        if set(host.endings) > main and len(host.endings) > len(guest.endings):
            stems = dict.fromkeys(guest.stems, frozenset[str]()) | stems
        else:
            stems |= {lent: tables.of_lexeme[guest.id, stem] for stem, lent in _lent_stems(edge, guest, host)}
    # With slots, an ending may be seen only inside longer words.
    inner = {ending[0] for ending in endings if ending and host.slots}
    for stem, forms in stems.items():
        onsets = [ending[0] for ending in taken.get(stem, ()) if ending in endings]
        onsets += [onset for onset in inner if stem + onset in edge.starts]
        if "" in endings and stem in edge.words:
            onsets.append("")
        yield Seat(host.id, stem, stem in native, frozenset(onsets), forms)


def _endings_taken(edge: StemEdge) -> dict[str, list[str]]:
    """Each start of a word, with the classes' endings that follow it in the corpus."""
    endings = {ending for paradigm in edge.classes for ending in paradigm.endings if ending}
    tails = {ending[start:] for ending in endings for start in range(len(ending))}
    taken = defaultdict(list)
    for word in sorted(edge.words):
        for cut in range(len(word) - 1, 0, -1):
            if (tail := word[cut:]) not in tails:
                break
            if tail in endings:
                taken[word[:cut]].append(tail)
    return taken


def _lent_stems(edge: StemEdge, guest: ClassAtEdge, host: ClassAtEdge) -> Iterator[tuple[str, str]]:
    """The guest's stems, each with the host's cut of it, if the two classes differ only at the boundary."""
    if guest is host or not guest.stems or len(guest.endings) > len(host.endings) + 1:
        return
    shared = commonprefix(guest.endings)  # noqa: RUF071 (these are not paths)
    stems = {stem: stem + shared for stem in guest.stems}
    endings = [ending[len(shared) :] for ending in guest.endings[: len(host.endings)]]
    if not shared and "" in endings:
        [(last, count)] = Counter(stem[-1:] for stem in guest.stems[:100]).most_common(1)
        if count >= 0.9 * len(guest.stems[:100]):
            stems = {stem: stem[:-1] for stem in stems if stem.endswith(last)}
            endings = [last + ending for ending in endings]
    for tail in dict.fromkeys(ending[:length] for ending in endings for length in range(_LONGEST + 1)):
        if _differs_at_the_boundary(endings, tail, frozenset(host.endings)) and not edge.inflects(tail):
            yield from ((stem, root + tail) for stem, root in stems.items())


def _differs_at_the_boundary(endings: list[str], tail: str, theirs: frozenset[str]) -> bool:
    """Whether some endings are `tail` and one of theirs, and most of the rest have other letters for it."""
    plain = {ending[len(tail) :] for ending in endings if ending.startswith(tail)} & theirs
    rest = [ending for ending in endings if not (ending.startswith(tail) and ending[len(tail) :] in plain)]
    free = theirs - plain - {""}
    altered = sum(any(ending[cut:] in free for cut in range(_LONGEST + 1)) for ending in rest) if plain else 0
    return 0 < altered <= 3 * len(plain) and len(plain) + altered >= 0.8 * len(endings)
