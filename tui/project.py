"""A grammar file and the corpus that it names: finding them, and noticing when the corpus has changed."""

from __future__ import annotations

import glob
import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING
from zlib import crc32

import grammars
from grammars.errors import MorphError
from grammars.file import RESCUED, SUFFIX, GrammarFile
from grammars.model import Grammar, Source
from grammars.orthography import Orthography
from grammars.paths import path_from
from grammars.progress import Progress, silent

if TYPE_CHECKING:
    from induction.readers.corpus import Corpus

DEMO = Path(grammars.__file__).with_name("examples") / "demo-es.txt"
DEMO_GLOSSED = DEMO.with_name("demo-es.glossed.txt")


def name_of(path: Path) -> str:
    """`es-news`, for `es-news.txt.gz` and for `es-news.morph.toml`."""
    name = Path(os.path.normpath(path.absolute())).name
    if name.endswith(SUFFIX):
        return name.removesuffix(SUFFIX) or "grammar"
    return Path(name.removesuffix(".gz")).stem or "grammar"


def relative(path: Path, folder: Path) -> str:
    return path_from(folder.resolve(), path.resolve())


def was_taught(grammar: Grammar, path: Path) -> bool:
    """Whether a file has been taught just as it is now."""
    from induction.readers.corpus import checksum

    return path.is_file() and checksum(path) in {
        source.checksum for source in grammar.taught_files if not source.tier
    }


def annotated_files(paths: Sequence[Path], encoding: str | None, *, glossed: bool = False) -> list[Path]:
    """Among some files and folders, the texts and dictionaries with analyses; or only the `glossed` texts."""
    from induction.readers.annotated import read_analyses
    from induction.readers.corpus.files import files_in

    def has_analyses(file: Path) -> bool:
        try:
            found = read_analyses(file, encoding=encoding)
        except MorphError:
            return not glossed  # Teaching it will say what is wrong.
        tokens = (token for sentence in found.sentences for token in sentence.tokens) if found else ()
        if glossed:
            return any(token.morphs and token.gloss for token in tokens)
        return bool(found and found.entries) or any(token.gloss or token.lemma for token in tokens)

    return [file for path in paths for file in files_in(path) if has_analyses(file)]


def files_to_teach(paths: Sequence[Path], encoding: str | None) -> list[Path]:
    """Some files, with the annotated files of each folder in its place."""
    files = []
    for path in paths:
        if not (own := annotated_files([path], encoding) if path.is_dir() else [path]):
            raise MorphError(f"The folder {path} has no glossed text or dictionary: name the files to teach.")
        files += own
    return files


@dataclass
class Project:
    file: GrammarFile
    texts: Sequence[Path] = ()
    """The corpus as the user gave it. With none, it is the one that the grammar names."""
    overrides: Mapping[str, object] = field(default_factory=dict)
    """Fields of the orthography that were set by option."""
    encoding: str | None = None
    tier: str | None = None

    @property
    def name(self) -> str:
        return name_of(self.file.path)

    @property
    def folder(self) -> Path:
        return self.file.path.parent

    @property
    def model_path(self) -> Path:
        return self.folder / f"{self.name}.model.npz"

    @property
    def rescue_folders(self) -> list[Path]:
        """Where work that cannot be saved goes: the grammar's folder, or else one under the home folder."""
        key = f"{crc32(bytes(self.file.path.resolve())):08x}"
        return [self.folder, Path.home() / ".morph-tui" / "rescued" / key]

    @property
    def rescue_copies(self) -> list[Path]:
        pattern = f"{glob.escape(self.file.path.name)}.*{RESCUED}"
        return [path for folder in self.rescue_folders for path in sorted(folder.glob(pattern))]

    @property
    def is_exported(self) -> bool:
        """Whether the current folder has an analyzer of the grammar as it is now."""
        if not (path := Path(f"{self.name}.analyzer.fst")).exists():
            return False
        from fst_export import Analyzer

        try:
            return not Analyzer(path).newer_grammar()
        except MorphError:
            return False

    def _find(self, source: Source) -> Path:
        """Where a source is now: at its path, or under its name in a likely folder with the same content."""
        from induction.readers.corpus import checksum

        path = self.folder / source.path
        moved = (folder / path.name for folder in (self.folder, Path(), DEMO.parent))
        found = (other for other in moved if other.exists() and checksum(other) == source.checksum)
        if path.exists() or (path := next(found, path)).exists():
            return path
        raise MorphError(
            f"The corpus {source.path} is no longer there: "
            f"to say where it is, run morph-tui CORPUS -g {self.file.path}"
        )

    def read(self, grammar: Grammar, progress: Progress = silent) -> Corpus:
        """The corpus, read with the grammar's orthography once it has one. Changes are among its notices."""
        from induction.readers.corpus import read_corpus

        paths = self.texts or [self._find(source) for source in grammar.sources]
        if not paths:
            raise MorphError(f"{self.file.path} names no corpus: run morph-tui CORPUS -g {self.file.path}")
        settled = grammar.sources or grammar.orthography != Orthography()
        # What was said about reading one file need not hold for another.
        names = {path.name for path in paths}
        former = next((s for s in grammar.sources if Path(s.path).name in names), Source("", ""))
        self.encoding, self.tier = self.encoding or former.encoding, self.tier or former.tier
        corpus = read_corpus(
            paths,
            grammar.orthography if settled else None,
            overrides=self.overrides,
            encoding=self.encoding,
            tier=self.tier,
            progress=progress,
        )
        self.overrides = {}
        return corpus

    def sources(self, corpus: Corpus) -> tuple[Source, ...]:
        return tuple(
            Source(relative(path, self.folder), digest, self.encoding, self.tier)
            for path, digest in zip(corpus.paths, corpus.checksums, strict=True)
        )

    def difference(self, grammar: Grammar, corpus: Corpus) -> str | None:
        """A sentence on how the corpus differs from the one that the grammar was induced from."""
        old, new = grammar.sources, self.sources(corpus)
        names = ", ".join(source.path for source in new)
        if not old or {(s.path, s.checksum) for s in old} == {(s.path, s.checksum) for s in new}:
            return None
        if self.is_same_text(grammar, corpus):
            return f"The corpus has moved to {names}."
        if {source.path for source in old} == {source.path for source in new}:
            return f"{names} has changed since the grammar was induced from it; every decision is kept."
        before = ", ".join(source.path for source in old)
        return f"{names} is not the text that the grammar came from ({before}); every decision is kept."

    @staticmethod
    def is_same_text(grammar: Grammar, corpus: Corpus) -> bool:
        return sorted(source.checksum for source in grammar.sources) == sorted(corpus.checksums)
