"""The lexicons of a lexc file: one for each slot, and for each class one of stems and one of endings.

Unlike the compiler's network, which copies a lexicon for everything that it must remember, this writes each
stem, ending and allomorph once. Cells with a prefix, a named stem or a process have endings of their own.
"""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations

from fst_export.lexc.signs import LEXEME, Condition, Signs, constraints_of, flagged, shapes_of
from fst_export.lexicons import LexcEntry, Sublexicon, prefixed, suffixed
from fst_export.network import rule_groups
from fst_export.words import words_lexicon
from grammars.cooccurrence import affix_part, cell_part
from grammars.formed import derived, first_parts_by_head
from grammars.forms import GUESS, Inflector, affix_tags
from grammars.model import Cell, Grammar, InflectionClass, Lexeme, Slot, Tags
from grammars.template import BOUNDARY, Template

_CELL = "\0cell"
"""The place of the cell, among the names of slots."""

_Row = tuple[tuple[str, ...], tuple[str, ...]]
"""The names of a class's slots before the word and after it, in reading order."""


class Plan:
    """`root` leads to every lexicon. Words have their boundaries if the grammar has spelling rules."""

    def __init__(self, grammar: Grammar, signs: Signs) -> None:
        self.signs, self.root = signs, Sublexicon("Root")
        groups, self.derived = rule_groups(grammar), defaultdict[str, list[Lexeme]](list)
        for cls in derived(grammar).classes:
            self.derived[cls.id] += cls.lexemes
        self.boundary = signs.edge if any(groups) else ""
        self.scopes = [
            signs.trigger(signs.name(n, f"Rules{n + 1}")) for n in range(len(groups)) if len(groups) > 1
        ]
        scopes = dict(zip(groups, self.scopes or [""], strict=True))
        exported = {id(cls) for classes in groups.values() for cls in classes}
        inflectors = [Inflector(grammar, cls) for cls in grammar.approved if id(cls) in exported]
        slots = {slot.name: slot for x in inflectors for slot in x.before + x.after}
        self._learn(inflectors, list(slots.values()))
        self.slots = {name: Sublexicon(name, slot.note) for name, slot in slots.items()}
        rows: dict[_Row, list[LexcEntry]] = defaultdict(list)
        self._row_names: dict[_Row, str] = {}
        for inflector in inflectors:
            self._row_names.setdefault(_row(inflector), signs.name(_row(inflector), inflector.cls.id))
        self._tested: set[_Row] = set()
        for inflector in inflectors:
            stems = _ClassLexicons(self, inflector).stems
            entry = flagged("", stems, word=scopes[inflector.rewrites])
            rows[_row(inflector)].append(entry)
            if inflector.before and not all(cell.takes_slots for cell in inflector.cls.cells):
                self.root.entries.append(
                    flagged(signs.flag("P", "Slots", "none"), stems, word=scopes[inflector.rewrites])
                )
        self._link(rows, slots)
        if grammar.words:
            words = words_lexicon(grammar.words, [0.0] * len(grammar.words))
            self.root.entries.append(flagged("", words, word=scopes[()]))
        self.firsts: dict[tuple[Tags, int], str] = {}
        """The trigger of the first parts of compounds, by the tags and the fewest letters of their heads."""
        for (head, shortest), parts in first_parts_by_head(grammar).items():
            trigger = self.firsts[head, shortest] = signs.trigger(
                signs.name((head, shortest), "Before", *head)
            )
            entries = [flagged("", None, part, part) for part in sorted(parts)]
            lexicon = Sublexicon(f"Before_{'_'.join(head)}", "The first parts of compounds", entries)
            self.root.entries.append(flagged("", lexicon, word=trigger))

    def _learn(self, inflectors: list[Inflector], slots: list[Slot]) -> None:
        """Find all that any line asks of others, before the first is written."""
        signs, cells = self.signs, [cell for x in inflectors for cell in x.cls.cells]
        asked = [(x, _CELL) for cell in cells for x in constraints_of(cell_part(cell), _CELL)]
        parts = {(cell_part(cell).names, _CELL, "") for cell in cells}
        for slot in slots:
            for affix in slot.affixes:
                parts.add(((part := affix_part(slot, affix)).names, slot.name, ""))
                asked += [(x, slot.name) for x in constraints_of(part, slot.name)]
                asked += [(x, slot.name) for shape in shapes_of(affix) for x in shape.constraints]
        named = {name for constraint, _ in asked for name in constraint.names}
        lexemes = (lexeme for x in inflectors for lexeme in x.cls.members)
        parts |= {(frozenset(x.features), LEXEME, x.lemma * (x.lemma in named)) for x in lexemes}
        rows = {(*before, LEXEME, _CELL, *after) for before, after in map(_row, inflectors)}
        signs.learn(asked, parts, {pair for row in rows for pair in combinations(row, 2)})
        heard = {slot.side for slot in slots for x in slot.affixes for shape in x.allomorphs if shape.when}
        prefixes = any(slot.side == "before" for slot in slots) or any(x.template.prefix for x in cells)
        self.open = (
            signs.trigger("Stem")
            if prefixes and ("after" in heard or any(x.when and _is_plain(x.template) for x in cells))
            else ""
        )
        self.close = signs.trigger("End") if "before" in heard else ""
        """What marks the two ends of a stem, beyond which no condition looks, where that matters."""
        self.end = signs.checks()
        if any(lexeme.guessed and lexeme.exceptions for x in inflectors for lexeme in x.cls.members):
            marks = [
                flagged(signs.flag("D", "Guess"), self.end),
                flagged(signs.flag("R", "Guess"), self.end, GUESS),
            ]
            self.end = Sublexicon("End", "Marks the irregular forms that nobody has confirmed", marks)

    def in_row(self, row: _Row) -> str:
        """The flag that lets only the words go on that began with a row of slots."""
        self._tested.add(row)
        return self.signs.flag("R", "Slots", self._row_names[row])

    def _link(self, rows: dict[_Row, list[LexcEntry]], slots: dict[str, Slot]) -> None:
        """Lead from the root through the slots to the stems, and from each later slot to the next."""
        onward: dict[str, dict[_Row, list[LexcEntry]]] = defaultdict(dict)
        for row, classes in rows.items():
            for names, last in zip(row, (classes, [flagged("", self.end)]), strict=True):
                for place, name in enumerate(names, 1):
                    onward[name][row] = [flagged("", self.slots[names[place]])] if names[place:] else last
        for name, ways in onward.items():
            first, *others = ways.values()
            if any(way != first for way in others):
                first = [_after(self.in_row(row), entry) for row, way in ways.items() for entry in way]
            self.slots[name].entries += self._affixes(slots[name], Sublexicon(f"After_{name}", entries=first))
        for row, classes in rows.items():
            flag = self.signs.flag("P", "Slots", self._row_names[row]) if row in self._tested else ""
            starts = [flagged("", self.slots[row[0][0]])] if row[0] else classes
            self.root.entries += [_after(flag, entry) for entry in starts]

    def _affixes(self, slot: Slot, then: Sublexicon) -> Iterator[LexcEntry]:
        signs, before = self.signs, slot.side == "before"
        if not slot.required:
            yield flagged("", then)
        for affix in slot.affixes:
            part, tags = affix_part(slot, affix), affix_tags(slot, affix)
            for form, constraints, holds, fails in shapes_of(affix):
                flags = signs.flags(part.names, slot.name, [*constraints_of(part, slot.name), *constraints])
                trigger, boundary = signs.when(Condition(before, holds, fails)), self.boundary * bool(form)
                if before:
                    yield flagged(flags, then, prefixed(tags), form + boundary + trigger, affix.gloss)
                else:
                    yield flagged(flags, then, suffixed(tags), trigger + boundary + form, affix.gloss)


