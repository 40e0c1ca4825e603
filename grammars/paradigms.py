"""One lexeme's paradigm, with what is known of each form, and a class's slots as a position chart.

The app and the HTML sketch both draw these.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Literal, NamedTuple

from grammars.axes import Block, cell_key, features_of, layout
from grammars.cooccurrence import affix_part, cell_part, go_together, lexeme_part
from grammars.features import dimension_of
from grammars.forms import Chain, Inflector, Reading, cell_tags, chain_tags, chains
from grammars.model import Cell, Grammar, InflectionClass, Lexeme, Slot, Tags, Word

Standing = Literal["said", "attested", "predicted", "refused"]
"""A person gave the form for this cell; the corpus has it; only the grammar does; a speaker said no to it."""

_MOST_FILLINGS = 600
"""Slots are multiplied out while they make no more cells than this. The rest are left empty or fixed."""
_INFLECTIONAL = {
    "pos",
    "person",
    "agreement",
    "number",
    "case",
    "tense",
    "aspect",
    "mood",
    "polarity",
    "verbform",
}
"""Features that a lexeme is expected to vary in, as a noun is not in gender."""


class Form(NamedTuple):
    word: str
    standing: Standing
    occurrences: int
    """In the corpus."""
    is_word: bool = False
    """Whether a speaker has said that it is one."""
    reading: Reading | None = None
    """How the class makes it, if it does."""

    @property
    def is_guess(self) -> bool:
        """Whether nobody gave or confirmed it, and it is irregular or from a cell too unsure to generate."""
        is_unsure = self.reading is not None and (self.reading.guessed or not self.reading.cell.generates)
        return is_unsure and self.standing != "said" and not self.is_word


def cell_label(cls: InflectionClass, cell: Cell) -> Tags:
    """A cell's tags with the part of speech. Its shape, such as `~aban`, stands in for a missing label."""
    return cell_tags(cls, cell)[cls.pos is None :]


def is_labelled(label: Tags) -> bool:
    """Whether a label is all tags, with no shape standing in for one."""
    return bool(label) and not any("~" in tag for tag in label)


def has_labels(grammar: Grammar, cls: InflectionClass) -> bool:
    """Whether any of a class's cells or affixes has tags."""
    affixes = (affix for slot in map(grammar.slot, cls.slots) for affix in slot.affixes)
    return any(cell.tags for cell in cls.cells) or any(affix.tags for affix in affixes)


def _has_pos(tags: Tags, pos: str) -> bool:
    return any(tag == pos or tag.startswith(pos + ".") for tag in tags)


def _starts_with_pos(tags: Tags) -> bool:
    return bool(tags) and dimension_of(tags[0].partition(".")[0]) == "pos"


def _pos_of(cls: InflectionClass) -> str:
    tags = (tag.partition(".")[0] for cell in cls.cells for tag in cell.tags[:1])
    return cls.pos or next((tag for tag in tags if dimension_of(tag) == "pos"), "")


