"""From the text of a grammar file to a grammar, or to a list of all that is wrong with it."""

from __future__ import annotations

import re
from dataclasses import replace
from itertools import chain
from typing import get_args
from unicodedata import normalize

from grammars.cooccurrence import names_unanswered
from grammars.errors import MorphError
from grammars.file.checks import as_cause, class_flaws, did_you_mean, shared_flaws, taught_flaws
from grammars.file.classes import read_classes, read_slots
from grammars.file.fields import Fields, Findings
from grammars.file.formation import read_formation
from grammars.file.layout import scan
from grammars.file.statements import read_sources, read_statements
from grammars.file.syntax import parse
from grammars.file.written import WRITTEN, read_written, with_edits_noted
from grammars.model import Affixes, Grammar, SpellingRule, Status
from grammars.orthography import Orthography
from grammars.spelling import LetterSet, Rewrite
from grammars.statements.noting import stamped

FORMAT = 3
"""What is written. Each format so far only adds to the one before, so one reader serves them all."""

_MOST_SHOWN = 50
_FORMAT_LINE = re.compile(r"(?:[ \t]*(?:#.*)?\n)*+[ \t]*format[ \t]*=[ \t]*([0-9]{1,9})\b")
_STATUSES = get_args(Status)
_TOP = (
    *("format", "affixes", "note", "unused_names", "corpus", "orthography", "sets", "spelling"),
    *("formation", "slot", "class", "taught", "superseded", WRITTEN),
)
_ORTHOGRAPHY = (
    "letters",
    "apostrophe",
    "multigraphs",
    "equivalents",
    "case",
    "joiners",
    "hyphen",
    "unfolded",
)
_RULE = ("rule", "status", "classes", "note", "method")


def loads(text: str, name: str = "The grammar") -> Grammar:
    """Read a grammar. A `MorphError` lists every mistake, a line each, under the file's `name`."""
    return read(text, name)[1]


def read(text: str, name: str) -> tuple[Grammar, Grammar]:
    """A grammar just as a text has it, and the same with the edits that were made to the text noted."""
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
    grammar = _grammar(top := Fields(values, _TOP, (), found))
    written = read_written(top)
    for flaw in chain(shared_flaws(grammar), taught_flaws(grammar.words), *map(class_flaws, grammar.classes)):
        if id(flaw.thing) in found.origins and (complete or not flaw.dangling):
            found.mistakes.append(((*found.origins[id(flaw.thing)], flaw.key), flaw.cause))
    if mistakes or found.mistakes:
        layout = scan(text)
        raise _report(name, mistakes + [(layout.line(path), cause) for path, cause in found.mistakes])
    if WRITTEN not in values:
        return grammar, grammar
    return stamped(grammar), with_edits_noted(grammar, written, text)


def plain_lines(text: str) -> str:
    return text.removeprefix("\ufeff").replace("\r\n", "\n").replace("\r", "\n")


def _refuse_newer(version: object, name: str) -> None:
    if isinstance(version, int) and version > FORMAT:
        raise MorphError(
            f"{name} has format {version}, and this morph-tui reads up to format {FORMAT}: "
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
    known = type(version) is int and 1 <= version <= FORMAT
    if not known and (version is not None or top.found.complete):
        top.fault(f"the first line must be format = {FORMAT}", "format")
    sets = _sets(top.table("sets"))
    rules = top.table("spelling", ["rules"]).tables("rules", _RULE)
    grammar = Grammar(
        slots=read_slots(top, sets),
        rules=tuple(filter(None, (_rule(fields, sets) for fields in rules))),
        sets=sets,
        orthography=_orthography(top.table("orthography", _ORTHOGRAPHY)),
        affixes=top.choice("affixes", get_args(Affixes), None),
        sources=read_sources(top, "corpus"),
        note=top.text("note"),
        formation=read_formation(top),
    )
    grammar = read_statements(top, replace(grammar, classes=read_classes(top, grammar)))
    _check_names(top, grammar)
    return grammar


def _check_names(top: Fields, grammar: Grammar) -> None:
    """A constraint that names nothing is a slip, unless the top of the file says that it is known."""
    excused = top.texts("unused_names")
    unanswered, names = names_unanswered(grammar)
    for thing, key, name in unanswered if top.found.complete else ():
        if name not in excused:
            kinds = "lemma or feature" if key == "allomorphs" else "tag, affix, slot or feature"
            cause = f"there is no {kinds} {name!r}{did_you_mean(name, names)}"
            top.found.mistakes.append(((*top.found.origins[id(thing)], key), cause))


def _orthography(fields: Fields) -> Orthography:
    equivalents = fields.table("equivalents")
    try:
        return Orthography(
            letters=fields.text("letters"),
            apostrophe=fields.choice("apostrophe", ("letter", "inside", "punctuation"), "inside"),
            multigraphs=fields.texts("multigraphs", or_one=False),
            equivalents=tuple((normalize("NFC", old), equivalents.text(old)) for old in equivalents.values),
            case=fields.choice("case", ("lower", "turkic", "keep"), "lower"),
            joiners=fields.text("joiners"),
            hyphen=fields.choice("hyphen", ("inside", "letter"), "inside"),
            unfolded=fields.texts("unfolded"),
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
    return fields.built(SpellingRule(rewrite, status, classes, fields.text("note"), fields.text("method")))
