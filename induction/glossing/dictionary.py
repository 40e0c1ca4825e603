"""A dictionary's entries into a grammar.

Each headword, variant and listed form becomes a whole word of its lemma, as an answer would, so that the
learner can find the lemma's class from the corpus. Each stem also joins the glossed class of its part of
speech, and each affix a slot of the classes that it is listed for, so that they combine in words that nobody
listed.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from grammars import leipzig
from grammars.file.checks import taught_flaws
from grammars.model import Cell, Grammar, InflectionClass, Lexeme, Word
from grammars.orthography import Orthography
from grammars.template import BARE
from induction.build.morphs.entries import fault_of, gloss_of, with_affixes
from induction.build.morphs.grammar import free_name
from induction.glossing.inventory import Inventory
from induction.glossing.morphs import METHOD, tag_of
from induction.glossing.taking import add_words, fitted
from induction.readers.annotated import Entry, Sentence, Token


def add_entries(grammar: Grammar, entries: Sequence[Entry]) -> Grammar:
    """A grammar that has some entries. Those that it had already change nothing."""
    entries = [entry for entry in entries if not fault_of(entry)]
    stems = [entry for entry in entries if entry.kind in ("stem", "phrase")]
    grammar = fitted(grammar, (entry.headword for entry in stems))
    glossed = (
        replace(x, lemma=entry.headword, pos=entry.pos)
        for entry in stems
        for x in entry.forms
        if _is_glossed(x)
    )
    grammar = add_words(grammar, glossed)
    orthography = grammar.orthography
    known = {(word.form, word.lemma, word.tags, word.gloss) for word in grammar.words if not word.morphs}
    words, new = [], []
    for entry in stems:
        own = [word for word in _words(entry, orthography) if not any(taught_flaws([word]))]
        # An entry whose headword is there has been taught before, and what became of its lexeme stands.
        new += [entry] * any((word.form, word.lemma, word.tags, word.gloss) not in known for word in own)
        for word in own:
            if (key := (word.form, word.lemma, word.tags, word.gloss)) not in known:
                known.add(key)
                words.append(word)
    grammar = _with_stems(replace(grammar, words=(*grammar.words, *words)), new)
    return with_affixes(grammar, entries)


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


def _with_stems(grammar: Grammar, entries: Sequence[Entry]) -> Grammar:
    normalize, inventory = grammar.orthography.normalize, Inventory(grammar)
    classes = {cls.id: cls for cls in grammar.classes}
    named = {cls.pos: cls.id for cls in reversed(inventory.classes) if cls.pos}
    lexemes = {cls.id: {x.key: x for x in cls.lexemes} for cls in inventory.classes}
    homes = {key: id_ for id_, listed in lexemes.items() for key in listed}
    added = set()
    kin: dict[str, Counter[str]] = defaultdict(Counter)
    for entry in entries:
        stem, pos = normalize(entry.stem or entry.headword), tag_of(entry.pos)
        shapes = [stem, *map(normalize, entry.variants)]
        shapes += [
            normalize(leipzig.split(x.morphs)[0])
            for x in entry.forms
            if not x.form and x.morphs[:1].isalpha()
        ]
        shapes = [shape for shape in shapes if " " not in shape and not any(taught_flaws([Word(shape, "x")]))]
        if stem not in shapes:
            continue
        key = (stem,), gloss_of(entry)
        if key in homes and key not in added:
            kin[pos][homes[key]] += 1
        else:
            if pos not in named:
                named[pos] = id_ = free_name(pos or "headwords", classes)
                classes[id_] = InflectionClass(id_, (Cell(BARE),), pos=pos, status="approved", method=METHOD)
            homes[key] = named[pos]
            added.add(key)
        listed = lexemes.setdefault(homes[key], {})
        lexeme = listed.get(key) or Lexeme(grammar.orthography.tidy(entry.headword), (stem,), gloss=key[1])
        variants = dict.fromkeys((*lexeme.variants, *((shape,) for shape in shapes if shape != stem)))
        listed[key] = replace(lexeme, variants=tuple(variants))
    # A new part of speech inflects as those of its stems do that glossed text has shown.
    for pos, id_ in named.items():
        if kin[pos] and all(cls.id != id_ for cls in grammar.classes):
            classes[id_] = replace(classes[id_], slots=classes[kin[pos].most_common(1)[0][0]].slots)
    for id_, listed in lexemes.items():
        if tuple(listed.values()) != classes[id_].lexemes:
            classes[id_] = replace(classes[id_], lexemes=tuple(listed.values()))
    return replace(grammar, classes=tuple(classes.values()))
