"""From a grammar to the text of its file: a stable order, one entry a line, defaults left out.

The text is built in sections, one for each class, and a class that an edit left alone keeps its section.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import cached_property, lru_cache
from operator import is_
from typing import TypeVar
from unicodedata import is_normalized

from grammars.contexts import Context
from grammars.cooccurrence import names_unanswered
from grammars.errors import MorphError
from grammars.file.checks import Flaw, class_flaws, shared_flaws
from grammars.file.classes import optional_stems, short_stems
from grammars.file.formation import write_pattern
from grammars.file.layout import CLOSE
from grammars.file.lexicon import write_entry
from grammars.file.reader import FORMAT, loads
from grammars.file.statements import LISTS, write_source, write_statement, write_superseded
from grammars.file.values import (
    array,
    bare_key,
    inline,
    mapping,
    number,
    one_or_array,
    paragraphs,
    quoted,
    tag_list,
    unless,
)
from grammars.file.written import WRITTEN, record_of
from grammars.formation import Pattern
from grammars.inheritance import Difference, difference
from grammars.lexicon import LexicalEntry
from grammars.model import (
    Affix,
    Allomorph,
    Cell,
    Grammar,
    InflectionClass,
    Lexeme,
    Slot,
    Source,
    SpellingRule,
    Statement,
)
from grammars.orthography import Orthography
from grammars.spelling import LetterSet, Rewrite
from grammars.statements.facts import class_facts, slot_facts, spelling_facts
from grammars.statements.noting import SPELLING, class_key, noted, slot_key
from grammars.template import Template

Entry = Cell | Lexeme | Affix | SpellingRule | Source | Statement | LexicalEntry | Pattern
E = TypeVar("E", bound=Entry)
Line = tuple[str, Entry | str | None, str]
"""A key, what the line holds of that key's list (an entry, or `CLOSE`), and its text."""

_VERBATIM = ("", "taught", "superseded")
"""The sections in which nothing has to differ from anything else, so that normalising them does no harm."""


class Section:
    """The lines under one heading. The top of the file has none, and the kind ``."""

    def __init__(self, kind: str, owner: InflectionClass | Slot | None = None) -> None:
        self.kind, self.owner = kind, owner
        heading = f"[[{kind}]]" if owner else f"[{kind}]"
        self.lines: list[Line] = [("", None, heading)] if kind else []

    def put(self, **values: str | bool | None) -> None:
        """Add `key = value` for each value, already in TOML, that is not left out."""
        self.lines += [(key, None, f"{bare_key(key)} = {value}") for key, value in values.items() if value]

    def put_list(self, key: str, entries: Sequence[E], write: Callable[[E], str]) -> None:
        if entries:
            self.lines.append((key, None, f"{key} = ["))
            self.lines += [(key, entry, f"  {write(entry)},") for entry in entries]
            self.lines.append((key, CLOSE, "]"))

    @cached_property
    def text(self) -> str:
        return "\n".join([text for _, _, text in self.lines])

    @cached_property
    def record(self) -> dict[str, str]:
        """Its line of the `[written]` table."""
        if isinstance(self.owner, InflectionClass):
            return {class_key(self.owner): record_of(self.text, class_facts(self.owner))}
        return {slot_key(self.owner): record_of(self.text, slot_facts(self.owner))} if self.owner else {}

    @cached_property
    def is_normalized(self) -> bool:
        return is_normalized("NFC", self.text)


class Writer:
    """Lays out one grammar after another, and remembers the sections of the last one's classes."""

    def __init__(self) -> None:
        self._known: dict[int, tuple[object, Section]] = {}
        self._slots: dict[object, Section] = {}
        self._taught: tuple[tuple[object, ...], list[Section]] = ((), [])

    def sections(self, grammar: Grammar) -> list[Section]:
        """Raises `MorphError` rather than write what could not be read back."""
        _refuse(shared_flaws(grammar))
        grammar = noted(grammar) if grammar.noted else grammar
        by_id = {cls.id: cls for cls in grammar.classes}
        self._known = {
            id(cls): self._class(grammar, cls, by_id.get(cls.extends or "")) for cls in grammar.classes
        }
        said = grammar.words, grammar.examples, grammar.verdicts, grammar.decisions, grammar.superseded
        taught = (*said, grammar.skipped, grammar.taught_files, grammar.entries)
        if not self._taught[0] or not all(map(is_, taught, self._taught[0])):
            self._taught = taught, [x for x in (_taught(grammar), _superseded(grammar)) if len(x.lines) > 1]
        shared = [_top(grammar), _orthography(grammar.orthography), *_spelling(grammar), _formation(grammar)]
        sections = [section for section in shared if section.kind == "" or len(section.lines) > 1]
        self._slots = {
            key: self._slots.get(key) or _slot(slot, grammar.sets)
            for slot in grammar.slots
            for key in [(id(slot), grammar.sets)]
        }
        sections += self._slots.values()
        sections += [section for _, section in self._known.values()]
        sections += self._taught[1]
        if not all(section.is_normalized for section in sections if section.kind not in _VERBATIM):
            # Reading normalises, which could make two stems or two names one.
            loads(join(section.text for section in sections), "The grammar cannot be saved")
        return [*sections, _written(grammar, sections)] if grammar.noted else sections

    def _class(
        self, grammar: Grammar, cls: InflectionClass, parent: InflectionClass | None
    ) -> tuple[object, Section]:
        """A class's section, after all that it depends on besides the class."""
        around = (parent and (parent.cells, parent.slots, parent.pos), grammar.sets, grammar.orthography)
        known = self._known.get(id(cls))
        return known if known and known[0] == around else (around, _class(grammar, cls, parent))


