"""A grammar as continuation lexicons: the one plan behind lexc and every transducer.

`hablaban` takes two entries. The lexicon of its class pairs `hablar` with `habl`, and continues in the
class's endings, where `+V+IPFV+3+PL` is paired with `aban`. Slots are lexicons before and after those two.
Nothing lists forms, so the size is that of the grammar. A transducer cannot remember a prefix, an infix or a
copy until it reaches the tags, so a stem is entered once for each *frame*: `mach` and `gemach`, `Haus` and
`Häus`, `sulat` and `susulat`.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from itertools import compress
from typing import NamedTuple

from fst_export.affixes import AffixLexicons, Host, Row
from fst_export.lexicons import LexcEntry, Pairs, Sublexicon, followed_by, suffixed
from fst_export.memory import Agreed, Ahead
from fst_export.words import AFTER_WORDS, analysis_weights, words_lexicon
from grammars.cooccurrence import Part, cell_part, lexeme_part
from grammars.forms import GUESS, WHOLE_WORDS, Inflector, affix_tags, cell_tags
from grammars.model import Cell, Grammar, InflectionClass, Lexeme, Stem, Tags
from grammars.morphs import word_tags
from grammars.scoring.chain import History
from grammars.scoring.weights import Weights
from grammars.spelling import Rewrite
from grammars.template import BOUNDARY, Template


class Frame(NamedTuple):
    """What some cells have in common before their endings."""

    before: Row
    head: Template
    """Their template without its suffix."""


def rule_groups(grammar: Grammar) -> dict[tuple[Rewrite, ...], list[InflectionClass]]:
    """The approved classes that have lexemes, by the spelling rules that apply to them.

    No rule applies to whole words, for which `WHOLE_WORDS` stands.
    """
    groups = defaultdict(list)
    for cls in grammar.approved:
        if cls.members and cls.cells:
            groups[grammar.rewrites_for(cls)].append(cls)
    if grammar.words:
        groups[()].append(WHOLE_WORDS)
    return dict(groups)


def tag_rows(grammar: Grammar) -> tuple[list[Tags], list[Tags], list[Tags]]:
    """The distinct tags of the affixes before the word, of the cells, and of the affixes after it."""
    slots = [grammar.slot(name) for name in dict.fromkeys(name for c in grammar.approved for name in c.slots)]
    affixes = dict.fromkeys((slot.side, affix_tags(slot, affix)) for slot in slots for affix in slot.affixes)
    cells = [cell_tags(cls, cell) for cls in grammar.approved for cell in cls.cells]
    words = list(map(word_tags, grammar.words))
    return (
        list(
            dict.fromkeys(
                [*(x for side, x in affixes if x and side == "before"), *(x for x, _ in words if x)]
            )
        ),
        list(dict.fromkeys([*cells, *(after for _, after in words)])),
        [tags for side, tags in affixes if tags and side == "after"],
    )


class Morphotactics:
    """The lexicons of classes that share their spelling rules. Words have boundaries if `marked`."""

    def __init__(self, grammar: Grammar, weights: Weights, *, marked: bool) -> None:
        self.root = Sublexicon("Root")
        self.grammar, self.weights = grammar, weights
        self.boundary = BOUNDARY if marked else ""
        self.affixes = AffixLexicons(grammar, weights, self.root, self.boundary)
        self._guess = Sublexicon(
            "Guess", "Forms that nobody has confirmed", [LexcEntry(((GUESS, ""),), None)]
        )
        self._guessing: dict[Sublexicon, Sublexicon] = {}

    def as_guess(self, entry: LexcEntry) -> LexcEntry:
        """An entry whose analyses end in `+Guess`, after those of any slots."""
        return entry._replace(then=followed_by(entry.then, self._guess, self._guessing))

    def literals(self, template: Template) -> tuple[str, ...]:
        return (template.marked if self.boundary else template).literals


class ClassNetwork:
    """One class's part of a network."""

    def __init__(self, network: Morphotactics, cls: InflectionClass) -> None:
        self._network, self._affixes, self._weights = network, network.affixes, network.weights
        self.cls, self.inflector = cls, Inflector(network.grammar, cls)
        self._before = tuple(slot.name for slot in self.inflector.before)
        self._after = tuple(slot.name for slot in self.inflector.after)
        wanted = self._affixes.wanted
        self._past_stem = self._affixes.ahead(self._after, Ahead())
        self._past_stem = self._past_stem.with_parts(map(cell_part, cls.cells if wanted else ()), wanted)
        lexemes = (lexeme_part(lexeme) for lexeme in cls.members if lexeme.features)
        self._past_prefixes = self._past_stem.with_parts(lexemes, wanted)
        self.frames: dict[Frame, list[Cell]] = defaultdict(list)
        """The class's cells, by their frames."""
        for cell in cls.cells:
            head = cell.template.with_literals((*cell.template.literals[:-1], ""))
            self.frames[Frame(self._before if cell.takes_slots else (), head)].append(cell)
        self._stems: dict[Sublexicon, Sublexicon] = {}
        self._endings: dict[Hashable, Sublexicon] = {}
        self._takings: dict[tuple[int, int], bytes] = {}
        self._entries: dict[Hashable, list[LexcEntry]] = {}

    def add_lexemes(self) -> None:
        """Enter the class's members, with their exceptions."""
        for lexeme in self.cls.members:
            weight = self._weights.lexeme(self.cls, lexeme) + AFTER_WORDS * bool(self._network.grammar.words)
            note = lexeme.note or lexeme.gloss
            excepted = frozenset(key for key, _ in lexeme.exceptions)
            for start, entry in (*self._regular(lexeme, excepted), *self._irregular(lexeme, excepted)):
                if start not in self._stems:
                    self._stems[start] = Sublexicon(self.cls.id, self.cls.name)
                    start.entries.append(LexcEntry((), self._stems[start]))
                self._stems[start].entries.append(
                    LexcEntry(entry.pairs, entry.then, entry.weight + weight, note, entry.role)
                )
                note = ""

    def entrances(
        self, before: Row, host: Host | None, part: Part | None
    ) -> Iterator[tuple[Sublexicon, Agreed]]:
        """The lexicons in which a stem stands, each with the memory after that stem."""
        history = self._weights.history("before", self.cls)
        for agreed, lexicon in self._affixes.entrances(before, host, self._past_prefixes, history).items():
            if (then := agreed.then(part, self._past_stem) if self._affixes.wanted else agreed) is not None:
                yield lexicon, then

    def _ways_in(
        self, before: Row, host: Host | None, lexeme: Lexeme, stem: Stem
    ) -> Iterator[tuple[Sublexicon, Agreed, float]]:
        """The same for a listed stem, with the weights that its own prefixes have."""
        part, history = lexeme_part(lexeme), self._weights.history("before", self.cls, lexeme, stem)
        if not history:
            yield from ((start, agreed, 0.0) for start, agreed in self.entrances(before, host, part))
            return
        variant = self._weights.variant(self.cls, lexeme, stem)
        for agreed, start, weight in self._affixes.ways_in(before, host, self._past_prefixes, history):
            if (then := agreed.then(part, self._past_stem)) is not None:
                yield start, then, round(weight + variant, 2)

    def endings(
        self,
        cells: Sequence[Cell],
        name: str,
        agreed: Agreed,
        host: Host | None = None,
        lead: str = "",
        history: History | None = None,
    ) -> Sublexicon:
        """The endings of some cells. `lead` is what the analysis still needs before their tags."""
        lexicon = Sublexicon(name)
        for cell in cells:
            if (key := (id(cell), agreed, host, lead, history)) not in self._entries:
                ending = self._network.literals(cell.template)[-1]
                self._entries[key] = list(self._ending(cell, ("", ending), agreed, host, lead, history))
            lexicon.entries += self._entries[key]
        return lexicon

    def _ending(
        self,
        cell: Cell,
        pair: tuple[str, str],
        agreed: Agreed,
        host: Host | None,
        lead: str = "",
        history: History | None = None,
    ) -> Iterator[LexcEntry]:
        """The entry that takes a word from its last letters in a cell to the slots after it, if any does."""
        after, affixes = self._after if cell.takes_slots else (), self._affixes
        then = agreed.then(cell_part(cell), affixes.ahead(after, Ahead())) if affixes.wanted else agreed
        if then is not None:
            host = affixes.then(after, host, pair[1].replace(BOUNDARY, ""))
            onward = affixes.exit(after, host, then, history or self._weights.history("after", self.cls))
            pairs = (pair, (lead + suffixed(cell_tags(self.cls, cell)), ""))
            yield LexcEntry(pairs, onward, self._weights.cell(self.cls, cell), cell.gloss)

    def _regular(self, lexeme: Lexeme, excepted: frozenset[str]) -> Iterator[tuple[Sublexicon, LexcEntry]]:
        inflector, affixes = self.inflector, self._affixes
        for number, (frame, cells) in enumerate(self.frames.items()):
            for stem in lexeme.stems_for(frame.head):
                if not (body := self._body(frame.head, stem)):
                    continue
                pairs = _aligned(lexeme.lemma, self._network.literals(frame.head)[:-1], body)
                letters = "".join(word for _, word in pairs).replace(BOUNDARY, "") if self.cls.slots else ""
                outer = affixes.host(frame.before, lexeme, letters)
                inner = affixes.host(self._after, lexeme, letters[len(frame.head.prefix) :])
                taken = self._taken(number, stem, cells) if inflector.conditioned else b""
                history = self._weights.history("after", self.cls, lexeme, stem)
                for start, agreed, weight in self._ways_in(frame.before, outer, lexeme, stem):
                    key = (number, excepted, taken, inner, agreed, history)
                    if key not in self._endings:
                        left = [
                            c for c in (compress(cells, taken) if taken else cells) if c.key not in excepted
                        ]
                        name = _name(
                            self.cls, frame, f"like_{lexeme.lemma}" * bool(excepted or taken or inner)
                        )
                        self._endings[key] = self.endings(left, name, agreed, inner, history=history)
                    if self._endings[key].entries:
                        yield start, LexcEntry(pairs, self._endings[key], weight, role="stem")

    def _taken(self, frame: int, stem: Stem, cells: list[Cell]) -> bytes:
        """Whether a stem takes each of a frame's cells."""
        if (key := (frame, self.inflector.variants.conditions_met(stem))) not in self._takings:
            self._takings[key] = bytes([self.inflector.takes(stem, cell) for cell in cells])
        return self._takings[key]

    def _body(self, head: Template, stem: Stem) -> Stem | None:
        """A stem after a frame's processes."""
        if not head.processes:
            return stem
        core = self.inflector.core(stem, head)
        return core and (self._network.boundary.join(piece.text for piece in core.pieces), *stem[1:])

    def _irregular(self, lexeme: Lexeme, excepted: frozenset[str]) -> Iterator[tuple[Sublexicon, LexcEntry]]:
        for cell in self.cls.cells if excepted else ():
            before = self._before if cell.takes_slots else ()
            for form in self.inflector.cores(lexeme, cell) if cell.key in excepted else ():
                outer, inner = (
                    self._affixes.host(before, lexeme, form),
                    self._affixes.host(self._after, lexeme, ""),
                )
                for start, agreed in self.entrances(before, outer, lexeme_part(lexeme)):
                    for ending in self._ending(cell, (lexeme.lemma, form), agreed, inner):
                        entry = ending._replace(role="irregular")
                        yield start, self._network.as_guess(entry) if cell.key in lexeme.guessed else entry


