"""Interlinear texts from FLEx. Each writing system is a tier, and FLEx puts the baseline's first."""

from __future__ import annotations

import sys
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple
from xml.etree.ElementTree import Element

from grammars.leipzig import ZERO
from induction.readers.annotated.cleaning import SIGNS, clean_morphs, tidy
from induction.readers.annotated.records import Record, Sentence, Token
from induction.readers.annotated.source import elements, line_of
from induction.readers.annotated.tiers import Chooser
from induction.readers.annotated.words import (
    Cell,
    analysed,
    bare,
    kind_named,
    spaces_after,
    with_infixes,
    with_punctuation,
)

Item = tuple[str, str, str]
"""A type such as `txt` or `gls`, a writing system, and a text."""


class _Node(NamedTuple):
    """A phrase with its words, a word with its morphs, or a morph."""

    items: tuple[Item, ...]
    children: tuple[_Node, ...]
    type: str = ""
    line: int = 0
    has_guess: bool = False
    """Whether something of a word's analysis was left out, since no person has approved it."""

    def get(self, type: str, system: str | None = None) -> str:
        return next((text for t, s, text in self.items if t == type and system in (None, s)), "")


def text(blocks: Iterable[str], chooser: Chooser) -> Iterator[str]:
    phrases, systems = _read(blocks, chooser)
    for phrase in phrases:
        pieces = []
        for unit in phrase.children or [phrase]:
            for type, system, written in unit.items:
                if (type == "txt" and system in systems) or (type == "punct" and not _is_remark(written)):
                    pieces.append(written)
                if type == "txt" and system in systems and phrase.children:
                    chooser.delimited.update(written.split())
        yield " ".join(pieces)


def records(blocks: Iterable[str], chooser: Chooser) -> Iterator[Record]:
    phrases, (system, *_) = _read(blocks, chooser)
    language = _gloss_language(phrases, chooser)
    for phrase in phrases:
        written = phrase.get("txt", system)
        pieces = [token for word in phrase.children for token in _tokens(word, system, language)]
        spaces = spaces_after([each.form for each in pieces], written) if written else _usual_spaces(pieces)
        if tokens := with_punctuation(pieces, spaces) or tuple(map(bare, written.split())):
            translation = phrase.get("gls", language) or phrase.get("gls")
            yield Sentence(tokens, written, translation, phrase.get("segnum"), phrase.line)


def languages(blocks: Iterable[str], chooser: Chooser) -> tuple[str, str]:
    """The writing systems of the text and of the glosses. The second is empty if nothing is glossed."""
    phrases, (system, *_) = _read(blocks, chooser)
    return system, _gloss_language(phrases, chooser)


def _gloss_language(phrases: Sequence[_Node], chooser: Chooser) -> str:
    words = [word for phrase in phrases for word in phrase.children]
    return chooser.language(_glosses(morph for word in words for morph in word.children) or _glosses(words))


def _usual_spaces(tokens: Sequence[Token]) -> list[bool]:
    """Most exports have no spaces. Opening marks go with the next word, and closing ones with the last."""
    following = [token.form for token in tokens[1:]] + [" "]
    return [
        token.form[-1] not in "([¿¡“«" and after[0] not in ".,;:!?)]…”»"
        for token, after in zip(tokens, following, strict=False)
    ]


def _read(blocks: Iterable[str], chooser: Chooser) -> tuple[list[_Node], list[str]]:
    known: dict[_Node, _Node] = {}

    def word(element: Element) -> _Node:
        analyses = (each.findall("morph") for each in element.findall("morphemes") if not _is_guess(each))
        morphs = next(filter(None, analyses), [])
        # FLEx marks a guessed gloss or category on its item.
        morphs = [] if any(_is_guess(item) for morph in morphs for item in morph) else morphs
        children = tuple(_Node(_items(morph), (), morph.get("type", "")) for morph in morphs)
        node = _Node(_items(element), children, has_guess=any(map(_is_guess, element.iter())))
        return known.setdefault(node, node)

    phrases = [
        _Node(_items(phrase), tuple(map(word, phrase.findall(".//word"))), line=line_of(phrase))
        for phrase in elements(blocks, chooser.path, lambda parent, _: parent == "phrases")
    ]
    examples: dict[str, str] = {}
    first: Counter[str] = Counter()
    for unit in (unit for phrase in phrases for unit in phrase.children or [phrase]):
        spellings = [(system, written) for type, system, written in unit.items if type == "txt"]
        first.update(system for system, _ in spellings[:1])
        for system, written in spellings:
            examples.setdefault(system, written)
    return phrases, chooser.choose("a FLEx text", examples, [system for system, _ in first.most_common(1)])


def _items(parent: Element) -> tuple[Item, ...]:
    items = []
    for item in parent.findall("item"):
        system = item.get("lang", "txt")
        runs = (
            ("".join(run.itertext()) if run.get("lang", system) == system else " ") + (run.tail or "")
            for run in item
        )
        written = tidy((item.text or "") + "".join(runs))
        if written and (item.get("type") in ("txt", "punct") or not _is_guess(item)):
            items.append((sys.intern(item.get("type", "")), sys.intern(system), written))
    return tuple(items)


def _is_guess(element: Element) -> bool:
    return element.get("analysisStatus", "humanApproved") != "humanApproved"


def _is_remark(punctuation: str) -> bool:
    """FLEx takes whatever is in another writing system for punctuation."""
    return any(map(str.isalpha, punctuation))


def _glosses(nodes: Iterable[_Node]) -> dict[str, str]:
    """A gloss in each language, the fullest language first."""
    glosses = [(system, gloss) for node in nodes for type, system, gloss in node.items if type == "gls"]
    first = dict(reversed(glosses))
    return {system: first[system] for system, _ in Counter(system for system, _ in glosses).most_common()}


def _tokens(word: _Node, system: str, language: str) -> Sequence[Token]:
    form = word.get("txt", system)
    if not form:
        return [] if _is_remark(word.get("punct")) else list(map(Token, word.get("punct").split()))
    morphs = [morph for morph in word.children if morph.get("txt")]
    cells = with_infixes([_cell(morph, system, language) for morph in morphs], form)
    if not any(cell.gloss for cell in cells) and len(cells) < 2 and (gloss := word.get("gls", language)):
        cells = [Cell(cells[0].morph if cells else "", gloss)]
    if word.has_guess and not cells:
        return [Token(form, is_guess=True)]
    token = analysed(form, tuple(cells))
    stems = [m.get("cf", system) for m in morphs if kind_named(m.type) in ("stem", "phrase")]
    is_simple = len(stems) == 1 and not token.is_guess and clean_morphs(stems[0], form) != ZERO
    lemma = stems[0].strip(SIGNS).removeprefix("*") if is_simple else ""
    return [replace(token, form=form, before="", after="", lemma=lemma, pos=word.get("pos") or token.pos)]


def _cell(morph: _Node, system: str, language: str) -> Cell:
    written = morph.get("txt", system) or morph.get("txt")
    gloss = "".join(morph.get(type, language) for type in ("glsPrepend", "gls", "glsAppend"))
    pos = morph.get("msa")
    # FLEx writes `<Not Sure>` and the like, in the user's own language, where no category was chosen.
    return Cell(written, gloss, "" if pos.startswith("<") else pos, kind_named(morph.type))
