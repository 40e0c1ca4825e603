"""What the words of one part of speech show: its classes, stems, spelling rules, slots and affixes."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import accumulate, cycle, islice

from induction.alignment import edit_distance, is_mark
from induction.analyze.analysis import Analysis
from induction.build.changes import StemSpace, speller, spelling_rules, underlying
from induction.build.conditions import Conditions
from induction.build.harmony import Harmony
from induction.build.labels import Label, Labels
from induction.build.layout import with_layout
from induction.build.marks import marks_inflect
from induction.build.segmenting import SIDES, SUFFIX, Kind, Segmentation, Segmented, representatives
from induction.build.stems import Affixes, Cut, Stemmer
from induction.build.tables import Tables
from induction.build.varieties import varieties

_MOST_WORDS, _FEWEST_STEMS, _MOST_STEMS = 6000, 5, 40
"""How many words the teacher is asked for, and between how many stems for each cell."""

_AGREEING = 3
"""So many lexemes with one affix make another, which one lexeme has, an exception."""

_SURE, _SURE_OF_GAP = 0.5, 0.7
"""A cell that no word of its class shows is generated if the teacher gives its forms this mean chance: where
a person has used its label, and where nobody has."""


class Part:
    """Takes each step of the builder in turn."""

    def __init__(
        self,
        pos: str | None,
        analyses: Sequence[Analysis],
        conditions: Conditions,
        harmony: Harmony,
        given: Sequence[Affixes] = (),
        pause: Callable[[], object] = lambda: None,
    ) -> None:
        """`given` has the citation affixes of the classes that a person has decided.

        `pause` is called between the steps, so that the app can attend to a newer answer.
        """
        self.pos, self.conditions, self._sounds = pos, conditions, conditions.sounds
        self.harmony = harmony
        self.labels = labels = Labels(pos, analyses)
        if labels.is_ordered:
            analyses = [x._replace(inherent=()) for x in analyses]
        stemmer = Stemmer(self._sounds, marks_inflect(analyses))
        words = [(x, labels.of(x) if x.tags else None) for x in analyses]
        self._citations = stemmer.citations(words, given)
        self.lexemes = self._lexemes(analyses)
        """The lemmas of each kind, each with the chance that it is one."""
        self.pos_chances = {x.lemma: x.pos_chance for x in sorted(analyses, key=lambda x: x.pos_chance)}
        """For each lemma, the chance that it is of this part of speech."""
        self._lexical = frozenset().union(*(kind.inherent for kind in self.lexemes))
        pause()
        cuts = stemmer.cut(words, self._citations)
        pause()
        self.rewrites = [] if stemmer.at_marks else spelling_rules(cuts, self._sounds)
        spell = speller(self.rewrites, self._sounds)
        self.cuts = [underlying(cut, self.rewrites, spell) for cut in cuts]
        if labels.has_tables:
            self.cuts = self._as_in_tables(self.cuts)
        self.stems = StemSpace(self.cuts, self._sounds, self._lexical)
        labelled = [(Kind(x.citation, frozenset(x.analysis.inherent)), x) for x in self._regular(self.cuts)]
        pause()
        segmentation = Segmentation.of(labelled, labels, self._sounds, stemmer)
        pause()
        segmentation, positions = with_layout(segmentation, pos or "", labels, self._lexical, conditions)
        pause()
        if not positions:
            segmentation = Segmentation.whole(self._in_varieties(labelled), self._sounds)
        self._existing = labels.completed(self._lexical)
        seen = [
            x
            for x in segmentation.words
            if x.kind in self.lexemes and x.label - self._lexical in self._existing
        ]
        pause()
        guessed = segmentation.predicted(self._wanted(segmentation, bool(positions)), segmentation.words)
        guessed = [
            x
            for x in guessed
            if not any(is_mark(affix, 0) for affix in (*x.affixes[0], *x.affixes[1][stemmer.at_marks :]))
        ]
        if labels.has_tables:
            guessed = self._as_given(guessed, seen)
        seen, guessed = self._as_labelled(seen), self._as_labelled(guessed)
        pause()
        self.tables = Tables(map(self._underlying, (*seen, *guessed)), positions, conditions, self.stems.name)
        self.sure = self._sure(guessed, seen)
        """The labels of each kind that were seen, or whose forms the teacher is sure enough of."""

    def stem_of(self, lemma: str) -> str:
        prefix, suffix = self._citations[lemma]
        return lemma[len(prefix) : len(lemma) - len(suffix)]

    def _underlying(self, word: Segmented) -> Segmented:
        if not self.harmony.rewrites:
            return word
        before, after = word.affixes
        hosts = accumulate(after, initial="".join((*before[::-1], word.stem)))
        return word._replace(affixes=(before, tuple(map(self.harmony.underlying, hosts, after))))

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

    def _regular(self, cuts: Sequence[Cut]) -> list[Cut]:
        """The labelled cuts, but those with an affix that one lexeme has where several agree on another."""
        users: dict[object, dict[str, dict[str, float]]] = defaultdict(lambda: defaultdict(dict))

        def affixes(cut: Cut) -> str:
            return self._sounds.archiphonemes(f"{cut.prefix}~{cut.suffix}")

        def is_regular(cut: Cut) -> bool:
            rivals, own = users[cut.citation, cut.label], affixes(cut)
            if len(rivals[own]) > 1 or any(0 < edit_distance(own, other) < 2 for other in rivals):
                return True
            weights = [sum(lexemes.values()) for other, lexemes in rivals.items() if other != own]
            return max(weights, default=0) < max(_AGREEING, 0.75 * sum(weights))

        labelled = [cut for cut in cuts if cut.label is not None]
        for cut in labelled:
            users[cut.citation, cut.label][affixes(cut)][cut.stem] = cut.analysis.weight
        return list(filter(is_regular, labelled))

    def _as_in_tables(self, cuts: Sequence[Cut]) -> list[Cut]:
        """Some cuts, without the labels of those with affixes that no table and few answers have there."""
        skeleton, exact = self._sounds.skeleton, self._sounds.archiphonemes
        given = {x.citation for x in cuts if x.analysis.said}

        def affixes(cut: Cut, as_cited: bool) -> object:
            letters = f"{cut.prefix}~{cut.suffix}"
            return (cut.label, cut.citation, exact(letters)) if as_cited else (cut.label, skeleton(letters))

        said, tabled = [x for x in cuts if x.analysis.said], self.labels.tabled
        filled = {(x.label, x.citation) for x in said if x.analysis.lemma in tabled}
        users = Counter(key for key, _ in {(affixes(x, True), x.stem) for x in said})
        models = [
            x
            for x in said
            if x.analysis.lemma in tabled
            or (x.label, x.citation) not in filled
            or users[affixes(x, True)] >= _AGREEING
        ]
        shown = {affixes(x, as_cited) for x in models for as_cited in (True, False)}
        return [
            x
            if (x.analysis.weight >= 1 and not x.analysis.said) or affixes(x, x.citation in given) in shown
            else x._replace(label=None, analysis=x.analysis._replace(tags=(), weight=0))
            for x in cuts
        ]

    def _as_labelled(self, words: Iterable[Segmented]) -> list[Segmented]:
        """Some words, but no guess that gives other tags to the affixes of a cell that a person labelled."""
        decided: dict[tuple[Affixes, str], set[Label | None]] = defaultdict(set)
        for cut in self.cuts:
            if cut.analysis.weight >= 1 and not cut.analysis.said:
                decided[cut.citation, f"{cut.prefix}~{cut.suffix}"].add(cut.label)
        return [
            word
            for word in words
            if not decided
            or (word.weight >= 1 and not word.chances[SUFFIX])
            or word.label in decided.get((word.kind.citation, word._replace(stem="~").letters), [word.label])
        ]

    def _as_given(self, guessed: Sequence[Segmented], seen: Sequence[Segmented]) -> list[Segmented]:
        """The teacher's words that fill a gap, or have a table's affixes or their alternants."""

        def affixes(word: Segmented) -> str:
            return self._sounds.archiphonemes(word._replace(stem="~").letters)

        given: dict[tuple[Affixes, Label], set[str]] = defaultdict(set)
        for word in (word for word in seen if word.weight >= 1):
            given[word.kind.citation, word.label].add(affixes(word))
        return [x for x in guessed if not (own := given[x.kind.citation, x.label]) or affixes(x) in own]

    def _in_varieties(self, labelled: Sequence[tuple[Kind, Cut]]) -> list[tuple[Kind, Cut]]:
        """Split the kinds whose lexemes choose different affixes, and give each cut its new kind."""
        cuts: dict[Kind, list[Cut]] = defaultdict(list)
        for kind, cut in labelled:
            cuts[kind] += [cut] * (cut.analysis.lemma in self.lexemes.get(kind, ()))
        lexemes: dict[Kind, dict[str, float]] = defaultdict(dict)
        kinds: dict[tuple[Kind, str], Kind] = {}
        for kind, own in self.lexemes.items():
            found = varieties(cuts[kind], {lemma: self.stem_of(lemma) for lemma in own}, self.conditions)
            for lemma, (variety, chance) in sorted(found.items(), key=lambda item: item[1][0]):
                kinds[kind, lemma] = new = kind._replace(variety=variety)
                lexemes[new][lemma] = own[lemma] * (chance if chance < 0.99 else 1)
        self.lexemes = dict(lexemes)
        return [(kinds.get((kind, cut.analysis.lemma), kind), cut) for kind, cut in labelled]

    def _wanted(self, segmentation: Segmentation, has_slots: bool) -> Iterator[tuple[Kind, Label, str]]:
        """The words to ask the teacher for: each label of each class, with stems of every shape."""
        sides = [x for x in SIDES if any(any(word.affixes[x]) for word in segmentation.words)] or SIDES[1:]
        cells = [
            (kind, label | kind.inherent)
            for kind in self.lexemes
            for label in self._existing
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
                yield kind, label, self.stems.stem(stem, kind.citation[1], self.stems.name(label))

    def _sure(self, guessed: Sequence[Segmented], seen: Sequence[Segmented]) -> set[tuple[Kind, Label]]:
        chances: dict[tuple[Kind, Label], list[float]] = defaultdict(list)
        shown: dict[tuple[Kind, Label], float] = defaultdict(float)
        for word in guessed:
            chances[word.kind, word.label].append(word.weight)
        for word in seen:
            shown[word.kind, word.label] += word.weight
        return {key for key, weight in shown.items() if weight >= 1} | {
            (kind, label)
            for (kind, label), own in chances.items()
            if sum(own) / len(own) > (_SURE if self._existing[label - self._lexical] == 1 else _SURE_OF_GAP)
        }
