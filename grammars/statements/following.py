"""Taught words follow a later correction to their class, so that no output contradicts another.

When the gloss of `gato` is changed from 'dog' to 'cat', so is that of `gatos`, and of the sentences that
have it. When `tocar` is given `toqué`, an earlier answer with another form for that cell is superseded.
"""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from operator import is_

from grammars import leipzig
from grammars.forms import Inflector, Reading
from grammars.matching import Matcher
from grammars.model import Decision, Example, Grammar, InflectionClass, Lexeme, Slot, Tags, Word
from grammars.statements.facts import Change, is_named, label_of
from grammars.statements.record import put_aside


def class_corrected(
    grammar: Grammar, cls: InflectionClass, change: Change, decisions: Sequence[Decision]
) -> Grammar:
    if not decisions:
        return grammar
    grammar = without_overruled(grammar, [x for x in decisions if x.says == "forms"])
    if not grammar.words:
        return grammar
    for fact, old in change.texts("lexeme", ["gloss"]):
        if old and fact.value:
            grammar = _reglossed(grammar, fact.name, old, fact.value)
    for fact, old in change.texts("class", ["part_of_speech"]):
        if fact.value:
            grammar = _retagged(grammar, _readings(grammar, [cls]), old, (fact.value,))
    for fact, cell in change.new.items():
        if fact[::2] == ("cell", "label") and cell.tags and any(old := change.gone.get(fact[:3], [])):
            readings = (x for x in _readings(grammar, [cls]) if x[1].cell == cell)
            grammar = _retagged(grammar, readings, old, cell.tags)
    if left := [name for about, name in change.left if about == "lexeme"]:
        arrived = [x for x in cls.members if ("lexeme", x.lemma) in change.arrived]
        grammar = _relemmatized(grammar, cls, left, arrived)
    return grammar


def slot_corrected(grammar: Grammar, slot: Slot, change: Change) -> Grammar:
    classes = [cls for cls in grammar.classes if slot.name in cls.slots]
    for fact, affix in change.new.items() if grammar.words else ():
        if fact.about != "affix" or not any(old := change.gone.get(fact[:3], [])):
            continue
        if fact.field == "label" and affix.tags:
            having = (x for x in _readings(grammar, classes) if (slot, affix) in x[1].before + x[1].after)
            glossed = ((word, None) for word in grammar.words if _places(word, (affix.form, *affix.forms)))
            grammar = _retagged(grammar, [*having, *glossed], old, affix.tags)
        if fact.field == "gloss" or (fact.field == "label" and affix.tags and not affix.gloss):
            gloss, shapes = affix.gloss or leipzig.gloss_of(affix.tags), (affix.form, *affix.forms)
            grammar = rewritten(grammar, _with_gloss(grammar.words, shapes, old, gloss), corrects=True)
    return grammar


def without_overruled(grammar: Grammar, irregular: Sequence[Decision]) -> Grammar:
    """The grammar without the answers and the refusals that some later irregular forms contradict."""
    if not irregular:
        return grammar
    fold, lemmas = grammar.orthography.normalize, {decision.name for decision in irregular}
    given = {fold(form) for decision in irregular for form in decision.value}
    overruled = [
        word
        for word in grammar.words
        if word.lemma in lemmas and not word.morphs
        for decision in irregular
        if is_about(decision, word, fold) and fold(word.form) not in map(fold, decision.value)
    ]
    refusals = [verdict for verdict in grammar.verdicts if not verdict.is_word and verdict.form in given]
    return put_aside(grammar, [*overruled, *refusals])


def without_wrong_forms(grammar: Grammar) -> Grammar:
    """The grammar in which no cell or class that came later gives back a form that a person replaced."""
    irregular: dict[str, list[Decision]] = defaultdict(list)
    for decision in (x for x in grammar.decisions if x.says == "forms"):
        irregular[decision.name].append(decision)
    if not irregular:
        return grammar
    said = {(word.lemma, word.form) for word in grammar.words if word.lemma in irregular}
    said.update((x.name, form) for own in irregular.values() for x in own for form in x.value)

    def mended(inflector: Inflector, lexeme: Lexeme) -> Lexeme:
        cls, exceptions = inflector.cls, dict(lexeme.exceptions)
        for decision in irregular[lexeme.lemma]:
            replaced = decision.never if decision.tags else decision.words
            wrong = {form for form in replaced if (lexeme.lemma, form) not in said}
            is_meant = wrong and (cls.pos == decision.pos or not (cls.pos and decision.pos))
            for cell in cls.cells if is_meant else ():
                if not wrong.isdisjoint(inflector.forms(lexeme, cell)):
                    exceptions.setdefault(cell.key, decision.value)
        pairs = tuple(exceptions.items())
        return lexeme if pairs == lexeme.exceptions else replace(lexeme, exceptions=pairs)

    def checked(cls: InflectionClass) -> InflectionClass:
        if not cls.inflects or cls.slots or not any(x.lemma in irregular for x in cls.lexemes):
            return cls
        inflector = Inflector(grammar, cls)
        lexemes = tuple(
            mended(inflector, x) if x.lemma in irregular and x.status != "rejected" else x
            for x in cls.lexemes
        )
        return cls if all(map(is_, lexemes, cls.lexemes)) else replace(cls, lexemes=lexemes)

    classes = tuple(map(checked, grammar.classes))
    return grammar if all(map(is_, classes, grammar.classes)) else replace(grammar, classes=classes)


def is_about(irregular: Decision, word: Word, fold: Callable[[str], str]) -> bool:
    """Whether a word is for the cell of a lexeme that a decision gives forms to."""
    if word.lemma != irregular.name:
        return False
    if irregular.tags and fold(word.form) not in irregular.never:
        return {*word.tags, irregular.pos} == {*irregular.tags, irregular.pos}
    return fold(word.form) in map(fold, irregular.words)


