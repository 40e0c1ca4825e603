"""Proposed classes that repeat those that a person decided.

After the -ar verbs are approved, the next proposal has them again, perhaps cut elsewhere or with slots. So
two classes are compared by their words, not by their cells. The kept class is the *host* of its twin: it is
offered the twin's new lexemes, cells and affixes, and only what it cannot hold stays in the twin. The twin
of a rejected class is dropped.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import islice
from typing import NamedTuple

from grammars.edits.lexemes import fitting_stem
from grammars.forms import Inflector, Reading
from grammars.matching import Matcher
from grammars.model import Grammar, InflectionClass, Lexeme, Stem
from grammars.statements.facts import is_named
from induction.decisions.naming import NEW
from induction.decisions.offers import Pair, Twin, offer, withdrawn

Key = tuple[Stem, str]

_SAMPLE = 12
"""The lexemes of a proposed class that are tried in a kept one."""
_STRANGERS = 16
"""The kept classes that are tried although they have no word in common with it."""
_TRIMMED = 3
"""The letters by which two methods' stems for one word may differ."""


class _Attested:
    """A class with the readings of its lexemes. One that the corpus lacks has its first forms instead."""

    def __init__(self, grammar: Grammar, matcher: Matcher, cls: InflectionClass) -> None:
        self.cls, self.inflector = cls, Inflector(grammar, cls)
        self._grammar, self._matcher = grammar, matcher

    @cached_property
    def readings(self) -> dict[Key, list[Reading]]:
        lexemes = self.cls.listed if self.cls.id.startswith(NEW) else self.cls.members
        found: dict[Key, list[Reading]] = {lexeme.key: [] for lexeme in lexemes}
        for reading in self._matcher.readings(self._grammar, self.cls, lexemes):
            found[reading.lexeme.key].append(reading)
        for lexeme in (x for x in lexemes if not found[x.key] and self.cls.id.startswith(NEW)):
            found[lexeme.key] += islice(self.inflector.readings(lexeme), 2)
        return found

    @cached_property
    def words(self) -> set[str]:
        return {reading.word for readings in self.readings.values() for reading in readings}

    @cached_property
    def usage(self) -> Counter[Hashable]:
        """How many words have each cell and affix. With few words, every cell counts."""
        usage = Counter(part for readings in self.readings.values() for x in readings for part in _parts(x))
        return (
            usage + Counter({cell.template: 1 for cell in self.cls.cells})
            if usage.total() < _SAMPLE
            else usage
        )

    @cached_property
    def by_lemma(self) -> dict[str, list[Lexeme]]:
        found = defaultdict(list)
        for lexeme in self.cls.lexemes:
            found[lexeme.lemma].append(lexeme)
        return found


def _parts(reading: Reading) -> list[Hashable]:
    return [
        reading.cell.template,
        *((slot.name, affix.form) for slot, affix in reading.before + reading.after),
    ]


def _share(part: float, whole: float) -> float:
    return part / whole if whole else 0.0


def _is_labelled(cls: InflectionClass) -> bool:
    return bool(cls.pos) or any(cell.tags for cell in cls.cells)


def _candidates(host: _Attested, new: _Attested, lexeme: Lexeme) -> list[Lexeme]:
    """What a proposed lexeme might be in a kept class. An induced lemma may be any of its forms."""
    if listed := host.by_lemma.get(lexeme.lemma):
        same = [x for x in listed if x.gloss == lexeme.gloss or not (x.gloss and lexeme.gloss)]
        if same or not new.cls.automatic:
            return same or listed
    arity, inflector = host.cls.citation.arity, host.inflector
    stems = [lexeme.stem] if host.cls.citation == new.cls.citation else []
    stems += islice(inflector.stems(host.cls.citation, lexeme.lemma), _TRIMMED)
    if _is_labelled(new.cls) or new.cls.automatic or not new.cls.inflects:
        return [Lexeme(lexeme.lemma, stem, gloss=lexeme.gloss) for stem in dict.fromkeys(stems)]
    stems += filter(None, [fitting_stem(host.cls, [x.word for x in new.readings[lexeme.key][:4]])])
    if arity == len(lexeme.stem) == 1 and host.cls.slots:
        stems += [(lexeme.stem[0][: -n or None],) for n in range(min(_TRIMMED, len(lexeme.stem[0]) - 1))]
    return [Lexeme(inflector.lemma(stem), stem, gloss=lexeme.gloss) for stem in dict.fromkeys(stems)]


