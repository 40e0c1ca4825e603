"""`evaluate`: score a grammar with the measures that suit a gold file."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING

from tui.cli.arguments import Arguments, CommandParser, Subcommand, open_grammar, read_corpus
from tui.cli.tables import inflected
from tui.terminal import print_table

if TYPE_CHECKING:
    from grammars.model import Grammar
    from tui.project import Project

Scores = Iterator[tuple[str, float]]


def _lexemes(project: Project, grammar: Grammar, path: Path) -> Scores:
    from induction.evaluation.conflation import conflation_f
    from induction.evaluation.gold import read_lexemes
    from induction.evaluation.lexemes import lexeme_f1
    from induction.grouping import lexeme_groups

    gold = read_lexemes(path, grammar.orthography)
    groups = lexeme_groups(grammar, read_corpus(project, grammar).counts)
    yield from zip(["lexeme precision", "lexeme recall", "lexeme F1"], lexeme_f1(groups, gold), strict=True)
    yield "conflation F", conflation_f(groups, gold).f1


def _classes(project: Project, grammar: Grammar, path: Path) -> Scores:
    from induction.evaluation.classes import class_match
    from induction.evaluation.gold import read_classes
    from induction.evaluation.monson import monson_scores
    from tui.project import name_of

    standard = read_classes(path)
    corpus = name_of(Path(grammar.sources[0].path)) if grammar.sources else project.name
    yield "class match", class_match(grammar.classes, standard, corpus)
    endings = [
        [cell.template.suffix for cell in cls.cells] for cls in grammar.classes if cls.status != "rejected"
    ]
    names = ["Monson recall", "Monson precision", "Monson F1", "Monson fragmentation"]
    yield from zip(names, monson_scores(endings, standard.classes.values()), strict=True)


def _analyses(project: Project, grammar: Grammar, path: Path) -> Scores:
    from induction.evaluation.gold import read_analyses
    from induction.evaluation.word_pairs import word_pair_f1
    from induction.segmentation import segment

    gold = read_analyses(path, grammar.orthography)
    found = segment(grammar, dict.fromkeys(own.form for own in gold), read_corpus(project, grammar).counts)
    yield from zip(
        ["word-pair precision", "word-pair recall", "word-pair F1"], word_pair_f1(found, gold), strict=True
    )


def _tables(project: Project, grammar: Grammar, path: Path) -> Scores:
    from induction.evaluation.inflection import accuracy
    from induction.pipeline import respelled
    from induction.readers.tables import read_tables

    gold = respelled(read_tables([path]), grammar.orthography)
    predicted = inflected(project, grammar, dict.fromkeys(row.lemma for row in gold))
    yield from zip(["form accuracy", "table accuracy"], accuracy(predicted, gold), strict=True)


_KINDS = {"lexemes": _lexemes, "classes": _classes, "analyses": _analyses, "tables": _tables}


def _kind(path: Path) -> str:
    if ".json" in path.suffixes:
        return "classes"
    if ".analyses" in path.suffixes:
        return "analyses"
    return "tables" if {".tsv", ".csv", ".xlsx"} & set(path.suffixes) else "lexemes"


def _configure(parser: CommandParser) -> None:
    gold = (
        "groups of forms (.lexemes), classes (.json), analyses (.analyses.tsv) or tables (.tsv, .csv, .xlsx)"
    )
    parser.add_argument("--gold", action="append", required=True, type=Path, metavar="FILE", help=gold)
    parser.add_argument("--kind", choices=list(_KINDS), help="what the gold is, where its name does not say")


def _evaluate(arguments: Arguments) -> None:
    project, grammar = open_grammar(arguments)
    scores = [
        score
        for path in arguments.gold
        for score in _KINDS[arguments.kind or _kind(path)](project, grammar, path)
    ]
    print_table(["measure", "score"], ([name, f"{value:.2f}"] for name, value in scores))


SUBCOMMAND = Subcommand(
    "evaluate",
    "Score the grammar against gold data.",
    "morph-tui evaluate -g mine.morph.toml --gold mine.lexemes",
    _evaluate,
    _configure,
)
