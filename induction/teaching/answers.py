"""What a person has said of single words, as the grammar keeps it."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace

from grammars.edits.common import put
from grammars.errors import MorphError
from grammars.file.checks import taught_flaws
from grammars.model import TAUGHT, Grammar, Lexeme, Word

_NOTATION = re.compile(r"(?<=\S)#(?=\S)")


def bare_lemma(grammar: Grammar, lemma: str) -> str:
    """A lemma as the corpus would spell it: folded, and without the `#` that treebanks put in compounds."""
    return grammar.orthography.normalize(_NOTATION.sub("", lemma))


def is_answer(word: Word) -> bool:
    """Whether a word shows how its lemma inflects. Glossed text and headwords show other things."""
    return not word.morphs and not is_headword(word) and (bool(word.tags) or not word.gloss)


def is_headword(word: Word) -> bool:
    """Whether a word is a dictionary's lemma: it has a gloss, and no tag but its part of speech."""
    return bool(word.gloss) and not word.morphs and word.form == word.lemma and len(word.tags) <= 1


def checked(grammar: Grammar, word: Word) -> Word:
    """A word in the grammar's own spelling, if it can be saved."""
    tidy = grammar.orthography.tidy
    tags = tuple(filter(None, map(str.strip, word.tags)))
    word = replace(word, form=tidy(word.form.strip()), lemma=tidy(word.lemma.strip()), tags=tags)
    for flaw in taught_flaws([word]):
        raise MorphError(f"The answer for {word.form[:40]!r} cannot be kept: {flaw.cause}.")
    return word


def answer(
    grammar: Grammar, form: str, lemma: str, tags: Sequence[str] = (), *, also: bool = False
) -> Grammar:
    """Note a word's analysis in place of its earlier answers, or with `also` after them.

    `learn` spreads it.
    """
    word = checked(grammar, Word(form, lemma, tuple(tags.split(";") if isinstance(tags, str) else tags)))
    return added(grammar, [word]) if also else corrected(grammar, [word])[0]


def skip(grammar: Grammar, form: str) -> Grammar:
    """Note that a word is not to be asked about again."""
    form = grammar.orthography.normalize(form)
    return grammar if form in grammar.skipped else replace(grammar, skipped=(*grammar.skipped, form))


def _by_form(words: Iterable[Word]) -> dict[str, list[Word]]:
    groups = defaultdict(list)
    for word in words:
        groups[word.form].append(word)
    return groups


def _same(one: Word, other: Word) -> bool:
    return (one.lemma, set(one.tags), one.morphs) == (other.lemma, set(other.tags), other.morphs)


def _with_groups(grammar: Grammar, groups: dict[str, list[Word]]) -> Grammar:
    """The grammar with all the analyses of some forms, where the first of each stood."""
    waiting, words = dict(groups), list[Word]()
    for word in grammar.words:
        words += waiting.pop(word.form, ()) if word.form in groups else [word]
    words += [word for group in waiting.values() for word in group]
    answered = set(map(grammar.orthography.normalize, groups))
    skipped = tuple(form for form in grammar.skipped if form not in answered)
    if (tuple(words), skipped) == (grammar.words, grammar.skipped):
        return grammar
    return replace(grammar, words=tuple(words), skipped=skipped)


def corrected(grammar: Grammar, words: Iterable[Word]) -> tuple[Grammar, list[Word]]:
    """Make some words the only answers for their forms, and list the answers that they put out.

    What a glossed text or a dictionary says of a form stays, after them.
    """
    known, groups, dropped = _by_form(grammar.words), {}, list[Word]()
    for form, given in _by_form(words).items():
        others, kept = list(known[form]), list[Word]()
        for word in given:
            if not any(_same(word, other) for other in kept):
                twin = next((other for other in others if _same(word, other)), None)
                others = [other for other in others if other is not twin]
                kept.append(replace(twin, tags=word.tags, gloss=word.gloss or twin.gloss) if twin else word)
        groups[form] = kept + [other for other in others if not is_answer(other)]
        dropped += filter(is_answer, others)
    return _without_wrong_guesses(_with_groups(grammar, groups), groups), dropped


def _without_wrong_guesses(grammar: Grammar, groups: dict[str, list[Word]]) -> Grammar:
    """The grammar without the inferred irregular forms that some words' answers gainsay.

    An inferred class needs this once a person has begun to correct it, since it is no longer made afresh.
    """
    said = {grammar.orthography.normalize(form): words for form, words in groups.items()}

    def stands(lexeme: Lexeme, key: str, form: str) -> bool:
        if form not in said:
            return True
        tags, lemma = set() if "~" in key else set(key.split(";")), bare_lemma(grammar, lexeme.lemma)
        return any(
            bare_lemma(grammar, word.lemma) == lemma and (not word.tags or tags.issubset(word.tags))
            for word in said[form]
        )

    def mended(lexeme: Lexeme) -> Lexeme:
        exceptions = [
            (key, kept)
            for key, forms in lexeme.exceptions
            if (kept := tuple(form for form in forms if stands(lexeme, key, form))) or not forms
        ]
        return replace(lexeme, exceptions=tuple(exceptions))

    for cls in grammar.classes:
        if cls.method == TAUGHT and cls.status == "proposed" and cls.decided:
            lexemes = tuple(mended(x) if x.exceptions else x for x in cls.lexemes)
            grammar = grammar if lexemes == cls.lexemes else put(grammar, replace(cls, lexemes=lexemes))
    return grammar


def added(grammar: Grammar, words: Iterable[Word]) -> Grammar:
    """Put some words after the analyses that their forms have. One that is there keeps the higher count."""
    known, groups = _by_form(grammar.words), {}
    for form, given in _by_form(words).items():
        groups[form] = group = list(known[form])
        for word in given:
            place = next((place for place, other in enumerate(group) if _same(word, other)), len(group))
            twin = group[place] if place < len(group) else word
            group[place : place + 1] = [
                replace(twin, count=max(twin.count, word.count), gloss=twin.gloss or word.gloss)
            ]
    return _with_groups(grammar, groups)


def tags_in_use(grammar: Grammar) -> list[str]:
    """The tags of the answers, commonest first, and then those of the classes and slots."""
    tags = [tag for tag, _ in Counter(tag for word in grammar.words for tag in word.tags).most_common()]
    tags += [tag for cls in grammar.classes for cell in cls.cells for tag in (cls.pos or "", *cell.tags)]
    tags += [tag for slot in grammar.slots for affix in slot.affixes for tag in affix.tags]
    return list(dict.fromkeys(filter(None, tags)))
