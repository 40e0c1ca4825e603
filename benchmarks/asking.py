"""What the benchmarks of `ask` share: a grammar in a folder of its own, worked on through the commands."""

import io
import shutil
from collections.abc import Iterable, Sequence
from contextlib import redirect_stderr, redirect_stdout
from itertools import count
from pathlib import Path

from fst_export import Generator
from tui.cli import main

_FILES = count(1)


class Desk:
    def __init__(self, folder: Path, name: str) -> None:
        self.folder, self.name = folder, name
        self.path = folder / f"{name}.morph.toml"

    def run(self, *words: object) -> list[list[str]]:
        """Run a command of `morph-tui` on the grammar, and give the rows that it prints."""
        with redirect_stdout(io.StringIO()) as output, redirect_stderr(io.StringIO()) as notices:
            status = main([*map(str, words), "-g", str(self.path)])
        if status:
            raise RuntimeError(notices.getvalue())
        return [line.split("\t") for line in output.getvalue().splitlines()]

    def copy(self, name: str) -> "Desk":
        other = Desk(self.folder, name)
        shutil.copy(self.path, other.path)
        return other

    def file(self, lines: Iterable[str]) -> Path:
        path = self.folder / f"{self.name}-{next(_FILES)}.tsv"
        path.write_text("".join(line + "\n" for line in lines), "utf-8")
        return path

    def teach(self, rows: Iterable[Sequence[str]], *options: str) -> None:
        self.run("teach", self.file(map("\t".join, rows)), *options)

    def generator(self) -> Generator:
        """What an export gives once everything is approved, on a copy."""
        copy = self.copy(f"{self.name}-{next(_FILES)}")
        copy.run("induce", "--approve", "all", "--approve-rules", "all")
        copy.run("export", "-o", self.folder)
        return Generator(self.folder / f"{copy.name}.generator.fst")
