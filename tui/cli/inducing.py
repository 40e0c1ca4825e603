"""`induce`, and the options that it shares with the app."""

from __future__ import annotations

import argparse
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from grammars.errors import MorphError
from tui.cli.arguments import (
    Arguments,
    CommandParser,
    Subcommand,
    add_orthography,
    add_reading,
    default_path,
    open_grammar,
    project_for,
    read_corpus,
)
from tui.terminal import notice, plural, progress_bar, quoted

if TYPE_CHECKING:
    from induction.readers.tables import Row

_PARAMETER = "parameter:"


def add_induction(parser: CommandParser) -> None:
    from induction.methods import METHODS, parameters

    parser.add_argument("corpus", nargs="*", type=Path, metavar="CORPUS", help="texts, word lists or folders")
    parser.add_argument("--demo", action="store_true", help="use the bundled, model-written Spanish text")
    parser.add_argument(
        "--tables",
        action="append",
        type=Path,
        metavar="FILE",
        help="inflection tables, to label the classes that they match",
    )
    parser.add_argument(
        "--method",
        choices=list(METHODS),
        help="how to induce",
    )
    add_reading(parser)
    seen = set()
    for method in METHODS:
        group = parser if method == "default" else parser.add_argument_group(f"--method {method}")
        for own in (own for own in parameters(method) if own.name not in seen):
            seen.add(own.name)
            text = own.help.replace("%", "%%") + ("" if own.default is None else f" (default: {own.default})")
            settings: dict[str, Any] = {"type": own.kind, "choices": own.choices or None}
            if own.kind is bool:
                settings = {"action": argparse.BooleanOptionalAction}
            elif not own.choices:
                settings["metavar"] = "N"
            flag = "--" + own.name.replace("_", "-")
            group.add_argument(flag, dest=_PARAMETER + own.name, help=text, **settings)
    add_orthography(parser)


def method_options(arguments: Arguments) -> dict[str, Any]:
    given = vars(arguments).items()
    return {
        name.removeprefix(_PARAMETER): v for name, v in given if name.startswith(_PARAMETER) and v is not None
    }


def texts_of(arguments: Arguments) -> list[Path]:
    from tui.project import DEMO

    return [DEMO] * arguments.demo + list(arguments.corpus)


def read_given_tables(arguments: Arguments) -> list[Row]:
    if not arguments.tables:
        return []
    from induction.readers.tables import read_tables

    return read_tables(arguments.tables, encoding=arguments.encoding, notify=notice)


def _how_many(text: str) -> int | None:
    """A number, or `None` for all."""
    if text != "all" and not text.isdecimal():
        raise argparse.ArgumentTypeError("give a number, or all")
    return None if text == "all" else int(text)


def _configure(parser: CommandParser) -> None:
    approve: dict[str, Any] = {"type": _how_many, "default": 0, "metavar": "N|all"}
    parser.add_argument("--approve", **approve, help="approve the first N classes that are not rejected")
    parser.add_argument(
        "--approve-rules",
        **approve,
        help="approve the first N spelling rules proposed; all takes in clitics, compounds and derivation",
    )
    parser.add_argument(
        "--force", action="store_true", help="start afresh; the old grammar is kept as a backup"
    )
    parser.add_argument("--teach", action="append", help=argparse.SUPPRESS)
    add_induction(parser)


def _induce(arguments: Arguments) -> None:
    from grammars.edits.classes import has_proposals, set_status
    from grammars.edits.formation import approve_patterns
    from grammars.model import Grammar
    from induction.build.alternations import approve_rule
    from induction.pipeline import induce
    from tui.notation import SIDES

    if arguments.teach:
        files = " ".join(map(quoted, arguments.teach))
        raise MorphError(f"Without the app, that is two steps: induce, and then morph-tui teach {files}")
    if texts := texts_of(arguments):
        project = project_for(arguments, default_path(arguments, texts[0]), texts)
        grammar = project.file.load() if project.file.path.exists() and not arguments.force else Grammar()
    elif arguments.grammar and arguments.grammar.exists() and not arguments.force:
        project, grammar = open_grammar(arguments)
    else:
        raise MorphError("Give a text to induce from, as in morph-tui induce corpus.txt")
    tables, corpus = read_given_tables(arguments), read_corpus(project, grammar)
    if texts and (difference := project.difference(grammar, corpus)):
        notice(difference)
    with progress_bar() as progress:
        method, options = arguments.method or "default", method_options(arguments)
        grammar = induce(
            corpus, grammar, method=method, tables=tables, progress=progress, notify=notice, **options
        )
    for rewrite in [rule.rewrite for rule in grammar.rules if rule.status == "proposed"][
        : arguments.approve_rules
    ]:
        if rewrite in (rewrites := [rule.rewrite for rule in grammar.rules]):
            grammar = approve_rule(grammar, rewrites.index(rewrite), corpus.counts)
    if arguments.approve_rules is None:
        grammar = approve_patterns(grammar)
    candidates = [cls.id for cls in grammar.classes if cls.status != "rejected"]
    waiting = [x for x in candidates[: arguments.approve] if has_proposals(grammar, grammar.get(x))]
    grammar = replace(set_status(grammar, waiting, "approved"), sources=project.sources(corpus))
    if backup := project.file.save(grammar, force=arguments.force):
        notice(f"The old grammar is kept as {backup}.")
    found = f"{plural(len(grammar.classes), 'class')} with {SIDES[grammar.affixes or 'suffix']}"
    notice(
        f"Wrote {project.file.path}: {found}, {len(grammar.approved)} approved, "
        f"from {plural(corpus.tokens, 'word')}."
    )


SUBCOMMANDS = [
    Subcommand(
        "induce",
        "Find the classes in a corpus, without the app. Decisions already in the grammar are kept.",
        "morph-tui induce corpus.txt -g mine.morph.toml --approve 6",
        _induce,
        _configure,
    )
]
