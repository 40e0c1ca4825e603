"""What it costs to read a corpus as it grows, beside Morfessor's reader."""

import sys
import tempfile
from collections.abc import Iterator
from importlib.util import find_spec
from pathlib import Path

from benchmarks.common import Cost, cost, main, table
from benchmarks.reading_formats import refusals, scaling

_RUNS = 3
_START = "import sys, pathlib; from induction.readers.corpus import read_corpus"
_OURS = f"{_START}; read_corpus([pathlib.Path(sys.argv[1])])"
_PEER = (
    "import sys, collections, morfessor; io = morfessor.MorfessorIO(encoding='utf-8', lowercase=True); "
    "collections.Counter(word for _, word in io.read_corpus_file(sys.argv[1]))"
)


def run(data: Path) -> None:
    with tempfile.TemporaryDirectory() as folder:
        # First, since a child's peak memory is never reported as less than its parent's.
        header = ["Corpus", "MB on disk", "CPU s", "× one copy", "Peak MB", "× one copy"]
        table("Reading", [*header, "Morfessor CPU s", "Morfessor MB"], _costs(data, Path(folder)))
        header = ["Past the limit", "MB on disk", "CPU s", "Peak MB"]
        table("Refusals, with memory capped at 1 GB", header, refusals(Path(folder)))
        table(
            "Each format",
            ["Format", "MB", "CPU s", "Ten times the input", "Ratio"],
            scaling(data, Path(folder)),
        )


def _best(code: str, path: Path) -> Cost:
    costs = [cost([sys.executable, "-c", code, path]) for _ in range(_RUNS)]
    return min(costs, key=lambda spent: spent.cpu_seconds)


def _costs(data: Path, folder: Path) -> Iterator[list[object]]:
    source = data / "corpora" / "es-news.txt"
    text, path = source.read_bytes(), folder / "corpus.txt"
    start = _best(_START, source).cpu_seconds
    one = _best(_OURS, source)
    cases = {"es-news": (1, b"\n"), "ten copies": (10, b"\n"), "twenty, on one line": (20, b" ")}
    for name, (copies, line_end) in cases.items():
        with path.open("wb") as file:
            file.writelines(text.replace(b"\n", line_end) for _ in range(copies))
        ours = one if copies == 1 else _best(_OURS, path)
        # Morfessor takes minutes over one long line.
        has_peer = find_spec("morfessor") and line_end == b"\n"
        peer = cost([sys.executable, "-c", _PEER, path]) if has_peer else None
        seconds = ours.cpu_seconds - start
        yield [
            *(name, path.stat().st_size / 1e6, seconds, seconds / (one.cpu_seconds - start)),
            *(ours.megabytes, ours.megabytes / one.megabytes),
            *(
                (peer.cpu_seconds, peer.megabytes)
                if peer
                else ["not run" if find_spec("morfessor") else "not installed"] * 2
            ),
        ]


if __name__ == "__main__":
    main(run)
