"""Induction that respects decisions.

A method knows nothing of the grammar, so after the -ar verbs are approved it proposes them again. Each
proposed class is therefore compared with the decided ones, by the words that they explain and by their
templates. One that repeats a rejected class is dropped. One that repeats a kept class only offers it the
lexemes and cells that it lacks. The others replace the earlier, untouched proposals.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Hashable, Iterable, Mapping
from dataclasses import replace
from itertools import count

from grammars.edits.boundary import Shift, shifted
from grammars.edits.common import lemma_of, rekeyed
from grammars.edits.merge import align, candidate_shifts
from grammars.forms import Inflector
from grammars.matching import Matcher
from grammars.model import TAUGHT, Affix, Grammar, InflectionClass, Slot, Stem
from grammars.template import Template
from induction.proposal import Proposal


class _Attested:
    """The corpus's words in one class, removed lexemes included: they too have been judged."""

    def __init__(self, matcher: Matcher, grammar: Grammar, cls: InflectionClass) -> None:
        self.cls = cls
        self.by_stem: dict[Stem, set[str]] = {lexeme.stem: set() for lexeme in cls.lexemes}
        self._shapes: Counter[tuple[Template, tuple[str, ...]]] = Counter()
        for reading in matcher.readings(grammar, cls, cls.lexemes):
            self.by_stem[reading.lexeme.stem].add(reading.word)
            self._shapes[reading.cell.template, reading.shapes] += 1
        self.words = set().union(*self.by_stem.values())
        self.templates = {cell.template for cell in cls.cells}
        affixes = (affix for name in cls.slots for affix in grammar.slot(name).affixes)
        self.fillers = {form for affix in affixes for form in affix.forms} - {""}

    def share_in(self, templates: Collection[Template], other: _Attested) -> float:
        """The share of its words that are in some cells, with affixes that the other's slots have too."""
        fillers = other.fillers | {""}
        fitting = (
            n for (x, shapes), n in self._shapes.items() if x in templates and fillers.issuperset(shapes)
        )
        return _share(sum(fitting), self._shapes.total())


def _share(part: float, whole: float) -> float:
    return part / whole if whole else 0.0


def _likeness(new: _Attested, old: _Attested, shift: Shift) -> float:
    """How surely a proposed class is a decided one over again; 0 if it is not."""
    moved = {template: shift.template(template) for template in new.templates}
    shared = old.templates.intersection(moved.values())
    # Where affixes stack, every class has the bare stem as its cell, and differs in its slots.
    common = len(shared) + len(new.fillers & old.fillers)
    same_cells = _share(common, sum(len(x.templates) + len(x.fillers) for x in (new, old)) - common)
    words = len(new.words & old.words)
    new_known, old_found = _share(words, len(new.words)), _share(words, len(old.words))
    if not (new.cls.inflects and old.cls.inflects):
        # Whole words fit any class that has a bare stem, which shows nothing.
        return new_known if new_known >= 0.5 and new.cls.inflects == old.cls.inflects else 0.0
    if old.cls.status == "rejected":
        return same_cells if same_cells >= (0.6 if old_found >= 0.5 else 0.85) else 0.0
    new_fits = new.share_in({x for x in new.templates if moved[x] in shared}, old)
    old_fits = old.share_in(shared, new)
    unshifted_twin = same_cells >= 0.85 and not shift.letters
    inside_old = min(new_known, new_fits) >= 0.5
    # More text shows more cells. But a class of two or three, such as nouns, also lies inside the verbs.
    old_grown = old_found >= 0.5 and old_fits >= 0.7 and (new_fits >= 0.7 or len(shared) >= 4)
    return same_cells + new_known if unshifted_twin or inside_old or old_grown else 0.0


def _offer(grammar: Grammar, cls: InflectionClass, found: InflectionClass) -> InflectionClass:
    """A decided class, with what a new proposal of it adds as proposed lexemes and suggested cells."""
    stems = {lexeme.stem for lexeme in cls.lexemes}
    templates = {cell.template for cell in cls.cells + cls.suggested}
    offered = found.cells + found.suggested
    cls = replace(
        cls, suggested=cls.suggested + tuple(cell for cell in offered if cell.template not in templates)
    )
    keys = {
        cell.key: [own.key for own in cls.cells + cls.suggested if own.template == cell.template]
        for cell in offered
    }
    inflector = Inflector(grammar, cls)
    new = (rekeyed(lexeme, keys) for lexeme in found.lexemes if lexeme.stem not in stems)
    lexemes = tuple(
        replace(x, lemma=lemma_of(inflector, x) if len(cls.cells) > 1 else x.lemma, status="proposed")
        for x in new
    )
    return replace(cls, lexemes=cls.lexemes + lexemes)


def _slot_names(kept: list[Slot], proposed: Iterable[Slot]) -> tuple[list[Slot], dict[str, str]]:
    """All the slots, and what each proposed one is called among them: a kept slot stands for its twin."""
    slots = list(kept)
    names: dict[str, str] = {}
    for slot in proposed:
        forms = {affix.form for affix in slot.affixes}
        overlaps = {
            old.name: _share(len(forms & (own := {affix.form for affix in old.affixes})), len(forms | own))
            for old in kept
            if old.side == slot.side and old.name not in names.values()
        }
        if max(overlaps.values(), default=0) >= 0.6:
            names[slot.name] = max(overlaps, key=overlaps.__getitem__)
            continue
        taken = {other.name for other in slots}
        candidates = (slot.name if number == 1 else f"{slot.name}-{number}" for number in count(1))
        names[slot.name] = next(name for name in candidates if name not in taken)
        slots.append(replace(slot, name=names[slot.name]))
    fillers = {slot.name: {affix.form for affix in slot.affixes} for slot in slots}

    def renamed(name: str) -> str | None:
        """What a constraint now calls a slot or `slot:affix`, unless the slot's twin lacks the affix."""
        slot, colon, form = name.partition(":")
        if slot not in names:
            return name
        return names[slot] + colon + form if not colon or form in fillers[names[slot]] else None

    def constrained(affix: Affix) -> Affix:
        requires = ("|".join(filter(None, map(renamed, choices.split("|")))) for choices in affix.requires)
        excludes = filter(None, map(renamed, affix.excludes))
        return replace(affix, requires=tuple(filter(None, requires)), excludes=tuple(excludes))

    new = [replace(slot, affixes=tuple(map(constrained, slot.affixes))) for slot in slots[len(kept) :]]
    return kept + new, names


