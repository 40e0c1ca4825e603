"""The `[formation]` table of a grammar file: clitics, compounds and derivation."""

from __future__ import annotations

from grammars.file.fields import Fields, split_tags
from grammars.file.values import array, inline, one_or_array, quoted, unless
from grammars.formation import ANY, LONGEST_MINIMUM, SHORTEST, Formation, Kind, Pattern, is_clitic

_KEYS: dict[Kind, tuple[str, ...]] = {
    "clitic": ("clitics", "on", "change", "after", "not_after", "note", "status"),
    "compound": ("compound", "first", "change", "after", "not_after", "shortest", "gloss", "note", "status"),
    "derivation": ("like", "from", "to", "change", "prefix", "after", "not_after", "gloss", "note", "status"),
}
"""The key that tells a kind, the key of its base, and its others."""


def read_formation(top: Fields) -> Formation:
    table = top.table("formation", ["patterns", "learnt"])
    every = list(dict.fromkeys(key for keys in _KEYS.values() for key in keys))
    patterns = filter(None, map(_pattern, table.tables("patterns", every)))
    return Formation(tuple(patterns), tuple(table.text("learnt").split()))


def _pattern(fields: Fields) -> Pattern | None:
    kinds = [kind for kind, keys in _KEYS.items() if fields.values.get(keys[0])]
    if len(kinds) != 1:
        fields.fault("a pattern needs just one of the keys clitics, compound and like")
        return None
    keys = _KEYS[kinds[0]]
    for key in fields.values:
        if key not in keys and any(key in others for others in _KEYS.values()):
            fields.fault(f"{key!r} does not go with {keys[0]!r}", key)
    if not fields.has(keys[1]):
        return None
    change, shortest = fields.texts("change") or ("", ""), fields.values.get("shortest", SHORTEST)
    if len(change) != 2:
        fields.fault('\'change\' is an old ending and a new one, like ["", "s"]', "change")
        return None
    if type(shortest) is not int or not 1 <= shortest <= LONGEST_MINIMUM:
        fields.fault(f"'shortest' must be a whole number from 1 to {LONGEST_MINIMUM}", "shortest")
    if not all(map(is_clitic, clitics := fields.texts("clitics"))):
        fields.fault("a clitic has = on the side of its host, as in =se", "clitics")
    return Pattern(
        kinds[0],
        _tags(fields.text(keys[1])),
        (change[0], change[1]),
        clitics,
        _tags(fields.text("compound") or fields.text("to")),
        shortest,
        fields.text("like"),
        fields.text("prefix"),
        fields.text("gloss"),
        fields.text("note"),
        fields.choice("status", ("proposed", "approved", "rejected"), "approved"),
        "".join(fields.text("after").split()),
        "".join(fields.text("not_after").split()),
    )


def _tags(text: str) -> tuple[str, ...]:
    return () if text == ANY else split_tags(text)


def write_pattern(pattern: Pattern) -> str:
    return inline(
        clitics=one_or_array(pattern.clitics) if pattern.clitics else None,
        compound=quoted(";".join(pattern.head) or ANY) if pattern.kind == "compound" else None,
        like=unless(pattern.like),
        **{_KEYS[pattern.kind][1]: quoted(";".join(pattern.base) or ANY)},
        to=unless(";".join(pattern.head)) if pattern.like else None,
        change=array(pattern.change) if any(pattern.change) else None,
        prefix=unless(pattern.prefix),
        after=unless(" ".join(pattern.after)),
        not_after=unless(" ".join(pattern.not_after)),
        shortest=str(pattern.shortest) if pattern.shortest != SHORTEST else None,
        gloss=unless(pattern.gloss),
        note=unless(pattern.note),
        status=unless(pattern.status, "approved"),
    )
