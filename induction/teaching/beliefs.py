"""One lemma and one set of tags for every word: the answer where there is one, and else the likeliest."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from grammars.features import FEATURES, PARTS_OF_SPEECH
from grammars.model import Tags
from grammars.progress import Progress, portion, silent
from induction.teaching.candidates import Candidates, Edit, edit_between, stacked
from induction.teaching.hashing import Floats, Ints, Strings, Table, key
from induction.teaching.ranker import Ranking, firsts
from induction.teaching.tagger import Matrix, Tagger, indicator
from induction.teaching.vocabulary import Vocabulary

_KAPPA = 0.35
"""A tag is a lexeme's own if its forms agree on it this much more than by chance."""

_ENOUGH = 60
"""From so many answers on, every word is likelier than not to have tags that some answer has."""

Answer = tuple[str, str, Tags]
"""A form, its lemma and its tags, as the corpus would spell them."""


class Kind(NamedTuple):
    """A part of speech, with the tags that all the forms of a lexeme have, as Spanish nouns have a gender."""

    pos: str | None
    inherent: Tags = ()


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
    """Whether some answer has the same rewrite."""
    taught: bool = False
    is_headword: bool = False


def part_of_speech(tags: Tags) -> str | None:
    """The first tag, unless that is plainly a feature. It is empty where none of the tags is one."""
    if not tags:
        return None
    first = tags[0].partition(".")[0] if tags[0].partition(".")[0] in PARTS_OF_SPEECH else tags[0]
    if first in PARTS_OF_SPEECH or not (first in FEATURES or "=" in first or first[:1].isdigit()):
        return first
    return next((tag for tag in tags if tag in PARTS_OF_SPEECH), "")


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
        if len(tagged):
            tagger = Tagger(self.analyses, tagged, [self.answers[row][2] for row in tagged])
            self.tagsets, self.tag_chances = tagger.tagsets, tagger.chances(portion(progress, 0.7, 1))
            self._inherent = self._inherent_tags(tagger)
            self._pool()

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

    def _inherent_tags(self, tagger: Tagger) -> dict[str | None, set[str]]:
        """For each part of speech, the tags on which the forms of a lexeme agree, by Fleiss's kappa."""
        best = self.tag_chances.argmax(axis=1)
        parts = [part_of_speech(tags) for tags in self.tagsets]
        inherent: dict[str | None, set[str]] = defaultdict(set)
        for pos in dict.fromkeys(parts):
            rows = np.flatnonzero(np.array([part == pos for part in parts])[best] & (self.familiar > 0.5))
            rows = rows[np.bincount(self._lexemes[rows])[self._lexemes[rows]] > 1]
            if len(rows) < 10:
                continue
            lexemes, has = indicator(self._lexemes[rows]), tagger.members[best[rows]]
            others = (lexemes @ (lexemes.T @ has) - has) / (lexemes @ lexemes.sum(axis=0) - 1)[:, None]
            share = has.mean(axis=0)
            kappa = ((has * others).mean(axis=0) - share**2) / (share * (1 - share) + 0.01)
            # The values of one feature stand or fall together.
            features = [tag.partition("=")[0] for tag in tagger.tags]
            numbers = np.unique(features, return_inverse=True)[1]
            spread = share * (1 - share)
            pooled = np.bincount(numbers, kappa * spread) / (np.bincount(numbers, spread) + 0.02)
            inherent[pos] = {tag for tag, n in zip(tagger.tags, numbers, strict=True) if pooled[n] > _KAPPA}
        return inherent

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
        numbers, shown = {tags: n for n, tags in enumerate(self.tagsets)}, defaultdict(list)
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
        best, is_shown = self.tag_chances.argmax(axis=1), Table(own.rule[:size]).find(own.rule) >= 0
        columns = (
            best,
            self.familiar > 0.5,
            self._has_pos > 0.5,
            self.lemma_chances,
            self.tag_chances.max(axis=1),
            is_shown,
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
