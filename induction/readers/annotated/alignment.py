"""Which morphs belong to which written word, where no columns show it.

The morph line may be underlying, leave out hyphens, set clitics apart or have marks for clauses and for
unspoken pronouns. So each word takes a run of cells, and a beam search finds the runs that cost least: a
point for each letter that a word and its run do not share, and a few for going against the hyphens.
"""

from __future__ import annotations

import unicodedata
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from rapidfuzz.distance import LCSseq

from grammars.leipzig import UNKNOWN
from induction.readers.annotated.cleaning import SIGNS, is_unspoken, spelt, tidy, with_plain_signs
from induction.readers.annotated.records import Token
from induction.readers.annotated.words import Cell, analysed, bare

_JOIN_FREE, _SPLIT_AFFIX, _SPLIT_CLITIC, _LEAVE_OUT = 2.0, 4.0, 0.5, 1.5
_LONGEST_RUN = 16
_BEAM = 8

shared_letters = LCSseq.similarity
"""The length of the longest common subsequence."""


class Aligned(NamedTuple):
    tokens: list[Token]
    problem: str = ""
    lost: int = 0
    """The words that the problem left without an analysis."""


class _Path(NamedTuple):
    cost: float
    start: int
    """Where the last word's run began."""
    previous: int
    """How many cells were used up before that word, and before any that were left out ahead of it."""


def unaligned(words: Sequence[str], problem: str) -> Aligned:
    tokens = list(map(bare, words))
    return Aligned(tokens, problem, sum(token.is_word for token in tokens))


def miscounted(glosses: int, glossed: int) -> str:
    return f"it has {glosses} gloss{'es' * (glosses != 1)} for {glossed} words or morphs"


def align(words: Sequence[str], cells: Sequence[Cell]) -> Aligned:
    """The words with their analyses. A stray word or two are left out; any more, and nothing is trusted."""
    cells = [cell._replace(morph=with_plain_signs(tidy(cell.morph))) for cell in cells]
    if not words:
        return _from_morphs(cells)
    if len(words) == len(cells) and all(map(_is_plain_match, words, cells)):
        return Aligned([analysed(word, (cell,)) for word, cell in zip(words, cells, strict=True)])
    cells = [cell for cell in cells if _is_spoken(cell, words)]
    runs = _runs(list(map(letters, words)), [cell.morph for cell in cells])
    pairs = [(word, tuple(cells[n] for n in run)) for word, run in zip(words, runs, strict=True)]
    matched = [(letters(word), letters("".join(c.morph for c in run))) for word, run in pairs if run]
    used = {number for run in runs for number in run}
    stray = [c.morph for n, c in enumerate(cells) if n not in used and c.morph.strip(SIGNS)]
    missing = [word for word, run in pairs if letters(word) and not run]
    shared = sum(shared_letters(*pair) for pair in matched if pair[1])
    likeness = 2 * shared / (sum(len(word + run) for word, run in matched if run) or 1)
    problem = ""
    if missing or stray:
        problem = f"{missing[0]!r} has no morphs" if missing else f"the morph {stray[0]!r} has no word"
        if likeness < 0.7 or 5 * max(len(missing), len(stray)) > len(matched) + len(missing):
            return unaligned(words, problem)
    elif likeness < 0.3 and sum(bool(run) for _, run in matched) > 2 and is_one_script(*matched[0]):
        return unaligned(words, "its morphs are not those of its words")
    return Aligned([analysed(word, run) for word, run in pairs], problem, len(missing))


def align_lists(
    words: Sequence[str], morphs: Sequence[str], glosses: Sequence[str], pos: Sequence[str]
) -> Aligned:
    """The same where the file has already cut each line into cells."""
    if len(morphs) != len(glosses):
        return unaligned(words or list(map(spelt, morphs)), miscounted(len(glosses), len(morphs)))
    pos = pos if len(pos) == len(morphs) else [""] * len(morphs)
    return align(words, [cell for cell in map(Cell, morphs, glosses, pos) if cell.morph])


