"""Keeping the record: a later statement takes the place of an earlier one, which is put aside."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path

from grammars.model import Decision, Example, Grammar, Statement, Verdict, Word
from grammars.paths import path_from
from grammars.statements.facts import digest_of_name, is_labelled_so, is_named

_KINDS = (Decision, Word, Verdict, Example)


def put_aside(grammar: Grammar, statements: Iterable[Statement]) -> Grammar:
    """The grammar with some statements superseded."""
    if not (gone := dict.fromkeys(statements)):
        return grammar
    return replace(
        grammar,
        words=tuple(x for x in grammar.words if x not in gone),
        examples=tuple(x for x in grammar.examples if x not in gone),
        verdicts=tuple(x for x in grammar.verdicts if x not in gone),
        decisions=tuple(x for x in grammar.decisions if x not in gone),
        superseded=in_file_order([*grammar.superseded, *gone]),
    )


def in_file_order(statements: Iterable[Statement]) -> tuple[Statement, ...]:
    return tuple(sorted(dict.fromkeys(statements), key=lambda statement: _KINDS.index(type(statement))))


def restored(grammar: Grammar, statements: Iterable[Statement]) -> Grammar:
    """The grammar in which some statements that were made again no longer count as superseded."""
    if not grammar.superseded or (again := set(statements)).isdisjoint(grammar.superseded):
        return grammar
    return replace(grammar, superseded=tuple(x for x in grammar.superseded if x not in again))


def decided(grammar: Grammar, decisions: Iterable[Decision]) -> Grammar:
    """The grammar with some decisions, in place of earlier ones on the same matters."""
    if not (new := list(dict.fromkeys(decisions))):
        return grammar
    rivals: dict[tuple[str, str], list[Decision]] = defaultdict(list)
    for decision in new:
        rivals[_topic(decision)].append(decision)
    old = [x for x in grammar.decisions if any(same_matter(x, y) for y in rivals.get(_topic(x), ()))]
    grammar = restored(put_aside(grammar, old), new)
    return replace(grammar, decisions=(*grammar.decisions, *new))


def _topic(decision: Decision) -> tuple[str, str]:
    """What decisions on the same matter have in common. Thousands of lexemes may be judged at once."""
    return decision.about, digest_of_name(decision.name) if decision.about == "lexeme" else ""


def same_matter(one: Decision, other: Decision) -> bool:
    """Whether two decisions are about the same thing, so that only one of them can stand."""
    if (one.about, one.says) != (other.about, other.says):
        return False
    same_name = is_named(one.name, other.name) or is_named(other.name, one.name)
    same_label = is_labelled_so(one.tags, other.tags) or is_labelled_so(other.tags, one.tags)
    match one.about, one.says:
        case "class", _:
            return _mostly_shared(one.lemmas, other.lemmas)
        case "cell", _:
            same_class = same_name and _mostly_shared(one.lemmas, other.lemmas)
            return same_label and (same_class or (bool(one.words) and _mostly_shared(one.words, other.words)))
        case "affix", _:
            return same_name and same_label and _mostly_shared(one.words, other.words)
        case "lexeme", "forms":
            labelled = one.tags and other.tags
            return same_name and (same_label if labelled else not set(one.words).isdisjoint(other.words))
        case "lexeme", "status":
            return same_name and (not (one.words and other.words) or _mostly_shared(one.words, other.words))
        case "lexeme", _:
            return same_name and same_label and (one.pos == other.pos or not (one.pos and other.pos))
    return same_name


def _mostly_shared(one: tuple[str, ...], other: tuple[str, ...]) -> bool:
    return one == other or 2 * len(set(one).intersection(other)) > max(len(one), len(other))


def with_sources_moved(grammar: Grammar, paths: dict[str, str]) -> Grammar:
    """The grammar with other paths for some of the files that it was taught."""

    def moved(sources: tuple[str, ...]) -> tuple[str, ...]:
        return tuple(dict.fromkeys(paths.get(source, source) for source in sources))

    return replace(
        grammar,
        words=tuple(replace(x, sources=moved(x.sources)) for x in grammar.words),
        examples=tuple(replace(x, sources=moved(x.sources)) for x in grammar.examples),
        verdicts=tuple(replace(x, sources=moved(x.sources)) for x in grammar.verdicts),
        entries=tuple(replace(x, source=paths.get(x.source, x.source)) for x in grammar.entries),
        taught_files=tuple(replace(x, path=paths.get(x.path, x.path)) for x in grammar.taught_files),
    )


def rebased(grammar: Grammar, old: Path, new: Path) -> Grammar:
    """A grammar from one folder, with its files named as from another."""

    def moved(path: str) -> str:
        return path_from(new.resolve(), (old / path).resolve())

    corpus = tuple(replace(source, path=moved(source.path)) for source in grammar.sources)
    return with_sources_moved(
        replace(grammar, sources=corpus), {x.path: moved(x.path) for x in grammar.taught_files}
    )


def likest(grammar: Grammar, versions: Sequence[Grammar]) -> Grammar:
    """The version that a grammar was most likely made from; of equals, the last."""
    names = ("words", "examples", "verdicts", "decisions", "slots", "rules")
    own = {name: set(getattr(grammar, name)) for name in names}
    classes, known = {cls.id: cls for cls in grammar.classes}, dict[int, int]()

    def distance(version: Grammar) -> int:
        # Versions share most of their parts, so each part is compared only once.
        for name in names:
            if id(part := getattr(version, name)) not in known and part:
                known[id(part)] = len(own[name].symmetric_difference(part))
        for cls in (cls for cls in version.classes if id(cls) not in known):
            known[id(cls)] = cls != classes.get(cls.id)
        parts = (known[id(part)] if (part := getattr(version, name)) else len(own[name]) for name in names)
        return sum(parts) + sum(known[id(cls)] for cls in version.classes)

    return min(reversed(versions), key=distance)
