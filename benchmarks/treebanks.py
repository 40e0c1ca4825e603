"""A treebank as a simulated linguist, who answers questions, and as unseen text to score an analyzer on."""

import gzip
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from induction import Row, read_corpus
from induction.alignment import edit_between, shared_start

DEVELOPMENT = ("de", "es", "fi", "id", "quc", "ru", "tr")
HELD_OUT = ("el", "sme", "wo")

_OPEN = ("NOUN", "VERB", "ADJ")
_UNSCORED = ("PROPN", "PUNCT", "SYM", "X")

Guess = tuple[str, tuple[str, ...], bool]
"""A lemma, its tags, and whether they were guessed."""


class Score(NamedTuple):
    """Percentages of the unseen tokens."""

    lemma: float
    tags: float
    known: float


def _tokens(path: Path) -> Iterator[Row]:
    """The tokens that are one syntactic word and have a lemma."""
    last = 0
    with gzip.open(path, "rt", encoding="utf-8") as lines:
        for line in lines:
            fields = line.rstrip("\n").split("\t")
            if len(fields) < 6:
                last = 0
            elif "-" in fields[0]:
                last = int(fields[0].partition("-")[2])
            elif fields[0].isdecimal() and int(fields[0]) > last and fields[2] != "_":
                features = fields[5].split("|") if fields[5] != "_" else []
                yield Row(fields[2], fields[1], (fields[3], *features))


class Treebank:
    def __init__(self, data: Path, name: str) -> None:
        self.name, self._folder = name, data / "treebanks"
        self.path = self._folder / f"{name}.conllu.gz"
        self.text = self._folder / f"{name}.txt"
        self.corpus = read_corpus([self.text])
        self.fold = self.corpus.orthography.normalize

    def bare(self, lemma: str) -> str:
        """A lemma as it is scored."""
        return self.fold(lemma.replace("#", ""))

    @cached_property
    def written(self) -> dict[str, Row]:
        """Each word's commonest analysis, with its lemma as the treebank has it, commonest word first."""
        seen: dict[str, Counter[Row]] = defaultdict(Counter)
        for lemma, form, tags in _tokens(self.path):
            seen[self.fold(form)][Row(lemma, self.fold(form), tags)] += 1
        return {word: seen[word].most_common(1)[0][0] for word in self.corpus.counts if word in seen}

    @cached_property
    def answers(self) -> dict[str, Row]:
        """The same, with bare lemmas."""
        return {word: row._replace(lemma=self.bare(row.lemma)) for word, row in self.written.items()}

    @cached_property
    def unseen(self) -> Counter[Row]:
        tokens = _tokens(self._folder / f"{self.name}.unseen.conllu.gz")
        return Counter(row for row in tokens if row.form.isalpha() and row.tags[0] not in _UNSCORED)

    def score(self, first: Callable[[str], Guess | None]) -> Score:
        """Score a function that gives the first analysis of a folded word."""
        found = {word: first(word) for word in {self.fold(row.form) for row in self.unseen}}
        lemmas = tags = known = 0
        for row, count in self.unseen.items():
            if guess := found[self.fold(row.form)]:
                right = self.bare(guess[0]) == self.bare(row.lemma)
                lemmas += count * right
                tags += count * (right and set(guess[1]) == set(row.tags))
                known += count * (not guess[2])
        return Score(*(100 * part / self.unseen.total() for part in (lemmas, tags, known)))

    @cached_property
    def new_forms(self) -> Counter[Row]:
        """The unseen nouns, verbs and adjectives whose word the corpus lacks, and whose lemma it has."""
        tokens = list(_tokens(self.path))
        words, lemmas = {self.fold(x.form) for x in tokens}, {self.bare(x.lemma) for x in tokens}
        found = Counter[Row]()
        for row, count in self.unseen.items():
            if row.tags[0] in _OPEN and self.fold(row.form) not in words and self.bare(row.lemma) in lemmas:
                found[row._replace(lemma=row.lemma.replace("#", ""))] += count
        return found

    def suffix_rule(self, answers: Iterable[Sequence[str]]) -> float:
        """Inflect by the commonest rewrite of the answers with the same tags and the longest same ending."""
        rewrites: dict[tuple[str, str], Counter[tuple[str, ...]]] = defaultdict(Counter)
        for lemma, form, tags in ((self.bare(x[0]), self.fold(x[1]), x[2]) for x in answers):
            first, last, prefix, suffix = edit_between(form, lemma)
            for start in range(len(lemma) - len(suffix) + 1):
                rewrites[tags, lemma[start:]][prefix, suffix, form[:first], form[last:]] += 1
        wanted: dict[tuple[str, str], set[str]] = defaultdict(set)
        for row in self.new_forms:
            wanted[";".join(row.tags), self.bare(row.lemma)].add(self.fold(row.form))
        right = 0
        for (tags, lemma), forms in wanted.items():
            known = (rewrites[key] for n in range(len(lemma) + 1) if (key := (tags, lemma[n:])) in rewrites)
            prefix, suffix, before, after = next(known, Counter([("",) * 4])).most_common(1)[0][0]
            right += before + lemma.removesuffix(suffix).removeprefix(prefix) + after in forms
        return 100 * right / len(wanted)

    def baseline(self, size: int | None) -> Score:
        """Answer the commonest words, and give others the commonest rewrite of their longest known end."""
        taught = dict(list(self.answers.items())[:size])
        rewrites: dict[str, Counter[tuple[int, str, tuple[str, ...]]]] = defaultdict(Counter)
        for lemma, form, tags in taught.values():
            kept = shared_start(form, lemma)
            for start in range(kept + 1):
                rewrites[form[start:]][len(form) - kept, lemma[kept:], tags] += 1

        def first(word: str) -> Guess:
            if word in taught:
                return taught[word].lemma, taught[word].tags, False
            for start in range(len(word)):
                if word[start:] in rewrites:
                    lost, gained, tags = rewrites[word[start:]].most_common(1)[0][0]
                    return word[: len(word) - lost] + gained, tags, True
            return word, (), True

        return self.score(first)
