"""The subcommands that read a grammar and leave it as it is."""

from __future__ import annotations

import json
import sys
from pathlib import Path

from tui.cli import evaluate
from tui.cli.arguments import (
    Arguments,
    CommandParser,
    Subcommand,
    add_reading,
    counts_if_any,
    given_or_piped,
    open_grammar,
    read_corpus,
)
from tui.terminal import notice, plural, print_table, printable, progress_bar


def _classes(arguments: Arguments) -> None:
    _, grammar = open_grammar(arguments)
    if arguments.json:
        listed = [
            {
                "id": cls.id,
                "name": cls.name,
                "status": cls.status,
                "lexemes": len(cls.listed),
                "cells": [{"tags": cell.tags, "template": str(cell.template)} for cell in cls.cells],
            }
            for cls in grammar.classes
        ]
        print(json.dumps(listed, ensure_ascii=False, indent=2))
        return
    from tui.notation import some, summary

    rows = (
        [
            cls.id,
            cls.name,
            cls.status,
            str(len(cls.listed)),
            summary(grammar, cls),
            some((x.lemma for x in cls.listed), 3),
        ]
        for cls in grammar.classes
    )
    print_table(["id", "name", "status", "lexemes", "cells", "such as"], rows)


def _lexemes(arguments: Arguments) -> None:
    from induction.grouping import lexeme_groups

    project, grammar = open_grammar(arguments)
    groups = lexeme_groups(grammar, read_corpus(project, grammar).counts)
    sys.stdout.write("\n".join("".join(word + "\n" for word in group) for group in groups))


def _configure_segment(parser: CommandParser) -> None:
    parser.add_argument(
        "words", nargs="*", metavar="WORD", help="with none, they are read from standard input"
    )
    parser.add_argument(
        "--combined", action="store_true", help="one segmentation a word, with all its boundaries"
    )


def _segment(arguments: Arguments) -> None:
    from induction.segmentation import segment

    project, grammar = open_grammar(arguments)
    words = list(given_or_piped(arguments.words))
    found = segment(grammar, words, counts_if_any(project, grammar) or (), combined=arguments.combined)
    print_table(["word", "morphs"], ([word, " ".join(morphs)] for word in words for morphs in found[word]))


def _rules(arguments: Arguments) -> None:
    from tui.cli.rules import print_rules

    project, grammar = open_grammar(arguments)
    print_rules(grammar, counts_if_any(project, grammar) or {})


def _configure_export(parser: CommandParser) -> None:
    from fst_export import FORMATS

    parser.add_argument(
        "-o", "--output", type=Path, default=Path(), metavar="DIR", help="default: this folder"
    )
    parser.add_argument("--format", choices=list(FORMATS), default="fst", help="default: fst")
    parser.add_argument(
        "--limit",
        type=int,
        metavar="N",
        help="for unimorph, hunspell and wordlist, the most optional affixes in a word",
    )
    parser.add_argument(
        "--force", action="store_true", help="replace a file that a person made or changed, and keep a copy"
    )
    parser.add_argument("--notes", action="store_true", help="for lexc, html and lift, include your notes")
    for option, whose, code in (("--language", "words", "und"), ("--gloss-language", "glosses", "en")):
        description = f"for lift, the code of the writing system of the {whose} ({code})"
        parser.add_argument(option, default=code, metavar="CODE", help=description)


def _export(arguments: Arguments) -> None:
    from fst_export import export

    project, grammar = open_grammar(arguments)
    counts = counts_if_any(project, grammar) if grammar.approved or arguments.format == "wordlist" else None
    notices: list[str] = []
    with progress_bar() as progress:
        paths = export(
            grammar,
            arguments.output,
            project.name,
            arguments.format,
            counts=counts,
            limit=arguments.limit,
            source=project.file.path,
            force=arguments.force,
            notes=arguments.notes,
            language=arguments.language,
            gloss_language=arguments.gloss_language,
            progress=progress,
            say=notices.append,
        )
    for sentence in notices:
        notice(sentence)
    print("\n".join(printable(str(path)) for path in paths))
    if grammar.words and any(cls.status == "proposed" for cls in grammar.classes):
        from tui.notation import unapproved

        notice(f"Left out until approved, in the app or by induce --approve all: {unapproved(grammar)}.")


