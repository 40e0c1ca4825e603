"""A lexeme's paradigm and a class's position chart: the tables that the app shows."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import zip_longest

from fst_export.sketch.affixes import slot_anchor
from fst_export.sketch.elements import small, table, text
from fst_export.sketch.evidence import Evidence
from grammars.axes import short
from grammars.model import Grammar, InflectionClass, Tags
from grammars.paradigms import Paradigm, Position, position_chart


def paradigm_tables(paradigm: Paradigm, evidence: Evidence) -> Iterator[str]:
    def cell(label: Tags) -> str:
        forms = (
            evidence.form(x.word, is_said=x.standing == "said", is_guess=x.is_guess)
            for x in paradigm.forms(label)
        )
        return ", ".join(forms) or ("—" if paradigm.is_missing(label) else "?")

    for block in paradigm.blocks():
        head = "".join(
            f'<th scope="col">{text(short(tags))}</th>' for tags in (block.heading, *block.columns)
        )
        cells = ("".join(f"<td>{cell(label)}</td>" for label in labels) for labels in block.cells)
        rows = "".join(
            f'<tr><th scope="row">{text(short(tags))}</th>{own}</tr>\n'
            for tags, own in zip(block.rows, cells, strict=True)
        )
        has_head = bool(block.heading) or any(block.columns)
        yield f'<table class="paradigm">\n{f"<thead><tr>{head}</tr></thead>" * has_head}\n{rows}</table>'


def chart_table(grammar: Grammar, cls: InflectionClass) -> str:
    def heading(position: Position) -> str:
        if not (slot := position.slot):
            return small("0") + "<br>stem"
        link = f'<a href="#{slot_anchor(slot)}">{text(slot.name)}</a>'
        return f"{small(f'{position.number:+}')}<br>{link if slot.required else f'({link})'}"

    positions = position_chart(grammar, cls)
    columns = ([f"{text(shapes)} {small(text(label))}" for shapes, label in x.entries] for x in positions)
    return table(list(map(heading, positions)), zip_longest(*columns, fillvalue=""))
