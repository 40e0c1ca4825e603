"""The cells that a set of stems implies, told from derivation by how evenly their tokens are spread.

Inflection is obligatory: a verb that is used often enough turns up in every cell. So from the tokens of
`-aban` we can say how many verbs should show it, and about that many do. The tokens of `-ación` are as many,
but heaped on the few verbs that have such a noun. The stems that show an ending, over the stems that should,
are its evenness: near 0.8 for `-aban` and 0.4 for `-ación`.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice

import numpy as np

from induction.default.arrays import Floats, Ints, Mask, descending, total
from induction.default.endings import Endings
from induction.default.vocabulary import damped

EVEN = 0.52
"""The evenness from which an ending is inflection."""
SAMPLE = 1000
"""Stems enough to judge a class by."""
CANDIDATES = 120
"""The endings that are weighed for one class."""
GAP = 4
"""A paradigm's cells thin out gradually. What lies beyond a drop by this factor is not part of it."""
VOUCHED = 0.3
"""The evenness that is enough for a cell of a kindred class."""
PARTICLES = 300
"""The commonest words, among which are any that can lean on another as clitics."""
CLITIC = 0.8
"""The evenness from which a cell with such a word on it is a cell all the same."""
RICH = 8
"""From this many cells on, a lexeme is expected to show only a few of them."""


@dataclass(frozen=True)
class Paradigm:
    """Some stems, and the endings seen with them, commonest first."""

    stems: Ints
    endings: Ints
    shown: Floats
    """For each ending, the share of the stems that show it."""
    evenness: Floats
    core: Mask
    """Which endings are cells."""
    rates: Floats
    """For each cell, its share of a lexeme's sightings."""
    forms: Ints
    """The rows of the words in the cells, for a sample of the stems."""
    rivals: Ints
    """Two endings that show the stems to be of two classes, as `-er` and `-ir` do, or else none."""

    @cached_property
    def cells(self) -> Ints:
        return self.endings[self.core]

    @property
    def words(self) -> float:
        """About how many words the stems have in the cells."""
        return float(self.shown[self.core].sum() * len(self.stems))


def evenness(counts: Floats, rest: Floats, trust: Floats) -> Floats:
    """For each column of tokens by stem, its evenness, given the tokens of the stems' other forms."""
    ceiling = np.sort(rest.max(1))[int(0.95 * (len(rest) - 1))]
    weight = trust[:, None] * np.minimum(1, ceiling / np.maximum(rest, 1))
    rate = (np.minimum(counts, 3 * rest) * weight).sum(0) / ((rest * weight).sum(0) + 1e-9)
    due = 1 - 1 / (1 + rate * rest)
    # Half a stem's worth of doubt keeps a few stems from proving much.
    return np.asarray((trust @ ((counts > 0) * due) + 0.15) / (trust @ (due * due) + 0.5))


