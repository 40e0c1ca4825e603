"""Word-pair F1 (Monson et al. 2007, section 2.4, after Morpho Challenge 2007).

Morphs have no labels, so analyses are compared through pairs of words. `habl aban` and `cant aban` share a
morph, and that counts for precision if their gold analyses share a lemma or a feature. `hablaban` and `habló`
share a lemma, and that counts for recall if their segmentations share a morph.

The Challenge sampled a word, one of its morphemes and another word that has it. This takes the expectation
over all such samples, so the figure has no sampling error.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping, Sequence
from statistics import fmean

from induction.evaluation.lexemes import Score


def word_pair_f1(
    segmentations: Mapping[str, Iterable[Sequence[str]]],
    gold_analyses: Iterable[tuple[str, str, Sequence[str]]],
) -> Score:
    """Scores out of 100, over the words that both sides have. An analysis is a lemma, a form and tags.

    A gold word's morphemes are its lemma and the tags by which it differs from its lemma's own analyses. So
    `hablaban` has a tense to be found, while `casa` has no morpheme for being a singular noun.
    """
    gold = _morphemes(list(gold_analyses))
    words = sorted(gold.keys() & segmentations.keys())
    found: list[set[Hashable]] = [
        {morph for morphs in segmentations[word] for morph in morphs} for word in words
    ]
    wanted = [gold[word] for word in words]
    return Score.of(_agreement(found, wanted), _agreement(wanted, found))


def _morphemes(analyses: Sequence[tuple[str, str, Sequence[str]]]) -> dict[str, set[Hashable]]:
    unmarked: dict[str, set[str]] = defaultdict(set)
    for lemma, form, tags in analyses:
        if form == lemma:
            unmarked[lemma].update(tags)
    # Among `Key=Value` features, a bare tag is the part of speech, which no affix need show.
    keyed = any("=" in tag for _, _, tags in analyses for tag in tags)
    morphemes: dict[str, set[Hashable]] = defaultdict(set)
    for lemma, form, tags in analyses:
        morphemes[form] |= {
            ("lemma", lemma),
            *(tag for tag in set(tags) - unmarked[lemma] if "=" in tag or not keyed),
        }
    return morphemes


def _agreement(asked: Sequence[set[Hashable]], answering: Sequence[set[Hashable]]) -> float:
    """How often two words that share something on one side share something on the other."""
    holders, other_holders = _holders(asked), _holders(answering)
    scores = []
    for place, (mine, other) in enumerate(zip(asked, answering, strict=True)):
        linked = 0
        for unit in other:
            linked |= other_holders[unit]
        partners = [others for unit in mine if (others := holders[unit] & ~(1 << place))]
        if partners:
            scores.append(fmean((others & linked).bit_count() / others.bit_count() for others in partners))
    return fmean(scores or [0])


def _holders(words: Sequence[set[Hashable]]) -> dict[Hashable, int]:
    """The words that have each unit, as the bits of a number."""
    holders: dict[Hashable, int] = defaultdict(int)
    for place, units in enumerate(words):
        for unit in units:
            holders[unit] |= 1 << place
    return holders
