"""Clitics and compounds, compiled onto a transducer of the listed words, from analyses to words."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from functools import cache

from fst_export.automata import Builder, Fst, any_of, spelled, union
from fst_export.lexicons import suffixed
from fst_export.network import tag_rows
from grammars.formation import Pattern, clitic_tags, is_clitic
from grammars.formed import first_parts_by_head, lowered, raised
from grammars.forms import GUESS
from grammars.model import Grammar, Tags

AFTER_LISTED = 30.0
"""What a word that is put together weighs more, so that any listed word ranks above it."""

_JOINT = "\x1d"
"""Stands between the parts of a compound, until its capital is in place."""

_MARKS = 0x10F000
"""The first of some code points for private use, which no orthography has."""


def formed(grammar: Grammar, listed: Fst, signs: str = "", unread: str = "") -> list[Fst]:
    """The words with clitics, and the compounds.

    `signs` may stand anywhere in a word, and `unread` ones after any tag. Neither are letters.
    """
    patterns = grammar.formation.approved
    if not any(pattern.kind != "derivation" for pattern in patterns):
        return []
    read, written = listed.letters()
    before, cells, _ = tag_rows(grammar)
    barred = {GUESS[1:], *(tag for tags in cells for tag in tags if is_clitic(tag))}

    @cache
    def having(tags: Tags, lemma_first: bool) -> Fst:
        return _with_tags(tags, barred, {x[0] for x in before if lemma_first}, read, unread) @ listed

    parts = [
        _hosting([x for x in patterns if x.clitics and x.base == base], having(base, False), written, signs)
        for base in dict.fromkeys(x.base for x in patterns if x.clitics)
    ]
    for (tags, shortest), own in first_parts_by_head(grammar).items():
        long_enough = any_of(sorted(read)).star()
        for _ in range(shortest):
            long_enough = any_of(sorted(read - {"+"})) + long_enough
        heads = long_enough.without_epsilons() @ having(tags, True)
        joined = any_of(first + _JOINT for first in sorted(own)).minimized() + heads
        join = _joining(read.union(written, *own) - set(signs), signs)
        parts.append((join.inverted() @ joined @ join).keeping_backoff(Fst.minimized))
    return parts


def _hosting(patterns: list[Pattern], hosts: Fst, letters: set[str], signs: str) -> Fst:
    """The clitics of all the patterns that have the same hosts, so that those are copied once.

    A pattern's own mark stands between the host and its enclitics, until the host's end has been tested.
    """
    marks = {chr(_MARKS + number): pattern for number, pattern in enumerate(patterns)}

    def written(text: str) -> Fst:
        return spelled(text.replace("=", "")).inserted()

    def tags_of(clitics: str) -> Fst:
        return spelled(suffixed(clitic_tags(clitics))).deleted()

    enclitics = [(mark, x) for mark, own in marks.items() for x in own.clitics if x[0] == "="]
    rest = any_of(sorted({letter for _, x in enclitics for letter in x})).star()
    changes = {mark: _changed(pattern, letters, signs) for mark, pattern in marks.items()}
    tests = union(change + spelled(mark).deleted() + rest for mark, change in changes.items())
    after = hosts + union(written(mark + x) + tags_of(x) for mark, x in enclitics)
    before = (
        written(x) + (hosts @ changes[mark]) + tags_of(x)
        for mark, own in marks.items()
        for x in own.clitics
        if x[0] != "="
    )
    return union([after @ tests.minimized(), *before]).keeping_backoff(Fst.minimized)


def _changed(pattern: Pattern, letters: set[str], signs: str) -> Fst:
    """As `Pattern.changed`."""
    old, new = pattern.change
    anything, skipped = any_of(sorted(letters)).star(), any_of(signs).star()
    change = anything + any_of(sorted(letters - set(signs))) + skipped
    for letter in old:
        change += spelled(letter).deleted() + skipped
    change = (change + spelled(new).inserted()).without_epsilons()
    if not pattern.after:
        return change
    others = any_of(sorted(letters - set(pattern.after + pattern.not_after))).star()
    return (anything + any_of(sorted(set(pattern.after))) + others).minimized() @ change


def _with_tags(
    wanted: Tags, barred: set[str], not_first: set[str], letters: Collection[str], unread: str
) -> Fst:
    """An acceptor of the analyses that have all of some tags, and none of some others."""
    begun = {tag[:end] for tag in (*wanted, *barred, *not_first) for end in range(len(tag) + 1)}
    builder = Builder()
    states: dict[tuple[frozenset[str], str | None, bool], int] = {(frozenset(wanted), "", bool(not_first)): 0}
    for missing, piece, is_first in (waiting := list(states)):
        state, is_barred = (
            states[missing, piece, is_first],
            piece in barred or (is_first and piece in not_first),
        )
        if not is_barred and missing <= {piece}:
            builder.set_final(state)
        for letter in sorted(letters):
            if letter in unread:
                target = missing, piece, is_first
            elif letter != "+":
                longer = piece + letter if piece is not None and piece + letter in begun else None
                target = missing, longer, is_first
            elif is_barred:
                continue
            else:
                target = missing - {piece}, "", False
            if target not in states:
                states[target] = builder.add_state()
                waiting.append(target)
            builder.add_arc(state, letter, letter, states[target])
    return builder.fst()


def _joining(letters: set[str], signs: str) -> Fst:
    """Takes the joint out of a compound, and moves its head's capital to its start."""
    anything = any_of([*sorted(letters), *signs]).star()
    joint = spelled(_JOINT).deleted() + any_of(signs).star()
    small = sorted(letter for letter in letters if letter == lowered(letter))
    capitals = _changing((x, lowered(x)) for x in sorted(letters) if x != lowered(x))
    moved = _changing((x, raised(x)) for x in small) + anything + joint + capitals
    return (((anything + joint + any_of(small)) | moved) + anything).without_epsilons()


def _changing(pairs: Iterable[tuple[str, str]]) -> Fst:
    builder = Builder()
    builder.set_final(end := builder.add_state())
    for old, new in pairs:
        builder.add_arc(0, old, new, end)
    return builder.fst()
