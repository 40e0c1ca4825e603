"""Filling a table's empty cells by analogy with other tables, from the lemma and from the forms given.

To find the `1;SG` of `pensar` when `piensas` is given, each of a few similar tables shows a way from the
lemma (`hablar`, `hablo`, so `penso`) and a way from the given form (`hablas`, `hablo`, so `pienso`). Every
such path has a log-linear weight, and the form whose paths weigh most wins. The second path is the stronger
here, because those two cells differ alike in nearly all tables, and because `hablar` does not predict
`piensas`.
"""

from __future__ import annotations

from bisect import bisect
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cache
from itertools import islice
from math import log
from typing import NamedTuple

import numpy as np

from grammars.model import Tags
from induction.alignment import shared_end, shared_start, substitutions
from induction.published.paradigms.analogy.edit import carry
from induction.published.paradigms.analogy.evidence import Candidates, FormEvidence, PathEvidence
from induction.published.paradigms.analogy.links import LEMMA, Links, Words, tags_apart, words_of
from induction.published.paradigms.analogy.phonotactics import Ngrams, Phonotactics
from induction.published.paradigms.table import Table

_NEIGHBOURS = 120
"""Tables that are compared with the one in hand, on each side of it in rhyming order."""
_SAMPLE = 250
"""Tables from which the links between cells, and the phonotactics, are learnt."""
_GIVEN = 32
"""Given forms that bear on a cell: those whose tags are most like its own."""
_SOURCES, _MODELS, _ENOUGH = 4, 14, 8
"""Given forms that a cell is reached from; models for each; and how many need no stand-ins."""


class Likeness(NamedTuple):
    """A model table, and how like the table in hand it is."""

    words: Words
    agrees: float
    """The share of the given forms that it predicts from the lemma."""
    differs: float
    ends: float
    """The share of the given forms whose last two letters it has."""
    lemma_end: int
    lemma_start: int
    lemma_vowels: int
    lemma_shape: bool

    def overall(self) -> float:
        lemmas = self.lemma_end + (self.lemma_start + self.lemma_vowels) / 2 + self.lemma_shape
        return 5 * self.agrees + 2 * self.ends + lemmas


_Way = tuple[Likeness, Tags, Tags]
"""A model, and the two cells between which its edit is taken."""
_Found = dict[Tags | None, list[tuple[str, PathEvidence]]]
"""The paths from each source, and under `None` the predictor's votes."""


