"""Edits to lexemes, which are named by their class and stem. A `gloss` picks out one of several homonyms."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import replace

from grammars.edits.common import clean, corrected, generating, insert, lemma_of, rekeyed, united
from grammars.errors import MorphError
from grammars.forms import Inflector
from grammars.model import APPROVED, Cell, Grammar, InflectionClass, Lexeme, Stem
from grammars.statements.describing import ClassNotes
from grammars.statements.noting import noted, said
from grammars.template import BARE

UNINFLECTED = "uninflected"


def _change(
    grammar: Grammar,
    class_id: str,
    stems: Collection[Stem],
    gloss: str | None,
    change: Callable[[Lexeme], Lexeme],
) -> Grammar:
    cls, wanted = grammar.get(class_id), set(stems)
    lexemes = tuple(change(x) if x.stem in wanted and gloss in (None, x.gloss) else x for x in cls.lexemes)
    return corrected(grammar, replace(cls, lexemes=lexemes))


def _admit(grammar: Grammar, class_id: str, newcomers: Iterable[Lexeme]) -> Grammar:
    """Make lexemes members. One that the class already lists keeps what it has."""
    cls = grammar.get(class_id)
    inflector = Inflector(grammar, cls)

    def member(lexeme: Lexeme, *_: Lexeme) -> Lexeme:
        return replace(lexeme, status="member", confidence=None)

    named = [member(replace(new, lemma=lemma_of(inflector, new))) for new in newcomers]
    cls = replace(cls, lexemes=united(cls.lexemes, named, member))
    grammar, stems = noted(corrected(grammar, cls)), {new.stem for new in named}
    notes = ClassNotes(grammar, cls)
    return said(grammar, [notes.on_lexeme(x, APPROVED) for x in cls.members if x.stem in stems])


def add_lexemes(grammar: Grammar, class_id: str, stems: Iterable[Stem], gloss: str | None = None) -> Grammar:
    """Add stems to a class, or confirm them where they were proposed, doubtful or removed."""
    lexemes = [Lexeme("", tuple(map(clean, stem)), gloss=gloss or "") for stem in stems]
    cls = grammar.get(class_id)
    if any(
        len(lexeme.stem) != cls.citation.arity or not cls.citation.fill(lexeme.stem) for lexeme in lexemes
    ):
        raise MorphError(f"A stem of {cls.title} needs letters for each part of {cls.citation}.")
    return _admit(grammar, class_id, lexemes)


def remove_lexemes(
    grammar: Grammar, class_id: str, stems: Collection[Stem], gloss: str | None = None
) -> Grammar:
    """Take lexemes out of a class. They are remembered, so that induction does not bring them back."""
    return _change(grammar, class_id, stems, gloss, lambda lexeme: replace(lexeme, status="rejected"))


def fitting_stem(cls: InflectionClass, forms: Iterable[str]) -> Stem | None:
    """The stem with which a class makes the most of some forms; of equals, the one that cites the first."""
    votes: Counter[Stem] = Counter()
    templates = dict.fromkeys([cls.citation, *(cell.template for cell in cls.cells)])
    for form in dict.fromkeys(forms):
        votes.update(list(dict.fromkeys(stem for template in templates for stem in template.stems(form))))
    return votes.most_common(1)[0][0] if votes else None


def move_lexeme(
    grammar: Grammar,
    class_id: str,
    stem: Stem,
    target_id: str,
    attested: Sequence[str] = (),
    gloss: str | None = None,
    *,
    new_stem: Stem | None = None,
) -> Grammar:
    """Move a lexeme to another class, with `new_stem` or one that keeps its `attested` forms or lemma."""
    cls, target = grammar.get(class_id), grammar.get(target_id)
    lexeme = next(lexeme for lexeme in cls.lexemes if lexeme.stem == stem and gloss in (None, lexeme.gloss))
    new_stem = new_stem or fitting_stem(target, attested) or fitting_stem(target, [lexeme.lemma])
    if new_stem is None:
        raise MorphError(f"No cell of {target.title} fits {lexeme.lemma}.")
    keys: dict[str, list[str]] = {}
    for cell in cls.cells:
        same = [other for other in target.cells if cell.tags and other.tags == cell.tags]
        same = same or [other for other in target.cells if other.template == cell.template]
        keys.setdefault(cell.key, []).extend(other.key for other in same)
    moved = rekeyed(restemmed(lexeme, new_stem), keys)
    return _admit(remove_lexemes(grammar, class_id, {stem}, lexeme.gloss), target_id, [moved])


def restemmed(lexeme: Lexeme, stem: Stem) -> Lexeme:
    """A lexeme with its main stem cut anew. Its other stems stay if they have as many parts."""
    fits = len(stem) == len(lexeme.stem)
    return replace(lexeme, stem=stem, stems=lexeme.stems * fits, variants=lexeme.variants * fits)


def set_forms(
    grammar: Grammar,
    class_id: str,
    stem: Stem,
    keys: Collection[str],
    forms: Sequence[str] | None,
    gloss: str | None = None,
) -> Grammar:
    """Give cells of a lexeme irregular forms. No forms marks them missing; `None` makes them regular."""
    cls = grammar.get(class_id)
    inflector = Inflector(grammar, cls)

    def change(lexeme: Lexeme) -> Lexeme:
        exceptions = {key: own for key, own in lexeme.exceptions if key not in keys}
        if forms is not None:
            exceptions |= dict.fromkeys(keys, tuple(dict.fromkeys(filter(None, map(clean, forms)))))
        guessed = tuple(key for key in lexeme.guessed if key not in keys)
        changed = replace(lexeme, exceptions=tuple(exceptions.items()), guessed=guessed)
        if any(cell.key in keys and cell.template == cls.citation for cell in cls.cells):
            return replace(changed, lemma=lemma_of(inflector, changed))
        return changed

    if forms and any(cell.key in keys and not cell.generates for cell in cls.cells):
        grammar = corrected(grammar, generating(cls, keys))
    return _change(grammar, class_id, {stem}, gloss, change)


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
