"""An interlinear text for FLEx and ELAN to import, with a paragraph for each sentence."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import lru_cache
from itertools import starmap

from grammars import leipzig
from grammars.dictionary import is_same_label
from grammars.markup import escaped, printable
from induction.glossing.writers.common import USUAL, Settings, morph_cells
from induction.readers.annotated.guesses import mark_of
from induction.readers.annotated.records import Sentence, Token
from induction.readers.annotated.words import SIGNS, Cell, with_infixes

OURS = "morph-tui"
_INFIX = re.compile(r"([^<>\\]+)<([^<>]+)>([^<>]+) <([^<>]+)>([^<>]+)")


def flextext(sentences: Iterable[Sentence], settings: Settings = USUAL) -> Iterator[str]:
    own, other = settings.dictionary().languages if settings.dictionary else ("", "")
    own, other = settings.language or own or "und", settings.gloss_language or other or "en"
    analyses = Analyses(replace(settings, language=own, gloss_language=other))
    yield '<?xml version="1.0" encoding="utf-8"?>\n<document version="2">\n<interlinear-text>\n'
    yield f"{_item('title', other, settings.title)}\n<paragraphs>\n"
    for number, sentence in enumerate((each for each in sentences if each.tokens), 1):
        heading = _item("txt", own, sentence.written) + _item("segnum", other, sentence.id or str(number))
        words = "".join(f"    {line}\n" for token in sentence.tokens for line in analyses.words(token))
        yield (
            f"<paragraph><phrases><phrase>\n  {heading}\n  <words>\n{words}  </words>\n"
            f"  {_item('gls', other, sentence.translation)}</phrase></phrases></paragraph>\n"
        )
    yield f'</paragraphs>\n<languages>\n  <language lang="{escaped(own)}" vernacular="true"/>\n'
    yield f'  <language lang="{escaped(other)}"/>\n' * (other != own)
    yield "</languages>\n</interlinear-text>\n</document>\n"


def checksum(texts: Iterable[str]) -> str:
    """Tells a guess of ours that is as we wrote it. It goes in `groupid`, which FLEx reads only of notes."""
    return OURS + mark_of(*texts)


def _item(type: str, language: str, text: str, attributes: str = "") -> str:
    return (
        f'<item type="{type}" lang="{escaped(language)}"{attributes}>{escaped(text)}</item>' if text else ""
    )


class Analyses:
    """Words as lines of XML. With `approves`, an analysis that is no guess has a status too."""

    def __init__(self, settings: Settings, *, approves: bool = False) -> None:
        self._own, self._other, self._approves = settings.language, settings.gloss_language, approves
        self._dictionary = settings.dictionary
        self.of = lru_cache(maxsize=1 << 14)(self._analysis)

    def words(self, token: Token) -> list[str]:
        """A token's `word` elements. Punctuation is a word of its own."""
        before, after = (token.before, token.after) if token.is_word else (token.written, "")
        word = [
            f"<word>{_item('txt', self._own, token.form)}",
            *("  " + x for x in self.of(token)),
            "</word>",
        ]
        start, end = ([f"<word>{_item('punct', self._own, x)}</word>"] * bool(x) for x in (before, after))
        return start + word * token.is_word + end

    def _analysis(self, token: Token, *, with_pos: bool = True) -> tuple[str, ...]:
        """What follows a word's text: its morphs, its gloss and its category."""
        status = (
            ' analysisStatus="guess"'
            if token.is_guess
            else ' analysisStatus="humanApproved"' * self._approves
        )
        cells = _infix_apart(morph_cells(token, are_typed=True), token.form) if token.morphs else []
        lemma = token.lemma if sum(cell.kind == "stem" for cell in cells) == 1 else ""
        morphs = [self._morph(cell, lemma, is_alone=len(cells) == 1) for cell in cells]
        pos = token.pos if with_pos else ""
        texts = (*(text for _, items in morphs for _, _, text in items), token.gloss, pos)
        mark = f' groupid="{checksum(map(printable, filter(None, texts)))}"' * token.is_guess
        lines = [f'  <morph type="{kind}">{"".join(starmap(_item, items))}</morph>' for kind, items in morphs]
        lines = [f"<morphemes{status}>", *lines, "</morphemes>"] if lines else []
        lines += [
            _item("gls", self._other, token.gloss, status + mark),
            _item("pos", self._other, pos, status),
        ]
        return tuple(filter(None, lines))

    def _morph(self, cell: Cell, lemma: str, *, is_alone: bool) -> tuple[str, list[tuple[str, str, str]]]:
        """A morph's type and items. FLEx finds its entry by `cf` and `hn`, and its sense by `gls`."""
        text, gloss, pos, kind = cell
        kind, gloss = kind or "stem", gloss if kind == "stem" and is_alone else gloss.strip("-~")
        lexeme, homonym = lemma if kind == "stem" else "", ""
        form, meant = (
            "".join(leipzig.split(x.strip(SIGNS))[-1:]) if "<" in x else x.strip(SIGNS) for x in (text, gloss)
        )
        if self._dictionary and (found := self._dictionary().find(kind, form, meant, lexeme)):
            article, meaning = found
            lexeme, homonym = article.signed(article.form), str(article.homonym or "")
            gloss = meaning.gloss if is_same_label(meaning.gloss, gloss) else gloss
        items = [("txt", self._own, text), ("cf", self._own, lexeme), ("hn", self._own, homonym)]
        return kind, [*items, ("gls", self._other, gloss), ("msa", self._other, pos)]


def _infix_apart(cells: list[Cell], form: str) -> list[Cell]:
    """FLEx has an infix before its stem. It stays inside if the word would not show where it went."""
    for place, cell in enumerate(cells):
        if cell.kind == "stem" and (found := _INFIX.fullmatch(f"{cell.morph} {cell.gloss}")):
            start, infix, end, own, gloss = found.groups()
            pair = [Cell(f"-{infix}-", own, "", "infix"), cell._replace(morph=start + end, gloss=gloss)]
            apart = [*cells[:place], *pair, *cells[place + 1 :]]
            return apart if with_infixes(apart, form) == cells else cells
    return cells
