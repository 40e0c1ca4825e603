"""A class written as a list of cells, and what any class has: lexemes, a citation form and a confidence."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import NamedTuple

from grammars import leipzig
from grammars.model import STEM, Cell, InflectionClass, Lexeme, Slot
from grammars.template import Template
from induction.analyze.text.parameters import Parameters
from induction.analyze.text.writing.citation import Citation, Vocabulary, citation
from induction.analyze.text.writing.lexicon import Chain, Entry, Frame
from induction.analyze.text.writing.suggestions import Suggester


class Written(NamedTuple):
    """A class with no id yet."""

    cls: InflectionClass
    entries: list[Entry]
    """One for each of its lexemes."""
    unspelled: set[int]
    """The words of those that it does not give."""
    citation: Citation
    slots: tuple[Slot, ...] = ()


def morph_line(morphs: Chain, decode: Callable[[str], str]) -> str:
    return (
        ""
        if len(morphs) < 2
        else decode("-".join(morphs))
        if "".join(morphs).isalpha()
        else leipzig.join(map(decode, morphs))
    )


def template(frame: Frame, decode: Callable[[str], str]) -> Template:
    return Template.around(decode("".join(frame[0])), decode("".join(frame[1])))


def cell(frame: Frame, decode: Callable[[str], str]) -> Cell:
    line = [*map(leipzig.escape, map(decode, frame[0])), STEM, *map(leipzig.escape, map(decode, frame[1]))]
    return Cell(template(frame, decode), morphs="-".join(line) * (max(map(len, frame)) > 1))


def shown(entries: Iterable[Entry]) -> Counter[Frame]:
    """How many stems of several forms show each frame."""
    return Counter(form.frame for entry in entries if len(entry.forms) > 1 for form in entry.forms)


def surest_first(entries: Iterable[Entry]) -> list[Entry]:
    return sorted(entries, key=lambda entry: (-(entry.confidence**2) * len(entry.forms), entry.stem))


def lexeme(entry: Entry, lemma: str, decode: Callable[[str], str]) -> Lexeme:
    exceptions = tuple(
        (template(frame, decode).shape, (decode(form),)) for frame, form in entry.exceptions.items()
    )
    return Lexeme(
        lemma,
        (decode(entry.stem),),
        exceptions,
        # Two words may be alike by chance or by derivation, which no text tells. Each more halves that.
        confidence=min(max(0.01, round(entry.confidence * (1 - 0.5 ** max(len(entry.forms), 2)), 2)), 0.99),
        morphs=morph_line(entry.morphs, decode),
    )


def as_table(
    entries: list[Entry], vocabulary: Vocabulary, suggest: Suggester, parameters: Parameters
) -> Written | None:
    """Its cells are the frames that two stems or more show."""
    frames, decode = [frame for frame, stems in shown(entries).most_common() if stems > 1], vocabulary.decode
    if len(frames) < 2:
        return None
    cited = citation(entries, frames, vocabulary, parameters)
    first = cited.best
    cells = {frame: cell(frame, decode) for frame in (first, *frames)}
    entries = surest_first(x for x in entries if any(form.frame in cells for form in x.forms))
    lexemes = []
    for entry in entries:
        entry.exceptions = {frame: form for frame, form in entry.exceptions.items() if frame in cells}
        lemma = entry.exceptions.get(first) or "".join((*first[0], entry.stem, *first[1]))
        lexemes.append(lexeme(entry, decode(lemma), decode))
    unspelled = {word for entry in entries for word, frame in entry.forms if frame not in cells}
    cls = InflectionClass("", tuple(cells.values()), tuple(lexemes), cells[first].template)
    suggested = tuple(cell(frame, decode) for frame in suggest(entries, cells))
    return Written(replace(cls, suggested=suggested), entries, unspelled, cited)
