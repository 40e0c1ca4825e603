"""An answer while it is being typed. Only the part of our guess that is wrong needs typing.

The line may hold the starts of tags (`3pl`), a lemma, a lemma and such starts, or a whole answer. Its
readings are ranked together by how well they fit the word, and what was typed is always among them as it
stands.
"""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from difflib import SequenceMatcher
from functools import cache
from itertools import filterfalse
from math import log

import numpy as np

from grammars.edits.common import parse_tags
from grammars.formation import is_clitic
from grammars.model import Tags
from induction.asking.kinds import Candidate
from induction.asking.labels import Labels, Search
from induction.assist.answering import Answer, parse_answers

Analyses = Callable[[str | None], Sequence[Candidate]]
"""A word's analyses, likeliest first, with a given lemma or with any."""

_LEMMAS = 5
"""So many of the guessed lemmas are offered."""
_OTHER_LEMMA, _COMPLETED, _NEW_LEMMA, _SHORT_LEMMA = 1.5, 6.0, 5.0, 12.0
"""In nats: to change the lemma when only tags were typed; to read letters as the start of a guessed lemma, as
each letter of a lemma that was not guessed, and as one of one or two letters with no space after it."""
_SMOOTHING = 0.1
"""The share of a word's chances that goes by how common each label is."""
_TRUST = 0.7
"""Someone who types has found our guesses wrong, so their chances count for less."""
_LISTED = 20


