"""One order of tags for all the words of a grammar.

`V;3;SG;PST` and `V;PST;3;SG` are one cell, and are written as the class writes it. But where one lemma has
different forms for two orders, as Swahili `V;1SG;2SG` 'I see you' and `V;2SG;1SG` 'you see me', the order
is part of the label and stays.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace

from grammars.edits.common import recast
from grammars.forms import cell_tags
from grammars.matching import Matcher
from grammars.model import Cell, Grammar, InflectionClass, Tags
from grammars.statements.following import rewritten


def _bag(tags: Tags) -> Tags:
    return tuple(sorted(tags))


def told_by_order(rows: Iterable[tuple[str, str, Tags]]) -> set[Tags]:
    """The sorted tags of the cells that only their order tells apart, in rows of lemma, form and tags."""
    forms: dict[tuple[str, Tags], dict[Tags, set[str]]] = defaultdict(lambda: defaultdict(set))
    for lemma, form, tags in rows:
        forms[lemma, _bag(tags)][tags].add(form)
    return {
        bag
        for (_, bag), orders in forms.items()
        if len(orders) > 1
        and any(one.isdisjoint(other) for one in orders.values() for other in orders.values())
    }


def in_one_order(grammar: Grammar) -> Grammar:
    """The grammar in which every set of tags has one order: a decided class's, or else any class's."""
    classes = sorted((x for x in grammar.classes if x.status != "rejected"), key=lambda cls: not cls.decided)
    rows = [(cls.id, str(x.template), cell_tags(cls, x)) for cls in classes for x in cls.cells if x.tags]
    meaningful = told_by_order([(word.lemma, word.form, word.tags) for word in grammar.words] + rows)
    orders: dict[Tags, Tags] = {}
    stacked = _stacked(grammar, [cls for cls in classes if cls.slots])
    for tags in (*(tags for _, _, tags in rows), *stacked, *(word.tags for word in grammar.words)):
        orders.setdefault(_bag(tags), tags)

    def ordered(tags: Tags) -> Tags:
        return tags if _bag(tags) in meaningful else orders[_bag(tags)]

    def reordered(cls: InflectionClass) -> InflectionClass:
        def change(cell: Cell) -> list[Cell]:
            if not cell.tags or (tags := ordered(cell_tags(cls, cell))) == cell_tags(cls, cell):
                return [cell]
            return [replace(cell, tags=tags[1:] if tags[0] == cls.pos and cls.pos not in cell.tags else tags)]

        is_ours = not cls.decided and cls.pos is not None
        return recast(cls, change) if is_ours and any(change(x) != [x] for x in cls.cells) else cls

    changed = {
        word: replace(word, tags=tags) for word in grammar.words if (tags := ordered(word.tags)) != word.tags
    }
    return replace(rewritten(grammar, changed), classes=tuple(map(reordered, grammar.classes)))


def _stacked(grammar: Grammar, classes: list[InflectionClass]) -> Iterable[Tags]:
    """The tags that classes with slots give to the answered words."""
    words = [word for word in grammar.words if len(word.tags) > 1 and not word.morphs] if classes else []
    matcher, lemmas = (
        Matcher({grammar.orthography.normalize(x.form) for x in words}),
        {x.lemma for x in words},
    )
    for cls in classes if words else ():
        yield from (
            x.tags for x in matcher.readings(grammar, cls, [x for x in cls.listed if x.lemma in lemmas])
        )
