"""A spell checker plays a speaker for three rounds of 100 checks, after 500 answers.

The checks are those of `ask --check`, or forms at random from the tables of the grammar's lexemes. Real is
measured on the forms that were not judged.
"""

import argparse
import tempfile
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from random import Random

import numpy as np

from benchmarks.asking import Desk
from benchmarks.generation import ROUNDS, Exported, answered, report
from benchmarks.speakers import CHECKED, accepted
from benchmarks.treebanks import DEVELOPMENT, HELD_OUT, Treebank
from grammars import load
from induction.asking.predictions import Predictions, drawn
from induction.asking.reliability import Reliability
from induction.loglinear import minimize

CHECKS = (100, 100, 100)
FITTED = 3500
"""So many forms of each language are drawn to fit the weights."""


def taught(treebank: Treebank, folder: Path, answers: Path | None) -> Desk:
    """A grammar after 500 answers. Those that `benchmarks.generation` left in `answers` are replayed."""
    desk, kept = Desk(folder, treebank.name), answers and answers / f"{treebank.name}.500.tsv"
    desk.run("induce", treebank.text)
    if kept and kept.exists():
        desk.teach(line.split("\t") for line in kept.read_text("utf-8").splitlines())
    else:
        for size in ROUNDS:
            answered(desk, treebank, size)
    return desk


def _asked(desk: Desk, treebank: Treebank, size: int) -> list[str]:
    return [form for _, form, _ in desk.run("ask", "--check", "--count", size)]


def _at_random(desk: Desk, treebank: Treebank, size: int) -> list[str]:
    """Forms that the grammar generates and the corpus lacks, with those of common lexemes likelier."""
    grammar, counts = load(desk.path), treebank.corpus.counts
    sample = (x.reading for x in Predictions(grammar, counts).sample if x.share and x.reading.cell.generates)
    known = {*counts, *(verdict.form for verdict in grammar.verdicts)}
    forms = sorted({x.word for x in sample if treebank.fold(x.word) not in known})
    return Random(0).sample(forms, min(size, len(forms)))


def _checked(
    desk: Desk, treebank: Treebank, choose: Callable[[Desk, Treebank, int], list[str]]
) -> Iterator[str]:
    for size in CHECKS:
        words = accepted(treebank.name, forms := choose(desk, treebank, size))
        yes, no = (desk.file(x for x in forms if (x in words) == is_word) for is_word in (True, False))
        desk.run("teach", "--words", yes, "--nonwords", no)
        yield from map(treebank.fold, forms)


def measure(desk: Desk, treebank: Treebank, has_baseline: bool) -> dict[str, float]:
    figures = {f"{name}, before": x for name, x in Exported(desk, treebank).generation().items()}
    for how, choose in (("ask --check", _asked), ("at random", _at_random))[: 1 + has_baseline]:
        copy = desk.copy(f"{desk.name}-{choose.__name__}")
        judged = list(_checked(copy, treebank, choose))
        figures |= {f"{name}, {how}": x for name, x in Exported(copy, treebank).generation(judged).items()}
    return dict(sorted(figures.items(), key=lambda item: item[0].partition(",")[0]))


def fitted(grammars: Sequence[tuple[Path, Treebank]]) -> dict[str, float]:
    """The weights of `induction.asking.reliability`, from a spell checker's verdicts on predicted forms.

    They are forms of real lemmas, since nobody asks for the table of a lexeme that is none.
    """
    rows, signs = [], []
    for path, treebank in grammars:
        predictions = Predictions(load(path), counts := treebank.corpus.counts)
        model = Reliability(predictions)
        lemmas, random = {row.lemma for row in treebank.new_forms}, Random(0)
        tables = [
            (x.inflector, [own for own in x.lexemes if own.lemma in lemmas]) for x in predictions.tables
        ]
        times = 1 + FITTED // sum(len(own) for _, own in tables)
        forms = (x for inflector, own in tables for x in drawn(inflector, own * times, random))
        sample = {x.word: x for x in forms if treebank.fold(x.word) not in counts}
        words = accepted(treebank.name, sample)
        rows += [model.features(x, predictions.assumptions(x)) for x in sample.values()]
        signs += [1 if word in words else -1 for word in sample]
    names = sorted({name for row in rows for name in row})
    design = np.array([[row.get(name, 0) for name in names] for row in rows]) * np.array(signs)[:, None]

    def loss(weights: np.ndarray) -> tuple[float, np.ndarray]:
        margins = design @ weights
        slopes = -np.exp(-np.logaddexp(0, margins))
        return np.logaddexp(0, -margins).sum() + 5 * weights @ weights, design.T @ slopes + 10 * weights

    return dict(zip(names, np.round(minimize(loss, np.zeros(len(names)), 300), 2).tolist(), strict=True))


def run(data: Path, languages: Sequence[str], answers: Path | None, fit: bool, baseline: bool) -> None:
    with tempfile.TemporaryDirectory() as folder:
        treebanks = (Treebank(data, name) for name in languages if not fit or name in DEVELOPMENT)
        desks = ((taught(treebank, Path(folder), answers), treebank) for treebank in treebanks)
        if fit:
            print(fitted([(desk.path, treebank) for desk, treebank in desks]))
        else:
            results = {treebank.name: measure(desk, treebank, baseline) for desk, treebank in desks}
            report("After 500 answers and 300 checks, %", results, HELD_OUT)


def main(run: Callable[..., None]) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the folder of public data (see docs/benchmarks.md)")
    parser.add_argument("--languages", nargs="+", default=CHECKED, choices=CHECKED)
    parser.add_argument("--answers", type=Path, metavar="DIR", help="replay the answers that are kept here")
    parser.add_argument("--fit", action="store_true", help="print the weights of the model of real words")
    parser.add_argument("--no-baseline", dest="baseline", action="store_false", help="skip the random checks")
    run(**vars(parser.parse_args()))


if __name__ == "__main__":
    main(run)
