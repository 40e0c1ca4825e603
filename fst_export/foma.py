"""The spelling rules as a script for foma or hfst-xfst, which goes with the lexc file.

`z -> c / _ + e` is written `z -> c // _ B+ B* e`, where B is the boundary. The `//` matches the left
context against what has been written, so harmony spreads, and `B*` lets a context skip boundaries.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import permutations

import regex

from grammars.forms import refused_forms
from grammars.model import Grammar
from grammars.spelling import Item, Rewrite

LETTER = regex.compile(r"\P{M}\p{M}*")
"""A character with its marks, which foma and HFST look up as one symbol."""

_RESERVED = "BεΣ"
"""Our name for the boundary, and the letters that foma reads as the empty string and as any symbol."""


def script_safe(name: str) -> str:
    """A name for the files that a script reads and writes. hfst-xfst has no way to quote one."""
    return regex.sub(r"""[\s!"():;<>\[\]]""", "_", name)


def script_name(name: str) -> str:
    """The script's file, as it is typed in any system's shell."""
    return f"{name}.foma" if script_safe(name) == name else f'"{name}.foma"'


def foma_script(
    grammar: Grammar, name: str, groups: Sequence[tuple[Rewrite, ...]], scopes: Sequence[str], boundary: str
) -> list[str]:
    """The script's lines. If there are several groups of rules, a word begins with its group's scope."""
    used = {rewrite for group in groups for rewrite in group}
    ordered = dict.fromkeys(rule.rewrite for rule in grammar.rules if rule.rewrite in used)
    names = {rewrite: f"Rule{number}" for number, rewrite in enumerate(ordered, 1)}
    lines = [
        f"# Run `foma -f {script_name(name)}`, and then `echo WORD | flookup {script_safe(name)}.bin`.",
        f"\nread lexc {script_safe(name)}.lexc",
        "define Words ;",
        f"\ndefine B {_symbols(boundary)} ;",
        *(f"define {named.name}Set {_either(named.letters)} ;" for named in grammar.sets),
        "\ndefine Tidy B -> 0 || B _ ;",
    ]
    for rewrite, rule_name in names.items():
        lines += [f"\n# {rewrite}", f"define {rule_name} {_rule(rewrite)} ;"]
    lines.append("\ndefine Unmark B -> 0 ;\n")
    chains = [" .o. ".join(["Tidy", *(names[rewrite] for rewrite in group), "Unmark"]) for group in groups]
    if scopes:
        ways = (
            f'[Words .o. ["{scope}":0 ?*] .o. {chain}]' for scope, chain in zip(scopes, chains, strict=True)
        )
        lines.append("regex " + "\n    | ".join(ways) + " ;")
    else:
        lines.append(f"regex Words .o. {chains[0]} ;")
    if refused := sorted(refused_forms(grammar)):
        lines += ["define Spelled ;", "\n# Forms that a speaker refused"]
        lines += [
            "define Refused " + "\n    | ".join(map(_symbols, refused)) + " ;",
            "regex Spelled .o. ~Refused ;",
        ]
    return [*lines, f"save stack {script_safe(name)}.bin"]


def _rule(rewrite: Rewrite) -> str:
    olds = [old for old, _ in rewrite.changes]
    sides = [(_symbols(old) if old else "[..]", _symbols(new)) for old, new in rewrite.changes]
    if any(_overlaps(one, other) for one, other in permutations(olds, 2)):
        # foma lets the leftmost match win only within one change.
        changes = "[" + " | ".join(f"[{old}]:[{new}]" for old, new in sides) + "] @->"
    else:
        arrow = "@->" if any(_overlaps(old, old) for old in olds) else "->"
        changes = ", ".join(f"{old} {arrow} {new}" for old, new in sides)
    left = _context(rewrite.left[::-1], rewrite.inserts, "{body} B*")[::-1]
    right = _context(rewrite.right, rewrite.inserts, "B* {body}")
    return " ".join([changes, "//", *left, "_", *right])


def _overlaps(first: str, second: str) -> bool:
    """Whether `second` can begin inside `first`, as aa does in aaa. `->` would then try both ways."""
    return any(
        first[cut:].startswith(second) or second.startswith(first[cut:]) for cut in range(1, len(first))
    )


def _context(items: Sequence[Item], tight: bool, skipping: str) -> list[str]:
    """The items of one side, from the site outwards."""
    steps = []
    for place, item in enumerate(items):
        if item.kind == "letters":
            body = _either(item.values)
        else:
            body = {"boundary": "B", "edge": ".#."}.get(item.kind) or f"{item.values[0]}Set"
        if place or not tight:
            body = "B+" if body == "B" else skipping.format(body=body)
        steps.append({"": body, "*": f"[{body}]*", "?": f"({body})"}[item.repeat])
    return steps


def _either(choices: Sequence[str]) -> str:
    if len(choices) == 1:
        return _symbols(choices[0])
    return "[" + " | ".join(map(_symbols, choices)) + "]" if choices else "~[?*]"


def _symbols(text: str) -> str:
    if text.isalpha() and (len(text) > 1 or text == "B"):
        return f"{{{text}}}"
    letters = LETTER.findall(text)
    return " ".join(x if x[0].isalpha() and x[0] not in _RESERVED else f"%{x}" for x in letters) or "0"
