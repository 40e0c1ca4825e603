"""Tables as other standards and people's spreadsheets lay them out."""

import io
import json
import pickle
import zipfile

import pytest
from openpyxl import Workbook

from grammars.errors import MorphError
from grammars.orthography import Orthography
from induction.pipeline import respelled
from induction.readers.tables import read_rows, read_tables


def shown(rows):
    return [f"{lemma} {form} {';'.join(tags)}" for lemma, form, tags in rows]


def sheets(**grids):
    book = Workbook()
    book.remove(book.active)
    for name, grid in grids.items():
        sheet = book.create_sheet(name)
        for row in grid.split("\n"):
            sheet.append([int(cell) if cell.isdigit() else cell or None for cell in row.split(",")])
    return book


PARALEX = """form_id,lexeme,cell,phon_form,orth_form,analysed_orth_form,frequency,defectiveness_tag
f1,tosi,nom.sg,t ɔː s i,tosi,tosi,12,
f2,tosi,nom.pl,t ɔː s i k,tosik,tosi+k,3,
f3,wenu,nom.sg,w e n u,wenu,wenu,1,
f4,wenu,nom.pl,#DEF#,#DEF#,#DEF#,0,defective
f5,wenu,gen.pl,#MISSING#,#MISSING#,,0,
"""


def test_paralex_gives_its_spellings_morphs_and_gaps(read):
    rows = read(PARALEX)
    assert shown(rows[:2]) == ["tosi tosi nom.sg", "tosi tosik nom.pl"]
    assert rows[1].morphs == ("tosi", "k")
    assert [(row.form, row.is_defective) for row in rows[3:]] == [("", True), ("", False)]


def test_paralex_sounds_are_joined_where_there_is_no_spelling(read):
    text = "form_id,lexeme,cell,phon_form\n1,tosi,sg,t ɔː tʃ i\n2,tosi,pl,t ɔː tʃ i k\n"
    assert shown(read(text)) == ["tosi tɔːtʃi sg", "tosi tɔːtʃik pl"]


def test_a_paralex_package_leads_to_its_forms_and_their_lemmas(read, tmp_path):
    (tmp_path / "x_forms.csv").write_text(PARALEX.replace(",tosi,nom", ",L1,nom"), "utf-8")
    (tmp_path / "x_lexemes.csv").write_text("lexeme_id,label\nL1,tosi\nwenu,wenu\n")
    package = json.dumps({"resources": [{"name": "forms", "path": "x_forms.csv"}]})
    assert read(package, "x.package.json") == read(PARALEX)


def test_a_wide_table_of_sounds_with_defective_cells(read):
    rows = read("lexeme,variants,prs.1,pst.1\nsul,sul,s u l a;s u l e,#DEF#\nrim,rim,r i m a,#DEF#\n")
    assert shown(rows) == ["sul sula prs.1", "sul sule prs.1", "sul  pst.1", "rim rima prs.1", "rim  pst.1"]
    assert [row.is_defective for row in rows] == [False, False, True, False, True]


def test_forms_of_short_words_keep_their_spaces(read):
    assert read("ir\tse ha ido ya\tV;PRF\nir\tno se va a ir\tV;FUT\n")[1].form == "no se va a ir"


@pytest.mark.parametrize("separator", ["\t", ";"])
def test_a_tag_keeps_what_it_has_in_brackets(read, separator):
    text = "sul\tnasulu\tV;ERG(1;SG);ABS(3,PL)\nsul\twasuli\tV;ERG(1;PL);ABS(3,SG)\n"
    assert [row.tags for row in read(text.replace("\t", separator))] == [
        ("V", "ERG(1;SG)", "ABS(3,PL)"),
        ("V", "ERG(1;PL)", "ABS(3,SG)"),
    ]


@pytest.mark.parametrize("cut", "|-+ ")
def test_a_fourth_column_gives_the_morphs(read, cut):
    rows = read(
        f"sul\tsul\tN;SG\nsul\tsulak\tN|PL;ERG\tsul{cut}a{cut}k\nrim\tremi\tN|PL\trim{cut}i\nrim\trim\tN;SG\n"
    )
    assert rows[1] == ("sul", "sulak", ("N", "PL", "ERG"))
    assert [row.morphs for row in rows] == [(), ("sul", "a", "k"), (), ()]
    assert pickle.loads(pickle.dumps(rows[1]._replace(lemma="Sul"))).morphs == ("sul", "a", "k")
    assert rows[1]._replace(form="other").morphs == ()


BODY = "sul,a1,a2,a3,a4,a5,a6\nrim,b1,b2,b3,b4,b5,b6"
CELLS = ["PRS;SG;1", "PRS;SG;2", "PRS;PL;1", "PST;SG;1", "PST;SG;2", "PST;PL;1"]


