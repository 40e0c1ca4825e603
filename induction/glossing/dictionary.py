"""A dictionary's entries into a grammar.

Each is kept as an entry, from which the builder makes its lexeme or its affix. Each headword, variant and
listed form also becomes a whole word of its lemma, as an answer would, so that the learner can find the
lemma's class from the corpus.
"""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from grammars import leipzig
from grammars.file.checks import taught_flaws
from grammars.lexicon import LexicalEntry, Sense
from grammars.model import Grammar, Word
from grammars.morphs import pieces_of, tag_of
from grammars.orthography import Orthography
from induction.build.morphs.entries import as_gloss
from induction.glossing.taking import add_words, fitted
from induction.readers.annotated import Entry, Sentence, Token
from induction.readers.annotated.lexicon import lexical_entries

_GLOSS_WORDS = 4


def gloss_of(entry: Entry) -> str:
    """The first sense's gloss, or else the first words of the definition."""
    start = re.split(r"[,;:(]", entry.definition.lstrip("("))[0].replace("-", " ").split()[:_GLOSS_WORDS]
    return as_gloss(entry.glosses[0] if entry.glosses else " ".join(start))


def fault_of(entry: Entry) -> str:
    """Why an entry cannot be taken; empty if it can."""
    if not any(map(str.isalpha, entry.headword)) and entry.kind in ("stem", "phrase", "infix", "circumfix"):
        return "its headword has no letters"
    if entry.kind == "infix":
        return f"it does not say where in a stem the infix {entry.headword} goes, as glossed text would"
    if entry.kind == "circumfix" and len(entry.headword.split("…")) != 2:
        return f"the circumfix {entry.headword} has not two halves"
    word = Word(entry.headword, entry.headword, (tag_of(entry.pos),), gloss=gloss_of(entry))
    return next((flaw.cause for flaw in taught_flaws([word])), "")


def add_entries(grammar: Grammar, entries: Sequence[Entry]) -> Grammar:
    """A grammar that has some entries. Those that it had already change nothing."""
    if not entries:
        return grammar
    # Even an entry that teaches nothing is kept, to go back to its dictionary.
    given, entries = lexical_entries(entries), [entry for entry in entries if not fault_of(entry)]
    made = (x for entry in entries for x in _kept(entry, is_given=bool(given)))
    stems = [entry for entry in entries if entry.kind in ("stem", "phrase")]
    grammar = fitted(grammar, (entry.headword for entry in stems))
    kept = {x.key: x for x in (*grammar.entries, *given, *made)}
    glossed = (
        replace(x, lemma=entry.headword, pos=entry.pos)
        for entry in stems
        for x in entry.forms
        if _is_glossed(x)
    )
    grammar = add_words(replace(grammar, entries=tuple(kept.values())), glossed)
    known = {(word.form, word.lemma, word.tags, word.gloss) for word in grammar.words if not word.morphs}
    words = []
    for word in (word for entry in stems for word in _words(entry, grammar.orthography)):
        if (key := (word.form, word.lemma, word.tags, word.gloss)) not in known and not any(
            taught_flaws([word])
        ):
            known.add(key)
            words.append(word)
    return replace(grammar, words=(*grammar.words, *words))


def _kept(entry: Entry, *, is_given: bool) -> Iterator[LexicalEntry]:
    """An entry as a grammar keeps it. A listed form that is only an affix gives a suffix and its stem."""
    cuts = ((x.tags, pieces_of(x.morphs, x.morphs)) for x in entry.forms if not x.form)
    listed = [(tags, pieces.forms) for tags, pieces in cuts if pieces and pieces.forms[0][:1].isalpha()]
    stem = entry.stem or entry.headword
    shapes = dict.fromkeys((*entry.variants, *(forms[0] for _, forms in listed if forms[0] != stem)))
    senses = tuple(Sense(gloss, entry.pos) for gloss in entry.glosses or [gloss_of(entry)])
    if not is_given:
        yield LexicalEntry(entry.headword, entry.kind, senses, entry.stem, tuple(shapes), entry.homonym)
    for tags, forms in listed:
        if tags and len(forms) == 2:
            yield LexicalEntry(forms[1], "suffix", (Sense(".".join(tags), entry.pos),))


def examples_in(entries: Sequence[Entry]) -> Iterator[Sentence]:
    """The entries' examples. A glossed word has the part of speech that they give its longest morph."""
    parts: dict[str, set[str]] = defaultdict(set)
    for entry in entries:
        for stem in (entry.stem, entry.headword, *entry.variants) if entry.kind == "stem" else ():
            parts[stem.casefold()].add(entry.pos)

    def labelled(token: Token) -> Token:
        if token.pos or token.morph_pos or token.tags or not token.morphs:
            return token
        found = parts.get(max(leipzig.split(token.morphs), key=len, default="").casefold(), set())
        return replace(token, pos=min(found)) if len(found) == 1 else token

    for entry in entries:
        yield from (replace(x, tokens=tuple(map(labelled, x.tokens))) for x in entry.examples)


def _is_glossed(form: Token) -> bool:
    return bool(form.form and form.morphs and form.gloss)


def _words(entry: Entry, orthography: Orthography) -> Iterator[Word]:
    lemma, gloss = orthography.tidy(entry.headword), gloss_of(entry)
    pos = (tag_of(entry.pos),) * bool(entry.pos)
    senses = "; ".join(" ".join(sense.split()) for sense in entry.glosses[1:] if sense.isprintable())
    yield Word(
        orthography.normalize(entry.headword), lemma, pos, gloss=gloss, note=senses and f"Also: {senses}"
    )
    # Where there is a bound stem, the variants are its shapes and no words.
    for form in () if entry.stem else entry.variants:
        yield Word(orthography.normalize(form), lemma, pos, gloss=gloss)
    for token in entry.forms:
        if token.form and not _is_glossed(token):
            yield Word(
                orthography.normalize(token.form), lemma, (*pos, *map(tag_of, token.tags)), gloss=gloss
            )
