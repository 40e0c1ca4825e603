"""Proportional analogy: `dachte` is to `gedacht` as `brachte` is to `gebracht`.

The edit between two forms is what lies around their common substrings: here, `ge` added at the start and
`e` dropped at the end. To carry it to another word, each change goes where its surroundings match best.
"""

from __future__ import annotations

from typing import NamedTuple

from induction.alignment import Substitution, shared_end, shared_start, substitutions
from induction.published.paradigms.analogy.phonotactics import Phonotactics


class Carried(NamedTuple):
    """A word with an edit applied, and how well the edit suited it."""

    form: str
    skipped: int
    """Changes that had no place in the word."""
    loose: int
    """Changes whose old letters were found only with other vowels."""
    blind: int
    """Changes with another letter on each side than they had in the model."""
    context: int
    """The fewest letters around any one change that are as in the model."""
    other_vowel: int
    """Changes that add a vowel after another vowel than they did in the model."""
    adapted: str
    """The form with its new letters suited to the word, by harmony or by echoing the letter before."""


def carry(source: str, target: str, word: str, sounds: Phonotactics) -> Carried:
    """Do to `word` what turns `source` into `target`."""
    form = adapted = ""
    read = skipped = loose = blind = other_vowel = 0
    least, floor = 4, 0
    for change in substitutions(source, target):
        start, old, new = change
        place, context = _place(change, source, word, floor, sounds)
        if place < 0:
            skipped += 1
            continue
        kept, before = word[read:place], source[:start]
        form, adapted = form + kept + new, adapted + kept
        if place and new:
            adapted += sounds.adapt(new, before, adapted)
            other_vowel += bool(sounds.last_vowel(new)) and sounds.last_vowel(before) != sounds.last_vowel(
                word[:place]
            )
        else:
            adapted += new
        loose += not word.startswith(old, place)
        blind += not context
        least, read = min(least, context), place + len(old)
        floor = read + 1
    return Carried(form + word[read:], skipped, loose, blind, least, other_vowel, adapted + word[read:])


def _place(change: Substitution, source: str, word: str, floor: int, sounds: Phonotactics) -> tuple[int, int]:
    """The best place for a change from `floor` on (or -1), and how many letters around it match there."""
    start, old, _ = change
    end, last = start + len(old), len(word) - len(old)
    model, shape = sounds.skeleton(source), sounds.skeleton(word)
    wanted = model[start:end]
    if last < max(floor, 1):
        return -1, 0
    if end == len(source):
        return (last, shared_end(source[:start], word[:last])) if shape.endswith(wanted) else (-1, 0)
    if not start:
        return (0, shared_start(source[end:], word[len(old) :])) if shape.startswith(wanted) else (-1, 0)
    from_end = start + len(word) - len(source)
    expected = start if start < len(source) - end else from_end
    best, top = (-1, 0), -99.0
    place = shape.find(wanted, max(floor, 1))
    while 0 <= place < last:
        after = place + len(old)
        context = shared_start(source[end : end + 3], word[after:]) + shared_end(
            source[:start][-3:], word[:place]
        )
        alike = (model[start - 1] == shape[place - 1]) + (model[end] == shape[after])
        score = (
            context + alike / 2 + 2 * word.startswith(old, place) + 2 * (source[end] == word[after] == " ")
        )
        score += (place == expected) - 0.3 * abs(place - expected)
        if score > top:
            best, top = (place, context), score
        place = shape.find(wanted, place + 1)
    return best
