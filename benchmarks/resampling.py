"""Corpora of kinds that the public data lacks, made from those that it has: long books and word lists."""

import random
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from pathlib import Path

from benchmarks.common import main, table
from benchmarks.proposals import boundary_score, corpus, lexeme_score, proposed
from benchmarks.treebanks import Treebank
from induction.alignment import shared_start
from induction.evaluation.lexemes import lexeme_f1
from induction.grouping import lexeme_groups
from induction.readers.corpus import Corpus
from induction.vowels import find_vowels

_INFLECTING = ("NOUN", "VERB", "ADJ", "PROPN")


def word_list(words: Iterable[str], like: Corpus) -> Corpus:
    """Words in alphabetical order, with no counts."""
    return Corpus(dict.fromkeys(sorted(words), 1), like.orthography)


def long_book(treebank: Treebank, tokens: int = 300_000) -> tuple[Corpus, list[list[str]]]:
    """A corpus as long as a Bible, with few lexemes in many forms; and the forms of its lexemes.

    Each token is a lemma of the treebank, drawn by its frequency. It is inflected as a word is whose lemma
    has the same part of speech, last vowel and last letter. Most of the forms are real words.
    """
    counts, dice = treebank.corpus.counts, random.Random(0)
    vowels = find_vowels(list(counts))

    def kind(lemma: str, pos: str) -> tuple[str, ...]:
        return pos, next((x for x in lemma[::-1] if x in vowels), ""), lemma[-1] * (lemma[-1] in vowels)

    rows = [row for row in treebank.answers.values() if row.lemma.isalpha()]
    rewrites = defaultdict(list)
    for lemma, form, tags in rows:
        if (kept := shared_start(lemma, form)) > 1:
            rewrites[kind(lemma, tags[0])].append((lemma[kept:], form[kept:]))
    found: Counter[str] = Counter()
    lexemes = defaultdict(dict)
    for (lemma, form, tags), count in Counter(
        dice.choices(rows, [counts[x.form] for x in rows], k=tokens)
    ).items():
        found[form] += count
        if tags[0] in _INFLECTING:
            fitting = [(old, new) for old, new in rewrites[kind(lemma, tags[0])] if lemma[2:].endswith(old)]
            drawn = dice.choices(fitting, k=count // 2) if fitting else []
            forms = [lemma.removesuffix(old) + new for old, new in drawn]
            found.update(forms)
            found[form] -= len(forms)
            lexemes[lemma, tags[0]] |= dict.fromkeys([form, *forms])
    groups = [list(forms) for (_, pos), forms in lexemes.items() if len(forms) > 1 and pos != "PROPN"]
    return Corpus(dict(found.most_common()), treebank.corpus.orthography), groups


def _rows(data: Path) -> Iterator[list[object]]:
    for name in ("tr", "fi"):
        book, gold = long_book(Treebank(data, name))
        yield [f"{name}, as a long book", lexeme_f1(lexeme_groups(proposed(book), book.counts), gold).f1, ""]
    for name in ("ddo-tsez", "nyb-nyangbo"):
        text = corpus(data, name)
        grammar = proposed(word_list(text.counts, text))
        yield [
            f"{name}, as a word list",
            lexeme_score(data, name, grammar),
            boundary_score(data, name, grammar),
        ]


def run(data: Path) -> None:
    table("Long books and word lists", ["Corpus", "Lexeme F1", "Boundary F1"], _rows(data))


if __name__ == "__main__":
    main(run)
