"""Glossed text in each format. A writer gives its text piece by piece, as the sentences come."""

from collections.abc import Iterable, Iterator
from typing import Protocol

from induction.glossing.writers.common import USUAL, Settings
from induction.glossing.writers.conllu import conllu
from induction.glossing.writers.flextext import flextext
from induction.glossing.writers.html import html
from induction.glossing.writers.latex import latex
from induction.glossing.writers.plain import aligned, pipe
from induction.glossing.writers.toolbox import toolbox
from induction.readers.annotated.records import Sentence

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
