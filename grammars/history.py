"""Unlimited undo and redo. Grammars share whatever an edit left alone, so keeping them all is cheap."""

from collections.abc import Callable

from grammars.errors import MorphError
from grammars.model import Grammar


class History:
    """A grammar, with the states before it and those that were undone."""

    def __init__(self, grammar: Grammar) -> None:
        self.grammar = grammar
        self._past: list[tuple[Grammar, str]] = []
        self._future: list[tuple[Grammar, str]] = []

    def record(self, grammar: Grammar, description: str) -> bool:
        """Move on to a new state, and say whether it differs from the present one."""
        if grammar == self.grammar:
            return False
        self._past.append((self.grammar, description))
        self._future.clear()
        self.grammar = grammar
        return True

    def undo(self) -> str:
        """Take back the last edit, and give its description."""
        return self._step(self._past, self._future, "undo")

    def redo(self) -> str:
        return self._step(self._future, self._past, "redo")

    def revise(self, change: Callable[[Grammar], Grammar]) -> None:
        """Change every state alike, in a way that is not an edit and cannot be undone."""
        self.grammar = change(self.grammar)
        for states in (self._past, self._future):
            states[:] = [(change(grammar), description) for grammar, description in states]

    def _step(self, source: list[tuple[Grammar, str]], sink: list[tuple[Grammar, str]], verb: str) -> str:
        if not source:
            raise MorphError(f"There is nothing to {verb}.")
        grammar, description = source.pop()
        sink.append((self.grammar, description))
        self.grammar = grammar
        return description
