"""Reading an answer as it is typed, and finding the labels that it may be the start of."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Sequence

from grammars.edits.common import clean, parse_tags
from grammars.errors import MorphError
from grammars.features import FEATURES
from grammars.model import Grammar, Tags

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

    def short(tag: str) -> str:
        name, _, value = tag.rpartition("=")
        layer = name.partition("[")[2].rstrip("]")
        return name if name and value == "Yes" else f"{layer}:{value}" if layer else value or tag

    return (" " if any("=" in tag for tag in tags) else ";").join(map(short, tags))


def labels_in_use(grammar: Grammar) -> list[Tags]:
    """The sets of tags that have been given to words, the commonest first."""
    return [tags for tags, _ in Counter(word.tags for word in grammar.words).most_common() if tags]


def _starts(typed: str, tag: str) -> bool:
    """`pl` is a start of `PL` and of `Number=Plur`, and `past` of `PST`, by its meaning."""
    names = (tag, tag.rpartition("=")[2], FEATURES.get(tag, ""))
    return any(name.casefold().startswith(typed.casefold()) for name in names)


def matching(typed: Tags, labels: Sequence[Tags]) -> list[Tags]:
    """The labels that have a tag starting with each of those typed, in any order."""
    return [tags for tags in labels if all(any(_starts(start, tag) for tag in tags) for start in typed)]