def _name(cls: InflectionClass, frame: Frame, like: str) -> str:
    steps = (str(process) for process in frame.head.processes)
    return "_".join(filter(None, (cls.id, *frame.head.literals, frame.head.stem, *steps, "endings", like)))


def _aligned(lemma: str, literals: tuple[str, ...], stem: Stem) -> Pairs:
    """Pair each stem part with itself where the lemma has it, so that stems share their arcs."""
    pairs = []
    for literal, part in zip(literals, stem, strict=True):
        place = lemma.find(part)
        end = len(part) if place < 0 else place + len(part)
        pairs += [(lemma[: max(place, 0)], literal), (lemma[max(place, 0) : end], part)]
        lemma = lemma[end:]
    return (*pairs, (lemma, ""))


def lexical_network(
    grammar: Grammar, classes: Sequence[InflectionClass], weights: Weights, *, marked: bool
) -> Sublexicon:
    """The root of the lexicons of one of the `rule_groups`."""
    network = Morphotactics(grammar, weights, marked=marked)
    for cls in classes:
        if cls is WHOLE_WORDS:
            words = words_lexicon(grammar.words, analysis_weights(grammar.words))
            network.root.entries.append(LexcEntry((), words))
        else:
            ClassNetwork(network, cls).add_lexemes()
    return network.root
