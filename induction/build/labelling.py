"""What the first few answers do: they label the induced classes, which know far more than they do.

Told that `hablaba` is `hablar`, V;IPFV;3;SG, the class that has it becomes verbs, cited in `-ar`, with those
tags on `-aba`. A lexeme that an answer then shows to be something else leaves the class.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from grammars.edits.cells import labelled
from grammars.edits.common import cited
from grammars.forms import Inflector, Reading
from grammars.matching import Matcher
from grammars.model import TAUGHT, Cell, Grammar, InflectionClass, Tags
from grammars.template import Template
from induction.analyze.lemmas.beliefs import Belief
from induction.analyze.lemmas.candidates import is_mark
from induction.build.drafting import cell_tags_for

_SURE = 0.8
_COMMON = 10
"""A word that is so many times as common as the rest of its lexeme, or short and as its class, is a
look-alike, unless another of the lexeme's words was given the same lemma.
"""


def relabelled(
    grammar: Grammar,
    cls: InflectionClass,
    beliefs: Mapping[str, Sequence[Belief]],
    matcher: Matcher,
    counts: Mapping[str, int],
) -> InflectionClass:
    """An induced class with the labels that answers give it, in place of any that they gave it before."""
    cls = replace(labelled(cls, {cell.template: [] for cell in cls.cells}), pos=None)
    readings = list(matcher.readings(grammar, cls))
    witnesses = list(_witnesses(grammar, readings, beliefs, counts))
    votes = Counter((belief.kind.pos, citation) for _, belief, citation in witnesses)
    if votes:
        pos, citation = votes.most_common(1)[0][0]
        labels: dict[Template, list[Tags]] = defaultdict(list)
        for reading, belief, own in witnesses:
            template = (
                _around(reading, belief.word) if reading.before or reading.after else reading.cell.template
            )
            if (belief.kind.pos, own) == (pos, citation) and template and belief.tags and belief.taught:
                labels[template] += {cell_tags_for(pos, belief.tags)} - set(labels[template])
        # Where affixes stack, an answer says what they mean together, which is a cell of its own.
        stacked = {cell.template for cell in cls.cells if cell.takes_slots and cls.slots}
        plain = {cell.template for cell in cls.cells if cell.template not in stacked or not cell.takes_slots}
        whole = (Cell(template, takes_slots=False) for template in labels if template not in plain)
        cls = _with_labels(replace(cls, cells=(*cls.cells, *whole), pos=pos, citation=citation), labels)
        cls = cited(grammar, replace(cls, method=TAUGHT))
    lemmas = {lexeme.key: grammar.orthography.normalize(lexeme.lemma) for lexeme in cls.lexemes}
    is_mixed = len({pos for pos, _ in votes} - {None}) > 1
    strays = {
        reading.lexeme.key
        for reading in readings
        if (held := beliefs.get(reading.word))
        and all(_gainsays(belief, cls, lemmas[reading.lexeme.key], is_mixed) for belief in held)
    }
    strays -= {
        x.lexeme.key for x, belief, _ in witnesses if not _gainsays(belief, cls, lemmas[x.lexeme.key], False)
    }
    return replace(cls, lexemes=tuple(lexeme for lexeme in cls.lexemes if lexeme.key not in strays))


def _with_labels(cls: InflectionClass, labels: Mapping[Template, Sequence[Tags]]) -> InflectionClass:
    if not cls.slots:
        return labelled(cls, labels)
    stacking = replace(cls, cells=tuple(cell for cell in cls.cells if cell.takes_slots))
    whole = [cell for cell in cls.cells if not cell.takes_slots]
    cells = (replace(cell, tags=tags) for cell in whole for tags in labels.get(cell.template) or [()])
    return replace(cls, cells=(*stacking.cells, *cells))


def _witnesses(
    grammar: Grammar,
    readings: list[Reading],
    beliefs: Mapping[str, Sequence[Belief]],
    counts: Mapping[str, int],
) -> Iterator[tuple[Reading, Belief, Template]]:
    """The answers that speak for a whole class, each with its reading and the template of its lemma."""
    forms = defaultdict(set)
    for reading in readings:
        forms[reading.lexeme.key].add(reading.word)
    usual = sum(counts.get(reading.word, 0) for reading in readings) / max(len(readings), 1)
    seen = set()
    for reading in sorted(readings, key=lambda reading: len(reading.before + reading.after)):
        word, lexeme = reading.word, reading.lexeme
        answers = [belief for belief in beliefs.get(word, ()) if belief.taught or belief.is_headword]
        if (
            not answers
            or (word, lexeme.key) in seen
            or (len(reading.cls.cells) == 1 and not reading.cls.slots)
        ):
            continue
        seen.add((word, lexeme.key))
        others = sum(counts.get(form, 0) for form in forms[lexeme.key] - {word})
        limit = _COMMON * (min(others, usual) if len("".join(lexeme.stem)) < 3 else others + 1)
        kin = {x.lemma for form in forms[lexeme.key] - {word} for x in beliefs.get(form, ()) if x.taught}
        if counts.get(word, 0) > limit and kin.isdisjoint(belief.lemma for belief in answers):
            continue
        inflector = Inflector(grammar, reading.cls)
        for belief in answers:
            cells = (
                cell.template for cell in reading.cls.cells if belief.lemma in inflector.forms(lexeme, cell)
            )
            if citation := next(cells, None) or _around(reading, belief.lemma):
                yield reading, belief, citation


def _around(reading: Reading, word: str) -> Template | None:
    """The template that makes a word of a reading's stem, if the word has that stem."""
    stem = reading.lexeme.stem
    prefix, found, suffix = word.partition(stem[0])
    return Template.around(prefix, suffix) if found and len(stem) == 1 and not is_mark(suffix, 0) else None


def _gainsays(belief: Belief, cls: InflectionClass, lemma: str, is_mixed: bool) -> bool:
    """Whether an answer or a firm belief gives a word another lemma or part of speech than its class."""
    other_pos = belief.kind.pos not in (None, cls.pos)
    if belief.taught or belief.is_headword:
        return belief.lemma != lemma or other_pos
    is_firm = bool(belief.tags) and belief.chance > _SURE and belief.word != belief.lemma
    if cls.method != TAUGHT:
        return is_firm
    return is_mixed and ((other_pos and bool(belief.tags)) or (is_firm and belief.lemma != lemma))
