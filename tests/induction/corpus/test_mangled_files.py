"""Seeded fuzzing of the readers: a damaged file is read or refused, and nothing else is raised."""

import io
import os
import random

import pytest
from openpyxl import Workbook

from fst_export.giellalt import read_cases
from grammars.errors import MorphError
from induction.readers.corpus import read_corpus
from induction.readers.inspection import inspect_files
from induction.readers.tables import read_rows, read_tables
from tests.induction.corpus.test_marked_up_texts import CHAT, SUBTITLES, TIERS, USFM, textgrid

ROUNDS = int(os.environ.get("MORPH_FUZZ_ROUNDS", 40))
SCRAPS = [
    *(bytes([byte]) for byte in b"\t\n\r ,;|\"'\\#<>&-.:=*@%[]{}()0123\0\xff\xe9"),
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
    "rows": b"ka\tka\tN;SG\nka\tkata\tN;PL\nmi\t\tN;PL\n",
    "header": b'Title\nlemma;form;tags\nka;"ka";"N;SG"\nka;kata;N;PL\n',
    "wide": b",SG,,PL\nlemma,NOM,ACC,NOM\nka,ka,kan,kat/kas\nmi,mi,-,mit\n",
    "workbook": workbook(),
    "chat": CHAT.encode(),
    "usfm": USFM.encode(),
    **{style: textgrid(TIERS, style).encode() for style in ("long", "short", "chronological")},
    **{name: text.encode() for name, text in SUBTITLES.items()},
    "dialogue": b"Ana: ka ta\nLuis: mi ra\nAna: su\nLuis: ka <i>ta</i>\nAna: no\nLuis: mi\n",
    "translated": b"".join(b"%sa %si %so\nthe boy and the dog\n" % (s, s, s) for s in b"k t m r s l".split()),
    "analysed list": b"  9 ka\tka+N+Sg\n  4 kata\tka+N+Pl\n  2 m+ta\tm++N+Pl\n",
    "referenced": b"# A story\n\nMRK 1:1 ka ta\nMRK 1:2 mi ra\nMRK 1:3 su ka\nMRK 1:4 no ta\n",
    "glossary": b"ka - dog\nta - cat\nmi - boy\nra - hen\nsu - owl\n",
    "paralex": b"form_id,lexeme,cell,phon_form,analysed_phon_form\n1,ka,sg,k a t,k a + t\n2,ka,pl,#DEF#,\n",
    "stacked": b"Now\nlemma,A,,B\n,1,2,1\nka,ka,kan,kat\nThen\nlemma,A,,B\n,1,2,1\nka,ko,kon,kot\n",
    "crossed": b"ka\n,SG,PL\nNOM,ka,kai\nACC,kan,kain\nmi\n,SG,PL\nNOM,mi,mii\nACC,min,miin\n",
    "turned": b"tense,person,ka,mi\nPRS,1,kan,min\n,2,kat,mit\nPST,1,kon,mon\n",
    "morphs": b"ka\tkata\tN|PL;ERG(1;SG)\tka|ta\nka\tka\tN;SG\n",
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


def rows_are_sound(path):
    return all(row.lemma and "\n" not in row.form for row in read_rows(path))


def summary_is_sound(path):
    (summary,) = inspect_files([path])
    return summary.fields() and bool(summary.refusal) != bool(summary.lines)


@pytest.mark.parametrize("name", SAMPLES)
def test_only_the_products_own_error_is_raised(tmp_path, name):
    chance, path = random.Random(name), tmp_path / "mangled"
    for _ in range(ROUNDS):
        path.write_bytes(mangle(SAMPLES[name], chance))
        for is_sound in (corpus_is_sound, table_is_sound, chance.choice([rows_are_sound, summary_is_sound])):
            try:
                assert is_sound(path), path.read_bytes()
            except MorphError as error:
                assert str(path) in str(error)


def test_a_damaged_file_of_tests_is_read_or_refused(tmp_path):
    sample = b"A: &a {ka+N: ka}\nTests:\n  B:\n    <<: [*a]\n    ~ka+V: [ka, ~'ta']\n\t\n    mi+N: \"mi\"\n"
    chance, path = random.Random(0), tmp_path / "mangled.yaml"
    for _ in range(10 * ROUNDS):
        path.write_bytes(mangle(sample, chance))
        try:
            assert all(case.line > 0 for case in read_cases(path, print))
        except MorphError as error:
            assert str(path) in str(error)
