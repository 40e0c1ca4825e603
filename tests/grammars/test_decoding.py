import bz2
import gzip
import lzma
import os
import random
from pathlib import Path

import pytest

from grammars.decoding import read_text
from grammars.errors import MorphError

SPANISH = "El niño comió\nen la montaña.\n"
RUSSIAN = "Мальчик читает книгу,\nа девочка пишет письмо.\n"


@pytest.fixture
def saved(tmp_path):
    def save(content):
        (tmp_path / "text").write_bytes(content)
        return tmp_path / "text"

    return save


@pytest.mark.parametrize("text", [SPANISH, RUSSIAN])
@pytest.mark.parametrize("codec", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_unicode_is_read_however_it_was_saved(saved, text, codec, end):
    assert read_text(saved(text.replace("\n", end).encode(codec))) == text


@pytest.mark.parametrize("packer", [gzip, bz2, lzma])
def test_compression_is_told_from_the_content(saved, packer):
    assert read_text(saved(packer.compress(SPANISH.encode("utf-16")))) == SPANISH


@pytest.mark.parametrize(
    ("text", "codec", "name"),
    [
        (SPANISH, "cp1252", "Windows-1252"),
        (SPANISH, "cp850", "cp850"),
        (SPANISH, "mac-roman", "mac-roman"),
        (RUSSIAN, "cp1251", "windows-1251"),
        (RUSSIAN, "koi8-r", "KOI8-R"),
        (SPANISH, "utf-16-le", "utf-16le"),
        ("나는 학교에 갑니다", "cp949", "cp949"),
    ],
)
def test_another_encoding_is_asked_for_and_never_guessed(saved, text, codec, name):
    path = saved(text.encode(codec))
    with pytest.raises(MorphError, match=r"--encoding (windows-1252|utf-16le)"):
        read_text(path)
    assert read_text(path, name) == text


def test_a_named_code_page_is_shown_at_work(saved):
    notices = []
    read_text(saved(SPANISH.encode("cp1252")), "cp1252", notices.append)
    assert "as windows-1252, with words like 'niño'" in notices[0]


def test_a_byte_order_mark_outranks_a_named_encoding(saved):
    assert read_text(saved(SPANISH.encode("utf-8-sig")), "cp1252") == SPANISH


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_the_line_is_named_far_into_a_file(saved, end):
    text = "la casa\n" * 40_000 + SPANISH
    with pytest.raises(MorphError, match="line 40001 is not UTF-8, at 'El ni"):
        read_text(saved(text.replace("\n", end).encode("cp1252")))


def test_the_advice_for_a_stray_byte_keeps_the_sound_letters(saved):
    path = saved(SPANISH.encode() + b"caf\xe9\n")
    with pytest.raises(MorphError, match=r"line 3 .* --encoding utf-8\.$"):
        read_text(path)
    assert read_text(path, "utf-8") == SPANISH + "caf\ufffd\n"


def test_a_pipe_is_read():
    reading, writing = os.pipe()
    os.write(writing, SPANISH.encode())
    os.close(writing)
    assert read_text(Path(f"/dev/fd/{reading}")) == SPANISH
    os.close(reading)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"%PDF-1.7\n", "a PDF"),
        (b"PK\x03\x04word/document.xml", "Word document"),
        (b"{\\rtf1 text}", "RTF"),
        (random.Random(0).randbytes(2_000), "binary"),
        (gzip.compress(RUSSIAN.encode())[:-12], "cut short"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_not_sound_text_is_named(saved, content, cause):
    with pytest.raises(MorphError, match=cause):
        read_text(saved(content))


def test_a_wrong_path_or_encoding_name_is_explained(saved, tmp_path):
    with pytest.raises(MorphError, match="no file"):
        read_text(tmp_path / "absent")
    with pytest.raises(MorphError, match="is a folder"):
        read_text(tmp_path)
    with pytest.raises(MorphError, match="no encoding 'hex'"):
        read_text(saved(b"a"), "hex")
