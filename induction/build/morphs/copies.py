"""Copies and infixes as processes, so that they apply to other stems too.

`s<um>u~sulat` over `<AV>IPFV~write` is the stem `sulat` in the cell `{1|copy C?V|infix um after C?}`.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import permutations, product

from grammars import leipzig, processes
from grammars.model import Cell
from grammars.morphs import Morph, is_lexical, tag_of
from grammars.processes import Alphabet, Process
from grammars.template import BARE, Template

_COPIED = ("C?V", "", "C?VC", "C?VC?V", "C*V", "C", "C?VC*V", "C?VC*VC?")
_PASSED = ("C?", "C*", "C?V", "C?VC")
_LEFT = ("C", "VC?", "CV")
_MOST = 3


def taken_apart(stems: Iterable[Morph], alphabet: Alphabet) -> dict[Morph, tuple[Morph, Cell]]:
    """The plain stem within each stem, and the cell that makes the one from the other.

    Of the cells that would, it is the one that suits most stems, so that one infix has few places. A stem
    with no copy or infix, or with one that no process gives, is its own plain stem.
    """
    ways = {stem: list(_ways(stem, alphabet)) for stem in stems}
    suited = Counter(cell for own in ways.values() for _, cell in own)
    return {x: max(own, key=lambda way: suited[way[1]], default=(x, Cell(BARE))) for x, own in ways.items()}


def _ways(stem: Morph, alphabet: Alphabet) -> Iterator[tuple[Morph, Cell]]:
    """The likeliest first."""
    if not any(sign in stem.form for sign in "~<‹") or not alphabet.vowels:
        return
    forms, glosses = leipzig.segments(stem.form), leipzig.split(stem.gloss)
    hosts = [n for n, form in enumerate(forms) if form.joint != "<>"]
    if not hosts or not 1 < len(forms) == len(glosses) <= _MOST + 1:
        return
    base = max(hosts, key=lambda n: (is_lexical(glosses[n]), len(forms[n].text)))
    choices = {}
    for n, form in enumerate(forms):
        if form.joint == "<>":
            choices[n] = [Process(skeleton, False, form.text) for skeleton in _PASSED]
            choices[n] += [Process(skeleton, True, form.text) for skeleton in _LEFT]
        elif n != base:
            skeletons = sorted(_COPIED, key=bool) if form.text == forms[base].text else _COPIED
            choices[n] = [Process(skeleton, n > base or not skeleton) for skeleton in skeletons]
    for order in permutations(sorted(choices, key=lambda n: forms[n].joint == "<>")):
        for steps in product(*(choices[n] for n in order)):
            made = processes.apply(steps, forms[base].text, alphabet)
            if made and "".join(piece.text for piece in made) == stem.letters:
                said = [glosses[n] for n in order]
                cell = Cell(Template(("", ""), "", steps), tuple(map(tag_of, said)), gloss=leipzig.join(said))
                yield Morph(leipzig.escape(forms[base].text), glosses[base]), cell
