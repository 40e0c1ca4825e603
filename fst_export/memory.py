"""What a transducer must remember on its way through a word, so that it can be part of a lexicon's identity.

There is one lexicon for each distinct memory, and none for a grammar that needs no memory. After `ev` the
Turkish plural needs to know only that the last vowel is a front one; after Swahili `ha`, only that `li` is
ruled out. Whatever the rest of the word cannot ask about is forgotten, which lets lexicons be shared.
"""

from __future__ import annotations

import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cache
from typing import NamedTuple

from grammars.contexts import Context
from grammars.cooccurrence import Part
from grammars.model import Slot
from grammars.spelling import Item, LetterSet

_Thread = tuple[int, int, str]
"""A context, how many of its items have been begun, and the letters that the last of them still needs."""

ContextState = frozenset[_Thread]
"""The sounds so far, as the ways in which they end in the beginning of a context."""


class ContextAutomaton:
    """An automaton for the contexts of the slots on one side. It reads from the stem outwards."""

    def __init__(
        self,
        slots: Iterable[Slot],
        sets: Sequence[LetterSet],
        *,
        backwards: bool,
        contexts: Iterable[Context] = (),
    ) -> None:
        listed = dict.fromkeys([*slot_contexts(slots), *contexts])
        self._numbers = {context: number for number, context in enumerate(listed)}
        self._backwards = backwards
        step = -1 if backwards else 1
        self._items = [(context.right if backwards else context.left)[::step] for context in self._numbers]
        self._choices = cache(lambda item: [text[::step] for text in item.choices(sets)])
        edged = [n for n, items in enumerate(self._items) if items[:1] == (Item("edge"),)]
        self._fresh = self._closed((n, 0, "") for n in range(len(self._items)) if n not in edged)
        self.start = self._fresh | self._closed((n, 1, "") for n in edged)
        self._step = cache(self._advance)
        self._states: dict[ContextState, ContextState] = {}
        """One object for each state, which makes states quick to compare."""
        self._moves = cache(self._moves_of)
        self._successors = cache(self._successors_of)

    def after(self, state: ContextState, letters: str) -> ContextState:
        for letter in letters[:: -1 if self._backwards else 1] if self._items else "":
            state = self._step(state, letter)
        return state

    def holds(self, state: ContextState, context: Context) -> bool:
        number = self._numbers[context]
        return (number, len(self._items[number]), "") in state

    def asked_by(self, slots: Iterable[Slot]) -> frozenset[int]:
        return frozenset(self._numbers[context] for context in slot_contexts(slots))

    def _closed(self, threads: Iterable[_Thread]) -> ContextState:
        """The threads, with those that skip optional items."""
        found = list(threads)
        for number, place, owed in found:
            if not owed and place < len(self._items[number]) and self._items[number][place].repeat:
                found.append((number, place + 1, ""))
        return frozenset(found)

    def _moves_of(self, thread: _Thread) -> list[tuple[str, ContextState]]:
        """Each letter that a thread may read, with the threads that it then becomes."""
        number, place, owed = thread
        if owed or place == len(self._items[number]):
            texts = [owed] if owed else []
        else:
            item = self._items[number][place]
            place, texts = place + (item.repeat != "*"), self._choices(item)
        return [(text[0], self._closed([(number, place, text[1:])])) for text in texts]

    def _successors_of(self, state: ContextState) -> dict[str, list[ContextState]]:
        reached = defaultdict(list)
        for thread in state:
            for letter, threads in self._moves(thread):
                reached[letter].append(threads)
        return reached

    def _advance(self, state: ContextState, letter: str) -> ContextState:
        reached = self._successors(state).get(letter, ())
        # Read backwards, a mark comes before its letter, and no context may begin between them.
        inside_letter = self._backwards and unicodedata.category(letter).startswith("M")
        state = (frozenset() if inside_letter else self._fresh).union(*reached)
        return self._states.setdefault(state, state)


def slot_contexts(slots: Iterable[Slot]) -> list[Context]:
    return [x.when for slot in slots for affix in slot.affixes for x in affix.allomorphs if x.when]


class Ahead(NamedTuple):
    """What the rest of a word may ask about the parts so far, and which asked-for names it may have."""

    asked: frozenset[str] = frozenset()
    names: frozenset[str] = frozenset()

    def with_parts(self, parts: Iterable[Part], wanted: frozenset[str]) -> Ahead:
        """With some more parts ahead. `wanted` is all that anything in the grammar asks about."""
        asked, names = set(self.asked), set(self.names)
        for part in parts:
            asked |= part.asked
            names |= part.names & wanted
        return Ahead(frozenset(asked), frozenset(names))


class Agreed(NamedTuple):
    """What the parts so far mean for the constraints."""

    seen: frozenset[str] = frozenset()
    banned: frozenset[str] = frozenset()
    owed: frozenset[frozenset[str]] = frozenset()

    def then(self, part: Part | None, ahead: Ahead) -> Agreed | None:
        """The memory after one more part, or after an empty slot; None if no word goes on from there."""
        seen, banned, owed = self
        if part:
            if not banned.isdisjoint(part.names) or not seen.isdisjoint(part.excludes):
                return None
            unmet = [choices for choices in part.requires if choices.isdisjoint(seen)]
            owed = frozenset([*(choices for choices in owed if choices.isdisjoint(part.names)), *unmet])
            seen, banned = seen | part.names, banned | part.excludes
        owed = frozenset(choices & ahead.names for choices in owed)
        return Agreed(seen & ahead.asked, banned & ahead.names, owed) if all(owed) else None
