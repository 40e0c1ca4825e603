"""One lemma and one set of tags for every word: the answer where there is one, and else the likeliest."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from grammars.model import Tags
from grammars.progress import Progress, portion, silent
from induction.analyze.lemmas.candidates import Candidates, Edit, edit_between, stacked
from induction.analyze.lemmas.cotraining import cotrained
from induction.analyze.lemmas.hashing import Floats, Ints, Mask, Strings, Table, key
from induction.analyze.lemmas.kinds import Kind, inherent_tags, part_of_speech
from induction.analyze.lemmas.ranker import Ranking, firsts
from induction.analyze.lemmas.tagger import Matrix, Tagger, indicator
from induction.analyze.lemmas.vocabulary import Vocabulary

_ENOUGH = 60
"""From so many answers on, every word is likelier than not to have tags that some answer has."""

Answer = tuple[str, str, Tags]
"""A form, its lemma and its tags, as the corpus would spell them."""


class Belief(NamedTuple):
    word: str
    lemma: str
    kind: Kind
    tags: Tags
    """None of them, where no answer is like enough to tell."""
    edit: Edit
    chance: float
    """That the lemma is right."""
    tag_chance: float
    is_shown: bool = True
    """Whether some answer has the same affixes and tags."""
    taught: bool = False
    is_headword: bool = False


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
        ranking.run(portion(progress, 0, 0.7))
        best = firsts(ranking.candidates.word)
        edits = stacked([ranking.taught.edits, ranking.candidates.edits.at(best)])
        self.analyses = Candidates(vocabulary, ranking.taught.additions, edits)
        self.rows: Ints = np.argsort(self.analyses.word)
        """The row of each word of the vocabulary."""
        self.lemmas = self.analyses.spelled()
        self.lemma_chances: Floats = np.append(np.ones(len(first)), ranking.chances[best])
        tagged = np.array([row for row, (_, _, tags) in enumerate(self.answers) if tags], np.int64)
        self.tagsets: list[Tags] = [()]
        self.tag_chances: Matrix = np.ones((len(self.analyses), 1), np.float32)
        self._inherent: dict[str | None, set[str]] = {}
        self._lexemes = Table(self.analyses.lemma).numbers
        self.familiar, self._has_pos = self._familiarity(tagged)
        """For each row, the chance that some answer has its tags."""
        self.best: Ints = np.zeros(len(self.analyses), np.int64)
        """For each row, the likeliest tags of its likeliest part of speech."""
        if len(tagged):
            tagger = Tagger(self.analyses, tagged, [self.answers[row][2] for row in tagged])
            self.tagsets, self.tag_chances = tagger.tagsets, tagger.chances(portion(progress, 0.7, 1))
            parts = list(map(part_of_speech, self.tagsets))
            self._parts = list(dict.fromkeys(parts))
            self._columns = np.array([self._parts.index(part) for part in parts])
            self._inherent = self._inherent_tags(tagger, tagged)
            self._pool()
            self._settle_parts(tagged)
        self.is_shown: Mask = self._is_shown(tagged)
        """For each row, whether an answer has its affixes with its tags, but for a lexeme's own."""

    def _familiarity(self, tagged: Ints) -> tuple[Floats, Floats]:
        """How like some answer each word is; and how like one its lexeme is."""
        own, words = self.analyses, self.analyses.vocabulary.strings

        def like(keys: np.ndarray) -> Floats:
            return Table(keys[tagged]).total(keys)

        base = (len(tagged) / _ENOUGH) ** 2
        ending = like(key(own.rule, words.last(own.word, 2)))
        odds = base + 2 * like(own.rule) * ~own.is_word + ending / 2 + like(own.rule) / 10
        odds[tagged] = 1e6
        lexeme = (
            np.bincount(self._lexemes, odds - base)[self._lexemes]
            + like(own.lemma_end(2)) * (own.gained > 0) * 2
        )
        return odds / (odds + 1), (lexeme + 4 * base) / (lexeme + 4 * base + 1)

    def _inherent_tags(self, tagger: Tagger, tagged: Ints) -> dict[str | None, set[str]]:
        best, inherent = self.tag_chances.argmax(axis=1), {}
        cited = best[tagged[self.analyses.is_word[tagged]]]
        for column, pos in enumerate(self._parts):
            rows = (self._columns[best] == column) & (self.familiar > 0.5)
            has, lemmas = tagger.members[best[rows]], tagger.members[cited[self._columns[cited] == column]]
            inherent[pos] = inherent_tags(tagger.tags, has, self._lexemes[rows], lemmas)
        return inherent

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
        pos = part_of_speech(tags)
        return Kind(pos, tuple(sorted(self._inherent.get(pos, set()).intersection(tags))))

    def _pool(self) -> None:
        """Draw the forms of a lemma towards one kind, and towards the dictionary's part of speech."""
        kinds = [self.kind(tags) for tags in self.tagsets]
        numbers = {kind: number for number, kind in enumerate(dict.fromkeys(kinds))}
        columns = np.array([numbers[kind] for kind in kinds])
        shares = (self.tag_chances @ indicator(columns)) * self.lemma_chances[:, None]
        shares[: len(self.answers)] *= 3
        pooled = (indicator(self._lexemes).T @ shares)[self._lexemes] - shares
        self.tag_chances *= (pooled + 0.15).astype(np.float32)[:, columns]
        parts = np.array([kind.pos or "" for kind in kinds])
        for row in range(len(self.answers), len(self.lemmas) if self._headwords else 0):
            if listed := self._headwords.get(self.lemmas[row]):
                self.tag_chances[row] *= np.isin(parts, listed) + 1e-3
        self.tag_chances /= self.tag_chances.sum(axis=1, keepdims=True)

    def _settle_parts(self, tagged: Ints) -> None:
        """Choose the part of speech first, or an adverb's one set of tags beats each of a noun's many."""
        before = self.tag_chances @ indicator(self._columns)
        after = cotrained(self.analyses, before, tagged)
        self.tag_chances *= (after / (before + 1e-30))[:, self._columns]
        self.best = (self.tag_chances * (self._columns == after.argmax(axis=1)[:, None])).argmax(axis=1)

    @property
    def best_chances(self) -> Floats:
        """For each row, the chance of its `best` tags."""
        return self.tag_chances[np.arange(len(self.best)), self.best].astype(np.float64)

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
        found = []
        for other, chance in lemmas.items():
            tags = self.tag_chances[row].astype(np.float64)
            if other != self.lemmas[row]:
                # The tagger saw another rewrite, so the answers that have this one speak too.
                shown = np.array(self._shown.get(_rewrite(word, other), []), np.int64)
                tags = (tags**0.5 / np.sum(tags**0.5) + np.bincount(shown, minlength=len(tags))) / (
                    len(shown) + 1
                )
            tags *= chance * max(self.familiar[row], 0.1)
            found += [
                (other, self.tagsets[n], float(tags[n])) for n in np.argsort(-tags, kind="stable")[:limit]
            ]
        found[1:] = sorted(found[1:], key=lambda guess: -guess[2])
        if self.familiar[row] <= 0.5:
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
        columns = (
            self.best,
            self.familiar > 0.5,
            self._has_pos > 0.5,
            self.lemma_chances,
            self.best_chances,
            self.is_shown,
        )
        rows = zip(*(column[size:].tolist() for column in (*own.edits, *columns)), strict=True)
        for lemma, (word, start, end, before, after, tags, has_tags, has_pos, *rest) in zip(
            self.lemmas[size:], rows, strict=True
        ):
            kind, listed = kinds[tags] if has_pos else Kind(None), self._headwords.get(lemma)
            if listed and kind.pos not in listed and not has_tags:
                kind = Kind(listed[0])
            chance, tag_chance, shown = rest
            edit, is_headword = (
                Edit(start, end, added[before], added[after]),
                listed is not None and words[word] == lemma,
            )
            found.append(
                Belief(
                    words[word],
                    lemma,
                    kind,
                    self.tagsets[tags] * has_tags,
                    edit,
                    chance,
                    tag_chance,
                    shown,
                    False,
                    is_headword,
                )
            )
        return found
