"""A class parted where its lexemes keep different company, and take different endings too.

By spelling alone, German `Ø.e.en.er.es` is one class. But its lexemes fall into kinds by their neighbours and
capitals: nouns, adjectives and verbs. A mixture of two kinds is fitted from several starts, with each lexeme
judged by all the others, so that a class of one kind gains nothing from being parted.
"""

from __future__ import annotations

import numpy as np

from induction.default.arrays import Floats, Ints, Mask, descending, marked, numbered, total
from induction.default.company import Company
from induction.default.endings import Endings
from induction.default.paradigms import Paradigm, implied_by

FEWEST = 60
"""The lexemes that each part must have."""
MOST_CELLS = 15
"""A table longer than this is too particular to be shared by two kinds of word."""
CLEAR = 25
"""The log odds for two kinds that are enough if each has a cell that the other lacks."""
STARK = 0.25
"""The log odds for each lexeme that are enough if only one has."""
ROUNDS = 10


def declensions(index: Endings, company: Company, paradigm: Paradigm) -> list[Paradigm]:
    """The kinds of lexeme in a paradigm, each with its own cells, or else the paradigm itself."""
    heard = company.tokens[index.splits.word[paradigm.forms]] > 0
    if (
        heard.sum() < 4 * FEWEST
        or len(paradigm.stems) < 2 * FEWEST
        or not 2 < len(paradigm.cells) <= MOST_CELLS
    ):
        return [paradigm]
    stems = index.distinct(paradigm.forms[heard])
    gain, kind = _two_kinds(index, company, paradigm, stems)
    if gain < CLEAR or kind.all() or not kind.any():
        return [paradigm]
    small, large = (
        _part(index, paradigm, stems[mask]) for mask in sorted((kind, ~kind), key=np.count_nonzero)
    )
    if len(small.stems) >= FEWEST and _differ(small, large, gain / len(kind) >= STARK):
        return declensions(index, company, large) + declensions(index, company, small)
    # A few odd lexemes, such as names, can hide a deeper divide among the rest.
    parts = declensions(index, company, large) if gain / len(kind) >= STARK else []
    return parts if len(parts) > 1 else [paradigm]


def _part(index: Endings, paradigm: Paradigm, stems: Ints) -> Paradigm:
    seen = (index.splits.suffix[index.forms(stems)[1], None] == paradigm.cells).sum(0)
    return implied_by(index, stems, paradigm.cells[descending(seen)[:2]])


def _differ(one: Paradigm, other: Paradigm, stark: bool) -> bool:
    if stark:
        return len(np.setxor1d(one.cells, other.cells)) > 1
    return _has_own_cell(one, other) and _has_own_cell(other, one)


def _has_own_cell(one: Paradigm, other: Paradigm) -> bool:
    theirs = (one.cells[:, None] == other.endings) @ other.shown
    return bool((one.shown[one.core] >= np.maximum(0.15, 4 * theirs))[~np.isin(one.cells, other.cells)].any())


class _Evidence:
    """Values that lexemes show in some settings, such as the word before each of their forms."""

    def __init__(self, lexeme: Ints, setting: Ints, value: Ints, weight: Floats, doubt: float) -> None:
        key, _ = numbered(setting * (value.max(initial=0) + 1) + value)
        pair, examples = numbered(key * (lexeme.max(initial=0) + 1) + lexeme)
        shared = np.bincount(key[examples])[key[examples]] > 1
        self._lexeme, self._setting, self._key = (a[examples[shared]] for a in (lexeme, setting, key))
        self._weight, self._doubt = total(pair, weight)[shared], doubt
        own, _ = numbered(self._lexeme * (setting.max(initial=0) + 1) + self._setting)
        self._own = total(own, self._weight)[own]
        hits, trials = self._among_others(np.ones(len(own)))
        self._usual = hits.clip(1e-9) / trials.clip(1e-9)

    def _among_others(self, share: Floats) -> tuple[Floats, Floats]:
        weight = share * self._weight
        hits = total(self._key, weight)[self._key] - weight
        return hits, total(self._setting, weight)[self._setting] - share * self._own

    def odds(self, kind: Floats) -> Floats:
        """For each lexeme, the log of how much likelier its values are in a kind than in the whole class."""
        hits, trials = self._among_others(kind[self._lexeme])
        ratio = (hits.clip(0) / self._usual + self._doubt) / (trials + self._doubt)
        return total(self._lexeme, self._weight * np.log(ratio), len(kind))


def _two_kinds(index: Endings, company: Company, paradigm: Paradigm, stems: Ints) -> tuple[float, Mask]:
    """The log odds of the best division of the stems in two, and the stems on one side of it."""
    splits, size = index.splits, len(stems)
    lexeme, rows = index.forms(stems)
    endings = paradigm.endings[paradigm.core | (paradigm.shown >= 0.03)]
    kept = np.isin(splits.suffix[rows], endings) & (company.tokens[splits.word[rows]] > 0)
    lexeme, rows = lexeme[kept], rows[kept]
    ending, trust = splits.suffix[rows], splits.trust[rows]
    evidence = [(1.0, _Evidence(lexeme, ending * 0, ending, trust, 5))]
    for view, say in ((company.before, 1), (company.after, 0.5)):
        form, value, weight = view.of(splits.word[rows])
        evidence.append((0.6 * say, _Evidence(lexeme[form], ending[form], value, weight * trust[form], 30)))
        evidence.append((0.4 * say, _Evidence(lexeme[form], form * 0, value, weight * trust[form], 60)))
    form, capital, weight = company.capital.of(splits.word[rows])
    evidence.append((1.0, _Evidence(lexeme[form], form * 0, capital, weight * trust[form], 3)))
    starts = [lexeme[form[capital > 0]], *(lexeme[ending == one] for one in endings[:6])]
    fits = [_fitted(evidence, marked(start, size)) for start in starts if len(start) > 3]
    return max(fits, key=lambda fit: fit[0], default=(0.0, np.ones(size, bool)))


def _fitted(evidence: list[tuple[float, _Evidence]], start: Mask) -> tuple[float, Mask]:
    kind = 0.98 * start + 0.01
    for _ in range(ROUNDS):
        one, other = (
            np.log(share.mean()) + sum(say * part.odds(share) for say, part in evidence)
            for share in (kind, 1 - kind)
        )
        either = np.logaddexp(one, other)
        kind = np.exp(one - either).clip(1e-4, 1 - 1e-4)
    return float(either.sum()), kind > 0.5
