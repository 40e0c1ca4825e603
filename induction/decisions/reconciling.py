"""Putting a proposal in place of the last one, around what a person has said.

A method knows nothing of the grammar. The classes that a person approved, rejected, wrote or reshaped are
kept, and all others give way. The new classes then take every decision (`grammars.statements.applying`).
One that repeats a kept class only offers it what it lacks (`hosts`). Last, answers overrule any class
(`answered`).
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from itertools import count

from grammars.edits.rules import sets_in_use
from grammars.matching import Matcher
from grammars.model import REJECTED, TAUGHT, Grammar, InflectionClass, Lexeme, SpellingRule
from grammars.statements.applying import applied, applied_to_offers
from grammars.statements.following import without_wrong_forms
from grammars.statements.noting import noted, stamped
from grammars.statements.order import in_one_order
from induction.decisions.answered import despite_rules, marked_as_guesses, under_answers
from induction.decisions.hosts import around_hosts
from induction.decisions.naming import NEW, free_name, joined, with_ids
from induction.proposal import Proposal


def reconcile(
    grammar: Grammar, proposal: Proposal, counts: Mapping[str, int], *, beside: bool = False
) -> Grammar:
    """A grammar with a proposal in place of the classes that nobody decided, under all its statements.

    `counts` are the corpus's. With `beside`, the proposal is added whole after the present classes, to be
    compared with them, and replaces only what the same method had proposed.
    """
    old = noted(grammar)
    methods = {cls.method for cls in proposal.classes}
    replaced = methods if beside else proposal.replaces

    def stays(cls: InflectionClass) -> bool:
        if cls.decided:
            return True
        return (
            cls.method not in replaced
            if replaced is not None
            else cls.automatic and cls.method not in methods
        )

    kept = {cls.id: cls for cls in old.classes if stays(cls)}
    new, twins = _with_proposal(old, kept, proposal, counts, beside)
    if needed := _still_needed(old, kept, new):
        new, twins = _with_proposal(old, kept | needed, proposal, counts, beside)
    new = _in_order(new, [NEW + cls.id for cls in proposal.classes] * (replaced is None), twins)
    new = _tidied(with_ids(new, _ids(old, new)), old)
    is_induced = not any(cls.method == TAUGHT or cls.status == "approved" for cls in proposal.classes)
    if is_induced and proposal.classes and not (beside and old.affixes):
        new = replace(new, affixes=proposal.affixes)
    new = without_wrong_forms(under_answers(in_one_order(new), counts))
    known = {cls.id: cls for cls in old.classes}
    new = replace(new, classes=tuple(known[x.id] if known.get(x.id) == x else x for x in new.classes))
    return old if new == old else stamped(new)


def _with_proposal(
    old: Grammar,
    kept: Mapping[str, InflectionClass],
    proposal: Proposal,
    counts: Mapping[str, int],
    beside: bool,
) -> tuple[Grammar, dict[str, str]]:
    """The kept classes and the proposed ones, under the decisions; and the host of each that has one."""
    classes = tuple(kept[cls.id] for cls in old.classes if cls.id in kept)
    in_use = {name for cls in classes for name in cls.slots}
    slots = tuple(slot for slot in old.slots if slot.edited or slot.name in in_use)
    gone = [cls for cls in old.classes if cls.id not in kept]
    rules = tuple(
        replace(rule, classes=scope)
        for rule in old.rules
        if (scope := _scope(rule, classes, gone, proposal)) is not None
    )
    base = _tidied(replace(old, classes=classes, slots=slots, rules=rules), old)
    both = joined(base, replace(proposal, classes=marked_as_guesses(old, proposal.classes)))
    new_classes = {cls.id for cls in both.classes[len(classes) :]}
    new = applied(both, old.decisions, new_classes, {slot.name for slot in both.slots[len(slots) :]})[0]
    new = despite_rules(new, old.rules, counts)
    if beside:
        return new, {}
    new, twins = around_hosts(new, counts, gone)
    return applied_to_offers(new, set(twins.values())), twins


def _scope(
    rule: SpellingRule, kept: Sequence[InflectionClass], gone: Sequence[InflectionClass], proposal: Proposal
) -> tuple[str, ...] | None:
    """The classes that a rule is for from now on, or `None` if it goes. A person's follows its lexemes."""
    scope = tuple(cls.id for cls in kept if cls.id in rule.classes)
    if rule.method and rule.status == "proposed" and any(cls.method == TAUGHT for cls in proposal.classes):
        # Built classes have their own spelling, so a rule that was found for induced ones is not theirs.
        carried = [x for x in proposal.classes if any((x.id, x.method) == (y.id, y.method) for y in gone)]
        induced = (x for x in (*kept, *carried) if x.method != TAUGHT and x.inflects and not x.automatic)
        return (
            tuple(NEW * (x in carried) + x.id for x in induced if x.id in rule.classes or not rule.classes)
            or None
        )
    if not rule.classes or len(scope) == len(rule.classes):
        return rule.classes
    if rule.method:
        return scope or None
    lemmas = [{x.lemma for x in cls.listed} for cls in gone if cls.id in rule.classes]
    for cls in proposal.classes:
        own = {x.lemma for x in cls.listed}
        scope += (NEW + cls.id,) * any(
            2 * len(own & theirs) > min(len(own), len(theirs)) for theirs in lemmas
        )
    return scope or (None if rule.status == "approved" else ())


