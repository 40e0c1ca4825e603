"""All that is known of a corpus's words, as weighted analyses for the builder.

What a person said has the weight 1. The lemma ranker and the tagger speak for the other words. Where the
answers are as yet too few for that, the classes that the text shows do: told that `hablaba` is the verb
`hablar`, every lexeme of its class is a verb that is cited in `-ar`. So nothing changes all at once.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from statistics import fmean
from typing import NamedTuple

from grammars.forms import Inflector, Reading
from grammars.matching import Matcher
from grammars.model import Grammar
from grammars.template import Template
from induction.alignment import is_mark
from induction.analyze.analysis import Analysis
from induction.analyze.lemmas.beliefs import Belief
from induction.proposal import Proposal

SHOWN, UNSHOWN = 0.35, 0.15
"""What an inference weighs if some answer has the same affixes and tags, and if none has."""

_FIRM = 0.1
"""An inference of this weight may take a word from an induced class."""

_EVEN = 40
"""After so many answers, a lemma that is likelier than not may too. With more, less likely ones may."""

_FOR_SLOTS = 12
"""An induced class of slots is built again once so many answers speak for it, as fewer show no slots."""

_COMMON = 10
"""A word that is so many times as common as the rest of its lexeme only looks like one of its forms."""


def weighed(belief: Belief) -> Analysis:
    trust = belief.chance * belief.tag_chance * (SHOWN if belief.is_shown else UNSHOWN)
    weight = 1.0 if belief.taught else trust * bool(belief.tags)
    chance = 1.0 if belief.taught or belief.is_headword else min(belief.chance, 0.99)
    pos, inherent = belief.kind
    analysis = Analysis(belief.word, belief.lemma, pos, belief.tags, inherent, weight, chance, belief.taught)
    return analysis if pos is None else analysis._replace(pos_chance=belief.pos_chance)


def with_induced(
    analyses: Sequence[Analysis], induced: Proposal, grammar: Grammar, counts: Mapping[str, int]
) -> tuple[list[Analysis], Proposal]:
    """Some analyses, helped by the induced classes; and what is left of those that no answer has reached."""
    scratch, matcher = (
        Grammar(induced.classes, induced.slots, (), induced.sets, grammar.orthography),
        Matcher(counts),
    )
    said: dict[str, list[Analysis]] = defaultdict(list)
    for analysis in (x for x in analyses if x.chance == 1):
        said[analysis.form].append(analysis)
    readings = {cls.id: list(matcher.readings(scratch, cls)) for cls in induced.classes}
    witnesses = _witnesses(
        scratch, [x for own in readings.values() for x in own if x.cls.inflects], said, counts
    )
    # Told only of verbs, the tagger knows nothing else, so it may not yet overrule a class that has none.
    is_varied = len({x.pos for own in said.values() for x in own if x.form != x.lemma or not x.said}) > 1
    spoken = {x.word for name in witnesses for x in readings[name]}
    others = {x.word for own in readings.values() for x in own if x.cls.inflects} - spoken
    sizes = Counter(x.lemma for x in analyses)
    inferred = {
        x.form
        for x in analyses
        if x.weight >= _FIRM
        and (
            is_varied
            or x.form in spoken
            or (x.form not in others and x.weight >= 2 * _FIRM and x.form != x.lemma and sizes[x.lemma] > 1)
        )
    }
    least = _EVEN / (_EVEN + len(said))
    inferred |= {x.form for x in analyses if is_varied and x.chance > least and (x.pos or least < 0.25)}
    lemmas = {x.lemma for x in analyses if x.form in inferred or x.form in said}
    taken: dict[str, Analysis] = {}
    stacked = {x.word for name in witnesses for x in readings[name] if x.cls.slots}
    kept, held = [], set[str]()
    for cls in induced.classes:
        own = readings[cls.id]
        if len(witnesses.get(cls.id, ())) >= (_FOR_SLOTS if cls.slots else 1):
            taken = {x.form: x for x in _labelled(own, witnesses[cls.id], said)} | taken
            continue
        # A lexeme stays unless a person has spoken of it, or many of its words are explained otherwise.
        votes: Counter[object] = Counter()
        for reading in own:
            votes[reading.lexeme.key] += 9 if reading.word in said else 2 if reading.word in inferred else -1
        if lexemes := tuple(x for x in cls.lexemes if votes[x.key] <= 0):
            kept.append(replace(cls, lexemes=lexemes))
            held |= {x.word for x in own if votes[x.lexeme.key] <= 0}

    def likeliest(analysis: Analysis) -> Analysis | None:
        other, is_firm = taken.get(analysis.form), analysis.form in inferred
        if analysis.form in said or (other and other[1:3] == analysis[1:3] and analysis.tags):
            return analysis
        if other:
            return analysis if is_firm and (is_varied or analysis.form in stacked) else other
        if analysis.form in held and not (is_firm and is_varied):
            return None
        is_known = is_varied or analysis.lemma in lemmas
        return analysis if is_known else analysis._replace(pos=None, tags=(), inherent=(), weight=0)

    slots = tuple(x for x in induced.slots if any(x.name in cls.slots for cls in kept))
    return list(filter(None, map(likeliest, analyses))), replace(induced, classes=tuple(kept), slots=slots)


class _Witness(NamedTuple):
    """An answer that speaks for a whole class."""

    reading: Reading
    answer: Analysis
    citation: Template


def _affixes(reading: Reading) -> object:
    return reading.cell.template, *(affix for _, affix in reading.before + reading.after)


def _labelled(
    readings: Sequence[Reading], witnesses: Sequence[_Witness], said: Mapping[str, Sequence[Analysis]]
) -> list[Analysis]:
    """An induced class's words, with the part of speech, citation and tags that answers give it."""
    pos, citation = Counter((x.answer.pos, x.citation) for x in witnesses).most_common(1)[0][0]
    agreeing = [x for x in witnesses if (x.answer.pos, x.citation) == (pos, citation)]
    labels = {_affixes(x.reading): x.answer.tags for x in reversed(agreeing)}
    found, fits = [], defaultdict[str, set[bool]](set)
    for reading in readings:
        word, lemma = reading.word, citation.fill(reading.lexeme.stem)
        chance, tags = min(reading.lexeme.confidence or 0.9, 0.99), labels.get(_affixes(reading), ())
        weight = SHOWN * chance * bool(tags)
        found.append(Analysis(word, lemma, pos, tags, agreeing[0].answer.inherent, weight, chance, False))
        fits[lemma].update(x[1:3] == (lemma, pos) for x in said.get(word, ()))
    return [x for x in found if fits[x.lemma] != {False}]


