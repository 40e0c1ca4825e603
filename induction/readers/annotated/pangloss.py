"""Texts and word lists in the XML of the Pangloss Collection.

A sentence `S` has words `W`, which have morphs `M`. Each may have a `FORM` in several transcriptions, which
are the tiers, and a `TRANSL` in several languages.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple
from xml.etree.ElementTree import Element

from grammars.lexicon import LexicalEntry
from induction.readers.annotated.alignment import Aligned, align, is_alike
from induction.readers.annotated.cleaning import spelt, tidy
from induction.readers.annotated.headwords import Meaning, entries_of, plain
from induction.readers.annotated.records import Record, Sentence, Skipped
from induction.readers.annotated.source import elements, line_of
from induction.readers.annotated.tiers import Chooser
from induction.readers.annotated.words import Cell, analysed

_LANGUAGE = "{http://www.w3.org/XML/1998/namespace}lang"
_UNITS = {("TEXT", "S"), ("TEXT", "FORM"), ("WORDLIST", "W")}


class _Unit(NamedTuple):
    """A sentence, a word or a morph."""

    tag: str
    forms: dict[str, str]
    glosses: dict[str, str]
    parts: list[_Unit]
    id: str
    line: int

    def form(self, kind: str) -> str:
        """Words and morphs often have one transcription only, whatever their sentence has."""
        return self.forms.get(kind) or next(iter(self.forms.values()), "")

    def written(self, kind: str) -> str:
        between = " " if self.tag == "S" else ""
        return self.form(kind) or between.join(spelt(part.written(kind)) for part in self.parts)


def text(blocks: Iterable[str], chooser: Chooser) -> Iterator[str]:
    units, kind = _read(blocks, chooser)
    return (unit.written(kind) for unit in units)


def records(blocks: Iterable[str], chooser: Chooser) -> Iterator[Record]:
    units, kind = _read(blocks, chooser)
    words = [word for unit in units for word in (unit.parts if unit.tag == "S" else [unit])]
    glossed = [morph for word in words for morph in word.parts if morph.glosses] or words
    language = chooser.language(_commonest([unit.glosses for unit in glossed]))
    for unit in units:
        translation = unit.glosses.get(language) or next(iter(unit.glosses.values()), "")
        if unit.tag == "W" and not unit.parts:
            if headword := plain(unit.form(kind)):
                yield from entries_of(LexicalEntry(headword), [Meaning(gloss=translation)], unit.line)
            continue
        aligned = _aligned(
            unit.written(kind).split(), unit.parts if unit.tag == "S" else [unit], kind, language
        )
        if aligned.problem:
            yield Skipped(chooser.path, unit.line, aligned.problem, aligned.lost)
        if aligned.tokens:
            yield Sentence(tuple(aligned.tokens), unit.written(kind), translation, unit.id, unit.line)


def _aligned(written: Sequence[str], words: Sequence[_Unit], kind: str, language: str) -> Aligned:
    """The sentence's own words keep their punctuation. Where they are not its `W`s, those are taken."""
    if not words:
        return Aligned([analysed(word, ()) for word in written])
    runs = [
        tuple(
            Cell(unit.form(kind), unit.glosses.get(language, ""))
            for unit in word.parts or [word]
            if unit.forms
        )
        for word in words
    ]
    spellings = [word.written(kind) for word in words]
    if len(written) == len(words) and is_alike(" ".join(written), " ".join(spellings)):
        return Aligned(list(map(analysed, written, runs)))
    tokens = list(map(analysed, spellings, runs))
    if all(word.forms for word in words):
        return Aligned(tokens)
    # Morphs may be underlying, so only the sentence shows how its words are spelt.
    return align(written, [Cell(token.morphs, token.gloss) for token in tokens if token.morphs])


def _read(blocks: Iterable[str], chooser: Chooser) -> tuple[list[_Unit], str]:
    units = list(map(_unit, elements(blocks, chooser.path, lambda *tags: tags in _UNITS)))
    # A text that is cut into sentences may be given whole as well.
    units = [unit for unit in units if unit.tag != "FORM"] or units
    kinds = _commonest([unit.forms for unit in units]) or ({"FORM": units[0].written("")} if units else {})
    return units, chooser.choose("a Pangloss text", kinds, list(kinds)[:1])[0]


def _unit(element: Element) -> _Unit:
    forms = [element] if element.tag == "FORM" else element.findall("FORM")
    return _Unit(
        element.tag,
        {form.get("kindOf", "FORM"): own for form in forms if (own := _own_text(form))},
        {
            each.get(_LANGUAGE, "TRANSL"): own
            for each in element.findall("TRANSL")
            if (own := _own_text(each))
        },
        list(map(_unit, element.findall("W" if element.tag == "S" else "M"))) if element.tag != "M" else [],
        element.get("id", ""),
        line_of(element),
    )


def _own_text(element: Element) -> str:
    """Without what is marked as another language's."""
    inner = (
        (" " if part.tag == "FOREIGN" else "".join(part.itertext())) + (part.tail or "") for part in element
    )
    return tidy((element.text or "") + "".join(inner))


def _commonest(texts: Sequence[dict[str, str]]) -> dict[str, str]:
    """An example under each name, the commonest name first."""
    first = {name: text for each in reversed(texts) for name, text in each.items()}
    return {name: first[name] for name, _ in Counter(name for each in texts for name in each).most_common()}
