"""Glossed text in each format. A writer gives its text piece by piece, as the sentences come."""

from collections.abc import Iterable, Iterator
from typing import Protocol

from induction.annotated.records import Sentence
from induction.annotated.writers.common import USUAL, Settings
from induction.annotated.writers.conllu import conllu
from induction.annotated.writers.flextext import flextext
from induction.annotated.writers.html import html
from induction.annotated.writers.latex import latex
from induction.annotated.writers.plain import aligned, pipe
from induction.annotated.writers.toolbox import toolbox

__all__ = ["WRITERS", "Settings", "Writer"]


class Writer(Protocol):
    def __call__(self, sentences: Iterable[Sentence], settings: Settings = USUAL) -> Iterator[str]: ...


WRITERS: dict[str, Writer] = {
    "aligned": aligned,
    "pipe": pipe,
    "toolbox": toolbox,
    "flextext": flextext,
    "conllu": conllu,
    "html": html,
    "latex": latex,
}
