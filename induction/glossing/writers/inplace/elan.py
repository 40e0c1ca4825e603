"""ELAN files in place. Each speaker's text gains dependent tiers for the words that have no gloss.

guess_tx@Ana        the words, which subdivide the text's annotations
  guess_ok@Ana      each word's mark, over which `ok` confirms it
  guess_mb@Ana      its morphs
    guess_ge@Ana    their glosses
    guess_ps@Ana    their parts of speech
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import count
from xml.etree.ElementTree import Element

from grammars.markup import escaped
from induction.glossing.writers.common import morph_cells
from induction.glossing.writers.inplace.original import Original, Xml
from induction.readers.annotated import Sentence, Skipped, Token, elan
from induction.readers.annotated.elan import Annotation
from induction.readers.annotated.guesses import (
    GLOSS,
    MARKS,
    MORPHS,
    OK,
    POS,
    PREFIX,
    WORDS,
    Guess,
    in_elan,
    is_glossed,
    matched,
    wants_gloss,
)
from induction.readers.annotated.words import Cell

_PARENTS = {WORDS: "", MORPHS: WORDS, GLOSS: MORPHS, POS: MORPHS, MARKS: WORDS}
_TYPES = {
    "guess_parts": ("Symbolic_Subdivision", "Ordered parts of an annotation"),
    "guess_label": ("Symbolic_Association", "One label for an annotation"),
}
_BEFORE_TYPES = ("LICENSE", "HEADER", "TIME_ORDER", "TIER", "LINGUISTIC_TYPE")
"""In the order that the schema sets."""


def fill(original: Original) -> str:
    document = elan.Document(original.blocks, original.chooser)
    records = list(elan.sentences(document, original.chooser, with_guesses=False))
    unread = {utterance for _, utterance, record in records if isinstance(record, Skipped)}
    tiers = _Tiers(original, document)
    for name, utterance, sentence in records:
        # Where the person's tiers could not be aligned, it is not known which words lack a gloss.
        if isinstance(sentence, Sentence) and utterance not in unread:
            texts = [each for each in utterance.below() if each.tier == name and each.value]
            for text, wanted in zip(texts, _wanted(original, sentence, texts), strict=True):
                tiers.put(text, wanted)
    return tiers.text()


def _wanted(original: Original, sentence: Sentence, texts: Sequence[Annotation]) -> list[list[Token]]:
    """For each annotation of a sentence's text, the analyses of its words that have no gloss."""
    found: list[list[Token]] = [[] for _ in texts]
    words = [token for token in sentence.tokens if token.is_word]
    if any(map(wants_gloss, words)):
        forms = [word.form for word in words]
        written = [(number, word) for number, text in enumerate(texts) for word in text.value.split()]
        places, owner = matched(forms, [word for _, word in written]), 0
        for number, token in enumerate(original.glossed(sentence, forms)):
            owner = written[places[number]][0] if number in places else owner
            found[owner] += [token] * wants_gloss(words[number])
    return found


def _guess(token: Token) -> Guess:
    cells = tuple(Cell(*cell[:3]) for cell in morph_cells(token, are_typed=False) if cell.morph)
    guess = Guess(token.form, cells or (Cell(token.form, token.gloss),))
    return guess._replace(mark=guess.checksum if token.is_guess else OK)


