"""From drafts to the grammar's classes and slots: ranked, numbered and spelled in real letters."""

from __future__ import annotations

from collections.abc import Callable

from grammars.model import Affix, Cell, InflectionClass, Lexeme, Side, Slot
from grammars.template import Template
from induction.default.draft import Draft, Frame
from induction.default.positions import Position


class Assembler:
    """`mirrored` says that the drafts were found in words spelled backwards."""

    def __init__(self, decode: Callable[[str], str], *, mirrored: bool) -> None:
        self._step = -1 if mirrored else 1
        self._decode = decode
        self._slots: dict[str, tuple[Side, Position]] = {}

    def classes(self, drafts: list[Draft]) -> tuple[InflectionClass, ...]:
        ranked = sorted((draft for draft in drafts if draft.members), key=lambda draft: -draft.merit)
        return tuple(self._class(f"C{number}", draft) for number, draft in enumerate(ranked, 1))

    def slots(self) -> tuple[Slot, ...]:
        """The slots of the classes assembled so far."""
        return tuple(
            Slot(
                name,
                side,
                tuple(
                    Affix(self._spell(morph)) for morph in sorted(shares, key=lambda m: -shares[m]) if morph
                ),
                required="" not in shares,
            )
            for name, (side, shares) in self._slots.items()
        )

    def _spell(self, coded: str) -> str:
        return self._decode(coded[:: self._step])

    def _template(self, frame: Frame) -> Template:
        return Template(tuple(map(self._spell, frame[:: self._step])))

    def _class(self, class_id: str, draft: Draft) -> InflectionClass:
        citation = self._template(draft.citation)
        lexemes = []
        for member in sorted(draft.members, key=lambda member: (-member.merit, member.stem)):
            stem = (self._spell(member.stem),)
            forms = {self._template(frame): self._spell(form) for frame, form in member.exceptions}
            exceptions = tuple((Cell(template).key, (form,)) for template, form in forms.items())
            lemma = forms.get(citation) or citation.fill(stem)
            lexemes.append(Lexeme(lemma, stem, exceptions, confidence=round(float(member.confidence), 2)))
        names: list[str] = []
        before, after = (draft.before, draft.after)[:: self._step]
        for position in before:
            names.append(self._slot("before", position, names))
        for position in after:
            names.append(self._slot("after", position, names))
        return InflectionClass(
            class_id,
            tuple(Cell(self._template(frame)) for frame in sorted(draft.cells, key=draft.citation.__ne__)),
            tuple(lexemes),
            citation,
            method="default",
            suggested=tuple(Cell(self._template(frame)) for frame in draft.suggested),
            slots=tuple(names),
            confidence=round(float(draft.confidence), 2),
        )

    def _slot(self, side: Side, position: Position, taken: list[str]) -> str:
        """The name of a slot for a position: an earlier class's, if the two have the same affixes."""
        same_side = {name: shares for name, (other, shares) in self._slots.items() if other == side}
        for name, shares in same_side.items():
            if name not in taken and shares.keys() == position.keys():
                return name
        name = f"{'P' if side == 'before' else 'S'}{len(same_side) + 1}"
        self._slots[name] = (side, dict(position))
        return name
