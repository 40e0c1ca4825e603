"""Spelling rules as transducers, by Mohri and Sproat's (1996) construction in pynini's `cdrewrite`.

Each step maps one marked word to one marked word, just as `grammars.spelling` does: `utiliz+e` goes through
the tidying of boundaries, then `z -> c / _ + e`, then the removal of boundaries, and comes out as `utilice`.
"""

from __future__ import annotations

import unicodedata
from collections.abc import Iterable, Sequence

from fst_export.openfst import Fst, any_of, pynini, spelled
from grammars.spelling import Item, LetterSet, Rewrite
from grammars.template import BOUNDARY

_EDGE = "\x01"
"""Stands at both ends of a word while a rule runs."""

_STAND_INS = {0xF8FE: 2, 0xF8FF: 3}
"""`cdrewrite` takes these two code points for the ends of a string, so others replace them meanwhile."""


def is_mark(character: str) -> bool:
    return unicodedata.category(character).startswith("M")


def spelling_steps(rewrites: Sequence[Rewrite], sets: Sequence[LetterSet], letters: set[str]) -> list[Fst]:
    """Transducers that, one after another, turn a marked word into the word."""
    if not rewrites:
        return []
    written = {letter for rewrite in rewrites for _, new in rewrite.changes for letter in new}
    compiler = _Compiler(sets, letters | written)
    back = [(stand_in, label) for label, stand_in in _STAND_INS.items()]
    steps = [compiler.tidy(), *map(compiler.rule, rewrites), compiler.unmark()]
    return [step.optimize().relabel_pairs(back, back).arcsort("ilabel") for step in steps]


def _either(texts: Iterable[str]) -> Fst:
    return any_of(text.translate(_STAND_INS) for text in texts)


class _Compiler:
    def __init__(self, sets: Sequence[LetterSet], letters: set[str]) -> None:
        self._sets = sets
        self._boundary, self._edge = spelled(BOUNDARY), spelled(_EDGE)
        self._inside = _either(sorted(letters | {BOUNDARY})).closure().optimize()
        self._anything = (self._inside | self._edge).closure().optimize()
        bases = {letter for letter in letters if not is_mark(letter)}
        self._letter_start = spelled("") if bases == letters else _either(sorted(bases | {BOUNDARY, _EDGE}))

    def tidy(self) -> Fst:
        return pynini.cdrewrite(pynini.cross(self._boundary, ""), self._boundary, "", self._inside)

    def unmark(self) -> Fst:
        return pynini.cdrewrite(pynini.cross(self._boundary, ""), "", "", self._inside)

    def rule(self, rewrite: Rewrite) -> Fst:
        change = pynini.union(*(pynini.cross(_either([old]), _either([new])) for old, new in rewrite.changes))
        left = self._context(rewrite.left[::-1], rewrite.inserts, leftward=True)
        right = self._context(rewrite.right, rewrite.inserts, leftward=False)
        if Item("edge") not in rewrite.right:
            # A match must not end between a letter and its mark. Nothing begins with a mark, so that is all.
            right += self._letter_start
        rule = pynini.cdrewrite(change, left.optimize(), right.optimize(), self._anything, direction="ltr")
        opened, closed = pynini.cross("", self._edge), pynini.cross(self._edge, "")
        return (opened + self._inside + opened) @ rule @ (closed + self._inside + closed)

    def _context(self, items: Sequence[Item], tight: bool, *, leftward: bool) -> Fst:
        """Items from the site outwards. Each skips boundaries on its near side, but for a `tight` first."""
        context = spelled("")
        for place, item in enumerate(items):
            skip = self._boundary.star if place or not tight else spelled("")
            body = self._edge if item.kind == "edge" else _either(item.choices(self._sets))
            step = body + skip if leftward else skip + body
            step = {"": step, "*": step.star, "?": step.ques}[item.repeat]
            context = step + context if leftward else context + step
        return context
