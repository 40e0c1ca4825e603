"""The conditions on sounds and the spelling rules, as a script for foma or hfst-xfst.

`z -> c / _ + e` is written `z -> c // _ B+ B* e`, where B is the boundary. The `//` matches the left
context against what has been written, so harmony spreads, and `B*` lets a context skip boundaries.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import permutations

import regex

from fst_export.lexc.plan import Plan
from fst_export.network import rule_groups, tag_rows
from grammars.contexts import Context
from grammars.formation import clitic_tags, is_clitic
from grammars.formed import lowered, raised
from grammars.forms import GUESS, refused_forms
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


def foma_script(grammar: Grammar, name: str, plan: Plan, letters: set[str]) -> list[str]:
    """The script's lines. Each step makes `Words` anew."""
    signs = plan.signs
    lines = [
        f"# Run `foma -f {script_name(name)}`, and then `echo WORD | flookup {script_safe(name)}.bin`.",
        f"\nread lexc {script_safe(name)}.lexc",
        *(f"eliminate flag {flag}" for flag in signs.flag_names()),
        "define Words ;",
        f"\ndefine B {_symbols(signs.edge)} ;",
        *(f"define {named.name}Set {_either(named.letters)} ;" for named in grammar.sets),
    ]
    for number, trigger in enumerate(plan.firsts.values(), 1):
        lines += [
            f'define First{number} Words .o. ["{trigger}":0 ?*] ;',
            f'define Words Words .o. ~$"{trigger}" ;',
        ]
    derives = f"{signs.edge}Derived{signs.edge}" in signs.symbols
    if derives:
        lines.append(f'define Derived "{signs.edge}Derived{signs.edge}" ;')
    if signs.conditions or plan.open or plan.close:
        lines += _conditions(plan, derives)
    if derives:
        lines += ["define Both Words ;", "define Words Both .o. $Derived .o. [Derived -> 0] ;"]
        lines += _spelling(grammar, plan.scopes) if plan.boundary else []
        lines += ["define Derivatives Words ;", "define Words Both .o. ~$Derived ;"]
    if plan.boundary:
        lines += _spelling(grammar, plan.scopes)
    if any(x.clitics for x in grammar.formation.approved) or plan.firsts:
        lines += _formation(grammar, plan, letters)
    if derives:
        lines.append("define Words Words | Derivatives ;")
    if refused := sorted(refused_forms(grammar)):
        lines += [
            "\n# Forms that a speaker refused",
            "define Refused " + "\n    | ".join(map(_symbols, refused)) + " ;",
        ]
        lines.append("define Words Words .o. ~Refused ;")
    return [*lines, "\nregex Words ;", f"save stack {script_safe(name)}.bin"]


def _conditions(plan: Plan, derives: bool) -> Iterator[str]:
    """Keep the words in which each trigger stands beside the right sounds, and take the triggers out."""
    triggers = [f'"{x}"' for x in (plan.open, plan.close, *plan.signs.conditions.values()) if x]
    yield f"\ndefine Trigger {' | '.join(triggers)} ;"
    yield f"define Sign {' | '.join(['B', 'Trigger', *['Derived'] * derives, *map(_quoted, plan.scopes)])} ;"
    yield "define Letter [? - Sign] ;"
    for condition, trigger in plan.signs.conditions.items():
        holds = _heard(condition.holds) if condition.holds else "Letter*"
        sounds = f"[[{' - '.join([holds, *map(_heard, condition.fails)])}] / Sign]"
        if condition.before_stem:
            wrong = f'?* "{trigger}" ~[{sounds} "{plan.close}" ?*]'
        else:
            wrong = f'~[{f"?* {_quoted(plan.open)} " * bool(plan.open)}{sounds}] "{trigger}" ?*'
        yield f"\n# {condition}\ndefine Words Words .o. ~[{wrong}] ;"
    yield "\ndefine Words Words .o. [Trigger -> 0] ;"


def _quoted(symbol: str) -> str:
    return f'"{symbol}"'


def _heard(context: Context) -> str:
    """The letters that end in a context's left side and begin with its right."""

    def side(items: Sequence[Item]) -> list[str]:
        return [*_context([x for x in items if x.kind != "edge"], False, "{body}")] or ["0"]

    left = [*["Letter*"] * (Item("edge") not in context.left), *side(context.left)]
    right = [*side(context.right), *["Letter*"] * (Item("edge") not in context.right)]
    halves = [f"[{' '.join(x)}]" for x, items in ((left, context.left), (right, context.right)) if items]
    return halves[0] if len(halves) == 1 else f"[{' & '.join(halves)}]"


