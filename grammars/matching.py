"""Which words of a vocabulary a class explains, found without a transducer and without listing its forms.

Spelling rules stand between `ev+lAr+DA` and `evlerde`, so both are reduced to a skeleton that no rule can
change: letters that rules turn into one another become one, and letters that rules add or drop go. A
cell's skeleton is looked up among the words', what is left over is parsed as affixes from the slots, and
each candidate is then spelled out to see whether it really is the word.
"""

from __future__ import annotations

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache, partial
from itertools import zip_longest
from math import inf
from operator import itemgetter

from grammars.forms import Chain, Inflector, Reading, chain_tags
from grammars.limits import MAX_WORD_LENGTH
from grammars.model import Affix, Cell, Grammar, InflectionClass, Lexeme, Slot
from grammars.morphs import METHOD
from grammars.spelling import Rewrite
from grammars.template import BOUNDARY, Template

Changes = frozenset[tuple[str, str]]
_Around = tuple[str, tuple[Chain, ...], tuple[Chain, ...]]
"""A word, with the affixes that its letters may be before a stem and after it."""
_Span = tuple[Lexeme, Cell, list[_Around]]

_MOST_CHAINS = 48
"""The readings of some letters as affixes that are kept: those with the fewest affixes. Affixes that have no
letters, or the same letters in many slots, would otherwise multiply."""

_MOST_GLOSSED = 6
"""The same in a class from glossed text; and the readings of a word past which no longer ones are sought."""

_MANY_CELLS = 24
"""With more, it is quicker to look at the words that begin with a stem than to try each cell."""


@lru_cache(maxsize=64)
def reducer(changes: Changes) -> Callable[[str], str]:
    if not changes:
        return lambda marked: marked.replace(BOUNDARY, "")
    groups: list[set[str]] = []
    for old, new in changes:
        # The empty string among a group's letters marks them all as droppable.
        step = -1 if old[-1:] == new[-1:] else 1
        for link in zip_longest(old[::step], new[::step], fillvalue=""):
            joined = set(link).union(*(group for group in groups if not group.isdisjoint(link)))
            groups = [group for group in groups if group.isdisjoint(link)] + [joined]
    table = {ord(letter): min(group) or None for group in groups for letter in group if letter}
    table[ord(BOUNDARY)] = None
    return lambda marked: marked.translate(table)


def changes_in(rewrites: Iterable[Rewrite]) -> Changes:
    return frozenset(change for rewrite in rewrites for change in rewrite.changes)


def within(word: str, reduce: Callable[[str], str]) -> Callable[[str], bool]:
    """Whether some affixes' letters may stand in a word, whatever the spelling rules do to them."""
    return lambda letters: reduce(letters) in reduce(word)


class _ChainParser:
    """Reads a skeleton as affixes from a row of slots."""

    def __init__(self, slots: tuple[Slot, ...], reduce: Callable[[str], str]) -> None:
        self._slots = slots
        self._affixes: list[dict[str, list[Affix]]] = [defaultdict(list) for _ in slots]
        for slot, by_skeleton in zip(slots, self._affixes, strict=True):
            for affix in slot.affixes:
                for skeleton in dict.fromkeys(map(reduce, affix.forms)):
                    by_skeleton[skeleton].append(affix)
        self._lengths = [sorted({len(key) for key in affixes}) for affixes in self._affixes]
        self.longest = sum(max(lengths, default=0) for lengths in self._lengths)
        self.parse = lru_cache(maxsize=1 << 16)(self._parse)

    def _parse(self, text: str, place: int = 0) -> tuple[Chain, ...]:
        if place == len(self._slots):
            return () if text else ((),)
        slot, affixes = self._slots[place], self._affixes[place]
        if text and place + 1 == len(self._slots):
            return tuple([((slot, affix),) for affix in affixes.get(text, ())])
        found = [] if slot.required else list(self.parse(text, place + 1))
        for length in self._lengths[place]:
            if length > len(text):
                break
            if (own := affixes.get(text[:length])) and (rests := self.parse(text[length:], place + 1)):
                found += [((slot, affix), *rest) for affix in own for rest in rests]
        return tuple(found if len(found) <= _MOST_CHAINS else sorted(found, key=len)[:_MOST_CHAINS])


@lru_cache(maxsize=32)
def _parser(slots: tuple[Slot, ...], changes: Changes) -> _ChainParser:
    return _ChainParser(slots, reducer(changes))


