"""A grammar as a dictionary in FLEx's terms: an article for each stem, affix and whole word.

The person's own entries come first, and whatever the grammar knows of the same morph joins them. LIFT is
written from these articles and glossed morphs are linked to them, so the two always agree.
"""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import zip_longest
from typing import cast

from grammars import leipzig
from grammars.contexts import Context
from grammars.features import PARTS_OF_SPEECH
from grammars.interlinear import cell_morphs
from grammars.lexicon import Kind, LexicalEntry
from grammars.model import Cell, Example, Grammar, InflectionClass, Lexeme, Word

Trait = tuple[str, str]

_SIGNS = {"prefix": "{}-", "suffix": "-{}", "infix": "-{}-", "proclitic": "{}=", "enclitic": "={}"}
_SIDES = {"phrase": "stem", "proclitic": "prefix", "enclitic": "suffix"}
"""Kinds that a dictionary and a text may disagree on, for the same morph."""
_ZERO = re.compile(r"[*&^]?0|[Øø∅]|")


@dataclass(eq=False)
class Meaning:
    """A sense of an article."""

    pos: str = ""
    gloss: str = ""
    definition: str = ""
    id: str = ""
    traits: list[Trait] = field(default_factory=list)
    examples: list[Example] = field(default_factory=list)


@dataclass(eq=False)
class Article:
    headword: str
    kind: Kind
    form: str
    """The lexeme form, to which affixes attach. Like all forms here, it has no hyphen or `=` at its edge."""
    given: LexicalEntry | None = None
    meanings: list[Meaning] = field(default_factory=list)
    allomorphs: list[tuple[str, Context | None]] = field(default_factory=list)
    lexemes: list[tuple[InflectionClass, Lexeme]] = field(default_factory=list)
    words: list[tuple[str, ...]] = field(default_factory=list)
    """Its taught forms, each with its tags, and then its morphs and gloss if it has them."""
    note: str = ""
    homonym: int = 0

    def signed(self, form: str) -> str:
        """One of its forms as FLEx writes it: `ni-`, `=ko`, `*elak`."""
        if self.given and self.given.bound:
            return "*" + form
        if self.kind == "circumfix":
            return form.replace("…", "-...-")
        return _SIGNS.get(self.kind, "{}").format(form or leipzig.ZERO)


