"""The subcommands that work with inflection tables."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from grammars.progress import portion
from tui.cli.arguments import (
    Arguments,
    CommandParser,
    Subcommand,
    add_encoding,
    add_orthography,
    add_reading,
    counts_if_any,
    default_path,
    given_or_piped,
    open_grammar,
    project_for,
    read_corpus,
)
from tui.terminal import notice, plural, print_table, progress_bar

if TYPE_CHECKING:
    from grammars.model import Grammar
    from induction.published.paradigms import Model
    from induction.readers.tables import Row
    from tui.project import Project


def _print_rows(rows: Iterable[Row]) -> None:
    print_table(["lemma", "form", "tags"], ([row.lemma, row.form, ";".join(row.tags)] for row in rows))


def model_of(project: Project, grammar: Grammar) -> Model:
    from induction.published.paradigms import model_for

    with progress_bar() as progress:
        return model_for(grammar, project.model_path, progress=progress)


def _configure_learn(parser: CommandParser) -> None:
    parser.add_argument(
        "tables", nargs="+", type=Path, metavar="TABLES", help="UniMorph files or spreadsheets"
    )
    parser.add_argument("--model", choices=["default", "joint", "factored", "naive"], default="default")
    parser.add_argument(
        "--corpus", action="append", type=Path, metavar="FILE", help="text whose words help predict"
    )
    parser.add_argument(
        "--force", action="store_true", help="start afresh; the old grammar is kept as a backup"
    )
    add_reading(parser)
    add_orthography(parser)


def _learn(arguments: Arguments) -> None:
    from grammars.edits.orthography import set_orthography
    from grammars.model import Grammar
    from induction.pipeline import respelled
    from induction.published.paradigms import model_for
    from induction.readers.corpus import guess_orthography
    from induction.readers.tables import read_tables
    from induction.teaching.tables import take_tables

    project = project_for(arguments, default_path(arguments, arguments.tables[0]), arguments.corpus or ())
    grammar = project.file.load() if project.file.path.exists() and not arguments.force else Grammar()
    files = {x: read_tables([x], encoding=arguments.encoding, notify=notice) for x in arguments.tables}
    rows = [row for own in files.values() for row in own]
    if arguments.corpus:
        corpus = read_corpus(project, grammar)
        if difference := project.difference(grammar, corpus):
            notice(difference)
        grammar = replace(set_orthography(grammar, corpus.orthography), sources=project.sources(corpus))
    else:
        spelling = (
            grammar.orthography if grammar.classes else guess_orthography(Counter(row.form for row in rows))
        )
        grammar = set_orthography(grammar, spelling.from_dict(spelling.to_dict() | dict(project.overrides)))
    with progress_bar() as progress:
        files = {path: respelled(own, grammar.orthography) for path, own in files.items()}
        grammar = take_tables(grammar, files, project.folder, notice, portion(progress, 0, 0.3))
        backup = project.file.save(grammar, force=arguments.force)
        model_for(grammar, project.model_path, arguments.model, progress=portion(progress, 0.3, 1))
    if backup:
        notice(f"The old grammar is kept as {backup}.")
    tables = plural(len({row.lemma for row in rows}), "table")
    notice(
        f"Learnt {tables}. Wrote {project.file.path}, "
        f"with {plural(len(grammar.approved), 'class')}, and {project.model_path}."
    )


def inflected(project: Project, grammar: Grammar, lemmas: Iterable[str]) -> list[Row]:
    from induction.inflecting import inflect

    return inflect(
        grammar, lemmas, lambda new: model_of(project, grammar).inflect(new, counts_if_any(project, grammar))
    )


def _inflect(arguments: Arguments) -> None:
    project, grammar = open_grammar(arguments)
    _print_rows(inflected(project, grammar, given_or_piped(arguments.lemmas)))


def _configure_complete(parser: CommandParser) -> None:
    parser.add_argument("partial", type=Path, metavar="PARTIAL", help="tables with some forms left empty")
    add_encoding(parser)


def _complete(arguments: Arguments) -> None:
    from induction.inflecting import complete
    from induction.pipeline import respelled
    from induction.readers.tables import read_tables

    project, grammar = open_grammar(arguments)
    rows = read_tables([arguments.partial], encoding=arguments.encoding, notify=notice)

    def fill(partial: list[Row]) -> list[Row]:
        model, counts = model_of(project, grammar), counts_if_any(project, grammar)
        with progress_bar() as progress:
            return model.complete(partial, counts, progress=progress)

    filled = complete(grammar, respelled(rows, grammar.orthography), fill)
    _print_rows(row._replace(form=row.form or full.form) for row, full in zip(rows, filled, strict=True))


SUBCOMMANDS = [
    Subcommand(
        "learn",
        "Learn classes and a model from inflection tables. Their classes are approved.",
        "morph-tui learn verbs.tsv -g mine.morph.toml",
        _learn,
        _configure_learn,
    ),
    Subcommand(
        "inflect",
        "Print whole tables, for known and new lemmas.",
        "morph-tui inflect -g mine.morph.toml cantar",
        _inflect,
        lambda parser: parser.add_argument(
            "lemmas", nargs="*", metavar="LEMMA", help="with none, they are read from standard input"
        ),
    ),
    Subcommand(
        "complete",
        "Fill in the empty forms of partial tables.",
        "morph-tui complete partial.tsv -g mine.morph.toml > full.tsv",
        _complete,
        _configure_complete,
    ),
]
