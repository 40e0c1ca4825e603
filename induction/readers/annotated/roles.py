"""Which lines of an interlinear text hold the morphs, the glosses and the parts of speech.

A name proposes a line for a role and its content must agree. A morph line has the letters of the text; a
gloss line has other letters, and as many pieces as the morph line.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from induction.readers.annotated.alignment import Aligned, align, is_alike, letters, miscounted, unaligned
from induction.readers.annotated.cleaning import SIGNS, is_unspoken, spelt, unstyled, with_plain_signs
from induction.readers.annotated.columns import PIECE, bound, cells_of, pieces_in, under
from induction.readers.annotated.tiers import Chooser
from induction.readers.annotated.words import Cell, analysed, bare, size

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
        names = (self.text, self.morphs, self.gloss, self.pos)
        text, morphs, gloss, pos = (unstyled(lines.get(name, "")) for name in names)
        if not morphs.strip() and not gloss.strip():
            return Aligned(list(map(bare, text.split())))
        if self.morphs and not morphs.strip():
            return unaligned(text.split(), "it has glosses and no morphs")
        cells = cells_of(morphs or text, gloss, pos)
        if cells is None:
            words = text.split() or list(map(spelt, bound(morphs)))
            return unaligned(words, miscounted(len(gloss.split()), len((morphs or text).split())))
        if self.morphs == self.text or not text.strip():
            return align([], cells)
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
        and any(_agree(sample, name, other, is_alike, _ENOUGH) for other in cut if other != name)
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

    morphs = asked["morphs"] or _morph_tier(sample, text, named, unnamed)
    parallel = [
        name
        for name in others
        if name != morphs
        and _agree(sample, morphs or text, name, _is_parallel)
        and not (name in unnamed and _agree(sample, morphs or text, name, is_alike))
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


def _morph_tier(
    sample: Sequence[Lines], text: str, named: Mapping[str, list[str]], unnamed: list[str]
) -> str:
    """The most finely cut of the tiers that spell the text, or that are glossed in another script.

    A tier that is neither cut nor glossed says nothing of morphs, whatever its name, and may be another text.
    """

    def pieces(name: str) -> int:
        return sum(pieces_in(lines.get(name, "")) for lines in sample)

    def is_glossed(name: str, test: Callable[[str, str], bool], glosses: list[str]) -> bool:
        return any(_agree(sample, name, other, test) for other in glosses if other != name)

    candidates = [
        name
        for name in named["morphs"] + unnamed
        if any(_shows_cuts(lines.get(name, ""), lines[text]) for lines in sample)
        or is_glossed(name, _is_parallel, named["gloss"] + unnamed)
    ]
    alike = [name for name in candidates if _agree(sample, text, name, is_alike)]
    by_name = [name for name in candidates if name in named["morphs"]]
    found = [name for name in alike if name in by_name] or by_name or alike
    if not found and not _is_cut(sample, text):
        cut = [name for name in candidates if _is_cut(sample, name)]
        found = [name for name in cut if is_glossed(name, _is_gloss_of, named["gloss"] + unnamed)]
    if not found:
        return text if is_named("morphs", text) else ""
    return max(found, key=pieces)


def _shows_cuts(line: str, text: str) -> bool:
    return any(sign in with_plain_signs(line) for sign in SIGNS) or (
        len(line.split()) > len(text.split()) and letters(line) == letters(text)
    )


def _is_gloss_of(morphs: str, gloss: str) -> bool:
    """Whether a line is cut in the same places as another, and has the capitals and digits of glosses."""
    marks = [sum(c.isupper() or c.isdigit() for c in line) for line in (morphs, gloss)]
    return marks[0] < marks[1] and list(map(size, bound(morphs))) == list(map(size, bound(gloss)))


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


def _is_word(column: Sequence[int], cells: Sequence[Cell]) -> bool:
    """A column fits by chance if it begins with a suffix, or has the sign of an unspoken word."""
    if len(column) > 1 and any(is_unspoken(cells[number].morph) for number in column):
        return False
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


def _is_parallel(one: str, other: str) -> bool:
    if pieces_in(one) == pieces_in(other):
        return True
    return len(one.split()) == len(other.split()) or under(one, other) is not None


def _is_cut(sample: Sequence[Lines], name: str) -> bool:
    text = with_plain_signs(" ".join(lines.get(name, "") for lines in sample))
    return 8 * sum(map(text.count, SIGNS)) > len(text.split()) and _is_worded(text)


def _is_worded(text: str) -> bool:
    return sum(map(str.isalpha, text)) > sum(map(str.isdigit, text))