def dumps(grammar: Grammar) -> str:
    """The text of a grammar's file. An unsound grammar, which `loads` would refuse, raises `MorphError`."""
    return join(section.text for section in Writer().sections(grammar))


def join(texts: Iterable[str]) -> str:
    return "\n\n".join(texts) + "\n"


def _refuse(flaws: Iterable[Flaw]) -> None:
    for flaw in flaws:
        raise MorphError(f"The grammar cannot be saved: {flaw.cause}.")


def _top(grammar: Grammar) -> Section:
    section = Section("")
    section.put(format=str(FORMAT), affixes=unless(grammar.affixes), note=paragraphs(grammar.note))
    section.put(unused_names=_names(sorted({name for _, _, name in names_unanswered(grammar)[0]})))
    section.put_list("corpus", grammar.sources, write_source)
    return section


def _orthography(orthography: Orthography) -> Section:
    section = Section("orthography")
    section.put(
        letters=unless(orthography.letters),
        apostrophe=unless(orthography.apostrophe, "inside"),
        multigraphs=array(orthography.multigraphs) if orthography.multigraphs else None,
        equivalents=mapping((old, quoted(new)) for old, new in dict(orthography.equivalents).items()),
        case=unless(orthography.case, "lower"),
        joiners=unless(orthography.joiners),
        hyphen=unless(orthography.hyphen, "inside"),
        unfolded=_names(orthography.unfolded),
    )
    return section


def _spelling(grammar: Grammar) -> tuple[Section, Section]:
    def write(rule: SpellingRule) -> str:
        written = str(rule.rewrite)
        _parse_rule(written, grammar.sets)
        classes = array(rule.classes) if rule.classes else None
        return inline(
            rule=quoted(written),
            status=quoted(rule.status),
            classes=classes,
            method=unless(rule.method),
            note=unless(rule.note),
        )

    sets, spelling = Section("sets"), Section("spelling")
    sets.put(**{named.name: array(named.letters) for named in grammar.sets})
    spelling.put_list("rules", grammar.rules, write)
    return sets, spelling


def _formation(grammar: Grammar) -> Section:
    section = Section("formation")
    section.put_list("patterns", grammar.formation.patterns, write_pattern)
    section.put(learnt=unless(" ".join(grammar.formation.learnt)))
    return section


_parse_rule = lru_cache(maxsize=1 << 10)(Rewrite.parse)


def _names(names: Sequence[str]) -> str | None:
    return one_or_array(names) if names else None


@lru_cache(maxsize=1 << 12)
def _when(context: Context | None, sets: tuple[LetterSet, ...]) -> str | None:
    return quoted(str(Context.parse(str(context), sets))) if context else None


def _affix(affix: Affix, sets: tuple[LetterSet, ...]) -> str:
    def shape(shape: Allomorph) -> str:
        return inline(form=quoted(shape.form), when=_when(shape.when, sets), lexemes=_names(shape.lexemes))

    return inline(
        form=quoted(affix.form),
        tags=tag_list(affix.tags),
        gloss=unless(affix.gloss),
        clitic="true" if affix.clitic else None,
        requires=_names(affix.requires),
        excludes=_names(affix.excludes),
        allomorphs=f"[{', '.join(map(shape, affix.allomorphs))}]" if affix.allomorphs else None,
    )


def _slot(slot: Slot, sets: tuple[LetterSet, ...]) -> Section:
    section = Section("slot", slot)
    section.put(
        name=quoted(slot.name),
        side=quoted(slot.side),
        required=slot.required and "true",
        edited=slot.edited and "true",
        note=paragraphs(slot.note),
    )
    section.put_list("affixes", slot.affixes, lambda affix: _affix(affix, sets))
    section.put_list("suggested", slot.suggested, lambda affix: _affix(affix, sets))
    return section


