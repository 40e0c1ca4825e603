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
    parser.add_argument(
        "--force", action="store_true", help="replace a file that was typed in, and keep a copy"
    )


def _ask(arguments: Arguments) -> None:
    from grammars.outputs import check_outputs, copy_notices
    from induction.asking.filled import is_taught
    from induction.asking.scorer import Scorer, ask
    from induction.asking.worksheet import check_worksheet, write_worksheet

    project, grammar = open_grammar(arguments)
    force, inputs = arguments.force, [project.file.path]
    if output := arguments.output:
        check_worksheet(output)
        # The last round's worksheet makes way for the next, and is kept for its notes.
        force = force or is_taught(output, grammar)
        check_outputs([output], inputs=inputs, force=force)
    corpus = read_corpus(project, grammar)
    with progress_bar() as progress:
        scorer = Scorer(grammar, corpus, progress)
        questions = ask(grammar, corpus, arguments.count, scorer=scorer)
    if not questions:
        notice("Every word of the corpus is answered, approved or skipped: there is nothing left to ask.")
    elif output:
        for sentence in copy_notices(write_worksheet(questions, corpus, output, inputs=inputs, force=force)):
            notice(sentence)
        notice(
            f"Wrote {plural(len(questions), 'question')} to {output}. Put y under ok where our guess is "
            "right, type the lemma or the tags where it is not, and run:\n"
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
