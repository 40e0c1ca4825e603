"""What Windows does differently, each simulated on whatever system runs the tests."""

import errno
import io
import ntpath
import os
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest

from fst_export import Analyzer, export
from grammars import atomic, paths
from grammars.errors import MorphError
from grammars.file import GrammarFile, load
from grammars.model import Grammar
from tests.fst_export.samples import make_class
from tui import lookup, piped, terminal
from tui.cli import main
from tui.project import DEMO

GRAMMAR = Grammar((make_class("C1", ["{1}ar=INF", "{1}ó=PST"], ["habl", "ŋɔl"], pos="V"),))
HABLO = "habló\thablar+V+PST\t0.000000\n\n"


class OnWindows:
    """`sys`, but for the platform."""

    platform = "win32"

    def __getattr__(self, name):
        return getattr(sys, name)


@pytest.fixture(autouse=True)
def windows(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("MORPH_FST", raising=False)
    export(GRAMMAR, Path(), "es")
    GrammarFile("es.morph.toml").save(GRAMMAR)
    os.utime("es.morph.toml", (0, 0))
    for module in (piped, terminal):
        monkeypatch.setattr(module, "sys", OnWindows())


def test_a_file_on_another_drive_is_named_in_full(monkeypatch):
    monkeypatch.setattr(paths, "os", SimpleNamespace(path=ntpath, sep="\\"))
    assert paths.path_from("C:\\work\\build", "C:\\work\\es.morph.toml") == "../es.morph.toml"
    assert paths.path_from("E:\\", "C:\\work\\es.morph.toml") == "C:/work/es.morph.toml"


def test_an_export_to_another_drive_still_knows_its_grammar(monkeypatch):
    def no_way(*_):
        raise ValueError("path is on mount 'C:', start on mount 'E:'")

    with monkeypatch.context() as patch:
        patch.setattr(os.path, "relpath", no_way)
        assert main(["export", "-o", "stick"]) == 0
    with Path("es.morph.toml").open("a") as grammar:
        grammar.write("# changed\n")
    assert Analyzer("stick/es.analyzer.fst").newer_grammar() == Path("es.morph.toml")


def hold_open(monkeypatch, name, times):
    replace, denials = Path.replace, iter(range(times))

    def denied(path, target):
        if target.name == name and next(denials, None) is not None:
            raise PermissionError(errno.EACCES, "Access is denied")
        return replace(path, target)

    monkeypatch.setattr(Path, "replace", denied)


def test_a_file_that_is_held_open_for_a_moment_is_waited_for(monkeypatch):
    hold_open(monkeypatch, "es.tsv", 3)
    atomic.write_atomically({Path("es.tsv"): b"new"})
    assert Path("es.tsv").read_bytes() == b"new"


def test_a_file_that_stays_open_is_named_and_nothing_is_changed(monkeypatch):
    before = {path: path.read_bytes() for path in Path().iterdir()}
    monkeypatch.setattr(atomic, "_PATIENCE", 0.1)
    hold_open(monkeypatch, "es.guesser.fst", 10**6)
    with pytest.raises(MorphError, match=r"es\.guesser\.fst: .* open in another program, so close it"):
        export(Grammar((make_class("C1", ["{1}"], ["x"]),)), Path(), "es")
    assert {path: path.read_bytes() for path in Path().iterdir()} == before


class Pipe(io.RawIOBase):
    """It takes a few bytes at a time, as a console does, or none once it is closed at the other end."""

    def __init__(self, is_read=True):
        self.is_read, self.content = is_read, b""

    def writable(self):
        return True

    def write(self, content):
        if not self.is_read:
            self.is_read = True
            raise OSError(errno.EINVAL, "Invalid argument")
        self.content += bytes(content[:7])
        return len(content[:7])


@pytest.mark.parametrize("command", [lambda: lookup.analyze(["habló"]), lambda: main(["classes"])])
def test_a_closed_pipe_is_quiet(command, monkeypatch, capsys):
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(pipe := Pipe(is_read=False)))
    assert (command(), capsys.readouterr().err, pipe.is_read) == (0, "", True)


