"""From beliefs about words to inflection classes.

A class is a kind of lexeme with a citation affix: the verbs in `-ar`, the feminine nouns in `-ón`. An affix
earns a class when enough lemmas lose it in some form.
"""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from itertools import count

from grammars.model import InflectionClass
from grammars.progress import Progress, silent
from induction.analyze.lemmas.beliefs import Belief
from induction.analyze.lemmas.candidates import is_mark
from induction.analyze.lemmas.kinds import Kind
from induction.build.cells import Affixes
from induction.build.drafting import Draft
from induction.vowels import find_vowels

_SHARE, _NEEDED = 0.002, 0.2
"""An affix earns a class if this share of all lemmas lose it, and that share of the inflected ones that have
it.
"""

_Lexemes = dict[str, list[Belief]]


def is_numbered(class_id: str) -> bool:
    """Whether an id is like those of induced classes. Those that are built from beliefs are named."""
    return re.fullmatch(r"C\d+", class_id) is not None


def build_classes(
    beliefs: Iterable[Belief],
    counts: Mapping[str, int],
    taken: Iterable[str] = (),
    progress: Progress = silent,
) -> list[InflectionClass]:
    """The classes that hold some words, largest first. None has an id that is `taken`."""
    kinds: dict[Kind, _Lexemes] = defaultdict(lambda: defaultdict(list))
    for belief in beliefs:
        kinds[belief.kind][belief.lemma].append(belief)
    total, vowels, ids = sum(map(len, kinds.values())), find_vowels(list(counts)), set(taken)
    classes: list[InflectionClass] = []
    for pos in dict.fromkeys(kind.pos for kind in kinds):
        own = {kind: lexemes for kind, lexemes in kinds.items() if kind.pos == pos}
        every = [(lemma, forms) for lexemes in own.values() for lemma, forms in lexemes.items()]
        is_closed = _is_closed(every, counts)
        prefixes, suffixes = (_citation_affixes(every, total, side) for side in (0, 1))
        for kind, lexemes in own.items():
            if is_closed:
                lexemes = {
                    lemma: forms for lemma, forms in lexemes.items() if not all(x.taught for x in forms)
                }
            for citation, members in _parted(lexemes, prefixes, suffixes, total).items():
                progress("Making classes", sum(len(cls.lexemes) for cls in classes) / total)
                classes.append(Draft(pos, citation, members, vowels).finished(_id(kind, citation, ids)))
                ids.add(classes[-1].id)
    return sorted((cls for cls in classes if cls.cells), key=lambda cls: (-len(cls.lexemes), cls.id))


def _id(kind: Kind, citation: Affixes, taken: set[str]) -> str:
    """`NOUN_Fem-ón`, or `VERB_t-` for a citation prefix."""
    values = (tag.rpartition("=")[2] if not tag.endswith("=Yes") else tag[:-4] for tag in kind.inherent)
    prefix, suffix = citation
    name = (
        "_".join([kind.pos or "unlabelled", *values, *[f"{prefix}-"] * bool(prefix)])
        + f"-{suffix}" * bool(suffix)
    )[:60]
    names = (name if number == 1 else f"{name}_{number}" for number in count(1))
    return next(name for name in names if name not in taken and not is_numbered(name))


def _is_closed(lexemes: Sequence[tuple[str, list[Belief]]], counts: Mapping[str, int]) -> bool:
    """Whether a part of speech has few rare members. Its answers are then whole words, and no pattern."""
    uses = sorted(sum(counts.get(belief.word, 0) for belief in forms) for _, forms in lexemes)
    return len(uses) > 3 and uses[len(uses) // 2] > 4 * sum(counts.values()) / max(len(counts), 1)


def _citation_affixes(lexemes: Sequence[tuple[str, list[Belief]]], total: int, side: int) -> list[str]:
    """The beginnings or the ends that many lemmas lose in some form, longest first."""
    has = (str.startswith, str.endswith)[side]
    inflected = [
        (lemma, {(edit.before, edit.after)[side] for edit in edits if edit.end - edit.start > 1})
        for lemma, forms in lexemes
        if (edits := [belief.edit for belief in forms if belief.word != lemma])
    ]
    lost = Counter(affix for _, affixes in inflected for affix in affixes if affix)
    least = min(max(_SHARE * total, 3), len(inflected) / 10)
    kept = [
        affix
        for affix, times in lost.items()
        if times >= least and times >= _NEEDED * sum(has(lemma, affix) for lemma, _ in inflected)
    ]
    return [*sorted(kept, key=lambda affix: (-len(affix), affix)), ""]


def _parted(
    lexemes: _Lexemes, prefixes: list[str], suffixes: list[str], total: int
) -> dict[Affixes, _Lexemes]:
    """Each lemma under the longest affixes that it has. A part that is tiny goes to shorter ones."""

    def choices(lemma: str) -> list[Affixes]:
        starts = [x for x in prefixes if not x or (lemma.startswith(x) and not is_mark(lemma, len(x)))]
        return [
            (x, end) for end in suffixes if lemma.endswith(end) for x in starts if len(x + end) < len(lemma)
        ]

    options = {lemma: choices(lemma) for lemma in lexemes}
    sizes = Counter(affixes for own in options.values() for affixes in own)
    least = min(_SHARE * total, len(lexemes) / 20)
    parts: dict[Affixes, _Lexemes] = defaultdict(dict)
    for lemma, own in options.items():
        parts[next(affixes for affixes in own if sizes[affixes] >= least)][lemma] = lexemes[lemma]
    return parts
