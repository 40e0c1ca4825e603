"""What the name of a column says that it holds, and what tags look like."""

from __future__ import annotations

from collections.abc import Sequence

import regex

from grammars.features import FEATURES
from induction.readers.tables.grid import Line

SAMPLE = 500
"""Rows enough to tell what a column holds."""

_NAMES = {
    "lemma": r"lemm?(a|as|ata|e|es)|lex[eè]m[ae]?s?|head ?word|citation( form)?|dictionary form"
    r"|base( form)?|lexeme id",
    "entry": r"words?|verbs?|nouns?|adjectives?|entry|item",
    "citation": r"singular|infinitive|nominative",
    "form": r"(word|inflected|surface|orth\w*)? ?form[aes]?s?|inflected|inflection|surface|target",
    "sounds": r"phon\w* form",
    "tags": r"tags?|tag ?set|(morph\w* )?(feat(ure)?s|tags)|msd|cell( id)?|slot|analysis|labels?|unimorph",
    "pos": r"u?pos|part of speech|category|word class",
    "morphs": r"segment(ation|ed|s)|morph(eme)?s|analy[sz]ed \w+ form",
    "gloss": r"gloss(es)?|meaning",
    "aside": r"translation|english|definition|notes?|comments?|remarks?|source|speaker|example|sentence"
    r"|context|page|(\w+ )?id|no\.?|nr\.?|#|index|count|times|freq(uency)?|date|variants?|\w+ tag"
    r"|(inflection )?class|stem|root|ipa|pronunciation|unnamed: \d+",
}
_ROLES = {role: regex.compile(pattern) for role, pattern in _NAMES.items()}
_ORDINAL = regex.compile(
    r"(?<=^(form|source|note|comment|speaker)s?)([ .]?\d| [a-d])$|^(alt\w*\.?|other|second|variant) (?=form)"
)
_TAG_LIKE = regex.compile(
    r".*\w[;=]\w.*|[^\p{Ll}\p{Lo}]*[A-Z][^\p{Ll}\p{Lo}]*|[1-4][ .]?[a-zA-Z][\w .]*", regex.DOTALL
)
_FEATURE_WORDS = frozenset(name.lower() for pair in FEATURES.items() for name in pair)

DIMENSIONS = ("person", "number", "case", "tense", "mood", "aspect", "gender", "voice", "polarity", "tam")
"""What heads a column of tags in a paradigm."""

ASIDES = ("pos", "morphs", "gloss", "aside")
"""The roles of the columns that hold no forms."""


def role(name: str) -> str | None:
    """What a column's name says that it holds."""
    name = name.lower().replace("_", " ").strip("#*: ") or name
    name = _ORDINAL.sub("", name)
    return next((role for role, pattern in _ROLES.items() if pattern.fullmatch(name)), None)


def is_further(name: str, first: str) -> bool:
    """Whether a column is headed as one more of another: `Form 2` or `alternative form` beside `Form 1`."""
    one, other = (_ORDINAL.sub("", each.lower().replace("_", " ")) for each in (name, first))
    return one == other


def is_tag_like(text: str) -> bool:
    return len(text) < 300 and not text.startswith("#") and _TAG_LIKE.fullmatch(text) is not None


def names_features(text: str) -> bool:
    """Whether a name is made of UniMorph's features or their meanings, as `Past`, `nom.pl` and `1SG` are."""
    words = regex.findall(r"\d|\p{L}+", text.lower())
    return text.lower() in _FEATURE_WORDS or (bool(words) and _FEATURE_WORDS.issuperset(words))


def is_label(text: str) -> bool:
    return is_tag_like(text) or names_features(text)


def filled(lines: Sequence[Line], column: int) -> list[str]:
    """The first cells of a column that are not empty."""
    return [cell for line in lines[:SAMPLE] if (cell := line.cell(column))]


def share_of_tags(lines: Sequence[Line], column: int) -> float:
    cells = filled(lines, column)
    return sum(map(is_tag_like, cells)) / max(1, len(cells))
