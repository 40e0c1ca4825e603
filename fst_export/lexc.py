"""The grammar as lexc source that a person can read and carry on with, in foma or HFST.

Each class has a lexicon of stems, `hablar:habl C1_endings ;`, and one of endings, `+V+INF:ar # ;`.
Where there are spelling rules, the words carry a boundary sign, and a script applies the rules.
"""

from __future__ import annotations

import hashlib
import re
from collections.abc import Iterator
from functools import cache
from itertools import chain, count

import regex

from fst_export.foma import LETTER, foma_script, script_name
from fst_export.lexicons import LexcEntry, Sublexicon, lexicons
from fst_export.network import lexical_network, rule_groups, tag_rows
from grammars.model import Grammar
from grammars.scoring.weights import Weights
from grammars.template import BOUNDARY

_SPECIAL = regex.compile(r'[\s0!:;#<>%"@]|^(?=LEXICON|Lexicon|END|Multichar_Symbols|MULTICHAR|Definitions).')
_NO_SYMBOL = regex.compile(r"[ :\\]|0.*0")
"""HFST compiles a symbol like this and never finds it, so it is left to be spelled out."""

_SEAL = "morph-tui replaces this file only while it is unedited: "


def lexc_files(grammar: Grammar, name: str) -> dict[str, str]:
    """The lexc file, and a foma script if there are rules or refused forms, by their suffixes."""
    groups = rule_groups(grammar)
    roots = [lexical_network(grammar, cs, Weights(), marked=bool(rules)) for rules, cs in groups.items()]
    entries = [entry for root in roots for lexicon in lexicons(root) for entry in lexicon.entries]
    sides = {"".join(side) for entry in entries for side in zip(*entry.pairs, strict=True)}
    written = {text for rules in groups for rule in rules for change in rule.changes for text in change}
    letters = set(LETTER.findall("\n".join(sides | written)))
    boundary = next(sign for sign in chain("^¦·", map(chr, count(0xE000))) if sign not in "".join(letters))
    scopes = [f"{boundary}Rules{n}{boundary}" for n in range(1, len(roots) + 1)] if len(roots) > 1 else []
    root = roots[0]
    if scopes:
        for number, branch in enumerate(roots, 1):
            branch.name = f"Rules{number}"
        ways = [LexcEntry((("", scope),), branch) for scope, branch in zip(scopes, roots, strict=True)]
        root = Sublexicon("Root", "The script gives each of these its own spelling rules", ways)
    scripted = any(groups) or bool(grammar.nonwords)
    lines = [
        *_header(name, boundary if scripted else ""),
        *_declarations([_tags(grammar), sorted(letter for letter in letters if len(letter) > 1), scopes]),
        *_lexicons(root, boundary),
    ]
    files = {"lexc": _sealed("!", lines)}
    if scripted:
        files["foma"] = _sealed("#", foma_script(grammar, name, list(groups), scopes, boundary))
    return files


def is_sealed(content: bytes) -> bool:
    """Whether a lexc file or a script is just as an export left it."""
    first, _, rest = content.replace(b"\r\n", b"\n").partition(b"\n")
    return first.endswith(_checksum(rest).encode())


def _sealed(comment: str, lines: list[str]) -> str:
    text = "\n".join(lines) + "\n"
    return f"{comment} {_SEAL}{_checksum(text.encode())}\n{text}"


def _checksum(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:12]


def _header(name: str, boundary: str) -> list[str]:
    if boundary:
        return [
            f"! {boundary} is a morpheme boundary. Compile this with its rules: foma -f {script_name(name)}"
        ]
    return [f'! Compile this with: foma -e "read lexc {name}.lexc" -e "save stack {name}.bin" -s']


def _tags(grammar: Grammar) -> list[str]:
    before, cells, after = tag_rows(grammar)
    lemmas = [lexeme.lemma for cls in grammar.approved for lexeme in cls.members]
    lemmas += [word.lemma for word in grammar.words]
    # A symbol `a+` would swallow the end of the lemma in `soma+V`, so such a tag stays spelled out.
    leading = (f"{tag}+" for row in before for tag in row if not any(lemma.endswith(tag) for lemma in lemmas))
    guessed = any(lexeme.guessed for cls in grammar.approved for lexeme in cls.members)
    trailing = (f"+{tag}" for row in cells + after + [("Guess",)] * guessed for tag in row)
    return [symbol for symbol in dict.fromkeys(chain(leading, trailing)) if not _NO_SYMBOL.search(symbol)]


def _declarations(groups: list[list[str]]) -> Iterator[str]:
    rows = [group[start : start + 10] for group in groups for start in range(0, len(group), 10)]
    if rows:
        yield "\nMultichar_Symbols"
        yield from (" ".join(map(_escaped, row)) for row in rows)


def _lexicons(root: Sublexicon, boundary: str) -> Iterator[str]:
    @cache
    def leads_to_a_word(lexicon: Sublexicon | None) -> bool:
        return lexicon is None or any(leads_to_a_word(entry.then) for entry in lexicon.entries)

    for lexicon in lexicons(root):
        lexicon.entries = [
            e._replace(then=_onward(e.then)) for e in lexicon.entries if leads_to_a_word(e.then)
        ]
    names = _names(lexicons(root))
    for lexicon, name in names.items():
        yield f"\nLEXICON {name}{_comment(lexicon.note)}"
        texts = [_entry(entry, boundary) for entry in lexicon.entries]
        width = min(40, max(map(len, texts), default=0))
        for text, entry in zip(texts, lexicon.entries, strict=True):
            then = names[entry.then] if entry.then else "#"
            yield f"{text:{width}} {then} ;{_comment(entry.note)}".removeprefix(" " * (not width))


def _onward(lexicon: Sublexicon | None) -> Sublexicon | None:
    """Skip a lexicon that does nothing but lead to one other."""
    if lexicon and len(lexicon.entries) == 1 and not lexicon.entries[0].pairs:
        return _onward(lexicon.entries[0].then)
    return lexicon


def _names(listed: list[Sublexicon]) -> dict[Sublexicon, str]:
    names: dict[Sublexicon, str] = {}
    taken = {"END", "LEXICON", "Lexicon", "Definitions", "Multichar_Symbols"}
    for lexicon in listed:
        plain = re.sub(r"\W", "_", lexicon.name)
        plain = plain if plain[:1].isalpha() else f"L{plain}"
        names[lexicon] = next(n for n in chain([plain], (f"{plain}_{k}" for k in count(2))) if n not in taken)
        taken.add(names[lexicon])
    return names


def _entry(entry: LexcEntry, boundary: str) -> str:
    upper, lower = (
        _escaped("".join(pair[side] for pair in entry.pairs).replace(BOUNDARY, boundary)) for side in (0, 1)
    )
    return upper if upper == lower else f"{upper or 0}:{lower or 0}"


def _escaped(text: str) -> str:
    return _SPECIAL.sub(r"%\g<0>", text)


def _comment(note: str) -> str:
    return "  ! " + regex.sub(r"[\s\p{Cc}]+", " ", note) if note else ""
