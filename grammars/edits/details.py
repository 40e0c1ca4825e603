"""The fields of a class, a cell, a lexeme, an affix and a whole word, each as a line of text to edit.

Every change is checked as a save would check it, so a grammar that was edited here can always be saved.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from itertools import chain
from typing import Any, NamedTuple

from grammars import leipzig
from grammars.contexts import Context
from grammars.cooccurrence import names_asked, names_unanswered
from grammars.edits.cells import edit_cell
from grammars.edits.classes import set_parent
from grammars.edits.common import checked, clean, corrected, parse_tags, parse_template, recast
from grammars.edits.rules import put_set
from grammars.edits.slots import put_slot
from grammars.errors import MorphError
from grammars.file.checks import did_you_mean
from grammars.forms import alphabet_of
from grammars.model import APP, STEM, Affix, Allomorph, Cell, Grammar, Lexeme, Slot, Stem, Word
from grammars.processes import VOWELS
from grammars.statements.record import put_aside


class Detail(NamedTuple):
    """One field, with its present value as it would be typed."""

    name: str
    value: str
    hint: str
    change: Callable[[str], Grammar]


class _Field(NamedTuple):
    name: str
    hint: str
    show: Callable[[Any], str] = str
    parse: Callable[[Grammar, str], object] = lambda _, text: text


def _letters(grammar: Grammar, text: str) -> str:
    return grammar.orthography.tidy(leipzig.letters(text.strip()))


def _names(_: Grammar, text: str) -> tuple[str, ...]:
    return tuple(dict.fromkeys(filter(None, map(str.strip, text.split(",")))))


def _stem(grammar: Grammar, text: str) -> Stem:
    return tuple(_letters(grammar, text).split("~"))


def _stems(grammar: Grammar, text: str) -> tuple[tuple[str, Stem], ...]:
    pairs = [item.partition("=") for item in _names(grammar, text)]
    if not all(name.strip() and stem.strip() for name, _, stem in pairs):
        raise MorphError("Write each stem after its name: preterite=hic, future=har")
    return tuple((name.strip(), _stem(grammar, stem)) for name, _, stem in pairs)


def _context(grammar: Grammar, text: str) -> Context | None:
    return Context.parse(text, grammar.sets) if text.strip() else None


def _allomorphs(grammar: Grammar, text: str) -> tuple[Allomorph, ...]:
    shapes = []
    for item in filter(str.strip, text.split(";")):
        head, _, when = item.partition("/")
        form, _, lexemes = head.partition(" for ")
        shapes.append(Allomorph(_letters(grammar, form), _context(grammar, when), _names(grammar, lexemes)))
    return tuple(shapes)


def show_allomorph(shape: Allomorph) -> str:
    """`lar / Back C* _`, or `en for ox, child`."""
    lexemes = f" for {', '.join(shape.lexemes)}" * bool(shape.lexemes)
    return (shape.form or leipzig.ZERO) + lexemes + (f" / {shape.when}" if shape.when else "")


def _yes(_: Grammar, text: str) -> bool:
    if text.lower() not in ("yes", "y", "no", "n", ""):
        raise MorphError("Type yes or no.")
    return text.lower().startswith("y")


_NAMES = "with commas between: a tag (NEG), a slot (tense), an affix (tense:li), a cell (~a) or a feature"
_CONSTRAINTS = (
    _Field("requires", f"What the word must also have, {_NAMES}. PST|FUT is either.", ", ".join, _names),
    _Field("excludes", f"What the word must not have, {_NAMES}.", ", ".join, _names),
)
_CELL = (
    _Field("morphs", "The boundaries inside its affixes, with ~ for the stem: ~-aba-n"),
    _Field("gloss", "A gloss for each prefix, then each copy or infix, then each suffix: IPFV-3PL"),
    _Field(
        "when",
        "The stems that take this variant of its label: V _ after a vowel, _ {p,b} before p or b.",
        lambda context: str(context or ""),
        _context,
    ),
    *_CONSTRAINTS,
)
_LEXEME = (
    _Field("gloss", "Its meaning, in a word or two. Homonyms differ in this."),
    _Field("lemma", "Its dictionary form.", parse=_letters),
    _Field(
        "stems",
        "Its principal parts, for cells such as {1:preterite}e: preterite=hic, future=har",
        lambda stems: ", ".join(f"{name}={'~'.join(stem)}" for name, stem in stems),
        _stems,
    ),
    _Field(
        "variants",
        "Other shapes of its stem, which take the same cells, with commas between.",
        lambda stems: ", ".join(map("~".join, stems)),
        lambda grammar, text: tuple(_stem(grammar, item) for item in _names(grammar, text)),
    ),
    _Field("features", "Names by which cells and affixes choose it, with commas between.", ", ".join, _names),
    _Field("morphs", "The boundaries inside a derived stem: nation-al"),
    _Field("note", "Anything that you want to keep."),
)
_AFFIX = (
    _Field("gloss", "Its gloss, where that is not its label."),
    _Field(
        "allomorphs",
        "Its shapes, by sound or by lexeme. The first that fits is used: ler for saat; lar / Back C* _; ler",
        lambda shapes: "; ".join(map(show_allomorph, shapes)),
        _allomorphs,
    ),
    *_CONSTRAINTS,
    _Field("clitic", "Whether it is written with = in a gloss: yes or no.", lambda x: "yes" * x, _yes),
)
_WORD = (
    _Field("lemma", "Its dictionary form.", parse=_letters),
    _Field("tags", "Its part of speech and features: V;PST;3;SG", ";".join, lambda _, x: parse_tags(x)),
    _Field("morphs", "Its morphs, which need not spell it: go-ed"),
    _Field("gloss", "A gloss for each morph: go-PST"),
    _Field("note", "Anything that you want to keep."),
)


def _details(
    grammar: Grammar, thing: Any, fields: tuple[_Field, ...], put: Callable[[Any], Grammar]
) -> Iterator[Detail]:
    def change(field: _Field, text: str) -> Grammar:
        value = field.parse(grammar, clean(text))
        if isinstance(thing, Cell) and field.name == "morphs" and STEM not in text:
            value = clean(text).replace("~", STEM, 1)
        new = replace(thing, **{field.name: value})
        if getattr(new, field.name) != value:
            raise MorphError(f"{text} does not spell it: only add hyphens between its letters.")
        return grammar if new == thing else _sound(grammar, put(new))

    for field in fields:
        value = field.show(getattr(thing, field.name))
        value = value.replace(STEM, "~") if isinstance(thing, Cell) and field.name == "morphs" else value
        yield Detail(field.name, value, field.hint, partial(change, field))


def _sound(old: Grammar, new: Grammar) -> Grammar:
    unanswered, names = names_unanswered(new)
    asked_before = {name for _, _, name in names_asked(old)}
    for _, _, name in unanswered:
        if name not in asked_before:
            raise MorphError(f"Nothing in the grammar is called {name}{did_you_mean(name, names)}.")
    return checked(old, new)


def class_details(grammar: Grammar, class_id: str) -> list[Detail]:
    def extend(text: str) -> Grammar:
        named = (cls.id for cls in grammar.classes if clean(text) == cls.name)
        return set_parent(grammar, class_id, next(named, clean(text)) if text.strip() else None)

    parent = next((cls.title for cls in grammar.classes if cls.id == grammar.get(class_id).extends), "")
    vowels = " ".join(sorted(alphabet_of(grammar).vowels))
    return [
        Detail(
            "extends", parent, "The class whose cells this one takes and follows, by its id or name.", extend
        ),
        Detail(
            "vowels",
            vowels,
            "The language's vowels, with spaces between. Copies and infixes need them.",
            lambda text: put_set(grammar, VOWELS, text.replace(",", " ").split()),
        ),
    ]


def cell_details(grammar: Grammar, class_id: str, cell: Cell) -> list[Detail]:
    def put(new: Cell) -> Grammar:
        return corrected(grammar, recast(grammar.get(class_id), lambda old: [new if old == cell else old]))

    def retemplate(text: str) -> Grammar:
        return edit_cell(grammar, class_id, cell.template, parse_template(grammar.orthography.tidy(text)))

    hint = "{1:preterite}e takes a named stem, nag{1|copy C?V} copies, and {1|infix um after C?} infixes."
    return [Detail("template", str(cell.template), hint, retemplate), *_details(grammar, cell, _CELL, put)]


def lexeme_details(grammar: Grammar, class_id: str, lexeme: Lexeme) -> list[Detail]:
    cls = grammar.get(class_id)

    def put(*new: Lexeme) -> Grammar:
        lexemes = chain.from_iterable(new if old == lexeme else [old] for old in cls.lexemes)
        return corrected(grammar, replace(cls, lexemes=tuple(lexemes)))

    def homonym(text: str) -> Grammar:
        other = Lexeme(lexeme.lemma, lexeme.stem, gloss=clean(text))
        return checked(grammar, put(lexeme, other)) if other.gloss else grammar

    others = ", ".join(x.gloss for x in cls.listed if x.stem == lexeme.stem and x != lexeme)
    hint = f"The gloss of another lexeme with this stem{f', besides {others}' * bool(others)}."
    return [*_details(grammar, lexeme, _LEXEME, put), Detail("new homonym", "", hint, homonym)]


def affix_details(grammar: Grammar, slot: Slot, affix: Affix) -> list[Detail]:
    def put(new: Affix) -> Grammar:
        affixes = tuple(new if old == affix else old for old in slot.affixes)
        return put_slot(grammar, replace(slot, affixes=affixes), slot.name)

    return list(_details(grammar, affix, _AFFIX, put))


def word_details(grammar: Grammar, word: Word) -> list[Detail]:
    def put(new: Word) -> Grammar:
        words = tuple(replace(new, sources=(APP,)) if old == word else old for old in grammar.words)
        edited = replace(grammar, words=words)
        return edited if replace(new, note=word.note) == word else put_aside(edited, [word])

    return list(_details(grammar, word, _WORD, put))
