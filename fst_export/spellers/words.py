"""The words of a grammar as one minimal automaton, with signs around each stem: `ni⟨som⟩a`.

The spelling rules have been applied, so allomorphs and alternations are plain letters. Stems that take the
same endings lead to the same state, whatever their classes: those states are a spell checker's affix tables.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import cache

import numpy as np

from fst_export.automata import Builder, Fst, union
from fst_export.forming import formed
from fst_export.lexicons import LexcEntry, lexicons
from fst_export.network import lexical_network, rule_groups
from fst_export.rules import spelling_steps
from fst_export.transducers import Paths
from grammars.formed import derived
from grammars.model import Grammar
from grammars.progress import Progress, silent
from grammars.scoring.weights import Weights

OPEN, CLOSE = "\x0e", "\x0f"
"""Stand before and after a stem."""

_OPTIONAL = "\x10"
"""Stands before an affix from an optional slot."""

_SIGNS = OPEN + CLOSE + _OPTIONAL


def marked_words(grammar: Grammar, progress: Progress) -> Fst:
    """An acceptor of the classes' words and of those that are put together, with all three signs."""
    listed = _signed_words(replace(grammar, words=()), progress)
    parts = [listed]
    if grammar.formation.approved:
        taught = _signed_words(replace(grammar, classes=()), silent)
        parts += [
            *formed(grammar, (listed | taught).minimized(), _SIGNS),
            _signed_words(derived(grammar), silent),
        ]
    return union(parts).outputs().minimized()


def _signed_words(grammar: Grammar, progress: Progress) -> Fst:
    parts, groups = [], rule_groups(grammar)
    for place, (rewrites, classes) in enumerate(groups.items()):
        progress("Compiling the lexicon", place / len(groups))
        root = lexical_network(grammar, classes, Weights(), marked=bool(rewrites))
        for lexicon in lexicons(root):
            lexicon.entries = [_signed(entry, bool(grammar.formation.approved)) for entry in lexicon.entries]
        paths = Paths(root)
        fst = paths.fst.minimized()
        for step in spelling_steps(rewrites, grammar.sets, paths.word_letters):
            fst = (fst @ step).minimized()
        rows = fst.table.rows.copy()
        signs = np.isin(rows["ilabel"], [*map(ord, _SIGNS)])
        rows["olabel"][signs], rows["ilabel"][signs] = rows["ilabel"][signs], 0
        parts.append(Fst(fst.table._replace(rows=rows)))
    return union(parts)


def _signed(entry: LexcEntry, with_analysis: bool) -> LexcEntry:
    """An entry with its signs. They are on the side of the analysis at first, so that no rule sees them."""
    pairs = [(analysis * with_analysis, word) for analysis, word in entry.pairs]
    if entry.role in ("stem", "irregular"):
        prefix = int(entry.role == "stem")
        pairs = [*pairs[:prefix], (OPEN, ""), *pairs[prefix:], (CLOSE, "")]
    return LexcEntry((*[(_OPTIONAL, "")] * (entry.role == "optional"), *pairs), entry.then)


def limited(words: Fst, limit: int | None) -> Fst:
    """The words that have at most so many optional affixes, with only their stems marked."""
    if limit is not None:
        counter, letters = Builder(), words.letters()[0] - {_OPTIONAL}
        for state in range(limit + 1):
            counter.set_final(state)
            for letter in letters:
                counter.add_arc(state, letter, letter, state)
            if state < limit:
                counter.add_arc(state, _OPTIONAL, _OPTIONAL, counter.add_state())
        words = words @ counter.fst()
    return words.relabelled({ord(_OPTIONAL): 0}).minimized()


class Automaton:
    """A deterministic acceptor with no cycle."""

    def __init__(self, fst: Fst) -> None:
        self.start, self.finals = fst.table.start, set(fst.finals())
        self.arcs: list[dict[str, int]] = [{} for _ in fst.table.finals]
        for arc in sorted(fst.arcs()):
            self.arcs[arc.source][chr(arc.ilabel)] = arc.target
        self.count = cache(self._count)
        self.shortest = cache(self._shortest)

    def _count(self, state: int, sign: str | None = None) -> int:
        """How many ways there are from a state to a sign, or else to the end of a word."""
        onward = (1 if x == sign else self.count(target, sign) for x, target in self.arcs[state].items())
        return (not sign and state in self.finals) + sum(onward)

    def _shortest(self, state: int) -> str:
        """The shortest way from a state to the end of a word."""
        if state in self.finals:
            return ""
        return min((letter + self.shortest(target) for letter, target in self.arcs[state].items()), key=len)

    def up_to(self, state: int, sign: str) -> Iterator[tuple[str, int]]:
        """The letters on each way from a state to a sign, with the state after the sign."""
        waiting = [("", state)]
        for text, state in waiting:
            for letter, target in self.arcs[state].items():
                if letter == sign:
                    yield text, target
                else:
                    waiting.append((text + letter, target))

    def accepts(self, word: str) -> bool:
        """Whether a word is there, with its stem anywhere."""
        states = [self.start]
        for letter in (*word, None):
            for state in states:
                states += [self.arcs[state][sign] for sign in (OPEN, CLOSE) if sign in self.arcs[state]]
            if letter is not None:
                states = list({self.arcs[state][letter] for state in states if letter in self.arcs[state]})
        return not self.finals.isdisjoint(states)