def _spelling(grammar: Grammar, scopes: Sequence[str]) -> Iterator[str]:
    """Apply the rules. If the classes differ in them, each word has the sign of its own."""
    groups = list(rule_groups(grammar))
    used = {rewrite for group in groups for rewrite in group}
    ordered = dict.fromkeys(rule.rewrite for rule in grammar.rules if rule.rewrite in used)
    names = {rewrite: f"Rule{number}" for number, rewrite in enumerate(ordered, 1)}
    yield "\ndefine Tidy B -> 0 || B _ ;"
    for rewrite, name in names.items():
        yield f"\n# {rewrite}\ndefine {name} {_rule(rewrite)} ;"
    yield "\ndefine Unmark B -> 0 ;\n"
    chains = [" .o. ".join(["Tidy", *(names[rewrite] for rewrite in group), "Unmark"]) for group in groups]
    if scopes:
        ways = (f'[Words .o. [?* "{scope}":0 ?*] .o. {x}]' for scope, x in zip(scopes, chains, strict=True))
        yield "define Words " + "\n    | ".join(ways) + " ;"
    else:
        yield f"define Words Words .o. {chains[0]} ;"


def _formation(grammar: Grammar, plan: Plan, letters: set[str]) -> Iterator[str]:
    """Add clitics to the words that have their hosts' tags, and put first parts before heads."""
    symbols = plan.signs.symbols

    def tag(text: str) -> str:
        return _quoted(text) if text in symbols else " ".join(map(_symbols, LETTER.findall(text)))

    def having(tags: Sequence[str]) -> str:
        return (
            " & ".join(
                f"$[{tag('+' + x)} | {tag(x + '+')}]" if x + "+" in symbols else f"$[{tag('+' + x)}]"
                for x in tags
            )
            or "?*"
        )

    before, cells, _ = tag_rows(grammar)
    barred = dict.fromkeys([GUESS, *(f"+{x}" for tags in cells for x in tags if is_clitic(x))])
    yield f"\ndefine Parts ~$[{' | '.join(map(tag, barred))}] .o. Words ;"
    for pattern in (x for x in grammar.formation.approved if x.clitics):
        old, new = map(_symbols, pattern.change)
        change = f"?+ [[{old}] .x. [{new}]]" if any(pattern.change) else "?+"
        if pattern.after:
            vowels = _either(sorted(set(pattern.after + pattern.not_after)))
            change = f"[?* {_either(pattern.after)} [? - {vowels}]*] .o. [{change}]"
        yield f"\n# {pattern}\ndefine Hosts [{having(pattern.base)}] .o. Parts .o. [{change}] ;"
        ways = []
        for clitics in pattern.clitics:
            text = f"[0 .x. [{_symbols(clitics.replace('=', ''))}]]"
            tags = f"[[{' '.join(tag('+' + x) for x in clitic_tags(clitics))}] .x. 0]"
            ways.append(f"Hosts {text} {tags}" if clitics[0] == "=" else f"{text} Hosts {tags}")
        yield "define Words Words\n    | " + "\n    | ".join(f"[{way}]" for way in ways) + " ;"
    if plan.firsts:
        letters = {x for x in letters if x[0].isalpha()}
        capitals = sorted(x for x in letters if x[0] != lowered(x[0]))
        ups = [(x, raised(x[0]) + x[1:]) for x in sorted(letters) if x[0] == lowered(x[0])]
        downs = [(x, lowered(x[0]) + x[1:]) for x in capitals]
        up, down = (" | ".join(f"{_symbols(a)}:{_symbols(b)}" for a, b in x) or "~[?*]" for x in (ups, downs))
        yield "\n# A compound has a capital if its head does."
        yield f"define Join [?* B:0 [? - {_either(capitals)}] ?*] | [[{up}] ?* B:0 [{down}] ?*] ;"
        marks = [f'"{x}"' for x in symbols if x[0] == "+" or x[-1] == "+"]
        yield f"define InLemma [? - [{' | '.join(['%+', *marks])}]] ;"
    prefixed = " | ".join(dict.fromkeys(tag(tags[0] + "+") for tags in before))
    for number, (head, shortest) in enumerate(plan.firsts, 1):
        lemma_first = f" & ~[[{prefixed}] ?*]" * bool(prefixed)
        yield f"define Heads [{having(head)} & [{'InLemma ' * shortest}?*]{lemma_first}] .o. Parts ;"
        yield f"define Words Words | [Join.i .o. [First{number} B Heads] .o. Join] ;"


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
