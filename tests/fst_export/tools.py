"""Running foma, HFST and OpenFst's own programs on what was exported."""

import os
import shutil
import subprocess

import pytest


def run(folder, *command, text=""):
    """A program's output. A test is skipped without the program, except in continuous integration."""
    if not shutil.which(command[0]):
        (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)(f"{command[0]} is not installed")
    done = subprocess.run(
        command, cwd=folder, input=text, capture_output=True, encoding="utf-8", timeout=20, check=False
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def looked_up(folder, inputs, *command):
    """The pairs of input and output that a lookup program finds."""
    lines = run(folder, *command, text="".join(f"{text}\n" for text in sorted(inputs))).split("\n")
    rows = (line.split("\t") for line in lines if line)
    return {(row[0], row[1]) for row in rows if not row[1].endswith("+?")}


def compile_foma(folder, format):
    """Make `g.bin` from the export called `g`."""
    if format == "lexc" and (folder / "g.foma").exists():
        run(folder, "foma", "-f", "g.foma")
    else:
        source = "read lexc g.lexc" if format == "lexc" else "read att g.foma.att"
        run(folder, "foma", "-e", source, "-e", "save stack g.bin", "-s")


def compile_hfst(folder, format):
    """Make the analyzer `g.hfst` and the generator `g.bin` from the export called `g`."""
    if format != "lexc":
        run(folder, "hfst-txt2fst", "g.hfst.att", "-o", "g.hfst")
        run(folder, "hfst-invert", "g.hfst", "-o", "g.bin")
        return
    if (folder / "g.foma").exists():
        run(folder, "hfst-xfst", "-F", "g.foma")
    else:
        run(folder, "hfst-lexc", "g.lexc", "-o", "g.bin")
    run(folder, "hfst-invert", "g.bin", "-o", "g.hfst")
