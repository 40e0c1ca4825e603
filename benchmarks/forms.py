"""How well other verbs inflect after 100 forms that `ask --forms` chose, and after 100 at random.

The simulated linguist knows the Wiktionary training tables, and skips what is not in them. Cells are known by
their tags, so they first answer for the first 50 verb forms that `ask` lists, or give one whole table. Random
forms are any cell of any verb that the corpus has, and so bring labels that `ask` has yet to find out about.
The score is the share of the held-out tables' cells for
which `generate --guess` gives the right form first.
"""

import argparse
import gzip
import tempfile
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice
from pathlib import Path
from random import Random

from benchmarks.asking import Desk
from benchmarks.common import table
from induction import read_corpus

CORPORA = {"es": "es-news-40k", "fi": "fi-tdt"}
STARTS = ("words", "table")
ROUNDS = (25, 25, 25, 25)

Row = tuple[str, str, str]


def _rows(path: Path) -> list[Row]:
    """A table's rows, with a part of speech before the tags. Idioms repeat a verb, and are left out."""
    with (gzip.open if path.suffix == ".gz" else open)(path, "rt", encoding="utf-8") as lines:
        cells = (line.rstrip("\n").split("\t") for line in lines if line.strip())
        return [(lemma, form, f"V;{tags}") for lemma, form, tags in cells if " " not in lemma]


class Linguist:
    def __init__(self, data: Path, language: str, held_out: str, every: int = 1) -> None:
        self.corpus = data / "corpora" / f"{CORPORA[language]}.txt"
        rows = _rows(data / "tables" / "wiktionary" / f"{language}-verb-train.tsv.gz")
        self.held_out = _rows(data / "tables" / "wiktionary" / f"{language}-verb-{held_out}.tsv")
        scored = set(sorted({lemma for lemma, _, _ in self.held_out})[::every])
        self.held_out = [row for row in self.held_out if row[0] in scored]
        self.cells = {(row[0], frozenset(row[2].split(";"))): row for row in reversed(rows)}
        self.skips = 0
        counts = read_corpus([self.corpus]).counts
        self.words: dict[str, Row] = {}
        self.tables: dict[str, list[Row]] = defaultdict(list)
        for row in rows:
            self.tables[row[0]].append(row)
        attested = {lemma: len({x[1] for x in own if x[1] in counts}) for lemma, own in self.tables.items()}
        self.verbs = sorted((x for x in attested if attested[x] > 1), key=lambda lemma: -attested[lemma])
        """Those with two forms or more in the corpus, from the most to the fewest."""
        for lemma in self.verbs:
            # Of the cells that a form fills, a third person is the likeliest in a text.
            for row in sorted(self.tables[lemma], key=lambda row: "person=3" not in row[2]):
                self.words.setdefault(row[1], row)

    def start(self, desk: Desk, how: str) -> None:
        desk.run("induce", self.corpus)
        if how == "table":
            desk.teach(self.tables[self.verbs[len(self.verbs) // 20]])
        for _ in range(2 * (how == "words")):
            asked = (self.words.get(form) for _, form, _ in desk.run("ask", "--count", 1500))
            desk.teach(islice(filter(None, asked), 25))

    def answers(self, asked: Iterable[Sequence[str]], size: int) -> list[Row]:
        """The first answers to some questions. One with no tags asks for those of its form."""
        given: dict[Row, None] = {}
        for lemma, form, tags in asked:
            row = self.cells.get((lemma, frozenset(tags.split(";")))) if tags else self.words.get(form)
            if row:
                given[row] = None
            self.skips += not row
            if len(given) == size:
                break
        return list(given)

    def answer_forms(self, desk: Desk) -> None:
        for size in ROUNDS:
            asked = desk.run("ask", "--forms", "--count", 8 * size)
            desk.teach(self.answers(asked, size), "--add")

    def answer_at_random(self, desk: Desk, seed: int) -> None:
        rows = [row for lemma in self.verbs for row in self.tables[lemma]]
        desk.teach(Random(seed).sample(rows, sum(ROUNDS)), "--add")

    def score(self, desk: Desk) -> float:
        generator, right = desk.generator(), 0
        for lemma, form, tags in self.held_out:
            found = generator.generate("+".join((lemma, *tags.split(";"))), guess=True)
            right += bool(found) and found[0].word == form
        return 100 * right / len(self.held_out)


def _figures(linguist: Linguist, start: str, seeds: int) -> Iterator[float]:
    with tempfile.TemporaryDirectory() as folder:
        desk = Desk(Path(folder), "start")
        linguist.start(desk, start)
        yield linguist.score(desk)
        linguist.skips = 0
        linguist.answer_forms(asked := desk.copy("asked"))
        yield linguist.score(asked)
        yield linguist.skips
        scores = []
        for seed in range(seeds):
            linguist.answer_at_random(other := desk.copy(f"random{seed}"), seed)
            scores.append(linguist.score(other))
        yield sum(scores) / seeds


def run(
    data: Path, languages: Sequence[str], starts: Sequence[str], held_out: str, seeds: int, every: int
) -> None:
    linguists = ((language, Linguist(data.resolve(), language, held_out, every)) for language in languages)
    table(
        f"Right forms of the {held_out} verbs, %",
        ["Language", "Start", "Before", "After `ask --forms`", "Its skips", "After random forms"],
        ([name, start, *_figures(own, start, seeds)] for name, own in linguists for start in starts),
    )


def main(run: Callable[..., None]) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the folder of public data (see docs/benchmarks.md)")
    parser.add_argument("--languages", nargs="+", default=list(CORPORA), choices=list(CORPORA))
    parser.add_argument("--starts", nargs="+", default=STARTS, choices=STARTS)
    parser.add_argument("--held-out", default="test", choices=["dev", "test"], help="tune only on dev")
    parser.add_argument("--seeds", type=int, default=3, help="how many random choices to average")
    parser.add_argument("--every", type=int, default=1, metavar="N", help="score only every Nth verb")
    run(**vars(parser.parse_args()))


if __name__ == "__main__":
    main(run)
