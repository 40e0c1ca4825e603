"""Glossing in place: a person's own file, with guesses added for the words that have no analysis.

Each module finds its places with that format's reader, and gives the file's own text with ours spliced in.
So nothing is lost that we do not understand, and the person's analyses are never touched. A guess of ours
from an earlier run is made again, unless the person has confirmed or changed it.
"""

from collections.abc import Callable

from induction.glossing.writers.inplace import conllu, elan, flextext, toolbox
from induction.glossing.writers.inplace.original import Original

__all__ = ["FILLERS", "Original"]

FILLERS: dict[str, Callable[[Original], str]] = {
    "elan": elan.fill,
    "flextext": flextext.fill,
    "toolbox": toolbox.fill,
    "conllu": conllu.fill,
}
