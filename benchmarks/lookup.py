"""`analyze` beside flookup and hfst-lookup, as whole processes, on the same grammar and the same words."""

import random
import shutil
import subprocess
import tempfile
from collections.abc import Iterator
from itertools import cycle, islice
from pathlib import Path

from benchmarks.common import Cost, cost, main, script, table
from benchmarks.export import table_grammar
from fst_export import export
from grammars.forms import approved_readings
from induction.corpus import read_corpus

_RUNS = 3
Command = list[str | Path]


def run(data: Path) -> None:
    grammar = table_grammar(data, "es-verb")
    forms = sorted({reading.word for reading in approved_readings(grammar)})
    corpus = read_corpus([data / "corpora" / "es-news.txt"])
    tokens = [word for sentence in corpus.sentences() for word in sentence]
    inputs = {
        "one word": ["hablaban"],
        "100,000 distinct forms": random.Random(0).sample(forms, 100_000),
        "1,000,000 tokens of es-news": list(islice(cycle(tokens), 1_000_000)),
        "1,000,000 distinct strings": [
            f"{form}{n}" for n, form in enumerate(islice(cycle(forms), 1_000_000))
        ],
    }
    with tempfile.TemporaryDirectory() as temporary:
        folder = Path(temporary)
        for format in ("fst", "lexc"):
            export(grammar, folder, "es", format)
        ours: Command = [script("analyze"), "--fst", folder / "es.analyzer.fst"]
        tools = {"analyze": ours, **dict(_peers(folder))}
        table(
            f"Lookup in the grammar of es-verb-train (the best of {_RUNS} runs)",
            ["Input", "Program", "Seconds", "CPU seconds", "Megabytes"],
            (
                [name, tool, *_best(command, words, folder)]
                for name, words in inputs.items()
                for tool, command in tools.items()
                if tool == "analyze" or "strings" not in name
            ),
        )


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


def _best(command: Command, words: list[str], folder: Path) -> Cost:
    path = folder / "words.txt"
    path.write_text("".join(f"{word}\n" for word in words), encoding="utf-8")

    def once() -> Cost:
        with path.open("rb") as stdin:
            return cost(command, stdin)

    return min(once() for _ in range(_RUNS))


if __name__ == "__main__":
    main(run)