def _still_needed(old: Grammar, kept: Collection[str], new: Grammar) -> dict[str, InflectionClass]:
    """Old classes that stay as a statement has no other place: whole for a rule, else with few lexemes."""
    gone = [cls for cls in old.classes if cls.id not in kept]
    needed: dict[str, set[Lexeme]] = defaultdict(set)
    vouching = [x for x in old.decisions if x.about in ("cell", "lexeme") and x.value != REJECTED]
    for decision in applied(new, vouching, (), ())[1] if gone else ():
        words = decision.words + (decision.value if decision.says == "forms" else ())
        matcher, homes = Matcher(words), []
        for cls in gone:
            lexemes = [x for x in cls.listed if decision.about == "cell" or x.lemma == decision.name]
            readings = list(matcher.readings(old, cls, lexemes)) if lexemes else []
            if held := {x.lexeme for x in readings} if decision.about == "cell" else set(lexemes):
                homes.append((cls.inflects, len({x.word for x in readings}), cls.id, held))
        for _, _, class_id, held in sorted(homes)[-1:]:
            needed[class_id] |= held
    rewrites = {rule.rewrite for rule in new.rules if not rule.method}
    ruled = {
        x for rule in old.rules if not rule.method and rule.rewrite not in rewrites for x in rule.classes
    }
    return {
        cls.id: cls
        if cls.id in ruled
        else replace(cls, lexemes=tuple(x for x in cls.lexemes if x in needed[cls.id]))
        for cls in gone
        if cls.id in ruled or cls.id in needed
    }


def _in_order(grammar: Grammar, ranking: Sequence[str], twins: Mapping[str, str]) -> Grammar:
    """Best first, as the proposal ranks them. Kept classes keep their order, so that little moves."""
    classes = {cls.id: cls for cls in grammar.classes}
    kept = [class_id for class_id in classes if not class_id.startswith(NEW)]
    if not ranking:
        # What was built from a person's own analyses comes before what is only proposed.
        place = max((n for n, x in enumerate(kept, 1) if classes[x].status != "proposed"), default=0)
        first = [x for x in classes if x.startswith(NEW) and classes[x].automatic]
        order = list(dict.fromkeys([*kept[:place], *first, *classes]))
        return replace(grammar, classes=tuple(map(classes.__getitem__, order)))
    order = [x for x in dict.fromkeys(y for x in ranking for y in (twins.get(x), x)) if x and x in classes]
    places = iter([class_id for class_id in kept if class_id in order])
    order = [x if x.startswith(NEW) else next(places) for x in order]
    for place, class_id in enumerate(kept):
        if class_id not in order:
            order.insert(order.index(kept[place - 1]) + 1 if place else 0, class_id)
    return replace(grammar, classes=tuple(map(classes.__getitem__, order)))


def _ids(old: Grammar, new: Grammar) -> dict[str, str]:
    """An id for each new class. A numbered one takes that of the class that it repeats, or a fresh number."""
    taken = {cls.id for cls in new.classes}
    former: dict[object, list[str]] = {}
    for cls in (cls for cls in old.classes if cls.id not in taken and _is_numbered(cls.id)):
        former.setdefault(_shape(cls), []).append(cls.id)
    numbers, ids = count(old.next_number()), {}
    for cls in (cls for cls in new.classes if cls.id.startswith(NEW)):
        if not _is_numbered(wanted := cls.id.removeprefix(NEW)):
            ids[cls.id] = free_name(wanted, taken)
        else:
            ids[cls.id] = same.pop(0) if (same := former.get(_shape(cls))) else f"C{next(numbers)}"
        taken.add(ids[cls.id])
    return ids


def _is_numbered(class_id: str) -> bool:
    return class_id[:1] == "C" and class_id[1:].isdecimal()


def _shape(cls: InflectionClass) -> object:
    return frozenset(cell.template for cell in cls.cells + cls.suggested), cls.slots


def _tidied(new: Grammar, old: Grammar) -> Grammar:
    """A grammar without the slots and sets of ours that nothing uses any more."""
    in_use = {name for cls in new.classes for name in cls.slots}
    new = replace(new, slots=tuple(slot for slot in new.slots if slot.edited or slot.name in in_use))
    theirs = {decision.name for decision in old.decisions if decision.about == "set"}
    idle = sets_in_use(old) - sets_in_use(new) - theirs
    return replace(new, sets=tuple(named for named in new.sets if named.name not in idle))