class Paradigm:
    """The table of a lexeme. Forms are worked out when they are asked for.

    Its cells are the class's own, those that a person filled for this lemma, and those that other classes of
    the same part of speech have. `also` adds labels that have no form yet. `fixed` gives an affix for slots
    that the table does not vary.
    """

    def __init__(
        self,
        grammar: Grammar,
        cls: InflectionClass,
        lexeme: Lexeme,
        counts: Mapping[str, int],
        also: Iterable[Tags] = (),
        fixed: Chain = (),
    ) -> None:
        self.grammar, self.cls, self.lexeme = grammar, cls, lexeme
        self._counts, self._also, self.fixed = counts, list(also), fixed
        self._inflector, self.pos = Inflector(grammar, cls), _pos_of(cls)
        if not (self.pos or has_labels(grammar, cls)):
            said = (word.tags for word in grammar.words if word.lemma == lexeme.lemma and word.tags)
            self.pos = next(
                (tags[0].partition(".")[0] for tags in (*said, *self._also) if _starts_with_pos(tags)), ""
            )
        self._forms: dict[Tags, list[Form]] = {}

    def blocks(self, most_columns: int = 6) -> list[Block]:
        """The tables, and after them a list of the cells that have no label."""
        labels = self.labels
        if self.cls.slots and not any(map(is_labelled, labels)):
            return layout(labels, most_columns)  # The affixes' own shapes cross as tags would.
        blocks = layout(filter(is_labelled, labels), most_columns)
        if unlabelled := [label for label in labels if not is_labelled(label)]:
            rows = tuple(tuple(tag for tag in label if tag != self.pos) for label in unlabelled)
            blocks.append(Block((), rows, ((),), tuple((label,) for label in unlabelled)))
        return blocks

    def forms(self, label: Tags) -> list[Form]:
        """What stands in a cell. A form that a person gave hides any other that the class would give."""
        if label not in self._forms:
            made = list(self._readings(label))
            made = [reading for reading in made if reading.cell.generates] or made
            readings = {reading.word: reading for reading in reversed(made)}
            said = dict.fromkeys(word.form for word in self._said.get(cell_key(label), ()))
            forms = [
                self._form(word, readings.get(word), word in said) for word in said or list(readings)[::-1]
            ]
            self._forms[label] = sorted(forms, key=lambda x: (x.standing == "refused", -x.occurrences))
        return self._forms[label]

    def cells(self, label: Tags) -> list[Cell]:
        """The class's cells that a label is, without any affix from a slot."""
        return self._cells.get(cell_key(label), [])

    def is_missing(self, label: Tags) -> bool:
        """Whether the lexeme is known to have no form there."""
        return any((cell.key, ()) in self.lexeme.exceptions for cell in self.cells(label))

    def is_known(self, label: Tags) -> bool:
        """Whether the class or a person has anything to say of a cell. It spells no form out."""
        return label in self._known or cell_key(label) in self._said

    def with_pos(self, tags: Tags) -> Tags:
        """Some tags as a label of this table."""
        if _starts_with_pos(tags) or (self.pos and _has_pos(tags, self.pos)):
            return tags
        return (self.pos, *tags) if self.pos else tags

    def completed(self, tags: Tags) -> Tags:
        """Typed tags with the part of speech: the lexeme's, or else that of a word that was given them."""
        like = (word.tags for word in self.grammar.words if tags and set(word.tags[1:]) == set(tags))
        return self.with_pos(tags) if self.pos else next(filter(_starts_with_pos, like), tags)

    @cached_property
    def own_labels(self) -> list[Tags]:
        """Those of the cells that the class fills for this lexeme."""
        return list(dict.fromkeys(self._own_labels()))

    @cached_property
    def _known(self) -> set[Tags]:
        return set(self.own_labels)

    @cached_property
    def labels(self) -> list[Tags]:
        own = self.own_labels
        said = [words[0].tags for words in self._said.values()]
        if self.cls.slots:  # One word with an affix from a slot that is not shown would open a whole column.
            left_out = {tag for slot in self.unvaried for affix in slot.affixes for tag in affix.tags}
            left_out.difference_update(*own)
            extra = set(chain_tags(self.fixed))
            said = [label for label in said if left_out.isdisjoint(label) and extra.issubset(label)]
        known = [*own, *said, *self._also]
        return known if self.unvaried else [*known, *self._borrowed(list(filter(is_labelled, known)))]

    @cached_property
    def unvaried(self) -> list[Slot]:
        """The slots that the table has no room to vary: the optional ones and the least used first."""
        uses = Counter(tag for word in self.grammar.words[:2000] for tag in word.tags)

        def use(slot: Slot) -> int:
            return sum(min((uses[tag] for tag in affix.tags), default=0) for affix in slot.affixes)

        size, unvaried = max(1, sum(cell.takes_slots and cell.generates for cell in self.cls.cells)), []
        slots = self._inflector.before + self._inflector.after
        for slot in sorted(slots, key=lambda slot: (not slot.required, -use(slot))):
            choices = len(slot.affixes) + (not slot.required)
            if size * choices <= _MOST_FILLINGS:
                size *= choices
            else:
                unvaried.append(slot)
        return unvaried

    def _own_labels(self) -> Iterator[Tags]:
        inflector, cls, lexeme = self._inflector, self.cls, lexeme_part(self.lexeme)
        fixed = {slot.name: (affix,) for slot, affix in self.fixed}

        def narrowed(slot: Slot) -> Slot:
            if slot.name in fixed:
                return replace(slot, affixes=fixed[slot.name], required=True)
            return replace(slot, affixes=slot.affixes[: slot.required]) if slot in self.unvaried else slot

        slots = tuple(map(narrowed, inflector.before + inflector.after))
        fillings = [(chain_tags(chain), [affix_part(*link) for link in chain]) for chain in chains(slots)]
        for cell in (cell for cell in cls.cells if cell.generates):
            label, part = cell_label(cls, cell), cell_part(cell)
            for tags, parts in fillings if cell.takes_slots else [((), [])] * (not fixed):
                if go_together([lexeme, part, *parts]):
                    yield (*label, *tags)

    def _borrowed(self, own: Sequence[Tags]) -> list[Tags]:
        """The labels of other classes of the same part of speech that this lexeme should have too."""
        live = (c for c in self.grammar.classes if c.status != "rejected" and c.inflects and c.lexemes)
        others = [cls for cls in live if self.pos and _pos_of(cls) == self.pos]
        labels = dict.fromkeys(cell_label(c, x) for c in others if not c.slots for x in c.cells if x.tags)
        largest = max(others, key=lambda cls: len(cls.lexemes), default=self.cls)
        if largest.slots and largest is not self.cls:
            stacked = Paradigm(self.grammar, largest, largest.lexemes[0], {}).own_labels
            labels |= dict.fromkeys(filter(is_labelled, stacked))
        features, sets = features_of([*own, *labels]), set(map(frozenset, own))
        values: dict[str, set[str]] = defaultdict(set)
        for tag in set().union(*sets):
            values[features[tag]].add(tag)

        def is_open(tag: str) -> bool:
            name = features[tag]
            return (
                name in _INFLECTIONAL or tag in values[name] or (len(values[name]) > 1 and name != "gender")
            )

        return [
            label
            for label in labels
            if all(map(is_open, label))
            and frozenset(label) not in sets
            and not any(tags.issuperset(label) or (len(tags) > 1 and tags.issubset(label)) for tags in sets)
        ]

    @cached_property
    def _said(self) -> dict[object, list[Word]]:
        said: dict[object, list[Word]] = defaultdict(list)
        for word in self.grammar.words:
            if word.lemma == self.lexeme.lemma and word.tags:
                tags = self.with_pos(word.tags)
                if not self.pos or _has_pos(tags, self.pos):
                    said[cell_key(tags)].append(replace(word, tags=tags))
        # A dictionary's headword has only a part of speech, which is no cell unless the class has it.
        bare = cell_key((self.pos,))
        return {key: words for key, words in said.items() if key != bare or key in self._cells}

    @cached_property
    def _cells(self) -> dict[object, list[Cell]]:
        cells: dict[object, list[Cell]] = defaultdict(list)
        for cell in self.cls.cells:
            cells[cell_key(cell_label(self.cls, cell))].append(cell)
        return dict(cells)

    @cached_property
    def _verdicts(self) -> dict[str, bool]:
        return {self.grammar.orthography.normalize(x.form): x.is_word for x in self.grammar.verdicts}

    def _readings(self, label: Tags) -> Iterator[Reading]:
        stand_in, key = (self.cls.id,) * (self.cls.pos is None), cell_key(label)
        readings = self._inflector.tagged(self.lexeme, (*stand_in, *label))
        return (reading for reading in readings if cell_key(reading.tags[len(stand_in) :]) == key)

    def _form(self, word: str, reading: Reading | None, is_said: bool) -> Form:
        spelt = self.grammar.orthography.normalize(word)
        count, verdict = self._counts.get(spelt, 0), self._verdicts.get(spelt)
        standing: Standing = "said" if is_said else "attested" if count else "predicted"
        return Form(word, "refused" if verdict is False else standing, count, bool(verdict), reading)


