"""Fit induction/analyze/lemmas/tagger.json, a pass at a time, to give unanswered words their gold tags."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from benchmarks.weights.lessons import Lesson
from benchmarks.weights.networks import fitted, sample, save
from induction.analyze.lemmas.candidates import Candidates
from induction.analyze.lemmas.kinds import part_of_speech
from induction.analyze.lemmas.tagger import PART_PASSES, PASSES, Tagging
from induction.arrays import winners

WORDS = 1200
"""The words that are drawn from each lesson."""


class Pupil:
    """The tagging of one lesson, whose lemmas are those that the ranker gave."""

    def __init__(self, lesson: Lesson, analyses: Candidates, chances: np.ndarray) -> None:
        self.answers = len(lesson.answers)
        self.tagging = Tagging(analyses, chances, np.arange(self.answers), [x[2] for x in lesson.answers])
        self.worth = lesson.worth[analyses.word] * (np.arange(len(analyses)) >= self.answers)
        gold, tagsets = [lesson.gold[word] for word in analyses.word], self.tagging.tagsets
        parts = {part: number for number, part in enumerate(tagsets.parts)}
        sets = {frozenset(tags): number for number, tags in reversed(list(enumerate(tagsets.sets)))}
        self._parts = np.array([parts.get(part_of_speech(row.tags), -1) if row else -1 for row in gold])
        self._sets = np.array([sets.get(frozenset(row.tags), -1) if row else -1 for row in gold])

    def right(self, number: int) -> np.ndarray:
        choices = self.tagging.parts if number < PART_PASSES else self.tagging.sets
        return choices.label == (self._parts if number < PART_PASSES else self._sets)[choices.row]

    def accuracy(self, number: int) -> float:
        choices = self.tagging.parts if number < PART_PASSES else self.tagging.sets
        return 100 * np.average(self.right(number)[winners(choices.row, choices.chance)], weights=self.worth)


def fit(
    lessons: Sequence[Lesson], lemmas: Sequence[tuple[Candidates, np.ndarray]], rng: np.random.Generator
) -> None:
    pupils = [Pupil(lesson, *own) for lesson, own in zip(lessons, lemmas, strict=True) if lesson.answers]
    networks = []
    for number in range(PASSES):
        samples, waiting, scores = [], [], defaultdict(list)
        for pupil in pupils:
            choices, inputs = pupil.tagging.proposed(number)
            samples.append(sample(inputs, choices.row, pupil.right(number), pupil.worth, WORDS, rng))
            waiting.append(inputs._replace(values=inputs.values.astype(np.float16)))
        networks.append(fitted(samples, rng))
        for pupil in pupils:
            inputs, before = waiting.pop(0), pupil.accuracy(number)
            pupil.tagging.settle(
                number, networks[-1].scores(inputs._replace(values=inputs.values.astype(np.float32)))
            )
            scores[pupil.answers].append((before, pupil.accuracy(number)))
        means = (
            "{} answers {:.1f} to {:.1f}".format(n, *np.mean(own, axis=0))
            for n, own in sorted(scores.items())
        )
        print(f"Tags, pass {number + 1}, % right of the unanswered words: {', '.join(means)}", flush=True)
    save("tagger", networks)
