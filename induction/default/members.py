"""The lexemes of a class with slots, and how sure each is.

Turkish `insan` is sure: it is too long to be shared by accident, and its many forms have the class's usual
affixes. `ne` is not, however many words begin with it. Finnish `nais` never stands alone, so its class is
cited with an affix from a slot: `naisen`.
"""

from __future__ import annotations

from collections import Counter
from itertools import compress

import numpy as np

from induction.default.arrays import Floats, Mask, highest, numbered, total
from induction.default.draft import Frame, Member
from induction.default.splits import Splits
from induction.default.vocabulary import damped

LEAST_CONFIDENCE = 0.15


def citation(words: Splits, cells: list[Frame]) -> Frame:
    """The cell, or whole ending, that is a word for the most stems. Cells are favoured, the bare one most."""
    stems = Counter(zip(words.prefixes(), words.suffixes(), strict=True))
    favour = {cell: 1.3 if any(cell) else 2 for cell in cells}
    endings = [frame for frame in stems if not frame[0]]
    return max([*cells, *endings], key=lambda frame: stems[frame] * favour.get(frame, 1))


def members(words: Splits, regular: Mask, belief: Floats, cited: Frame) -> list[Member]:
    """`regular` marks the words that need no suggested cell, and `belief` is that they are of this class."""
    family, examples = numbered(words.stem)
    vocabulary = words.vocabulary
    counts = vocabulary.counts[words.word]
    stems = words[examples].stems()
    confidence = _confidence(words, regular) * belief[examples] ** 0.3

    # The commoner a lexeme, the more it tells against it that its citation form is never seen.
    seen = np.array([stem.join(cited) in vocabulary.words for stem in stems])
    missed = np.where(seen, 1, 0.5 + 0.5 * np.exp(-(total(family) - 2) * seen.sum() / len(words)))
    shown = confidence * missed
    found = map(Member, stems, total(family, damped(counts)).tolist(), shown.tolist())
    return list(compress(found, confidence >= LEAST_CONFIDENCE))


def _confidence(words: Splits, regular: Mask) -> Floats:
    """High for several forms in usual affixes. Low for a short stem, or if one form dwarfs the rest."""
    family, examples = numbered(words.stem)
    counts = words.vocabulary.counts[words.word]
    forms, tokens, top = total(family), total(family, counts), highest(family, counts, len(examples))
    frame, _ = numbered(words.prefix * (words.suffix.max() + 1) + words.suffix)
    usual = np.log(total(frame)[frame])
    evidence = (
        0.8 * (total(family, usual) / forms - usual.mean())
        - 0.4 * words.chance[examples].clip(min=-6)
        - total(family, ~regular) / forms
    )
    odds = np.exp(evidence) * (forms - 1) ** 0.6
    balanced = np.minimum(1, 3 * (tokens - top) / top)
    return np.asarray(odds / (1 + odds) * balanced**0.4)
