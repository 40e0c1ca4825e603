"""What only a whole file shows: whether `?` and `*` are letters, or a question and a linguist's judgement."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace

from grammars.leipzig import UNKNOWN
from induction.readers.annotated.cleaning import SIGNS
from induction.readers.annotated.records import Sentence, Token

WRONG = "marked as wrong or doubtful"
_DAMAGED = "damaged by a stray byte"
_JUDGEMENT = re.compile(r"\(?[*?]{1,2}\(?(?![*?])")
_INSIDE, _FINAL = 200, 20
"""A sign is a letter if one word in so many has it inside, or ends in it in the middle of a sentence."""
_SEVERAL = 5


def letter_signs(sentences: Sequence[Sentence]) -> str:
    """Which of `?`, `!`, `:` and `*` the spelling uses as letters."""
    text = "\n".join(" ".join(token.form for token in sentence.tokens) for sentence in sentences)
    # A sign that the morph lines leave out as punctuation is likelier to be a letter where they keep it.
    left_out = {token.after[:1] for sentence in sentences for token in sentence.tokens if token.morphs}
    words, found = len(text.split()), ""
    for sign in filter(text.__contains__, "?!:*"):
        inside = re.findall(rf"[^\s\d?!:*][{sign}]([^\W\d_])", text)
        final = re.findall(rf"[^\s\d?!:*][{sign}] ([^\W\d_])", text)
        inner, outer = (sum(not letter.isupper() for letter in following) for following in (inside, final))
        is_final = outer * _FINAL >= words and (outer >= _SEVERAL or sign in left_out)
        found += sign * (inner * _INSIDE >= words or is_final)
    return found


def is_judged(text: str, letters: str = "") -> bool:
    """Whether a word or a sentence begins with a mark such as `*` or `??`."""
    mark = _JUDGEMENT.match(text)
    return mark is not None and set(mark[0]).isdisjoint(letters)


def screened(sentence: Sentence, letters: str) -> Sentence:
    """Without the analyses of starred words and sentences, and with final punctuation set apart."""
    is_wrong = bool(sentence.tokens) and is_judged(sentence.tokens[0].written, letters)
    tokens = tuple(
        withheld(token, WRONG)
        if is_wrong or (token.written[:1] in "*(" and is_judged(token.written, letters))
        else _without_final_sign(token, letters)
        for token in sentence.tokens
    )
    return replace(sentence, tokens=tokens)


def without_unknown(sentence: Sentence) -> Sentence:
    """Printed examples have `???` under a word that was not analysed, and repeat it on the morph line."""
    tokens = (
        Token(t.form, before=t.before, after=t.after) if t.gloss == UNKNOWN else t for t in sentence.tokens
    )
    return replace(sentence, tokens=tuple(tokens))


def undamaged(sentence: Sentence) -> Sentence:
    """Without the analyses that have U+FFFD in place of a letter."""
    tokens = (
        withheld(t, _DAMAGED) if "\ufffd" in t.form + t.lemma + t.morphs + t.gloss else t
        for t in sentence.tokens
    )
    return replace(sentence, tokens=tuple(tokens))


def withheld(token: Token, fault: str) -> Token:
    """A word whose analysis is not to be taught, with the reason."""
    if not token.is_analysed:
        return token
    form = token.form.lstrip("*?(")
    return Token(form, before=token.before + token.form.removesuffix(form), after=token.after, fault=fault)


def _without_final_sign(token: Token, letters: str) -> Token:
    sign = token.form[-1:]
    if sign not in ("?", "!", ":") or sign in letters or not token.is_word or token.morphs[-2:-1] in SIGNS:
        return token
    return replace(
        token, form=token.form[:-1], morphs=token.morphs.removesuffix(sign), after=sign + token.after
    )
