"""Reading the slots and the classes of a grammar file."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import islice
from typing import get_args
from unicodedata import normalize

from grammars import leipzig, processes
from grammars.contexts import Context
from grammars.errors import MorphError
from grammars.file.checks import as_cause, did_you_mean
from grammars.file.fields import Fields
from grammars.forms import Inflector
from grammars.inheritance import inherit
from grammars.limits import MAX_WORD_LENGTH
from grammars.model import Affix, Allomorph, Cell, Grammar, InflectionClass, Lexeme, Side, Slot, Status, Stem
from grammars.spelling import LetterSet
from grammars.template import BARE, Template

_MOST_IMPLIED_PARTS = 3
"""The search for a stem grows as the lemma's length to the power of its parts."""
_SLOT = ("name", "side", "required", "edited", "note", "affixes", "suggested")
_AFFIX = ("form", "tags", "gloss", "clitic", "requires", "excludes", "allomorphs")
_CLASS = (
    *("id", "name", "extends", "pos", "status", "method", "confidence", "edited", "note", "citation"),
    *("slots", "optional_stems", "skip_short_stems", "without", "cells", "suggested", "lexemes"),
    "automatic",
)
_CELL = (
    "template",
    "tags",
    "takes_slots",
    "morphs",
    "gloss",
    "when",
    "requires",
    "excludes",
    "proposed",
    "generates",
)
_LEXEME = (
    *("lemma", "stem", "status", "confidence", "exceptions", "note"),
    *("gloss", "stems", "variants", "features", "morphs", "guessed"),
)

_parse_template = lru_cache(maxsize=1 << 14)(Template.parse)


def read_slots(top: Fields, sets: Sequence[LetterSet]) -> tuple[Slot, ...]:
    return tuple(_slot(fields, sets) for fields in top.tables("slot", _SLOT))


def read_classes(top: Fields, shared: Grammar) -> tuple[InflectionClass, ...]:
    """The classes, each read after the one that it extends."""
    tables = list(top.tables("class", _CLASS))
    by_id = {fields.text("id"): fields for fields in reversed(tables)}
    read: dict[int, InflectionClass] = {}
    for fields in tables:
        line = [fields]
        while id(line[-1]) not in read and (parent := _parent(line[-1], by_id)) and parent not in line:
            line.append(parent)
        cls = None
        for step in reversed(line):
            cls = read[id(step)] = read.get(id(step)) or _class(step, cls, shared)
    return tuple(read[id(fields)] for fields in tables)


def _parent(fields: Fields, by_id: dict[str, Fields]) -> Fields | None:
    name = fields.optional("extends")
    if name is not None and name not in by_id and fields.found.complete:
        fields.fault(f"there is no class {name!r} to extend{did_you_mean(name, by_id)}", "extends")
    return None if name is None else by_id.get(name)


def implied_stem(lemma: str, citation: Template) -> Stem | None:
    """The stem that need not be written: the only one that gives the lemma."""
    stems = list(islice(citation.stems(lemma), 2)) if citation.arity <= _MOST_IMPLIED_PARTS else []
    return stems[0] if len(stems) == 1 else None


def _odd_stems(cls: InflectionClass) -> Iterator[tuple[Lexeme, str, bool]]:
    """Each named stem that a lexeme lacks (True), or has though no cell uses it (False)."""
    cells = [cell for cell in cls.cells + cls.suggested if cell.template.stem]
    used = dict.fromkeys(cell.template.stem for cell in cells)
    keys = {name: {cell.key for cell in cells if cell.template.stem == name} for name in used}
    for lexeme in cls.lexemes:
        if used or lexeme.stems:
            given, irregular = dict(lexeme.stems), dict(lexeme.exceptions)
            needed = [name for name in used if not irregular.keys() >= keys[name]]
            yield from ((lexeme, name, True) for name in needed if name not in given)
            yield from ((lexeme, name, False) for name in given if name not in used)


def optional_stems(cls: InflectionClass) -> list[str]:
    """The named stems that the file must call optional for the class to be read back."""
    return list(dict.fromkeys(name for _, name, _ in _odd_stems(cls)))


def short_stems(grammar: Grammar, cls: InflectionClass) -> Iterator[tuple[Lexeme, Cell]]:
    """Each lexeme that lacks the letters for some cell's copy or infix, with the first such cell."""
    cells = [cell for cell in cls.cells if cell.template.processes]
    if not cells:
        return
    inflector = Inflector(grammar, InflectionClass(cls.id, cls.cells))  # Its slots may not all exist.
    for lexeme in cls.lexemes:
        irregular = dict(lexeme.exceptions)
        unfit = (
            cell
            for cell in cells
            for stem in lexeme.stems_for(cell.template)
            if stem and cell.key not in irregular and inflector.takes(stem, cell)
            if processes.apply(cell.template.processes, stem[0], inflector.alphabet) is None
        )
        yield from ((lexeme, cell) for cell in islice(unfit, 1))


