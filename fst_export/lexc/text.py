"""The text of a lexc file, and of the script that goes with it.

Each class has a lexicon of stems, `hablar:habl C1_endings ;`, and one of endings, `+V+INF:ar # ;`.
Where there are spelling rules, the words carry a boundary sign, and a script applies the rules.
"""

from __future__ import annotations

import hashlib
import re
from collections.abc import Iterator
from itertools import chain, count

import regex

from fst_export.lexc.plan import Plan
from fst_export.lexc.script import LETTER, foma_script, script_name
from fst_export.lexc.signs import Signs
from fst_export.lexicons import LexcEntry, Sublexicon, lexicons
from fst_export.network import tag_rows
from grammars.model import Grammar

_SPECIAL = regex.compile(r'[\s0!:;#<>%"@]|^(?=LEXICON|Lexicon|END|Multichar_Symbols|MULTICHAR|Definitions).')
_FLAG = re.compile(r"@[PRD]\.[\w.]+@")
_NO_SYMBOL = regex.compile(r"[ :\\]|0.*0")
"""HFST compiles a symbol like this and never finds it, so it is left to be spelled out."""

_SEAL = "morph-tui replaces this file only while it is unedited: "


def lexc_files(grammar: Grammar, name: str) -> dict[str, str]:
    """The lexc file, and a script if there are rules, conditions on sounds or refused forms, by suffix."""
    written = "\n".join(_texts(grammar))
    edge = next(sign for sign in chain("^¦·", map(chr, count(0xE000))) if sign not in written)
    plan = Plan(grammar, Signs(edge))
    listed = _pruned(plan.root)
    used = {flag for lexicon in listed for entry in lexicon.entries for flag in _flags(entry, "PRD")}
    plan.signs.symbols = {x: None for x in plan.signs.symbols if x[0] != "@" or x in used}
    sides = "\n".join(
        side for lexicon in listed for x in lexicon.entries for pair in x.pairs for side in pair
    )
    letters = sorted({letter for letter in LETTER.findall(f"{sides}\n{written}") if len(letter) > 1})
    scripted = (
        plan.boundary
        or plan.open
        or plan.close
        or plan.signs.conditions
        or grammar.nonwords
        or grammar.formation.approved
    )
    tags, signs = _tags(grammar), sorted(plan.signs.symbols)
    lines = [
        *_header(name, plan, bool(scripted)),
        *_declarations([tags, letters, signs], plan.signs),
        *_lexicons(listed, plan.signs),
    ]
    files = {"lexc": _sealed("!", lines)}
    if scripted:
        plan.signs.symbols |= dict.fromkeys(tags)
        files["foma"] = _sealed("#", foma_script(grammar, name, plan, set(LETTER.findall(written))))
    return files


def _texts(grammar: Grammar) -> Iterator[str]:
    """All that words and analyses are made of."""
    yield from (tag for row in tag_rows(grammar) for tags in row for tag in tags)
    yield from (text for rule in grammar.rules for change in rule.rewrite.changes for text in change)
    yield from (form for slot in grammar.slots for affix in slot.affixes for form in affix.forms)
    yield from (text for word in grammar.words for text in (word.form, word.lemma))
    yield from (text for x in grammar.formation.approved for text in (*x.change, *x.clitics, x.prefix))
    for cls in grammar.approved:
        yield from (str(cell.template) for cell in cls.cells)
        for x in cls.members:
            yield from chain(
                [x.lemma], x.stem, *x.variants, *dict(x.stems).values(), *dict(x.exceptions).values()
            )


def is_sealed(content: bytes) -> bool:
    """Whether a lexc file or a script is just as an export left it."""
    first, _, rest = content.replace(b"\r\n", b"\n").partition(b"\n")
    return first.endswith(_checksum(rest).encode())


def _sealed(comment: str, lines: list[str]) -> str:
    text = "\n".join(lines) + "\n"
    return f"{comment} {_SEAL}{_checksum(text.encode())}\n{text}"


def _checksum(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:12]


def _header(name: str, plan: Plan, scripted: bool) -> Iterator[str]:
    if scripted:
        yield f"! Compile this with its script: foma -f {script_name(name)}"
    else:
        yield f'! Compile this with: foma -e "read lexc {name}.lexc" -e "save stack {name}.bin" -s'
    if plan.boundary:
        yield f"! {plan.boundary} is a morpheme boundary."
    if plan.open or plan.close:
        yield f"! A stem stands between {plan.open or 'the start'} and {plan.close or 'its ending'}."
    yield from (
        f"! {trigger} holds only beside: {condition}" for condition, trigger in plan.signs.conditions.items()
    )


