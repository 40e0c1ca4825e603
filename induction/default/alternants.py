"""Stems that change inside, joined into one lexeme: `piens-a` is a form of `pens-ar`.

`pens` and `piens` differ by `e` and `ie`, and share out the cells between them: one has `-ar` and `-ó`, the
other `-a` and `-an`. When several pairs of stems differ alike and share out the cells alike, the change is
real, and the changed forms become exceptions. A change in a stem's last letter is left to spelling rules.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator
from dataclasses import replace

from induction.default.draft import Draft, Member

Change = tuple[str, str]

FEWEST_CELLS = 8
FEWEST_PAIRS = 4
REACH = 4
"""How far from the end of a stem a change may start."""


def with_alternants(drafts: list[Draft], words: Collection[str]) -> list[Draft]:
    """The drafts with changed forms as exceptions, and without the lexemes that were only such forms."""
    rich = [draft for draft in drafts if len(draft.cells) >= FEWEST_CELLS]
    gapped = defaultdict(list)
    for stem in sorted({member.stem for draft in rich for member in draft.members}):
        for before, letters, after in _gaps(stem):
            gapped[before, after].append(letters)
    joined = [_joined(draft, gapped, words) if len(draft.cells) >= FEWEST_CELLS else draft for draft in drafts]
    taken = {form for draft in joined for member in draft.members if member.confidence for _, form in member.exceptions}
    return [
        replace(draft, members=[m for m in draft.members if m.confidence and (m.exceptions or not taken.issuperset(m.forms))])
        for draft in joined
    ]


def _gaps(stem: str) -> Iterator[tuple[str, str, str]]:
    """Every way to take one or two letters from the inside of a stem."""
    for start in range(max(0, len(stem) - REACH), len(stem) - 1):
        for end in range(start + 1, min(start + 3, len(stem))):
            yield stem[:start], stem[start:end], stem[end:]


def _joined(draft: Draft, gapped: dict[tuple[str, str], list[str]], words: Collection[str]) -> Draft:
    endings = [suffix for _, suffix in draft.cells]
    pairs = defaultdict(list)
    for member in (m for m in draft.members if m.confidence):
        for before, old, after in _gaps(member.stem):
            for new in gapped[before, after]:
                if len(old) == 1 and old != new:
                    pairs[old, new].append((member.stem, before + new + after))
    changes = {
        change: cells
        for change, stems in pairs.items()
        if len(stems) >= FEWEST_PAIRS and (cells := _changed_cells(stems, endings, words))
    }
    return replace(draft, members=[_changed(member, changes, words) for member in draft.members]) if changes else draft


def _changed_cells(pairs: list[tuple[str, str]], endings: list[str], words: Collection[str]) -> list[str]:
    """The cells in which pairs of stems use the second, if they really do share the cells out."""

    def attested(stems: Iterable[str]) -> Counter[str]:
        return Counter(ending for stem in stems for ending in endings if stem + ending in words)

    plain, changed = (attested(stems) for stems in zip(*pairs, strict=True))
    cells = [ending for ending in endings if changed[ending] >= max(2, 3 * plain[ending])]
    inside, stray = sum(changed[cell] for cell in cells), sum(plain[cell] for cell in cells)
    shared_out = inside >= max(2 * FEWEST_PAIRS, 0.7 * changed.total()) and stray <= 0.15 * plain.total()
    return cells if shared_out and plain.total() > inside else []


def _changed(member: Member, changes: dict[Change, list[str]], words: Collection[str]) -> Member:
    def support(stem: str, cells: list[str]) -> int:
        return sum(stem + cell in words for cell in cells)

    options = [
        (support(before + new + after, cells) - 2 * support(member.stem, cells), before + new + after, cells)
        for before, letters, after in _gaps(member.stem)
        for (old, new), cells in changes.items()
        if old == letters
    ]
    least = 1 if len(member.stem) > 3 else 2
    forms = sorted(
        (stem + cell in words, margin, cell, stem + cell)
        for margin, stem, cells in options
        if margin >= least
        for cell in cells
    )
    return member._replace(exceptions=tuple({("", cell): form for _, _, cell, form in forms}.items()))
