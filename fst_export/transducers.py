"""From continuation lexicons to OpenFst transducers whose labels are code points.

A lexicon is a state and an entry is a path from it. Paths share their beginnings as far as the word goes, and
their ends from there on, so `+V+IPFV+3+PL` is spelled out once for all classes. The spelling rules are then
composed onto the word's side.
"""

from __future__ import annotations

from functools import cache
from itertools import zip_longest

from fst_export.legend import Legend
from fst_export.network import (
    Entry,
    Lexicon,
    lexical_network,
    lexicons,
    prefixed,
    rule_groups,
    suffixed,
    tag_rows,
)
from fst_export.openfst import Fst, pynini, symbols
from fst_export.rules import spelling_steps
from fst_export.weights import Weights
from grammars.model import Grammar
from grammars.progress import Progress, silent


class Paths:
    """The transducer of a network, from analyses to words, and the characters on each side."""

    def __init__(self, root: Lexicon) -> None:
        self.fst = pynini.Fst()
        self._weight = cache(lambda value: pynini.Weight("tropical", value))
        self._states = {lexicon: self.fst.add_state() for lexicon in (*lexicons(root), None)}
        self._heads: dict[tuple[int, str, str], int] = {}
        self._tails: dict[tuple[str, int], int] = {}
        self._used: set[tuple[str, str]] = set()
        self.fst.set_start(self._states[root])
        self.fst.set_final(self._states[None])
        for lexicon, state in self._states.items():
            for entry in lexicon.entries if lexicon else ():
                self._add(state, entry)
        self.analysis_letters = {upper for upper, _ in self._used if upper}
        self.word_letters = {lower for _, lower in self._used if lower}

    def _add(self, state: int, entry: Entry) -> None:
        pairs, tail = list(entry.pairs), ""
        while pairs and not pairs[-1][1]:
            tail = pairs.pop()[0] + tail
        *head, last = [step for pair in pairs for step in zip_longest(*pair, fillvalue="")] or [("", "")]
        for step in head:
            target = self._heads.get((state, *step))
            if target is None:
                target = self._heads[state, *step] = self.fst.add_state()
                self._arc(state, step, target)
            state = target
        self._arc(state, last, self._tail(tail, self._states[entry.then]), entry.weight)

    def _tail(self, text: str, end: int) -> int:
        """A state from which `text` leads to `end`."""
        if (text, end) in self._tails:
            return self._tails[text, end]
        target = end
        for letter in reversed(text):
            if (letter, target) not in self._tails:
                self._tails[letter, target] = self.fst.add_state()
                self._arc(self._tails[letter, target], (letter, ""), target)
            target = self._tails[letter, target]
        self._tails[text, end] = target
        return target

    def _arc(self, state: int, step: tuple[str, str], target: int, weight: float = 0.0) -> None:
        self._used.add(step)
        upper, lower = step
        arc = pynini.Arc(ord(upper) if upper else 0, ord(lower) if lower else 0, self._weight(weight), target)
        self.fst.add_arc(state, arc)


def compile_generator(grammar: Grammar, weights: Weights, progress: Progress = silent) -> Fst:
    """The approved forms, from analyses to words."""
    whole = pynini.Fst()
    groups = rule_groups(grammar)
    for place, (rewrites, classes) in enumerate(groups.items()):
        progress("Compiling the lexicon", place / len(groups))
        paths = Paths(lexical_network(grammar, classes, weights, marked=bool(rewrites)))
        fst = minimized(paths.fst)
        for step in spelling_steps(rewrites, grammar.sets, paths.word_letters):
            progress("Compiling the spelling rules", (place + 0.5) / len(groups))
            fst = minimized(fst @ step)
        whole.union(fst)
    return minimized(whole)


def minimized(fst: Fst) -> Fst:
    """Make a transducer small by treating each arc, with its weight, as one symbol. This changes it."""
    encoder = pynini.EncodeMapper("standard", encode_labels=True, encode_weights=True)
    return pynini.determinize(fst.rmepsilon().encode(encoder)).minimize().decode(encoder).rmepsilon()


def legend_of(grammar: Grammar, kind: str, source: str) -> Legend:
    before, cells, after = tag_rows(grammar)
    rows = [*map(prefixed, before)], [*map(suffixed, cells)], [*map(suffixed, after)]
    return Legend(kind, grammar.orthography.to_dict(), source, *rows)


def labelled(fst: Fst, legend: Legend) -> Fst:
    """Ready a transducer for lookup, with sorted arcs and its symbol tables. This changes it."""
    inputs, outputs = sides(fst)
    fst.set_input_symbols(symbols(inputs, legend.dumps()))
    fst.set_output_symbols(symbols(outputs, "Unicode code points"))
    return fst.arcsort("ilabel")


def sides(fst: Fst) -> tuple[set[str], set[str]]:
    """The characters that a transducer reads, and those that it writes."""
    pairs = {(arc.ilabel, arc.olabel) for state in fst.states() for arc in fst.arcs(state)}
    return {chr(label) for label, _ in pairs if label}, {chr(label) for _, label in pairs if label}
