"""Fit induction/published/paradigms/analogy/weights.json, on training and development tables only."""

import json
import random
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from benchmarks.common import table
from induction.loglinear import log_totals, minimize
from induction.published.paradigms.analogy import evidence
from induction.published.paradigms.analogy.evidence import Candidates, FormEvidence, PathEvidence
from induction.published.paradigms.model.inflection import trained
from induction.published.paradigms.model.ranking import Query, votes
from induction.published.paradigms.predictors.linear import Floats
from induction.published.paradigms.table import Table, gather
from induction.readers.tables import read_tables

GIVEN = 0.17
"""The share of a held-out table's forms that is shown, as in the shared task."""
CELLS = 350
"""About so many cells are sampled from each trial."""
NOISE = 0.02
"""The probability left for right answers that no weights could find, so that they do not pull on them."""
PENALTY = 2.0


class Case(NamedTuple):
    group: str
    paths: Candidates
    answer: str


def trial(
    group: str, known: Sequence[Table], held_out: Sequence[Table], dice: random.Random
) -> Iterator[Case]:
    queries = []
    for one in held_out:
        shown = {tags: forms for tags, forms in one.forms.items() if dice.random() < GIVEN}
        queries.append(Query(one._replace(forms=shown), [tags for tags in one.forms if tags not in shown]))
    ranker = trained(known, "default")
    analogies = ranker.analogies([query.table for query in queries if query.table.forms])
    share = CELLS / sum(len(query.wanted) for query in queries)
    for one, query, ranked in zip(held_out, queries, ranker.rank(queries), strict=True):
        cells = [tags for tags in query.wanted if dice.random() < share]
        for tags, paths in zip(cells, analogies.paths(query.table, votes(ranked, cells)), strict=True):
            yield Case(
                group,
                paths._replace(path_evidence=paths.path_evidence.astype(np.float32)),
                one.forms[tags][0],
            )


def cases(data: Path) -> Iterator[Case]:
    dice = random.Random(0)
    for path in sorted((data / "tables" / "conll2017").glob("*-train-high.tsv")):
        tables = gather(read_tables([path]))
        for size in (10, 10, 50, 150):
            dice.shuffle(tables)
            yield from trial(f"{size} tables", tables[:size], tables[150:], dice)
    for name in ("de-noun", "de-verb", "fi-nounadj"):
        folder = data / "tables" / "wiktionary"
        known, held_out = (gather(read_tables([folder / f"{name}-{x}"])) for x in ("train.tsv.gz", "dev.tsv"))
        yield from trial("thousands", known, held_out, dice)


def run(data: Path) -> None:
    found = list(cases(data))
    paths = np.vstack([case.paths.path_evidence for case in found])
    forms = np.vstack([case.paths.form_evidence - case.paths.form_evidence.mean(axis=0) for case in found])
    scale = np.concatenate([paths.std(axis=0), forms.std(axis=0), [1]])
    starts = np.cumsum([0, *(len(case.paths.forms) for case in found)])
    leads = np.concatenate([case.paths.form + start for case, start in zip(found, starts, strict=False)])
    owner = np.repeat(np.arange(len(found)), np.diff(starts))
    gold = np.array([form == case.answer for case in found for form in case.paths.forms])

    def scored(weights: Floats) -> tuple[Floats, Floats, Floats]:
        each = (paths @ weights[: paths.shape[1]].astype(np.float32)).astype(np.float64)
        reached = log_totals(each, leads, len(gold))
        return each, reached, weights[-1] * reached + forms @ weights[paths.shape[1] : -1]

    def loss(scaled: Floats) -> tuple[float, Floats]:
        each, reached, scores = scored(scaled / scale)
        chances = np.exp(scores - log_totals(scores, owner, len(found))[owner])
        right = np.bincount(owner, chances * gold)
        slope = (chances - gold) * (right / (right + NOISE))[owner]
        per_path = (scaled[-1] * slope[leads] * np.exp(each - reached[leads])).astype(np.float32)
        gradient = np.concatenate([per_path @ paths, slope @ forms, [slope @ reached]]) / scale
        return PENALTY * scaled @ scaled - np.log(right + NOISE).sum(), gradient + 2 * PENALTY * scaled

    start = np.append(np.zeros(len(scale) - 1), 1)
    weights = minimize(loss, start, 100, tolerance=0) / scale
    right: dict[str, list[bool]] = {}
    for case, scores in zip(found, np.split(scored(weights)[2], starts[1:-1]), strict=True):
        right.setdefault(case.group, []).append(case.paths.forms[scores.argmax()] == case.answer)
    table(
        "Accuracy on the cells fitted", ["From", "Forms"], [(x, 100 * np.mean(y)) for x, y in right.items()]
    )
    rounded = weights.round(2).tolist()
    saved = {
        "path": PathEvidence(*rounded[: paths.shape[1]])._asdict(),
        "form": FormEvidence(*rounded[paths.shape[1] : -1])._asdict(),
        "sharpness": rounded[-1],
    }
    Path(evidence.__file__).with_name("weights.json").write_text(json.dumps(saved, indent=1) + "\n", "utf-8")
