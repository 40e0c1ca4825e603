"""A weighted guesser for stems outside the lexicon, after Forsberg and Hulden (2016).

The lexicon's stems are replaced by the scorer's model of stems, whose histories are states and which backs
off by empty arcs. `tuiteaban` is read as t, u, i, t, e, then "-ar verb", then `aban`. Each later part of a
stem has a model of its own in each class.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache, partial
from math import exp
from typing import NamedTuple

from fst_export.affixes import Host
from fst_export.automata import Fst, any_of, spelled, union
from fst_export.copying import stem_edges
from fst_export.hearing import Examples, Variants, is_initial
from fst_export.legend import GUESS
from fst_export.lexicons import LexcEntry, Pairs, Sublexicon
from fst_export.memory import Agreed, slot_contexts
from fst_export.network import ClassNetwork, Frame, Morphotactics, rule_groups
from fst_export.rules import spelling_steps
from fst_export.subtraction import without_inputs
from fst_export.transducers import Paths
from grammars.contexts import Context
from grammars.cooccurrence import cell_part, lexeme_part
from grammars.forms import alphabet_of, refused_forms
from grammars.model import Cell, Grammar, InflectionClass, Lexeme, Names, Stem
from grammars.processes import Process
from grammars.progress import Progress, silent
from grammars.scoring.stems import HISTORY, START, StemModel, cost, letter_chances, stem_changes
from grammars.scoring.weights import Weights
from grammars.spelling import LetterSet, Rewrite

_RARE = 0.001
"""A class with a smaller share of the lexemes takes only stems whose parts end as its own stems' do."""

_SIZES = ((8, HISTORY, 10**9), (24, 2, 300), (10**9, 1, 30))
"""Each prefix needs a copy of the model, so the less used have smaller ones: up to which rank a size goes,
the letters in its histories, and the stems that it learns from. The smallest has only listed letters."""

_MOST_KINDS = 8
"""Combinations of features that are guessed for a class."""

_MOST_EXAMPLES, _ALL_EXAMPLES = 200, 600
"""The sorts of stem that conditions may tell apart in one model, and in all of them together. Each sort needs
a copy of a model's shorter histories, so past these the less used models ignore the conditions."""

_LEMMA = "\x1e"
"""Stands on both sides of the lemma, until the spelling rules have been applied to it."""


@dataclass(eq=False)
class _Exit:
    """What follows a stem part."""

    pairs: Pairs
    then: Callable[[str | None], Sublexicon]
    """Where a part goes on that is like an example in its sounds; with None, where any part does."""
    rare: bool
    contexts: frozenset[Context] = frozenset()
    """Those that `then` asks about."""


_Sample = tuple[str, _Exit]
_EdgesOf = Callable[[tuple[Process, ...]], dict[str, str]]


class _Opening(NamedTuple):
    """What comes before the first stem part. Classes that agree on it share one model of that part."""

    start: Sublexicon
    initials: str | None
    """The letters that the part may begin with, where that matters."""
    lemma_prefix: str
    word_prefix: str
    edges: tuple[tuple[str, str], ...]
    """Beginnings of the stem, each with what a copy or an infix makes of it."""
    capitalised: bool


