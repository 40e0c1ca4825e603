"""How long the app keeps a person waiting: to open, and from a key to the screen and the saved file.

`APP_PARTS="keys questions"` runs only those tables.
"""

import asyncio
import contextlib
import fcntl
import os
import pty
import select
import shutil
import statistics
import struct
import subprocess
import tempfile
import termios
import time
from collections.abc import AsyncIterator, Iterator, Sequence
from pathlib import Path
from typing import Any

from textual import events
from textual.app import App
from textual.keys import _character_to_key
from textual.widgets import DataTable

from benchmarks.common import main, script, table
from benchmarks.proposals import corpus
from grammars.file import GrammarFile
from induction.asking import Question
from induction.assist.morphemes import has_gaps
from tui.app.app import MorphApp
from tui.app.inducer import LARGE
from tui.project import Project

SIZE = (160, 45)
SIZES = ((80, 24), SIZE)
CORPORA = ("es-news", "arn-mapudungun")
MOVES = ["down"] * 12 + ["up"] * 12
EDITS = [*"aaar", "home", "right", "x", "g", "right", "c", "1", "minus", "y", *"uuuUU", "escape", "down"]
NOT_EDITS = {"home", "right", "escape", "down"}
ROUNDS = {
    "Going through the classes": MOVES * 2,
    "Editing them": EDITS * 2,
    "Opening and moving in tables": [
        "/",
        *"hablar",
        "enter",
        *["enter", "down", "right", "tab", "tab", "escape"] * 6,
    ],
    "Typing and judging in a table": ["enter", *["enter", *"~ía", "enter", "escape", "y", "n"] * 4, "escape"],
    "Finding and selecting": ["/", *"habl*", "down", "down", "escape", "*", *"forms<3", "enter", "x", "u"]
    * 2,
}
TAUGHT = 300
QUIET: dict[str, Any] = {"check": True, "capture_output": True}
PACE = 0.15
"""Seconds between keys: a fast person, who does not wait for the background."""
READING = ["right"] * 4 + ["n", "n", "down", "down", "up", "pagedown"]
ANSWERS, EFFECTS = 50, 8
THOUGHT = 0.5
"""Further seconds before each answer."""
PAUSE = 2.0
"""Seconds from one answer's effect to the next answer, in which the classes are still being built."""


def seconds_until(command: Sequence[str | Path], signs: Sequence[bytes], folder: Path) -> list[float]:
    """Run the app in a pseudo-terminal until it has drawn some texts in turn, and then quit it."""
    ours, theirs = pty.openpty()
    fcntl.ioctl(theirs, termios.TIOCSWINSZ, struct.pack("HHHH", SIZE[1], SIZE[0], 0, 0))
    start, drawn = time.perf_counter(), b""
    with subprocess.Popen(command, stdin=theirs, stdout=theirs, stderr=theirs, cwd=folder) as process:
        os.close(theirs)
        seconds = []
        for sign in signs:
            while sign not in drawn:
                drawn = drawn[-len(sign) :] + os.read(ours, 1 << 16)
            seconds.append(time.perf_counter() - start)
        os.write(ours, b"q")
        with contextlib.suppress(OSError):
            while process.poll() is None:
                if select.select([ours], [], [], 0.1)[0]:
                    os.read(ours, 1 << 16)
    os.close(ours)
    return seconds


async def drawn(app: App[str]) -> None:
    """Wait until the keys sent so far have been handled and the screen has been redrawn."""
    for wait in (app.call_later, lambda then: app.screen.call_after_refresh(then)):
        done = asyncio.Event()
        wait(done.set)
        await done.wait()


@contextlib.asynccontextmanager
async def sitting(path: Path, size: tuple[int, int] = SIZE) -> AsyncIterator[MorphApp]:
    file = GrammarFile(path)
    app = MorphApp(Project(file), file.load())
    async with app.run_test(size=size):
        await settled(app)
        yield app


