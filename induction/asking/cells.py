"""The cells whose forms would teach the most about other lexemes.

An answer teaches at several levels: its label for the whole part of speech, the cell and its column for the
class, and both for the stems that end alike. Each level is at risk until a regular lexeme has answered for
it, so the questions first cover every label, then the large classes, and then the kinds of stem.

Only a person can name a label. Those that their tables imply are asked for, and so is one cell of each column
that might exist. An ending that many lexemes have and no answer has shown is asked the other way round: its
form is given, and its tags are wanted. So is a word of each class that has no labels yet.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from math import prod
from typing import NamedTuple

from grammars.features import dimension_of
from grammars.forms import Reading, cell_tags
from grammars.model import TABLES, Grammar, InflectionClass, Lexeme, Tags, Word
from induction.alignment import shared_end, shared_start
from induction.asking.checks import why
from induction.asking.greedy import best_first
from induction.asking.inventory import Inventory
from induction.asking.kinds import FormQuestion
from induction.asking.predictions import Assumption, Kind, Predictions, Table, ending_of, has_label, tags_of
from induction.build.labels import TABLE
from induction.teaching.answers import is_answer

_LEVELS = (0.5, 0.25, 0.15, 0.04, 0.04, 0.2)
"""The share of a cell's forms that are wrong for want of an answer at each level: the label, the class's cell
and column, the cell and column of a kind of stem, and the two letters that meet at the boundary."""
_OF_SLOTS: dict[Kind, float] = {"affix": 0.4, "allomorph": 0.3, "pair": 0.2, "edge": 0.03, "vowel": 0.05}
"""The same in a class of slots, whose affixes serve many labels."""
_OWN_CLASS = 0.05
"""The share of a doubtful lexeme's forms that one answer about it mends."""

_LEFT = 0.1
"""The share of a risk that is left after a regular lexeme has answered for it."""
_ATTESTED = 0.3
"""A word of the corpus counts for so much of an answer: it shows a form, but not its cell."""
_SKIPPED = 0.3
"""What a skip leaves of the worth of its label, and of its lexeme."""
_NEW_ENDING, _NEXT_ENDING = 1.2, 0.97
"""In cells, the worth of naming an ending; and what each such question leaves of the next one's."""
_NEW_CLASS = 0.01
"""The share of an unlabelled class's forms that its first answer gains, if none ends as answers do."""
_SMALL = 0.01
"""A class with less than this share of its part of speech is not asked about."""
_NEXT_PROBE = 0.85
"""The same for each question about a column that may not exist."""
_WHOLE = 0.85
"""A lexeme with this share of the labels has been given as a whole table."""
_AGAIN = 0.985
"""What each question leaves of a lexeme's worth as a model, as another would show another stem."""

_KINDS_OF_STEM, _MODELS, _MOST_LABELS = 8, 3, 400
"""In each class, so many last letters are asked about, with so many lexemes each, in so many cells."""


class _Option(NamedTuple):
    table: Table
    lexeme: Lexeme
    tags: Tags
    assumptions: tuple[Assumption, ...]
    form: str = ""
    """Where it is already known."""
    is_probe: bool = False


def cell_name(lemma: str, tags: Tags) -> str:
    """How a question about a cell is listed among the skipped words."""
    return "+".join((lemma, *tags))