@pytest.mark.parametrize(
    "corners", [("lemma", "", ""), ("", "", "lemma"), ("", "", ""), ("verb",) * 3, ("", "", "Verb")]
)
@pytest.mark.parametrize("save", [str, lambda grid: sheets(One=grid)])
def test_a_header_in_three_rows(read, corners, save):
    rows = read(save("{},PRS,,,PST,,\n{},SG,,PL,SG,,PL\n{},1,2,1,1,2,1\n".format(*corners) + BODY))
    assert shown(rows[:6]) == [f"sul a{n} {cell}" for n, cell in enumerate(CELLS, 1)]
    assert len(rows) == 12


def test_tags_in_several_columns_beside_a_lemma_in_each(read):
    rows = read("tense,person,sul,rim\nPRS,1,sula,rima\n,2,sule,rime\nPST,1,sulo,rimo\n,2,sulu,rimu\n")
    assert shown(rows[:4]) == ["sul sula PRS;1", "sul sule PRS;2", "sul sulo PST;1", "sul sulu PST;2"]


def test_paradigms_with_tags_along_both_edges(read):
    grids = {stem: f",SG,PL\nNOM,{stem},{stem}i\nACC,{stem}a,{stem}e" for stem in ("sul", "rim")}
    rows = read(sheets(**grids))
    assert shown(rows[3:5]) == ["sul sule PL;ACC", "rim rim SG;NOM"]
    assert read("".join(f"{stem}\n{grid}\n\n" for stem, grid in grids.items())) == rows
    assert read("".join(f"{stem}{grid}\n" for stem, grid in grids.items())) == rows


NOW, THEN = "lemma,1SG,2SG\nsul,sula,sule\nrim,rima,rime", "lemma,1SG,2SG\nsul,sulo,sulu\nrim,rimo,rimu"


def test_sheets_titles_and_files_tell_the_same_headings_apart(read, tmp_path, notices):
    rows = read(sheets(Ahora=NOW, Antes=THEN))
    assert shown(rows[::4]) == ["sul sula Ahora;1SG", "sul sulo Antes;1SG"]
    assert "Ahora, Antes" in notices[-1]
    assert read(f"Ahora\n{NOW}\n\nAntes\n{THEN}\n") == rows
    (tmp_path / "Ahora.csv").write_text(NOW)
    (tmp_path / "Antes.csv").write_text(THEN)
    assert read_tables([tmp_path / "Ahora.csv", tmp_path / "Antes.csv"]) == rows


def test_sheets_of_other_lemmas_or_of_copies_share_their_cells(read):
    other = NOW.replace("sul", "tep").replace("rim", "kon")
    assert {row.tags for row in read(sheets(Verbs=NOW, More=other, Copy=NOW))} == {("1SG",), ("2SG",)}
    assert read(sheets(Present=NOW, Past=other))[-1].tags == ("Past", "2SG")


def test_formulas_are_read_only_once_they_have_values(read):
    saved, computed = io.BytesIO(), io.BytesIO()
    sheets(One='lemma,SG,PL\nsul,sul,=A2&"i"').save(saved)
    with pytest.raises(MorphError, match=r"no stored values.*C2.*open the file"):
        read(saved.getvalue())
    with zipfile.ZipFile(saved) as old, zipfile.ZipFile(computed, "w") as new:
        for name in old.namelist():
            content = old.read(name).replace(b'r="C2"', b'r="C2" t="str"')
            new.writestr(name, content.replace(b"<v />", b"<v>suli</v>").replace(b"<v></v>", b"<v>suli</v>"))
    assert read(computed.getvalue())[1].form == "suli"


def test_a_workbooks_escaped_return_is_a_line_break(read):
    book = sheets(One="lemma,SG,PL\nsul,sul,x")
    book.active["C2"] = "suli_x000D_\nsule"
    assert [row.form for row in read(book)] == ["sul", "suli", "sule"]


@pytest.mark.parametrize("separator", ",;\t")
def test_a_quoted_cell_may_span_lines(read, separator):
    text = 'lemma|SG|PL|notes\nsul|sul|"suli\nsule"|"rare, old, odd\n\nask ""Ana"", or Bo"\nrim|rim|rimi|\n'
    assert [row.form for row in read(text.replace("|", separator))] == ["sul", "suli", "sule", "rim", "rimi"]


def test_stray_quotation_marks_swallow_no_rows(read):
    assert [row.form for row in read('a\t"ta\tN;SG\na\tki\tN;PL\no\tmu"\tN;SG\n')] == ['"ta', "ki", 'mu"']


