"""The lexicons of slots: from the start of a word to its stem, and from its ending onwards.

In a glossed class, the weight of an affix depends on the morph inside it. Each such history has a lexicon of
the affixes that have been seen in it, and an empty entry that backs off to a more general one.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from fst_export.lexicons import LexcEntry, Sublexicon, prefixed, suffixed
from fst_export.memory import Agreed, Ahead, ContextAutomaton, ContextState
from grammars.cooccurrence import Part, affix_part, names_asked
from grammars.forms import affix_tags, allomorphs
from grammars.model import Affix, Grammar, Lexeme, Slot
from grammars.scoring.chain import History
from grammars.scoring.inventory import AffixShape
from grammars.scoring.weights import Weights

Row = tuple[str, ...]
"""The names of some slots, in reading order."""


_Way = tuple[Agreed, Sublexicon, float]

_Choice = tuple[int, int, str]
"""A slot's place, counted from the stem, the number of one of its affixes, and a shape of that affix."""


class Host(NamedTuple):
    """What the allomorphs on one side know of the word inside them."""

    state: ContextState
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
        self._automata = {
            side: ContextAutomaton(
                [s for s in grammar.slots if s.side == side], grammar.sets, backwards=side == "before"
            )
            for side in ("before", "after")
        }
        self.wanted = frozenset(name for _, key, name in names_asked(grammar) if key != "allomorphs")
        self._needs = cache(self._needed)
        self.ahead = cache(self._ahead)
        self.entrances = cache(self._entrances)
        self.exit = cache(self._exit)
        self._prefixed = cache(self._after_prefix)
        self._choices = cache(self._ways_to_fill)
        self.then = cache(self._then)
        self._host, self._one = cache(self._needed_host), cache(Host)
        self._shape = cache(self._shape_of)
        self._nearest = cache(self._next_shapes)
        self._weighed = cache(lambda history: [(x, round(history[x], 2)) for x in history.seen if x])
        self._suffix = cache(self._suffix_entry)
        self._prefix = cache(self._after_choice)

    def host(self, row: Row, lexeme: Lexeme, letters: str) -> Host | None:
        """A lexeme's form, as a row of slots sees it."""
        if not row or not any(self._needs(row)):
            return None
        automaton = self._automata[self._slots[row[0]].side]
        return self.then(row, Host(automaton.start, frozenset((lexeme.lemma, *lexeme.features))), letters)

    def _then(self, row: Row, host: Host | None, letters: str) -> Host | None:
        """A host with more letters, as a row of slots outside those sees it."""
        if not row or not host or not any(needs := self._needs(row)):
            return None
        state = self._automata[self._slots[row[0]].side].after(host.state, letters)
        return self._host(state, host.names, needs)

    def _needed_host(self, state: ContextState, names: frozenset[str], needs: _Needs) -> Host:
        """Equal hosts are one object, which makes them quick to compare."""
        return self._one(frozenset(x for x in state if x[0] in needs.contexts), names & needs.names)

    def _needed(self, row: Row) -> _Needs:
        slots = [self._slots[name] for name in row]
        shapes = (shape for slot in slots for affix in slot.affixes for shape in affix.allomorphs)
        names = frozenset(name for shape in shapes for name in shape.lexemes)
        return _Needs(self._automata[slots[0].side].asked_by(slots), names)

    def _ahead(self, row: Row, beyond: Ahead) -> Ahead:
        slots = [self._slots[name] for name in row] if self.wanted else []
        return beyond.with_parts((affix_part(s, affix) for s in slots for affix in s.affixes), self.wanted)

    def _ways_to_fill(self, name: str, host: Host | None) -> list[tuple[int, str]]:
        """Each affix of a slot, by its number, with each shape that it has on a host."""
        slot = self._slots[name]
        automaton = self._automata[slot.side]
        return [
            (number, form)
            for number, affix in enumerate(slot.affixes)
            for form in (
                allomorphs(affix, host.names, lambda x: automaton.holds(host.state, x))
                if host
                else affix.forms
            )
        ]

    def _shape_of(self, name: str, number: int, form: str) -> AffixShape:
        assert self._weights.morphs
        slot = self._slots[name]
        return self._weights.morphs.inventory.affix(slot, slot.affixes[number], form)

    def _beside(self, shape: AffixShape) -> History:
        assert self._weights.morphs
        return self._weights.morphs.chains[shape.side].beside_affix(shape)

    def _next_shapes(self, outwards: Row, host: Host | None) -> dict[AffixShape | None, list[_Choice]]:
        """The choices that give each shape which may stand next to a host, past any optional slots."""
        found: dict[AffixShape | None, list[_Choice]] = defaultdict(list)
        for place, name in enumerate(outwards):
            for number, form in self._choices(name, self.then(outwards[place:], host, "")):
                found[self._shape(name, number, form)].append((place, number, form))
            if self._slots[name].required:
                break
        return dict(found)

    def _seen(self, outwards: Row, host: Host | None, history: History) -> list[tuple[_Choice, float]]:
        """What a history has seen next, with its weight."""
        shapes = self._nearest(outwards, host)
        return [
            (choice, weight) for shape, weight in self._weighed(history) for choice in shapes.get(shape, ())
        ]

    def _may_end(self, row: Row) -> bool:
        return not any(self._slots[name].required for name in row)

    def _entry(
        self, slot: Slot, affix: Affix, form: str, then: Sublexicon | None, weight: float
    ) -> LexcEntry:
        tags, boundary = affix_tags(slot, affix), self._boundary if form else ""
        if slot.side == "before":
            pairs = (("", form + boundary), (prefixed(tags), ""))
        else:
            pairs = (("", boundary + form), (suffixed(tags), ""))
        return LexcEntry(pairs, then, weight, affix.gloss, "" if slot.required else "optional")

    def ways_in(self, row: Row, host: Host | None, ahead: Ahead, history: History) -> Iterator[_Way]:
        """The lexicons from which a morph with some history follows the slots before it."""
        if (None in history.tally.counts or not row or history.parent is None) and self._may_end(row):
            yield Agreed(), self._root, round(history[None], 2)
        if not row:
            return
        if history.parent is None:
            slot, outer = self._slots[row[-1]], row[:-1]
            for number, form in self._choices(slot.name, host):
                weight = round(history[self._shape(slot.name, number, form)], 2)
                reached = self._prefixed(row, number, form, self.then(outer, host, form), ahead)
                yield from ((agreed, lexicon, weight) for agreed, lexicon in reached.items())
            if outer and not slot.required:
                reached = self.entrances(outer, self.then(outer, host, ""), ahead, history)
                yield from ((agreed, lexicon, 0.0) for agreed, lexicon in reached.items())
            return
        for choice, weight in self._seen(row[::-1], host, history):
            for agreed, lexicon in self._prefix(row, host, ahead, choice).items():
                yield agreed, lexicon, weight
        reached = self.entrances(row, host, ahead, history.parent)
        yield from ((agreed, lexicon, round(history.backoff, 2)) for agreed, lexicon in reached.items())

    def _after_choice(
        self, row: Row, host: Host | None, ahead: Ahead, choice: _Choice
    ) -> dict[Agreed, Sublexicon]:
        place, number, form = choice
        own = row[: len(row) - place]
        return self._prefixed(own, number, form, self.then(own[:-1], host, form), ahead)

    def _after_prefix(
        self, row: Row, number: int, form: str, host: Host | None, ahead: Ahead
    ) -> dict[Agreed, Sublexicon]:
        """The lexicons just after one shape of a row's last slot. `host` is for the slots outside it."""
        slot = self._slots[row[-1]]
        affix, history = slot.affixes[number], self._beside(self._shape(slot.name, number, form))
        reached: dict[Agreed, Sublexicon] = {}
        for agreed, start, weight in self.ways_in(row[:-1], host, self.ahead(row[-1:], ahead), history):
            if (then := agreed.then(affix_part(slot, affix), ahead)) is not None:
                target = reached.setdefault(then, Sublexicon(f"After_{slot.name}"))
                start.entries.append(self._entry(slot, affix, form, target, weight))
        return reached

    def _entrances(
        self, row: Row, host: Host | None, ahead: Ahead, history: History | None = None
    ) -> dict[Agreed, Sublexicon]:
        """The lexicons that are reached through some slots before a host, by what the slots agreed."""
        if not row:
            return {Agreed(): self._root}
        outer, slot = row[:-1], self._slots[row[-1]]
        reached: dict[Agreed, Sublexicon] = {}
        if history:
            for agreed, start, weight in list(self.ways_in(row, host, ahead, history)):
                target = reached.get(agreed) or reached.setdefault(agreed, Sublexicon(f"After_{slot.name}"))
                start.entries.append(LexcEntry((), target, weight, "", "backoff"))
            return reached
        ways: dict[Sublexicon, Sublexicon] = {}
        for affix, part, form in self._fillers(slot, host):
            starts = self.entrances(outer, self.then(outer, host, form), self.ahead(row[-1:], ahead))
            weight = self._weights.affix(slot, affix)
            for agreed, start in starts.items():
                if (then := agreed.then(part, ahead)) is not None:
                    if start not in ways:
                        ways[start] = Sublexicon(slot.name, slot.note)
                        start.entries.append(LexcEntry((), ways[start]))
                    target = reached.setdefault(then, Sublexicon(f"After_{slot.name}"))
                    ways[start].entries.append(
                        self._entry(slot, affix, form, target, weight)
                        if affix
                        else LexcEntry((), target, weight)
                    )
        return reached

    def _fillers(self, slot: Slot, host: Host | None) -> Iterator[tuple[Affix | None, Part | None, str]]:
        """Each way to fill a slot or leave it empty, with its letters."""
        if not slot.required:
            yield None, None, ""
        for number, form in self._choices(slot.name, host):
            yield slot.affixes[number], affix_part(slot, slot.affixes[number]), form

    def _exit(
        self, row: Row, host: Host | None, agreed: Agreed, history: History | None = None
    ) -> Sublexicon | None:
        """The lexicon of some slots after a host, or None where the word ends."""
        if not row:
            return (
                Sublexicon("End", entries=[LexcEntry((), None, round(history[None], 2))]) if history else None
            )
        slot = self._slots[row[0]]
        lexicon = Sublexicon(slot.name, slot.note)
        if history and history.parent:
            lexicon.entries = [
                LexcEntry(entry.pairs, entry.then, weight, entry.note, entry.role)
                for choice, weight in self._seen(row, host, history)
                if (entry := self._suffix(row, host, agreed, choice, True))
            ]
            if None in history.tally.counts and self._may_end(row) and not agreed.owed:
                lexicon.entries.append(LexcEntry((), None, round(history[None], 2)))
            general = self.exit(row, host, agreed, history.parent)
            lexicon.entries.append(LexcEntry((), general, round(history.backoff, 2), role="backoff"))
            return lexicon if history.tally.counts else general
        if not slot.required and (then := self._agreed_after(agreed, None, row[1:])) is not None:
            onward = self.exit(row[1:], self.then(row[1:], host, ""), then, history)
            lexicon.entries.append(LexcEntry((), onward, 0.0 if history else self._weights.affix(slot, None)))
        for number, form in self._choices(slot.name, host):
            if entry := self._suffix(row, host, agreed, (0, number, form), bool(history)):
                if history:
                    weight = round(history[self._shape(slot.name, number, form)], 2)
                else:
                    weight = self._weights.affix(slot, slot.affixes[number])
                lexicon.entries.append(LexcEntry(entry.pairs, entry.then, weight, entry.note, entry.role))
        return lexicon

    def _suffix_entry(
        self, row: Row, host: Host | None, agreed: Agreed, choice: _Choice, is_chained: bool
    ) -> LexcEntry | None:
        """The entry of a suffix, with no weight. If it `is_chained`, it is the history of the next one."""
        place, number, form = choice
        slot, outer = self._slots[row[place]], row[place + 1 :]
        if (then := self._agreed_after(agreed, (slot, slot.affixes[number]), outer)) is None:
            return None
        history = self._beside(self._shape(slot.name, number, form)) if is_chained else None
        onward = self.exit(outer, self.then(outer, host, form), then, history)
        return self._entry(slot, slot.affixes[number], form, onward, 0.0)

    def _agreed_after(self, agreed: Agreed, link: tuple[Slot, Affix] | None, outer: Row) -> Agreed | None:
        return agreed.then(link and affix_part(*link), self.ahead(outer, Ahead())) if self.wanted else agreed
