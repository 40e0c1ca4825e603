"""The glossings that a word may have, before its sentence is read: those taught, and its best parses."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from functools import lru_cache
from math import log
from typing import NamedTuple
from zlib import crc32

from grammars import leipzig
from grammars.leipzig import UNKNOWN
from grammars.model import Word
from grammars.scoring.chain import MorphModel, observed
from grammars.scoring.inventory import AffixShape, Cut, Inventory, StemShape
from grammars.scoring.parser import Parsed, Parser, Support

Key = tuple[str, str, str]
"""A taught word's form, morph line and gloss line."""

_WELL_KNOWN = 8
"""A word that was taught so often is not parsed again."""
_RIVAL_BEAM = 4.0
"""How much more than its best parse a taught word's other parses may weigh, in nats."""

EVIDENCE = {
    "taught": 3.0,
    "log share of its uses": 1.0,
    "share of its uses": 0.0,
    "taught once": 0.0,
    "weight if taught": -0.15,
    "log weight if taught": 0.0,
    "rival of a common word": -1.0,
    "weight if a rival": -0.8,
    "rival with a taught stem": 0.0,
    "rival with taught affixes": 0.0,
    "weight": -0.9,
    "guess": 0.0,
    "unknown stem": 0.0,
    "near stem": 0.0,
    "log words with its affixes": 0.0,
    "affixes": 0.0,
}
"""What counts for a glossing in any sentence, with the factor that each has before any training.

A weight is the parser's, less that of the word's best parse. A rival is a parse of a taught word that is none
of its taught ones.
"""


class Labels(NamedTuple):
    """What a sentence can speak for in a glossing, each as a `code`."""

    stem: int
    first: int
    """The gloss of the first prefix."""
    last: int
    kind: int
    """The stem's class."""
    frame: int
    """The glosses without the stem's: `III-_-PST.UNW`."""
    others: tuple[int, ...]


class Candidate(NamedTuple):
    gloss: str
    stem_gloss: str
    labels: Labels
    evidence: tuple[float, ...]
    source: Taught | Parsed | None
    uses: int = 0


class Taught(NamedTuple):
    word: Word
    cut: Cut | None
    """None where the word has not a gloss for each morph."""
    morphs: str
    gloss: str
    """Its lines, with the glosses that its morphs have now."""


@lru_cache(maxsize=1 << 16)
def code(text: str) -> int:
    """A number for a label or a cue, the same in every run."""
    return crc32(text.encode(errors="replace")) * 0x9E3779B1 & 0xFFFFFFFF


@lru_cache(maxsize=1 << 14)
def _around(class_id: str, before: tuple[AffixShape, ...], after: tuple[AffixShape, ...]) -> Labels:
    """The labels of some affixes on any stem of a class."""
    first, last = (row[-1].gloss if row else "" for row in (before, after))
    inner = [f"affix {shape.gloss}" for shape in before[:-1] + after[:-1]]
    frame = " ".join([*[x.gloss for x in before], "_", *[x.gloss for x in after]])
    others = (*inner, f"first {first} in {class_id}", f"last {last} in {class_id}")
    kinds = f"first {first}", f"last {last}", f"class {class_id}", f"frame {frame}"
    return Labels._make((0, *map(code, kinds), tuple(map(code, others))))


def labels_of(
    gloss: str,
    stem: StemShape | None,
    before: tuple[AffixShape, ...] = (),
    after: tuple[AffixShape, ...] = (),
) -> Labels:
    return Labels(code("stem " + gloss), *_around(stem.cls.id if stem else "", before, after)[1:])


def taught_words(inventory: Inventory) -> dict[str, list[Taught]]:
    """The glossed analyses of each form."""
    cuts, found = {id(cut.word): cut for cut in inventory.cuts}, defaultdict(list)
    for word in inventory.grammar.words:
        if word.morphs:
            cut = cuts.get(id(word))
            gloss = cut.parse.gloss if cut else word.gloss
            gloss = gloss or "-".join([UNKNOWN] * len(leipzig.split(word.morphs)))
            found[word.form].append(Taught(word, cut, word.morphs, gloss))
    return found


