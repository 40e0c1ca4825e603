"""Two classes, or one: whether some lexemes with the same citation form choose other affixes together.

Indonesian verbs that have `-kan` in the active have it in the passive too, and no sound of the stem says
which do. The lexemes with the commonest affix that conditions cannot explain are tried as a class of their
own, which others join if their words fit it better. It stays if it shortens the description.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

from grammars.scoring.analogy import EndingModel
from induction.build import cost
from induction.build.conditions import Conditions, Test
from induction.build.labels import Label
from induction.build.stems import Cut

_MOST, _TRIED = 4, 2
"""The most classes that one is split into, and the affixes that are tried as the mark of each."""

_TRUST = 2.0
"""An inferred word shows its lexeme's affix even where its tags are not quite right, so it counts more."""

Place = tuple[Label, int]
"""A label, and a side of the stem."""
_Use = tuple[Place, str, str, float]
"""A place, the stem and the affix that a word has there, and its weight."""


class _Table:
    """The affixes of some lexemes."""

    def __init__(self, uses: Iterable[_Use], conditions: Conditions, base: _Table | None = None) -> None:
        self._conditions, self._base = conditions, base
        rows: dict[Place, list[tuple[str, str, float]]] = defaultdict(list)
        for place, stem, affix, weight in uses:
            rows[place].append((stem, affix, weight))
        self._rules: dict[Place, Sequence[tuple[Test | None, str]]] = {}
        self.bits = 0.0
        for place, own in rows.items():
            rules, bits = conditions.learn(own, "end" if place[1] else "start")
            bits += sum(cost.spelling(affix) for _, affix in rules)
            # A place need not be written where the larger class's affixes serve.
            inherited = cost.WRONG_FORM * sum(base.misfit([(place, *x)]) for x in own) if base else bits + 1
            self.bits += min(bits, inherited)
            if bits < inherited:
                self._rules[place] = rules

    def affix(self, place: Place, stem: str) -> str | None:
        if place in self._rules:
            return self._conditions.choose(self._rules[place], stem)
        return self._base.affix(place, stem) if self._base else None

    def misfit(self, uses: Iterable[_Use]) -> float:
        return sum(weight for place, stem, affix, weight in uses if self.affix(place, stem) != affix)


def varieties(
    cuts: Sequence[Cut], lemmas: Mapping[str, str], conditions: Conditions
) -> dict[str, tuple[int, float]]:
    """For each of some lemmas, given with their stems: the number of its class, and its chance."""
    uses: dict[str, list[_Use]] = defaultdict(list)
    sides = [side for side in (0, 1) if any((cut.prefix, cut.suffix)[side] for cut in cuts)]
    for cut in cuts:
        if cut.label is not None and cut.analysis.weight > 0.04:
            weight = min(_TRUST * cut.analysis.weight, 1)
            uses[cut.analysis.lemma] += [
                ((cut.label, x), cut.shape, (cut.prefix, cut.suffix)[x], weight) for x in sides
            ]

    def table(members: Iterable[str], base: _Table | None = None) -> _Table:
        return _Table((use for lemma in members for use in uses[lemma]), conditions, base)

    rest, found = list(uses), list[tuple[list[str], _Table]]()
    main = table(rest)
    while len(found) + 1 < _MOST:
        odd: dict[tuple[Place, str], dict[str, float]] = defaultdict(dict)
        for lemma in rest:
            for use in uses[lemma]:
                if main.misfit([use]):
                    odd[use[0], use[2]][lemma] = use[3]
        trials = []
        marks = sorted(odd, key=lambda mark: -sum(odd[mark].values()))[:_TRIED]
        marks = [mark for mark in marks if sum(odd[mark].values()) >= 2]
        # Conditions may explain some of the lexemes with an affix by chance, so all of them are tried too.
        having = ([x for x in rest if any(use[::2] == mark for use in uses[x])] for mark in marks)
        for seed in (*(list(odd[mark]) for mark in marks), *having):
            if len(seed) < len(rest):
                first, sown = table(seed, main), set(seed)
                members = [
                    x for x in rest if first.misfit(uses[x]) < main.misfit(uses[x]) + 0.1 * (x in sown)
                ]
                others = sorted(set(rest).difference(members)) if members else []
                if others:
                    smaller = table(others)
                    own = table(members, smaller)
                    listing = sum(cost.MEMBER * max(use[3] for use in uses[x]) for x in members)
                    trials.append(
                        (smaller.bits + own.bits + listing + cost.CLASS, members, others, smaller, own)
                    )
        best = min(trials, key=lambda trial: trial[0], default=None)
        if not best or best[0] >= main.bits:
            break
        _, members, rest, main, own = best
        found.append((members, own))
    if not found:
        return dict.fromkeys(lemmas, (0, 1.0))
    tables = [main, *(own for _, own in found)]
    misfits = {lemma: [x.misfit(uses[lemma]) for x in tables] for lemma in lemmas}
    model = EndingModel[int](conditions.sounds.vowel_signs)
    for lemma, own_misfits in misfits.items():
        if min(own_misfits) < max(own_misfits):
            model.add(lemmas[lemma], own_misfits.index(min(own_misfits)), max(own_misfits) - min(own_misfits))
    chosen = {}
    for lemma, own_misfits in misfits.items():
        prior = model.chances(lemmas[lemma], range(len(tables)))
        odds = [
            x * 2 ** (-cost.WRONG_FORM * (y - min(own_misfits)))
            for x, y in zip(prior, own_misfits, strict=True)
        ]
        chosen[lemma] = odds.index(max(odds)), max(odds) / sum(odds)
    return chosen
