"""`ask`."""

from __future__ import annotations

import argparse
from pathlib import Path

from tui.cli.arguments import (
    Arguments,
    CommandParser,
    Subcommand,
    open_grammar,
    read_corpus,
)
from tui.terminal import notice, plural, print_table, progress_bar, quoted


def _positive(text: str) -> int:
    if not text.isdecimal() or not int(text):
        raise argparse.ArgumentTypeError("give a number from 1 up")
    return int(text)


def _configure_ask(parser: CommandParser) -> None:
    parser.add_argument("--count", type=_positive, default=25, metavar="N", help="how many words (25)")
    parser.add_argument("-o", "--output", type=Path, metavar="FILE", help="write a worksheet: .xlsx or .csv")


def _ask(arguments: Arguments) -> None:
    from induction.asking.scorer import Scorer, ask
    from induction.asking.worksheet import check_worksheet, set_aside, write_worksheet

    project, grammar = open_grammar(arguments)
    if output := arguments.output:
        check_worksheet(output)
    corpus = read_corpus(project, grammar)
    with progress_bar() as progress:
        scorer = Scorer(grammar, corpus, progress)
        questions = ask(grammar, corpus, arguments.count, scorer=scorer)
    if not questions:
        notice("Every word of the corpus is answered, approved or skipped: there is nothing left to ask.")
    elif output:
        if old := set_aside(output, grammar):
            notice(f"{output} had rows that were never taught, so it is kept as {old}.")
        write_worksheet(questions, corpus, output)
        notice(
            f"Wrote {plural(len(questions), 'question')} to {output}. Correct each lemma and its tags, "
            "empty the lemma of a word that you leave, and run:\n"
            f"  morph-tui teach {quoted(str(output))} -g {quoted(str(project.file.path))}"
        )
    else:
        rows = ([x.candidates[0].lemma, x.word, ";".join(x.candidates[0].tags)] for x in questions)
        print_table(["lemma", "form", "tags"], rows)


SUBCOMMANDS = [
    Subcommand(
        "ask",
        "List the words whose analyses would teach the most. Each has our best guess; nothing is changed.",
        "morph-tui ask -g mine.morph.toml --count 50 -o questions.xlsx",
        _ask,
        _configure_ask,
    ),
]
