import io

import pytest
from openpyxl import Workbook

from grammars.errors import MorphError

COUNTS = {"no": 1204, "casa": 41, "null": 7, "niño": 2}


@pytest.mark.parametrize("title", ["", "Words of my field notes\n\n"])
@pytest.mark.parametrize("has_header", [False, True])
@pytest.mark.parametrize(
    "row",
    ["{0} {1}", "  {1} {0}", "{0}\t{1}", "{1}\t{0}\t", "{0},{1}", '"{0}";"{1}"', "{0}, {1}", "{2}\t{1}\t{0}"],
)
def test_a_list_is_read_with_its_counts(read, row, has_header, title):
    rows = [("word", "count", "rank")] * has_header + [(*item, n) for n, item in enumerate(COUNTS.items(), 1)]
    corpus = read(title + "\n".join(row.format(*cells) for cells in rows))
    assert corpus.counts == COUNTS
    assert list(corpus.sentences()) == []


@pytest.mark.parametrize("written", ["1,204", "1.204", "1\u00a0204", "1204.0", "1.204E+03"])
@pytest.mark.parametrize("gap", [" ", "\t"])
def test_a_count_as_a_spreadsheet_writes_it(read, written, gap):
    assert read(f"no {written}\ncasa 41\nnull 7\nniño 2\n".replace(" ", gap)).counts == COUNTS


@pytest.mark.parametrize("top", ["", "Word\n", "Words of my field notes\n"])
def test_one_word_a_line(read, top):
    corpus = read(top + "\n".join(COUNTS))
    assert corpus.counts == dict.fromkeys(COUNTS, 1)
    assert list(corpus.sentences()) == []


def test_line_numbers_and_a_total_are_not_counts(read):
    assert read("1. no\n2. casa\n3. null\n4. niño\n").counts == dict.fromkeys(COUNTS, 1)
    assert read("no 1204\ncasa 41\nnull 7\nniño 2\nTotal 1254\n").counts == COUNTS


def test_capitals_add_up(read):
    assert read("Casa 2\ncasa 39\nno 7\n").counts == {"casa": 41, "no": 7}


def test_a_count_that_is_no_number_is_named_by_its_line(read):
    with pytest.raises(MorphError, match="line 3"):
        read("no\t12\ncasa\t41\nnull\tmany\nniño\t2\nsol\t9\n")


def test_a_column_of_glosses_is_not_read(read):
    assert read("gloss,word\nhouse,casa\nboy,niño\n", "list.csv").counts == {"casa": 1, "niño": 1}
    with pytest.raises(MorphError, match=r"--tier one of 1 \('casa'\), 2 \('house'\)"):
        read("casa\thouse\nniño\tboy\n")
    assert read("casa\thouse\nniño\tboy\n", tier="1").counts == {"casa": 1, "niño": 1}


def test_references_and_speakers_beside_a_text_are_not_words(read):
    assert read("Ana:\tka ta\nLuis:\tka mi\n").counts == {"ka": 2, "mi": 1, "ta": 1}
    assert read("MAT 1:1\tka ta mi\nMAT 1:2\tka ta ra\n").counts == {"ka": 2, "ta": 2, "mi": 1, "ra": 1}


def test_a_workbook_is_a_list_without_its_notes(read):
    book, saved = Workbook(), io.BytesIO()
    for row in [("word", "count"), *COUNTS.items()]:
        book.active.append(row)
    book.create_sheet("About").append(["exported", 2024])
    book.save(saved)
    assert read(saved.getvalue(), "list.xlsx").counts == COUNTS
