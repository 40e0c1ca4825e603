"""From a lexeme to its words and their analyses. The grid, the try box and every export agree with this.

Turkish `evlerde` is the stem `ev` in the cell `{1}`, with the plural and the locative from two slots. Each
takes the shape that suits the sounds before it, which gives the marked form `ev+ler+de`, and the spelling
rules apply to that. Its analysis is `ev+N+PL+LOC`: the lemma, the part of speech, the cell's tags, then the
tags of the affixes after the word. The tags of a slot before the word stand before the lemma, as in Swahili
`1SG+PST+soma+V`: a transducer cannot carry them across the stem without a copy of the lexicon for each
combination.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property, partial
from itertools import product
from operator import attrgetter
from typing import NamedTuple

from grammars import processes
from grammars.contexts import Context, selected, tester
from grammars.cooccurrence import affix_part, cell_part, go_together, lexeme_part
from grammars.model import Affix, Cell, Grammar, InflectionClass, Lexeme, Slot, Stem, Tags, Word
from grammars.morphs import METHOD, word_tags
from grammars.places import Chain as Chain, Place, Places, sides
from grammars.processes import VOWELS, Alphabet, Piece
from grammars.spelling import rewriter, tidy
from grammars.template import BARE, BOUNDARY, Template
from grammars.variants import variants_of

GUESS = "+Guess"
"""Ends the analysis of a form that we guessed."""

_MOST_TRUTHS = 50_000
"""Verdicts on affixes that one class remembers."""

WHOLE_WORDS = InflectionClass("words", (Cell(BARE),), pos="", status="approved")
"""Stands in as the class of a grammar's whole words."""


class Core(NamedTuple):
    """A cell's form of a lexeme, before slots and spelling rules."""

    marked: str
    stem: Stem | None = None
    """None for an irregular form, which has no boundary to rewrite at."""
    pieces: tuple[Piece, ...] = ()
    """The first stem part after the template's processes, if it has any."""


class Reading(NamedTuple):
    """A word as one form of one lexeme."""

    word: str
    cls: InflectionClass
    lexeme: Lexeme
    cell: Cell
    marked: str
    """The word with the morpheme boundaries that spelling rules see."""
    before: Chain = ()
    after: Chain = ()
    core: Core | None = None
    shapes: tuple[str, ...] = ()
    """The allomorph of each affix, in reading order."""
    whole: Word | None = None
    """The grammar's entry, if this is a whole word."""

    @property
    def guessed(self) -> bool:
        """Whether this is an irregular form that we inferred, and nobody gave."""
        return bool(self.lexeme.guessed) and self.cell.key in self.lexeme.guessed

    @property
    def tags(self) -> Tags:
        """All the tags, with the part of speech first, as UniMorph lists them."""
        return (*cell_tags(self.cls, self.cell), *chain_tags(self.before), *chain_tags(self.after))

    @property
    def analysis(self) -> str:
        if self.whole:
            before, after = word_tags(self.whole)
            return "+".join((*before, self.lexeme.lemma, *after))
        tail = (*cell_tags(self.cls, self.cell), *chain_tags(self.after))
        return "+".join((*chain_tags(self.before), self.lexeme.lemma, *tail)) + GUESS * self.guessed


def cell_tags(cls: InflectionClass, cell: Cell) -> Tags:
    """What follows the lemma. The class's id and the cell's shape stand in for missing labels."""
    uninflected = (len(cls.cells) == 1 or cls.method == METHOD) and cell.template == BARE
    tags = cell.tags or (() if uninflected else (cell.template.shape,))
    if cls.pos is None:
        return (cls.id, *tags)
    if not cls.pos or any(tag == cls.pos or tag.startswith(cls.pos + ".") for tag in tags):
        return tags
    return (cls.pos, *tags)


def affix_tags(slot: Slot, affix: Affix) -> Tags:
    return affix.tags or ((slot.shape(affix),) if affix.form else ())


def chain_tags(chain: Chain) -> Tags:
    return tuple(tag for slot, affix in chain for tag in affix_tags(slot, affix))


