"""The shapes of the affixes that have one gloss, each with its condition.

The builder's `variants` sorts them by sound and by the word's other affixes: Tsez `-n` is `no` after a
consonant, and the plural is `za` before a case. What that leaves unexplained belongs to particular lexemes,
as a noun's class prefix does, or else varies freely. A rare shape is left out, and stays in its taught words.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from math import sqrt
from typing import NamedTuple

from grammars.model import Affix, Allomorph, Side
from grammars.morphs import letters_of, tag_of, unmarked
from induction.build import allomorphs, cost
from induction.build.conditions import Conditions, Test
from induction.build.morphs.slots import Meaning
from induction.build.sounds import VOWEL

_FREE = 0.15
"""The share of its context in which a shape must be seen to be a free variant, and not a slip."""
_SILENT = 0.5
"""The share that it takes where the shape has no letters, which would be found in every word."""
_RARE_MORPH = 0.04
"""The share of the words with a gloss in which a further morph for it must be seen."""
_VERY_FEW = 3
_UNSORTED = 0.2
"""Shapes belong to lexemes if knowing the lexeme leaves under this share of the bits for choosing one."""
_FEWEST_LEXEMES, _LEXEMES_A_WORD = 4, 0.003
"""Fewer lexemes with a shape, in all or for each glossed word, are exceptions, which their taught words hold.

Each kind of lexeme needs its own copy of the affixes in a transducer.
"""
_EXPLAINED = 0.6
"""The share of the commonest shape's misses that conditions must mend, or else they are chance."""
_WEIGHT, _TRUSTED = 0.45, 3.0
"""What a glossed word counts for beside an answer, and among how many (squared) it counts for less."""
_FEWEST_BESIDE = 8
"""The words that it takes to show that a neighbour chooses a shape."""
_MOST_REPEATS = 4
"""The uses of one word that count towards its lexeme's choosing a shape."""


class Use(NamedTuple):
    """An affix in one word."""

    written: str
    """As the morph line has it."""
    shape: str
    host: str
    """The letters from the affix to the far end of the stem."""
    lemma: str
    """Empty unless the affix is next to the stem."""
    is_regular: bool
    """Whether the shape is just what the morph line says."""
    repeats: int = 1
    names: frozenset[str] = frozenset()
    """The tags and the slots of the affixes beside it."""


def new_affix(form: str, meaning: Meaning, shapes: Sequence[Allomorph] = ()) -> Affix:
    tag = tag_of(meaning.gloss)
    # An affix with no letters is shown on the morph line only if it has a gloss of its own.
    glossed = tag != meaning.gloss or not form or any(not shape.form for shape in shapes)
    listed = () if list(shapes) == [Allomorph(form)] else tuple(shapes)
    return Affix(form, (tag,), meaning.gloss * glossed, listed, clitic=meaning.joint == "=")


class Setting(NamedTuple):
    """What all the affixes on one side of a language's stems have in common."""

    side: Side
    conditions: Conditions
    words: int
    """How many glossed words there are."""


def affixes_of(meaning: Meaning, uses: Sequence[Use], setting: Setting) -> list[Affix]:
    """The affixes with one gloss. Morphs that look unalike are one affix only if conditions sort them."""
    morphs = _morphs(uses, setting.conditions)
    if len(morphs) > 1:
        affixes, wrong = _affixes(meaning, uses, setting)
        kin = {use.shape.strip("-"): n for n, own in reversed(list(enumerate(morphs))) for use in own}
        missed = sum(kin.get(shape) != kin[use.shape.strip("-")] for use, shape in wrong)
        if missed <= (1 - _EXPLAINED) * (len(uses) - len(morphs[0])):
            return affixes
    common = morphs[:1] + [own for own in morphs[1:] if _recurs(len(own), len(uses), _RARE_MORPH)]
    return [affix for own in common for affix in _affixes(meaning, own, setting)[0]]


def _morphs(uses: Sequence[Use], conditions: Conditions) -> list[list[Use]]:
    """Uses by the consonants on their morph lines, commonest first: `ba` and `be` are one morph."""
    found: dict[str, list[Use]] = defaultdict(list)
    for use in uses:
        skeleton = conditions.sounds.skeleton(letters_of(use.written).casefold())
        found["".join(filter(str.isalpha, unmarked(skeleton))).replace("V", "")].append(use)
    return sorted(found.values(), key=lambda own: -len(own))


