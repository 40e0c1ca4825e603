"""The slots with their affixes and allomorphs, and the spelling rules, each with words that show it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import islice

from fst_export.sketch import prose
from fst_export.sketch.elements import line, note, small, table, text
from fst_export.sketch.evidence import Evidence
from grammars.forms import Inflector, Reading
from grammars.leipzig import ZERO
from grammars.markup import escaped
from grammars.model import Affix, Slot, SpellingRule
from grammars.spelling import rewriter, tidy
from grammars.template import BOUNDARY

_SAMPLED = 200
"""Lexemes of a class among whose forms an example is sought, where there is no corpus."""


def slot_anchor(slot: Slot) -> str:
    return "slot-" + slot.name.encode().hex()


def slot_sections(slots: Sequence[Slot], evidence: Evidence) -> Iterator[str]:
    examples: dict[tuple[str, Affix], Reading] = {}
    for cls in evidence.grammar.approved:
        readings = evidence.samples(cls, cls.members[:20]) if cls.slots else []
        for reading in sorted(readings, key=lambda reading: len(reading.before + reading.after)):
            for slot, affix in reading.before + reading.after:
                examples.setdefault((slot.name, affix), reading)
    for slot in slots:
        yield f'<h3 id="{slot_anchor(slot)}">{text(slot.name)}</h3>'
        yield f"<p>{'Obligatory' if slot.required else 'Optional'}, {slot.side} the word.</p>"
        yield from note(slot.note)
        rows = []
        for affix in slot.affixes:
            tags, shown = ";".join(affix.tags), examples.get((slot.name, affix))
            _, morphs, gloss = evidence.example(shown) if shown else ("", "", "")
            rows.append(
                [
                    _cited(slot, affix, affix.form),
                    line(affix.gloss),
                    text(tags if tags != affix.gloss else ""),
                    "<br>".join(_allomorphs(slot, affix)),
                    small("; ".join(prose.constraints(affix))),
                    f"{morphs} {small(gloss)}".strip(),
                ]
            )
        yield table(["Affix", "Gloss", "Tags", "Allomorphs", "Used", "Example"], rows)


def _cited(slot: Slot, affix: Affix, form: str) -> str:
    sign = "=" if affix.clitic else "-"
    return text(ZERO if not form else form + sign if slot.side == "before" else sign + form)


def _allomorphs(slot: Slot, affix: Affix) -> Iterator[str]:
    """In the order in which they are tried."""
    groups: dict[str, list[str]] = defaultdict(list)
    for shape in sorted(affix.allomorphs, key=lambda shape: not shape.condition):
        conditions = [prose.context(shape.when)] if shape.when else []
        conditions += [prose.choosers(shape.lexemes)] if shape.lexemes else []
        groups[", ".join(conditions)].append(_cited(slot, affix, shape.form))
    for condition, shapes in groups.items():
        yield f"{', '.join(shapes)} {small(condition or 'elsewhere' * (len(groups) > 1))}".strip()


def rule_table(rules: Sequence[SpellingRule], evidence: Evidence) -> str:
    grammar = evidence.grammar
    changed: dict[object, dict[str, str]] = defaultdict(dict)
    for cls in grammar.approved:
        inflector = Inflector(grammar, cls)
        for reading in evidence.samples(cls, cls.members[:_SAMPLED]) if inflector.rewrites else ():
            before = _before_rules(inflector, reading)
            shown = f"{text(before.strip(BOUNDARY).replace(BOUNDARY, '+'))} → {text(reading.word)}"
            for rewrite in inflector.rewrites:
                after = rewriter(rewrite, grammar.sets)(before)
                if after != before:
                    changed[rewrite].setdefault(reading.lexeme.lemma, shown)
                before = after
    rows = (
        [
            f"<code>{escaped(str(rule.rewrite))}</code>",
            ", ".join(text(cls.title) for cls in grammar.classes if cls.id in rule.classes) or "all",
            "<br>".join(islice(changed[rule.rewrite].values(), 3)),
            text(rule.note),
        ]
        for rule in rules
    )
    return table(["Rule", "Classes", "Examples", "Note"], rows)


def _before_rules(inflector: Inflector, reading: Reading) -> str:
    shapes = reading.shapes or [affix.form for _, affix in reading.before + reading.after]
    core = reading.core.marked if reading.core else inflector.cores(reading.lexeme, reading.cell)[0]
    count = len(reading.before)
    return tidy(BOUNDARY.join(filter(None, [*shapes[:count], core, *shapes[count:]])))
