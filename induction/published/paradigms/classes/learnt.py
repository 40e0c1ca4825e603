"""The rules that a grammar's classes amount to, as in Table 2 of Durrett and DeNero (2013).

The class `{1}a{2}`, `{1}ä{2}er` holds a stem rule (`a` becomes `ä` in the plural) and a suffix rule (`er` is
added). The first is shared with the class of `Gast, Gäste`, and the second with that of `Kind, Kinder`.
"""

from __future__ import annotations

from dataclasses import dataclass

from grammars.forms import cell_tags
from grammars.model import Grammar, InflectionClass, Tags
from grammars.template import Template
from induction.published.paradigms.predictors.rules import Kind, kind_at
from induction.published.paradigms.table import cell_key

_EXAMPLES = 5


@dataclass(frozen=True)
class LearntRule:
    kind: Kind
    source: str
    """The letters of the lemma that are replaced; none where letters are only added."""
    replacements: dict[Tags, str]
    """What stands for the source in each cell. A cell's variants are listed with ` / ` between them."""
    count: int
    """The lexemes that it applies to."""
    examples: tuple[str, ...]
    """A few lemmas, from as many of its classes as possible."""
    classes: tuple[str, ...]


def learnt_rules(grammar: Grammar) -> list[LearntRule]:
    """The rules of the approved classes, commonest first."""
    found: dict[object, tuple[Kind, str, dict[Tags, str], list[InflectionClass]]] = {}
    sizes = {cls.id: len(cls.members) for cls in grammar.approved}
    for cls in sorted((cls for cls in grammar.approved if sizes[cls.id]), key=lambda cls: -sizes[cls.id]):
        labels = [cell_tags(cls, cell) for cell in cls.cells]
        for place in range(len(cls.citation.literals)):
            source = _at(place, cls.citation)
            targets = [_at(place, cell.template) for cell in cls.cells]
            if any(target != source for target in targets):
                kind = kind_at(place, cls.citation.literals)
                key = kind, source, frozenset(zip(map(cell_key, labels), targets, strict=True))
                *_, classes = found.setdefault(key, (kind, source, _by_cell(labels, targets), []))
                classes += [cls] * (not classes or classes[-1] is not cls)
    rules = [
        LearntRule(
            kind,
            source,
            replacements,
            sum(sizes[cls.id] for cls in classes),
            _examples(classes),
            tuple(c.id for c in classes),
        )
        for kind, source, replacements, classes in found.values()
    ]
    return sorted(rules, key=lambda rule: -rule.count)


def _at(place: int, template: Template) -> str:
    """The letters at one place. A stem's name and its processes go with the prefix: `nag(copy C?V)`."""
    details = ", ".join(
        filter(None, [template.stem and f"{template.stem} stem", *map(str, template.processes)])
    )
    return template.literals[place] + f"({details})" * bool(details and not place)


def _by_cell(labels: list[Tags], targets: list[str]) -> dict[Tags, str]:
    variants: dict[Tags, dict[str, None]] = {}
    for tags, target in zip(labels, targets, strict=True):
        variants.setdefault(tags, {})[target] = None
    return {tags: " / ".join(x or "Ø" * (len(own) > 1) for x in own) for tags, own in variants.items()}


def _examples(classes: list[InflectionClass]) -> tuple[str, ...]:
    spread: list[tuple[int, str]] = []
    for cls in classes[:_EXAMPLES]:
        members = cls.members
        spread += enumerate(lexeme.lemma for lexeme in members[:: max(1, len(members) // _EXAMPLES)])
    return tuple(dict.fromkeys(lemma for _, lemma in sorted(spread, key=lambda one: one[0])))[:_EXAMPLES]
