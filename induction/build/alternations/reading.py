"""The corpus's words among a class's forms, remembered: weighing a rule asks for the same ones many times."""

from __future__ import annotations

import re
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence

from grammars.forms import Inflector, Reading
from grammars.matching import Matcher
from grammars.model import Grammar, InflectionClass, Lexeme
from grammars.spelling import Item, LetterSet, Rewrite
from grammars.template import BOUNDARY


class Reader:
    def __init__(self, counts: Mapping[str, int]) -> None:
        self.counts = counts
        self._matcher = Matcher(counts)
        self._known: dict[Hashable, dict[Hashable, list[Reading]]] = {}

    def readings(
        self, grammar: Grammar, cls: InflectionClass, lexemes: Iterable[Lexeme] | None = None
    ) -> Iterator[Reading]:
        """The words that are forms of some lexemes: by default, the listed ones."""
        inflector = Inflector(grammar, cls)
        known = self._known.setdefault((inflector.rewrites, cls.cells, inflector.before, inflector.after), {})
        wanted = {(x.stem, x.exceptions): x for x in (cls.listed if lexemes is None else lexemes)}
        new = [lexeme for key, lexeme in wanted.items() if key not in known]
        known |= {(lexeme.stem, lexeme.exceptions): [] for lexeme in new}
        for reading in (
            self._matcher.readings(grammar, cls, new) if cls.slots else self._spelled(grammar, cls, new)
        ):
            known[reading.lexeme.stem, reading.lexeme.exceptions].append(reading)
        for key, lexeme in wanted.items():
            yield from (Reading(each.word, cls, lexeme, *each[3:]) for each in known[key])

    def _spelled(self, grammar: Grammar, cls: InflectionClass, lexemes: list[Lexeme]) -> Iterator[Reading]:
        """Without slots, spelling every form is quicker than indexing the corpus for each set of rules."""
        inflector = Inflector(grammar, cls)
        ruled = might_apply((rewrite, grammar.sets) for rewrite in inflector.rewrites)
        cells = [(cell, cell.template.marked.fill) for cell in cls.cells]
        for lexeme in lexemes:
            for cell, fill in cells:
                for core in inflector.cores(lexeme, cell) if lexeme.exceptions else (fill(lexeme.stem),):
                    marked = inflector.spell(core) if ruled(core) else core
                    if (word := marked.replace(BOUNDARY, "")) in self.counts:
                        yield Reading(word, cls, lexeme, cell, marked)


def might_apply(rules: Iterable[tuple[Rewrite, Sequence[LetterSet]]]) -> Callable[[str], object]:
    """A quick test that passes every marked form to which one of the rules applies, and few others."""

    def loose(items: Sequence[Item], sets: Sequence[LetterSet]) -> str:
        steps = ("|".join(map(re.escape, item.choices(sets))) for item in items)
        return "".join(f"{BOUNDARY}*(?:{step}){item.repeat}" for step, item in zip(steps, items, strict=True))

    patterns = []
    for rule, sets in rules:
        nearest = [item for item in rule.left[-1:] if not item.repeat]
        following = [item for item in rule.right[:3] if not item.repeat]
        old = "|".join(re.escape(old) for old, _ in rule.changes)
        right = loose(following, sets) if following == list(rule.right[:3]) else ""
        left = loose(nearest, sets).removeprefix(f"{BOUNDARY}*") + f"{BOUNDARY}*" if nearest else ""
        patterns.append(f"{left}(?:{old}){right}")
    return re.compile("|".join(dict.fromkeys(patterns)) or "(?!)").search
