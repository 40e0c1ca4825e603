"""Writing, judging and changing the patterns of clitics, compounds and derivation."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from grammars.edits.common import clean, parse_tags
from grammars.edits.details import Detail
from grammars.errors import MorphError
from grammars.formation import ANY, LONGEST_MINIMUM, Kind, Pattern, is_clitic
from grammars.model import Grammar, Status, Tags


def put_pattern(grammar: Grammar, old: Pattern | None, *new: Pattern) -> Grammar:
    """Add patterns, or put some or none in place of one. Learning leaves them alone from then on."""
    if old and old not in grammar.formation.patterns:
        raise MorphError("That pattern has just been learnt afresh: choose it again.")
    return replace(grammar, formation=grammar.formation.replaced(old, *new))


def judge_pattern(grammar: Grammar, pattern: Pattern, status: Status) -> Grammar:
    return put_pattern(grammar, pattern, replace(pattern, status=status))


def approve_patterns(grammar: Grammar) -> Grammar:
    """Approve all those that are proposed."""
    for pattern in (x for x in grammar.formation.patterns if x.status == "proposed"):
        grammar = judge_pattern(grammar, pattern, "approved")
    return grammar


def new_pattern(grammar: Grammar, kind: Kind, text: str) -> Pattern:
    """From `V;INF =lo =se`, from `N s N`, or from `V ar ación nación`."""
    pieces = clean(text).split()
    if kind == "clitic" and pieces[1:]:
        hosts, clitics = ([x for x in pieces if is_clitic(x) == own] for own in (False, True))
        return Pattern(kind, _tags(grammar, " ".join(hosts)), clitics=_clitics(grammar, " ".join(clitics)))
    if kind == "compound" and 2 <= len(pieces) <= 4:
        first, *change, head = pieces
        return Pattern(
            kind, _tags(grammar, first), _change(grammar, " ".join(change)), head=_tags(grammar, head)
        )
    if kind == "derivation" and 2 <= len(pieces) <= 4:
        base, *change, like = pieces
        prefix = _letters(grammar, change.pop(0)) if change and change[0].endswith("-") else ""
        pattern = Pattern(kind, _tags(grammar, base), _change(grammar, " ".join(change)), prefix=prefix)
        return replace(pattern, **_like(grammar, like))
    raise MorphError("Type the parts with spaces between them, as in the example.")


def pattern_details(grammar: Grammar, pattern: Pattern) -> list[Detail]:
    """The fields of a pattern, each as a line to edit. Clitics that are taken out stay on as rejected."""

    def field(name: str, value: str, hint: str, parse: Callable[[str], dict[str, Any]]) -> Detail:
        def change(text: str) -> Grammar:
            new = replace(pattern, **parse(clean(text)))
            lost = tuple(x for x in pattern.clitics if x not in new.clitics)
            return put_pattern(
                grammar, pattern, new, *[replace(new, clitics=lost, status="rejected")] * bool(lost)
            )

        return Detail(name, value, hint, change)

    def tags(name: str, key: str, hint: str) -> Detail:
        value = ";".join(getattr(pattern, key)) or ANY
        return field(name, value, f"{hint} {ANY} is any word.", lambda x: {key: _tags(grammar, x)})

    def letters(key: str, hint: str) -> Detail:
        return field(
            key.replace("_", " "), getattr(pattern, key), hint, lambda x: {key: _letters(grammar, x)}
        )

    old, new = pattern.change
    hint = "The old ending and the new one, as in ar ación; or just the letters that are added."
    change = field(
        "change", f"{old} {new or 'Ø' * bool(old)}".strip(), hint, lambda x: {"change": _change(grammar, x)}
    )
    gloss = field(
        "gloss",
        pattern.gloss,
        "That of the added letters, such as NMLZ or LNK.",
        lambda x: {"gloss": _gloss(x)},
    )
    note = field("note", pattern.note, "For your own eyes.", lambda x: {"note": x})
    harmony = [
        letters("after", "For vowel harmony: the vowels that the word before may have last, such as ei."),
        letters("not_after", "And the other vowels."),
    ]
    lemmas = "One tag for the lemmas that have it, or several for the words that have just those."
    if pattern.kind == "clitic":
        hint = "Each with = on the side of its host: =lo =se=lo l'="
        clitics = field(
            "clitics", " ".join(pattern.clitics), hint, lambda x: {"clitics": _clitics(grammar, x)}
        )
        return [clitics, tags("on", "base", "The tags that a host must have."), change, *harmony, note]
    if pattern.kind == "compound":
        shortest = field("shortest", str(pattern.shortest), "The fewest letters in each part.", _shortest)
        head = tags("last part", "head", "The tags that it must have. It gives the whole its inflection.")
        return [tags("first part", "base", lemmas), change, *harmony, head, shortest, gloss, note]
    hint = "A lemma that the new words inflect like, and its part of speech if it has several."
    return [
        tags("from", "base", lemmas),
        change,
        letters("prefix", "Letters that go before the base."),
        field("like", " ".join((pattern.like, *pattern.head)), hint, lambda x: _like(grammar, x)),
        *harmony,
        gloss,
        note,
    ]


def _tags(grammar: Grammar, text: str) -> Tags:
    """Tags that some word has. A pattern with others would make nothing."""
    known = {tag for word in grammar.words for tag in word.tags} | {ANY}
    known.update(tag for cls in grammar.classes for x in cls.cells for tag in (cls.pos or cls.id, *x.tags))
    known.update(tag for slot in grammar.slots for affix in slot.affixes for tag in affix.tags)
    if unknown := [tag for tag in parse_tags(text) if tag not in known]:
        raise MorphError(
            f"No word has the tag {unknown[0]}. Label its class first, or type {ANY} for any word."
        )
    return tuple(tag for tag in parse_tags(text) if tag != ANY)


def _letters(grammar: Grammar, text: str) -> str:
    return "" if text in ("Ø", "0") else grammar.orthography.tidy("".join(text.split()).strip("~-") or text)


def _change(grammar: Grammar, text: str) -> tuple[str, str]:
    *_, old, new = ("", "", *(_letters(grammar, x) for x in text.split()))
    if text.split()[2:]:
        raise MorphError("Type the old ending and the new one, as in ar ación.")
    return old, new


def _clitics(grammar: Grammar, text: str) -> tuple[str, ...]:
    clitics = tuple(dict.fromkeys(map(grammar.orthography.tidy, parse_tags(text.replace(",", " ")))))
    if not clitics or not all(map(is_clitic, clitics)):
        raise MorphError("Write each clitic with = on the side of its host, as in =lo or l'=.")
    return clitics


def _gloss(text: str) -> str:
    return ".".join(text.replace("-", " ").replace("=", " ").split())


def _shortest(text: str) -> dict[str, Any]:
    if not (text.isdecimal() and 1 <= int(text) <= LONGEST_MINIMUM):
        raise MorphError(f"Type a number from 1 to {LONGEST_MINIMUM}.")
    return {"shortest": int(text)}


def _like(grammar: Grammar, text: str) -> dict[str, Any]:
    lemma, _, pos = grammar.orthography.tidy(text).partition(" ")
    for cls in (x for x in grammar.classes if x.status != "rejected" and pos in ("", x.pos)):
        if any(x.lemma == lemma for x in cls.members):
            return {"like": lemma, "head": (cls.pos,) if cls.pos else ()}
    raise MorphError(f"No class has {text}: name a lemma that the new words inflect like.")
