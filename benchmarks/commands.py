"""The time and memory of every command on every file, at its own size and at ten times that.

    python -m benchmarks.commands DATA [NAME ...] [--times 1 10]

A NAME is part of a path, such as `lexicons` or `tr-boun`. A treebank is taught the analyses of its 500
commonest words, and a glossed text or a dictionary is taught whole. Everything is approved before the export.
`gloss` and `analyze --guess` read the first 2,000 words of the text.

Ten times the size is ten copies. In each but the first, two consonants change places throughout, so that the
vocabulary grows too. That makes new affixes as well as new stems, which more text of one language would not.
"""

import argparse
import re
import subprocess
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import chain, islice
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.common import cost, script, table
from benchmarks.treebanks import Treebank
from grammars.errors import MorphError
from induction import read_corpus

_FILES = ("corpora/*", "treebanks/*.txt", "glossed/*", "lexicons/*")
_COMMANDS = ("induce", "teach", "ask", "find", "audit", "coverage", "gloss", "approve", "export", "analyze")
_PATIENCE = 40
"""CPU seconds after which a command is stopped."""

_MARKUP = re.compile(r"(<[^<>]*>|&\w+;|^\\\S+|\A.*)", re.MULTILINE)
"""XML's tags and entities, Toolbox's markers, and a table's header."""


def _copies(source: Path, times: int, folder: Path) -> list[Path]:
    text = source.read_text("utf-8")
    parts = _MARKUP.split(text)
    letters = Counter(x for x in "".join(parts[::2]) if x.islower() and x not in "aeiou").most_common()
    consonants = [letter for letter, _ in letters[4:] or Counter(filter(str.isalpha, text)).most_common()[4:]]
    paths = [source]
    for number in range(1, times):
        pair = consonants[number] + consonants[number + 1]
        swap = str.maketrans(pair, pair[::-1])
        copy = "".join(part if place % 2 else part.translate(swap) for place, part in enumerate(parts))
        paths.append(folder / f"{number}-{source.name}")
        paths[-1].write_text(re.sub(r'\b(guid|id)="', rf'\1="{number}', copy), "utf-8")
    return paths


def _words(source: Path) -> list[str]:
    try:
        corpus = read_corpus([source])
    except MorphError:
        return []
    return list(islice(chain.from_iterable(corpus.sentences()), 2000)) or list(corpus.counts)[:2000]


def _steps(data: Path, source: Path, times: int, folder: Path) -> Iterator[tuple[str, Sequence[str | Path]]]:
    """Each command's name and arguments, in the order in which a linguist would run them."""
    files, words, sample = _copies(source, times, folder), _words(source), folder / "sample.txt"
    sample.write_text("".join(" ".join(words[n : n + 10]) + "\n" for n in range(0, len(words), 10)), "utf-8")
    kind = source.parent.name
    if kind == "lexicons":
        yield "teach", ["teach", *files]
    if words:
        yield "induce", ["induce", *files]
    if kind == "glossed":
        yield "teach", ["teach", *files]
    elif kind == "treebanks":
        rows = islice(Treebank(data, source.stem).written.values(), 500)
        answers = folder / "answers.tsv"
        answers.write_text("".join(f"{x.lemma}\t{x.form}\t{';'.join(x.tags)}\n" for x in rows), "utf-8")
        yield "teach", ["teach", answers]
    yield "audit", ["audit"]
    if words:
        yield from [("ask", ["ask"]), ("find", ["find", words[0]]), ("gloss", ["gloss", sample])]
        yield from [("approve", ["induce", "--approve", "all"]), ("coverage", ["coverage"])]
    yield "export", ["export", "-o", folder]
    yield "analyze", ["--guess", "--text", "--fst", folder / "g.analyzer.fst"]


def _row(data: Path, source: Path, times: int) -> list[str]:
    cells = dict.fromkeys(_COMMANDS, "")
    with TemporaryDirectory() as temporary:
        folder = Path(temporary)
        for name, arguments in _steps(data, source, times, folder):
            if name == "analyze":
                command = [script("analyze"), *arguments]
            else:
                command = [script("morph-tui"), *arguments, "-g", folder / "g.morph.toml"]
            try:
                with (folder / "sample.txt").open("rb") as stdin:
                    spent = cost(["sh", "-c", f'ulimit -t {_PATIENCE}; exec "$@"', "sh", *command], stdin)
                cells[name] = f"{spent.cpu_seconds:.1f} ({spent.megabytes:.0f})"
            except subprocess.CalledProcessError as failure:
                is_slow = float(failure.output.split()[1]) > _PATIENCE - 1
                cells[name] = f"over {_PATIENCE}" if is_slow else "failed"
                if name in ("teach", "export") or is_slow:
                    break
    return [f"{source.parent.name}/{source.name}", f"{times}", *cells.values()]


def run(data: Path, names: Sequence[str] = (), sizes: Sequence[int] = (1, 10)) -> None:
    sources = [path for pattern in _FILES for path in sorted(data.glob(pattern))]
    chosen = [x for x in sources if not names or any(name in str(x.relative_to(data)) for name in names)]
    rows = (_row(data, source, times) for source in chosen for times in sizes)
    table("CPU seconds (MB)", ["File", "Times", *_COMMANDS], rows)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("data", type=Path, help="the folder of public data (see docs/benchmarks.md)")
    parser.add_argument("names", nargs="*", metavar="NAME")
    parser.add_argument("--times", nargs="+", type=int, default=[1, 10])
    given = parser.parse_args()
    run(given.data.resolve(), given.names, given.times)
