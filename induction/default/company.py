"""The company that words keep in running text: their neighbours, and whether they take a capital.

`Tagen` and `sagen` end alike, but one follows `den` and has a capital, and the other follows `zu`. A common
neighbour is known by itself, and any other by its last letters, which is where agreement shows.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from induction.default.arrays import Floats, Ints, numbered, spread, total
from induction.default.vocabulary import Vocabulary, damped

MOST_TOKENS = 40_000
"""The running text that is read. In a longer one, the endings speak for themselves."""
COMMON = 100
"""The neighbours that are known by themselves."""


@dataclass(frozen=True)
class Text:
    """The start of a corpus, a token a row. A word list has no rows."""

    word: Ints
    """The word's place in the vocabulary, or -1."""
    capital: Ints
    first: Ints
    """Whether it opens a line."""

    @classmethod
    def of(cls, sentences: Iterable[list[str]], words: Sequence[str], fold: Callable[[str], str]) -> Text:
        """`fold` spells a token as `words` do."""
        tokens: list[str] = []
        starts = []
        for sentence in sentences:
            starts.append(len(tokens))
            tokens += sentence[: MOST_TOKENS - len(tokens)]
            if len(tokens) == MOST_TOKENS:
                break
        places = dict(zip(words, range(len(words)), strict=True))
        known = {token: 2 * places.get(fold(token), -1) + token[0].isupper() for token in set(tokens)}
        word, capital = np.divmod(np.array([known[token] for token in tokens], np.int64), 2)
        return cls(word, capital, np.bincount(np.array(starts, np.int64), minlength=len(tokens)))


NO_TEXT = Text.of((), (), str)


class View:
    """One kind of company, such as the word before: for each word, the values seen and their weights."""

    def __init__(self, word: Ints, value: Ints, size: int) -> None:
        word, value = word[word >= 0], value[word >= 0]
        pair, examples = numbered(word * (value.max(initial=0) + 1) + value)
        word, self._value = word[examples], numbered(value[examples])[0]
        tokens = total(word, total(pair), size)
        self._weight = total(pair) * (damped(tokens) / tokens.clip(1))[word]
        self.shares = total(self._value, self._weight) / max(1, self._weight.sum())
        """For each value, its share among all the words."""
        self._sizes = np.bincount(word, minlength=size)
        self._firsts = np.cumsum(self._sizes) - self._sizes

    def of(self, words: Ints) -> tuple[Ints, Ints, Floats]:
        """A row for each value seen with one of the words: which of them, the value, and its weight."""
        owner, place = spread(self._sizes[words])
        rows = self._firsts[words][owner] + place
        return owner, self._value[rows], self._weight[rows]


class Company:
    def __init__(self, text: Text, vocabulary: Vocabulary) -> None:
        size, ends = vocabulary.size, vocabulary.ends
        tails = numbered(vocabulary.fingerprints(np.maximum(ends - 2, vocabulary.starts), ends))[0]
        names = np.append(np.where(np.arange(size) < COMMON, np.arange(size), COMMON + tails) + 1, 0)
        name, inner = names[text.word], text.first == 0
        self.before = View(text.word, np.roll(name, 1) * inner, size)
        self.after = View(text.word, np.roll(name * inner, -1), size)
        self.capital = View(text.word[inner], text.capital[inner], size)
        known = text.word >= 0
        self.tokens = total(text.word[known], size=size)
        self.openings = total(text.word[known], ~inner[known], size)
        """For each word, the lines that it opens."""

    def fit(self, known: Ints, known_cells: Ints, words: Ints, cells: Ints) -> Floats:
        """For each word in a cell, the log of how like its company is to that of a class's `known` words."""
        fit = np.zeros(len(words))
        width = max(known_cells.max(initial=0), cells.max(initial=0)) + 1
        inside = np.isin(words * width + cells, known * width + known_cells)
        for view, say, doubt in ((self.before, 0.5, 60), (self.after, 0.25, 60), (self.capital, 1, 3)):
            teacher, taught, amount = view.of(known)
            form, value, weight = view.of(words)
            own, all_own = weight * inside[form], (total(form, weight, len(words)) * inside)[form]
            share = usual = view.shares[value]
            for theirs, mine in ((teacher * 0, form * 0), (known_cells[teacher], cells[form])):
                size = len(view.shares)
                hits = total(theirs * size + taught, amount, width * size)[mine * size + value] - own
                share = (hits.clip(0) + doubt * share) / (
                    total(theirs, amount, width)[mine] - all_own + doubt
                )
            fit += say * total(form, weight * np.log(share / usual), len(words))
        return fit