def _configure_coverage(parser: CommandParser) -> None:
    parser.add_argument("corpus", nargs="*", type=Path, metavar="CORPUS", help="default: the grammar's own")
    parser.add_argument("--unknown", type=int, default=20, metavar="N", help="unknown words to list (20)")
    add_reading(parser)


def _coverage(arguments: Arguments) -> None:
    from grammars.scoring.weights import attested

    project, grammar = open_grammar(arguments, arguments.corpus)
    corpus = read_corpus(project, grammar)
    taught = {x for word in grammar.words for x in (word.form, grammar.orthography.normalize(word.form))}
    analyzed = (taught & corpus.counts.keys()) | (attested(grammar, corpus.counts).keys() - grammar.nonwords)
    tokens = sum(corpus.counts[word] for word in analyzed)
    if not (grammar.approved or grammar.words):
        notice("No class is approved yet, so nothing is analyzed.")
    rows = [
        ["tokens", f"{tokens / max(1, corpus.tokens):.1%}", str(tokens), str(corpus.tokens)],
        [
            "types",
            f"{len(analyzed) / max(1, len(corpus.counts)):.1%}",
            str(len(analyzed)),
            str(len(corpus.counts)),
        ],
    ]
    print_table(["", "covered", "analyzed", "of"], rows)
    unknown = sorted((x for x in corpus.counts if x not in analyzed), key=lambda x: -corpus.counts[x])
    if unknown := unknown[: max(0, arguments.unknown)]:
        print()
        print_table(
            [f"the commonest {plural(len(unknown), 'unknown word')}", "count"],
            ([w, str(corpus.counts[w])] for w in unknown),
        )


def _test(arguments: Arguments) -> int:
    from fst_export import run_tests

    _, grammar = open_grammar(arguments)
    reports = [run_tests(grammar, path) for path in arguments.tests]
    for sentence in (sentence for report in reports for sentence in report.notices):
        notice(sentence)
    print("\n".join(printable(line) for report in reports for line in str(report).split("\n")))
    return int(any(report.failures for report in reports))


SUBCOMMANDS = [
    Subcommand(
        "classes",
        "List the classes, best first.",
        "morph-tui classes -g mine.morph.toml --json",
        _classes,
        lambda parser: parser.add_argument("--json", action="store_true", help="for programs"),
    ),
    Subcommand(
        "lexemes",
        "Print every corpus word, grouped by lexeme. A blank line separates the groups.",
        "morph-tui lexemes -g mine.morph.toml > groups.txt",
        _lexemes,
    ),
    Subcommand(
        "segment", "Cut words into morphs.", "morph-tui segment hablaban casas", _segment, _configure_segment
    ),
    Subcommand(
        "rules", "List the spelling rules and the learnt rules, with examples.", "morph-tui rules", _rules
    ),
    Subcommand(
        "export",
        "Compile what is approved, to transducers or another format.",
        "morph-tui export\nmorph-tui export --format lexc -o out",
        _export,
        _configure_export,
    ),
    Subcommand(
        "coverage",
        "Say how much of a text is analyzed, and which words are not.",
        "morph-tui coverage new-text.txt --unknown 50",
        _coverage,
        _configure_coverage,
    ),
    Subcommand(
        "test",
        "Check the grammar against expected forms. A failure gives exit status 1.",
        "morph-tui test verbs.yaml -g mine.morph.toml",
        _test,
        lambda parser: parser.add_argument(
            "tests", nargs="+", type=Path, metavar="TESTS", help="GiellaLT-style YAML"
        ),
    ),
    evaluate.SUBCOMMAND,
]
