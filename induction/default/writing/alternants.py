"""Stems that change inside, joined into one lexeme: `piens-a` is a form of `pens-ar`.

`pens` and `piens` differ by `e` and `ie`, and are in complementary distribution: one has `-ar` and `-ó`, the
other `-a` and `-an`. When several pairs of stems differ alike and share out the cells alike, the change is
real, and the changed forms become exceptions. A change in a stem's last letter is left to spelling rules.
"""

from __future__ import annotations

from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence

from induction.default.parameters import Parameters
from induction.default.writing.lexicon import Entry, Form, Frame

_REACH = 4
"""How far from the end of a stem a change may start."""

_Pair = tuple[Entry, str]


def with_alternants(
    classes: list[list[Entry]], words: Sequence[str], parameters: Parameters
) -> list[list[Entry]]:
    """The classes with changed forms as exceptions, and without the entries that are only such forms."""
    numbers, taken = {word[::-1]: number for number, word in enumerate(words)}, dict[int, Entry]()
    backwards = sorted(numbers)
    for entries in classes:
        frames = {
            form.frame: "".join(form.frame[1]) for x in entries for form in x.forms if not form.frame[0]
        }
        if len(frames) <= _REACH:
            continue
        attested: dict[str, dict[Frame, int]] = defaultdict(dict)
        for frame, ending in frames.items():
            first, last = (bisect_left(backwards, ending[::-1] + x) for x in ("", "\U0010ffff"))
            for word in backwards[first:last] if ending else ():
                attested[word[: len(ending) - 1 : -1]][frame] = numbers[word]
        for pairs in _pairs(entries, attested).values():
            if len(pairs) >= parameters.alternations and (changed := _changed(pairs, attested, parameters)):
                for entry, other in pairs:
                    ours, theirs = attested[entry.stem].keys(), attested[other]
                    if (
                        len(changed & theirs.keys()) > len(changed & ours) + len(theirs.keys() - changed)
                        and ours - changed
                        and not entry.exceptions
                    ):
                        entry.exceptions = {
                            frame: other + frames[frame] for frame in frames if frame in changed
                        }
                        entry.forms = [form for form in entry.forms if form.frame not in changed]
                        entry.forms += [
                            Form(word, frame) for frame, word in theirs.items() if frame in changed
                        ]
                        taken |= {word: entry for frame, word in theirs.items() if frame in changed}
    return [
        [
            x
            for x in entries
            if x.exceptions or 2 * sum(form.word in taken for form in x.forms) <= len(x.forms)
        ]
        for entries in classes
    ]


def _gaps(stem: str, size: int) -> Iterator[tuple[str, str, str]]:
    for place in range(max(1, len(stem) - _REACH - size + 1), len(stem) - size):
        yield stem[:place], stem[place : place + size], stem[place + size :]


def _pairs(entries: list[Entry], attested: Mapping[str, object]) -> dict[tuple[str, str], list[_Pair]]:
    """For each change of a letter into one or two, the entries and the other stems that it relates."""
    gaps = defaultdict(list)
    for entry in entries:
        for before, old, after in _gaps(entry.stem, 1):
            gaps[before, after].append((old, entry))
    pairs = defaultdict(list)
    edges = {(before[:size], after[-1]) for before, after in gaps for size in range(1, len(before) + 1)}
    for stem in (x for x in attested if (x[: max(1, len(x) - _REACH - 1)], x[-1:]) in edges):
        for before, new, after in (*_gaps(stem, 1), *_gaps(stem, 2)):
            for old, entry in gaps.get((before, after), ()):
                if old != new:
                    pairs[old, new].append((entry, stem))
    return pairs


def _changed(
    pairs: list[_Pair], attested: Mapping[str, Mapping[Frame, int]], parameters: Parameters
) -> set[Frame]:
    """The cells that take the other stem, if the pairs agree on them and the first stem has more."""
    plain = Counter(frame for entry, _ in pairs for frame in attested.get(entry.stem, ()))
    other = Counter(frame for _, stem in pairs for frame in attested[stem])
    changed = {frame for frame, count in other.items() if count > max(1, plain[frame])}
    inside, outside = (sum(counts[frame] for frame in changed) for counts in (other, plain))
    stray, rest = other.total() - inside, plain.total() - outside
    clean = outside < parameters.absent * inside and stray < parameters.absent * rest
    return (
        changed
        if clean and inside >= 2 * parameters.alternations and len(plain.keys() - changed) > len(changed)
        else set()
    )
