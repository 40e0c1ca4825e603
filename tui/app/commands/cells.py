"""Commands on the cell whose column has the cursor."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

from grammars.edits.cells import add_cell, edit_cell, remove_cells, set_citation, set_takes_slots
from grammars.edits.slots import put_slot, remove_slot
from grammars.errors import MorphError
from tui.app.commands.command import Group
from tui.app.panels.cells import TEMPLATE_HINT, AddCellPanel, typed_template
from tui.app.panels.labels import LabelPanel, choose_parallel
from tui.app.panels.panel import Panel, Prompt
from tui.app.workbench import Workbench
from tui.notation import shape

command = Group("Cells", Workbench)

command("l", "label", "Label the cells and affixes, starting with this one", "list")(LabelPanel)
command("L", "copy labels", "Copy the labels of a parallel class")(choose_parallel)
command("plus", "add cell", "Add a cell, or promote a suggested one; 1 to 9 promote at once")(AddCellPanel)


@command.numbered("promote", "Promote the suggested cell with that number")
def promote(bench: Workbench, number: int) -> None:
    cls = bench.cls
    if number > len(cls.suggested):
        raise MorphError(f"{cls.title} has no suggested cell {number}.")
    template = cls.suggested[number - 1].template
    bench.session.edit(add_cell(bench.grammar, cls.id, template), f"Promoted {shape(template)} to a cell")


@command("minus", "remove cell", "Make the cell a suggested cell, or take the affix out of its slot")
def remove(bench: Workbench) -> None:
    if bench.in_grid and bench.link:
        slot, affix = bench.link
        rest = replace(slot, affixes=tuple(other for other in slot.affixes if other != affix))
        grammar = (
            put_slot(bench.grammar, rest, slot.name)
            if rest.affixes
            else remove_slot(bench.grammar, slot.name)
        )
        return bench.session.edit(grammar, f"Removed {slot.shape(affix)} from {slot.name}")
    template = bench.pointed_template()
    change = partial(remove_cells, class_id=bench.cls.id, templates={template})
    renamed = len(bench.cls.lexemes) * (template == bench.cls.citation)
    return bench.edit(change, f"Removed the cell {shape(template)}", renamed)


@command("E", "edit cell", "Change the cell's affixes")
def edit(bench: Workbench) -> Panel:
    cls, old = bench.cls, bench.pointed_template()

    def then(text: str) -> None:
        new = typed_template(cls, bench.grammar.orthography.tidy(text))
        bench.session.edit(
            edit_cell(bench.grammar, cls.id, old, new), f"Changed {shape(old)} to {shape(new)}"
        )

    plain = old.plain and not any(mark in literal for literal in old.literals for mark in "~{}\\")
    return Prompt(bench, f"Edit {shape(old)}", TEMPLATE_HINT, then, old.shape if plain else str(old))


@command("c", "cite", "Make this cell's form the lemma")
def cite(bench: Workbench) -> None:
    template = bench.pointed_template()
    change = partial(set_citation, class_id=bench.cls.id, template=template)
    bench.edit(change, f"Made {shape(template)} the lemma", len(bench.cls.lexemes))


@command("k", "slots here", "Let the slots stack on this cell, or stop them")
def toggle_slots(bench: Workbench) -> None:
    cls, template = bench.cls, bench.pointed_template()
    if not cls.slots:
        raise MorphError(f"{cls.title} has no slots: S attaches one.")
    takes = not any(cell.takes_slots for cell in cls.cells if cell.template == template)
    grammar = set_takes_slots(bench.grammar, cls.id, {template}, takes)
    bench.session.edit(grammar, f"{shape(template)} takes {'the' if takes else 'no'} slots")
