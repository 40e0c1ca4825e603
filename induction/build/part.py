"""The classes, slots and rules of one part of speech."""

from __future__ import annotations

import os
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import cycle, islice, product

from grammars.model import TAUGHT, Affix, Allomorph, Cell, InflectionClass, Lexeme, Slot
from grammars.template import Template
from induction.analyze.analysis import Analysis
from induction.build.changes import StemSpace, speller, spelling_rules, underlying
from induction.build.conditions import Conditions
from induction.build.constraints import Constraints
from induction.build.labels import Label, Labels
from induction.build.segmenting import SIDES, Kind, Segmentation, Segmented, representatives
from induction.build.stems import Stemmer
from induction.build.tables import Position, Tables, positions_of

_MOST_WORDS, _FEWEST_STEMS, _MOST_STEMS = 6000, 5, 40
"""How many words the teacher is asked for, and between how many stems for each cell."""

FUSE, SURE, SLOTS, GAP, SEEN = 1, 0.5, 0.75, 0.7, 1.0


class Part:
    """Builds one part of speech from the analyses of its words."""

    def __init__(self, pos: str | None, analyses: Sequence[Analysis], conditions: Conditions) -> None:
        self.pos, self._conditions, self._sounds = pos, conditions, conditions.sounds
        self.labels = labels = Labels(pos, analyses)
        stemmer = Stemmer(self._sounds)
        words = [(x, labels.of(x) if x.tags else None) for x in analyses]
        self._citations = stemmer.citations(words)
        self.lexemes = self._lexemes(analyses)
        """The lemmas of each kind, each with the chance that it is one."""
        cuts = stemmer.cut(words, self._citations)
        self.rewrites = spelling_rules(cuts, self._sounds)
        spell = speller(self.rewrites, self._sounds)
        self.cuts = [underlying(cut, self.rewrites, spell) for cut in cuts]
        self._lexical = frozenset().union(*(kind.inherent for kind in self.lexemes))
        self.stems = StemSpace(self.cuts, self._sounds, self._lexical)
        labelled = [
            (Kind(x.citation, frozenset(x.analysis.inherent)), x) for x in self.cuts if x.label is not None
        ]
        segmentation = Segmentation(labelled, labels, self._sounds, stemmer)
        fused, positions = self._layout(segmentation)
        if FUSE:
            segmentation.fuse(fused)
            fused = 0, 0
        self._sure: set[tuple[Kind, Label]] = set()
        seen = [
            word for word in segmentation.words if word.kind in self.lexemes and word.label in labels.uses
        ]
        guessed = segmentation.predicted(self._wanted(segmentation, bool(positions)))
        words_ = (word.fused(fused) for word in (*seen, *self._credible(guessed, seen)))
        self.tables = Tables(words_, positions, conditions)
        self._constraints = Constraints(labels, positions)

    def stem_of(self, lemma: str) -> str:
        prefix, suffix = self._citations[lemma]
        return lemma[len(prefix) : len(lemma) - len(suffix)]

    def _lexemes(self, analyses: Sequence[Analysis]) -> dict[Kind, dict[str, float]]:
        """A lemma has the inherent tags that a person gave it, or else those of most of its words."""
        by_lemma: dict[str, list[Analysis]] = defaultdict(list)
        for analysis in analyses:
            by_lemma[analysis.lemma].append(analysis)
        kinds: dict[Kind, dict[str, float]] = defaultdict(dict)
        for lemma, own in by_lemma.items():
            votes: dict[Label, float] = defaultdict(float)
            for analysis in own:
                votes[frozenset(analysis.inherent)] += analysis.weight + 1e-3
            said = dict.fromkeys(frozenset(x.inherent) for x in own if x.said and x.tags)
            for inherent in said or [max(votes, key=votes.__getitem__)]:
                kinds[Kind(self._citations[lemma], inherent)][lemma] = max(x.chance for x in own)
        return dict(sorted(kinds.items(), key=lambda item: -len(item[1])))

    def _layout(self, segmentation: Segmentation) -> tuple[tuple[int, ...], list[Position]]:
        """How many slots on each side are better written as whole endings, and the slots that are left."""
        slots, words = segmentation.slots, segmentation.words
        best = None
        for fused in product(*(range(len(own), -1, -1) for own in slots)):
            left = [own[count:] for own, count in zip(slots, fused, strict=True)]
            if any(one & other for one, other in product(*left)):
                continue
            positions = positions_of(self.pos or "", left, self.labels, self._lexical)
            if not any(slots):
                return fused, positions
            # Classes that differ only in their inherent tags share their affixes.
            merged = (x.fused(fused)._replace(kind=Kind(x.kind.citation, Label())) for x in words)
            bits = Tables(merged, positions, self._conditions).bits / (SLOTS if positions else 1)
            if os.environ.get("DEBUG"):
                print("   ", self.pos, fused, round(bits), [x.name for x in positions])
            if not best or bits < best[0]:
                best = bits, fused, positions
        assert best
        return best[1:]

    def _wanted(self, segmentation: Segmentation, has_slots: bool) -> Iterator[tuple[Kind, Label, str]]:
        """The words to ask the teacher for: each label of each class, with stems of every shape."""
        sides = [x for x in SIDES if any(any(word.affixes[x]) for word in segmentation.words)] or SIDES[1:]
        self.chances = self.labels.completed(self._lexical)
        cells = [
            (kind, label | kind.inherent)
            for kind in self.lexemes
            for label in self.chances
            if self.labels.go_together(label, kind.inherent)
        ]
        stems = {
            kind: representatives({self.stem_of(x): chance for x, chance in own.items()}, self._sounds, sides)
            for kind, own in self.lexemes.items()
        }
        size = min(max(_MOST_WORDS // max(len(cells), 1), _FEWEST_STEMS), _MOST_STEMS)
        # Slots serve every label, so there each label takes the next few stems.
        turns = {kind: cycle(own[: 2 * _MOST_STEMS]) for kind, own in stems.items()}
        for kind, label in cells:
            own = stems[kind]
            for stem in islice(turns[kind], min(size, len(own))) if has_slots else own[:size]:
                yield kind, label, self.stems.stem(stem, self.stems.name(label))

    def _credible(self, guessed: Sequence[Segmented], seen: Sequence[Segmented]) -> Iterator[Segmented]:
        """The teacher's words. Notes which cells it is sure enough of, or were seen."""
        cells: dict[tuple[Kind, Label], list[Segmented]] = defaultdict(list)
        for word in guessed:
            if all(self._sounds.can_start(affix) for side in word.affixes for affix in side):
                cells[word.kind, word.label].append(word)
                yield word
        shown: dict[tuple[Kind, Label], float] = defaultdict(float)
        for word in seen:
            shown[word.kind, word.label] += word.weight
        self.stats = {}
        for (kind, label), words in cells.items():
            chance = sum(word.weight for word in words) / len(words)
            is_known = self.chances[label - self._lexical] == 1
            self.stats[kind, label] = chance, shown[kind, label], is_known
            if shown[kind, label] >= SEEN or chance > (SURE if is_known else GAP):
                self._sure.add((kind, label))

    def slots(self) -> list[Slot]:
        affixes: dict[Position, list[Affix]] = defaultdict(list)
        for (position, value), own in self.tables.affixes.items():
            requires, excludes = self._constraints.of(position, value)
            for variant in own:
                shapes = tuple(Allomorph(x, self._conditions.context(test)) for test, x in variant.rules)
                affixes[position].append(
                    Affix(
                        shapes[-1].form,
                        self.labels.tags(value),
                        allomorphs=shapes if shapes[1:] else (),
                        requires=tuple(dict.fromkeys((*variant.requires, *requires))),
                        excludes=tuple(dict.fromkeys((*variant.excludes, *excludes))),
                    )
                )
        return [
            Slot(x.name, "after" if x.side else "before", tuple(affixes[x]), x in self._constraints.required)
            for x in self.tables.positions
        ]

    def classes(self) -> Iterator[tuple[Kind, InflectionClass]]:
        """Each with no id yet."""
        cells: dict[Kind, list[Cell]] = defaultdict(list)
        unsure: dict[Kind, list[Cell]] = defaultdict(list)
        sure = {(kind, self.tables.core(label)) for kind, label in self._sure}
        uses = Counter[Label]()
        for label, count in self.labels.uses.items():
            uses[self.tables.core(label)] += count
        for (kind, label), own in sorted(self.tables.cells.items(), key=lambda item: -uses[item[0][1]]):
            requires, excludes = self._constraints.of(None, label)
            tags = self.labels.tags(label) or (self.pos or "",) * bool(self.pos)
            name = self.stems.name(label) if not self.tables.positions or label else ""
            (cells if (kind, label) in sure else unsure)[kind] += [
                Cell(
                    Template(affixes, name),
                    tags,
                    when=self._conditions.context(test),
                    requires=tuple(dict.fromkeys((*variant.requires, *requires))),
                    excludes=tuple(dict.fromkeys((*variant.excludes, *excludes))),
                )
                for variant in own
                for test, affixes in variant.rules
            ]
        slots = tuple(x.name for x in self.tables.positions)
        for kind, lemmas in self.lexemes.items():
            names = [
                x
                for x in self.stems.names
                if any(cell.template.stem == x for cell in cells[kind] + unsure[kind])
            ]
            lexemes = []
            for lemma, chance in lemmas.items():
                stem = self.stem_of(lemma)
                others = tuple((x, (other,)) for x in names if (other := self.stems.stem(stem, x)) != stem)
                confidence = None if chance == 1 else min(round(chance, 2), 0.99)
                lexemes.append(Lexeme(lemma, (stem,), confidence=confidence, stems=others))
            own = tuple(cells[kind]) or (Cell(Template(kind.citation)),)
            citation = Template(kind.citation)
            yield (
                kind,
                InflectionClass(
                    "",
                    own,
                    tuple(lexemes),
                    citation,
                    pos=self.pos,
                    method=TAUGHT,
                    suggested=tuple(unsure[kind]),
                    slots=slots * bool(cells[kind]),
                ),
            )