class _Index:
    """The words by skeleton, once for each way to take affixes from some slots off their start."""

    def __init__(self, words: Iterable[str], changes: Changes, before: tuple[Slot, ...]) -> None:
        reduce = reducer(changes)
        parser = _parser(before, changes)
        self.entries: dict[str, list[tuple[str, tuple[Chain, ...]]]] = {}
        for word in words:
            skeleton = reduce(word)
            for cut in range(min(parser.longest, len(skeleton)) + 1):
                if chains := parser.parse(skeleton[:cut]):
                    self.entries.setdefault(skeleton[cut:], []).append((word, chains))
        self._sorted: list[str] | None = None

    def starting(self, start: str) -> Iterator[str]:
        if self._sorted is None:
            self._sorted = sorted(self.entries)
        keys = self._sorted
        for place in range(bisect_left(keys, start), len(keys)):
            if not keys[place].startswith(start):
                return
            yield keys[place]


class _Sieve:
    """Picks out the cells in which a lexeme may have a word."""

    def __init__(
        self, plans: list[tuple[Cell, _Index]], reduce: Callable[[str], str], has_suffix_slots: bool
    ) -> None:
        self._plans, self._reduce = plans, reduce
        self._always: list[int] = []
        self._by_key: dict[str, list[int]] = defaultdict(list)
        self._by_suffix: dict[tuple[_Index, Template], dict[str, list[int]]] = defaultdict(dict)
        for number, (cell, index) in enumerate(plans):
            template = cell.template
            self._by_key[cell.key].append(number)
            if template.processes or template.arity > 1 or (has_suffix_slots and cell.takes_slots):
                self._always.append(number)
            else:
                head = template.with_literals((reduce(template.prefix), ""))
                self._by_suffix[index, head].setdefault(reduce(template.suffix), []).append(number)

    def plans_for(self, lexeme: Lexeme) -> list[tuple[Cell, _Index]]:
        numbers = set(self._always).union(*(self._by_key[key] for key, _ in lexeme.exceptions))
        for (index, head), suffixes in self._by_suffix.items():
            for stem in lexeme.stems_for(head):
                start = head.prefix + self._reduce(stem[0])
                for key in index.starting(start):
                    numbers.update(suffixes.get(key[len(start) :], ()))
        return [self._plans[number] for number in sorted(numbers)]


class Matcher:
    """Finds the readings of a fixed set of words. Keep one for a corpus: it caches its indexes."""

    def __init__(self, words: Iterable[str]) -> None:
        self.words = list(words)
        self._index = lru_cache(maxsize=16)(partial(_Index, self.words))

    def readings(
        self,
        grammar: Grammar,
        cls: InflectionClass,
        lexemes: Iterable[Lexeme] | None = None,
        cells: Iterable[Cell] | None = None,
    ) -> Iterator[Reading]:
        """The words that are forms of `lexemes` (by default the listed ones) in `cells` (the class's)."""
        inflector = Inflector(grammar, cls)
        changes = changes_in(inflector.rewrites)
        reduce = reducer(changes)
        plans = [
            (cell, self._index(changes, inflector.before if cell.takes_slots else ()))
            for cell in (cls.cells if cells is None else cells)
        ]
        parse = _parser(inflector.after, changes).parse
        sieve = _Sieve(plans, reduce, bool(inflector.after)) if len(plans) > _MANY_CELLS else None

        def spans() -> Iterator[_Span]:
            for lexeme in cls.listed if lexemes is None else lexemes:
                for cell, index in sieve.plans_for(lexeme) if sieve else plans:
                    found: list[_Around] = []
                    for core in inflector.cores(lexeme, cell):
                        start = reduce(core)
                        if inflector.after and cell.takes_slots:
                            ends = [(key, parse(key[len(start) :])) for key in index.starting(start)]
                        elif start in index.entries:
                            ends = [(start, ((),))]
                        else:
                            continue
                        found += [(*x, afters) for key, afters in ends if afters for x in index.entries[key]]
                    if found:
                        yield lexeme, cell, found

        if cls.method == METHOD and cls.slots:
            yield from _plainest(inflector, list(spans()), reduce)
            return
        for lexeme, cell, found in spans():
            pairs = [(word, x, y) for word, befores, afters in found for y in afters for x in befores]
            yield from _spelled_out(inflector, lexeme, cell, pairs, reduce)


def _plainest(inflector: Inflector, spans: Sequence[_Span], reduce: Callable[[str], str]) -> list[Reading]:
    """Of each word, the readings with the fewest affixes, and a few with one more.

    The many short affixes of glossed text would give it thousands. `grammars.scoring.parser` ranks those.
    """
    by_word: dict[str, list[tuple[int, int, Chain, Chain]]] = defaultdict(list)
    for number, (_, _, found) in enumerate(spans):
        for word, befores, afters in found:
            heads, tails = (sorted(x, key=len)[:_MOST_GLOSSED] for x in (befores, afters))
            by_word[word] += [(len(x) + len(y), number, x, y) for x in heads for y in tails]
    readings: list[tuple[int, Reading]] = []
    for word, candidates in by_word.items():
        own: dict[object, tuple[int, Reading]] = {}
        least = inf
        for size, number, before, after in sorted(candidates, key=itemgetter(0)):
            if size > least + (len(own) < _MOST_GLOSSED):
                break
            if (key := (number, chain_tags(before), chain_tags(after))) not in own:
                for reading in _spelled_out(inflector, *spans[number][:2], [(word, before, after)], reduce):
                    own[key], least = (number, reading), min(least, size)
                    break
        readings += own.values()
    return [reading for _, reading in sorted(readings, key=itemgetter(0))]


