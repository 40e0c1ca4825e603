"""What was written against a release keeps working."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from tests.releases.surface import surface

HERE = Path(__file__).parent
DEMO = HERE.parents[1] / "grammars" / "examples" / "demo-es.txt"


@pytest.mark.parametrize("program", sorted(HERE.glob("program_*.py")), ids=lambda path: path.name)
def test_a_released_program_runs_unchanged(program, tmp_path):
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    run = subprocess.run(
        [sys.executable, program, DEMO],
        cwd=tmp_path,
        env=os.environ | {"PATH": path},
        capture_output=True,
        text=True,
    )
    assert run.returncode == 0, run.stderr


def still_takes(old, new):
    """Whether every call that fitted the old parameters fits the new."""
    placed = [name.rstrip("=") for name in old if not name.startswith("*")]
    kept = {name.strip("*") for name in new}
    required = {name.strip("*") for name in new if not name.endswith("=")}
    return (
        [name.rstrip("=") for name in new[: len(placed)]] == placed
        and all(name.strip("*") in kept or name.strip("*") + "=" in kept for name in old)
        and required <= {name.strip("*") for name in old}
    )


@pytest.mark.parametrize("record", sorted(HERE.glob("surface_*.json")), ids=lambda path: path.name)
def test_every_released_name_parameter_and_flag_is_still_there(record):
    old, new = json.loads(record.read_text(encoding="utf-8")), surface()
    assert [name for name in old["calls"] if name not in new["calls"]] == []
    assert [name for name, was in old["calls"].items() if not still_takes(was, new["calls"][name])] == []
    assert [
        (name, x) for name, flags in old["flags"].items() for x in flags if x not in new["flags"][name]
    ] == []