def _affixes(
    meaning: Meaning, uses: Sequence[Use], setting: Setting
) -> tuple[list[Affix], list[tuple[Use, str]]]:
    """An affix for each set of neighbours; and the uses that get another shape first, each with that one."""
    side, conditions, words = setting
    # A hyphen that the text itself has at the boundary is another spelling of the same shape.
    spellings: dict[str, Counter[str]] = defaultdict(Counter)
    for use in uses:
        spellings[use.shape.strip("-")][use.shape] += 1
    uses = [use._replace(shape=use.shape.strip("-")) for use in uses]
    weight = min(_WEIGHT, _TRUSTED / sqrt(len(uses)))
    beside = Counter(name for use in uses for name in use.names)
    telling = {name for name, count in beside.items() if count >= _FEWEST_BESIDE}
    weighted = [allomorphs.Use(x.host, x.names & telling, x.shape, weight) for x in uses]
    affixes, wrong = [], list[tuple[Use, str]]()
    for variant in allomorphs.variants(weighted, conditions, "end" if side == "after" else "start"):
        own = [
            x for x in uses if x.names.issuperset(variant.requires) and x.names.isdisjoint(variant.excludes)
        ]
        cited = letters_of(Counter(use.written for use in own).most_common(1)[0][0])
        lexical, free = [], []
        for test, there in _by_condition(own, [test for test, _ in variant.rules], side, conditions).items():
            when, lemmas = conditions.context(test), _lexical(there, words)
            lexical += [Allomorph(shape, when, tuple(sorted(names))) for shape, names in lemmas.items()]
            left = [use for use in there if use.lemma not in lemmas.get(use.shape, ())]
            usual = _usual(left, bool(when)) or [next((x for x in spellings if x), cited.casefold())]
            free += [Allomorph(shape, when) for shape in usual]
            wrong += [(use, usual[0]) for use in left if use.shape != usual[0]]
        shapes = [
            replace(shape, form=form)
            for shape in lexical + free
            for form in _common(spellings[shape.form]) or [shape.form]
        ]
        affix = new_affix(cited, meaning, shapes)
        affixes.append(replace(affix, requires=variant.requires, excludes=variant.excludes))
    return affixes, wrong


def _common(counts: Counter[str]) -> list[str]:
    ranked = enumerate(counts.most_common())
    return [form for n, (form, count) in ranked if not n or _recurs(count, counts.total(), _FREE)]


def _recurs(count: int, total: int, share: float) -> bool:
    """Whether something has a share of some words. One word is enough only among a very few."""
    return count >= share * total and (count > 1 or total <= _VERY_FEW)


def _by_condition(
    uses: Sequence[Use], tests: Iterable[Test | None], side: Side, conditions: Conditions
) -> dict[Test | None, list[Use]]:
    """The uses under each test of a decision list that earns its place, and last those that are elsewhere.

    The list was learnt as if each host had one shape. Where shapes also vary freely, a test may fit by
    chance, so it stays only if it saves more of the bits for choosing among them than it costs. For the same
    reason the learner may have passed over the plainest test, a vowel, which is tried here too.
    """
    sounds, learnt, by_tests = conditions.sounds, [x for x in tests if x], defaultdict(list)
    broad = {Test(side == "before", (name,)): sounds.classes.get(name, ()) for name in (VOWEL, "Vocoid")}
    kept = [*dict.fromkeys([*learnt, *broad]), None]
    for use in uses:
        edge = sounds.split(use.host)[0 if side == "before" else -1] if use.host else ""
        met = [x for x in learnt if conditions.choose([(x, True), (None, False)], use.host)]
        by_tests[frozenset([*met, *(x for x in broad if edge in broad[x]), None])].append(use)
    # A host shows its shape once, however many of its words there are.
    counts = {key: Counter(x for x, _ in {(x.shape, x.host) for x in own}) for key, own in by_tests.items()}
    weight = min(1.0, 2 * _TRUSTED / sqrt(len(uses)))

    def bits(some: list[Test | None]) -> float:
        shapes: dict[Test | None, Counter[str]] = defaultdict(Counter)
        for holding, own in counts.items():
            shapes[next(x for x in some if x in holding)].update(own)
        listing = sum(cost.ENTRY + cost.LETTER * max(1, len(x.letters) + bool(x.vowel)) for x in some if x)
        return listing + weight * sum(cost.choices(own.values()) for own in shapes.values())

    while kept[1:] and bits(fewer := min(([x for x in kept if x != y] for y in kept[:-1]), key=bits)) <= bits(
        kept
    ):
        kept = fewer
    groups: dict[Test | None, list[Use]] = {test: [] for test in kept}
    for holding, own in by_tests.items():
        groups[next(x for x in kept if x in holding)] += own
    return groups


def _lexical(uses: Sequence[Use], words: int) -> dict[str, set[str]]:
    """Where lexemes keep to one shape each, the less usual shapes with their lemmas."""
    by_lemma: dict[str, Counter[str]] = defaultdict(Counter)
    for use in uses:
        by_lemma[use.lemma][use.shape] += min(use.repeats, _MOST_REPEATS)
    repeated = [shapes for lemma, shapes in by_lemma.items() if lemma and shapes.total() > 1]
    totals = sum(repeated, Counter[str]())
    unexplained = sum(cost.choices(shapes.values()) for shapes in repeated)
    if not repeated or unexplained >= _UNSORTED * cost.choices(totals.values()):
        return {}
    usual, found = Counter(use.shape for use in uses).most_common(1)[0][0], defaultdict(set)
    for lemma, shapes in by_lemma.items():
        # Accents that come and go are a transcriber's, and no lexeme's.
        if lemma and ";" not in lemma and unmarked(shape := shapes.most_common(1)[0][0]) != unmarked(usual):
            found[shape].add(lemma)
    least = max(_FEWEST_LEXEMES, _FREE * len(by_lemma), _LEXEMES_A_WORD * words)
    return {shape: lemmas for shape, lemmas in found.items() if len(lemmas) >= least}


def _usual(uses: Sequence[Use], is_conditioned: bool) -> list[str]:
    """The shapes that are more than slips, the commonest first."""
    counts = Counter(use.shape for use in uses)
    is_silent = any(not use.shape and use.is_regular for use in uses)
    if not is_silent and not (is_conditioned and counts[""] >= _SILENT * len(uses)):
        del counts[""]
    return _common(counts)
