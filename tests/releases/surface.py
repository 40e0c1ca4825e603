"""Prints what a release offers to programs, as JSON. Run it at each release, and keep the result here."""

import contextlib
import inspect
import io
import json
import re

import fst_export
import grammars
import induction
from tui.cli import SUBCOMMANDS, main
from tui.lookup import analyze, generate


def _parameters(thing):
    """Each is `name`, with `=` if it may be left out and `*` if it can only be given by keyword."""
    try:
        found = inspect.signature(thing).parameters.values()
    except (TypeError, ValueError):
        return []
    optional = (inspect.Parameter.VAR_KEYWORD, inspect.Parameter.VAR_POSITIONAL)
    return [
        "*" * (p.kind >= p.KEYWORD_ONLY) + p.name + "=" * (p.default is not p.empty or p.kind in optional)
        for p in found
    ]


def _flags(command, *words):
    with contextlib.redirect_stdout(io.StringIO()) as shown, contextlib.suppress(SystemExit):
        command([*words, "--help"])
    return sorted(set(re.findall(r"(?:^  |, )(--?[a-z][\w-]*)", shown.getvalue(), re.MULTILINE)))


def surface():
    calls = {}
    for package in (grammars, induction, fst_export):
        for name in package.__all__:
            thing = getattr(package, name)
            calls[f"{package.__name__}.{name}"] = _parameters(thing)
            members = (x for x in dir(thing) if not x.startswith("_") and not hasattr(Exception, x))
            for member in members if inspect.isclass(thing) else ():
                calls[f"{package.__name__}.{name}.{member}"] = _parameters(getattr(thing, member))
    flags = {f"morph-tui {name}": _flags(main, name) for name in SUBCOMMANDS}
    flags |= {"morph-tui": _flags(main), "analyze": _flags(analyze), "generate": _flags(generate)}
    return {"calls": calls, "flags": flags}


if __name__ == "__main__":
    parts = (
        f'"{part}": {{\n'
        + ",\n".join(f"  {json.dumps(k)}: {json.dumps(v)}" for k, v in found.items())
        + "\n}"
        for part, found in surface().items()
    )
    print("{" + ", ".join(parts) + "}")
