"""A weighted guesser for stems outside the lexicon, after Forsberg and Hulden (2016).

The lexicon's stems are replaced by the scorer's model of stems, whose histories are states and which backs
off by empty arcs. `tuiteaban` is read as t, u, i, t, e, then "-ar verb", then `aban`. Each later part of a
stem has a model of its own in each class.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from math import exp
from typing import NamedTuple

from fst_export.automata import Fst, any_of, spelled, union
from fst_export.copying import stem_edges
from fst_export.legend import GUESS
from fst_export.lexicons import LexcEntry, Pairs, Sublexicon
from fst_export.network import ClassNetwork, Frame, Morphotactics, rule_groups
from fst_export.rules import spelling_steps
from fst_export.subtraction import without_inputs
from fst_export.transducers import Paths
from grammars.forms import refused_forms
from grammars.model import Grammar, Stem
from grammars.progress import Progress, silent
from grammars.scoring.stems import HISTORY, START, StemModel, cost, letter_chances
from grammars.scoring.weights import Weights
from grammars.spelling import LetterSet, Rewrite

_RARE = 0.001
"""A class with a smaller share of the lexemes takes only stems whose parts end as its own stems' do."""

_FULL, _SHORT = 8, 2
"""Each prefix needs a copy of the model. Past the `_FULL` likeliest, its histories are `_SHORT`."""

_LEMMA = "\x1e"
"""Stands on both sides of the lemma, until the spelling rules have been applied to it."""


class _Exit(NamedTuple):
    """What follows a stem part."""

    pairs: Pairs
    then: Sublexicon
    rare: bool


_Sample = tuple[str, _Exit]


class _Opening(NamedTuple):
    """What comes before the first stem part. Classes that agree on it share one model of that part."""

    start: Sublexicon
    lemma_prefix: str
    word_prefix: str
    edges: tuple[tuple[str, str], ...]
    """Beginnings of the stem, each with what a copy or an infix makes of it."""
    capitalised: bool


def compile_guesser(
    grammar: Grammar, weights: Weights, corpus_letters: Iterable[str] = (), progress: Progress = silent
) -> Fst:
    """A transducer from any word that fits an approved class to its analyses, which end in `+Guess`."""
    groups = rule_groups(grammar)
    stems = [lexeme.stem for classes in groups.values() for cls in classes for lexeme in cls.members]
    letters = letter_chances(map("".join, stems), {*corpus_letters, *_affix_letters(grammar)})
    parts = []
    for place, (rewrites, classes) in enumerate(groups.items()):
        progress("Compiling the guesser", place / len(groups))
        network = Morphotactics(grammar, weights, marked=bool(rewrites))
        openings: dict[_Opening, list[_Sample]] = defaultdict(list)
        uses: dict[_Opening, float] = defaultdict(float)
        for cls in classes:
            rare = len(cls.members) < _RARE * len(stems)
            for opening, samples, chance in _class_samples(
                network, ClassNetwork(network, cls), letters, rare
            ):
                openings[opening] += samples
                uses[opening] += chance * len(samples)
        likeliest = set(sorted(uses, key=lambda opening: -uses[opening])[:_FULL])
        for opening, samples in openings.items():
            pairs = (("", opening.word_prefix), (_LEMMA + opening.lemma_prefix, ""))
            longest = HISTORY if opening in likeliest else _SHORT
            model = _edged(opening.edges, _model(samples, letters, longest), letters)
            opening.start.entries.append(LexcEntry(pairs, model, cost(len(samples) / len(stems))))
        parts.append(_spelled(Paths(network.root), rewrites, grammar.sets))
    return without_inputs(union(parts), refused_forms(grammar)) + spelled(GUESS).inserted()


def _class_samples(
    network: Morphotactics, part: ClassNetwork, letters: dict[str, float], rare: bool
) -> Iterator[tuple[_Opening, list[_Sample], float]]:
    """For each frame of a class: what precedes its first stem part, those parts and exits, its chance."""
    cls = part.cls
    citation = network.literals(cls.citation)
    capitalised = 2 * sum(lexeme.stem[0][:1].isupper() for lexeme in cls.members) > len(cls.members)
    for frame, cells in part.frames.items():
        # A new lemma shows only its main stem, so only the lexemes that use theirs here are examples.
        stems = [x.stem for x in cls.members if x.stem in x.stems_for(frame.head)]
        edges, firsts = _edges(network, part, frame, stems)
        if not firsts or cls.citation.processes:
            continue
        literals, last = network.literals(frame.head), any(step.last for step in frame.head.processes)
        chance = sum(exp(-network.weights.cell(cls, cell)) for cell in cells)
        for start, agreed in part.entrances(frame.before, None, None):
            endings = part.endings(cells, cls.id, agreed, lead=citation[-1] + _LEMMA)
            onward = _Exit((), endings, rare)
            for place in range(len(literals) - 2, 0, -1):
                model = _model([(stem[place], onward) for stem in stems], {} if rare else letters)
                onward = _Exit((("", literals[place]), (citation[place], "")), model, rare)
            if last:
                rest = Sublexicon("", entries=[LexcEntry(onward.pairs, onward.then)])
                onward = _Exit((), _edged(edges, rest, letters), rare)
            opening = _Opening(start, citation[0], literals[0], () if last else edges, capitalised)
            yield opening, [(first, onward) for first in firsts], chance


def _edges(
    network: Morphotactics, part: ClassNetwork, frame: Frame, stems: list[Stem]
) -> tuple[tuple[tuple[str, str], ...], list[str]]:
    """The edges that a frame's processes read, and what is left of some stems' first parts without theirs."""
    firsts, processes = [stem[0] for stem in stems], frame.head.processes
    if not processes:
        return (), firsts
    every = [lexeme.stem[0] for cls in network.grammar.approved for lexeme in cls.members]
    edges = stem_edges(processes, part.inflector.alphabet, every, network.boundary)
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


def _model(samples: Sequence[_Sample], letters: dict[str, float], longest: int = HISTORY) -> Sublexicon:
    """The start of a model of some stem parts, each of which ends by taking its exit."""
    model = StemModel(samples, letters, lambda way_out: way_out.rare, longest)
    lexicons = {history: Sublexicon(history) for history in model.states}
    for history, state in model.states.items():
        entries = lexicons[history].entries
        for letter, weight in state.letters.items():
            entries.append(LexcEntry(((letter, letter),), lexicons[model.after(history, letter)], weight))
        for way_out, weight in state.ends.items():
            entries.append(LexcEntry(way_out.pairs, way_out.then, weight))
        if state.backoff is not None:
            entries.append(LexcEntry((), lexicons[history[1:]], state.backoff))
    return lexicons[START]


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
    return fst.inverted().relabelled({ord(_LEMMA): 0})
