"""Fit induction/analyze/lemmas/ranker.json, on the development treebanks only.

Each treebank is answered in several ways: few words and many, as `ask` lists them and at random, with a
dictionary and without. The networks are fitted a pass at a time, to put the treebank's lemma first for the
rest.
"""

import argparse
import json
from collections.abc import Sequence
from itertools import islice
from pathlib import Path

import numpy as np

from benchmarks.treebanks import DEVELOPMENT, Treebank
from grammars.model import Grammar, Word
from induction.analyze.lemmas import ranker
from induction.analyze.lemmas.hashing import Strings, spread
from induction.analyze.lemmas.ranker import Network, Ranking, firsts, softmax
from induction.analyze.lemmas.vocabulary import Vocabulary
from induction.asking.scorer import Scorer

_PASSES, _HIDDEN, _EPOCHS, _BATCH, _DECAY = 3, 24, 8, 256, 1e-3
_WORDS = 2000
"""The words that are drawn from each lesson."""

_DRAWN = ((4, 0.0), (0, 0.5), (40, 0.3), (220, 0.0), (1200, 0.0))
"""Lessons: how many words are drawn at random, and the share of the lemmas that a dictionary has."""

_ASKED = (25, 100, 500)


class Lesson:
    def __init__(
        self, treebank: Treebank, words: Sequence[str], share: float, rng: np.random.Generator
    ) -> None:
        self.name, self.size, self._rng, answers = treebank.name, len(words), rng, treebank.answers
        lemmas = dict.fromkeys(row.lemma for row in answers.values() if row.tags[0] != "PROPN")
        headwords = dict.fromkeys(lemma for lemma in lemmas if rng.random() < share and lemma.isalpha())
        vocabulary = Vocabulary(treebank.corpus, headwords)
        known = dict.fromkeys(answers[word].lemma for word in words) | headwords
        self.ranking = Ranking(vocabulary, [(word, answers[word].lemma) for word in words], known, headwords)
        rows = [answers.get(word) for word in vocabulary.words]
        self._right = Strings([row.lemma if row else "" for row in rows]).hashes
        # Common words matter more, and names less.
        worth = np.array([0 if not row else 0.3 if row.tags[0] in ("PROPN", "X") else 1 for row in rows])
        self._worth = worth * np.minimum(vocabulary.counts, 12) ** 0.8

    def sample(self) -> tuple[np.ndarray, ...]:
        """Some words' rows of evidence, the word of each, whether it is right, and the words' weights."""
        self._candidates, rows = self.ranking.proposed(self.ranking.open)
        self._rows, words = rows.astype(np.float16), self._candidates.word
        right = self._candidates.lemma == self._right[words]
        worth = self._worth * (np.bincount(words, right, len(self._worth)) > 0)
        worth *= _WORDS / worth.sum()
        drawn = self._rng.random(len(worth)) < worth
        return rows[drawn[words]], words[drawn[words]], right[drawn[words]], np.maximum(worth, 1)[drawn]

    def settle(self, network: Network) -> float:
        """Finish the pass, and give the weighted percentage of the open words that it gets right."""
        self.ranking.settle(self._candidates, network.scores(self._rows.astype(np.float32)))
        best = self.ranking.candidates.at(firsts(self.ranking.candidates.word))
        return 100 * np.average(best.lemma == self._right[best.word], weights=self._worth[best.word])


def _asked(treebank: Treebank) -> list[str]:
    """The words that the present weights would ask about."""
    words = list(treebank.answers)[:25]
    for size in (35, 40, 150, 250):
        rows = map(treebank.answers.__getitem__, words)
        grammar = Grammar(
            orthography=treebank.corpus.orthography, words=tuple(Word(x.form, x.lemma, x.tags) for x in rows)
        )
        words += islice(
            filter(treebank.answers.__contains__, Scorer(grammar, treebank.corpus).questions()), size
        )
    return words


