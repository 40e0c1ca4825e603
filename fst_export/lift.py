"""The lexicon in LIFT 0.13, as FLEx writes and imports it.

FLEx matches entries and senses by their ids alone. So an entry that came from a LIFT file goes back as it
came, with what the grammar has learnt added to it, and the ids of our own entries follow their words.

FLEx takes every `variant` for an allomorph, so inflected forms go in a custom field, as do the morphs
and glosses of examples. A form that nobody gave is marked there, and is not taught back.
"""

from __future__ import annotations

import uuid
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import count, islice, product
from math import prod
from typing import NamedTuple
from unicodedata import normalize
from xml.etree.ElementTree import Element, ParseError, SubElement, tostring

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import fromstring

from grammars.contexts import Context
from grammars.dictionary import Article, Dictionary, Meaning
from grammars.errors import MorphError
from grammars.forms import Inflector, chains
from grammars.interlinear import interlinear
from grammars.lexicon import UNCHECKED
from grammars.markup import escaped, printable
from grammars.model import Grammar, Lexeme
from grammars.template import BARE

_NAMESPACE = uuid.UUID("5d0c3f0e-7a54-4c1b-9a52-0b8e3f6d21c7")
_FIELDS = (
    ("Paradigm", "LexEntry", "kwsVern", "Inflected forms, each with its tags."),
    ("Morphs", "LexExampleSentence", "kwsVern", "The morphs of each word."),
    ("Glosses", "LexExampleSentence", "kwsAnal", "The glosses of each word."),
)
_LARGEST_TABLE = 500
"""Forms of a lexeme beyond which its required slots are not multiplied out."""


class _Exported(NamedTuple):
    """An entry of an earlier export."""

    guid: str
    pos: str
    gloss: str


def lift(
    grammar: Grammar, name: str, language: str = "und", gloss_language: str = "en", earlier: bytes = b""
) -> str:
    """The text of a LIFT file.

    The two languages are the codes of the writing systems, which FLEx matches with its project's. Those of a
    dictionary that was taught replace the defaults. `earlier` is the export that this one replaces: a word
    keeps the id that it had there, even if its gloss or its part of speech has changed since.
    """
    dictionary = Dictionary(grammar)
    own, other = dictionary.languages
    language = own if own and language == "und" else language
    gloss_language = other if other and gloss_language == "en" else gloss_language
    inflectors = {cls.id: Inflector(grammar, cls) for cls in grammar.approved}
    ours = [x for x in dictionary.articles if not (x.given and x.given.lift)]
    guids = _guids(grammar, name, ours, earlier)
    headers: list[Element] = []
    entries = []
    theirs = [article for article in dictionary.articles if article not in guids]
    for article in theirs + sorted(ours, key=lambda article: (article.headword, article.kind)):
        forms = (form for cls, lexeme in article.lexemes for form in _table(inflectors[cls.id], lexeme))
        said = dict.fromkeys(" · ".join(parts) for parts in article.words)
        taught = {parts[0] for parts in article.words}
        predicted = (f"{' · '.join(parts)} {UNCHECKED}" for parts in forms if parts[0] not in taught)
        paradigm = " | ".join([*said, *dict.fromkeys(predicted)])
        if article in guids:
            entries.append(_entry(article, guids[article], paradigm, language, gloss_language))
        else:
            entries.append(_updated(article, paradigm, headers))
    start = '<?xml version="1.0" encoding="UTF-8"?>\n<lift version="0.13" producer="morph-tui">'
    return "\n".join([start, _header(headers), *entries, "</lift>\n"])


def _guid(*parts: object) -> str:
    return str(uuid.uuid5(_NAMESPACE, ascii(parts)))


