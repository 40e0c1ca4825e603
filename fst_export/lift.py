"""The lexicon in LIFT 0.13, as FLEx writes and imports it: an entry for each lexeme, affix and whole word.

FLEx takes every `variant` for an allomorph, so inflected forms go in a custom field, as do the morphs
and glosses of examples.
"""

from __future__ import annotations

import uuid
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice, product, zip_longest
from math import prod

from grammars import leipzig
from grammars.contexts import Context
from grammars.features import PARTS_OF_SPEECH
from grammars.forms import Inflector, chains
from grammars.interlinear import cell_morphs, interlinear
from grammars.markup import escaped
from grammars.model import Cell, Example, Grammar, InflectionClass, Lexeme, Word

_NAMESPACE = uuid.UUID("5d0c3f0e-7a54-4c1b-9a52-0b8e3f6d21c7")
_SIGNS = {"prefix": "{}-", "suffix": "-{}", "infix": "-{}-", "proclitic": "{}=", "enclitic": "={}"}
_FIELDS = (
    ("Paradigm", "LexEntry", "kwsVern", "Inflected forms, each with its tags."),
    ("Morphs", "LexExampleSentence", "kwsVern", "The morphs of each word."),
    ("Glosses", "LexExampleSentence", "kwsAnal", "The glosses of each word."),
)
_LARGEST_TABLE = 500
"""Forms of a lexeme beyond which its required slots are not multiplied out."""

Trait = tuple[str, str]


@dataclass
class _Entry:
    lexeme: str
    type: str = "stem"
    citation: str = ""
    pos: str = ""
    gloss: str = ""
    note: str = ""
    traits: list[Trait] = field(default_factory=list)
    variants: list[tuple[str, Context | None]] = field(default_factory=list)
    forms: list[tuple[str, ...]] = field(default_factory=list)
    """Each a form and its tags, and the morphs and the gloss of one that was taught with them."""
    examples: list[Example] = field(default_factory=list)

    @property
    def headword(self) -> str:
        return self.citation or self.lexeme


def lift(grammar: Grammar, name: str, language: str = "und", gloss_language: str = "en") -> str:
    """The two languages are the codes of the writing systems, which FLEx matches with its project's."""
    entries = [entry for cls in grammar.approved for entry in _lexemes(grammar, cls)]
    entries += _taught(grammar, entries)
    entries += _merged(entry for cls in grammar.approved for entry in _affixes(grammar, cls))
    entries.sort(key=lambda entry: (entry.headword, entry.type))
    totals, numbers = Counter((entry.headword, entry.type) for entry in entries), Counter[tuple[str, str]]()
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>\n<lift version="0.13" producer="morph-tui">',
        "<header><fields>",
        *(
            f'  <field tag="{tag}">{_form("en", about)}'
            f"{_form('qaa-x-spec', f'Class={owner}; Type=String; WsSelector={system}')}</field>"
            for tag, owner, system, about in _FIELDS
        ),
        "</fields></header>",
    ]
    for entry in entries:
        numbers[key := (entry.headword, entry.type)] += 1
        # The same entry has the same id in every export, so that FLEx updates it and does not add another.
        guid = uuid.uuid5(_NAMESPACE, ascii((name, *key, numbers[key])))
        order = f' order="{numbers[key]}"' * (totals[key] > 1)
        lines.append(f'<entry id="{escaped(entry.headword)}_{guid}" guid="{guid}"{order}>')
        lines += [*("  " + line for line in _content(entry, language, gloss_language)), "</entry>"]
    return "\n".join([*lines, "</lift>\n"])


def _lexemes(grammar: Grammar, cls: InflectionClass) -> Iterator[_Entry]:
    inflector = Inflector(grammar, cls)
    for lexeme in cls.members:
        stems = (*lexeme.variants, *(stem for _, stem in lexeme.stems))
        is_whole = len(lexeme.stem) == 1
        yield _Entry(
            lexeme.stem[0] if is_whole else lexeme.lemma,
            "stem",
            lexeme.lemma if is_whole and lexeme.stem != (lexeme.lemma,) else "",
            cls.pos or "",
            lexeme.gloss,
            lexeme.note,
            [_class_trait(cls), *(("exception-feature", feature) for feature in lexeme.features)],
            [(stem[0], None) for stem in dict.fromkeys(stems) if is_whole and stem != lexeme.stem],
            list(dict.fromkeys(_table(inflector, lexeme))),
        )