def compile_guesser(
    grammar: Grammar, weights: Weights, corpus_letters: Iterable[str] = (), progress: Progress = silent
) -> Fst:
    """A transducer from any word that fits an approved class to its analyses, which end in `+Guess`."""
    groups = rule_groups(replace(grammar, classes=tuple(_with_models(grammar, x) for x in grammar.approved)))
    stems = [lexeme.stem for classes in groups.values() for cls in classes for lexeme in cls.members]
    letters = letter_chances(map("".join, stems), {*corpus_letters, *_affix_letters(grammar)})
    usual = {letter: letters[letter] for letter in sorted({x for stem in stems for x in "".join(stem)})}
    sorts = cache(lambda contexts: Examples(sorted(contexts, key=str), grammar.sets, _MOST_EXAMPLES))
    firsts = {lexeme.stem[0] for cls in grammar.approved for lexeme in cls.members}
    parts, room = [], _ALL_EXAMPLES
    largest_first = sorted(groups.items(), key=lambda group: -sum(len(cls.members) for cls in group[1]))
    for place, (rewrites, classes) in enumerate(largest_first):
        progress("Compiling the guesser", place / len(groups))
        network = Morphotactics(grammar, weights, marked=bool(rewrites))
        openings: dict[_Opening, list[_Sample]] = defaultdict(list)
        uses: dict[_Opening, float] = defaultdict(float)
        edges_of = cache(
            partial(stem_edges, alphabet=alphabet_of(grammar), stems=firsts, boundary=network.boundary)
        )
        for cls in (cls for cls in classes if cls.members and not cls.citation.processes):
            rare = len(cls.members) < _RARE * len(stems)
            for opening, samples, chance in _NewStems(
                network, ClassNetwork(network, cls), letters, rare, edges_of
            ):
                openings[opening] += samples
                uses[opening] += chance * len(samples)
        models: dict[tuple[_Sample, ...], Sublexicon] = {}
        for opening in sorted(openings, key=lambda opening: -uses[opening]):
            if (own := tuple(openings[opening])) not in models:
                examples = sorts(frozenset().union(*{way_out.contexts for _, way_out in own}))
                heeded = examples.count <= min(_MOST_EXAMPLES, room + 1)
                room -= (examples.count - 1) * heeded
                longest, most = next(size[1:] for size in _SIZES if len(models) < size[0])
                alphabet = letters if longest > 1 else usual
                models[own] = _model(_thinned(own, most), alphabet, examples if heeded else None, longest)
            model = models[own]
            if opening.initials is not None:
                model = Sublexicon(
                    "", entries=[x for x in model.entries if x.pairs and x.pairs[0][1] in opening.initials]
                )
            pairs = (("", opening.word_prefix), (_LEMMA + opening.lemma_prefix, ""))
            entry = LexcEntry(pairs, _edged(opening.edges, model, letters), cost(len(own) / len(stems)))
            opening.start.entries.append(entry)
        parts.append(_spelled(Paths(network.root), rewrites, grammar.sets))
    return without_inputs(union(parts), refused_forms(grammar)) + spelled(GUESS).inserted()


def _with_models(grammar: Grammar, cls: InflectionClass) -> InflectionClass:
    """A class without the whole words that are only listed under some other lemma, which are no models."""
    if cls.inflects:
        return cls
    fold = grammar.orthography.normalize
    return replace(cls, lexemes=tuple(x for x in cls.members if fold(x.lemma) == fold("".join(x.stem))))


class _Kind(NamedTuple):
    """How some lexemes behave in some cells: their features, and how the end of their stem changes."""

    features: Names
    old: str = ""
    new: str = ""


