"""One lemma and one set of tags for every word: the answer where there is one, and else the likeliest."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from grammars.model import Tags
from grammars.progress import Progress, portion, silent
from induction.alignment import Edit, edit_between
from induction.analyze.lemmas import parameters
from induction.analyze.lemmas.hashing import Ints, Mask, Strings, Table, key
from induction.analyze.lemmas.kinds import Kind, part_of_speech
from induction.analyze.lemmas.ranker import Ranking
from induction.analyze.lemmas.tagger import Tagging
from induction.analyze.lemmas.vocabulary import Vocabulary
from induction.analyze.lemmas.votes import Choices
from induction.arrays import Floats, total, winners

Answer = tuple[str, str, Tags]
"""A form, its lemma and its tags, as the corpus would spell them."""


class Belief(NamedTuple):
    word: str
    lemma: str
    kind: Kind
    tags: Tags
    """Empty where no set of tags is likely enough. It may be a set that no answer has."""
    edit: Edit
    chance: float
    """That the lemma is right."""
    tag_chance: float
    """That the tags are. Both are calibrated: of the words with 0.9, about nine in ten are right."""
    is_shown: bool = True
    """Whether some answer has the same affixes and tags."""
    taught: bool = False
    is_headword: bool = False
    pos_chance: float = 1.0


def _rewrite(word: str, lemma: str) -> tuple[str, ...]:
    start, end, before, after = edit_between(word, lemma)
    return word[:start], word[end:], before, after


class Beliefs:
    """The fitted lemmas and tags of a vocabulary. Rows are the answered words, and then the others."""

    def __init__(
        self,
        vocabulary: Vocabulary,
        answers: Sequence[Answer],
        headwords: Mapping[str, Sequence[str]],
        progress: Progress = silent,
    ) -> None:
        """`headwords` has the parts of speech of some lemmas."""
        self.vocabulary, self._answers, self._headwords = vocabulary, answers, headwords
        first: dict[str, Answer] = {}
        for answer in answers:
            first.setdefault(answer[0], answer)
        self.answers = list(first.values())
        lemmas = dict.fromkeys([*(lemma for _, lemma, _ in answers), *headwords])
        self.ranking = ranking = Ranking(
            vocabulary, [answer[:2] for answer in self.answers], lemmas, headwords
        )
        ranking.run(portion(progress, 0, 0.6))
        self.analyses, self.lemma_chances = ranking.analyses()
        self.rows: Ints = np.argsort(self.analyses.word)
        """The row of each word of the vocabulary."""
        self.lemmas, every = self.analyses.spelled(), np.arange(len(self.analyses))
        tagged = np.array([row for row, (_, _, tags) in enumerate(self.answers) if tags], np.int64)
        self.tagsets: list[Tags] = [()]
        self._parts: list[str | None] = [None]
        self._tagging = None
        self._sets = parts = Choices(every, 0 * every, np.zeros(len(every)))
        if len(tagged):
            tagging = Tagging(self.analyses, self.lemma_chances, tagged, [self.answers[n][2] for n in tagged])
            self._tagging = tagging.run(portion(progress, 0.6, 1))
            self.tagsets, self._parts = tagging.tagsets.sets, tagging.tagsets.parts
            self._sets, parts = self._as_listed(tagging.sets, tagging.tagsets.part), tagging.parts
        best, part = winners(self._sets.row, self._sets.chance), winners(parts.row, parts.chance)
        self.best: Ints = self._sets.label[best]
        self.tag_chances: Floats = self._sets.chance[best]
        """For each row, the number of its likeliest set of tags, and the chance that it is right."""
        self.familiar: Floats = total(self._sets.row, self._sets.chance, len(every))
        """For each row, the chance that any set that was ranked for it is right."""
        self._part_chances: Floats = parts.chance[part]
        self._part = np.where(parts.chance[part] > parameters.LEAST_PART_CHANCE, parts.label[part], -1)
        self.is_shown: Mask = self._is_shown(tagged)
        """For each row, whether an answer has its affixes with its tags, but for a lexeme's own."""

    def _as_listed(self, sets: Choices, part: Ints) -> Choices:
        """The chances, with those of a dictionary's lemma moved to the parts of speech that it lists."""
        listed = list(map(self._headwords.get, self.lemmas))
        rows = zip(sets.row.tolist(), part[sets.label].tolist(), strict=True)
        if not any(listed):
            return sets
        differs = [
            row >= len(self.answers) and bool(listed[row]) and self._parts[n] not in listed[row]
            for row, n in rows
        ]
        chance = sets.chance * np.where(differs, parameters.UNLISTED, 1)
        lost = total(sets.row, sets.chance - chance)
        return sets._replace(chance=chance / (1 - lost[sets.row]))

    def _is_shown(self, tagged: Ints) -> Mask:
        own, words = self.analyses, self.analyses.vocabulary.strings
        cells = [frozenset(tags[1:] or tags).difference(self.kind(tags).inherent) for tags in self.tagsets]
        numbers = {cell: number for number, cell in enumerate(cells)}
        cell = key(own.head, np.array([numbers[cell] for cell in cells])[self.best])
        # `comido` loses a letter more than `pedido` does, on its way to `comer`, but shows the same ending.
        rewrite, ending = key(cell, own.tail), key(cell, own.ending)
        longer = key(cell, words.last(own.word, own.lost + 1))
        inflected = tagged[own.lost[tagged] > 0]
        is_shown: Mask = Table(rewrite[tagged]).find(rewrite) >= 0
        is_shown |= (own.lost > 1) & (
            Table(np.append(ending[inflected], longer[inflected])).find(ending) >= 0
        )
        return is_shown | (own.lost > 0) & (Table(ending[inflected]).find(longer) >= 0)

    def kind(self, tags: Tags) -> Kind:
        """The part of speech of some tags, and those of them that all the forms of a lexeme share."""
        return self._tagging.kind(tags) if self._tagging else Kind(part_of_speech(tags))

    def guesses(self, word: str, limit: int, lemma: str | None = None) -> list[tuple[str, Tags, float]]:
        """The likeliest lemmas and tags of a word of the vocabulary that has no answer."""
        number, ranking = self.vocabulary.numbers[word], self.ranking
        row = self.rows[number]
        if row < len(self.answers):
            return []
        own = np.arange(*np.searchsorted(ranking.candidates.word, [number, number + 1]))[:limit]
        lemmas = (
            {lemma: 1.0}
            if lemma
            else dict(zip(ranking.candidates.at(own).spelled(), ranking.chances[own], strict=True))
        )
        ranked = slice(*np.searchsorted(self._sets.row, [row, row + 1]))
        believed = total(self._sets.label[ranked], self._sets.chance[ranked], len(self.tagsets))
        found = []
        for other, chance in lemmas.items():
            tags = believed
            if other != self.lemmas[row]:
                # The tagger saw another rewrite, so the answers that have this one speak too.
                shown = np.array(self._shown.get(_rewrite(word, other), []), np.int64)
                tags = (tags + np.bincount(shown, minlength=len(tags))) / (len(shown) + 1)
            likeliest = np.argsort(-tags, kind="stable")[: min(limit, max(1, np.count_nonzero(tags)))]
            found += [(other, self.tagsets[n], float(chance * tags[n])) for n in likeliest]
        found[1:] = sorted(found[1:], key=lambda guess: -guess[2])
        if self.tag_chances[row] <= parameters.LEAST_TAG_CHANCE:
            found.insert(0, (found[0][0], (), float(next(iter(lemmas.values())) * (1 - self.familiar[row]))))
        return found

    @cached_property
    def _shown(self) -> dict[tuple[str, ...], list[int]]:
        numbers = {tags: n for n, tags in enumerate(self.tagsets)}
        shown: dict[tuple[str, ...], list[int]] = defaultdict(list)
        for word, lemma, tags in self.answers:
            shown[_rewrite(word, lemma)] += [numbers[tags]] if tags else []
        return shown

    def forms(self, lemma: str) -> list[str]:
        """The corpus's words that may well have a lemma, commonest first."""
        ranking, wanted = self.ranking, Strings([lemma]).hashes[0]
        likely = ranking.candidates.word[(ranking.candidates.lemma == wanted) & (ranking.chances > 0.15)]
        numbers = np.union1d(likely, ranking.taught.word[ranking.taught.lemma == wanted])
        return [self.vocabulary.words[n] for n in numbers if self.vocabulary.counts[n]]

    def all(self) -> list[Belief]:
        """Every answer, and what is believed of each other word."""
        found = [
            Belief(word, lemma, self.kind(tags), tags, edit_between(word, lemma), 1.0, 1.0, taught=True)
            for word, lemma, tags in self._answers
        ]
        own, size = self.analyses, len(self.answers)
        words, added, kinds = self.vocabulary.words, own.additions.texts, list(map(self.kind, self.tagsets))
        chances = self._part_chances, self.lemma_chances, self.tag_chances
        columns = self.best, self._part, *chances, self.is_shown
        rows = zip(self.lemmas[size:], *(x[size:].tolist() for x in (*own.edits, *columns)), strict=True)
        for (
            lemma,
            word,
            start,
            end,
            before,
            after,
            best,
            part,
            pos_chance,
            chance,
            tag_chance,
            is_shown,
        ) in rows:
            tags, kind, listed = self.tagsets[best], kinds[best], self._headwords.get(lemma)
            if tag_chance <= parameters.LEAST_TAG_CHANCE:
                tags, pos = (), self._parts[part] if part >= 0 else None
                kind = Kind(listed[0] if listed and pos not in listed else pos)
            edit = Edit(start, end, added[before], added[after])
            is_headword = listed is not None and words[word] == lemma
            belief = Belief(words[word], lemma, kind, tags, edit, chance, tag_chance, is_shown)
            found.append(belief._replace(is_headword=is_headword, pos_chance=1.0 if listed else pos_chance))
        return found
