import datetime
import gzip

import pytest
from openpyxl import Workbook

from grammars.errors import MorphError
from induction.readers.tables import Row

LONG = [
    ["Haus", "Haus", "N;SG"],
    ["Haus", "Häuser", "N;PL"],
    ["Tag", "Tag", "N;SG"],
    ["Tag", "Tage", "N;PL"],
    ["Ei", "Ei", "N;SG"],
    ["Ei", "Eier", "N;PL"],
]
WIDE = [["lemma", "N;SG", "N;PL"], ["Haus", "Haus", "Häuser"], ["Tag", "Tag", "Tage"], ["Ei", "Ei", "Eier"]]
CLEAN = [Row(lemma, form, tuple(tags.split(";"))) for lemma, form, tags in LONG]
HEADER = ["lemma", "form", "tags"]


def text(grid, separator="\t", cell="{}"):
    return "".join(separator.join(map(cell.format, row)) + "\n" for row in grid)


def workbook(grid):
    book = Workbook()
    for row in grid:
        book.active.append(row)
    return book


def test_clean_unimorph_needs_no_notice(read, notices):
    assert read(text(LONG)) == read(gzip.compress(text(LONG).encode("utf-16"))) == CLEAN
    assert notices == []


@pytest.mark.parametrize(
    "grid", [LONG, [HEADER, *LONG], [["Lema", "Palabra", "Rasgos"], *LONG], WIDE], ids=range(4)
)
@pytest.mark.parametrize("top", [[], [["German nouns"], []]], ids=["", "title"])
@pytest.mark.parametrize(
    ("separator", "cell"),
    [("\t", "{}"), ("\t", " {}\u00a0"), (",", "{}"), (", ", '"{}"'), (";", '"{}"'), ("|", " {} ")],
)
def test_separators_headers_titles_and_padding(read, grid, top, separator, cell):
    assert read(text([*top, *grid[:3], [], ["", "", ""], *grid[3:]], separator, cell)) == CLEAN


@pytest.mark.parametrize("grid", [LONG, [HEADER, *LONG]], ids=range(2))
@pytest.mark.parametrize("separator", [";", " ", "    "])
def test_bare_semicolons_and_spaces(read, grid, separator):
    assert read(text(grid, separator)) == CLEAN


@pytest.mark.parametrize("grid", [LONG, [HEADER, *LONG], WIDE], ids=range(3))
def test_a_workbook_with_a_title_and_a_margin(read, grid):
    book = workbook([["German nouns"], [], *([None, *row] for row in grid)])
    book.active.merge_cells("A1:D1")
    book.create_sheet("About").append(["From my notebook"])
    assert read(book) == CLEAN


@pytest.mark.parametrize("order", [(0, 2, 1), (2, 1, 0), (1, 0, 2)])
@pytest.mark.parametrize("separator", ["\t", ","])
def test_named_columns_in_any_order(read, order, separator):
    assert read(text([[row[n] for n in order] for row in [HEADER, *LONG]], separator)) == CLEAN


def test_tags_before_the_form_without_a_header(read):
    assert read(text([[lemma, tags, form] for lemma, form, tags in LONG])) == CLEAN


def test_a_column_for_each_feature_and_one_for_glosses(read, notices):
    rows = [[lemma, form, *tags.split(";"), "thing"] for lemma, form, tags in LONG]
    assert read(text([["lemma", "form", "POS", "number", "gloss"], *rows])) == CLEAN
    assert "Left out column 'gloss'" in notices[-1]


def test_a_wide_table_with_a_part_of_speech_and_glosses(read):
    rows = [[lemma, "N", "thing", *forms] for lemma, *forms in WIDE[1:]]
    assert read(text([["Lemma", "POS", "Gloss", "SG", "PL"], *rows])) == CLEAN


def test_a_wide_table_on_its_side(read):
    assert read(text(zip(*WIDE, strict=True))) == CLEAN


def test_a_wide_table_whose_lemma_is_a_cell(read):
    assert read(text([row[1:] for row in WIDE])) == CLEAN
    assert read("singular,plural\nTag,Tage\n") == [
        Row("Tag", "Tag", ("singular",)),
        Row("Tag", "Tage", ("plural",)),
    ]


def test_a_header_in_two_rows_and_merged_cells(read):
    book = workbook([["lemma", "N"], [None, "SG", "PL"], *WIDE[1:]])
    book.active.merge_cells("B1:C1")
    assert read(book) == read(text([["lemma", "N", ""], ["", "SG", "PL"], *WIDE[1:]], ",")) == CLEAN
    book = workbook(LONG)
    book.active.merge_cells("A1:A2")
    assert read(book) == CLEAN


def test_wide_tables_under_one_another_have_their_own_headers(read):
    verbs = [[], ["Verbs"], ["verb", "V;PRS", "V;PST"], ["gehen", "geht", "ging"]]
    assert read(text([*WIDE, *verbs])) == [
        *CLEAN,
        Row("gehen", "geht", ("V", "PRS")),
        Row("gehen", "ging", ("V", "PST")),
    ]