def _name(fields: Fields, key: str) -> str:
    """A class's id or a slot's name. One that is missing gets a stand-in that clashes with no other."""
    return fields.text(key) if fields.has(key) else f"number {int(fields.path[-1]) + 1}"


def _when(fields: Fields, sets: Sequence[LetterSet]) -> Context | None:
    try:
        return Context.parse(fields.text("when"), sets) if fields.optional("when") is not None else None
    except MorphError as error:
        fields.fault(as_cause(error), "when")
        return None


def _slot(fields: Fields, sets: Sequence[LetterSet]) -> Slot:
    slot = Slot(
        name=_name(fields, "name"),
        side=fields.choice("side", get_args(Side), "after") if fields.has("side") else "after",
        affixes=tuple(_affix(affix, sets) for affix in fields.tables("affixes", _AFFIX) if affix.has("form")),
        required=fields.flag("required"),
        edited=fields.flag("edited"),
        note=fields.text("note"),
        suggested=tuple(_affix(x, sets) for x in fields.tables("suggested", _AFFIX) if x.has("form")),
    )
    return fields.built(slot)


def _affix(fields: Fields, sets: Sequence[LetterSet]) -> Affix:
    shapes = (x for x in fields.tables("allomorphs", ("form", "when", "lexemes")) if x.has("form"))
    affix = Affix(
        fields.text("form"),
        fields.tags(),
        fields.text("gloss"),
        tuple(Allomorph(shape.text("form"), _when(shape, sets), shape.texts("lexemes")) for shape in shapes),
        fields.texts("requires"),
        fields.texts("excludes"),
        fields.flag("clitic"),
    )
    return fields.built(affix)


def _template(fields: Fields, key: str) -> Template | None:
    try:
        return _parse_template(fields.values[key]) if fields.has(key) else None
    except MorphError as error:
        fields.fault(as_cause(error), key)
        return None


def _class(fields: Fields, parent: InflectionClass | None, shared: Grammar) -> InflectionClass:
    cells, suggested = (
        [(cell, _template(cell, "template")) for cell in fields.tables(key, _CELL)]
        for key in ("cells", "suggested")
    )
    without = _without(fields, parent)
    citation = _template(fields, "citation") if "citation" in fields.values else None
    # A template that could not be read gets a stand-in, so that the rest of the class is still checked.
    arities = Counter(template.arity for _, template in cells if template)
    stand_in = citation or (parent.citation if parent else BARE)
    stand_in = Template(("",) * (1 + max(arities, key=arities.__getitem__))) if arities else stand_in
    own = tuple(_cell(cell, template, stand_in, shared.sets) for cell, template in cells)
    if "citation" not in fields.values and fields.found.complete:
        citation = _cited(parent, own) if parent else cells[0][1] if cells else None
    usable = citation if citation and citation.arity == stand_in.arity else None
    lexemes = (_lexeme(entry, usable, stand_in.arity) for entry in fields.tables("lexemes", _LEXEME))
    cls = InflectionClass(
        id=_name(fields, "id"),
        cells=inherit(parent.cells, own, without) if parent else own,
        lexemes=tuple(filter(None, lexemes)),
        citation=citation or stand_in,
        name=fields.text("name"),
        pos=parent.pos if parent and "pos" not in fields.values else _pos(fields),
        status=fields.choice("status", get_args(Status), "proposed"),
        method=fields.text("method", "manual"),
        suggested=tuple(_cell(cell, template, stand_in, shared.sets) for cell, template in suggested),
        slots=parent.slots if parent and "slots" not in fields.values else fields.texts("slots"),
        confidence=fields.confidence(),
        edited=fields.flag("edited"),
        note=fields.text("note"),
        extends=fields.optional("extends"),
        automatic=fields.flag("automatic"),
    )
    if parent or not cls.extends:
        _check_stems(fields, cls, shared)
    return fields.built(cls)


def _pos(fields: Fields) -> str | None:
    """`false` is for a class that has none though its parent has."""
    return (
        None if fields.values.get("pos") is False and "extends" in fields.values else fields.optional("pos")
    )


def _cited(parent: InflectionClass, own: Sequence[Cell]) -> Template:
    """The parent's citation form, or the cell that replaces it."""
    keys = {cell.key for cell in parent.cells if cell.template == parent.citation}
    return next((cell.template for cell in own if cell.key in keys), parent.citation)


def _without(fields: Fields, parent: InflectionClass | None) -> tuple[str, ...]:
    without = fields.texts("without")
    if without and "extends" not in fields.values and fields.found.complete:
        fields.fault("'without' leaves out cells of a class that this one extends: add extends", "without")
    keys = [cell.key for cell in parent.cells] if parent else without
    for key in without:
        if key not in keys and fields.found.complete:
            fields.fault(
                f"the class that this extends has no cell {key!r}{did_you_mean(key, keys)}", "without"
            )
    return without