def _readings(grammar: Grammar, classes: Iterable[InflectionClass]) -> Iterator[tuple[Word, Reading]]:
    """Each taught word with the readings that some classes give it under its own lemma."""
    fold, words = grammar.orthography.normalize, dict[tuple[str, str], list[Word]]()
    for word in grammar.words:
        for form in {word.form, fold(word.form)}:
            words.setdefault((form, word.lemma), []).append(word)
    matcher, lemmas = Matcher({form for form, _ in words}), {lemma for _, lemma in words}
    for cls in classes:
        for reading in matcher.readings(grammar, cls, [x for x in cls.listed if x.lemma in lemmas]):
            yield from ((word, reading) for word in words.get((reading.word, reading.lexeme.lemma), ()))


def _retagged(
    grammar: Grammar, words: Iterable[tuple[Word, object]], old: Sequence[str], new: Tags
) -> Grammar:
    changed = {}
    for word, _ in words:
        tags = word.tags
        runs = ((start, end) for start in range(len(tags)) for end in range(len(tags), start, -1))
        for start, end in runs:
            if any(is_named(label, label_of(tags[start:end])) for label in old):
                added = (tag for tag in new if tag not in tags[:start] + tags[end:])
                changed[word] = replace(word, tags=(*tags[:start], *added, *tags[end:]))
                break
    return rewritten(grammar, changed)


def _relemmatized(grammar: Grammar, cls: InflectionClass, old: Sequence[str], new: list[Lexeme]) -> Grammar:
    words = [word for word in grammar.words if any(is_named(name, word.lemma) for name in old)] if new else []
    lemmas = {x.word: x.lexeme.lemma for x in Matcher({x.form for x in words}).readings(grammar, cls, new)}
    return rewritten(grammar, {x: replace(x, lemma=lemmas[x.form]) for x in words if x.form in lemmas})


def _reglossed(grammar: Grammar, lemma: str, old: Sequence[str], new: str) -> Grammar:
    def renamed(line: str) -> str:
        if any(is_named(name, line) for name in old):
            return new
        glosses = [gloss for gloss in leipzig.split(line) if any(is_named(name, gloss) for name in old)]
        return with_gloss(line, glosses[0], new) if glosses else line

    words = {x: replace(x, gloss=renamed(x.gloss)) for x in grammar.words if x.lemma == lemma}
    entries = tuple(
        replace(entry, senses=tuple(replace(x, gloss=renamed(x.gloss)) for x in entry.senses))
        if lemma in entry.forms
        else entry
        for entry in grammar.entries
    )
    return replace(rewritten(grammar, words, corrects=True), entries=entries)


def _places(word: Word, shapes: Sequence[str]) -> list[int]:
    morphs = leipzig.split(word.morphs) if word.morphs else ()
    return [place for place, morph in enumerate(morphs) if leipzig.letters(morph) in shapes]


def _with_gloss(
    words: Iterable[Word], shapes: Sequence[str], old: Sequence[str], new: str
) -> dict[Word, Word]:
    """The words in which a morph with one of some shapes has an old gloss, or one made of an old label."""
    changed = {}
    for word in words:
        places = _places(word, shapes)
        for place, gloss in enumerate(leipzig.split(word.gloss) if places else ()):
            spellings = gloss, label_of(gloss.split("."))
            if place in places and any(is_named(name, x) for name in old for x in spellings):
                changed[word] = replace(word, gloss=with_gloss(word.gloss, gloss, new))
    return changed


def with_gloss(line: str, old: str, new: str, signs: str = "-=~<>") -> str:
    """A gloss line with another gloss wherever `old` stands whole between some signs."""
    if old not in line:
        return line
    return re.sub(rf"(?<![^{signs} ]){re.escape(old)}(?![^{signs} ])", lambda _: new.replace(" ", "."), line)


def rewritten(grammar: Grammar, changed: Mapping[Word, Word], *, corrects: bool = False) -> Grammar:
    """The grammar with other words for some. With `corrects`, its sentences take their new glosses too."""
    if not (changed := {old: new for old, new in changed.items() if old != new}):
        return grammar
    glosses = {
        (x.morphs, x.gloss): new.gloss for x, new in changed.items() if corrects and x.gloss != new.gloss
    }
    examples = tuple(_corrected(x, glosses) for x in grammar.examples) if glosses else grammar.examples
    return replace(grammar, words=united(changed.get(x, x) for x in grammar.words), examples=examples)


def _corrected(example: Example, glosses: Mapping[tuple[str, str], str]) -> Example:
    morphs, old = example.morphs.split(), example.gloss.split()
    if len(morphs) != len(old):
        return example
    pairs = (("" if morph == leipzig.UNKNOWN else morph, x) for morph, x in zip(morphs, old, strict=True))
    if (new := [glosses.get(pair, pair[1]).replace(" ", ".") for pair in pairs]) == old:
        return example
    if not example.former_gloss:
        example = replace(example, former_morphs=example.morphs, former_gloss=example.gloss)
    return replace(example, gloss=" ".join(new))


def united(words: Iterable[Word]) -> tuple[Word, ...]:
    """Words that have come to say the same, as one."""
    found: dict[object, Word] = {}
    for word in words:
        if old := found.get(key := (word.form, word.lemma, word.tags, word.morphs, word.gloss)):
            note = " ".join(dict.fromkeys(filter(None, (old.note, word.note))))
            sources = tuple(dict.fromkeys(old.sources + word.sources))
            word = replace(old, count=old.count + word.count, note=note, sources=sources)
        found[key] = word
    return tuple(found.values())
