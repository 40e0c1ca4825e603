"""From continuation lexicons to OpenFst transducers whose labels are code points.

A lexicon is a state and an entry is a path from it. Paths share their beginnings as far as the word goes, and
their ends from there on, so `+V+IPFV+3+PL` is spelled out once for all classes. The spelling rules are then
composed onto the word's side.
"""

from __future__ import annotations

import gc
from collections import defaultdict
from collections.abc import Iterator, Sequence
from copy import copy
from dataclasses import replace
from functools import cache
from itertools import zip_longest
from pathlib import Path
from typing import Any

import numpy as np

from fst_export.automata import Builder, Fst, union
from fst_export.forming import AFTER_LISTED, formed
from fst_export.generation import Generator
from fst_export.glossary import packed
from fst_export.index import packed_index
from fst_export.legend import GLOSSARY, KINDS, Legend, enclosing, index_name, sealed
from fst_export.lexicons import LexcEntry, Pairs, Sublexicon, lexicons, prefixed, suffixed
from fst_export.lookup import Analyzer
from fst_export.network import ClassNetwork, Morphotactics, rule_groups, tag_rows
from fst_export.openfst import FstFile, Symbols
from fst_export.origin import Origin
from fst_export.parses import is_tangled, parser_suffices
from fst_export.rules import is_mark, spelling_steps
from fst_export.subtraction import without_inputs, without_outputs
from fst_export.transitions import Transitions
from fst_export.walker import Walker
from fst_export.words import analysis_weights, contrasts, generation_weights, replaced_analyses, words_lexicon
from grammars.formation import clitic_tags
from grammars.formed import derived
from grammars.forms import refused_forms
from grammars.model import Cell, Grammar, InflectionClass
from grammars.morphs import METHOD
from grammars.orthography import Orthography
from grammars.progress import Progress, silent
from grammars.scoring.weights import Weights
from grammars.spelling import LetterSet, Rewrite

_BACKOFF = "\x1d"
"""Keeps the arcs by which weights back off until the end. Removing them would copy whole lexicons."""
_UNGENERATED = "\x1c"

_MOST_MERGED = 400_000
"""Glossed classes with more arcs are not minimized: few states merge, as each has its own weights."""

_Step = tuple[str, str]
"""What one arc reads and writes."""


class Paths:
    """The transducer of a network, from analyses to words, and the characters on each side."""

    def __init__(self, root: Sublexicon, backoff: str = "") -> None:
        """`backoff` is what an arc that backs off reads."""
        self._builder = Builder()
        states = {
            lexicon: 0 if lexicon is root else self._builder.add_state()
            for lexicon in (*lexicons(root), None)
        }
        heads: dict[tuple[int, _Step], int] = {}
        self._tails: dict[int, dict[str, int]] = defaultdict(dict)
        self._builder.set_final(states[None])
        steps, add_arc = cache(_steps), self._builder.add_arc
        ways: dict[tuple[Pairs, Sublexicon | None], tuple[list[_Step], _Step, int]] = {}
        for lexicon, start in states.items():
            for pairs, then, weight, _, role in lexicon.entries if lexicon else ():
                if role == "backoff":
                    add_arc(start, backoff, "", states[then], weight)
                    continue
                if (way := ways.get((pairs, then))) is None:
                    head, last, tail = steps(pairs)
                    way = ways[pairs, then] = head, last, self._tail(tail, states[then])
                state, (head, (read, written), end) = start, way
                for step in head:
                    if (target := heads.get((state, step))) is None:
                        target = heads[state, step] = self._builder.add_state()
                        add_arc(state, *step, target)
                    state = target
                add_arc(state, read, written, end, weight)
        self.fst = self._builder.fst()
        self.analysis_letters, self.word_letters = self.fst.letters()
        del self._builder, self._tails

    def _tail(self, text: str, end: int) -> int:
        """A state from which `text` leads to `end`."""
        if not text:
            return end
        states = self._tails[end]
        if text not in states:
            rests = [text]
            while (rest := rests[-1][1:]) and rest not in states:
                rests.append(rest)
            added = self._builder.add_tail(text[: len(rests)], states.get(rest, end))
            states.update(zip(rests, added, strict=True))
        return states[text]


