"""One class, from the words of its lexemes.

Its cells are what those words have around their stems. A word whose stem changes fills a cell that is already
there, with a second stem or as an exception, so `puede` makes no cell of its own for `poder`.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from grammars.contexts import Context, tester
from grammars.model import TAUGHT, Cell, InflectionClass, Lexeme, Tags
from grammars.template import Template
from induction.analyze.lemmas.beliefs import Belief
from induction.analyze.lemmas.candidates import is_mark, shared_start
from induction.build.cells import Affixes, Cells, Place
from induction.build.variants import conditions

SECOND = "second"
"""The name of a lexeme's changed stem."""

_CONDITIONED = 120
"""In a class with more cells, affixes stack, and each cell has too few words to choose among its variants."""


class _Form(NamedTuple):
    belief: Belief
    stem: str
    place: Place | None
    """None for a form that fits no cell."""


def cell_tags_for(pos: str | None, tags: Tags) -> Tags:
    """The tags without the part of speech, where a class will put it back in the same place."""
    rest = tags[1:]
    is_implied = tags[:1] == (pos,) and rest and not any(tag.partition(".")[0] == pos for tag in rest)
    return rest if is_implied else tags


def _resembles(stem: str, other: str) -> bool:
    """Whether two stems differ in one short stretch, as `pued` and `pod` do."""
    kept = shared_start(stem, other)
    kept += shared_start(stem[kept:][::-1], other[kept:][::-1])
    return kept > 0 and len(stem) > 1 and max(len(stem), len(other)) - kept <= 3