@pytest.mark.parametrize(
    "text",
    [
        "sul\tsula\tV;PRS\n",
        "sul\tsula\tpresent\nrim\trimo\tpast\n",
        "sul\tsula\t\nrim\trim\t\n",
        "a\tsa\tN\nb\tsa\tV\nc\tsa\tADJ\nd\tsa\tADV\n",
        "na\tna\t\nlo\tlo\t\nsul\tsula\tV;PRS\n",
    ],
)
def test_scattered_rows_are_lemma_form_and_tags(read, text):
    assert shown(read(text, reader=read_rows)) == text.replace("\t", " ").splitlines()


def test_a_worksheet_skips_what_was_not_filled_in(read, notices):
    grid = "form,count,lemma,tags,gloss,example\nsula,9,sul,V;PRS,go,a sula b\nna,7,,,,na na\nlo,3,lo,,and,lo"
    rows = read(sheets(Ask=grid), reader=read_rows)
    assert [(*row, row.gloss) for row in rows] == [
        ("sul", "sula", ("V", "PRS"), "go"),
        ("lo", "lo", (), "and"),
    ]
    assert "line 3, which has no lemma" in notices[-1]
    assert shown(read("\tna\t\nsul\tsula\tV\n", reader=read_rows)) == ["sul sula V"]
    assert read(NOW, reader=read_rows) == read(NOW)


def test_prose_holds_no_analyses(read):
    with pytest.raises(MorphError, match="holds no analyses"):
        read("Just some more text here.\nAnd then more of it.\n", reader=read_rows)


def test_two_tenses_may_share_some_forms(read):
    rows = read(sheets(Ahora="lemma,1PL,2SG\nsul,sulam,sule", Antes="lemma,1PL,2SG\nsul,sulam,sulu"))
    assert len({row.tags for row in rows}) == 4


def test_a_column_may_be_defective_throughout(read):
    rows = read("lexeme,a.1,a.2\nsul,#DEF#,sule\nrim,#DEF#,rime\ntep,#DEF#,tepe\n")
    assert [row.is_defective for row in respelled(rows, Orthography())] == [True, False] * 3


def test_the_order_inside_brackets_does_not_matter(read):
    assert len({row.tags for row in read("sul\tsula\tV;ERG(1;SG)\nrim\trima\tV;ERG(SG,1)\n")}) == 1


@pytest.mark.parametrize(
    "table",
    [
        "lemma,tense,1SG,2SG\nsul,past,sulam,sulas\nsul,future,sulim,sulis\n",
        "lemma,tense,1SG,2SG\nsul,past,sulam,sulas\n,future,sulim,sulis\n",
        "lemma,tense,form,tags\nsul,past,sulam,1SG\nsul,past,sulas,2SG\nsul,future,sulim,1SG\nsul,future,sulis,2SG\n",
    ],
)
def test_a_column_of_tenses_tells_a_lemmas_rows_apart(read, table):
    assert [(row.lemma, row.form, *row.tags) for row in read(table)] == [
        ("sul", "sulam", "past", "1SG"),
        ("sul", "sulas", "past", "2SG"),
        ("sul", "sulim", "future", "1SG"),
        ("sul", "sulis", "future", "2SG"),
    ]


def test_a_column_of_translations_is_told_by_its_words(read, notices):
    rows = read("lemma,SG,PL,Quechua\nsul,sul,sulik,wasi\nrim,rim,rimik,yaku\ntep,tep,tepik,nina\n")
    assert {row.tags for row in rows} == {("SG",), ("PL",)}
    assert "Left out column 'Quechua'" in notices[-1]


@pytest.mark.parametrize(
    ("table", "notice"),
    [
        ("lemma,1SG,2SG,1SG\nsul,sulam,sulas,sulim\n", "headed '1SG'"),
        ("lemma,SG,PL\nsul,sul,*sulik\n", "'*sulik'"),
    ],
)
def test_doubtful_headings_and_forms_are_pointed_out(read, notices, table, notice):
    read(table)
    assert notice in notices[-1]


def test_what_a_spreadsheet_writes_for_no_value_is_no_form(read):
    assert [row.form for row in read("lemma,SG,PL\nsul,sul,n/a\n")] == ["sul", ""]
    with pytest.raises(MorphError, match=r"line 2 .*#N/A"):
        read("lemma,SG,PL\nsul,sul,#N/A\n")


def test_words_with_tags_and_no_lemmas_are_not_taken_for_analyses(read):
    with pytest.raises(MorphError, match="a lemma, a form and tags"):
        read("sulik\tN;PL\nrimik\tN;PL\nrim\tN;SG\n", reader=read_rows)
