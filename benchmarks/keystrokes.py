"""The keys that a simulated linguist presses to answer what `ask` lists, now and in release 869eda5.

The linguist looks at the list after each key, takes the answer as soon as that is cheap, and else types the
next letter of the first tag that is wrong. On the released screen they take the cheapest of all its
ways to enter the answer. Both screens get the same words, answers and guesses.
"""

import argparse
from collections.abc import Callable, Iterator, Sequence
from functools import cache, partial
from itertools import islice, takewhile
from pathlib import Path
from statistics import mean

from benchmarks.common import table
from benchmarks.treebanks import DEVELOPMENT, HELD_OUT, Treebank
from grammars.features import FEATURES, completions
from grammars.model import Grammar, Tags
from induction import Scorer, induce, teach
from induction.alignment import shared_start
from induction.asking import Candidate
from induction.asking.draft import Draft
from induction.asking.labels import Labels
from induction.assist.answering import Answer, abridged, written

ROUNDS = (25, 25, 25, 25, 100, 100, 100, 100)
VISIBLE = 6
"""The analyses in view at 80 by 24."""
PICKS = ("enter", "f5", "f6", "f7", "f8", "f9")


def _same(one: Answer, other: Answer) -> bool:
    return one[0].casefold() == other[0].casefold() and set(one[1]) == set(other[1])


def _place(answer: Answer, listed: Sequence[Answer]) -> int | None:
    return next((place for place, other in enumerate(listed) if _same(answer, other)), None)


def _lemma_entries(lemma: str, draft: Draft) -> Iterator[tuple[list[str], str, int]]:
    """The ways to give a lemma: its keys, the line that they leave, and how many are the left arrow."""
    guessed = [other.casefold() for other in draft.lemmas]
    if lemma.casefold() in guessed:
        place = guessed.index(lemma.casefold())
        yield ["left"] * place, "", place
        if not place:
            return
        yield [], "", 0
    # The first backspace puts the lemma in the line.
    kept = min(shared_start(guessed[0], lemma.casefold()), len(guessed[0]) - 1)
    if kept:
        yield ["backspace"] * (len(guessed[0]) - kept) + list(lemma[kept:]), lemma, 0
    start = next(
        (lemma[:n] for n in range(2, len(lemma) - 1) if draft.completions(lemma[:n])[:1] == [lemma]), ""
    )
    yield [*start, "tab"] if start else list(lemma), lemma, 0


def _tag_keys(answer: Answer, draft: Draft, line: str) -> list[str] | None:
    """The keys from a line to an answer: the shortest start of each wrong tag, until it is in view."""
    tags, start = answer[1], line

    def listed(line: str) -> list[Answer]:
        return ([x[-1] for x in draft.options(line)] if line else [x[:2] for x in draft.listed()])[:VISIBLE]

    for _ in range(len(tags) + 6):
        if (place := _place(answer, shown := listed(line))) is not None:
            return [*line[len(start) :], PICKS[place] if line else str(place + 1)]
        wrong = [tag for tag in tags if tag not in shown[0][1]]
        tag = (wrong or [tag for tag in shown[0][1] if tag not in tags] or tags)[0]
        short, sign = abridged((tag,)).lower(), "" if tag in tags else "-"
        gaps = [""] if not line else [" "] if line == start else ["", " "]
        tries = [gap + sign + short[:size] for size in range(1, len(short) + 1) for gap in gaps]
        name, _, value = tag.lower().partition("=")
        tries += [f"{gaps[-1]}{sign}{name[:size]}={value[:size]}" for size in (1, 2, 3) if value]
        tries.append(gaps[-1] + sign + tag)

        def mistakes(first: Answer) -> int:
            return len({*first[1]} ^ {*tags}) + 20 * (bool(start) and first[0] != start)

        seen = {}
        for more in sorted(tries, key=len):
            after = listed(line + more)
            seen[more] = mistakes(after[0]) + 10 * ((tag in after[0][1]) != (tag in tags))
            if _place(answer, after) is not None:
                seen[more] = 0
            if seen[more] < mistakes(shown[0]) or not seen[more]:
                break
        line += min(seen, key=seen.__getitem__)
    return None


def keys_now(answer: Answer, new_draft: Callable[[], Draft]) -> list[str]:
    """The keys that give an answer on the question screen."""
    ways = [[*written([answer]), *";" * (len(answer[1]) == 1), "enter"]]
    for keys, line, lefts in _lemma_entries(answer[0], new_draft()):
        if len(keys) + 1 < min(map(len, ways)):
            draft = new_draft()
            for _ in range(lefts):
                draft.next_lemma()
            draft.starts_with_lemma = "backspace" in keys or "tab" in keys
            if rest := _tag_keys(answer, draft, line):
                ways.append(keys + rest)
    if (place := _place(answer, [x[:2] for x in new_draft().listed()[:VISIBLE]])) is not None:
        return [str(place + 1)]
    return min(ways, key=len)


def _starts(typed: str, tag: str) -> bool:
    names = (tag, tag.rpartition("=")[2], FEATURES.get(tag, ""))
    return any(name.casefold().startswith(typed.casefold()) for name in names)


