"""The model of a grammar, kept in a file so that it is trained only when the grammar's tables change.

The file is a NumPy archive with no pickles: a JSON header (the format, the kind of model, and a digest of
what it was trained on), the paradigms with their stems and any processes as JSON, and the coefficients.
It is only a cache. One that is missing, stale or damaged is replaced.
"""

from __future__ import annotations

import hashlib
import io
import json
import zlib
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any
from zipfile import BadZipFile

import numpy as np

from grammars.atomic import write_atomically
from grammars.errors import MorphError
from grammars.forms import Inflector, cell_tags
from grammars.model import Grammar
from grammars.processes import Alphabet, Process
from grammars.progress import Progress, silent
from induction.published.paradigms.classes.holding import cell_forms, label
from induction.published.paradigms.extraction.marking import Marking
from induction.published.paradigms.extraction.paradigm import AbstractParadigm
from induction.published.paradigms.model.inflection import KINDS, Model, trained
from induction.published.paradigms.model.ranking import Ranker
from induction.published.paradigms.table import Cells, Forms, Table, in_one_order

_FORMAT = 4
"""A new one is due when features or the order of choices change: the coefficients follow them."""
_DAMAGE = (OSError, EOFError, BadZipFile, zlib.error, ValueError, LookupError, TypeError, NotImplementedError)


def model_for(
    grammar: Grammar, path: Path | None, kind: str | None = None, progress: Progress = silent
) -> Model:
    """The model at `path` if it is the grammar's; otherwise one trained on its approved classes, and stored.

    Without a `kind`, the stored model's kind is kept.
    """
    stored = _read(path) if path else {}
    header = stored.get("header", {})
    kind = kind or (header.get("kind") if header.get("kind") in KINDS else None) or "default"
    wanted = {"format": _FORMAT, "kind": kind, "digest": _digest(grammar)}
    if header == wanted and (restored := _restored(stored, grammar)):
        return Model(restored)
    ranker = trained(_tables(grammar), kind, progress, grammar)
    if path:
        # Where the file cannot be written, the model is simply trained again the next time.
        with suppress(MorphError):
            write_atomically({path: _archive(wanted, ranker)})
    return Model(ranker)


def _digest(grammar: Grammar) -> str:
    """Of all that decides the approved tables. Names, notes, glosses and proposals leave a model fresh."""
    held = [
        (
            [(x.template, x.key, cell_tags(cls, x), x.when, x.requires, x.excludes) for x in cls.cells],
            [(x.lemma, x.stem, sorted(x.exceptions), x.stems, x.variants, x.features) for x in cls.members],
            grammar.rewrites_for(cls),
        )
        for cls in grammar.approved
    ]
    return hashlib.sha256(ascii((held, grammar.sets, grammar.orthography.multigraphs)).encode()).hexdigest()


def _tables(grammar: Grammar) -> list[Table]:
    tables = list(_approved_tables(grammar))
    if not tables:
        raise MorphError(
            "The grammar has no approved lexemes to learn from: approve a class, or learn tables."
        )
    return in_one_order(tables)


def _approved_tables(grammar: Grammar) -> Iterator[Table]:
    cells = Cells()
    for cls in grammar.approved:
        inflector = Inflector(grammar, cls)
        cells.of_one_table(label(cls, cell) for cell in cls.cells)
        labels = [cells(label(cls, cell)) for cell in cls.cells]
        for lexeme in cls.members:
            forms: Forms = {}
            for cell, (tags, _) in zip(cls.cells, labels, strict=True):
                for form in cell_forms(inflector, lexeme, cell):
                    if form and form not in (variants := forms.get(tags, ())):
                        forms[tags] = (*variants, form)
            if forms:
                yield Table(lexeme.lemma, forms, cls.pos or labels[0][1])


def _archive(header: dict[str, Any], ranker: Ranker) -> bytes:
    paradigms = [
        {
            "citation": paradigm.citation,
            "cells": list(paradigm.cells.items()),
            "pos": paradigm.pos,
            "members": [
                (table.lemma, stem, [n for n, tags in enumerate(paradigm.cells) if tags not in table.forms])
                for table, stem in paradigm.members
            ],
        }
        for paradigm in ranker.paradigms
    ]
    marking = ranker.marking
    texts: dict[str, Any] = {"header": header, "paradigms": paradigms}
    if marking.steps:
        steps, cited = ([[*map(str, one)] for one in some] for some in (marking.steps, marking.cited))
        texts["marking"] = {"vowels": sorted(marking.alphabet.vowels), "steps": steps, "cited": cited}
    arrays: dict[str, Any] = {
        name: np.frombuffer(json.dumps(one).encode(), np.uint8) for name, one in texts.items()
    }
    arrays["coefficients"] = np.concatenate([one.coefficients for one in ranker.linears], dtype=np.float32)
    content = io.BytesIO()
    np.savez_compressed(content, **arrays)
    return content.getvalue()


def _read(path: Path) -> dict[str, Any]:
    with suppress(*_DAMAGE), path.open("rb") as file, np.lib.npyio.NpzFile(file) as archive:
        header, paradigms = (json.loads(archive[name].tobytes()) for name in ("header", "paradigms"))
        return {
            "header": dict(header),
            "paradigms": paradigms,
            "marking": json.loads(archive["marking"].tobytes()) if "marking" in archive else {},
            "coefficients": archive["coefficients"].astype(np.float64),
        }
    return {}


def _restored(stored: dict[str, Any], grammar: Grammar) -> Ranker | None:
    with suppress(*_DAMAGE):
        marking = _marking(grammar, **stored["marking"])
        ranker = Ranker([_paradigm(**one) for one in stored["paradigms"]], stored["header"]["kind"], marking)
        ends = np.cumsum([len(linear.coefficients) for linear in ranker.linears])
        if stored["coefficients"].shape == (ends[-1],):
            for linear, part in zip(ranker.linears, np.split(stored["coefficients"], ends[:-1]), strict=True):
                linear.coefficients = part
            return ranker
    return None


def _marking(
    grammar: Grammar,
    vowels: Sequence[str] = (),
    steps: Sequence[list[str]] = (),
    cited: Sequence[list[str]] = (),
) -> Marking:
    parsed = ([tuple(map(Process.parse, one)) for one in some] for some in (steps, cited))
    return Marking(Alphabet(grammar.orthography.split, frozenset(vowels)), *parsed)


def _paradigm(citation: list[str], cells: list[Any], pos: str, members: list[Any]) -> AbstractParadigm:
    paradigm = AbstractParadigm(
        tuple(citation), {tuple(tags): tuple(map(tuple, own)) for tags, own in cells}, pos
    )
    labels = list(paradigm.cells)
    for lemma, stem, missing in members:
        forms = paradigm.forms(stem)
        for number in missing:
            del forms[labels[number]]
        paradigm.members.append((Table(lemma, forms, pos), tuple(stem)))
    return paradigm
