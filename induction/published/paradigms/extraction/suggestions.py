"""The processes that a table could be showing: every repeat of a stem's end, and every insertion near one.

An echo of one letter after a link, or an infix with no consonant, is not suggested. It is as likely to be
harmony or ablaut, which stem parts can hold.
"""

from __future__ import annotations

import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import product
from typing import NamedTuple

from grammars.model import Tags
from grammars.processes import Alphabet, Process, stretch
from induction.published.paradigms.extraction.marking import SHORTEST, Marking
from induction.published.paradigms.table import Table

# The stretches that are looked for at a stem's start and at its end. Of two that do as well, the first wins.
_COPIED = {
    False: ("C?V", "C*V", "C?VC?", "C?VC", "C*VC*V", "C*VV", "VC", "C", "XX", "XXX", "XXXX", "X"),
    True: ("C?V", "C?VC?", "VC", "VC?V", "C?VC*VC?", "XX", "XXX", "XXXX", "X"),
}
_SKIPPED = {False: ("C?", "C*", "C?V", "X"), True: ("C", "VC?", "C?VC?")}
_LINK, _INFIX, _AFFIX = 2, 3, 4
"""The most letters between a copy and its stem, in an infix, and in an affix of the lemma."""
_KEPT = 3
"""The letters beyond an infix that must be as in the other word."""
_Found = tuple[Process, str, str]
"""A process, the form that suggests it, and the stretch that it works on there."""


class Use(NamedTuple):
    tags: Tags
    lemma: str
    form: str
    stretch: str


def preference(process: Process) -> tuple[bool, bool, int, str]:
    skeletons = ("", *(_SKIPPED if process.infix else _COPIED)[process.last])
    return bool(process.link), process.last, skeletons.index(process.skeleton), str(process)


def _stretch(process: Process, letters: Sequence[str], alphabet: Alphabet) -> str:
    size = stretch(process.skeleton, process.last, alphabet.skeleton(letters)) or 0
    return "".join(letters[len(letters) - size :] if process.last else letters[:size])


def suggestions(marking: Marking, tables: Iterable[Table]) -> dict[Process, set[Use]]:
    suggested: dict[Process, set[Use]] = {}
    for table in tables:
        letters = marking.alphabet.split(marking.base(table.lemma)[1])
        cells: dict[str, list[Tags]] = {}
        for _, form, tags in table.rows():
            cells.setdefault(form, []).append(tags)
        for search, last in product((_copies, _infixes), (False, True)):
            for process, form, used in search(letters, list(cells), last, marking.alphabet):
                suggested.setdefault(process, set()).update(
                    Use(x, table.lemma, form, used) for x in cells[form]
                )
    # A copy either keeps its accents or drops them. Where the tables do not show which, it keeps them.
    for process in [process for process in suggested if process.unaccented]:
        keeping = replace(process, unaccented=False)
        suggested.pop(keeping if len(suggested[process]) > len(suggested.get(keeping, ())) else process, None)
    return suggested


def _usable(skeletons: Iterable[str], last: bool, alphabet: Alphabet) -> Iterator[Process]:
    processes = (Process(skeleton, last or not skeleton) for skeleton in skeletons)
    return (process for process in processes if alphabet.vowels or not process.needs_vowels)


def _copies(lemma: list[str], forms: Sequence[str], last: bool, alphabet: Alphabet) -> Iterator[_Found]:
    """A stem's end is searched as its start is, with every word written backwards."""
    way = -1 if last else 1
    word, turned = "".join(lemma)[::way], [form[::way] for form in forms]
    for cut in range(min(_AFFIX, len(lemma) - SHORTEST) + 1):
        stem = lemma[: len(lemma) - cut] if last else lemma[cut:]
        for process in _usable(("", *_COPIED[last]), last, alphabet):
            whole = _stretch(process, stem, alphabet)
            bare = "".join(map(alphabet.unaccented, alphabet.split(whole)))
            for copy in dict.fromkeys((whole, bare)):
                for form, link in _links(copy[::way], "".join(stem)[::way], word, turned):
                    if _is_copy(linked := replace(process, link=link[::way]), copy, alphabet):
                        if copy == whole:
                            yield linked, form[::way], copy
                        if copy == bare:
                            yield replace(linked, unaccented=True), form[::way], copy


def _links(copy: str, stem: str, lemma: str, forms: Iterable[str]) -> Iterator[tuple[str, str]]:
    """What stands between a stretch and its stem, in each form that has the one before the other."""
    start = stem[: len(copy) + 1]
    for form in forms if copy else ():
        place = form.rfind(start)
        for size in range(min(_LINK, place - len(copy)) + 1):
            if (
                form.endswith(copy, 0, place - size)
                and form[place - size - len(copy) : place] + start not in lemma
            ):
                yield form, form[place - size : place]
                break


def _is_copy(process: Process, copy: str, alphabet: Alphabet) -> bool:
    """One letter has a link only if it is a consonant before a fixed vowel, as in Greek `le-luka`."""
    if not _can_be_written(process.link):
        return False
    if process.skeleton == "C":
        return alphabet.skeleton(alphabet.split(process.link)) == "V"
    return len(copy) > 1 or not process.link


def _infixes(lemma: list[str], forms: Sequence[str], last: bool, alphabet: Alphabet) -> Iterator[_Found]:
    """Letters that a form has just inside an end of its lemma, or that the lemma has and the form lacks."""
    way = -1 if last else 1
    word = "".join(lemma)[::way]
    for process in _usable(_SKIPPED[last], last, alphabet):
        skipped = _stretch(process, lemma, alphabet)[::way]
        rest = word[len(skipped) :]
        for written in forms if skipped and len(rest) >= SHORTEST else ():
            form = written[::way]
            start = form.find(skipped, 0, len(skipped) + (0 if last else _AFFIX))
            if start < 0 or word[: len(skipped) + _KEPT] in form:
                continue
            inside = form[start + len(skipped) :]
            for size in range(1, _INFIX + 1):
                added = inside.startswith(rest[:_KEPT], size)
                lacking = len(rest) >= size + _KEPT and skipped + rest[size : size + _KEPT] in form
                infix = (inside if added else rest)[:size][::way]
                if (added or lacking) and _can_be_written(infix) and "C" in alphabet.skeleton(infix):
                    yield replace(process, infix=infix), written, skipped[::way]


def _can_be_written(letters: str) -> bool:
    """Whether a template can hold them."""
    return not any(x.isspace() or x in "{}|\\" for x in letters) and not (
        letters and unicodedata.category(letters[0]).startswith("M")
    )
