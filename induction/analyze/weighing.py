"""All that is known of a corpus's words, as weighted analyses for the builder.

What a person said has the weight 1. The lemma ranker and the tagger speak for the other words. Where the
answers are as yet too few for that, the classes that the text shows do: told that `hablaba` is the verb
`hablar`, every lexeme of its class is a verb that is cited in `-ar`. So nothing changes all at once.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from grammars.forms import Inflector, Reading
from grammars.matching import Matcher
from grammars.model import Grammar, InflectionClass, Tags
from grammars.template import Template
from induction.alignment import is_mark
from induction.analyze.analysis import Analysis
from induction.analyze.lemmas.beliefs import Belief
from induction.proposal import Proposal

SHOWN, UNSHOWN = 0.35, 0.15
"""What an inference weighs if some answer has the same affixes and tags, and if none has."""

_COMMON = 10
"""A word that is so many times as common as the rest of its lexeme only looks like one of its forms."""


def weighed(belief: Belief) -> Analysis:
    trust = belief.chance * belief.tag_chance * (SHOWN if belief.is_shown else UNSHOWN)
    weight = 1.0 if belief.taught else trust * bool(belief.tags)
    chance = 1.0 if belief.taught or belief.is_headword else min(belief.chance, 0.99)
    pos, inherent = belief.kind
    return Analysis(belief.word, belief.lemma, pos, belief.tags, inherent, weight, chance, belief.taught)


def with_induced(
    analyses: Sequence[Analysis], induced: Proposal, grammar: Grammar, counts: Mapping[str, int]
) -> tuple[list[Analysis], Proposal]:
    """Some analyses, helped by the induced classes; and what is left of those that no answer has reached."""
    scratch = Grammar(induced.classes, induced.slots, (), induced.sets, grammar.orthography)
    said: dict[str, list[Analysis]] = defaultdict(list)
    for analysis in (x for x in analyses if x.chance == 1):
        said[analysis.form].append(analysis)
    # Told only of verbs, the tagger takes every word for one, so it may not yet overrule a class.
    is_varied = len({x.pos for own in said.values() for x in own if x.form != x.lemma or not x.said}) > 1
    inferred = {x.form: x for x in analyses if x.form not in said and x.tags and is_varied}
    matcher, kept, held = Matcher(counts), [], set[str]()
    taken: dict[str, Analysis] = {}
    for cls in induced.classes:
        readings = list(matcher.readings(scratch, cls))
        votes: Counter[object] = Counter()
        for reading in readings:
            votes[reading.lexeme.key] += 9 if reading.word in said else 1 if reading.word in inferred else -1
        if (
            cls.inflects
            and not cls.slots
            and (found := list(_labelled(scratch, cls, readings, said, counts)))
        ):
            lemmas = {
                x.lemma for x in found if x.form in said and all(y[1:3] != x[1:3] for y in said[x.form])
            }
            lemmas -= {x.lemma for x in found if any(y[1:3] == x[1:3] for y in said.get(x.form, ()))}
            taken = {x.form: x for x in found if x.lemma not in lemmas} | taken
        elif lexemes := tuple(x for x in cls.lexemes if votes[x.key] <= 0):
            kept.append(replace(cls, lexemes=lexemes))
            held |= {x.word for x in readings if votes[x.lexeme.key] <= 0}
    chosen = []
    for analysis in analyses:
        form, other = analysis.form, taken.get(analysis.form)
        if form in said or form in inferred or (other and other[1:3] == analysis[1:3] and analysis.tags):
            chosen.append(analysis)
        elif other or form not in held:
            chosen.append(
                other
                or (
                    analysis
                    if is_varied
                    else Analysis(form, analysis.lemma, None, (), (), 0, analysis.chance, False)
                )
            )
    used = {name for cls in kept for name in cls.slots}
    return chosen, replace(
        induced, classes=tuple(kept), slots=tuple(x for x in induced.slots if x.name in used)
    )


def _labelled(
    grammar: Grammar,
    cls: InflectionClass,
    readings: Sequence[Reading],
    said: Mapping[str, Sequence[Analysis]],
    counts: Mapping[str, int],
) -> Iterator[Analysis]:
    """An induced class's words, with the part of speech, citation and tags that answers give it."""
    witnesses = list(_witnesses(grammar, readings, said, counts))
    votes = Counter((answer.pos, citation) for _, answer, citation in witnesses)
    for (pos, citation), _ in votes.most_common(1):
        answers = [
            (x.cell.template, answer) for x, answer, own in witnesses if (answer.pos, own) == (pos, citation)
        ]
        labels: dict[Template, Tags] = {template: answer.tags for template, answer in reversed(answers)}
        for reading in readings:
            chance, tags = min(reading.lexeme.confidence or 0.9, 0.99), labels.get(reading.cell.template, ())
            lemma = citation.fill(reading.lexeme.stem)
            yield Analysis(
                reading.word,
                lemma,
                pos,
                tags,
                answers[0][1].inherent,
                SHOWN * chance * bool(tags),
                chance,
                False,
            )


def _witnesses(
    grammar: Grammar,
    readings: Sequence[Reading],
    said: Mapping[str, Sequence[Analysis]],
    counts: Mapping[str, int],
) -> Iterator[tuple[Reading, Analysis, Template]]:
    """The answers that speak for a whole class, each with its reading and the template of its lemma."""
    forms = defaultdict(set)
    for reading in readings:
        forms[reading.lexeme.key].add(reading.word)
    usual = sum(counts.get(reading.word, 0) for reading in readings) / max(len(readings), 1)
    for reading in (x for x in readings if x.word in said):
        word, lexeme = reading.word, reading.lexeme
        others = forms[lexeme.key] - {word}
        uses = sum(counts.get(form, 0) for form in others)
        limit = _COMMON * (min(uses, usual) if len("".join(lexeme.stem)) < 3 else uses + 1)
        kin = {answer.lemma for form in others for answer in said.get(form, ())}
        inflector = Inflector(grammar, reading.cls)
        for answer in said[word]:
            if counts.get(word, 0) <= limit or answer.lemma in kin:
                cells = (x.template for x in reading.cls.cells if answer.lemma in inflector.forms(lexeme, x))
                prefix, found, suffix = answer.lemma.partition(lexeme.stem[0])
                is_around = found and len(lexeme.stem) == 1 and not is_mark(suffix, 0)
                if citation := next(cells, None) or (Template.around(prefix, suffix) if is_around else None):
                    yield reading, answer, citation
