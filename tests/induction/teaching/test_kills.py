import subprocess
import sys
from pathlib import Path

import pytest

from tests.induction.teaching.language import ROWS

# It forks, which is not safe among the threads of a test run.
_SCRIPT = """
import sys
from pathlib import Path
from benchmarks.kills import killed, saving, teaching
for work in (saving, teaching):
    outcome = killed(Path(sys.argv[1]), work, 8)
    print(outcome.damaged, outcome.lost)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="it needs fork")
def test_kills_damage_no_grammar_and_lose_no_answer(tmp_path):
    (text := tmp_path / "text.txt").write_text(" ".join(list(ROWS)[:150]), "utf-8")
    said = subprocess.check_output([sys.executable, "-c", _SCRIPT, text], cwd=Path(__file__).parents[3])
    assert said.split() == [b"0"] * 4
