"""What the default method proposes for a corpus, as a saved grammar, and its scores against the gold data."""

from functools import cache
from pathlib import Path

from grammars.file import dumps, loads
from grammars.model import Grammar
from induction.analyze.text.method import induce
from induction.analyze.text.parameters import DEFAULTS, Parameters
from induction.evaluation.boundaries import boundary_f1
from induction.evaluation.gold import read_lexemes, read_segments
from induction.evaluation.lexemes import lexeme_f1
from induction.grouping import lexeme_groups
from induction.proposal import Proposal
from induction.readers.corpus import Corpus, read_corpus
from induction.segmentation import segment

HELD_OUT = ("tab-tabasaran", "usp-uspanteko")
"""No parameter was chosen on these, and their output was not read."""


def with_gold(data: Path, suffix: str) -> list[str]:
    """The corpora that have one kind of gold data, the held-out ones last."""
    names = sorted(path.name.removesuffix(suffix) for path in (data / "gold").glob(f"*{suffix}"))
    return sorted(names, key=HELD_OUT.__contains__)


@cache
def corpus(data: Path, name: str) -> Corpus:
    return read_corpus([data / "corpora" / f"{name}.txt"])


def saved(found: Proposal, source: Corpus) -> Grammar:
    """A proposal, with no spelling rules yet, saved and read again."""
    grammar = Grammar(
        found.classes, found.slots, orthography=source.orthography, affixes=found.affixes, sets=found.sets
    )
    return loads(dumps(grammar))


def proposed(source: Corpus, parameters: Parameters = DEFAULTS) -> Grammar:
    return saved(induce(source, parameters=parameters), source)


def lexeme_score(data: Path, name: str, grammar: Grammar) -> float:
    gold = read_lexemes(data / "gold" / f"{name}.lexemes", grammar.orthography)
    return lexeme_f1(lexeme_groups(grammar, corpus(data, name).counts), gold).f1


def boundary_score(data: Path, name: str, grammar: Grammar) -> float:
    """Of the cuts that `segment --combined` makes."""
    gold = read_segments(data / "gold" / f"{name}.segments.tsv", grammar.orthography)
    found = segment(grammar, gold, corpus(data, name).counts, combined=True)
    return boundary_f1({word: cuts[0] for word, cuts in found.items()}, gold).f1
