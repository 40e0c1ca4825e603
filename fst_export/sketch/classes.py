"""A class's section: how its words are built, its table, its principal parts and its lexemes."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping

from fst_export.sketch import prose
from fst_export.sketch.elements import counted, folded, line, meaning, note, small, table, text
from fst_export.sketch.evidence import Evidence
from fst_export.sketch.tables import chart_table, paradigm_tables
from fst_export.sketch.taught import glossed
from grammars.forms import Inflector
from grammars.inheritance import difference
from grammars.model import STEM, Cell, InflectionClass, Lexeme, Stem
from grammars.paradigms import has_labels
from grammars.template import BARE, Template

_SHOWN = 15
"""Rows of a list that are shown without being unfolded."""


def class_section(cls: InflectionClass, evidence: Evidence, links: Mapping[str, str]) -> Iterator[str]:
    """`links` has a link to each approved class, by its id."""
    inflector, models = Inflector(evidence.grammar, cls), evidence.models(cls)
    yield from note(cls.note)
    own: tuple[Cell, ...] = ()
    if parent := next((other for other in evidence.grammar.classes if other.id == cls.extends), None):
        own, without = difference(parent.cells, cls.cells)
        changes = ", but for the cells in <b>bold</b>" * bool(own)
        lacks = f" It lacks {', '.join(map(text, without))}." * bool(without)
        yield f"<p>It inflects like {links.get(parent.id) or text(parent.title)}{changes}.{lacks}</p>"
    is_bare = cls.cells == (Cell(BARE),)
    if cls.slots:
        yield "<p>A word has one affix from each column, in order. A slot in brackets may stay empty.</p>"
        yield chart_table(evidence.grammar, cls)
    is_labelled = has_labels(evidence.grammar, cls)
    for number, model in enumerate(models if is_labelled and cls.inflects else ()):
        tables = "\n".join(paradigm_tables(evidence.paradigm(cls, model), evidence))
        yield folded(f"The table of {_headword(model)}", tables, is_open=not number)
    rows = (
        [
            ("<b>{}</b>" if cell in own else "{}").format(text(";".join(cell.tags))),
            _pattern(cell),
            line(cell.gloss),
            small("; ".join(_conditions(cls, cell))),
            *(", ".join(map(evidence.form, inflector.forms(model, cell))) or "—" for model in models),
        ]
        for cell in cls.cells
    )
    if not is_bare:
        headings = (
            text(model.lemma) + small(model.gloss and "<br>" + meaning(model.gloss)) for model in models
        )
        patterns = table(["Cell", "Pattern", "Gloss", "Used", *headings], rows)
        yield folded("How each cell is made", patterns) if is_labelled else patterns
    readings = evidence.samples(cls, models)
    # An ending with no label shows nothing, and a word with a stem of one letter is often another word.
    readings = [r for r in readings if r.cell.tags and len("".join(r.lexeme.stem)) > 1] or readings
    by_model = filter(None, ([r for r in readings if r.lexeme is model] for model in models))
    if examples := [each[turn % len(each)] for turn, each in enumerate(by_model, 2)]:
        yield "<h3>Examples</h3>"
        rows = ([*evidence.example(reading), text(reading.analysis)] for reading in examples)
        yield table(["Word", "Morphs", "Gloss", "Analysis"], rows)
        yield from glossed(evidence.sentences(cls))
    yield from _particulars(cls, evidence)
    members = sorted(cls.members, key=lambda lexeme: lexeme.lemma)
    yield folded(f"Its {counted(len(members), 'lexeme')}", f"<p>{', '.join(map(_headword, members))}</p>")


def _particulars(cls: InflectionClass, evidence: Evidence) -> Iterator[str]:
    """What a dictionary would have to say of single lexemes."""
    members = [
        m for m in cls.members if m.stems or m.variants or m.features or m.morphs or m.exceptions or m.note
    ]
    names = list(dict.fromkeys(name for member in members for name, _ in member.stems))
    rows = (
        [
            _headword(member),
            line(member.morphs) or (_stem(member.stem) if member.stems or member.variants else ""),
            *(_stem(dict(member.stems).get(name, ())) for name in names),
            ", ".join(map(_stem, member.variants)),
            ", ".join(map(text, member.features)),
            "<br>".join(
                f"{text(key)}: "
                + (", ".join(evidence.form(word, is_guess=key in member.guessed) for word in words) or "—")
                for key, words in member.exceptions
            ),
            text(member.note),
        ]
        for member in members
    )
    stems = (f"{text(name)} stem" for name in names)
    listed = table(["Lexeme", "Stem", *stems, "Variants", "Features", "Irregular forms", "Note"], rows)
    if listed:
        yield "<h3>Stems, exceptions and notes</h3>"
        yield listed if len(members) <= _SHOWN else folded(f"Those of {len(members):,} lexemes", listed)


def _pattern(cell: Cell) -> str:
    template = cell.template
    cut = re.sub(f"-?{re.escape(STEM)}-?", "~", cell.morphs)
    shape = line(cut) if cut and template.arity == 1 else text(Template(template.literals).shape)
    steps = [f"on the {text(template.stem)} stem"] * bool(template.stem)
    how = ", then ".join([*steps, *map(prose.process, template.processes)])
    return f"{shape} {small(how)}".strip()


def _conditions(cls: InflectionClass, cell: Cell) -> Iterator[str]:
    if cell.when:
        yield prose.context(cell.when)
    elif cell.tags and any(other.when and other.tags == cell.tags for other in cls.cells):
        yield "elsewhere"
    yield from prose.constraints(cell)
    if not cell.generates:
        yield "recognised, but not generated"
    if cls.slots and not cell.takes_slots:
        yield "with no slots"


def _headword(lexeme: Lexeme) -> str:
    return f"{text(lexeme.lemma)} {meaning(lexeme.gloss)}".strip()


def _stem(stem: Stem) -> str:
    return text("…".join(stem))
