"""Patterns of word formation.

Those that a person's own words show are in force at once. Those that need the inferred lexemes, or the text,
are only proposed.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from itertools import chain

from grammars.formation import Pattern, is_clitic
from grammars.model import TABLES, Grammar, Word
from grammars.morphs import METHOD
from induction.build.formation.clitics import taught_clitics, text_clitics
from induction.build.formation.compounds import compounds
from induction.build.formation.derivation import Entry, derivations
from induction.build.formation.glosses import from_glosses
from induction.build.sounds import Sounds
from induction.teaching.answers import bare_lemma, is_answer, is_headword


def with_formation(grammar: Grammar, counts: Mapping[str, int] | None = None) -> Grammar:
    """A grammar with the patterns that its words show, beside a person's.

    `counts` are the corpus's words. Without them, earlier proposals stay as they are.
    """
    words = [word for word in grammar.words if word.tags and (is_answer(word) or is_headword(word))]
    plain = [word for word in words if not any(map(is_clitic, word.tags))]
    hosted = [word for word in words if any(map(is_clitic, word.tags[1:]))]
    entries = [
        Entry(bare_lemma(grammar, x.lemma), cls, x)
        for cls in grammar.classes
        if cls.status != "rejected"
        for x in cls.members
        if cls.inflects or grammar.orthography.normalize(x.lemma) == x.stem[0]
    ]
    said = {(bare_lemma(grammar, word.lemma), word.tags[:1]) for word in words}
    given = [x for x in entries if x.pos and (x.cls.method in (METHOD, TABLES) or (x.lemma, x.pos) in said)]
    vowels = Sounds(
        [x.lemma for x in entries] + [x.lemma for x in words], grammar.orthography.split, grammar.sets
    ).vowels
    taught = [
        *taught_clitics(grammar, hosted, plain, vowels),
        *from_glosses(grammar, entries),
        *compounds(grammar, plain),
        *derivations(given, vowels),
    ]
    if counts:
        proposed = list(
            _proposed(grammar, counts, taught, entries if len(entries) > len(given) else [], vowels)
        )
    else:
        proposed = [x for x in grammar.formation.patterns if x.status == "proposed"]
    found = grammar.formation.relearnt(taught + proposed)
    return grammar if found == grammar.formation else replace(grammar, formation=found)


def _proposed(
    grammar: Grammar,
    counts: Mapping[str, int],
    taught: list[Pattern],
    entries: list[Entry],
    vowels: Collection[str],
) -> Iterator[Pattern]:
    """Once most lexemes have a part of speech, patterns name it, and the other lexemes are left out."""
    labelled = [x for x in entries if x.pos]
    entries = labelled if 2 * len(labelled) > len(entries) else [x for x in entries if not x.pos]
    known = {x for pattern in (*taught, *grammar.formation.given) for x in pattern.clitics}
    found = chain(
        (x for x in text_clitics(grammar, counts) if not known.issuperset(x.clitics)),
        compounds(grammar, [Word(x.lemma, x.lemma, x.pos) for x in entries], inferred=True),
        derivations([x for x in entries if x.pos or x.cls.inflects], vowels, inferred=True),
    )
    return (replace(pattern, status="proposed") for pattern in found)
