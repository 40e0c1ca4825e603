"""A grammar as continuation lexicons (Koskenniemi 1983): the one plan behind lexc and every transducer.

`hablaban` takes two entries. The lexicon of its class pairs `hablar` with `habl`, and continues in the
class's endings, where `+V+IPFV+3+PL` is paired with `aban`. Slots are lexicons before and after those two.
Nothing lists forms, so the size is that of the grammar. A transducer cannot remember a prefix or an infix
until it reaches the tags, so a stem is entered once for each *frame*: `mach` and `gemach`, `Haus` and `Häus`.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from fst_export.weights import Weights
from grammars.forms import Inflector, affix_tags, cell_tags
from grammars.model import Cell, Grammar, InflectionClass, Lexeme, Slot, Stem, Tags
from grammars.spelling import Rewrite
from grammars.template import BOUNDARY, Template

Pairs = tuple[tuple[str, str], ...]
"""Pieces of an analysis, each with the piece of the word that it is aligned with."""


class Entry(NamedTuple):
    pairs: Pairs
    then: Lexicon | None
    """Where the word goes on, or None where it ends."""
    weight: float = 0.0
    note: str = ""


@dataclass(eq=False)
class Lexicon:
    name: str
    note: str = ""
    entries: list[Entry] = field(default_factory=list)


class Frame(NamedTuple):
    """What some cells have in common before their endings."""

    before: tuple[Slot, ...]
    literals: tuple[str, ...]
    """The letters before each stem part."""


def rule_groups(grammar: Grammar) -> dict[tuple[Rewrite, ...], list[InflectionClass]]:
    """The approved classes that have lexemes, by the spelling rules that apply to them."""
    groups = defaultdict(list)
    for cls in grammar.approved:
        if cls.members and cls.cells:
            groups[grammar.rewrites_for(cls)].append(cls)
    return dict(groups)


def tag_rows(grammar: Grammar) -> tuple[list[Tags], list[Tags], list[Tags]]:
    """The distinct tags of the affixes before the word, of the cells, and of the affixes after it."""
    slots = [grammar.slot(name) for name in dict.fromkeys(name for c in grammar.approved for name in c.slots)]
    affixes = dict.fromkeys((slot.side, affix_tags(slot, affix)) for slot in slots for affix in slot.affixes)
    return (
        [tags for side, tags in affixes if tags and side == "before"],
        list(dict.fromkeys(cell_tags(cls, cell) for cls in grammar.approved for cell in cls.cells)),
        [tags for side, tags in affixes if tags and side == "after"],
    )


def suffixed(tags: Tags) -> str:
    return "".join("+" + tag for tag in tags)


def prefixed(tags: Tags) -> str:
    return "".join(tag + "+" for tag in tags)


class Network:
    """The lexicons of classes that share their spelling rules. Words have boundaries if `marked`."""

    def __init__(self, grammar: Grammar, weights: Weights, *, marked: bool) -> None:
        self.root = Lexicon("Root")
        self._grammar = grammar
        self._weights = weights
        self._boundary = BOUNDARY if marked else ""
        self._entrances: dict[tuple[Slot, ...], Lexicon] = {(): self.root}
        self._exits: dict[tuple[Slot, ...], Lexicon | None] = {(): None}

    def add_lexemes(self, cls: InflectionClass) -> None:
        """Enter a class's members, with their exceptions."""
        inflector = Inflector(self._grammar, cls)
        frames = self.frames(inflector)
        stems: dict[tuple[Slot, ...], list[Entry]] = defaultdict(list)
        plans: dict[frozenset[str], list[tuple[Frame, Lexicon]]] = {}
        for lexeme in cls.members:
            excepted = frozenset(key for key, _ in lexeme.exceptions)
            if excepted not in plans:
                plans[excepted] = list(self._regular(inflector, frames, lexeme, excepted))
            weight, note = self._weights.lexeme(cls, lexeme), lexeme.note
            for frame, endings in plans[excepted]:
                pairs = _aligned(lexeme.lemma, frame.literals, lexeme.stem)
                stems[frame.before].append(Entry(pairs, endings, weight, note))
                note = ""
            for cell in cls.cells if excepted else ():
                if cell.key in excepted:
                    before = inflector.before if cell.takes_slots else ()
                    stems[before] += self._irregular(inflector, lexeme, cell)
        for before, entries in stems.items():
            if entries:
                self.entrance(before).entries.append(Entry((), Lexicon(cls.id, cls.name, entries)))

    def frames(self, inflector: Inflector) -> dict[Frame, list[Cell]]:
        """A class's cells, by their frames."""
        frames = defaultdict(list)
        for cell in inflector.cls.cells:
            before = inflector.before if cell.takes_slots else ()
            frames[Frame(before, self.literals(cell.template)[:-1])].append(cell)
        return frames

    def literals(self, template: Template) -> tuple[str, ...]:
        return (template.marked if self._boundary else template).literals

    def endings(self, inflector: Inflector, cells: Sequence[Cell], name: str, lead: str = "") -> Lexicon:
        """The endings of some cells. `lead` is what the analysis still needs before their tags."""
        cls = inflector.cls
        lexicon = Lexicon(name)
        for cell in cells:
            pairs = (("", self.literals(cell.template)[-1]), (lead + suffixed(cell_tags(cls, cell)), ""))
            lexicon.entries.append(Entry(pairs, self._after(inflector, cell), self._weights.cell(cls, cell)))
        return lexicon

    def entrance(self, before: tuple[Slot, ...]) -> Lexicon:
        """The lexicon that is reached through some slots before the word."""
        if before not in self._entrances:
            *outer, slot = before
            reached = self._entrances[before] = Lexicon(f"After_{slot.name}")
            self.entrance(tuple(outer)).entries.append(Entry((), self._slot(slot, reached)))
        return self._entrances[before]

    def _after(self, inflector: Inflector, cell: Cell) -> Lexicon | None:
        return self._exit(inflector.after if cell.takes_slots else ())

    def _exit(self, after: tuple[Slot, ...]) -> Lexicon | None:
        if after not in self._exits:
            self._exits[after] = self._slot(after[0], self._exit(after[1:]))
        return self._exits[after]

    def _slot(self, slot: Slot, then: Lexicon | None) -> Lexicon:
        lexicon = Lexicon(slot.name, slot.note)
        if not slot.required:
            lexicon.entries.append(Entry((), then, self._weights.affix(slot, None)))
        for affix in slot.affixes:
            tags, boundary = affix_tags(slot, affix), self._boundary if affix.form else ""
            if slot.side == "before":
                pairs = (("", affix.form + boundary), (prefixed(tags), ""))
            else:
                pairs = (("", boundary + affix.form), (suffixed(tags), ""))
            lexicon.entries.append(Entry(pairs, then, self._weights.affix(slot, affix)))
        return lexicon

    def _regular(
        self, inflector: Inflector, frames: dict[Frame, list[Cell]], lexeme: Lexeme, excepted: frozenset[str]
    ) -> Iterator[tuple[Frame, Lexicon]]:
        """The endings that are left to each frame when some cells are irregular."""
        for frame, cells in frames.items():
            if regular := [cell for cell in cells if cell.key not in excepted]:
                shape = "_".join(filter(None, (text.strip(BOUNDARY) for text in frame.literals)))
                parts = (inflector.cls.id, shape, "endings", f"like_{lexeme.lemma}" if excepted else "")
                yield frame, self.endings(inflector, regular, "_".join(filter(None, parts)))

    def _irregular(self, inflector: Inflector, lexeme: Lexeme, cell: Cell) -> Iterator[Entry]:
        cls = inflector.cls
        weight = self._weights.lexeme(cls, lexeme) + self._weights.cell(cls, cell)
        for form in inflector.cores(lexeme, cell):
            pairs = ((lexeme.lemma, form), (suffixed(cell_tags(cls, cell)), ""))
            yield Entry(pairs, self._after(inflector, cell), weight)


def _aligned(lemma: str, literals: tuple[str, ...], stem: Stem) -> Pairs:
    """Pair each stem part with itself where the lemma has it, so that stems share their arcs."""
    pairs = []
    for literal, part in zip(literals, stem, strict=True):
        place = lemma.find(part)
        end = len(part) if place < 0 else place + len(part)
        pairs += [(lemma[: max(place, 0)], literal), (lemma[max(place, 0) : end], part)]
        lemma = lemma[end:]
    return (*pairs, (lemma, ""))


def lexicons(root: Lexicon) -> list[Lexicon]:
    """Every lexicon that can be reached, each before those that it first leads to."""
    found: dict[Lexicon, None] = {}
    waiting = [root]
    while waiting:
        lexicon = waiting.pop()
        if lexicon not in found:
            found[lexicon] = None
            waiting += reversed(dict.fromkeys(entry.then for entry in lexicon.entries if entry.then))
    return list(found)


def lexical_network(
    grammar: Grammar, classes: Sequence[InflectionClass], weights: Weights, *, marked: bool
) -> Lexicon:
    """The root of the lexicons of some classes' members."""
    network = Network(grammar, weights, marked=marked)
    for cls in classes:
        network.add_lexemes(cls)
    return network.root
