"""Why a stem changes: by a spelling rule at its edge, or because some cells take another of its stems.

`cruc-é` beside `cruz-ó` is a rule, since the next letter predicts it. `pued-en` beside `pod-emos` is a named
stem, since the cell and the lexeme do. The cells that share a stem are a *zone* of the stem space (Bonami and
Boyé 2002).
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from functools import cache, lru_cache
from math import log, log2
from typing import NamedTuple

from grammars.scoring.analogy import Change, StemChanges, change_between, changed
from grammars.spelling import Item, Rewrite, rewriter
from grammars.template import BOUNDARY
from induction.alignment import shared_end, shared_start
from induction.build import cost
from induction.build.labels import Label
from induction.build.sounds import CONSONANT, VOWEL, Sounds
from induction.build.stems import Cut

_NAMES = [
    "second",
    "third",
    "fourth",
    "fifth",
    "sixth",
    "seventh",
    "eighth",
    "ninth",
    "tenth",
    "eleventh",
    "twelfth",
]

_CREDIBLE = 0.04
"""An inference of this weight shows which stem its label takes."""

_EXCEPTIONS = 0.2
"""A rule may be wrong for this share of the stems that it applies to."""


def evidence(cut: Cut) -> float:
    """How much a word shows of its stem, for which its tags matter less than its lemma does."""
    return (
        cut.analysis.weight if cut.analysis.said else max(cut.analysis.weight, 0.2 * cut.analysis.chance**2)
    )


class _Site(NamedTuple):
    """One edge of a stem in one word, with the letters read from the inside outwards."""

    stem: str
    shape: str
    beyond: str
    """The affix's first letter."""


def spelling_rules(cuts: Sequence[Cut], sounds: Sounds) -> list[Rewrite]:
    """The changes at a stem's edges that the letters on both sides predict."""
    rules = []
    for at_start in (False, True):
        sites: dict[_Site, float] = defaultdict(float)
        for cut in cuts:
            stem, shape = (x[::-1] if at_start else x for x in (cut.stem, cut.shape))
            affix = sounds.split(cut.prefix if at_start else cut.suffix)
            if affix or not at_start:
                sites[_Site(stem, shape, affix[-at_start] if affix else "")] += evidence(cut)
        for cut in cuts if not at_start else ():
            sites[_Site(cut.stem, cut.stem, cut.citation[1][:1])] = 0.3
        changes: Counter[tuple[str, str]] = Counter()
        for stem, shape in dict.fromkeys(site[:2] for site in sites if site.stem != site.shape):
            kept = min(shared_start(stem, shape), len(stem) - 1)
            if kept and len(stem) - kept <= 2 and len(shape) - kept <= 2:
                changes[stem[kept:], shape[kept:]] += 1
        for (old, new), count in changes.most_common():
            is_whole = (old + new).isalpha() and len(sounds.split(old)) == 1
            if count > 1 and is_whole and (rule := _rule(old, new, sites, sounds, at_start)):
                rules.append(rule)
    return rules


def _insides(sounds: Sounds) -> list[tuple[tuple[Item, ...], Callable[[str], bool]]]:
    """What a rule may ask of the rest of the stem: nothing, its last sound, or a second syllable."""
    vowels, item = sounds.vowels, sounds.item
    if CONSONANT not in sounds.classes:
        return [((), bool)]
    return [
        ((), bool),
        ((item(VOWEL),), lambda inner: inner[-1] in vowels),
        ((item(CONSONANT),), lambda inner: inner[-1] in sounds.classes[CONSONANT]),
        (
            (item(VOWEL), item(CONSONANT, "*"), item(VOWEL), item(CONSONANT, "*")),
            lambda inner: sum(map(vowels.__contains__, inner)) > 1,
        ),
    ]


