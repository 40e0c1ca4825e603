"""`morph-tui inspect`: how each file is read."""

from __future__ import annotations

import json
import shutil
import sys
from dataclasses import asdict
from pathlib import Path
from textwrap import wrap
from typing import TYPE_CHECKING

from tui.cli.arguments import (
    Arguments,
    CommandParser,
    Subcommand,
    add_orthography,
    add_reading,
    open_grammar,
    project_for,
)
from tui.terminal import notice, printable, progress_bar

if TYPE_CHECKING:
    from induction.readers.inspection import Summary

_INDENT = 15


def _configure(parser: CommandParser) -> None:
    parser.add_argument(
        "files",
        nargs="*",
        type=Path,
        metavar="FILE",
        help="files or folders; with none, the grammar's corpus",
    )
    parser.add_argument("--json", action="store_true", help="print a line of JSON for each file")
    add_reading(parser)
    parser.add_argument(
        "--gloss-language", metavar="CODE", help="which glosses to take, of several languages"
    )
    add_orthography(parser)


def _inspect(arguments: Arguments) -> int:
    from induction.readers.inspection import inspect_files

    files, orthography = arguments.files, None
    project = project_for(arguments, Path(), files)
    overrides = project.overrides
    with progress_bar() as progress:
        if arguments.grammar or not files:
            project, grammar = open_grammar(arguments, files)
            orthography = grammar.orthography
            if not files:  # Reading it finds where the corpus is, and its stored tier and encoding.
                files = project.read(grammar, progress).paths
        summaries = inspect_files(
            files,
            orthography,
            overrides=overrides,
            encoding=project.encoding,
            tier=project.tier,
            gloss_language=arguments.gloss_language,
            progress=progress,
        )
    refused = [own for own in summaries if own.refusal and own.path in arguments.files]
    for summary in summaries:
        if arguments.json:
            print(json.dumps(asdict(summary) | {"path": str(summary.path)}))
        elif summary not in refused:
            _print(summary)
    sys.stdout.flush()
    for summary in refused:
        notice(summary.refusal)
    return 2 if refused else 0


def _print(summary: Summary) -> None:
    print(printable(str(summary.path)))
    for label, text in summary.fields():
        lines = list(map(printable, text.split("\n")))
        if sys.stdout.isatty():
            width = max(20, shutil.get_terminal_size().columns - _INDENT)
            lines = [
                part
                for line in lines
                for part in wrap(line, width, subsequent_indent="  ", break_on_hyphens=False)
            ]
        print(f"  {label}".ljust(_INDENT) + f"\n{' ' * _INDENT}".join(lines))
    print()


SUBCOMMANDS = [
    Subcommand(
        "inspect",
        "Show how files are read. For each: its format, tier, encoding and letters, a few lines, "
        "the commonest words, and what was skipped. It changes nothing.",
        "morph-tui inspect story.eaf verbs.xlsx texts/",
        _inspect,
        _configure,
    )
]