def _table(inflector: Inflector, lexeme: Lexeme) -> Iterator[tuple[str, ...]]:
    """The forms with only the required slots filled. A headword that has no tags says nothing more."""
    cls = inflector.cls
    sides = [tuple(slot for slot in side if slot.required) for side in (inflector.before, inflector.after)]
    size = len(cls.cells) * prod(len(slot.affixes) for side in sides for slot in side)
    fillings = list(product(*map(chains, sides))) if size <= _LARGEST_TABLE or not any(sides) else []
    for cell in cls.cells:
        for before, after in fillings if cell.takes_slots else [((), ())]:
            for reading in inflector.realize(lexeme, cell, before, after):
                tags = ";".join(
                    tag for tag in reading.tags if tag != (cls.id if cls.pos is None else cls.pos)
                )
                if cell.gloss or any(affix.gloss for _, affix in before + after):
                    yield reading.word, tags, *interlinear(reading)[:2]
                elif tags or reading.word != lexeme.lemma:
                    yield reading.word, tags


def _taught(grammar: Grammar, listed: Sequence[_Entry]) -> list[_Entry]:
    """Put each whole word and glossed sentence under a lemma, and give the entries that no class has."""
    by_lemma: dict[str, list[_Entry]] = defaultdict(list)
    for entry in listed:
        by_lemma[entry.headword].append(entry)
    hosts: dict[tuple[str, str], _Entry] = {}
    added = []
    for word in sorted(grammar.words, key=lambda word: word.form != word.lemma):
        pos = _pos(word, by_lemma[word.lemma])
        host = _host(word, pos, by_lemma[word.lemma])
        if host is None:
            senses = (x.gloss for x in by_lemma[word.lemma] if x.gloss in leipzig.split(word.gloss))
            gloss = next(senses, word.gloss * (word.form == word.lemma))
            host = _Entry(word.lemma, pos=pos, gloss=gloss, note=word.note)
            by_lemma[word.lemma].append(host)
            added.append(host)
        hosts[word.morphs or leipzig.UNKNOWN, word.gloss or leipzig.UNKNOWN] = host
        tags = ";".join(word.tags[bool(pos) :])
        is_glossed = word.morphs or word.gloss not in ("", host.gloss)
        form = (word.form, tags, word.morphs, word.gloss) if is_glossed else (word.form, tags)
        if form != (word.lemma, "") and form not in host.forms:
            host.forms.append(form)
    for example in grammar.examples:
        if entries := [hosts[lines] for lines in _glossed(example) if lines in hosts]:
            min(entries, key=lambda entry: len(entry.examples)).examples.append(example)
    return added


def _glossed(example: Example) -> Iterator[tuple[str, str]]:
    pairs = zip_longest(example.morphs.split(), example.gloss.split(), fillvalue=leipzig.UNKNOWN)
    return (pair for pair in pairs if set(pair) != {leipzig.UNKNOWN})


def _host(word: Word, pos: str, homonyms: Sequence[_Entry]) -> _Entry | None:
    """The entry that a word is a form of. A headword with another gloss is another homonym."""
    glosses = leipzig.split(word.gloss)
    is_any = not glosses or word.form != word.lemma
    fitting = (
        entry
        for entry in homonyms
        if pos in ("", entry.pos) and (is_any or entry.gloss in ("", word.gloss, *glosses))
    )
    return max(fitting, key=lambda entry: entry.gloss in glosses, default=None)


def _pos(word: Word, entries: Sequence[_Entry]) -> str:
    """A glossed word has a tag for each affix, and one more if it has a part of speech."""
    tag, glosses = "".join(word.tags[:1]), leipzig.split(word.gloss) if word.morphs else []
    if glosses and len(word.tags) == len(glosses):
        return tag
    is_known = tag in PARTS_OF_SPEECH or any(entry.pos == tag for entry in entries)
    return tag * (is_known and tag not in glosses)


def _affixes(grammar: Grammar, cls: InflectionClass) -> Iterator[_Entry]:
    pos, inflectional = cls.pos or "", ("type", "inflAffix")
    for cell in cls.cells:
        for type, form, gloss in _cell_affixes(cls, cell):
            entry = _Entry(
                _signed(type, form), type, "", pos, gloss, traits=[inflectional, _class_trait(cls)]
            )
            entry.variants += [(entry.lexeme, cell.when)] * bool(cell.when)
            yield entry
    for slot in map(grammar.slot, cls.slots):
        for affix in slot.affixes:
            types = ("proclitic", "enclitic") if affix.clitic else ("prefix", "suffix")
            type = types[slot.side == "after"]
            shapes = (shape for shape in affix.allomorphs if shape.when or shape.form != affix.form)
            yield _Entry(
                _signed(type, affix.form),
                type,
                pos=pos,
                gloss=affix.gloss or ".".join(affix.tags),
                traits=[inflectional, (f"{pos}-slot", slot.name)],
                variants=[(_signed(type, shape.form), shape.when) for shape in shapes],
            )