def _tags(grammar: Grammar) -> list[str]:
    before, cells, after = tag_rows(grammar)
    lemmas = [lexeme.lemma for cls in grammar.approved for lexeme in cls.members]
    lemmas += [word.lemma for word in grammar.words]
    # A symbol `a+` would swallow the end of the lemma in `soma+V`, so such a tag stays spelled out.
    leading = (f"{tag}+" for row in before for tag in row if not any(lemma.endswith(tag) for lemma in lemmas))
    guessed = any(lexeme.guessed for cls in grammar.approved for lexeme in cls.members)
    trailing = (f"+{tag}" for row in cells + after + [("Guess",)] * guessed for tag in row)
    return [symbol for symbol in dict.fromkeys(chain(leading, trailing)) if not _NO_SYMBOL.search(symbol)]


def _declarations(groups: list[list[str]], signs: Signs) -> Iterator[str]:
    rows = [group[start : start + 10] for group in groups for start in range(0, len(group), 10)]
    if rows:
        yield "\nMultichar_Symbols"
        yield from (" ".join(_escaped(symbol, signs) for symbol in row) for row in rows)


def _pruned(root: Sublexicon) -> list[Sublexicon]:
    """The lexicons that lead to a word, without those that do nothing but lead to one other.

    A line that requires a flag which nothing sets must go: foma would let it pass on eliminating the flag.
    """
    size, listed = None, lexicons(root)
    while size != (size := sum(len(lexicon.entries) for lexicon in listed)):
        live: set[Sublexicon | None] = {None}
        while new := {x for x in listed if x not in live and any(entry.then in live for entry in x.entries)}:
            live |= new
        met = {"@R" + flag[2:] for x in listed for entry in x.entries for flag in _flags(entry, "P")}
        for lexicon in listed:
            lexicon.entries = [
                x for x in lexicon.entries if x.then in live and met.issuperset(_flags(x, "R"))
            ]
        listed = lexicons(root)
    for lexicon in listed:
        lexicon.entries = [entry._replace(then=_onward(entry.then)) for entry in lexicon.entries]
    return lexicons(root)


def _flags(entry: LexcEntry, kinds: str) -> list[str]:
    return [flag for flag in _FLAG.findall(entry.pairs[0][0]) if flag[1] in kinds] if entry.pairs else []


def _onward(lexicon: Sublexicon | None) -> Sublexicon | None:
    if lexicon and len(lexicon.entries) == 1 and not lexicon.entries[0].pairs:
        return _onward(lexicon.entries[0].then)
    return lexicon


def _lexicons(listed: list[Sublexicon], signs: Signs) -> Iterator[str]:
    names = _names(listed)
    for lexicon, name in names.items():
        yield f"\nLEXICON {name}{_comment(lexicon.note)}"
        notes: dict[tuple[str, str], dict[str, None]] = {}
        for entry in lexicon.entries:  # Homonyms share a line.
            notes.setdefault((_entry(entry, signs), names[entry.then] if entry.then else "#"), {})[
                entry.note
            ] = None
        width = min(40, max((len(text) for text, _ in notes), default=0))
        for (text, then), own in notes.items():
            yield f"{text:{width}} {then} ;{_comment(', '.join(filter(None, own)))}".removeprefix(
                " " * (not width)
            )


def _names(listed: list[Sublexicon]) -> dict[Sublexicon, str]:
    names: dict[Sublexicon, str] = {}
    taken = {"END", "LEXICON", "Lexicon", "Definitions", "Multichar_Symbols"}
    for lexicon in listed:
        plain = re.sub(r"[^\w-]", "_", lexicon.name)
        plain = plain if plain[:1].isalpha() else f"L{plain}"
        names[lexicon] = next(n for n in chain([plain], (f"{plain}_{k}" for k in count(2))) if n not in taken)
        taken.add(names[lexicon])
    return names


def _entry(entry: LexcEntry, signs: Signs) -> str:
    upper, lower = (_escaped("".join(pair[side] for pair in entry.pairs), signs) for side in (0, 1))
    return upper if upper == lower else f"{upper or 0}:{lower or 0}"


def _escaped(text: str, signs: Signs) -> str:
    """Some text, but for the flags that it begins with."""
    end = 0
    while (flag := _FLAG.match(text, end)) and flag[0] in signs.symbols:
        end = flag.end()
    return text[:end] + _SPECIAL.sub(r"%\g<0>", text[end:])


def _comment(note: str) -> str:
    return "  ! " + regex.sub(r"[\s\p{Cc}]+", " ", note) if note else ""
