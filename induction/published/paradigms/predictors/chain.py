"""The default predictor where tables copy or infix: a classifier chain over the cells.

A Tagalog verb takes `-um-` or `mag-` in some cells, and `-in`, `-an` or `i-` in others, and hardly anything
in its letters says which. Whole paradigms are then too many to learn, and letter n-grams only mislead. So
each cell has a log-linear model of its own, which sees the choice in the one earlier cell that predicts it
best. It starts with the affixes' frequencies and the kinds of sound beside them. A feature of the lemma's
letters is added only where it passes a score test, as `l` before `ni-` does. Tables spell one root in several
ways (`bukas`, `búkas`), so what a lemma's namesakes do is evidence too.
"""

from __future__ import annotations

import heapq
import unicodedata
from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from grammars.model import Tags
from grammars.progress import Progress
from induction.alignment import Literals, align
from induction.loglinear import dot, minimize, softmax, softmax_loss
from induction.published.paradigms.extraction.marking import Marking
from induction.published.paradigms.extraction.paradigm import AbstractParadigm, fill, stems
from induction.published.paradigms.predictors.linear import Floats, sparse
from induction.published.paradigms.table import Forms, Table

_TABLES, _EDITS, _PLACEMENTS = 600, 60, 2
"""The most tables that are learnt from, edits that a cell has, and places that one is tried in."""
_VARIANCE, _ITERATIONS = 1.5, 30
_SIGNIFICANT = (3.0, 2.5, 2.0)
"""Standard deviations. The models that these admit are averaged, so a doubtful feature counts for less."""
_TELLING = 0.1
"""The share of the tables that an earlier cell must help to predict."""


class _Edit(NamedTuple):
    """What stands around the stem parts in a lemma, and in a form."""

    lemma: Literals
    form: Literals

    @property
    def start(self) -> tuple[str, str]:
        return self.lemma[0], self.form[0]

    @property
    def ending(self) -> str:
        """The last letters, which are the same whatever joins them to the stem."""
        return self.form[-1][-2:]

    @property
    def kind(self) -> Hashable:
        return self.start, self.ending


class _Option(NamedTuple):
    edit: _Edit
    form: str
    word: str
    """The form, spelled out."""
    parts: list[int]
    contexts: list[int]
    """A feature pairs a part of the edit with a context. Both are numbered, and stand at the same place."""


_LETTERS = 8
_USUAL = 16
"""The features that are always used. The rest pair three parts with each of `_LETTERS` contexts."""


class _Case(NamedTuple):
    lemma: str
    before: _Edit | None
    """Its edit in the earlier cell."""
    edits: list[_Edit]
    forms: tuple[str, ...]


def _bare(word: str) -> str:
    """Without accents, apostrophes and hyphens."""
    return "".join(filter(str.isalpha, unicodedata.normalize("NFD", word.lower())))


