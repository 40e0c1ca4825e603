"""From a grammar to the text of its file: a stable order, one entry a line, defaults left out.

The text is built in sections, one for each class, and a class that an edit left alone keeps its section.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property, lru_cache
from typing import TypeVar
from unicodedata import is_normalized

from grammars.errors import MorphError
from grammars.file.checks import Flaw, class_flaws, shared_flaws
from grammars.file.fields import split_tags
from grammars.file.layout import CLOSE
from grammars.file.reader import FORMAT, loads
from grammars.model import Affix, Cell, Grammar, InflectionClass, Lexeme, Slot, Source, SpellingRule, Tags
from grammars.orthography import Orthography
from grammars.spelling import Rewrite
from grammars.template import Template

Entry = Cell | Lexeme | Affix | SpellingRule | Source
E = TypeVar("E", bound=Entry)
Line = tuple[str, Entry | str | None, str]
"""A key, what the line holds of that key's list (an entry, or `CLOSE`), and its text."""

_BARE_KEY = re.compile(r"[A-Za-z][A-Za-z0-9_]*")
_UNSEEN = re.compile('["\\\\\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufeff]')
_ESCAPES = {'"': '\\"', "\\": "\\\\", "\n": "\\n", "\t": "\\t"}


class Section:
    """The lines under one heading. The top of the file has none, and the kind ``."""

    def __init__(self, kind: str, owner: InflectionClass | Slot | None = None) -> None:
        self.kind, self.owner = kind, owner
        heading = f"[[{kind}]]" if owner else f"[{kind}]"
        self.lines: list[Line] = [("", None, heading)] if kind else []

    def put(self, **values: str | bool | None) -> None:
        """Add `key = value` for each value, already in TOML, that is not left out."""
        self.lines += [(key, None, f"{_key(key)} = {value}") for key, value in values.items() if value]

    def put_list(self, key: str, entries: Sequence[E], write: Callable[[E], str]) -> None:
        if entries:
            self.lines.append((key, None, f"{key} = ["))
            self.lines += [(key, entry, f"  {write(entry)},") for entry in entries]
            self.lines.append((key, CLOSE, "]"))

    @cached_property
    def text(self) -> str:
        return "\n".join([text for _, _, text in self.lines])

    @cached_property
    def is_normalized(self) -> bool:
        return is_normalized("NFC", self.text)


class Writer:
    """Lays out one grammar after another, and remembers the sections of the last one's classes."""

    def __init__(self) -> None:
        self._known: dict[int, Section] = {}

    def sections(self, grammar: Grammar) -> list[Section]:
        """Raises `MorphError` rather than write what could not be read back."""
        _refuse(shared_flaws(grammar))
        classes = [self._known.get(id(cls)) or _class(cls) for cls in grammar.classes]
        self._known = {id(section.owner): section for section in classes}
        shared = [_top(grammar), _orthography(grammar.orthography), *_spelling(grammar)]
        sections = [section for section in shared if section.kind == "" or len(section.lines) > 1]
        sections += [*map(_slot, grammar.slots), *classes]
        if not all(section.is_normalized for section in sections if section.kind):
            # Reading normalises, which could make two stems or two names one.
            loads(join(section.text for section in sections), "The grammar cannot be saved")
        return sections


def dumps(grammar: Grammar) -> str:
    """The text of a grammar's file. An unsound grammar, which `loads` would refuse, raises `MorphError`."""
    return join(section.text for section in Writer().sections(grammar))


def join(texts: Iterable[str]) -> str:
    return "\n\n".join(texts) + "\n"


def _refuse(flaws: Iterable[Flaw]) -> None:
    for flaw in flaws:
        raise MorphError(f"The grammar cannot be saved: {flaw.cause}.")


def _escape(found: re.Match[str]) -> str:
    # TOML cannot hold the lone surrogates that stand for the bytes of a file name in a legacy encoding.
    code = 0xFFFD if "\ud800" <= found[0] <= "\udfff" else ord(found[0])
    return _ESCAPES.get(found[0]) or f"\\u{code:04X}"


def _text(value: str) -> str:
    return f'"{value}"' if value.isalpha() else f'"{_UNSEEN.sub(_escape, value)}"'


def _unless(value: str | None, default: str | None = "") -> str | None:
    return None if value is None or value == default else _text(value)


def _paragraphs(note: str) -> str | None:
    if "\n" not in note:
        return _unless(note)
    return '"""\n' + "\n".join(_text(line)[1:-1] for line in note.split("\n")) + '"""'


def _key(name: str) -> str:
    return name if _BARE_KEY.fullmatch(name) else _text(name)


def _list(values: Sequence[str]) -> str:
    return f"[{', '.join(map(_text, values))}]"


def _one_or_list(values: Sequence[str]) -> str:
    return _text(values[0]) if len(values) == 1 else _list(values)


