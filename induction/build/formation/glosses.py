"""Patterns that glossed words state outright: compound stems, and affixes that change a part of speech."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain

from grammars.formation import Pattern
from grammars.formed import compound_roots
from grammars.model import Grammar, Status, Tags
from grammars.morphs import METHOD, Morph, parse_of, part_of_speech
from induction.build.formation.derivation import Entry, model

_COMPOUNDS = 3
"""The compounds that show a pattern."""

_SHARE = 0.08
"""The share of all the stems that must show a pattern for it to be in force. Rarer ones are mostly words that
were run together, and each makes the transducers several times as large."""

_OPEN = 0.1
"""The share of the stems from which a part of speech takes new words."""

_ROOTS, _REGULAR = 2, 0.75
"""The roots that show a derivational affix, and how many of its words must have the new part of speech."""


def from_glosses(grammar: Grammar, entries: Sequence[Entry]) -> Iterator[Pattern]:
    if glossed := [x for x in entries if x.cls.method == METHOD]:
        sizes = Counter(x.pos for x in glossed)
        found = chain(_compounds(glossed), _derivations(grammar, glossed))
        yield from (pattern for pattern in found if sizes[pattern.head] >= _OPEN * len(glossed))


def _status(stems: int, entries: Sequence[Entry]) -> Status:
    return "approved" if stems >= _SHARE * len(entries) else "proposed"


def _compounds(entries: Sequence[Entry]) -> Iterator[Pattern]:
    parts = {(x.lexeme.stem[0], x.lexeme.gloss): x.pos for x in entries if x.pos}
    found: dict[Pattern, list[Tags]] = defaultdict(list)
    for entry in (x for x in entries if x.lexeme.morphs):
        if roots := compound_roots(Morph(entry.lexeme.morphs, entry.lexeme.gloss)):
            first, *links, _ = roots
            change, gloss = ("", "".join(x.letters for x in links)), "".join(x.gloss for x in links)
            pattern = Pattern("compound", (), change, head=entry.pos, gloss=gloss)
            found[pattern].append(parts.get((first.letters, first.gloss), ()))
    for pattern, firsts in found.items():
        if len(firsts) >= _COMPOUNDS:
            base = firsts[0] if len(set(firsts)) == 1 else ()
            yield replace(pattern, base=base, status=_status(len(firsts), entries))


def _derivations(grammar: Grammar, entries: Sequence[Entry]) -> Iterator[Pattern]:
    """A word's own part of speech differs from its root's, and the affix next to the root is the reason."""
    roots = {(x.lexeme.lemma, x.lexeme.gloss): x.cls.pos for x in entries if x.cls.pos}
    uses: dict[tuple[str, Morph], dict[str, set[str]]] = defaultdict(lambda: defaultdict(set))
    for word in (x for x in grammar.words if roots and x.morphs):
        parse = parse_of(word, grammar.orthography)
        if (
            parse
            and (old := roots.get((word.lemma, parse.stem.gloss)))
            and (new := part_of_speech(word, parse))
        ):
            for affix in (*parse.outwards("before")[:1], *parse.outwards("after")[:1]):
                if affix.joint == "-" and affix.letters and affix.is_known:
                    uses[old, affix][new].add(word.lemma)
    for (old, affix), lemmas in uses.items():
        new = max(lemmas, key=lambda pos: len(lemmas[pos]))
        least = max(_ROOTS, _REGULAR * sum(map(len, lemmas.values())))
        if new != old and len(lemmas[new]) >= least and (own := [x for x in entries if x.pos == (new,)]):
            prefix, suffix = (affix.letters, "") if affix.side == "before" else ("", affix.letters)
            yield Pattern(
                "derivation",
                (old,),
                ("", suffix),
                head=(new,),
                like=model(own),
                prefix=prefix,
                gloss=affix.gloss,
                status=_status(len(lemmas[new]), entries),
            )
