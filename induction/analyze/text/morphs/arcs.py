"""The pieces of each word that may be its morphs."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from induction.analyze.given import Given
from induction.analyze.text.morphs.spelling import Spelling
from induction.arrays import Floats, Ints, Mask, marked, members_of, numbered, spread

PREFIX, ROOT, SUFFIX, EDGE = range(4)
"""The hidden states. A word starts and ends in the last."""


class Arcs(NamedTuple):
    """Pieces of words in roles, in the order of how far into its word each ends."""

    role: Ints
    start: Ints
    end: Ints
    morph: Ints
    """The same for arcs with one spelling and one role."""


def every_arc(spelling: Spelling, words: Mask, given: Mapping[int, Given], longest: int) -> Arcs:
    """Any piece of some words may be a root, and one that several have may be an affix."""
    places = np.flatnonzero(words[spelling.word])
    places = places[spelling.outwards(places)]
    owner, back = spread(spelling.offset[places])
    end = places[owner]
    start = end - back - 1
    piece, _ = numbered(spelling.fingerprints(start, end))
    affix = (back < longest) & (np.bincount(piece)[piece] > 1)
    roles = affix & (spelling.letters[end] > 0), np.ones_like(affix), affix & (spelling.offset[start] > 0)
    allowed = np.stack(roles, 1)
    if given:
        cuts = [spelling.starts[word] + cut for word, own in given.items() for cut in (0, *own.cuts)]
        edge = marked(np.append(np.array(cuts, np.int64), spelling.ends), len(spelling.word))
        before, (first, last) = np.cumsum(edge), stem_places(spelling, given)[:, spelling.word[start]]
        whole = edge[start] & edge[end] & (before[end] - before[start] == 1)
        roles = whole & (end <= first), (start == first) & (end == last), whole & (start >= last)
        allowed = np.where(last[:, None] > 0, np.stack(roles, 1), allowed)
    arc, role = np.divmod(np.flatnonzero(allowed), 3)
    return Arcs(role, start[arc], end[arc], 3 * piece[arc] + role)


def arcs_around(
    spelling: Spelling, known: Arcs, counts: Floats, given: Mapping[int, Given], longest: int
) -> tuple[Arcs, Floats]:
    """In every word, the chains of affixes that have `counts` among the `known` arcs, and the roots between.

    The counts come back too, for the new arcs.
    """
    is_given = marked(np.fromiter(given, np.int64), len(spelling.words))
    fixed = is_given[spelling.word[known.start]]
    parts = [(known.role[fixed], known.start[fixed], known.end[fixed], counts[fixed])]
    reached = []
    for role, step, frontier in (
        (PREFIX, 1, spelling.starts[~is_given]),
        (SUFFIX, -1, spelling.ends[~is_given]),
    ):
        used = np.flatnonzero((known.role == role) & (counts > 1))
        prints, first = np.unique(
            spelling.fingerprints(known.start[used], known.end[used]), return_index=True
        )
        seen = marked(frontier, len(spelling.word))
        while len(frontier) and len(prints):
            inside = spelling.offset[frontier]
            room = (spelling.lengths[spelling.word[frontier]] - inside if role == PREFIX else inside) - 1
            owner, length = spread(room.clip(0, longest))
            far = frontier[owner] + step * (length + 1)
            start, end = (frontier[owner], far)[::step]
            wanted = spelling.fingerprints(start, end)
            place = np.searchsorted(prints, wanted).clip(max=len(prints) - 1)
            hit = np.flatnonzero(prints[place] == wanted)
            parts.append((np.full(len(hit), role), start[hit], end[hit], counts[used[first[place[hit]]]]))
            frontier = np.flatnonzero(marked(far[hit], len(seen)) & ~seen)
            seen[frontier] = True
        reached.append(np.flatnonzero(seen))
    start, end = spans(spelling, reached[0], reached[1])
    parts.append((np.full(len(start), ROOT), start, end, np.zeros(len(start))))
    roles, start, end, counts = map(np.concatenate, zip(*parts, strict=True))
    order = spelling.outwards(end)
    roles, start, end = roles[order], start[order], end[order]
    return Arcs(roles, start, end, 3 * numbered(spelling.fingerprints(start, end))[0] + roles), counts[order]


def spans(spelling: Spelling, starts: Ints, ends: Ints) -> tuple[Ints, Ints]:
    """Every piece of a word that runs from one of the `starts` to one of the `ends`, which are in order."""
    sizes = np.bincount(spelling.word[ends], minlength=len(spelling.words))
    owner, row = members_of(sizes, spelling.word[starts])
    fits = ends[row] > starts[owner]
    return starts[owner[fits]], ends[row[fits]]


def stem_places(spelling: Spelling, given: Mapping[int, Given]) -> Ints:
    """Two rows, by word: where its given stem starts and ends, or else 0."""
    places = np.zeros((2, len(spelling.words)), np.int64)
    for word, own in given.items():
        places[:, word] = spelling.starts[word] + np.array(own.stem)
    return places
