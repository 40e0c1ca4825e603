"""Our own guesses in a file that comes back to be taught.

Toolbox, ELAN and CoNLL-U have no way to say that an analysis is unchecked, so each guess is written with a
mark such as `?3f09a`, a checksum of what was guessed. It becomes the person's when they type `ok` over the
mark, or change the analysis so that the checksum no longer fits.
"""

from __future__ import annotations

import re
import zlib
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple
from unicodedata import normalize

from grammars.leipzig import UNKNOWN
from induction.readers.annotated.alignment import Aligned, letters
from induction.readers.annotated.markers import Field
from induction.readers.annotated.records import Token
from induction.readers.annotated.words import Cell, analysed

if TYPE_CHECKING:
    from induction.readers.annotated.elan import Annotation

PREFIX = "guess_"
WORDS, MORPHS, GLOSS, POS, MARKS = TIERS = tuple(PREFIX + name for name in ("tx", "mb", "ge", "ps", "ok"))
"""Our Toolbox markers, and the starts of the names of our ELAN tiers."""
OK = "ok"
NOTHING = "***"
"""What Toolbox itself writes where it finds nothing."""
CONLLU_KEYS = ("Guess", "GuessGloss")
"""The keys in MISC for a guessed lemma with its tags, and for guessed morphs with their glosses."""

_MARK = re.compile(r"\?[0-9a-f]{5}")
_UNEVEN = f"its {PREFIX} lines no longer have one item, with no space in it, for each word"
_YES = (OK, "y", "yes", "✓", "✔", "+")


def mark_of(*parts: str) -> str:
    """The checksum of an analysis. Spacing and Unicode's normal form, which programs change, do not count."""
    text = normalize("NFC", "\n".join("".join(part.split()) for part in parts))
    return f"?{zlib.crc32(text.encode(errors='replace')) & 0xFFFFF:05x}"


def is_confirmed(mark: str, expected: str) -> bool:
    """Whether a guess has become the person's. A remark in place of its mark, such as `no`, is not a yes."""
    mark = mark.strip().lower()
    return mark != expected if _MARK.fullmatch(mark) else _MARK.sub("", mark).strip() in _YES


def is_glossed(token: Token) -> bool:
    return any(map(str.isalnum, token.gloss))


def wants_gloss(token: Token) -> bool:
    """Whether a word has no gloss, and not because a reader left the person's out."""
    return token.is_word and not token.fault and not is_glossed(token)


def matched(ones: Sequence[str], others: Sequence[str]) -> dict[int, int]:
    """For each word of one list that another has too, its place there. Case and punctuation do not count."""
    from rapidfuzz.distance import LCSseq

    blocks = LCSseq.opcodes(list(map(letters, ones)), list(map(letters, others))).as_matching_blocks()
    return {block.a + n: block.b + n for block in blocks for n in range(block.size)}


class Guess(NamedTuple):
    """A word in our own lines or tiers."""

    form: str
    cells: tuple[Cell, ...]
    mark: str = ""

    @property
    def checksum(self) -> str:
        return mark_of(*(part for cell in self.cells for part in cell[:3]))

    @property
    def is_untouched(self) -> bool:
        return self.mark.strip() == self.checksum

    @property
    def is_confirmed(self) -> bool:
        return is_confirmed(self.mark, self.checksum)


def with_confirmed(tokens: Sequence[Token], guesses: Sequence[Guess]) -> tuple[Token, ...]:
    """The words of a sentence, with the confirmed guesses for those that have no gloss of their own."""
    words = list(tokens)
    bare = [n for n, token in enumerate(words) if wants_gloss(token)]
    if guesses:
        for place, number in matched([x.form for x in guesses], [words[n].form for n in bare]).items():
            guess, token = guesses[place], words[bare[number]]
            if guess.is_confirmed and is_glossed(said := analysed(token.written, guess.cells)):
                words[bare[number]] = said
            elif not token.is_analysed:
                words[bare[number]] = replace(token, is_guess=True)
    return tuple(words)


def in_toolbox(lines: Mapping[str, str]) -> list[Guess] | None:
    """The words of our lines under one line of text, or None if those no longer have one cell for each."""
    forms, morphs, glosses, labels, marks = (lines.get(name, "").split() for name in TIERS)
    labels, marks = labels or [NOTHING] * len(forms), _for_each(marks, len(forms))
    if any(len(line) != len(forms) for line in (morphs, glosses, labels, marks)):
        return None
    cells = ((Cell(*cell),) for cell in zip(morphs, glosses, labels, strict=True))
    return list(map(Guess, forms, cells, marks))


