"""What all edits share: checking typed text, and putting a changed class back."""

from __future__ import annotations

import unicodedata
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import wraps
from itertools import chain
from typing import Concatenate, ParamSpec

from grammars.edits.names import with_names_kept
from grammars.errors import MorphError
from grammars.file.checks import class_flaws, shared_flaws, taught_flaws
from grammars.forms import Inflector
from grammars.inheritance import difference, inherit
from grammars.limits import MAX_WORD_LENGTH
from grammars.model import Cell, Grammar, InflectionClass, Lexeme, Stem, Tags
from grammars.statements.noting import inferred, noted, unwatched
from grammars.template import BARE, Template

P = ParamSpec("P")


def clean(text: str) -> str:
    """Typed text as the grammar keeps it."""
    text = unicodedata.normalize("NFC", text.strip())
    if any(unicodedata.category(character) in ("Cc", "Cs") for character in text):
        raise MorphError(f"{text!r} has a control character in it.")
    if len(text) > MAX_WORD_LENGTH:
        raise MorphError(f"That is longer than the limit of {MAX_WORD_LENGTH} characters.")
    return text


def parse_tags(text: str) -> Tags:
    """The tags of one label: `IPFV;3;PL`, `IPFV 3 PL` and `IPFV+3+PL` are the same."""
    return tuple(dict.fromkeys(clean(text).replace(";", " ").replace("+", " ").split()))


def parse_labels(text: str) -> list[Tags]:
    """The labels of one form, with `|` between them. No text is one empty label."""
    return list(dict.fromkeys(tags for label in text.split("|") if (tags := parse_tags(label)))) or [()]


def parse_template(text: str, *, prefixing: bool = False) -> Template:
    """A cell as a linguist might type it: `{1}aban`, `~aban`, `-aban`, `ni-`, `ge~t`, `Ø` or just `aban`."""
    text = clean(text)
    if "{" in text:
        return Template.parse(text)
    if text in ("Ø", "∅", "0", "-", "", "~Ø"):
        return BARE
    if "~" not in text:
        before = text.endswith("-") or (prefixing and not text.startswith("-"))
        text = text.removesuffix("-") + "~" if before else "~" + text.removeprefix("-")
    return Template.parse(str(Template(tuple(text.split("~")))))


def put(grammar: Grammar, cls: InflectionClass) -> Grammar:
    """The grammar with `cls` in place of the class that has its id. The classes that extend it follow."""
    cls = _in_order(grammar, cls)
    changed = {cls.id: cls}
    waiting = [(old, cls) for old in grammar.classes if old.id == cls.id]
    for old, new in waiting:
        for child in grammar.classes if (old.cells, old.citation) != (new.cells, new.citation) else ():
            if child.extends == old.id and child.id not in changed:
                changed[child.id] = _following(grammar, child, old, new)
                waiting.append((child, changed[child.id]))
    return replace(grammar, classes=tuple(changed.get(old.id, old) for old in grammar.classes))


def _in_order(
    grammar: Grammar, cls: InflectionClass, parent: InflectionClass | None = None
) -> InflectionClass:
    """A class with the cells that it shares in its parent's order, as its file gives them."""
    parent = parent or next((other for other in grammar.classes if other.id == cls.extends), None)
    cells = inherit(parent.cells, *difference(parent.cells, cls.cells)) if parent else cls.cells
    return cls if cells == cls.cells else replace(cls, cells=cells)


def _following(
    grammar: Grammar, child: InflectionClass, old: InflectionClass, new: InflectionClass
) -> InflectionClass:
    """A class after its parent has changed. Where a cell was labelled anew, so is what stands for it here."""
    if child.citation.arity != new.citation.arity:
        return replace(child, extends=None)
    stems = {lexeme.lemma: lexeme.stem for lexeme in old.lexemes}
    if any(stems.get(lexeme.lemma, lexeme.stem) != lexeme.stem for lexeme in new.lexemes[:1]):
        # The parent was cut elsewhere, so its new templates would not fit these stems.
        return _in_order(grammar, child, new)
    kept, known = {cell.key for cell in new.cells}, {cell.key for cell in old.cells}
    arrivals = [cell for cell in new.cells if cell.key not in known]
    heirs = {
        cell.key: [other for other in arrivals if other.template == cell.template]
        for cell in old.cells
        if cell.key not in kept
    }
    own, without = difference(old.cells, child.cells)
    labels = {
        cell: [heir.tags for heir in heirs.get(cell.key, ()) if heir.tags] or [cell.tags] for cell in own
    }
    own = tuple(replace(cell, tags=tags) for cell in own for tags in labels[cell])
    cells = inherit(new.cells, own, [*without, *(heir.key for key in without for heir in heirs.get(key, ()))])
    present = {cell.key for cell in cells}
    keys = {key: [heir.key for heir in cells if heir.key in present] for key, cells in heirs.items()}
    keys |= {key: [key] for key in present | {cell.key for cell in child.suggested}}
    # A cell that some lexeme here has an irregular form for stays, as this class's own.
    needed = {key: [key] for lexeme in child.lexemes for key, _ in lexeme.exceptions if not keys.get(key)}
    cells += tuple(cell for cell in child.cells if cell.key in needed)
    lexemes = tuple(rekeyed(lexeme, keys | needed) for lexeme in child.lexemes)
    child = _in_order(grammar, replace(child, cells=cells, lexemes=lexemes) if cells else child, new)
    if child.citation == old.citation != new.citation and any(
        x.template == new.citation for x in child.cells
    ):
        return cited(grammar, replace(child, citation=new.citation))
    return child