class Position(NamedTuple):
    """One column of a position chart."""

    number: int
    """Its distance from the stem: -1 for the nearest prefix, 1 for the nearest suffix, 0 for the stem."""
    slot: Slot | None
    entries: list[tuple[str, str]]
    """Each affix's shapes, as in `-lar/-ler`, with its label. For the stem, the cells that take slots."""


def position_chart(grammar: Grammar, cls: InflectionClass) -> list[Position]:
    """A class's slots from the start of the word to its end, with the stem among them."""
    inflector = Inflector(grammar, cls)

    def column(number: int, slot: Slot) -> Position:
        entries = []
        for affix in slot.affixes:
            sign = "=" if affix.clitic else "-"
            shapes = (form and (form + sign if number < 0 else sign + form) for form in affix.forms)
            entries.append(("/".join(x or "Ø" for x in shapes), ";".join(affix.tags) or affix.gloss))
        return Position(number, slot, entries)

    cells = [
        (cell.template.shape, ";".join(tag for tag in cell.tags if tag != cls.pos) or cell.gloss)
        for cell in cls.cells
        if cell.takes_slots and cell.generates
    ]
    return [
        *(column(n, slot) for n, slot in enumerate(inflector.before, -len(inflector.before))),
        Position(0, None, list(dict.fromkeys(cells))),
        *(column(n, slot) for n, slot in enumerate(inflector.after, 1)),
    ]