def _tag_keys_then(tag: str, own: list[str]) -> int:
    """The fewest keys for one tag as released: all its letters, or some of them and tab until it comes."""
    ways = [len(tag)]
    for name in {tag, tag.rpartition("=")[2]}:
        for size in range(1, len(name)):
            start = name[:size]
            by_value = [x for x in own if x.rpartition("=")[2].casefold().startswith(start.casefold())]
            found = sorted(dict.fromkeys([*completions(start, own), *by_value]), key=lambda x: x not in own)
            ways += [size + found.index(tag) + 1] if tag in found[:9] else []
    return min(ways)


def _searches_then(tags: Tags, labels: list[Tags]) -> Iterator[int]:
    """The keys that find a label in use as released, as the starts of its tags narrow the list."""
    typed = 0
    while tags in labels:
        yield max(typed - 1, 0) + labels.index(tags) + 1
        starts = [abridged((tag,)).rpartition(":")[2][:size] for tag in tags for size in (1, 2, 3)]
        narrowed = [([x for x in labels if any(_starts(start, t) for t in x)], start) for start in starts]
        narrowed = [pair for pair in narrowed if tags in pair[0]]
        fewer, start = min(narrowed, key=lambda x: x[0].index(tags) + len(x[1]), default=(labels, ""))
        if fewer.index(tags) == labels.index(tags):
            return
        labels, typed = fewer, typed + len(start) + 1


def keys_then(answer: Answer, offered: Sequence[Candidate], labels: Labels, lemmas: list[str]) -> int:
    """How many keys the answer took on the released screen, which offered five analyses."""
    (lemma, tags), offered = answer, offered[:5]
    if _place(answer, [x[:2] for x in offered]) is not None:
        return 1
    ways = [len(lemma) + 1]
    for size in range(1, len(lemma)):
        found = [
            x for x in dict.fromkeys([*(x.lemma for x in offered), *lemmas]) if x.startswith(lemma[:size])
        ]
        ways += [size + found.index(lemma) + 2] if lemma in found else []
    ways += [row + 1 for row, x in enumerate(offered) if x.lemma.casefold() == lemma.casefold()]
    spelt = [_tag_keys_then(tag, labels.tags) for tag in tags]
    likely = sorted(offered, key=lambda x: x.lemma != lemma)
    listed = [x for x in dict.fromkeys([*(x.tags for x in likely), *labels.labels]) if x]
    totals = [min(ways) + min([sum(spelt) + len(tags) - 1, *_searches_then(tags, listed)])]
    for row, x in enumerate(offered):
        if x.lemma.casefold() == lemma.casefold():
            # Copy the analysis into the line, delete its tags from the first wrong one, and type the rest.
            kept = sum(1 for _ in takewhile(bool, map(str.__eq__, x.tags, tags)))
            totals.append(row + 1 + len(x.tags) - kept + sum(spelt[kept:]) + max(len(tags) - kept - 1, 0))
    return min(totals) + 1


def questions(treebank: Treebank, sizes: Sequence[int]) -> Iterator[tuple[str, Answer, Scorer]]:
    """Each word that is asked about, with its answer and the scorer of its round."""
    grammar: Grammar = induce(treebank.corpus)
    for number, size in enumerate(sizes, 1):
        scorer = Scorer(grammar, treebank.corpus)
        rows = list(islice(filter(None, map(treebank.answers.get, scorer.questions())), size))
        yield from ((row.form, (row.lemma, row.tags), scorer) for row in rows)
        if number < len(sizes):
            grammar = teach(grammar, rows, treebank.corpus)


def measure(treebank: Treebank, sizes: Sequence[int]) -> tuple[float, float]:
    """The mean keys for an answer, on the released screen and now."""
    given: list[Answer] = []
    then, now = [], []
    for word, answer, scorer in questions(treebank, sizes):
        labels, offered = Labels(tags for _, tags in given), scorer.analyses(word, VISIBLE)
        then.append(keys_then(answer, offered, labels, [*(lemma for lemma, _ in given), word]))
        now.append(
            len(keys_now(answer, partial(Draft, word, offered, cache(partial(scorer.choices, word)), labels)))
        )
        given.append(answer)
    return mean(then), mean(now)


def run(data: Path, languages: Sequence[str] = DEVELOPMENT + HELD_OUT, rounds: int = len(ROUNDS)) -> None:
    def rows() -> Iterator[list[object]]:
        figures = []
        for name in languages:
            figures.append(measure(Treebank(data, name), ROUNDS[:rounds]))
            yield [name, *figures[-1], figures[-1][1] / figures[-1][0]]
        then, now = map(mean, zip(*figures, strict=True))
        yield ["mean", then, now, now / then]

    table(
        f"Keys for an answer, over {sum(ROUNDS[:rounds])}", ["Language", "Released", "Now", "Ratio"], rows()
    )


def main(run: object) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the folder of public data (see docs/benchmarks.md)")
    parser.add_argument("--languages", nargs="+", default=DEVELOPMENT + HELD_OUT)
    parser.add_argument("--rounds", type=int, default=len(ROUNDS), help="the first four have 25 answers each")
    arguments = parser.parse_args()
    run(arguments.data, arguments.languages, arguments.rounds)


if __name__ == "__main__":
    main(run)