def implied_by(index: Endings, stems: Ints, anchors: Ints, vouched: Ints | None = None) -> Paradigm:
    """The paradigm of some stems, which has at least the `anchors` as cells.

    The `vouched` endings are cells of a kindred class, and need less evidence.
    """
    sample = stems[:: 1 + len(stems) // SAMPLE]
    trust = index.splits.trust[sample]
    endings, counts, rows = _tabulate(index, sample, anchors)
    present = counts > 0
    shown = trust @ present / trust.sum()
    core = fixed = np.isin(endings, anchors)
    own = shown / index.words[endings]
    for _ in range(2):
        even = evenness(counts, counts[:, core].sum(1, keepdims=True) - counts * core, trust)
        best = descending(trust * np.log1p(counts[:, core]).sum(1))[: max(5, len(sample) // 10)]
        # A rare ending is even by accident, unless the best-attested stems have it or few other words do.
        telling = (present[best].mean(0) >= 0.4) | (own >= 0.35 * own[fixed].max())
        core = telling & (even >= EVEN) & (present.sum(0) >= 3) & (shown >= 0.01) | (shown >= 0.7)
        if vouched is not None:
            core |= np.isin(endings, vouched) & (even >= VOUCHED) & (shown >= 0.01)
        core = fixed | _before_gap(core | fixed, shown)
    forms = rows[np.isin(index.splits.suffix[rows], endings[core])]
    rates = _rates(counts[:, core], trust)
    rivals = _rivals(index.spelled(endings), present, even, present[:, core].sum(1), trust)
    return Paradigm(stems, endings, shown, even, core, rates, forms, endings[rivals])


def parted(index: Endings, paradigm: Paradigm) -> list[Paradigm]:
    """The paradigm itself, or one for each of its rival endings, which inherits the cells that it shows."""
    shared = paradigm.core & ~np.isin(paradigm.endings, paradigm.rivals)
    if not len(paradigm.rivals) or shared.sum() < 2:
        return [paradigm]
    _, rows = index.forms(paradigm.stems)
    cells, parts = paradigm.endings[shared], []
    for rival in paradigm.rivals:
        stems = rows[index.splits.suffix[rows] == rival]
        shown = (index.splits.suffix[index.forms(stems)[1], None] == cells).sum(0) / len(stems)
        parts.append(
            implied_by(index, stems, np.append(rival, cells[shown >= paradigm.shown[shared] / 3]), cells)
        )
    return parts


def revised(index: Endings, paradigm: Paradigm, all_cells: Ints, known_clitics: set[str]) -> Paradigm:
    """A rich paradigm with two kinds of borderline ending judged again, given the cells of all the classes.

    `-o` looks uneven among the verbs only because nouns end so too, and is a cell. `-arlo` is a cell with a
    common word stuck on, and is not.
    """
    if len(paradigm.cells) < RICH:
        return paradigm
    spelled = np.array(index.spelled(paradigm.endings))
    length = np.strings.str_len(spelled)
    extends = np.strings.startswith(spelled[:, None], spelled) & (length[:, None] > length) & (length > 0)
    shared = np.isin(paradigm.endings, all_cells) & ~paradigm.core & (length > 0)
    homonym = shared & (paradigm.evenness >= 0.3) & (paradigm.shown >= 0.1) & ~extends[:, shared].any(1)
    clitic = [
        bool(particles & known_clitics or (particles and even < CLITIC))
        for particles, even in zip(_leaning(index, paradigm), paradigm.evenness, strict=True)
    ]
    core = paradigm.core & ~np.array(clitic) | homonym
    rates = paradigm.shown / paradigm.shown[paradigm.core].sum()
    rates[paradigm.core] = paradigm.rates
    return replace(paradigm, core=core, rates=rates[core] / rates[core].sum())


def clitics(index: Endings, paradigm: Paradigm) -> set[str]:
    """The common words that a well-attested class shows to be clitics, for classes too small to show it."""
    even: set[str] = set()
    uneven: set[str] = set()
    for particles, evenness in zip(_leaning(index, paradigm), paradigm.evenness * paradigm.core, strict=True):
        (even if evenness >= CLITIC else uneven).update(particles)
    return uneven - even


def _leaning(index: Endings, paradigm: Paradigm) -> list[set[str]]:
    """For each ending, the common words that it adds to a cell."""
    bases = [cell for cell in index.spelled(paradigm.cells) if len(cell) > 1]
    particles = {word for word in islice(index.vocabulary.words, PARTICLES) if len(word) > 1}
    return [
        particles & {ending[len(base) :] for base in bases if ending.startswith(base)}
        for ending in index.spelled(paradigm.endings)
    ]


def _tabulate(index: Endings, stems: Ints, anchors: Ints) -> tuple[Ints, Floats, Ints]:
    """The stems' commonest endings, the tokens of each stem with each, and the rows of all their words."""
    splits = index.splits
    owner, rows = index.forms(stems)
    endings, ending, seen = np.unique(splits.suffix[rows], return_inverse=True, return_counts=True)
    order = descending(total(ending, splits.trust[stems][owner]))
    order = order[((seen > 1) & (np.argsort(order) < CANDIDATES) | np.isin(endings, anchors))[order]]
    column = np.full(len(endings), len(order))
    column[order] = np.arange(len(order))
    counts = np.zeros((len(stems), len(order) + 1))
    counts[owner, column[ending]] = index.vocabulary.counts[splits.word[rows]]
    return endings[order], counts[:, :-1], rows


def _before_gap(core: Mask, shown: Floats) -> Mask:
    shares = shown[core]
    gaps = np.flatnonzero(shares[1:] * GAP < shares[:-1])
    return core & (shown >= shares[gaps[0]]) if len(gaps) else core


def _rates(counts: Floats, trust: Floats) -> Floats:
    """The rates at which draws from the cells would leave each stem with the forms that it has."""
    present = counts > 0
    sightings = np.maximum(damped(counts).sum(1, keepdims=True), 1)
    rates = trust @ present + 0.5
    for _ in range(5):
        draws = sightings * rates / rates.sum()
        rates = trust @ (present * draws / -np.expm1(-draws)) + 0.5
    return np.asarray(rates / rates.sum())


def _rivals(endings: list[str], present: Mask, even: Floats, forms: Ints, trust: Floats) -> Ints:
    """The two columns, if any, that shun each other beyond chance, and yet between them are obligatory.

    An ending is backed by those built on it: `-erá` and `-erse` also show that a stem takes `-er`.
    """
    shown = trust @ present / trust.sum()
    partial = np.flatnonzero((even >= 0.25) & (shown >= 0.06) & (shown < 0.8))
    partial = partial[present[:, partial].sum(0) >= 4]
    if len(partial) < 2:
        return np.zeros(0, np.int64)
    spelled = np.array(endings)
    bases = spelled[partial, None]
    backing = (spelled == bases) | np.strings.startswith(spelled, bases) & (np.strings.str_len(bases) > 1)
    seen = present @ backing.T.astype(float) > 0
    together = (seen.T * trust) @ seen
    alone = together.diagonal()
    # Any two endings meet more often than their shares suggest, on the stems that have many forms.
    crowding = np.average(forms**2, weights=trust) / np.average(forms, weights=trust) ** 2
    due = np.minimum(np.outer(alone, alone) / trust.sum() * crowding, np.minimum.outer(alone, alone))
    surprise = due - together + together * np.log((together + 1e-9) / due)
    surprise *= (together < due / 4) & (even[partial, None] + even[partial] > 0.9)
    # Among many pairs one will look surprising, so each pays for its share of the search.
    share = backing.sum(1) / backing.sum()
    surprise -= np.log1p(0.5 / np.outer(share, share))
    pair = np.unravel_index(surprise.argmax(), surprise.shape)
    return np.array(partial[list(pair)] if surprise[pair] > 1 else [], np.int64)