class Dictionary:
    """The person's entries, the members and affixes of approved classes, and the lemmas of whole words."""

    def __init__(self, grammar: Grammar) -> None:
        self.articles: list[Article] = []
        self._grammar = grammar
        self._by_form: dict[tuple[str, str], list[Article]] = defaultdict(list)
        self.fold = lru_cache(maxsize=None)(self._fold)
        for entry in grammar.entries:
            self._add_given(entry)
        for cls in grammar.approved:
            self._add_lexemes(cls)
        self._add_taught()
        for cls in grammar.approved:
            self._add_affixes(cls)
        self._number_homonyms()

    @property
    def languages(self) -> tuple[str, str]:
        """The codes of the person's dictionary for its forms and its glosses, or empty ones."""
        named = ((x.language, x.gloss_language) for x in self._grammar.entries if x.language)
        return next(named, ("", ""))

    def find(self, kind: Kind, form: str, gloss: str, lemma: str = "") -> tuple[Article, Meaning] | None:
        """The article and the sense of a morph in a text. A stem's lemma finds it in any shape."""
        spelt = self._spelt(kind, form)
        articles = [*spelt, *(self._spelt(kind, lemma) if lemma else ())]
        pairs = [(article, meaning) for article in articles for meaning in article.meanings]
        # A stem with no ending has its tags after its own gloss: `go.PST`.
        for length in range(gloss.count(".") + 1 if kind == "stem" else 1):
            wanted = _key(gloss.rsplit(".", length)[0])
            for article, meaning in pairs:
                if wanted == _key(meaning.gloss or (article.headword if kind == "stem" else "")):
                    return article, meaning
        return next((pair for pair in pairs if not pair[1].gloss), None) if gloss != leipzig.UNKNOWN else None

    def _fold(self, form: str) -> str:
        """A form as it is compared. A morph line has `_` for a space."""
        form = "_".join(form.split())
        return "" if _ZERO.fullmatch(form) else self._grammar.orthography.normalize(form).casefold()

    def _spelt(self, kind: str, form: str) -> Sequence[Article]:
        return self._by_form.get((_SIDES.get(kind, kind), self.fold(form)), ())

    def _index(self, article: Article, form: str) -> None:
        places: list[tuple[str, str]] = [(_SIDES.get(article.kind, article.kind), form)]
        if article.kind == "circumfix":  # A text has its halves, and FLEx lists them as its allomorphs.
            places += [("prefix", form.split("…")[0]), ("suffix", form.split("…")[-1])]
        if article.given and article.kind.endswith("clitic"):  # A text may write it as a word.
            places.append(("stem", form))
        for side, text in places:
            if article not in (listed := self._by_form[side, self.fold(text)]):
                listed.append(article)

    def _new(self, article: Article) -> Article:
        self.articles.append(article)
        self._index(article, article.headword)
        self._index(article, article.form)
        return article

    def _add_given(self, entry: LexicalEntry) -> None:
        article = self._new(Article(entry.headword, entry.kind, entry.stem or entry.headword, entry))
        article.meanings = [Meaning(x.pos, x.gloss, x.definition, x.id) for x in entry.senses]
        article.homonym = entry.homonym
        for form in entry.allomorphs:
            self._add_allomorph(article, form)

    def _add_allomorph(self, article: Article, form: str, when: Context | None = None) -> None:
        is_known = article in self._spelt(article.kind, form) and (not when or article.given)
        if not is_known and (form, when) not in article.allomorphs:
            article.allomorphs.append((form, when))
            self._index(article, form)

    def _given(self, kind: Kind, headword: str, pos: str, gloss: str) -> tuple[Article, Meaning] | None:
        """The person's entry for a morph. A gloss that it lacks becomes another sense of it."""
        articles = [article for article in self._spelt(kind, headword) if article.given]
        articles.sort(key=lambda x: (self.fold(x.headword) != self.fold(headword), x.kind != kind))
        pairs = [(article, x) for article in articles for x in article.meanings or [Meaning()]]
        pairs.sort(key=lambda pair: _key(pair[1].pos) != _key(pos))
        wanted = _key(gloss)
        # An entry with no gloss is taught with the first words of its definition.
        fitting = [pair for pair in pairs if _key(pair[1].gloss) == wanted] or [
            pair for pair in pairs if not wanted or not _key(pair[1].gloss)
        ]
        if fitting or not pairs or self.fold(pairs[0][0].headword) != self.fold(headword):
            return next(iter(fitting), None)
        if _SIDES.get(pairs[0][0].kind, pairs[0][0].kind) != _SIDES.get(kind, kind):
            return None
        pairs[0][0].meanings.append(meaning := Meaning(pos, gloss))
        return pairs[0][0], meaning

    def _place(self, kind: Kind, headword: str, form: str, pos: str, gloss: str) -> tuple[Article, Meaning]:
        """Where a lexeme or an affix belongs. One that several classes share has one article."""
        if found := self._given(kind, headword, pos, gloss):
            return found
        for article in self._spelt(kind, headword):
            for x in article.meanings:
                if (article.headword, article.kind, x.pos, x.gloss) == (headword, kind, pos, gloss):
                    return article, x
        for article in self._spelt(kind, headword) if kind != "stem" else ():
            if (article.headword, article.kind) == (headword, kind) and gloss in (
                x.gloss for x in article.meanings
            ):
                article.meanings.append(Meaning(pos, gloss))  # The same affix, on another part of speech.
                return article, article.meanings[-1]
        article = self._new(Article(headword, kind, form, meanings=[Meaning(pos, gloss)]))
        return article, article.meanings[0]

    def _add_lexemes(self, cls: InflectionClass) -> None:
        for lexeme in cls.members:
            stems = (lexeme.stem, *lexeme.variants, *(stem for _, stem in lexeme.stems))
            shapes = [stem[0] for stem in stems if len(stem) == 1] or [lexeme.lemma]
            article, meaning = self._place("stem", lexeme.lemma, shapes[0], cls.pos or "", lexeme.gloss)
            article.lexemes.append((cls, lexeme))
            article.note = article.note or lexeme.note
            meaning.traits += [_class_trait(cls), *(("exception-feature", x) for x in lexeme.features)]
            for shape in shapes:
                self._add_allomorph(article, shape)

    def _add_taught(self) -> None:
        """Put each whole word under its lemma, and each glossed sentence under one of its words."""
        hosts: dict[tuple[str, str], Meaning] = {}
        for word in sorted(self._grammar.words, key=lambda word: word.form != word.lemma):
            homonyms = [x for x in self._spelt("stem", word.lemma) if x.given or x.headword == word.lemma]
            pos = _pos(word, homonyms)
            article, meaning = _host(word, pos, homonyms) or self._place(
                "stem", word.lemma, word.lemma, pos, _stem_gloss(word, homonyms)
            )
            article.note = article.note or word.note * (not article.lexemes)
            if not article.given:
                hosts[word.morphs or leipzig.UNKNOWN, word.gloss or leipzig.UNKNOWN] = meaning
            tags = ";".join(word.tags[bool(pos) :])
            is_glossed = word.morphs or (
                word.gloss and meaning.gloss and _key(word.gloss) != _key(meaning.gloss)
            )
            form = (word.form, tags, word.morphs, word.gloss) if is_glossed else (word.form, tags)
            is_bare = not tags and (
                not is_glossed or (article.given and len(leipzig.split(word.morphs)) == 1)
            )
            spelt = self._spelt("stem", word.form)
            is_variant = not is_glossed and any(x.given and x.given.variant for x in spelt)
            if not (is_variant or (is_bare and article in spelt) or form in article.words):
                article.words.append(form)
        for example in self._grammar.examples:
            pairs = zip_longest(example.morphs.split(), example.gloss.split(), fillvalue=leipzig.UNKNOWN)
            if meanings := [hosts[x] for x in pairs if x in hosts and set(x) != {leipzig.UNKNOWN}]:
                min(meanings, key=lambda meaning: len(meaning.examples)).examples.append(example)

    def _add_affixes(self, cls: InflectionClass) -> None:
        pos = cls.pos or ""

        def add(kind: Kind, form: str, gloss: str, trait: Trait) -> Article:
            article, meaning = self._place(kind, form, form, pos, gloss)
            meaning.traits += [("type", "inflAffix"), trait]
            return article

        for cell in cls.cells:
            for kind, form, gloss in _cell_affixes(cls, cell):
                self._add_allomorph(add(kind, form, gloss, _class_trait(cls)), form, cell.when)
        for slot in map(self._grammar.slot, cls.slots):
            for affix in slot.affixes:
                kinds = ("proclitic", "enclitic") if affix.clitic else ("prefix", "suffix")
                kind, gloss = cast(Kind, kinds[slot.side == "after"]), affix.gloss or ".".join(affix.tags)
                article = add(kind, affix.form, gloss, (f"{pos}-slot", slot.name))
                for shape in affix.allomorphs:
                    self._add_allomorph(article, shape.form, shape.when)

    def _number_homonyms(self) -> None:
        alike: dict[tuple[str, str], list[Article]] = defaultdict(list)
        for article in self.articles:
            alike[article.headword, article.kind].append(article)
        for articles in (each for each in alike.values() if len(each) > 1):
            unnumbered = (x for x in articles if not x.homonym and not (x.given and x.given.lift))
            for number, article in enumerate(unnumbered, max(x.homonym for x in articles) + 1):
                article.homonym = number


