"""Which of a corpus's stems inflect as some tables do.

With the table of `hablar`, every word that ends in one of its endings suggests a stem. Stems compete for
words: `com-` has more forms like `comer` than like `hablar`, and takes `como` and `coma` with it. Stems with
many forms are firm, and show how far each ending can be trusted. Nearly every word in `-aron` belongs to a
firm stem, so `zarparon` alone is good evidence for `zarpar`; few in `-a` do, so `mesa` and `mesas` are none.
"""

from __future__ import annotations

import heapq
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cache
from math import prod, sqrt
from typing import NamedTuple

from grammars.forms import Inflector
from grammars.model import Grammar, InflectionClass, Stem
from grammars.progress import Progress
from grammars.scoring.stems import StemModel, letter_chances
from grammars.template import Template
from induction.published.paradigms.classes.holding import cuts_whole_letters

Attested = dict[Template, str]
"""The corpus's word for each template that a stem is found in."""
Stems = dict[Stem, float]
"""Stems with their probabilities."""
Candidate = tuple[int, Stem]
"""The number of a class, and a stem."""

_FIRM = 3
"""Forms that make a stem firm, or all of a class's if it has fewer. The citation form must be one."""
_HIDDEN = 3.0
"""The most forms of doubtful stems that are believed in for each form of a firm one."""
_SMOOTHING = 1.0
_LIKELY = 0.3
_SHORTEST = 2
_UNLIKE = 5.0


class Rival(NamedTuple):
    """A listed lexeme, whose words a stem that explains fewer cannot take."""

    words: set[str]
    selves: set[tuple[str, Stem | None]]
    """The class ids and stems that are this lexeme over again, and which it does not stand in the way of."""


