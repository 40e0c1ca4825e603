"""Lexemes that a rule makes one.

Before `z -> c / _ + e` was known, `utilice` and `utilicen` made a stem `utilic` of their own. In the class of
`utilizar` it is given back its `z`; in another class, where it fills few cells, it is dropped.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from grammars.edits.common import put
from grammars.forms import Inflector
from grammars.model import Grammar, InflectionClass, Lexeme, Stem
from induction.build.alternations.attested import Attested, moved
from induction.build.alternations.edge import PLUS

_REACH = 1
"""How many letters may stand between a change and the edge of the stem, as `n` does in `nación`."""


def restore_stems(grammar: Grammar, words: Attested) -> Grammar:
    """Give each stem that is the rule's output the letters of its input, and join it to its other half."""
    for cls in words.governed(grammar):
        if stems := _restorations(grammar, cls, words):
            grammar = put(grammar, _restored(grammar, cls, stems))
    return grammar


def _sources(stem: Stem, words: Attested, *, prefixed: bool, silent: list[str]) -> Iterator[Stem]:
    """The stems that the rule might turn into this one, with or without letters that other rules drop."""
    first = stem[0]
    inside = PLUS not in words.rewrite.left[-1:] + words.rewrite.right[:1]
    for old, new in words.rewrite.changes:
        for gap in range(_REACH + 1 if inside else 1):
            for last in [stem[-1], *(stem[-1].removesuffix(x) for x in silent if stem[-1].endswith(x))]:
                end = len(last) - gap
                if end > len(new) and last.endswith(new, 0, end):
                    yield (*stem[:-1], last[: end - len(new)] + old + last[end:])
            if prefixed and len(first) > gap + len(new) and first.startswith(new, gap):
                yield (first[:gap] + old + first[gap + len(new) :], *stem[1:])


def _restorations(grammar: Grammar, cls: InflectionClass, words: Attested) -> dict[Stem, Stem]:
    rejected = {lexeme.stem for lexeme in cls.lexemes if lexeme.status == "rejected"}
    others = words.without(grammar).rewrites_for(cls)
    silent = [old for rewrite in others for old, new in rewrite.changes if not new]
    prefixed = any(cell.template.prefix for cell in cls.cells)
    pairs = [
        (lexeme, stem)
        for lexeme in cls.listed
        for stem in _sources(lexeme.stem, words, prefixed=prefixed, silent=silent)
        if stem not in rejected
    ]
    sources = [Lexeme("", stem) for stem in dict.fromkeys(stem for _, stem in pairs)]
    ruled = words.respelled(grammar, cls, sources)
    pairs = [(lexeme, stem) for lexeme, stem in pairs if stem in ruled]
    had = words.words(grammar, cls, dict.fromkeys(lexeme for lexeme, _ in pairs))
    has = words.words(grammar, cls, (source for source in sources if source.stem in ruled))
    better = {x.stem: stem for x, stem in pairs if had[x.stem] and had[x.stem] < has[stem]}
    equal = {x.stem: stem for x, stem in pairs if had[x.stem] == has[stem]}
    # Where the corpus cannot tell, as with `expliqu` seen only before `e`, follow the stems where it can.
    genuine = sum(not had[lexeme.stem] <= has[stem] for lexeme, stem in pairs)
    telling = all(old and new for old, new in words.rewrite.changes) and len(better) > 4 * genuine
    stems = equal | better if telling else better
    return {old: new for old, new in stems.items() if new not in stems}


def _restored(grammar: Grammar, cls: InflectionClass, stems: dict[Stem, Stem]) -> InflectionClass:
    inflector = Inflector(grammar, cls)
    keys = {cell.key: [cell.key] for cell in cls.cells + cls.suggested}
    lexemes = {lexeme.stem: lexeme for lexeme in cls.lexemes}
    for old, new in stems.items():
        half = moved(lexemes[old], new, inflector, inflector, keys)
        if new not in lexemes:
            lexemes[old] = half
        elif whole := _joined(lexemes[new], half, inflector.lemma(new)):
            lexemes[new] = whole
            del lexemes[old]
    distinct = {lexeme.stem for lexeme in lexemes.values()}
    return (
        replace(cls, lexemes=tuple(lexemes.values()), edited=True) if len(distinct) == len(lexemes) else cls
    )


def _joined(one: Lexeme, other: Lexeme, regular_lemma: str) -> Lexeme | None:
    """Two halves as one lexeme, unless a person has said different things of them."""
    lemmas = {one.lemma, other.lemma} - {regular_lemma}
    exceptions = dict(other.exceptions) | dict(one.exceptions)
    if len(lemmas) > 1 or any(exceptions[key] != forms for key, forms in other.exceptions):
        return None
    return replace(
        one,
        lemma=min(lemmas, default=regular_lemma),
        exceptions=tuple(exceptions.items()),
        status="member" if "member" in (one.status, other.status) else one.status,
        note=" ".join(dict.fromkeys(filter(None, [one.note, other.note]))),
    )


def drop_fragments(grammar: Grammar, words: Attested) -> Grammar:
    """Drop a lexeme whose words now all belong to one in another class, if they fill few of its own cells.

    The noun `avance`, `avances` fills its table, and stays although `avanzar` has both words.
    """
    owners: dict[str, list[tuple[InflectionClass, set[str]]]] = defaultdict(list)
    for cls in words.governed(grammar):
        ruled = words.respelled(grammar, cls, cls.members)
        lexemes = [lexeme for lexeme in cls.members if lexeme.stem in ruled]
        plain = words.words(words.without(grammar), cls, lexemes)
        for stem, own in words.words(grammar, cls, lexemes).items():
            for word in own - plain[stem]:
                owners[word].append((cls, own))
    for cls in grammar.classes if owners else ():
        if cls.status != "rejected" and (gone := _fragments(grammar, cls, owners, words)):
            grammar = put(grammar, replace(cls, lexemes=tuple(x for x in cls.lexemes if x.stem not in gone)))
    return grammar


def _fragments(
    grammar: Grammar,
    cls: InflectionClass,
    owners: dict[str, list[tuple[InflectionClass, set[str]]]],
    words: Attested,
) -> set[Stem]:
    inflector = Inflector(grammar, cls)
    near = words.near(grammar, cls, cls.listed, owners)
    untouched = (x for x in near if not x.note and not x.exceptions and x.lemma == inflector.lemma(x.stem))
    return {
        stem
        for stem, own in words.words(grammar, cls, untouched).items()
        if 2 * len(own) <= len(cls.cells)
        for word in own & owners.keys()
        for host, whole in owners[word]
        if own < whole and host.id != cls.id and (host.status == "approved" or cls.status != "approved")
    }
