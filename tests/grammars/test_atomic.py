import errno
import os
import time
from pathlib import Path

import pytest

from grammars.atomic import write_atomically
from grammars.errors import MorphError


@pytest.fixture
def pair(tmp_path):
    """An old file and a new one, to be written together."""
    (tmp_path / "old.fst").write_bytes(b"before")
    return {tmp_path / "old.fst": b"after", tmp_path / "new.fst": b"fresh"}


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def fail_at(monkeypatch, owner, name, call, code):
    real, calls = getattr(owner, name), []

    def failing(*arguments, **options):
        calls.append(arguments)
        if len(calls) == call:
            raise OSError(code, os.strerror(code))
        return real(*arguments, **options)

    monkeypatch.setattr(owner, name, failing)


def test_files_are_replaced_together_without_litter(tmp_path, pair):
    write_atomically(pair)
    assert contents(tmp_path) == {"old.fst": b"after", "new.fst": b"fresh"}


def test_a_disk_that_fills_at_the_second_file_leaves_the_first_alone(tmp_path, pair, monkeypatch):
    fail_at(monkeypatch, os, "fsync", 2, errno.ENOSPC)
    with pytest.raises(MorphError, match=r"new\.fst: the disk is full"):
        write_atomically(pair)
    assert contents(tmp_path) == {"old.fst": b"before"}


@pytest.mark.parametrize("code", [errno.EACCES, errno.EROFS])
def test_a_read_only_folder_is_named_as_the_cause(tmp_path, pair, monkeypatch, code):
    fail_at(monkeypatch, Path, "open", 1, code)
    with pytest.raises(MorphError, match="folder is read-only"):
        write_atomically(pair)
    assert contents(tmp_path) == {"old.fst": b"before"}


def test_a_write_protected_file_is_not_replaced(tmp_path, pair, monkeypatch):
    monkeypatch.setattr(os, "access", lambda path, mode: False)
    with pytest.raises(MorphError, match="read-only"):
        write_atomically(pair)
    assert contents(tmp_path) == {"old.fst": b"before"}


@pytest.mark.parametrize("order", [list, reversed])
def test_a_failed_rename_takes_back_the_earlier_ones(tmp_path, pair, monkeypatch, order):
    fail_at(monkeypatch, Path, "replace", 2, errno.EBUSY)
    with pytest.raises(MorphError, match="busy"):
        write_atomically(dict(order(pair.items())))
    assert contents(tmp_path) == {"old.fst": b"before"}


def test_a_missing_folder_and_a_folder_in_the_way_get_a_sentence(tmp_path):
    with pytest.raises(MorphError, match="folder does not exist"):
        write_atomically({tmp_path / "nowhere" / "a": b""})
    with pytest.raises(MorphError, match="it is a folder"):
        write_atomically({tmp_path: b""})


def test_permissions_and_symbolic_links_are_kept(tmp_path):
    real, link = tmp_path / "real", tmp_path / "link"
    real.write_bytes(b"before")
    real.chmod(0o640)
    link.symlink_to(real)
    write_atomically({link: b"after"})
    assert (link.is_symlink(), real.read_bytes(), real.stat().st_mode & 0o777) == (True, b"after", 0o640)


def test_what_a_killed_writer_left_is_swept_up_later(tmp_path, monkeypatch):
    (tmp_path / ".a.0123abcd.tmp").write_bytes(b"half")
    write_atomically({tmp_path / "a": b"one"})
    assert len(contents(tmp_path)) == 2
    tomorrow = time.time() + 86_400
    monkeypatch.setattr(time, "time", lambda: tomorrow)
    write_atomically({tmp_path / "a": b"two"})
    assert contents(tmp_path) == {"a": b"two"}