def _class(grammar: Grammar, cls: InflectionClass, parent: InflectionClass | None) -> Section:
    _refuse(class_flaws(cls))
    own, without = difference(parent.cells, cls.cells) if parent else Difference(cls.cells, ())
    section = Section("class", cls)
    section.put(
        id=quoted(cls.id),
        name=unless(cls.name),
        extends=quoted(parent.id) if parent else None,
        pos="false" if cls.pos is None and parent and parent.pos is not None else unless(cls.pos, None),
        status=quoted(cls.status),
        method=unless(cls.method, "manual"),
        confidence=number(cls.confidence),
        edited=cls.edited and "true",
        automatic=cls.automatic and "true",
        note=paragraphs(cls.note),
        citation=_template(cls.citation),
        slots=array(cls.slots) if cls.slots or (parent and parent.slots) else None,
        optional_stems=_names(optional_stems(cls)),
        skip_short_stems=any(short_stems(grammar, cls)) and "true",
        without=_names(without),
    )
    section.put_list("cells", own, lambda cell: _cell(cell, grammar.sets))
    section.put_list("suggested", cls.suggested, lambda cell: _cell(cell, grammar.sets))
    section.put_list("lexemes", cls.lexemes, lambda lexeme: _lexeme(lexeme, cls.citation))
    return section


@lru_cache(maxsize=1 << 14)
def _template(template: Template) -> str:
    return quoted(str(template))


def _cell(cell: Cell, sets: tuple[LetterSet, ...]) -> str:
    return inline(
        template=_template(cell.template),
        tags=tag_list(cell.tags),
        takes_slots=None if cell.takes_slots else "false",
        morphs=unless(cell.morphs),
        gloss=unless(cell.gloss),
        when=_when(cell.when, sets),
        requires=_names(cell.requires),
        excludes=_names(cell.excludes),
        generates=None if cell.generates else "false",
        proposed="true" if cell.proposed else None,
    )


def _lexeme(lexeme: Lexeme, citation: Template) -> str:
    """As `inline` would write it, unrolled: nearly all of a file is lexemes."""
    lemma, stem, rest = lexeme.lemma, lexeme.stem, ""
    # `isalpha` rules out the empty stem and one that begins with a mark, which reading would not find.
    if not (len(stem) == 1 and stem[0][:1].isalpha() and citation.fill(stem) == lemma) or citation.processes:
        rest = f", stem = {one_or_array(stem)}"
    if lexeme.morphs:
        rest += f", morphs = {quoted(lexeme.morphs)}"
    if lexeme.gloss:
        rest += f", gloss = {quoted(lexeme.gloss)}"
    if lexeme.stems:
        rest += f", stems = {mapping((name, one_or_array(other)) for name, other in lexeme.stems)}"
    if lexeme.variants:
        rest += f", variants = [{', '.join(map(one_or_array, lexeme.variants))}]"
    if lexeme.features:
        rest += f", features = {one_or_array(lexeme.features)}"
    if lexeme.status != "member":
        rest += f', status = "{lexeme.status}"'
    if lexeme.confidence is not None:
        rest += f", confidence = {float(lexeme.confidence)!r}"
    if lexeme.exceptions:
        rest += f", exceptions = {mapping((key, one_or_array(forms)) for key, forms in lexeme.exceptions)}"
    if lexeme.guessed:
        rest += f", guessed = {one_or_array(lexeme.guessed)}"
    if lexeme.note:
        rest += f", note = {quoted(lexeme.note)}"
    return f"{{ lemma = {quoted(lemma)}{rest} }}" if rest else quoted(lemma)


def _written(grammar: Grammar, sections: Sequence[Section]) -> Section:
    written = Section(WRITTEN)
    written.put(**{SPELLING: record_of("", spelling_facts(grammar))})
    for section in sections:
        written.put(**section.record)
    return written


def _taught(grammar: Grammar) -> Section:
    section = Section("taught")
    section.put(skipped=array(grammar.skipped) if grammar.skipped else None)
    section.put_list("files", grammar.taught_files, write_source)
    section.put_list("decisions", grammar.decisions, write_statement)
    section.put_list("words", grammar.words, write_statement)
    section.put_list("verdicts", grammar.verdicts, write_statement)
    section.put_list("examples", grammar.examples, write_statement)
    section.put_list("entries", grammar.entries, write_entry)
    return section


def _superseded(grammar: Grammar) -> Section:
    section = Section("superseded")
    for key, kind in LISTS.items():
        section.put_list(key, [x for x in grammar.superseded if isinstance(x, kind)], write_superseded)
    return section