def _guids(grammar: Grammar, name: str, articles: Sequence[Article], earlier: bytes) -> dict[Article, str]:
    """An id is made from the grammar's name, the headword and its meaning, never its place among homonyms."""
    exported = _exported(earlier)
    taken = {entry.id for entry in grammar.entries if entry.lift}
    alive = {(x.lemma, x.gloss) for cls in grammar.classes for x in cls.lexemes if x.gloss}
    alike: dict[tuple[str, str], list[tuple[Article, Meaning]]] = defaultdict(list)
    for article in articles:
        headword = article.signed(article.headword)
        alike[headword, article.kind].append((article, next(iter(article.meanings), Meaning())))
    guids: dict[Article, str] = {}
    for key, homonyms in alike.items():
        for closeness in ("the same", "relabelled", "glossed anew"):
            for article, meaning in homonyms:
                free = [old for old in exported.get(key, ()) if old.guid not in taken]
                if closeness == "the same":
                    free = [old for old in free if (old.pos, old.gloss) == (meaning.pos, meaning.gloss)]
                elif closeness == "relabelled":
                    free = [old for old in free if old.gloss == meaning.gloss != ""]
                elif len(free) > 1 or sum(x not in guids for x, _ in homonyms) > 1:
                    continue
                else:
                    free = [old for old in free if (key[0], old.gloss) not in alive]
                if free and article not in guids:
                    guids[article] = free[0].guid
                    taken.add(free[0].guid)
        for article, meaning in homonyms:
            if article not in guids:
                pos = meaning.pos if article.kind == "stem" else ""  # An affix has a sense for each.
                made = (_guid(name, *key, pos, meaning.gloss, number) for number in count())
                guids[article] = next(guid for guid in made if guid not in taken)
                taken.add(guids[article])
    return guids


def _exported(earlier: bytes) -> dict[tuple[str, str], list[_Exported]]:
    def value(entry: Element, path: str) -> str:
        return next((each.get("value", "") for each in entry.iterfind(path)), "")

    try:
        entries = fromstring(earlier).findall("entry[@guid]")
    except (ParseError, DefusedXmlException):
        return {}
    found = defaultdict(list)
    for entry in entries:
        headword = entry.findtext("citation/form/text") or entry.findtext("lexical-unit/form/text", "")
        meaning = value(entry, "sense/grammatical-info"), entry.findtext("sense/gloss/text", "")
        found[headword, value(entry, "trait[@name='morph-type']")].append(
            _Exported(entry.get("guid", ""), *meaning)
        )
    return found


def _header(theirs: Sequence[Element]) -> str:
    """The ranges and custom fields of the person's dictionaries, and our own fields."""
    ours = "".join(
        f'<field tag="{tag}">{_form("en", about)}'
        f"{_form('qaa-x-spec', f'Class={owner}; Type=String; WsSelector={system}')}</field>"
        for tag, owner, system, about in _FIELDS
    )
    headers = [*theirs, fromstring(f"<header><fields>{ours}</fields></header>")]
    merged = Element("header")
    merged.extend([each for header in headers for each in header.findall("description")][:1])
    for group, name in (("ranges", "id"), ("fields", "tag")):
        members: dict[str | None, Element] = {}
        for member in (each for header in headers for each in header.iterfind(f"{group}/*")):
            members.setdefault(member.get(name), member).tail = "\n"
        if members:
            SubElement(merged, group).extend(members.values())
    return tostring(merged, encoding="unicode")


def _entry(article: Article, guid: str, paradigm: str, own: str, other: str) -> str:
    order = f' order="{article.homonym}"' * bool(article.homonym)
    headword = article.signed(article.headword)
    lines = [
        f'<entry id="{escaped(headword)}_{guid}" guid="{guid}"{order}>',
        f"<lexical-unit>{_form(own, article.signed(article.form))}</lexical-unit>",
        _trait("morph-type", article.kind),
        f"<citation>{_form(own, headword)}</citation>" * (article.headword != article.form),
        *(_variant(article, form, when, own) for form, when in article.allomorphs),
        _field("Paradigm", own, paradigm),
        f"<note>{_form(other, article.note)}</note>" * bool(article.note and not article.given),
        *(
            _sense(meaning, _sense_id(guid, n, meaning), own, other)
            for n, meaning in enumerate(article.meanings)
        ),
    ]
    return "\n  ".join(filter(None, lines)) + "\n</entry>"


def _sense_id(guid: str, number: int, meaning: Meaning) -> str:
    return _guid(guid, meaning.pos, meaning.gloss, meaning.definition) if number else _guid(guid)


