"""A reading as a linguist writes it out: `habl-aba-n` over `speak-IPFV-3PL`.

What has no gloss is glossed by its lemma or its tags, and an affix with neither by `?`.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import accumulate, filterfalse, groupby, pairwise
from typing import NamedTuple

from grammars import leipzig
from grammars.features import PARTS_OF_SPEECH
from grammars.formation import is_clitic
from grammars.forms import Core, Reading
from grammars.leipzig import UNGLOSSED, ZERO, Segment
from grammars.model import STEM, Affix, Cell, Tags, Word
from grammars.template import BOUNDARY


class Interlinear(NamedTuple):
    """One word's two lines, and the same as lists, in which an infix comes before its host."""

    line: str
    gloss: str
    morphs: tuple[str, ...]
    glosses: tuple[str, ...]


class _Morph(NamedTuple):
    """`text` has its infixes written in, and `host` has not."""

    joint: str
    text: str
    gloss: str
    infixes: tuple[tuple[str, str], ...] = ()
    host: str | None = None


def cell_morphs(cell: Cell) -> tuple[list[Segment], list[Segment]]:
    """A cell's prefixes, each with the sign after it, and its suffixes, each with the sign before it."""
    if not cell.morphs:
        template = cell.template
        before, after = ([Segment(text)] * bool(text) for text in (template.prefix, template.suffix))
        return before, after
    segments = leipzig.segments(cell.morphs)
    place = [segment.text for segment in segments].index(STEM)
    prefixes = [Segment(one.text, other.joint) for one, other in pairwise(segments[: place + 1])]
    return prefixes, segments[place + 1 :]


def _core(reading: Reading) -> Core:
    """The reading's core, or that of the main stem where it was built without one."""
    stem = reading.lexeme.stem
    return reading.core or Core(reading.cell.template.marked.fill(stem), stem)


def _pieces(reading: Reading) -> tuple[list[str], list[str]]:
    """The letters between the rules' boundaries, before the rules and after. Empty ones keep their places.

    They are the slots' prefixes, the cell's prefix, the stem's pieces, the cell's suffix, and the rest.
    """
    core, template = _core(reading), reading.cell.template
    shapes = reading.shapes or tuple(affix.form for _, affix in reading.before + reading.after)
    inner = core.marked.split(BOUNDARY)
    inner = ["", *inner, ""] if core.stem is None else [""] * (not template.prefix) + inner
    written = [*shapes[: len(reading.before)], *inner, *shapes[len(reading.before) :]]
    spelled, count = reading.marked.split(BOUNDARY), sum(map(bool, written))
    if (
        len(spelled) == count + 1 > 1
        and core.stem is not None
        and not any(written[-1 - len(reading.after) :])
    ):
        spelled[-2:] = [spelled[-2] + spelled[-1]]
    if len(spelled) != count:
        spelled = list(filter(None, spelled))
    if len(spelled) != count:  # A rule has taken a whole piece.
        spelled = _cut(reading.word, list(filter(None, written)))
    surface = iter(spelled)
    return written, [piece and next(surface) for piece in written]


def _cut(surface: str, morphs: list[str]) -> list[str]:
    """Some letters cut as `morphs` are, though a rule may have changed them. It gives as many pieces."""
    written, cuts = "".join(morphs), [0]
    for cut in list(accumulate(map(len, morphs)))[:-1]:
        if not surface.startswith(written[:cut]):
            cut = len(surface) - len(written) + cut if surface.endswith(written[cut:]) else 0
        cuts.append(max(cut, cuts[-1]))
    return [surface[start:end] for start, end in pairwise([*cuts, len(surface)])]


def _letters(segments: list[Segment]) -> list[str]:
    return [leipzig.letters(segment.text) for segment in segments]


def _stem_morphs(reading: Reading) -> list[Segment]:
    """The morphs of a derived stem, where it stands whole in the word."""
    core = _core(reading)
    whole = core.stem == reading.lexeme.stem and not core.pieces
    return leipzig.segments(reading.lexeme.morphs) if whole else []


def surface_morphs(reading: Reading) -> list[str]:
    """The word itself, cut at every boundary that the grammar knows."""
    pieces = [[piece] for piece in _pieces(reading)[1]]
    first, last = len(reading.before), len(pieces) - len(reading.after) - 1
    if _core(reading).stem is not None:
        prefixes, suffixes = cell_morphs(reading.cell)
        for place, segments in ((first, prefixes), (first + 1, _stem_morphs(reading)), (last, suffixes)):
            pieces[place] = _cut(pieces[place][0], _letters(segments))
    morphs = [morph for piece in pieces for morph in piece if morph]
    return morphs if "".join(morphs) == reading.word else list(filter(None, reading.marked.split(BOUNDARY)))


def _tag_gloss(tags: Tags, pos: str | None = None) -> str:
    return leipzig.gloss_of(x for n, x in enumerate(tags) if x != pos and (n or x not in PARTS_OF_SPEECH))