class _Stakes:
    """The questions that could be asked, and the share of all forms that each assumption puts at risk."""

    def __init__(self, predictions: Predictions) -> None:
        self._predictions = predictions
        self.options: list[_Option] = []
        self.risks: dict[Assumption, float] = defaultdict(float)
        self.doubts: dict[Assumption, float] = {}
        self.answers = [word for word in predictions.grammar.words if is_answer(word) and word.tags]
        self._said: dict[str, list[Tags]] = defaultdict(list)
        for word in self.answers:
            self._said[word.lemma].append(word.tags)
        self._sizes = {
            table.inflector.cls.id: [self._is_real(table.inflector.cls, x) ** 2 for x in table.lexemes]
            for table in predictions.tables
        }
        """What each lexeme counts for among those to come."""
        self._total = sum(map(sum, self._sizes.values())) or 1.0
        # While most lexemes are in no labelled class, the sizes of the labelled ones say little.
        labelled = (x.inflector.cls.id for x in predictions.tables if x.inflector.cls.pos is not None)
        power = 0.5 + 0.5 * sum(sum(self._sizes[name]) for name in labelled) / self._total
        self._masses: dict[str, float] = {name: sum(own) ** power for name, own in self._sizes.items()}
        self._left: dict[Assumption, float] = defaultdict(lambda: 1.0)
        for edge, words in predictions.support.attested.items():
            if edge.kind == "edge" and isinstance(edge.about, tuple):
                self._left[_joint(*edge.about)] /= 1 + _ATTESTED * words
        self._suffixes = {
            (table.inflector.cls.id, frozenset(cell_tags(table.inflector.cls, cell))): cell.template.suffix
            for table in predictions.tables
            for cell in table.inflector.cls.cells
            if cell.generates
        }
        tables: dict[str, list[Table]] = defaultdict(list)
        for table in predictions.tables:
            cls = table.inflector.cls
            if first := next((cell.tags[0] for cell in cls.cells if cell.tags), cls.pos):
                tables[cls.pos or first * (dimension_of(first) == "pos")].append(table)
        cells, closed = 0, set[str]()
        for pos, own in tables.items():
            labels = Inventory(self._given(pos, own))
            # A whole table says what cells there are.
            if is_whole := self._fullest(own) >= max(TABLE, _WHOLE * len(labels.chances)):
                labels.chances = {tags: 1.0 for tags, chance in labels.chances.items() if chance == 1}
            cells = max(cells, len(labels.chances))
            for table in own:
                self._count_answers(table, labels)
            for tags in (tags for own in self._said.values() for tags in own if pos in ("", *tags)):
                self._left[_label(pos, tags)] *= 3 * _LEFT
            for table in (table for table in own if self._share(table) > _SMALL * sum(map(self._share, own))):
                self._add_cells(table, labels)
            if not is_whole:
                self._add_probes(max(own, key=self._share), labels)
            else:
                closed.update(table.inflector.cls.id for table in own)
        self._add_affixes()
        for table in (x for x in predictions.tables if cells and x.inflector.cls.id not in closed):
            if table.inflector.cls.pos is None and not any(x.tags for x in table.inflector.cls.cells):
                self._add_unlabelled(table)
            else:
                self._add_endings(table, cells)

    def _is_real(self, cls: InflectionClass, lexeme: Lexeme) -> float:
        """The chance that a lemma is one of its part of speech, by its words in endings that answers show."""
        if lexeme.lemma in self._said or lexeme.confidence is None:
            return 1.0
        predictions = self._predictions
        words = predictions.words[cls.id, lexeme.stem]
        shown = sum(cls.pos is None or self._is_named(own) for own in words.values() if own)
        is_cited = predictions.fold(lexeme.lemma) in predictions.counts
        return shown**2 / (shown**2 + 9) * (1 if is_cited else 0.6)

    def _is_named(self, readings: Sequence[Reading]) -> bool:
        """Whether a person has given the tags of a word's ending."""
        said = self._predictions.support.said
        return any((x.cls.decided and x.cell.tags) or said[ending_of(x.cls, x.cell)] for x in readings)

    def _share(self, table: Table) -> float:
        """A class's share of the lexemes. Where no answer is about it, it may be a heap of other words."""
        cls = table.inflector.cls
        answered = sum(lexeme.lemma in self._said for lexeme in table.lexemes)
        trust = 1.0 if cls.status == "approved" else 1 - 0.9 * 0.5**answered
        return trust * self._masses[cls.id] / (sum(self._masses.values()) or 1.0)

    def is_model(self, cls: InflectionClass, lexeme: Lexeme) -> float:
        """The chance that a lexeme is a regular one of its class, under its right lemma."""
        return (1 - self._predictions.doubt_as_model(cls, lexeme)) * self._is_real(cls, lexeme)

    def _given(self, pos: str, tables: Sequence[Table]) -> list[Tags]:
        """The labels that a person has used for a part of speech, the most used first."""
        lemmas = {lexeme.lemma for table in tables for lexeme in table.lexemes}
        given = Counter(x.tags for x in self.answers if (pos in x.tags if pos else x.lemma in lemmas))
        for cls in (table.inflector.cls for table in tables):
            given.update(cell_tags(cls, x) for x in cls.cells if x.tags and cls.decided and not cls.slots)
        return list({frozenset(tags): tags for tags, _ in given.most_common(_MOST_LABELS)}.values())

    def _fullest(self, tables: Sequence[Table]) -> int:
        """The most cells that a person has given for one lexeme."""
        lexemes = ((table.inflector.cls, lexeme) for table in tables for lexeme in table.lexemes)
        return max(len(c.cells if c.method == TABLES else self._said.get(x.lemma, ())) for c, x in lexemes)

    def _levels(
        self, cls: InflectionClass, lexeme: Lexeme, tags: Tags, labels: Inventory
    ) -> list[Assumption]:
        cell, column, end = frozenset(tags), labels.column(tags), lexeme.stem[-1][-1:]
        stems = f"the stems in -{end} of {cls.title}"
        suffix = self._suffixes.get((cls.id, cell))
        return [
            _label(cls.pos or "", tags),
            Assumption("cell", (cls.id, cell), f"that cell of {cls.title}"),
            Assumption("cell", (cls.id, None, column), f"that column of {cls.title}"),
            Assumption("edge", (cls.id, end, cell), stems),
            Assumption("edge", (cls.id, end, None, column), stems),
            *([_joint(cls.pos, end, f"-{suffix}")] if suffix else ()),
        ]

    def _count_answers(self, table: Table, labels: Inventory) -> None:
        cls, known = table.inflector.cls, set(map(frozenset, labels.chances))
        for lexeme in table.lexemes:
            for tags in (x for x in self._said.get(lexeme.lemma, ()) if frozenset(x) in known):
                for level in self._levels(cls, lexeme, tags, labels):
                    self._left[level] *= _left_by(self.is_model(cls, lexeme))
        for cell in (x for x in cls.cells if cls.decided and x.tags and not cls.slots and not x.proposed):
            if frozenset(tags := cell_tags(cls, cell)) in known:
                for level in self._levels(cls, table.lexemes[0], tags, labels)[:3]:
                    self._left[level] *= _LEFT

    def _add_cells(self, table: Table, labels: Inventory) -> None:
        """Each label with the best models of each common kind of stem. Of a class of slots, only its gaps."""
        inflector, cls, share = table.inflector, table.inflector.cls, self._share(table)
        own = [{*cell_tags(cls, cell)} for cell in cls.cells if cell.tags]
        # Tags that the class has in every cell, such as a noun's gender, are its lexemes' own.
        constant = set.intersection(*own) if own[1:] else set()
        wanted = {tags: chance for tags, chance in labels.chances.items() if constant.issubset(tags)}
        share /= max(len(wanted), 1)
        sizes, kinds = Counter[str](), defaultdict[str, list[Lexeme]](list)
        for lexeme, size in zip(table.lexemes, self._sizes[cls.id], strict=True):
            sizes[lexeme.stem[-1][-1:]] += size / sum(self._sizes[cls.id])  # type: ignore[assignment]
            kinds[lexeme.stem[-1][-1:]].append(lexeme)
        common = dict(sizes.most_common(_KINDS_OF_STEM))
        models = {x: sorted(kinds[x], key=lambda own: -self.is_model(cls, own))[:_MODELS] for x in common}
        for tags, chance in wanted.items():
            if cls.slots and any(next(inflector.tagged(x, tags), None) for x in table.lexemes[:3]):
                continue
            for end, size in common.items():
                levels = self._levels(cls, models[end][0], tags, labels)
                for level, doubt in zip(levels, _LEVELS, strict=False):
                    self.doubts[level] = doubt * self._left[level]
                    self.risks[level] += share * chance * size / sum(common.values()) * self.doubts[level]
                self.options += [_Option(table, x, tags, tuple(levels)) for x in models[end]]

    def _add_probes(self, table: Table, labels: Inventory) -> None:
        cls = table.inflector.cls
        models = sorted(table.lexemes[:100], key=lambda lexeme: -self.is_model(cls, lexeme))[:_MODELS]
        for tags, cells in labels.probes.items():
            self.doubts[label := _label(cls.pos or "", tags)] = 1.0
            self.risks[label] += self._share(table) * cells / len(labels.chances)
            self.options += [_Option(table, lexeme, tags, (label,), is_probe=True) for lexeme in models]

    def _add_affixes(self) -> None:
        """The forms of classes of slots, and those of lexemes whose class is open."""
        predictions, support = self._predictions, self._predictions.support
        tables = {table.inflector.cls.id: table for table in predictions.tables}
        for reading, own, share in predictions.sample:
            cls, lexeme = reading.cls, reading.lexeme
            if not has_label(reading) or not reading.cell.generates:
                continue
            self.doubts[own[0]] = predictions.lexeme_doubt(cls, lexeme)
            self.risks[own[0]] += _OWN_CLASS * share * self.doubts[own[0]]
            affixes = [x for x in own if x.kind in _OF_SLOTS and cls.slots]
            for x in affixes:
                words = 3 * support.said[x] + _ATTESTED * (support.attested[x] + support.accepted[x])
                self.doubts[x] = _OF_SLOTS[x.kind] / (1 + words) ** 1.5
                self.risks[x] += share * self.doubts[x]
            self.options.append(_Option(tables[cls.id], lexeme, tags_of(reading), (own[0], *affixes)))

    def _add_unlabelled(self, table: Table) -> None:
        """A word for each kind of stem in a class with no labels, and first those that end as answers do."""
        cls, predictions = table.inflector.cls, self._predictions
        skeleton = predictions.sounds.skeleton
        pairs = ((predictions.fold(x.form), predictions.fold(x.lemma)) for x in self.answers)
        suffixes = (form[shared_start(form, lemma) :] for form, lemma in pairs)
        ends = tuple({skeleton(suffix[-4:]) for suffix in suffixes if len(suffix) > 2})
        best: dict[Assumption, tuple[float, Lexeme, str]] = {}
        for lexeme, size in zip(table.lexemes, self._sizes[cls.id], strict=True):
            words = sorted(
                predictions.words[cls.id, lexeme.stem], key=lambda x: -predictions.counts.get(x, 0)
            )
            alike = [word for word in words if skeleton(word).endswith(ends)]
            likeness = len(alike) / (len(words) + 2) * (len(alike) > 1)
            end = lexeme.stem[-1][-2:]
            kind = Assumption("lexeme", (cls.id, end), f"the stems in -{end} of {cls.title}")
            self.risks[kind] += size / self._total * (_NEW_CLASS + likeness)
            if words and (own := size * (_NEW_CLASS + likeness)) > best.get(kind, (0,))[0]:
                best[kind] = own, lexeme, (alike or words)[0]
        for kind, (_, lexeme, word) in best.items():
            self.doubts[kind] = 1.0
            self.options.append(_Option(table, lexeme, (), (kind,), word))

    def _add_endings(self, table: Table, cells: int) -> None:
        """A word of each ending that some sure lexemes have, and that no answer has shown."""
        cls, predictions = table.inflector.cls, self._predictions
        found: dict[Assumption, list[Reading]] = defaultdict(list)
        models = (x for x in table.lexemes if not cls.slots and self.is_model(cls, x) > 0.4)
        for lexeme in sorted(models, key=lambda lexeme: -self.is_model(cls, lexeme)):
            for readings in predictions.words[cls.id, lexeme.stem].values():
                if not self._is_named(readings):
                    found[ending_of(cls, readings[0].cell)].append(readings[0])
        share = self._share(table)
        for ending, (first, *others) in found.items():
            self.doubts[ending] = 0.0
            self.risks[ending] = _NEW_ENDING * share / cells * (len(others) + 1) / (len(others) + 3)
            self.options.append(_Option(table, first.lexeme, (), (ending,), first.word))


