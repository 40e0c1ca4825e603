"""The options of `morph-tui` itself, and its `--help`, which starts with what a first afternoon needs."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path
from textwrap import fill

from tui.cli.arguments import CommandParser, Subcommand, add_grammar
from tui.cli.inducing import add_induction

_START = """usage: morph-tui [CORPUS... | GRAMMAR | --demo] [options]
       morph-tui COMMAND [options]

Make a morphological analyzer from a text and what you know of its language.

to begin with, for example:
  morph-tui --demo        try the app on a bundled Spanish text
  morph-tui corpus.txt    open the app on your text; run it again to resume
  morph-tui corpus.txt --teach FILE
                          start from glossed text, a dictionary or tables
  analyze WORD            after an export (e in the app), look a word up
  generate LEMMA+TAG      or make one"""

_GROUPS = {
    "the same work without the app": ("induce", "ask", "teach", "export", "gloss"),
    "looking at a grammar": ("find", "audit", "inspect"),
}
"""The commands that are described. The rest are only named."""

_OPTIONS = """options:
  -g FILE                 the grammar, NAME.morph.toml; or else the one here
  --teach FILE            take in what you already have; may be repeated
  --gloss-language CODE   which glosses to take, of several languages
  --version               show the version
For --encoding, --tier, --letters, --method and the other ways to read a text
and find its classes, see morph-tui induce --help. Each command has a --help."""


class Overview(CommandParser):
    def __init__(self, subcommands: Mapping[str, Subcommand]) -> None:
        from importlib.metadata import version

        super().__init__("morph-tui", "", "")
        self._subcommands = subcommands
        self.add_argument("--version", action="version", version=f"morph-tui {version('morph-tui')}")
        add_grammar(self)
        self.add_argument("--teach", action="append", type=Path, default=[])
        self.add_argument("--gloss-language")
        add_induction(self)

    def format_help(self) -> str:
        sections, others = [_START], dict(self._subcommands)
        for title, names in _GROUPS.items():
            lines = (f"  {name:9}{others.pop(name).summary.split('.')[0].split(':')[0]}" for name in names)
            sections.append("\n".join([f"{title}, with morph-tui COMMAND:", *lines]))
        sections.append(
            "more commands:\n" + fill(", ".join(others), 78, initial_indent="  ", subsequent_indent="  ")
        )
        return "\n\n".join([*sections, _OPTIONS]) + "\n"
