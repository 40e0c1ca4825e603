"""An answer as a line of text: `llegar V;PST`."""

from __future__ import annotations

import re
from collections.abc import Iterable

from grammars.axes import short
from grammars.edits.common import clean, parse_tags
from grammars.errors import MorphError
from grammars.model import Tags

Answer = tuple[str, Tags]
"""A lemma and its tags."""

LAST_TAG = re.compile(r"[^;|+\s]*$")


def parse_answers(text: str) -> list[Answer]:
    """`llegar V;PST`, with `|` between several analyses. A lemma that has spaces goes in double quotes."""
    answers = []
    for part in filter(None, map(str.strip, text.split("|"))):
        quoted = re.match(r'"([^"]*)"(.*)', part) or re.match(r"([^\s+]*)(.*)", part)
        if not quoted or not (lemma := clean(quoted[1])):
            raise MorphError("Type the lemma first, and then its tags.")
        answers.append((lemma, parse_tags(quoted[2])))
    return list(dict.fromkeys(answers))


def written(answers: Iterable[Answer]) -> str:
    """What `parse_answers` would read back."""
    quoted = ((f'"{lemma}"' if re.search(r"[\s+]", lemma) else lemma, tags) for lemma, tags in answers)
    return " | ".join(f"{lemma} {';'.join(tags)}" for lemma, tags in quoted)


def abridged(tags: Tags) -> str:
    """A label without its features' names: `NOUN;Case=Loc;Person[psor]=3` is `NOUN Loc psor:3`."""

    return short(tags) if any("=" in tag for tag in tags) else ";".join(tags)
