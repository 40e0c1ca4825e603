"""Each word cut into a prefix, its lexeme's stem as that word has it, and a suffix.

The lemma `poder` is the stem `pod` and the citation suffix `er`. `pueden` is then cut as `pued-en`, and not
as `pue-den` or `puede-n`, because other verbs have the suffix `en` for those tags and the change of `o` to
`ue`. Both the citation affixes and the cuts are those that take the fewest bits, given the other words.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Sequence
from functools import cache
from itertools import accumulate
from math import log2
from typing import NamedTuple

from grammars.scoring.analogy import change_between
from induction.alignment import edit_between, edit_distance, is_mark
from induction.analyze.analysis import Analysis
from induction.build import cost
from induction.build.labels import Label
from induction.build.sounds import Sounds

Affixes = tuple[str, str]
"""A prefix and a suffix."""

Word = tuple[Analysis, Label | None]

_SAMPLE, _TRIAL = 600, 200
"""Citation affixes are chosen on so many of the weightiest words, and each is tried on so many of them."""

_CANDIDATES, _NEAR = 30, 8
"""The most citation affixes that are tried on each side, and the most cuts of a word with a changed stem."""

_LONGEST_MARKED = 4
"""The most code points of a citation suffix that begins with a mark."""

_FEWEST_LEMMAS = 1.5
"""A citation affix is tried if so many lemmas lose it."""


class Cut(NamedTuple):
    """A word of a lexeme whose lemma is `citation` around `stem`. It is `prefix + shape + suffix`."""

    analysis: Analysis
    label: Label | None
    citation: Affixes
    stem: str
    prefix: str
    shape: str
    suffix: str


class _Option(NamedTuple):
    """One way to cut a word."""

    cut: Cut
    events: tuple[tuple[tuple[Hashable, ...], Hashable], ...]
    """Its prefix, suffix and stem change, each with its contexts from the widest to the narrowest."""
    change_bits: float
    """To spell the change out, if no other word has it."""
    stem_bits: float
    """To list a stem with other syllables at an edge, which no spelling rule would give."""


def _evidence(analysis: Analysis) -> float:
    """A word with no tags still shows where its stem ends."""
    return max(analysis.weight, analysis.chance / 10)


class _Code:
    """The bits for a cut, given the cuts that have been counted."""

    def __init__(self) -> None:
        self._counts: dict[Hashable, dict[Hashable, float]] = defaultdict(lambda: defaultdict(float))
        self._totals: dict[Hashable, float] = defaultdict(float)
        self._suffixes: dict[tuple[Label | None, str], float] = defaultdict(float)

    def count(self, option: _Option, sign: int = 1) -> None:
        analysis, label, *_, suffix = option.cut
        weight = sign * _evidence(analysis)
        for contexts, value in option.events:
            for context in contexts:
                self._counts[context][value] += weight
                self._totals[context] += weight
        for start in range(len(suffix)):
            self._suffixes[label, suffix[start:]] += weight

    def bits(self, option: _Option) -> float:
        _, label, _, _, prefix, _, suffix = option.cut
        # A suffix that ends as another for its label does, as `aríamos` and `iríamos`, needs only its start.
        new = next(
            n
            for n in range(len(suffix) + 1)
            if n == len(suffix) or self._suffixes.get((label, suffix[n:]), 0) > 0.3
        )
        spellings = (
            cost.LETTER * len(prefix),
            min(cost.LETTER * len(suffix), cost.spelling(suffix[:new])),
            option.change_bits,
        )
        product = 1.0
        for (contexts, value), spelling in zip(option.events, spellings, strict=True):
            chance = 2.0**-spelling / 2
            for context in contexts:
                if (total := self._totals.get(context, 0)) > 1e-6:
                    chance = (abs(self._counts[context].get(value, 0)) + chance) / (total + 1)
            product *= chance
        return option.stem_bits - log2(product + 1e-300)

    def take(self, options: Sequence[_Option]) -> tuple[float, _Option]:
        """Count the cut that takes the fewest bits."""
        bits, number = min((self.bits(option), number) for number, option in enumerate(options))
        self.count(options[number])
        return bits, options[number]


class Stemmer:
    """Cuts the words of one part of speech."""

    def __init__(self, sounds: Sounds, at_marks: bool) -> None:
        """With `at_marks`, a stem may end before the marks of its last letter. See `marks`."""
        self._sounds, self.at_marks = sounds, at_marks
        self.places = cache(self._places)
        self._ends = cache(self._places_and_marks) if at_marks else self.places
        self._options = cache(self._cuts)

    def _places(self, word: str) -> list[int]:
        """Where a word may be cut: never inside a multigraph, or between a letter and its marks."""
        return list(accumulate(map(len, self._sounds.split(word)), initial=0))

    def _places_and_marks(self, word: str) -> list[int]:
        return [x for x in range(len(word) + 1) if x in self.places(word) or is_mark(word, x)]

    def _citation(self, lemma: str, prefixes: Iterable[str], suffixes: Iterable[str]) -> Affixes:
        """The longest of some affixes that a lemma has around a stem."""
        places, ends, size = self.places(lemma), self._ends(lemma)[1:], len(lemma)
        end = max((x for x in suffixes if lemma.endswith(x) and size - len(x) in ends), key=len)
        fitting = (x for x in prefixes if lemma.startswith(x) and len(x) in places and len(x + end) < size)
        return max(fitting, key=len), end

    def citations(self, words: Sequence[Word], given: Iterable[Affixes] = ()) -> dict[str, Affixes]:
        """The affixes of each lemma. One that is not `given` must shorten the description."""
        sample = [x for x in words if _evidence(x[0]) > 0.03 and (x[0].said or x[0].form != x[0].lemma)]
        sample = sorted(sample, key=lambda word: -_evidence(word[0]))[:_SAMPLE]
        lost: list[dict[str, dict[str, float]]] = [defaultdict(dict), defaultdict(dict)]
        for analysis, _ in reversed(sample):
            start, end, *affixes = edit_between(analysis.form, analysis.lemma)
            for side, affix in enumerate(affixes):
                if affix and end - start > 1 and 2 * (end - start) > len(affix):
                    lost[side][affix][analysis.lemma] = min(2 * _evidence(analysis), 1)
            lemma = analysis.lemma
            for place in range(1, len(lemma))[-_LONGEST_MARKED:] if self.at_marks else ():
                if is_mark(lemma, place) and not analysis.form.endswith(lemma[place:]):
                    lost[1][lemma[place:]][lemma] = min(2 * _evidence(analysis), 1)
        lemmas = dict.fromkeys(x.lemma for x, _ in words)
        kept, code, chosen = [{""}, {""}], _Code(), dict[Word, _Option]()
        for prefix, suffix in given:
            kept = [kept[0] | {prefix}, kept[1] | {suffix}]
        self._describe(sample, kept, code, chosen)
        for side in (1, 0):
            support = {affix: sum(own.values()) for affix, own in lost[side].items()}
            least = min(_FEWEST_LEMMAS, max(len({x.lemma for x, _ in words if x.said}) / 4, 0.5))
            likely = sorted((x for x in support if support[x] >= least), key=lambda x: -support[x])[
                :_CANDIDATES
            ]
            for affix in sorted(likely, key=len):
                wider = [own | {affix} if n == side else own for n, own in enumerate(kept)]
                touched = [x for x in sample if self._citation(x[0].lemma, *wider)[side] == affix]
                trial = touched[:_TRIAL]
                for word in touched[_TRIAL:]:
                    if former := chosen.pop(word, None):
                        code.count(former, -1)
                before = self._describe(trial, kept, code, chosen)
                if (
                    self._describe(trial, wider, code, chosen) + cost.CLASS * min(len(lemmas) / 20, 1)
                    < before
                ):
                    kept, touched = wider, touched[_TRIAL:]
                self._describe(touched, kept, code, chosen)
        # Once one theme vowel has a class, so have the others: `-ar` is not left as `-r` beside `-er`.
        endings = Counter(self._citation(lemma, *kept)[1] for lemma in lemmas)
        for ending in sorted(filter(None, kept[1])):
            longer = (x for x in endings if x[1:] == ending and x[0] in self._sounds.vowel_signs)
            own = [x[: -len(ending)] for x in lemmas if self._citation(x, *kept)[1] == ending]
            if any(longer) and sum(x[-1] in self._sounds.vowel_signs for x in own) >= 0.8 * len(own):
                kept[1] |= {vowel + ending for vowel in self._sounds.vowels}
        return {lemma: self._citation(lemma, *kept) for lemma in lemmas}

    def _describe(
        self, words: Sequence[Word], affixes: list[set[str]], code: _Code, chosen: dict[Word, _Option]
    ) -> float:
        """Cut some words afresh under some citation affixes, one after another, and say what that takes."""
        for word in words:
            if former := chosen.pop(word, None):
                code.count(former, -1)
        total = 0.0
        options = {word: self._options(word, self._citation(word[0].lemma, *affixes)) for word in words}
        for word in sorted(options, key=lambda x: not options[x] or options[x][0].change_bits > 0):
            bits = cost.spelling(word[0].form) * 1.5
            if options[word]:
                bits, chosen[word] = code.take(options[word])
            total += _evidence(word[0]) * bits
        return total

    def cut(self, words: Sequence[Word], citations: dict[str, Affixes]) -> list[Cut]:
        """The cuts of those words whose stems resemble their lemmas'."""
        options = [found for word in words if (found := self._options(word, citations[word[0].lemma]))]
        code, chosen = _Code(), [own[0] if not own[0].change_bits else None for own in options]
        for option in filter(None, chosen):
            code.count(option)
        for _ in range(2):
            for number, (own, former) in enumerate(zip(options, chosen, strict=True)):
                if former and own[1:]:
                    code.count(former, -1)
                if not former or own[1:]:
                    chosen[number] = code.take(own)[1]
        return [option.cut for option in chosen if option]

    def _cuts(self, word: Word, citation: Affixes) -> list[_Option]:
        """The ways to cut a word, those that leave its stem unchanged first."""
        (analysis, label), form, lemma = word, word[0].form, word[0].lemma
        stem, places = lemma[len(citation[0]) : len(lemma) - len(citation[1])], self.places(form)
        ends = self._ends(form)
        if form == lemma:
            spans = [(len(citation[0]), len(citation[0]) + len(stem))]
        else:
            spans = [(x, x + len(stem)) for x in places if form.startswith(stem, x) and x + len(stem) in ends]
            if not spans:
                spans = self._near(stem, form)
            elif analysis.said and len(stem) > 2:
                # A stem may gain a letter, as `pag` does in `pagué`.
                spans += [(start, end + 1) for start, end in spans[:1] if end + 1 in ends[:-1]]
        options = []
        for start, end in spans:
            prefix, shape, suffix = form[:start], form[start:end], form[end:]
            change = change_between(stem, shape, self._sounds.vowel_signs) if shape != stem else ()
            events = (
                (((0, label), (0, label, citation)), prefix),
                ((1, (1, label), (1, label, citation)), suffix),
                ((2, (2, stem[-1]), (2, stem[-1], self._sounds.skeleton(suffix[:1]) == "V")), change),
            )
            bits = sum(cost.STEM_CHANGE + cost.LETTER * (len(new) + 0.5 * len(old)) for old, new, _ in change)
            at_edges = (
                self._sounds.skeleton(x.old + (x.new[: 1 + len(x.place)] or "V"))
                for x in change
                if x.place in ("", "^")
            )
            # One consonant for another is what spelling rules do.
            listed = cost.NAMED_STEM * any(len(letters) != 2 or "V" in letters for letters in at_edges)
            cut = Cut(analysis, label, citation, stem, prefix, shape, suffix)
            options.append(_Option(cut, events, bits, listed))
        return options

    def _near(self, stem: str, form: str) -> list[tuple[int, int]]:
        """The stretches of a form that are nearly the stem."""
        places = self.places(form)
        distances = {
            (start, end): edit_distance(stem, form[start:end], weights=(2, 2, 3))
            for start in (places[:1] if form[:2] == stem[:2] else places[:-1])
            for end in self._ends(form)
            if start < end and -4 < end - start - len(stem) < 5
        }
        least = min(distances.values(), default=0)
        if least > 1.5 * len(stem) + 1 or (len(stem) < 3 and form[0] != stem[0]):
            return []
        return sorted((x for x in distances if distances[x] <= least + 4), key=distances.__getitem__)[:_NEAR]