def chains(slots: tuple[Slot, ...]) -> Iterator[Chain]:
    """Every way to fill some slots."""
    choices = [[()] * (not slot.required) + [((slot, affix),) for affix in slot.affixes] for slot in slots]
    return (sum(picked, ()) for picked in product(*choices))


def alphabet_of(grammar: Grammar) -> Alphabet:
    vowels = next((named.letters for named in grammar.sets if named.name == VOWELS), ())
    return Alphabet(grammar.orthography.split, frozenset(vowels))


def allomorphs(affix: Affix, lexeme_names: frozenset[str], heard: Callable[[Context], bool]) -> list[str]:
    """An affix's shapes on a lexeme with some lemma and features, where `heard` says which contexts hold."""
    if not affix.allomorphs:
        return [affix.form]
    fitting = selected(
        affix.allomorphs,
        attrgetter("condition"),
        lambda x: (not x.lexemes or not lexeme_names.isdisjoint(x.lexemes)) and (not x.when or heard(x.when)),
    )
    return list(dict.fromkeys(shape.form for shape in fitting))


def sounds(core: Core, template: Template) -> tuple[str, str]:
    """The letters that a core offers to the prefixes outside it, and to the suffixes."""
    letters = core.marked.replace(BOUNDARY, "")
    if core.stem is None:
        return letters, letters
    return letters[: len(letters) - len(template.suffix)], letters[len(template.prefix) :]


