"""Rules, and the pairs of words that each might relate, from spelling alone (section 3.1).

With `re` taken off `realigned` and `reacted`, a trie of the words branches after `align` and `act`, which
makes `ed` a potential suffix. A trie of the words backwards, without such suffixes, makes `re` a potential
prefix. The circumfixes `re~ed` and `~ing` share the stems `align` and `view`, so they form a rule, and
`realigned`/`aligning` is one of its pairs. A capital is a prefix too: `Abuse` is `CAPITAL` + `abuse`.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from grammars.progress import Progress, silent
from induction.published.conflation.options import Options
from induction.published.conflation.sets import Circumfix, minimal
from induction.published.conflation.text import Ints

CAPITAL = "\x01"


@dataclass(frozen=True, eq=False)
class Candidates:
    """Pairs of potential morphological variants. The arrays have one entry a pair."""

    rules: list[tuple[Circumfix, Circumfix]]
    rule: Ints
    first: Ints
    """The number of the word that has the rule's first circumfix."""
    second: Ints


def find_candidates(words: Sequence[str], options: Options, progress: Progress = silent) -> Candidates:
    """The rules among words in which each character is one letter, those with the most pairs first."""
    progress("Finding affixes", 0)
    prefixes, suffixes = potential_affixes(words, options)
    by_stem: dict[str, list[tuple[Circumfix, int]]] = defaultdict(list)
    for number, word in enumerate(words):
        for start, end in _cuts(word, prefixes, suffixes, options.min_stem):
            by_stem[word[start:end]].append(((word[:start], word[end:]), number))
    shared = [forms for forms in by_stem.values() if len(forms) > 1]
    stems = Counter(circumfix for forms in shared for circumfix, _ in forms)
    rulesets: dict[tuple[Circumfix, Circumfix], list[tuple[int, int]]] = defaultdict(list)
    for done, forms in enumerate(shared):
        if done % 1000 == 0:
            progress("Pairing words", 0.3 + 0.7 * done / len(shared))
        kept = sorted(form for form in forms if stems[form[0]] >= options.min_shared_stems)
        for (one, first), (other, second) in combinations(kept, 2):
            if minimal(one, other):
                rulesets[one, other].append((first, second))
    rules = [rule for rule, pairs in rulesets.items() if len(pairs) >= options.min_pairs]
    rules.sort(key=lambda rule: (-len(rulesets[rule]), rule))
    rows = [(number, *pair) for number, rule in enumerate(rules) for pair in rulesets[rule]]
    return Candidates(rules, *np.array(rows, dtype=np.int64).reshape(-1, 3).T)


def potential_affixes(words: Sequence[str], options: Options) -> tuple[set[str], set[str]]:
    """The prefixes and the suffixes that tries suggest. The empty one is among both."""
    prefixes, suffixes = {"", CAPITAL}, {""}
    if options.affixes != "prefix":
        beginnings = Counter(word[:cut] for word in words for cut in range(1, len(word)))
        pseudo = {start for start, times in beginnings.items() if times > options.min_beginnings}
        suffixes |= _branches(_stripped(words, pseudo), options.min_branches)
    if options.affixes != "suffix":
        backwards = _stripped((word[::-1] for word in words), {suffix[::-1] for suffix in suffixes})
        prefixes |= {branch[::-1] for branch in _branches(backwards, options.min_branches)}
    return prefixes, suffixes


def _stripped(words: Iterable[str], starts: set[str]) -> set[str]:
    """The words, and what is left of them without any of some beginnings."""
    return {word[cut:] for word in words for cut in range(len(word)) if not cut or word[:cut] in starts}


def _branches(words: set[str], fewest: int) -> set[str]:
    """The endings that often hang from a fork in the words' trie."""
    trie: dict[str, set[str]] = defaultdict(set)
    for word in words:
        for cut in range(1, len(word) + 1):
            trie[word[:cut]].add(word[cut : cut + 1])
    hanging = Counter(
        word[cut:] for word in words for cut in range(1, len(word)) if len(trie[word[:cut]]) > 1
    )
    return {ending for ending, times in hanging.items() if times >= fewest}


def _cuts(word: str, prefixes: set[str], suffixes: set[str], min_stem: int) -> Iterator[tuple[int, int]]:
    ends = [end for end in range(len(word) + 1) if word[end:] in suffixes]
    for start in range(word.startswith(CAPITAL), len(word)):
        if word[:start] in prefixes:
            yield from ((start, end) for end in ends if end - start >= min_stem)
