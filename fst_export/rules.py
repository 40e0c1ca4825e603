"""Spelling rules as transducers, after Mohri and Sproat's (1996) left-to-right obligatory rules.

Each step maps one marked word to one marked word, just as `grammars.spelling` does: `utiliz+e` goes through
the tidying of boundaries, then `z -> c / _ + e`, then the removal of boundaries, and comes out as `utilice`.

A rule is two passes, composed. The first reads from the right, and flags each site where the old letters
stand before the right context: `utili<z+e`. The second reads from the left, follows the left context through
what it has written, and at a flag makes the change if that context has just ended.
"""

from __future__ import annotations

import unicodedata
from collections.abc import Sequence
from functools import lru_cache

from fst_export.automata import Builder, Fst, any_of, spelled
from grammars.spelling import Item, LetterSet, Rewrite
from grammars.template import BOUNDARY

_EDGE = "\x01"
"""What a context sees beyond each end of a word."""

_SITE = "\x03"
"""The flag that the first pass leaves for the second."""

_OTHER, _OTHER_MARK = "\x04", "\x05"
"""A rule is compiled once, with these for all the letters and all the marks that it does not name."""


def is_mark(character: str) -> bool:
    return unicodedata.category(character).startswith("M")


def spelling_steps(rewrites: Sequence[Rewrite], sets: Sequence[LetterSet], letters: set[str]) -> list[Fst]:
    """Transducers that, one after another, turn a marked word into the word."""
    if not rewrites:
        return []
    written = {letter for rewrite in rewrites for _, new in rewrite.changes for letter in new}
    alphabet = sorted((letters | written) - {BOUNDARY})
    boundary, letter = spelled(BOUNDARY), any_of(alphabet)
    run = (boundary + boundary.deleted().star()).optional()
    steps = [(run + (letter + run).star()).minimized()]
    for rewrite in rewrites:
        rule, named = _rule(rewrite, tuple(sets))
        others = [letter for letter in alphabet if letter not in named]
        rule = rule.widened(_OTHER_MARK, filter(is_mark, others))
        steps.append(rule.widened(_OTHER, (letter for letter in others if not is_mark(letter))))
    return [*steps, (letter | boundary.deleted()).star().minimized()]


@lru_cache(maxsize=1024)
def _rule(rewrite: Rewrite, sets: tuple[LetterSet, ...]) -> tuple[Fst, frozenset[str]]:
    """A rule's transducer, and the letters that it names."""
    contexts = (text for item in rewrite.left + rewrite.right for text in item.choices(sets))
    named = frozenset("".join([*contexts, *(old + new for old, new in rewrite.changes)]))
    alphabet = sorted(named | {BOUNDARY, _OTHER, _OTHER_MARK})
    left = _context(rewrite.left[::-1], sets, tight=rewrite.inserts, leftward=True)
    site = any_of(old for old, _ in rewrite.changes)
    site += _context(rewrite.right, sets, tight=rewrite.inserts, leftward=False)
    if Item("edge") not in rewrite.right:
        # A match must not end between a letter and its mark. Nothing begins with a mark, so that is all.
        site += any_of(sign for sign in (*alphabet, _EDGE) if sign != _OTHER_MARK and not is_mark(sign))
    return (_flagging(site, alphabet) @ _changing(rewrite, left, alphabet)).minimized(), named


class _Watcher:
    """A deterministic automaton that reads a word from an edge, and knows where a pattern has ended."""

    def __init__(self, pattern: Fst, alphabet: Sequence[str]) -> None:
        # Any text is accepted, so every letter has its arc. A flag may follow only where the pattern ends.
        anything = any_of([*alphabet, _EDGE]).star()
        fst = (anything + (pattern + spelled(_SITE)).optional()).minimized()
        self._moves = {(arc.source, chr(arc.ilabel)): arc.target for arc in fst.arcs()}
        self.start = self._moves[fst.table.start, _EDGE]
        self.states = sorted(state for state, letter in self._moves if letter == _EDGE)

    def after(self, state: int, text: str) -> int:
        for letter in text:
            state = self._moves[state, letter]
        return state

    def has_matched(self, state: int) -> bool:
        return (state, _SITE) in self._moves


def _flagging(site: Fst, alphabet: Sequence[str]) -> Fst:
    """Copies a word, with a flag wherever `site` begins."""
    watcher, builder = _Watcher(site.reversed(), alphabet), Builder()
    arrived, ready = ({state: builder.add_state() for state in watcher.states} for _ in range(2))
    builder.add_arc(0, "", "", arrived[watcher.start])
    for state in watcher.states:
        builder.add_arc(arrived[state], "", _SITE if watcher.has_matched(state) else "", ready[state])
        builder.set_final(ready[state])
        for letter in alphabet:
            builder.add_arc(ready[state], letter, letter, arrived[watcher.after(state, letter)])
    return builder.fst().reversed().without_epsilons()


def _changing(rewrite: Rewrite, left: Fst, alphabet: Sequence[str]) -> Fst:
    """Copies a word without its flags, and makes the change at each one that comes after `left`."""
    watcher, builder = _Watcher(left, alphabet), Builder()
    states = {state: builder.add_state() for state in watcher.states}
    builder.add_arc(0, "", "", states[watcher.start])
    for state, here in states.items():
        builder.set_final(here)
        for letter in alphabet:
            builder.add_arc(here, letter, letter, states[watcher.after(state, letter)])
        if not watcher.has_matched(state):
            builder.add_arc(here, _SITE, "", here)
            continue
        for old, new in rewrite.changes:
            source = builder.add_state()
            builder.add_arc(here, _SITE, "", source)
            for place in range(max(len(old), len(new))):
                if 0 < place < len(old):
                    builder.add_arc(source, _SITE, "", source)  # This change overlaps another site.
                target = builder.add_state()
                builder.add_arc(source, old[place : place + 1], new[place : place + 1], target)
                source = target
            builder.add_arc(source, "", "", states[watcher.after(state, new)])
    return builder.fst().without_epsilons()


def _context(items: Sequence[Item], sets: Sequence[LetterSet], *, tight: bool, leftward: bool) -> Fst:
    """Items from the site outwards. Each skips boundaries on its near side, but for a `tight` first."""
    context = spelled("")
    for place, item in enumerate(items):
        skip = spelled(BOUNDARY).star() if place or not tight else spelled("")
        body = any_of([_EDGE] if item.kind == "edge" else item.choices(sets))
        step = body + skip if leftward else skip + body
        step = step.star() if item.repeat == "*" else step.optional() if item.repeat else step
        context = step + context if leftward else context + step
    return context