def test_a_tag_in_each_column_without_a_header(read):
    assert read(text(LONG, ",").replace(";", ",")) == CLEAN


def test_words_that_name_columns_can_be_lemmas_and_forms(read):
    assert [row.form for row in read("lemma\tlemmas\tN;PL\nword\tform\tN;PL\nlemma\tform\tN;SG\n")] == [
        "lemmas",
        "form",
        "form",
    ]


def test_one_cell_of_several_lemmas(read):
    assert read("go\twent\tpast\neat\tate\tpast\n") == [
        Row("go", "went", ("past",)),
        Row("eat", "ate", ("past",)),
    ]


def test_tags_in_words(read):
    rows = [Row(lemma, form, ("plural" if "PL" in tags else "singular",)) for lemma, form, tags in CLEAN]
    assert read(text([[lemma, form, tags[0]] for lemma, form, tags in rows])) == rows


def test_tags_in_another_order_are_one_cell(read):
    rows = read("ir\tvan\tV;PL;3\ndar\tdan\tV;3;PL\nver\tven\t3+PL+V\n")
    assert [row.tags for row in rows] == [("V", "PL", "3")] * 3


@pytest.mark.parametrize(
    "form", ["no", "null", "NA", "se va", "", "a[/]", "a/b", "a\\b", '"ka', "=1+1", "ma0", "#a"]
)
def test_forms_and_lemmas_are_kept_as_given(read, form):
    rows = [Row(form or "ka", form, ("N", "SG")), Row(form or "ka", "other", ("N", "SG")), *CLEAN]
    assert read(text([[lemma, form, ";".join(tags)] for lemma, form, tags in rows])) == rows


def test_a_table_with_every_form_to_be_filled(read):
    assert read(text([[lemma, "", tags] for lemma, _, tags in LONG])) == [
        row._replace(form="") for row in CLEAN
    ]


def test_two_forms_and_none_in_a_wide_table(read):
    rows = read("lemma,SG,PL\nWort,,Worte / Wörter\nMilch,Milch,—\nObst\n")
    assert [row.form for row in rows] == ["", "Worte", "Wörter", "Milch", "", "", ""]


def test_na_is_a_form_in_a_wide_table_too(read):
    assert [row.form for row in read("lemma,SG,PL\nka,no,null\nmi,NA,NA\nta,ta,NA\n")] == [
        "no",
        "null",
        "NA",
        "NA",
        "ta",
        "NA",
    ]


def test_forms_are_composed(read):
    assert read(text(LONG).replace("ä", "a\u0308")) == CLEAN


def test_a_slip_in_a_lemma_is_kept_and_pointed_out(read, notices):
    assert read(text([*LONG, ["TAG", "Tagen", "N;DAT"]]))[-1].lemma == "TAG"
    assert "'TAG' and 'Tag'" in notices[0]


def test_every_bad_row_is_in_one_message(read):
    bad = [["Ei", "Eiern"], ["", "Eis", "N;GEN"], ["Ei"], ["Ei", "Ei", "N", "x"], ["Ei", "i" * 300, "N"]]
    with pytest.raises(MorphError) as refusal:
        read(text([*LONG, *bad]))
    assert [line.split("table, ")[1] for line in str(refusal.value).split("\n")[1:]] == [
        "line 7 has no tags",
        "line 8 has no lemma",
        "line 9 has only one cell",
        "line 10 has 4 cells where the others have 3",
        "line 11 has a cell longer than 256 characters",
    ]


@pytest.mark.parametrize("row", ["Ohr\tOhren", "Ohr Ohren N;PL", "Ohr\tOhren\t", "\tOhren\tN;PL"])
def test_a_bad_first_row_is_not_taken_for_a_title(read, row):
    with pytest.raises(MorphError, match="line 1 "):
        read(f"{row}\n{text(LONG)}")


def test_a_form_that_a_spreadsheet_made_a_date_is_a_bad_row(read):
    with pytest.raises(MorphError, match="line 7 has a cell that the spreadsheet turned into 2024-03-01"):
        read(workbook([*LONG, ["mar", datetime.date(2024, 3, 1), "N;PL"]]))


@pytest.mark.parametrize(
    "content",
    [
        "",
        "lemma\tform\ttags\n",
        "lemma,SG,PL\n",
        "Just some text.\nAnd then more of it.\n",
        "ka\tkata\nmi\tmita\n",
    ],
)
def test_what_is_no_table_is_told_how_one_looks(read, content):
    with pytest.raises(MorphError, match="a lemma, a form and tags"):
        read(content)


@pytest.mark.parametrize(("limit", "size"), [("MAX_TABLE_ROWS", 5), ("MAX_TABLE_CELLS", 1)])
def test_a_table_past_a_limit_is_refused(read, monkeypatch, limit, size):
    monkeypatch.setattr(f"induction.readers.tables.reader.{limit}", size)
    with pytest.raises(MorphError, match=f"more than {size} .* the limit"):
        read(text(LONG))
