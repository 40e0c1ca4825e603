"""The semi-Markov conditional random field over anchored rules (Durrett and DeNero 2013, section 4).

An analysis of `schleichen` covers it with rules that neither overlap nor touch, and with preserved letters:
`[ge] s c h l [e] i c h [en]`. Its score is the sum of theirs. Forward-backward, run over all the training
lemmas at once, gives the normaliser and the gradient; Viterbi gives the best analyses.

Departures from the paper: the alignment with the fewest breaks wins a tie, and a table that a commoner
paradigm gives takes its rules. A rule applies only as a prefix, stem or suffix rule. With under 50 tables,
only stem rules are pruned. L-BFGS stops after 100 iterations, or 40 for each factored cell.
"""

from __future__ import annotations

import heapq
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import count

import numpy as np

from grammars.model import Tags
from grammars.progress import Progress
from induction.loglinear import log_totals
from induction.published.paradigms.extraction.paradigm import AbstractParadigm
from induction.published.paradigms.predictors.features import windows
from induction.published.paradigms.predictors.linear import (
    Block,
    Choices,
    Floats,
    Indexes,
    Linear,
)
from induction.published.paradigms.predictors.rules import Anchors, Rule, RuleBook, rules_of, spans
from induction.published.paradigms.table import Forms

_PENALTY = 0.0002
_ENOUGH_TO_PRUNE = 50
"""With fewer tables, it is mere chance that an affix always stood beside one letter."""

Anchored = tuple[int, int, int]
"""The start and end of a span, and the number of the rule that rewrites it."""


