"""The `analyze` and `generate` commands, as a shell meets them."""

import io
import json
import os
import pty
import signal
import subprocess
import sys
from contextlib import suppress
from itertools import product
from pathlib import Path

import pytest

from fst_export import Analyzer, export, index
from grammars.model import Grammar
from tests.fst_export.samples import make_class
from tui import lookup, piped

VERBS = make_class("C1", ["{1}ar=INF", "{1}ó=PST", "{1}aban=IPFV;3;PL"], ["habl", "ba:a:k[b]"], pos="V")
HABLO = "habló\thablar+V+PST\t0.000000\n\n"
ANALYZE = str(Path(sys.executable).with_name("analyze"))
PIPES = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    export(Grammar((VERBS,)), tmp_path, "es")
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("MORPH_FST", raising=False)
    return tmp_path


@pytest.fixture
def call(capsys, monkeypatch):
    def call(command, *arguments, stdin=b""):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin)))
        return getattr(lookup, command)(list(arguments)), *capsys.readouterr()

    return call


def test_a_pipe_gets_what_hfst_lookup_prints(call):
    expected = "hablaban\thablar+V+IPFV+3+PL\t0.000000\n\nzzz\tzzz+?\tinf\n\n"
    assert call("analyze", "hablaban", "zzz") == (0, expected, "")
    assert (
        call("generate", "hablar+V+PST", "x+V")[1] == "hablar+V+PST\thabló\t0.000000\n\nx+V\tx+V+?\tinf\n\n"
    )
    assert call("analyze", "cantó", "--guess")[1] == "cantó\tcantar+V+PST+Guess\t0.000000\n\n"


def test_options_may_stand_among_words_and_a_word_may_begin_with_a_hyphen(call):
    assert call("analyze", "habló", "--guess", "habló")[1] == HABLO * 2
    assert call("analyze", "--", "-ka")[1] == "-ka\t-ka+?\tinf\n\n"


def test_a_bare_lemma_gives_its_table(call):
    rows = [line.split("\t")[:2] for line in call("generate", stdin=b"hablar\n")[1].split("\n")[:-2]]
    assert rows == [["hablar+V+INF", "hablar"], ["hablar+V+PST", "habló"], ["hablar+V+IPFV+3+PL", "hablaban"]]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_input_may_come_from_any_editor_in_any_pieces(call, monkeypatch, encoding, end):
    monkeypatch.setattr(piped, "_CHUNK", 3)
    monkeypatch.setattr(lookup, "_REMEMBERED", 1)
    stdin = end.join(["habló", "", " habló ", "habló"]).encode(encoding)
    assert call("analyze", stdin=stdin) == (0, HABLO + "\t+?\tinf\n\n" + HABLO * 2, "")


def test_running_text_is_cut_into_words_even_on_one_long_line(call, monkeypatch):
    monkeypatch.setattr(piped, "_CHUNK", 16)
    assert call("analyze", "--text", stdin=("¿habló?, -- " * 20).encode())[1] == HABLO * 20
    assert call("analyze", "--text", "«habló»; habló")[1] == HABLO * 2


def test_running_text_has_a_line_for_a_number_and_for_an_unknown_name(call, folder):
    text = "Zzz habló a «Teruel» en 1.984. ¿Yyy? Habló, Hablaban www.a2.org".encode()
    lines = call("analyze", "--text", stdin=text)[1].split("\n\n")[:-1]
    expected = (
        "Zzz+? hablar+V+PST a+? Teruel+PROPN+Guess en+? 1.984+NUM Yyy+? hablar+V+PST hablar+V+IPFV+3+PL"
    )
    assert [line.split("\t")[1] for line in lines] == expected.split()
    rows = map(json.loads, call("analyze", "--text", "--json", "--guess", "7", "Cantó")[1].splitlines())
    assert [(x["word"], x["analyses"][0]["tags"]) for x in rows] == [("7", ["NUM"]), ("Cantó", ["PROPN"])]
    export(Grammar((make_class("N", ["{1}=SG"], ["Haus"], pos="N"),)), folder, "es")
    assert "Baum+N+SG+Guess" in call("analyze", "--text", "--guess", "ein Baum")[1]


def test_json_is_a_line_for_each_word(call):
    known, unknown = map(json.loads, call("analyze", "--json", "Habló", "z\x9bz")[1].splitlines())
    assert known == {
        "word": "Habló",
        "analyses": [
            {"analysis": "hablar+V+PST", "lemma": "hablar", "tags": ["V", "PST"], "weight": 0, "guess": False}
            | {"morphs": ["habl", "ó"], "glosses": ["hablar", "PST"]}
        ],
    }
    assert unknown == {"word": "z\x9bz", "analyses": []}
    assert json.loads(call("generate", "--json", "hablar+V+PST")[1]) == {
        "input": "hablar+V+PST",
        "forms": [{"word": "habló", "analysis": "hablar+V+PST", "weight": 0, "guess": False}],
    }


def test_the_transducer_is_the_named_one_or_the_only_one(call, folder, monkeypatch):
    export(Grammar((make_class("C1", ["{1}"], ["x"]),)), folder, "other")
    status, _, message = call("analyze", "habló")
    assert status == 2
    assert "--fst es.analyzer.fst" in message
    monkeypatch.setenv("MORPH_FST", "es.analyzer.fst")
    assert call("analyze", "habló")[1] == HABLO
    assert "habló" in call("generate", "hablar+V+PST")[1]
    assert "+?" in call("analyze", "--fst", "other.analyzer.fst", "habló")[1]


