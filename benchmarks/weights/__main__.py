"""Fit the shipped weights again, on development data only, and write them into the source."""

import argparse
from pathlib import Path

import numpy as np

from benchmarks.weights import analogy, citation, lessons, ranker, tagger


def networks(data: Path, afresh: bool) -> None:
    """The lemma ranker, and then the tagger, which learns from the ranker's own lemmas."""
    rng = np.random.default_rng(0)
    taught = [
        lesson
        for language in lessons.languages(data)
        for lesson in lessons.lessons(
            language, list(language.gold) if afresh else lessons.asked(language), rng
        )
    ]
    tagger.fit(taught, [ranking.analyses() for ranking in ranker.fit(taught, rng)], rng)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(prog="python -m benchmarks.weights", description=__doc__)
    parser.add_argument("data", type=Path, help="the folder of public data (see docs/benchmarks.md)")
    parser.add_argument("--only", choices=("citation", "networks", "analogy"), help="fit one set of weights")
    parser.add_argument(
        "--afresh",
        action="store_true",
        help="answer the commonest words, as `ask` cannot run once the networks' features have changed",
    )
    arguments = parser.parse_args()
    if arguments.only in (None, "citation"):
        citation.run(arguments.data)
    if arguments.only in (None, "networks"):
        networks(arguments.data, arguments.afresh)
    if arguments.only in (None, "analogy"):
        analogy.run(arguments.data)
