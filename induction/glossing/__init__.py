"""Glossed texts and dictionaries in, glossed text out."""

from typing import TYPE_CHECKING

from grammars.lazy import lazy_names

if TYPE_CHECKING:
    from induction.glossing.glosser import Glossed, Glosser, Glossing
    from induction.glossing.lessons import Lesson, take
    from induction.glossing.taking import confirm
    from induction.glossing.texts import read_sentences

CACHE_SUFFIX = ".gloss.cache"
"""What follows a grammar's name in that of the file that keeps what its glosser learnt."""

__all__ = ["CACHE_SUFFIX", "Glossed", "Glosser", "Glossing", "Lesson", "confirm", "read_sentences", "take"]

__getattr__ = lazy_names(
    __name__,
    {
        "glosser": "Glossed Glosser Glossing",
        "lessons": "Lesson take",
        "taking": "confirm",
        "texts": "read_sentences",
    },
)
