"""How long the app keeps a person waiting: to open, and from a key to the screen and the saved file."""

import asyncio
import contextlib
import fcntl
import os
import pty
import select
import statistics
import struct
import subprocess
import tempfile
import termios
import time
from collections.abc import Iterator, Sequence
from pathlib import Path

from textual import events
from textual.app import App
from textual.widgets import DataTable

from benchmarks.common import main, script, table
from grammars.file import GrammarFile
from tui.app.app import MorphApp
from tui.project import Project

SIZE = (160, 45)
CORPORA = ("es-news", "arn-mapudungun")
MOVES = ["down"] * 12 + ["up"] * 12
EDITS = [*"aaar", "home", "right", "x", "g", "right", "c", "1", "minus", "y", *"uuuUU", "escape", "down"]
NOT_EDITS = {"home", "right", "escape", "down"}
PACE = 0.15
"""Seconds between keys: a fast person, who does not wait for the background."""


def seconds_until(command: Sequence[str | Path], sign: bytes, folder: Path) -> float:
    """Run the app in a pseudo-terminal until it has drawn some text, and then quit it."""
    ours, theirs = pty.openpty()
    fcntl.ioctl(theirs, termios.TIOCSWINSZ, struct.pack("HHHH", SIZE[1], SIZE[0], 0, 0))
    start, drawn = time.perf_counter(), b""
    with subprocess.Popen(command, stdin=theirs, stdout=theirs, stderr=theirs, cwd=folder) as process:
        os.close(theirs)
        while sign not in drawn:
            drawn = drawn[-len(sign) :] + os.read(ours, 1 << 16)
        seconds = time.perf_counter() - start
        os.write(ours, b"q")
        with contextlib.suppress(OSError):
            while process.poll() is None:
                if select.select([ours], [], [], 0.1)[0]:
                    os.read(ours, 1 << 16)
    os.close(ours)
    return seconds


async def drawn(app: App[str]) -> None:
    """Wait until the keys sent so far have been handled and the screen has been redrawn."""
    for wait in (app.call_later, app.screen.call_after_refresh):
        done = asyncio.Event()
        wait(done.set)
        await done.wait()


async def latencies(path: Path) -> tuple[list[float], list[float], list[float]]:
    file = GrammarFile(path)
    app = MorphApp(Project(file), file.load())
    async with app.run_test(size=SIZE):
        while app.bench.busy:
            await asyncio.sleep(0.05)

        async def press(key: str) -> float:
            start = time.perf_counter()
            app.post_message(events.Key(key, None))
            await drawn(app)
            while not app.bench.session.saver.saved:
                await asyncio.sleep(0.001)
            seconds = time.perf_counter() - start
            await asyncio.sleep(PACE)
            return seconds

        moves = [await press(key) for key in MOVES * 3]
        edits = [(key, await press(key)) for key in EDITS * 4]
        grids = []
        for cls in app.bench.grammar.classes[:3]:
            app.bench.go(cls.id)
            grid = app.bench.shown.table(())
            rows = [
                [str(grid.cell(row, column)) for column in range(grid.columns)] for row in range(grid.rows)
            ]
            grids.append(rows)
    return moves, [seconds for key, seconds in edits if key not in NOT_EDITS], await stock_table(grids)


async def stock_table(grids: list[list[list[str]]]) -> list[float]:
    """The peer: Textual's own DataTable, given the same classes' rows ready made."""
    app: App[str] = App()
    times = []
    async with app.run_test(size=SIZE):
        widget: DataTable[str] = DataTable()
        await app.screen.mount(widget)
        for rows in grids:
            start = time.perf_counter()
            widget.clear(columns=True).add_columns(*map(str, range(len(rows[0]))))
            widget.add_rows([[cell.replace("[", "") for cell in row] for row in rows])
            await drawn(app)
            times.append(time.perf_counter() - start)
    return times


def rows(data: Path) -> Iterator[list[object]]:
    for name in CORPORA:
        with tempfile.TemporaryDirectory() as temporary:
            folder = Path(temporary)
            command = [script("morph-tui"), data / "corpora" / f"{name}.txt"]
            opened = seconds_until([script("morph-tui"), "--demo", "-g", "demo.toml"], b"Classes", folder)
            first = seconds_until(command, b"Is this a real class", folder)
            reopened = seconds_until(command, b" words", folder)
            moves, edits, peer = asyncio.run(latencies(folder / f"{name}.morph.toml"))
        slowest = (round(1000 * statistics.quantiles(times, n=20)[-1]) for times in (moves, edits))
        yield [name, opened, first, reopened, *slowest, round(1000 * statistics.median(peer))]


def run(data: Path) -> None:
    header = ["Corpus", "Window (s)", "First classes (s)", "Reopening, with counts (s)"]
    header += ["Next class, p95 (ms)", "Edit and save, p95 (ms)", "Next class in a DataTable, median (ms)"]
    table("The app", header, rows(data))


if __name__ == "__main__":
    main(run)
