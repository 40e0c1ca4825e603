"""The root of each glossed word, and from it the word's lemma and tags.

Where the file does not say, a root is likely to have a gloss in small letters, to stand alone as a word, to
be long, and to have few different neighbours: Tsez `-n` is glossed `and`, but follows hundreds of morphs. The
stem of a word with several roots is a compound that runs from the first to the last.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from math import log

from grammars.file.checks import taught_flaws
from grammars.leipzig import UNGLOSSED, UNKNOWN
from grammars.model import Grammar, Word
from grammars.morphs import METHOD, Pieces, is_lexical, letters_of, pieces_of, root_in, tag_of
from induction.build.morphs.entries import Dictionary
from induction.readers.annotated import Token

Key = tuple[str, str, str]
"""What tells a glossed word from the rest: its form, morph line and gloss line."""
_Morph = tuple[str, str]

_BOUND_HOSTS = 3
"""A morph with a lexical gloss that is nowhere a root is an affix if it is bound to so many stems."""
_FREE_HOSTS = 10
"""The same for one that is a root elsewhere, as a noun that has become a case marker is."""
_SHORT = 3
"""The most letters of a morph that is taken for an affix on first sight, whatever its gloss."""
_CLEAR = 2.0
"""The lead in score by which a root is beyond doubt."""
_CONSULTED = 3_000
"""The most earlier words that are consulted about a few new ones."""


def analysed(
    grammar: Grammar, counts: Mapping[Key, int], tokens: Mapping[Key, Sequence[Token]]
) -> list[Word]:
    """Glossed words as a grammar keeps them. `tokens` are the uses of each, with what the file said of them.

    The lemma is the stem, or the headword that it belongs to. The tags are the part of speech, if anybody has
    given one, and the glosses of the other morphs.
    """
    orthography, dictionary = grammar.orthography, Dictionary(grammar)
    cut = {key: pieces_of(*key[1:]) for key in counts}
    earlier = [word for word in grammar.words if word.morphs]
    if len(counts) < _CONSULTED / 100:
        glosses = {gloss for pieces in cut.values() if pieces for gloss in pieces.glosses}
        earlier = [word for word in earlier if any(map(word.gloss.__contains__, glosses))][:_CONSULTED]
    known = (pieces_of(word.morphs, word.gloss) for word in earlier)
    finder = _RootFinder(filter(None, (*known, *cut.values())), grammar)
    classes = [cls for cls in grammar.classes if cls.method == METHOD and cls.pos]
    parts = {(x.lemma, x.gloss): cls.pos or "" for cls in reversed(classes) for x in cls.listed}
    words = []
    for key, count in counts.items():
        (form, morphs, gloss), token, pieces = key, tokens[key][0], cut[key]
        lemma, tags, listed_pos = token.lemma or form, token.tags, ""
        said = Counter(each.pos for each in tokens[key])
        if pieces:
            start, end = finder.stem(pieces, token.morph_kinds)
            parse = pieces.parse(start, end, orthography)
            root = root_in(pieces.run(pieces.forms, start, end), parse.stem.gloss)[0]
            entry = dictionary.find(orthography.normalize(letters_of(root)), parse.stem.gloss)
            spelt = "" if UNKNOWN in root else orthography.tidy(letters_of(root))
            lemma, tags = token.lemma or (entry.lemma if entry else spelt) or form, tags or parse.tags
            labels = (each.morph_pos for each in tokens[key] if len(each.morph_pos) == len(pieces.forms))
            said.update(label[end - 1] for label in labels)
            listed_pos = entry.pos if entry else parts.get((lemma, parse.stem.gloss), "")
        pos = tag_of(next((label for label, _ in said.most_common() if label.strip("?*")), listed_pos))
        tags = (pos, *tags) if pos and pos not in token.tags[:1] else tags
        word = Word(form, lemma, tags, morphs, gloss, count)
        words.append(Word(form, form, (), morphs, gloss, count) if any(taught_flaws([word])) else word)
    return words


def _morphs(pieces: Pieces) -> list[_Morph]:
    return [(form.casefold(), gloss) for form, gloss in zip(pieces.forms, pieces.glosses, strict=True)]


def _signs(pieces: Pieces, place: int) -> list[tuple[int, str]]:
    """The signs, if any, before a piece and after it."""
    return list(enumerate(["", *pieces.joints, ""][place : place + 2]))


class _RootFinder:
    def __init__(self, words: Iterable[Pieces], grammar: Grammar) -> None:
        classes = [cls for cls in grammar.classes if cls.method == METHOD]
        self._stems = {(x.stem[0], x.gloss) for cls in classes for x in cls.listed}
        self._affixes = {
            (form.casefold(), affix.gloss or ".".join(affix.tags))
            for slot in grammar.slots
            for affix in slot.affixes
            for form in (affix.form, *affix.forms)
        }
        self._free: set[_Morph] = set()
        self._neighbours: dict[_Morph, set[_Morph]] = defaultdict(set)
        self._scores: dict[_Morph, float] = {}
        words = list(words)
        rows = list(map(_morphs, words))
        for row in rows:
            self._free.update(row if len(row) == 1 else ())
            for morph in row:
                self._neighbours[morph].update(row)
        # What stands beside the clear roots shows whether the language has prefixes, proclitics and so on.
        self._signs: Counter[tuple[int, str]] = Counter()
        for pieces, row in zip(words, rows, strict=True):
            scores = list(map(self._score, row))
            if row[1:] and max(scores) > sorted(scores)[-2] + _CLEAR:
                self._signs.update(_signs(pieces, scores.index(max(scores))))
        self._hosts: dict[_Morph, set[_Morph]] = defaultdict(set)
        self._roots = Counter(self._stems)
        for pieces, row in zip(words, rows, strict=True):
            self._roots[root := row[self._head(pieces, row, range(len(row)))]] += 1
            for morph in set(row) - {root}:
                self._hosts[morph].add(root)

    def _score(self, morph: _Morph) -> float:
        """How much like a root a morph is."""
        if morph not in self._scores:
            form, gloss = morph
            self._scores[morph] = (
                2.5 * (is_lexical(gloss) or ("?" in gloss and gloss != UNGLOSSED))
                + (morph in self._free)
                + 2 * ((morph in self._stems) - (morph in self._affixes))
                + 1.2 * log(len(letters_of(form)) + 0.01)
                - 0.6 * log(1 + len(self._neighbours[morph]))
            )
        return self._scores[morph]

    def _head(self, pieces: Pieces, row: list[_Morph], places: Sequence[int]) -> int:
        """The likeliest root of a word, among some of its pieces."""
        if len(places) == 1:
            return places[0]
        return max(
            places,
            key=lambda n: self._score(row[n]) + sum(0.6 * log(self._signs[x] + 3) for x in _signs(pieces, n)),
        )

    def _is_root(self, morph: _Morph) -> bool:
        """Whether a morph beside a likelier root is a second one."""
        hosts, (form, gloss) = len(self._hosts[morph]), morph
        if morph in self._affixes:
            return False
        if not is_lexical(gloss):
            return 2 * hosts < self._roots[morph] > 2 and hosts < _BOUND_HOSTS and len(form) > _SHORT
        if self._roots[morph]:
            return hosts < _FREE_HOSTS
        return hosts < _BOUND_HOSTS and len(form) > _SHORT

    def stem(self, pieces: Pieces, kinds: Sequence[str] = ()) -> tuple[int, int]:
        """Where the stem starts and ends among a word's pieces. It never takes in a clitic."""
        row = _morphs(pieces)
        marked = [n for n, kind in enumerate(kinds) if kind == "stem"] if len(kinds) == len(row) else []
        head = self._head(pieces, row, marked or range(len(row)))
        roots = [
            n
            for n in marked or range(len(row))
            if n == head or (self._is_root(row[n]) and "=" not in pieces.joints[min(n, head) : max(n, head)])
        ]
        return roots[0], roots[-1] + 1
