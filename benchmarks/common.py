"""What the benchmarks share: their argument, their tables and their clocks."""

import argparse
import subprocess
import sys
import time
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import IO, NamedTuple, TypeVar

T = TypeVar("T")


class Cost(NamedTuple):
    seconds: float
    cpu_seconds: float
    megabytes: float


def main(run: Callable[[Path], None]) -> None:
    parser = argparse.ArgumentParser(description=sys.modules[run.__module__].__doc__)
    parser.add_argument("data", type=Path, help="the folder of public data (see docs/benchmarks.md)")
    run(parser.parse_args().data.resolve())


def table(title: str, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Print a Markdown table, each row as soon as it is ready. Floats get two decimals."""
    print(f"\n### {title}\n\n| {' | '.join(header)} |\n|{' --- |' * len(header)}", flush=True)
    for row in rows:
        cells = (f"{value:,.2f}" if isinstance(value, float) else str(value) for value in row)
        print(f"| {' | '.join(cells)} |", flush=True)


def timed(work: Callable[[], T]) -> tuple[T, float]:
    """The result of some work in this process, and the seconds that it took."""
    start = time.perf_counter()
    return work(), time.perf_counter() - start


def script(name: str) -> str:
    """The path of an installed command, such as `analyze`."""
    return str(Path(sys.executable).with_name(name))


_LAUNCHER = """
import os, subprocess, sys, time
start = time.perf_counter()
process = subprocess.Popen(sys.argv[1:], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
_, status, usage = os.wait4(process.pid, 0)
print(time.perf_counter() - start, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024)
sys.exit(bool(status))
"""


def cost(command: Sequence[str | Path], stdin: IO[bytes] | None = None) -> Cost:
    """The time and peak memory of a whole process, whose output is dropped.

    A process's peak memory is never under its parent's, so a small Python stands in between.
    """
    output = subprocess.check_output([sys.executable, "-c", _LAUNCHER, *command], stdin=stdin)
    return Cost(*map(float, output.split()))
