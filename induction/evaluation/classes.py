"""Class match: how nearly the first screen shows a language's textbook classes.

Each standard class is paired with one of the first twelve proposed, one to one, and the F1 of their sets of
suffixes is averaged. `o.a.os.as.amente` matches the Spanish adjectives fully, since `amente` is tolerated.
"""

from __future__ import annotations

from collections.abc import Sequence

from grammars.model import InflectionClass
from induction.evaluation.gold import StandardClasses
from induction.evaluation.lexemes import Score, best_pairing

FIRST_SCREEN = 12


def class_match(classes: Sequence[InflectionClass], standard: StandardClasses, corpus_name: str) -> float:
    """The mean F1 of the standard classes, out of 100. Rejected classes and suggested cells do not count.

    Precision is against the whole standard class. Recall is against its suffixes that are attested in the
    named corpus, or against them all where the standard does not know that corpus.
    """
    shown = [cls for cls in classes if cls.status != "rejected"][:FIRST_SCREEN]
    if not shown:
        return 0.0
    attested = standard.attested.get(corpus_name, {})
    worth = {
        (row, column): _f1(_endings(cls) - standard.tolerated, whole, attested.get(name, whole))
        for row, (name, whole) in enumerate(standard.classes.items())
        for column, cls in enumerate(shown)
    }
    return best_pairing(worth) / len(standard.classes)


def _endings(cls: InflectionClass) -> frozenset[str]:
    """A template that is more than a suffix keeps its `~`, and so matches nothing."""
    return frozenset(cell.template.shape.removeprefix("~") for cell in cls.cells)


def _f1(endings: frozenset[str], whole: frozenset[str], attested: frozenset[str]) -> float:
    if not endings or not attested:
        return 0.0
    return Score.of(len(endings & whole) / len(endings), len(endings & attested) / len(attested)).f1
