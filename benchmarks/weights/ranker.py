"""Fit induction/analyze/lemmas/ranker.json, a pass at a time, to give unanswered words their gold lemmas."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from benchmarks.weights.lessons import Lesson
from benchmarks.weights.networks import fitted, sample, save
from induction.analyze.lemmas.hashing import Strings
from induction.analyze.lemmas.ranker import PASSES, Ranking
from induction.arrays import firsts

WORDS = 1500
"""The words that are drawn from each lesson."""


def fit(lessons: Sequence[Lesson], rng: np.random.Generator) -> list[Ranking]:
    """Save the networks, and give each lesson's ranking under them."""
    rankings, networks = [], []
    for lesson in lessons:
        lemmas = dict.fromkeys([*(lemma for _, lemma, _ in lesson.answers), *lesson.headwords])
        rankings.append(Ranking(lesson.vocabulary, [x[:2] for x in lesson.answers], lemmas, lesson.headwords))
    gold = [Strings([row.lemma if row else "" for row in lesson.gold]).hashes for lesson in lessons]
    for number in range(PASSES):
        samples, waiting = [], []
        for lesson, ranking, lemmas in zip(lessons, rankings, gold, strict=True):
            candidates, inputs = ranking.proposed(ranking.words_of(number))
            right = candidates.lemma == lemmas[candidates.word]
            samples.append(sample(inputs, candidates.word, right, lesson.worth, WORDS, rng))
            waiting.append((candidates, inputs._replace(values=inputs.values.astype(np.float16))))
        networks.append(fitted(samples, rng))
        scores = defaultdict(list)
        for lesson, ranking, lemmas in zip(lessons, rankings, gold, strict=True):
            candidates, inputs = waiting.pop(0)
            ranking.settle(
                candidates, networks[-1].scores(inputs._replace(values=inputs.values.astype(np.float32)))
            )
            best = ranking.candidates.at(firsts(ranking.candidates.word))
            right = np.average(best.lemma == lemmas[best.word], weights=lesson.worth[best.word])
            scores[len(lesson.answers)].append(100 * right)
        means = (f"{size} answers {np.mean(own):.1f}" for size, own in sorted(scores.items()))
        print(f"Lemmas, pass {number + 1}, % right of the unanswered words: {', '.join(means)}", flush=True)
    save("ranker", networks)
    return rankings
