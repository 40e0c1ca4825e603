"""Rerun every quality and speed figure in the docs, or some of them."""

import argparse
import subprocess
import sys
from pathlib import Path

BENCHMARKS = sorted(
    path.stem for path in Path(__file__).parent.glob("[a-z]*.py") if "__main__" in path.read_text("utf-8")
)

parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
parser.add_argument("data", type=Path, help="the folder of public data (see docs/benchmarks.md)")
parser.add_argument("names", nargs="*", metavar="NAME", help=f"only these: {', '.join(BENCHMARKS)}")
arguments = parser.parse_args()
if unknown := set(arguments.names) - set(BENCHMARKS):
    parser.error(f"there is no benchmark {min(unknown)}")
# Each has a process of its own, so that none inherits another's memory or caches.
statuses = [
    subprocess.call([sys.executable, "-m", f"benchmarks.{name}", arguments.data])
    for name in arguments.names or BENCHMARKS
]
sys.exit(any(statuses))
