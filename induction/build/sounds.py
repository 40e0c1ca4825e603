"""Natural classes of sounds, over the letters that some words have.

The classes follow the values that letters usually have in the IPA and in the Latin, Cyrillic and Greek
alphabets. They are only candidates: a condition names one where it fits the words, and lists letters where
none does. In other scripts, vowels are told from consonants by the way that they alternate.
"""

from __future__ import annotations

import unicodedata
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from functools import cached_property
from itertools import combinations
from typing import Literal

from grammars.spelling import Item, LetterSet
from induction.build.phonotactics import Phonotactics
from induction.vowels import find_vowels

VOWEL, CONSONANT, LETTER = "V", "C", "Letter"

_ALTERNATES = 0.4
"""Two letters alternate if they do in this share of the affixes that have the rarer one."""

_FRONT, _BACK = "eiäöüyæøœɛɪʏeеиэіεηι", "aouıɑɔʊɯɨʌаоуыαοω"
_VOWELS = set(_FRONT + _BACK + "əɐяюёєїυ") - {"y"}
_ROUND, _HIGH = "ouöüyøœɔʊʏоуοω", "iuıüyɪʊʏɯɨиуыіι"
_CONSONANT_CLASSES = {
    "Voiceless": "ptkqfshxçşšśčćʃθłɬпткфсшщхцчπτκφσςχθψξ",
    "Voiced": "bdgvzžźʒðɣɡбдгвзжβδγζ",
    "Nasal": "mnŋɲñńмнμν",
    "Liquid": "lrɾʎлрλρ",
    "Labial": "pbmfvwпбмфвπβμφ",
    "Velar": "kgxŋɣɡкгхκγχ",
    "Dental": "tdтдτδ",
    "Sibilant": "szßşšśžźčćçʃʒсзшжщчцσςζ",
}
_KNOWN_CONSONANTS = set("".join(_CONSONANT_CLASSES.values()) + "cjйьъ")


def _base(letter: str, known: Collection[str]) -> str:
    """A letter with its marks taken off, the last first, until it is a known one."""
    parts = unicodedata.normalize("NFD", letter.lower())
    stripped = (unicodedata.normalize("NFC", parts[:size]) for size in range(len(parts), 0, -1))
    return next((x for x in stripped if x in known), parts[:1])


class Sounds:
    """The letters of some words, and the named classes into which they fall."""

    def __init__(
        self, words: Sequence[str], split: Callable[[str], list[str]] = list, given: Iterable[LetterSet] = ()
    ) -> None:
        """`split` cuts a word into letters. Sets that a person has `given` replace ours of the same name."""
        self.split, self._words = split, words
        self._archiphonemes: dict[int, str] = {}
        own = {named.name: frozenset(named.letters) for named in given}
        letters = {letter for word in words for letter in split(word)}
        self._letters = frozenset(letters)
        alternating = find_vowels(words)
        known = _VOWELS | _KNOWN_CONSONANTS

        def is_vowel(letter: str) -> bool:
            base = _base(letter, known)
            return base in _VOWELS or (base not in known and letter[0] in alternating)

        self.vowels = own.get(VOWEL) or frozenset(filter(is_vowel, letters))
        marks = {x for letter in letters for x in letter if unicodedata.category(x)[0] == "M"}
        self.vowel_signs = frozenset(x for x in self.vowels if len(x) == 1) | marks
        """The code points that are vowels, or marks on a letter."""
        consonants = frozenset(letters - self.vowels)

        def among(group: Iterable[str], values: str) -> frozenset[str]:
            return frozenset(letter for letter in group if _base(letter, known) in values)

        front, back = among(self.vowels, _FRONT), among(self.vowels, _BACK)
        rounded, high = among(self.vowels, _ROUND), among(self.vowels, _HIGH)
        neutral = among(self.vowels, "ei")
        candidates = {
            VOWEL: self.vowels,
            CONSONANT: consonants,
            "Front": front,
            "Back": back,
            "Round": rounded,
            "High": high,
            "FrontRound": front & rounded,
            "FrontUnround": front - rounded,
            "BackRound": back & rounded,
            "BackUnround": back - rounded,
            "Tense": among(self.vowels, "ieou") if among(self.vowels, "ɛɔɪʊ") else frozenset(),
            "Vocoid": self.vowels | glides if (glides := among(consonants, "wyjй")) else frozenset(),
            "Neutral": neutral | consonants,
        } | {name: among(consonants, values) for name, values in _CONSONANT_CLASSES.items()}
        self.classes = {name: x for name, x in candidates.items() if len(x) > 1 or name == VOWEL} | own
        """The letters of each class. `Neutral` has those that vowel harmony may pass over."""

    @cached_property
    def phonotactics(self) -> list[Phonotactics]:
        """Of the words read backwards, as prefixes are, and of the words as they stand."""
        return [Phonotactics((x[::step] for x in self._words), self.vowel_signs) for step in (-1, 1)]

    def item(self, name: str, repeat: Literal["", "*"] = "") -> Item:
        """A step of a context: a class by its name, or else one letter."""
        return Item("set" if name in self.classes else "letters", (name,), repeat)

    def sets(self, names: Collection[str]) -> tuple[LetterSet, ...]:
        """The classes with these names, as a grammar lists them."""
        every = self.classes | {LETTER: self._letters}
        return tuple(LetterSet(x, tuple(sorted(own))) for x, own in every.items() if x in names and own)

    def add_archiphonemes(self, signs: Mapping[str, str], fixed: Collection[str]) -> None:
        """Put some letters' archiphonemes among the vowels or consonants, unless those sets are `fixed`."""
        self._letters = self._letters.union(signs.values())
        for name in {VOWEL, CONSONANT}.difference(fixed):
            self.classes[name] |= {sign for letter, sign in signs.items() if letter in self.classes[name]}
        self.vowels = self.classes[VOWEL]

    def hear_alternations(self, affixes: Iterable[Collection[str]]) -> None:
        """Note which letters take one another's place in some sets of affixes that mean the same."""
        swapped, kept = Counter[tuple[str, str]](), Counter[str]()
        for own in affixes:
            pairs, letters = set[tuple[str, str]](), {x for affix in own for x in affix}
            for one, other in combinations(sorted(own), 2):
                if len(one) == len(other) and self.skeleton(one[1:]) == self.skeleton(other[1:]):
                    pairs |= {(min(x), max(x)) for x in zip(one, other, strict=True) if x[0] != x[1]}
            swapped.update(x for x in pairs if (x[0] in self.vowel_signs) == (x[1] in self.vowel_signs))
            kept.update(letters)
        for (one, other), count in sorted(swapped.items()):
            if count > 1 and count >= _ALTERNATES * min(kept[one], kept[other]):
                old, new = sorted(self.archiphonemes(one + other))[::-1]
                self._archiphonemes = {x: new if y == old else y for x, y in self._archiphonemes.items()}
                self._archiphonemes[ord(old)] = new

    def archiphonemes(self, letters: str) -> str:
        """Some letters with those that alternate in affixes made one: `ler` is then the same as `lar`."""
        return letters.translate(self._archiphonemes)

    def skeleton(self, letters: str) -> str:
        """Some letters with each vowel written as `V`, which hides harmony and accents."""
        return "".join(["V" if x in self.vowel_signs else x for x in letters])
