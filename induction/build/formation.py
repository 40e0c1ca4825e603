"""Patterns of clitics and compounds, from the words that were taught.

A compound pattern says that some known word, changed at its end, may stand before any word of one part of
speech. It is kept if it gives many taught words their own lemmas, and seldom gives one a wrong lemma.
A clitic goes on every host of the kind that it was seen on, and the kind is as narrow as the examples allow.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain

from grammars.formation import SHORTEST, Pattern, is_clitic
from grammars.forms import Inflector
from grammars.model import Grammar, Tags, Word
from grammars.morphs import unmarked
from induction.alignment import shared_start
from induction.teaching.answers import bare_lemma, is_answer

_DROPPED, _ADDED = 3, 2
"""The most letters that the first part of a compound loses, and the longest linking element."""

_PRECISION = 0.75
"""How often a pattern must give the right lemma. The guesser, which it comes before, does about as well."""

_FIRST, _FURTHER, _SHARE = 10, 3, 0.01
"""The different parts that a first pattern must show, and a further one; the first one's share of lemmas."""

_HOSTS = 2
"""Words that show a kind of host."""

_LIFT = 1.5
"""A tag narrows the hosts if they have it so many times as often as other words do."""


def with_formation(grammar: Grammar) -> Grammar:
    """A grammar with the patterns that its taught words show, beside those that a person gave."""
    words = [word for word in grammar.words if is_answer(word) and word.tags]
    plain = [word for word in words if not any(map(is_clitic, word.tags))]
    hosted = [word for word in words if any(map(is_clitic, word.tags[1:]))]
    found = grammar.formation.relearnt(chain(_clitics(grammar, hosted, plain), _compounds(grammar, plain)))
    return grammar if found == grammar.formation else replace(grammar, formation=found)


def _compounds(grammar: Grammar, words: Sequence[Word]) -> Iterator[Pattern]:
    fold = grammar.orthography.normalize
    readings: dict[str, set[tuple[str, str]]] = defaultdict(set)
    beginnings: dict[str, set[tuple[Tags, str]]] = defaultdict(set)
    for word in words:
        form, lemma = fold(word.form), bare_lemma(grammar, word.lemma)
        readings[form].add((lemma, word.tags[0]))
        for size in range(max(SHORTEST, len(lemma) - _DROPPED), len(lemma) + 1):
            beginnings[lemma[:size]].add((word.tags[:1], lemma[size:]))
        if len(form) >= SHORTEST and word.tags[1:]:
            beginnings[form].add((word.tags, ""))
    right: dict[Pattern, dict[str, int]] = defaultdict(dict)
    wrong: dict[Pattern, set[str]] = defaultdict(set)
    for form, own in readings.items():
        lemmas = {lemma for lemma, _ in own}
        for cut in range(SHORTEST, len(form) - SHORTEST + 1):
            heads = [head for head in readings.get(form[cut:], ()) if len(head[0]) >= SHORTEST]
            for base, old, new in _sources(form[:cut], beginnings) if heads else ():
                for head, pos in heads:
                    size = min(len(head), cut - len(new) + len(old), SHORTEST + 1)
                    for shortest in range(SHORTEST, size + 1):
                        pattern = Pattern("compound", base, (old, new), head=(pos,), shortest=shortest)
                        if (form[:cut] + head, pos) in own:
                            right[pattern][form[:cut] + head] = cut
                        elif form[:cut] + head not in lemmas:
                            wrong[pattern].add(min(lemmas))
    sizes = Counter(pos for _, pos in set().union(*readings.values()))
    for pos in sorted(sizes):
        own_right = {x: lemmas for x, lemmas in right.items() if x.head == (pos,) and len(lemmas) >= _FURTHER}
        yield from _cover(own_right, wrong, max(_FIRST, _SHARE * sizes[pos]))


def _sources(first: str, beginnings: dict[str, set[tuple[Tags, str]]]) -> Iterator[tuple[Tags, str, str]]:
    """The tags of each known word that a first part may come from, with its old ending and its new one."""
    for size in range(max(SHORTEST, len(first) - _ADDED), len(first) + 1):
        new = first[size:]
        for tags, old in beginnings.get(first[:size], ()):
            if not (new and (tags[1:] or old[:1] == new[:1])):
                yield tags, old, new


