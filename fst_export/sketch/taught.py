"""What a person gave whole: words with their analyses, and glossed sentences."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import zip_longest

from fst_export.sketch.elements import counted, folded, line, table, text
from grammars.leipzig import UNKNOWN
from grammars.model import Example, Word

_SHOWN = 40
"""Words of a list that are shown without being unfolded."""
_SENTENCES = 12


def word_sections(words: Sequence[Word]) -> Iterator[str]:
    yield "<p>These analyses were given word by word, and come before any that the classes make.</p>"
    groups: dict[str, list[Word]] = {"As in the dictionary": [], "Inflected": []}
    for word in sorted(words, key=lambda word: (-word.count, word.form)):
        groups["As in the dictionary" if word.form == word.lemma else "Inflected"].append(word)
    for heading, group in groups.items():
        if group:
            yield f"<h3>{heading}</h3>"
            yield _word_table(group[:_SHOWN])
            rest = sorted(group[_SHOWN:], key=lambda word: word.form)
            yield folded(counted(len(rest), "rarer word"), _word_table(rest))


def _word_table(words: Iterable[Word]) -> str:
    rows = (
        [
            text(word.form) + f" <small>{word.count:,}</small>" * (word.count > 1),
            text(word.lemma if word.lemma != word.form else ""),
            line(word.morphs if word.morphs != word.form else ""),
            line(word.gloss),
            text(";".join(word.tags)),
            text(word.note),
        ]
        for word in words
    )
    return table(["Word", "Lemma", "Morphs", "Gloss", "Tags", "Note"], rows)


def sentences(examples: Sequence[Example]) -> Iterator[str]:
    """The first few, with those that are fully glossed and translated before the rest."""
    shown = sorted(examples, key=lambda each: (UNKNOWN in each.gloss, not each.translation))[:_SENTENCES]
    if len(shown) < len(examples):
        yield f"<p>{len(shown)} of the {counted(len(examples), 'sentence')} that the grammar holds.</p>"
    yield from glossed(shown)


def glossed(examples: Sequence[Example]) -> Iterator[str]:
    """Sentences in the usual three lines, with their translations."""
    if not examples:
        return
    yield "<ol>"
    for example in examples:
        columns = zip_longest(
            example.text.split(), example.morphs.split(), example.gloss.split(), fillvalue=""
        )
        words = "".join(
            f"<span><i>{text(word)}</i><br>{line(morphs)}<br><small>{line(gloss)}</small></span>\n"
            for word, morphs, gloss in columns
        )
        translation = example.translation and f"‘{text(example.translation)}’"
        yield f'<li><div class="glossed">\n{words}</div>{translation}</li>'
    yield "</ol>"
