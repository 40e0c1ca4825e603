"""From a corpus to a grammar: a method's proposals, around a person's decisions, with spelling rules."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import cache

from grammars.edits.orthography import set_orthography
from grammars.model import Grammar
from grammars.orthography import Orthography
from grammars.progress import Progress, portion, silent
from grammars.statements.noting import inferred, unwatched
from induction.decisions import reconcile
from induction.decisions.naming import with_ids
from induction.methods import propose
from induction.proposal import Proposal
from induction.readers.corpus import Corpus
from induction.readers.tables import Row


def respelled(rows: Sequence[Row], orthography: Orthography) -> list[Row]:
    """Tables in a grammar's own spelling, with their capitals kept."""
    tidy = cache(orthography.tidy)
    return [row._replace(lemma=tidy(row.lemma), form=tidy(row.form)) for row in rows]


def _under_approved_rules(grammar: Grammar, counts: Mapping[str, int]) -> Grammar:
    """A method knows no rules, so its classes come split again by those that are already approved."""
    from induction.build.alternations import approve_rule

    fresh = {cls.id: cls for cls in grammar.classes if cls.status == "proposed" and not cls.decided}
    waiting = tuple(
        replace(rule, status="proposed", classes=scope)
        for rule in grammar.rules
        if rule.status == "approved" and not rule.method
        if (scope := tuple(x for x in rule.classes if x in fresh)) or not rule.classes
    )
    united = unwatched(replace(grammar, classes=tuple(fresh.values()), rules=waiting))
    for index in range(len(waiting)):
        # The slots are shared with decided classes, which stay as they are.
        if (attempt := approve_rule(united, index, counts)).slots == grammar.slots:
            united = attempt
    kept = {cls.id: cls for cls in grammar.classes if cls.id not in fresh} | {c.id: c for c in united.classes}
    classes = tuple(kept[cls.id] for cls in grammar.classes if cls.id in kept)
    return inferred(grammar, with_ids(replace(grammar, classes=classes), {}))


def absorb(
    grammar: Grammar, proposal: Proposal, corpus: Corpus, tables: Sequence[Row] = (), *, beside: bool = False
) -> Grammar:
    """Bring a proposal into a grammar, label it from any tables, and propose spelling rules for it."""
    from induction.build.alternations import propose_rules
    from induction.build.formation import with_formation

    grammar = set_orthography(grammar, corpus.orthography)
    grammar = reconcile(grammar, proposal, corpus.counts, beside=beside)
    if not beside:
        grammar = replace(grammar, affixes=proposal.affixes)
        grammar = _under_approved_rules(grammar, corpus.counts)
    if tables:
        from induction.published.paradigms import bridge

        grammar = bridge(grammar, respelled(tables, grammar.orthography), corpus.counts)
    if beside:
        return grammar
    grammar = propose_rules(grammar, corpus.counts)
    if grammar.words:
        from induction.build import learn

        grammar = learn(grammar, corpus)
    grammar = with_formation(grammar, corpus.counts)
    if any(cls.status == "rejected" for cls in grammar.classes):
        from induction.assist.rehoming import rehomed
        from induction.assist.survey import Survey

        grammar = inferred(grammar, rehomed(Survey(corpus.counts), grammar))
    return grammar


def induce(
    corpus: Corpus,
    grammar: Grammar | None = None,
    *,
    method: str = "default",
    tables: Sequence[Row] = (),
    progress: Progress = silent,
    notify: Callable[[str], None] | None = None,
    **options: object,
) -> Grammar:
    """Find a corpus's inflection classes, keeping every decision that `grammar` already holds.

    `options` are the method's parameters, and `notify` hears what the method has to say about its run.
    """
    corpus.check_size()
    proposal = propose(corpus, method, options, portion(progress, 0, 0.9), grammar)
    if notify:
        for sentence in proposal.notices:
            notify(sentence)
    progress("Looking for spelling rules", 0.9)
    return absorb(grammar or Grammar(), proposal, corpus, tables)