def _rule(old: str, new: str, sites: dict[_Site, float], sounds: Sounds, at_start: bool) -> Rewrite | None:
    """The rule for one change that saves the most bits, if any saves some."""
    rows: dict[tuple[str, str, bool], float] = defaultdict(float)
    for (stem, shape, beyond), weight in sites.items():
        if stem.endswith(old) and len(stem) > len(old):
            inner = stem[: -len(old)]
            applies = (
                shape.endswith(inner[-2 if not new else -1 :] + new)
                and shared_end(stem, shape) < len(old) + 1
            )
            rows[inner, beyond, applies] += weight
    after = {beyond for _, beyond, applies in rows if applies and beyond}
    classes = {
        name: own
        for name, own in sounds.classes.items()
        if name in (VOWEL, CONSONANT, "Front", "Back") and own & after
    }
    balance: dict[str, float] = defaultdict(float)
    for (_, beyond, applies), weight in rows.items():
        balance[beyond] += min(weight, 1) * (1 if applies else -1)
    listed = frozenset(x for x in after if balance[x] > 0)
    options = [(sounds.item(name), own, cost.NATURAL_CLASS) for name, own in classes.items()]
    options += [(Item("letters", tuple(sorted(listed))), listed, cost.LETTER * len(listed))] * bool(listed)
    best, found = 0.0, None
    for item, letters, bits in options:
        for inside, fits in _insides(sounds):
            stems: dict[bool, dict[str, float]] = {True: defaultdict(float), False: defaultdict(float)}
            for (inner, beyond, applies), weight in rows.items():
                if beyond in letters and fits(inner):
                    stems[applies][inner] += weight
            right, wrong = (sum(min(x, 1) for x in stems[applies].values()) for applies in (True, False))
            saved = cost.WRONG_FORM * (right - wrong) - cost.spelling(old + new) - bits - cost.CLASS
            saved -= cost.NATURAL_CLASS * len(inside) - len(letters) / 1000
            if saved > best and wrong <= _EXCEPTIONS * (right + wrong) and len(stems[True]) > 1:
                best, found = saved, (inside, item)
    if not found:
        return None
    inside, outside = found
    if at_start:
        return Rewrite(((old[::-1], new[::-1]),), (outside, Item("boundary")), inside[::-1])
    return Rewrite(((old, new),), inside, (Item("boundary"), outside))


def speller(rules: Sequence[Rewrite], sounds: Sounds) -> Callable[[str, str, str], str]:
    """A function that spells a prefix, a stem and a suffix as one word."""
    steps = [(rule.changes[0][0], rewriter(rule, sounds.sets(sounds.classes))) for rule in rules]

    @cache
    def spell(prefix: str, stem: str, suffix: str) -> str:
        word = (prefix and prefix + BOUNDARY) + stem + BOUNDARY + suffix
        for old, step in steps:
            if old + BOUNDARY in word or BOUNDARY + old in word:
                word = step(word)
        return word.replace(BOUNDARY, "")

    return spell


def underlying(cut: Cut, rules: Sequence[Rewrite], spell: Callable[[str, str, str], str]) -> Cut:
    """A cut whose stem has the shape that it had before the rules."""
    if rules and cut.shape != cut.stem:
        shapes = [cut.stem]
        for old, new in (rule.changes[0] for rule in rules):
            shapes += [cut.shape[: len(cut.shape) - len(new)] + old] * cut.shape.endswith(new)
            shapes += [old + cut.shape[len(new) :]] * cut.shape.startswith(new)
        for shape in shapes:
            if spell(cut.prefix, shape, cut.suffix) == cut.analysis.form:
                return cut._replace(shape=shape)
    return cut


class _Use(NamedTuple):
    stem: str
    change: Change
    weight: float
    cited: str
    """The suffix of its lemma."""