def _row(inflector: Inflector) -> _Row:
    return tuple(slot.name for slot in inflector.before), tuple(slot.name for slot in inflector.after)


def _after(flag: str, entry: LexcEntry) -> LexcEntry:
    return flagged(flag, entry.then, *(entry.pairs[0] if entry.pairs else ("", "")))


class _ClassLexicons:
    """A class's lexicon of `stems`, which leads to those of its endings."""

    def __init__(self, plan: Plan, inflector: Inflector) -> None:
        self._plan, self._signs, self._inflector = plan, plan.signs, inflector
        cls = self._cls = inflector.cls
        self._frames: dict[Template, list[Cell]] = defaultdict(list)
        for cell in cls.cells:
            self._frames[cell.template.with_literals((*cell.template.literals[:-1], ""))].append(cell)
        self._endings = {head: Sublexicon(_name(cls, head)) for head in self._frames}
        self._barred: set[str] = set()
        self._forks: dict[tuple[Template, ...], Sublexicon] = {}
        self.stems = Sublexicon(cls.id, cls.name, [x for lexeme in cls.members for x in self._lexeme(lexeme)])
        if made := [x for lexeme in plan.derived[cls.id] for x in self._lexeme(lexeme)]:
            lexicon = Sublexicon(
                f"{cls.id}_derived", "What the patterns of derivation make of the stems", made
            )
            self.stems.entries.append(flagged("", lexicon, word=plan.signs.trigger("Derived")))
        for head, cells in self._frames.items():
            for cell in cells:
                names = [
                    name for name in (self._irregular(cell), self._untaken(cell)) if name in self._barred
                ]
                note = cell.gloss if cell.generates else f"{cell.gloss} (for analysis only)".strip()
                ending = self._literals(cell.template)[-1]
                word = self._trigger(cell) + ending if _is_plain(head) else ending
                self._endings[head].entries.append(
                    self._ending(cell, "".join(self._signs.flag("D", x) for x in names), "", word, note)
                )

    def _literals(self, template: Template) -> list[str]:
        return [x.replace(BOUNDARY, self._plan.boundary) for x in template.marked.literals]

    def _irregular(self, cell: Cell) -> str:
        return self._signs.name((_CELL, cell.key), "Irregular", re.sub(r"[^;=]+=(?=[^;])", "", cell.key))

    def _untaken(self, cell: Cell) -> str:
        return self._signs.name((_CELL, cell), "Not", cell.template.shape)

    def _trigger(self, cell: Cell) -> str:
        """What makes a stem's sounds choose a cell among its variants."""
        place = (cell.tags, cell.requires, cell.excludes)
        rivals = [
            x.when
            for x in self._inflector.conditioned
            if x.tags and (x.tags, x.requires, x.excludes) == place
        ]
        earlier = rivals[: rivals.index(cell.when)] if cell.when in rivals else rivals
        return self._signs.when(Condition(False, cell.when, tuple(dict.fromkeys(filter(None, earlier)))))

    def _ending(self, cell: Cell, flags: str, lemma: str, word: str, note: str) -> LexcEntry:
        plan, inflector, part = self._plan, self._inflector, cell_part(cell)
        flags += self._signs.flags(part.names, _CELL, constraints_of(part, _CELL))
        if inflector.before and not all(x.takes_slots for x in self._cls.cells):
            flags += (
                plan.in_row(_row(inflector)) if cell.takes_slots else self._signs.flag("R", "Slots", "none")
            )
        then = plan.slots[inflector.after[0].name] if inflector.after and cell.takes_slots else plan.end
        return flagged(flags, then, lemma + suffixed(inflector.tags_of(cell)), word, note)

    def _leading_to(self, heads: tuple[Template, ...]) -> Sublexicon:
        """The endings of a stem that also serves as some named stems, so that it needs only one line."""
        if not heads[1:]:
            return self._endings[heads[0]]
        if heads not in self._forks:
            name = "_".join(filter(None, (self._cls.id, heads[0].prefix, *(x.stem or "main" for x in heads))))
            self._forks[heads] = Sublexicon(name, entries=[flagged("", self._endings[x]) for x in heads])
        return self._forks[heads]

    def _lexeme(self, lexeme: Lexeme) -> Iterator[LexcEntry]:
        plan, signs, inflector = self._plan, self._signs, self._inflector
        own = signs.flags(frozenset(lexeme.features), LEXEME, lemma=lexeme.lemma)
        excepted, note = dict(lexeme.exceptions), lexeme.note or lexeme.gloss
        lines: dict[tuple[str, str], list[Template]] = defaultdict(list)
        for head, cells in self._frames.items():
            if excepted and all(cell.key in excepted for cell in cells):
                continue
            prefix, *middle, _ = self._literals(head)
            for stem in lexeme.stems_for(head):
                if not (core := inflector.core(stem, head)):
                    continue
                barred = [
                    self._irregular(cell) for cell in (cells if excepted else ()) if cell.key in excepted
                ]
                if not _is_plain(
                    head
                ):  # The script cannot see the stem as it was, so its sounds are tested here.
                    barred += [self._untaken(cell) for cell in cells if not inflector.takes(stem, cell)]
                self._barred.update(barred)
                first = plan.boundary.join(piece.text for piece in core.pieces) if core.pieces else stem[0]
                body = first + "".join(x + part for x, part in zip(middle, stem[1:], strict=True))
                flags = own + "".join(signs.flag("P", name) for name in dict.fromkeys(barred))
                lines[flags, prefix + plan.open + body + plan.close].append(head)
        for (flags, word), heads in lines.items():
            yield flagged(flags, self._leading_to(tuple(dict.fromkeys(heads))), lexeme.lemma, word, note)
            note = ""
        for cell in self._cls.cells if excepted else ():
            flags = (
                own + signs.flag("P", "Guess") if cell.key in lexeme.guessed and cell.key in excepted else own
            )
            for form in excepted.get(cell.key, ()):
                yield self._ending(cell, flags, lexeme.lemma, plan.open + form + plan.close, note)
                note = ""


def _is_plain(head: Template) -> bool:
    return head.arity == 1 and not head.processes


def _name(cls: InflectionClass, head: Template) -> str:
    return "_".join(filter(None, (cls.id, *head.literals, head.stem, *map(str, head.processes), "endings")))
