"""The manners that every command shares. Cheap to import, since `analyze` must start at once."""

from __future__ import annotations

import errno
import io
import os
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from grammars.errors import MorphError
from grammars.progress import Progress, silent

_CONTROLS = {code: 0x2400 + code for code in range(0x20)} | dict.fromkeys(
    [*range(0x7F, 0xA0), 0x2028, 0x2029, *range(0x202A, 0x202F), *range(0x2066, 0x206A)], 0xFFFD
)


def printable(text: str) -> str:
    """Text that cannot steer the terminal: each control character becomes a visible sign."""
    return text.translate(_CONTROLS)


def notice(text: str) -> None:
    print("\n".join(map(printable, text.split("\n"))), file=sys.stderr)


def plural(count: int, noun: str) -> str:
    """`1 class`, `2,831 lexemes`."""
    return f"{count:,} {noun}{'' if count == 1 else 'es' if noun.endswith('s') else 's'}"


def run_command(work: Callable[[], int | None]) -> int:
    """Do a command's work with UTF-8 streams, and give its exit status.

    A user's mistake is one sentence and status 2. Ctrl-C and a closed pipe end it quietly.
    """
    for stream in (sys.stdin, sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8-sig" if stream is sys.stdin else "utf-8", errors="replace")
            if stream is sys.stdout and not stream.isatty():
                stream.reconfigure(newline="\n")  # The same bytes on every system.
    try:
        status = work() or 0
        sys.stdout.flush()
    except MorphError as error:
        notice(str(error))
        return 2
    except KeyboardInterrupt:
        return 130
    except OSError as error:
        # Windows reports a closed pipe as an invalid argument.
        if isinstance(error, BrokenPipeError) or (error.errno == errno.EINVAL and error.filename is None):
            with suppress(OSError):  # Python flushes standard output again as it exits, and would complain.
                output = sys.stdout.fileno()
                os.dup2(os.open(os.devnull, os.O_WRONLY), output)
            return 0
        notice(f"Cannot use {error.filename or 'the output'}: {error.strerror or error}.")
        return 2
    return status


def quoted(word: str) -> str:
    """A word or a path as it must be typed in this system's shell."""
    if all(sign.isalnum() or sign in "-_./" or (sign in "\\:" and sys.platform == "win32") for sign in word):
        return word or '""'
    if sys.platform == "win32":
        return '"' + word.replace('"', '""') + '"'
    import shlex

    return f'"{word}"' if word.replace("'", "").isalpha() else shlex.quote(word)


def expanded(path: Path) -> list[Path]:
    """The files that `~/texts/*.eaf` stands for, since Windows's shells leave that to each program.

    A path that exists, or that matches nothing, stands for itself.
    """
    import glob

    if os.path.lexists(path):
        return [path]
    if path.parts[:1] == ("~",):
        path = Path(os.path.expanduser(path))  # noqa: PTH111 (it never raises)
    pattern = str(path).replace("[", "[[]")
    return sorted(map(Path, glob.glob(pattern))) or [path]  # noqa: PTH207 (it may be absolute)


def only_file(pattern: str, option: str, advice: str) -> Path:
    """The one file in the current folder that matches `pattern`.

    `option` is the flag that names one, and `advice` says how to make one: "run `morph-tui export`".
    """
    found = sorted(Path().glob(pattern))
    if not found:
        raise MorphError(f"There is no {pattern} file in this folder: {advice}, or name one with {option}.")
    if len(found) > 1:
        names = ", ".join(path.name for path in found)
        raise MorphError(f"This folder has {names}: choose one, as in {option} {quoted(found[0].name)}")
    return found[0]


def print_table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    """A Rich table on a terminal, and tab-separated lines with no header in a pipe."""
    if not sys.stdout.isatty():
        sys.stdout.writelines("\t".join(row) + "\n" for row in rows)
        return
    from rich import box
    from rich.console import Console
    from rich.table import Column, Table
    from rich.text import Text

    table = Table(*(Column(Text(name), overflow="fold") for name in header), box=box.SIMPLE_HEAD)
    for row in rows:
        table.add_row(*(Text(printable(value)) for value in row))
    Console().print(table)


@contextmanager
def progress_bar() -> Iterator[Progress]:
    """A bar on standard error, if that is a terminal."""
    if not sys.stderr.isatty():
        yield silent
        return
    from rich import progress
    from rich.console import Console

    columns = progress.BarColumn(), progress.TaskProgressColumn(), progress.TimeElapsedColumn()
    stage_column = progress.TextColumn("{task.description}", markup=False)
    with progress.Progress(*columns, stage_column, console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task("", total=1)
        yield lambda stage, done: bar.update(task, description=printable(stage), completed=done)