async def settled(app: MorphApp) -> None:
    await drawn(app)
    while app.page.busy:
        await asyncio.sleep(0.05)


async def shown(app: MorphApp, key: str) -> None:
    app.post_message(events.Key(_character_to_key(key), key) if len(key) == 1 else events.Key(key, None))
    await drawn(app)


async def press(app: MorphApp, key: str, pace: float = PACE) -> float:
    """The seconds from a key until the screen is redrawn and, but for a gloss, the file is saved."""
    start = time.perf_counter()
    await shown(app, key)
    while app.page is not app.text and not app.session.saver.saved:
        await asyncio.sleep(0.001)
    seconds = time.perf_counter() - start
    await asyncio.sleep(pace)
    return seconds


def slowest(times: Sequence[float]) -> int:
    """The 95th percentile, in milliseconds."""
    return round(1000 * statistics.quantiles(times, n=20, method="inclusive")[-1])


async def answering(path: Path, gold: dict[str, str]) -> list[object]:
    """Answer from the gold: first without waiting for the learner, and then waiting for each effect."""
    async with sitting(path, SIZES[0]) as app:
        app.questions.interview.kind = Question
        await press(app, "f3")
        await settled(app)
        interview, keys, effects = app.questions.interview, list[float](), list[tuple[float, float]]()
        used_by_keys: list[float] = []
        while len(effects) < EFFECTS:
            if not (word := interview.word):
                await settled(app)
            elif word not in gold:
                keys.append(await press(app, "tab"))
            elif interview.count < ANSWERS:
                app.questions.type(gold[word])
                await asyncio.sleep(THOUGHT)
                used = time.thread_time()
                keys.append(await press(app, "enter"))
                used_by_keys.append(time.thread_time() - used)
            else:
                app.questions.type(gold[word])
                await asyncio.sleep(PAUSE)
                start, used = time.perf_counter(), time.process_time()
                await press(app, "enter", 0)
                while interview.gains[word] is None:
                    await asyncio.sleep(0.01)
                effects.append((time.perf_counter() - start, time.process_time() - used))
    waits, cpu = zip(*effects, strict=True)
    return [
        slowest(used_by_keys),
        slowest(keys),
        statistics.median(cpu),
        max(cpu),
        statistics.median(waits),
        max(waits),
    ]


async def glossing(path: Path, text: Path) -> list[object]:
    async with sitting(path) as app:
        await press(app, "f4")
        app.text.reader.open(text)
        await settled(app)
        moves = [await press(app, key) for key in READING * 6]
        confirmations, effects = list[float](), list[float]()
        while len(confirmations) < ANSWERS:
            await press(app, "n")
            if not has_gaps(app.text.reader.token.glossings[0].gloss):
                place = app.text.reader.place
                confirmations.append(await press(app, "enter"))
                reader, start = app.text.reader, time.perf_counter() - confirmations[-1] - PACE
                while reader.is_waiting(*place):
                    await asyncio.sleep(0.01)
                effects.append(time.perf_counter() - start)
    return [slowest(moves), slowest(confirmations), statistics.median(effects)]


async def latencies(path: Path) -> tuple[list[float], list[float], list[float]]:
    async with sitting(path) as app:
        moves = [await press(app, key) for key in MOVES * 3]
        edits = [(key, await press(app, key)) for key in EDITS * 4]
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


def workbench(data: Path, folder: Path) -> Iterator[list[object]]:
    for name in CORPORA:
        command = [script("morph-tui"), data / "corpora" / f"{name}.txt"]
        has_draft = len(corpus(data, name).counts) > LARGE
        opened = seconds_until(
            command, [b"Classes", b" lexemes", b"whole text" if has_draft else b""], folder
        )
        reopened = seconds_until(command, [b" words"], folder)
        moves, edits, peer = asyncio.run(latencies(folder / f"{name}.morph.toml"))
        yield [
            name,
            *opened,
            *reopened,
            slowest(moves),
            slowest(edits),
            round(1000 * statistics.median(peer)),
        ]


