"""Glossing: word accuracy beside lookup, what is used of real files, a dictionary's coverage, and costs.

Set GLOSSING_SET=dev to score on the development sets, which are the ones to tune on.
"""

import os
import tempfile
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from random import Random
from statistics import mean
from typing import NamedTuple

from benchmarks.common import cost, main, script, table
from fst_export import Analyzer, export
from fst_export.transducers import compiled
from grammars import leipzig
from grammars.edits.classes import set_status
from grammars.file import load
from grammars.model import Grammar
from induction import induce, read_corpus
from induction.build.learning import learn
from induction.glossing import Glosser, take
from induction.readers.annotated import Analyses, read_analyses

LANGUAGES = {"ddo": "Tsez", "usp": "Uspanteko", "nyb": "Nyangbo"}
SIZES = (100, 1_000)


class Gold(NamedTuple):
    text: str
    morphs: list[str]
    glosses: list[str]
    translation: str


class Score(NamedTuple):
    """Percentages of the tokens, of those whose word was not taught, and of those with an unknown stem."""

    words: float
    unseen: float
    cuts: float


def gold_of(path: Path) -> list[Gold]:
    """The lines as they stand in the file, not as the product reads them."""
    records = (record for record in path.read_text("utf-8").split("\n\n") if record.strip())
    fields = ({line[1]: line[3:] for line in record.split("\n") if line} for record in records)
    return [Gold(each["t"], each["m"].split(), each["g"].split(), each.get("l", "")) for each in fields]


def analyses_of(path: Path, size: int | None = None) -> Analyses:
    analyses = read_analyses(path)
    assert analyses
    return replace(analyses, sentences=analyses.sentences[:size])


System = Callable[[str], list[tuple[str, str]]]
"""From a line to the morphs and the gloss of each token."""


def by_glosser(glosser: Glosser, translated: Sequence[Gold] = ()) -> System:
    translations = {sentence.text: sentence.translation for sentence in translated}

    def gloss(line: str) -> list[tuple[str, str]]:
        tokens = glosser.sentence(line, translations.get(line, "")).tokens
        return [(token.morphs or token.form, token.gloss or token.form) for token in tokens]

    return gloss


def by_lookup(taught: Sequence[Gold]) -> System:
    """Each token's commonest gloss."""
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    for sentence in taught:
        for token, gloss in zip(sentence.text.lower().split(), sentence.glosses, strict=False):
            counts[_bare(token)][gloss] += 1
    best = {word: glosses.most_common(1)[0][0] for word, glosses in counts.items()}
    return lambda line: [(x, best.get(_bare(x.lower()), leipzig.UNKNOWN)) for x in line.split()]


def _bare(token: str) -> str:
    return token.strip('.,;:!?"“”«»¡¿()…') or token


def score(gloss: System, taught: Sequence[Gold], test: Sequence[Gold]) -> Score:
    seen = {_bare(token) for sentence in taught for token in sentence.text.lower().split()}
    right, unseen, cuts = [], [], []
    for sentence in test:
        found = gloss(sentence.text)
        found += [("", "")] * (len(sentence.glosses) - len(found))
        right += [own == true for (_, own), true in zip(found, sentence.glosses, strict=False)]
        rows = zip(sentence.text.lower().split(), found, sentence.morphs, sentence.glosses, strict=False)
        for token, (morphs, own), true_morphs, true in rows:
            unseen += [own == true] * (_bare(token) not in seen)
            cuts += [morphs.lower() == true_morphs.lower()] * (leipzig.UNKNOWN in own)
    return Score(*(100 * mean(each or [False]) for each in (right, unseen, cuts)))


def accuracy(folder: Path, split: str, size: int | None) -> Iterator[list[object]]:
    rows = []
    for code, name in LANGUAGES.items():
        train = folder / f"{code}-train.txt"
        taught, test = gold_of(train), gold_of(folder / f"{code}-{split}.txt")
        grammar = take(Grammar(), analyses_of(train, size)).grammar
        glosser = Glosser.of(grammar)
        ours = score(by_glosser(glosser), taught[:size], test)
        row = [score(by_lookup(taught[:size]), taught[:size], test).words, ours.words, ours.unseen, ours.cuts]
        if not size:
            row.append(score(by_glosser(glosser, test), taught, test).words)
        else:
            lines = (sentence.text.split() for sentence in taught[size:])
            counts = Counter(grammar.orthography.normalize(_bare(token)) for line in lines for token in line)
            helped = score(by_glosser(Glosser.of(grammar, counts=counts)), taught[:size], test)
            row += [helped.words, helped.cuts]
        rows.append(row)
        yield [name, *row]
    yield ["mean", *map(mean, zip(*rows, strict=True))]


