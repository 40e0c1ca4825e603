"""Conditions on sounds, applied to a stem that is not known in advance.

The guesser reads a stem letter by letter, so each of its states also records which contexts the letters so
far end in. One example stands for all the stems that are alike in that, and the grammar is asked about it.
A context to the right of a prefix is applied if the stem's first letter settles it, and is else ignored.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from functools import cache

from fst_export.memory import ContextAutomaton
from grammars.contexts import Context, selected, tester
from grammars.model import Cell
from grammars.spelling import LetterSet

_OTHER = "\x04"
"""Stands for every letter that no context names."""


def is_initial(context: Context, sets: Sequence[LetterSet]) -> bool:
    """Whether the first letter of a stem settles a context."""
    if context.left or len(context.right) != 1 or context.right[0].repeat:
        return False
    return all(len(choice) == 1 for choice in context.right[0].choices(sets))


class Examples:
    """Sorts the beginnings of stems by the left contexts that they end in, or may yet."""

    def __init__(self, contexts: Collection[Context], sets: Sequence[LetterSet], most: int) -> None:
        automaton = ContextAutomaton((), sets, backwards=False, contexts=contexts)
        named = sorted(
            {x for context in contexts for item in context.left for text in item.choices(sets) for x in text}
        )
        examples = {automaton.start: ""}
        self._after: dict[str, dict[str, str]] = {}
        for state in (waiting := [automaton.start]):
            example = examples[state]
            onward = self._after[example] = {}
            for letter in (*named, _OTHER):
                if (then := automaton.after(state, letter)) not in examples:
                    examples[then] = example + letter
                    waiting.append(then)
                onward[letter] = examples[then]
            if len(examples) > most:
                break
        self.count = len(examples)
        """How many sorts there are. Past `most`, they are not all found, and cannot be used."""

    def after(self, example: str, letter: str) -> str:
        """The example for a stem that is like another example with one more letter."""
        onward = self._after[example]
        return onward.get(letter, onward[_OTHER])


class Variants:
    """Chooses among a class's conditioned cells by one end of a stem."""

    def __init__(self, cells: Sequence[Cell], sets: tuple[LetterSet, ...]) -> None:
        rivals = defaultdict(list)
        for place, cell in enumerate(cells):
            rivals[(cell.tags, cell.requires, cell.excludes) if cell.tags else place].append(cell)
        self._groups: dict[bool, list[list[Cell]]] = {False: [], True: []}
        self.contexts: dict[bool, list[Context]] = {}
        """Those that the end of a stem settles, under True, and those that its first letter does."""
        for group in rivals.values():
            if contexts := [cell.when for cell in group if cell.when]:
                if not any(context.right for context in contexts):
                    self._groups[True].append(group)
                elif all(is_initial(context, sets) for context in contexts):
                    self._groups[False].append(group)
        for at_end, groups in self._groups.items():
            self.contexts[at_end] = list(dict.fromkeys(x.when for group in groups for x in group if x.when))
        self._deciding = {
            id(x): [y.when for y in group if y.when] for group in self._groups[True] for x in group
        }
        self._testers = {end: [tester(x, sets) for x in own] for end, own in self.contexts.items()}
        self.ruled_out = cache(self._ruled_out)
        self._losers = cache(self._losing)

    def final_contexts(self, cells: Iterable[Cell]) -> list[Context]:
        """Those that decide, by the end of a stem, whether it takes some cells."""
        return [context for cell in cells for context in self._deciding.get(id(cell), ())]

    def _ruled_out(self, letters: str, at_end: bool) -> frozenset[int]:
        """The identities of the cells that a stem does not take, which ends or begins in some letters."""
        return self._losers(tuple([holds(letters) for holds in self._testers[at_end]]), at_end)

    def _losing(self, truths: tuple[bool, ...], at_end: bool) -> frozenset[int]:
        holds = dict(zip(self.contexts[at_end], truths, strict=True))
        losers: set[int] = set()
        for group in self._groups[at_end]:
            chosen = selected(group, lambda x: x.when, lambda x: bool(x.when and holds[x.when]))
            losers |= set(map(id, group)) - set(map(id, chosen))
        return frozenset(losers)
