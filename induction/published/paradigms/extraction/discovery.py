"""Finding the copying and the infixes in some tables.

`susulat`, `babasa` and `kakain` have three different prefixes, or else one process: each repeats the first
consonant and vowel of its lemma. Every such likeness between a lemma and a form suggests a process. Those
that are productive in some cell are tried, and the one that leaves fewest letters unexplained is taken, until
none helps. A copy that is mostly one letter long is lengthening, and is not taken.
"""

from __future__ import annotations

import unicodedata
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence

from grammars.forms import alphabet_of
from grammars.model import Grammar, Tags
from grammars.orthography import Orthography
from grammars.processes import Alphabet, Process
from induction.letters import Letters
from induction.published.paradigms.extraction.marking import Marking, Steps
from induction.published.paradigms.extraction.suggestions import Use, preference, suggestions
from induction.published.paradigms.table import Table
from induction.vowels import find_vowels

_FORMS, _TABLES = 5000, 40
"""The sample has about so many forms, and at least so many tables."""
_TRIED = 8
"""The best suggested processes that are compared at each step."""
_ALIKE = 1.005
"""Costs within this ratio are a tie, which the more usual process wins."""
_FIRST, _FURTHER = 0.2, 0.03
"""The share of a cell's tables that the first process must serve, and that each further one must."""
_VOWEL_LETTERS = ("aeiou", "аеиоуыэ", "αεηιουω")
_VARIED = 3
"""The different stretches that show a process to be more than an affix."""


def vowels_of(tables: Iterable[Table], orthography: Orthography) -> tuple[str, ...]:
    """The vowels of some tables. A letter with a mark goes with the same letter without.

    A few tables do not show every letter, so the vowel letters of their script that they lack are added.
    """
    words = {word.lower() for table in tables for word in table.words()}
    letters = Letters(orthography, words)
    found = {letters.decode(x) for x in find_vowels(sorted(letters.coded.values()))}
    bare = {
        letter: unicodedata.normalize("NFD", letter)[0]
        for word in words
        for letter in orthography.split(word)
    }
    plain = {x: base if base in bare and x not in orthography.multigraphs else x for x, base in bare.items()}
    vowels = {x for x in bare if plain[x] in found and x[0].isalpha()}
    usual = (set(letters) for letters in _VOWEL_LETTERS if len(vowels.intersection(letters)) > 1)
    return tuple(sorted(vowels.union(*(letters - bare.keys() for letters in usual))))


def marking_for(grammar: Grammar, tables: Sequence[Table]) -> Marking:
    """The processes of a grammar's approved classes and of some tables, with its vowels if it has any."""
    known = (cell.template.processes for cls in grammar.approved for cell in cls.cells)
    vowels = alphabet_of(grammar).vowels or None
    return discover(tables, grammar.orthography, vowels, filter(None, known))


