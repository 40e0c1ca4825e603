"""The options that several subcommands share."""

from __future__ import annotations

import argparse
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from textwrap import fill, indent
from typing import TYPE_CHECKING, NoReturn

from grammars.errors import MorphError
from tui import piped
from tui.terminal import expanded, notice, only_file, progress_bar

if TYPE_CHECKING:
    from grammars.model import Grammar
    from induction.readers.corpus import Corpus
    from tui.project import Project

Arguments = argparse.Namespace
_ORTHOGRAPHY = ("letters", "apostrophe", "multigraphs", "equivalents", "case", "joiners", "hyphen")


class CommandParser(argparse.ArgumentParser):
    def __init__(self, name: str, description: str, example: str) -> None:
        super().__init__(
            prog=name,
            description=fill(description, 78),
            epilog="example:\n" + indent(example, "  "),
            formatter_class=argparse.RawDescriptionHelpFormatter,
            allow_abbrev=False,
        )

    def error(self, message: str) -> NoReturn:
        raise MorphError(f"{self.prog}: {message}; see {self.prog} --help")

    def parse_intermixed_args(self, args: Sequence[str] | None = None) -> Arguments:  # type: ignore[override]
        """Parse, and do to the paths what a Unix shell would have done."""
        arguments = super().parse_intermixed_args(args)
        for name, value in vars(arguments).items():
            if isinstance(value, list) and all(isinstance(item, Path) for item in value):
                setattr(arguments, name, [path for item in value for path in expanded(item)])
            elif isinstance(value, Path) and len(paths := expanded(value)) == 1:
                setattr(arguments, name, paths[0])
        return arguments


@dataclass(frozen=True)
class Subcommand:
    name: str
    summary: str
    example: str
    run: Callable[[Arguments], int | None]
    configure: Callable[[CommandParser], object] | None = None
    reads_grammars: bool = False
    """Whether a grammar that is named alone is its input, and not the grammar to work on."""

    def __call__(self, words: Sequence[str]) -> int | None:
        parser = CommandParser(f"morph-tui {self.name}", self.summary, self.example)
        add_grammar(parser)
        if self.configure:
            self.configure(parser)
        words = list(words)
        is_input = self.reads_grammars and sum(not word.startswith("-") for word in words) == 1
        if not is_input and not any(word.startswith(("-g", "--grammar")) for word in words):
            # A grammar is known by its name, so the option before it may be left out.
            place = next((n for n, word in enumerate(words) if word.endswith(".morph.toml")), None)
            words = words if place is None else [*words[:place], "-g", *words[place:]]
        return self.run(parser.parse_intermixed_args(words))


def add_grammar(parser: CommandParser) -> None:
    parser.add_argument("-g", "--grammar", type=Path, metavar="FILE", help="the grammar, NAME.morph.toml")


def add_encoding(parser: CommandParser) -> None:
    parser.add_argument("--encoding", help="the files' encoding, if it is not UTF-8: windows-1252, say")


def add_reading(parser: CommandParser) -> None:
    add_encoding(parser)
    parser.add_argument(
        "--tier",
        "--columns",
        metavar="NAMES",
        help="the tier, field or column that holds the text; or one for each role, as in headword=3,gloss=2",
    )


def add_orthography(parser: CommandParser) -> None:
    group = parser.add_argument_group("orthography (guessed from the corpus, and kept in the grammar)")
    group.add_argument("--letters", metavar="CHARS", help="further characters that are letters, such as ':!'")
    group.add_argument(
        "--joiners", metavar="CHARS", help="signs that are kept only between letters, such as '.'"
    )
    group.add_argument(
        "--hyphen", choices=["inside", "letter"], help="letter keeps it at the edges of words too"
    )
    group.add_argument(
        "--apostrophe", choices=["letter", "inside", "punctuation"], help="where it is a letter"
    )
    group.add_argument("--multigraphs", metavar="LIST", help="runs that are never cut, such as 'ng ny ll'")
    group.add_argument("--equivalents", metavar="LIST", help="spellings read as others, such as 'ş=ș ţ=ț'")
    group.add_argument("--case", choices=["lower", "turkic", "keep"], help="how capitals are folded")


def project_for(arguments: Arguments, path: Path, texts: Sequence[Path] = ()) -> Project:
    from grammars.edits.orthography import parse_setting
    from grammars.file import GrammarFile
    from tui.project import Project

    given = vars(arguments)
    overrides = {
        name: parse_setting(name, given[name]) for name in _ORTHOGRAPHY if given.get(name) is not None
    }
    return Project(GrammarFile(path), texts, overrides, given.get("encoding"), given.get("tier"))


def default_path(arguments: Arguments, first_input: Path) -> Path:
    """Where a new grammar goes: `-g`, or the input's name in the current folder."""
    from grammars.file import SUFFIX
    from tui.project import name_of

    return Path(arguments.grammar or name_of(first_input) + SUFFIX)


def open_grammar(arguments: Arguments, texts: Sequence[Path] = ()) -> tuple[Project, Grammar]:
    path = arguments.grammar or only_file("*.morph.toml", "-g", "make one with `morph-tui CORPUS`")
    project = project_for(arguments, path, texts)
    for rescued in project.rescue_copies[:1]:
        notice(f"{rescued} has work that {path} lacks. Opening the grammar in the app takes it in.")
    return project, project.file.load()


def read_corpus(project: Project, grammar: Grammar) -> Corpus:
    """The corpus, with any change since the grammar was made from it. Its notices are not said twice."""
    is_asked = bool(project.texts or project.overrides or project.encoding or project.tier)
    with progress_bar() as progress:
        corpus = project.read(grammar, progress)
    difference = None if project.texts else project.difference(grammar, corpus)
    for sentence in [*corpus.notices * bool(is_asked or difference), *filter(None, [difference])]:
        notice(sentence)
    return corpus


def counts_if_any(project: Project, grammar: Grammar) -> dict[str, int] | None:
    """The corpus's counts, for work that can do without them."""
    if not grammar.sources:
        return None
    try:
        return read_corpus(project, grammar).counts
    except MorphError as error:
        notice(f"Going on without word counts. {error}")
        return None


def given_or_piped(words: Sequence[str]) -> Iterator[str]:
    """The words on the command line, or else the lines of standard input."""
    if not words:
        piped.invite()
    return filter(None, map(str.strip, words or piped.lines()))
