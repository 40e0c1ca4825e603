"""CoNLL-U without syntax. Glosses, morphs and any tags that are not UD features go in MISC."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

from induction.glossing.writers.common import USUAL, Settings, one_line
from induction.readers.annotated.conllu import ESCAPES
from induction.readers.annotated.records import Sentence, Token
from induction.readers.annotated.words import spaces_after

_UPOS = re.compile(r"ADJ|ADP|ADV|AUX|CCONJ|DET|INTJ|NOUN|NUM|PART|PRON|PROPN|PUNCT|SCONJ|SYM|VERB|X")
_FEATURE = re.compile(r"[A-Z][A-Za-z0-9]*(\[[a-z0-9]+\])?=[A-Z0-9][A-Za-z0-9,]*")
_IN_LIST = str.maketrans(ESCAPES)
_IN_VALUE = str.maketrans(ESCAPES | {",": ","})


def conllu(sentences: Iterable[Sentence], settings: Settings = USUAL) -> Iterator[str]:
    for number, sentence in enumerate((each for each in sentences if each.tokens), 1):
        name = re.sub(r"[\s/]", "_", one_line(sentence.id)) or number
        lines = [f"# sent_id = {name}", f"# text = {one_line(sentence.written)}"]
        if sentence.translation:
            lines.append(f"# text_{one_line(settings.gloss_language)} = {one_line(sentence.translation)}")
        place = 1
        for token, is_spaced in _pieces(sentence):
            if token.parts:
                whole = Token(token.form, morphs=token.morphs, gloss=token.gloss)
                lines.append(_row(f"{place}-{place + len(token.parts) - 1}", whole, is_spaced))
            for word in token.parts or [token]:
                lines.append(_row(str(place), word, is_spaced or bool(token.parts)))
                place += 1
        yield "\n".join(lines) + "\n\n"


def _pieces(sentence: Sentence) -> Iterator[tuple[Token, bool]]:
    """The words and the punctuation around them, each with whether a space follows it in the text."""
    pieces = [
        p for token in sentence.tokens for p in (Token(token.before), token, Token(token.after)) if p.form
    ]
    return zip(pieces, spaces_after([piece.form for piece in pieces], sentence.written), strict=True)


def _row(place: str, token: Token, is_spaced: bool) -> str:
    pos = token.pos or ("" if token.is_word else "PUNCT")
    upos, xpos = (pos, "") if _UPOS.fullmatch(pos) else ("", "_".join(pos.split()))
    are_features = all(map(_FEATURE.fullmatch, token.tags))
    features = "|".join(sorted(token.tags, key=str.lower)) if are_features else ""
    notes = {
        "Gloss": token.gloss.translate(_IN_VALUE) if token.is_word else "",
        "MSeg": token.morphs.translate(_IN_VALUE) if token.is_word else "",
        "SpaceAfter": "" if is_spaced else "No",
        "Tags": "" if are_features else ",".join(tag.translate(_IN_LIST) for tag in token.tags),
    }
    misc = "|".join(f"{key}={value}" for key, value in notes.items() if value)
    lemma = token.lemma or ("" if token.is_word else token.form)
    cells = (place, token.form, lemma, upos, xpos, features, "", "", "", misc)
    return "\t".join(one_line(cell) or "_" for cell in cells)
