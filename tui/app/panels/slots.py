"""Editing slots, and attaching them to classes."""

from __future__ import annotations

from dataclasses import replace
from typing import ClassVar

from textual.binding import BindingType

from grammars.edits.slots import attach_slot, move_slot, put_slot, remove_slot, set_affix_forms
from grammars.model import Affix, Side, Slot
from tui.app.panels.details import affix_summary, details_of_slot
from tui.app.panels.panel import UNDO, Panel, Prompt, key
from tui.app.widgets.sheet import SheetModel
from tui.app.widgets.spans import Entry, lines
from tui.app.workbench import Workbench
from tui.notation import affix_list, some, summary


class SlotsPanel(Panel):
    BINDINGS: ClassVar[list[BindingType]] = [
        key("space", "attach", "attach/detach"),
        key("N", "new", "new"),
        key("n", "rename", "rename"),
        key("G", "details", "shapes, glosses"),
        key("o", "require", "obligatory/optional"),
        key("less_than_sign", "shift(False)", "inward"),
        key("greater_than_sign", "shift(True)", "outward"),
        key("x,delete", "remove", "delete"),
        *UNDO,
    ]
    accepts = "edit affixes"
    stays = True

    def __init__(self, bench: Workbench) -> None:
        self._ids = bench.chosen_classes()
        titles = some((bench.grammar.get(class_id).title for class_id in self._ids), 3)
        hint = "A slot's affixes stack outside the cells. Label them with l, along with the cells."
        super().__init__(bench, f"Slots of {titles}", hint)
        self._slots: list[Slot] = []

    @property
    def _slot(self) -> Slot:
        return self.chosen(self._slots)

    def table(self) -> SheetModel:
        attached = self.grammar.get(self._ids[0]).slots
        present = self._slots[self.sheet.row].name if self.sheet.row < len(self._slots) else None
        self._slots = [
            *map(self.grammar.slot, attached),
            *(s for s in self.grammar.slots if s.name not in attached),
        ]
        self.sheet.row = next(
            (n for n, slot in enumerate(self._slots) if slot.name == present), self.sheet.row
        )
        rows: list[list[Entry]] = [
            [
                [("✓ " if slot.name in attached else "  ", "good"), slot.name],
                slot.side,
                "obligatory" if slot.required else "optional",
                affix_list(slot),
            ]
            for slot in self._slots
        ]
        return SheetModel.of(rows, stretch=3, empty="There are no slots yet: N makes one.")

    def describe(self) -> Entry:
        if not self._slots:
            return ""
        users = (cls.title for cls in self.grammar.classes if self._slot.name in cls.slots)
        word = summary(self.grammar, self.grammar.get(self._ids[0]), 4)
        return lines(
            (f"In {some(users) or 'no class'}. A word: {word}", "faint"),
            "  ".join(dict.fromkeys(map(affix_summary, self._slot.affixes))),
        )

    def _forms(self, text: str) -> list[str]:
        forms = self.grammar.orthography.tidy(text).replace(",", " ").split()
        return ["" if form in ("Ø", "0") else form.strip("~") for form in forms]

    def accept(self) -> Panel:
        slot = self._slot

        def then(text: str) -> None:
            self.edit(
                set_affix_forms(self.grammar, slot.name, self._forms(text)), f"Changed the slot {slot.name}"
            )

        forms = " ".join(dict.fromkeys(affix.form or "Ø" for affix in slot.affixes))
        return Prompt(
            self.bench, f"Affixes of {slot.name}", "With spaces between them; Ø is a zero affix.", then, forms
        )

    async def action_new(self) -> None:
        def then(text: str) -> None:
            name, _, forms = text.rpartition(":") if ": " not in text else text.partition(": ")
            side: Side = "before" if forms.strip().endswith("~") else "after"
            slot = Slot(name.strip(), side, tuple(map(Affix, self._forms(forms))))
            grammar = put_slot(self.grammar, slot)
            self.edit(
                attach_slot(grammar, self._ids, grammar.slots[-1].name, True), f"Added the slot {slot.name}"
            )

        hint = "Its name and its affixes: case: ~de ~den ~e, or before the word, subject: ni~ u~ a~"
        await self.open(Prompt(self.bench, "New slot", hint, then))

    async def action_rename(self) -> None:
        slot = self._slot

        def then(text: str) -> None:
            self.edit(
                put_slot(self.grammar, replace(slot, name=text), slot.name), f"Renamed {slot.name} to {text}"
            )

        await self.open(Prompt(self.bench, f"Rename {slot.name}", "", then, slot.name))

    async def action_details(self) -> None:
        await self.open(details_of_slot(self.bench, self._slot.name))

    def action_attach(self) -> None:
        name = self._slot.name
        attached = name not in self.grammar.get(self._ids[0]).slots
        self.edit(
            attach_slot(self.grammar, self._ids, name, attached),
            f"{'Attached' if attached else 'Detached'} {name}",
        )
        self.redraw()

    def action_require(self) -> None:
        slot = replace(self._slot, required=not self._slot.required)
        self.edit(
            put_slot(self.grammar, slot, slot.name),
            f"Made {slot.name} {'obligatory' if slot.required else 'optional'}",
        )
        self.redraw()

    def action_shift(self, outward: bool) -> None:
        name = self._slot.name
        self.edit(
            move_slot(self.grammar, self._ids[0], name, outward),
            f"Moved {name} {'outward' if outward else 'inward'}",
        )
        self.redraw()

    def action_remove(self) -> None:
        self.edit(remove_slot(self.grammar, self._slot.name), f"Deleted the slot {self._slot.name}")
        self.redraw()