def _label(pos: str, tags: Tags) -> Assumption:
    return Assumption("label", (pos, frozenset(tags)), ";".join(tags))


def _joint(pos: str | None, letter: str, affix: str) -> Assumption:
    return Assumption("edge", (pos, letter, affix[:2]), f"{letter} before {affix[:2]}")


def _left_by(is_model: float) -> float:
    """What an answer leaves of a risk, where its lexeme is regular with some chance."""
    return 1 - (1 - _LEFT) * min(1.2 * is_model, 1)


def cells(predictions: Predictions) -> Iterator[FormQuestion]:
    """Cells that nobody has filled or skipped, best first, each with our guess at its form.

    A question with no tags asks for the cell of its form.
    """
    grammar, fold, stakes = predictions.grammar, predictions.fold, _Stakes(predictions)
    options, risks = stakes.options, stakes.risks
    done = {(fold(word.lemma), frozenset(word.tags)) for word in stakes.answers}
    answered = {fold(word.form) for word in stakes.answers}
    skips = Counter(x for name in grammar.skipped if "+" in name for x in name.split("+", 1))
    models = {id(x.lexeme): x for x in options}
    is_model = {key: stakes.is_model(x.table.inflector.cls, x.lexeme) for key, x in models.items()}
    chances = [
        is_model[id(x.lexeme)]
        * (_SKIPPED ** (skips[fold("+".join(x.tags))] + skips[fold(x.lexeme.lemma)]) if skips else 1)
        for x in options
    ]
    asked, named, probes = Counter(word.lemma for word in stakes.answers), 0, 0

    def worth(number: int) -> float:
        _, lexeme, tags, own, _, is_probe = options[number]
        again = (
            _NEXT_PROBE**probes
            if is_probe
            else max(_AGAIN ** asked[lexeme.lemma], 0.3)
            if tags
            else _NEXT_ENDING**named
        )
        return chances[number] * again * sum([risks[x] for x in own])

    for number, gain in best_first(enumerate(map(worth, range(len(options)))), worth):
        table, lexeme, tags, own, form, is_probe = options[number]
        key = fold(lexeme.lemma), frozenset(tags or [form])
        if (
            not gain
            or key in done
            or fold(cell_name(lexeme.lemma, tags) if tags else form) in grammar.skipped
        ):
            continue
        guesses = (x.word for x in table.inflector.tagged(lexeme, tags) if x.cell.generates)
        form = form or next(guesses, "") or _by_analogy(grammar, stakes.answers, lexeme.lemma, tags)
        # As a plain row, such an answer would replace the analysis that the form has.
        if fold(form) in answered:
            continue
        done.add(key)
        asked[lexeme.lemma] += 1
        named, probes = named + (not tags), probes + is_probe
        form = "" if form in grammar.nonwords else form
        chance = prod(1 - stakes.doubts[x] for x in own) * bool(form and tags)
        yield FormQuestion(lexeme.lemma, form, tags, why(max(own, key=risks.__getitem__)), gain, chance)
        for assumption in own:
            risks[assumption] *= _left_by(is_model[id(lexeme)]) * (not is_probe)


def _by_analogy(grammar: Grammar, answers: list[Word], lemma: str, tags: Tags) -> str:
    """A form like that of the answer with these tags whose lemma ends most like this one, if there is any."""
    fold, lemma = grammar.orthography.normalize, grammar.orthography.normalize(lemma)
    pairs = [(fold(word.lemma), fold(word.form)) for word in answers if set(word.tags) == set(tags)]
    for other, form in sorted(pairs, key=lambda pair: -shared_end(pair[0], lemma)):
        if (kept := shared_start(other, form)) and lemma.endswith(other[kept:]):
            return lemma[: len(lemma) - len(other) + kept] + form[kept:]
    return ""