def corrected(grammar: Grammar, cls: InflectionClass, moved: Mapping[str, str] | None = None) -> Grammar:
    """Like `put`, for a person's correction, which is noted so that it outlasts the class.

    `moved` gives the new shapes of any cells that were spelled anew.
    """
    if cls == grammar.get(cls.id):
        return grammar
    grammar = noted(grammar)
    cls = replace(pruned(cls), edited=cls.edited or grammar.get(cls.id).edited)
    # The constraints only follow the new names, which is not a correction to them.
    changed = noted(put(grammar, cls))
    return inferred(changed, with_names_kept(grammar, changed, moved))


def reshapes(edit: Callable[Concatenate[Grammar, P], Grammar]) -> Callable[Concatenate[Grammar, P], Grammar]:
    """Marks an edit that says how classes are to be, as a merge does, and nothing of their single entries."""

    @wraps(edit)
    def reshaping(grammar: Grammar, /, *args: P.args, **options: P.kwargs) -> Grammar:
        before = noted(grammar)
        after, old = edit(unwatched(before), *args, **options), {cls.id: cls for cls in before.classes}
        if after == before:
            return grammar
        classes = tuple(cls if cls == old.get(cls.id) else replace(cls, edited=True) for cls in after.classes)
        return inferred(before, replace(before, classes=classes, slots=after.slots, rules=after.rules))

    return reshaping


def checked(old: Grammar, new: Grammar) -> Grammar:
    """`new`, unless what changed would keep it from being saved."""
    kept = {id(thing) for thing in chain(old.classes, old.words)}
    flaws = chain(
        shared_flaws(new),
        taught_flaws(word for word in new.words if id(word) not in kept),
        *(class_flaws(cls) for cls in new.classes if id(cls) not in kept),
    )
    for flaw in flaws:
        raise MorphError(f"That cannot be: {flaw.cause}.")
    return new


def united(
    lexemes: Iterable[Lexeme], newcomers: Iterable[Lexeme], settle: Callable[[Lexeme, Lexeme], Lexeme]
) -> tuple[Lexeme, ...]:
    """Lexemes with some others. Two with one stem are one, unless their glosses make them homonyms.

    It has all that either had, the older one's first, and `settle` has the last word on it and the newcomer.
    """
    by_stem: dict[Stem, list[int]] = {}
    found = list(lexemes)
    for place, lexeme in enumerate(found):
        by_stem.setdefault(lexeme.stem, []).append(place)
    for new in newcomers:
        rivals = by_stem.setdefault(new.stem, [])
        same = [place for place in rivals if found[place].gloss == new.gloss]
        same = same or [place for place in rivals if not (found[place].gloss and new.gloss)]
        for place in same:
            found[place] = settle(_both(found[place], new), new)
        if not same:
            rivals.append(len(found))
            found.append(new)
    return tuple(found)


def _both(old: Lexeme, new: Lexeme) -> Lexeme:
    said = {key: forms for key, forms in new.exceptions if key in old.guessed and key not in new.guessed}
    old = replace(old, guessed=tuple(key for key in old.guessed if key not in said))
    return replace(
        old,
        exceptions=tuple((dict(new.exceptions) | dict(old.exceptions) | said).items()),
        stems=tuple((dict(new.stems) | dict(old.stems)).items()),
        variants=tuple(dict.fromkeys(old.variants + new.variants)),
        features=tuple(dict.fromkeys(old.features + new.features)),
        guessed=(*old.guessed, *(x for x in new.guessed if x not in dict(old.exceptions + old.stems))),
        note=old.note or new.note,
        gloss=old.gloss or new.gloss,
        morphs=old.morphs or new.morphs,
    )


