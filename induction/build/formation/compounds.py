"""Patterns of compounds.

One says that some known word, changed at its end, may stand before any word of one part of speech. It is kept
if it gives many words their own lemmas, and seldom gives one a wrong lemma.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from grammars.formation import SHORTEST, Pattern
from grammars.model import Grammar, Tags, Word
from induction.teaching.answers import bare_lemma

_DROPPED, _ADDED = 3, 2
"""The most letters that the first part of a compound loses, and the longest linking element."""

_PRECISION = 0.75
"""How often a pattern must give the right lemma. The guesser, which it comes before, does about as well."""

_FIRST, _FURTHER, _SHARE = 10, 3, 0.01
"""The different parts that a first pattern must show, and a further one; the first one's share of lemmas."""

_INFERRED_SHARE = 0.015


def compounds(grammar: Grammar, words: Sequence[Word], *, inferred: bool = False) -> Iterator[Pattern]:
    """`inferred` words may be cut or labelled wrongly, so their parts must be longer and more of them."""
    least, share = (SHORTEST + 1, _INFERRED_SHARE) if inferred else (SHORTEST, _SHARE)
    if inferred and _joined_share({word.lemma for word in words}, least) < share:
        return
    fold = grammar.orthography.normalize
    readings: dict[str, set[tuple[str, Tags]]] = defaultdict(set)
    beginnings: dict[str, set[tuple[Tags, str]]] = defaultdict(set)
    for word in words:
        form, lemma = fold(word.form), bare_lemma(grammar, word.lemma)
        readings[form].add((lemma, word.tags[:1]))
        for size in range(max(SHORTEST, len(lemma) - _DROPPED), len(lemma) + 1):
            beginnings[lemma[:size]].add((word.tags[:1], lemma[size:]))
        if len(form) >= SHORTEST and word.tags[1:]:
            beginnings[form].add((word.tags, ""))
    right: dict[Pattern, dict[str, int]] = defaultdict(dict)
    wrong: dict[Pattern, set[str]] = defaultdict(set)
    for form, own in readings.items():
        lemmas = {lemma for lemma, _ in own}
        for cut in range(SHORTEST, len(form) - least + 1):
            if form[cut:] not in readings:
                continue
            heads = [head for head in readings[form[cut:]] if len(head[0]) >= least]
            for base, old, new in _sources(form[:cut], beginnings) if heads else ():
                for head, pos in heads:
                    size = min(len(head), cut - len(new) + len(old), SHORTEST + 1)
                    for shortest in range(least, size + 1):
                        pattern = Pattern("compound", base, (old, new), head=pos, shortest=shortest)
                        if (form[:cut] + head, pos) in own:
                            right[pattern][form[:cut] + head] = cut
                        elif form[:cut] + head not in lemmas:
                            wrong[pattern].add(min(lemmas))
    sizes = Counter(pos for _, pos in set().union(*readings.values()))
    for pos in sorted(sizes):
        own_right = {x: lemmas for x, lemmas in right.items() if x.head == pos and len(lemmas) >= _FURTHER}
        yield from _cover(own_right, wrong, max(_FIRST, share * sizes[pos]), inferred)


def _joined_share(lemmas: set[str], least: int) -> float:
    """How many lemmas are two others, with at most a letter between. It spares most languages the search."""
    cuts = ((x, n) for x in lemmas for n in range(least, len(x) - least + 1) if x[n:] in lemmas)
    return len({x for x, n in cuts if x[:n] in lemmas or x[: n - 1] in lemmas}) / max(len(lemmas), 1)


def _sources(first: str, beginnings: dict[str, set[tuple[Tags, str]]]) -> Iterator[tuple[Tags, str, str]]:
    """The tags of each known word that a first part may come from, with its old ending and its new one."""
    for size in range(max(SHORTEST, len(first) - _ADDED), len(first) + 1):
        new = first[size:]
        for tags, old in beginnings.get(first[:size], ()):
            if not (new and (tags[1:] or old[:1] == new[:1])):
                yield tags, old, new


def _cover(
    right: dict[Pattern, dict[str, int]], wrong: dict[Pattern, set[str]], needed: float, inferred: bool
) -> Iterator[Pattern]:
    """The patterns that each explain the most lemmas that the earlier ones do not. `right` has their cuts."""
    explained, further = set[str](), max(_FIRST if inferred else _FURTHER, needed / 4)

    def score(pattern: Pattern) -> int | None:
        new = {lemma: cut for lemma, cut in right[pattern].items() if lemma not in explained}
        risk = len(wrong[pattern] - right[pattern].keys() - explained)
        # Many compounds of one first part, or of one head, show that word and not a pattern.
        firsts, heads = {x[:cut] for x, cut in new.items()}, {x[cut:] for x, cut in new.items()}
        is_good = min(len(firsts), len(heads)) >= needed and len(new) >= _PRECISION * (len(new) + risk)
        return len(new) - risk if is_good else None

    while scores := {pattern: own for pattern in right if (own := score(pattern)) is not None}:
        best = min(
            scores,
            key=lambda x: (-scores[x], len(x.base), len("".join(x.change)), x.base, x.change, x.shortest),
        )
        explained |= right[best].keys()
        needed = further
        yield best
