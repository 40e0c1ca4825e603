"""The text of FLEx and ELAN files, a sentence at a time. No entity is expanded and nothing is fetched."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import DefusedXMLParser

from grammars.decoding import NotText
from grammars.errors import MorphError
from induction.corpus.tiers import Chooser

_TEXT_TIER = re.compile(r"tx|t|txt|text|transcription|transcript|utterances?|.*phrase-txt-.*", re.IGNORECASE)
_OTHER_TIER = re.compile(r"transl|gloss|note|comment|gesture|^(ref|id|ft|mb|ge|ps)$", re.IGNORECASE)


def xml_text(blocks: Iterable[str], chooser: Chooser) -> list[str]:
    parser = DefusedXMLParser()
    try:
        for number, block in enumerate(blocks):
            parser.feed(block if number else block.lstrip())
        root = parser.close()
    except ParseError as error:
        raise MorphError(f"{chooser.path} is damaged XML ({error}): export it again.") from None
    except DefusedXmlException:
        raise MorphError(
            f"{chooser.path} declares XML entities, which are not read: export it again."
        ) from None
    if root.tag == "ANNOTATION_DOCUMENT":
        return _elan(root, chooser)
    if root.find("interlinear-text") is not None:
        return _flex(root, chooser)
    raise NotText(
        f"{chooser.path} is XML, but not from FLEx or ELAN: export it as .flextext, .eaf or plain text."
    )


def _flex(root: Element, chooser: Chooser) -> list[str]:
    """Each writing system is a tier. FLEx puts the baseline's first."""
    phrases = root.findall(".//phrases/*")
    units = [phrase.findall(".//word") or [phrase] for phrase in phrases]
    spellings = [unit.findall("item[@type='txt']") for phrase in units for unit in phrase]
    examples: dict[str, str] = {}
    for item in (item for items in spellings for item in items):
        examples.setdefault(item.get("lang", "txt"), item.text or "")
    baseline = Counter(items[0].get("lang", "txt") for items in spellings if items).most_common(1)
    chosen = chooser.choose("a FLEx text", examples, [language for language, _ in baseline])

    def is_text(item: Element) -> bool:
        return item.get("type") == "punct" or (
            item.get("type") == "txt" and item.get("lang", "txt") in chosen
        )

    return [
        " ".join(item.text or "" for unit in phrase for item in unit.findall("item") if is_text(item))
        for phrase in units
    ]


def _elan(root: Element, chooser: Chooser) -> list[str]:
    tiers = {tier.get("TIER_ID", ""): tier for tier in root.findall("TIER")}
    values = {
        name: [
            text
            for value in tier.findall("ANNOTATION/*/ANNOTATION_VALUE")
            if (text := " ".join((value.text or "").split()))
        ]
        for name, tier in tiers.items()
    }
    examples = {name: texts[0] for name, texts in values.items() if texts}
    # A tier of references such as `story.012` has a number in every annotation, and only one word.
    worded = {
        name: tiers[name]
        for name in examples
        if not _OTHER_TIER.search(name.split("@")[0])
        and not all(" " not in text and re.search(r"[\W_]\d+$|\d{3}|^\d+$", text) for text in values[name])
    }
    chosen = chooser.choose("an ELAN file", examples, _transcriptions(worded))
    return [text for name in chosen for text in values[name]]


def _transcriptions(tiers: dict[str, Element]) -> list[str]:
    """The independent tiers, or else those named like a transcription, provided that each speaker has one."""
    independent = [name for name, tier in tiers.items() if tier.get("PARENT_REF") is None]
    named = [name for name in tiers if _TEXT_TIER.fullmatch(name.split("@")[0])]
    for names in (independent, named):
        speakers = {tiers[name].get("PARTICIPANT") or name.partition("@")[2] for name in names}
        kinds = {tiers[name].get("LINGUISTIC_TYPE_REF") for name in names}
        stems = {name.partition("@")[0] for name in names if "@" in name}
        if len(speakers) == len(names) and len(kinds) == 1 and len(stems) <= 1:
            return names
    return []