class Trellis:
    """All the analyses of some lemmas. Scores are listed for each letter preserved, then for each anchor."""

    def __init__(self, lemmas: Sequence[str], anchors: Anchors) -> None:
        self.anchors = anchors
        self._lengths = np.array([len(lemma) for lemma in lemmas])
        self._size = int(self._lengths.max()) + 1, len(lemmas)
        self.letters = (np.arange(self._size[0]) < self._lengths[:, None]).nonzero()
        keys = (anchors.end * self._size[0] + anchors.start) * len(lemmas) + anchors.lemma
        sites, self._site = np.unique(keys, return_inverse=True)
        span, self._lemma = np.divmod(sites, len(lemmas))
        self._end, self._start = np.divmod(span, self._size[0])
        self._ending: list[list[tuple[int, slice]]] = [[] for _ in range(self._size[0])]
        for one, first, size in zip(*np.unique(span, return_index=True, return_counts=True), strict=True):
            self._ending[one // self._size[0]].append((one % self._size[0], slice(first, first + size)))

    def marginals(self, scores: Floats) -> tuple[Floats, Floats]:
        """Each lemma's log normaliser, and the probability of each preserved letter and each anchor."""
        lemma, place = self.letters
        kept, rewritten = np.full(self._size, -np.inf), scores[len(lemma) :]
        kept[place, lemma] = scores[: len(lemma)]
        sites = log_totals(rewritten, self._site, len(self._lemma))
        # A rule may start only where the path is `free`: at the start, or after a preserved letter.
        free, reached = np.full((2, *self._size), -np.inf)
        for end, ending in enumerate(self._ending):
            reached[end] = free[end] = reached[end - 1] + kept[end - 1] if end else 0
            for start, run in ending:
                who = self._lemma[run]
                reached[end, who] = np.logaddexp(reached[end, who], free[start, who] + sites[run])
        total = reached[self._lengths, np.arange(self._size[1])]
        after_rule, after_letter = np.full((2, self._size[0] + 1, self._size[1]), -np.inf)
        for end in reversed(range(self._size[0])):
            after_rule[end] = np.where(self._lengths == end, 0, kept[end] + after_letter[end + 1])
            after_letter[end] = np.logaddexp(after_letter[end], after_rule[end])
            for start, run in self._ending[end]:
                who = self._lemma[run]
                after_letter[start, who] = np.logaddexp(
                    after_letter[start, who], sites[run] + after_rule[end, who]
                )
        around = free[self._start, self._lemma] + after_rule[self._end, self._lemma] - total[self._lemma]
        letters = reached[place, lemma] + kept[place, lemma] + after_letter[place + 1, lemma] - total[lemma]
        return total, np.exp(np.concatenate([letters, around[self._site] + rewritten]))


def viterbi(
    kept: Sequence[float], anchored: Sequence[tuple[float, Anchored]], limit: int
) -> list[tuple[float, tuple[Anchored, ...]]]:
    """The best analyses of one lemma, from the scores of preserving each letter and of each anchored rule."""
    free: list[list[tuple[float, tuple[Anchored, ...]]]] = [[(0.0, ())]]
    for end in range(len(kept) + 1):
        ending = heapq.nlargest(limit, (one for one in anchored if one[1][1] == end))
        longer = [(so_far + score, (*path, one)) for score, one in ending for so_far, path in free[one[0]]]
        best = heapq.nlargest(limit, free[end] + longer)
        free.append([(so_far + score, path) for so_far, path in best for score in kept[end : end + 1]])
    return best


class PrunedRules:
    """The rules of some paradigms, and the places in a lemma that pruning leaves to each."""

    def __init__(self, paradigms: Sequence[AbstractParadigm], cells: Sequence[Tags]) -> None:
        self.cells = cells
        self.lemmas = [table.lemma for paradigm in paradigms for table, _ in paradigm.members]
        rules = [rules_of(paradigm, cells) for paradigm in paradigms]
        self.book = RuleBook([rule for found in rules for rule in found.values()])
        self.gold: list[list[Anchored]] = []
        for paradigm, found in zip(paradigms, rules, strict=True):
            numbers = {place: self.book.number[rule] for place, rule in found.items()}
            for _, stem in paradigm.members:
                at = spans(paradigm.citation, stem)
                self.gold.append([(*at[place], number) for place, number in numbers.items()])
        self.counts = Counter(rule for analysis in self.gold for _, _, rule in analysis)
        beside: list[tuple[set[str], set[str]]] = [(set(), set()) for _ in self.book.rules]
        for lemma, analysis in zip(self.lemmas, self.gold, strict=True):
            for start, end, rule in analysis:
                beside[rule][0].add(lemma[start - 1 : start])
                beside[rule][1].add(lemma[end : end + 1])
        self._allowed: dict[str, dict[tuple[str | None, ...], list[int]]] = {}
        for number, (one, sides) in enumerate(zip(self.book.rules, beside, strict=True)):
            pruned = one.kind == "stem" or len(self.lemmas) >= _ENOUGH_TO_PRUNE
            context = tuple(min(side) if pruned and len(side) == 1 else None for side in sides)
            self._allowed.setdefault(one.source, {}).setdefault((one.kind, *context), []).append(number)
        self._lengths = sorted({len(source) for source in self._allowed})

    def anchored(self, lemma: str) -> Iterator[Anchored]:
        """A rule that was always seen before or after one letter applies only there."""
        for length in self._lengths:
            for start in range(len(lemma) - length + 1):
                end = start + length
                if allowed := self._allowed.get(lemma[start:end]):
                    kind = "suffix" if end == len(lemma) else "stem" if start else "prefix"
                    for before in (None, lemma[start - 1 : start]):
                        for after in (None, lemma[end : end + 1]):
                            for rule in allowed.get((kind, before, after), ()):
                                yield start, end, rule

    def apply(self, lemma: str, analysis: Sequence[Anchored]) -> Forms:
        """The table that an analysis gives. It lacks the cells that one of its rules knows nothing about."""
        forms: Sequence[str | None] = [""] * len(self.cells)
        read = 0
        for start, end, rule in analysis:
            forms, read = _extended(forms, lemma[read:start], self.book.rules[rule]), end
        pairs = zip(self.cells, forms, strict=True)
        return {tags: (form + lemma[read:],) for tags, form in pairs if form is not None}

    def oracle(self, lemma: str, gold: Forms) -> Forms:
        """The table with the most forms right that the rules can give, by best-first search."""
        wanted = [gold.get(tags, ("",))[0] for tags in self.cells]
        anchored, ticket = [*self.anchored(lemma)], count()
        queue: list[tuple[int, int, bool, tuple[Anchored, ...], Sequence[str | None]]]
        queue = [(0, 0, False, (), [""] * len(wanted))]
        while not (state := heapq.heappop(queue))[2]:
            *_, analysis, forms = state
            read = analysis[-1][1] if analysis else 0
            right = sum(f is not None and f + lemma[read:] == w for f, w in zip(forms, wanted, strict=True))
            heapq.heappush(queue, (-right, -next(ticket), True, analysis, forms))
            for start, end, rule in anchored:
                if start > read or not analysis:
                    longer = _extended(forms, lemma[read:start], self.book.rules[rule])
                    alive = sum(
                        f is not None and w.startswith(f) for f, w in zip(longer, wanted, strict=True)
                    )
                    heapq.heappush(
                        queue, (-alive, -next(ticket), False, (*analysis, (start, end, rule)), longer)
                    )
        return self.apply(lemma, state[3])


def _extended(forms: Sequence[str | None], kept: str, rule: Rule) -> list[str | None]:
    pairs = zip(forms, rule.targets, strict=True)
    return [None if form is None or target is None else form + kept + target for form, target in pairs]


class Joint:
    """The paper's joint model: one analysis of the lemma gives every cell."""

    def __init__(
        self, paradigms: Sequence[AbstractParadigm], cells: Sequence[Tags], like: Joint | None = None
    ) -> None:
        """The letters' contexts, which take most room, are shared with `like` if it has these lemmas."""
        self.rules = rules = PrunedRules(paradigms, cells)
        self._trellis = trellis = self._trellis_of(rules.lemmas)
        self._letters: Block = (
            like._letters
            if like and like.rules.lemmas == rules.lemmas
            else Block(_preserved(rules.lemmas, *trellis.letters), np.ones((1, 1), np.float32))
        )
        self.linears = [Linear([self._letters, *rules.book.blocks(rules.lemmas, trellis.anchors, 1, 1)])]

    def _trellis_of(self, lemmas: Sequence[str]) -> Trellis:
        found = [(r, n, i, j) for n, lemma in enumerate(lemmas) for i, j, r in self.rules.anchored(lemma)]
        anchors = np.array(found, np.intp).reshape(-1, 4)
        return Trellis(lemmas, Anchors(*anchors[np.argsort(anchors[:, 0], kind="stable")].T))

    def gold(self) -> Floats:
        """One for each letter that the training tables preserve and each rule that they apply."""
        analyses, (lemma, place) = self.rules.gold, self._trellis.letters
        letters = zip(lemma.tolist(), place.tolist(), strict=True)
        anchors = zip(*(column.tolist() for column in self._trellis.anchors), strict=True)
        kept = [not any(start <= at < end for start, end, _ in analyses[n]) for n, at in letters]
        return np.array(kept + [(start, end, rule) in analyses[n] for rule, n, start, end in anchors], float)

    def loss(self, scores: Floats, gold: Floats) -> tuple[float, Floats]:
        totals, expected = self._trellis.marginals(scores)
        return float(totals.sum() - scores @ gold), expected - gold

    def fit(self, progress: Progress, iterations: int = 100) -> None:
        gold = self.gold()
        self.linears[0].fit(lambda scores: self.loss(scores, gold), _PENALTY, iterations, progress)

    def rank(self, lemmas: Sequence[str], limit: int) -> Iterator[list[tuple[float, Forms]]]:
        trellis = self._trellis_of(lemmas)
        choices = [_preserved(lemmas, *trellis.letters), *self.rules.book.choices(lemmas, trellis.anchors)]
        scores = self.linears[0].predicted(choices)
        totals, _ = trellis.marginals(scores)
        *kept, rewritten = np.split(scores, np.cumsum([len(lemma) for lemma in lemmas]))
        anchored: list[list[tuple[float, Anchored]]] = [[] for _ in lemmas]
        for score, rule, n, start, end in zip(
            *(x.tolist() for x in (rewritten, *trellis.anchors)), strict=True
        ):
            anchored[n].append((score, (start, end, rule)))
        for n, lemma in enumerate(lemmas):
            best = viterbi(kept[n].tolist(), anchored[n], limit)
            yield [(score - totals[n], self.rules.apply(lemma, analysis)) for score, analysis in best]


def _preserved(lemmas: Sequence[str], lemma: Indexes, place: Indexes) -> Choices:
    return Choices(windows(lemmas, lemma, place, place + 1), np.arange(len(lemma)), np.zeros_like(lemma))