class Draft:
    """The answers that the line may stand for, while one word is being asked about."""

    def __init__(self, word: str, offered: Sequence[Candidate], analyses: Analyses, labels: Labels) -> None:
        """`offered` are the analyses that are listed before anything is typed."""
        self._labels, self._analyses = labels, cache(analyses)
        self._offered, self._word = offered, word.lower()
        chances: dict[str, float] = defaultdict(float)
        for candidate in {x[:2]: x for x in [*offered, *self._analyses(None)]}.values():
            chances[candidate.lemma] += candidate.chance
        ranked = sorted(chances, key=lambda lemma: -chances[lemma])
        self.lemmas = list(dict.fromkeys([*(x.lemma for x in offered[:1]), *ranked]))[:_LEMMAS]
        """The guessed lemmas, likeliest first, and the word itself."""
        self.lemmas += [word] * (word.casefold() not in map(str.casefold, self.lemmas))
        self._chances = chances
        self.held: str | None = None
        """The lemma that was chosen from `lemmas`, if any was."""
        self.starts_with_lemma = False
        """Whether a key put the lemma in the line, so that it cannot be the starts of tags."""
        self._search = cache(self._search_with)

    @property
    def lemma(self) -> str:
        """The lemma that typed tags go with."""
        return self.held or self.lemmas[0]

    @property
    def is_begun(self) -> bool:
        """Whether the person has acted on the guesses, which must then stay as they are."""
        return bool(self.held or self._search.cache_info().currsize)

    def next_lemma(self) -> None:
        """Hold the next of the guessed lemmas."""
        self.held = self.lemmas[(self.lemmas.index(self.lemma) + 1) % len(self.lemmas)]
        self._search.cache_clear()

    def listed(self) -> Sequence[Candidate]:
        """The analyses to choose from while the line is empty."""
        if not self.held:
            return self._offered
        own = [x for x in self._offered if x.lemma == self.held and x.tags]
        return [*own, *(x for x in self._analyses(self.held) if all(x.tags != y.tags for y in own))]

    def options(self, line: str) -> list[list[Answer]]:
        """What a line may stand for, likeliest first. Each has the analyses before the line's last `|`.

        Raises `MorphError` if there is no way to read it.
        """
        head, bar, last = line.rpartition("|")
        clitics = [
            x for x in parse_tags(last) if is_clitic(x) and (x[0] == "=" or self._word.startswith(x[:-1]))
        ]
        if not clitics:
            return self._options(line)
        rest = "".join(x for x in re.findall(r"[^;+\s]+[;+\s]*", last) if x.rstrip("; +") not in clitics)
        found = self._options(head + bar + (rest if rest.strip() else f"{self.lemma} "))
        return [
            [*earlier, (lemma, (*filterfalse(is_clitic, tags), *clitics))]
            for *earlier, (lemma, tags) in found
        ]

    def _options(self, line: str) -> list[list[Answer]]:
        """The same for a line with no clitics, which would be read as the starts of tags."""
        *earlier, literal = parse_answers(line)
        last = line.rstrip("| ").rpartition("|")[2].lstrip()
        words = parse_tags(last)
        may_be_tags = not (earlier or self.starts_with_lemma or last.startswith('"'))
        if may_be_tags and ";" in literal[0]:
            literal = self.lemma, words
        found: list[tuple[float, Answer]] = []
        if ";" in last or self._is_spelt_out(literal[1]):
            may_be_tags = False
        elif may_be_tags and self._is_spelt_out(words) and words[0] in self._labels.tags:
            found.append((0.0 if words in self._labels.numbers else 6.0, (self.lemma, words)))
        if may_be_tags:
            for lemma in [self.held] if self.held else self.lemmas[:3]:
                cost = (_OTHER_LEMMA - log(self._share(lemma))) * (lemma != self.lemma)
                found += self._completed(lemma, words, cost, may_invent=False)
        lemma, typed = literal
        is_ended = bool(typed) or line.endswith(" ")
        if not may_be_tags:
            cost = 0.0
        elif lemma in self.lemmas:
            cost = _SHORT_LEMMA * (len(lemma) < 3 and not is_ended)
        else:
            strange = len(lemma) - max(_shared(lemma.casefold(), x.casefold()) for x in self.lemmas)
            cost = _NEW_LEMMA * (strange + 1) + _SHORT_LEMMA * (len(lemma) < 3 and not is_ended)
        found += self._completed(lemma, typed, cost)
        for other in self.lemmas if len(lemma) > 1 and not is_ended else ():
            if other != lemma and other.startswith(lemma):
                found += list(self._completed(other, (), _COMPLETED * (1 + (len(lemma) < 3))))[:2]
        ranked = [answer for _, answer in sorted(found, key=lambda pair: pair[0])]
        if ";" in last or self._is_spelt_out(typed) or line.rstrip().endswith("|"):
            ranked.insert(0, literal)
        distinct = {(x[0], frozenset(x[1])): x for x in reversed(ranked)}
        best = list(dict.fromkeys(distinct[x[0], frozenset(x[1])] for x in ranked))[:_LISTED]
        return [[*earlier, answer] for answer in dict.fromkeys([*best, literal])]

    def completions(self, start: str) -> list[str]:
        """The lemmas that some letters may start: a guessed one, or one that goes on as a guessed one does.

        So `mos` is enough to make `mostrar` of `muestrar`.
        """
        found = [lemma for lemma in self.lemmas if lemma.startswith(start)]
        for size in (2, 1) if len(start) > 1 else ():
            for lemma in self.lemmas:
                if 0 <= (place := lemma.find(start[-size:])) < len(lemma) - size - 1:
                    found.append(start + lemma[place + size :])
        return [lemma for lemma in dict.fromkeys(found) if lemma != start]

    def _is_spelt_out(self, tags: Tags) -> bool:
        """Whether typed words are a whole label: a part of speech, and no start of a longer tag."""
        labels = self._labels
        if not tags or not labels.tags:
            return bool(tags)
        is_new = tags[0].isupper() and not labels.starting(tags[0])
        return (labels.is_part_of_speech(tags[0]) or (is_new and "=" not in tags[0])) and all(
            tag in labels.tags or tag != tag.lower() or not any(map(labels.starting, (tag, tag[0])))
            for tag in tags[1:]
        )

    def _share(self, lemma: str) -> float:
        return min((self._chances.get(lemma, 0) + 0.01) / (self._chances.get(self.lemma, 0) + 0.01), 1)

    def _search_with(self, lemma: str) -> Search:
        labels = self._labels
        chances = np.zeros(len(labels.labels))
        for candidate in self._analyses(lemma):
            if candidate.tags and candidate.tags in labels.numbers:
                chances[labels.numbers[candidate.tags]] += candidate.chance
        prior = -_TRUST * np.log(chances / max(chances.sum(), 1e-9) + _SMOOTHING * labels.shares)
        listed = [x.tags for x in self.listed()[:1] if lemma in self.lemmas and not self.starts_with_lemma]
        return Search(labels, prior, listed[0] if listed else labels.labels[int(prior.argmin())])

    def _completed(
        self, lemma: str, words: Tags, cost: float, *, may_invent: bool = True
    ) -> Iterator[tuple[float, Answer]]:
        """A lemma with each of the likeliest labels that some typed words may stand for."""
        for own, label, wanted in self._search(lemma).ranked(words):
            is_invented = bool(words) and wanted[:1] == words[:1] and words[0] not in self._labels.tags
            if may_invent or not is_invented or re.fullmatch(r".+=.+|[A-Z0-9.]{2,}", words[0]):
                yield cost + own, (lemma, label)


def _shared(one: str, other: str) -> int:
    """The length of the longest run of letters that two words have in common."""
    return SequenceMatcher(None, one, other).find_longest_match().size
