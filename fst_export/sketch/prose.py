"""The grammar's notation in a descriptive grammar's words: conditions, constraints, copying and infixing."""

from __future__ import annotations

from collections.abc import Sequence

from fst_export.sketch.elements import text
from grammars.contexts import Context
from grammars.markup import escaped
from grammars.model import Affix, Cell
from grammars.processes import Process

_NAMED = 8
"""Lexemes that a condition names before it only counts them."""


def context(when: Context) -> str:
    sides = (("after", when.left), ("before", when.right))
    return " and ".join(
        f"{word} <code>{escaped(' '.join(map(str, items)))}</code>" for word, items in sides if items
    )


def choosers(names: Sequence[str]) -> str:
    more = f" and {len(names) - _NAMED:,} more" * (len(names) > _NAMED)
    return "with " + ", ".join(map(text, names[:_NAMED])) + more


def constraints(thing: Affix | Cell) -> list[str]:
    needs = ["only with " + " or ".join(map(text, choices.split("|"))) for choices in thing.requires]
    return needs + ["never with " + " or ".join(map(text, thing.excludes))] * bool(thing.excludes)


def process(step: Process) -> str:
    stretch = f"the {'last' if step.last else 'first'} <code>{escaped(step.skeleton)}</code>"
    if step.infix:
        return f"put {text(f'‹{step.infix}›')} {'before' if step.last else 'after'} {stretch}"
    bare = " without its accents" * step.unaccented
    link = f", with {text(step.link)} between" * bool(step.link)
    return f"copy {stretch if step.skeleton else 'the whole stem'}{bare}{link}"
