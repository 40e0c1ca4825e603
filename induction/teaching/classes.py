"""From beliefs about words to inflection classes.

A class is a kind of lexeme with a citation affix: the verbs in `-ar`, the feminine nouns in `-ón`. An affix
earns a class when enough lemmas lose it in some form. The class's cells are what its lexemes' words have
around their stems. A form whose stem changes fills a cell that is already there, with a second stem or as an
exception, so `puede` makes no class for `poder`.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from grammars.model import TAUGHT, Cell, InflectionClass, Lexeme, Tags
from grammars.template import Template
from induction.teaching.beliefs import Belief, Kind
from induction.teaching.candidates import shared_start

SECOND = "second"
"""The name of a lexeme's changed stem."""

P = {"share": 0.003, "need": 0.2, "single": 0.7, "small": 0.002, "second": 1, "closed": 1}

_Affixes = tuple[str, str]
_Place = tuple[Tags, _Affixes]
"""A cell: its tags, its prefix and its suffix."""

_Lexemes = dict[str, list[Belief]]


def build_classes(beliefs: Iterable[Belief], counts: Mapping[str, int]) -> list[InflectionClass]:
    """The classes that hold some words, largest first."""
    kinds: dict[Kind, _Lexemes] = defaultdict(lambda: defaultdict(list))
    for belief in beliefs:
        kinds[belief.kind][belief.lemma].append(belief)
    total = sum(map(len, kinds.values()))
    classes = []
    for pos in dict.fromkeys(kind.pos for kind in kinds):
        own = {kind: lexemes for kind, lexemes in kinds.items() if kind.pos == pos}
        every = [(lemma, forms) for lexemes in own.values() for lemma, forms in lexemes.items()]
        if P["closed"] and _is_closed(every, counts):
            own = {
                kind: {x: f for x, f in lexemes.items() if not all(b.taught for b in f)}
                for kind, lexemes in own.items()
            }
        prefixes, suffixes = (_citation_affixes(every, total, side) for side in (0, 1))
        for kind, lexemes in own.items():
            for citation, members in _parted(lexemes, prefixes, suffixes, total).items():
                classes.append(_Draft(kind, citation, members).finished())
    return sorted((cls for cls in classes if cls.cells), key=lambda cls: (-len(cls.lexemes), cls.id))