def test_a_bad_file_name_is_not_taken_for_a_closed_pipe(capsys):
    def work():
        raise OSError(errno.EINVAL, "Invalid argument", "a?b")

    assert terminal.run_command(work) == 2
    assert "a?b" in capsys.readouterr().err


def test_output_is_whole_though_each_write_takes_only_a_part(monkeypatch):
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(pipe := Pipe(), "cp1252"))
    assert (lookup.analyze(["habló"]), pipe.content) == (0, HABLO.encode())


def test_a_pipe_gets_utf8_and_plain_line_ends_whatever_the_code_page(monkeypatch):
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(output := io.BytesIO(), "cp1252", newline="\r\n"))
    terminal.run_command(lambda: terminal.print_table(["word"], [["ŋɔló"]]))
    assert output.getvalue() == "ŋɔló\n".encode()


def test_what_echo_writes_is_read_in_the_code_page_that_is_named(monkeypatch, capsys):
    reading, writing = os.pipe()
    os.write(writing, "habló \r\n".encode("cp850"))
    os.close(writing)
    with open(reading, encoding="cp1252") as stdin:  # noqa: PTH123
        monkeypatch.setattr(sys, "stdin", stdin)
        assert lookup.analyze(["--encoding", "cp850"]) == 0
    assert capsys.readouterr().out == HABLO


@pytest.mark.parametrize("encoding", ["utf-16", "utf-8-sig"])
def test_a_file_from_notepad_or_powershell_is_read_by_every_command(encoding, monkeypatch, capsys):
    monkeypatch.setattr(piped, "_CHUNK", 5)
    Path("words").write_bytes("habló\r\n".encode(encoding))
    for command in (lambda: lookup.analyze([]), lambda: main(["segment"])):
        with Path("words").open(encoding="cp1252") as stdin:
            monkeypatch.setattr(sys, "stdin", stdin)
            assert command() == 0
        assert capsys.readouterr().out.startswith("habló\thabl")


def test_the_keys_that_end_input_are_windowss_own(monkeypatch, capsys):
    keyboard = io.TextIOWrapper(io.BytesIO())
    keyboard.isatty = lambda: True
    monkeypatch.setattr(sys, "stdin", keyboard)
    lookup.analyze([])
    main(["segment"])
    assert capsys.readouterr().err.count("Ctrl-Z and Enter") == 2


def test_wildcards_and_the_home_folder_are_expanded(tmp_path, monkeypatch, capsys):
    for variable in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(variable, str(tmp_path))
    Path("[old]").mkdir()
    for name in ("b.txt", "a.txt", "notes.md"):
        Path("[old]", name).write_text(DEMO.read_text(encoding="utf-8")[:4000] + name, encoding="utf-8")
    assert main(["induce", "~/[old]/*.txt", "-g", "~/new.morph.toml"]) == 0
    assert [source.path for source in load("new.morph.toml").sources] == ["[old]/a.txt", "[old]/b.txt"]
    assert main(["induce", "*.eaf", "-g", "other.morph.toml"]) == 2
    assert "*.eaf" in capsys.readouterr().err


def test_a_command_to_type_has_the_quotes_that_windows_understands():
    assert list(map(terminal.quoted, ["habló", "C:\\es.toml", "my texts", "k'a"])) == [
        "habló",
        "C:\\es.toml",
        '"my texts"',
        '"k\'a"',
    ]


def test_a_glossed_text_is_not_written_over_one_that_is_open(monkeypatch, capsys):
    Path("story.txt").write_text("habló", encoding="utf-8")
    monkeypatch.setattr(atomic, "_PATIENCE", 0.1)
    hold_open(monkeypatch, "story.html", 10**6)
    assert main(["gloss", "story.txt", "-o", "story.html"]) == 2
    assert "open in another program" in capsys.readouterr().err
