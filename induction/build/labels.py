"""The labels of one part of speech: their features, and the combinations that no answer has shown yet."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Sequence
from functools import cached_property
from itertools import combinations, product
from math import log

from grammars.axes import features_of
from grammars.model import Tags
from induction.analyze.analysis import Analysis

Label = frozenset[str]
"""The tags of a cell, without the part of speech."""

_PLACE = "\0"
"""Stands between a tag and its place, where the order of tags tells cells apart."""

_UNLIKELY_GAP = 3.0
"""Two tags exclude each other if they are never together where chance would join them this often."""

TABLE, _OF_ALL_LABELS = 12, 0.6
"""A lexeme with so many labels, and this share of all, has been given as a table."""

_MOST_NEW = 160
"""The most labels that are added to fill gaps."""

_INFERRED = 0.3
"""A label that nobody gave exists if inferences of this weight have it."""

_NUMBERED = re.compile(r"[^\W\d]+(?=\d)")

_AGREEMENT = re.compile(r"^(person|number|clusivity)(?=$|\[)")

_ROLES = {
    "psor": "possessive",
    "pss": "possessive",
    "poss": "possessive",
    "o": "object",
    "obj": "object",
    "subj": "subject",
}


def _in_order(rows: Collection[Sequence[str]]) -> list[str]:
    """All the items of some rows, each after those that the rows put before it, as far as they agree."""
    earlier: dict[str, Counter[str]] = {item: Counter() for row in rows for item in row}
    places = {item: place for row in rows for place, item in enumerate(row)}
    for row in rows:
        for place, item in enumerate(row):
            earlier[item].update(x for x in row[:place] if x != item)
    order = []
    while earlier:
        order.append(
            min(earlier, key=lambda x: (sum(n for y, n in earlier[x].items() if y in earlier), places[x]))
        )
        del earlier[order[-1]]
    return order


class Labels:
    """Turns the tags of some analyses into labels and back, in one order."""

    def __init__(self, pos: str | None, analyses: Sequence[Analysis]) -> None:
        self._pos = pos
        said = [x for x in analyses if x.said and x.tags]
        forms: dict[tuple[str, frozenset[str]], set[tuple[Tags, str]]] = defaultdict(set)
        for analysis in said:
            forms[analysis.lemma, frozenset(analysis.tags)].add((analysis.tags, analysis.form))
        self.is_ordered = any(
            one[0] != other[0] and one[1] != other[1] and "=" not in "".join(one[0])
            for own in forms.values()
            for one, other in combinations(own, 2)
        )
        """Whether `1SG;2SG` and `2SG;1SG` are two cells."""
        self._written: dict[Label, Tags] = {}
        self._labels: dict[Tags, Label] = {}
        for tags, _ in Counter(x.tags for x in (*said, *said, *analyses) if x.tags).most_common():
            own = self._marked(tags)
            self._labels[tags] = frozenset(own)
            self._written.setdefault(frozenset(own), own)
        firm = dict.fromkeys((x.lemma, self.of(x)) for x in analyses if x.tags and x.weight >= 1)
        self.uses = Counter(label for _, label in firm)
        """How many lexemes a person has given with each label."""
        sizes, least = Counter(lemma for lemma, _ in firm), max(TABLE, _OF_ALL_LABELS * len(self.uses))
        self.tabled = {lemma for lemma, size in sizes.items() if size >= least}
        self.has_tables = bool(self.tabled)
        """Whether a person has given some lexeme's whole table, which then says what cells there are."""
        weights: dict[Label, float] = defaultdict(float)
        for analysis in (x for x in analyses if x.tags):
            weights[self.of(analysis)] += analysis.weight
        self.seen = [
            label
            for label, weight in weights.items()
            if weight >= _INFERRED and (label in self.uses or not self.has_tables)
        ]
        """Those, and the labels that many words are inferred to have."""
        self._rank = {tag: rank for rank, tag in enumerate(_in_order(self._written.values()))}
        named, series = features_of(self._written.values()), self._series()
        groups: dict[str, set[str]] = defaultdict(set)
        certain: dict[str, set[str]] = defaultdict(set)
        for tag in self._rank:
            groups[tag.partition(_PLACE)[2] or series.get(tag) or named[tag]].add(tag)
            certain[_AGREEMENT.sub("agreement", series.get(tag) or features_of([(tag,)])[tag])].add(tag)
        self.features = {name: frozenset(tags) for name, tags in groups.items()}
        """The values of each feature."""
        names = {tag: name for name, tags in certain.items() for tag in tags}
        written = _in_order([[names[tag] for tag in tags] for tags in self._written.values()])
        self.certain_features = {name: frozenset(certain[name]) for name in written}
        """The same without guessing from their use, and with person and number as one."""
        self._feature = {tag: name for name, tags in groups.items() for tag in tags}

    def _series(self) -> dict[str, str]:
        """The feature of each tag in a numbered series whose tags never meet, such as `O5` and `O3SG`."""
        members: dict[str, list[str]] = defaultdict(list)
        for tag in self._rank:
            if found := _NUMBERED.match(tag):
                members[found[0]].append(tag)
        return {
            tag: min(features_of([(x,)])[x].replace(f"like {x}", f"like {start}") for x in own)
            for start, own in members.items()
            if all(len(label.intersection(own)) < 2 for label in self._written)
            for tag in own
        }

    def _marked(self, tags: Tags) -> Tags:
        own = tuple(tag for place, tag in enumerate(tags) if tag != self._pos or place > tags.index(tag))
        return tuple(
            f"{tag}{_PLACE}{place}" if self.is_ordered or tag in own[:place] else tag
            for place, tag in enumerate(own)
        )

    def of(self, analysis: Analysis) -> Label:
        return self._labels[analysis.tags]

    def tags(self, label: Label) -> Tags:
        """A label, or a part of one, in the order that the person writes it."""
        own = self._written.get(label) or sorted(label, key=self._rank.__getitem__)
        return tuple(tag.partition(_PLACE)[0] for tag in own)

    def shape(self, label: Label) -> frozenset[str]:
        """The features that a label has a value of."""
        return frozenset([self._feature[tag] for tag in label])

    def title(self, tags: Label) -> str:
        """A name for a slot with some tags, after the feature that most labels have a value of."""
        uses = Counter(self._feature[tag] for label in self.uses for tag in sorted(label & tags))
        names = [name for name, _ in uses.most_common()] or ["slot"]
        name = next((x for x in names if not x.startswith("like ")), names[0].removeprefix("like "))
        role = name.partition("[")[2].rstrip("]")
        return _ROLES.get(role, role) or ("agreement" if {"person", "number"} <= set(names[:2]) else name)

    @cached_property
    def _together(self) -> _Cooccurrence:
        return _Cooccurrence(list(self.uses), self)

    def go_together(self, label: Label, inherent: Label) -> bool:
        """Whether the lexemes with some inherent tags have a label, as perfective verbs have no present."""
        return label | inherent in self.uses or all(
            self._together.may_join(*x) for x in product(label, inherent)
        )

    def completed(self, inherent: Iterable[str]) -> dict[Label, float]:
        """The labels without some inherent tags, and their likely gaps, each with the chance that it exists.

        A gap is a known label with one or two values changed, whose tags go together. How many there are
        follows from the labels that only one lexeme has shown (Chao 1984), so whole tables leave none.
        """
        lexical, uses = frozenset(inherent), Counter[Label]()
        for label, count in self.uses.items():
            uses[label - lexical] += count
        known = dict.fromkeys(uses, 1.0)
        known |= {x - lexical: 0.5 for x in self.seen if x - lexical not in known}
        once, twice = (sum(count == n for count in uses.values()) for n in (1, 2))
        lexemes_differ = 2 * once < uses.total() or len(uses) > 5
        wanted = min(2 * once * (once + 1) // (twice + 1), _MOST_NEW) * lexemes_differ
        if self.is_ordered or self.has_tables or not wanted:
            return known
        together = _Cooccurrence(list(uses), self)
        found: dict[Label, float] = {}
        sources = list(uses)
        for _ in range(2):
            changed = (
                label - values | {tag}
                for label in sources
                for values in map(self.features.__getitem__, sorted(self.shape(label)))
                for tag in sorted(values - lexical)
            )
            fresh = [x for x in dict.fromkeys(changed) if x not in known and x not in found]
            found |= {label: together.likelihood(label) for label in fresh if together.allows(label)}
            sources = sorted(found, key=lambda label: -found[label])[:wanted]
        return known | dict.fromkeys(sources, 0.5)


class _Cooccurrence:
    """Which tags go together in some labels."""

    def __init__(self, labels: Sequence[Label], owner: Labels) -> None:
        self._owner, self._size = owner, len(labels)
        self._pairs: Counter[tuple[str, str]] = Counter()
        self._with_feature: Counter[tuple[str, str]] = Counter()
        self._both: Counter[tuple[str, str]] = Counter()
        self._feature = {tag: name for name, tags in owner.features.items() for tag in tags}
        self._shapes: dict[str, list[frozenset[str]]] = defaultdict(list)
        for label in labels:
            shape = owner.shape(label)
            self._both.update((one, other) for one in shape for other in shape)
            for tag in label:
                self._shapes[tag].append(shape)
                self._pairs.update((tag, other) for other in label)
                self._with_feature.update((tag, name) for name in shape)
        self._always = {tag: frozenset.intersection(*shapes) for tag, shapes in self._shapes.items()}

    def _expected(self, one: str, other: str) -> float:
        first, second = self._feature[one], self._feature[other]
        return (
            self._with_feature[one, second]
            * self._with_feature[other, first]
            / max(self._both[first, second], 1)
        )

    def may_join(self, one: str, other: str) -> bool:
        """False where two tags are never together, although chance would often join them."""
        if self._pairs[one, other]:
            return True
        if not self._both[self._feature[one], self._feature[other]]:
            return self._pairs[one, one] * self._pairs[other, other] < _UNLIKELY_GAP * self._size
        return self._expected(one, other) < _UNLIKELY_GAP

    def allows(self, label: Label) -> bool:
        shape = self._owner.shape(label)
        return all(
            tag in self._always
            and (self._always[tag] <= shape or self._pairs[tag, tag] < 3)
            and all(self._with_feature[tag, name] or self._pairs[tag, tag] < 3 for name in shape)
            for tag in label
        ) and all(self.may_join(*pair) for pair in combinations(label, 2))

    def likelihood(self, label: Label) -> float:
        """The mean logarithm of how often each two of a label's tags are seen together."""
        pairs = [(one, other) for one in sorted(label) for other in sorted(label)]
        return sum(log(self._pairs[pair] + 0.1) for pair in pairs) / max(len(pairs), 1)
