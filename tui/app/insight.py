"""The lines around the grid: the status bar, the notes on a class, and the hint of what to do next."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import islice

from grammars.edits.cells import labels_of
from grammars.inheritance import ancestors, difference
from grammars.model import Grammar, InflectionClass
from grammars.progress import Progress
from grammars.template import BARE, Template
from induction.assist.merging import Suggestion, preview, suggestions
from induction.assist.survey import Share, Survey
from induction.assist.uninflected import Holding, holding
from induction.published.conflation import Evidence
from tui.app.session import Session
from tui.app.status import bar, project_name
from tui.app.widgets.spans import Entry, Span
from tui.notation import SIDES, bracketed, percent, shape, some
from tui.terminal import plural

_LIKELY_MERGE = 0.35
_ALIKE = 0.65
PROMOTABLE = 9
_HOLDINGS: dict[Holding, tuple[str, str]] = {
    "uninflected": ("Words that do not inflect.", "Do these words never inflect?"),
    "forms": ("Forms that their lemma's class does not give.", "Are these forms of their lemmas?"),
    "roots": ("From your own files. No affix is known on them yet.", "Keep these as they are?"),
    "unpaired": ("No other form was seen. Many may inflect.", "Keep these as they are?"),
}
"""What a class of whole words holds, and what to ask oneself about it."""


@dataclass(frozen=True)
class Insight:
    """What the corpus says about one class of one grammar."""

    cls: InflectionClass
    gain: Share
    takers: dict[Template, int]
    """How many stems take each of the first suggested cells."""
    partner: Suggestion | None
    parallel: InflectionClass | None
    """A labelled class that behaves in context as this unlabelled one does."""


def study(
    survey: Survey, evidence: Evidence | None, grammar: Grammar, cls: InflectionClass, progress: Progress
) -> Insight:
    usage = survey.usage(grammar, cls)
    gain = survey.share(usage.words - survey.analyzed(grammar))
    takers = {}
    for cell in cls.suggested[:PROMOTABLE]:
        progress("", 0)
        takers[cell.template] = len(survey.column(grammar, cls, cell.template))
    partner = None
    for likely in islice(suggestions(grammar, cls.id), 2):
        progress("", 0)
        worth = (
            likely.score >= _LIKELY_MERGE and likely.source.status == "proposed" and cls.status != "rejected"
        )
        if worth and not partner and not preview(survey, grammar, likely.source.id, likely.target.id).clash:
            partner = likely
    parallel, best = None, _ALIKE
    if evidence and cls.inflects and not any(cell.tags for cell in cls.cells):
        for other in [c for c in grammar.approved if any(cell.tags for cell in c.cells)][:20]:
            progress("", 0)
            likeness, _ = evidence.likeness(usage.cell_words(), survey.usage(grammar, other).cell_words())
            if likeness > best:
                parallel, best = other, likeness
    return Insight(cls, gain, takers, partner, parallel)


def cut_of(suggestion: Suggestion) -> str:
    """How the source's boundary lies beside the target's."""
    shift = suggestion.shift
    if not shift.letters:
        return ""
    return f"cut {'after' if shift.leftward else 'before'} {shift.letters}"


def notes(grammar: Grammar, cls: InflectionClass, insight: Insight | None) -> list[Entry]:
    """The lines under the grid, the most useful first."""
    found: list[Entry] = []
    if held := holding(cls):
        found.append(_HOLDINGS[held][0])
    if cls.slots:
        slots, most = map(grammar.slot, cls.slots), max(2, 14 // len(cls.slots))
        found.append(
            [("S", "key"), " slots: ", "  ".join(f"{s.name} {bracketed(s, min(7, most))}" for s in slots)]
        )
    waiting = [slot.shape(affix) for slot in map(grammar.slot, cls.slots) for affix in slot.suggested]
    waiting += [shape(cell.template) for cell in cls.cells + cls.suggested if cell.proposed]
    if waiting and cls.status == "approved":
        found.append([("a", "key"), f" accepts what is newly proposed: {some(waiting)}."])
    if parents := ancestors(grammar, cls):
        own = plural(len(difference(parents[0].cells, cls.cells).own), "cell")
        found.append([("G", "key"), f" extends {parents[0].title}, with {own} of its own."])
    if cls.suggested:
        line: list[str | Span] = ["Suggested cells:"]
        for number, cell in enumerate(cls.suggested[:PROMOTABLE], 1):
            stems = insight.takers.get(cell.template) if insight else None
            line += [
                (f"  {number} ", "key"),
                shape(cell.template),
                (f" ({stems:,})" if stems else "", "faint"),
            ]
        found.append(line)
    if insight and (partner := insight.partner):
        other = partner.source if partner.target.id == cls.id else partner.target
        how = f"{other.title} looks like part of this class" if other is partner.source else ""
        how = how or f"this looks like part of {other.title}"
        found.append([("m", "key"), f" merge: {', '.join(filter(None, [how, cut_of(partner)]))}."])
    if insight and insight.parallel:
        found.append([("L", "key"), f" copy labels: {insight.parallel.title} behaves like this class."])
    if insight and insight.gain.types:
        what = "its new lexemes (+)" if cls.status == "approved" else "it"
        gain = f"{percent(insight.gain.tokens)} of tokens, {percent(insight.gain.types)} of types"
        found.append([("a", "key"), f" approving {what} adds {gain}."])
    return [*found, (cls.note.replace("\n", " "), "faint")] if cls.note else found


def _unlabelled(grammar: Grammar, cls: InflectionClass) -> str | None:
    """What an export would show by its shape, for want of a label."""
    if any(cell.template != BARE for cell in cls.cells) and not all(labels_of(cls).values()):
        return "cells"
    affixes = (affix for slot in map(grammar.slot, cls.slots) for affix in slot.affixes)
    return "affixes" if any(affix.form and not affix.tags for affix in affixes) else None


def hint(grammar: Grammar, cls: InflectionClass | None) -> Entry:
    """What a newcomer can do with the class under the cursor."""
    if not cls and grammar.classes:
        return ["No class has this status: ", ("F", "key"), " changes the filter."]
    if not cls:
        return [("N", "key"), " makes a class, ", ("T", "key"), " takes a table, ", ("?", "key"), " helps."]
    if cls.status == "proposed" and (held := holding(cls)):
        question = _HOLDINGS[held][1]
        return [f"{question} ", ("a", "key"), " approves; in the grid, ", ("v", "key"), " moves one."]
    if not grammar.approved:
        return [
            "Is this a real class? ",
            ("a", "key"),
            " approves, ",
            ("r", "key"),
            " rejects, ",
            ("↓", "key"),
            " next, ",
            ("→", "key"),
            " into the grid.",
        ]
    if cls.status == "approved" and (unlabelled := _unlabelled(grammar, cls)):
        return [
            "Press ",
            ("l", "key"),
            f" to label its {unlabelled}, or ",
            ("e", "key"),
            " to export as it is.",
        ]
    waiting = sum(rule.status == "proposed" for rule in grammar.rules)
    rules: list[str | Span] = (
        [("R", "key"), f" reviews {plural(waiting, 'spelling rule')}, "] if waiting else []
    )
    more: list[str | Span] = (
        [("b", "key"), " lists unknown words, "] if grammar.sources else [("A", "key"), " adds a lexeme, "]
    )
    return [*rules, *more, ("e", "key"), " exports."]


def status(session: Session, covered: Share | None, width: int) -> Entry:
    """The status line, with as much as there is room for."""
    grammar, wide = session.grammar, width >= 120
    line: list[str | Span] = [project_name(session, width)]
    if session.corpus and width >= 100:
        line.append(f"  {plural(session.corpus.tokens, 'word')}")
    if grammar.affixes:
        line.append(f"  {SIDES[grammar.affixes] if wide else SIDES[grammar.affixes].replace('es and ', '+')}")
    line.append(f"  {len(grammar.approved)}{' of ' if wide else '/'}{len(grammar.classes)} approved")
    if covered and wide:
        line += ["  covers ", *bar(covered.tokens, 10), f" {percent(covered.tokens)} of tokens,"]
        line.append(f" {percent(covered.types)} of types")
    elif covered:
        line.append(f"  {percent(covered.tokens)} tokens {percent(covered.types)} types")
    return line
