"""The stems of glossed words and dictionary entries, as lexemes.

Stems with one lemma and one gloss are one lexeme, however many shapes they have.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from grammars import leipzig
from grammars.formed import compound_roots
from grammars.model import Cell, Lexeme, Word
from grammars.morphs import Morph, Parse, parse_of, part_of_speech
from grammars.orthography import Orthography
from grammars.processes import Alphabet
from grammars.progress import Progress, silent
from induction.build.morphs.copies import taken_apart
from induction.build.morphs.entries import Dictionary, is_sound
from induction.build.morphs.shapes import Shapes, align


class Seen(NamedTuple):
    """A glossed word as evidence."""

    word: Word
    parse: Parse
    shapes: Shapes
    root: Morph
    """The stem without its copies and infixes."""
    cell: Cell
    """What makes the stem of the root."""

    @property
    def pos(self) -> str:
        return part_of_speech(self.word, self.parse)


@dataclass(eq=False)
class Draft:
    """A lexeme in the making."""

    lemma: str
    gloss: str
    pos: str = ""
    listed: tuple[str, ...] = ()
    """The stems that a dictionary gives it."""
    words: list[Seen] = field(default_factory=list)

    def lexeme(self) -> Lexeme:
        roots = [root for root, _ in Counter(word.root for word in self.words).most_common()]
        shown = Counter(x.shapes[x.parse.place] for x in self.words if x.root == x.parse.stem)
        stems = (*self.listed[:1], *(x.letters for x in roots[:1]), *dict(shown.most_common()), *self.listed)
        stem, *variants = dict.fromkeys(x for x in stems if x and is_sound(x))
        morphs = roots[0].form if roots and len(leipzig.split(roots[0].form)) > 1 else ""
        return Lexeme(
            self.lemma, (stem,), gloss=self.gloss, variants=tuple((x,) for x in variants), morphs=morphs
        )


def evidence(
    words: Iterable[Word],
    orthography: Orthography,
    alphabet: Alphabet,
    known: Iterable[tuple[Morph, str]] = (),
    progress: Progress = silent,
) -> list[Seen]:
    """Those of some words that have a gloss for each morph, cut into the morphs' shapes."""
    parsed = [
        (word, parse)
        for word in words
        if (parse := parse_of(word, orthography))
        and parse.stem.letters
        and all(is_sound(morph.letters) for morph in parse.morphs)
    ]
    forms = [(orthography.normalize(word.form), parse) for word, parse in parsed]
    roots = taken_apart({parse.stem for _, parse in parsed}, alphabet)
    return [
        Seen(word, parse, shapes, *roots[parse.stem])
        for (word, parse), shapes in zip(parsed, align(forms, orthography, known, progress), strict=True)
    ]


def _in_compounds(words: Sequence[Seen]) -> dict[tuple[str, str], list[Seen]]:
    """The last root of each compound, as if it stood alone in those words: their inflection is its own."""
    found = defaultdict(list)
    for word in words:
        for head in compound_roots(word.root)[-1:]:
            found[head.letters, head.gloss].append(
                word._replace(root=head, word=replace(word.word, lemma=head.letters))
            )
    return found


def drafts(words: Sequence[Seen], dictionary: Dictionary) -> list[Draft]:
    """The lexemes of some words and of a dictionary, each with the part of speech that it was given."""
    by_root: dict[tuple[str, str], list[Seen]] = defaultdict(list)
    for word in words:
        if word.root.is_known:
            by_root[word.root.letters, word.root.gloss].append(word)
    for root, own in _in_compounds(words).items():
        by_root.setdefault(root, own)
    found = {x: Draft(*x) for x in dictionary.headwords}
    unlisted: dict[tuple[str, str], Draft] = {}
    for (letters, gloss), own in by_root.items():
        if entry := dictionary.find(letters, gloss):
            draft = found.setdefault(entry, Draft(*entry))
            draft.gloss = gloss
        else:
            lemma = Counter(word.word.lemma for word in own).most_common(1)[0][0]
            draft = unlisted.setdefault((lemma, gloss), Draft(lemma, gloss))
        draft.words += own
    for draft in (every := [*found.values(), *unlisted.values()]):
        said: Counter[str] = Counter()
        for word in draft.words:
            said[word.pos] += word.word.count
        draft.pos = next((pos for pos, _ in said.most_common() if pos), draft.pos)
    return every