def _cell_affixes(cls: InflectionClass, cell: Cell) -> Iterator[tuple[str, str, str]]:
    """Each morph that has a gloss of its own, or else the cell's whole affix, glossed by its tags."""
    template, glosses = cell.template, leipzig.split(cell.gloss)
    prefixes, suffixes = cell_morphs(cell)
    morphs = [
        *(("proclitic" if each.joint == "=" else "prefix", each.text) for each in prefixes),
        *(("infix", process.infix) for process in template.processes),
        *(("enclitic" if each.joint == "=" else "suffix", each.text) for each in suffixes),
    ]
    if len(glosses) == len(morphs):
        yield from ((type, form, gloss) for (type, form), gloss in zip(morphs, glosses, strict=True) if form)
        return
    gloss = ".".join(glosses or (tag for tag in cell.tags if tag != cls.pos))
    if template.prefix and template.suffix:
        yield "circumfix", f"{template.prefix}-...-{template.suffix}", gloss
    elif template.prefix or template.suffix:
        yield "prefix" if template.prefix else "suffix", template.prefix or template.suffix, gloss
    yield from (("infix", process.infix, gloss) for process in template.processes if process.infix)


def _merged(affixes: Iterable[_Entry]) -> list[_Entry]:
    """An affix that several classes share is one entry."""
    merged: dict[tuple[str, ...], _Entry] = {}
    for entry in affixes:
        first = merged.setdefault((entry.lexeme, entry.type, entry.pos, entry.gloss), entry)
        first.traits = list(dict.fromkeys(first.traits + entry.traits))
        first.variants = list(dict.fromkeys(first.variants + entry.variants))
    return list(merged.values())


def _signed(type: str, form: str) -> str:
    return _SIGNS.get(type, "{}").format(form or leipzig.ZERO)


def _class_trait(cls: InflectionClass) -> Trait:
    return f"{cls.pos or ''}-infl-class", cls.title


def _content(entry: _Entry, own: str, other: str) -> Iterator[str]:
    morph_type = _trait("morph-type", entry.type)
    yield f"<lexical-unit>{_form(own, entry.lexeme)}</lexical-unit>{morph_type}"
    if entry.citation:
        yield f"<citation>{_form(own, entry.citation)}</citation>"
    for form, when in entry.variants:
        environments = "".join(_trait("environment", each) for each in _environments(when))
        yield f"<variant>{_form(own, form)}{morph_type}{environments}</variant>"
    if entry.forms:
        forms = " | ".join(" · ".join(parts) for parts in entry.forms)
        yield _field("Paradigm", own, forms)
    if entry.note:
        yield f"<note>{_form(other, entry.note)}</note>"
    traits = "".join(_trait(*trait) for trait in entry.traits)
    info = f'<grammatical-info value="{escaped(entry.pos)}">{traits}</grammatical-info>'
    gloss = f'<gloss lang="{escaped(other)}"><text>{escaped(entry.gloss)}</text></gloss>'
    yield f"<sense>{info * bool(entry.pos or traits)}{gloss * bool(entry.gloss)}"
    for example in entry.examples:
        lines = _field("Morphs", own, example.morphs) + _field("Glosses", other, example.gloss)
        translation = (
            f'<translation type="Free translation">{_form(other, example.translation)}</translation>'
        )
        translation *= bool(example.translation)
        yield f"  <example>{_form(own, example.text)}{translation}{lines}</example>"
    yield "</sense>"


def _environments(when: Context | None) -> Iterator[str]:
    """A context in FLEx's notation, which has no choice of letters and writes any number as up to two."""
    if when is None:
        return
    steps: list[Sequence[str]] = []
    for item in (*when.left, None, *when.right):
        if item is None or item.kind == "edge":
            steps.append(["#" if item else "_"])
        else:
            choices = [f"[{item.values[0]}]"] if item.kind == "set" else item.values
            patterns = {"": "{0}", "?": "({0})", "*": "({0}) ({0})"}
            steps.append([patterns[item.repeat].format(choice) for choice in choices])
    for chosen in islice(product(*steps), 100):
        yield "/ " + " ".join(chosen)


def _form(language: str, text: str) -> str:
    return f'<form lang="{escaped(language)}"><text>{escaped(text)}</text></form>'


def _field(type: str, language: str, text: str) -> str:
    return text and f'<field type="{type}">{_form(language, text)}</field>'


def _trait(name: str, value: str) -> str:
    return f'<trait name="{escaped(name)}" value="{escaped(value)}"/>'
