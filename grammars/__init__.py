"""What a grammar is: the model, its edits and its file."""

from typing import TYPE_CHECKING

from grammars.lazy import lazy_names

if TYPE_CHECKING:
    from grammars.contexts import Context
    from grammars.edits.cells import label_cells
    from grammars.edits.classes import set_status
    from grammars.errors import MorphError
    from grammars.file import load, save
    from grammars.model import Affix, Allomorph, Cell, Grammar, InflectionClass, Lexeme, Slot, Verdict, Word
    from grammars.orthography import Orthography
    from grammars.template import Template

__all__ = [
    "Affix",
    "Allomorph",
    "Cell",
    "Context",
    "Grammar",
    "InflectionClass",
    "Lexeme",
    "MorphError",
    "Orthography",
    "Slot",
    "Template",
    "Verdict",
    "Word",
    "label_cells",
    "load",
    "save",
    "set_status",
]

__getattr__ = lazy_names(
    __name__,
    {
        "contexts": "Context",
        "edits.cells": "label_cells",
        "edits.classes": "set_status",
        "errors": "MorphError",
        "file": "load save",
        "model": "Affix Allomorph Cell Grammar InflectionClass Lexeme Slot Verdict Word",
        "orthography": "Orthography",
        "template": "Template",
    },
)