def _cover(
    right: dict[Pattern, dict[str, int]], wrong: dict[Pattern, set[str]], needed: float
) -> Iterator[Pattern]:
    """The patterns that each explain the most lemmas that the earlier ones do not. `right` has their cuts."""
    explained: set[str] = set()

    def score(pattern: Pattern) -> int | None:
        new = {lemma: cut for lemma, cut in right[pattern].items() if lemma not in explained}
        risk = len(wrong[pattern] - right[pattern].keys() - explained)
        # Many compounds of one first part, or of one head, show that word and not a pattern.
        firsts, heads = {x[:cut] for x, cut in new.items()}, {x[cut:] for x, cut in new.items()}
        is_good = min(len(firsts), len(heads)) >= needed and len(new) >= _PRECISION * (len(new) + risk)
        return len(new) - risk if is_good else None

    while scores := {pattern: own for pattern in right if (own := score(pattern)) is not None}:
        best = min(
            scores,
            key=lambda x: (-scores[x], len(x.base), len("".join(x.change)), x.base, x.change, x.shortest),
        )
        explained |= right[best].keys()
        needed = _FURTHER
        yield best


def _clitics(grammar: Grammar, hosted: Sequence[Word], plain: Sequence[Word]) -> Iterator[Pattern]:
    seen: dict[str, list[tuple[Tags, tuple[str, str] | None]]] = defaultdict(list)
    clitics: dict[str, set[str]] = defaultdict(set)
    forms, fold = _HostForms(grammar, plain), grammar.orthography.normalize
    for word in hosted:
        tags, own = tuple(x for x in word.tags if not is_clitic(x)), [x for x in word.tags if is_clitic(x)]
        letters, form = "".join(own).replace("=", ""), fold(word.form)
        is_after = all(x[0] == "=" for x in own)
        host = form.removesuffix(letters) if is_after else form.removeprefix(letters)
        if tags and host not in ("", form) and (is_after or all(x[0] != "=" for x in own)):
            seen[tags[0]].append((tags, _change(forms.of(word.lemma, tags), host)))
            clitics[tags[0]].add("".join(own))
    for pos, examples in sorted(seen.items()):
        # Parts of speech that share most of their clitics probably share the rest.
        akin = (x for x in clitics.values() if 2 * len(x & clitics[pos]) >= min(len(x), len(clitics[pos])))
        every = tuple(sorted(set().union(*akin)))
        others = [word.tags for word in plain if word.tags[0] == pos]
        for kind in _kinds(pos, [tags for tags, _ in examples], others):
            changes = Counter(change for tags, change in examples if change and set(kind) <= set(tags))
            least = max(_HOSTS, changes.total() / 10)
            usual = [x for x, count in changes.items() if count >= least or _moves_accent(*x)]
            yield from (Pattern("clitic", kind, change, every) for change in sorted(usual or [("", "")]))


def _moves_accent(old: str, new: str) -> bool:
    """Whether a change is only one of accents. Chance seldom gives that, so one example is enough."""
    return old != new and unmarked(old) == unmarked(new)


def _change(forms: set[str], host: str) -> tuple[str, str] | None:
    """How the nearest of some forms changes to become a host. None if none is near."""
    ends = ((form[(size := shared_start(form, host)) :], host[size:]) for form in sorted(forms))
    return min(
        (x for x in ends if max(map(len, x)) <= 5 and x[1] != host),
        key=lambda x: len(x[0] + x[1]),
        default=None,
    )


def _kinds(pos: str, hosts: list[Tags], others: list[Tags]) -> list[Tags]:
    """Sets of tags that together cover the hosts of one part of speech."""
    usual, kinds, left = Counter(tag for tags in others for tag in set(tags)), list[Tags](), hosts
    while True:
        counts = Counter(tag for tags in left for tag in tags[1:])
        lifts = {tag: n / len(left) * (len(others) + 1) / (usual[tag] + 1) for tag, n in counts.items()}
        telling = [
            tag for tag, n in counts.items() if n >= max(_HOSTS, len(left) / 3) and lifts[tag] >= _LIFT
        ]
        if not telling:
            return [(pos,)] if len(left) >= max(_HOSTS + 1, len(hosts) / 10) else kinds
        best = max(telling, key=lambda tag: (counts[tag], lifts[tag], tag))
        kinds.append((pos, best))
        left = [tags for tags in left if best not in tags]


class _HostForms:
    """The forms that the taught words and the classes give a lemma with some tags."""

    def __init__(self, grammar: Grammar, words: Sequence[Word]) -> None:
        self._fold = grammar.orthography.normalize
        self._taught, self._listed = defaultdict(set), defaultdict(list)
        for word in words:
            self._taught[word.lemma, frozenset(word.tags)].add(word.form)
        for cls in (cls for cls in grammar.classes if cls.status != "rejected"):
            inflector = Inflector(grammar, cls)
            for lexeme in cls.members:
                self._listed[lexeme.lemma].append((inflector, lexeme))

    def of(self, lemma: str, tags: Tags) -> set[str]:
        made = (
            x.word
            for inflector, lexeme in self._listed.get(lemma, ())
            for x in inflector.tagged(lexeme, tags)
        )
        return set(map(self._fold, self._taught.get((lemma, frozenset(tags))) or made))