@lru_cache(maxsize=1 << 16)
def _key(label: str) -> str:
    """A gloss or a part of speech as it is compared: `go out` is `go.out`. A long one is cut when taught."""
    return "".join(filter(str.isalnum, label))[:40]


def is_same_label(one: str, other: str) -> bool:
    return _key(one) == _key(other) != ""


def _host(word: Word, pos: str, homonyms: Sequence[Article]) -> tuple[Article, Meaning] | None:
    """The sense that a word is a form of. A headword with another gloss is another homonym."""
    glosses = {_key(gloss) for gloss in (word.gloss, *leipzig.split(word.gloss))}
    is_any = not word.gloss or word.form != word.lemma
    fitting = (
        (article, x)
        for article in homonyms
        for x in article.meanings
        if (article.given or pos in ("", x.pos)) and (is_any or not x.gloss or _key(x.gloss) in glosses)
    )
    return max(
        fitting, key=lambda x: (_key(x[1].gloss) in glosses, _key(x[1].pos) == _key(pos)), default=None
    )


def _stem_gloss(word: Word, homonyms: Sequence[Article]) -> str:
    glosses = leipzig.split(word.gloss)
    known = (x.gloss for article in homonyms for x in article.meanings if x.gloss in glosses)
    return next(known, word.gloss * (word.form == word.lemma))


def _pos(word: Word, homonyms: Sequence[Article]) -> str:
    """A glossed word has a tag for each affix, and one more if it has a part of speech."""
    tag, glosses = "".join(word.tags[:1]), leipzig.split(word.gloss) if word.morphs else []
    if glosses and len(word.tags) == len(glosses):
        return tag
    labels = {_key(x.pos) for article in homonyms for x in article.meanings}
    return tag * ((tag in PARTS_OF_SPEECH or _key(tag) in labels) and tag not in glosses)


def _cell_affixes(cls: InflectionClass, cell: Cell) -> Iterator[tuple[Kind, str, str]]:
    """Each morph that has a gloss of its own, or else the cell's whole affix, glossed by its tags."""
    template, glosses = cell.template, leipzig.split(cell.gloss)
    prefixes, suffixes = cell_morphs(cell)
    morphs: list[tuple[Kind, str]] = []
    morphs += [("proclitic" if each.joint == "=" else "prefix", each.text) for each in prefixes]
    morphs += [("infix", process.infix) for process in template.processes]
    morphs += [("enclitic" if each.joint == "=" else "suffix", each.text) for each in suffixes]
    gloss = ".".join(glosses or (tag for tag in cell.tags if tag != cls.pos))
    if not gloss:
        glosses = [""] * len(morphs)
    if len(glosses) == len(morphs):
        yield from ((kind, form, own) for (kind, form), own in zip(morphs, glosses, strict=True) if form)
        return
    if template.prefix and template.suffix:
        yield "circumfix", f"{template.prefix}…{template.suffix}", gloss
    elif template.prefix or template.suffix:
        yield "prefix" if template.prefix else "suffix", template.prefix or template.suffix, gloss
    yield from (("infix", process.infix, gloss) for process in template.processes if process.infix)


def _class_trait(cls: InflectionClass) -> Trait:
    return f"{cls.pos or ''}-infl-class", cls.title
