"""Annotations from ELAN, whose tiers hang from one another by reference or by time."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import asdict, dataclass, field
from itertools import groupby

from induction.readers.annotated.alignment import Aligned, align
from induction.readers.annotated.guesses import in_elan, with_confirmed
from induction.readers.annotated.records import Record, Sentence, Skipped
from induction.readers.annotated.roles import Roles, find_roles
from induction.readers.annotated.source import elements, line_of, text_of
from induction.readers.annotated.tiers import Chooser
from induction.readers.annotated.transcription import choose_transcription, lineage, speaker_of
from induction.readers.annotated.words import Cell, analysed, bare

_WANTED = ("TIME_SLOT", "ALIGNABLE_ANNOTATION", "REF_ANNOTATION", "TIER")


@dataclass(eq=False, slots=True)
class Annotation:
    value: str
    line: int
    attributes: dict[str, str]
    tier: str = ""
    time: float | None = None
    end: float | None = None
    parent: Annotation | None = None
    children: list[Annotation] = field(default_factory=list)

    def below(self) -> Iterator[Annotation]:
        """Itself and all that hangs from it, in order."""
        yield self
        for child in self.children:
            yield from child.below()

    def text(self, tier: str) -> str:
        return " ".join(each.value for each in self.below() if each.tier == tier and each.value)


class Document:
    def __init__(self, blocks: Iterable[str], chooser: Chooser) -> None:
        self.tiers: dict[str, list[Annotation]] = {}
        self.parents: dict[str, str] = {}
        self.speakers: dict[str, str] = {}
        self.times: dict[str, float] = {}
        self.by_word: set[str] = set()
        """The tiers whose annotations are words or morphs, and not sentences."""
        waiting: list[Annotation] = []
        for element in elements(blocks, chooser.path, lambda _, tag: tag in _WANTED):
            if element.tag == "TIME_SLOT":
                if (value := element.get("TIME_VALUE", "")).isdecimal():
                    self.times[element.get("TIME_SLOT_ID", "")] = float(value)
            elif element.tag == "TIER":
                name = element.get("TIER_ID", "")
                self.tiers[name], waiting = waiting, []
                self.parents[name] = element.get("PARENT_REF", "")
                self.speakers[name] = element.get("PARTICIPANT", "")
            else:
                value = text_of(element.find("ANNOTATION_VALUE"))
                waiting.append(Annotation(value, line_of(element), element.attrib))
        self.texts = {name: [each.value for each in tier if each.value] for name, tier in self.tiers.items()}
        self.texts |= {name: [] for name in self.tiers if name.startswith("guess_")}
        self.chosen = choose_transcription(chooser, "an ELAN file", self.texts, self.speakers, self.parents)
        self._link()

    def _link(self) -> None:
        """Hang each annotation from its parent. A speaker's independent tiers hang from the text by time."""
        roots = {self.speaker(name): self.line(name)[-1] for name in self.chosen}
        for name in self.tiers:
            if not self.parents[name] and name not in roots.values() and name not in self.chosen:
                alone = next(iter(roots.values())) if len(roots) == 1 and not self.speaker(name) else ""
                self.parents[name] = roots.get(self.speaker(name), alone)
        done: set[str] = set()
        for name in sorted(self.tiers, key=lambda name: len(self.line(name))):
            is_linked = self.parents[name] in done and len(self.line(name)) < 20
            self._hang(name, self.tiers[self.parents[name]] if is_linked else [])
            done.add(name)
            if self._is_by_word(name):
                self.by_word.add(name)

    def speaker(self, name: str) -> str:
        return speaker_of(name, self.speakers, self.parents)

    def line(self, name: str) -> list[str]:
        return [tier for tier in lineage(name, self.parents) if tier in self.tiers]

    def _is_by_word(self, name: str) -> bool:
        texts = self.texts[name]
        parents = [each.parent for each in self.tiers[name] if each.parent]
        is_divided = len(parents) > len(set(parents)) or self.parents[name] in self.by_word
        return is_divided and sum(" " in text for text in texts) <= len(texts) / 5

    def _hang(self, name: str, above: Sequence[Annotation]) -> None:
        by_id = {each.attributes.get("ANNOTATION_ID"): each for each in above}
        timed = sorted((each for each in above if each.time is not None), key=lambda each: each.time or 0)
        starts = [each.time or 0 for each in timed]
        by_start = {each.attributes.get("TIME_SLOT_REF1"): each for each in above}
        by_end: dict[str | None, Annotation] = {}
        for each in _in_order(self.tiers[name]):
            start, end = each.attributes.get("TIME_SLOT_REF1"), each.attributes.get("TIME_SLOT_REF2")
            each.tier, each.time, each.end = name, self.times.get(start or ""), self.times.get(end or "")
            if reference := each.attributes.get("ANNOTATION_REF"):
                each.parent = by_id.get(reference)
            elif start and start in by_start:
                each.parent = by_start[start]
            elif start in by_end and (each.time is None or not _is_timed(by_end[start].parent)):
                each.parent = by_end[start].parent  # A subdivision of time need not give the times inside it.
            elif each.time is not None:
                middle = (each.time + (each.end or each.time)) / 2
                place = bisect_right(starts, middle) - 1
                each.parent = timed[place] if place >= 0 and middle <= (timed[place].end or middle) else None
            if end:
                by_end[end] = each
            if each.parent:
                each.parent.children.append(each)