def shares(data: Path) -> Iterator[list[object]]:
    """Of each file: what was taken, and the taught analyses that the analyzer and the classes give back."""
    for path in sorted([*data.glob("glossed/*"), *data.glob("lexicons/*")]):
        if path.stem.endswith(("-dev", "-test")):
            continue
        lesson = take(Grammar(), analyses_of(path))
        grammar = lesson.grammar
        with tempfile.TemporaryDirectory() as folder:
            export(grammar, Path(folder), "g")
            analyze = Analyzer(Path(folder, "g.analyzer.fst")).analyze
            back = mean(
                (x.lemma, x.tags) in [(y.lemma, y.tags) for y in analyze(x.form)] for x in grammar.words
            )
        words = Random(0).sample(grammar.words, min(500, len(grammar.words)))
        exact = compiled(replace(grammar, words=()))[0].exact
        derived = mean(
            any({x.lemma, *x.tags[1:]} <= set(found.split("+")) for found, _ in exact(x.form)) for x in words
        )
        yield [
            path.name,
            f"{lesson.offered:,}",
            100 * lesson.taken / lesson.offered,
            100.0 * back,
            100.0 * derived,
        ]


def dictionary(path: Path) -> Iterator[list[object]]:
    """The share of half a dictionary's example sentences that is analyzed. The other half is the corpus.

    The sentences' own glosses are withheld.
    """
    whole = analyses_of(path)
    sentences = list(dict.fromkeys(example.written for entry in whole.entries for example in entry.examples))
    entries = replace(whole, entries=tuple(replace(entry, examples=()) for entry in whole.entries))
    with tempfile.TemporaryDirectory() as folder:
        text = Path(folder, "examples.txt")
        text.write_text("\n".join(sentences[::2]), "utf-8")
        corpus = read_corpus([text])
        text.write_text("\n".join(sentences[1::2]), "utf-8")
        unseen = read_corpus([text], corpus.orthography)
    induced = induce(corpus)
    alone = take(Grammar(orthography=corpus.orthography), entries).grammar
    both = learn(take(induced, entries).grammar, corpus)
    for name, grammar in {
        "Induced from the corpus": induced,
        "The dictionary alone": alone,
        "Both": both,
    }.items():
        exact = compiled(set_status(grammar, [cls.id for cls in grammar.classes], "approved"))[0].exact
        known = [count for word, count in unseen.counts.items() if exact(word)]
        yield [name, 100 * sum(known) / unseen.tokens, 100 * len(known) / len(unseen.counts)]


def costs(folder: Path) -> Iterator[list[object]]:
    command, new = (
        script("morph-tui"),
        [x.text for name in ("dev", "test") for x in gold_of(folder / f"ddo-{name}.txt")],
    )
    with tempfile.TemporaryDirectory() as scratch:
        grammar, text = Path(scratch, "tsez.morph.toml"), Path(scratch, "text.txt")
        yield ["teach", "", *cost([command, "teach", folder / "ddo-train.txt", "-g", grammar])[1:], ""]
        gloss: list[str | Path] = [command, "gloss", text, "-g", grammar]
        text.write_text(new[0], "utf-8")
        yield ["the first gloss, which learns", "", *cost(gloss)[1:], ""]
        start = cost(gloss)
        yield ["start-up", "", *start[1:], ""]
        # A mark at the end keeps a sentence from being known as one that was taught.
        old = [example.text + "…" for example in load(grammar).examples]
        for name, lines in {
            "new text": new,
            "all the text": old + new,
            "the same, ten times": (old + new) * 10,
        }.items():
            text.write_text("\n".join(lines), "utf-8")
            words, spent = sum(len(line.split()) for line in lines), cost(gloss)
            yield [
                f"gloss {name}",
                f"{words:,}",
                *spent[1:],
                f"{words / (spent.cpu_seconds - start.cpu_seconds):,.0f}",
            ]


def run(data: Path) -> None:
    folder, split = data / "glossed", os.environ.get("GLOSSING_SET", "test")
    header = ["", "lookup", "words", "unseen words", "cuts around ???"]
    title = f"Accuracy on the {split} sets, taught every sentence"
    table(title, [*header, "words, with translations"], accuracy(folder, split, None))
    for size in SIZES:
        more = [*header, "words, with unglossed text", "cuts, with it"]
        table(f"Taught the first {size:,} sentences", more, accuracy(folder, split, size))
    table(
        "Real files",
        ["file", "words or entries", "% taken", "% given back", "% by the classes alone"],
        shares(data),
    )
    table(
        "Palula's example sentences",
        ["grammar", "% of tokens", "% of types"],
        dictionary(data / "lexicons" / "palula.mdf.sfm"),
    )
    table("Costs on Tsez", ["", "words", "CPU seconds", "MB", "words a CPU second"], costs(folder))


if __name__ == "__main__":
    main(run)