class Inflector:
    """Makes the forms of one class, with the grammar's slots and approved spelling rules."""

    def __init__(self, grammar: Grammar, cls: InflectionClass) -> None:
        self.grammar, self.cls = grammar, cls
        slots = [grammar.slot(name) for name in cls.slots]
        self.before = tuple(slot for slot in reversed(slots) if slot.side == "before")
        self.after = tuple(slot for slot in slots if slot.side == "after")
        self.rewrites = grammar.rewrites_for(cls)
        self._rules = [rewriter(rewrite, grammar.sets) for rewrite in self.rewrites]
        self.variants = variants_of(cls.cells, grammar.sets)
        self.conditioned = self.variants.conditioned
        """The cells that only some stems take."""
        self._allowed: dict[tuple[object, ...], tuple[bool, Cell, Chain]] = {}
        self._heard: dict[int, tuple[Callable[[str], bool], Context]] = {}
        self._beside: tuple[frozenset[str], dict[tuple[int, str], tuple[list[str], Affix]]] = frozenset(), {}

    @cached_property
    def alphabet(self) -> Alphabet:
        return alphabet_of(self.grammar)

    def takes(self, stem: Stem, cell: Cell) -> bool:
        """Whether a stem's sounds choose this cell among its variants."""
        return not (self.conditioned or cell.when) or self.variants.takes(stem, cell)

    def core(self, stem: Stem, template: Template) -> Core | None:
        """A stem in a template; None if it lacks the letters that a process needs."""
        if not template.processes:
            return Core(template.marked.fill(stem), stem)
        pieces = processes.apply(template.processes, stem[0], self.alphabet)
        if pieces is None:
            return None
        return Core(template.marked.fill((BOUNDARY.join(x.text for x in pieces), *stem[1:])), stem, pieces)

    def _cores(self, lexeme: Lexeme, cell: Cell) -> list[Core]:
        for key, forms in lexeme.exceptions:
            if key == cell.key:
                return [Core(form) for form in forms]
        stems = lexeme.stems_for(cell.template)
        return [core for x in stems if self.takes(x, cell) and (core := self.core(x, cell.template))]

    def cores(self, lexeme: Lexeme, cell: Cell) -> tuple[str, ...]:
        """A cell's marked forms before slots and rules."""
        template = cell.template
        if lexeme.exceptions or lexeme.stems or lexeme.variants or template.processes:
            return tuple([core.marked for core in self._cores(lexeme, cell)])
        return (template.marked.fill(lexeme.stem),) if self.takes(lexeme.stem, cell) else ()

    def spell(self, core: str, prefixes: Sequence[str] = (), suffixes: Sequence[str] = ()) -> str:
        """Stack the shapes of some affixes on a marked form and apply the rules. The boundaries stay in."""
        if prefixes or suffixes:
            core = BOUNDARY.join([*filter(None, prefixes), core, *filter(None, suffixes)])
        if self._rules:
            core = tidy(core)
            for rule in self._rules:
                core = rule(core)
        return core

    def realize(
        self,
        lexeme: Lexeme,
        cell: Cell,
        before: Chain = (),
        after: Chain = (),
        fits: Callable[[str], bool] | None = None,
    ) -> Iterator[Reading]:
        """The words of a lexeme in a cell with some affixes: none if those do not go together.

        Where one word is sought, `fits` says whether it may have some letters, so that free variants of the
        affixes are not multiplied out.
        """
        chain = before + after
        is_bound = cell.requires or cell.excludes or (chain and self._has_constraints)
        if is_bound and not self._go_together(lexeme, cell, chain):
            return
        shaped = chain and any(affix.allomorphs for _, affix in chain)
        for core in self._cores(lexeme, cell):
            for shapes in (
                self._shapes(lexeme, sounds(core, cell.template), before, after, fits)
                if shaped
                else [tuple([affix.form for _, affix in chain])]
            ):
                marked = self.spell(core.marked, shapes[: len(before)], shapes[len(before) :])
                word = marked.replace(BOUNDARY, "")
                yield Reading(word, self.cls, lexeme, cell, marked, before, after, core, shapes)

    @cached_property
    def _has_constraints(self) -> bool:
        return any(x.requires or x.excludes for slot in self.before + self.after for x in slot.affixes)

    def _go_together(self, lexeme: Lexeme, cell: Cell, chain: Chain) -> bool:
        # Hashing a chain would hash every affix of its slots. Keeping it keeps its ids from being reused.
        key = (lexeme.features, id(cell), *[id(part) for link in chain for part in link])
        if (known := self._allowed.get(key)) is None:
            if len(self._allowed) > _MOST_TRUTHS:
                self._allowed.clear()
            is_free = not (cell.requires or cell.excludes or any(x.requires or x.excludes for _, x in chain))
            parts = (
                () if is_free else (lexeme_part(lexeme), cell_part(cell), *(affix_part(*x) for x in chain))
            )
            known = self._allowed[key] = go_together(parts), cell, chain
        return known[0]

    def _hears(self, letters: str, context: Context) -> bool:
        if id(context) not in self._heard:
            self._heard[id(context)] = tester(context, self.grammar.sets), context
        return self._heard[id(context)][0](letters)

    def _shapes(
        self,
        lexeme: Lexeme,
        letters: tuple[str, str],
        before: Chain,
        after: Chain,
        fits: Callable[[str], bool] | None,
    ) -> list[tuple[str, ...]]:
        """The allomorphs of two chains, each chosen from the stem outwards."""
        names = frozenset((lexeme.lemma, *lexeme.features))
        host, known = self._beside
        if names != host or len(known) > _MOST_TRUTHS:  # A lexeme's forms are mostly asked for together.
            _, known = self._beside = names, {}

        def beside(affix: Affix, inner: str) -> list[str]:
            if not affix.allomorphs:
                return [affix.form]
            if (found := known.get((id(affix), inner))) is None:
                found = known[id(affix), inner] = allomorphs(affix, names, partial(self._hears, inner)), affix
            return found[0]

        heads: list[tuple[str, ...]] = [()]
        tails: list[tuple[str, ...]] = [()]
        for _, affix in reversed(before):
            heads = [(x, *head) for head in heads for x in beside(affix, "".join(head) + letters[0])]
            heads = [head for head in heads if fits("".join(head))] if fits else heads
        for _, affix in after:
            tails = [(*tail, x) for tail in tails for x in beside(affix, letters[1] + "".join(tail))]
            tails = [tail for tail in tails if fits("".join(tail))] if fits else tails
        return [head + tail for head in heads for tail in tails]

    def forms(self, lexeme: Lexeme, cell: Cell) -> tuple[str, ...]:
        """What stands in a cell of the lexeme's table, with no slot filled."""
        return tuple(self.spell(core).replace(BOUNDARY, "") for core in self.cores(lexeme, cell))

    def lemma(self, stem: Stem) -> str:
        """The regular citation form of a stem."""
        core = self.core(stem, self.cls.citation)
        return self.spell(core.marked).replace(BOUNDARY, "") if core else self.cls.citation.fill(stem)

    def stems(self, template: Template, form: str) -> Iterator[Stem]:
        """The stems that give a form in a template before any spelling rule, with its processes undone."""
        for first, *rest in Template(template.literals).stems(form):
            yield from ((stem, *rest) for stem in processes.undo(template.processes, first, self.alphabet))

    def readings(self, lexeme: Lexeme) -> Iterator[Reading]:
        """Every form of a lexeme, lazily: slots can make billions."""
        for cell in self.cls.cells:
            for before in chains(self.before if cell.takes_slots else ()):
                for after in chains(self.after if cell.takes_slots else ()):
                    yield from self.realize(lexeme, cell, before, after)

    def analyzed_as(self, lexeme: Lexeme, analysis: str) -> Iterator[Reading]:
        """The forms of a lexeme that have an analysis such as `ev+N+PL+LOC`."""
        for head, tail in tags_around(analysis, lexeme.lemma):
            for place in self.places(head, tail):
                yield from self.realize(lexeme, *place)

    def places(self, head: Tags, tail: Tags) -> Iterator[Place]:
        """The cells and affixes that give just these tags before the lemma, and just those after it."""
        return self._places.in_order(head, tail)

    def tagged(self, lexeme: Lexeme, tags: Sequence[str]) -> Iterator[Reading]:
        """The forms of a lexeme that have just these tags, in any order."""
        for place in self._places.in_any_order(tags):
            yield from self.realize(lexeme, *place)

    @cached_property
    def _places(self) -> Places:
        return Places(self.cls.cells, self.before + self.after, self.tags_of, affix_tags)

    def tags_of(self, cell: Cell) -> Tags:
        return cell_tags(self.cls, cell)

    def stacks(self, optional: int) -> Iterator[tuple[Chain, Chain]]:
        """The ways to fill the slots before and after the word with so many affixes from optional ones."""
        return map(sides, _chains_of(self.before + self.after, optional))


