"""How much of each real glossed text and dictionary is read, and what ten times a file costs."""

import re
import sys
import tempfile
from collections.abc import Iterator
from importlib.util import find_spec
from pathlib import Path

from benchmarks.common import Cost, cost, main, table
from induction.readers.annotated import read_analyses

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


if __name__ == "__main__":
    main(run)
