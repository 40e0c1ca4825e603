"""How many of the lexemes that are shown at 90% or more are right, from text alone and after some answers.

Only our own guesses count, and only those that have a word which the treebank analyzes. After answers, a
lexeme is right if the treebank gives its lemma to one of its words, and wholly right if with its part of
speech. Text alone cannot know how lemmas are cited, so there a lexeme is right if more than half of its words
have one lemma, and wholly right if all have.
"""

import argparse
import tempfile
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from statistics import mean

from benchmarks.asking import Desk
from benchmarks.generation import ROUNDS, answered, report
from benchmarks.treebanks import DEVELOPMENT, HELD_OUT, Treebank, _tokens
from grammars import Grammar, load
from grammars.matching import Matcher

SURE = 0.9


def judged(grammar: Grammar, treebank: Treebank) -> Iterator[tuple[float, bool, bool]]:
    """Each guessed lexeme's confidence, whether it is right, and whether it is wholly so."""
    gold = defaultdict(set)
    for lemma, form, tags in _tokens(treebank.path):
        gold[treebank.fold(form)].add((treebank.bare(lemma), tags[0]))
    matcher = Matcher(word for word in treebank.corpus.counts if word in gold)
    for cls in (cls for cls in grammar.classes if cls.inflects):
        words = defaultdict(set)
        for reading in matcher.readings(grammar, cls, [x for x in cls.listed if x.confidence is not None]):
            words[reading.lexeme].add(reading.word)
        for lexeme, own in words.items():
            if cls.pos is None:
                most = max(Counter(x for word in own for x in {lemma for lemma, _ in gold[word]}).values())
                yield lexeme.confidence or 0, 2 * most > len(own), most == len(own)
            else:
                parts = {pos for x in own for lemma, pos in gold[x] if lemma == treebank.bare(lexeme.lemma)}
                yield lexeme.confidence or 0, bool(parts), cls.pos in parts


def figures(grammar: Grammar, treebank: Treebank, when: str) -> dict[str, float]:
    every = list(judged(grammar, treebank))
    sure = [x for x in every if x[0] >= SURE]
    found = {"Shown at 90% or more": 100 * len(sure) / len(every)}
    if sure:
        found["Of those, right"] = 100 * mean(x[1] for x in sure)
        found["Wholly right"] = 100 * mean(x[2] for x in sure)
    return {f"{name}, {when}": value for name, value in found.items()}


def measure(treebank: Treebank, folder: Path, answers: Path | None) -> dict[str, float]:
    desk, kept = Desk(folder, treebank.name), answers and answers / f"{treebank.name}.500.tsv"
    desk.run("induce", treebank.text)
    found = figures(load(desk.path), treebank, "text alone")
    for start, rounds in ((0, ROUNDS[:4]), (100, ROUNDS[4:])):
        end = start + sum(rounds)
        if kept and kept.exists():
            desk.teach(line.split("\t") for line in kept.read_text("utf-8").splitlines()[start:end])
        else:
            for size in rounds:
                answered(desk, treebank, size)
        found |= figures(load(desk.path), treebank, f"{end} answers")
    return found


def run(data: Path, languages: Sequence[str] = DEVELOPMENT + HELD_OUT, answers: Path | None = None) -> None:
    with tempfile.TemporaryDirectory() as folder:
        results = {name: measure(Treebank(data, name), Path(folder), answers) for name in languages}
    report("Guessed lexemes, %", results, HELD_OUT)


def main(run: Callable[..., None]) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the folder of public data (see docs/benchmarks.md)")
    parser.add_argument("--languages", nargs="+", default=DEVELOPMENT + HELD_OUT)
    parser.add_argument("--answers", type=Path, metavar="DIR", help="replay the answers that are kept here")
    run(**vars(parser.parse_args()))


if __name__ == "__main__":
    main(run)