def token_mark(token: Token) -> str:
    """The checksum of a word in the usual lines of a Toolbox file that we made, as those lines are read."""
    pieces = (re.findall(r"\w+", line.replace(UNKNOWN, "")) for line in (token.morphs, token.gloss))
    return mark_of(*("-".join(line) for line in pieces))


def checked(aligned: Aligned, bundles: Sequence[Mapping[str, Field]]) -> Aligned:
    """The words of some Toolbox lines, with the guesses that our fields under them show to be confirmed."""
    if not any(bundles):
        return aligned
    lines = {name: " ".join(x[name].value for x in bundles if name in x) for name in TIERS}
    tokens, words = aligned.tokens, [n for n, token in enumerate(aligned.tokens) if token.is_word]
    if any(x.keys() - {MARKS} for x in bundles):
        if (guesses := in_toolbox(lines)) is None:
            return Aligned(tokens, _UNEVEN, len(lines[WORDS].split()))
        return aligned._replace(tokens=list(with_confirmed(tokens, guesses)))
    # A file that we made has its guesses in the usual lines, and only their marks in one of ours.
    if len(marks := _for_each(lines[MARKS].split(), len(words))) != len(words):
        return Aligned(list(map(unsaid, tokens)), _UNEVEN, len(words))
    guessed = {
        n for n, mark in zip(words, marks, strict=True) if not is_confirmed(mark, token_mark(tokens[n]))
    }
    return aligned._replace(tokens=[unsaid(x) if n in guessed else x for n, x in enumerate(tokens)])


def unsaid(token: Token) -> Token:
    """A word whose analysis was a guess."""
    return Token(token.form, before=token.before, after=token.after, is_guess=token.is_word)


def _for_each(marks: list[str], count: int) -> list[str]:
    """One `ok` stands for a whole line."""
    return marks * count if len(marks) == 1 and marks[0].lower() in _YES else marks or [""] * count


def in_elan(text: Annotation) -> list[tuple[Annotation, Guess]]:
    """The words in our tiers that hang from an annotation."""

    def under(parent: Annotation, tier: str) -> list[Annotation]:
        return [child for child in parent.children if child.tier.startswith(tier)]

    def value(parent: Annotation, tier: str) -> str:
        return " ".join(child.value for child in under(parent, tier))

    def guess(word: Annotation) -> Guess:
        cells = (Cell(x.value, value(x, GLOSS), value(x, POS)) for x in under(word, MORPHS) if x.value)
        return Guess(word.value, tuple(cells), value(word, MARKS))

    return [(word, guess(word)) for word in under(text, WORDS)]


def misc_of(row: Mapping[str, str]) -> dict[str, str]:
    items = (item.partition("=") for item in row.get("MISC", "_").split("|") if item != "_")
    return {key: value for key, _, value in items}


def conllu_mark(row: Mapping[str, str], names: Sequence[str]) -> str:
    """The checksum of some columns and keys of MISC. The order of features does not count."""
    values = {**misc_of(row), **row}
    if "LEMMA" in names:  # Features that are added to a guess change it.
        names = list(dict.fromkeys([*names, "FEATS"]))
    return mark_of(*("|".join(sorted(values.get(name, "").split("|"))) for name in names))


def conllu_row(row: Mapping[str, str], *, only_untouched: bool = False) -> Mapping[str, str]:
    """A token's row without what we guessed, unless that is confirmed: `Guess=?3f09a,LEMMA,FEATS`."""
    if CONLLU_KEYS[0] not in row.get("MISC", ""):
        return row
    misc, dropped = misc_of(row), set()
    for key in filter(misc.__contains__, CONLLU_KEYS):
        mark, *names = misc[key].split(",")
        checksum = conllu_mark(row, names)
        if mark == checksum if only_untouched else not is_confirmed(mark, checksum):
            dropped |= {key, *names}
    items = [item for item in row["MISC"].split("|") if item.partition("=")[0] not in dropped]
    return {name: "_" if name in dropped else cell for name, cell in row.items()} | {
        "MISC": "|".join(items) or "_"
    }