def _pairs(grammar: Grammar, host: _Attested, new: _Attested, lexemes: Sequence[Lexeme]) -> list[Pair]:
    """Each lexeme as the host would list it, with the host's readings of its words."""
    options = [(lexeme, _candidates(host, new, lexeme)) for lexeme in lexemes]
    words = {lexeme.key: {x.word for x in new.readings[lexeme.key]} for lexeme in lexemes}
    read: dict[Key, list[Reading]] = defaultdict(list)
    tried = {candidate.key: candidate for _, candidates in options for candidate in candidates}
    for reading in Matcher(set().union(*words.values())).readings(grammar, host.cls, tried.values()):
        read[reading.lexeme.key].append(reading)
    pairs = []
    for lexeme, candidates in options:
        ways = [
            (x, [reading for reading in read[x.key] if reading.word in words[lexeme.key]]) for x in candidates
        ]
        if ways:
            hosted, readings = max(ways, key=lambda way: len({reading.word for reading in way[1]}))
            pairs.append(Pair(lexeme, new.readings[lexeme.key], hosted, readings))
    return pairs


class _Likeness(NamedTuple):
    fits: float
    """The share of the proposed class's words that the kept one would give, with the right lexemes."""
    shows: float
    """The share of the kept class's use of its cells and affixes that those words show."""
    known: float
    """The share of the proposed class's words that the kept one has."""
    found: float
    """The reverse."""