class _Tiers:
    """Our tiers in a document: those that it has, and the annotations that are to be added."""

    def __init__(self, original: Original, document: elan.Document) -> None:
        self._original, self._document, self._xml = original, document, Xml(original)
        self._tiers = {tier.get("TIER_ID", ""): tier for tier in self._xml.root.findall("TIER")}
        self._elements = {
            inner.get("ANNOTATION_ID"): outer
            for outer in self._xml.root.iter("ANNOTATION")
            for inner in outer
        }
        # ELAN numbers its own annotations a1, a2 and so on from a count in the header, which thus stays true.
        self._ids = (name for number in count(1) if (name := f"guess{number}") not in self._elements)
        self._new: dict[str, dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))

    def put(self, text: Annotation, wanted: Sequence[Token]) -> None:
        """Hang guesses from an annotation. Those that it has are redone, unless someone has touched them."""
        old, new = in_elan(text), list(map(_guess, wanted))
        untouched = [
            x.is_untouched and all(y.tier.startswith(PREFIX) for y in word.below()) for word, x in old
        ]
        if all(untouched) and [x.form for _, x in old] != [x.form for x in new]:
            for word, _ in old:
                self._remove(word.below())
            previous = ""
            for guess in new:
                previous = self._add(text.tier, WORDS, _id(text), guess.form, previous)
                self._analyse(text.tier, previous, guess)
            self._original.added += sum(map(is_glossed, wanted))
            return
        for place, number in matched([x.form for _, x in old], [x.form for x in new]).items():
            word, guess = old[place]
            self._original.added += untouched[place] and is_glossed(wanted[number])
            if untouched[place] and guess.mark != new[number].mark:
                self._remove(each for each in word.below() if each is not word)
                self._analyse(text.tier, _id(word), new[number])

    def _remove(self, annotations: Iterator[Annotation]) -> None:
        for each in annotations:
            self._xml.remove(self._elements[_id(each)])

    def _analyse(self, text: str, word: str, guess: Guess) -> None:
        morph = ""
        for cell in guess.cells:
            morph = self._add(text, MORPHS, word, cell.morph, morph)
            for role, value in ((GLOSS, cell.gloss), (POS, cell.pos)):
                if value:
                    self._add(text, role, morph, value)
        self._add(text, MARKS, word, guess.mark)

    def _add(self, text: str, role: str, parent: str, value: str, previous: str = "") -> str:
        name, after = next(self._ids), f' PREVIOUS_ANNOTATION="{previous}"' * bool(previous)
        self._new[text][role] += [
            "<ANNOTATION>",
            f'    <REF_ANNOTATION ANNOTATION_ID="{name}" ANNOTATION_REF="{escaped(parent)}"{after}>',
            f"        <ANNOTATION_VALUE>{escaped(value)}</ANNOTATION_VALUE>",
            "    </REF_ANNOTATION>",
            "</ANNOTATION>",
        ]
        return name

    def text(self) -> str:
        xml, lines = self._xml, []
        for text, added in self._new.items():
            names = {"": text}
            for role, above in _PARENTS.items():
                parents = self._document.parents
                found = (x for x in self._tiers if x.startswith(role) and parents[x] == names[above])
                if name := next(found, ""):
                    names[role] = name
                    xml.append(self._tiers[name], added[role])
                else:
                    names[role] = self._name(role, text)
                    lines += self._tier(names[role], role, names[above], text, added[role])
        if lines:
            xml.after(xml.root.findall("TIER")[-1], lines)
            self._declare_types()
        return xml.text()

    def _name(self, role: str, text: str) -> str:
        """A tier is named for its speaker, or for its text tier where that would not tell it apart."""
        speakers = list(map(self._document.speaker, self._document.chosen))
        speaker = self._document.speaker(text)
        is_plain = speakers.count(speaker) == 1
        first = role + f"@{speaker}" * bool(speaker) if is_plain else f"{role}@{text}"
        return next(x for n in count(1) if (x := first + f"-{n}" * (n > 1)) not in self._tiers)

    def _tier(self, name: str, role: str, parent: str, text: str, annotations: list[str]) -> list[str]:
        is_text, theirs = role in (WORDS, MORPHS), self._tiers[text]
        attributes = {
            "ANNOTATOR": "morph-tui",
            "LANG_REF": theirs.get("LANG_REF") if is_text else "",
            "LINGUISTIC_TYPE_REF": "guess_parts" if is_text else "guess_label",
            "PARENT_REF": parent,
            "PARTICIPANT": theirs.get("PARTICIPANT") or self._document.speaker(text),
            "TIER_ID": name,
        }
        start = " ".join(f'{key}="{escaped(value)}"' for key, value in attributes.items() if value)
        return [f"<TIER {start}>", *("    " + line for line in annotations), "</TIER>"]

    def _declare_types(self) -> None:
        root = self._xml.root

        def last(*tags: str) -> Element:
            return [each for each in root if each.tag in (*_BEFORE_TYPES, *tags)][-1]

        types = {each.get("LINGUISTIC_TYPE_ID") for each in root.findall("LINGUISTIC_TYPE")}
        for name, (constraint, _) in _TYPES.items():
            if name not in types:
                attributes = (
                    f'CONSTRAINTS="{constraint}" GRAPHIC_REFERENCES="false" LINGUISTIC_TYPE_ID="{name}"'
                )
                self._xml.after(last(), [f'<LINGUISTIC_TYPE {attributes} TIME_ALIGNABLE="false"/>'])
        constraints = {each.get("STEREOTYPE") for each in root.findall("CONSTRAINT")}
        for constraint, about in _TYPES.values():
            if constraint not in constraints:
                line = f'<CONSTRAINT DESCRIPTION="{about}" STEREOTYPE="{constraint}"/>'
                self._xml.after(last("LOCALE", "LANGUAGE", "CONSTRAINT"), [line])


def _id(annotation: Annotation) -> str:
    return annotation.attributes.get("ANNOTATION_ID", "")
