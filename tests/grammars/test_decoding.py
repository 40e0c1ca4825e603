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
@pytest.mark.parametrize("codec", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_unicode_is_read_however_it_was_saved(saved, text, codec, end):
    assert read_text(saved(text.replace("\n", end).encode(codec))) == text


@pytest.mark.parametrize("packer", [gzip, bz2, lzma])
def test_compression_is_told_from_the_content(saved, packer):
    assert read_text(saved(packer.compress(SPANISH.encode("utf-16")))) == SPANISH


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("el niño", "Windows-1252"),
        ("città più però è", "Windows-1252"),
        ("küme müley tañi ruka", "Windows-1252"),
        ("it’s “fine”—really", "Windows-1252"),
        (RUSSIAN, "Windows-1251"),
        (RUSSIAN, "KOI8-R"),
        ("Proszę, weź tę książkę, była dość długa", "Windows-1250"),
        ("Ο γρήγορος σκύλος τρέχει στο δρόμο", "Windows-1253"),
        ("Kız ağacın altında çalışıyor, ışığı açtı", "Windows-1254"),
    ],
)
def test_a_code_page_is_recognised_and_named(saved, text, name):
    notices = []
    assert read_text(saved(text.encode(name)), notify=notices.append) == text
    assert name in notices[0]


@pytest.mark.parametrize(
    ("text", "codec"), [("ačiū labas žmogus ėjo", "cp1257"), ("나는 학교에 갑니다", "cp949")]
)
def test_an_unclear_encoding_is_asked_for(saved, text, codec):
    path = saved(text.encode(codec))
    with pytest.raises(MorphError, match="--encoding"):
        read_text(path)
    assert read_text(path, codec) == text


def test_a_named_code_page_does_not_garble_a_unicode_file(saved):
    assert read_text(saved(SPANISH.encode()), "cp1252") == SPANISH


def test_an_accent_far_into_a_file_decides_its_encoding(saved):
    text = "la casa\n" * 40_000 + SPANISH
    assert read_text(saved(text.encode("cp1252"))) == text


def test_a_pipe_is_read():
    reading, writing = os.pipe()
    os.write(writing, SPANISH.encode("cp1252"))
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
        (SPANISH.encode() + b"caf\xe9\n", "line 3"),
        (SPANISH.encode().decode("cp1252").encode(), "garbled"),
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


@pytest.mark.parametrize("top", ["", '<?xml version="1.0" encoding="UTF-8"?>'])
def test_a_vowel_of_one_code_page_is_not_taken_for_a_consonant_of_another(tmp_path, top):
    text = top + " ".join(f"{a}a{b}è{c}" for a in "mpt" for b in "tlg" for c in ("ng", "p", "t"))
    (tmp_path / "a").write_bytes(text.encode("cp1252"))
    assert read_text(tmp_path / "a") == text
