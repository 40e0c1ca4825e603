"""`morph-tui gloss`: running text with its morphs and glosses."""

from __future__ import annotations

import shutil
import sys
from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from grammars.atomic import write_atomically
from grammars.errors import MorphError
from tui import piped
from tui.cli.arguments import Arguments, CommandParser, Subcommand, add_reading, counts_if_any, open_grammar
from tui.terminal import notice, progress_bar

if TYPE_CHECKING:
    from induction.readers.annotated import Sentence

_FORMATS = ("aligned", "pipe", "toolbox", "flextext", "conllu", "html", "latex")
_BY_SUFFIX = {".flextext": "flextext", ".conllu": "conllu", ".html": "html", ".htm": "html", ".tex": "latex"}


def _configure(parser: CommandParser) -> None:
    parser.add_argument(
        "texts", nargs="*", type=Path, metavar="TEXT", help="files or folders; with none or -, standard input"
    )
    parser.add_argument(
        "--format",
        choices=_FORMATS,
        help="by default aligned on a terminal, as the name after -o suggests, or else pipe",
    )
    parser.add_argument("-o", "--output", type=Path, metavar="FILE", help="write to a file")
    parser.add_argument("--language", default="und", metavar="CODE", help="the text's code in FLEx and HTML")
    parser.add_argument("--gloss-language", default="en", metavar="CODE", help="the glosses' code (en)")
    add_reading(parser)


def _files(arguments: Arguments) -> list[Path]:
    """The texts, all found to be there before any is glossed."""
    from induction.readers.corpus.files import files_in

    files: list[Path] = []
    for path in arguments.texts or [Path("-")]:
        if str(path) != "-" and not path.exists():
            raise MorphError(f"There is no file {path}: name a text, or send one through a pipe.")
        files += [path] if str(path) == "-" else files_in(path)
    return files


def _sentences(files: Iterable[Path], arguments: Arguments) -> Iterator[Sentence]:
    from induction.glossing.texts import read_sentences
    from induction.readers.annotated import Sentence

    for path in files:
        if str(path) != "-":
            yield from read_sentences(path, encoding=arguments.encoding, tier=arguments.tier, notify=notice)
            continue
        piped.invite()
        for passage in piped.passages(arguments.encoding):
            yield from (Sentence((), line) for line in passage.split("\n") if line.strip())
            sys.stdout.flush()


def _gloss(arguments: Arguments) -> None:
    from induction.glossing import CACHE_SUFFIX, Glosser
    from induction.glossing.writers import WRITERS, Settings
    from tui.project import name_of

    files, output = _files(arguments), arguments.output
    project, grammar = open_grammar(arguments)
    project.encoding = project.tier = None  # Those options are about the texts, not the grammar's corpus.
    if (
        output
        and output.exists()
        and any(x.exists() and output.samefile(x) for x in (*files, project.file.path))
    ):
        raise MorphError(f"{output} is being read, and was not overwritten: choose another name for -o.")
    if not (grammar.classes or grammar.words):
        raise MorphError(
            f"{project.file.path} has nothing to gloss with: run morph-tui teach or induce first."
        )
    counts = counts_if_any(project, grammar) or {}
    cache = project.folder / (project.name + CACHE_SUFFIX)
    with progress_bar() as progress:
        glosser = Glosser.of(grammar, cache=cache, counts=counts, progress=progress, notify=notice)
    shown = not output and sys.stdout.isatty()
    usual = "aligned" if shown else _BY_SUFFIX.get(output.suffix.lower(), "pipe") if output else "pipe"
    title = name_of(files[0]) if len(files) == 1 and str(files[0]) != "-" else Settings.title
    width = shutil.get_terminal_size().columns if shown else Settings.width
    glossed = (
        replace(glosser.sentence(x.text, x.translation), id=x.id) for x in _sentences(files, arguments)
    )
    settings = Settings(title, arguments.language, arguments.gloss_language, width)
    pieces = WRITERS[arguments.format or usual](glossed, settings)
    if output:
        _write(pieces, output)
    else:
        sys.stdout.writelines(pieces)


def _write(pieces: Iterable[str], path: Path) -> None:
    """Write as the pieces come: a file whole or not at all, and a device or a named pipe directly."""
    content = map(str.encode, pieces)
    if path.exists() and not path.is_file() and not path.is_dir():
        with path.open("wb") as device:
            device.writelines(content)
    else:
        write_atomically({path: content})
    notice(f"Wrote {path}.")


SUBCOMMANDS = [
    Subcommand(
        "gloss",
        "Gloss running text: the morphs and the gloss of each word, in its context.",
        "morph-tui gloss story.txt -g tsez.morph.toml\nmorph-tui gloss story.txt -o story.flextext",
        _gloss,
        _configure,
    )
]
