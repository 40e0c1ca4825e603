"""The guesser, trained on each Wiktionary training set, on every form of its development set."""

import tempfile
import time
from pathlib import Path

from benchmarks.common import main, table
from benchmarks.export import table_grammar
from fst_export import Analyzer, export
from induction.readers.tables import read_tables

_SETS = ("es-verb", "de-verb", "de-noun", "fi-verb", "fi-nounadj")


def run(data: Path) -> None:
    header = [
        "Set",
        "Forms",
        "Lemma and tags listed, %",
        "Lemma first, %",
        "Analyses a word",
        "CPU ms a word",
    ]
    table("`analyze --guess` on unseen lemmas", header, (_row(data, name) for name in _SETS))


def _row(data: Path, name: str) -> list[object]:
    rows = read_tables([data / "tables" / "wiktionary" / f"{name}-dev.tsv"])
    with tempfile.TemporaryDirectory() as folder:
        analyzer = Analyzer(export(table_grammar(data, name), Path(folder), name)[0])
        start = time.process_time()
        found = {form: analyzer.analyze(form, guess=True) for form in {row.form for row in rows}}
        seconds = time.process_time() - start
    listed = sum(
        any((a.lemma, set(a.tags)) == (row.lemma, set(row.tags)) for a in found[row.form]) for row in rows
    )
    first = sum(a.lemma == row.lemma for row in rows for a in found[row.form][:1])
    analyses = sum(len(found[row.form]) for row in rows)
    size = len(rows)
    return [
        name,
        f"{size:,}",
        100 * listed / size,
        100 * first / size,
        analyses / size,
        1000 * seconds / len(found),
    ]


if __name__ == "__main__":
    main(run)