def _likeness(grammar: Grammar, host: _Attested, new: _Attested) -> _Likeness:
    common = len(host.words & new.words)
    known, found = _share(common, len(new.words)), _share(common, len(host.words))
    if not (host.cls.inflects and new.cls.inflects):
        # Whole words fit any class that has a bare stem, which shows nothing.
        same_kind = host.cls.inflects == new.cls.inflects
        alike = float(same_kind and (known >= 0.5 or (bool(new.cls.pos) and new.cls.pos == host.cls.pos)))
        return _Likeness(alike, alike, known, found)
    best = sorted(new.cls.listed, key=lambda lexeme: -len(new.readings[lexeme.key]))
    shared = (x for x in best if any(reading.word in host.words for reading in new.readings[x.key]))
    sample = best[: _SAMPLE if common else _SAMPLE // 2]
    pairs = _pairs(
        grammar, host, new, list(dict.fromkeys([*sample, *islice(shared, _SAMPLE // 2 * bool(common))]))
    )
    size = sum(len({x.word for x in new.readings[lexeme.key]}) for lexeme in sample)
    fitting = sum(len({x.word for x in pair.read}) for pair in pairs if pair.lexeme in sample)
    shown = {part for pair in pairs for reading in pair.read for part in _parts(reading)}
    shows = _share(sum(host.usage[part] for part in shown), host.usage.total())
    return _Likeness(_share(fitting, size), shows, known, found)


def _score(host: InflectionClass, new: InflectionClass, likeness: _Likeness) -> float:
    """How surely a proposed class is a kept one over again; 0 if it is not."""
    fits, shows, known, found = likeness
    if host.status == "rejected":
        return (fits + shows) * (min(fits, shows) >= 0.8 and (found >= 0.5 or min(fits, shows) >= 0.95))
    same_pos = bool(new.pos) and new.pos == host.pos
    other_pos = bool(new.pos and host.pos) and not same_pos
    inside_host = min(known, fits) >= 0.5 and (shows >= 0.5 or not _is_labelled(new))
    # More text shows more cells. But a class of two or three, such as nouns, also lies inside the verbs.
    host_grown = found >= 0.5 and shows >= 0.6
    same_cells = not other_pos and min(fits, shows) >= (0.4 if same_pos else 0.85)
    return (fits + shows + known + found) * (inside_host or host_grown or same_cells)


def _was_deleted(grammar: Grammar, cls: InflectionClass) -> bool:
    """Whether a class has the cells of one that was deleted in an editor, of which only digests are left."""
    templates = {str(cell.template) for cell in cls.cells}
    for decision in (x for x in grammar.decisions if (x.about, x.says) == ("class", "status")):
        common = sum(any(is_named(name, template) for name in decision.words) for template in templates)
        lemmas = sum(any(is_named(name, x.lemma) for name in decision.lemmas) for x in cls.lexemes)
        if common >= 0.6 * max(len(templates), len(decision.words)) and 2 * lemmas > len(decision.lemmas):
            return True
    return False


def around_hosts(
    grammar: Grammar, counts: Mapping[str, int], replaced: Sequence[InflectionClass]
) -> tuple[Grammar, dict[str, str]]:
    """The grammar with its new classes poured into those that they repeat; and the host of each."""
    fold = grammar.orthography.normalize
    kept = [cls for cls in grammar.classes if not cls.id.startswith(NEW) and (cls.decided or cls.automatic)]
    if not kept and not any((x.about, x.says) == ("class", "status") for x in grammar.decisions):
        return grammar, {}
    matcher = Matcher({*counts, *(fold(word.form) for word in grammar.words)})
    olds = [_Attested(grammar, matcher, cls) for cls in kept]
    news = [_Attested(grammar, matcher, cls) for cls in grammar.classes if cls.id.startswith(NEW)]
    twins = _twins(grammar, [old for old in olds if old.cls.decided], news)
    explained: dict[str, list[Reading]] = defaultdict(list)
    for old in (old for old in olds if old.cls.status != "rejected"):
        for reading in (reading for readings in old.readings.values() for reading in readings):
            explained[reading.word].append(reading)
    taught = {word.lemma for word in grammar.words}
    left: dict[str, list[Lexeme]] = {}
    for new in news:
        host = twins.get(new.cls.id)
        lexemes = list(new.cls.listed)
        if host and host.cls.status == "rejected":
            # Answers make it a new claim about any lexeme that the rejected class did not have.
            is_new_claim = _is_labelled(new.cls) and not _is_labelled(host.cls)
            lexemes = [
                x
                for x in lexemes
                if (x.lemma in taught and not new.cls.automatic)
                or (is_new_claim and x.lemma not in host.by_lemma)
            ]
        elif not host and _was_deleted(grammar, new.cls):
            lexemes = [x for x in lexemes if x.lemma in taught and not new.cls.automatic]
        left[new.cls.id] = lexemes
    for host in dict.fromkeys(host for host in twins.values() if host.cls.status != "rejected"):
        grammar = withdrawn(grammar, host.cls.id)
        for new in (new for new in news if twins.get(new.cls.id) is host):
            pairs = _pairs(grammar, host, new, left[new.cls.id])
            elsewhere = {x.key for x in left[new.cls.id] if _is_explained(new, x, explained)}
            grammar, placed = offer(grammar, host.cls.id, Twin(new.cls, pairs, elsewhere))
            left[new.cls.id] = [lexeme for lexeme in left[new.cls.id] if lexeme.key not in placed]
    classes = {cls.id: cls for cls in grammar.classes}
    named = {x.name for x in grammar.decisions if x.about == "lexeme" and x.says != "status"}
    on_offer = {x.key for cls in replaced if not cls.inflects for x in cls.lexemes}
    for new in news:
        # Whole words that were on offer stay so, although a class that predicts them is now approved.
        staying = {
            x.key for x in new.cls.lexemes if x.lemma in named or (x.key in on_offer and not new.cls.inflects)
        }
        lexemes = [x for x in left[new.cls.id] if x.key in staying or not _is_explained(new, x, explained)]
        is_remnant = (
            len(lexemes) <= len(new.cls.lexemes) / 5 and not _is_labelled(new.cls) and new.cls.inflects
        )
        if new.cls.lexemes and (not lexemes or (is_remnant and named.isdisjoint(x.lemma for x in lexemes))):
            del classes[new.cls.id]
        else:
            keys = {lexeme.key for lexeme in lexemes}
            rest = (x for x in new.cls.lexemes if x.key in keys or x.status == "rejected")
            classes[new.cls.id] = replace(new.cls, lexemes=tuple(_agreeing(new, x, olds) for x in rest))
    return replace(grammar, classes=tuple(classes.values())), {x: host.cls.id for x, host in twins.items()}


def _twins(grammar: Grammar, hosts: Sequence[_Attested], news: Sequence[_Attested]) -> dict[str, _Attested]:
    ranked = sorted(hosts, key=lambda host: (not host.cls.edited, -len(host.cls.lexemes)))
    twins: dict[str, _Attested] = {}
    spare: list[tuple[float, str, _Attested]] = []
    for new in news:
        # What was built from glossed text joins only a class of its own kind.
        own = [x for x in ranked if not new.cls.automatic or x.cls.method == new.cls.method or x.cls.slots]
        near = sorted(own, key=lambda host: -len(host.words & new.words))[:3]
        alike = (x for x in own if not (x.cls.pos and new.cls.pos) or x.cls.pos == new.cls.pos)
        scores = {}
        for host in dict.fromkeys([*near, *islice(alike, _STRANGERS)]):
            likeness = _likeness(grammar, host, new)
            scores[host] = _score(host.cls, new.cls, likeness)
            if host.cls.method == "manual" and host.cls.status != "rejected" and likeness.shows >= 0.5:
                spare.append((likeness.fits * likeness.shows, new.cls.id, host))
        if max(scores.values(), default=0):
            twins[new.cls.id] = max(scores, key=scores.__getitem__)
    # A class that was written by hand may have few cells and no lexemes. It takes the likeliest that is left.
    for score, class_id, host in sorted(spare, key=lambda option: -option[0]):
        if score >= 0.2 and class_id not in twins and host not in twins.values():
            twins[class_id] = host
    return twins


def _is_explained(new: _Attested, lexeme: Lexeme, explained: Mapping[str, Iterable[Reading]]) -> bool:
    """Whether kept classes already say all that a proposed lexeme does."""
    if not _is_labelled(new.cls) and not new.cls.automatic:
        return all(x.word in explained for x in new.readings[lexeme.key])
    return all(
        any(
            (old.lexeme.lemma, old.lexeme.gloss if lexeme.gloss else "") == (lexeme.lemma, lexeme.gloss)
            and (
                set(old.tags) == set(reading.tags)
                or (new.cls.inflects and not (reading.cell.tags or new.cls.slots))
            )
            for old in explained.get(reading.word, ())
        )
        for reading in new.readings[lexeme.key]
    )


def _agreeing(new: _Attested, lexeme: Lexeme, olds: Sequence[_Attested]) -> Lexeme:
    """A proposed lexeme that a kept class also has, with the irregular forms that a person gave it there."""
    exceptions = dict(lexeme.exceptions)
    for old in (old for old in olds if old.cls.status != "rejected" and old.cls.pos == new.cls.pos):
        for twin in (
            x for x in old.by_lemma.get(lexeme.lemma, ()) if x.status == "member" and x.confidence is None
        ):
            cells = {frozenset((*cell.tags, old.cls.pos)): cell for cell in old.cls.cells if cell.tags}
            for cell in (
                cell for cell in new.cls.cells if cell.tags and not (new.cls.slots or old.cls.slots)
            ):
                if (
                    theirs := cells.get(frozenset((*cell.tags, new.cls.pos)))
                ) and theirs.key not in twin.guessed:
                    variants = (x for x in old.cls.cells if x.tags == theirs.tags)
                    forms = tuple(
                        dict.fromkeys(form for x in variants for form in old.inflector.forms(twin, x))
                    )
                    is_said = forms or theirs.key in dict(twin.exceptions)
                    if is_said and not set(forms).issuperset(new.inflector.forms(lexeme, cell)):
                        exceptions[cell.key] = forms
    return (
        lexeme
        if tuple(exceptions.items()) == lexeme.exceptions
        else replace(lexeme, exceptions=tuple(exceptions.items()))
    )
