"""Tables read as templates around a root and a few other stems: its principal parts.

Alignment keeps only the letters that every form has, so it leaves `h` of `hacer`, and cuts `sulong` in three
for the sake of `susulungin`. Here the root stays whole. A form that lacks it takes a template that other
tables have in that cell, and what is left is another stem: `hic` before `-iste`, `sulung` before `-in`.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from statistics import median_low, mode
from typing import NamedTuple

from grammars.model import Tags
from grammars.processes import undo
from grammars.template import Template
from induction.alignment import substitutions
from induction.published.paradigms.extraction.marking import Marking
from induction.published.paradigms.table import Table

Inventory = Mapping[Tags, Sequence[Template]]
"""The templates that are usual in each cell, commonest first."""

_CHANGED = 2
"""The most letters by which another stem differs from the root."""


class Filling(NamedTuple):
    template: Template
    stem: str


class Rooted(NamedTuple):
    """A table, with the way to each of its forms. A cell that has none is irregular."""

    table: Table
    citation: Template
    root: str
    cells: dict[Tags, tuple[Filling, ...]]


def with_processes(tables: Sequence[Table], marking: Marking) -> list[Rooted]:
    """Tables that copy or infix. The usual templates are those that several have around a whole root."""
    roots = [_root(table, marking) for table in tables]
    counts = Counter(
        (tags, template)
        for table, (_, root) in zip(tables, roots, strict=True)
        for _, form, tags in table.rows()
        if (template := _around(root, form, marking))
    )
    usual: dict[Tags, list[Template]] = {}
    for (tags, template), count in counts.most_common():
        if count > 1 or tags not in usual:
            usual.setdefault(tags, []).append(template)
    return [rooted(table, *root, usual, marking) for table, root in zip(tables, roots, strict=True)]


def _root(table: Table, marking: Marking) -> tuple[Template, str]:
    """The letters of the lemma that most forms keep. An end at which a process works is the root's end."""
    steps, base = marking.base(table.lemma)
    parses = [marking.parse(table.lemma, form) for form in table.words() if form != table.lemma]

    def edge(last: bool, usual: int) -> int:
        found = [
            (x, base.rfind(x.stem) + len(x.stem) if last else base.find(x.stem)) for x in parses if x.stem
        ]
        worked = [at for x, at in found if any(step.last == last or not step.skeleton for step in x.steps)]
        sign = -1 if last else 1
        return mode(worked) if worked else sign * median_low([sign * at for _, at in found] or [sign * usual])

    start, end = edge(False, 0), edge(True, len(base))
    if (
        start < end
        and base[:start] + (marking.made(steps, base[start:end]) or "") + base[end:] == table.lemma
    ):
        return Template((base[:start], base[end:]), processes=steps), base[start:end]
    return Template(("", ""), processes=steps), base


def rooted(table: Table, citation: Template, root: str, usual: Inventory, marking: Marking) -> Rooted:
    """Each form by a usual template if it can be, with the root or a stem like it; or else by its own."""
    found = {(tags, form): _usual(form, root, usual.get(tags, ()), marking) for _, form, tags in table.rows()}
    stems = [root, *(stem for stem, _ in Counter(x.stem for x in found.values() if x).most_common())]
    cells = {}
    for tags, forms in table.forms.items():
        fillings = [found[tags, form] or _own(form, stems, marking) for form in forms]
        cells[tags] = tuple(filter(None, fillings)) if all(fillings) else ()
    return Rooted(table, citation, root, cells)


def _usual(form: str, root: str, templates: Iterable[Template], marking: Marking) -> Filling | None:
    """Letters before a whole root are a prefix, and no part of a stem."""
    fillings = (Filling(one, stem) for one in templates for stem in _stems(one, form, marking))
    close = [(_distance(root, x.stem), x) for x in fillings if root not in x.stem[1:]]
    distance, best = min(close, key=lambda one: one[0], default=(_CHANGED + 1, None))
    return best if distance <= _CHANGED else None


def _own(form: str, stems: Sequence[str], marking: Marking) -> Filling | None:
    """A template around a stem that the table has, or around as many letters as the root has."""
    root, letters = stems[0], marking.alphabet.split
    start = "".join(letters(form)[: len(letters(root))])
    for stem in [*stems, *[start] * (start[:1] == root[:1] and _distance(root, start) <= _CHANGED)]:
        if template := _around(stem, form, marking):
            return Filling(template, stem)
    return None


def _around(stem: str, form: str, marking: Marking) -> Template | None:
    """The template that makes a form of a stem, with the processes that explain most of it."""
    made = ((marking.made(steps, stem), steps) for steps in ((), *marking.steps))
    found = [(text, steps) for text, steps in made if text and text in form]
    for text, steps in sorted(found, key=lambda one: (-len(one[0]), len(one[1]))):
        prefix, _, suffix = form.partition(text)
        if _whole(marking, prefix, text, suffix):
            return Template((prefix, suffix), processes=steps)
    return None


def _stems(template: Template, form: str, marking: Marking) -> Iterator[str]:
    for (inside,) in Template(template.literals).stems(form):
        if _whole(marking, template.prefix, inside, template.suffix):
            yield from undo(template.processes, inside, marking.alphabet)


def _whole(marking: Marking, *pieces: str) -> bool:
    """Whether some pieces of a word cut none of its letters."""
    split = marking.alphabet.split
    return [letter for piece in pieces for letter in split(piece)] == split("".join(pieces))


def _distance(one: str, other: str) -> int:
    return sum(max(len(change.old), len(change.new)) for change in substitutions(one, other))
