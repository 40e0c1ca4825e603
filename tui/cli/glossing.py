"""`morph-tui gloss`: running text with its morphs and glosses."""

from __future__ import annotations

import shutil
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from grammars.errors import MorphError
from grammars.outputs import check_outputs, copy_notices, write_outputs
from tui import piped
from tui.cli.arguments import Arguments, CommandParser, Subcommand, add_reading, counts_if_any, open_grammar
from tui.terminal import notice, plural, progress_bar

if TYPE_CHECKING:
    from induction.glossing import Glosser
    from induction.readers.annotated import Sentence

_FORMATS = ("aligned", "pipe", "toolbox", "flextext", "elan", "conllu", "html", "latex")
_BY_SUFFIX = {
    ".eaf": "elan",
    ".flextext": "flextext",
    ".conllu": "conllu",
    ".html": "html",
    ".htm": "html",
    ".tex": "latex",
}


class _Job(NamedTuple):
    texts: list[Path]
    output: Path | None
    format: str
    is_in_place: bool


def _configure(parser: CommandParser) -> None:
    parser.add_argument(
        "texts", nargs="*", type=Path, metavar="TEXT", help="files or folders; with none or -, standard input"
    )
    parser.add_argument(
        "--format",
        choices=_FORMATS,
        help="by default aligned on a terminal, as the name after -o suggests, or else pipe",
    )
    parser.add_argument(
        "-o", "--output", type=Path, metavar="FILE", help="write to a file, or each text to one in a folder"
    )
    parser.add_argument(
        "--force", action="store_true", help="replace a file that you changed, and keep a copy"
    )
    parser.add_argument("--unmarked", action="store_true", help="write guesses as if you had confirmed them")
    parser.add_argument("--language", default="", metavar="CODE", help="the text's code, in a new FLEx file")
    parser.add_argument(
        "--gloss-language", default="", metavar="CODE", help="the glosses' code, if not the file's own"
    )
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


def _sentences(files: Iterable[Path], arguments: Arguments, *, analyses: bool) -> Iterator[Sentence]:
    from induction.glossing.texts import read_sentences
    from induction.readers.annotated import Sentence

    for path in files:
        if str(path) != "-":
            yield from read_sentences(
                path, encoding=arguments.encoding, tier=arguments.tier, notify=notice, analyses=analyses
            )
            continue
        piped.invite()
        for passage in piped.passages(arguments.encoding):
            yield from (Sentence((), line) for line in passage.split("\n") if line.strip())
            sys.stdout.flush()


def _format(arguments: Arguments, source: Path, own: str | None, output: Path | None) -> str:
    """The format that was asked for, or that the output's name suggests. `own` is that of the text."""
    if arguments.format or not output:
        return arguments.format or ("aligned" if sys.stdout.isatty() else "pipe")
    if (suffix := output.suffix.lower()) in _BY_SUFFIX:
        return _BY_SUFFIX[suffix]
    # Toolbox files have no suffix of their own.
    return own if own and (own == "toolbox" or suffix in (source.suffix.lower(), ".xml")) else "pipe"


def _jobs(arguments: Arguments, files: list[Path]) -> list[_Job]:
    """What is to be written. With a folder after -o, each text goes to a file of its own in it."""
    from induction.glossing.texts import own_format

    output, jobs = arguments.output, list[_Job]()
    is_folder = output and output.is_dir()
    for texts in [[path] for path in files] if is_folder else [files]:
        formats = {own_format(path, arguments.encoding) for path in texts}
        own = formats.pop() if len(formats) == 1 else None
        target = output / texts[0].name if is_folder else output
        format = _format(arguments, texts[0], own, target)
        if is_folder and format != own:
            target = target.with_suffix(next((x for x, name in _BY_SUFFIX.items() if name == format), ".txt"))
        if format == own and len(texts) > 1:
            raise MorphError("Each of these files is given back with its glosses: name a folder after -o.")
        if format == "elan" != own:
            raise MorphError(
                f"Glosses are added to an ELAN file's own tiers, and {texts[0]} is not one: "
                "write a .flextext file, which ELAN imports."
            )
        if any(job.output == target for job in jobs):
            raise MorphError(f"Two of the texts would be written to {target}: gloss them one at a time.")
        jobs.append(_Job(texts, target, format, format == own))
    return jobs


def _gloss(arguments: Arguments) -> None:
    from induction.glossing import CACHE_SUFFIX, Glosser
    from induction.glossing.texts import inputs_of

    files = _files(arguments)
    project, grammar = open_grammar(arguments)
    project.encoding = project.tier = None  # Those options are about the texts, not the grammar's corpus.
    jobs = _jobs(arguments, files)
    inputs = [*files, *inputs_of(grammar, project.file.path)]
    check_outputs([job.output for job in jobs if job.output], inputs=inputs, force=arguments.force)
    if not (grammar.classes or grammar.words):
        raise MorphError(
            f"{project.file.path} has nothing to gloss with: run morph-tui teach or induce first."
        )
    counts = counts_if_any(project, grammar) or {}
    cache = project.folder / (project.name + CACHE_SUFFIX)
    with progress_bar() as progress:
        glosser = Glosser.of(grammar, cache=cache, counts=counts, progress=progress, notify=notice)
    for job in jobs:
        _write(job, glosser, arguments, inputs)


def _write(job: _Job, glosser: Glosser, arguments: Arguments, inputs: list[Path]) -> None:
    from induction.glossing.writers import Settings
    from induction.glossing.writers.glossed import TextWriter
    from tui.project import name_of

    (first, *others), output = job.texts, job.output
    title = Settings.title if others or str(first) == "-" else name_of(first)
    width = shutil.get_terminal_size().columns if not output and sys.stdout.isatty() else Settings.width
    settings = Settings(title, arguments.language, arguments.gloss_language, width, not arguments.unmarked)
    writer, summary = TextWriter(glosser, settings), ""
    content: bytes | Iterable[bytes]
    if job.is_in_place:
        with progress_bar() as progress:
            content, added = writer.in_place(
                first,
                job.format,
                encoding=arguments.encoding,
                tier=arguments.tier,
                notify=notice,
                progress=progress,
            )
        summary = f": {first} with analyses of ours for {plural(added, 'word')}"
        if not output:
            sys.stdout.buffer.write(content)
    else:
        # A pipe has only our own analyses, so that they can be scored against the file's.
        pieces = writer.new(_sentences(job.texts, arguments, analyses=job.format != "pipe"), job.format)
        content = map(str.encode, pieces)
        if not output:
            sys.stdout.writelines(pieces)
    if output:
        for sentence in copy_notices(write_outputs({output: content}, inputs=inputs, force=arguments.force)):
            notice(sentence)
        notice(f"Wrote {output}{summary}.")


SUBCOMMANDS = [
    Subcommand(
        "gloss",
        "Gloss running text: the morphs and the gloss of each word, in its context.",
        "morph-tui gloss story.txt -g tsez.morph.toml\nmorph-tui gloss story.txt -o story.flextext\n"
        "morph-tui gloss story.eaf -o glossed.eaf",
        _gloss,
        _configure,
    )
]
