"""From conflation sets to ordinary classes, from which the sets can be read back.

The set `walk`, `walked`, `walker` is the lexeme `walk` in a class with the cells `~`, `~ed`, `~ing` and `~s`
and the suggested cell `~er`. If `walks` is common in the corpus and was judged unrelated, the lexeme has an
exception that leaves that cell empty. The sets that fit no class are listed word by word in a last one.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from statistics import fmean
from typing import NamedTuple

from grammars.model import Affixes, Cell, InflectionClass, Lexeme
from grammars.template import BARE, Template
from induction.letters import Letters
from induction.proposal import Proposal
from induction.published.conflation.options import Options
from induction.published.conflation.sets import ConflationSet
from induction.published.conflation.shapes import place_sets
from induction.readers.corpus import Corpus

METHOD = "conflation"
_AMPLE_TOKENS = 200_000


class _Member(NamedTuple):
    """A set with its stem. Its words are spelled out, commonest first."""

    stem: str
    words: list[str]
    templates: set[Template]
    confidence: float


def proposal_from(
    sets: Sequence[ConflationSet], corpus: Corpus, letters: Letters, options: Options
) -> Proposal:
    """The classes with the most words come first."""

    def count(coded: str) -> int:
        return corpus.counts.get(letters.decode(coded), 0)

    sets = sorted(sets, key=lambda found: -sum(map(count, found.words)))
    members: dict[int, list[_Member]] = defaultdict(list)
    unplaced = []
    for found, place in zip(sets, place_sets([found.words for found in sets]), strict=True):
        words = [letters.decode(word) for word in sorted(found.words, key=count, reverse=True)]
        confidence = round(found.confidence, 2)
        if place:
            around = (word.partition(place.stem)[::2] for word in found.words if place.stem in word)
            templates = {Template.around(*map(letters.decode, circumfix)) for circumfix in around}
            members[place.shape].append(_Member(letters.decode(place.stem), words, templates, confidence))
        else:
            unplaced.append(
                Lexeme(words[0], (words[0],), ((BARE.shape, tuple(words)),), confidence=confidence)
            )
    judged = {word for word, times in corpus.counts.items() if times >= options.min_count}
    ranked = sorted(members.values(), key=lambda group: -sum(len(member.words) for member in group))
    classes = [_class(group, judged) for group in ranked]
    if unplaced:
        classes.append(InflectionClass("", (Cell(BARE),), tuple(unplaced)))
    return Proposal(
        tuple(_finished(cls, number) for number, cls in enumerate(classes, 1)),
        affixes=_sides(classes) if options.affixes == "auto" else options.affixes,
        notices=tuple(_notices(corpus, bool(classes))),
    )


def _class(members: Sequence[_Member], judged: set[str]) -> InflectionClass:
    """The cells are the two commonest circumfixes, and any on a third of the lexemes or of the top ones."""
    counts = Counter(template for member in members for template in member.templates)
    order = sorted(counts, key=lambda template: (-counts[template], len(template.shape), template))
    obligatory = set(order[:2])
    for sample in (members, members[: len(members) // 4]):
        seen = Counter(template for member in sample for template in member.templates)
        obligatory |= {template for template, n in seen.items() if n >= max(3, len(sample) / 3)}
    usual = (
        template
        for template in order
        if counts[template] >= 0.7 * counts[order[0]] and template in obligatory
    )
    citation = min(usual, key=lambda template: len(template.shape))
    order.sort(key=lambda template: template != citation)
    cells = tuple(Cell(template) for template in order if template in obligatory)
    suggested = tuple(Cell(template) for template in order if template not in obligatory)
    lexemes = tuple(_lexeme(member, cells, suggested, judged) for member in members)
    return InflectionClass("", cells, lexemes, citation, suggested=suggested)


def _lexeme(
    member: _Member, cells: tuple[Cell, ...], suggested: tuple[Cell, ...], judged: set[str]
) -> Lexeme:
    stem = (member.stem,)
    regular = {cell: cell.template.fill(stem) for cell in cells + suggested}
    exceptions: dict[Cell, tuple[str, ...]] = {
        cell: () for cell, form in regular.items() if form in judged and form not in member.words
    }
    for word in member.words:
        if word not in regular.values():
            cell = max(
                cells, key=lambda cell: len(cell.template.suffix) * word.endswith(cell.template.suffix)
            )
            kept = (regular[cell],) if regular[cell] in member.words else ()
            exceptions[cell] = (*exceptions.get(cell, kept), word)
    lemma = (exceptions.get(cells[0], (regular[cells[0]],)) or member.words)[0]
    listed = tuple((cell.key, exceptions[cell]) for cell in regular if cell in exceptions)
    return Lexeme(lemma, stem, listed, confidence=member.confidence)


def _finished(cls: InflectionClass, number: int) -> InflectionClass:
    confidence = round(fmean(lexeme.confidence or 0 for lexeme in cls.lexemes), 2)
    return replace(cls, id=f"C{number}", method=METHOD, confidence=confidence)


def _sides(classes: Sequence[InflectionClass]) -> Affixes:
    """A side inflects if it has a tenth of the affixes in the tables."""
    before = sum(len(cls.lexemes) for cls in classes for cell in cls.cells if cell.template.prefix)
    after = sum(len(cls.lexemes) for cls in classes for cell in cls.cells if cell.template.suffix)
    if 10 * before <= before + after:
        return "suffix"
    return "prefix" if 10 * after <= before + after else "both"


def _notices(corpus: Corpus, found: bool) -> Iterator[str]:
    if corpus.tokens < _AMPLE_TOKENS:
        yield (
            f"{corpus.tokens:,} words are few for semantic conflation, which was made for millions: "
            "the default method will find more."
        )
    if not found:
        yield "No pair of words was likely enough to be related: try a lower --acceptance."
