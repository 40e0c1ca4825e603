"""All that a grammar's glossed words and classes say about words out of context."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from grammars import leipzig
from grammars.features import PARTS_OF_SPEECH
from grammars.leipzig import UNKNOWN, ZERO
from grammars.model import Grammar, Word
from grammars.progress import Progress, silent
from induction.glossing.choosing.candidates import Candidates, Taught
from induction.glossing.choosing.counts import Counts
from induction.glossing.choosing.parser import Parser
from induction.glossing.choosing.unglossed import Support
from induction.glossing.inventory import Inventory, renamed
from induction.glossing.morphs import Morph, parse_of, written_forms
from induction.glossing.shapes import Aligned, Aligner

Key = tuple[str, str, str]
Shapes = Mapping[tuple[str, str], Sequence[str]]
"""Alignments that were found before, by form and morph line."""


class Lexicon:
    """With `former`, the lexicon of a grammar much like this one, only the difference is worked out."""

    def __init__(
        self, grammar: Grammar, shapes: Shapes, former: Lexicon | None = None, progress: Progress = silent
    ) -> None:
        self.grammar, orthography = grammar, grammar.orthography
        former = former if former and former.grammar.orthography == orthography else None
        self.inventory = Inventory(grammar)
        self.parts_of_speech = {cls.pos for cls in grammar.classes} | set(PARTS_OF_SPEECH)
        words = [word for word in grammar.words if word.morphs]
        had = former._aligned if former else {}
        self._aligned: dict[Key, Aligned | None] = {}
        self._written: dict[Morph, str] = dict(former._written) if former else {}
        waiting = []
        for word in words:
            if (key := (word.form, word.morphs, word.gloss)) in had:
                self._aligned[key] = had[key]
                continue
            self._aligned[key] = None
            if (parse := parse_of(word, orthography)) and parse.stem.letters:
                self._written |= {
                    m: x
                    for m, x in zip(parse.morphs, written_forms(word), strict=True)
                    if self._written.get(m) != m.form
                }
                if len(cut := shapes.get((word.form, word.morphs), ())) == len(parse.morphs):
                    self._aligned[key] = Aligned(parse, tuple(cut))
                else:
                    waiting.append((key, parse))
        if waiting:
            needed = {morph for _, parse in waiting for morph in parse.morphs}
            known = (x for x in self._aligned.values() if x and not needed.isdisjoint(x.parse.morphs))
            found = Aligner(orthography, known).align(
                [(orthography.normalize(k[0]), p) for k, p in waiting], progress
            )
            self._aligned.update(zip((key for key, _ in waiting), found, strict=True))
        morphs = dict.fromkeys(
            morph for each in self._aligned.values() if each for morph in each.parse.morphs
        )
        self.renamings: dict[Morph, Morph] = self.inventory.renamings(morphs)
        self.spellings = self._spellings()
        if former and former.renamings == self.renamings:
            added = self._followed(self._aligned[key] for key in self._aligned.keys() - had.keys())
            removed = self._followed(had[key] for key in had.keys() - self._aligned.keys())
            self.counts: Counts = former.counts.changed(added, removed)
        else:
            self.counts = Counts().changed(self._followed(self._aligned.values()))
        self._words: dict[str, list[Word]] = defaultdict(list)
        for word in words:
            self._words[word.form].append(word)

    @property
    def shapes(self) -> Shapes:
        return {key[:2]: each.shapes for key, each in self._aligned.items() if each}

    def _followed(self, words: Iterable[Aligned | None]) -> list[Aligned]:
        return [Aligned(renamed(word.parse, self.renamings), word.shapes) for word in words if word]

    def _spellings(self) -> dict[Morph, str]:
        """Morphs as the person writes them, capitals and all."""
        normalize, found = self.grammar.orthography.normalize, {}
        for morph, stems in self.inventory.stems.items():
            if (lemma := stems[0].lexeme.lemma) != morph.form and normalize(lemma) == morph.form:
                found[morph] = lemma
        for morph, affixes in self.inventory.affixes.items():
            found[morph] = leipzig.escape(affixes[0][1].form) or ZERO
        return found | self._written

    def _taught(self, word: Word) -> Taught:
        aligned = self._aligned[word.form, word.morphs, word.gloss]
        if not aligned or (parse := renamed(aligned.parse, self.renamings)) is aligned.parse:
            gloss = word.gloss or "-".join([UNKNOWN] * len(leipzig.split(word.morphs)))
            return Taught(word, aligned, (word.morphs, gloss))
        morphs = parse.line([self.spellings.get(morph, morph.form) for morph in parse.morphs])
        return Taught(word, Aligned(parse, aligned.shapes), (morphs, parse.gloss))

    def taught(self, form: str) -> list[Taught]:
        return [self._taught(word) for word in self._words.get(form, ())]

    def support(self, counts: Mapping[str, int]) -> Support | None:
        """What some unglossed words say of stems, given the affixes that taught words have around theirs."""
        words = filter(None, self._aligned.values())
        frames = {
            ("".join(shapes[: parse.place]), "".join(shapes[parse.place + 1 :])) for parse, shapes in words
        }
        return Support(counts, frames) if counts and frames else None

    def candidates(self, support: Support | None = None) -> Candidates:
        return Candidates(self.taught, Parser(self.inventory, self.counts), self.spellings, support)

    def without(self, uses: Counter[Key]) -> Candidates:
        """The candidates that there would be had some uses of words not been taught."""

        def taught(form: str) -> list[Taught]:
            left = ((x, x.word.count - uses[form, x.word.morphs, x.word.gloss]) for x in self.taught(form))
            return [each._replace(word=replace(each.word, count=n)) for each, n in left if n > 0]

        words = (word for form in {key[0] for key in uses} for word in self._words.get(form, ()))
        keys = (key for word in words if word.count <= uses[key := (word.form, word.morphs, word.gloss)])
        removed = self._followed(self._aligned[key] for key in keys)
        counts = self.counts.changed((), removed)
        absent = {morph for word in removed for morph in word.parse.morphs if not counts["shape", morph]}
        return Candidates(taught, Parser(self.inventory, counts, absent), self.spellings)