class _Evidence:
    """What a class's firm stems show, beside the words that they leave over."""

    def __init__(self, firm: Mapping[Stem, Attested], rest: Mapping[Stem, Attested]) -> None:
        seen, left = (Counter(x for attested in side.values() for x in attested) for side in (firm, rest))
        self._seen, self._left = (
            Counter((stem[-1][-1:], x) for stem, attested in side.items() for x in attested)
            for side in (firm, rest)
        )
        self._rate = {template: (seen[template] + 0.5) / (left[template] + 0.5) for template in seen | left}
        # An ending that only this class has shows how many of its words belong to stems that are not firm.
        ratios = sorted((left[template] + 1) / (count + 1) for template, count in seen.most_common(12))
        self._scale = min(_HIDDEN, ratios[len(ratios) // 4]) if ratios else 0
        self._share = {template: (count + 0.5) / (seen.total() + 1) for template, count in seen.items()}

    def _trust(self, stem: Stem, template: Template) -> float:
        """An ending is trusted less after a letter where it is mostly part of a longer one, as in `-ían`."""
        if not (rate := self._rate.get(template, 0)):
            return 0
        context = stem[-1][-1:], template
        others = max(0, self._left[context] - 1)
        local = (self._seen[context] + _SMOOTHING) / (others + _SMOOTHING / rate)
        return min(0.95, self._scale * min(rate, local))

    def odds(self, stem: Stem, attested: Attested, counts: Mapping[str, int]) -> float:
        """A common word with no other forms beside it, like `lugar`, is not what it looks like."""
        doubt = max(0.005, prod(1 - self._trust(stem, template) for template in attested))
        share = min(1, sum(self._share.get(template, 0) for template in attested) + 0.3)
        repeats = sum(sqrt(counts[word]) - 1 for word in attested.values())
        return float((1 - doubt) / doubt * share ** (repeats / 2))


def find_stems(
    classes: Sequence[InflectionClass],
    rivals: Iterable[Rival],
    counts: Mapping[str, int],
    grammar: Grammar,
    progress: Progress,
) -> list[Stems]:
    """For each class, its own stems and those of the corpus that seem to belong to it."""
    found, orthography = _candidates(classes, counts, grammar, progress), grammar.orthography
    templates = [{cell.template for cell in cls.cells} for cls in classes]
    own = [
        (number, tuple(map(orthography.normalize, lexeme.stem)))
        for number, cls in enumerate(classes)
        for lexeme in cls.members
        if lexeme.confidence is None
    ]
    taken = {word for one in own for word in found.get(one, {}).values()}
    claims: dict[str, list[Rival]] = {}
    for rival in rivals:
        for word in rival.words:
            claims.setdefault(word, []).append(rival)

    def outdone(one: Candidate, free: Attested) -> bool:
        size, name = len(found[one]), (classes[one[0]].id, one[1])
        return all(
            any(len(rival.words) > size and name not in rival.selves for rival in claims.get(word, ()))
            for word in free.values()
        )

    def firmness(one: Candidate, free: Attested) -> float:
        cells, citation = templates[one[0]], classes[one[0]].citation
        cited = citation in free or citation not in cells
        firm = len(free) >= max(2, min(_FIRM, len(cells))) and cited and not outdone(one, free)
        return len(free) + 1 / len(cells) if firm else 0

    claimed = set(taken)
    firm = {*own, *_compete(found, claimed, firmness)}
    sides: list[tuple[dict[Stem, Attested], dict[Stem, Attested]]] = [({}, {}) for _ in classes]
    for (number, stem), attested in found.items():
        if (number, stem) in firm:
            sides[number][0][stem] = attested
        else:
            sides[number][1][stem] = _free(attested, claimed)
    evidence = [_Evidence(*side) for side in sides]

    samples = [("".join(stem), number) for number, stem in sorted(firm)]
    weights = cache(
        StemModel(samples, letter_chances((stem for stem, _ in samples), set("".join(counts)))).weights
    )

    def liking(one: Candidate) -> float:
        """How well a stem's letters suit its class, beside the best: it decides where two fit equally."""
        own = weights("".join(one[1]))
        return min(own.values(), default=0) - own[one[0]] if one[0] in own else -_UNLIKE

    def chance(one: Candidate, free: Attested) -> float:
        odds = evidence[one[0]].odds(one[1], free, counts)
        return odds / (1 + odds)

    def merit(one: Candidate, free: Attested) -> float:
        if (likely := chance(one, free)) < _LIKELY or outdone(one, free):
            return 0
        return len(found[one]) + len(free) + likely + liking(one) / 10

    stems: list[Stems] = [{} for _ in classes]
    for number, stem in own:
        stems[number][stem] = 1
    for one, attested in _compete(found, taken, merit).items():
        stems[one[0]][one[1]] = chance(one, attested)
    return stems


def _free(attested: Attested, taken: set[str]) -> Attested:
    return {template: word for template, word in attested.items() if word not in taken}


def _candidates(
    classes: Sequence[InflectionClass],
    counts: Mapping[str, int],
    grammar: Grammar,
    progress: Progress,
) -> dict[Candidate, Attested]:
    orthography = grammar.orthography
    ending: dict[str, list[str]] = {}
    for word in counts:
        ending.setdefault(word[-1:], []).append(word)
    matches: dict[Template, list[tuple[Stem, str]]] = {}
    found: dict[Candidate, Attested] = {}
    for number, cls in enumerate(classes):
        progress("Finding the tables' endings in the corpus", number / len(classes))
        inflector = Inflector(grammar, cls)
        # A word shows the main stem unless every lexeme has another in that cell.
        named = {
            name
            for name in {x.template.stem for x in cls.cells}
            if all(name in dict(x.stems) for x in cls.members)
        }
        for template, cell in {
            x.template: x for x in cls.cells if x.template.stem not in named - {""}
        }.items():
            if template not in matches:
                folded = template.with_literals([*map(orthography.normalize, template.literals)])
                words = ending.get(folded.suffix[-1], ()) if folded.suffix else counts
                matches[template] = [
                    (stem, word)
                    for word in words
                    if word.endswith(folded.suffix)
                    for stem in (inflector.stems(folded, word) if folded.processes else folded.stems(word))
                    if sum(map(len, stem)) >= _SHORTEST and cuts_whole_letters(folded, stem, orthography)
                ]
            for stem, word in matches[template]:
                if inflector.takes(stem, cell):
                    found.setdefault((number, stem), {})[template] = word
    # A change inside the stem must be seen to happen: `haus` needs `häuser`.
    return {
        one: attested
        for one, attested in found.items()
        if len(one[1]) == 1 or len({template.literals[1:-1] for template in attested}) > 1
    }


def _compete(
    found: Mapping[Candidate, Attested], taken: set[str], merit: Callable[[Candidate, Attested], float]
) -> dict[Candidate, Attested]:
    """Let stems take their words, the one with most merit in the words still free first. Updates `taken`."""
    queue = [(-score, one) for one, attested in found.items() if (score := merit(one, attested))]
    heapq.heapify(queue)
    winners = {}
    while queue:
        before, one = heapq.heappop(queue)
        free = _free(found[one], taken)
        if (score := merit(one, free)) >= -before:
            winners[one] = free
            taken.update(free.values())
        elif score:
            heapq.heappush(queue, (-score, one))
    return winners