def interlinear(reading: Reading, *, underlying: bool = False) -> Interlinear:
    """A reading's morphs and glosses. With `underlying`, each morph is as the grammar cites it."""
    if word := reading.whole:
        if not word.morphs and any(map(is_clitic, word.tags)):
            return _with_clitics(word)
        line = word.morphs or leipzig.escape(word.form)
        morphs, glosses = leipzig.split(line), leipzig.split(word.gloss)
        if len(morphs) == len(glosses):
            return Interlinear(word.morphs or word.form, word.gloss, tuple(morphs), tuple(glosses))
        gloss = word.gloss or ".".join(filter(None, (word.lemma, _tag_gloss(word.tags))))
        return Interlinear(
            word.morphs if word.gloss and word.morphs else word.form, gloss, (word.form,), (gloss,)
        )
    written, surface = _pieces(reading)
    first, last = len(reading.before), len(written) - len(reading.after)
    if underlying:
        surface = [affix.form for _, affix in reading.before] + written[first:last]
        surface += [affix.form for _, affix in reading.after]
    prefixes, stem, suffixes = _in_cell(reading, surface[first:last], underlying)
    prefixes[:0] = _in_slots([affix for _, affix in reading.before], surface[:first])
    suffixes += _in_slots([affix for _, affix in reading.after], surface[last:])
    # A prefix holds the sign that follows it; every other morph, the sign before it.
    joints = ["", *(morph.joint for morph in prefixes + stem[1:] + suffixes)]
    row = list(zip(joints, prefixes + stem + suffixes, strict=True))
    return Interlinear(
        "".join(joint + (morph.text.strip("-") or morph.text) for joint, morph in row),
        "".join(joint + "".join(f"<{g}>" for _, g in morph.infixes) + morph.gloss for joint, morph in row),
        tuple(text for _, m in row for text in (*(form for form, _ in m.infixes), m.host or m.text)),
        tuple(text for _, m in row for text in (*(gloss for _, gloss in m.infixes), m.gloss)),
    )


def _with_clitics(word: Word) -> Interlinear:
    """`dá=me=lo` over `dar.IMP=me=lo`. A fused word stays whole, as `del` does over `de.el`."""
    before = [tag[:-1] for tag in word.tags if is_clitic(tag) and tag[0] != "="]
    after = [tag[1:] for tag in word.tags if is_clitic(tag) and tag[0] == "="]
    own = word.gloss or ".".join(
        filter(None, (word.lemma, _tag_gloss(tuple(filterfalse(is_clitic, word.tags)))))
    )
    host, glosses = (
        word.form.removeprefix("".join(before)).removesuffix("".join(after)),
        (*before, own, *after),
    )
    if len(host) < 2 or "".join((*before, host, *after)) != word.form:
        return Interlinear(word.form, ".".join(glosses), (word.form,), (".".join(glosses),))
    morphs = (*before, host, *after)
    return Interlinear("=".join(map(leipzig.escape, morphs)), "=".join(glosses), morphs, glosses)


def _in_slots(affixes: list[Affix], texts: list[str]) -> Iterator[_Morph]:
    for affix, text in zip(affixes, texts, strict=True):
        if text or affix.gloss:
            gloss = affix.gloss or leipzig.gloss_of(affix.tags) or UNGLOSSED
            yield _Morph("=" if affix.clitic else "-", text or ZERO, gloss)


def _in_cell(
    reading: Reading, pieces: list[str], underlying: bool
) -> tuple[list[_Morph], list[_Morph], list[_Morph]]:
    """The cell's prefixes, the stem with its copies and infixes, and the cell's suffixes."""
    cell, lexeme, core = reading.cell, reading.lexeme, _core(reading)
    prefixes, suffixes = cell_morphs(cell) if core.stem is not None else ([], [])
    processes = cell.template.processes if core.stem is not None else ()
    glosses, whole = leipzig.split(cell.gloss), _tag_gloss(cell.tags, reading.cls.pos)
    own = lexeme.gloss or lexeme.lemma
    if len(glosses) != len(prefixes) + len(processes) + len(suffixes) or not glosses:
        whole = ".".join(glosses) or whole
        if whole:
            prefixes, suffixes = ([Segment(text)] * bool(text) for text in (pieces[0], pieces[-1]))
        count = len(prefixes) + len(processes) + len(suffixes)
        if whole and not count and (glosses or core.stem != lexeme.stem or reading.word != lexeme.lemma):
            own += "." + whole
        glosses = [whole or UNGLOSSED] * count

    def affixes(segments: list[Segment], text: str, glosses: list[str]) -> list[_Morph]:
        found = zip(segments, _cut(text, _letters(segments)), glosses, strict=False)
        return [_Morph(segment.joint, form or ZERO, gloss) for segment, form, gloss in found]

    middle = len(prefixes) + len(processes)
    if core.pieces:
        stem = _processed(reading, pieces[1:-1], [own, *glosses[len(prefixes) : middle]])
    elif len(leipzig.split(own)) == len(segments := _stem_morphs(reading)) > 1:
        stem = affixes(segments, pieces[1], leipzig.split(own))
    else:
        cited = underlying and core.stem is not None and len(lexeme.stem) == 1
        stem = [_Morph("-", lexeme.stem[0] if cited else "".join(pieces[1:-1]), own)]
    return affixes(prefixes, pieces[0], glosses), stem, affixes(suffixes, pieces[-1], glosses[middle:])


def _processed(reading: Reading, texts: list[str], glosses: list[str]) -> list[_Morph]:
    """A stem and its copies, each with the infixes that stand in it."""
    processes, sources = reading.cell.template.processes, [piece.source for piece in _core(reading).pieces]
    texts = [*texts[: len(sources) - 1], "".join(texts[len(sources) - 1 :])]
    hosts = [source for source in sources if not source or not processes[source - 1].infix] or [0]
    host, placed = hosts[0], []
    for source, text in zip(sources, texts, strict=True):
        host = source if source in hosts else host
        placed.append((host, source, text))
    morphs = []
    for host, group in groupby(placed, lambda piece: piece[0]):
        pieces = [(source, text) for _, source, text in group]
        link = processes[host - 1].link if host else ""
        shown = "".join(text if source == host else f"<{text}>" for source, text in pieces)
        bare = "".join(text for source, text in pieces if source == host)
        if link == "-":
            shown, bare = shown.strip(link), bare.strip(link)
        infixes = tuple((text, glosses[source]) for source, text in pieces if source != host)
        morphs.append(_Morph("~", shown, glosses[host], infixes, bare))
    return morphs
