"""Which tiers of a recording hold what was said, told from their names, their speakers and their content."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from itertools import combinations
from types import MappingProxyType

from induction.readers.annotated.tiers import Chooser

_TEXT = re.compile(
    r"(.*[-_ ])?(tx|txt|text|transcri\w+|trs|orth\w*|utterances?|sentences?)([-_ ].*)?|t", re.IGNORECASE
)
_OTHER = re.compile(
    r"transl|tradu|gloss|note|comment|gesture|title|topic|segnum|morph|"
    r"(^|[-_ ])(ref|id|ft[a-z]?|mb|ge|gls|ps|pos|msa|phones?|phonemes?|syllables?)($|[-_ ])",
    re.IGNORECASE,
)
_REFERENCE = re.compile(r"[\W_]\d+$|\d{3}|^\d+$")
_GLOSS = re.compile(r"[-=.][0-9]?[A-Z]{2}|^[0-9][A-Z]|[A-Z]{2}[-=.]")
_INITIAL = re.compile(r"^([A-Z]|[A-Z]{1,3}\d)[-_ ]|[-_ ]([A-Z]|[A-Z]{1,3}\d)$")
_SAMPLE = 4_000
_NOTHING: Mapping[str, str] = MappingProxyType({})


def choose_transcription(
    chooser: Chooser,
    kind: str,
    tiers: Mapping[str, Sequence[str]],
    speakers: Mapping[str, str] = _NOTHING,
    parents: Mapping[str, str] = _NOTHING,
) -> list[str]:
    """The tiers that the user asked for, or else one for each speaker. `tiers` has their annotations."""
    examples = {name: texts[0] for name, texts in tiers.items() if texts}
    words = {name: " ".join(tiers[name][:_SAMPLE]).split()[:_SAMPLE] for name in examples}
    worded = dict.fromkeys(name for name in examples if _has_words(name, tiers[name], words[name]))
    by_speaker: dict[str, list[str]] = {}
    for name in worded:
        if not any(above in worded for above in lineage(name, parents)[1:]):
            by_speaker.setdefault(speaker_of(name, speakers, parents), []).append(name)
    is_any_named = any(_is_named(name) for names in by_speaker.values() for name in names)
    found = {
        speaker: _best(names, tiers, words)
        for speaker, names in by_speaker.items()
        # Beside named transcriptions, a tier that is nobody's describes the recording.
        if speaker or not is_any_named or any(map(_is_named, names))
    }
    usual = [name for name in examples if any(name in names for names in found.values())]
    owner = {name: speaker for speaker, names in found.items() for name in names}

    def go_together(one: str, other: str) -> bool:
        if owner[one] and owner[one] == owner[other]:
            return False
        if owner[one] != owner[other] and _is_named(one) and _is_named(other):
            return True
        verdict = _is_one_language(words[one], words[other])
        return bool(owner[one] and owner[other]) if verdict is None else verdict

    is_clear = all(go_together(*pair) for pair in combinations(usual[:20], 2))
    return chooser.choose(kind, examples, usual if is_clear else [])


def lineage(name: str, parents: Mapping[str, str]) -> list[str]:
    """A tier, its parent, and so on up."""
    line = [name]
    while len(line) < 20 and (parent := parents.get(line[-1])) and parent not in line:
        line.append(parent)
    return line


def speaker_of(name: str, speakers: Mapping[str, str], parents: Mapping[str, str]) -> str:
    """Whose a tier is: by its suffix, participant or parent, or else by a letter, as in `B_text`."""
    line = lineage(name, parents)
    said = (tier.partition("@")[2] or speakers.get(tier, "") for tier in line)
    initial = _INITIAL.search(line[-1])
    return next(filter(None, said), (initial[1] or initial[2]) if initial else "")


def _is_named(name: str) -> bool:
    return _TEXT.fullmatch(name.split("@")[0]) is not None


def _has_words(name: str, texts: Sequence[str], words: Sequence[str]) -> bool:
    """Not references such as `story.012`, nor glosses, nor single sounds."""
    if _OTHER.search(name.split("@")[0]) or not any(map(str.isalpha, "".join(words))):
        return False
    if all(" " not in text and _REFERENCE.search(text) for text in texts):
        return False
    is_sounds = len(texts) >= 20 and sum(map(len, texts)) < 1.5 * len(texts)
    return _is_named(name) or not (is_sounds or sum(bool(_GLOSS.search(w)) for w in words) > len(words) / 4)


def _best(names: list[str], tiers: Mapping[str, Sequence[str]], words: Mapping[str, list[str]]) -> list[str]:
    """One speaker's likeliest tiers, less those that only repeat another word by word, or hold a heading."""
    names = sorted(list(filter(_is_named, names)) or names, key=lambda name: len(tiers[name]))[:40]
    most = max(len(words[name]) for name in names)
    kept: dict[str, set[str]] = {}
    for name in names:
        own = {"".join(filter(str.isalpha, word.lower())) for word in words[name]}
        is_by_word = len(words[name]) < 1.2 * len(tiers[name])
        is_copy = is_by_word and any(len(own & known) > 0.7 * len(own) for known in kept.values())
        if not is_copy and (len(tiers[name]) > 1 or len(words[name]) > most / 10):
            kept[name] = own
    return list(kept)


def _is_one_language(one: Sequence[str], other: Sequence[str]) -> bool | None:
    """Whether half of the longer text foretells the shorter one's trigrams about as well as its own.

    None where there is too little to tell.
    """
    shorter, longer = sorted((one, other), key=len)
    if len(shorter) < 10 or len(longer) < 40:
        return None
    known = set(_trigrams(longer[: len(longer) // 2]))
    own, others = (
        sum(map(known.__contains__, trigrams)) / len(trigrams)
        for trigrams in (_trigrams(longer[len(longer) // 2 :]), _trigrams(shorter))
    )
    return others >= 0.7 * own


def _trigrams(words: Sequence[str]) -> list[str]:
    text = f" {' '.join(words).lower()} "
    return [text[start : start + 3] for start in range(len(text) - 2)]
