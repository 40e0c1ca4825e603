"""The mixture's lexemes in plain letters, each with a confidence."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from induction.analyze.text.inflection.mixture import Mixture
from induction.analyze.text.parameters import Parameters
from induction.arrays import Floats, Ints, firsts, spread, total, winners

Chain = tuple[str, ...]
"""Morphs in reading order."""

Frame = tuple[Chain, Chain]
"""The morphs before a stem, and those after it."""

BARE: Frame = (), ()


class Form(NamedTuple):
    word: int
    frame: Frame


@dataclass(slots=True)
class Entry:
    """A lexeme. Its letters are still one character each."""

    stem: str
    morphs: Chain
    """The stem's own, which are derivation."""
    forms: list[Form]
    confidence: float
    exceptions: dict[Frame, str] = field(default_factory=dict)


def lexicon(model: Mixture, lone: float, parameters: Parameters) -> list[list[Entry]]:
    """The entries of each class that inflects.

    One with several words is as sure as its odds against every other account of them. A word in no such
    lexeme founds one if the posterior of its class and stem is over `lone`.
    """
    splits, cls = model.splits, model.cls
    owner, rival, gains = model.accounts()
    own = total(owner, gains * (owner == rival), len(model.candidates.stem))
    odds = total(owner, np.exp((gains - own[owner]).clip(max=30)), len(own)) + np.exp(-own)
    best = winners(model.word, model.chance)
    several = np.isin(best, model.won)
    confidence = np.where(several, 1 / odds[model.candidate[best]], model.chance[best] / 2)
    # A short stem may be shared by accident, but less so by many forms.
    others = (total(model.candidate[best])[model.candidate[best]] - 1).clip(1)
    confidence *= splits.trust[splits.stem[model.split[best]]] ** (0.5 / np.sqrt(others))
    kept = (cls[best] > 0) & (several | (model.chance[best] > lone))
    order = np.flatnonzero(kept)[np.argsort(best[kept])]
    claims, confidence = best[order], confidence[order]
    split, heads = model.split[claims], firsts(model.candidate[claims])
    stems = splits.spelling.pieces(*splits.span[:, split[heads]])
    morphs = cut(stems, _votes(model, split, heads), parameters)
    chains = splits.chains
    forms = [
        Form(word, (chains[before], chains[after]))
        for word, before, after in zip(
            model.word[claims].tolist(), *splits.affix[:, split].tolist(), strict=True
        )
    ]
    entries: list[list[Entry]] = [[] for _ in model.classes.uses]
    ends = [*heads[1:].tolist(), len(forms)]
    columns = cls[claims[heads]].tolist(), stems, morphs, heads.tolist(), ends, confidence[heads].tolist()
    for number, stem, pieces, first, last, sureness in zip(*columns, strict=False):
        entries[number].append(Entry(stem, pieces, forms[first:last], sureness))
    return [own for own in entries if own]


def _votes(model: Mixture, split: Ints, heads: Ints) -> Floats:
    """Stage one's mean posterior for a cut before each letter of each stem."""
    (start, end), sizes = model.splits.span[:, split], np.diff(heads, append=len(split))
    lengths, stem = (end - start)[heads], np.repeat(np.arange(len(heads)), sizes)
    row, offset = spread(end - start)
    cuts = model.splits.morphs.cuts.sum(0)[start[row] + offset] / sizes[stem[row]]
    return total((np.cumsum(lengths) - lengths)[stem[row]] + offset, cuts)


def cut(texts: list[str], votes: Floats, parameters: Parameters) -> list[Chain]:
    """Some texts as morphs, given a vote for a cut before each of their letters."""
    text, offset = spread(np.fromiter(map(len, texts), np.int64))
    morphs: list[Chain] = [(own,) for own in texts]
    chosen = np.flatnonzero((votes > parameters.cut) & (offset > 0))[::-1]
    for number, place in zip(text[chosen].tolist(), offset[chosen].tolist(), strict=True):
        head, *rest = morphs[number]
        morphs[number] = head[:place], head[place:], *rest
    return morphs
