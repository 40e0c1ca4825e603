"""For `reading`: how each format's cost grows with its size, and what a refusal at each limit costs."""

import gc
import gzip
import sys
import time
from collections.abc import Callable, Iterable, Iterator
from itertools import islice, product
from pathlib import Path

from benchmarks.common import cost
from grammars.limits import MAX_FILE_CHARACTERS, MAX_TABLE_ROWS, MAX_TYPES

_Write = Callable[[list[str]], str]
_LINES = 1_000
_REFUSED = """
import pathlib, resource, sys
resource.setrlimit(resource.RLIMIT_DATA, (2**30, 2**30))
from grammars.errors import MorphError
import induction
try:
    getattr(induction, sys.argv[1])([pathlib.Path(sys.argv[2])])
except MorphError as error:
    sys.exit("the limit" not in str(error))
sys.exit(1)
"""


def _each(template: str, top: str = "", end: str = "") -> _Write:
    return lambda lines: top + "".join(template.format(text, n=n) for n, text in enumerate(lines, 1)) + end


def _by_word(template: str, top: str = "", end: str = "") -> _Write:
    """Each word is made different from the others, as those of a list or a table are."""

    def write(lines: list[str]) -> str:
        words = (word for line in lines for word in line.split())
        return _each(template, top, end)([f"{w}{tail}" for w, tail in zip(words, _words(4), strict=False)])

    return write


def _textgrid(lines: list[str]) -> str:
    top = (
        f'File type = "ooTextFile"\nObject class = "TextGrid"\n0 9 1 "IntervalTier" "text" 0 9 {len(lines)}\n'
    )
    return _each('intervals [{n}]:\nxmin = {n}\nxmax = {n}.5\ntext = "{}"\n', top)(lines)


_ANNOTATION = (
    "<ANNOTATION><ALIGNABLE_ANNOTATION><ANNOTATION_VALUE>{}</ANNOTATION_VALUE></ALIGNABLE_ANNOTATION>"
)
_TEXTS: dict[str, _Write] = {
    "Dialogue": _each("Ana: {0}\nLuis: {0}\n"),
    "Word list": _by_word("{}\t7\n"),
    "CHAT": _each("*ANA:\t{} [//] xxx .\n%eng:\tthe end .\n", "@Begin\n"),
    "TextGrid": _textgrid,
    "USFM": _each("\\v {n} {}\\f + \\ft A note.\\f*\n", "\\id MRK\n\\c 1\n\\p\n"),
    "Subtitles": _each("{n}\n00:00:01,000 --> 00:00:02,000\n<i>{}</i>\n\n"),
    "Toolbox": _each("\\ref {n}\n\\tx {}\n\\ft The end.\n\n"),
    "ELAN": _each(
        _ANNOTATION + "</ANNOTATION>\n",
        '<ANNOTATION_DOCUMENT><TIER TIER_ID="tx">',
        "</TIER></ANNOTATION_DOCUMENT>",
    ),
}
_TABLES: dict[str, _Write] = {
    "Long table": _by_word("{0}\t{0}s\tN;PL\n"),
    "Wide table": _by_word("{0},{0},{0}s\n", "lemma,SG,PL\n"),
    "Paralex": _by_word("f{n},{0},pl,a b c,{0}s\n", "form_id,lexeme,cell,phon_form,orth_form\n"),
}


def scaling(data: Path, folder: Path) -> Iterator[list[object]]:
    from induction import read_corpus, read_tables

    text = (data / "corpora" / "es-news.txt").read_text("utf-8")
    lines = [" ".join(filter(str.isalpha, line.split())) or "y" for line in text.splitlines()]
    path = folder / "input"
    gc.set_threshold(100_000, 10, 1_000)  # As the commands do.
    for name, write in (_TEXTS | _TABLES).items():
        read, seconds = read_corpus if name in _TEXTS else read_tables, []
        for count in (10 * _LINES, _LINES):
            path.write_text(write(lines[:count]), "utf-8")
            seconds.append(min(_seconds(read, path) for _ in range(2)))
        yield [name, path.stat().st_size / 1e6, seconds[1], seconds[0], seconds[0] / seconds[1]]


def refusals(folder: Path) -> Iterator[list[object]]:
    many, rows, blocks = MAX_TYPES * 3 // 2, MAX_TABLE_ROWS * 6 // 5, MAX_FILE_CHARACTERS // 10**6 + 1
    header = "lemma," + ",".join(f"C{n}" for n in range(100)) + "\n"
    cases: dict[str, tuple[str, str, Iterable[str]]] = {
        "Different words in a text": ("read_corpus", "", (f"{w} la\n" for w in islice(_words(5), many))),
        "Different words in a list": ("read_corpus", "", (f"{w}\t2\n" for w in islice(_words(5), many))),
        "Forms in a long table": ("read_tables", "", (f"{w}\t{w}s\tN;PL\n" for w in islice(_words(5), rows))),
        "Forms in a wide table": (
            "read_tables",
            header,
            (w + f",{w}" * 100 + "\n" for w in islice(_words(5), rows // 100)),
        ),
        "Characters in a transcript": (
            "read_corpus",
            "@Begin\n",
            ("*ANA:\tla casa es .\n" * 60_000 for _ in range(blocks)),
        ),
        "Characters in a line": ("read_corpus", "@Begin\n", ("la casa " * 10**5 for _ in range(20))),
    }
    path = folder / "large.gz"
    for name, (reader, top, lines) in cases.items():
        with gzip.open(path, "wt", compresslevel=1, encoding="utf-8") as file:
            file.write(top)
            file.writelines(lines)
        spent = cost([sys.executable, "-c", _REFUSED, reader, path])
        yield [name, path.stat().st_size / 1e6, spent.cpu_seconds, spent.megabytes]


def _words(length: int) -> Iterator[str]:
    return map("".join, product("abcdefghijklmnopqrstuvwxyz", repeat=length))


def _seconds(read: Callable[[list[Path]], object], path: Path) -> float:
    start = time.process_time()
    read([path])
    return time.process_time() - start
