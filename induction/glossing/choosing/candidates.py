"""The glossings that a word may have, before its context is heard: those taught, and its best parses."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from math import log
from typing import NamedTuple

from grammars.leipzig import UNKNOWN
from grammars.model import Word
from induction.glossing.choosing.counts import STEMS, edits, frame, smoothed
from induction.glossing.choosing.parser import Found, Parser
from induction.glossing.choosing.unglossed import Support
from induction.glossing.morphs import SIDES, Morph, Parse
from induction.glossing.shapes import Aligned, unmarked

_WELL_KNOWN = 8
"""A word that was taught so often is not parsed again."""

EVIDENCE = {
    "taught": 5.0,
    "share of its uses": 1.0,
    "plain share": 0.0,
    "taught once": 0.0,
    "rival": 0.0,
    "rival of a common word": -1.0,
    "cost": -0.8,
    "cost if taught": 0.6,
    "log cost": 0.0,
    "log cost if taught": 0.0,
    "cost as a rival": 0.0,
    "stem's cost": 0.0,
    "stem's words": 0.0,
    "frame": 0.2,
    "new frame": 0.0,
    "edits": 0.2,
    "affixes": 0.0,
    "silent affixes": 0.0,
    "listed": 0.0,
    "edited": 0.0,
    "loose": 0.0,
    "near": -2.0,
    "unknown": -1.0,
    "affixes of a guess": 0.0,
    "stem's length": 0.0,
    "length if changed": 0.0,
    "length if near": 0.0,
    "taught stem": 0.0,
    "taught frame": 0.0,
}
"""What counts for a glossing whatever its context, with the weight that each has before any training."""
_NO_EVIDENCE = dict.fromkeys(EVIDENCE, 0.0)


class Taught(NamedTuple):
    word: Word
    aligned: Aligned | None
    """None where the word has not a gloss for each morph."""
    lines: tuple[str, str]


class Candidate(NamedTuple):
    morphs: str
    gloss: str
    parse: Parse | None
    word: Word | None
    evidence: tuple[float, ...]
    labels: tuple[str, ...]
    """What the context can speak for: its stem, its affixes, its class and so on."""


def labels_of(parse: Parse | None, gloss: str, class_id: str) -> tuple[str, ...]:
    """The stem's gloss, the first prefix's, the last suffix's, the class, the frame, and some pairs."""
    if parse is None:
        return "stem " + gloss, "first", "last", "class", "frame"
    morphs, place = parse
    first, last = morphs[0].gloss * bool(place), morphs[-1].gloss * (place + 1 < len(morphs))
    inner = ("affix " + morph.gloss for morph in morphs[1:-1] if morph.side != "stem")
    return (
        "stem " + morphs[place].gloss,
        "first " + first,
        "last " + last,
        "class " + class_id,
        "frame " + frame(parse),
        *inner,
        f"first {first} in {class_id}",
        f"last {last} in {class_id}",
    )


class Candidates:
    def __init__(
        self,
        taught: Callable[[str], Sequence[Taught]],
        parser: Parser,
        spellings: Mapping[Morph, str],
        support: Support | None = None,
    ) -> None:
        self.taught, self.parser, self._spellings, self._support = taught, parser, spellings, support
        self._frames = parser.counts["frames"]
        self._edits = {side: (seen := parser.counts["edit", side], seen.total() + 1) for side in SIDES}

    def __call__(self, word: str) -> list[Candidate]:
        taught = self.taught(word)
        uses = sum(each.word.count for each in taught)
        aligned = [each.aligned for each in taught if each.aligned]
        own = [each.parse for each in aligned]
        spans = {each.span for each in aligned if UNKNOWN not in each.parse.stem.gloss}
        parses = self.parser.parses(word, self._support, spans) if uses < _WELL_KNOWN else []
        found = {each.parse: each for each in parses}
        least = parses[0].cost if parses else 0.0
        stems, frames = {parse.stem for parse in own}, {frame(parse) for parse in own}
        candidates = []
        for each in taught:
            parse = each.aligned and each.aligned.parse
            parsed = found.pop(parse, None) if parse else None
            cost = parsed.cost - least if parsed else 12.0 * bool(parses)
            facts = {
                "taught": 1.0,
                "share of its uses": log(each.word.count / uses),
                "plain share": each.word.count / uses,
                "taught once": each.word.count == 1,
                "cost": cost,
                "cost if taught": cost,
                "log cost if taught": log(1 + cost),
                "unknown": 3.0 * (UNKNOWN in each.lines[1]),
            }
            candidates.append(self._candidate(*each.lines, parse, each.word, facts))
        for parse, parsed in found.items():
            if parsed.match != "unknown" or not own:
                facts = self._facts(parsed)
                facts["cost"] = cost = parsed.cost - least
                facts["log cost"], facts["cost as a rival"] = log(1 + cost), log(1 + uses) * cost / 5
                facts["rival"], facts["rival of a common word"] = uses > 0, log(1 + uses)
                facts["taught stem"], facts["taught frame"] = parse.stem in stems, frame(parse) in frames
                morphs = parse.line([self._spellings.get(morph, morph.form) for morph in parse.morphs])
                candidates.append(self._candidate(morphs, parse.gloss, parse, None, facts))
        return candidates

    def _facts(self, parsed: Found) -> dict[str, float]:
        parse, shapes, counts = parsed.parse, parsed.shapes, self.parser.counts
        stem, place = parse.stem, parse.place
        letters = shapes[place] if parsed.match == "unknown" else stem.letters
        chance, plain = 1.0, unmarked(letters)
        for side, edit in zip(SIDES, edits(letters, shapes[place]), strict=True):
            n = place + 1 if side == "after" else place - 1
            beside = (parse.morphs[n], (shapes[n],)) if 0 <= n < len(shapes) else (None, ())
            seen, total = self._edits[side]
            prior = (seen[edit] + 0.5) / total
            likely = smoothed(
                counts["edit", side, plain[-1:] if side == "after" else plain[:1], *beside], edit, prior
            )
            chance *= smoothed(counts["edit", side, stem, bool(beside[0])], edit, likely)
        framed, length = self._frames[frame(parse)], log(len(shapes[place]))
        return {
            "stem's cost": parsed.stem_cost / 5,
            "stem's words": log(1 + counts[STEMS][stem]),
            "frame": log(1 + framed),
            "new frame": not framed,
            "edits": log(chance),
            "affixes": len(shapes) - 1,
            "silent affixes": shapes.count(""),
            "affixes of a guess": (len(shapes) - 1) * (parsed.match == "unknown"),
            "stem's length": length * (parsed.match != "unknown"),
            "length if changed": length * (parsed.match in ("edited", "loose")),
            "length if near": (length - 1.5) * (parsed.match == "near"),
            parsed.match: 1.0,
        }

    def _candidate(
        self, morphs: str, gloss: str, parse: Parse | None, word: Word | None, facts: dict[str, float]
    ) -> Candidate:
        stems = self.parser.inventory.stems.get(parse.stem) if parse else None
        labels = labels_of(parse, gloss, stems[0].cls.id if stems else "")
        return Candidate(morphs, gloss, parse, word, tuple((_NO_EVIDENCE | facts).values()), labels)