def _mapping(pairs: Iterable[tuple[str, str]]) -> str | None:
    written = ", ".join(f"{_text(key)} = {value}" for key, value in pairs)
    return f"{{ {written} }}" if written else None


def _entry(**values: str | None) -> str:
    """An inline table, or only its first value where it has no other."""
    pairs = [f"{key} = {value}" for key, value in values.items() if value]
    return f"{{ {', '.join(pairs)} }}" if len(pairs) > 1 else pairs[0].partition(" = ")[2]


def _number(value: float | None) -> str | None:
    return None if value is None else repr(float(value))


@lru_cache(maxsize=1 << 12)
def _tags(tags: Tags) -> str | None:
    joined = ";".join(tags)
    return _unless(joined) if split_tags(joined) == tags else _list(tags)


def _top(grammar: Grammar) -> Section:
    section = Section("")
    section.put(format=str(FORMAT), affixes=_unless(grammar.affixes), note=_paragraphs(grammar.note))
    section.put_list("corpus", grammar.sources, _source)
    return section


def _source(source: Source) -> str:
    return _entry(
        path=_text(source.path.replace("\0", "\ufffd")),
        checksum=_unless(source.checksum),
        encoding=_unless(source.encoding, None),
        tier=_unless(source.tier, None),
    )


def _orthography(orthography: Orthography) -> Section:
    section = Section("orthography")
    section.put(
        letters=_unless(orthography.letters),
        apostrophe=_unless(orthography.apostrophe, "inside"),
        multigraphs=_list(orthography.multigraphs) if orthography.multigraphs else None,
        equivalents=_mapping((old, _text(new)) for old, new in dict(orthography.equivalents).items()),
        case=_unless(orthography.case, "lower"),
    )
    return section


def _spelling(grammar: Grammar) -> tuple[Section, Section]:
    def write(rule: SpellingRule) -> str:
        written = str(rule.rewrite)
        _parse_rule(written, grammar.sets)
        classes = _list(rule.classes) if rule.classes else None
        return _entry(
            rule=_text(written), status=_text(rule.status), classes=classes, note=_unless(rule.note)
        )

    sets, spelling = Section("sets"), Section("spelling")
    sets.put(**{named.name: _list(named.letters) for named in grammar.sets})
    spelling.put_list("rules", grammar.rules, write)
    return sets, spelling


_parse_rule = lru_cache(maxsize=1 << 10)(Rewrite.parse)


def _slot(slot: Slot) -> Section:
    section = Section("slot", slot)
    section.put(
        name=_text(slot.name),
        side=_text(slot.side),
        required=slot.required and "true",
        edited=slot.edited and "true",
        note=_paragraphs(slot.note),
    )
    section.put_list(
        "affixes", slot.affixes, lambda affix: _entry(form=_text(affix.form), tags=_tags(affix.tags))
    )
    return section


def _class(cls: InflectionClass) -> Section:
    _refuse(class_flaws(cls))
    section = Section("class", cls)
    section.put(
        id=_text(cls.id),
        name=_unless(cls.name),
        pos=_unless(cls.pos, None),
        status=_text(cls.status),
        method=_unless(cls.method, "manual"),
        confidence=_number(cls.confidence),
        edited=cls.edited and "true",
        note=_paragraphs(cls.note),
        citation=_template(cls.citation),
        slots=_list(cls.slots) if cls.slots else None,
    )
    section.put_list("cells", cls.cells, _cell)
    section.put_list("suggested", cls.suggested, _cell)
    section.put_list("lexemes", cls.lexemes, lambda lexeme: _lexeme(lexeme, cls.citation))
    return section


@lru_cache(maxsize=1 << 14)
def _template(template: Template) -> str:
    return _text(str(template))


def _cell(cell: Cell) -> str:
    takes_slots = None if cell.takes_slots else "false"
    return _entry(template=_template(cell.template), tags=_tags(cell.tags), takes_slots=takes_slots)


def _lexeme(lexeme: Lexeme, citation: Template) -> str:
    """As `_entry` would write it, unrolled: nearly all of a file is lexemes."""
    lemma, stem, rest = lexeme.lemma, lexeme.stem, ""
    # `isalpha` rules out the empty stem and one that begins with a mark, which reading would not find.
    if not (len(stem) == 1 and stem[0][:1].isalpha() and citation.fill(stem) == lemma):
        rest = f", stem = {_one_or_list(stem)}"
    if lexeme.status != "member":
        rest += f', status = "{lexeme.status}"'
    if lexeme.confidence is not None:
        rest += f", confidence = {float(lexeme.confidence)!r}"
    if lexeme.exceptions:
        rest += f", exceptions = {_mapping((key, _one_or_list(forms)) for key, forms in lexeme.exceptions)}"
    if lexeme.note:
        rest += f", note = {_text(lexeme.note)}"
    return f"{{ lemma = {_text(lemma)}{rest} }}" if rest else _text(lemma)
