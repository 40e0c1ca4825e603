"""`analyze` beside flookup and hfst-lookup, as whole processes, on the same grammar and the same words."""

import random
import shutil
import subprocess
import tempfile
from collections.abc import Iterator
from itertools import cycle, islice
from pathlib import Path

from benchmarks.common import Cost, cost, main, script, table
from fst_export import export
from grammars.forms import approved_readings
from grammars.model import Grammar
from induction.published.paradigms import table_classes
from induction.readers.corpus import read_corpus
from induction.readers.tables import read_tables

_RUNS = 7
Command = list[str | Path]


def table_grammar(data: Path, name: str) -> Grammar:
    """The grammar that holds exactly one of Wiktionary's training sets."""
    rows = read_tables([data / "tables" / "wiktionary" / f"{name}-train.tsv.gz"])
    return Grammar(tuple(table_classes(rows)))


def run(data: Path) -> None:
    corpus = read_corpus([data / "corpora" / "es-news.txt"])
    tokens = [word for sentence in corpus.sentences() for word in sentence]
    header = ["Input", "Program", "Seconds", "CPU seconds", "Megabytes"]
    for name in ("es-verb", "fi-verb"):
        with tempfile.TemporaryDirectory() as temporary:
            rows = _rows(table_grammar(data, name), tokens if name == "es-verb" else [], Path(temporary))
            table(f"Lookup in the grammar of {name}-train", header, rows)


def _rows(grammar: Grammar, tokens: list[str], folder: Path) -> Iterator[list[object]]:
    for format in ("fst", "lexc"):
        export(grammar, folder, "es", format)
    forms = sorted({reading.word for reading in approved_readings(grammar)})
    ours: Command = [script("analyze"), "--fst", folder / "es.analyzer.fst"]
    tools = {"analyze": ours, **dict(_peers(folder))}
    cases = [("100,000 distinct forms", random.Random(0).sample(forms, 100_000), tools)]
    if tokens:
        types = random.Random(0).sample(sorted(set(tokens)), 3000)
        strings = [f"{form}{n}" for n, form in enumerate(islice(cycle(forms), 1_000_000))]
        guessing = {f"analyze {flags}": [*ours, *flags.split()] for flags in ("--guess", "--guess --json")}
        cases += [
            ("one word", ["hablaban"], tools | {"analyze --json": [*ours, "--json"]}),
            ("1,000,000 tokens of es-news", list(islice(cycle(tokens), 1_000_000)), tools),
            ("3,000 distinct words of es-news", types, guessing),
            ("1,000,000 distinct strings", strings, {"analyze": ours}),
        ]
    for name, words, commands in cases:
        yield from ([name, tool, *best] for tool, best in _best(commands, words, folder).items())


def _peers(folder: Path) -> Iterator[tuple[str, Command]]:
    """Each peer compiles the lexc export, whose one symbol for a tag suits it best."""
    if not all(map(shutil.which, ("foma", "hfst-lexc"))):
        print("foma or HFST is not installed, so the peers are left out.")
        return
    for build in (
        ["foma", "-e", "read lexc es.lexc", "-e", "save stack es.bin", "-s"],
        ["hfst-lexc", "es.lexc", "-o", "generator.hfst"],
        ["hfst-invert", "generator.hfst", "-o", "es.hfst"],
        ["hfst-fst2fst", "-O", "es.hfst", "-o", "es.hfstol"],
    ):
        subprocess.run(build, cwd=folder, check=True, capture_output=True)
    yield "flookup", ["flookup", folder / "es.bin"]
    yield "flookup -b (no flushing)", ["flookup", "-b", folder / "es.bin"]
    yield "hfst-lookup", ["hfst-lookup", "-q", folder / "es.hfstol"]
    yield "hfst-optimized-lookup", ["hfst-optimized-lookup", folder / "es.hfstol"]


def _best(commands: dict[str, Command], words: list[str], folder: Path) -> dict[str, Cost]:
    """The programs take turns, so that a busy moment on the machine favours none."""
    path = folder / "words.txt"
    path.write_text("".join(f"{word}\n" for word in words), encoding="utf-8")

    def once(command: Command) -> Cost:
        with path.open("rb") as stdin:
            return cost(command, stdin)

    rounds = [list(map(once, commands.values())) for _ in range(_RUNS if len(words) < 1_000_000 else 2)]
    return {
        tool: min(costs, key=lambda x: x.cpu_seconds) for tool, *costs in zip(commands, *rounds, strict=True)
    }


if __name__ == "__main__":
    main(run)
