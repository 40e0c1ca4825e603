"""A simulated linguist answers what `ask` lists, and the exported analyzer is scored on unseen text."""

import argparse
import gc
import tempfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import accumulate, islice
from pathlib import Path
from statistics import mean
from typing import NamedTuple

from benchmarks.common import table
from benchmarks.curves import draw
from benchmarks.treebanks import DEVELOPMENT, HELD_OUT, Score, Treebank
from fst_export import Analyzer, Generator, export
from grammars.edits.classes import set_status
from grammars.model import Grammar, Word
from induction import Row, Scorer, induce, teach, teach_files
from induction.build.alternations import approve_rule
from induction.build.learning import learn
from induction.teaching.answers import corrected

ROUNDS = (25, 25, 25, 25, 100, 100, 100, 100)
SCORED = (0, 100, 500)
EVERY = -1
"""Stands for the whole treebank among the numbers of answers."""


class Round(NamedTuple):
    """The grammar after some answers, and how many had been our first choice, or in the first five."""

    grammar: Grammar
    answers: int
    first: int
    offered: int


def _answered(grammar: Grammar, rows: Iterable[Row]) -> Grammar:
    return corrected(grammar, [Word(row.form, row.lemma, row.tags) for row in rows])[0]


def rounds(treebank: Treebank, grammar: Grammar, sizes: Sequence[int]) -> Iterator[Round]:
    """Answer the first words that `ask` lists, and skip those that the treebank has no answer for.

    The classes are left to be learnt where they are scored: from the first round on, no question depends on
    them.
    """
    first = offered = 0
    for size, total in zip(sizes, accumulate(sizes), strict=True):
        scorer = Scorer(grammar, treebank.corpus)
        rows = list(islice(filter(None, map(treebank.written.get, scorer.questions())), size))
        for row in rows:
            choices = [(treebank.bare(x.lemma), x.tags) for x in scorer.analyses(row.form, 5)]
            right = treebank.bare(row.lemma), row.tags
            first += choices[0] == right
            offered += right in choices
        grammar = _answered(grammar, rows)
        yield Round(grammar, total, first, offered)


def scored(treebank: Treebank, grammar: Grammar) -> Score:
    """Approve every rule and class, export, and look the unseen words up in the files."""
    for rewrite in [rule.rewrite for rule in grammar.rules if rule.status == "proposed"]:
        if rewrite in (rewrites := [rule.rewrite for rule in grammar.rules]):
            grammar = approve_rule(grammar, rewrites.index(rewrite), treebank.corpus.counts)
    grammar = set_status(grammar, [cls.id for cls in grammar.classes], "approved")
    with tempfile.TemporaryDirectory() as folder:
        analyzer = Analyzer(export(grammar, Path(folder), treebank.name, counts=treebank.corpus.counts)[0])
        score = treebank.score(
            lambda word: next(((x.lemma, x.tags, x.guess) for x in analyzer.analyze(word, True)), None)
        )
        generator, taught = Generator(analyzer.path), {word.form for word in grammar.words}
        generated = treebank.precision(
            lambda analysis: (word for word, _ in generator.exact(analysis)), taught
        )
        return score._replace(generated=generated)


class Curve:
    """One language's scores, by the number of answers."""

    def __init__(self, treebank: Treebank, points: Sequence[int]) -> None:
        self.name, corpus = treebank.name, treebank.corpus
        start = induce(corpus)
        sizes = [size for size, total in zip(ROUNDS, accumulate(ROUNDS), strict=True) if total <= max(points)]
        asked = [Round(start, 0, 0, 0), *rounds(treebank, start, sizes)]
        grammars = {step.answers: learn(step.grammar, corpus) for step in asked if step.answers in points}
        if EVERY in points:
            grammars[EVERY] = teach_files(start, [treebank.path], corpus)
        self.ours = {point: scored(treebank, grammars[point]) for point in points}
        self.baseline = {point: treebank.baseline(None if point == EVERY else point) for point in points}
        self.commonest = {
            point: scored(treebank, teach(start, islice(treebank.written.values(), point), corpus))
            for point in points
            if point in (100, 500)
        }
        self.last = asked[-1]._replace(grammar=Grammar())
        self.lexemes = sorted((len(cls.listed) for cls in grammars[max(points)].classes), reverse=True)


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
    report([Curve(Treebank(data, name), points) for name in languages], points, drawing)


def report(curves: Sequence[Curve], points: Sequence[int], drawing: Path | None) -> None:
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
        [
            "Answer was first, %",
            "Among five, %",
            "Classes",
            "Lexemes in the 30 largest, %",
            "Generated forms that are right, %",
        ],
        lambda x: [
            *(100 * count / max(x.last.answers, 1) for count in (x.last.first, x.last.offered)),
            len(x.lexemes),
            100 * sum(x.lexemes[:30]) / sum(x.lexemes),
            x.ours[max(points)].generated,
        ],
    )
    if drawing:
        lines = {
            x.name: [[scores[point].lemma for point in points] for scores in (x.ours, x.baseline)]
            for x in curves
        }
        drawing.write_text(
            draw(["all" if point == EVERY else str(point) for point in points], lines, HELD_OUT), "utf-8"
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
    gc.set_threshold(100_000, 10, 1_000)  # As `morph-tui` does.
    run(arguments.data, arguments.languages, arguments.answers, arguments.draw)


if __name__ == "__main__":
    main(run)
