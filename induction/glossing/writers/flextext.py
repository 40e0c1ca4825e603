"""An interlinear text for FLEx and ELAN to import, with a paragraph for each sentence."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache

from grammars.markup import escaped
from induction.glossing.writers.common import USUAL, Settings, morph_cells
from induction.readers.annotated.records import Sentence, Token
from induction.readers.annotated.words import Cell, with_infixes

_INFIX = re.compile(r"([^<>\\]+)<([^<>]+)>([^<>]+) <([^<>]+)>([^<>]+)")


def flextext(sentences: Iterable[Sentence], settings: Settings = USUAL) -> Iterator[str]:
    own, other = settings.language, settings.gloss_language
    yield '<?xml version="1.0" encoding="utf-8"?>\n<document version="2">\n<interlinear-text>\n'
    yield f"{_item('title', other, settings.title)}\n<paragraphs>\n"
    for number, sentence in enumerate((each for each in sentences if each.tokens), 1):
        heading = _item("txt", own, sentence.written) + _item("segnum", other, sentence.id or str(number))
        words = "".join(_words(token, own, other) for token in sentence.tokens)
        yield (
            f"<paragraph><phrases><phrase>\n  {heading}\n  <words>\n{words}  </words>\n"
            f"  {_item('gls', other, sentence.translation)}</phrase></phrases></paragraph>\n"
        )
    yield f'</paragraphs>\n<languages>\n  <language lang="{escaped(own)}" vernacular="true"/>\n'
    yield f'  <language lang="{escaped(other)}"/>\n</languages>\n</interlinear-text>\n</document>\n'


def _item(type: str, language: str, text: str) -> str:
    return f'<item type="{type}" lang="{escaped(language)}">{escaped(text)}</item>' if text else ""


@lru_cache(maxsize=1 << 14)
def _words(token: Token, own: str, other: str) -> str:
    """Punctuation is a word of its own."""
    if not token.is_word:
        return f"    <word>{_item('punct', own, token.written)}</word>\n"
    cells = _infix_apart(morph_cells(token, are_typed=True), token.form) if token.morphs else []
    is_simple = sum(cell.kind == "stem" for cell in cells) == 1
    morphs = "".join(
        f'\n      <morph type="{kind}">{_item("txt", own, morph)}'
        f"{_item('cf', own, token.lemma if is_simple and kind == 'stem' else '')}"
        f"{_item('gls', other, gloss if kind == 'stem' and len(cells) == 1 else gloss.strip('-~'))}"
        f"{_item('msa', other, pos)}</morph>"
        for morph, gloss, pos, kind in cells
    )
    word = (
        _item("txt", own, token.form)
        + (morphs and f"<morphemes>{morphs}\n    </morphemes>")
        + _item("gls", other, token.gloss)
        + _item("pos", other, token.pos)
    )
    contents = (_item("punct", own, token.before), word, _item("punct", own, token.after))
    return "".join(f"    <word>{content}</word>\n" for content in contents if content)


def _infix_apart(cells: list[Cell], form: str) -> list[Cell]:
    """FLEx has an infix before its stem. It stays inside if the word would not show where it went."""
    for place, cell in enumerate(cells):
        if cell.kind == "stem" and (found := _INFIX.fullmatch(f"{cell.morph} {cell.gloss}")):
            start, infix, end, own, gloss = found.groups()
            pair = [Cell(f"-{infix}-", own, "", "infix"), cell._replace(morph=start + end, gloss=gloss)]
            apart = [*cells[:place], *pair, *cells[place + 1 :]]
            return apart if with_infixes(apart, form) == cells else cells
    return cells
