"""Reading lists of the forms that a speaker accepted and refused."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path

from grammars.decoding import read_text
from grammars.errors import MorphError
from grammars.model import Grammar, Verdict
from induction.teaching.answers import verdict_on

_HEADER = ["lemma", "form", "tags"]


def read_verdicts(
    grammar: Grammar, words: Iterable[Path], nonwords: Iterable[Path], encoding: str | None, faults: list[str]
) -> dict[Path, list[Verdict]]:
    """The verdicts of each file, which has a form on each line, or a row as `ask --check` prints them.

    A line that is neither, and a form that is in both kinds of file, are added to `faults`.
    """
    found: dict[Path, list[Verdict]] = {}
    places: dict[Verdict, str] = {}
    for path, is_word in (*((path, True) for path in words), *((path, False) for path in nonwords)):
        verdicts = found.setdefault(path, [])
        for number, line in enumerate(read_text(path, encoding).splitlines(), 1):
            place, cells = f"{path}, line {number}", [cell.strip() for cell in line.split("\t")]
            if not line.strip() or line.startswith("# ") or cells == _HEADER:
                continue
            try:
                verdicts.append(verdict := verdict_on(grammar, _form(grammar, cells), is_word))
            except MorphError as error:
                faults.append(f"{place}: {error}")
                continue
            places.setdefault(verdict, place)
            if other := places.get(Verdict(verdict.form, not is_word)):
                faults.append(
                    f"{place}: {verdict.form} is also a word, by {other}. Take it out of one of them."
                )
    return found


def _form(grammar: Grammar, cells: list[str]) -> str:
    given = [cell for cell in cells if cell]
    if len(given) > 1 and not (len(cells) == len(_HEADER) and cells[1]):
        raise MorphError("Give one form a line, or its lemma, form and tags with tabs between.")
    form = (given[0] if len(given) == 1 else cells[1]).removeprefix("*")
    if not any(map(str.isalpha, form)):
        raise MorphError(f"{form!r} has no letters.")
    if " " in form and not _has_phrases(grammar):
        raise MorphError(f"{form!r} is more than one word: give one form a line.")
    return form


def _has_phrases(grammar: Grammar) -> bool:
    templates = (str(cell.template) for cls in grammar.classes for cell in cls.cells)
    lemmas = (lexeme.lemma for cls in grammar.classes for lexeme in cls.lexemes)
    return any(
        " " in text for texts in (templates, lemmas, (x.form for x in grammar.words)) for text in texts
    )
