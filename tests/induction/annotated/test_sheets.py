"""Dictionaries and word lists in spreadsheets and in CLDF."""

import io
import json

import pytest
from openpyxl import Workbook

from grammars.errors import MorphError
from grammars.lexicon import Sense
from induction.readers.annotated import read_analyses
from induction.readers.tables import read_rows
from tests.induction.annotated.samples import CLDF, GLOSSED, SHEET
from tui.cli import main

ROWS = [["Headword", "Part of speech", "Gloss"], ["paka", "n", "cat"], ["lala", "v", "sleep"]]
NUMBERED = "1\tcat\tpaka\n2\tto sleep\tlala\n3\tdog\tmbwa\n"


def outline(found):
    return [(entry.headword, entry.pos, *entry.glosses) for entry in found.entries]


def workbook(**sheets):
    book = Workbook()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(content := io.BytesIO())
    return content.getvalue()


@pytest.mark.parametrize(
    "content",
    [
        *("\n".join(map(separator.join, ROWS)) for separator in ",;\t"),
        "My words,,\n,,\n" + "\n".join(map(",".join, ROWS + ROWS[:1])),
        "WORD,POS,GLOSS,DOMAIN,CHECKED\npaka,n,cat,animals,yes\nlala,v,sleep,body,no\n",
        "No.,English,POS,Swahili\n1,cat,n,paka\n2,sleep,v,lala\n",
        workbook(about=[["Collected in May"]], words=ROWS),
        workbook(nouns=ROWS[:2], verbs=ROWS[::2]),
    ],
    ids=range(8),
)
def test_a_dictionary_however_it_is_saved(analyses, content):
    assert outline(analyses(content)) == [("paka", "n", "cat"), ("lala", "v", "sleep")]


@pytest.mark.parametrize("separator", ["\t", ",", "    "])
@pytest.mark.parametrize("title", ["", "My words\n"])
def test_rows_of_affixes_are_no_interlinear_example(analyses, separator, title):
    rows = [*ROWS, ["-soma", "v", "read"], ["-ni", "sfx", "LOC"], ["ku-", "pfx", "to"], ["wa-", "pfx", "PL"]]
    found = analyses(title + "\n".join(map(separator.join, rows)))
    assert [entry.kind for entry in found.entries] == ["stem"] * 3 + ["suffix", "prefix", "prefix"]


def test_an_entry_keeps_its_senses_forms_and_ids(analyses):
    found = analyses(SHEET)
    child, read, locative, house = found.entries
    assert (child.headword, child.stem, child.forms[0].form, child.forms[0].tags) == (
        "mtoto",
        "toto",
        "watoto",
        ("Plural",),
    )
    assert (read.headword, read.kind, locative.kind) == ("soma", "stem", "suffix")
    assert (read.kept[0].id, read.kept[0].senses) == (
        "e2",
        (Sense("read", "v", "s2"), Sense("study", "v", "s3")),
    )
    assert (house.headword, house.variants) == ("nyumba", ("numba",))
    assert [each.line for each in found.skipped] == [7, 8]
    assert analyses(SHEET, gloss_language="french").entries[0].glosses == ("enfant",)


def test_the_notice_gives_the_option_that_reads_the_same(analyses):
    notices = []
    found = analyses(SHEET, notify=notices.append)
    option = next(notice for notice in notices if "--columns" in notice).split('"')[1]
    assert analyses(SHEET, tier=option) == found


@pytest.mark.parametrize(
    ("text", "option"),
    [
        (NUMBERED, "headword=3,gloss=2"),
        ("English,Français,Swahili\ncat,chat,paka\n", "headword=swahili"),
        ("Sinn,Wort\ncat,paka\nsleep,lala\ndog,mbwa\nbig,kubwa\n", "headword=2,gloss=1"),
        ("paka - cat\nlala - to sleep, lie\nmbwa - dog\nkubwa - big\n", "headword=1,gloss=2"),
    ],
)
def test_unclear_columns_are_asked_for(analyses, text, option):
    with pytest.raises(MorphError, match=r"which column is which.*--columns.*'paka'"):
        analyses(text)
    assert outline(analyses(text, tier=option))[0] == ("paka", "", "cat")


