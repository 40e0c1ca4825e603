"""The `morph-tui` command. Each subcommand imports what it needs when it runs, so `--help` is instant."""

from __future__ import annotations

import atexit
import gc
import os
import sys
from collections.abc import Sequence

from tui.cli import asking, curate, finding, glossing, inducing, inspecting, reports, tables, teaching
from tui.cli.arguments import Subcommand
from tui.terminal import run_command

SUBCOMMANDS: dict[str, Subcommand] = {
    command.name: command
    for module in (inducing, asking, teaching, finding, inspecting, reports, tables, glossing)
    for command in module.SUBCOMMANDS
}


def main(arguments: Sequence[str] | None = None) -> int:
    # The matrices here are small: more threads cost more to start than they save, and change the rounding.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Counts, lexemes and forms are many and hold no cycles. Searching them for some is a tenth of a run.
    gc.set_threshold(700_000, 10, 1_000)
    atexit.register(gc.freeze)  # Nor need they be searched as Python exits.
    # Once glibc has freed a block this large, it reuses freed memory in place of mapping each array afresh.
    bytes(31 << 20)
    words = list(sys.argv[1:] if arguments is None else arguments)
    if words[:1] == ["help"]:
        words = [*words[1:], "--help"]
    if words and words[0] in SUBCOMMANDS:
        return run_command(lambda: SUBCOMMANDS[words[0]](words[1:]))
    return run_command(lambda: curate.run(words, SUBCOMMANDS))
