"""The lexicons of slots: from the start of a word to its stem, and from its ending onwards."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from fst_export.lexicons import LexcEntry, Sublexicon, prefixed, suffixed
from fst_export.memory import Agreed, Ahead, Ear, Heard
from grammars.cooccurrence import Part, affix_part, names_asked
from grammars.forms import affix_tags, allomorphs
from grammars.model import Affix, Grammar, Lexeme, Slot
from grammars.scoring.weights import Weights

Row = tuple[str, ...]
"""The names of some slots, in reading order."""


class Host(NamedTuple):
    """What the allomorphs on one side know of the word inside them."""

    heard: Heard
    names: frozenset[str]
    """The lexeme's lemma and features."""


class _Needs(NamedTuple):
    contexts: frozenset[int]
    names: frozenset[str]


class AffixLexicons:
    """Makes each lexicon once. A host of None stands for any stem, and takes every allomorph."""

    def __init__(self, grammar: Grammar, weights: Weights, root: Sublexicon, boundary: str) -> None:
        self._slots = {slot.name: slot for slot in grammar.slots}
        self._weights, self._root, self._boundary = weights, root, boundary
        self._ears = {
            side: Ear([s for s in grammar.slots if s.side == side], grammar.sets, backwards=side == "before")
            for side in ("before", "after")
        }
        self.wanted = frozenset(name for _, key, name in names_asked(grammar) if key != "allomorphs")
        self._needs = cache(self._needed)
        self.ahead = cache(self._ahead)
        self.entrances = cache(self._entrances)
        self.exit = cache(self._exit)

    def host(self, row: Row, lexeme: Lexeme, letters: str) -> Host | None:
        """A lexeme's form, as a row of slots sees it."""
        if not row or not any(self._needs(row)):
            return None
        ear = self._ears[self._slots[row[0]].side]
        return self.then(row, Host(ear.start, frozenset((lexeme.lemma, *lexeme.features))), letters)

    def then(self, row: Row, host: Host | None, letters: str) -> Host | None:
        """A host with more letters, as a row of slots outside those sees it."""
        if not row or not host or not any(needs := self._needs(row)):
            return None
        heard = self._ears[self._slots[row[0]].side].after(host.heard, letters)
        return Host(frozenset(x for x in heard if x[0] in needs.contexts), host.names & needs.names)

    def _needed(self, row: Row) -> _Needs:
        slots = [self._slots[name] for name in row]
        shapes = (shape for slot in slots for affix in slot.affixes for shape in affix.allomorphs)
        names = frozenset(name for shape in shapes for name in shape.lexemes)
        return _Needs(self._ears[slots[0].side].asked_by(slots), names)

    def _ahead(self, row: Row, beyond: Ahead) -> Ahead:
        slots = [self._slots[name] for name in row] if self.wanted else []
        return beyond.with_parts((affix_part(s, affix) for s in slots for affix in s.affixes), self.wanted)

    def _choices(self, slot: Slot, host: Host | None) -> Iterator[tuple[Affix | None, Part | None, str]]:
        """Each way to fill a slot or leave it empty, with its letters."""
        if not slot.required:
            yield None, None, ""
        ear = self._ears[slot.side]
        for affix in slot.affixes:
            forms = allomorphs(affix, host.names, lambda x: ear.holds(host.heard, x)) if host else affix.forms
            yield from ((affix, affix_part(slot, affix), form) for form in forms)

    def _entry(self, slot: Slot, affix: Affix | None, form: str, then: Sublexicon | None) -> LexcEntry:
        weight = self._weights.affix(slot, affix)
        if not affix:
            return LexcEntry((), then, weight)
        tags, boundary = affix_tags(slot, affix), self._boundary if form else ""
        if slot.side == "before":
            return LexcEntry((("", form + boundary), (prefixed(tags), "")), then, weight, affix.gloss)
        return LexcEntry((("", boundary + form), (suffixed(tags), "")), then, weight, affix.gloss)

    def _entrances(self, row: Row, host: Host | None, ahead: Ahead) -> dict[Agreed, Sublexicon]:
        """The lexicons that are reached through some slots before a host, by what the slots agreed."""
        if not row:
            return {Agreed(): self._root}
        outer, slot = row[:-1], self._slots[row[-1]]
        reached: dict[Agreed, Sublexicon] = {}
        ways: dict[Sublexicon, Sublexicon] = {}
        for affix, part, form in self._choices(slot, host):
            starts = self.entrances(outer, self.then(outer, host, form), self.ahead(row[-1:], ahead))
            for agreed, start in starts.items():
                if (then := agreed.then(part, ahead)) is not None:
                    if start not in ways:
                        ways[start] = Sublexicon(slot.name, slot.note)
                        start.entries.append(LexcEntry((), ways[start]))
                    target = reached.setdefault(then, Sublexicon(f"After_{slot.name}"))
                    ways[start].entries.append(self._entry(slot, affix, form, target))
        return reached

    def _exit(self, row: Row, host: Host | None, agreed: Agreed) -> Sublexicon | None:
        """The lexicon of some slots after a host, or None where the word ends."""
        if not row:
            return None
        slot, outer = self._slots[row[0]], row[1:]
        lexicon = Sublexicon(slot.name, slot.note)
        for affix, part, form in self._choices(slot, host):
            if (then := agreed.then(part, self.ahead(outer, Ahead()))) is not None:
                onward = self.exit(outer, self.then(outer, host, form), then)
                lexicon.entries.append(self._entry(slot, affix, form, onward))
        return lexicon
