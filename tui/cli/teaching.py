"""`teach`."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from grammars.errors import MorphError
from tui.cli.arguments import (
    Arguments,
    CommandParser,
    Subcommand,
    add_reading,
    default_path,
    open_grammar,
    project_for,
    read_corpus,
)
from tui.terminal import notice, plural, progress_bar, quoted

if TYPE_CHECKING:
    from grammars.model import Grammar
    from tui.project import Project


def _configure_teach(parser: CommandParser) -> None:
    parser.add_argument(
        "files",
        nargs="*",
        type=Path,
        metavar="FILE",
        help="rows of lemma, form and tags, a worksheet, glossed text, a dictionary, a grammar or a folder",
    )
    for flag, verdict in (("--words", "accepted"), ("--nonwords", "refused")):
        text = f"forms that a speaker {verdict}, one a line"
        parser.add_argument(flag, action="append", type=Path, default=[], metavar="FILE", help=text)
    parser.add_argument("--add", action="store_true", help="keep a word's earlier answers, and add to them")
    parser.add_argument(
        "--approve",
        action="store_true",
        help="approve the inferred classes, and what is proposed for approved ones",
    )
    add_reading(parser)
    parser.add_argument(
        "--gloss-language", metavar="CODE", help="which glosses to take, of several languages"
    )


def _open(arguments: Arguments) -> tuple[Project, Grammar]:
    """The grammar to teach: that of `-g`, the folder's only one besides those taught, or a new one."""
    from grammars.model import Grammar

    if not (given := [*arguments.files, *arguments.words, *arguments.nonwords]):
        raise MorphError("Give a file to teach, as in morph-tui teach answers.tsv")
    taught = {path.resolve() for path in given}
    here = [path for path in Path().glob("*.morph.toml") if path.resolve() not in taught]
    if not arguments.grammar and len(here) > 1:
        return open_grammar(arguments)
    if not (arguments.grammar or here or arguments.files):
        raise MorphError("Verdicts are about a grammar's forms: name the grammar with -g.")
    project = project_for(
        arguments, here[0] if here and not arguments.grammar else default_path(arguments, given[0])
    )
    if project.file.path.resolve() in taught:
        raise MorphError(f"{project.file.path} cannot be taught to itself: name your own grammar with -g.")
    return project, project.file.load() if project.file.path.exists() else Grammar()


def _teach(arguments: Arguments) -> None:
    from grammars.edits.classes import has_proposals, set_status
    from grammars.model import TAUGHT
    from induction.teaching.files import teach_files
    from tui.project import files_to_teach

    project, before = _open(arguments)
    corpus = None
    try:
        # The options say how to read what is taught, and the grammar how to read its corpus.
        corpus = read_corpus(replace(project, encoding=None, tier=None), before) if before.sources else None
    except MorphError as error:
        notice(f"Going on without the corpus. {error}")
    said: list[str] = []
    try:
        with progress_bar() as progress:
            grammar = teach_files(
                before,
                files_to_teach(arguments.files, arguments.encoding),
                corpus,
                words=arguments.words,
                nonwords=arguments.nonwords,
                folder=project.folder,
                add=arguments.add,
                encoding=arguments.encoding,
                tier=arguments.tier,
                gloss_language=arguments.gloss_language,
                notify=said.append,
                progress=progress,
            )
    finally:
        for sentence in said:
            notice(sentence)
    inferred = [cls for cls in grammar.classes if cls.method == TAUGHT and cls.status != "rejected"]
    if arguments.approve:
        offered = [x for x in grammar.classes if has_proposals(grammar, replace(x, status="approved"))]
        open_to_it = dict.fromkeys([*inferred, *offered])
        grammar = set_status(
            grammar, [cls.id for cls in open_to_it if has_proposals(grammar, cls)], "approved"
        )
    path = project.file.path
    if grammar == before and path.exists():
        notice(f"{path} is unchanged.")
        return
    project.file.save(grammar)
    lexemes = plural(sum(len(cls.listed) for cls in inferred), "lexeme")
    spread = f", spread to {lexemes} in {plural(len(inferred), 'class')}" * bool(inferred)
    notice(f"Wrote {path}: {plural(len({word.form for word in grammar.words}), 'taught word')}{spread}.")
    if grammar.examples != before.examples:
        notice(f"To gloss the next text: morph-tui gloss TEXT -g {quoted(str(path))}")
    if any(cls.status == "proposed" for cls in inferred) and not arguments.approve:
        notice("The classes are proposals. To export them, approve them in the app, or teach with --approve.")
    elif any(has_proposals(grammar, cls) for cls in grammar.approved):
        notice("New lexemes or cells wait in approved classes. Approve those again, or teach with --approve.")


SUBCOMMANDS = [
    Subcommand(
        "teach",
        "Take in analyses, and learn from them. Of a file taught before, only the changes are taken.",
        "morph-tui teach questions.xlsx -g mine.morph.toml",
        _teach,
        _configure_teach,
        reads_grammars=True,
    ),
]
