"""`teach`."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path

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


def _configure_teach(parser: CommandParser) -> None:
    parser.add_argument(
        "files",
        nargs="+",
        type=Path,
        metavar="FILE",
        help="rows of lemma, form and tags, a worksheet, CoNLL-U, glossed text or a dictionary",
    )
    parser.add_argument("--add", action="store_true", help="keep a word's earlier answers, and add to them")
    parser.add_argument("--approve", action="store_true", help="approve the classes that are inferred")
    add_reading(parser)
    parser.add_argument(
        "--gloss-language", metavar="CODE", help="which glosses to take, of several languages"
    )


def _teach(arguments: Arguments) -> None:
    from grammars.edits.classes import set_status
    from grammars.model import TAUGHT, Grammar
    from induction.teaching.files import teach_files

    if arguments.grammar or not any(Path().glob("*.morph.toml")):
        project = project_for(arguments, default_path(arguments, arguments.files[0]))
        before = project.file.load() if project.file.path.exists() else Grammar()
    else:
        project, before = open_grammar(arguments)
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
                arguments.files,
                corpus,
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
        grammar = set_status(grammar, [cls.id for cls in inferred], "approved")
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


SUBCOMMANDS = [
    Subcommand(
        "teach",
        "Take in analyses, and learn from them. A word's rows replace its earlier answers.",
        "morph-tui teach questions.xlsx -g mine.morph.toml",
        _teach,
        _configure_teach,
    ),
]