def _witnesses(
    grammar: Grammar,
    readings: Sequence[Reading],
    said: Mapping[str, Sequence[Analysis]],
    counts: Mapping[str, int],
) -> dict[str, list[_Witness]]:
    """By the class's id. A lemma's answers speak only for the class that has the most of them."""
    forms, tokens = defaultdict(set), defaultdict(list)
    for reading in readings:
        forms[reading.cls.id, reading.lexeme.key].add(reading.word)
        tokens[reading.cls.id].append(counts.get(reading.word, 0))
    found: dict[str, dict[str, list[_Witness]]] = defaultdict(lambda: defaultdict(list))
    for reading in (x for x in readings if x.word in said):
        word, cls, lexeme = reading.word, reading.cls, reading.lexeme
        others = forms[cls.id, lexeme.key] - {word}
        uses = sum(counts.get(form, 0) for form in others)
        limit = _COMMON * (min(uses, fmean(tokens[cls.id])) if len("".join(lexeme.stem)) < 3 else uses + 1)
        kin = {answer.lemma for form in others for answer in said.get(form, ())}
        for answer in (x for x in said[word] if counts.get(word, 0) <= limit or x.lemma in kin):
            cells = (
                x.template for x in cls.cells if answer.lemma in Inflector(grammar, cls).forms(lexeme, x)
            )
            prefix, stem, suffix = answer.lemma.partition(lexeme.stem[0])
            is_around = stem and len(lexeme.stem) == 1 and not is_mark(suffix, 0)
            if citation := next(cells, None) or (Template.around(prefix, suffix) if is_around else None):
                found[answer.lemma][cls.id].append(_Witness(reading, answer, citation))
    witnesses: dict[str, list[_Witness]] = defaultdict(list)
    for classes in found.values():
        best = max(classes, key=lambda name: len(classes[name]))
        witnesses[best] += classes[best]
    return dict(witnesses)
