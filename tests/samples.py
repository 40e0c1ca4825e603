"""A small Spanish grammar as induction might leave it, with its faults, and a text to go with it."""

from collections import Counter

from grammars.model import Cell, Grammar, InflectionClass, Lexeme
from grammars.template import Template


def ending(suffix):
    return Template.around("", suffix)


def suffixing(class_id, endings, stems, suggested="", **fields):
    """A class from dotted endings, the first being the citation cell's, and stems with spaces between."""
    templates = [ending(suffix.strip("Ø")) for suffix in endings.split(".")]
    return InflectionClass(
        class_id,
        tuple(map(Cell, templates)),
        tuple(Lexeme(templates[0].fill([stem]), (stem,)) for stem in stems.split()),
        templates[0],
        suggested=tuple(Cell(ending(suffix)) for suffix in suggested.split()),
        **{"method": "default", **fields},
    )


SPANISH = Grammar(
    (
        suffixing("C1", "ar.a.ó.aban", "habl cant lleg mir", suggested="ación ador"),
        suffixing("C2", "Ø.s", "casa libro mesa rojo"),
        suffixing("C3", "r.Ø.ndo", "baila salta habla"),
        suffixing("C4", "er.e.ió.ían", "com beb vend corr"),
        suffixing("C5", "ir.e.ió.ían", "viv sub abr part"),
        suffixing("C6", "o.a.os.as", "blanc negr"),
    ),
    affixes="suffix",
)

TEXT = """\
Hablar habla habló hablaban hablando hablador. El ministro habló ayer, y habló de la casa.
Cantar canta cantó cantaban cantando cantador; llegar llega llegó; mirar mira.
Bailar baila bailando bailó; saltar salta saltando.
La casa de la mesa, las casas de las mesas, el libro de los libros; rojo rojos roja rojas.
Comer come comió comían beber bebe bebió vender vende vendió correr corre corrió.
Vivir vive vivió vivían subir sube subió abrir abre abrió partir parte partió.
Blanco blanca blancos blancas negro negra negros. Pintar pinta pintó pintaban.
de de de de de de de de de de de de
"""

COUNTS = dict(Counter(word.strip(".,;").lower() for word in TEXT.split()).most_common())


def shapes(cls):
    return [cell.template.shape for cell in cls.cells]


def lemmas(cls):
    return [lexeme.lemma for lexeme in cls.members]
