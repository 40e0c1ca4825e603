"""An affix that is to blame changes the conditions of its allomorphs, excludes another affix, or goes."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations
from statistics import fmean

from grammars.cooccurrence import affix_name, affix_part
from grammars.forms import Inflector, Reading, sounds
from grammars.model import Affix, Allomorph, Slot
from grammars.template import BOUNDARY
from induction.asking.predictions import Assumption, Prediction, Predictions, affix_key
from induction.asking.reliability import Reliability, logistic
from induction.build.conditions import Conditions

_BLAMED = -0.5
"""The effect on the log odds at which an affix or a pair is taken for the cause of its refusals."""
_BETTER = 1.0
"""By so much in log odds another allomorph must beat the one that a form has."""
_HOSTS = 150
"""So many predicted forms of an affix, and so many attested ones, stand for all."""


def mended_slots(
    predictions: Predictions,
    model: Reliability,
    sample: Sequence[Prediction],
    conditions: Conditions,
    least: float,
) -> tuple[Slot, ...]:
    """A grammar's slots after its refusals. Forms that are less likely than `least` are not worth keeping."""
    refused = [x for x, is_word in predictions.judged if not is_word and not x.cls.decided and x.cls.slots]
    doubted = {
        x
        for reading in refused
        for x in predictions.assumptions(reading)
        if x.kind in ("affix", "pair") and model.effects[x] < _BLAMED and predictions.support.refutes(x)
    }
    chances: dict[Assumption, list[float]] = defaultdict(list)
    for reading, assumptions, _ in sample if doubted else ():
        for assumption in doubted.intersection(assumptions):
            chances[assumption].append(model.chance(reading, assumptions))
    wrong = {x.about for x, own in chances.items() if fmean(own) < least}
    excluded: dict[object, set[str]] = defaultdict(set)
    for reading in refused:
        chain, tags = reading.before + reading.after, reading.cell.tags
        for one, other in combinations(chain, 2):
            named = [(x, name) for x, y in ((other, one), (one, other)) if (name := _own_name(*y))]
            for link, name in named[:1] if (affix_key(*one), affix_key(*other)) in wrong else ():
                excluded[affix_key(*link)].add(name)
        for link in chain if len(tags) == 1 else ():
            excluded[affix_key(*link)].update(tags if (tags, affix_key(*link)) in wrong else ())
    touched = {affix_key(*link) for reading in refused for link in reading.before + reading.after}
    shapes = _Shapes(predictions, model, sample if touched else (), conditions)

    def mended(slot: Slot, affix: Affix) -> Affix:
        key = affix_key(slot, affix)
        excludes = (*affix.excludes, *sorted(excluded[key].difference(affix.excludes)))
        return replace(shapes.relearnt(slot, affix) if key in touched else affix, excludes=excludes)

    slots = []
    for slot in predictions.grammar.slots:
        bad = [x for x in slot.affixes if affix_key(slot, x) in wrong and x.tags]
        good = () if slot.edited else tuple(mended(slot, x) for x in slot.affixes if x not in bad)
        slots.append(replace(slot, affixes=good, suggested=(*slot.suggested, *bad)) if good else slot)
    return tuple(slots)


def _own_name(slot: Slot, affix: Affix) -> str:
    """A name or a tag that no other affix of a slot answers to, if there is one."""
    others = {name for x in slot.affixes if x is not affix for name in affix_part(slot, x).names}
    return next((x for x in (affix_name(slot, affix), *affix.tags) if x not in others), "")


class _Shapes:
    """Learns the conditions of an affix again, where another allomorph makes likelier words than ours."""

    def __init__(
        self,
        predictions: Predictions,
        model: Reliability,
        sample: Sequence[Prediction],
        conditions: Conditions,
    ) -> None:
        self._predictions, self._model, self._conditions = predictions, model, conditions
        self._inflectors = {table.inflector.cls.id: table.inflector for table in predictions.tables}
        shown = (x for words in predictions.words.values() for own in words.values() for x in own if sample)
        self._shown, self._predicted = _by_affix(shown), _by_affix(x.reading for x in sample)

    def relearnt(self, slot: Slot, affix: Affix) -> Affix:
        if not affix.form or any(x.lexemes for x in affix.allomorphs):
            return affix
        key, uses, is_changed = affix_key(slot, affix), list[tuple[str, str, float]](), False
        for reading, place in self._predicted[key][:_HOSTS]:
            host, now = _host(reading, place), reading.shapes[place]
            odds = {x: self._odds(reading, place, x) for x in self._rivals(slot, affix, host)}
            best = max(odds, key=lambda shape: odds[shape] + _BETTER * (shape == now))
            is_changed |= best != now
            uses.append((host, best, logistic(odds[best])))
        if not is_changed:
            return affix
        uses += [(_host(x, place), x.shapes[place], 1.0) for x, place in self._shown[key][: 4 * _HOSTS]]
        rules = self._conditions.learn(uses, "end" if slot.side == "after" else "start").rules
        return replace(
            affix, allomorphs=tuple(Allomorph(x, self._conditions.context(test)) for test, x in rules)
        )

    def _rivals(self, slot: Slot, affix: Affix, host: str) -> Iterator[str]:
        """An affix's shapes, and where two vowels would meet, each without its own."""
        vowels, near = self._predictions.sounds.vowels, 0 if slot.side == "after" else -1
        for shape in affix.forms:
            yield shape
            if shape[1:] and shape[near] in vowels and host[-1 - near :][:1] in vowels:
                yield shape[:-1] if near else shape[1:]

    def _odds(self, reading: Reading, place: int, shape: str) -> float:
        """The log odds of a form with another shape for one affix."""
        shapes, cut = (*reading.shapes[:place], shape, *reading.shapes[place + 1 :]), len(reading.before)
        inflector: Inflector = self._inflectors[reading.cls.id]
        marked = inflector.spell(reading.core.marked if reading.core else "", shapes[:cut], shapes[cut:])
        other = reading._replace(word=marked.replace(BOUNDARY, ""), marked=marked, shapes=shapes)
        return self._model.log_odds(other, self._predictions.assumptions(other))


def _by_affix(readings: Iterator[Reading]) -> dict[object, list[tuple[Reading, int]]]:
    """The readings that have each affix, with its place among their affixes."""
    found = defaultdict(list)
    for reading in readings:
        for place, link in enumerate(reading.before + reading.after):
            found[affix_key(*link)].append((reading, place))
    return found


def _host(reading: Reading, place: int) -> str:
    """The letters that the conditions of one affix of a reading hear."""
    start, end = sounds(reading.core, reading.cell.template) if reading.core else ("", "")
    cut, shapes = len(reading.before), reading.shapes
    return "".join(shapes[place + 1 : cut]) + start if place < cut else end + "".join(shapes[cut:place])
