"""Seeded fuzzing of both readers: a damaged file is read or refused, and nothing else is raised."""

import io
import os
import random

import pytest
from openpyxl import Workbook

from grammars.errors import MorphError
from induction.corpus import read_corpus
from induction.tables import read_tables

ROUNDS = int(os.environ.get("MORPH_FUZZ_ROUNDS", 100))
SCRAPS = [
    *(bytes([byte]) for byte in b"\t\n\r ,;|\"'\\#<>&-.0123\0\xff\xe9"),
    b"\xcc\x81",
    b"lemma",
    b"form",
    b"\n\n",
]


def workbook():
    book, saved = Workbook(), io.BytesIO()
    book.active.append(["lemma", "SG", "PL"])
    book.active.append(["casa", "casa", "casas"])
    book.save(saved)
    return saved.getvalue()


SAMPLES = {
    "text": "El niño dijo: 'ka'a ta'.'\nY no más.\n".encode(),
    "utf-16": "El niño dijo\nY no más.\n".encode("utf-16"),
    "list": b"rank,word,count\n1,ka,12\n2,ta,7\n3,mi,1\n",
    "toolbox": b"\\_sh v3.0\n\\ref 1\n\\tx ka ta\nmi\n\\ge a b\n\n\\tx ra\n",
    "conllu": b"# text\n"
    + b"".join(b"%s\tka\tka\tX\t_\t_\t0\td\t_\t_\n" % n for n in (b"1-2", b"1", b"2", b"3")),
    "flex": b'<document><interlinear-text><phrases><phrase><word><item type="txt">ka</item></word></phrase>'
    b"</phrases></interlinear-text></document>",
    "elan": b'<ANNOTATION_DOCUMENT><TIER TIER_ID="a"><ANNOTATION><A><ANNOTATION_VALUE>ka ta'
    b"</ANNOTATION_VALUE></A></ANNOTATION></TIER></ANNOTATION_DOCUMENT>",
    "long": b"ka\tka\tN;SG\nka\tkata\tN;PL\nmi\t\tN;PL\n",
    "header": b'Title\nlemma;form;tags\nka;"ka";"N;SG"\nka;kata;N;PL\n',
    "wide": b",SG,,PL\nlemma,NOM,ACC,NOM\nka,ka,kan,kat/kas\nmi,mi,-,mit\n",
    "workbook": workbook(),
}


def mangle(content, chance):
    for _ in range(chance.randint(1, 5)):
        start = chance.randint(0, len(content))
        end = start + chance.choice([0, 0, 1, 1, 3, 10, 1000])
        scrap = chance.choice([b"", content[start:end] * 2, *chance.sample(SCRAPS, 3)])
        content = content[:start] + scrap + content[end:]
    return content


def corpus_is_sound(path):
    corpus = read_corpus([path])
    return all(
        word and count > 0 and len(corpus.concordance(word)) <= count for word, count in corpus.counts.items()
    )


def table_is_sound(path):
    return all(row.lemma and row.tags and "\t" not in row.form for row in read_tables([path]))


@pytest.mark.parametrize("name", SAMPLES)
def test_only_the_products_own_error_is_raised(tmp_path, name):
    chance, path = random.Random(name), tmp_path / "mangled"
    for _ in range(ROUNDS):
        path.write_bytes(mangle(SAMPLES[name], chance))
        for is_sound in (corpus_is_sound, table_is_sound):
            try:
                assert is_sound(path), path.read_bytes()
            except MorphError as error:
                assert str(path) in str(error)