def _from_morphs(cells: Sequence[Cell]) -> Aligned:
    """With no text line, the words are the morphs run together."""
    runs: list[list[Cell]] = []
    for cell in cells:
        if not cell.morph or (is_unspoken(cell.morph) and not cell.morph.islower()):
            continue
        if runs and (cell.morph[0] in SIGNS or runs[-1][-1].morph[-1] in SIGNS):
            runs[-1].append(cell)
        else:
            runs.append([cell])
    spellings = (spelt("".join(cell.morph for cell in run)) for run in runs)
    return Aligned([analysed(word, tuple(run)) for word, run in zip(spellings, runs, strict=True) if word])


@lru_cache(maxsize=1 << 16)
def letters(text: str) -> str:
    """A word without its case, accents, boundaries and punctuation."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFD", text[:300].lower())))


def is_alike(one: str, other: str) -> bool:
    """Whether two lines have much the same letters, as a text and its morphs have."""
    one, other = (letters("".join(line[:600].split())) for line in (one, other))
    return 2 * shared_letters(one, other) > 0.65 * (len(one) + len(other))


@lru_cache(maxsize=1 << 16)
def _is_plain_match(word: str, cell: Cell) -> bool:
    own, other = letters(word), letters(cell.morph)
    return cell.morph == UNKNOWN or 4 * shared_letters(own, other) >= len(own) + len(other)


def _is_spoken(cell: Cell, words: Sequence[str]) -> bool:
    """Not punctuation, a clause mark such as `#`, or a zero that stands for a whole word."""
    morph = cell.morph
    is_label = morph == cell.gloss and morph.isupper() and not any(map(str.isupper, words[:200]))
    if is_label or is_unspoken(morph):
        return any(letters(word) == letters(morph) != "" for word in words[:200])
    return bool(letters(morph)) or morph in (UNKNOWN, "***") or any(sign in morph for sign in SIGNS)


def is_one_script(one: str, other: str) -> bool:
    return len({unicodedata.name(text[0], "?").split()[0] for text in (one, other) if text}) == 1


def _runs(words: Sequence[str], morphs: Sequence[str]) -> list[range]:
    spellings = list(map(letters, morphs))
    links = [(0.0, 0.0), *map(_link, morphs, morphs[1:])]
    leaving = [
        len(own) + _LEAVE_OUT + link[1] if morph.strip(SIGNS) else 0.0
        for morph, own, link in zip(morphs, spellings, links, strict=False)
    ]
    left = [0.0]
    for cost in leaving:
        left.append(left[-1] + cost)

    def steps(word: str, used: int) -> Iterator[tuple[int, int, float]]:
        """The runs that a word may take next, each with its cost."""
        yield used, used, len(word) + _LEAVE_OUT if word else 0.0
        for start in range(used, min(used + 3, len(morphs)) if word else used):
            cost, run, frees = left[start] - left[used] + links[start][1], "", 0
            for end in range(start, min(start + _LONGEST_RUN, len(morphs))):
                if end > start:
                    cost += links[end][0]
                    frees += links[end][0] > 0
                    if frees > 3 or (links[end][0] and len(run) > len(word) + 2):
                        break
                run += spellings[end]
                if morphs[end].strip(SIGNS):
                    yield start, end + 1, cost + len(word) + len(run) - 2 * shared_letters(word, run)

    beams = [{0: _Path(0.0, 0, 0)}]
    for word in words:
        paths: dict[int, _Path] = {}
        for used, path in beams[-1].items():
            for start, end, cost in steps(word, used):
                if end not in paths or path.cost + cost < paths[end].cost:
                    paths[end] = _Path(path.cost + cost, start, used)
        beams.append(dict(sorted(paths.items(), key=lambda item: item[1].cost)[:_BEAM]))
    end = min(beams[-1], key=lambda used: beams[-1][used].cost - left[used])
    runs = []
    for beam in reversed(beams[1:]):
        runs.append(range(beam[end].start, end))
        end = beam[end].previous
    return runs[::-1]


def _link(one: str, other: str) -> tuple[float, float]:
    """What it costs to have two neighbouring cells in one word, and in two."""
    if not one.strip(SIGNS) or not other.strip(SIGNS):
        return 0.0, 0.0
    signs = one[-1] + other[0]
    if "=" in signs:
        return 0.0, _SPLIT_CLITIC
    return (0.0, _SPLIT_AFFIX) if "-" in signs or "~" in signs else (_JOIN_FREE, 0.0)
