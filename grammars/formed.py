"""What the patterns of word formation make. Every export agrees with this.

`Arbeit` with a linking s and `Plätze` is `Arbeitsplätze`, a form of `Arbeitsplatz`. `dando` with `=le` is
`dándole`, `dar+V+GER+=le`. `rápido` with `amente` is a new lexeme in the class of `bien`.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cache
from itertools import starmap

from rapidfuzz.distance import Prefix

from grammars import leipzig
from grammars.formation import Pattern, clitic_tags, is_clitic
from grammars.forms import Inflector, Reading, approved_readings, refused_forms, word_reading
from grammars.model import Grammar, Lexeme, Stem, Tags
from grammars.morphs import Morph, is_lexical, pieces_of


def bases(grammar: Grammar, tags: Tags) -> dict[str, Reading | Lexeme]:
    """With one tag or none, the lemmas that have it, and the first roots of those that are compounds.

    With several, the words that have just those.
    """
    wanted, found = sorted(tags), dict[str, Reading | Lexeme]()
    for cls in grammar.approved:
        inflector = Inflector(grammar, cls)
        if len(tags) > 1:
            found |= {x.word: x for own in cls.members for x in inflector.tagged(own, tags) if not x.guessed}
        elif any(set(tags) <= set(inflector.tags_of(cell)) for cell in cls.cells):
            found |= {lexeme.lemma.replace("#", ""): lexeme for lexeme in cls.members}
    for word in grammar.words:
        if len(tags) > 1 and sorted(word.tags) == wanted and word.form not in found:
            found[word.form] = word_reading(word)
        elif len(tags) <= 1 and set(tags) <= set(word.tags):
            found.setdefault(lemma := word.lemma.replace("#", ""), Lexeme(word.lemma, (lemma,)))
    for lexeme in [x for x in found.values() if isinstance(x, Lexeme) and x.morphs]:
        for root in compound_roots(Morph(lexeme.morphs, lexeme.gloss))[:1]:
            found.setdefault(root.letters, Lexeme(root.letters, (root.letters,), gloss=root.gloss))
    return {text: found[text] for text in sorted(found.keys() - refused_forms(grammar) - {""})}


def compound_roots(stem: Morph) -> list[Morph]:
    """The two roots of a compound stem, with any linking element between them. Any other stem has none."""
    pieces = pieces_of(stem.form, stem.gloss) if "-" in stem.form else None
    parts = list(map(Morph, pieces.forms, pieces.glosses)) if pieces and "=" not in pieces.joints else []
    kinds = [
        is_lexical(x.gloss) for x in parts if x.is_known and x.letters and leipzig.split(x.form) == [x.form]
    ]
    is_compound = len(kinds) == len(parts) and kinds in ([True, True], [True, False, True])
    return parts if is_compound and parts[0] != parts[-1] else []


def first_parts_by_head(grammar: Grammar) -> dict[tuple[Tags, int], set[str]]:
    """What may begin a compound, with no capital, by the tags and the fewest letters of its head."""
    found: dict[tuple[Tags, int], set[str]] = defaultdict(set)
    listed = cache(lambda tags: bases(grammar, tags))
    for pattern in (x for x in grammar.formation.approved if x.kind == "compound"):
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
    """A grammar whose classes hold only the lexemes that derivation makes, and that are not listed.

    Those of conversion are in a second copy of their class, which is only for analysis.
    """
    new: dict[tuple[str, bool], dict[object, Lexeme]] = defaultdict(dict)
    listed = cache(lambda tags: bases(grammar, tags))
    for derivation in derivations(grammar, grammar.formation.approved):
        own = new[derivation.cls.id, derivation.pattern.is_conversion]
        for lexeme in filter(None, starmap(derivation.of, listed(derivation.pattern.base).items())):
            own.setdefault((lexeme.lemma, lexeme.stems, lexeme.features), lexeme)
    classes = [replace(cls, lexemes=tuple(new[cls.id, False].values())) for cls in grammar.approved]
    for cls in (cls for cls in grammar.approved if new[cls.id, True]):
        cells = tuple(replace(cell, generates=False) for cell in cls.cells)
        classes.append(replace(cls, cells=cells, lexemes=tuple(new[cls.id, True].values())))
    return replace(grammar, classes=tuple(classes), words=())


def derivations(grammar: Grammar, patterns: Iterable[Pattern]) -> Iterator[Derivation]:
    """The patterns of derivation whose model is in an approved class."""
    for pattern in (x for x in patterns if x.kind == "derivation"):
        classes = (cls for cls in grammar.approved if pattern.head in ((), (cls.pos,)))
        models = ((cls, x) for cls in classes for x in cls.members if x.lemma == pattern.like)
        if found := min(models, key=lambda x: not x[0].inflects, default=None):
            yield Derivation(pattern, Inflector(grammar, found[0]), found[1])


class Derivation:
    """Makes lexemes that inflect as a model does: in its class, with its features and its changes of stem."""

    def __init__(self, pattern: Pattern, inflector: Inflector, model: Lexeme) -> None:
        self.pattern, self.cls, self.inflector, self._model = pattern, inflector.cls, inflector, model
        akin = (x for x in inflector.grammar.approved if x is self.cls or (x.pos and x.pos == self.cls.pos))
        self.listed = {lexeme.lemma for cls in akin for lexeme in cls.lexemes}
        self.alternations = stem_alternations(model)

    def stem(self, base: str) -> tuple[str, Stem] | None:
        """The new lemma with its stem. None if the base does not fit, or the lemma is listed already."""
        pattern, fold = self.pattern, self.inflector.grammar.orthography.normalize
        if not (lemma := pattern.changed(base)):
            return None
        lemma = pattern.prefix + lowered(lemma[0]) + lemma[1:]
        lemma = (lowered if pattern.like[0] == lowered(pattern.like[0]) else raised)(lemma[0]) + lemma[1:]
        spelled = lemma if self._model.stem[0][:1] == pattern.like[0] else fold(lemma)
        stem = None if lemma in self.listed else next(self.inflector.stems(self.cls.citation, spelled), None)
        return (lemma, stem) if stem else None

    def of(self, base: str, source: Reading | Lexeme) -> Lexeme | None:
        """The lexeme for a base, with the morphs and the glosses of its stem."""
        if not (found := self.stem(base)):
            return None
        (lemma, stem), pattern, model = found, self.pattern, self._model
        stems = tuple(
            (name, (stem[0].removesuffix(old) + new,))
            for name, old, new in self.alternations
            if stem[0].endswith(old) and stem[0] != old
        )
        start = len(pattern.prefix)
        old, new = pattern.change
        end = start + len(base.removesuffix(old)) if old != new else len(stem[0])
        own = source.lexeme if isinstance(source, Reading) else source
        affix = pattern.gloss or self.cls.pos or leipzig.UNGLOSSED
        pieces = zip(
            (stem[0][:start], stem[0][start:end], stem[0][end:]),
            (affix, (own.gloss or base).replace("-", "."), affix),
            strict=True,
        )
        morphs, glosses = zip(*(x for x in pieces if x[0]), strict=True)
        return Lexeme(
            lemma,
            stem,
            stems=stems,
            features=model.features,
            morphs=leipzig.join(morphs),
            gloss="-".join(glosses),
        )


def stem_alternations(lexeme: Lexeme) -> tuple[tuple[str, str, str], ...]:
    """Each named stem, with the end of the main stem that it loses and the end that it has instead."""
    main, *others = lexeme.stem
    shared = ((name, x[0], Prefix.similarity(main, x[0])) for name, x in lexeme.stems if not others)
    return tuple((name, main[size:], stem[size:]) for name, stem, size in shared)


def formed_pairs(grammar: Grammar) -> Iterator[tuple[str, str]]:
    """Each word that is put together, with its analysis. There can be very many."""
    yield from ((x.word, x.analysis) for x in approved_readings(derived(grammar)))
    parts = [x for x in approved_readings(grammar) if not x.guessed and not any(map(is_clitic, x.tags))]
    refused = refused_forms(grammar)
    yield from (pair for pair in _made(grammar, parts) if pair[0] not in refused)


def _made(grammar: Grammar, parts: list[Reading]) -> Iterator[tuple[str, str]]:
    compounds = first_parts_by_head(grammar)
    for part in parts:
        for pattern in grammar.formation.approved:
            if set(pattern.base) <= set(part.tags) and (host := pattern.changed(part.word)):
                for clitics in pattern.clitics:
                    yield attached(host, clitics), "+".join((part.analysis, *clitic_tags(clitics)))
        lemma = part.lexeme.lemma
        for (tags, shortest), firsts in (
            compounds.items() if f"{part.analysis}+".startswith(f"{lemma}+") else ()
        ):
            if part.word and len(lemma) >= shortest and set(tags) <= set(part.tags):
                yield from ((compounded(x, part.word), compounded(x, part.analysis)) for x in firsts)