@pytest.mark.parametrize(
    ("removed", "arguments", "stdin", "advice"),
    [
        ("analyzer", ["x"], b"", "morph-tui export"),
        ("guesser", ["--guess", "x"], b"", "es.guesser.fst"),
        ("generator", ["--fst", "."], b"", "is a directory"),
        ("generator", ["--gues-s"], b"", "analyze --help"),
        ("generator", [], "habló\n".encode("cp1252"), "not UTF-8"),
        ("generator", ["--encoding", "hex"], b"x", "no encoding 'hex'"),
        ("generator", ["--format", "cg", "--json"], b"", "choose one"),
        ("generator", ["--deformatted"], b"", "--format apertium"),
        ("generator", ["--format", "apertium", "--deformatted"], b"[x", "never closed"),
    ],
)
def test_a_mistake_gets_one_sentence(call, folder, removed, arguments, stdin, advice):
    (folder / f"es.{removed}.fst").unlink()
    status, output, message = call("analyze", *arguments, stdin=stdin)
    assert (status, output, message.count("\n")) == (2, "", 1)
    assert advice in message


def test_a_transducer_older_than_its_grammar_gives_a_notice(call, folder):
    grammar = folder / "es.morph.toml"
    grammar.touch()
    path = export(Grammar((VERBS,)), folder / "build", "es", source=grammar)[0]
    assert call("analyze", "--fst", str(path), "habló") == (0, HABLO, "")
    grammar.write_text("# changed")
    status, output, message = call("analyze", "--fst", str(path), "habló")
    assert (status, output) == (0, HABLO)
    assert f"older than {grammar}: run `morph-tui export` again" in message


@pytest.mark.parametrize("command", ["analyze", "generate"])
def test_help_has_an_example(call, capsys, command):
    with pytest.raises(SystemExit):
        call(command, "--help")
    assert f"examples:\n  {command} habla" in capsys.readouterr().out


def test_a_word_is_answered_while_the_pipe_is_open_and_ctrl_c_is_quiet():
    def hear_ctrl_c():  # A shell's background job starts with the signal ignored.
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    with subprocess.Popen([ANALYZE], **PIPES, preexec_fn=hear_ctrl_c) as process:
        process.stdin.write("habló\n".encode())
        process.stdin.flush()
        assert process.stdout.readline() + process.stdout.readline() == HABLO.encode()
        process.send_signal(signal.SIGINT)
        assert (process.wait(30), process.stderr.read()) == (130, b"")


def test_a_closed_pipe_is_quiet(folder):
    (folder / "words").write_text("habló\n" * 100_000, encoding="utf-8")
    done = subprocess.run(f"'{ANALYZE}' < words | head -2", shell=True, capture_output=True, check=True)
    assert (done.stdout, done.stderr) == (HABLO.encode(), b"")


def test_an_ascii_locale_changes_nothing_and_no_heavy_package_is_imported():
    environment = {**os.environ, "LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONPROFILEIMPORTTIME": "1"}
    done = subprocess.run(
        [ANALYZE, "--guess", "habló", "Ж"], env=environment, capture_output=True, check=True
    )
    assert done.stdout.decode() == HABLO + "Ж\tЖ+?\tinf\n\n"
    imported = {line.split("|")[-1].strip() for line in done.stderr.decode().splitlines()}
    assert "fst_export.walker" in imported
    assert not imported & {"pynini", "kaldifst", "textual", "numpy", "rich", "yaml", "induction"}


def test_a_terminal_gets_a_table_in_which_words_stay_text():
    screen, terminal = pty.openpty()
    subprocess.run([ANALYZE, "ba:a:k[b]ó", "a\x1b[2Jb"], stdout=terminal, check=True)
    os.close(terminal)
    shown = b""
    with suppress(OSError):
        while chunk := os.read(screen, 4096):
            shown += chunk
    os.close(screen)
    for expected in ("analysis", "ba:a:k[b]ar+V+PST", "a␛[2Jb", "unknown"):
        assert expected in shown.decode()


def test_a_long_list_gets_the_same_answers_from_the_index(call, folder, monkeypatch):
    stems = ["".join(letters) for letters in product("bcdlm", "aeiou", "nrst")]
    words = "".join(f"{stem}ó\n{stem}aban \n{stem}o\n{stem.title()}ar\n" for stem in stems).encode()
    outputs = []
    for fewest in (10**6, 0):
        monkeypatch.setattr(index, "_FEWEST_WORDS", fewest)
        path = export(Grammar((make_class("C1", ["{1}ar", "{1}ó", "{1}aban"], stems),)), folder, "es")[0]
        assert bool(Analyzer(path).index) == (not fewest)
        outputs.append(call("analyze", stdin=words))
    assert outputs[0] == outputs[1]
    assert outputs[0][1].count("+?") == len(stems)


def test_running_text_goes_to_other_tools_in_any_pieces(call, monkeypatch):
    monkeypatch.setattr(piped, "_CHUNK", 4)
    stream = "^habló/hablar<V><PST>$ \\[^y/*y$\\]\n"
    assert call("analyze", "--format", "apertium", stdin="habló [y]\r\n".encode())[1] == stream
    assert call("analyze", "--format", "apertium", "habló", "[y]")[1] == stream
    assert call("analyze", "--format", "cg", stdin=b"hablar")[1] == '"<hablar>"\n\t"hablar" V INF\n'
    assert call("analyze", "--format", "apertium", "--deformatted", "y[y]")[1] == "^y/*y$[y]\n"


def test_an_encoding_may_be_named(call):
    assert call("analyze", "--encoding", "cp1252", stdin="habló".encode("cp1252")) == (0, HABLO, "")