def _lessons(treebank: Treebank, asked: Sequence[str], rng: np.random.Generator) -> list[Lesson]:
    lessons = [Lesson(treebank, asked[:size], 0, rng) for size in _ASKED]
    words = list(treebank.answers)
    counts = np.array([treebank.corpus.counts[word] for word in words])
    for size, share in _DRAWN:
        odds = counts ** (1.3 if size > 10 else 0.3)
        drawn = np.argsort(rng.exponential(size=len(words)) / odds)[:size]
        lessons.append(Lesson(treebank, [words[n] for n in drawn], share, rng))
    return lessons


def _fitted(samples: Sequence[tuple[np.ndarray, ...]], rng: np.random.Generator) -> Network:
    """The network of least cross-entropy, by Adam."""
    rows, words, right, weights = map(np.concatenate, zip(*samples, strict=True))
    centre, scale = rows.mean(axis=0), rows.std(axis=0) + 1e-3
    rows, width, starts = (rows - centre) / scale, rows.shape[1], firsts(words)
    sizes, weights = np.diff(starts, append=len(words)), weights / weights.mean()
    first = [
        rng.normal(size=(width, _HIDDEN)) / width**0.5,
        np.zeros(_HIDDEN),
        rng.normal(size=_HIDDEN) / 10,
        np.zeros(width),
    ]
    net = Network(*(layer.astype(np.float32) for layer in first))
    means, squares = ([np.zeros_like(layer) for layer in net] for _ in range(2))
    batches = [
        b for _ in range(_EPOCHS) for b in np.array_split(rng.permutation(len(starts)), len(starts) // _BATCH)
    ]
    for step, batch in enumerate(batches, 1):
        word, offset = spread(sizes[batch])
        places = starts[batch][word] + offset
        x = rows[places]
        hidden = np.maximum(x @ net.hidden + net.bias, 0)
        errors = softmax(hidden @ net.output + x @ net.linear, word) - right[places]
        errors = (errors * weights[batch][word] / _BATCH).astype(np.float32)
        inner = errors[:, None] * net.output * (hidden > 0)
        gradients = x.T @ inner, inner.sum(axis=0), hidden.T @ errors, x.T @ errors
        rate = 0.01 * (1 - step / len(batches)) + 1e-4
        for layer, gradient, mean, square in zip(net, gradients, means, squares, strict=True):
            gradient += _DECAY * layer
            mean += 0.1 * (gradient - mean)
            square += 0.01 * (gradient**2 - square)
            layer -= rate * mean / (1 - 0.9**step) / (np.sqrt(square / (1 - 0.99**step)) + 1e-8)
    return Network(
        net.hidden / scale[:, None], net.bias - centre / scale @ net.hidden, net.output, net.linear / scale
    )


def fit(treebanks: Sequence[Treebank], asked: Sequence[Sequence[str]]) -> None:
    rng, networks = np.random.default_rng(0), []
    lessons = [lesson for pair in zip(treebanks, asked, strict=True) for lesson in _lessons(*pair, rng)]
    for number in range(1, _PASSES + 1):
        networks.append(_fitted([lesson.sample() for lesson in lessons], rng))
        scores: dict[int, list[float]] = {}
        for lesson in lessons:
            scores.setdefault(lesson.size, []).append(lesson.settle(networks[-1]))
        means = (f"{size} answers {np.mean(own):.1f}" for size, own in sorted(scores.items()))
        print(f"Pass {number}, % right of the words with no answer: {', '.join(means)}", flush=True)
    layers = [[np.round(layer.astype(float), 4).tolist() for layer in network] for network in networks]
    Path(ranker.__file__).with_suffix(".json").write_text(
        json.dumps(layers, separators=(",", ":")) + "\n", "utf-8"
    )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the folder of public data (see docs/benchmarks.md)")
    parser.add_argument(
        "--afresh", action="store_true", help="ask the commonest words: for when the evidence has changed"
    )
    arguments = parser.parse_args()
    development = [Treebank(arguments.data, name) for name in DEVELOPMENT]
    fit(development, [list(x.answers) if arguments.afresh else _asked(x) for x in development])
