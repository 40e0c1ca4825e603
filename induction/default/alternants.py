"""Stems that change inside, joined into one lexeme: `piens-a` is a form of `pens-ar`.

`pens` and `piens` differ by `e` and `ie`, and share out the cells between them: one has `-ar` and `-ó`, the
other `-a` and `-an`. When several pairs of stems differ alike and share out the cells alike, the change is
real, and the changed forms become exceptions. A change in a stem's last letter is left to spelling rules.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

from induction.default.draft import Draft, Member
from induction.default.paradigms import RICH

FEWEST_PAIRS = 4
REACH = 4
"""How far from the end of a stem a change may start."""


class _Change(NamedTuple):
    """A letter, what it becomes, and the endings before which it does."""

    old: str
    new: str
    endings: list[str]


def with_alternants(drafts: list[Draft], words: Collection[str]) -> list[Draft]:
    """The drafts with changed forms as exceptions, and without the members that are only such forms.

    A member with no confidence serves as evidence, and then goes too.
    """
    fillers = defaultdict(list)
    for stem in sorted({m.stem for draft in drafts if len(draft.cells) >= RICH for m in draft.members}):
        for before, letters, after in (*_gaps(stem, 1), *_gaps(stem, 2)):
            fillers[before, after].append(letters)
    members = []
    for draft in drafts:
        sound = [member for member in draft.members if member.confidence]
        endings = [suffix for _, suffix in draft.cells]
        found = _changes(sound, endings, fillers, words) if len(endings) >= RICH else []
        # Of a change and its opposite, the one that leaves the citation form alone is the right way round.
        basic = {(change.new, change.old) for change in found if draft.citation[1] not in change.endings}
        changes = [c for c in found if (c.old, c.new) not in basic or draft.citation[1] not in c.endings]
        members.append([_changed(member, changes, words) for member in sound] if changes else sound)
    taken = {form for kept in members for member in kept for _, form in member.exceptions}
    return [
        replace(draft, members=[m for m in kept if m.exceptions or not taken.issuperset(m.forms)])
        for draft, kept in zip(drafts, members, strict=True)
    ]


def _gaps(stem: str, width: int) -> Iterator[tuple[str, str, str]]:
    """Every way to take some letters from the inside of a stem."""
    for start in range(max(0, len(stem) - REACH), len(stem) - width):
        yield stem[:start], stem[start : start + width], stem[start + width :]


def _changes(
    members: list[Member],
    endings: list[str],
    fillers: dict[tuple[str, str], list[str]],
    words: Collection[str],
) -> list[_Change]:
    pairs = defaultdict(list)
    for member in members:
        for before, old, after in _gaps(member.stem, 1):
            for new in fillers[before, after]:
                if new != old:
                    pairs[old, new].append((member.stem, before + new + after))
    return [
        _Change(old, new, cells)
        for (old, new), stems in pairs.items()
        if len(stems) >= FEWEST_PAIRS and (cells := _changed_cells(stems, endings, words))
    ]


def _changed_cells(pairs: list[tuple[str, str]], endings: list[str], words: Collection[str]) -> list[str]:
    """The cells in which pairs of stems use the second, if they really do share the cells out."""

    def attested(stems: Iterable[str]) -> Counter[str]:
        return Counter([ending for stem in stems for ending in endings if stem + ending in words])

    plain, changed = (attested(stems) for stems in zip(*pairs, strict=True))
    cells = [ending for ending in endings if changed[ending] >= max(2, 3 * plain[ending])]
    inside, stray = sum(changed[cell] for cell in cells), sum(plain[cell] for cell in cells)
    shared_out = inside >= max(2 * FEWEST_PAIRS, 0.7 * changed.total()) and stray <= 0.15 * plain.total()
    return cells if shared_out and plain.total() > inside else []


def _changed(member: Member, changes: list[_Change], words: Collection[str]) -> Member:
    """A member with the changes that its words bear out. Where two compete, an attested form wins."""
    forms = []
    for before, old, after in _gaps(member.stem, 1):
        for _, new, cells in (change for change in changes if change.old == old):
            stem = before + new + after
            margin = sum((stem + cell in words) - 2 * (member.stem + cell in words) for cell in cells)
            if margin >= (1 if len(member.stem) > 3 else 2):
                forms += [(stem + cell in words, margin, cell, stem + cell) for cell in cells]
    exceptions = {("", cell): form for _, _, cell, form in sorted(forms)}
    return member._replace(exceptions=tuple(exceptions.items())) if forms else member
