"""Patterns of derivation, from pairs of lemmas.

`formar` and `formación` show the change of `ar` to `ación`. It is a pattern if many pairs show it, if some
share of the lemmas that could take it do, and if a fair share of those with the new ending have such a base,
which chance seldom gives. One lemma in two parts of speech shows conversion.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from grammars.formation import Pattern
from grammars.formed import stem_alternations
from grammars.model import InflectionClass, Lexeme, Tags
from induction.build.formation.harmony import harmony

_STEM, _DROPPED, _PREFIX, _SUFFIX = 3, 1, 5, 7
"""The fewest letters that are kept; the most that a stem loses; the longest affixes."""

_PAIRS, _PRODUCTIVE, _TRANSPARENT = 6, 0.005, 0.2
"""The fewest pairs; the least share of the possible bases; the least share of the lemmas with the affix."""

_INFERRED, _CONVERSIONS, _CONVERTED = 8, 0.02, 0.25
"""The fewest pairs of inferred lemmas; for conversion, their share of all, and of the smaller class."""

_SURE = 0.6
"""The confidence from which an inferred lemma is taken for a derived one."""


class Entry(NamedTuple):
    """A lexeme with its lemma as the corpus would spell it."""

    lemma: str
    cls: InflectionClass
    lexeme: Lexeme

    @property
    def pos(self) -> Tags:
        return (self.cls.pos,) if self.cls.pos else ()

    @property
    def is_sure(self) -> bool:
        return self.lexeme.confidence is None or self.lexeme.confidence >= _SURE


class _Change(NamedTuple):
    base: Tags
    old: str
    new: str
    prefix: str
    pos: Tags


def derivations(
    entries: Sequence[Entry], vowels: Collection[str], *, inferred: bool = False
) -> Iterator[Pattern]:
    """The commonest first. Among `inferred` lemmas, a suffix that keeps the class may be inflection."""
    pairs: dict[_Change, dict[str, tuple[Entry, str]]] = defaultdict(dict)
    for change, entry, base in _pairs(entries, inferred):
        pairs[change].setdefault(entry.lemma, (entry, base))
    lemmas: dict[Tags, dict[str, Entry]] = defaultdict(dict)
    for entry in entries:
        lemmas[entry.pos][entry.lemma] = entry
    explained, fewest = set[str](), _INFERRED if inferred else _PAIRS
    for change in sorted((x for x in pairs if len(pairs[x]) >= fewest), key=lambda x: (-len(pairs[x]), x)):
        made, shown = zip(*pairs[change].values(), strict=True)
        possible = [x for x in lemmas[change.base] if x.endswith(change.old)]
        shortest = len(change.prefix + change.new) + _STEM
        ending = (x for lemma, x in lemmas[change.pos].items() if lemma.endswith(change.new))
        alike = sum(
            x.is_sure and len(x.lemma) >= shortest and x.lemma.startswith(change.prefix) for x in ending
        )
        pattern = Pattern("derivation", change.base, change[1:3], head=change.pos, prefix=change.prefix)
        if pattern.is_conversion:
            is_good = len(made) >= max(
                _INFERRED, _CONVERSIONS * len(entries), _CONVERTED * min(alike, len(possible))
            )
        else:
            # `aplazado` is no base for `aplazamiento` if both come from `aplazar`.
            new = sum(
                x.lemma not in explained and not (change.old and y in explained)
                for x, y in pairs[change].values()
            )
            least = max(fewest, _PRODUCTIVE * len(possible), len(made) / 2)
            if is_good := new >= least and len(made) >= _TRANSPARENT * alike:
                explained |= pairs[change].keys()
        if is_good:
            pattern = replace(pattern, like=model(made))
            after, others = harmony(shown, possible, vowels) if change.old != change.new else ("", "")
            yield replace(pattern, after=after, not_after=others)


def _pairs(entries: Sequence[Entry], inferred: bool) -> Iterator[tuple[_Change, Entry, str]]:
    """Each way in which a lemma is another with more letters, or in another part of speech."""
    stems: dict[str, list[tuple[Entry, str, bool]]] = defaultdict(list)
    for entry in entries:
        stem = entry.lemma.removesuffix(entry.cls.citation.suffix)
        for size in range(max(_STEM, len(stem) - _DROPPED), len(stem) + 1):
            stems[stem[:size]].append((entry, entry.lemma[size:], size < len(stem)))
    for entry in (x for x in entries if x.is_sure):
        lemma = entry.lemma
        # With no parts of speech, only a long suffix is clearly not inflection.
        starts, last = (_PREFIX + 1, len(lemma)) if entry.pos else (1, len(lemma) - _STEM - 1)
        for start in range(starts):
            for end in range(max(start + _STEM, len(lemma) - _SUFFIX), last + 1):
                for base, old, is_cut in stems.get(lemma[start:end], ()):
                    change = _Change(base.pos, old, lemma[end:], lemma[:start], entry.pos)
                    if base.lexeme.lemma == entry.lexeme.lemma:
                        if base.pos and base.pos != entry.pos and entry.cls.inflects:
                            yield change._replace(old="", new=""), entry, lemma
                    elif not (is_cut and old[:1] == change.new[:1]) and _is_derivation(
                        change, base, entry, inferred
                    ):
                        yield change, entry, base.lemma


def _is_derivation(change: _Change, base: Entry, entry: Entry, inferred: bool) -> bool:
    if len(change.prefix + change.new) <= max(len(change.old), 1):
        return False
    if not entry.pos:
        return base.cls is not entry.cls
    return not inferred or base.pos != entry.pos or change.old == change.new


def model(entries: Iterable[Entry]) -> str:
    """The lemma of a regular lexeme that inflects as most of some do."""
    kinds: dict[object, list[Entry]] = defaultdict(list)
    for x in entries:
        kinds[x.cls.id, x.lexeme.features, stem_alternations(x.lexeme)].append(x)
    classes = Counter(x.cls.id for own in kinds.values() for x in own)
    usual = max(kinds.values(), key=lambda own: (classes[own[0].cls.id], len(own)))
    return min(
        usual, key=lambda x: (bool(x.lexeme.exceptions), -(x.lexeme.confidence or 1), len(x.lexeme.lemma))
    ).lexeme.lemma
