"""Stems that change inside, joined into one lexeme: `piens-a` is a form of `pens-ar`, and `jar-en` of `jaar`.

`pens` and `piens` differ by `e` and `ie`, and are in complementary distribution: one has `-ar` and `-ó`, the
other `-a` and `-an`. When several pairs of stems differ alike and share out the cells alike, the change is
real, and the changed forms become exceptions. A change in a stem's last letter is left to spelling rules.
"""

from __future__ import annotations

from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Collection, Mapping, Sequence

from induction.analyze.text.parameters import Parameters
from induction.analyze.text.writing.lexicon import BARE, Entry, Form, Frame

_REACH = 4
"""How far from the end of a stem a change may start."""

_Attested = Mapping[str, Mapping[Frame, int]]
"""For each stem, its words by their frames."""

_Pairs = dict[tuple[str, str], list[tuple[str, str]]]
"""For each change, the stems that it relates: one that is cited, and the other."""


def with_alternants(
    classes: list[list[Entry]], words: Sequence[str], parameters: Parameters
) -> list[list[Entry]]:
    """The classes with changed forms as exceptions, and without the entries that are only such forms."""
    numbers, taken = {word: number for number, word in enumerate(words)}, set[int]()
    backwards = sorted([word[::-1] for word in words])
    by_ending = [word[::-1] for word in backwards]
    grouped = {
        x.word for entries in classes for entry in entries if len(entry.forms) > 1 for x in entry.forms
    }
    for entries in classes:
        frames = {
            form.frame: "".join(form.frame[1]) for x in entries for form in x.forms if not form.frame[0]
        }
        attested: dict[str, dict[Frame, int]] = defaultdict(dict)
        for frame, ending in frames.items():
            first, last = (bisect_left(backwards, ending[::-1] + x) for x in ("", "\U0010ffff"))
            for word in by_ending[first:last] if ending else ():
                attested[word[: -len(ending)]][frame] = numbers[word]
        listed = {entry.stem: entry for entry in entries}
        if BARE in frames:
            changes = _opened(words, attested)
            for stem in {
                stem for pairs in changes.values() for pair in pairs for stem in pair
            } & numbers.keys():
                attested[stem][BARE] = numbers[stem]
        else:
            changes = _replaced(listed, attested) if len(frames) > _REACH else {}
        for pairs in changes.values():
            changed = _changed(pairs, attested, parameters)
            for stem, other in pairs if changed else ():
                ours, theirs = attested[stem], attested[other]
                kept = [Form(word, frame) for frame, word in ours.items() if frame not in changed]
                moved = [Form(word, frame) for frame, word in theirs.items() if frame in changed]
                is_joined = other in listed and listed[other].exceptions
                if is_joined or not kept or 2 * len(moved) <= len(theirs) + len(ours) - len(kept):
                    continue
                if stem not in listed and grouped.isdisjoint(form.word for form in kept):
                    entries.append(listed.setdefault(stem, Entry(stem, (stem,), kept, parameters.sure[1])))
                if (entry := listed.get(stem)) and not entry.exceptions:
                    entry.exceptions = {frame: other + frames[frame] for frame in frames if frame in changed}
                    entry.forms = [form for form in entry.forms if form.frame not in changed] + moved
                    grouped |= {form.word for form in kept}
                    taken |= {form.word for form in (entry.forms if BARE in frames else moved)}
    return [
        [
            x
            for x in entries
            if x.exceptions or 2 * sum(form.word in taken for form in x.forms) <= len(x.forms)
        ]
        for entries in classes
    ]


def _opened(words: Sequence[str], attested: _Attested) -> _Pairs:
    """A bare stem may lose its last but one letter before an ending, as the ending opens its syllable.

    Most words have some neighbour, so no other change is looked for in them.
    """
    pairs = defaultdict(list)
    for word in [word for word in words if word[:-2] + word[-1] in attested and len(word) > _REACH]:
        if word[-2] != word[-1]:
            pairs[word[-2], word[-3] * (word[-3] == word[-2])].append((word, word[:-2] + word[-1]))
    return pairs


def _replaced(stems: Collection[str], attested: _Attested) -> _Pairs:
    """The changes of a letter into one or two."""
    gaps = defaultdict(list)
    for stem in stems:
        for place in range(max(1, len(stem) - _REACH), len(stem) - 1):
            gaps[stem[:place], stem[place + 1 :]].append((stem[place], stem))
    pairs = defaultdict(list)
    starts = {before for before, _ in gaps}
    for other in attested:
        for place in range(max(1, len(other) - _REACH - 1), len(other) - 1):
            if (before := other[:place]) in starts:
                for end in range(max(place + 1, len(other) - _REACH + 1), min(place + 3, len(other))):
                    for old, stem in gaps.get((before, other[end:]), ()):
                        if old != other[place:end]:
                            pairs[old, other[place:end]].append((stem, other))
    return pairs


def _changed(pairs: list[tuple[str, str]], attested: _Attested, parameters: Parameters) -> set[Frame]:
    """The cells that take the other stem, if enough pairs agree and the first stem is the main one."""
    if len(pairs) < parameters.alternations:
        return set()
    plain, other = (Counter(frame for pair in pairs for frame in attested.get(pair[n], ())) for n in (0, 1))
    changed = {frame for frame, count in other.items() if count > max(1, plain[frame])}
    inside, outside = (sum(counts[frame] for frame in changed) for counts in (other, plain))
    stray, rest = other.total() - inside, plain.total() - outside
    clean = outside < parameters.absent * inside and stray < parameters.absent * rest
    is_main = BARE not in changed if BARE in plain else len(plain.keys() - changed) > len(changed)
    enough = inside >= parameters.alternations * (4 if BARE in plain else 2)
    return changed if clean and is_main and enough else set()
