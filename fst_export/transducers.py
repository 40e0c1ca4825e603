"""From continuation lexicons to OpenFst transducers whose labels are code points.

A lexicon is a state and an entry is a path from it. Paths share their beginnings as far as the word goes, and
their ends from there on, so `+V+IPFV+3+PL` is spelled out once for all classes. The spelling rules are then
composed onto the word's side.
"""

from __future__ import annotations

from itertools import zip_longest
from pathlib import Path

from fst_export.automata import Builder, Fst, union
from fst_export.index import packed_index
from fst_export.legend import Legend, enclosing, index_name
from fst_export.lexicons import Entry, Lexicon, lexicons, prefixed, suffixed
from fst_export.lookup import Analyzer, Generator
from fst_export.network import lexical_network, rule_groups, tag_rows
from fst_export.openfst import FstFile, Symbols
from fst_export.rules import spelling_steps
from fst_export.transitions import Transitions
from fst_export.walker import Walker
from fst_export.weights import Weights
from grammars.model import Grammar
from grammars.progress import Progress, silent


class Paths:
    """The transducer of a network, from analyses to words, and the characters on each side."""

    def __init__(self, root: Lexicon) -> None:
        self._builder = Builder()
        self._states = {
            lexicon: 0 if lexicon is root else self._builder.add_state()
            for lexicon in (*lexicons(root), None)
        }
        self._heads: dict[tuple[int, str, str], int] = {}
        self._tails: dict[tuple[str, int], int] = {}
        self._builder.set_final(self._states[None])
        for lexicon, state in self._states.items():
            for entry in lexicon.entries if lexicon else ():
                self._add(state, entry)
        self.fst = self._builder.fst()
        self.analysis_letters, self.word_letters = self.fst.letters()

    def _add(self, state: int, entry: Entry) -> None:
        pairs, tail = list(entry.pairs), ""
        while pairs and not pairs[-1][1]:
            tail = pairs.pop()[0] + tail
        *head, last = [step for pair in pairs for step in zip_longest(*pair, fillvalue="")] or [("", "")]
        for step in head:
            target = self._heads.get((state, *step))
            if target is None:
                target = self._heads[state, *step] = self._builder.add_state()
                self._builder.add_arc(state, *step, target)
            state = target
        self._builder.add_arc(state, *last, self._tail(tail, self._states[entry.then]), entry.weight)

    def _tail(self, text: str, end: int) -> int:
        """A state from which `text` leads to `end`."""
        if (text, end) in self._tails:
            return self._tails[text, end]
        target = end
        for letter in reversed(text):
            if (letter, target) not in self._tails:
                self._tails[letter, target] = self._builder.add_state()
                self._builder.add_arc(self._tails[letter, target], letter, "", target)
            target = self._tails[letter, target]
        self._tails[text, end] = target
        return target


def compile_generator(grammar: Grammar, weights: Weights, progress: Progress = silent) -> Fst:
    """The approved forms, from analyses to words."""
    parts = []
    groups = rule_groups(grammar)
    for place, (rewrites, classes) in enumerate(groups.items()):
        progress("Compiling the lexicon", place / len(groups))
        paths = Paths(lexical_network(grammar, classes, weights, marked=bool(rewrites)))
        fst = paths.fst.minimized()
        for step in spelling_steps(rewrites, grammar.sets, paths.word_letters):
            progress("Compiling the spelling rules", (place + 0.5) / len(groups))
            fst = (fst @ step).minimized()
        parts.append(fst)
    return parts[0] if len(parts) == 1 else union(parts).minimized()


def legend_of(grammar: Grammar, kind: str, source: str) -> Legend:
    before, cells, after = tag_rows(grammar)
    rows = [*map(prefixed, before)], [*map(suffixed, cells)], [*map(suffixed, after)]
    return Legend(kind, grammar.orthography.to_dict(), source, *rows)


def fst_file(fst: Fst, legend: Legend) -> bytes:
    """A transducer as an OpenFst file, with the legend in its symbol tables. An analyzer gets its index."""
    enclosures = {}
    if legend.kind == "analyzer":
        bare = FstFile(fst.table.to_bytes())
        if index := packed_index(Walker(Transitions(bare, legend.kind))):
            enclosures[index_name(bare)] = index
    return _file(fst, legend, enclosures)


def _file(fst: Fst, legend: Legend, enclosures: dict[str, bytes]) -> bytes:
    read, written = map(frozenset, fst.letters())
    return fst.table.to_bytes(Symbols(legend.dumps().encode(), read), Symbols(enclosing(enclosures), written))


def compiled(grammar: Grammar, progress: Progress = silent) -> tuple[Analyzer, Generator]:
    """What an export would give, in memory, with no weights and no guesser."""
    forms = compile_generator(grammar, Weights(), progress)
    files = {
        Path(f"{kind}.fst"): _file(fst, legend_of(grammar, kind, ""), {})
        for kind, fst in [("analyzer", forms.inverted()), ("generator", forms)]
    }
    return Analyzer("analyzer.fst", files), Generator("generator.fst", files)
