"""Form and table accuracy, by exact match (Durrett and DeNero 2013, section 6)."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from grammars.errors import MorphError
from induction.published.paradigms.table import Cells, gather
from induction.readers.tables import Row


class Accuracy(NamedTuple):
    """Out of 100."""

    form: float
    table: float


def accuracy(predicted_rows: Iterable[Row], gold_rows: Iterable[Row]) -> Accuracy:
    """The shares of the gold's cells, and of its whole tables, that were predicted.

    A cell is right if its first predicted form is one of the gold's. Cells that the gold lacks do not count.
    """
    cells = Cells()
    gold = gather(gold_rows, cells)
    if not gold:
        raise MorphError("The gold tables have no forms to compare with: give a file whose forms are filled.")
    predicted = {
        (table.lemma, tags): forms[0]
        for table in gather(predicted_rows, cells)
        for tags, forms in table.forms.items()
    }
    right = [[predicted.get((one.lemma, tags)) in forms for tags, forms in one.forms.items()] for one in gold]
    return Accuracy(
        100 * sum(map(sum, right)) / sum(map(len, right)), 100 * sum(map(all, right)) / len(right)
    )
