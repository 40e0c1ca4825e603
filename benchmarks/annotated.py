"""How much of each real glossed text and dictionary is read, and what ten times a file costs."""

import io
import re
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator, Sequence
from importlib.util import find_spec
from pathlib import Path
from xml.etree.ElementTree import Element, SubElement, tostring

import docx
import odfdo
from openpyxl import Workbook

from benchmarks.common import Cost, cost, main, table
from grammars.leipzig import UNKNOWN
from induction.glossing.writers import WRITERS
from induction.readers.annotated import Sentence, Token, read_analyses

_OURS = (
    "import sys, pathlib, induction.readers.annotated as a; "
    "[a.read_analyses(pathlib.Path(p)) for p in sys.argv[1:]]"
)
_XML = "import sys, xml.etree.ElementTree as e; [e.parse(p) for p in sys.argv[1:]]"
_CONLLU = "import sys, conllu; [conllu.parse(open(p, encoding='utf-8').read()) for p in sys.argv[1:]]"
_SAMPLES = {
    "glossed/kakabe.toolbox.txt": r"(?s)\\id .*",
    "glossed/kalamang.flextext": r"(?s)<paragraph .*</paragraph>",
    "glossed/arta.eaf": r"(?s)<ANNOTATION>.*?(?=</TIER>)",
    "glossed/bora.cldf.csv": r"(?s)(?<=\n).+",
    "formats/ancora.conllu": r"(?s).+",
    "lexicons/enggano.lift": r"(?s)<entry .*</entry>",
    "lexicons/palula.mdf.sfm": r"(?s)\\lx .*",
}
"""The stretches of each file that are repeated to make a longer one."""


def run(data: Path) -> None:
    files = [path for folder in ("glossed", "lexicons") for path in sorted((data / folder).iterdir())]
    rows = (_share(path) for path in files if not path.stem.endswith(("-dev", "-test")))
    table("What is read", ["File", "Entries", "Words", "With an analysis", "Records reported"], rows)
    with tempfile.TemporaryDirectory() as folder:
        header = ["File", "MB", "CPU s", "× one copy", "Peak MB", "Peer", "Its CPU s", "Its MB"]
        table("Ten copies in one file", header, _costs(data, Path(folder) / "long"))
        header = ["Kind", "Words or entries", "Read back", "CPU s", "Ten times the input", "Ratio"]
        table("Other kinds, made from the Tsez training text", header, _kinds(data, Path(folder) / "kind"))


def _share(path: Path) -> list[object]:
    found = read_analyses(path)
    sentences = [*found.sentences, *(example for entry in found.entries for example in entry.examples)]
    words = [token for sentence in sentences for token in sentence.tokens if token.is_word]
    share = sum(token.is_analysed for token in words) / len(words)
    return [path.name, len(found.entries), len(words), f"{share:.1%}", len(found.skipped)]


def _net(code: str, path: Path) -> Cost:
    """The best of three runs, less the start."""
    start, whole = (
        min((cost([sys.executable, "-c", code, *paths]) for _ in range(3)), key=lambda each: each.cpu_seconds)
        for paths in ([], [path])
    )
    return whole._replace(cpu_seconds=whole.cpu_seconds - start.cpu_seconds)


def _tenfold(stretch: re.Match[str]) -> str:
    """ELAN's annotations and times need ids of their own in each copy."""
    ids = re.compile(r'(ANNOTATION_ID|ANNOTATION_REF|PREVIOUS_ANNOTATION)="')
    return "\n".join(ids.sub(rf"\g<0>c{copy}", stretch[0]) for copy in range(10))


def _costs(data: Path, path: Path) -> Iterator[list[object]]:
    for name, repeated in _SAMPLES.items():
        text = (data / name).read_text("utf-8-sig", "replace")
        path.write_text(re.sub(repeated, _tenfold, text), "utf-8")
        one, ten = _net(_OURS, data / name), _net(_OURS, path)
        peer: list[object] = ["", "", ""]
        if text.startswith("<"):
            peer = ["ElementTree, parsing alone", *_net(_XML, path)[1:]]
        elif name.endswith(".conllu") and find_spec("conllu"):
            peer = ["conllu", *_net(_CONLLU, path)[1:]]
        ratio = ten.cpu_seconds / one.cpu_seconds
        yield [Path(name).name, path.stat().st_size / 1e6, ten.cpu_seconds, ratio, ten.megabytes, *peer]


def _typed(sentences: Sequence[Sentence]) -> str:
    return "".join(WRITERS["aligned"](sentences))


def _pangloss(sentences: Sequence[Sentence]) -> bytes:
    root = Element("TEXT")
    for sentence in sentences:
        SubElement(unit := SubElement(root, "S"), "FORM").text = sentence.written
        for token in filter(_is_glossed, sentence.tokens):
            word = SubElement(unit, "W")
            SubElement(word, "FORM").text = token.form
            SubElement(morph := SubElement(word, "M"), "FORM").text = token.morphs
            SubElement(morph, "TRANSL").text = token.gloss
    return tostring(root, "utf-8")


def _word(sentences: Sequence[Sentence]) -> bytes:
    document = docx.Document()
    last = document.add_paragraph()
    for line in _typed(sentences).split("\n"):
        last.insert_paragraph_before(line)
    document.save(content := io.BytesIO())
    return content.getvalue()


def _open_document(sentences: Sequence[Sentence]) -> bytes:
    document = odfdo.Document("text")
    document.body.extend(map(odfdo.Paragraph, _typed(sentences).split("\n")))
    document.save(content := io.BytesIO())
    return content.getvalue()


def _rows(sentences: Sequence[Sentence]) -> list[list[str]]:
    tokens = (token for sentence in sentences for token in sentence.tokens if _is_glossed(token))
    return [["ID", "Headword", "Gloss"], *([f"e{n}", x.form, x.gloss] for n, x in enumerate(tokens))]


def _workbook(sentences: Sequence[Sentence]) -> bytes:
    book = Workbook()
    for row in _rows(sentences):
        book.active.append(row)
    book.save(content := io.BytesIO())
    return content.getvalue()


def _is_glossed(token: Token) -> bool:
    return token.gloss not in ("", UNKNOWN)


_KINDS = {
    "Typed examples": lambda sentences: _typed(sentences).encode(),
    "LaTeX": lambda sentences: "".join(WRITERS["latex"](sentences)).encode(),
    "Pangloss": _pangloss,
    "Typed examples in .docx": _word,
    "Typed examples in .odt": _open_document,
    "Dictionary in text": lambda sentences: "\n".join(map("\t".join, _rows(sentences))).encode(),
    "Dictionary in .xlsx": _workbook,
}


def _kinds(data: Path, path: Path) -> Iterator[list[object]]:
    """Each kind from 200 sentences and from 2,000, and how many of the latter's glosses come back."""
    sentences = read_analyses(data / "glossed" / "ddo-train.txt").sentences[:2_000]
    given = Counter((x.form, x.gloss) for sentence in sentences for x in sentence.tokens if _is_glossed(x))
    for name, write in _KINDS.items():
        seconds = []
        for size in (200, 2_000):
            path.write_bytes(write(sentences[:size]))
            seconds.append(_net(_OURS, path).cpu_seconds)
        found = read_analyses(path)
        read = Counter((token.form, token.gloss) for each in found.sentences for token in each.tokens)
        read.update((entry.headword, ";".join(entry.glosses)) for entry in found.entries)
        yield [
            name,
            given.total(),
            f"{(given & read).total() / given.total():.2%}",
            *seconds,
            seconds[1] / seconds[0],
        ]


if __name__ == "__main__":
    main(run)