async def timed_keys(path: Path, size: tuple[int, int]) -> list[list[object]]:
    """The screen's own thread's CPU time for each key, which other programs do not inflate, and the wait."""
    rows = []
    async with sitting(path, size) as app:
        for name, keys in ROUNDS.items():
            times = []
            for key in keys:
                used, start = time.thread_time(), time.perf_counter()
                await shown(app, key)
                times.append((time.thread_time() - used, time.perf_counter() - start))
                await asyncio.sleep(PACE)
            rows.append([f"{size[0]}×{size[1]}", name, len(keys), *map(slowest, zip(*times, strict=True))])
    return rows


def keys(data: Path, folder: Path) -> Iterator[list[object]]:
    """On the largest corpus, after some answers, so that the classes are labelled and shown as tables."""
    name, answers = CORPORA[0], folder / "answers.tsv"
    gold = (data / "gold" / f"{name}.analyses.tsv").read_text(encoding="utf-8").splitlines()
    rows = {form: f"{lemma}\t{form}\t{tags}\n" for form, lemma, tags in (line.split("\t") for line in gold)}
    common = [rows[word] for word in corpus(data, name).counts if word in rows]
    answers.write_text("".join(common[: 4 * TAUGHT : 4]), encoding="utf-8")
    grammar = folder / "taught.morph.toml"
    subprocess.run([script("morph-tui"), "induce", data / "corpora" / f"{name}.txt", "-g", grammar], **QUIET)
    subprocess.run([script("morph-tui"), "teach", answers, "-g", grammar], **QUIET)
    for size in SIZES:
        yield from asyncio.run(timed_keys(Path(shutil.copy(grammar, folder / f"{size[0]}.morph.toml")), size))


def questions(data: Path, folder: Path) -> Iterator[list[object]]:
    name = CORPORA[0]
    lines = (data / "gold" / f"{name}.analyses.tsv").read_text(encoding="utf-8").splitlines()
    gold = {form: f"{lemma} {tags}" for form, lemma, tags in (line.split("\t") for line in lines)}
    grammar = folder / "asked.morph.toml"
    subprocess.run([script("morph-tui"), "induce", data / "corpora" / f"{name}.txt", "-g", grammar], **QUIET)
    yield [name, *asyncio.run(answering(grammar, gold))]


def text(data: Path, folder: Path) -> Iterator[list[object]]:
    grammar = folder / "glossed.morph.toml"
    subprocess.run([script("morph-tui"), "teach", data / "glossed" / "ddo-train.txt", "-g", grammar], **QUIET)
    yield ["Tsez", *asyncio.run(glossing(grammar, data / "glossed" / "ddo-dev.txt"))]


PARTS = {
    "classes": (
        workbench,
        "Corpus; Window (s); First classes (s); Refined (s); Reopening, with counts (s); "
        "Next class, p95 (ms); Edit and save, p95 (ms); Next class in a DataTable, median (ms)",
    ),
    "keys": (keys, "Screen; Keys; Pressed; CPU, p95 (ms); Until drawn, p95 (ms)"),
    "questions": (
        questions,
        "Corpus; Next question, CPU, p95 (ms); Until drawn and saved, p95 (ms); "
        "Effect, median CPU (s); Longest; Median wait (s); Longest",
    ),
    "text": (text, "Grammar; Move, p95 (ms); Confirm, p95 (ms); Saved and learnt, median (s)"),
}


def run(data: Path) -> None:
    with tempfile.TemporaryDirectory() as temporary:
        for name in os.environ.get("APP_PARTS", "").split() or PARTS:
            rows, header = PARTS[name]
            table(name.capitalize(), header.split("; "), rows(data, Path(temporary)))


if __name__ == "__main__":
    main(run)