class Draft:
    """A class in the making."""

    def __init__(
        self,
        pos: str | None,
        citation: Affixes,
        lexemes: Mapping[str, Sequence[Belief]],
        vowels: Collection[str],
    ) -> None:
        self._pos, self._citation, self._vowels = pos, citation, vowels
        self._stems = {lemma: lemma[len(citation[0]) : len(lemma) - len(citation[1])] for lemma in lexemes}
        regular = [self._regular(belief) for lemma in sorted(lexemes) for belief in lexemes[lemma]]
        cells = Cells([(form.belief, form.place) for form in regular if form.place], citation, vowels)
        self._doubtful = sorted(cells.doubtful)
        self._variants: dict[Tags, list[Affixes]] = defaultdict(list)
        for place in dict.fromkeys(cells.labels.values()):
            if place not in cells.doubtful and place not in cells.irregular:
                self._variants[place.tags].append(place.affixes)
        self._forms: dict[str, list[_Form]] = defaultdict(list)
        for belief, stem, found in regular:
            if not found:
                self._forms[belief.lemma].append(self._changed(belief))
            elif (place := cells.labels[found]) in cells.irregular:
                self._forms[belief.lemma].append(self._changed(belief._replace(tags=place.tags)))
            elif place not in cells.doubtful:
                self._forms[belief.lemma].append(_Form(belief, stem, place))

    def _regular(self, belief: Belief) -> _Form:
        word, (start, end, before, after) = belief.word, belief.edit
        start, end = start + len(self._citation[0]) - len(before), end - len(self._citation[1]) + len(after)
        stem = self._stems[belief.lemma]
        fits = start >= 0 and word[start:end] == stem and not is_mark(word, end)
        return _Form(belief, stem, Place(belief.tags, (word[:start], word[end:])) if fits else None)

    def _changed(self, belief: Belief) -> _Form:
        """A form that lacks its lemma's stem, in a cell with another stem, or else in none."""
        word, main, variants = belief.word, self._stems[belief.lemma], self._variants[belief.tags]
        options = [
            (word[len(prefix) : len(word) - len(suffix)], (prefix, suffix))
            for prefix, suffix in variants
            if word.startswith(prefix) and word.endswith(suffix) and len(prefix + suffix) < len(word)
        ]
        if options := [option for option in options if not is_mark(option[0], 0)]:
            stem, affixes = min(options, key=lambda option: abs(len(option[0]) - len(main)))
            return _Form(belief, stem, Place(belief.tags, affixes))
        if (variants and belief.tags) or (belief.taught and shared_start(word, main) < 2):
            return _Form(belief, main, None)
        # The cell's only example has a changed stem, which is taken to be as long as the usual one.
        start = belief.edit.start
        end = min(max(start + len(main), belief.edit.end), len(word))
        while is_mark(word, end):
            end += 1
        place = Place(belief.tags * belief.is_shown, (word[:start], word[end:]))
        if place.affixes not in self._variants[place.tags]:
            self._variants[place.tags].append(place.affixes)
        return _Form(belief, word[start:end], place)

    def _second_stems(self) -> dict[str, str]:
        seconds = {}
        for lemma, forms in self._forms.items():
            main = self._stems[lemma]
            if changed := [x.stem for x in forms if x.stem != main and _resembles(x.stem, main)]:
                seconds[lemma] = max(changed, key=changed.count)
        return seconds

    def _contexts(self) -> dict[Place, Context | None]:
        """The cells that are kept, each with the stems that take it."""
        stems: dict[Place | None, list[str]] = defaultdict(list)
        for form in (form for forms in self._forms.values() for form in forms):
            stems[form.place].append(form.stem)
        contexts: dict[Place, Context | None] = {}
        for tags, variants in self._variants.items():
            own = {place: stems[place] for place in (Place(tags, affixes) for affixes in variants)}
            is_choice = tags and len(own) > 1 and len(stems) <= _CONDITIONED
            contexts |= (is_choice and conditions(own, self._vowels)) or dict.fromkeys(own)
        return contexts

    def finished(self, name: str) -> InflectionClass:
        seconds = self._second_stems()
        # A cell takes the second stem if its words do, or else if nearly all do whose endings begin alike.
        votes: Counter[Place] = Counter()
        alike: Counter[str] = Counter()
        for lemma, second in seconds.items():
            for _, stem, place in self._forms[lemma]:
                if place:
                    votes[place] += (stem == second) - (stem == self._stems[lemma])
                    alike[place.affixes[1][:1]] += (stem == second) - 4 * (stem == self._stems[lemma])
        cells: dict[Place, Cell] = {}
        rivals: dict[Tags, list[Context]] = defaultdict(list)
        for place, when in self._contexts().items():
            changes = (
                place.affixes != self._citation and (votes[place] or alike[place.affixes[1][:1]] - 2) > 0
            )
            template = Template(place.affixes, SECOND * changes)
            cells[place] = Cell(template, cell_tags_for(self._pos, place.tags), when=when)
            rivals[place.tags] += [when] if when else []
        seconds = seconds if any(cell.template.stem for cell in cells.values()) else {}
        evidence = {lemma: sum(x.belief.chance for x in forms) for lemma, forms in self._forms.items()}
        ranked = sorted(evidence, key=lambda lemma: -round(evidence[lemma]))
        lexemes = tuple(self._lexeme(lemma, seconds.get(lemma), cells, rivals) for lemma in ranked)
        # The commonest cells come first, and the variants of a labelled one stay together, in their order.
        uses = Counter(x.place.tags or x.place for forms in self._forms.values() for x in forms if x.place)
        order = sorted(
            cells, key=lambda x: (x.affixes != self._citation, not x.tags, -uses[x.tags or x], x.tags)
        )
        rare = tuple(Cell(Template(place.affixes)) for place in self._doubtful if place not in cells)
        return InflectionClass(
            name,
            tuple(cells[place] for place in order),
            lexemes,
            Template(self._citation),
            pos=self._pos,
            method=TAUGHT,
            suggested=rare,
        )

    def _lexeme(
        self,
        lemma: str,
        second: str | None,
        cells: Mapping[Place, Cell],
        rivals: Mapping[Tags, list[Context]],
    ) -> Lexeme:
        main, forms = self._stems[lemma], self._forms[lemma]
        exceptions: dict[str, tuple[str, ...]] = {}
        for belief, stem, place in forms:
            tags, cell = place.tags if place else belief.tags, cells.get(place) if place else None
            fills = cell and stem == (second if second and cell.template.stem else main)
            when = next((x for x in rivals[tags] if tester(x, ())(stem)), None) if rivals[tags] else None
            if cell and fills and cell.when == when:
                continue
            if tags and self._variants[tags]:
                alike = (x.belief.word for x in forms if (x.place.tags if x.place else x.belief.tags) == tags)
                exceptions[";".join(cell_tags_for(self._pos, tags))] = tuple(dict.fromkeys(alike))
            elif cell:
                exceptions[cell.key] = tuple(dict.fromkeys(x.belief.word for x in forms if x.place == place))
        chance = max([2 if form.belief.taught else form.belief.chance for form in forms])
        confidence = None if chance > 1 else min(round(chance, 2), 0.99)
        stems = ((SECOND, (second,)),) if second else ()
        return Lexeme(lemma, (main,), tuple(exceptions.items()), confidence=confidence, stems=stems)
