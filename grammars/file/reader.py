"""From the text of a grammar file to a grammar, or to a list of all that is wrong with it."""

from __future__ import annotations

import re
from collections import Counter
from functools import lru_cache
from itertools import chain, islice
from typing import get_args
from unicodedata import normalize

from grammars.errors import MorphError
from grammars.file.checks import as_cause, class_flaws, shared_flaws
from grammars.file.fields import Fields, Findings
from grammars.file.layout import scan
from grammars.file.syntax import parse
from grammars.limits import MAX_WORD_LENGTH
from grammars.model import (
    Affix,
    Affixes,
    Cell,
    Grammar,
    InflectionClass,
    Lexeme,
    Side,
    Slot,
    Source,
    SpellingRule,
    Status,
    Stem,
)
from grammars.orthography import Orthography
from grammars.spelling import LetterSet, Rewrite
from grammars.template import BARE, Template

FORMAT = 1

_MOST_SHOWN = 50
_MOST_IMPLIED_PARTS = 3
"""The search for a stem grows as the lemma's length to the power of its parts."""
_FORMAT_LINE = re.compile(r"(?:[ \t]*(?:#.*)?\n)*+[ \t]*format[ \t]*=[ \t]*([0-9]{1,9})\b")
_STATUSES = get_args(Status)
_TOP = ("format", "affixes", "note", "corpus", "orthography", "sets", "spelling", "slot", "class")
_SOURCE = ("path", "checksum", "encoding", "tier")
_ORTHOGRAPHY = ("letters", "apostrophe", "multigraphs", "equivalents", "case")
_RULE = ("rule", "status", "classes", "note")
_SLOT = ("name", "side", "required", "edited", "note", "affixes")
_CLASS = (
    *("id", "name", "pos", "status", "method", "confidence", "edited", "note", "citation", "slots"),
    *("cells", "suggested", "lexemes"),
)
_CELL = ("template", "tags", "takes_slots")
_LEXEME = ("lemma", "stem", "status", "confidence", "exceptions", "note")

_parse_template = lru_cache(maxsize=1 << 14)(Template.parse)


def loads(text: str, name: str = "The grammar") -> Grammar:
    """Read a grammar. A `MorphError` lists every mistake, a line each, under the file's `name`."""
    text = plain_lines(text)
    declared = _FORMAT_LINE.match(text)
    _refuse_newer(declared and int(declared[1]), name)
    values, text, mistakes, complete = parse(text)
    if values is None:
        raise _report(name, mistakes)
    if not mistakes and not values.keys() & _TOP:
        raise MorphError(f"{name} is not a morph-tui grammar, which begins with the line: format = {FORMAT}")
    _refuse_newer(values.get("format"), name)
    found = Findings(complete=complete)
    grammar = _grammar(Fields(values, _TOP, (), found))
    for flaw in chain(shared_flaws(grammar), *map(class_flaws, grammar.classes)):
        if id(flaw.thing) in found.origins and (complete or not flaw.dangling):
            found.mistakes.append(((*found.origins[id(flaw.thing)], flaw.key), flaw.cause))
    if mistakes or found.mistakes:
        layout = scan(text)
        raise _report(name, mistakes + [(layout.line(path), cause) for path, cause in found.mistakes])
    return grammar


def plain_lines(text: str) -> str:
    return text.removeprefix("\ufeff").replace("\r\n", "\n").replace("\r", "\n")


def implied_stem(lemma: str, citation: Template) -> Stem | None:
    """The stem that need not be written: the only one that gives the lemma."""
    stems = list(islice(citation.stems(lemma), 2)) if citation.arity <= _MOST_IMPLIED_PARTS else []
    return stems[0] if len(stems) == 1 else None


def _refuse_newer(version: object, name: str) -> None:
    if isinstance(version, int) and version > FORMAT:
        raise MorphError(
            f"{name} has format {version}, and this morph-tui reads only format {FORMAT}: "
            "upgrade morph-tui to open it."
        )


def _report(name: str, mistakes: list[tuple[int | None, str]]) -> MorphError:
    ordered = sorted(dict.fromkeys(mistakes), key=lambda mistake: mistake[0] or 0)
    lines = [f"{name}, line {line}: {cause}." if line else f"{name}: {cause}." for line, cause in ordered]
    if len(lines) > _MOST_SHOWN + 1:
        lines[_MOST_SHOWN:] = [f"{name} has {len(lines) - _MOST_SHOWN:,} more mistakes after these."]
    return MorphError("\n".join(lines))


def _grammar(top: Fields) -> Grammar:
    version = top.values.get("format")
    if (version != FORMAT or type(version) is not int) and (version is not None or top.found.complete):
        top.fault(f"the first line must be format = {FORMAT}", "format")
    sets = _sets(top.table("sets"))
    rules = top.table("spelling", ["rules"]).tables("rules", _RULE)
    return Grammar(
        classes=tuple(map(_class, top.tables("class", _CLASS))),
        slots=tuple(map(_slot, top.tables("slot", _SLOT))),
        rules=tuple(filter(None, (_rule(fields, sets) for fields in rules))),
        sets=sets,
        orthography=_orthography(top.table("orthography", _ORTHOGRAPHY)),
        affixes=top.choice("affixes", get_args(Affixes), None),
        sources=tuple(_source(fields) for fields in top.tables("corpus", _SOURCE) if fields.has("path")),
        note=top.text("note"),
    )


