"""Built classes in the spelling that they were taught with. The builder itself sees no capitals."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace

from grammars.model import Grammar, InflectionClass, Lexeme, Stem, Word
from induction.teaching.answers import bare_lemma, is_answer, is_headword


def as_taught(classes: Iterable[InflectionClass], grammar: Grammar) -> Iterator[InflectionClass]:
    """Classes with their lemmas' spellings and glosses. New ones get capitals where most have them."""
    by_lemma: dict[str, list[Word]] = defaultdict(list)
    for word in sorted(grammar.words, key=lambda word: not word.gloss):
        if is_headword(word) or is_answer(word):
            by_lemma[bare_lemma(grammar, word.lemma)].append(word)
    return (_respelled(cls, by_lemma, grammar) for cls in classes)


def _respelled(cls: InflectionClass, by_lemma: Mapping[str, list[Word]], grammar: Grammar) -> InflectionClass:
    taught = {
        x.lemma: word
        for x in cls.lexemes
        for word in reversed(by_lemma.get(x.lemma, ()))
        if not cls.pos or cls.pos in word.tags or is_headword(word)
    }
    usually = 2 * sum(word.lemma[:1].isupper() for word in taught.values()) > len(taught) + 1

    def spelled(lexeme: Lexeme) -> Lexeme:
        word = taught.get(lexeme.lemma)
        lemma = word.lemma if word else lexeme.lemma.capitalize() if usually else lexeme.lemma
        if (lemma == lexeme.lemma and not (word and word.gloss)) or bare_lemma(
            grammar, lemma
        ) != lexeme.lemma:
            return lexeme
        lexeme = replace(lexeme, lemma=lemma, gloss=word.gloss if word else "")
        if word and word.form[:1].isupper() and lemma[:1].isupper() and not cls.citation.prefix:
            # Tables keep the case that they were given.
            stems = tuple((name, _capitalised(stem)) for name, stem in lexeme.stems)
            return replace(lexeme, stem=_capitalised(lexeme.stem), stems=stems)
        return lexeme

    return replace(cls, lexemes=tuple(map(spelled, cls.lexemes)))


def _capitalised(stem: Stem) -> Stem:
    return (stem[0][:1].upper() + stem[0][1:], *stem[1:])
