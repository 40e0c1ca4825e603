"""`find` and `audit`."""

from __future__ import annotations

import re
import sys
from collections import Counter
from collections.abc import Sequence
from shutil import get_terminal_size
from typing import TYPE_CHECKING

from grammars.errors import MorphError
from tui.cli.arguments import Arguments, CommandParser, Subcommand, counts_if_any, open_grammar, read_corpus
from tui.terminal import notice, plural, print_table, progress_bar

if TYPE_CHECKING:
    from induction.assist.finding import Hit

_ON_A_TERMINAL = 40
"""Lines that are shown unless more are asked for. A pipe gets them all."""


def _add_all(parser: CommandParser) -> None:
    parser.add_argument("--all", action="store_true", help=f"show more than {_ON_A_TERMINAL} on a terminal")


def _configure_find(parser: CommandParser) -> None:
    parser.add_argument(
        "query",
        nargs="+",
        metavar="QUERY",
        help="a word, lemma, gloss or morph; habl* and /regex/ are patterns; word:, lemma:, gloss: or morph: "
        "says which is meant; hablar+PST asks for both in one word; several terms are successive words",
    )
    _add_all(parser)


def _find(arguments: Arguments) -> None:
    from induction.assist.finding import Finder

    project, grammar = open_grammar(arguments)
    corpus, query = None, " ".join(arguments.query)
    try:
        corpus = read_corpus(project, grammar) if grammar.sources or not grammar.examples else None
    except MorphError as error:
        if not grammar.examples:
            raise
        notice(f"Searching only the taught sentences. {error}")
    with progress_bar() as progress:
        hits = Finder(grammar, corpus).find(query, progress)
    if not hits:
        return notice(f"Nothing matches {query}. A * stands for any letters.")
    if not sys.stdout.isatty():
        return print_table([], map(_fields, hits))
    shown = hits if arguments.all else hits[:_ON_A_TERMINAL]
    _print_concordance(shown)
    kinds = ", ".join(f"{count:,} as a {kind}" for kind, count in Counter(x.kind for x in hits).items())
    return notice(f"Found {kinds}." + " --all shows every one." * (len(shown) < len(hits)))


def _fields(hit: Hit) -> list[str]:
    source, translation = ("taught", hit.example.translation) if hit.example else ("corpus", "")
    return [" ".join(x.split()) for x in (hit.left, hit.word, hit.right, hit.analysis, source, translation)]


def _print_concordance(hits: list[Hit]) -> None:
    """One line for each hit, with the contexts cut to fit."""
    middle = max(len(hit.word) for hit in hits) + min(36, max(len(hit.analysis) for hit in hits))
    side = max(10, (get_terminal_size().columns - middle - 14) // 2)
    rows = ([hit.left[-side:].rjust(side), hit.word, hit.right[:side], hit.analysis] for hit in hits)
    print_table(["", "word", "", "analysis"], rows)


def _configure_audit(parser: CommandParser) -> None:
    parser.add_argument(
        "--rename",
        nargs=2,
        action="append",
        metavar=("OLD", "NEW"),
        help="first rename a tag or a gloss everywhere, or unite it with NEW; may be repeated",
    )
    _add_all(parser)


def _audit(arguments: Arguments) -> None:
    from grammars.edits.labels import rename_label
    from induction.assist.auditing import audit, label_counts

    project, grammar = open_grammar(arguments)
    for old, new in arguments.rename or ():
        if old not in label_counts(grammar):
            raise MorphError(f"{project.file.path} has no tag or gloss {old}, so nothing was changed.")
        grammar = rename_label(grammar, old, new)
    if arguments.rename:
        project.file.save(grammar)
        notice(f"Renamed {', '.join(f'{old} to {new}' for old, new in arguments.rename)}.")
    counts = counts_if_any(project, grammar) if grammar.verdicts else None
    with progress_bar() as progress:
        findings = audit(grammar, counts or {}, progress)
    if not findings:
        return notice("Nothing looks inconsistent.")
    shown = findings if arguments.all or not sys.stdout.isatty() else findings[:_ON_A_TERMINAL]
    print_table(["kind", "what", "why"], (finding[:3] for finding in shown))
    rest = " --all shows every one." * (len(shown) < len(findings))
    uniting = next(
        (f" To unite two labels: --rename {x.labels[1]} {x.labels[0]}" for x in shown if x.labels), ""
    )
    return notice(f"{plural(len(findings), 'thing')} to look at.{rest}{uniting}")


class _Find(Subcommand):
    def __call__(self, words: Sequence[str]) -> int | None:
        """A suffix is written `-aba`, which must not be taken for an option."""
        is_suffix = re.compile(r"-(?![gh]$)[^-]").match
        return super().__call__([f"morph:{word}" if is_suffix(word) else word for word in words])


SUBCOMMANDS = [
    _Find(
        "find",
        "Show a word, lemma, morph, gloss or pattern in context. "
        "It searches the corpus and the taught sentences.",
        "morph-tui find hablar+PST\nmorph-tui find -ler",
        _find,
        _configure_find,
    ),
    Subcommand(
        "audit",
        "List what looks inconsistent. That is labels that may be one, morphs glossed two ways, empty cells, "
        "and statements at odds with their class.",
        "morph-tui audit\nmorph-tui audit --rename 3dl 3du",
        _audit,
        _configure_audit,
    ),
]