class StemSpace:
    """Which labels take which named stem, and what each lexeme's named stems are."""

    def __init__(self, cuts: Sequence[Cut], sounds: Sounds, lexical: Label) -> None:
        self._vowels, self._lexical = sounds.vowel_signs, lexical
        weights: dict[Label, dict[tuple[str, str, str], float]] = defaultdict(lambda: defaultdict(float))
        for cut in cuts:
            if cut.label is not None and cut.analysis.weight > _CREDIBLE:
                weights[cut.label - lexical][cut.stem, cut.shape, cut.citation[1]] += cut.analysis.weight
        self._uses = {
            label: [_Use(x[0], self._change(*x[:2]), min(weight, 1), x[2]) for x, weight in own.items()]
            for label, own in weights.items()
        }
        self._zones: dict[Label, int] = dict.fromkeys(self._uses, 0)
        self._models = [StemChanges(self._vowels)]
        self._possible = lru_cache(maxsize=None)(self._possible_changes)
        self._divide()
        self.names = _NAMES[: len(self._models) - 1]
        self._count_lexemes(cuts)
        self.stem = lru_cache(maxsize=None)(self._stem)
        self.name = lru_cache(maxsize=None)(self._name)

    def _count_lexemes(self, cuts: Sequence[Cut]) -> None:
        """Fit the models that give stems. A lexeme counts once, and an ending alone may show its zone."""
        zones: dict[object, Counter[int]] = defaultdict(Counter)
        for cut in cuts:
            if cut.label is not None and cut.analysis.weight > _CREDIBLE:
                zones[cut.citation, cut.prefix, cut.suffix][
                    self._zones.get(cut.label - self._lexical, -1)
                ] += 1
        weights: dict[tuple[int, str, Change, str], float] = defaultdict(float)
        for label, zone in self._zones.items():
            for stem, change, weight, cited in self._uses[label]:
                weights[zone, stem, change, cited] += weight
        for cut in (x for x in cuts if x.label is None or x.analysis.weight <= _CREDIBLE):
            own, change = zones[cut.citation, cut.prefix, cut.suffix], self._change(cut.stem, cut.shape)
            for zone, count in own.most_common(1):
                if (
                    count >= 0.8 * own.total()
                    and change in self._possible(cut.stem)
                    and self._possible(cut.stem)[1:]
                ):
                    weights[zone, cut.stem, change, cut.citation[1]] += evidence(cut)
        self._models = [StemChanges(self._vowels) for _ in self._models]
        for (zone, stem, change, cited), weight in weights.items():
            if zone > 0:
                self._models[zone].add(stem, change, min(weight, 1), cited)

    def _change(self, stem: str, shape: str) -> Change:
        return change_between(stem, shape, self._vowels) if stem != shape else ()

    def _stem(self, stem: str, cited: str, name: str) -> str:
        """A lexeme's named stem, as its words show it or else by analogy."""
        return self._models[self.names.index(name) + 1].likeliest(stem, cited) if name else stem

    def _name(self, label: Label) -> str:
        """The stem that a label takes, or nothing for the main one."""
        label -= self._lexical
        if label not in self._zones:
            odds = self._prior(label, self._zones, len(self._models))
            return ["", *self.names][odds.index(min(odds))]
        return ["", *self.names][self._zones[label]]

    def _possible_changes(self, stem: str) -> list[Change]:
        return [(), *(x for x in self._recurring if changed(stem, x, self._vowels))]

    def _bits(self, label: Label, model: StemChanges | None, is_own: bool) -> float:
        """For the stems of a label's words, given a zone's other labels. None is the main stem's zone."""
        bits, uses = 0.0, self._uses[label]
        for stem, change, weight, cited in uses if model and is_own else ():
            model.add(stem, change, -weight, cited)  # type: ignore[union-attr]
        for stem, change, weight, cited in uses:
            possible = self._possible(stem)
            if not model or change not in possible:
                bits += (
                    weight * cost.WRONG_FORM * bool(change) * (1 if change in possible else 0.2 * (not model))
                )
            elif len(possible) > 1:
                seen = [x for x in possible if not x or x == change or model.has(x)]
                chance = model.chances(stem, seen, cited)[seen.index(change)] * (
                    not change or model.has(change)
                )
                bits -= weight * log2(chance + 2**-cost.WRONG_FORM)
        for stem, change, weight, cited in uses if model and is_own else ():
            model.add(stem, change, weight, cited)  # type: ignore[union-attr]
        return bits

    def _prior(self, label: Label, zones: dict[Label, int], size: int) -> list[float]:
        """The bits for a label's being in each zone, given those with like tags."""
        votes = [0.02] * size
        for other, zone in zones.items():
            if other != label:
                votes[zone] += self._trust[other] * 0.15 ** (len(label ^ other) / 2)
        votes = [x + 1e-3 for x in votes]
        votes[0] += 0.01
        return [-log(x / sum(votes), 2) for x in votes]

    def _divide(self) -> None:
        """Add zones one at a time, each from the label that is worst explained, while they save bits."""
        stems: dict[Change, set[str]] = defaultdict(set)
        support: dict[Change, float] = defaultdict(float)
        for use in (use for uses in self._uses.values() for use in uses if use.change):
            stems[use.change].add(use.stem)
            support[use.change] += use.weight
        self._recurring = [x for x in stems if support[x] >= 1 or len(stems[x]) > 2]
        self._uses = {
            label: [x for x in uses if self._possible(x.stem)[1:]] for label, uses in self._uses.items()
        }
        self._trust = {label: min(sum(x.weight for x in uses) / 3, 1) for label, uses in self._uses.items()}
        labels = [label for label in self._uses if self._uses[label]]
        bits = {label: self._bits(label, None, False) for label in labels}
        plain, tried = dict(bits), set[Label]()
        while len(self._models) <= len(_NAMES) and len(tried) < len(self._models) + 3:
            seed = max((x for x in labels if x not in tried), key=bits.__getitem__, default=None)
            if seed is None or bits[seed] < cost.WRONG_FORM * 0.9:
                break
            tried.add(seed)
            zones, model, new = dict(self._zones), StemChanges(self._vowels), len(self._models)
            zones[seed], moved = new, {}
            for use in self._uses[seed]:
                model.add(*use)
            for _ in range(2):
                for label in sorted(labels, key=lambda x: len(x ^ seed)):
                    if zones[label] != new:
                        prior, own = self._prior(label, zones, new + 1), self._bits(label, model, False)
                        if own + min(prior[new] - prior[zones[label]], 5) < bits[label]:
                            zones[label], moved[label] = new, own
                            for use in self._uses[label]:
                                model.add(*use)
            moved[seed] = self._bits(seed, model, True) if moved else self._alone(seed)
            if sum(bits[label] - own for label, own in moved.items()) > cost.NAMED_STEM:
                self._zones = zones
                self._models.append(model)
                self._refit()
                bits = self._settle(labels, plain)
        self._zones = {label: zone for label, zone in self._zones.items() if self._uses[label]}

    def _alone(self, label: Label) -> float:
        """The bits for a label's stems in a zone of its own, each given those before it."""
        changes: dict[Change, float] = defaultdict(float)
        for use in self._uses[label]:
            changes[use.change] += use.weight
        return cost.adaptive_choices(changes.values()) + cost.WRONG_FORM * sum(
            min(x, 1) for c, x in changes.items() if c
        )

    def _refit(self) -> None:
        self._models = [StemChanges(self._vowels) for _ in self._models]
        for label, zone in self._zones.items():
            for use in self._uses[label] if zone else ():
                self._models[zone].add(*use)

    def _settle(self, labels: Sequence[Label], plain: dict[Label, float]) -> dict[Label, float]:
        """Move each label to the zone that explains it best, and say how well that is."""
        bits = {}
        for label in labels:
            old, models = self._zones[label], self._models
            own = [plain[label], *(self._bits(label, x, n == old) for n, x in enumerate(models) if n)]
            if old and sum(zone == old for zone in self._zones.values()) == 1:
                own[old] = self._alone(label)
            prior = self._prior(label, self._zones, len(models))
            self._zones[label] = new = min(range(len(own)), key=lambda zone: own[zone] + prior[zone])
            bits[label] = own[new]
            for stem, change, weight, cited in self._uses[label] if new != old else ():
                models[old].add(stem, change, -weight, cited)
                models[new].add(stem, change, weight, cited)
        return bits
