"""The proposal: the classes that inflect, best first, and then every other word of the corpus, kept whole."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from dataclasses import replace
from statistics import fmean

import numpy as np

from grammars.model import Cell, InflectionClass, Lexeme
from grammars.template import BARE
from induction.analyze.text.inflection.mixture import Mixture
from induction.analyze.text.parameters import Parameters
from induction.analyze.text.writing.alternants import with_alternants
from induction.analyze.text.writing.factoring import factor
from induction.analyze.text.writing.lexicon import Entry, Frame, cut, lexicon
from induction.analyze.text.writing.stacks import Stacker
from induction.analyze.text.writing.suggestions import Suggester
from induction.analyze.text.writing.tables import Vocabulary, Written, as_table, morph_line, shown
from induction.arrays import total
from induction.letters import Letters
from induction.proposal import Proposal


def assemble(
    model: Mixture, letters: Letters, is_open: bool, without: Collection[str], parameters: Parameters
) -> Proposal:
    lone, sure = parameters.sure_open if is_open else parameters.sure
    splits, classes = model.splits, lexicon(model, lone, parameters)
    is_open = is_open or any(len(shown(entries)) > 2 * parameters.listable for entries in classes)
    if is_open and "factoring" not in without:
        factor(classes, parameters)
    words = splits.spelling.words
    ends = dict(
        zip(
            zip(splits.side.tolist(), splits.affixes, strict=True),
            total(splits.affix.ravel()).tolist(),
            strict=True,
        )
    )

    def everywhere(frame: Frame) -> float:
        return min([len(words), *(ends.get((side, "".join(x)), 1) for side, x in enumerate(frame) if x)])

    vocabulary = Vocabulary(words, splits.counts.tolist(), letters.decode, everywhere)
    stacker = Stacker(classes, vocabulary, without, parameters) if is_open else None
    if stacker:
        classes = stacker.united(classes)
    elif "alternants" not in without:
        classes = with_alternants(classes, words, parameters)
    doubted = [x for own in classes for x in own if len(x.forms) > 1 and x.confidence < sure]
    classes = [[x for x in own if len(x.forms) == 1 or x.confidence >= sure] for own in classes]
    classes.sort(key=lambda entries: -sum(x.confidence * len(x.forms) for x in entries))
    suggest = Suggester(words, everywhere, parameters)
    found = (
        (stacker and stacker.written(x)) or as_table(x, vocabulary, suggest, parameters) for x in classes
    )
    written = [
        own._replace(cls=replace(own.cls, confidence=_confidence(own)))
        for own in found
        if own and own.entries
    ]
    written.sort(
        key=lambda own: (
            -(own.cls.confidence or 0) * sum(len(x.forms) for x in own.entries if len(x.forms) > 1)
        )
    )
    ranked = [*(own.cls for own in written), *_whole_words(model, written, doubted, vocabulary, parameters)]
    slots = tuple(slot for own in written for slot in own.slots)
    return Proposal(
        tuple(replace(cls, id=f"C{number}", method="default") for number, cls in enumerate(ranked, 1)),
        slots,
        sets=stacker.sets if stacker and any(x.allomorphs for slot in slots for x in slot.affixes) else (),
    )


def _confidence(written: Written) -> float:
    """How sure its lexemes of several forms are, and how many of their words it gives."""
    entries = [entry for entry in written.entries if len(entry.forms) > 1] or written.entries
    spelled = 1 - len(written.unspelled) / sum(len(entry.forms) for entry in written.entries)
    return max(0.01, round(spelled * fmean(entry.confidence for entry in entries), 2))


def _whole_words(
    model: Mixture,
    written: list[Written],
    doubted: list[Entry],
    vocabulary: Vocabulary,
    parameters: Parameters,
) -> Iterator[InflectionClass]:
    """Three classes: words that do not inflect, forms that no table gives, and words seen in one form.

    A word surely does not inflect if it is so common that another form would have been seen.
    """
    splits, decode = model.splits, vocabulary.decode
    spelling = splits.spelling
    morphs = cut(list(spelling.words), splits.morphs.cuts.sum(0)[spelling.letters > 0], parameters)
    listed = {word for own in written for entry in own.entries for word, _ in entry.forms}
    loose = [
        (lexeme.lemma, entry, form)
        for own in written
        for entry, lexeme in zip(own.entries, own.cls.lexemes, strict=True)
        for form in entry.forms
        if form.word in own.unspelled
    ]
    for entry in doubted:
        head = min(entry.forms, key=lambda form: (len(spelling.words[form.word]), form.word))
        loose += [(decode(spelling.words[head.word]), entry, x) for x in entry.forms if x.word not in listed]
    listed |= {form.word for _, _, form in loose}
    rare = [
        Lexeme(
            lemma,
            (decode(spelling.words[word]),),
            confidence=max(0.01, round(entry.confidence, 2)),
            morphs=morph_line((*before, *entry.morphs, *after), decode),
        )
        for lemma, entry, (word, (before, after)) in {x[2].word: x for x in loose}.values()
    ]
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
        if word not in listed
    ]
    common = sum((x.confidence or 0) > 0.5 for x in others)
    for lexemes in (others[:common], sorted(rare, key=lambda x: -(x.confidence or 0)), others[common:]):
        if lexemes:
            confidence = round(fmean(x.confidence or 0 for x in lexemes), 2)
            yield InflectionClass("", (Cell(BARE),), tuple(lexemes), confidence=confidence)
