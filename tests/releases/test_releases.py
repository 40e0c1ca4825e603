"""What was written against a release keeps working."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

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