def _source(fields: Fields) -> Source:
    # To a file system, two normal forms of a name may be two files.
    path = fields.verbatim("path") or ""
    if "\0" in path:
        fields.fault(f"the path {path!r} has a null character", "path")
    return Source(path, fields.text("checksum"), fields.optional("encoding"), fields.optional("tier"))


def _orthography(fields: Fields) -> Orthography:
    equivalents = fields.table("equivalents")
    try:
        return Orthography(
            letters=fields.text("letters"),
            apostrophe=fields.choice("apostrophe", ("letter", "inside", "punctuation"), "inside"),
            multigraphs=fields.texts("multigraphs", or_one=False),
            equivalents=tuple((normalize("NFC", old), equivalents.text(old)) for old in equivalents.values),
            case=fields.choice("case", ("lower", "turkic", "keep"), "lower"),
        )
    except MorphError as error:
        fields.fault(as_cause(error))
        return Orthography()


def _sets(fields: Fields) -> tuple[LetterSet, ...]:
    sets = []
    for name in fields.values:
        sets.append(LetterSet(normalize("NFC", name), fields.texts(name, or_one=False)))
        fields.found.origins[id(sets[-1])] = (*fields.path, name)
    return tuple(sets)


def _rule(fields: Fields, sets: tuple[LetterSet, ...]) -> SpellingRule | None:
    status, classes = fields.choice("status", _STATUSES, "proposed"), fields.texts("classes")
    if not fields.has("rule"):
        return None
    try:
        rewrite = Rewrite.parse(fields.text("rule"), sets)
    except MorphError as error:
        fields.fault(as_cause(error), "rule")
        return None
    return fields.built(SpellingRule(rewrite, status, classes, fields.text("note")))


def _name(fields: Fields, key: str) -> str:
    """A class's id or a slot's name. One that is missing gets a stand-in that clashes with no other."""
    return fields.text(key) if fields.has(key) else f"number {int(fields.path[-1]) + 1}"


def _slot(fields: Fields) -> Slot:
    affixes = (affix for affix in fields.tables("affixes", ("form", "tags")) if affix.has("form"))
    slot = Slot(
        name=_name(fields, "name"),
        side=fields.choice("side", get_args(Side), "after") if fields.has("side") else "after",
        affixes=tuple(affix.built(Affix(affix.text("form"), affix.tags())) for affix in affixes),
        required=fields.flag("required"),
        edited=fields.flag("edited"),
        note=fields.text("note"),
    )
    return fields.built(slot)


def _template(fields: Fields, key: str) -> Template | None:
    try:
        return _parse_template(fields.values[key]) if fields.has(key) else None
    except MorphError as error:
        fields.fault(as_cause(error), key)
        return None


def _class(fields: Fields) -> InflectionClass:
    cells, suggested = (
        [(cell, _template(cell, "template")) for cell in fields.tables(key, _CELL)]
        for key in ("cells", "suggested")
    )
    citation = _template(fields, "citation") if "citation" in fields.values else None
    if "citation" not in fields.values and cells and fields.found.complete:
        citation = cells[0][1]
    # A template that could not be read gets a stand-in, so that the rest of the class is still checked.
    arities = Counter(template.arity for _, template in cells if template)
    stand_in = Template(("",) * (1 + max(arities, key=arities.__getitem__))) if arities else citation or BARE
    usable = citation if citation and citation.arity == stand_in.arity else None
    lexemes = (_lexeme(entry, usable, stand_in.arity) for entry in fields.tables("lexemes", _LEXEME))
    cls = InflectionClass(
        id=_name(fields, "id"),
        cells=tuple(_cell(cell, template or stand_in) for cell, template in cells),
        lexemes=tuple(filter(None, lexemes)),
        citation=citation or stand_in,
        name=fields.text("name"),
        pos=fields.optional("pos"),
        status=fields.choice("status", _STATUSES, "proposed"),
        method=fields.text("method", "manual"),
        suggested=tuple(_cell(cell, template or stand_in) for cell, template in suggested),
        slots=fields.texts("slots"),
        confidence=fields.confidence(),
        edited=fields.flag("edited"),
        note=fields.text("note"),
    )
    return fields.built(cls)


def _cell(fields: Fields, template: Template) -> Cell:
    return fields.built(Cell(template, fields.tags(), fields.flag("takes_slots", True)))


def _lexeme(fields: Fields, citation: Template | None, arity: int) -> Lexeme | None:
    if not fields.has("lemma"):
        return None
    lemma = fields.text("lemma")
    exceptions = fields.table("exceptions") if "exceptions" in fields.values else None
    lexeme = Lexeme(
        lemma,
        _stem(fields, lemma, citation) or (f"entry {fields.path[-1]}",) * arity,
        tuple((normalize("NFC", key), exceptions.texts(key)) for key in exceptions.values)
        if exceptions
        else (),
        fields.choice("status", ("member", "proposed", "rejected"), "member"),
        fields.confidence(),
        fields.text("note"),
    )
    return fields.built(lexeme)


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
