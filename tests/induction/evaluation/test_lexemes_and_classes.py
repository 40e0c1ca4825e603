import json
from collections import defaultdict

import pytest

from grammars.errors import MorphError
from grammars.model import Cell, InflectionClass
from grammars.orthography import Orthography
from grammars.template import Template
from induction.evaluation.classes import class_match
from induction.evaluation.gold import Analysis, read_analyses, read_classes, read_lexemes
from induction.evaluation.lexemes import lexeme_f1
from induction.readers.corpus import read_corpus

GOLD = [["go", "goes", "went"], ["cat", "cats"]]


def test_words_outside_the_gold_are_dropped():
    assert lexeme_f1([["go", "goes", "went", "gone"], ["cat", "cats"], ["dog"]], GOLD) == (100, 100, 100)
    assert lexeme_f1([["dog"]], GOLD) == (0, 0, 0)


def test_a_gold_lexeme_is_paired_only_once():
    assert lexeme_f1([["go", "goes"], ["went"], ["cat"]], GOLD)[:2] == pytest.approx((75, 60))


def test_the_pairing_is_the_best_and_not_the_greediest():
    gold = [list("abcde"), list("xy")]
    assert lexeme_f1([list("abcxy"), list("de")], gold).recall == pytest.approx(100 * 4 / 7)


def test_the_baselines_of_the_shared_task_score_as_known(data):
    words = read_corpus([data / "corpora" / "pt-bible.txt"]).counts
    gold = read_lexemes(data / "gold" / "pt-bible.lexemes")
    by_start = defaultdict(list)
    for word in words:
        by_start[word[:5]].append(word)
    assert lexeme_f1([[word] for word in words], gold).f1 == pytest.approx(8.8, abs=0.1)
    assert lexeme_f1(by_start.values(), gold).f1 == pytest.approx(75.0, abs=0.2)


def suffixes(*endings, status="proposed"):
    return InflectionClass("C", tuple(Cell(Template.around(suffix=x)) for x in endings), status=status)


@pytest.fixture
def standard(tmp_path):
    document = {
        "classes": {"noun": ["", "s"], "adjective": ["o", "a", "os", "as"]},
        "attested": {"small": {"adjective": ["o", "a"]}},
        "tolerated": ["amente"],
    }
    (tmp_path / "classes.json").write_text(json.dumps(document))
    return read_classes(tmp_path / "classes.json")


def test_recall_is_against_what_the_corpus_attests_and_tolerated_endings_are_ignored(standard):
    classes = [suffixes("o", "a", "amente"), suffixes("", "s")]
    assert class_match(classes, standard, "small") == pytest.approx(100)
    assert class_match(classes, standard, "other") == pytest.approx((100 + 200 / 3) / 2)


def test_only_the_first_twelve_classes_that_stand_are_matched(standard):
    assert class_match([suffixes("x", "y")] * 12 + [suffixes("", "s")], standard, "small") == 0
    assert class_match([suffixes("x", status="rejected")] * 12 + [suffixes("", "s")], standard, "small") == 50


def test_gold_forms_are_spelled_as_the_corpus_spells_them(tmp_path):
    (tmp_path / "lexemes").write_text("IŞIK\nışığı\n\n\nev\n", encoding="utf-8")
    (tmp_path / "analyses").write_text("ev\tEvler\tN;PL\n")
    assert read_lexemes(tmp_path / "lexemes", Orthography(case="turkic")) == [["ışık", "ışığı"], ["ev"]]
    assert read_analyses(tmp_path / "analyses") == [Analysis("ev", "evler", ("N", "PL"))]


@pytest.mark.parametrize(
    ("read", "content", "advice"),
    [
        (read_lexemes, b"go\twent\tPST\n", "line 1"),
        (read_lexemes, b"\n\n", "is empty"),
        (read_lexemes, b"caf\xe9\n", "UTF-8"),
        (read_analyses, b"go\twent\tPST\ngo\n", "line 2"),
        (read_classes, b"{", "not JSON"),
        (read_classes, b'{"classes": {"noun": "s"}}', "should look like"),
        (read_classes, None, "Cannot read"),
    ],
)
def test_a_bad_gold_file_is_explained(tmp_path, read, content, advice):
    if content is not None:
        (tmp_path / "gold").write_bytes(content)
    with pytest.raises(MorphError, match=advice):
        read(tmp_path / "gold")