def _around(
    grammar: Grammar, found: list[InflectionClass], counts: Mapping[str, int], offered: Collection[Hashable]
) -> list[tuple[bool, InflectionClass]]:
    """The grammar's classes and those found that are new, best first, each with whether it is new."""
    matcher = Matcher(counts)
    decided = [_Attested(matcher, grammar, cls) for cls in grammar.classes]
    members = (matcher.readings(grammar, cls) for cls in grammar.classes if cls.status != "rejected")
    explained = {reading.word for readings in members for reading in readings}
    kept = {cls.id: cls for cls in grammar.classes}
    order: list[str | InflectionClass] = []
    for cls in found:
        new = _Attested(matcher, replace(grammar, rules=()), cls)
        cuts = candidate_shifts(grammar, cls)
        matches = [
            (_likeness(new, old, shift), old.cls.id, shift)
            for old in decided
            if old.cls.citation.arity == cls.citation.arity
            for shift in [Shift() if old.cls.status == "rejected" else align(cls, old.cls, cuts)]
        ]
        likeness, twin, shift = max(matches, key=lambda match: match[0], default=(0.0, "", Shift()))
        fresh = replace(cls, lexemes=tuple(x for x in cls.lexemes if not new.by_stem[x.stem] <= explained))
        if likeness:
            order += [twin] * (twin not in order)
            if kept[twin].status != "rejected":
                kept[twin] = _offer(grammar, kept[twin], shifted(fresh, shift)[0])
        elif len(fresh.lexemes) > len(cls.lexemes) / 5:
            # Whole words that were on offer stay so, although a class that predicts them is now approved.
            new_ones = (x for x in cls.lexemes if x.key in offered or not new.by_stem[x.stem] <= explained)
            order.append(fresh if cls.inflects else replace(cls, lexemes=tuple(new_ones)))
    # Decided classes keep their order, so that the file and the screen change no more than they must.
    places = iter(sorted((item for item in order if isinstance(item, str)), key=list(kept).index))
    order = [next(places) if isinstance(item, str) else item for item in order]
    for place, class_id in enumerate(ids := list(kept)):
        if class_id not in order:
            order.insert(order.index(ids[place - 1]) + 1 if place else 0, class_id)
    return [(False, kept[item]) if isinstance(item, str) else (True, item) for item in order]


def reconcile(
    grammar: Grammar, proposal: Proposal, counts: Mapping[str, int], *, beside: bool = False
) -> Grammar:
    """Put a proposal in place of a grammar's untouched proposals.

    With `beside`, it is added whole after the present classes, to be compared with them, and replaces only
    what the same method had proposed.
    """
    pinned = {class_id for rule in grammar.rules if rule.status != "proposed" for class_id in rule.classes}
    methods = {cls.method for cls in proposal.classes}
    kept = tuple(
        c for c in grammar.classes if c.decided or c.id in pinned or (beside and c.method not in methods)
    )
    in_use = {name for cls in kept for name in cls.slots}
    cared_for = [
        s for s in grammar.slots if s.name in in_use or s.edited or s.note or any(a.tags for a in s.affixes)
    ]
    slots, names = _slot_names(cared_for, proposal.slots)
    sets = grammar.sets + tuple(x for x in proposal.sets if all(x.name != own.name for own in grammar.sets))
    found = [replace(cls, slots=tuple(names[name] for name in cls.slots)) for cls in proposal.classes]
    ids = {cls.id for cls in kept}
    rules = tuple(rule for rule in grammar.rules if ids.issuperset(rule.classes))
    base = replace(grammar, classes=kept, slots=tuple(slots), rules=rules, sets=sets)
    if kept and not beside:
        offered = {x.key for cls in grammar.classes if cls.id not in ids for x in cls.lexemes}
        ranked = _around(base, found, counts, offered)
    else:
        ranked = [(False, cls) for cls in kept] + [(True, cls) for cls in found]

    def shape(cls: InflectionClass) -> tuple[frozenset[Template], tuple[str, ...]]:
        return frozenset(cell.template for cell in cls.cells), cls.slots

    former: dict[object, list[str]] = {}
    for cls in grammar.classes:
        former.setdefault(shape(cls), []).extend([cls.id] * (cls.id not in ids and cls.method != TAUGHT))
    numbers = count(grammar.next_number())

    def numbered(cls: InflectionClass) -> InflectionClass:
        own = former.get(shape(cls))
        return replace(cls, id=own.pop(0) if own else f"C{next(numbers)}")

    classes = tuple(numbered(cls) if new else cls for new, cls in ranked)
    in_use = {name for cls in classes for name in cls.slots} | {slot.name for slot in cared_for}
    return replace(
        base,
        classes=classes,
        slots=tuple(slot for slot in slots if slot.name in in_use),
        affixes=grammar.affixes if beside and grammar.affixes else proposal.affixes,
    )
