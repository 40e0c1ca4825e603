"""CoNLL-U without syntax. Glosses, morphs and any tags that are not UD features go in MISC."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from unicodedata import normalize

from induction.glossing.writers.common import USUAL, Settings, one_line
from induction.readers.annotated.conllu import ESCAPES
from induction.readers.annotated.guesses import CONLLU_KEYS, OK, conllu_mark
from induction.readers.annotated.records import Sentence, Token
from induction.readers.annotated.words import spaces_after

COLUMNS = ("ID", "FORM", "LEMMA", "UPOS", "XPOS", "FEATS", "HEAD", "DEPREL", "DEPS", "MISC")
_UPOS = re.compile(r"ADJ|ADP|ADV|AUX|CCONJ|DET|INTJ|NOUN|NUM|PART|PRON|PROPN|PUNCT|SCONJ|SYM|VERB|X")
_FEATURE = re.compile(r"[A-Z][A-Za-z0-9]*(\[[a-z0-9]+\])?=[A-Z0-9][A-Za-z0-9,]*")
_IN_LIST = str.maketrans(ESCAPES)
_IN_VALUE = str.maketrans(ESCAPES | {",": ","})


def conllu(sentences: Iterable[Sentence], settings: Settings = USUAL) -> Iterator[str]:
    for number, sentence in enumerate((each for each in sentences if each.tokens), 1):
        name = re.sub(r"[\s/]", "_", one_line(sentence.id)) or number
        lines = [f"# sent_id = {name}", f"# text = {one_line(sentence.written)}"]
        if sentence.translation:
            lines.append(
                f"# text_{one_line(settings.gloss_language) or 'en'} = {one_line(sentence.translation)}"
            )
        place = 1
        for token, is_spaced in _pieces(sentence):
            if token.parts:
                whole = Token(token.form, morphs=token.morphs, gloss=token.gloss)
                lines.append(_row(f"{place}-{place + len(token.parts) - 1}", whole, is_spaced))
            for word in token.parts or [token]:
                lines.append(_row(str(place), word, is_spaced or bool(token.parts)))
                place += 1
        yield normalize("NFC", "\n".join(lines)) + "\n\n"


def _pieces(sentence: Sentence) -> Iterator[tuple[Token, bool]]:
    """The words and the punctuation around them, each with whether a space follows it in the text."""
    pieces = [
        p for token in sentence.tokens for p in (Token(token.before), token, Token(token.after)) if p.form
    ]
    return zip(pieces, spaces_after([piece.form for piece in pieces], sentence.written), strict=True)


def _row(place: str, token: Token, is_spaced: bool) -> str:
    row = dict.fromkeys(COLUMNS, "_") | {"ID": place, "FORM": _cell(token.form) or "_"}
    row["MISC"] = "_" if is_spaced else "SpaceAfter=No"
    token = token if token.is_word else Token(token.form, token.lemma or token.form, (), token.pos or "PUNCT")
    return "\t".join(marked(row, analysis_of(token), is_guess=token.is_guess).values())


def _cell(text: str) -> str:
    return normalize("NFC", one_line(text))


def analysis_of(token: Token) -> tuple[dict[str, str], dict[str, str]]:
    """The values for a word's lemma and tags, and those for its morphs, by column or by key in MISC."""
    are_features = all(map(_FEATURE.fullmatch, token.tags))
    tagging = {
        "LEMMA": token.lemma,
        "UPOS" if _UPOS.fullmatch(token.pos) else "XPOS": "_".join(token.pos.split()),
        "FEATS": "|".join(sorted(token.tags, key=str.lower)) if are_features else "",
        "Tags": "" if are_features else ",".join(tag.translate(_IN_LIST) for tag in token.tags),
    }
    glossing = {
        "MGloss" if token.morphs else "Gloss": token.gloss.translate(_IN_VALUE),
        "MSeg": token.morphs.translate(_IN_VALUE),
    }
    first, second = ({name: _cell(x) for name, x in each.items() if x} for each in (tagging, glossing))
    return first, second


def marked(
    row: Mapping[str, str], groups: Sequence[Mapping[str, str]], *, is_guess: bool, always: bool = False
) -> dict[str, str]:
    """A row with the values from `analysis_of`. With `always`, MISC names them even if they are confirmed."""
    filled = dict(row)

    def note(key: str, value: str) -> None:
        filled["MISC"] = ("" if filled["MISC"] in ("", "_") else filled["MISC"] + "|") + f"{key}={value}"

    for key, values in zip(CONLLU_KEYS, groups, strict=True):
        for name, value in values.items():
            filled.update({name: value}) if name in COLUMNS else note(name, value)
        if values and (is_guess or always):
            note(key, ",".join([conllu_mark(filled, list(values)) if is_guess else OK, *values]))
    return filled