def generating(cls: InflectionClass, keys: Collection[str]) -> InflectionClass:
    """The class in which some cells, for which a person has now vouched, are offered as forms."""
    cells = tuple(replace(x, generates=True) if x.key in keys else x for x in cls.cells)
    return cls if cells == cls.cells else replace(cls, cells=cells)


def pruned(cls: InflectionClass) -> InflectionClass:
    """The class without exceptions for cells that it no longer has."""
    keys = {cell.key: [cell.key] for cell in cls.cells + cls.suggested}
    if all(key in keys for lexeme in cls.lexemes for key, _ in lexeme.exceptions):
        return cls
    return replace(cls, lexemes=tuple(rekeyed(lexeme, keys) for lexeme in cls.lexemes))


def insert(grammar: Grammar, cls: InflectionClass, beside: str | None = None) -> Grammar:
    """Add a class under the next free id, after the class `beside` (whose rules it shares) or at the end."""
    grammar = noted(grammar)
    cls = _in_order(grammar, replace(cls, id=f"C{grammar.next_number()}", edited=True, automatic=False))
    place = len(grammar.classes) if beside is None else grammar.classes.index(grammar.get(beside)) + 1
    rules = tuple(
        replace(rule, classes=(*rule.classes, cls.id)) if beside in rule.classes else rule
        for rule in grammar.rules
    )
    classes = (*grammar.classes[:place], cls, *grammar.classes[place:])
    return inferred(grammar, replace(grammar, classes=classes, rules=rules))


def recast(
    cls: InflectionClass, change: Callable[[Cell], Sequence[Cell]], *, suggested_too: bool = False
) -> InflectionClass:
    """Turn each cell into none, one or several. The lexemes' exceptions follow their cells."""
    keys: dict[str, list[str]] = {}

    def changed(cells: tuple[Cell, ...], change: Callable[[Cell], Sequence[Cell]]) -> tuple[Cell, ...]:
        made = [(cell, change(cell)) for cell in cells]
        for old, news in made:
            keys.setdefault(old.key, []).extend(new.key for new in news)
        return tuple(dict.fromkeys(new for _, news in made for new in news))

    cells = changed(cls.cells, change)
    templates, labels = {cell.template for cell in cells}, {cell.key for cell in cells}
    suggested = changed(
        cls.suggested,
        lambda cell: [
            new
            for new in (change(cell) if suggested_too else [cell])
            if new.template not in templates or (new.proposed and new.key not in labels)
        ],
    )
    lexemes = tuple(rekeyed(lexeme, keys) for lexeme in cls.lexemes)
    return replace(cls, cells=cells, lexemes=lexemes, suggested=suggested)


def rekeyed(lexeme: Lexeme, keys: Mapping[str, Iterable[str]]) -> Lexeme:
    """A lexeme whose exceptions name cells by their new keys."""
    if not lexeme.exceptions:
        return lexeme
    exceptions: dict[str, tuple[str, ...]] = {}
    for key, forms in lexeme.exceptions:
        for new in keys.get(key, ()):
            exceptions[new] = tuple(dict.fromkeys(exceptions.get(new, ()) + forms))
    changed = tuple(exceptions.items())
    if changed == lexeme.exceptions:
        return lexeme
    said = {new for key, _ in lexeme.exceptions if key not in lexeme.guessed for new in keys.get(key, ())}
    guessed = [name for name, _ in lexeme.stems if name in lexeme.guessed]
    return replace(lexeme, exceptions=changed, guessed=(*(x for x in exceptions if x not in said), *guessed))


def lemma_of(inflector: Inflector, lexeme: Lexeme) -> str:
    """The form in the citation cell, irregular or not."""
    if lexeme.exceptions or lexeme.stems:
        for cell in inflector.cls.cells:
            is_cited = cell.template == inflector.cls.citation and inflector.takes(lexeme.stem, cell)
            if is_cited and (forms := inflector.forms(lexeme, cell)):
                return forms[0]
    return inflector.lemma(lexeme.stem)


def cited(grammar: Grammar, cls: InflectionClass, before: Inflector | None = None) -> InflectionClass:
    """The class with its lemmas made afresh. One that `before` did not predict is a person's, and stays."""
    inflector = Inflector(grammar, cls)

    def renamed(lexeme: Lexeme) -> Lexeme:
        lemma = lemma_of(inflector, lexeme)
        if lemma == lexeme.lemma or not lemma or (before and lemma_of(before, lexeme) != lexeme.lemma):
            return lexeme
        return replace(lexeme, lemma=lemma)

    lexemes = tuple(map(renamed, cls.lexemes))
    return cls if lexemes == cls.lexemes else replace(cls, lexemes=lexemes)