def discover(
    tables: Sequence[Table],
    orthography: Orthography,
    vowels: Collection[str] | None = None,
    known: Iterable[Steps] = (),
) -> Marking:
    """The tables' processes, after any that are `known`. With no `vowels` given, they are found."""
    size = sum(len(table.forms) for table in tables)
    sample = tables[:: max(1, min(size // _FORMS, len(tables) // _TABLES))]
    given = vowels is not None or len(tables) < _VARIED
    alphabet = Alphabet(orthography.split, vowels or () if given else vowels_of(sample, orthography))
    marking = Marking(alphabet, list(dict.fromkeys(known)))
    if infixes := [steps for steps in marking.steps if all(step.infix for step in steps)]:
        marking = _cheapest([marking, *(Marking(alphabet, marking.steps, [x]) for x in infixes)], sample)
    suggested = suggestions(marking, sample)
    while wider := _widened(marking, suggested, sample):
        suggested = suggested if wider.cited == marking.cited else suggestions(wider, sample)
        marking = wider
    if marking.steps and not given and len(sample) < len(tables):
        alphabet = Alphabet(alphabet.split, {*alphabet.vowels, *vowels_of(tables, orthography)})
    return Marking(alphabet, marking.steps, marking.cited)


def _widened(marking: Marking, suggested: dict[Process, set[Use]], tables: Sequence[Table]) -> Marking | None:
    """The marking with the best further process, if there is one. Those that fail leave `suggested`."""
    sizes = Counter(tags for table in tables for tags in table.forms)
    share = _FURTHER if marking.steps else _FIRST
    taken = {step for steps in marking.steps for step in steps}

    def open_to(process: Process, use: Use) -> bool:
        steps = marking.parse(use.lemma, use.form).steps if taken else ()
        return all(bool(x.infix) != bool(process.infix) and x.last == process.last for x in steps)

    for process, uses in list(suggested.items()):
        fit = process not in taken and _is_productive(process, uses, sizes, share)
        suggested[process] = {use for use in uses if fit and open_to(process, use)}
        if not _is_productive(process, suggested[process], sizes, share):
            del suggested[process]
    while best := sorted(suggested, key=lambda x: (-len(suggested[x]), preference(x)))[:_TRIED]:
        lemmas = {use.lemma for process in best for use in suggested[process]}
        trials = {x: process for process in sorted(best, key=preference) for x in _with(marking, process)}
        trial = _cheapest(list(trials), [table for table in tables if table.lemma in lemmas])
        process = trials[trial]
        gains = {use for use in suggested.pop(process) if _is_gain(process, marking, trial, use)}
        if _is_productive(process, gains, sizes, share):
            return trial
    return None


def _with(marking: Marking, process: Process) -> Iterator[Marking]:
    """A marking with one more process, alone and with each of the other kind. Lemmas may have an infix."""
    others = [
        steps[0] for steps in marking.steps if len(steps) == 1 and bool(steps[0].infix) != bool(process.infix)
    ]
    pairs = [(other, process) if process.infix else (process, other) for other in others]
    steps = [*marking.steps, (process,), *pairs]
    yield Marking(marking.alphabet, steps, marking.cited)
    if process.infix:
        yield Marking(marking.alphabet, steps, [*marking.cited, (process,)])


def _cheapest(markings: Sequence[Marking], tables: Sequence[Table]) -> Marking:
    """The first that leaves about as few letters unexplained as any."""
    forms = [(table.lemma, form) for table in tables[:: 1 + len(tables) // _TABLES] for form in table.words()]
    costs = [sum(marking.parse(*pair).cost for pair in forms) for marking in markings]
    return next(one for one, cost in zip(markings, costs, strict=True) if cost <= _ALIKE * min(costs))


def _is_gain(process: Process, before: Marking, after: Marking, use: Use) -> bool:
    parse = after.parse(use.lemma, use.form)
    used = process in parse.steps + after.base(use.lemma)[0]
    return used and parse.cost < before.parse(use.lemma, use.form).cost


def _is_productive(process: Process, uses: set[Use], sizes: Counter[Tags], share: float) -> bool:
    """Whether it serves enough of some cell's tables, and with stretches that an affix could not imitate."""
    cells: dict[Tags, dict[str, str]] = {}
    for tags, lemma, _, letters in sorted(uses):
        cells.setdefault(tags, {})[lemma] = letters
    for tags, lemmas in cells.items():
        stretches = Counter(filter(None, lemmas.values()))
        if not stretches or len(lemmas) < share * sizes[tags]:
            continue
        if not process.skeleton and sum(map(len, stretches)) > _VARIED:
            return True
        # Where the language is known to have processes, two stretches will do for a common one.
        few = sizes[tags] < _VARIED or (share < _FIRST and len(lemmas) >= _FIRST * sizes[tags])
        varied = len(stretches) >= _VARIED - few and 3 * max(stretches.values()) <= 2 * len(lemmas)
        long = process.infix or process.link or 2 * sum(len(x) > 1 for x in stretches) > len(stretches)
        if varied and long:
            return True
    return False
