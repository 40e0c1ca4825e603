"""Harmony and assimilation in suffixes, written once as spelling rules over archiphonemes.

`a` and `e` take each other's place in suffixes that mean the same, and the vowel before says which. So both
are written `A`, as in `-lAr`, and a rule spells it. An ending that one word has shown then fits every stem.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Sequence
from functools import cache
from graphlib import CycleError, TopologicalSorter
from itertools import combinations
from typing import NamedTuple

from grammars.model import REJECTED, Grammar
from grammars.spelling import Item, Rewrite
from grammars.statements.facts import is_named
from induction.alignment import edit_between
from induction.analyze.analysis import Analysis
from induction.build.sounds import CONSONANT, LETTER, Sounds

_WRONG, _OF_THE_REST, _FEWEST = 0.15, 0.35, 4.0
"""A series may misspell this share of its letters, and that share of all but the commonest letter's, of
which it needs so many."""

_PERVASIVE = 0.08
"""Vowel harmony pervades a language that has it: it must explain so many letters for each suffixed word."""

_FEATURES = ("Front", "Back", "Round")
"""A vowel that few suffixes follow is taken to act like those that share these classes with it."""

_Uses = dict[str, dict[str, float]]
"""For each letter of the suffixes, the weight of each sound that it follows."""


class _Series(NamedTuple):
    letters: frozenset[str]
    after: dict[str, str]
    """The letter that follows each trigger. The empty trigger is for words that have none."""
    gain: float


def _trigger(letters: Sequence[str], skipped: Collection[str]) -> str:
    return next((letter for letter in reversed(letters) if letter not in skipped), "")


def _if_regular(letters: frozenset[str], after: dict[str, str], uses: _Uses) -> _Series | None:
    totals = [sum(uses[letter].values()) for letter in letters]
    wrong = sum(totals) - sum(uses[letter][trigger] for trigger, letter in after.items())
    rest = sum(totals) - max(totals)
    is_regular = rest >= _FEWEST and wrong <= min(_WRONG * sum(totals), _OF_THE_REST * rest)
    # Each letter must have a place of its own, or a rare one would join any series.
    has_all = all(
        sum(n for x, n in uses[letter].items() if after[x] == letter) > sum(uses[letter].values()) / 2
        for letter in letters
    )
    return _Series(letters, after, rest - wrong) if is_regular and has_all else None


class Harmony:
    def __init__(self, analyses: Sequence[Analysis], sounds: Sounds, grammar: Grammar) -> None:
        """`sounds` learns the archiphonemes. A series goes if the `grammar` has refused one of its rules."""
        self._sounds, self.rewrites = sounds, list[Rewrite]()
        self._series: dict[str, tuple[str, _Series, frozenset[str]]] = {}
        """For a letter: its archiphoneme, its series, and the letters that it looks past."""
        self.underlying = cache(self._underlying)
        if CONSONANT not in sounds.classes:
            return
        self._words = [
            (x.tags, sounds.split(x.form[:end]), sounds.split(x.form[end:]), x.weight)
            for x in analyses
            if x.weight > 0.1 and (end := edit_between(x.form, x.lemma).end) < len(x.form)
        ]
        # The rules leave a word's first letter alone, and no other capital of a word may be an archiphoneme.
        forms = (*(x.form for x in analyses), *(x.form for x in grammar.words))
        signs = {letter for form in forms for letter in form[1:]}
        refused = [x.name for x in grammar.decisions if (x.about, x.value) == ("rule", REJECTED)]
        refused += [str(x.rewrite) for x in grammar.rules if x.status == "rejected"]
        pairs = self._swapped()
        of_vowels = [x for x in pairs if x[0] in sounds.vowels]
        skips = [x for x in (CONSONANT, "Neutral") if x in sounds.classes]
        vowels = [(self._found(of_vowels, name), name) for name in skips]
        consonants = list(self._of_voicing(pairs))
        best = max(vowels, key=lambda x: sum(series.gain for series in x[0]))
        is_pervasive = sum(series.gain for series in best[0]) >= _PERVASIVE * sum(x[3] for x in self._words)
        for found, name in [(consonants, ""), *[best] * is_pervasive]:
            named = {}
            for series in found:
                capitals = (x for letter in sorted(series.letters) if len(x := letter.upper()) == 1)
                if sign := next((x for x in capitals if x.isupper() and x not in signs), ""):
                    named[sign] = series
                    signs.add(sign)
            # A vowel that is left to conditions could not hear the archiphonemes before it.
            rules = list(self._rules(named, name)) if len(named) == len(found) or not name else []
            if rules and not any(is_named(x, str(rule)) for x in refused for rule in rules):
                self.rewrites += rules
                skipped = sounds.classes.get(name, frozenset())
                self._series |= {x: (sign, own, skipped) for sign, own in named.items() for x in own.letters}
        decided = {x.name for x in grammar.decisions if x.about == "set"}
        sounds.add_archiphonemes({letter: own[0] for letter, own in self._series.items()}, decided)

    def _swapped(self) -> list[tuple[str, str]]:
        """The pairs of letters that take each other's place for several labels, the commonest first."""
        suffixes: dict[object, set[tuple[str, ...]]] = defaultdict(set)
        for tags, _, suffix, _ in self._words:
            suffixes[tags, tuple(x in self._sounds.vowels for x in suffix)].add(tuple(suffix))
        counts = Counter[tuple[str, str]]()
        for own in suffixes.values():
            pairs = (x for one, other in combinations(own, 2) for x in zip(one, other, strict=True))
            counts.update({(min(x), max(x)) for x in pairs if x[0] != x[1] and len(x[0] + x[1]) == 2})
        return sorted((pair for pair, count in counts.items() if count > 1), key=lambda x: (-counts[x], x))

    def _uses(self, skipped: Collection[str]) -> _Uses:
        uses: _Uses = defaultdict(lambda: defaultdict(float))
        for _, host, suffix, weight in self._words:
            trigger = _trigger(host, skipped)
            for letter in suffix:
                uses[letter][trigger] += weight
                trigger = trigger if letter in skipped else letter
        return uses

    def _of_voicing(self, pairs: Sequence[tuple[str, str]]) -> Iterator[_Series]:
        """The pairs of consonants that are voiceless just after voiceless sounds."""
        classes, uses = self._sounds.classes, self._uses(())
        voiceless, voiced = (classes.get(name, frozenset()) for name in ("Voiceless", "Voiced"))
        sounds, done = sorted({"", *self._sounds.vowels, *classes[CONSONANT]}), set[str]()
        for pair in pairs:
            for hard, soft in (pair, pair[::-1]):
                after = {x: hard if x in voiceless else soft for x in sounds}
                is_pair = hard in voiceless and soft in voiced and done.isdisjoint(pair)
                if is_pair and (series := _if_regular(frozenset(pair), after, uses)):
                    done.update(pair)
                    yield series

    def _found(self, pairs: Sequence[tuple[str, str]], skipping: str) -> list[_Series]:
        """Pairs join into series for as long as the sound before still tells their letters apart."""
        skipped = self._sounds.classes[skipping]
        uses, triggers = self._uses(skipped), sorted({*self._sounds.vowels, ""} - skipped)
        found: dict[str, _Series] = {}
        for pair in pairs:
            letters = frozenset(x for one in pair for x in (found[one].letters if one in found else one))
            if skipped.isdisjoint(letters) and (series := self._fitted(letters, uses, triggers)):
                found |= dict.fromkeys(letters, series)
        return list({series.letters: series for series in found.values()}.values())

    def _fitted(self, letters: frozenset[str], uses: _Uses, triggers: Sequence[str]) -> _Series | None:
        classes, ordered = self._sounds.classes, sorted(letters)
        features = {x: [x in classes.get(name, ()) for name in _FEATURES] for x in triggers}

        def support(letter: str, trigger: str) -> float:
            own = features[trigger]
            likeness = ((0.01 + (features[x] == own)) * (features[x][:2] == own[:2]) for x in uses[letter])
            alike = sum(x * weight for x, weight in zip(likeness, uses[letter].values(), strict=True))
            return uses[letter][trigger] + min(alike / 10, 1) + alike / 1000

        after = {x: max(ordered, key=lambda letter: support(letter, x)) for x in triggers}
        return _if_regular(letters, after, uses)

    def _rules(self, named: dict[str, _Series], skipping: str) -> Iterator[Rewrite]:
        """A rule for each set of triggers that act alike, each before those that its output feeds."""
        sounds, triggers = self._sounds, defaultdict[tuple[str, ...], set[str]](set)
        spelled = {x: tuple(own.after[x] for own in named.values()) for y in named.values() for x in y.after}
        uses = self._uses(sounds.classes.get(skipping, ()))

        def support(letters: tuple[str, ...], trigger: str) -> float:
            return sum(uses[letter][trigger] for letter in letters)

        # What no other rule has spelled falls to the last, so that one must lead to itself.
        shown = dict.fromkeys(x for trigger, x in spelled.items() if trigger and support(x, trigger) >= 1)
        closed = (x for x in shown if not skipping or all(spelled[letter] == x for letter in x))
        last = max(closed, key=lambda x: (support(x, ""), x == spelled[""]), default=())
        for trigger, letters in spelled.items() if last else ():
            letters = letters if trigger and letters in shown else last
            triggers[letters].add(trigger)
            for series, letter in zip(named.values(), letters, strict=True):
                series.after[trigger] = letter
        feeding = {
            x: [y for y in triggers if y != x and skipping and not triggers[x].isdisjoint(y)]
            for x in triggers
        }
        try:
            order = [x for x in TopologicalSorter(feeding).static_order() if x != last]
        except CycleError:
            return
        for letters in order:
            own = frozenset(triggers[letters])
            name = next((x for x in sounds.classes if sounds.classes[x] == own), None)
            heard = sounds.item(name) if name else Item("letters", tuple(sorted(own)))
            left = (heard, sounds.item(skipping, "*")) if skipping else (heard,)
            yield Rewrite(tuple(zip(named, letters, strict=True)), left, ())
        if last:
            yield Rewrite(
                tuple(zip(named, last, strict=True)), (Item("boundary"), Item("set", (LETTER,), "*")), ()
            )

    def _underlying(self, host: str, suffix: str) -> str:
        """A suffix with an archiphoneme for each letter that the rules would give it after a host."""
        if not self._series:
            return suffix
        before, letters = self._sounds.split(host), []
        for letter in self._sounds.split(suffix):
            sign, series, skipped = self._series.get(letter, ("", None, frozenset()))
            letters.append(
                sign if series and series.after.get(_trigger(before, skipped)) == letter else letter
            )
            before.append(letter)
        return "".join(letters)