class _CellModel:
    def __init__(
        self, edits: Sequence[_Edit], earlier: int | None, cases: Sequence[_Case], marking: Marking
    ) -> None:
        self.earlier, self._marking = earlier, marking
        self._numbers: dict[Hashable, int] = {}
        self._parts = {edit: self._numbered(_parts(edit)) for edit in edits}
        self._namesakes: dict[str, list[tuple[str, _Edit, str]]] = {}
        for case in cases:
            for edit, form in zip(case.edits, case.forms, strict=True):
                self._namesakes.setdefault(_bare(case.lemma), []).append(
                    (case.lemma, edit, _bare(marking.spelled(form)))
                )
        keys, owners, gold = [np.zeros((0, _USUAL + 3 * _LETTERS), np.int64)], [], []
        for lemma, before, _, forms in cases:
            options, words = self.options(lemma), set(map(marking.spelled, forms))
            if any(right := [option.word in words for option in options]):
                owners += [len(keys) - 1] * len(options)
                gold += right
                keys.append(self._keys_of(options, before))
        self._keys, columns = np.unique(np.concatenate(keys), return_inverse=True)
        self._training = columns.reshape(-1, keys[0].shape[1]), np.array(owners, np.intp), np.array(gold)
        self.coefficients: Floats = np.zeros(len(self._keys))

    def _numbered(self, things: Iterable[Hashable]) -> list[int]:
        return [self._numbers.setdefault(thing, len(self._numbers)) for thing in things]

    def options(self, lemma: str) -> list[_Option]:
        word, alphabet = self._marking.spelled(lemma).lower(), self._marking.alphabet
        letters = alphabet.split(word)
        shape, vowels = alphabet.skeleton(letters), [x for x in letters if x in alphabet.vowels] or [""]
        has_mark = len(unicodedata.normalize("NFD", vowels[0])) > 1
        seen = [
            word[:1],
            word[:2],
            vowels[0],
            vowels[-1],
            word[-1:],
            word[-2:],
            word[-3:],
            min(3, shape.count("V")),
        ]
        contexts = self._numbered([*[None] * 6, shape[0], has_mark, shape[-1], *seen * 3])
        namesakes = [x for x in self._namesakes.get(_bare(lemma), ()) if x[0] != lemma]
        rare = {edit: self._numbered(_parts(edit)) for _, edit, _ in namesakes}
        options = []
        for edit, parts in (self._parts | rare).items():
            for stem in stems(edit.lemma, lemma, _PLACEMENTS):
                form, change = fill(edit.form, stem), (len(stem) > 1 and min(3, len(stem[-1])), vowels[-1])
                spelled = self._marking.spelled(form)
                alike = [
                    any(edit.start == other.start for _, other, _ in namesakes),
                    any(edit.ending == other.ending for _, other, _ in namesakes),
                    any(_bare(spelled) == other for _, _, other in namesakes),
                ]
                own = self._numbered([change, *alike]) + contexts
                options.append(_Option(edit, form, spelled, parts, own))
        return options

    def _keys_of(self, options: Sequence[_Option], before: _Edit | None) -> NDArray[np.int64]:
        earlier = self._numbered((before.start, before.ending, before.kind) if before else [None] * 3)
        parts = np.array([option.parts for option in options], np.int64)
        contexts = np.array([earlier + option.contexts for option in options], np.int64)
        return (parts << 32 | contexts) << 6 | np.arange(parts.shape[1])

    def fit(self) -> None:
        """Any of a cell's variants is right, so the likelihood is that of all the options that give one."""
        rows, owners, gold = self._training
        if not len(rows):
            return
        usual, places = np.unique(rows[:, :_USUAL]), np.repeat(np.arange(len(rows)), rows.shape[1])
        features = sparse(np.ones(rows.size), places, rows.ravel(), (len(rows), len(self._keys))).tocsc()
        size = int(owners[-1]) + 1

        def fitted(used: Any) -> None:
            matrix = features[:, used].tocsr()

            def loss(weights: Floats) -> tuple[float, Floats]:
                value, slope = softmax_loss(matrix @ weights, owners, gold)
                return value + dot(weights, weights) / 2 / _VARIANCE, matrix.T @ slope + weights / _VARIANCE

            self.coefficients[used] = minimize(loss, self.coefficients[used], _ITERATIONS, tolerance=0)

        fitted(usual)
        scores = features @ self.coefficients
        expected, errors = softmax(scores, owners), softmax_loss(scores, owners, gold)[1]
        shares = sparse(expected, owners, np.arange(len(rows)), (size, len(rows))) @ features
        deviation = np.sqrt(shares.sum(axis=0) - shares.power(2).sum(axis=0) + 0.5)
        surprise, models = abs(features.T @ errors) / deviation, []
        for least in _SIGNIFICANT:
            fitted(np.union1d(usual, np.flatnonzero(surprise > least)))
            models.append(self.coefficients.copy())
        # Rounded as they are stored, so that a model answers the same before and after it is saved.
        self.coefficients = np.mean(models, axis=0).astype(np.float32).astype(np.float64)

    def rank(self, options: Sequence[_Option], before: _Edit | None) -> list[tuple[float, _Option]]:
        """Each form with its log probability, and the likeliest way to it."""
        keys = self._keys_of(options, before)
        places = np.searchsorted(self._keys, keys).clip(max=len(self._keys) - 1)
        scores = (self.coefficients[places] * (self._keys[places] == keys)).sum(axis=1)
        scores -= np.logaddexp.reduce(scores)
        found: dict[str, tuple[float, _Option]] = {}
        for number in np.argsort(-scores, kind="stable"):
            word = options[number].word
            score, option = found.get(word, (-np.inf, options[number]))
            found[word] = np.logaddexp(score, scores[number]), option
        return list(found.values())


