"""Splitting a class by cells, with the corpus deciding where each lexeme goes."""

from collections.abc import Collection

from grammars.edits.classes import split_cells
from grammars.model import Grammar, Stem
from grammars.template import Template
from induction.assist.survey import Survey


def split_by_cells(
    survey: Survey, grammar: Grammar, class_id: str, templates: Collection[Template]
) -> Grammar:
    """Give some cells a class of their own, with the lexemes that are attested in them.

    Where those lexemes avoid some of the other cells, as -ir verbs avoid `~er`, two conjugations had been
    mixed: each gets its own cells and both get the rest. Otherwise the cells simply part.
    """
    cls = grammar.get(class_id)
    columns = survey.usage(grammar, cls).columns
    leaving = {stem for template in templates for stem in columns.get(template, ())}
    others = {template: column.keys() for template, column in columns.items() if template not in templates}

    def avoided(stems: Collection[Stem]) -> bool:
        by_chance = len(stems) * len(leaving) / max(1, len(cls.listed))
        return len(leaving.intersection(stems)) <= by_chance / 4

    own = [template for template, stems in others.items() if avoided(stems)]
    rival = {stem for template in own for stem in others[template]}
    if len(rival) >= max(2, len(leaving) / 10):
        return split_cells(
            grammar, class_id, templates, leaving=leaving, staying=rival, shared=others.keys() - own
        )
    staying = {stem for stems in others.values() for stem in stems}
    return split_cells(
        grammar,
        class_id,
        templates,
        leaving=leaving or {x.stem for x in cls.listed},
        staying=staying or {x.stem for x in cls.listed},
    )