@pytest.mark.parametrize(
    "text",
    [
        "go\twent\tPST\nbe\twas\tPST\nbe\tis\tPRS\ngood\tbetter\tCMPR\n",
        "lala\talilala\nsoma\talisoma\nkula\talikula\nja\talikuja\n",
        "1\tlala\talilala\n2\tsoma\talisoma\n",
        "sense\tsenses\tN;PL\n" + "be\twas\tV;PST\n" * 4,
        "lemma,form,gloss\nlala,alilala,sleep\n",
        "lemma,POS,gloss,SG,PL\nmtoto,N,child,mtoto,watoto\n",
    ],
)
def test_answers_and_inflection_tables_are_no_dictionaries(analyses, save, text):
    assert analyses(text) is None
    assert read_rows(save(text))[0].lemma in ("go", "sense", "lala", "mtoto")


def test_a_header_alone_is_no_answer(analyses):
    with pytest.raises(MorphError, match="a header and no rows"):
        analyses(",".join(ROWS[0]))


def test_two_columns_of_forms_are_variants(save):
    text = "Lemma,Tense,Form1,Source1,Form2,Source2\nburn,PST,burned,p. 1,burnt,p. 2\nburn,PRS,burns,p. 1,,\n"
    assert read_rows(save(text)) == [
        ("burn", "burned", ("PST",)),
        ("burn", "burnt", ("PST",)),
        ("burn", "burns", ("PRS",)),
    ]


def test_a_cldf_dictionary_takes_its_senses_from_the_table_beside_it(tmp_path):
    (tmp_path / "entries.csv").write_text(
        "ID,Language_ID,Headword,Part_Of_Speech\ne1,sw,kaa,v\ne2,sw,kaa,n\n"
    )
    (tmp_path / "senses.csv").write_text("ID,Description,Entry_ID\ns1,sit,e1\ns2,live,e1\ns3,crab,e2\n")
    tables = [{"url": "entries.csv", "dc:conformsTo": "terms.rdf#EntryTable"}]
    (tmp_path / "metadata.json").write_text(json.dumps({"tables": tables}))
    found = read_analyses(tmp_path / "entries.csv")
    assert [(x.kept[0].id, x.definition, [s.id for s in x.kept[0].senses]) for x in found.entries] == [
        ("e1", "sit; live", ["s1", "s2"]),
        ("e2", "crab", ["s3"]),
    ]
    assert read_analyses(tmp_path / "metadata.json") == found


def test_a_cldf_word_list_does_not_mix_languages(tmp_path):
    (tmp_path / "forms.csv").write_text("ID,Language_ID,Parameter_ID,Form\n1,sw,7,paka\n2,zu,7,ikati\n")
    (tmp_path / "parameters.csv").write_text("ID,Name\n7,cat\n")
    with pytest.raises(MorphError, match="several languages"):
        read_analyses(tmp_path / "forms.csv")
    assert outline(read_analyses(tmp_path / "forms.csv", tier="language=zu")) == [("ikati", "", "cat")]


def test_cldf_examples_may_be_in_a_workbook(glossed):
    assert glossed(workbook(examples=[line.split(",") for line in CLDF.splitlines()])) == GLOSSED


def test_inspect_shows_the_columns_and_teach_takes_them(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "words.tsv").write_text(NUMBERED)
    assert main(["inspect", "words.tsv"]) == 2
    assert "--columns headword=N" in capsys.readouterr().err
    assert main(["inspect", "words.tsv", "--columns", "headword=3,gloss=2"]) == 0
    assert "columns      gloss: 2\n               headword: 3" in capsys.readouterr().out
    assert main(["teach", "words.tsv", "--columns", "headword=3,gloss=2"]) == 0
    assert 'lemma = "paka"' in (tmp_path / "words.morph.toml").read_text("utf-8")