class Candidates:
    """`withheld` are uses of taught words to do without, as if they had not been taught."""

    def __init__(
        self,
        taught: Mapping[str, Sequence[Taught]],
        parser: Parser,
        support: Support | None = None,
        withheld: Counter[Key] | None = None,
    ) -> None:
        self.taught, self.parser, self._support, self._withheld = taught, parser, support, withheld
        cuts = (cut for cut in parser.model.inventory.cuts if self._uses(cut.word))
        self._frames = Counter(_around("", cut.before, cut.after).frame for cut in cuts)

    def _uses(self, word: Word) -> int:
        if not self._withheld:
            return word.count
        return max(0, word.count - self._withheld.get((word.form, word.morphs, word.gloss), 0))

    def without(self, uses: Counter[Key]) -> Candidates:
        """The candidates that there would be, had some uses of words not been taught."""
        inventory = self.parser.model.inventory
        kept: list[tuple[Cut, int]] = []
        gone: list[tuple[Cut, int]] = []
        for cut in inventory.cuts:
            left = cut.word.count - uses.get((cut.word.form, cut.word.morphs, cut.word.gloss), 0)
            (kept if left > 0 else gone).append((cut, left))
        words = [(*x[:4], left) for x, (_, left) in zip(observed(cut for cut, _ in kept), kept, strict=True)]
        shown, lost = (
            {x for cut, _ in own for x in (cut.stem, *cut.before, *cut.after) if x} for own in (kept, gone)
        )
        lexemes = {id(x.lexeme) for x in lost if isinstance(x, StemShape)}
        lexemes -= {id(x.lexeme) for x in shown if isinstance(x, StemShape)}
        absent = (lost - shown) | {stem for stem in inventory.stems if id(stem.lexeme) in lexemes}
        return Candidates(self.taught, Parser(MorphModel(inventory, words), absent, self.parser), None, uses)

    def __call__(self, word: str, *, guessing: bool = True) -> list[Candidate]:
        taught = [(each, uses) for each in self.taught.get(word, ()) if (uses := self._uses(each.word))]
        total = sum([uses for _, uses in taught])
        if all(UNKNOWN in each.gloss for each, _ in taught):
            parses = self.parser.parses(word, guessing=guessing, support=self._support)
        elif total >= _WELL_KNOWN or any(each.cut and not each.cut.stem for each, _ in taught):
            parses = []  # The classes have not caught up with a word whose stem they lack.
        else:
            parses = self.parser.parses(word, guessing=False, beam=_RIVAL_BEAM)
        least = parses[0].weight if parses else 0.0
        rivals = {parsed.gloss: parsed for parsed in reversed(parses)}
        candidates = []
        for each, uses in taught:
            parsed, cut = rivals.pop(each.gloss, None), each.cut
            weight = parsed.weight - least if parsed else 2 * _RIVAL_BEAM * bool(parses)
            stem = cut.parse.stem.gloss if cut else each.gloss
            labels = labels_of(stem, cut.stem, cut.before, cut.after) if cut else labels_of(stem, None)
            own = 1.0, log(uses / total), uses / total, uses == 1, weight, log(1 + weight)
            evidence: tuple[float, ...] = (*own, 0, 0, 0, 0, 0, 0, 3.0 * (UNKNOWN in each.gloss), 0, 0, 0)
            candidates.append(Candidate(each.gloss, stem, labels, evidence, each, uses))
        stems, frames = {x.labels.stem for x in candidates}, {x.labels.frame for x in candidates}
        for parsed in parses:
            if rivals.get(gloss := parsed.gloss) is not parsed or (taught and not parsed.stem):
                continue
            weight, stem = parsed.weight - least, parsed.stem.gloss if parsed.stem else UNKNOWN
            labels = labels_of(stem, parsed.stem, parsed.before, parsed.after)
            rival = (log(1 + total), weight, labels.stem in stems, labels.frame in frames, 0)
            evidence = (
                *(0, 0, 0, 0, 0, 0),
                *(rival if taught else (0, 0, 0, 0, weight)),
                parsed.is_guess,
                not parsed.stem,
                parsed.match == "near",
                log(1 + self._frames.get(labels.frame, 0)),
                len(parsed.before) + len(parsed.after),
            )
            candidates.append(Candidate(gloss, stem, labels, evidence, parsed))
        return candidates
