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

_COMMONEST, _SAMPLE = 10_000, 2_000
"""The words of a text that unlabelled lemmas come from, at most; the lemmas that show the vowels."""


def with_formation(grammar: Grammar, counts: Mapping[str, int] | None = None) -> Grammar:
    """A grammar with the patterns that its words show, beside a person's.

    `counts` are the corpus's words. Without them, earlier proposals stay as they are.
    """
    words = [word for word in grammar.words if word.tags and (is_answer(word) or is_headword(word))]
    plain = [word for word in words if not any(map(is_clitic, word.tags))]
    hosted = [word for word in words if any(map(is_clitic, word.tags[1:]))]
    entries = list(_entries(grammar, counts))
    said = {(bare_lemma(grammar, word.lemma), word.tags[:1]) for word in words}
    # Where words are cut into morphs, a likeness of two stems that their morph lines do not show is chance.
    listed = (TABLES,) if any(word.morphs for word in grammar.words) else (METHOD, TABLES)
    given = [x for x in entries if x.pos and (x.cls.method in listed or (x.lemma, x.pos) in said)]
    lemmas = [x.lemma for x in entries] + [x.lemma for x in words]
    vowels = Sounds(lemmas[:: 1 + len(lemmas) // _SAMPLE], grammar.orthography.split, grammar.sets).vowels
    taught = [
        *taught_clitics(grammar, hosted, plain, vowels),
        *from_glosses(grammar, entries),
        *compounds(grammar, plain),
        # No morph line says that one lemma comes from another, so their likeness may be chance.
        *(replace(pattern, status="proposed") for pattern in derivations(given, vowels)),
    ]
    if counts:
        proposed = list(
            _proposed(grammar, counts, taught, entries if len(entries) > len(given) else [], vowels)
        )
    else:
        proposed = [x for x in grammar.formation.patterns if x.status == "proposed"]
    found = grammar.formation.relearnt(taught + proposed)
    return grammar if found == grammar.formation else replace(grammar, formation=found)


def _entries(grammar: Grammar, counts: Mapping[str, int] | None) -> Iterator[Entry]:
    """The lexemes, without phrases, stray forms that are listed under a lemma, or a long text's rare ones."""
    is_long = counts and len(counts) > _COMMONEST
    common = set(sorted(counts, key=counts.__getitem__)[-_COMMONEST:]) if counts and is_long else ()
    for cls in (x for x in grammar.classes if x.status != "rejected"):
        inflects = cls.inflects
        for lexeme in (x for x in cls.members if cls.pos or not is_long or x.lemma in common):
            lemma = lexeme.lemma if lexeme.stem == (lexeme.lemma,) else bare_lemma(grammar, lexeme.lemma)
            if " " not in lemma and (inflects or lemma == lexeme.stem[0]):
                yield Entry(lemma, cls, lexeme)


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
