import io
import random

import docx
import odfdo
import pytest
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls

from grammars.decoding import read_text
from grammars.errors import MorphError

TEXT = "Niño mmoja\twa-toto\nchild-PL\nwa-toto\tlala\nPL-child\tsleep\nHe said yes.\n"


def word():
    document = docx.Document()
    document.add_paragraph("Ni").add_run("ño mmoja\twa-toto").bold = True
    document.add_paragraph("child-").add_run("pl").font.small_caps = True
    table = document.add_table(2, 2)
    for cell, text in zip(table._cells, ["wa-toto", "lala", "PL-child", "sleep"], strict=True):
        cell.text = text
    paragraph = document.add_paragraph("He said ")._p
    paragraph.append(parse_xml(f"<w:del {nsdecls('w')}><w:r><w:delText>no</w:delText></w:r></w:del>"))
    paragraph.append(parse_xml(f"<w:ins {nsdecls('w')}><w:r><w:t>yes.</w:t></w:r></w:ins>"))
    document.save(content := io.BytesIO())
    return content.getvalue()


def open_document():
    document = odfdo.Document("text")
    document.body.clear()
    properties = '<style:text-properties fo:font-variant="small-caps"/>'
    style = f'<style:style style:name="T1" style:family="text">{properties}</style:style>'
    document.insert_style(odfdo.Element.from_tag(style), automatic=True)
    rows = "".join(
        "<table:table-row>"
        + "".join(f"<table:table-cell><text:p>{text}</text:p></table:table-cell>" for text in row)
        + "</table:table-row>"
        for row in (["wa-toto", "lala"], ["PL-child", "sleep"])
    )
    note = "<text:note><text:note-body><text:p>A remark.</text:p></text:note-body></text:note>"
    for xml in (
        "<text:h>Ni<text:span>ño</text:span><text:s/>mmoja<text:tab/>wa-toto</text:h>",
        '<text:list><text:list-item><text:p>child-<text:span text:style-name="T1">pl</text:span></text:p>'
        "</text:list-item></text:list>",
        f"<table:table>{rows}</table:table>",
        f"<text:p>He said{note} yes.</text:p>",
    ):
        document.body.append(odfdo.Element.from_tag(xml))
    document.save(content := io.BytesIO())
    return content.getvalue()


@pytest.mark.parametrize("make", [word, open_document])
def test_a_document_is_read_as_its_text(tmp_path, make):
    (tmp_path / "story").write_bytes(make())
    assert read_text(tmp_path / "story") == read_text(tmp_path / "story", "cp1252") == TEXT


@pytest.mark.parametrize("make", [word, open_document])
def test_a_damaged_document_is_read_or_refused(tmp_path, make):
    chance, content, refused = random.Random(0), make(), 0
    for _ in range(25):
        place = chance.randrange(len(content))
        (tmp_path / "story").write_bytes(
            content[:place] + chance.randbytes(8) + content[place + chance.choice([8, 900]) :]
        )
        try:
            assert read_text(tmp_path / "story") == TEXT
        except MorphError:
            refused += 1
    assert refused
