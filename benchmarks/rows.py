"""Scattered rows (CoNLL-SIGMORPHON 2018, task 1): teach 100 or 1,000 forms, and inflect new lemmas."""

import argparse
import json
import subprocess
import tempfile
from collections.abc import Callable
from pathlib import Path
from statistics import mean

from benchmarks.asking import Desk
from benchmarks.common import script
from benchmarks.generation import report

DEVELOPMENT = ("arabic", "finnish", "german", "russian", "spanish", "swahili", "turkish")
HELD_OUT = ("hungarian", "navajo", "northern-sami")
_SIZES = {"100 rows": "low", "1,000 rows": "medium"}


def accuracy(data: Path, language: str, size: str, part: str = "test") -> float:
    """The share of a set's rows whose form comes first from `generate --guess`."""
    tables = data / "tables" / "conll2018"
    rows = [x.split("\t") for x in (tables / f"{language}-{part}.tsv").read_text("utf-8").splitlines()]
    with tempfile.TemporaryDirectory() as folder:
        desk = Desk(Path(folder), language)
        desk.run("teach", tables / f"{language}-train-{size}.tsv", "--approve")
        desk.run("export", "-o", folder)
        output = subprocess.check_output(
            [script("generate"), "--fst", Path(folder, f"{language}.generator.fst"), "--guess", "--json"],
            input="".join("+".join((lemma, *tags.split(";"))) + "\n" for lemma, _, tags in rows),
            encoding="utf-8",
        )
    firsts = ([x["word"] for x in json.loads(line)["forms"][:1]] for line in output.splitlines())
    return 100 * mean(first == [form] for first, (_, form, _) in zip(firsts, rows, strict=True))


def run(data: Path, languages: tuple[str, ...] = DEVELOPMENT + HELD_OUT, part: str = "test") -> None:
    results = {x: {name: accuracy(data, x, size, part) for name, size in _SIZES.items()} for x in languages}
    report(f"Forms right on the {part} sets, %", results, HELD_OUT)


def main(run: Callable[..., None]) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the folder of public data (see docs/benchmarks.md)")
    parser.add_argument("--languages", nargs="+", default=DEVELOPMENT + HELD_OUT)
    parser.add_argument("--part", choices=["dev", "test"], default="test", help="tune on dev alone")
    run(**vars(parser.parse_args()))


if __name__ == "__main__":
    main(run)
