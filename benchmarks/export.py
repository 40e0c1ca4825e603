"""How long each export takes, for the largest set of tables and for slots that make billions of forms."""

import shutil
import tempfile
import time
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path
from unittest.mock import patch

from benchmarks.common import cost, main, table, timed
from fst_export import FORMATS, automata, engines, export, rules
from grammars.errors import MorphError
from grammars.file import load
from grammars.forms import Inflector
from grammars.model import Affix, Grammar, Slot
from induction.published.paradigms import table_classes
from induction.readers.tables import read_tables


def table_grammar(data: Path, name: str) -> Grammar:
    """The grammar that holds exactly one of Wiktionary's training sets."""
    return Grammar(
        tuple(table_classes(read_tables([data / "tables" / "wiktionary" / f"{name}-train.tsv.gz"])))
    )


def run(data: Path) -> None:
    cases = {"fi-verb-train": table_grammar(data, "fi-verb"), "Turkish with ten more slots": _stacked()}
    header = ["Grammar", "Forms", "Format", "Seconds", "CPU seconds", "Megabytes written"]
    table("Export", header, (row for name, grammar in cases.items() for row in _rows(name, grammar)))


def _stacked() -> Grammar:
    turkish = load(Path(__file__).with_name("turkish-rules.morph.toml"))
    forms = ("lI", "sIz", "DAş", "mAn", "sAl")
    more = [Slot(f"x{n}", "after", tuple(Affix(form, (f"X{n}{form}",)) for form in forms)) for n in range(10)]
    classes = [replace(cls, slots=(*(slot.name for slot in more), *cls.slots)) for cls in turkish.classes]
    return replace(turkish, classes=tuple(classes), slots=(*more, *turkish.slots))


def _libraries() -> Iterator[engines.Engine]:
    for kind in (engines.Pynini, engines.Kaldifst):
        with suppress(ImportError):
            yield kind()


def _rows(name: str, grammar: Grammar) -> Iterator[list[object]]:
    forms = sum(len(cls.members) * Inflector(grammar, cls).table_size() for cls in grammar.approved)
    with tempfile.TemporaryDirectory() as temporary:
        folder = Path(temporary)
        cases = [(f"fst, by {type(library).__name__.lower()}", "fst", library) for library in _libraries()]
        cases += [(format, format, engines.engine()) for format in FORMATS if format != "fst"]
        for label, format, library in cases:
            rules._rule.cache_clear()
            start = time.process_time()
            try:
                with patch.object(automata, "engine", lambda library=library: library):
                    paths, seconds = timed(partial(export, grammar, folder, "g", format))
            except MorphError as refusal:
                yield [name, f"{forms:,}", label, "", "", refusal]
            else:
                size = sum(path.stat().st_size for path in paths) / 1e6
                yield [name, f"{forms:,}", label, seconds, time.process_time() - start, size]
        if not shutil.which("foma"):
            yield [name, "", "foma is not installed", "", "", ""]
        elif not (folder / "g.foma").exists():
            peer = cost(["foma", "-e", f"read lexc {folder / 'g.lexc'}", "-s"])
            yield [name, f"{forms:,}", "foma, compiling that lexc", peer.seconds, peer.cpu_seconds, ""]


if __name__ == "__main__":
    main(run)
