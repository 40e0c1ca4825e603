"""A trained model: whole tables for new lemmas, and the missing forms of partial ones.

Asked for `Baumhaus`, it ranks the tables that the learnt paradigms could give. Told that the plural is
`Baumhäuser`, it keeps those that agree. Cells that no paradigm accounts for are filled by analogy.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cached_property
from math import exp
from typing import NamedTuple

from grammars.errors import MorphError
from grammars.limits import MAX_WORD_LENGTH
from grammars.model import Grammar, Tags
from grammars.progress import Progress, portion, silent
from induction.published.paradigms.analogy.filling import Analogies
from induction.published.paradigms.extraction.discovery import marking_for
from induction.published.paradigms.extraction.paradigm import paradigms
from induction.published.paradigms.model.attestation import Attestation, Counts
from induction.published.paradigms.model.ranking import CANDIDATES, Query, Ranked, Ranker, votes
from induction.published.paradigms.predictors.family import PREDICTORS
from induction.published.paradigms.table import Cells, Forms, Table, composed, decomposed, gather
from induction.readers.tables import Row

KINDS = tuple(PREDICTORS)


class Prediction(NamedTuple):
    rows: list[Row]
    probability: float


class Model:
    """Made by `train` or `model_for`. A method that is given no `counts` uses those given to `train`."""

    def __init__(self, ranker: Ranker, counts: Counts | None = None) -> None:
        self._ranker, self._counts, self._marking = ranker, counts, ranker.marking
        self._tables: dict[str, list[Table]] = {}
        for paradigm in ranker.paradigms:
            for table, _ in paradigm.members:
                self._tables.setdefault(table.lemma, []).append(table)

    @property
    def kind(self) -> str:
        return self._ranker.kind

    def predict(
        self,
        lemma: str,
        *,
        known: Iterable[Row] = (),
        pos: str | None = None,
        counts: Counts | None = None,
        limit: int = 1,
    ) -> list[Prediction]:
        """The likeliest tables of a lemma, best first. All of them have the `known` forms.

        A table that was learnt comes first, with probability 1.
        """
        have = {family.pos for family in self._ranker.families}
        if pos and pos not in have:
            names = ", ".join(sorted(have - {""})) or "none"
            raise MorphError(f"No table has the part of speech {pos} (they have: {names}).")
        tables = gather((row._replace(lemma=lemma) for row in known), self._cells())
        forms = {tags: forms for table in tables for tags, forms in table.forms.items()}
        pos = pos or next((table.pos for table in tables), "")
        given = self._read(Table(_checked(lemma), forms, pos))
        corpus = self._corpus(counts)
        ranked = next(self._ranker.rank([Query(given)], corpus, max(limit, CANDIDATES)))
        learnt = [(1.0, table) for table in self._learnt(given)]
        agreeing = [(chance, table) for chance, table in ranked if table.agrees(given)]
        if not agreeing and not learnt:
            # No paradigm gives the known forms, so they are extended by analogy.
            cells = dict.fromkeys(ranked[0][1].forms if ranked else (), ("",))
            filled, chance = self._fill(
                self._analogies, given, [x for x in cells if x not in forms], ranked, corpus
            )
            agreeing = [(chance, given._replace(forms={**cells, **filled}))]
        found: dict[frozenset[Row], Prediction] = {}
        for number, (chance, table) in enumerate(learnt + agreeing):
            table = table._replace(forms=table.forms | given.forms)
            rows = self._rows(table if number < len(learnt) else self._whole(table, corpus))
            found.setdefault(frozenset(rows), Prediction(rows, chance))
            if len(found) >= limit:
                break
        return list(found.values())

    def inflect(self, lemmas: Iterable[str], counts: Counts | None = None) -> list[Row]:
        """The tables that were learnt for each lemma, or else its likeliest one."""
        corpus = self._corpus(counts)
        words = [self._read(Table(_checked(lemma), {})).lemma for lemma in lemmas]
        ranked = self._ranker.rank(
            [Query(Table(word, {})) for word in words if word not in self._tables], corpus
        )
        tables = (self._tables.get(word) or [self._whole(next(ranked)[0][1], corpus)] for word in words)
        return [row for own in tables for table in own for row in self._rows(table)]

    def complete(
        self, rows: Iterable[Row], counts: Counts | None = None, *, progress: Progress = silent
    ) -> list[Row]:
        """The same rows, with the empty forms filled, but for the defective. All given forms are evidence."""
        rows, cells, corpus = list(rows), self._cells(), self._corpus(counts)
        given = {(table.lemma, table.pos): self._read(table) for table in gather(rows, cells)}
        wanted: dict[tuple[str, str], list[Tags]] = {}
        for row in rows:
            if not row.form and not row.is_defective:
                tags, pos = cells(row.tags)
                wanted.setdefault((row.lemma, pos), []).append(tags)
        queries = {
            (lemma, pos): Query(given.get((lemma, pos)) or self._read(Table(_checked(lemma), {}, pos)), own)
            for (lemma, pos), own in wanted.items()
        }
        analogies = self._ranker.analogies(list(given.values()))
        filled: dict[tuple[str, str], Forms] = {}
        for key, ranked in zip(queries, self._ranker.rank(list(queries.values()), corpus), strict=True):
            progress("Filling the tables", len(filled) / len(queries))
            table = queries[key].table
            for learnt in self._learnt(table):
                table = table._replace(forms=learnt.forms | table.forms)
            if self._marking.steps and ranked and ranked[0][1].agrees(table):
                # Analogy's weights were fitted where letters predict the forms, and they seldom do here.
                table = table._replace(forms=ranked[0][1].forms | table.forms)
            missing = [tags for tags in wanted[key] if tags not in table.forms]
            filled[key] = table.forms | self._fill(analogies, table, missing, ranked, corpus)[0]

        def completed(row: Row) -> Row:
            tags, pos = cells(row.tags)
            return row._replace(form=self._spelled(filled[row.lemma, pos][tags][0]))

        return [row if row.form or row.is_defective else completed(row) for row in rows]

    def _read(self, table: Table) -> Table:
        """A table as the predictors see it."""
        return self._marking.marked(table.respelled(decomposed))

    def _spelled(self, word: str) -> str:
        return composed(self._marking.spelled(word))

    def _rows(self, table: Table) -> list[Row]:
        rows = table.respelled(self._spelled).rows()
        return list(dict.fromkeys(rows)) if self._marking.steps else rows

    def _corpus(self, counts: Counts | None) -> Attestation | None:
        counts = self._counts if counts is None else counts
        return Attestation(counts, self._spelled) if counts else None

    def _cells(self) -> Cells:
        return Cells(tags for family in self._ranker.families for tags in family.cells)

    def _learnt(self, given: Table) -> list[Table]:
        """The lemma's own tables that go with what is given of it."""
        tables = self._tables.get(given.lemma, ())
        return [table for table in tables if given.pos in ("", table.pos) and table.agrees(given)]

    @cached_property
    def _analogies(self) -> Analogies:
        return self._ranker.analogies()

    def _fill(
        self,
        analogies: Analogies,
        table: Table,
        cells: Sequence[Tags],
        ranked: Ranked,
        corpus: Attestation | None,
    ) -> tuple[Forms, float]:
        """Forms for some cells of a table, and the probability of the least sure."""
        forms: Forms = {}
        least, voted = 0.0, votes(ranked, cells)
        for tags, paths in zip(voted, analogies.paths(table, voted) if cells else (), strict=True):
            scores = paths.scores()
            # That the lemma occurs says nothing of the cells that it stands in.
            backed = {
                f: s + (corpus.support(f) if corpus and f != table.lemma else 0) for f, s in scores.items()
            }
            best = max(backed, key=backed.__getitem__)
            forms[tags], least = (best,), min(least, scores[best])
        return forms, exp(least)

    def _whole(self, table: Table, corpus: Attestation | None) -> Table:
        """A predicted table, with the cells that its paradigm lacks only by accident."""
        wanted = next((one.shape(table.forms) for one in self._ranker.families if one.holds(table)), [])
        missing = [tags for tags in wanted if tags not in table.forms]
        if not missing:
            return table
        forms = table.forms | self._fill(self._analogies, table, missing, [], corpus)[0]
        return table._replace(forms={tags: forms[tags] for tags in wanted} | forms)


def _checked(lemma: str) -> str:
    if not 0 < len(lemma) <= MAX_WORD_LENGTH:
        raise MorphError(f"A lemma needs from 1 to {MAX_WORD_LENGTH} characters.")
    return composed(lemma)


def trained(
    tables: Sequence[Table], kind: str, progress: Progress = silent, grammar: Grammar | None = None
) -> Ranker:
    """The `grammar` that the tables come from has their letters, and some of their processes."""
    if not tables:
        raise MorphError(
            "There are no forms to learn from: give at least one table with its forms filled in."
        )
    tables = [table.respelled(decomposed) for table in tables]
    marking = marking_for(grammar or Grammar(), tables)
    found = paradigms([marking.marked(table) for table in tables], portion(progress, 0, 0.25))
    progress("Finding where the rules could apply", 0.25)
    ranker = Ranker(found, kind, marking)
    ranker.fit(portion(progress, 0.35, 1))
    return ranker


def train(
    rows: Iterable[Row], kind: str = "default", *, counts: Counts | None = None, progress: Progress = silent
) -> Model:
    """Learn from tables. `kind` is one of `KINDS`, and `counts` are a corpus's, to rerank predictions by."""
    return Model(trained(gather(rows), kind, progress), counts)
