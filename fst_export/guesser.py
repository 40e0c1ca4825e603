"""A weighted guesser for stems outside the lexicon, after Forsberg and Hulden (2016).

The lexicon's stems are replaced by a letter n-gram model in which a stem's class is one more symbol, the one
that ends it. `tuiteaban` is read as t, u, i, t, e, then "-ar verb", which is likely after `te`, then `aban`.
It could also be `tuiteab` with `an`, but few stems end in `eab`, so that guess weighs more. The model backs
off by empty arcs with Witten-Bell weights. Each later part of a stem has a model of its own in each class.
"""

from __future__ import annotations

import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from math import log
from typing import NamedTuple

from fst_export.legend import GUESS
from fst_export.network import Entry, Lexicon, Network, Pairs, rule_groups
from fst_export.openfst import Fst, any_of, pynini, spelled
from fst_export.rules import spelling_steps
from fst_export.transducers import Paths
from fst_export.weights import Weights
from grammars.forms import Inflector
from grammars.model import Grammar, InflectionClass, Slot
from grammars.progress import Progress, silent

_HISTORY = 4
"""Letters of context."""

_START = "\x02"
"""Stands before a stem part in a history."""

_LEMMA = "\x1e"
"""Stands on both sides of the lemma, until the spelling rules have been applied to it."""


class _Exit(NamedTuple):
    """What follows a stem part."""

    pairs: Pairs
    then: Lexicon


_Sample = tuple[str, _Exit]


def compile_guesser(
    grammar: Grammar, weights: Weights, corpus_letters: Iterable[str] = (), progress: Progress = silent
) -> Fst:
    """A transducer from any word that fits an approved class to its analyses, which end in `+Guess`."""
    groups = rule_groups(grammar)
    stems = [lexeme.stem for classes in groups.values() for cls in classes for lexeme in cls.members]
    seen = Counter(letter for stem in stems for part in stem for letter in part)
    letters = _letter_chances(seen, {*corpus_letters, *_affix_letters(grammar)})
    whole = pynini.Fst()
    for place, (rewrites, classes) in enumerate(groups.items()):
        progress("Compiling the guesser", place / len(groups))
        network = Network(grammar, weights, marked=bool(rewrites))
        openings: dict[tuple[tuple[Slot, ...], str, str], list[_Sample]] = defaultdict(list)
        for cls in classes:
            for before, pair, samples in _class_samples(grammar, network, cls, letters):
                openings[before, *pair] += samples
        for (before, upper, lower), samples in openings.items():
            pairs = (("", lower), (_LEMMA + upper, ""))
            weight = _cost(len(samples) / len(stems))
            network.entrance(before).entries.append(Entry(pairs, _model(samples, letters), weight))
        paths = Paths(network.root)
        fst = paths.fst
        steps = spelling_steps(
            rewrites, grammar.sets, (paths.word_letters | paths.analysis_letters) - {_LEMMA}
        )
        for step in steps:
            fst @= step
        whole.union(_spell_lemmas(fst.invert(), steps, paths.analysis_letters))
    return whole.concat(pynini.cross("", spelled(GUESS)))


def _class_samples(
    grammar: Grammar, network: Network, cls: InflectionClass, letters: dict[str, float]
) -> Iterable[tuple[tuple[Slot, ...], tuple[str, str], list[_Sample]]]:
    """For each frame: its slots, its prefix in the lemma and in the word, and its stems' first parts."""
    inflector = Inflector(grammar, cls)
    citation = network.literals(cls.citation)
    stems = [lexeme.stem for lexeme in cls.members]
    for frame, cells in network.frames(inflector).items():
        onward = _Exit((), network.endings(inflector, cells, cls.id, citation[-1] + _LEMMA))
        for part in range(len(frame.literals) - 1, 0, -1):
            model = _model([(stem[part], onward) for stem in stems], letters)
            onward = _Exit((("", frame.literals[part]), (citation[part], "")), model)
        yield frame.before, (citation[0], frame.literals[0]), [(stem[0], onward) for stem in stems]


def _model(samples: Sequence[_Sample], letters: dict[str, float]) -> Lexicon:
    """The start of an n-gram model of some stem parts, each of which ends by taking its exit."""
    counts: dict[str, Counter[str | _Exit]] = defaultdict(Counter)
    for part, way_out in samples:
        text = _START + part
        for place, symbol in enumerate((*part, way_out), 1):
            for start in range(max(0, place - _HISTORY), place + 1):
                counts[text[start:place]][symbol] += 1
    states = {history: Lexicon(history) for history in counts}
    chances: dict[str, dict[str | _Exit, float]] = {}
    for history in sorted(counts, key=len):
        after = counts[history]
        total = after.total() + len(after)
        shorter = chances[history[1:]] if history else letters
        symbols = after if history else {**letters, **after}
        chances[history] = {s: (after[s] + len(after) * shorter.get(s, 0.0)) / total for s in symbols}
        entries = states[history].entries
        for symbol, chance in chances[history].items():
            if isinstance(symbol, str):
                target = (history + symbol)[-_HISTORY:]
                while target not in states:
                    target = target[1:]
                entries.append(Entry(((symbol, symbol),), states[target], _cost(chance)))
            else:
                entries.append(Entry(*symbol, _cost(chance)))
        if history:
            entries.append(Entry((), states[history[1:]], _cost(len(after) / total)))
    return states[_START]


def _cost(chance: float) -> float:
    return round(-log(chance), 2)


def _affix_letters(grammar: Grammar) -> set[str]:
    cells = (cell for cls in grammar.approved for cell in cls.cells)
    return {letter for cell in cells for literal in cell.template.literals for letter in literal}


def _letter_chances(seen: Counter[str], others: set[str]) -> dict[str, float]:
    """The letters that a new stem may have: a few tables lack some letters of their own alphabet."""
    known = {*seen, *others}
    blocks = {(ord(c) // 128, kind) for c in known if (kind := unicodedata.category(c)) in ("Ll", "Lu")}
    for block, kind in blocks:
        known.update(
            c for c in map(chr, range(block * 128, block * 128 + 128)) if unicodedata.category(c) == kind
        )
    total = seen.total() + len(known)
    return {letter: (seen[letter] + 1) / total for letter in sorted(known)}


def _spell_lemmas(guesser: Fst, steps: list[Fst], letters: set[str]) -> Fst:
    """Apply the spelling rules to the lemma of each analysis, and remove the marks around it."""
    if not steps:
        return guesser.relabel_pairs(opairs=[(ord(_LEMMA), 0)])
    tags, mark = any_of(sorted(letters - {_LEMMA})).closure(), spelled(_LEMMA)
    for step in steps:
        guesser @= (tags + mark + step + mark + tags).rmepsilon().arcsort("ilabel")
    return _spell_lemmas(guesser, [], letters)
