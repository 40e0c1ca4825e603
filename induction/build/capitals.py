"""Built classes in the spelling that they were taught with. The builder itself sees no capitals."""

from __future__ import annotations

from dataclasses import replace

from grammars.model import Grammar, InflectionClass, Lexeme, Stem, Word
from induction.teaching.answers import bare_lemma, is_answer, is_headword


def as_taught(cls: InflectionClass, grammar: Grammar) -> InflectionClass:
    """A class with its lemmas' spellings and glosses. New ones get capitals where most have them."""
    lemmas, taught = {x.lemma for x in cls.lexemes}, dict[str, Word]()
    for word in sorted(grammar.words, key=lambda word: not word.gloss):
        is_ours = is_headword(word) or (is_answer(word) and (cls.pos in word.tags or not cls.pos))
        if is_ours and (lemma := bare_lemma(grammar, word.lemma)) in lemmas:
            taught.setdefault(lemma, word)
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
