"""What the tables show about which letters go together: letter n-grams, and harmony in the endings.

Turkish tables have `evde` and `kızda` in one cell, so `e` and `a` alternate in endings; and of the two, it is
`a` that follows `o`. The ending of `evde` is therefore adapted to `da` when it is carried over to `yol`.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from functools import cache
from math import log

from induction.alignment import shared_start
from induction.published.paradigms.table import Table
from induction.vowels import find_vowels

_EDGE, _VOWEL = "\x02", "\x01"
_SURE = 0.8
"""A vowel that decides an alternation less often than this is transparent, like Finnish `i`."""


class Ngrams:
    """A letter model with Witten-Bell smoothing, counted over distinct words."""

    def __init__(self, words: Iterable[str], order: int, base: Ngrams | None = None) -> None:
        self._order, self._base = order, base
        self._next: dict[str, Counter[str]] = defaultdict(Counter)
        # A stem counts once, however many forms it has.
        starts = {(_EDGE + word + _EDGE)[:end] for word in words for end in range(2, len(word) + 3)}
        for start in starts:
            for size in range(1, min(order, len(start)) + 1):
                self._next[start[-size:-1]][start[-1]] += 1
        self.chance = cache(self._chance)

    def _chance(self, gram: str) -> float:
        chance = self._base.chance(gram) if self._base else 0.02
        for size in range(2 if self._base else 1, len(gram) + 1):
            if seen := self._next.get(gram[-size:-1]):
                chance = (seen[gram[-1]] + len(seen) * chance) / (seen.total() + len(seen))
        return chance

    def score(self, word: str) -> float:
        return self.opening(word + _EDGE)

    def opening(self, letters: str) -> float:
        """The log probability that a word begins so."""
        word = _EDGE + letters
        return sum(log(self.chance(word[max(0, end - self._order) : end])) for end in range(2, len(word) + 1))


class Phonotactics:
    def __init__(self, tables: Sequence[Table]) -> None:
        words = {form for table in tables for forms in table.forms.values() for form in forms}
        self.vowels = find_vowels([word.lower() for word in words])
        self.letters = Ngrams(words, 4)
        self._blank = dict.fromkeys(map(ord, self.vowels), _VOWEL)
        self.skeleton, self.tier, self.adapt = cache(self._skeleton), cache(self._tier), cache(self._adapt)
        self.shape = cache(lambda word: [letter in self.vowels for letter in word])
        slots: dict[object, list[tuple[str, str]]] = defaultdict(list)
        for table in tables:
            for tags, (form, *_) in table.forms.items():
                stem = shared_start(table.lemma, form)
                for place in range(max(stem, 1), len(form)):
                    if form[place] in self.vowels:
                        slots[tags, self.skeleton(form)[place:]].append((form[:place], form[place]))
        self._after: dict[tuple[str, str], dict[str, float]] = {}
        for slot in slots.values():
            self._count(slot, lambda rival, before: self.last_vowel(before))
        # Only now is it known which vowels are transparent, and so which words have no other.
        for slot in slots.values():
            self._count(slot, lambda rival, before: _EDGE if self._trigger(rival, before) == _EDGE else "")

    def _count(self, slot: list[tuple[str, str]], trigger: Callable[[str, str], str]) -> None:
        """Note what stands for each vowel of one ending after each trigger. `slot` has what precedes each."""
        for rival, count in Counter(vowel for _, vowel in slot).items():
            for before, vowel in slot:
                if cause := trigger(rival, before):
                    seen = self._after.setdefault((rival, cause), {})
                    seen[vowel] = seen.get(vowel, 0) + count / len(slot)

    def _skeleton(self, word: str) -> str:
        """The word with all its vowels alike."""
        return word.translate(self._blank)

    def _tier(self, word: str) -> str:
        return "".join(letter for letter in word.lower() if letter in self.vowels)

    def last_vowel(self, word: str) -> str:
        return self.tier(word)[-1:]

    def _trigger(self, vowel: str, before: str) -> str:
        """The nearest vowel that decides what becomes of `vowel`."""
        for trigger in reversed(self.tier(before)):
            seen = self._after.get((vowel, trigger))
            if not seen or max(seen.values()) >= _SURE * sum(seen.values()):
                return trigger
        return _EDGE

    def _outcomes(self, vowel: str, before: str) -> dict[str, float]:
        return self._after.get((vowel, self._trigger(vowel, before))) or {vowel: 1}

    def _adapt(self, new: str, model: str, before: str) -> str:
        """Letters that followed `model`, made to follow `before`."""
        adapted = ""
        for letter in new:
            if not adapted and letter == model[-1:]:
                letter = before[-1]
            elif letter in self.vowels:
                outcomes = self._outcomes(letter, before + adapted)
                letter = max(sorted(outcomes), key=outcomes.__getitem__)
            adapted += letter
        return adapted

    def harmony(self, lemma: str, form: str) -> float:
        """The log probability of the ending's vowels, each among those that it alternates with."""
        total = 0.0
        for place in range(max(1, shared_start(lemma, form)), len(form)):
            if (vowel := form[place]) in self.vowels:
                outcomes = self._outcomes(vowel, form[:place])
                total += log((outcomes.get(vowel, 0) + 0.5) / (max(outcomes.values()) + 0.5))
        return total