def _updated(article: Article, paradigm: str, headers: list[Element]) -> str:
    """The person's own entry with new allomorphs, senses and forms. Its file's header joins `headers`."""
    given = article.given
    assert given
    try:
        *header, entry = fromstring(f"<lift>{given.lift}</lift>")
    except (ParseError, DefusedXmlException, ValueError):
        raise MorphError(
            f"The XML kept for the entry {given.headword} is damaged: teach its LIFT file again."
        ) from None
    headers += header
    own, other, before = given.language, given.gloss_language or "en", tostring(entry)
    senses = [each for each in entry.iter() if each.tag in ("sense", "subsense")]
    by_id = {sense.get("id"): sense for sense in senses}
    for number, meaning in enumerate(article.meanings):
        if number >= len(given.senses) or (not meaning.id and number >= len(senses)):
            _insert(entry, _sense(meaning, _sense_id(given.id, 1, meaning), own, other))
        elif (sense := by_id.get(meaning.id) if meaning.id else senses[number]) is not None:
            sense.set("id", meaning.id or _guid(given.id or given.headword, number))
            _correct(sense, meaning, other)
    for form, when in article.allomorphs:
        if form not in given.allomorphs:
            _insert(entry, _variant(article, form, when, own))
    if paradigm:
        field = entry.find("field[@type='Paradigm']")
        if field is None:
            _insert(entry, _field("Paradigm", own, paradigm))
        elif (text := field.find("form/text")) is not None and not len(text):
            theirs = (x for x in (text.text or "").split(" | ") if x and not x.endswith(UNCHECKED))
            text.text = " | ".join(dict.fromkeys([*theirs, *printable(paradigm).split(" | ")]))
    if tostring(entry) != before:
        entry.attrib.pop("dateModified", None)  # FLEx skips an entry whose date is the one that it has.
    return tostring(entry, encoding="unicode")


def _insert(entry: Element, xml: str) -> None:
    """Add an element after the last of its kind."""
    new = fromstring(xml)
    entry.insert(max((n + 1 for n, each in enumerate(entry) if each.tag == new.tag), default=len(entry)), new)


def _correct(sense: Element, meaning: Meaning, language: str) -> None:
    """Put in a gloss or a part of speech that has been changed in the grammar."""
    glosses = [x.find("text") for x in sense.findall("gloss") if x.get("lang") == language]
    text = next((x for x in glosses if x is not None and "".join(x.itertext()).strip()), None)
    if text is None:
        sense.extend([fromstring(_gloss(language, meaning.gloss))] if meaning.gloss else [])
    elif meaning.gloss and normalize("NFC", "".join(text.itertext())).split() != meaning.gloss.split():
        text.clear()
        text.text = printable(meaning.gloss)
    if meaning.pos and (info := sense.find("grammatical-info")) is not None and info.get("value"):
        is_same = normalize("NFC", info.get("value", "")) == normalize("NFC", meaning.pos)
        info.set("value", info.get("value", "") if is_same else printable(meaning.pos))


def _variant(article: Article, form: str, when: Context | None, own: str) -> str:
    kind = "bound stem" if article.given and article.given.bound else article.kind
    traits = _traits([("morph-type", kind), *(("environment", each) for each in _environments(when))])
    return f"<variant>{_form(own, article.signed(form))}{traits}</variant>"


def _sense(meaning: Meaning, id: str, own: str, other: str) -> str:
    info = f'<grammatical-info value="{escaped(meaning.pos)}">{_traits(meaning.traits)}</grammatical-info>'
    parts = [
        f'<sense id="{id}">',
        info * bool(meaning.pos or meaning.traits),
        _gloss(other, meaning.gloss) * bool(meaning.gloss),
        f"<definition>{_form(other, meaning.definition)}</definition>" * bool(meaning.definition),
    ]
    for example in meaning.examples:
        lines = _field("Morphs", own, example.morphs) + _field("Glosses", other, example.gloss)
        translation = (
            f'<translation type="Free translation">{_form(other, example.translation)}</translation>'
        )
        translation *= bool(example.translation)
        parts.append(f"\n    <example>{_form(own, example.text)}{translation}{lines}</example>")
    return "".join([*parts, "</sense>"])


def _table(inflector: Inflector, lexeme: Lexeme) -> Iterator[tuple[str, ...]]:
    """The forms with only the required slots filled. A bare stem that has no tags says nothing more."""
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
                elif tags or cell.template != BARE:
                    yield reading.word, tags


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


def _traits(traits: Iterable[tuple[str, str]]) -> str:
    return "".join(_trait(*trait) for trait in dict.fromkeys(traits))


def _gloss(language: str, text: str) -> str:
    return f'<gloss lang="{escaped(language)}"><text>{escaped(text)}</text></gloss>'