class Analogies:
    def __init__(self, tables: Sequence[Table], landmarks: Sequence[Table]) -> None:
        """The `landmarks` are always consulted; of the other tables, only those whose lemmas end alike."""
        self._tables, self._landmarks = sorted(tables, key=_rhyme), landmarks
        sample = self._with_landmarks(self._tables[:: 1 + len(tables) // _SAMPLE])
        self._sounds, self._links = Phonotactics(sample), Links(sample)

    def _with_landmarks(self, tables: Sequence[Table]) -> list[Table]:
        return list({id(table): table for table in [*tables, *self._landmarks]}.values())

    def paths(self, table: Table, votes: Mapping[Tags, Mapping[str, float]]) -> Iterator[Candidates]:
        """For each cell in `votes`, which holds the probabilities that a predictor gives to its forms."""
        own = words_of(table)
        place = bisect(self._tables, _rhyme(table), key=_rhyme)
        near = map(
            words_of, self._with_landmarks(self._tables[max(0, place - _NEIGHBOURS) : place + _NEIGHBOURS])
        )
        models = sorted(
            (self._likeness(own, one) for one in near if one != own), key=Likeness.overall, reverse=True
        )
        own_letters = cache(Ngrams(own.values(), 4, self._sounds.letters).score)
        for target, voted in votes.items():
            given = sorted(table.forms, key=lambda tags: tags_apart(tags, target))[:_GIVEN]
            given.sort(key=lambda tags: self._links.between(tags, target).remoteness)
            close = {tags: own[tags] for tags in [LEMMA, *given]}
            found: _Found = {
                source: list(
                    self._follow(own[source], source, target, self._ways(own, models, source, target))
                )
                for source in [LEMMA, *given[:_SOURCES]]
            }
            found[None] = [(form, PathEvidence(voted=1, vote=log(chance))) for form, chance in voted.items()]
            paths = [path for some in found.values() for path in some] or [(table.lemma, PathEvidence())]
            number = {form: n for n, form in enumerate(dict.fromkeys(form for form, _ in paths))}
            evidence = self._weigh(list(number), close, target, found, voted, own_letters)
            leads = np.array([number[form] for form, _ in paths])
            yield Candidates(
                list(number), leads, np.array([one for _, one in paths], float), np.array(evidence, float)
            )

    def _likeness(self, own: Words, words: Words) -> Likeness:
        lemma, theirs, sounds = own[LEMMA], words[LEMMA], self._sounds
        shared = [tags for tags in own if tags and tags in words][:8]
        right = sum(carry(theirs, words[tags], lemma, sounds)[:2] == (own[tags], 0) for tags in shared)
        return Likeness(
            words,
            agrees=right / (len(shared) + 0.5),
            differs=(len(shared) - right) / (len(shared) + 0.5),
            ends=sum(words[tags][-2:] == own[tags][-2:] for tags in shared) / (len(shared) + 0.5),
            lemma_end=min(5, shared_end(lemma.lower(), theirs.lower())),
            lemma_start=min(4, shared_start(lemma, theirs)),
            lemma_vowels=min(2, shared_end(sounds.tier(lemma), sounds.tier(theirs))),
            lemma_shape=sounds.shape(lemma) == sounds.shape(theirs),
        )

    def _ways(self, own: Words, models: list[Likeness], source: Tags, target: Tags) -> list[_Way]:
        def between(s: Tags, t: Tags) -> Iterator[_Way]:
            return ((model, s, t) for model in models if t in model.words and s in model.words)

        ways = list(islice(between(source, target), _MODELS))
        if len(ways) < _ENOUGH:
            pairs = self._links.stand_ins(source, target)
            if len(ways) < 3:
                ways += islice((way for pair in pairs[:4] for way in between(*pair)), _ENOUGH)
            itself = Likeness(own, 1, 0, 1, 0, 0, 2, True)
            ways += [(itself, s, t) for s, t in pairs if source and s in own and t in own]
        return ways

    def _follow(
        self, word: str, source: Tags, target: Tags, ways: list[_Way]
    ) -> Iterator[tuple[str, PathEvidence]]:
        link, shape, from_lemma = self._links.between(source, target), self._sounds.shape, source == LEMMA
        carried = [carry(model.words[s], model.words[t], word, self._sounds) for model, s, t in ways]
        exact = Counter(one.form for one in carried if not (one.skipped or one.loose))
        total, apart = exact.total(), 0 if from_lemma else tags_apart(source, target)
        for (model, s, t), one in zip(ways, carried, strict=True):
            theirs = model.words[s]
            changes = substitutions(theirs, model.words[t])
            ending = sum(len(old) for start, old, _ in changes[-1:] if start + len(old) == len(theirs))
            for form in filter(None, dict.fromkeys([one.form, one.adapted])):
                evidence = PathEvidence(
                    from_lemma=from_lemma,
                    purity=log(link.purity),
                    usual_size=log(link.size),
                    models=log(len(ways)),
                    applicable=log((total + 0.5) / (len(ways) + 0.5)),
                    unanimous=len(exact) == 1,
                    tags_apart=apart,
                    borrowed=t != target,
                    borrowed_tags_apart=t != target and tags_apart(t, target),
                    changes=len(changes),
                    dropped=log(1 + sum(len(change.old) for change in changes)),
                    added=log(1 + sum(len(change.new) for change in changes)),
                    skipped=one.skipped,
                    loose=one.loose,
                    blind=one.blind,
                    context=one.context,
                    same_end=min(4, max(0, shared_end(theirs, word) - ending)),
                    same_start=bool(changes) and changes[0].start < 2 and min(3, shared_start(theirs, word)),
                    same_shape=shape(theirs) == shape(word),
                    same_last_shape=shape(theirs)[-2:] == shape(word)[-2:],
                    agrees=model.agrees,
                    differs=model.differs,
                    agrees_from_lemma=model.agrees * from_lemma,
                    differs_from_lemma=model.differs * from_lemma,
                    ends=model.ends,
                    lemma_end=model.lemma_end,
                    lemma_start=model.lemma_start,
                    lemma_vowels=model.lemma_vowels,
                    lemma_shape=model.lemma_shape,
                    other_vowel=form == one.form and one.other_vowel,
                    adapted=form != one.form,
                    adapted_loose=form != one.form and one.loose,
                    unadapted=form != one.adapted,
                    share=log((exact[form] + 0.5) / (total + 1)),
                )
                yield form, evidence

    def _weigh(
        self,
        forms: list[str],
        own: Words,
        target: Tags,
        found: _Found,
        voted: Mapping[str, float],
        own_letters: Callable[[str], float],
    ) -> list[FormEvidence]:
        links, lemma = self._links, own[LEMMA]
        reached = {source: Counter(form for form, _ in paths) for source, paths in found.items()}
        polls = [
            (links.between(source, target).purity, poll)
            for source, paths in found.items()
            if source is not None and (poll := Counter(form for form, path in paths if not path.skipped))
        ]
        # Of cells that have one form, the likeliest to be syncretic with this one speaks for them all.
        same: dict[str, float] = {}
        for tags, word in own.items():
            same[word] = max(same.get(word, 0), links.between(tags, target).same)
        growths = links.growths(target)
        return [
            FormEvidence(
                sources=log(max(1, sum(form in some for some in reached.values()))),
                consent=sum(
                    purity * log((poll[form] + 0.3) / (poll.total() + 0.3)) for purity, poll in polls
                ),
                syncretism=log(same[form] / (1 - same[form])) if form in same else 0,
                own_letters=own_letters(form),
                letters=self._sounds.letters.score(form),
                length=len(form),
                harmony=self._sounds.harmony(lemma, form),
                ending=links.endings(target).opening(form[:-4:-1]),
                growth=log((growths[len(form) - len(lemma)] + 0.3) / (growths.total() + 1)),
                shared_start=max(shared_start(form, word) for word in same),
                vote=voted.get(form, 0),
                log_vote=log(voted.get(form, 0) + 0.01),
            )
            for form in forms
        ]


def _rhyme(table: Table) -> str:
    return table.lemma[::-1]