class _NewStems:
    """The ways into a class for a new stem: each opening, with its model stems and its chance."""

    def __init__(
        self,
        network: Morphotactics,
        part: ClassNetwork,
        letters: dict[str, float],
        rare: bool,
        edges_of: _EdgesOf,
    ) -> None:
        self._edges_of = edges_of
        self._network, self._part, self._letters, self._rare = network, part, letters, rare
        self._cls, self._sets = part.cls, network.grammar.sets
        self._citation = network.literals(part.cls.citation)
        self._variants = Variants(part.cls.cells, self._sets)
        self._after = tuple(slot.name for slot in part.inflector.after)
        self._contexts = slot_contexts(part.inflector.after)
        self._features = frozenset(name for lexeme in part.cls.members for name in lexeme.features)
        affixes = [x for slot in part.inflector.before + part.inflector.after for x in slot.affixes]
        asked = {name for x in affixes for names in x.requires + x.excludes for name in names.split("|")}
        self._asked = asked.union(*(shape.lexemes for x in affixes for shape in x.allomorphs))
        self._lexicons: dict[tuple[tuple[int, ...], Agreed, Host | None], Sublexicon] = {}
        self._host = cache(lambda features, x: network.affixes.host(self._after, _new(features), x))

    def __iter__(self) -> Iterator[tuple[_Opening, list[_Sample], float]]:
        members = self._cls.members
        capitalised = 2 * sum(lexeme.stem[0][:1].isupper() for lexeme in members) > len(members)
        for frame, every in self._part.frames.items():
            prefix, last = self._network.literals(frame.head)[0], any(x.last for x in frame.head.processes)
            for cells, kind, stems in self._kinds(frame, every):
                edges, firsts = _edges(self._edges_of, frame, stems)
                chance = sum(exp(-self._network.weights.cell(self._cls, cell)) for cell in cells)
                exits: dict[tuple[frozenset[int], Agreed], _Exit] = {}
                for (host, out), initials in self._beginnings(frame, kind.features).items() if firsts else ():
                    left = [cell for cell in cells if id(cell) not in out]
                    part = lexeme_part(_new(kind.features))
                    for start, agreed in self._part.entrances(frame.before, host, part) if left else ():
                        if (out, agreed) not in exits:
                            exits[out, agreed] = self._exit(
                                frame, left, agreed, kind, stems, edges if last else ()
                            )
                        opening = _Opening(
                            start, initials, self._citation[0], prefix, () if last else edges, capitalised
                        )
                        yield opening, [(first, exits[out, agreed]) for first in firsts], chance

    def _kinds(self, frame: Frame, cells: list[Cell]) -> Iterator[tuple[list[Cell], _Kind, list[Stem]]]:
        """The cells that ask the same of a lexeme's features, with each kind of lexeme that takes them."""
        groups = defaultdict(list)
        for cell in cells:
            part = cell_part(cell)
            groups[
                part.asked & self._features,
                frozenset(x for x in part.requires if x <= self._features),
                part.excludes & self._features,
            ].append(cell)
        for (asked, required, excluded), group in groups.items():
            kinds: dict[_Kind, list[Stem]] = defaultdict(list)
            for lexeme in self._cls.members:
                if excluded.isdisjoint(lexeme.features) and not any(
                    x.isdisjoint(lexeme.features) for x in required
                ):
                    features = tuple(sorted(x for x in lexeme.features if x in asked or x in self._asked))
                    for stem, old, new in stem_changes(lexeme, frame.head):
                        kinds[_Kind(features, old, new)].append(stem)
            sizes = Counter(kind.features for kind, stems in kinds.items() for _ in stems)
            common = dict(sizes.most_common(_MOST_KINDS))
            yield from ((group, kind, stems) for kind, stems in kinds.items() if kind.features in common)

    def _beginnings(
        self, frame: Frame, features: Names
    ) -> dict[tuple[Host | None, frozenset[int]], str | None]:
        """The first letters of stems, by what the prefixes hear of them and the cells that they rule out."""
        contexts = slot_contexts(self._part.inflector.before if frame.before else ())
        settled = all(is_initial(context, self._sets) for context in contexts)
        host = partial(self._network.affixes.host, frame.before, _new(features))
        if frame.head.processes or not ((contexts and settled) or self._variants.contexts[False]):
            return {(None if contexts else host(""), frozenset()): None}
        found: dict[tuple[Host | None, frozenset[int]], str | None] = {}
        for letter in self._letters:
            key = (
                host(frame.head.prefix + letter) if settled else None,
                self._variants.ruled_out(letter, False),
            )
            found[key] = (found.get(key) or "") + letter
        return found

    def _exit(
        self,
        frame: Frame,
        cells: list[Cell],
        agreed: Agreed,
        kind: _Kind,
        stems: list[Stem],
        edges: Sequence[tuple[str, str]],
    ) -> _Exit:
        """What follows a stem's first part: any other parts, each with its own model, and the endings."""

        @cache
        def endings(example: str | None) -> Sublexicon:
            if example is None:
                return self._endings(cells, agreed, None)
            out = self._variants.ruled_out(example + kind.new, True)
            return taken(out, self._host(kind.features, example + kind.new))

        @cache
        def taken(out: frozenset[int], host: Host | None) -> Sublexicon:
            return self._endings([cell for cell in cells if id(cell) not in out], agreed, host)

        literals, changed = self._network.literals(frame.head), bool(kind.old or kind.new)
        if len(literals) == 2 and not frame.head.processes:
            contexts = frozenset([*self._variants.final_contexts(cells), *self._contexts])
            return _Exit(((kind.old, kind.new),) * changed, endings, self._rare or changed, contexts)
        onward = _fixed((), endings(None), self._rare)
        for place in range(len(literals) - 2, 0, -1):
            model = _model([(x[place], onward) for x in stems], {} if self._rare else self._letters)
            onward = _fixed((("", literals[place]), (self._citation[place], "")), model, self._rare)
        if edges:
            rest = Sublexicon("", entries=[LexcEntry(onward.pairs, onward.then(None))])
            onward = _fixed((), _edged(edges, rest, self._letters), self._rare)
        return onward

    def _endings(self, cells: list[Cell], agreed: Agreed, host: Host | None) -> Sublexicon:
        if (key := (tuple(map(id, cells)), agreed, host)) not in self._lexicons:
            self._lexicons[key] = self._part.endings(cells, "", agreed, host, self._citation[-1] + _LEMMA)
        return self._lexicons[key]


