"""Kill the app's saver and `teach` at random moments, and see whether the grammar or an answer is lost.

A forked process answers the same few words over and over, each time with a higher number as a tag, and says
when an answer is acknowledged: when the app would show "saved", or `teach` has returned. After SIGKILL the
grammar must load and have every such answer or a later one. The next process goes on from that file.
"""

import os
import random
import signal
import tempfile
import time
import traceback
from collections.abc import Callable, Iterator
from contextlib import redirect_stderr
from io import StringIO
from itertools import count
from pathlib import Path
from typing import NamedTuple

from benchmarks.common import main, table, timed
from grammars import load
from grammars.errors import MorphError
from grammars.file import GrammarFile
from induction import read_corpus
from induction.teaching.answers import answer
from tui import cli
from tui.app.saver import Saver
from tui.project import Project

KILLS = 1000
_WORDS, _LINES = 30, 60

Work = Callable[[Path, Iterator[tuple[str, int]]], Iterator[int]]
"""Takes words with numbers into a grammar file, and yields each number once it is acknowledged."""


class Outcome(NamedTuple):
    kills: int
    midway: int
    """Kills that left a half-made temporary file, and so came in the middle of a write."""
    acknowledged: int
    damaged: int
    lost: int


def saving(path: Path, answers: Iterator[tuple[str, int]]) -> Iterator[int]:
    file = GrammarFile(path)
    grammar = file.load()
    saver = Saver(Project(file), grammar, lambda: None)
    saver.start()
    for word, number in answers:
        saver.save(grammar := answer(grammar, word, word, ("N", str(number))))
        while not saver.saved:
            time.sleep(0.0002)
        yield number


def teaching(path: Path, answers: Iterator[tuple[str, int]]) -> Iterator[int]:
    rows = path.with_name("rows.tsv")
    for word, number in answers:
        rows.write_text(f"{word}\t{word}\tN;{number}\n", "utf-8")
        _command("teach", rows, "-g", path)
        yield number


def _command(*words: str | Path) -> None:
    with redirect_stderr(StringIO()) as said:
        if cli.main(list(map(str, words))):
            raise RuntimeError(said.getvalue())


def _until_killed(work: Iterator[int], seconds: float) -> list[int]:
    """The numbers that a forked process had yielded when it was killed."""
    ours, theirs = os.pipe()
    if not (child := os.fork()):
        try:
            for number in work:
                os.write(theirs, b"%d\n" % number)
        except BaseException:
            traceback.print_exc()
        finally:
            os._exit(1)
    os.close(theirs)
    time.sleep(seconds)
    os.kill(child, signal.SIGKILL)
    if not os.WIFSIGNALED(os.waitpid(child, 0)[1]):
        raise RuntimeError("The process failed before it was killed.")
    with os.fdopen(ours, "rb") as pipe:
        return list(map(int, pipe))


def killed(text: Path, work: Work, kills: int) -> Outcome:
    """Start a grammar beside a text, and kill some work on it again and again."""
    path, rng = text.with_name(f"{work.__name__}.morph.toml"), random.Random(0)
    words = list(read_corpus([text]).counts)[:_WORDS]

    def answers(first: int) -> Iterator[tuple[str, int]]:
        return ((words[number % len(words)], number) for number in count(first))

    rows = text.with_name("rows.tsv")
    rows.write_text("".join(f"{word}\t{word}\tN;0\n" for word in words), "utf-8")
    _command("induce", text, "-g", path)
    _command("teach", rows, "-g", path)
    # Kills are spread over twice the time to a first answer.
    span = 2 * timed(lambda: (load(path), next(teaching(path, answers(0))) if work is teaching else None))[1]
    sure, whole = dict.fromkeys(words, 0), path.read_bytes()
    midway = acknowledged = damaged = lost = 0
    for _ in range(kills):
        numbers = _until_killed(work(path, answers(max(sure.values()) + 1)), rng.uniform(0, span + 0.04))
        sure |= {words[number % len(words)]: number for number in numbers}
        acknowledged += len(numbers)
        for litter in path.parent.glob(".*.tmp"):
            litter.unlink()
            midway += 1
        try:
            kept = {word.form: int(word.tags[1]) for word in load(path).words}
        except MorphError:
            damaged += 1
            path.write_bytes(whole)
            sure = dict.fromkeys(words, 0)
        else:
            lost += sum(kept.get(word, -1) < number for word, number in sure.items())
    return Outcome(kills, midway, acknowledged, damaged, lost)


def run(data: Path) -> None:
    with tempfile.TemporaryDirectory() as folder:
        text = Path(folder) / "text.txt"
        lines = (data / "treebanks" / "quc.txt").read_text("utf-8").splitlines(keepends=True)
        text.write_text("".join(lines[:_LINES]), "utf-8")
        works = {"The app's saves": saving, "`teach`": teaching}
        header = ["Killed during", "Kills", "In mid-write", "Answers acknowledged", "Damaged", "Answers lost"]
        rows = ([name, *killed(text, work, KILLS // len(works))] for name, work in works.items())
        table("Random kills", header, rows)


if __name__ == "__main__":
    main(run)
