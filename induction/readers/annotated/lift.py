"""Dictionaries in LIFT, the Lexicon Interchange Format of FLEx, WeSay and The Combine."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import starmap, zip_longest
from unicodedata import is_normalized
from xml.etree.ElementTree import Element, tostring

from grammars.leipzig import split
from grammars.lexicon import UNCHECKED, LexicalEntry, Sense
from induction.readers.annotated.headwords import inflected, kind_written, others, plain, tags_of
from induction.readers.annotated.records import Entry, Kind, Record, Sentence, Skipped, Token
from induction.readers.annotated.source import elements, line_of, text_of, tidy
from induction.readers.annotated.tiers import Chooser
from induction.readers.annotated.words import Cell, analysed, bare, kind_named

Texts = dict[str, str]
"""One thing in each of several writing systems."""

_TAG = re.compile(r"(?:\([^()]*\)|[^;])+")
_SPELLING = re.compile(r"variant|variante|spell|dialect|^$", re.IGNORECASE)
_AS_REFERENCES = str.maketrans({"'": "&apos;", "\n": "&#10;", "\t": "&#9;", "\r": "&#13;"})


@dataclass
class _Example:
    text: Texts
    translation: Texts
    morphs: list[str]
    """These and the glosses are in the fields of our own export."""
    glosses: list[str]


@dataclass
class _Sense:
    id: str
    pos: str
    inflection_class: str
    glosses: list[tuple[str, str]]
    definition: Texts
    examples: list[_Example]


@dataclass
class _Article:
    id: str
    guid: str
    line: int
    homonym: int
    morph_type: str
    lexeme: Texts
    citation: Texts
    senses: list[_Sense]
    paradigm: Texts
    """The field in which our own export lists the inflected forms."""
    variants: list[tuple[Texts, tuple[str, ...]]] = field(default_factory=list)
    """Each with its tags, if it is an inflected form."""
    variant_of: list[tuple[str, tuple[str, ...]]] = field(default_factory=list)
    """The ids of its main entries or senses, each with its tags as a form of them."""
    xml: str = ""

    @property
    def kind(self) -> Kind | None:
        return kind_named(self.morph_type)


def text(blocks: Iterable[str], chooser: Chooser) -> Iterator[str]:
    """The headwords that are words, and the example sentences."""
    articles, systems = _read(blocks, chooser)
    for article in articles:
        for system in systems:
            headword = article.citation.get(system) or article.lexeme.get(system, "")
            if (article.kind or kind_written(headword)) in ("stem", "phrase") and plain(headword):
                yield plain(headword)
            for sense in article.senses:
                yield from (each.text[system] for each in sense.examples if system in each.text)


def records(blocks: Iterable[str], chooser: Chooser) -> Iterator[Record]:
    articles, (system, *_) = _read(blocks, chooser, keep_xml=True)
    glosses = [pair for article in articles for sense in article.senses for pair in sense.glosses] or [
        pair for article in articles for sense in article.senses for pair in sense.definition.items()
    ]
    first = dict(reversed(glosses))
    ranked = Counter(language for language, _ in glosses).most_common()
    language = chooser.language({name: first[name] for name, _ in ranked})
    by_id = {
        name: article
        for article in articles
        for name in (article.id, article.guid, *(sense.id for sense in article.senses))
        if name
    }
    folded = set()
    for article in articles:
        for main, tags in article.variant_of:
            if main in by_id and by_id[main] is not article:
                by_id[main].variants.append((article.lexeme or article.citation, tags))
                folded |= set() if article.senses else {id(article)}
    entries: list[Entry] = []
    waiting: tuple[LexicalEntry, ...] = ()
    for article in articles:
        # An entry that has no record of its own, as a variant has not, is kept with the next.
        waiting += (replace(_kept(article, system, language), variant=id(article) in folded),)
        if not plain(article.citation.get(system) or article.lexeme.get(system, "")):
            yield Skipped(chooser.path, article.line, f"it has no headword in {system}")
        elif id(article) not in folded:
            entries += (replace(each, kept=waiting) for each in _entries(article, system, language))
            waiting = ()
    if entries:
        entries[-1] = replace(entries[-1], kept=entries[-1].kept + waiting)
    yield from _with_lemmas(entries)


def _kept(article: _Article, system: str, language: str) -> LexicalEntry:
    """All that is needed to give an entry back, even one that teaches no word."""
    lexeme = article.lexeme.get(system, "")
    headword = plain(article.citation.get(system) or lexeme)
    senses = (
        Sense(dict(reversed(x.glosses)).get(language, ""), x.pos, x.id, x.definition.get(language, ""))
        for x in article.senses
    )
    return LexicalEntry(
        headword,
        article.kind or kind_written(lexeme or headword),
        tuple(senses),
        "".join(others(headword, [lexeme])),
        others(headword, (texts.get(system, "") for texts, tags in article.variants if not tags)),
        article.homonym,
        article.guid or article.id,
        system,
        language,
        article.xml,
        bound=article.morph_type.startswith("bound"),
    )


def _with_lemmas(entries: Sequence[Entry]) -> Iterator[Entry]:
    """A form that is both listed and glossed in an example is given once, in the example, with its tags."""
    listed = {
        (t.morphs, t.gloss): (entry, t) for entry in entries for t in entry.forms if t.morphs and t.form
    }
    shown = {(t.morphs, t.gloss) for entry in entries for example in entry.examples for t in example.tokens}

    def completed(token: Token) -> Token:
        if (token.morphs, token.gloss) not in listed:
            return token
        entry, form = listed[token.morphs, token.gloss]
        glosses = split(token.gloss)
        stem = next((n for n, gloss in enumerate(glosses) if gloss in entry.glosses), None)
        kinds: tuple[Kind, ...] = ()
        if stem is not None:
            kinds = tuple(
                "stem" if n == stem else "prefix" if n < stem else "suffix" for n in range(len(glosses))
            )
        return replace(token, lemma=form.lemma, tags=form.tags, pos=entry.pos, morph_kinds=kinds)

    for entry in entries:
        yield replace(
            entry,
            forms=tuple(t for t in entry.forms if not t.morphs or (t.morphs, t.gloss) not in shown),
            examples=tuple(replace(s, tokens=tuple(map(completed, s.tokens))) for s in entry.examples),
        )


def _read(
    blocks: Iterable[str], chooser: Chooser, *, keep_xml: bool = False
) -> tuple[list[_Article], list[str]]:
    """The entries, and the writing systems to take. FLEx puts the main one first."""
    articles, header = [], ""
    for element in elements(blocks, chooser.path, lambda parent, _: parent == "lift"):
        if element.tag == "header":
            for each in element.iterfind("ranges/range[@href]"):  # FLEx writes the person's folders here.
                each.set("href", re.split(r"[/\\]", each.get("href", ""))[-1])
            header = _xml(element)
        elif element.tag == "entry" and not element.get("dateDeleted"):
            articles.append(_article(element))
            # The header declares the dictionary's custom fields, and is kept with the first entry.
            articles[-1].xml, header = header + _xml(element) if keep_xml else "", ""
    spellings = [texts for article in articles if (texts := article.lexeme or article.citation)]
    examples: Texts = {}
    for texts in spellings:
        examples = examples if texts.keys() <= examples.keys() else texts | examples
    usual = Counter(system for texts in spellings for system in texts).most_common(1)
    return articles, chooser.choose("a LIFT dictionary", examples, [system for system, _ in usual])


def _xml(element: Element) -> str:
    """An element on one line and without its indentation, safe from being normalised."""

    def compact(parent: Element) -> None:
        parent.text = parent.text if parent.text and parent.text.strip() else None
        for child in parent:
            child.tail = child.tail if child.tail and child.tail.strip() else None
            if child.tag != "text":
                compact(child)

    # An attribute with a space in its name is the line number, which our parser adds.
    element.attrib = {name: value for name, value in element.attrib.items() if " " not in name}
    element.tail = None
    compact(element)
    text = tostring(element, encoding="unicode").translate(_AS_REFERENCES)
    return text if is_normalized("NFC", text) else text.encode("ascii", "xmlcharrefreplace").decode()


def _article(entry: Element) -> _Article:
    order = entry.get("order", "")
    article = _Article(
        tidy(entry.get("id", "")),
        entry.get("guid", ""),
        line_of(entry),
        int(order) if re.fullmatch(r"[0-9]{1,4}", order) else 0,
        _trait(entry, "morph-type"),
        _texts(entry.find("lexical-unit")),
        _texts(entry.find("citation")),
        [],
        _texts(entry.find("field[@type='Paradigm']")),
    )
    for sense in entry.findall("sense"):
        main = _sense(sense)
        for subsense in [main, *map(_sense, sense.iter("subsense"))]:
            article.senses.append(replace(subsense, pos=subsense.pos or main.pos))
    for variant in entry.findall("variant"):
        article.variants.append((_texts(variant), tags_of(_trait(variant, "paradigm"))))
    for relation in entry.findall("relation"):
        if types := [each.get("value", "") for each in relation.findall("trait[@name='variant-type']")]:
            # A type is one name, however many words it has: `Past Participle`.
            tags = tuple(".".join(name.split()) for name in types if not _SPELLING.search(name.strip()))
            article.variant_of.append((tidy(relation.get("ref", "")), tags))
    return article


def _sense(sense: Element) -> _Sense:
    info = sense.find("grammatical-info")
    info = Element("") if info is None else info
    glosses = [(gloss.get("lang", ""), text_of(gloss.find("text"))) for gloss in sense.findall("gloss")]
    return _Sense(
        sense.get("id", ""),
        info.get("value", ""),
        _trait(info, "infl-class"),
        [pair for pair in glosses if pair[1]],
        _texts(sense.find("definition")),
        list(map(_example, sense.findall("example"))),
    )


def _example(example: Element) -> _Example:
    lines = (text_of(example.find(f"field[@type='{name}']/form/text")) for name in ("Morphs", "Glosses"))
    return _Example(_texts(example), _texts(example.find("translation")), *map(str.split, lines))


def _entries(article: _Article, system: str, language: str) -> Iterator[Entry]:
    """One entry for each part of speech."""
    lexeme = article.lexeme.get(system, "")
    headword = plain(article.citation.get(system) or lexeme)
    listed = [(texts[system], tags) for texts, tags in article.variants if system in texts]
    variants = others(headword, (form for form, tags in listed if not tags))
    forms = (
        *(replace(inflected(headword, form, ""), tags=tags) for form, tags in listed if tags),
        *_paradigm(headword, article.paradigm.get(system, "")),
    )
    parts: dict[str, list[_Sense]] = {}
    for sense in article.senses:
        parts.setdefault(sense.pos, []).append(sense)
    for pos, senses in (parts or {"": []}).items():
        glosses = (gloss for sense in senses for name, gloss in sense.glosses if name == language)
        yield Entry(
            headword,
            article.kind or kind_written(lexeme or headword),
            pos,
            tuple(dict.fromkeys(glosses)),
            "; ".join(sense.definition[language] for sense in senses if language in sense.definition),
            article.homonym,
            "".join(others(headword, [lexeme])),
            variants,
            forms,
            tuple(_examples(senses, system, language, article.line)),
            next((sense.inflection_class for sense in senses if sense.inflection_class), ""),
            article.line,
        )


def _paradigm(headword: str, listed: str) -> Iterator[Token]:
    """`hablo · PRS;1;SG | hablé · PST;1;SG`, where morphs and a gloss may follow a form's tags.

    A form that we only predicted is passed over.
    """
    for item in f"{listed} ".split(" | "):
        form, *said = (part.strip() for part in re.split(r"(?<= )·(?= )", item + " "))
        if form and said and not said[-1].endswith(UNCHECKED):
            label, morphs, gloss = [*said, "", ""][:3]
            yield Token(form, headword, tuple(_TAG.findall(label)), morphs=morphs, gloss=gloss)


def _examples(senses: Sequence[_Sense], system: str, language: str, line: int) -> Iterator[Sentence]:
    for example in (each for sense in senses for each in sense.examples):
        words = example.text.get(system, "").split()
        cells = list(starmap(Cell, zip_longest(example.morphs, example.glosses, fillvalue="")))
        tokens = [analysed(word, (cell,)) for word, cell in zip(words, cells, strict=False)]
        if tokens := tokens if len(cells) == len(words) else list(map(bare, words)):
            translation = example.translation.get(language) or next(iter(example.translation.values()), "")
            yield Sentence(tuple(tokens), translation=translation, line=line)


def _texts(parent: Element | None) -> Texts:
    """A recording is kept as a form too, whose text is the name of its file."""
    forms = [] if parent is None else parent.findall("form")
    texts = {form.get("lang", ""): text_of(form.find("text")) for form in forms}
    return {system: text for system, text in texts.items() if text and not system.endswith("-audio")}


def _trait(parent: Element, name: str) -> str:
    traits = (trait for trait in parent.findall("trait") if trait.get("name", "").endswith(name))
    return ", ".join(trait.get("value", "") for trait in traits)
