"""The proposal: the classes that inflect, best first, and then every other word of the corpus, kept whole."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from functools import cache
from statistics import fmean
from typing import NamedTuple

import numpy as np

from grammars.model import Cell, InflectionClass, Lexeme
from grammars.spelling import LetterSet
from grammars.template import BARE
from induction.analyze.text.inflection.mixture import Mixture
from induction.analyze.text.inflection.splits import Splits
from induction.analyze.text.parameters import Parameters
from induction.analyze.text.writing.alternants import with_alternants
from induction.analyze.text.writing.citation import Vocabulary, Weights, finality, with_neighbours
from induction.analyze.text.writing.factoring import factor
from induction.analyze.text.writing.homonyms import Forms
from induction.analyze.text.writing.lexicon import Entry, Frame, cut, lexicon
from induction.analyze.text.writing.stacks import Stacker
from induction.analyze.text.writing.suggestions import Suggester
from induction.analyze.text.writing.tables import Written, as_table, morph_line, shown
from induction.arrays import Ints, total
from induction.letters import Letters
from induction.proposal import Proposal


class Draft(NamedTuple):
    """The classes that inflect."""

    classes: list[Written]
    forms: list[Forms]
    """For each class: those of its lexemes, and then of its `doubted` ones."""
    doubted: list[list[Entry]]
    """For each class, the lexemes that are too unsure to list. A wrong one would predict a whole table."""
    vocabulary: Vocabulary
    sets: tuple[LetterSet, ...]


def vocabulary_of(splits: Splits, letters: Letters, weights: Weights) -> Vocabulary:
    words, affixes = splits.spelling.words, zip(splits.side.tolist(), splits.affixes, strict=True)
    ends = dict(zip(affixes, total(splits.affix.ravel()).tolist(), strict=True))

    @cache
    def everywhere(frame: Frame) -> float:
        return min([len(words), *(ends.get((side, "".join(x)), 1) for side, x in enumerate(frame) if x)])

    return Vocabulary(
        words,
        splits.counts,
        letters.decode,
        everywhere,
        finality(words),
        weights,
        np.zeros((2, 2, len(words))),
    )


def draft(
    model: Mixture,
    letters: Letters,
    is_open: bool,
    pairs: Ints,
    parameters: Parameters,
    weights: Weights,
) -> Draft:
    """Write each class as cells or as slots. `pairs` are the words that stand side by side."""
    lone, sure = parameters.sure_open if is_open else parameters.sure
    splits, classes = model.splits, lexicon(model, lone, parameters)
    is_open = is_open or any(len(shown(entries)) > 2 * parameters.listable for entries in classes)
    if is_open:
        factor(classes, parameters)
    vocabulary = with_neighbours(vocabulary_of(splits, letters, weights), classes, pairs, parameters)
    words = vocabulary.words
    stacker = Stacker(classes, vocabulary, parameters) if is_open else None
    classes = stacker.united(classes) if stacker else with_alternants(classes, words, parameters)
    suggest, alphabetical = Suggester(words, vocabulary.everywhere, parameters), sorted(words)
    found = Draft([], [], [], vocabulary, stacker.sets if stacker else ())
    for entries in sorted(classes, key=lambda own: -sum(x.confidence * len(x.forms) for x in own)):
        listed = [x for x in entries if len(x.forms) == 1 or x.confidence >= sure]
        written = (stacker and stacker.written(listed)) or as_table(listed, vocabulary, suggest, parameters)
        if written and written.entries:
            doubted = [x for x in entries if len(x.forms) > 1 and x.confidence < sure]
            regular = [lexeme.lemma for lexeme in written.cls.lexemes]
            found.classes.append(written)
            found.forms.append(
                Forms(written.entries + doubted, regular, written.citation, vocabulary, alphabetical)
            )
            found.doubted.append(doubted)
    return found


def assemble(model: Mixture, found: Draft, parameters: Parameters) -> Proposal:
    """The drafted classes, best first, and the classes of whole words."""
    vocabulary, lone = found.vocabulary, parameters.sure[0]
    ranked: list[tuple[float, InflectionClass]] = []
    explained: set[int] = set()
    irregular: dict[int, Lexeme] = {}
    for written, forms, doubted in zip(found.classes, found.forms, found.doubted, strict=True):
        homonyms, lexemes = forms.homonyms(parameters), []
        for number, (entry, lemma) in enumerate(zip(written.entries + doubted, forms.lemmas, strict=True)):
            is_listed = number < len(written.entries)
            # A lone word that is unsure of its class, and likelier a word of its own, founds no lexeme.
            if len(entry.forms) == 1 and entry.forms[0].word in homonyms and 2 * entry.confidence < lone:
                continue
            if is_listed:
                lexemes.append(written.cls.lexemes[number])
            for word, frame in entry.forms:
                if word not in homonyms:
                    explained.add(word)
                    if not is_listed or word in written.unspelled:
                        irregular[word] = _form_of(lemma, entry, word, frame, vocabulary)
        confidence = _confidence(written)
        worth = confidence * sum(len(x.forms) for x in written.entries if len(x.forms) > 1)
        ranked += [(worth, replace(written.cls, lexemes=tuple(lexemes), confidence=confidence))] * bool(
            lexemes
        )
    classes = [cls for _, cls in sorted(ranked, key=lambda pair: -pair[0])]
    used = {name for cls in classes for name in cls.slots}
    slots = tuple(slot for written in found.classes for slot in written.slots if slot.name in used)
    classes += _whole_words(model, explained, list(irregular.values()), vocabulary, parameters)
    return Proposal(
        tuple(replace(cls, id=f"C{number}", method="default") for number, cls in enumerate(classes, 1)),
        slots,
        sets=found.sets if any(x.allomorphs for slot in slots for x in slot.affixes) else (),
    )


def _confidence(written: Written) -> float:
    """How sure its lexemes of several forms are, and how many of their words it gives."""
    entries = [entry for entry in written.entries if len(entry.forms) > 1] or written.entries
    spelled = 1 - len(written.unspelled) / sum(len(entry.forms) for entry in written.entries)
    return max(0.01, round(spelled * fmean(entry.confidence for entry in entries), 2))


def _form_of(lemma: str, entry: Entry, word: int, frame: Frame, vocabulary: Vocabulary) -> Lexeme:
    """A word that no table gives, kept whole under its lemma."""
    return Lexeme(
        lemma,
        (vocabulary.decode(vocabulary.words[word]),),
        confidence=max(0.01, round(entry.confidence, 2)),
        morphs=morph_line((*frame[0], *entry.morphs, *frame[1]), vocabulary.decode),
    )


def _whole_words(
    model: Mixture,
    explained: Collection[int],
    irregular: Sequence[Lexeme],
    vocabulary: Vocabulary,
    parameters: Parameters,
) -> Iterator[InflectionClass]:
    """Three classes: words that do not inflect, `irregular` forms, and words seen in one form.

    A word surely does not inflect if it is so common that another form would have been seen.
    """
    splits, decode = model.splits, vocabulary.decode
    spelling = splits.spelling
    morphs = cut(list(spelling.words), splits.morphs.cuts.sum(0)[spelling.letters > 0], parameters)
    plain = model.cls == 0
    chances = total(model.word[plain], model.chance[plain], len(morphs))
    sureness = ((1 + chances) / 2 * -np.expm1((1 - splits.sightings) / 2 - 0.1)).round(2).clip(0.01).tolist()
    others = [
        Lexeme(
            text := decode(spelling.words[word]),
            (text,),
            confidence=sureness[word],
            morphs=morph_line(morphs[word], decode),
        )
        for word in sorted(range(len(morphs)), key=lambda word: -sureness[word])
        if word not in explained
    ]
    common = sum((x.confidence or 0) > 0.5 for x in others)
    for lexemes in (others[:common], sorted(irregular, key=lambda x: -(x.confidence or 0)), others[common:]):
        if lexemes:
            confidence = round(fmean(x.confidence or 0 for x in lexemes), 2)
            yield InflectionClass("", (Cell(BARE),), tuple(lexemes), confidence=confidence)
