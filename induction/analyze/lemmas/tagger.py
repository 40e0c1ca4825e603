"""The part of speech and the tags of each word whose lemma is believed.

A regression that is fitted to the answers proposes them. It trusts too much in the few common words that it
has seen, so small networks then rank its proposals by the `votes` of like words: twice for the part of
speech, and twice for the whole set of tags. The networks also give the chance that no proposal is right, as
it seldom is for a verb before any verb has been answered.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np
from scipy import sparse

from grammars.model import Tags
from grammars.progress import Progress, silent
from induction.analyze.lemmas import parameters
from induction.analyze.lemmas.candidates import Candidates
from induction.analyze.lemmas.hashing import Floats, Ints, Table, indicator, key
from induction.analyze.lemmas.kinds import Kind, inherent_tags, part_of_speech
from induction.analyze.lemmas.network import Feature, Inputs, Matrix, chances_of, gathered, prefixed, shipped
from induction.analyze.lemmas.regression import Regression
from induction.analyze.lemmas.tagsets import Tagsets
from induction.analyze.lemmas.votes import Choices, Voters, likeliest
from induction.arrays import highest, total, winners

PART_PASSES, PASSES = 2, 4
"""The first passes rank parts of speech, and the rest sets of tags."""


class Tagging:
    def __init__(
        self, analyses: Candidates, lemma_chances: Floats, taught: Ints, tags: Sequence[Tags]
    ) -> None:
        """`analyses` has a row for each word with its lemma, and the rows `taught` have `tags`."""
        self._analyses, self._lemma_chances, self._taught = analyses, lemma_chances, taught
        self.tagsets = tagsets = Tagsets(tags)
        self._labels = np.array([tagsets.numbers[own] for own in tags])
        self._regression = Regression(analyses, taught, self._labels, tagsets)
        self._voters, self._by_part = Voters(analyses, taught), indicator(tagsets.part).toarray()
        self._proposed = self._regression.chances()
        self._regressed = self._proposed @ self._by_part
        """For each row, the regression's chance of each label that is being ranked."""
        self.parts = self.sets = likeliest(self._regressed, parameters.PARTS_RANKED)
        """The likeliest parts of speech of each row; and, after the last pass, its likeliest sets of tags."""
        self._inherent: dict[str | None, set[str]] = {}

    def run(self, progress: Progress = silent) -> Tagging:
        for number, network in enumerate(shipped("tagger")):
            progress("Weighing tags", number / PASSES)
            self.settle(number, network.scores(self.proposed(number)[1]))
        return self

    def proposed(self, number: int) -> tuple[Choices, Inputs]:
        """The choices of one pass, with their evidence. The passes are made in order."""
        if number == PART_PASSES:
            self._propose_sets()
        choices = self.parts if number < PART_PASSES else self.sets
        features = self._of_parts() if number < PART_PASSES else self._of_sets()
        return choices, gathered(features, len(choices.row))

    def settle(self, number: int, scores: Matrix) -> None:
        """End a pass. A score is the log odds of a choice against none's being right."""
        choices = self.parts if number < PART_PASSES else self.sets
        chances = np.where(self._voters.is_taught[choices.row], 1, chances_of(scores, choices.row))
        if number < PART_PASSES:
            self.parts = choices._replace(chance=chances)
        else:
            self.sets = choices._replace(chance=chances)

    def kind(self, tags: Tags) -> Kind:
        pos = part_of_speech(tags)
        return Kind(pos, tuple(sorted(self._inherent.get(pos, set()).intersection(tags))))

    def _part_chances(self) -> Matrix:
        chances = np.zeros((len(self._analyses), len(self.tagsets.parts)), np.float32)
        chances[self.parts.row, self.parts.label] = self.parts.chance
        return chances

    def _propose_sets(self) -> None:
        """Fit the regression again, with agreement, and take its sets within the believed parts of speech."""
        tagsets, parts = self.tagsets, self._part_chances() + 1e-6

        def within_parts(chances: Matrix) -> Matrix:
            scale: Matrix = parts / (chances @ self._by_part + 1e-30)
            return chances * scale[:, tagsets.part]

        self._regressed = self._regression.chances(within_parts(self._proposed))
        self.sets = likeliest(within_parts(self._regressed), parameters.SETS_RANKED)
        first = winners(self.sets.row, self.sets.chance)
        best, lexemes = self.sets.label[first], Table(self._analyses.lemma).numbers
        cited = self._labels[self._analyses.is_word[self._taught]]
        for part, name in enumerate(tagsets.parts):
            rows = (tagsets.part[best] == part) & (parts[:, part] > 0.5)
            has, lemmas = tagsets.members[best[rows]], tagsets.members[cited[tagsets.part[cited] == part]]
            self._inherent[name] = inherent_tags(tagsets.tags, has, lexemes[rows], lemmas)

    def _of_any(self, choices: Choices, labels: Ints) -> Iterator[Feature]:
        """The evidence for parts of speech and for sets alike. `labels` are the answers'."""
        row, label, chance = choices
        own, vocabulary, size = self._analyses, self._analyses.vocabulary, self._regressed.shape[1]
        answers = total(labels, size=size)
        yield "answers", np.log(len(labels))
        yield "labels for each answer", np.count_nonzero(answers) / len(labels)
        yield "chance by the regression", np.log(self._regressed[row, label] + 1e-5)
        yield "chance so far", chance
        yield "log chance so far", np.log(chance + 1e-5)
        yield "log chance of the best so far", np.log(highest(row, chance, len(own))[row] + 1e-5)
        yield "chance of the lemma", self._lemma_chances[row]
        yield "answers with the label", np.log1p(answers)[label]
        yield "share of the words believed to have it", np.log((total(label, chance) + 1) / len(own))[label]
        distinct = np.unique(key(own.lemma[self._taught], labels), return_index=True)[1]
        yield "lemmas of those answers", np.log1p(total(labels[distinct], size=size))[label]
        for name, values in (
            ("count", np.log1p(vocabulary.counts[own.word])),
            ("length", np.log(vocabulary.strings.lengths[own.word])),
            ("is its lemma", own.is_word * 1.0),
            ("letters lost", np.log1p(own.lost + own.start)),
            ("capitals", vocabulary.capitals[own.word]),
        ):
            usual = (total(labels, values[self._taught], size) + 0.1 * values.mean()) / (answers + 0.1)
            yield f"{name}: the word's", values[row]
            yield f"{name}: that of the label's answers", usual[label]
            yield f"{name}: the distance between them", np.abs(values[row] - usual[label])
        yield from self._voters.by_groups(choices)

    def _of_parts(self) -> Iterator[Feature]:
        yield from self._of_any(self.parts, self.tagsets.part[self._labels])
        yield from self._voters.by_bags(self.parts, self._part_chances())

    def _of_sets(self) -> Iterator[Feature]:
        sets, tagsets = self.sets, self.tagsets
        yield from self._of_any(sets, self._labels)
        yield (
            "chance of the part of speech",
            np.log(self._part_chances()[sets.row, tagsets.part[sets.label]] + 1e-4),
        )
        yield "is composed", (tagsets.counts == 0)[sets.label]
        yield "analogies that compose it", np.log1p(tagsets.support)[sets.label]
        yield "tags", np.log(tagsets.members.sum(axis=1))[sets.label]
        kinds = list(map(self.kind, tagsets.sets))
        cells = [
            (x.pos, frozenset(tags).difference(x.inherent))
            for tags, x in zip(tagsets.sets, kinds, strict=True)
        ]
        by_kind, by_cell = (sets._replace(label=_numbers(names)[sets.label]) for names in (kinds, cells))
        yield from prefixed(
            "kind", self._voters.by_groups(by_kind, "lemma", "end of the lemma", "longer end of the lemma")
        )
        yield from prefixed("cell", self._voters.by_groups(by_cell, "rewrite", "last two letters"))
        members = tagsets.members[:, : parameters.AGREEING_TAGS]
        believed = sparse.csr_array((sets.chance, (sets.row, sets.label)), self._regressed.shape) @ members
        yield from self._voters.by_tags(sets, believed.astype(np.float32), members)


def _numbers(names: Sequence[object]) -> Ints:
    """The same number for equal names."""
    numbers = {name: number for number, name in enumerate(dict.fromkeys(names))}
    return np.array([numbers[name] for name in names])
