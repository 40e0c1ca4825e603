"""A simulated linguist answers what `ask` lists. The exports then analyze and generate unseen words."""

import argparse
import json
import random
import subprocess
import tempfile
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from itertools import accumulate, islice
from pathlib import Path
from statistics import mean

from benchmarks.asking import Desk
from benchmarks.common import script, table
from benchmarks.speakers import CHECKED, accepted
from benchmarks.treebanks import DEVELOPMENT, HELD_OUT, Treebank

ROUNDS = (25, 25, 25, 25, 100, 100, 100, 100)
SCORED = (0, 100, 500)


def answered(desk: Desk, treebank: Treebank, size: int) -> list[tuple[str, str, str]]:
    """Answer the first words that `ask` lists, and skip those that the treebank has no answer for."""
    asked = desk.run("ask", "--count", 3 * size + 150)
    rows = islice(filter(None, (treebank.written.get(row[1]) for row in asked)), size)
    given = [(row.lemma, row.form, ";".join(row.tags)) for row in rows]
    desk.teach(given)
    return given


class Exported:
    """What `analyze` and `generate` say of a copy of a grammar in which everything is approved."""

    def __init__(self, desk: Desk, treebank: Treebank) -> None:
        self._treebank, self._generator = treebank, desk.generator().path
        words = sorted({treebank.fold(row.form) for row in treebank.unseen})
        found = self._ask("analyze", words, "--guess")
        self.first = {
            word: own["analyses"][0] for word, own in zip(words, found, strict=True) if own["analyses"]
        }

    def _ask(self, command: str, lines: Sequence[str], *options: str) -> list[dict]:
        kind = "analyzer" if command == "analyze" else "generator"
        path = self._generator.with_name(self._generator.name.replace("generator", kind))
        call = [script(command), "--fst", path, "--json", *options]
        output = subprocess.run(call, input="\n".join(lines) + "\n", capture_output=True, encoding="utf-8")
        return [json.loads(line) for line in output.stdout.splitlines()]

    def forms(self, analyses: Sequence[str], *options: str) -> list[list[str]]:
        found = self._ask("generate", analyses, *options)
        assert len(found) == len(analyses)
        return [list(dict.fromkeys(self._treebank.fold(x["word"]) for x in own["forms"])) for own in found]

    def analysis(self) -> dict[str, float]:
        first = {word: (x["lemma"], tuple(x["tags"]), x["guess"]) for word, x in self.first.items()}
        score = self._treebank.score(first.get)
        return {"Lemma": score.lemma, "With tags": score.tags}

    def generation(self, judged: Iterable[str] = ()) -> dict[str, float]:
        """Inflect, Reach and Real, on the new forms of known lemmas. Real leaves out the `judged` forms."""
        treebank, wanted, lemmas = self._treebank, defaultdict(set), Counter[str]()
        for row, count in treebank.new_forms.items():
            wanted["+".join((row.lemma, *row.tags))].add(treebank.fold(row.form))
            lemmas[row.lemma] += count
        given = self.forms(list(wanted), "--guess")
        pairs = {(treebank.fold(row.form), treebank.bare(row.lemma)) for row in treebank.new_forms}
        reached = {(word, treebank.bare(x["lemma"])) for word, x in self.first.items() if not x["guess"]}
        figures = {
            "Inflect": 100
            * mean(bool(own) and own[0] in right for own, right in zip(given, wanted.values(), strict=True)),
            "Forms a cell": mean(map(len, filter(None, given))),
            "Reach": 100 * len(pairs & reached) / len(pairs),
        }
        if treebank.name in CHECKED:
            chosen, known = random.Random(0), {*treebank.corpus.counts, *judged}
            tables = self.forms([lemma for lemma, _ in lemmas.most_common(300)])
            unseen = ([form for form in own if form not in known] for own in tables)
            sample = [form for own in unseen for form in chosen.sample(own, min(len(own), 20))]
            words = accepted(treebank.name, sample)
            figures["Real"] = 100 * mean(form in words for form in sample)
        return figures


def measure(
    treebank: Treebank, folder: Path, points: Sequence[int], answers: Path | None
) -> dict[str, float]:
    """One language's figures. Answers that an earlier run left in the folder `answers` are replayed."""
    desk, figures = Desk(folder, treebank.name), {"Lemma, words left alone": treebank.baseline(0).lemma}
    desk.run("induce", treebank.text)
    kept = answers and answers / f"{treebank.name}.500.tsv"
    rows = [x.split("\t") for x in kept.read_text("utf-8").splitlines()] if kept and kept.exists() else []
    is_replayed, done = bool(rows), 0
    for total in (0, *accumulate(ROUNDS)):
        if total > max(points):
            break
        if total and not is_replayed:
            rows += answered(desk, treebank, total - len(rows))
        if total in points:
            if is_replayed and total:
                desk.teach(rows[done:total])
                done = total
            exported = Exported(desk, treebank)
            figures |= {
                f"{name}, {total}": x for name, x in exported.analysis().items() if total or name == "Lemma"
            }
            if total == sum(ROUNDS):
                figures |= exported.generation() | {"Inflect, a suffix rule": treebank.suffix_rule(rows)}
    if kept and not is_replayed:
        kept.write_text("".join("\t".join(row) + "\n" for row in rows), "utf-8")
    return figures


def report(title: str, results: dict[str, dict[str, float]], held_out: Sequence[str]) -> None:
    """A row for each measure, with the means of the languages that were tuned on and of the others."""
    groups = {name: [name] for name in results}
    groups["development"] = [name for name in results if name not in held_out]
    groups["held out"] = [name for name in results if name in held_out]
    groups["mean"] = list(results)

    def cell(measure: str, names: Sequence[str]) -> str:
        own = [results[name][measure] for name in names if measure in results[name]]
        return f"{mean(own):.{2 if mean(own) < 5 else 1}f}" if own else ""

    measures = dict.fromkeys(measure for own in results.values() for measure in own)
    table(title, ["", *groups], ([x, *(cell(x, names) for names in groups.values())] for x in measures))


def run(
    data: Path,
    languages: Sequence[str] = DEVELOPMENT + HELD_OUT,
    points: Sequence[int] = SCORED,
    answers: Path | None = None,
    keep: Path | None = None,
) -> None:
    with tempfile.TemporaryDirectory() as folder:
        results = {x: measure(Treebank(data, x), keep or Path(folder), points, answers) for x in languages}
    report("After so many answers, %", results, HELD_OUT)


def main(run: Callable[..., None]) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the folder of public data (see docs/benchmarks.md)")
    parser.add_argument("--languages", nargs="+", default=DEVELOPMENT + HELD_OUT)
    parser.add_argument("--points", nargs="+", type=int, choices=[0, *accumulate(ROUNDS)], default=SCORED)
    parser.add_argument("--answers", type=Path, metavar="DIR", help="keep the answers here, or replay them")
    parser.add_argument(
        "--keep", type=Path, metavar="DIR", help="an empty folder for the grammars and exports"
    )
    run(**vars(parser.parse_args()))


if __name__ == "__main__":
    main(run)