def _check_stems(fields: Fields, cls: InflectionClass, shared: Grammar) -> None:
    """Note the stems that are missing, unused or too short, unless the class says that some may be."""
    optional, skips, found = fields.texts("optional_stems"), fields.flag("skip_short_stems"), fields.found
    if not found.complete:
        return
    used = {cell.template.stem for cell in cls.cells + cls.suggested}
    for lexeme, name, lacking in _odd_stems(cls):
        if name not in optional:
            cause = (
                f'{lexeme.lemma!r} has no stem {name!r}: add stems = {{ {name} = "..." }}, '
                "or list the name in the class's optional_stems"
                if lacking
                else f"no cell uses the stem {name!r} of {lexeme.lemma!r}{did_you_mean(name, used)}"
            )
            found.mistakes.append(((*found.origins[id(lexeme)], "stems"), cause))
    vowels_known = any(named.name == processes.VOWELS for named in shared.sets)
    if not skips and (vowels_known or _needs_no_vowels(cls)):
        for lexeme, cell in short_stems(shared, cls):
            cause = (
                f"the stem of {lexeme.lemma!r} is too short for {str(cell.template)!r}, or begins or ends "
                "otherwise: give it an exception, or add skip_short_stems = true to the class"
            )
            found.mistakes.append((found.origins[id(lexeme)], cause))


def _needs_no_vowels(cls: InflectionClass) -> bool:
    return not any(step.needs_vowels for cell in cls.cells for step in cell.template.processes)


def _cell(fields: Fields, template: Template | None, stand_in: Template, sets: Sequence[LetterSet]) -> Cell:
    cell = Cell(
        template or stand_in,
        fields.tags(),
        fields.flag("takes_slots", True),
        morphs := fields.text("morphs"),
        fields.text("gloss"),
        _when(fields, sets),
        fields.texts("requires"),
        fields.texts("excludes"),
        fields.flag("proposed"),
        fields.flag("generates", True),
    )
    if template and morphs != cell.morphs:
        example = "-".join(filter(None, (template.prefix, "{1}", template.suffix)))
        fields.fault(f"the morphs {morphs!r} do not spell the template: add hyphens to {example!r}", "morphs")
    return fields.built(cell)


def _lexeme(fields: Fields, citation: Template | None, arity: int) -> Lexeme | None:
    if not fields.has("lemma"):
        return None
    lemma, values = fields.text("lemma"), fields.values
    stem = _stem(fields, lemma, citation)
    lexeme = Lexeme(
        lemma,
        stem or (f"entry {fields.path[-1]}",) * arity,
        _named_texts(fields, "exceptions") if "exceptions" in values else (),
        fields.choice("status", ("member", "proposed", "rejected"), "member"),
        fields.confidence(),
        fields.text("note"),
        fields.text("gloss"),
        _named_texts(fields, "stems") if "stems" in values else (),
        _variants(fields) if "variants" in values else (),
        fields.texts("features") if "features" in values else (),
        morphs := fields.text("morphs"),
        fields.texts("guessed") if "guessed" in values else (),
    )
    if stem and morphs != lexeme.morphs:
        cause = f"the morphs {morphs!r} do not spell the stem {leipzig.escape('~'.join(stem))!r}"
        fields.fault(cause, "morphs")
    return fields.built(lexeme)


def _named_texts(fields: Fields, key: str) -> tuple[tuple[str, tuple[str, ...]], ...]:
    table = fields.table(key)
    return tuple((normalize("NFC", name), table.texts(name)) for name in table.values)


def _variants(fields: Fields) -> tuple[Stem, ...]:
    listed = fields.values["variants"]
    stems = listed if isinstance(listed, list) else [listed]
    return tuple(
        Fields({"variants": stem}, ["variants"], fields.path, fields.found).texts("variants")
        for stem in stems
    )


def _stem(fields: Fields, lemma: str, citation: Template | None) -> Stem | None:
    """None where a mistake has been noted, or will be, in the stem, the lemma or the citation."""
    if "stem" in fields.values:
        if fields.values["stem"] == []:
            fields.fault(f"the stem of {lemma!r} has no parts", "stem")
        return fields.texts("stem")
    if citation is None or not 0 < len(lemma) <= MAX_WORD_LENGTH:
        return None
    if stem := implied_stem(lemma, citation):
        return stem
    example = '"..."' if citation.arity == 1 else "[" + ", ".join(['"..."'] * citation.arity) + "]"
    cause = f"the stem of {lemma!r} does not follow from the citation {str(citation)!r}: add stem = {example}"
    fields.fault(cause)
    return None