def _is_timed(annotation: Annotation | None) -> bool:
    return annotation is None or None not in (annotation.time, annotation.end)


def text(blocks: Iterable[str], chooser: Chooser) -> Iterator[str]:
    document = Document(blocks, chooser)
    for name in document.chosen:
        if name in document.by_word:
            for _, words in groupby(document.tiers[name], lambda each: each.parent):
                yield " ".join(word.value for word in words)
        else:
            yield from document.texts[name]


def records(blocks: Iterable[str], chooser: Chooser) -> Iterator[Record]:
    return (record for _, _, record in sentences(Document(blocks, chooser), chooser))


def sentences(
    document: Document, chooser: Chooser, *, with_guesses: bool = True
) -> Iterator[tuple[str, Annotation, Sentence | Skipped]]:
    """Each sentence with its text tier and the annotation that holds all that is said of it."""
    everything = {name: texts[0] for name, texts in document.texts.items() if texts}
    for name in document.chosen:
        utterances = _utterances(document, name)
        stretches = list(map(_lines, utterances))
        roles = find_roles(chooser, stretches, name, everything)
        chooser.announce(asdict(roles))
        for utterance, lines in zip(utterances, stretches, strict=True):
            if lines.get(name):
                aligned = _aligned(document, utterance, roles) or roles.read(lines)
                if aligned.problem:
                    yield (
                        name,
                        utterance,
                        Skipped(chooser.path, utterance.line, aligned.problem, aligned.lost),
                    )
                reference = utterance.value if utterance.tier != name else ""
                translation = lines.get(roles.translation, "")
                texts = (each for each in utterance.below() if each.tier == name and with_guesses)
                tokens = with_confirmed(aligned.tokens, [x for each in texts for _, x in in_elan(each)])
                sentence = Sentence(tokens, lines[name], translation, reference, utterance.line)
                yield name, utterance, sentence


def _in_order(annotations: Sequence[Annotation]) -> Iterator[Annotation]:
    """Each subdivision names the one before it, and the file need not list them in that order."""
    known = {each.attributes.get("ANNOTATION_ID") for each in annotations} - {None}
    following: dict[str | None, list[Annotation]] = {}
    for each in annotations:
        previous = each.attributes.get("PREVIOUS_ANNOTATION")
        following.setdefault(previous if previous in known else None, []).append(each)
    waiting = following.pop(None, [])[::-1]
    while waiting:
        yield (each := waiting.pop())
        waiting += following.pop(each.attributes.get("ANNOTATION_ID"), [])[::-1]


def _utterances(document: Document, name: str) -> list[Annotation]:
    """The highest annotations that each hold one sentence of a text tier, and so all that is said of it."""
    found = document.tiers[name]
    if name in document.by_word:
        found = list(dict.fromkeys(each.parent or each for each in found))
    for _ in document.line(name):
        parents = [each.parent or each for each in found]
        if len(set(parents)) < len(found):
            break
        found = parents
    return found


def _lines(utterance: Annotation) -> dict[str, str]:
    values: dict[str, list[str]] = {}
    for each in utterance.below():
        if each.value and not each.tier.startswith("guess_"):
            values.setdefault(each.tier, []).append(each.value)
    return {tier: " ".join(texts) for tier, texts in values.items()}


def _aligned(document: Document, utterance: Annotation, roles: Roles) -> Aligned | None:
    """The words with their morphs, where each morph is an annotation. Else the tiers are lines of text."""
    tier = roles.morphs or roles.text
    above = document.line(tier)
    morphs = [each for each in utterance.below() if each.tier == tier and each.value]
    if not morphs or tier not in document.by_word or (roles.gloss and tier not in document.line(roles.gloss)):
        return None
    cells = {morph: Cell(morph.value, morph.text(roles.gloss), morph.text(roles.pos)) for morph in morphs}
    if len(above) < 2 or above[1] not in document.by_word:
        return align(utterance.text(roles.text).split(), list(cells.values()))
    words = [each for each in utterance.below() if each.tier == above[1] and each.value]
    runs = (tuple(cells[child] for child in word.children if child in cells) for word in words)
    # A tier of words often leaves out the punctuation that the sentence has.
    written, punctuated = [word.value for word in words], utterance.text(roles.text).split()
    is_same = [bare(word).form for word in punctuated] == written
    return Aligned(list(map(analysed, punctuated if is_same else written, runs)))
