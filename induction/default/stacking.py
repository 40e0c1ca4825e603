from __future__ import annotations

from collections import Counter, defaultdict

import numpy as np

from induction.default.arrays import numbered, total
from induction.default.clusters import kinds
from induction.default.draft import Draft, Member
from induction.default.morphs import Segmenter
from induction.default.positions import generates, positions
from induction.default.splits import Splits

SUG = 3
FEW = 2
COVER = 0.5


def stacked_classes(words: Splits) -> list[Draft]:
    if not len(words):
        return []
    family, firsts = numbered(words.stem)
    stems = words[firsts].stems()
    sides = [[p[::-1] for p in words.prefixes()], words.suffixes()]
    chains = []
    for affixes in sides:
        seg = Segmenter(Counter(affixes))
        chains.append([seg(a) for a in affixes])
    inner = [
        np.unique([c[0] if c else "" for c in side], return_inverse=True)[1] for side in chains if any(side)
    ]
    belief = kinds(family, inner)
    kind = belief.argmax(1)
    tokens = total(family, words.vocabulary.counts[words.word])
    drafts = []
    for k in range(belief.shape[1]):
        rows = np.flatnonzero(kind[family] == k).tolist()
        if not rows:
            continue
        before, after = (positions(Counter(side[r] for r in rows)) for side in chains)
        if not before and not after:
            continue
        ok = [
            {a: generates(slots, a) for a in {side[r] for r in rows}}
            for slots, side in zip((before, after), sides)
        ]
        good = [r for r in rows if ok[0][sides[0][r]] and ok[1][sides[1][r]]]
        n = Counter(family[good].tolist())
        before = [{m[::-1]: v for m, v in s.items()} for s in before]
        if after:
            cells = [("", m) for m in after.pop(0)]
            sug = [
                ("", a)
                for a, c in Counter(sides[1][r] for r in rows if not ok[1][sides[1][r]]).most_common(30)
                if c >= SUG
            ]
        else:
            cells = [(m, "") for m in before.pop(0)]
            sug = [
                (a[::-1], "")
                for a, c in Counter(sides[0][r] for r in rows if not ok[0][sides[0][r]]).most_common(30)
                if c >= SUG
            ]
        members = [Member(stems[f], tokens[f], belief[f, k]) for f, c in n.items() if c >= FEW]
        if len(good) >= COVER * len(rows):
            drafts.append(
                Draft(cells, cells[0], sug, members, len(good) / len(rows), len(good), before, after)
            )
    return drafts
