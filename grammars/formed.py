"""What the patterns of word formation make. Every export agrees with this.

`Arbeit` with a linking s and `Plätze` is `Arbeitsplätze`, a form of `Arbeitsplatz`. `dando` with `=le` is
`dándole`, `dar+V+GER+=le`. `rápido` with `amente` is a new lexeme in the class of `bien`.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from functools import cache

from grammars.formation import clitic_tags, is_clitic
from grammars.forms import Inflector, Reading, approved_readings, refused_forms
from grammars.model import Grammar, InflectionClass, Lexeme, Tags


def bases(grammar: Grammar, tags: Tags) -> list[str]:
    """With one tag, the lemmas that have it. With several, the words that have just those."""
    wanted = sorted(tags)
    if len(tags) == 1:
        found = [x.lemma for x in grammar.words if tags[0] in x.tags]
    else:
        found = [x.form for x in grammar.words if sorted(x.tags) == wanted]
    for cls in grammar.approved:
        inflector = Inflector(grammar, cls)
        if len(tags) > 1:
            found += [
                x.word for lexeme in cls.members for x in inflector.tagged(lexeme, tags) if not x.guessed
            ]
        elif any(tags[0] in inflector.tags_of(cell) for cell in cls.cells):
            found += [lexeme.lemma for lexeme in cls.members]
    refused = refused_forms(grammar)
    return sorted({text.replace("#", "") for text in found} - refused - {""})


def first_parts_by_head(grammar: Grammar) -> dict[tuple[Tags, int], set[str]]:
    """What may begin a compound, with no capital, by the tags and the fewest letters of its head."""
    found: dict[tuple[Tags, int], set[str]] = defaultdict(set)
    listed = cache(lambda tags: bases(grammar, tags))
    for pattern in (x for x in grammar.formation.patterns if x.kind == "compound"):
        parts = (pattern.changed(base) for base in listed(pattern.base) if len(base) >= pattern.shortest)
        found[pattern.head, pattern.shortest] |= {lowered(part[0]) + part[1:] for part in parts if part}
    return {key: parts for key, parts in found.items() if parts}


def lowered(letter: str) -> str:
    return small if len(small := letter.lower()) == 1 else letter


def raised(letter: str) -> str:
    return capital if len(capital := letter.upper()) == 1 else letter


def compounded(first: str, head: str) -> str:
    """A compound has a capital if its head does."""
    if head[:1] == lowered(head[:1]):
        return first + head
    return raised(first[0]) + first[1:] + lowered(head[0]) + head[1:]


def attached(host: str, clitics: str) -> str:
    return host + clitics.replace("=", "") if clitics[0] == "=" else clitics.replace("=", "") + host


def derived(grammar: Grammar) -> Grammar:
    """A grammar whose classes hold only the lexemes that derivation makes, and that are not listed."""
    new: dict[str, dict[str, Lexeme]] = {}
    for pattern in (x for x in grammar.formation.patterns if x.kind == "derivation"):
        if not (model := _model(grammar, pattern.like)):
            continue
        cls, features = model[0], model[1].features
        inflector, listed = Inflector(grammar, cls), {lexeme.lemma for lexeme in cls.lexemes}
        for base in filter(None, map(pattern.changed, bases(grammar, pattern.base))):
            lemma = compounded(pattern.prefix, base) if pattern.prefix else base
            lemma = (lowered if pattern.like[0] == lowered(pattern.like[0]) else raised)(lemma[0]) + lemma[1:]
            spelled = (
                lemma if model[1].stem[0][:1] == pattern.like[0] else grammar.orthography.normalize(lemma)
            )
            if lemma not in listed and (stem := next(inflector.stems(cls.citation, spelled), None)):
                new.setdefault(cls.id, {})[lemma] = Lexeme(lemma, stem, features=features)
    classes = (replace(cls, lexemes=tuple(new.get(cls.id, {}).values())) for cls in grammar.approved)
    return replace(grammar, classes=tuple(classes), words=())


def _model(grammar: Grammar, lemma: str) -> tuple[InflectionClass, Lexeme] | None:
    return next(((cls, x) for cls in grammar.approved for x in cls.members if x.lemma == lemma), None)


def formed_pairs(grammar: Grammar) -> Iterator[tuple[str, str]]:
    """Each word that is put together, with its analysis. There can be very many."""
    yield from ((x.word, x.analysis) for x in approved_readings(derived(grammar)))
    parts = [x for x in approved_readings(grammar) if not x.guessed and not any(map(is_clitic, x.tags))]
    refused = refused_forms(grammar)
    yield from (pair for pair in _made(grammar, parts) if pair[0] not in refused)


def _made(grammar: Grammar, parts: list[Reading]) -> Iterator[tuple[str, str]]:
    compounds = first_parts_by_head(grammar)
    for part in parts:
        for pattern in grammar.formation.patterns:
            if set(pattern.base) <= set(part.tags) and (host := pattern.changed(part.word)):
                for clitics in pattern.clitics:
                    yield attached(host, clitics), "+".join((part.analysis, *clitic_tags(clitics)))
        lemma = part.lexeme.lemma
        for (tags, shortest), firsts in compounds.items() if part.analysis.startswith(lemma + "+") else ():
            if part.word and len(lemma) >= shortest and set(tags) <= set(part.tags):
                yield from ((compounded(x, part.word), compounded(x, part.analysis)) for x in firsts)
