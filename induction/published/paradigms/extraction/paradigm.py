"""Paradigms: what is left of tables when their stems are taken out (Ahlberg, Forsberg and Hulden 2014).

`Haus, Häuser` and `Mann, Männer` both leave `{1}a{2}, {1}ä{2}er`. A table that lacks some cells, or that was
aligned in an unusual way, joins a commoner or fuller paradigm if that gives all of its forms.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from grammars.model import Stem, Tags
from grammars.progress import Progress, silent
from induction.alignment import Literals, align
from induction.published.paradigms.table import Forms, Table

_FEW = 2
"""So many tables join a fuller paradigm even if it is rarer than theirs."""


@dataclass(eq=False)
class AbstractParadigm:
    citation: Literals
    cells: dict[Tags, tuple[Literals, ...]]
    pos: str
    members: list[tuple[Table, Stem]] = field(default_factory=list)

    def forms(self, stem: Stem) -> Forms:
        return {tags: tuple(fill(one, stem) for one in variants) for tags, variants in self.cells.items()}

    def gives(self, stem: Stem, tags: Tags, forms: tuple[str, ...]) -> bool:
        return forms == tuple(fill(literals, stem) for literals in self.cells.get(tags, ()))

    def fit(self, table: Table, misses: int = 0) -> Stem | None:
        """A stem that gives the table's lemma and all but so many of its forms."""
        for stem in stems(self.citation, table.lemma):
            left = misses
            for tags, forms in table.forms.items():
                left -= not self.gives(stem, tags, forms)
                if left < 0:
                    break
            else:
                return stem
        return None


def fill(literals: Literals, stem: Stem) -> str:
    if len(stem) == 1:
        return literals[0] + stem[0] + literals[1]
    return literals[0] + "".join(map(str.__add__, stem, literals[1:]))


def stems(literals: Literals, word: str, limit: int = 24) -> list[Stem]:
    """The first few stems that give a word, those that put the changes nearest its end first."""
    if len(literals) == 1:
        return [()] * (word == literals[0])
    if not (word.endswith(literals[-1]) and word.startswith(literals[0])):
        return []
    inside = word[len(literals[0]) : len(word) - len(literals[-1])]
    return [stem for stem, _ in zip(_cuts(inside, literals[1:-1]), range(limit), strict=False)]


def _cuts(word: str, infixes: Literals) -> Iterator[Stem]:
    if not infixes:
        yield from [(word,)] * bool(word)
        return
    # Placing each infix as early as it can stand shows at once whether there is any way to go on.
    earliest = 0
    for infix in infixes:
        start = word.find(infix, earliest + 1)
        if start < 0:
            return
        earliest = start + len(infix)
    for end in range(len(word) - 1, earliest - 1, -1):
        if word.endswith(infixes[-1], 0, end):
            yield from ((*rest, word[end:]) for rest in _cuts(word[: end - len(infixes[-1])], infixes[:-1]))


def aligned(tables: Sequence[Table], progress: Progress = silent) -> list[AbstractParadigm]:
    """Tables grouped by what alignment leaves of them."""
    words = [(table.lemma, list(dict.fromkeys(sum(table.forms.values(), ())))) for table in tables]
    found: dict[object, AbstractParadigm] = {}
    for table, (stem, citation, cut) in zip(tables, align(words, progress), strict=True):
        cells = {tags: tuple(map(cut.__getitem__, forms)) for tags, forms in table.forms.items()}
        paradigm = found.setdefault(
            (citation, table.pos, *cells.items()), AbstractParadigm(citation, cells, table.pos)
        )
        paradigm.members.append((table, stem))
    return list(found.values())


def paradigms(tables: Sequence[Table], progress: Progress = silent) -> list[AbstractParadigm]:
    """The paradigms of some tables, commonest first."""
    hosts: list[AbstractParadigm] = []
    holding: dict[Tags, list[AbstractParadigm]] = {}
    for guest in sorted(aligned(tables, progress), key=lambda one: (-len(one.cells), -len(one.members))):
        _join(guest, min((holding.get(tags, []) for tags in guest.cells), key=len))
        if guest.members:
            hosts.append(guest)
            for tags in guest.cells:
                holding.setdefault(tags, []).append(guest)
    return sorted(hosts, key=lambda one: -len(one.members))


def _join(guest: AbstractParadigm, hosts: list[AbstractParadigm]) -> None:
    """Move the guest's tables to the commonest paradigms that give their forms."""
    size, sample = len(guest.members), guest.members[0][0]
    open_to = [
        host
        for host in hosts
        if size <= max(_FEW, len(host.members)) and host.pos == guest.pos and host.fit(sample) is not None
    ]
    for host in sorted(open_to, key=lambda one: -len(one.members)):
        fits = [host.fit(table) for table, _ in guest.members]
        pairs = list(zip(guest.members, fits, strict=True))
        host.members += [(table, stem) for (table, _), stem in pairs if stem is not None]
        guest.members = [member for member, stem in pairs if stem is None]
