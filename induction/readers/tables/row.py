"""One form of one lemma, and what a table may say about it besides."""

from __future__ import annotations

from typing import Any, NamedTuple


class Row(NamedTuple):
    """One form of one lemma. An empty form is a cell that is missing, or is to be filled.

    What else its table said is in the properties. They take no part in comparing or unpacking a row.
    """

    lemma: str
    form: str
    tags: tuple[str, ...]

    @property
    def morphs(self) -> tuple[str, ...]:
        """The table's own cuts of the form, which spell it. None, if it gave none."""
        morphs: tuple[str, ...] = getattr(self, "_morphs", ())
        return morphs if "".join(morphs) == self.form else ()

    @property
    def gloss(self) -> str:
        return getattr(self, "_gloss", "")

    @property
    def is_defective(self) -> bool:
        """Whether the lexeme has no such form, so that the cell is not one to be filled."""
        return getattr(self, "_is_defective", False) and not self.form


class _AnnotatedRow(Row):
    """A row with room for attributes, which the millions of plain ones do without."""

    def _replace(self, **changes: Any) -> _AnnotatedRow:
        row = super()._replace(**changes)
        vars(row).update(vars(self))
        return row


def annotated(row: Row, *, morphs: tuple[str, ...] = (), gloss: str = "", is_defective: bool = False) -> Row:
    """The same row with these properties, which `_replace` keeps."""
    if not (morphs or gloss or is_defective):
        return row
    row = _AnnotatedRow(*row)
    vars(row).update(_morphs=morphs, _gloss=gloss, _is_defective=is_defective)
    return row
