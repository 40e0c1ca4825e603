"""A letter n-gram model of stems, in which a stem's class is one more symbol: the one that ends it.

`tuite` is t, u, i, t, e, then "-ar verb", which is likely after `te`. Few stems end in `eab`, so `tuiteab` is
a worse guess. The model backs off with Witten-Bell weights, and counts its shorter histories as Kneser and
Ney do.
"""

from __future__ import annotations

import unicodedata
from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from functools import lru_cache
from math import inf, log
from typing import Any, Generic, NamedTuple, TypeVar

from rapidfuzz.distance import Prefix

from grammars.model import Lexeme, Stem
from grammars.template import Template

End = TypeVar("End", bound=Hashable)
"""What ends a stem. It is not a string."""

HISTORY = 4
"""Letters of context."""

_LONGEST_CHANGE = 4
"""A named stem is a model for new ones if it differs from the main stem in at most so many last letters."""

START = "\x02"
"""Stands before a stem in a history."""


@lru_cache(maxsize=1 << 14)
def cost(chance: float) -> float:
    """A weight in nats. Rounded weights let more states of a transducer merge."""
    return round(-log(chance), 2)


class State(NamedTuple, Generic[End]):
    """What has followed one history, with weights."""

    letters: dict[str, float]
    ends: dict[End, float]
    backoff: float | None
    """The weight of forgetting the history's first letter."""


class StemModel(Generic[End]):
    def __init__(
        self,
        samples: Iterable[tuple[str, End]],
        letters: Mapping[str, float],
        is_rare: Callable[[End], bool] = lambda end: False,
        longest: int = HISTORY,
    ) -> None:
        """`letters` are those that a stem may have, with chances.

        A rare end follows only letters that it has. No history has more than `longest` letters.
        """
        counts, self._longest = _counts(samples, longest), longest
        chances: dict[str, dict[str | End, float]] = {}
        self.states: dict[str, State[End]] = {}
        for history in sorted(counts, key=len):
            after = counts[history]
            novel = len(after)
            total = sum(after.values()) + novel
            shorter: Mapping[Any, float] = chances[history[1:]] if history else letters
            backs_off = history not in ("", START)
            if not backs_off:
                # The start lists every letter instead of backing off, which would let a stem be empty.
                others = (s for s in shorter if isinstance(s, str) and not (history and _is_mark(s)))
                after |= {s: 0 for s in others if s not in after}
            own = chances[history] = {}
            state = self.states[history] = State({}, {}, cost(novel / total) if backs_off else None)
            for symbol, count in after.items():
                chance = own[symbol] = (count + novel * shorter.get(symbol, 0.0)) / total
                if isinstance(symbol, str):
                    state.letters[symbol] = cost(chance)
                elif history or not is_rare(symbol):
                    state.ends[symbol] = cost(chance)

    def after(self, history: str, letter: str) -> str:
        """The history that a letter leads to."""
        history = (history + letter)[-self._longest :]
        while history not in self.states:
            history = history[1:]
        return history

    def weights(self, stem: str) -> dict[End, float]:
        """The weight of a stem with each end that it may have, by its lightest path, as a transducer finds
        it.
        """
        reached = {START: 0.0} if self.states else {}
        for letter in stem:
            before, reached = self._backed_off(reached), {}
            for history, weight in before.items():
                if (step := self.states[history].letters.get(letter)) is not None:
                    target = self.after(history, letter)
                    reached[target] = min(weight + step, reached.get(target, inf))
        found: dict[End, float] = {}
        for history, weight in self._backed_off(reached).items():
            for end, step in self.states[history].ends.items():
                found[end] = min(weight + step, found.get(end, inf))
        return found

    def _backed_off(self, reached: dict[str, float]) -> dict[str, float]:
        every = dict(reached)
        for history, weight in reached.items():
            while (backoff := self.states[history].backoff) is not None:
                history, weight = history[1:], weight + backoff
                every[history] = min(weight, every.get(history, inf))
        return every


def _counts(samples: Iterable[tuple[str, End]], longest: int) -> dict[str, dict[str | End, int]]:
    """What follows each history. A shorter history counts each longer one once."""
    counts: dict[str, dict[str | End, int]] = defaultdict(dict)
    for stem, end in samples:
        history = START
        symbols: list[str | End] = [*stem, end]
        for symbol in symbols:
            shorter = history
            while symbol not in (after := counts[shorter]) and shorter:
                after[symbol], shorter = 1, shorter[1:]
            after[symbol] = after.get(symbol, 0) + 1
            if isinstance(symbol, str):
                history = (history + symbol)[-longest:]
    return counts


def _is_mark(letter: str) -> bool:
    return unicodedata.category(letter)[0] == "M"


def letter_chances(stems: Iterable[str], others: Iterable[str] = ()) -> dict[str, float]:
    """The letters that a new stem may have.

    A lexicon lacks some letters of its alphabet, so cased letters are added from the Unicode blocks that it
    draws on: any block for a small lexicon, and only the main ones for a large one.
    """
    stems = list(stems)
    seen = Counter("".join(stems))
    known = {*seen, *others}
    blocks = Counter(
        (ord(c) // 128, kind) for c in known if (kind := unicodedata.category(c)) in ("Ll", "Lu")
    )
    for (block, kind), used in blocks.items():
        if len(stems) < 100 or used >= 10:
            letters = map(chr, range(block * 128, block * 128 + 128))
            known.update(letter for letter in letters if unicodedata.category(letter) == kind)
    total = seen.total() + len(known)
    return {letter: (seen[letter] + 1) / total for letter in sorted(known)}


def stem_changes(lexeme: Lexeme, template: Template) -> Iterator[tuple[Stem, str, str]]:
    """For each stem that a lexeme has in a template: what it keeps of the main stem, and the two ends.

    `mol` and `muel` give `m`, `ol` and `uel`, so that `muele` is a model for `suele` as a form of `soler`.
    """
    for stem in lexeme.stems_for(template):
        if stem == lexeme.stem:
            yield stem, "", ""
        elif len(stem) == 1 and not template.processes:
            kept = stem[0][: Prefix.similarity(stem[0], lexeme.stem[0])]
            if kept and max(len(stem[0]), len(lexeme.stem[0])) - len(kept) <= _LONGEST_CHANGE:
                yield (kept,), lexeme.stem[0][len(kept) :], stem[0][len(kept) :]