def _new(features: Names) -> Lexeme:
    return Lexeme("", ("",), features=features)


def _fixed(pairs: Pairs, then: Sublexicon, rare: bool) -> _Exit:
    return _Exit(pairs, lambda example: then, rare)


def _edges(
    edges_of: _EdgesOf, frame: Frame, stems: list[Stem]
) -> tuple[tuple[tuple[str, str], ...], list[str]]:
    """The edges that a frame's processes read, and what is left of some stems' first parts without theirs."""
    firsts, processes = [stem[0] for stem in stems], frame.head.processes
    if not processes:
        return (), firsts
    edges = edges_of(processes)
    cuts = ((first[:n], first[n:]) for first in firsts for n in range(len(first) + 1))
    rests = [
        left if processes[0].last else right
        for left, right in cuts
        if (right if processes[0].last else left) in edges
    ]
    return tuple(edges.items()), rests


def _edged(edges: Sequence[tuple[str, str]], then: Sublexicon, letters: dict[str, float]) -> Sublexicon:
    """A lexicon that reads any of some edges and goes on; with no edges, `then` itself."""
    if not edges:
        return then
    least = min(letters.values())
    entries = [
        LexcEntry(((old, new),), then, sum(cost(letters.get(x, least)) for x in old)) for old, new in edges
    ]
    return Sublexicon("", entries=entries)


def _thinned(samples: Sequence[_Sample], most: int) -> list[_Sample]:
    """An even spread of some samples, with one for every exit."""
    kept = list(samples[:: 1 + len(samples) // most])
    taken = {way_out for _, way_out in kept}
    return [*kept, *{x[1]: x for x in samples if x[1] not in taken}.values()]


def _model(
    samples: Sequence[_Sample],
    letters: dict[str, float],
    examples: Examples | None = None,
    longest: int = HISTORY,
) -> Sublexicon:
    """The start of a model of some stem parts, each of which ends by taking its exit."""
    model = StemModel(samples, letters, lambda way_out: way_out.rare, longest)
    lexicons = {(START, ""): Sublexicon("")}
    waiting = list(lexicons)

    def lexicon(history: str, example: str) -> Sublexicon:
        if (history, example) not in lexicons:
            lexicons[history, example] = Sublexicon("")
            waiting.append((history, example))
        return lexicons[history, example]

    for history, example in waiting:
        state, entries = model.states[history], lexicons[history, example].entries
        for letter, weight in state.letters.items():
            then = lexicon(model.after(history, letter), examples.after(example, letter) if examples else "")
            entries.append(LexcEntry(((letter, letter),), then, weight))
        for way_out, weight in state.ends.items():
            if (then := way_out.then(example if examples else None)).entries:
                entries.append(LexcEntry(way_out.pairs, then, weight))
        if state.backoff is not None:
            entries.append(LexcEntry((), lexicon(history[1:], example), state.backoff))
    return lexicons[START, ""]


def _affix_letters(grammar: Grammar) -> set[str]:
    cells = (cell for cls in grammar.approved for cell in cls.cells)
    return {letter for cell in cells for literal in cell.template.literals for letter in literal}


def _spelled(paths: Paths, rewrites: Sequence[Rewrite], sets: Sequence[LetterSet]) -> Fst:
    """The paths from words to analyses, with the spelling rules applied to both the word and the lemma."""
    letters = (paths.word_letters | paths.analysis_letters) - {_LEMMA}
    tags, mark = any_of(sorted(letters)).star().minimized(), spelled(_LEMMA)
    fst = paths.fst
    for step in spelling_steps(rewrites, sets, letters):
        on_lemma = (tags + mark + step + mark + tags).without_epsilons().inverted()
        fst = on_lemma @ (fst @ step)
    fst = fst.inverted().relabelled({ord(_LEMMA): 0})
    # A rule that drops any number of letters, as `a -> Ø / a + _` does, would give a word endless lemmas.
    drops = any(old and not new for rewrite in rewrites for old, new in rewrite.changes)
    return fst.without_silent_cycles() if drops else fst
