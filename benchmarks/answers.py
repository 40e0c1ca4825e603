"""A simulated linguist answers what `ask` lists, and the exported analyzer is scored on unseen text."""

import argparse
import tempfile
from collections.abc import Callable, Iterator, Sequence
from itertools import accumulate, islice
from pathlib import Path
from statistics import mean
from typing import NamedTuple

from benchmarks.common import table
from benchmarks.curves import draw
from benchmarks.treebanks import DEVELOPMENT, HELD_OUT, Score, Treebank
from fst_export import Analyzer, export
from grammars.edits.classes import set_status
from grammars.model import Grammar
from induction import Scorer, teach, teach_files
from induction.alternations import approve_rule
from induction.methods import propose
from induction.pipeline import absorb

ROUNDS = (25, 25, 25, 25, 100, 100, 100, 100)
SCORED = (0, 25, 50, 100, 200, 500)
EVERY = -1
"""Stands for the whole treebank among the numbers of answers."""


class Round(NamedTuple):
    """The grammar after some answers, and how many had been our first choice, or in the first five."""

    grammar: Grammar
    answers: int
    first: int
    offered: int


def rounds(
    treebank: Treebank, grammar: Grammar, sizes: Sequence[int], *, asking: bool = True
) -> Iterator[Round]:
    """Answer the first words that `ask` lists, or else the commonest, and skip those with no answer."""
    first = offered = 0
    for size, total in zip(sizes, accumulate(sizes), strict=True):
        done = {word.form for word in grammar.words}
        scorer = Scorer(grammar, treebank.corpus) if asking else None
        words = scorer.questions() if scorer else treebank.corpus.counts
        rows = list(
            islice((treebank.answers[w] for w in words if w in treebank.answers and w not in done), size)
        )
        for row in rows if scorer else ():
            choices = [(treebank.fold(x.lemma), x.tags) for x in scorer.analyses(row.form, 5)]
            first += choices[0] == (row.lemma, row.tags)
            offered += (row.lemma, row.tags) in choices
        grammar = teach(grammar, rows, treebank.corpus)
        yield Round(grammar, total, first, offered)


def scored(treebank: Treebank, grammar: Grammar) -> Score:
    """Approve every rule and class, export, and look the unseen words up in the files."""
    for rewrite in [rule.rewrite for rule in grammar.rules if rule.status == "proposed"]:
        if rewrite in (rewrites := [rule.rewrite for rule in grammar.rules]):
            grammar = approve_rule(grammar, rewrites.index(rewrite), treebank.corpus.counts)
    grammar = set_status(grammar, [cls.id for cls in grammar.classes], "approved")
    with tempfile.TemporaryDirectory() as folder:
        analyzer = Analyzer(export(grammar, Path(folder), treebank.name, counts=treebank.corpus.counts)[0])
        return treebank.score(
            lambda word: next(((x.lemma, x.tags, x.guess) for x in analyzer.analyze(word, True)), None)
        )


class Curve:
    """One language's scores, by the number of answers."""

    def __init__(self, treebank: Treebank, points: Sequence[int]) -> None:
        self.name, corpus = treebank.name, treebank.corpus
        proposal = propose(corpus, "default", {})
        start = absorb(Grammar(), proposal, corpus)
        sizes = [size for size, total in zip(ROUNDS, accumulate(ROUNDS), strict=True) if total <= max(points)]
        asked = [Round(start, 0, 0, 0), *rounds(treebank, start, sizes)]
        grammars = {step.answers: step.grammar for step in asked}
        if EVERY in points:
            grammars[EVERY] = teach_files(start, [treebank.path], corpus)

        def score(grammar: Grammar) -> Score:
            return scored(treebank, absorb(grammar, proposal, corpus))

        self.ours = {point: score(grammars[point]) for point in points}
        self.baseline = {point: treebank.baseline(None if point == EVERY else point) for point in points}
        self.commonest = {
            point: score(next(rounds(treebank, start, [point], asking=False)).grammar)
            for point in points
            if point in (100, 500)
        }
        self.last = asked[-1]
        self.lexemes = sorted((len(cls.listed) for cls in self.last.grammar.classes), reverse=True)


def _report(
    curves: Sequence[Curve], title: str, header: Sequence[str], figures: Callable[[Curve], list[float]]
) -> None:
    groups = {curve.name: [curve] for curve in curves}
    groups["development"] = [curve for curve in curves if curve.name in DEVELOPMENT]
    groups["held out"] = [curve for curve in curves if curve.name in HELD_OUT]
    groups["mean"] = list(curves)
    rows = (
        [name, *(f"{mean(column):.1f}" for column in zip(*map(figures, group), strict=True))]
        for name, group in groups.items()
        if group
    )
    table(title, ["Language", *header], rows)


def run(data: Path, languages: Sequence[str], points: Sequence[int], drawing: Path | None) -> None:
    curves = [Curve(Treebank(data, name), points) for name in languages]
    names = ["every word" if point == EVERY else str(point) for point in points]
    beside = [heading for name in names for heading in (name, "baseline")]
    for title, field in (
        ("Right lemma first", 0),
        ("Right lemma and tags first", 1),
        ("Analyzed with no guess", 2),
    ):
        _report(
            curves,
            f"{title}, % of unseen tokens, by the number of answers",
            beside,
            lambda x, field=field: [
                scores[point][field] for point in points for scores in (x.ours, x.baseline)
            ],
        )
    compared = list(curves[0].commonest)
    _report(
        curves,
        "Answering what `ask` lists, and answering the commonest words, % of unseen tokens",
        [
            f"{point}: {what}, {how}"
            for point in compared
            for what in ("lemma", "with tags")
            for how in ("ask", "commonest")
        ],
        lambda x: [
            scores[point][field] for point in compared for field in (0, 1) for scores in (x.ours, x.commonest)
        ],
    )
    _report(
        curves,
        f"After {curves[0].last.answers} answers",
        ["Answer was first, %", "Among five, %", "Classes", "Lexemes in the 30 largest, %"],
        lambda x: [
            *(100 * count / max(x.last.answers, 1) for count in (x.last.first, x.last.offered)),
            len(x.lexemes),
            100 * sum(x.lexemes[:30]) / sum(x.lexemes),
        ],
    )
    if drawing:
        lines = {
            x.name: [[scores[point].lemma for point in points] for scores in (x.ours, x.baseline)]
            for x in curves
        }
        drawing.write_text(
            draw(["all" if point == EVERY else str(point) for point in points], lines), "utf-8"
        )


def main(run: Callable[..., None]) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the folder of public data (see docs/benchmarks.md)")
    parser.add_argument("--languages", nargs="+", default=DEVELOPMENT + HELD_OUT)
    parser.add_argument(
        "--answers",
        nargs="+",
        type=int,
        choices=[0, *accumulate(ROUNDS), EVERY],
        default=(*SCORED, EVERY),
        help="where to score; -1 is every word",
    )
    parser.add_argument("--draw", type=Path, metavar="FILE.svg", help="draw the curves")
    arguments = parser.parse_args()
    run(arguments.data, arguments.languages, arguments.answers, arguments.draw)


if __name__ == "__main__":
    main(run)