def _spelled_out(
    inflector: Inflector,
    lexeme: Lexeme,
    cell: Cell,
    candidates: list[tuple[str, Chain, Chain]],
    reduce: Callable[[str], str],
) -> Iterator[Reading]:
    """The readings of those candidates that really are their words. One may have been found twice."""
    if not inflector.cls.slots:
        # Where spelling rules drop letters, many words share the skeleton of one form.
        words = {word for word, _, _ in candidates}
        yield from (found for found in inflector.realize(lexeme, cell) if found.word in words)
        return
    tried = set()
    for word, before, after in candidates:
        # Hashing a chain would hash every affix of its slots.
        key = word, len(before), *[(id(slot), id(affix)) for slot, affix in before + after]
        if key not in tried:
            tried.add(key)
            for found in inflector.realize(lexeme, cell, before, after, within(word, reduce)):
                if found.word == word:
                    yield found


class FormIndex:
    """The reverse of a `Matcher`: it finds the readings of any word in some fixed classes.

    A plain cell is kept apart from the stems that fill it, so a class costs its lexemes plus its cells.
    """

    def __init__(self, grammar: Grammar, classes: Iterable[InflectionClass]) -> None:
        inflectors = [Inflector(grammar, cls) for cls in classes]
        changes = changes_in(rewrite for inflector in inflectors for rewrite in inflector.rewrites)
        reduce = self._reduce = reducer(changes)
        self._stems: dict[str, list[tuple[Frames, Lexeme, Cell | None]]] = defaultdict(list)
        for inflector in inflectors:
            frames = Frames(inflector, changes)
            for lexeme in inflector.cls.listed:
                irregular = {key for key, _ in lexeme.exceptions}
                cells = [cell for cell in frames.plain if cell.key in irregular] if irregular else []
                for stem in {reduce(stem[0]) for stem in (lexeme.stem, *lexeme.variants) if frames.plain}:
                    self._stems[stem].append((frames, lexeme, None))
                for cell in frames.others + cells:
                    for core in set(map(reduce, inflector.cores(lexeme, cell))):
                        self._stems[core].append((frames, lexeme, cell))
        self._longest = max(map(len, self._stems), default=0)

    def readings(self, word: str) -> Iterator[Reading]:
        skeleton = self._reduce(word)
        size, fits = len(skeleton), within(word, self._reduce)
        for start in range(size + 1 if size <= MAX_WORD_LENGTH else 0):
            for end in range(start, min(size, start + self._longest) + 1):
                for frames, lexeme, own in self._stems.get(skeleton[start:end], ()):
                    for cell, before, after in frames.around(skeleton[:start], skeleton[end:], own):
                        found = frames.inflector.realize(lexeme, cell, before, after, fits)
                        yield from (reading for reading in found if reading.word == word)


class Frames:
    """What may stand around a stem in one class."""

    def __init__(self, inflector: Inflector, changes: Changes) -> None:
        self.inflector, reduce = inflector, reducer(changes)
        self.plain: list[Cell] = []
        self.others: list[Cell] = []
        self._cells: dict[tuple[str, str], list[Cell]] = defaultdict(list)
        for cell in inflector.cls.cells:
            is_plain = cell.template.plain and cell.template.arity == 1
            (self.plain if is_plain else self.others).append(cell)
            if is_plain:
                self._cells[reduce(cell.template.prefix), reduce(cell.template.suffix)].append(cell)
        self._heads = {head for head, _ in self._cells}
        self._before, self._after = _parser(inflector.before, changes), _parser(inflector.after, changes)

    def may_begin(self, head: str) -> bool:
        """Whether a skeleton can be all that stands before a stem."""
        return (
            any(head[cut:] in self._heads and self._before.parse(head[:cut]) for cut in range(len(head) + 1))
            or head in self._heads
        )

    def around(self, head: str, tail: str, own: Cell | None) -> Iterator[tuple[Cell, Chain, Chain]]:
        """The cells and chains that two skeletons may be. With `own`, they are outside that cell."""
        cells = {("", ""): [own]} if own else self._cells
        yield from ((cell, (), ()) for cell in cells.get((head, tail), ()) if not cell.takes_slots)
        for start in range(min(len(head), self._before.longest) + 1):
            for end in range(max(0, len(tail) - self._after.longest), len(tail) + 1):
                for cell in cells.get((head[start:], tail[:end]), ()):
                    for before in self._before.parse(head[:start]) if cell.takes_slots else ():
                        yield from ((cell, before, after) for after in self._after.parse(tail[end:]))
