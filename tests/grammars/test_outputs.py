"""An output replaces only a file that we wrote and nobody has changed."""

import shutil

import pytest

from grammars.errors import MorphError
from grammars.outputs import RECORD, NotOurs, write_outputs


def test_our_own_file_is_replaced_even_in_a_copy_of_its_folder(tmp_path):
    (tmp_path / "a").mkdir()
    write_outputs({tmp_path / "a/out.txt": iter([b"one", b"\n"])})
    shutil.copytree(tmp_path / "a", tmp_path / "b")
    (tmp_path / "b/out.txt").write_bytes(b"one\r\n")
    assert write_outputs({tmp_path / "b/out.txt": b"two"}) == {}
    assert (tmp_path / "b/out.txt").read_bytes() == b"two"
    assert b"out" not in (tmp_path / "b" / RECORD).read_bytes()


def test_a_changed_file_stops_them_all_and_force_keeps_every_version(tmp_path):
    first, second = tmp_path / "first", tmp_path / "second"
    write_outputs({first: b"1", second: b"1"})
    for edit in (b"mine", b"mine again"):
        second.write_bytes(edit)
        before = first.read_bytes()
        with pytest.raises(NotOurs, match="second"):
            write_outputs({first: b"3", second: b"3"})
        assert (first.read_bytes(), second.read_bytes()) == (before, edit)
        assert list(write_outputs({first: b"2", second: b"2"}, force=True)) == [second]
    assert [path.read_bytes() for path in sorted(tmp_path.glob("*.bak"))] == [b"mine", b"mine again"]


def test_a_copy_that_a_person_named_is_theirs(tmp_path):
    write_outputs({tmp_path / "draft": b"1"})
    shutil.copy(tmp_path / "draft", tmp_path / "final")
    with pytest.raises(NotOurs):
        write_outputs({tmp_path / "final": b"2"})


def test_a_file_saved_while_the_output_is_being_made_is_kept(tmp_path):
    def slowly():
        yield b"ours"
        (tmp_path / "out").write_bytes(b"theirs")

    with pytest.raises(NotOurs):
        write_outputs({tmp_path / "out": slowly()})
    assert (tmp_path / "out").read_bytes() == b"theirs"


def test_an_input_is_never_replaced_under_any_of_its_names(tmp_path):
    (text := tmp_path / "text").write_bytes(b"story")
    (tmp_path / "link").symlink_to(text)
    for output, source in [(text, text), (tmp_path / "link", text), (text, tmp_path)]:
        with pytest.raises(MorphError, match="one of the inputs"):
            write_outputs({output: b"glossed"}, inputs=[source], force=True)
    assert text.read_bytes() == b"story"