def _steps(pairs: Pairs) -> tuple[list[_Step], _Step, str]:
    """The arcs of an entry as far as the word goes, the last of them, and the rest of the analysis."""
    end, tail = len(pairs), ""
    while end and not pairs[end - 1][1]:
        end -= 1
        tail = pairs[end][0] + tail
    steps: list[_Step] = []
    for read, written in pairs[:end]:
        steps += zip_longest(read, written, fillvalue="")
    return steps, steps.pop() if steps else ("", ""), tail


class Compiled:
    """The approved forms, from analyses to words. The classes are compiled once for both directions."""

    def __init__(self, grammar: Grammar, weights: Weights, progress: Progress = silent) -> None:
        self._grammar, refused = grammar, refused_forms(grammar)
        self._classes = _without(refused, _classes(grammar, weights, progress))
        words = [self._words(analysis_weights(grammar.words))] if grammar.words else []
        self._listed = union([self._classes, *words]).relabelled({ord(_BACKOFF): 0})
        self._formed: list[Fst] = []
        if grammar.formation.approved:
            progress("Compiling clitics and compounds", 1)
            new = _classes(derived(grammar), weights, silent).relabelled({ord(_BACKOFF): 0})
            parts = union([*formed(grammar, self._listed, unread=_UNGENERATED), new])
            self._formed = [_without(refused, parts).heavier(AFTER_LISTED)]

    def for_analysis(self) -> Fst:
        """Every form, weighted to rank the analyses of a word."""
        every = union([self._listed, *self._formed]) if self._formed else self._listed
        return every.relabelled({ord(_UNGENERATED): 0})

    def for_generation(self) -> Fst:
        """Without what is only recognised or a taught form replaces, and weighted to rank the forms."""
        regular = union([self._classes, *self._formed]).without_label(ord(_UNGENERATED))
        if self._grammar.words:
            weights = generation_weights(self._grammar.words)
            if replaced := replaced_analyses(self._grammar):
                regular = without_inputs(regular.relabelled({ord(_BACKOFF): 0}), replaced)
            regular = self._words(weights) | regular.heavier(max(weights))
        return regular.keeping_backoff(Fst.without_epsilons).relabelled({ord(_BACKOFF): 0})

    def _words(self, weights: list[float]) -> Fst:
        return Paths(words_lexicon(self._grammar.words, weights)).fst.minimized()


def _without(refused: frozenset[str], fst: Fst) -> Fst:
    """With no refused word, and no dead end where one was: pynini's `paths` would list it."""
    return without_outputs(fst, refused).keeping_backoff(Fst.without_epsilons) if refused else fst


class _Marking(ClassNetwork):
    """A class whose cells that are only recognised are marked, so that one compilation serves both ways."""

    def _ending(self, cell: Cell, *others: Any, **options: Any) -> Iterator[LexcEntry]:
        for entry in super()._ending(cell, *others, **options):
            yield entry if cell.generates else entry._replace(pairs=(*entry.pairs, (_UNGENERATED, "")))


def _classes(grammar: Grammar, weights: Weights, progress: Progress) -> Fst:
    parts, groups = [], rule_groups(replace(grammar, words=()))
    for place, (rewrites, classes) in enumerate(groups.items()):
        progress("Compiling the lexicon", place / len(groups))
        paths = _paths(grammar, weights, classes, marked=bool(rewrites))
        gc.collect()  # The lexicons refer to one another, and take more memory than all that follows.
        progress("Compiling the spelling rules", (place + 0.5) / len(groups))
        parts.append(respelled(paths, rewrites, grammar.sets))
    fst = union(parts)
    return fst if weights.morphs and len(fst.table.rows) > _MOST_MERGED else fst.minimized()


def _paths(grammar: Grammar, weights: Weights, classes: list[InflectionClass], *, marked: bool) -> Paths:
    network = Morphotactics(grammar, weights, marked=marked)
    for cls in classes:
        _Marking(network, cls).add_lexemes()
    return Paths(network.root, _BACKOFF)


