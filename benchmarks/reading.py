"""What it costs to read a corpus as it grows, beside Morfessor's reader, and how well encodings are told."""

import random
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator
from importlib.util import find_spec
from pathlib import Path

from benchmarks.common import Cost, cost, main, table
from benchmarks.reading_formats import refusals, scaling
from grammars.decoding import read_text
from grammars.errors import MorphError

_RUNS = 3
_START = "import sys, pathlib; from induction.readers.corpus import read_corpus"
_OURS = f"{_START}; read_corpus([pathlib.Path(sys.argv[1])])"
_PEER = (
    "import sys, collections, morfessor; io = morfessor.MorfessorIO(encoding='utf-8', lowercase=True); "
    "collections.Counter(word for _, word in io.read_corpus_file(sys.argv[1]))"
)
_CODE_PAGES = {
    "es-news-40k": ("cp1252", "mac-roman", "cp850"),
    "de-gsd": ("cp1252", "mac-roman"),
    "nl-news": ("cp1252",),
    "fi-tdt": ("cp1252",),
    "arn-mapudungun": ("cp1252",),
    "tr-boun": ("cp1254",),
    "ru-gsd": ("cp1251", "koi8-r", "cp866"),
}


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
        header = ["Words", "Reader", "Right", "Asks", "Garbled"]
        table("Passages saved in a code page", header, _encodings(data, Path(folder) / "passage.txt"))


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


def _encodings(data: Path, path: Path) -> Iterator[list[object]]:
    from charset_normalizer import from_bytes

    for size in (10, 100, 3_000):
        outcomes: dict[str, Counter[str]] = {"morph-tui": Counter(), "charset-normalizer": Counter()}
        for saved, meant in _passages(data, size):
            path.write_bytes(saved)
            try:
                ours = read_text(path)
            except MorphError:
                ours = None
            theirs = from_bytes(saved).best()
            for counts, read in zip(outcomes.values(), (ours, theirs and str(theirs)), strict=True):
                counts["right" if read == meant else "garbled" if read else "asks"] += 1
        for reader, counts in outcomes.items():
            yield [size, reader, counts["right"], counts["asks"], counts["garbled"]]


def _passages(data: Path, size: int) -> Iterator[tuple[bytes, str]]:
    """Twenty passages for each corpus and code page, less those that are all ASCII."""
    chance = random.Random(0)
    for name, codecs in _CODE_PAGES.items():
        words = (data / "corpora" / f"{name}.txt").read_text("utf-8").split()
        for codec in codecs * 20:
            start = chance.randrange(len(words) - size)
            saved = " ".join(words[start : start + size]).encode(codec, "ignore")
            if not saved.isascii():
                yield saved, saved.decode(codec)


if __name__ == "__main__":
    main(run)
