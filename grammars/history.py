"""Unlimited undo and redo. Grammars share whatever an edit left alone, so keeping them all is cheap."""

from collections.abc import Callable, Collection
from typing import NamedTuple

from grammars.errors import MorphError
from grammars.model import Grammar
from grammars.statements.noting import noted, stamped


class _State(NamedTuple):
    grammar: Grammar
    owed: frozenset[str]
    description: str
    """Of the edit between this state and the present one's side of it."""


class History:
    """A grammar, with the states before it and those that were undone.

    Some edits have slow consequences, as an answer has. Each state names the work that it still `owed`, so
    that the work can be done behind, as part of the edit, and done afresh if an undo comes back to it.
    """

    def __init__(self, grammar: Grammar) -> None:
        self.grammar = grammar
        self.owed: frozenset[str] = frozenset()
        self._past: list[_State] = []
        self._future: list[_State] = []

    def record(self, grammar: Grammar, description: str, owing: Collection[str] = ()) -> bool:
        """Move on to a new state, and say whether it differs from the present one."""
        if grammar == self.grammar:
            return False
        self._past.append(_State(self.grammar, self.owed, description))
        self._future.clear()
        self.grammar, self.owed = noted(grammar) if grammar.noted else grammar, self.owed.union(owing)
        return True

    def amend(self, grammar: Grammar, *, paid: Collection[str] = (), owing: Collection[str] = ()) -> None:
        """Replace the present state with what was inferred from it, without making a step of that."""
        grammar = stamped(grammar) if grammar.noted else grammar
        self.grammar, self.owed = grammar, self.owed.difference(paid).union(owing)

    def undo(self) -> str:
        """Take back the last edit, and give its description."""
        return self._step(self._past, self._future, "undo")

    def redo(self) -> str:
        return self._step(self._future, self._past, "redo")

    def revise(self, change: Callable[[Grammar], Grammar]) -> None:
        """Change every state alike, in a way that is not an edit and cannot be undone."""
        self.grammar = change(self.grammar)
        for states in (self._past, self._future):
            states[:] = [state._replace(grammar=change(state.grammar)) for state in states]

    def _step(self, source: list[_State], sink: list[_State], verb: str) -> str:
        if not source:
            raise MorphError(f"There is nothing to {verb}.")
        state = source.pop()
        sink.append(_State(self.grammar, self.owed, state.description))
        self.grammar, self.owed = state.grammar, state.owed
        return state.description
