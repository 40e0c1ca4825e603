"""What the running text says about any method's classes: which forms do not belong, and which cells match."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, TypeVar

from grammars.errors import MorphError
from grammars.progress import Progress, portion, silent
from induction.readers.corpus import Corpus

if TYPE_CHECKING:
    from induction.published.conflation.contexts import Contexts
    from induction.published.conflation.doubt import Meanings

K = TypeVar("K")

_FEWEST_TOKENS = 1_000
_MOST_TOKENS = 3_000_000


@dataclass(frozen=True, eq=False)
class Evidence:
    """Slow to make and quick to ask. It never changes, so threads may share it."""

    _contexts: Contexts
    _meanings: Meanings | None

    @classmethod
    def of(cls, corpus: Corpus, progress: Progress = silent) -> Evidence:
        """Study a corpus, up to its first few million words. With too few for meaning, it doubts nothing."""
        from induction.published.conflation.contexts import Contexts
        from induction.published.conflation.doubt import Meanings
        from induction.published.conflation.text import Text

        text = Text.of(corpus.sentences(), progress=portion(progress, 0, 0.3), limit=_MOST_TOKENS)
        if len(text.tokens) < _FEWEST_TOKENS:
            raise MorphError(
                f"The corpus is too small to compare words by their contexts: that takes {_FEWEST_TOKENS:,} "
                f"words of running text, and it has {len(text.tokens):,}."
            )
        progress("Counting neighbours", 0.3)
        return cls(Contexts.of(text), Meanings.of(text, portion(progress, 0.4, 1)))

    def doubtful(self, forms: Sequence[str]) -> list[str]:
        """The forms of one lexeme that are common enough to judge and seem not to mean what the rest do."""
        return self._meanings.doubtful(forms) if self._meanings else []

    def likeness(
        self, a: Mapping[K, Sequence[str]], b: Mapping[K, Sequence[str]]
    ) -> tuple[float, dict[K, K]]:
        """How alike two classes' neighbours are, from 0 to 1, and the cell of `b` for each of `a`.

        A class is given as each cell's attested words. A cell with no clear match is left out.
        """
        score, matches = self._contexts.likeness(list(a.values()), list(b.values()))
        mine, theirs = list(a), list(b)
        return score, {mine[one]: theirs[other] for one, other in matches}