def _is_closed(lexemes: Sequence[tuple[str, list[Belief]]], counts: Mapping[str, int]) -> bool:
    """Whether a part of speech has few rare members. Its answers are then whole words, and no pattern."""
    uses = sorted(sum(counts.get(belief.word, 0) for belief in forms) for _, forms in lexemes)
    return len(uses) > 3 and uses[len(uses) // 2] > 4 * sum(counts.values()) / max(len(counts), 1)


def _citation_affixes(lexemes: Sequence[tuple[str, list[Belief]]], total: int, side: int) -> list[str]:
    """The beginnings or the ends that many lemmas lose in some form, longest first."""
    has = (str.startswith, str.endswith)[side]
    inflected = [
        (lemma, {b.edit[2 + side] for b in forms if b.edit.end - b.edit.start > 1})
        for lemma, forms in lexemes
        if any(belief.word != lemma for belief in forms)
    ]
    lost = Counter(affix for _, affixes in inflected for affix in affixes if affix)
    least = min(P["share"] * total, len(inflected) / 10)
    kept = [
        affix
        for affix, count in lost.items()
        if count >= least and count >= P["need"] * sum(has(lemma, affix) for lemma, _ in inflected)
    ]
    return [*sorted(kept, key=lambda affix: (-len(affix), affix)), ""]


def _parted(
    lexemes: _Lexemes, prefixes: list[str], suffixes: list[str], total: int
) -> dict[_Affixes, _Lexemes]:
    """Each lemma under the longest affixes that it has. A part that is tiny goes to shorter ones."""

    def choices(lemma: str) -> list[_Affixes]:
        ends = [suffix for suffix in suffixes if lemma.endswith(suffix)]
        return [(p, s) for s in ends for p in prefixes if lemma.startswith(p) and len(p + s) < len(lemma)]

    options = {lemma: choices(lemma) for lemma in lexemes}
    sizes = Counter(affixes for own in options.values() for affixes in own)
    least = min(P["small"] * total, len(lexemes) / 20)
    parts: dict[_Affixes, _Lexemes] = defaultdict(dict)
    for lemma, own in options.items():
        parts[next(affixes for affixes in own if sizes[affixes] >= least)][lemma] = lexemes[lemma]
    return parts


class _Form(NamedTuple):
    belief: Belief
    stem: str
    place: _Place | None
    """None for a form that fits no cell."""


class _Draft:
    """One class in the making."""

    def __init__(self, kind: Kind, citation: _Affixes, lexemes: _Lexemes) -> None:
        self._kind, self._citation, self._lexemes = kind, citation, lexemes
        self._stems = {lemma: lemma[len(citation[0]) : len(lemma) - len(citation[1])] for lemma in lexemes}
        regular = {lemma: [self._regular(belief) for belief in forms] for lemma, forms in lexemes.items()}
        weights: dict[_Place, float] = defaultdict(float)
        for form in (form for forms in regular.values() for form in forms if form.place):
            weights[form.place] += form.belief.chance
        self._variants: dict[Tags, list[_Affixes]] = defaultdict(list)
        for (tags, affixes), weight in sorted(weights.items(), key=lambda item: -item[1]):
            if not self._variants[tags] or weight >= P["single"]:
                self._variants[tags].append(affixes)
        self._forms = {lemma: [self._fitted(form) for form in forms] for lemma, forms in regular.items()}

    def _regular(self, belief: Belief) -> _Form:
        word, (start, end, before, after) = belief.word, belief.edit
        start, end = start + len(self._citation[0]) - len(before), end - len(self._citation[1]) + len(after)
        stem = self._stems[belief.lemma]
        fits = start >= 0 and word[start:end] == stem
        return _Form(belief, stem, (belief.tags, (word[:start], word[end:])) if fits else None)

    def _fitted(self, form: _Form) -> _Form:
        """A form in a cell that the class keeps: as it is, with a changed stem, or in none."""
        belief, word = form.belief, form.belief.word
        variants = self._variants[belief.tags]
        if form.place:
            return form if form.place[1] in variants else form._replace(place=None)
        options = [
            (word[len(prefix) : len(word) - len(suffix)], (prefix, suffix))
            for prefix, suffix in variants
            if word.startswith(prefix) and word.endswith(suffix) and len(prefix + suffix) < len(word)
        ]
        if options:
            stem, affixes = min(options, key=lambda option: abs(len(option[0]) - len(form.stem)))
            return _Form(belief, stem, (belief.tags, affixes))
        if not variants and (not belief.taught or shared_start(word, form.stem) > 1):
            # The cell's only example has a changed stem, which is taken to be as long as the usual one.
            start = belief.edit.start
            end = min(max(start + len(form.stem), belief.edit.end), len(word))
            variants.append((word[:start], word[end:]))
            return _Form(belief, word[start:end], (belief.tags, variants[0]))
        return form

    def finished(self) -> InflectionClass:
        seconds = {}
        for lemma, forms in self._forms.items():
            main = self._stems[lemma]
            changed = Counter(
                f.stem for f in forms if f.place and f.stem != main and _resembles(f.stem, main)
            )
            if changed and P["second"]:
                seconds[lemma] = changed.most_common(1)[0][0]
        votes: Counter[object] = Counter()
        for lemma, second in seconds.items():
            for form in (form for form in self._forms[lemma] if form.place):
                vote = (form.stem == second) - (form.stem == self._stems[lemma])
                votes.update({form.place: vote, form.place[1][1][:1]: vote})
        cells: dict[_Place, Cell] = {}
        for place in ((tags, affixes) for tags, variants in self._variants.items() for affixes in variants):
            changes = place[1] != self._citation and (votes[place] or votes[place[1][1][:1]]) > 0
            cells[place] = Cell(Template(place[1], SECOND * changes), self._cell_tags(place[0]))
        used = any(cell.template.stem for cell in cells.values())
        lexemes = [
            self._lexeme(lemma, seconds.get(lemma) if used else None, cells) for lemma in sorted(self._forms)
        ]
        prefix, suffix = self._citation
        words = [self._kind.pos or "unlabelled", *(tag.rpartition("=")[2] for tag in self._kind.inherent)]
        words += [f"{prefix}-"] * bool(prefix) + [f"-{suffix}"] * bool(suffix)
        return InflectionClass(
            "_".join(words).replace("_-", "-"),
            tuple(
                sorted(
                    cells.values(),
                    key=lambda cell: (cell.template.literals != self._citation, not cell.tags, cell.tags),
                )
            ),
            tuple(lexemes),
            Template(self._citation),
            pos=self._kind.pos,
            method=TAUGHT,
        )

    def _cell_tags(self, tags: Tags) -> Tags:
        """The tags without the part of speech, where the class will put it back in the same place."""
        pos, rest = self._kind.pos, tags[1:]
        implied = tags[:1] == (pos,) and rest and not any(tag.partition(".")[0] == pos for tag in rest)
        return rest if implied else tags

    def _lexeme(self, lemma: str, second: str | None, cells: Mapping[_Place, Cell]) -> Lexeme:
        main, forms = self._stems[lemma], self._forms[lemma]
        irregular = set()
        for belief, stem, place in forms:
            if not place or stem != (second if second and cells[place].template.stem else main):
                irregular.add(place if place and not belief.tags else (belief.tags, ("", "")))
        exceptions: dict[str, tuple[str, ...]] = {}
        for tags, affixes in sorted(irregular):
            if tags and self._variants[tags]:
                words = tuple(form.belief.word for form in forms if form.belief.tags == tags)
                exceptions[";".join(self._cell_tags(tags))] = words
            elif (cell := cells.get((tags, affixes))) and not tags:
                exceptions[cell.key] = tuple(
                    form.belief.word for form in forms if form.place == (tags, affixes)
                )
        exceptions = {key: words for key, words in exceptions.items() if words}
        taught = any(form.belief.taught for form in forms)
        return Lexeme(
            lemma,
            (main,),
            tuple(exceptions.items()),
            confidence=None if taught else min(round(max(form.belief.chance for form in forms), 2), 0.99),
            stems=((SECOND, (second,)),) if second else (),
        )


def _resembles(stem: str, other: str) -> bool:
    """Whether two stems differ in one short stretch, as `pued` and `pod` do."""
    kept = shared_start(stem, other)
    kept += shared_start(stem[kept:][::-1], other[kept:][::-1])
    return kept > 0 and len(stem) > 1 and max(len(stem), len(other)) - kept <= 3
