"""What tables say besides their forms: the cuts between morphs, and glosses.

With the morphs `habl aba n`, the cell `{1}aban` gets the boundaries `{1}-aba-n`. The gloss `speak-IPFV-3PL`
is shared out between the lexeme and the cell. What a grammar already says is never replaced.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import accumulate, pairwise

from grammars import leipzig
from grammars.edits.common import put
from grammars.forms import Inflector
from grammars.model import STEM, Cell, Grammar, InflectionClass, Lexeme
from induction.published.paradigms.classes.holding import label
from induction.published.paradigms.table import cell_key
from induction.readers.tables import Row


def with_annotations(grammar: Grammar, class_ids: Iterable[str], rows: Iterable[Row]) -> Grammar:
    """The grammar with the rows' morphs and glosses, in some classes that hold their forms."""
    given: dict[str, list[Row]] = {}
    for row in rows:
        if row.morphs or row.gloss:
            given.setdefault(row.lemma, []).append(row)
    for class_id in class_ids if given else ():
        grammar = put(grammar, _annotated(grammar, grammar.get(class_id), given))
    return grammar


def _annotated(grammar: Grammar, cls: InflectionClass, given: dict[str, list[Row]]) -> InflectionClass:
    inflector, lexemes = Inflector(grammar, cls), {lexeme.key: lexeme for lexeme in cls.lexemes}
    labels = [(cell, {cell_key(cell.tags), cell_key(label(cls, cell))}) for cell in cls.cells]
    votes: dict[Cell, Counter[tuple[str, str]]] = {cell: Counter() for cell in cls.cells}
    new = {}
    for lexeme in cls.members:
        held = [
            (row, cell)
            for row in given.get(lexeme.lemma, ())
            for cell, names in labels
            if cell_key(row.tags) in names and row.form in inflector.forms(lexeme, cell)
        ]
        stems: Counter[tuple[str, str]] = Counter()
        for row, cell in held:
            if cut := _shared_out(row, cell):
                votes[cell][cut[0]] += 1
                stems[cut[1]] += 1
        morphs, gloss = max(stems, key=lambda one: (bool(one[1]), stems[one]), default=("", ""))
        gloss = lexeme.gloss or gloss or _meaning(lexeme, [row for row, _ in held])
        if lexemes.setdefault((lexeme.stem, gloss), lexeme) is lexeme:
            new[lexeme] = replace(lexeme, gloss=gloss, morphs=lexeme.morphs or morphs)

    def cut_up(cell: Cell) -> Cell:
        if not votes[cell] or cell.morphs:
            return cell
        morphs, gloss = max(votes[cell], key=lambda one: (bool(one[1]), votes[cell][one]))
        return replace(cell, morphs=morphs, gloss=cell.gloss or gloss)

    return replace(
        cls, cells=tuple(map(cut_up, cls.cells)), lexemes=tuple(new.get(x, x) for x in cls.lexemes)
    )


def _shared_out(row: Row, cell: Cell) -> tuple[tuple[str, str], tuple[str, str]] | None:
    """The morphs and the gloss of the cell, and those of the stem. Any of them may be empty."""
    template, form = cell.template, row.form
    start, end = len(template.prefix), len(form) - len(template.suffix)
    if not (
        row.morphs and start < end and form.startswith(template.prefix) and form.endswith(template.suffix)
    ):
        return None
    cuts = sorted({0, start, end, *accumulate(map(len, row.morphs))})
    pieces = [leipzig.escape(form[one:other]) for one, other in pairwise(cuts)]
    first, last = cuts.index(start), cuts.index(end)
    glosses = leipzig.split(row.gloss)
    if not len(glosses) == len(pieces) == len(row.morphs) > 1:
        glosses = []
    glosses = list(map(leipzig.escape, glosses))
    morphs = "-".join([*pieces[:first], STEM, *pieces[last:]]) * (first > 1 or len(pieces) - last > 1)
    inside = glosses[first:last] if not template.processes else []
    outside = glosses[:first] + glosses[last:] if not template.processes else []
    return (morphs, "-".join(outside)), ("-".join(pieces[first:last]) * (last - first > 1), "-".join(inside))


def _meaning(lexeme: Lexeme, rows: Sequence[Row]) -> str:
    """The gloss that all the rows have, or else the citation form's."""
    glosses = {row.gloss for row in rows if row.gloss}
    cited = (row.gloss for row in rows if row.form == lexeme.lemma and row.gloss)
    return glosses.pop() if len(glosses) == 1 else next(cited, "")
