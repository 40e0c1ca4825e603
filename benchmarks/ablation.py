"""The default method without each of its steps, on the development corpora.

A language counts as worse, or better, if some measure moves by half a point.
"""

import random
from collections.abc import Collection, Iterator
from pathlib import Path

from benchmarks.common import main, table
from benchmarks.proposals import HELD_OUT, boundary_score, corpus, lexeme_score, proposed, with_gold
from grammars.forms import Inflector
from grammars.matching import Matcher
from grammars.model import Grammar
from induction.analyze.text.method import STEPS
from induction.evaluation.classes import class_match
from induction.evaluation.gold import read_classes
from induction.readers.corpus import Corpus

_NOTICEABLE = 0.5


def _prediction(source: Corpus, without: Collection[str]) -> float:
    """Every tenth word is hidden. This is the F1 of the unattested forms predicted, against those words.

    A small corpus holds few of a language's words, so the precision is counted from one form in a hundred.
    """
    hidden = set(random.Random(0).sample(list(source.counts), len(source.counts) // 10))
    counts = {word: count for word, count in source.counts.items() if word not in hidden}
    grammar, matcher = proposed(Corpus(counts, source.orthography), without=without), Matcher(sorted(hidden))
    found = len({x.word for cls in grammar.classes for x in matcher.readings(grammar, cls)})
    return 200 * found / (len(hidden) + max(found, _forms(grammar) / 100))


def _forms(grammar: Grammar) -> float:
    """How many forms the classes give, from a sample of each one's lexemes."""
    forms = 0.0
    for cls in (cls for cls in grammar.classes if cls.inflects):
        sample, inflector = cls.lexemes[:: len(cls.lexemes) // 3 + 1], Inflector(grammar, cls)
        own = sum(len({x.word for x in inflector.readings(lexeme)}) for lexeme in sample)
        forms += own * len(cls.lexemes) / len(sample)
    return forms


def _scores(data: Path, without: Collection[str]) -> dict[tuple[str, str], float]:
    """By corpus and measure."""
    standard = read_classes(data / "gold" / "spanish-classes.json")
    lexemes, segments = with_gold(data, ".lexemes"), with_gold(data, ".segments.tsv")
    scores = {}
    for name in sorted({*lexemes, *segments, "sw-bible"} - set(HELD_OUT)):
        grammar = proposed(corpus(data, name), without=without)
        scores[name, "prediction"] = _prediction(corpus(data, name), without)
        if name in lexemes:
            scores[name, "lexemes"] = lexeme_score(data, name, grammar)
        if name in segments:
            scores[name, "boundaries"] = boundary_score(data, name, grammar)
        if name in standard.attested:
            scores[name, "class match"] = class_match(grammar.classes, standard, name)
    return scores


def _rows(data: Path) -> Iterator[list[object]]:
    whole = _scores(data, ())
    for step in STEPS:
        changes = {key: score - whole[key] for key, score in _scores(data, [step]).items()}
        ranked = sorted(changes, key=changes.__getitem__)
        worse, better = ([key for key in ranked if sign * changes[key] >= _NOTICEABLE] for sign in (-1, 1))
        languages = ({name.partition("-")[0] for name, _ in keys} for keys in (worse, better))
        losses = ", ".join(f"{' '.join(key)} {changes[key]:+.2f}" for key in ranked[:3])
        yield [step, *map(len, languages), losses]


def run(data: Path) -> None:
    table("Without each step", ["Step", "Languages worse", "Languages better", "Largest losses"], _rows(data))


if __name__ == "__main__":
    main(run)