def tags_around(analysis: str, lemma: str) -> Iterator[tuple[Tags, Tags]]:
    """The tags before a lemma and those after it, wherever it stands in an analysis."""
    text, marked = f"+{analysis}+", f"+{lemma}+"
    start = text.find(marked)
    while start >= 0:
        yield tuple(text[:start].split("+")[1:]), tuple(text[start + len(marked) :].split("+")[:-1])
        start = text.find(marked, start + 1)


def _chains_of(slots: tuple[Slot, ...], optional: int) -> Iterator[Chain]:
    if not 0 <= optional <= sum([not slot.required for slot in slots]):
        return
    if not slots:
        yield ()
        return
    slot, rest = slots[0], slots[1:]
    for affix in slot.affixes:
        yield from (((slot, affix), *chain) for chain in _chains_of(rest, optional - (not slot.required)))
    if not slot.required:
        yield from _chains_of(rest, optional)


def word_reading(word: Word) -> Reading:
    """A whole word, as the one form of a lexeme of its own."""
    lexeme = Lexeme(word.lemma, (word.form,), gloss=word.gloss, morphs=word.morphs)
    core = Core(word.form + BOUNDARY, lexeme.stem)
    return Reading(word.form, WHOLE_WORDS, lexeme, Cell(BARE, word.tags), core.marked, core=core, whole=word)


def refused_forms(grammar: Grammar) -> frozenset[str]:
    """The forms that a speaker refused, in each spelling in which lookup would find them."""
    usual = {grammar.orthography.normalize(form) for form in grammar.nonwords}
    cased = () if grammar.orthography.case == "keep" else (str.capitalize, str.upper)
    return grammar.nonwords.union(usual, *(map(case, usual) for case in cased))


def approved_readings(grammar: Grammar) -> Iterator[Reading]:
    """Every form that an export holds, lazily."""
    yield from map(word_reading, grammar.words)
    refused = refused_forms(grammar)
    for cls in grammar.approved:
        inflector = Inflector(grammar, cls)
        for lexeme in cls.members:
            yield from (reading for reading in inflector.readings(lexeme) if reading.word not in refused)
