"""Which lines of an interlinear text hold the morphs, the glosses and the parts of speech.

A name proposes a line for a role and its content must agree. A morph line has the letters of the text; a
gloss line has other letters, and as many pieces as the morph line.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from induction.readers.annotated.alignment import (
    Aligned,
    align,
    letters,
    miscounted,
    shared_letters,
    unaligned,
)
from induction.readers.annotated.columns import PIECE, cells_of, under
from induction.readers.annotated.tiers import Chooser
from induction.readers.annotated.words import SIGNS, Cell, analysed, bare, size

Lines = Mapping[str, str]
"""A stretch of text and the lines that go with it, by the names of their tiers."""

_SAMPLE = 200
_ENOUGH = 5
"""Stretches of text that must agree before a line is taken by its content alone."""
_NAMES = {
    role: re.compile(pattern, re.IGNORECASE)
    for role, pattern in {
        "morphs": r"(m|mb|mo|mor|mph|xv?m|xmb)([-_.].*)?|(?!.*(gl|pos|msa|type|cf|hn)).*(morph|segment).*",
        "gloss": r"(x?e?g[a-z]{0,2})([-_.].*)?|(?!.*phrase).*(gloss|glos[ae]|gls).*",
        "pos": r"(p|ps|xps?)([-_.].*)?|(.*[-_. ])?(pos|msa|part.of.speech)([-_. ].*)?",
        "translation": r"(l|f|fe|ft[a-z]?|tr|xe)([-_.].*)?|.*(transl|tradu|free|phrase-gls).*",
    }.items()
}


@dataclass(frozen=True)
class Roles:
    """The tier that has each role, or an empty name."""

    text: str
    morphs: str = ""
    gloss: str = ""
    pos: str = ""
    translation: str = ""

    def read(self, lines: Lines) -> Aligned:
        """The words of a stretch of text, with the analyses in the lines under them."""
        text, gloss, pos = (lines.get(name, "") for name in (self.text, self.gloss, self.pos))
        morphs = lines.get(self.morphs, "")
        if not morphs.strip() and not gloss.strip():
            return Aligned(list(map(bare, text.split())))
        if self.morphs and not morphs.strip():
            return unaligned(text.split(), "it has glosses and no morphs")
        cells = cells_of(morphs or text, gloss, pos)
        if cells is None:
            return unaligned(text.split(), miscounted(len(gloss.split()), len((morphs or text).split())))
        if self.morphs == self.text or not text.strip():
            return _from_morphs(cells)
        columns = under(text, morphs) if len(cells) == len(morphs.split()) else None
        if columns is None or not columns or not columns[-1] or not all(_is_word(c, cells) for c in columns):
            return align(text.split(), cells)
        runs = (tuple(cells[number] for number in column) for column in columns)
        return Aligned(list(map(analysed, text.split(), runs)))


def is_named(role: str, name: str) -> bool:
    return _NAMES[role].fullmatch(name.split("@")[0]) is not None


def spelt_out(stretches: Sequence[Lines], names: Sequence[str]) -> list[str]:
    """Of these tiers, those that a glossed morph line spells out, and that are not cut up themselves."""
    sample = _spread([lines for lines in stretches if len(lines) > 2])
    tiers = list(dict.fromkeys(name for lines in sample for name in lines))[:40]
    cut = [name for name in tiers if is_named("morphs", name) or _is_cut(sample, name)]
    return [
        name
        for name in names
        if name not in cut
        and any(_agree(sample, name, other, _is_alike, _ENOUGH) for other in cut if other != name)
    ]


def find_roles(
    chooser: Chooser, stretches: Sequence[Lines], text: str, all_tiers: Lines | None = None
) -> Roles:
    """The roles of the tiers that go with a text tier. The user may name others, from `all_tiers`."""
    stretches = [lines for lines in stretches if lines.get(text, "").strip()]
    examples: dict[str, str] = {}
    for lines in stretches:
        for name, line in lines.items():
            if name not in examples and line.strip():
                examples[name] = " ".join(line.split())
    fullest = max(map(len, stretches), default=0)
    sample = _spread([lines for lines in stretches if 2 * len(lines) > fullest]) + _spread(stretches)
    others = [name for name in examples if name != text][:60]
    asked = {
        role: next((name for name in chooser.asked(role, all_tiers or examples) if name in examples), "")
        for role in _NAMES
    }
    named = {role: [name for name in others if is_named(role, name)] for role in _NAMES}
    unnamed = [name for name in others if not any(name in names for names in named.values())]

    morphs = asked["morphs"] or _morph_tier(sample, text, named["morphs"], unnamed)
    parallel = [
        name
        for name in others
        if name != morphs
        and _agree(sample, morphs or text, name, _is_parallel)
        and not (name in unnamed and _agree(sample, morphs or text, name, _is_alike))
    ]
    spare = [name for name in parallel if name in unnamed and _is_worded(examples[name])]
    gloss = asked["gloss"]
    if not gloss and named["gloss"]:
        fitting = [name for name in named["gloss"] if name in parallel] or named["gloss"]
        counts = {name: sum(bool(lines.get(name, "").strip()) for lines in stretches) for name in fitting}
        most = max(counts.values())
        fitting.sort(key=lambda name: (2 * counts[name] < most, "word" in name.lower()))
        gloss = chooser.language({name: examples[name] for name in fitting})
    elif not gloss and spare and (morphs or _is_cut(sample, text)):
        gloss = _richest(chooser, sample, {name: examples[name] for name in spare})
    pos = asked["pos"] or next((name for name in named["pos"] if name in parallel), "")
    return Roles(text, morphs, gloss, pos, asked["translation"] or "".join(named["translation"][:1]))


def _morph_tier(sample: Sequence[Lines], text: str, named: list[str], unnamed: list[str]) -> str:
    """The most finely cut of the tiers that spell the text. A named one may be in another script."""
    alike = [name for name in named + unnamed if _agree(sample, text, name, _is_alike)]
    found = [name for name in alike if name in named] or named or alike
    if not found:
        return text if is_named("morphs", text) else ""
    return max(found, key=lambda name: sum(len(PIECE.findall(lines.get(name, ""))) for lines in sample))


def _richest(chooser: Chooser, sample: Sequence[Lines], examples: Mapping[str, str]) -> str:
    """Glosses are far more varied than parts of speech. Two lines of glosses cannot be told apart."""
    variety = {
        name: len({piece for lines in sample for piece in PIECE.findall(lines.get(name, ""))})
        for name in examples
    }
    first, *others = sorted(examples, key=variety.__getitem__, reverse=True)
    if others and variety[first] < 1.5 * variety[others[0]]:
        raise chooser.unclear("it is unclear which tier has the glosses", examples, "gloss")
    return first


def _from_morphs(cells: Sequence[Cell]) -> Aligned:
    """With no text line, the words are the morphs run together."""
    runs: list[list[Cell]] = []
    for cell in cells:
        if runs and (cell.morph[0] in SIGNS or runs[-1][-1].morph[-1] in SIGNS):
            runs[-1].append(cell)
        else:
            runs.append([cell])
    spellings = (re.sub(r"[-=~<>Ø∅]", "", "".join(cell.morph for cell in run)) for run in runs)
    return Aligned([analysed(word, tuple(run)) for word, run in zip(spellings, runs, strict=True) if word])


def _is_word(column: Sequence[int], cells: Sequence[Cell]) -> bool:
    """A column that begins with a suffix fits by chance."""
    morph = cells[column[0]].morph if column else ""
    return not (morph.startswith("-") and size(morph) == 1 and letters(morph))


def _spread(stretches: Sequence[Lines]) -> list[Lines]:
    return list(stretches[:: len(stretches) // _SAMPLE + 1])


def _agree(
    sample: Sequence[Lines], one: str, other: str, test: Callable[[str, str], bool], enough: int = 1
) -> bool:
    """Whether the test holds in most of the stretches that have both lines."""
    pairs = [(lines.get(one, ""), lines.get(other, "")) for lines in sample]
    verdicts = [test(*pair) for pair in pairs if all(map(str.strip, pair))][:60]
    return len(verdicts) >= enough and sum(verdicts) > len(verdicts) / 2


def _is_alike(one: str, other: str) -> bool:
    one, other = (letters("".join(line[:600].split())) for line in (one, other))
    return 2 * shared_letters(one, other) > 0.65 * (len(one) + len(other))


def _is_parallel(one: str, other: str) -> bool:
    if len(PIECE.findall(one)) == len(PIECE.findall(other)):
        return True
    return len(one.split()) == len(other.split()) or under(one, other) is not None


def _is_cut(sample: Sequence[Lines], name: str) -> bool:
    text = " ".join(lines.get(name, "") for lines in sample)
    return 8 * sum(map(text.count, SIGNS)) > len(text.split()) and _is_worded(text)


def _is_worded(text: str) -> bool:
    return sum(map(str.isalpha, text)) > sum(map(str.isdigit, text))
