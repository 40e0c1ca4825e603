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

_WHOLE = "\x02"
"""Follows an item of a context, until the matches that cut a letter from its mark are removed."""

_STAND_INS = {0xF8FE: 3, 0xF8FF: 4}
"""`cdrewrite` takes these two code points for the ends of a string, so others replace them meanwhile."""


def rule_letters(rewrites: Iterable[Rewrite]) -> set[str]:
    """The characters that some rules can write."""
    return {letter for rewrite in rewrites for _, new in rewrite.changes for letter in new}


def spelling_steps(rewrites: Sequence[Rewrite], sets: Sequence[LetterSet], letters: set[str]) -> list[Fst]:
    """Transducers that, one after another, turn a marked word into the word."""
    if not rewrites:
        return []
    compiler = _Compiler(sets, letters | rule_letters(rewrites))
    back = [(stand_in, label) for label, stand_in in _STAND_INS.items()]
    steps = [compiler.tidy(), *map(compiler.rule, rewrites), compiler.unmark()]
    return [step.optimize().relabel_pairs(back, back).arcsort("ilabel") for step in steps]


def _either(texts: Iterable[str]) -> Fst:
    return any_of(text.translate(_STAND_INS) for text in texts)


class _Compiler:
    def __init__(self, sets: Sequence[LetterSet], letters: set[str]) -> None:
        self._sets = sets
        alphabet = sorted(letters | {BOUNDARY, _EDGE})
        marks = [letter for letter in alphabet if unicodedata.category(letter)[0] == "M"]
        self._boundary, self._edge, self._whole = map(spelled, (BOUNDARY, _EDGE, _WHOLE))
        self._anything = _either(alphabet).closure().optimize()
        self._inside = _either(letter for letter in alphabet if letter != _EDGE).closure().optimize()
        self._unmarked = _either(letter for letter in alphabet if letter not in marks)
        checked = pynini.cross(self._whole.plus, "")
        self._check = (_either(alphabet) | checked + self._unmarked).closure() + checked.ques
        self._has_marks = bool(marks)

    def tidy(self) -> Fst:
        return pynini.cdrewrite(pynini.cross(self._boundary, ""), self._boundary, "", self._inside)

    def unmark(self) -> Fst:
        return pynini.cdrewrite(pynini.cross(self._boundary, ""), "", "", self._inside)

    def rule(self, rewrite: Rewrite) -> Fst:
        change = pynini.union(*(pynini.cross(_either([old]), _either([new])) for old, new in rewrite.changes))
        left = [
            self._item(item, not n and rewrite.inserts, True) for n, item in enumerate(rewrite.left[::-1])
        ]
        right = [self._item(item, not n and rewrite.inserts, False) for n, item in enumerate(rewrite.right)]
        if self._has_marks:
            right = [self._whole, *right]
            if not rewrite.right or rewrite.right[-1].kind != "edge":
                right.append(self._unmarked)
        rule = pynini.cdrewrite(change, self._context(left[::-1]), self._context(right), self._anything)
        opened, closed = pynini.cross("", self._edge), pynini.cross(self._edge, "")
        return (opened + self._inside + opened) @ rule @ (closed + self._inside + closed)

    def _item(self, item: Item, tight: bool, left: bool) -> Fst:
        """An item skips the boundaries on its side towards the site, unless it is `tight` against it."""
        skip = spelled("") if tight else self._boundary.star
        body = self._edge if item.kind == "edge" else _either(item.choices(self._sets)) + self._whole
        step = body + skip if left else skip + body
        return {"": step, "*": step.star, "?": step.ques}[item.repeat]

    def _context(self, steps: list[Fst]) -> Fst:
        context = spelled("")
        for step in steps:
            context += step
        return (context @ self._check).project("output").optimize()
