"""A Hunspell dictionary, `NAME.dic` and `NAME.aff`, that accepts just the words that the analyzer knows.

Hunspell takes one prefix and two suffixes off a word. So all the slots before a stem are joined into one
prefix, and those after it into an inner and an outer suffix, cut where that makes the tables smallest.
An entry of the dictionary is a real word, a stem with its shortest affixes, and each rule exchanges those for
others. An obligatory affix therefore needs no flag of its own.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping
from functools import cache
from itertools import count

from fst_export.automata import Fst, any_of
from fst_export.spellers.flags import FIRST_TABLE, FORBIDDEN, KEEP_CASE, READABLE, Flags, Rule
from fst_export.spellers.suggestions import options
from fst_export.spellers.words import CLOSE, OPEN, Automaton, limited, marked_words
from grammars.errors import MorphError
from grammars.forms import refused_forms
from grammars.model import Grammar
from grammars.progress import Progress, silent

MAX_LINES = 300_000
"""In the two files together. With more, a word processor is slow to open the dictionary and to suggest."""

_UNWRITABLE = " \t/"
"""What an affix cannot hold. Hunspell also cuts text at a space."""


def hunspell_files(
    grammar: Grammar,
    counts: Mapping[str, int],
    limit: int | None,
    say: Callable[[str], object],
    progress: Progress = silent,
) -> dict[str, str]:
    """The two files by their suffixes. A word has at most `limit` affixes from optional slots."""
    words = marked_words(grammar, progress)
    letters = words.letters()[0]
    taught = [x.form for x in grammar.words] + [x.form for x in grammar.verdicts if x.is_word]
    if not letters.isdisjoint(_UNWRITABLE) or any(" " in form for form in taught):
        say("Hunspell checks one word at a time, so forms with a space or a slash are left out.")
        words = words @ any_of(sorted(letters - set(_UNWRITABLE))).star()
    tables = _Tables(Automaton(limited(words, limit)))
    if tables.size > MAX_LINES:
        raise MorphError(f"Hunspell would need {tables.size:,} lines for this grammar: {_advice(words)}.")
    if limit is not None:
        whole = Automaton(limited(words, None))
        taught += [word for word in counts if whole.accepts(word)]
        say(f"Words with more than {limit} optional affixes are left out, unless the corpus has them.")
    progress("Writing the affix rules", 0.9)
    keep = [KEEP_CASE] * (grammar.orthography.case == "keep")
    refused = refused_forms(grammar)
    listed = sorted({x for x in taught if x and " " not in x and not tables.words.accepts(x)} - refused)
    # Of several entries for one word, Hunspell looks at the first to see whether it is forbidden.
    entries = [(word, [FORBIDDEN]) for word in sorted(refused) if word and " " not in word]
    entries += sorted(
        [*((word, keep + flags) for word, flags in tables.entries()), *((x, keep) for x in listed)]
    )
    heard = Counter("".join(word for word, _ in entries))
    heard.update(letters - {x for x in letters if x < " " or x in _UNWRITABLE})
    for word, times in counts.items():
        heard.update({letter: times for letter in word if letter in heard})
    head = [
        "SET UTF-8",
        "FLAG num",
        "FULLSTRIP",
        f"FORBIDDENWORD {FORBIDDEN}",
        *(f"KEEPCASE {x}" for x in keep),
    ]
    flags = Flags(tables.tables)
    lines = [word.replace("/", "\\/") + flags.written(own) for word, own in entries]
    return {
        "aff": "\n".join([*head, *options(grammar, heard, counts), *flags.lines(), ""]),
        "dic": "\n".join([str(max(len(lines), 1)), *lines, ""]),
    }


def _advice(words: Fst) -> str:
    fitting = None
    for limit in count():
        if _Tables(Automaton(limited(words, limit))).size > MAX_LINES:
            break
        fitting = limit
    if fitting is None:
        return f"even --limit 0 leaves over {MAX_LINES:,}, so export with --format wordlist"
    return (
        f"`--limit {fitting}` keeps the words that have at most {fitting} optional affixes, and the corpus's"
    )


class _Tables:
    """The stems and the affix tables of an automaton. Their size is known before they are listed."""

    def __init__(self, words: Automaton) -> None:
        self.words = words
        self.tables: list[list[Rule]] = []
        self._suffix_flag = cache(self._suffix_table)
        self._stems = sorted({arcs[OPEN] for arcs in words.arcs if OPEN in arcs})
        self._endings = sorted({arcs[CLOSE] for arcs in words.arcs if CLOSE in arcs})
        arrivals = Counter(target for arcs in words.arcs for target in arcs.values())
        self._joins = {state for state, times in arrivals.items() if times > 1}
        plans = [self._plan(0)]
        if plans[0][0] > READABLE:
            largest = max(map(words.count, self._endings))
            plans += [self._plan(2**power) for power in range(1, min(largest, MAX_LINES).bit_length() + 1)]
        suffixes, self._outer = min(plans, key=lambda plan: plan[0])
        self.size = (
            suffixes + words.count(words.start, OPEN) + sum(words.count(x, CLOSE) for x in self._stems)
        )

    def _plan(self, most: int) -> tuple[int, set[int]]:
        """With at most so many rules in a table of outer suffixes: the rules in all, and those tables."""
        words, outer = self.words, set()

        @cache
        def inner(state: int) -> int:
            return (state in words.finals) + sum(map(onward, words.arcs[state].values()))

        def onward(state: int) -> int:
            if state in self._joins and 1 < words.count(state) <= most:
                outer.add(state)
                return 1
            return inner(state)

        return sum(map(inner, self._endings)) + sum(map(words.count, outer)), outer

    def entries(self) -> Iterator[tuple[str, list[int]]]:
        """Each word of the dictionary with its flags. Their tables are added to `tables`."""
        prefixes = defaultdict(list)
        for prefix, state in self.words.up_to(self.words.start, OPEN):
            prefixes[state].append(prefix)
        found: dict[tuple[str, str, int], list[int]] = defaultdict(list)
        for state, (first, *others) in prefixes.items():
            flags = self._table("PFX", first, [(prefix, []) for prefix in others])
            for stem, ending in self.words.up_to(state, CLOSE):
                found[first, stem, ending] += flags
        merged: dict[tuple[str, tuple[int, ...]], list[int]] = defaultdict(list)
        for (prefix, stem, ending), flags in found.items():
            if word := prefix + stem + self.words.shortest(ending):
                merged[word, tuple(flags)] += self._suffix_flag(ending, True)
        return ((word, [*flags, *suffixes]) for (word, flags), suffixes in merged.items())

    def _suffix_table(self, start: int, is_inner: bool) -> list[int]:
        words, rules, waiting = self.words, [], [("", start)]
        for text, state in waiting:
            if is_inner and text and state in self._outer:
                rules.append((text + words.shortest(state), self._suffix_flag(state, False)))
                continue
            if state in words.finals and text != words.shortest(start):
                rules.append((text, []))
            waiting += [(text + letter, target) for letter, target in words.arcs[state].items()]
        return self._table("SFX", words.shortest(start), rules)

    def _table(self, kind: str, old: str, rules: list[tuple[str, list[int]]]) -> list[int]:
        """Add the rules that put other letters for `old`. Returns their number, if there are any."""
        if not rules:
            return []
        self.tables.append([Rule(kind, old, new, tuple(more)) for new, more in rules])
        return [FIRST_TABLE + len(self.tables) - 1]
