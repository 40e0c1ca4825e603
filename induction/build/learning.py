"""From all that a person has said to a grammar: analyze the corpus, build classes, and apply the statements.

The classes are made afresh each time, so they depend on the statements and not on their history.
"""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

from grammars.formation import is_clitic
from grammars.model import TAUGHT, Grammar, InflectionClass
from grammars.progress import Progress, portion, silent
from grammars.statements import inferred
from induction.analyze.knowledge import Knowledge
from induction.analyze.weighing import weighed, with_induced
from induction.assist.rehoming import rehomed
from induction.assist.survey import Survey
from induction.build.builder import build
from induction.build.capitals import as_taught
from induction.build.formation import with_formation
from induction.build.verdicts import heeded
from induction.decisions import reconcile
from induction.methods import METHODS, propose
from induction.proposal import Proposal
from induction.readers.corpus import Corpus
from induction.teaching.answers import is_answer, is_headword

if TYPE_CHECKING:
    from induction.asking.scorer import Scorer


def learn(
    grammar: Grammar,
    corpus: Corpus | None = None,
    progress: Progress = silent,
    *,
    scorer: Scorer | None = None,
) -> Grammar:
    """Spread a grammar's answers over the corpus, as proposed classes. Doing it again changes nothing.

    A `scorer` that was fitted to the same grammar and corpus saves fitting it again.
    """
    # A glossed word with no morph line looks like a headword, but is no dictionary.
    has_dictionary = corpus and (grammar.entries or not grammar.examples)
    has_answers = any(is_answer(word) or (has_dictionary and is_headword(word)) for word in grammar.words)
    if not has_answers and all(cls.method != TAUGHT or cls.decided for cls in grammar.classes):
        return inferred(grammar, heeded(grammar, corpus.counts)) if corpus and grammar.verdicts else grammar
    known, fitting = scorer.knowledge if scorer else Knowledge(grammar, corpus), portion(progress, 0, 0.4)
    beliefs = scorer.believed(fitting) if scorer else known.beliefs(None, fitting).all()
    analyses, counts = known.heeded(map(weighed, beliefs)), known.corpus.counts
    analyses = [x for x in analyses if not any(map(is_clitic, x.tags))]
    induced = Proposal(())
    # Told only of verbs, the tagger is sure that every word is one.
    if corpus and (None in (parts := {x.pos for x in analyses}) or len(parts) == 1):
        analyses, induced = with_induced(analyses, _induced(grammar, corpus), grammar, counts)
    built = build(analyses, counts, grammar, portion(progress, 0.4, 0.9))
    proposal = replace(
        built,
        classes=(*as_taught(built.classes, grammar), *induced.classes),
        affixes=grammar.affixes or "suffix",
        slots=built.slots + induced.slots,
        sets=built.sets + tuple(x for x in induced.sets if all(x.name != own.name for own in built.sets)),
    )
    ranked = tuple(sorted(proposal.classes, key=lambda cls: not cls.inflects))
    draft = replace(grammar, classes=ranked, slots=proposal.slots, rules=proposal.rules, sets=proposal.sets)
    draft = heeded(draft, counts, portion(progress, 0.9, 1))
    proposal = replace(proposal, classes=draft.classes, slots=draft.slots, sets=draft.sets)
    learnt = with_formation(reconcile(grammar, proposal, heard := corpus.counts if corpus else {}), heard)
    if any(cls.status == "rejected" for cls in learnt.classes):
        learnt = inferred(learnt, rehomed(Survey(counts), learnt))
    return grammar if learnt == grammar else learnt


_last_induced: list[tuple[Corpus, str, Proposal]] = []
"""The app learns again after each of its first answers, from the same text."""


def _induced(grammar: Grammar, corpus: Corpus) -> Proposal:
    """The grammar's induced classes, and again those that built ones have taken the place of."""
    ours = [x for x in grammar.classes if not x.decided and not x.automatic]
    left = [x for x in ours if x.method != TAUGHT]
    slots = tuple(x for x in grammar.slots if any(x.name in cls.slots for cls in left))
    present = Proposal(tuple(left), slots, sets=grammar.sets)
    if left and left == ours:
        return present
    method = next((x.method for x in left if x.method in METHODS), "default")
    if not any(own is corpus and name == method for own, name, _ in _last_induced):
        sides = {"affixes": grammar.affixes} if grammar.affixes and method == "default" else {}
        _last_induced[:] = [(corpus, method, propose(corpus, method, sides))]
    lemmas = {lexeme.lemma for cls in left for lexeme in cls.lexemes}
    taken = tuple(
        replace(cls, id=f"C{grammar.next_number() + number}")
        for number, cls in enumerate(_last_induced[0][2].classes)
        if cls.inflects
        and not cls.slots
        and 2 * sum(x.lemma in lemmas for x in cls.lexemes) < len(cls.lexemes)
    )

    def whole(cls: InflectionClass) -> InflectionClass:
        """A class of slots with the lexemes that early answers took from it, as those speak for the rest."""
        stems = {lexeme.stem for lexeme in cls.lexemes}
        for first in (x for x in _last_induced[0][2].classes if x.slots and cls.slots):
            if 2 * sum(lexeme.stem in stems for lexeme in first.lexemes) > len(first.lexemes):
                return replace(
                    cls, lexemes=(*(x for x in first.lexemes if x.stem not in stems), *cls.lexemes)
                )
        return cls

    return replace(present, classes=(*taken, *map(whole, left)))