def _parts(edit: _Edit) -> list[Hashable]:
    """By line, what is paired with the earlier cell, a change and namesakes, nothing, sounds and letters."""
    start, ending, joining = edit.start, edit.ending, edit.form[-1][:-2]
    inside = tuple(zip(edit.lemma[1:-1], edit.form[1:-1], strict=True))
    return [
        *(start, ending, edit.kind),
        *(bool(ending), None, None, None),
        *(edit, start, inside, ending, (edit.lemma[-1], edit.form[-1]), edit.kind),
        *(start, start, joining),
        *(part for part in (start, ending, (edit.lemma[-1], joining)) for _ in range(_LETTERS)),
    ]


class ClassifierChain:
    def __init__(
        self, paradigms: Sequence[AbstractParadigm], cells: Sequence[Tags], marking: Marking
    ) -> None:
        tables = [table for paradigm in paradigms for table, _ in paradigm.members]
        tables = tables[:: 1 + len(tables) // _TABLES]
        self._cells = [tags for tags in cells if any(tags in table.forms for table in tables)]
        self.linears: list[_CellModel] = []
        columns: list[dict[int, _Edit]] = []
        for tags in self._cells:
            edits = _edits(tables, tags)
            column = {number: own[0] for number, own in edits.items()}
            common = Counter(edit for own in edits.values() for edit in own).most_common(_EDITS)
            kept = [edit for rank, (edit, count) in enumerate(common) if count > 1 or rank < _EDITS // 4]
            earlier = _most_telling(columns, column)
            before = {} if earlier is None else columns[earlier]
            cases = [_Case(tables[n].lemma, before.get(n), edits[n], tables[n].forms[tags]) for n in column]
            self.linears.append(_CellModel(kept, earlier, cases, marking))
            columns.append(column)

    def fit(self, progress: Progress) -> None:
        for number, model in enumerate(self.linears):
            progress("Learning where the rules apply", number / len(self.linears))
            model.fit()

    def rank(self, lemmas: Sequence[str], limit: int) -> Iterator[list[tuple[float, Forms]]]:
        """By beam search. A cell that no edit fits is left out."""
        for lemma in lemmas:
            beam: list[tuple[float, tuple[_Option | None, ...]]] = [(0.0, ())]
            for model in self.linears:
                options, longer = model.options(lemma), []
                ranked: dict[_Edit | None, Sequence[tuple[float, _Option | None]]] = {}
                for so_far, path in beam:
                    chosen = None if model.earlier is None else path[model.earlier]
                    if (before := chosen.edit if chosen else None) not in ranked:
                        ranked[before] = (
                            model.rank(options, before)
                            if options and len(model.coefficients)
                            else [(0.0, None)]
                        )
                    longer += [(so_far + score, (*path, option)) for score, option in ranked[before]]
                beam = heapq.nlargest(limit, longer, key=lambda one: one[0])
            yield [
                (score, {tags: (x.form,) for tags, x in zip(self._cells, path, strict=True) if x})
                for score, path in beam
            ]


def _edits(tables: Sequence[Table], tags: Tags) -> dict[int, list[_Edit]]:
    """The edit from each table's lemma to each of its forms in a cell."""
    pairs = [(n, table.lemma, form) for n, table in enumerate(tables) for form in table.forms.get(tags, ())]
    found: dict[int, list[_Edit]] = {}
    for (number, _, form), one in zip(pairs, align([(x, [form]) for _, x, form in pairs]), strict=True):
        found.setdefault(number, []).append(_Edit(one.lemma, one.forms[form]))
    return found


def _most_telling(columns: Sequence[dict[int, _Edit]], column: dict[int, _Edit]) -> int | None:
    """The earlier cell that most helps to predict one, if any helps enough."""

    def gain(other: dict[int, _Edit]) -> int:
        groups: dict[Hashable, Counter[Hashable]] = {}
        for number in column.keys() & other.keys():
            groups.setdefault(other[number].kind, Counter())[column[number].kind] += 1
        alone = sum(groups.values(), Counter[Hashable]())
        return (
            sum(max(counts.values()) - 1 for counts in groups.values()) - max(alone.values(), default=1) + 1
        )

    gains = [gain(other) for other in columns]
    return gains.index(max(gains)) if gains and max(gains) >= _TELLING * len(column) else None
