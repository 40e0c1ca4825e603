"""Slots, or whole endings: how many of the slots that were found are written as slots.

They are, where that takes fewer bits and gives as many right forms of words that were held out. The bits of
the seen words alone would favour slots even for Spanish verbs, whose endings nearly but not quite recombine.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import product

from induction.build.conditions import Conditions
from induction.build.labels import Label, Labels
from induction.build.segmenting import Kind, Segmentation, Segmented
from induction.build.tables import Position, Tables, positions_of

_ONE_MORE = 0.95
"""A further slot is worth this much more bits, since it also gives combinations that nobody has shown."""

_FOLDS, _ENOUGH_HELD_OUT, _TRAINED = 4, 45, 400
"""Folds are tried until so many words have been held out, with so many of the others to learn from."""

_EXACT = 0.5
"""Slots that take this share of the bits of whole endings, and lose next to nothing, need no trial."""

_FAR_SMALLER, _TOLERATED = 0.58, 0.08
_SMALLER, _CLEAR_GAIN = 0.8, 0.1
"""Slots that take this share of the bits of whole endings may lose, or must gain, that share of the words."""


def with_layout(
    segmentation: Segmentation, pos: str, labels: Labels, lexical: Label, conditions: Conditions
) -> tuple[Segmentation, list[Position]]:
    """Some words with the slots that are to be written, and those slots."""
    slots = segmentation.slots
    whole = segmentation.fused([len(own) for own in slots])
    if not any(slots):
        return whole, []
    options = []
    for counts in product(*(range(len(own), -1, -1) for own in slots)):
        fused = segmentation.fused(counts)
        # A tag can be in only one slot, so the other half of a circumfix stays beside the stem.
        if not any(one & other for one, other in product(*fused.slots)):
            positions = positions_of(pos, fused.slots, labels, lexical)
            words = [x.fused(counts) for x in segmentation.words]
            tables = Tables(map(_without_inherent, words), positions, conditions)
            options.append((tables.bits * _ONE_MORE ** len(positions), fused, tables))
    _, best, tables = min(options, key=lambda option: option[0])
    share = tables.bits / options[0][2].bits
    if not tables.positions or share > _SMALLER:
        return whole, []
    # What the tables of slots cannot say of the seen words, they will not say of the teacher's either.
    lost = max(tables.error_rate - options[0][2].error_rate, 0)
    if labels.has_tables:
        # No cell is left to guess, so slots must be exact. Conditions that stand in for tags are not.
        is_exact = share <= _EXACT and lost < 0.005
        return (best, list(tables.positions)) if is_exact else (whole, [])
    if share <= _EXACT and lost < _TOLERATED:
        return best, list(tables.positions)
    with_slots, without = _held_out_accuracy([best, whole], whole.words)
    gain = with_slots - without - lost / 2
    is_better = gain >= (-_TOLERATED if share <= _FAR_SMALLER else _CLEAR_GAIN)
    return (best, list(tables.positions)) if is_better else (whole, [])


def _without_inherent(word: Segmented) -> Segmented:
    """Classes that differ only in their inherent tags share their affixes."""
    return word._replace(kind=Kind(word.kind.citation, Label()))


def _held_out_accuracy(rivals: Sequence[Segmentation], words: Sequence[Segmented]) -> list[float]:
    """The share of a person's words that each teacher gets right when it has not seen them."""
    said, right, tested = [word for word in words if word.weight >= 1], [0] * len(rivals), 0
    for fold in range(_FOLDS):
        if tested < _ENOUGH_HELD_OUT and (held := said[fold::_FOLDS]):
            hidden = {(word.label, word.stem) for word in held}
            # Inferred words have their labels from a person's, and would give those away.
            known = {word.label for word in said if (word.label, word.stem) not in hidden}
            for number, rival in enumerate(rivals):
                seen = [x for x in rival.words if x.label in known and (x.label, x.stem) not in hidden]
                seen = sorted(seen, key=lambda x: -x.weight)[:_TRAINED]
                guesses = rival.predicted((x[:3] for x in held), seen)
                right[number] += sum(x.letters == y.letters for x, y in zip(guesses, held, strict=False))
            tested += len(held)
    return [count / max(tested, 1) for count in right]
