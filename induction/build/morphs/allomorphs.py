"""The shapes of an affix, with the condition of each where the words show one.

Tsez `-n` is `no` after a consonant and `n` elsewhere. The conditions are a decision list: a shape takes the
simplest context that picks out nearly all of its words and hardly any others, those words are set aside, and
so on. The shapes that are left vary freely.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from grammars.contexts import Context, tester
from grammars.errors import MorphError
from grammars.model import Allomorph, Grammar, Side
from grammars.processes import VOWELS
from grammars.spelling import Item, LetterSet
from induction.glossing.morphs import Morph
from induction.glossing.shapes import unmarked
from induction.vowels import find_vowels

CONSONANTS = "C"
_PRECISION = 0.9
_RECALL = 0.75
_CHANCE = 0.05
"""How seldom chance may sort words as well as a condition does."""
_MOST_LEXEMES = 6
_MOST_CONSONANTS = 8
"""A longer list is no class of sounds, but only the words that happened to be seen."""


class Use(NamedTuple):
    """An affix in one word."""

    shape: str
    inner: str
    """The letters from the affix to the far end of the stem."""
    lemma: str


def with_sounds(grammar: Grammar, words: Sequence[str]) -> Grammar:
    """A grammar that has the sets of vowels and consonants. Those that it had are kept."""
    sets = {named.name: named.letters for named in grammar.sets}
    if VOWELS in sets and CONSONANTS in sets:
        return grammar
    letters = sorted(
        {x for word in words for x in grammar.orthography.split(word) if x[0].isalpha() or x in "'’"}
    )
    if VOWELS not in sets:
        vowels = find_vowels([unmarked(word) for word in words])
        sets[VOWELS] = tuple(letter for letter in letters if unmarked(letter)[:1] in vowels)
    sets.setdefault(CONSONANTS, tuple(letter for letter in letters if letter not in sets[VOWELS]))
    if not sets[VOWELS] or not sets[CONSONANTS]:
        return grammar
    return replace(grammar, sets=tuple(LetterSet(*named) for named in sets.items()))


def usual_shapes(shapes: Iterable[str]) -> list[str]:
    """Those that are more than slips, the commonest first. A shape with no letters must be common."""
    counts = Counter(shapes)
    total = counts.total()
    return [
        shape
        for rank, (shape, n) in enumerate(counts.most_common())
        if not rank or (n >= 0.25 * total if not shape else n >= 0.1 * total or n >= max(2, 0.02 * total))
    ]


def conditioned(morph: Morph, uses: Sequence[Use], side: Side, grammar: Grammar) -> tuple[Allomorph, ...]:
    """A hyphen that the text itself has at the boundary makes another spelling of the same shape.

    An affix that could lose its letters anywhere would be found in every word, so it loses them only where a
    condition says so. The words that show it are still listed whole.
    """
    spellings: dict[str, list[str]] = defaultdict(list)
    for use in uses:
        spellings[use.shape.strip("-")].append(use.shape)
    plain = [use._replace(shape=use.shape.strip("-")) for use in uses]
    found = _decision_list(plain, side, grammar)
    free = [shape.form for shape in found if not (shape.when or shape.lexemes)]
    if morph.letters and "" in free and (free[1:] or not found[1:]):
        found = tuple(shape for shape in found if shape.form) or (Allomorph(morph.letters),)
    return tuple(
        replace(shape, form=form)
        for shape in found
        for form in dict.fromkeys((shape.form, *usual_shapes(spellings[shape.form])))
    )


def _decision_list(uses: Sequence[Use], side: Side, grammar: Grammar) -> tuple[Allomorph, ...]:
    shapes = usual_shapes(use.shape for use in uses)
    left = [use for use in uses if use.shape in shapes]
    found: list[Allomorph] = []
    while len(shapes) > 1:
        rules = (rule for shape in reversed(shapes) for rule in _rules(shape, left, side, grammar))
        if not (best := max(rules, key=lambda rule: rule[0], default=None)):
            break
        _, allomorph, covered = best
        found.append(allomorph)
        shapes.remove(allomorph.form)
        left = [use for use in left if use not in covered and use.shape != allomorph.form]
    found.sort(key=lambda allomorph: not allomorph.lexemes)
    return (*found, *map(Allomorph, shapes))


def _rules(
    shape: str, uses: list[Use], side: Side, grammar: Grammar
) -> Iterator[tuple[float, Allomorph, set[Use]]]:
    """The conditions that would do for a shape, each with its merit and the uses that it covers."""
    own = [use for use in uses if use.shape == shape]
    lemmas = {use.lemma for use in own}
    options = [(Allomorph(shape, context), cost) for context, cost in _contexts(shape, uses, side, grammar)]
    few = min(_MOST_LEXEMES, len(own) // 2, len({use.lemma for use in uses}) // 5)
    if len(lemmas) <= few and not any(";" in lemma for lemma in lemmas):
        options.append((Allomorph(shape, lexemes=tuple(sorted(lemmas))), 0.1))
    for allomorph, cost in options if own else ():
        holds = tester(allomorph.when, grammar.sets) if allomorph.when else None
        covered = [use for use in uses if (holds(use.inner) if holds else use.lemma in lemmas)]
        right = sum(use.shape == shape for use in covered)
        fits = right >= _PRECISION * len(covered) and right >= _RECALL * len(own)
        # A context must be borne out by several stems. It is a poor way to name one.
        witnesses = len({use for use in covered if use.shape == shape}) if holds else right
        totals = (len(set(own)), len(set(uses))) if holds else (len(own), len(uses))
        is_general = not holds or len(lemmas) > 1
        if fits and is_general and _by_chance(witnesses, *totals) * (1 + 30 * cost) < _CHANCE:
            yield right / len(covered) + right / len(own) - cost, allomorph, set(covered)


def _by_chance(drawn: int, own: int, total: int) -> float:
    """The chance that so many words, drawn at random, all have one shape."""
    chance = 1.0
    for n in range(drawn):
        chance *= (own - n) / (total - n)
    return chance if drawn > 1 else 1.0


def _contexts(shape: str, uses: list[Use], side: Side, grammar: Grammar) -> Iterator[tuple[Context, float]]:
    """A vowel or a consonant; some letters; some vowels beyond any consonants; and the last two together."""
    sets = {named.name: named.letters for named in grammar.sets}
    edges: dict[str, Counter[bool]] = {}
    vowels: dict[str, Counter[bool]] = {}
    for use in uses:
        letters = grammar.orthography.split(use.inner)[:: 1 if side == "before" else -1]
        vowel = next((letter for letter in letters if letter in sets.get(VOWELS, ())), "")
        for table, letter in ((edges, "".join(letters[:1])), (vowels, vowel)):
            if letter:
                table.setdefault(letter, Counter())[use.shape == shape] += 1

    def item(table: dict[str, Counter[bool]], least: float) -> Item:
        return Item("letters", tuple(sorted(x for x, n in table.items() if n[True] > least * n.total())))

    # A vowel that no word has there goes with the other vowels, if those agree.
    every = sets.get(VOWELS, ())
    near, heard = item(edges, 0.5), edges.keys() & every
    if len(heard) > 1 and heard <= set(near.values):
        near = Item("letters", tuple(sorted({*near.values, *every})))
    options: list[tuple[tuple[Item, ...], float]] = [((near,), 0.04)]
    if VOWELS in sets and CONSONANTS in sets:
        gap = Item("set", (CONSONANTS,), "*")
        options += [((Item("set", (name,)),), 0.0) for name in (VOWELS, CONSONANTS)]
        options += [((gap, item(vowels, 0.5)), 0.03), ((item(edges, 0), gap, item(vowels, 0)), 0.08)]
        options += [((Item("set", (CONSONANTS,)), gap, item(vowels, 0.1)), 0.06)]
        options += [((Item("letters", tuple(x for x in item(edges, 0.5).values if x in vowels)),), 0.05)]
    for items, cost in options:
        if all(item.values and len(set(item.values).difference(every)) <= _MOST_CONSONANTS for item in items):
            context = Context(right=items) if side == "before" else Context(left=items[::-1])
            try:
                yield (
                    Context.parse(str(context), grammar.sets),
                    cost + 0.002 * sum(len(x.values) for x in items),
                )
            except MorphError:  # One of the letters is a sign of the notation.
                continue
