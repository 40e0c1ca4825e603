"""`ask`."""

from __future__ import annotations

import argparse
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from tui.cli.arguments import (
    Arguments,
    CommandParser,
    Subcommand,
    open_grammar,
    read_corpus,
)
from tui.terminal import notice, plural, print_table, progress_bar, quoted

if TYPE_CHECKING:
    from induction.asking.kinds import AnyQuestion


def _positive(text: str) -> int:
    if not text.isdecimal() or not int(text):
        raise argparse.ArgumentTypeError("give a number from 1 up")
    return int(text)


def _configure_ask(parser: CommandParser) -> None:
    kinds = parser.add_mutually_exclusive_group()
    kinds.add_argument("--forms", action="store_true", help="ask for the forms of cells, not about words")
    kinds.add_argument("--check", action="store_true", help="ask a speaker whether predicted forms are words")
    parser.add_argument("--count", type=_positive, default=25, metavar="N", help="how many questions (25)")
    parser.add_argument("-o", "--output", type=Path, metavar="FILE", help="write a worksheet: .xlsx or .csv")
    parser.add_argument(
        "--force", action="store_true", help="replace a file that was typed in, and keep a copy"
    )


_NOTHING = {
    "words": "Every word of the corpus is answered, approved or skipped: there is nothing left to ask.",
    "forms": "There is no cell to ask about. Cells are known by their tags, so answer for some words first: "
    "morph-tui ask",
    "check": "The grammar predicts no form that the corpus lacks and nobody has judged.",
}
_HOW = {
    "words": "Put y under ok where our guess is right, type the lemma or the tags where it is not",
    "forms": "Put y under ok where our guess is right, type the form where it is not, and the tags where "
    "a form has none",
    "check": "Have a speaker put y or n beside each form",
}


def _ask(arguments: Arguments) -> None:
    from grammars.outputs import check_outputs, copy_notices
    from induction import asking
    from induction.asking.filled import is_taught
    from induction.asking.worksheet import check_worksheet, write_worksheet

    project, grammar = open_grammar(arguments)
    force, inputs = arguments.force, [project.file.path]
    if output := arguments.output:
        check_worksheet(output)
        # The last round's worksheet makes way for the next, and is kept for its notes.
        force = force or is_taught(output, grammar)
        check_outputs([output], inputs=inputs, force=force)
    kind = "forms" if arguments.forms else "check" if arguments.check else "words"
    corpus = read_corpus(project, grammar) if kind == "words" or grammar.sources else None
    questions: Sequence[AnyQuestion]
    with progress_bar() as progress:
        if corpus and kind == "words":
            scorer = asking.Scorer(grammar, corpus, progress)
            questions = words = asking.ask(grammar, corpus, arguments.count, scorer=scorer)
            rows = [(x.candidates[0].lemma, x.word, x.candidates[0].tags) for x in words]
        else:
            choose = asking.ask_forms if arguments.forms else asking.ask_checks
            questions = forms = choose(grammar, corpus, arguments.count, progress)
            rows = [(x.lemma, x.form, x.tags) for x in forms]
    if not questions:
        notice(_NOTHING[kind])
    elif output:
        for sentence in copy_notices(write_worksheet(questions, corpus, output, inputs=inputs, force=force)):
            notice(sentence)
        notice(
            f"Wrote {plural(len(questions), 'question')} to {output}. {_HOW[kind]}, and run:\n"
            f"  morph-tui teach {quoted(str(output))} -g {quoted(str(project.file.path))}"
        )
    else:
        print_table(["lemma", "form", "tags"], ([lemma, form, ";".join(tags)] for lemma, form, tags in rows))
        if kind == "forms":
            notice("Fill in the missing forms and tags. As a form may fill several cells, teach with --add.")


SUBCOMMANDS = [
    Subcommand(
        "ask",
        "List the questions that would teach the most: about words, for forms, or for a speaker's yes or no.",
        "morph-tui ask -g mine.morph.toml --count 50 -o questions.xlsx",
        _ask,
        _configure_ask,
    ),
]
