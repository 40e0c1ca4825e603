"""Patterns of clitics.

A clitic goes on every host of the kind that it was seen on, and the kind is as narrow as the examples allow.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from heapq import nlargest
from itertools import product

from grammars.formation import Pattern, is_clitic
from grammars.forms import Inflector
from grammars.matching import FormIndex
from grammars.model import Grammar, Tags, Word
from grammars.morphs import unmarked
from induction.alignment import shared_start
from induction.build.formation.harmony import harmony, last_vowel

_HOSTS = 2
"""Words that show a kind of host."""

_LIFT = 1.5
"""A tag narrows the hosts if they have it so many times as often as other words do."""

_MANY, _HEARD = 10, 3
"""The recurring clitics that show what a clitic is like; the hosts of one that count towards harmony."""

_COMMON, _LENGTHS = 100, (2, 3, 4)
"""In text, an enclitic is among so many commonest words, and has so many letters."""

_ENDING, _SERIES, _CHOOSY = 2, 3, 0.3
"""The letters that tell a kind of host; the clitics that must share it; its share of their hosts."""


def taught_clitics(
    grammar: Grammar, hosted: Sequence[Word], plain: Sequence[Word], vowels: Collection[str]
) -> Iterator[Pattern]:
    seen: dict[str, list[tuple[Tags, tuple[str, str] | None]]] = defaultdict(list)
    clitics: dict[str, set[str]] = defaultdict(set)
    hosts: dict[str, list[str]] = defaultdict(list)
    forms, fold = _HostForms(grammar, plain), grammar.orthography.normalize
    for word in hosted:
        tags, own = tuple(x for x in word.tags if not is_clitic(x)), [x for x in word.tags if is_clitic(x)]
        letters, form = "".join(own).replace("=", ""), fold(word.form)
        is_after = all(x[0] == "=" for x in own)
        host = form.removesuffix(letters) if is_after else form.removeprefix(letters)
        if tags and host not in ("", form) and (is_after or all(x[0] != "=" for x in own)):
            seen[tags[0]].append((tags, _change(forms.of(word.lemma, tags), host)))
            clitics[tags[0]].add("".join(own))
            hosts["".join(own)].append(host)
    harmonies = _harmonies({x: own for x, own in hosts.items() if not _is_stray(x, hosts)}, vowels)
    for pos, examples in sorted(seen.items()):
        # Parts of speech that share most of their clitics probably share the rest.
        akin = (x for x in clitics.values() if 2 * len(x & clitics[pos]) >= min(len(x), len(clitics[pos])))
        series = defaultdict(list)
        for clitic in sorted(set().union(*akin) & harmonies.keys()):
            series[harmonies[clitic]].append(clitic)
        others = [word.tags for word in plain if word.tags[0] == pos]
        for kind in _kinds(pos, [tags for tags, _ in examples], others):
            changes = Counter(change for tags, change in examples if change and set(kind) <= set(tags))
            least = max(_HOSTS, changes.total() / 10)
            usual = [x for x, count in changes.items() if count >= least or _moves_accent(*x)]
            for change, ((after, rest), own) in product(sorted(usual or [("", "")]), series.items()):
                yield Pattern("clitic", kind, change, tuple(own), after=after, not_after=rest)


def _is_stray(clitic: str, hosts: Mapping[str, list[str]]) -> bool:
    """Whether it is seen once, and is unlike the many that recur: probably two words run together."""
    usual = [x for x, own in hosts.items() if own[1:]]
    akin = [len(x) for x in usual if (x[0] == "=") == (clitic[0] == "=")]
    return not hosts[clitic][1:] and len(usual) >= _MANY and len(clitic) > max(akin, default=-2) + 2


def _harmonies(hosts: Mapping[str, list[str]], vowels: Collection[str]) -> dict[str, tuple[str, str]]:
    """Enclitics with the same first vowel share a `harmony`, unless their own hosts deny it."""
    alike: dict[str, list[str]] = defaultdict(list)
    for clitic in (x for x in hosts if x[0] == "="):
        alike[last_vowel(clitic[::-1], vowels)].append(clitic)
    found = dict.fromkeys(hosts, ("", ""))
    every = [host for own in hosts.values() for host in own[:_HEARD]]
    for clitics in alike.values():
        after, others = harmony([host for x in clitics for host in hosts[x][:_HEARD]], every, vowels)
        for clitic in clitics if after else ():
            if 4 * sum(last_vowel(x, vowels) not in after for x in hosts[clitic]) <= len(hosts[clitic]):
                found[clitic] = after, others
    return found


def text_clitics(grammar: Grammar, counts: Mapping[str, int]) -> Iterator[Pattern]:
    """A series of common short words that are also written onto words of one kind, as `se` and `lo` are.

    A suffix that happens to spell a word has no such series, or goes on words of every ending. Proclitics
    are not looked for, since text alone does not tell them from preverbs.
    """
    free = {word for word in nlargest(_COMMON, counts, key=counts.__getitem__) if len(word) in _LENGTHS}
    ends = tuple(free)
    hosts: dict[str, dict[str, set[str]]] = defaultdict(lambda: defaultdict(set))
    for word, size in ((word, size) for word in counts if word.endswith(ends) for size in _LENGTHS):
        if word[-size:] in free and len(host := word[:-size]) > _ENDING + 1 and host in counts:
            hosts[host[-_ENDING:]][word[-size:]].add(host)
    uses = sum((Counter({x: len(own) for x, own in seen.items()}) for seen in hosts.values()), Counter[str]())
    series = set[str]()
    for seen in hosts.values():
        choosy = {x for x, own in seen.items() if len(own) >= _CHOOSY * uses[x]}
        if sum(len(seen[x]) >= _HOSTS for x in choosy) >= _SERIES:
            series |= choosy
    if not series:
        return
    index = FormIndex(grammar, (x for x in grammar.classes if x.pos and x.status != "rejected"))
    takers = {
        x: set[str]().union(*(seen[y] for y in series & seen.keys())) for x, seen in sorted(hosts.items())
    }
    sizes = Counter(word[-_ENDING:] for word in counts)
    rates = {x: len(own) / sizes[x] for x, own in takers.items() if len(own) > _HOSTS}
    for ending, rate in rates.items():
        if rate >= _CHOOSY * max(rates.values()) and len(series & hosts[ending].keys()) > 1:
            tags = _shared_tags([[x.tags for x in index.readings(host)] for host in sorted(takers[ending])])
            change = ("", "") if tags[1:] else (ending, ending)
            yield Pattern("clitic", tags, change, tuple(f"={x}" for x in sorted(series)))


def _shared_tags(hosts: list[list[Tags]]) -> Tags:
    """The analysis that most of some words have, if it has no stand-in for a missing label."""
    found = Counter(tags for own in hosts for tags in dict.fromkeys(own) if "~" not in "".join(tags))
    return next((tags for tags, count in found.most_common(1) if 2 * count > len(hosts)), ())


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