def respelled(paths: Paths, rewrites: Sequence[Rewrite], sets: Sequence[LetterSet]) -> Fst:
    """Some paths with the spelling rules applied to their words.

    Minimizing costs more than composing, so it waits until the rules have doubled the transducer's size.
    """
    fst, small = paths.fst, 0
    for step in spelling_steps(rewrites, sets, paths.word_letters):
        if len(fst.table.rows) > 2 * small:
            fst = fst.minimized()
            small = len(fst.table.rows)
        fst @= step
    return fst


def legends(grammar: Grammar, origin: Origin) -> dict[str, Legend]:
    """The legend of each kind of transducer."""
    clitics = sorted(
        {tag for x in grammar.formation.approved for own in x.clitics for tag in clitic_tags(own)}
    )
    before, cells, after = tag_rows(grammar)
    rows = [*map(prefixed, before)], [*map(suffixed, cells)], [*map(suffixed, after)]
    made = {x: Legend(x, grammar.orthography.to_dict(), origin, *rows, clitics=clitics) for x in KINDS}
    lemmas = {x.lemma for x in grammar.words if "PROPN" not in x.tags}
    lemmas |= {x.lemma for cls in grammar.approved if cls.pos != "PROPN" for x in cls.members}
    capitalised = sum(lemma[:1].isupper() for lemma in lemmas)
    made["analyzer"].marks_names = grammar.orthography.case != "keep" and capitalised <= len(lemmas) / 5
    made["generator"].contrasts = contrasts(grammar)
    made["analyzer"].is_glossed = any(cls.method == METHOD for cls in grammar.approved)
    made["analyzer"].is_parsed = parser_suffices(grammar)
    made["analyzer"].enclosures[GLOSSARY] = made["generator"].enclosures[GLOSSARY] = packed(grammar).encode()
    return made


def fst_file(fst: Fst, legend: Legend, *, indexed: bool = True) -> bytes:
    """A transducer as an OpenFst file, with the legend in its symbol tables.

    An analyzer's orthography is widened to find its own words in running text, and it may get an index.
    """
    read, written = map(frozenset, fst.letters())
    legend, enclosures = copy(legend), dict(legend.enclosures)
    if legend.kind == "analyzer":
        if signs := {letter for letter in read if not (letter.isalpha() or is_mark(letter) or letter == " ")}:
            orthography = Orthography.from_dict(legend.orthography)
            legend.orthography = orthography.admitting(_words_with(signs, fst)).to_dict()
        bare = FstFile(fst.table.to_bytes())
        legend.is_tangled = legend.is_parsed and is_tangled(Walker(Transitions(bare, legend.kind)), read)
        if (
            indexed
            and not legend.is_glossed
            and (index := packed_index(Walker(Transitions(bare, legend.kind))))
        ):
            enclosures[index_name(bare)] = index
    tables = Symbols(legend.dumps().encode(), read), Symbols(enclosing(enclosures), written)
    return sealed(fst.table.to_bytes(*tables))


def _words_with(signs: set[str], analyzer: Fst) -> set[str]:
    """A short word through each arc that reads one of some signs. There may be too many to list them all."""
    rows = analyzer.table.rows
    rows = rows.compress(np.isin(rows["ilabel"], [*map(ord, signs)]))
    heads = analyzer.shortest_inputs(rows["source"].tolist())
    tails = analyzer.reversed().shortest_inputs(rows["target"].tolist())
    labels = map(chr, rows["ilabel"].tolist())
    return {head + sign + tail[::-1] for head, sign, tail in zip(heads, labels, tails, strict=True)}


def compiled(grammar: Grammar, progress: Progress = silent) -> tuple[Analyzer, Generator]:
    """What an export would give, in memory, with no weights and no guesser."""
    forms, legend = Compiled(grammar, Weights(), progress), legends(grammar, Origin())
    files = {
        Path(f"{kind}.fst"): fst_file(fst, legend[kind], indexed=False)
        for kind, fst in [
            ("analyzer", forms.for_analysis().inverted()),
            ("generator", forms.for_generation()),
        ]
    }
    return Analyzer("analyzer.fst", files), Generator("generator.fst", files)
