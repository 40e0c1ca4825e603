"""Edits to lexemes, which are named by their class and stem."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import replace

from grammars.edits.common import clean, corrected, insert, lemma_of, rekeyed
from grammars.errors import MorphError
from grammars.forms import Inflector
from grammars.model import Cell, Grammar, InflectionClass, Lexeme, Stem
from grammars.template import BARE

UNINFLECTED = "uninflected"


def _change(
    grammar: Grammar, class_id: str, stems: Collection[Stem], change: Callable[[Lexeme], Lexeme]
) -> Grammar:
    cls = grammar.get(class_id)
    lexemes = tuple(change(lexeme) if lexeme.stem in stems else lexeme for lexeme in cls.lexemes)
    return corrected(grammar, replace(cls, lexemes=lexemes))


def _admit(grammar: Grammar, class_id: str, newcomers: Iterable[Lexeme]) -> Grammar:
    """Make lexemes members. One that the class already lists keeps its exceptions."""
    cls = grammar.get(class_id)
    inflector = Inflector(grammar, cls)
    lexemes = {lexeme.stem: lexeme for lexeme in cls.lexemes}
    for new in newcomers:
        old = lexemes.get(new.stem) or replace(new, lemma=lemma_of(inflector, new))
        exceptions = tuple((dict(new.exceptions) | dict(old.exceptions)).items())
        lexemes[new.stem] = replace(old, exceptions=exceptions, status="member", confidence=None)
    return corrected(grammar, replace(cls, lexemes=tuple(lexemes.values())))


def add_lexemes(grammar: Grammar, class_id: str, stems: Iterable[Stem]) -> Grammar:
    """Add stems to a class, or confirm them where they were proposed, doubtful or removed."""
    lexemes = [Lexeme("", tuple(map(clean, stem))) for stem in stems]
    cls = grammar.get(class_id)
    if any(
        len(lexeme.stem) != cls.citation.arity or not cls.citation.fill(lexeme.stem) for lexeme in lexemes
    ):
        raise MorphError(f"A stem of {cls.title} needs letters for each part of {cls.citation}.")
    return _admit(grammar, class_id, lexemes)


def remove_lexemes(grammar: Grammar, class_id: str, stems: Collection[Stem]) -> Grammar:
    """Take lexemes out of a class. They are remembered, so that induction does not bring them back."""
    return _change(grammar, class_id, stems, lambda lexeme: replace(lexeme, status="rejected"))


def fitting_stem(cls: InflectionClass, forms: Iterable[str]) -> Stem | None:
    """The stem with which a class makes the most of some forms; of equals, the one that cites the first."""
    votes: Counter[Stem] = Counter()
    templates = dict.fromkeys([cls.citation, *(cell.template for cell in cls.cells)])
    for form in dict.fromkeys(forms):
        votes.update(list(dict.fromkeys(stem for template in templates for stem in template.stems(form))))
    return votes.most_common(1)[0][0] if votes else None


def move_lexeme(
    grammar: Grammar, class_id: str, stem: Stem, target_id: str, attested: Sequence[str] = ()
) -> Grammar:
    """Move a lexeme to another class, cut anew so that it keeps its `attested` forms, or else its lemma."""
    cls, target = grammar.get(class_id), grammar.get(target_id)
    lexeme = next(lexeme for lexeme in cls.lexemes if lexeme.stem == stem)
    new_stem = fitting_stem(target, attested) or fitting_stem(target, [lexeme.lemma])
    if new_stem is None:
        raise MorphError(f"No cell of {target.title} fits {lexeme.lemma}.")
    keys: dict[str, list[str]] = {}
    for cell in cls.cells:
        same = [other for other in target.cells if cell.tags and other.tags == cell.tags]
        same = same or [other for other in target.cells if other.template == cell.template]
        keys.setdefault(cell.key, []).extend(other.key for other in same)
    moved = rekeyed(replace(lexeme, stem=new_stem), keys)
    return _admit(remove_lexemes(grammar, class_id, {stem}), target_id, [moved])


def set_forms(
    grammar: Grammar, class_id: str, stem: Stem, keys: Collection[str], forms: Sequence[str] | None
) -> Grammar:
    """Give cells of a lexeme irregular forms. No forms marks them missing; `None` makes them regular."""
    cls = grammar.get(class_id)
    inflector = Inflector(grammar, cls)

    def change(lexeme: Lexeme) -> Lexeme:
        exceptions = {key: own for key, own in lexeme.exceptions if key not in keys}
        if forms is not None:
            exceptions |= dict.fromkeys(keys, tuple(dict.fromkeys(filter(None, map(clean, forms)))))
        changed = replace(lexeme, exceptions=tuple(exceptions.items()))
        if any(cell.key in keys and cell.template == cls.citation for cell in cls.cells):
            return replace(changed, lemma=lemma_of(inflector, changed))
        return changed

    return _change(grammar, class_id, {stem}, change)


def add_uninflected(grammar: Grammar, words: Sequence[str], pos: str | None = None) -> Grammar:
    """Add words that have one form, to the class of such words with this part of speech."""
    if not words:
        return grammar
    for cls in grammar.approved:
        if [cell.template for cell in cls.cells] == [BARE] and not cls.slots and cls.pos == pos:
            return add_lexemes(grammar, cls.id, [(word,) for word in words])
    name = f"{pos}, {UNINFLECTED}" if pos else UNINFLECTED
    grammar = insert(grammar, InflectionClass("", (Cell(BARE),), name=name, pos=pos, status="approved"))
    return add_lexemes(grammar, grammar.classes[-1].id, [(word,) for word in words])
