"""The shapes of an affix, each with its condition where the words show one.

Tsez `-n` is `no` after a consonant and `n` elsewhere. What the sounds leave unexplained belongs to particular
lexemes, as a noun's class prefix does, or else varies freely.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace
from math import sqrt
from typing import NamedTuple

from grammars.model import Affix, Allomorph, Side
from grammars.morphs import letters_of, tag_of
from induction.build import cost
from induction.build.conditions import Conditions, Test
from induction.build.morphs.slots import Meaning

_USUAL, _RECURRING = 0.1, 0.02
"""The share of its context in which a shape must be seen to be more than a slip, and if it is seen twice."""
_SILENT = 0.5
"""The share that it takes where the shape has no letters, which would be found in every word."""
_SORTED = 0.7
"""The share of the bits for choosing a shape word by word that listing its lexemes may take."""
_CLEAR = 0.6
"""The share of the lexemes under a condition that must agree on one shape."""
_PREDICTED = 0.8
"""The share of their uses that conditions must get right, for several morphs to be one affix."""
_TRUSTED = 4.0
"""Up to the square of this many uses count in full. More hold slips and free variants, and count for less."""


class Use(NamedTuple):
    """An affix in one word."""

    written: str
    """As the morph line has it."""
    shape: str
    host: str
    """The letters from the affix to the far end of the stem."""
    lemma: str
    is_regular: bool
    """Whether the shape is just what the morph line says."""


def new_affix(form: str, meaning: Meaning, shapes: Sequence[Allomorph] = ()) -> Affix:
    tag = tag_of(meaning.gloss)
    # An affix with no letters is shown on the morph line only if it has a gloss of its own.
    glossed = tag != meaning.gloss or not form or any(not shape.form for shape in shapes)
    listed = () if list(shapes) == [Allomorph(form)] else tuple(shapes)
    return Affix(form, (tag,), meaning.gloss * glossed, listed, clitic=meaning.joint == "=")


def affixes_of(meaning: Meaning, uses: Sequence[Use], side: Side, conditions: Conditions) -> list[Affix]:
    """The affixes with one gloss. Morphs that are written apart are one affix if conditions sort them."""
    by_morph: dict[str, list[Use]] = defaultdict(list)
    for use in uses:
        by_morph[use.written.casefold()].append(use)
    whole, predicted = _affix(meaning, uses, side, conditions)
    is_sorted = any(shape.condition for shape in whole.allomorphs) and predicted >= _PREDICTED * len(uses)
    if len(by_morph) == 1 or is_sorted:
        return [whole]
    return [
        _affix(meaning, own, side, conditions)[0] for own in sorted(by_morph.values(), key=lambda x: -len(x))
    ]


def _affix(meaning: Meaning, uses: Sequence[Use], side: Side, conditions: Conditions) -> tuple[Affix, int]:
    """An affix that gives its uses their shapes, but for slips, and how many get theirs first."""
    cited = letters_of(Counter(use.written for use in uses).most_common(1)[0][0])
    # A hyphen that the text itself has at the boundary is another spelling of the same shape.
    spellings: dict[str, Counter[str]] = defaultdict(Counter)
    for use in uses:
        spellings[use.shape.strip("-")][use.shape] += 1
    plain = [use._replace(shape=use.shape.strip("-")) for use in uses]
    lexical, free, predicted = [], [], 0
    for test, own in _by_condition(plain, side, conditions).items():
        when, lemmas = conditions.context(test), _lexical(own)
        lexical += [Allomorph(shape, when, tuple(sorted(names))) for shape, names in lemmas.items()]
        left = [use for use in own if use.lemma not in lemmas.get(use.shape, ())]
        free += [Allomorph(shape, when) for shape in _usual(left, bool(when))]
        predicted += len(own) - len(left) + max(Counter(use.shape for use in left).values(), default=0)
    if all(shape.when for shape in free):
        free.append(Allomorph(next((x for x in spellings if x), cited.casefold())))
    shapes = [
        replace(shape, form=form)
        for shape in lexical + free
        for form in dict.fromkeys([shape.form, *_spelt(spellings[shape.form])])
    ]
    return new_affix(cited, meaning, shapes), predicted


def _spelt(spellings: Counter[str]) -> list[str]:
    return [form for form, n in spellings.most_common() if n >= _USUAL * spellings.total()]


def _by_condition(uses: Sequence[Use], side: Side, conditions: Conditions) -> dict[Test | None, list[Use]]:
    """The uses under the conditions that sort their shapes, in order, and last those that are elsewhere.

    A shape that is not wholly predicted can still be chosen freely, so a condition stays only if it saves
    more of the bits for that choice than it costs.
    """
    weight = min(1.0, _TRUSTED / sqrt(len(uses)))
    learnt = conditions.learn(
        ((x.host, x.shape, weight) for x in uses), "end" if side == "after" else "start"
    )
    tests = list(dict.fromkeys(test for test, _ in learnt.rules))
    by_tests: dict[frozenset[Test | None], list[Use]] = defaultdict(list)
    for use in uses:
        holding = frozenset(x for x in tests if conditions.choose([(x, True), (None, False)], use.host))
        by_tests[holding].append(use)
    # A lexeme shows its shape once, however many of its words there are.
    counts = {key: Counter(x for x, _ in {(x.shape, x.lemma) for x in own}) for key, own in by_tests.items()}

    def grouped(kept: list[Test | None]) -> dict[Test | None, Counter[str]]:
        shapes: dict[Test | None, Counter[str]] = {test: Counter() for test in kept}
        for holding, own in counts.items():
            shapes[next(x for x in kept if x in holding)].update(own)
        return shapes

    def bits(kept: list[Test | None]) -> float:
        shapes = grouped(kept).values()
        listing = sum(map(_bits, filter(None, kept))) + cost.ENTRY * sum(map(len, shapes))
        # Among many uses, a condition has to stand out further from the chance patterns.
        return listing * (2 - weight) + sum(cost.choices(own.values()) for own in shapes)

    while len(tests) > 1:
        shares = {x: max(own.values(), default=0) / (own.total() or 1) for x, own in grouped(tests).items()}
        vague = [test for test in tests[:-1] if shares[test] < _CLEAR]
        fewer = min(([x for x in tests if x != test] for test in vague or tests[:-1]), key=bits)
        if not vague and bits(fewer) > bits(tests):
            break
        tests = fewer
    groups: dict[Test | None, list[Use]] = {test: [] for test in tests}
    for holding, own in by_tests.items():
        groups[next(x for x in tests if x in holding)] += own
    return groups


def _bits(test: Test) -> float:
    """To write a condition, and to pick it from the many that might have fitted by chance."""
    return cost.LETTER * (len(test.letters) + bool(test.vowel) + (test.syllables is not None))


def _lexical(uses: Sequence[Use]) -> dict[str, set[str]]:
    """The shapes that are cheaper to give to some lexemes than to choose word by word, with the lemmas."""
    by_lemma: dict[str, Counter[str]] = defaultdict(Counter)
    for use in uses:
        by_lemma[use.lemma][use.shape] += 1
    found = {}
    for shape, count in Counter(use.shape for use in uses).most_common()[1:]:
        lemmas = {x for x, shapes in by_lemma.items() if shapes.keys() == {shape} and ";" not in x}
        left = count - sum(by_lemma[x][shape] for x in lemmas)
        listing = cost.choices([len(lemmas), len(by_lemma) - len(lemmas)]) + cost.ENTRY
        if lemmas and listing + cost.WRONG_FORM * left < cost.choices([count, len(uses) - count]) * _SORTED:
            found[shape] = lemmas
    return found


def _usual(uses: Sequence[Use], is_conditioned: bool) -> list[str]:
    """The shapes that are more than slips, the commonest first. One that a person wrote is never a slip."""
    written = {use.shape for use in uses if use.is_regular}

    def is_usual(shape: str, count: int) -> bool:
        if not shape:
            return is_conditioned and count >= _SILENT * len(uses)
        return count >= _USUAL * len(uses) or count >= max(2, _RECURRING * len(uses))

    counts = Counter(use.shape for use in uses)
    return [shape for shape, count in counts.most_common() if shape in written or is_usual(shape, count)]
