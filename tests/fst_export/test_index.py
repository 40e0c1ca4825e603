"""The index for long lists gives just what the walker does."""

import pytest

from fst_export import Analyzer, export, index
from fst_export.openfst import FstFile
from grammars.model import Grammar
from tests.fst_export.samples import awkward, bundled, make_class, pairs, random_grammar

GRAMMARS = {
    **{f"seed {seed}": lambda seed=seed: random_grammar(seed) for seed in range(15)},
    "awkward": lambda: awkward(rules=False),
    "german": lambda: bundled("german"),
}


@pytest.fixture(autouse=True)
def small_ones_too(monkeypatch):
    monkeypatch.setattr(index, "_FEWEST_WORDS", 0)


@pytest.mark.parametrize("name", GRAMMARS)
def test_it_answers_for_every_word_in_small_letters_and_for_nothing_else(name, tmp_path):
    grammar = GRAMMARS[name]()
    forms = sorted({word for word, _ in pairs(grammar)})
    forms = forms[:: 1 + len(forms) // 500]
    analyzer = Analyzer(export(grammar, tmp_path, "g", counts={word: len(word) for word in forms})[0])
    words = [near for word in forms for near in (word, word[:-1], word[1:], word + "a", word.title())]

    def lines(word):
        found = analyzer.exact(word) if word == word.lower() else []
        return "".join(f"{word}\t{analysis}\t{weight:.6f}\n" for analysis, weight in found) or "?"

    assert analyzer.index.lines(words, lambda _: "?\n") == "".join(lines(word) + "\n" for word in words)


def test_it_is_dropped_once_the_arcs_have_been_changed(tmp_path):
    path = export(Grammar((make_class("C1", ["{1}a", "{1}e"], ["toc"]),)), tmp_path, "g")[0]
    assert Analyzer(path).index
    content = path.read_bytes()
    body = FstFile(content).words.tobytes()
    path.write_bytes(content.removesuffix(body) + body.replace(b"t\0\0\0", b"p\0\0\0"))
    assert Analyzer(path).index is None
    assert Analyzer(path).exact("poce") == [("poca+C1+~e", 0)]


def test_an_analyzer_with_too_many_pieces_goes_without(tmp_path, monkeypatch):
    monkeypatch.setattr(index, "_MOST_PIECES", 400)
    analyzer = Analyzer(export(bundled("german"), tmp_path, "g")[0])
    assert analyzer.index is None
    assert analyzer.analyze("Häuser")


def test_an_ending_alone_is_not_a_word(tmp_path):
    stems = [first + last for first in "bcdfghjklm" for last in ("ar", "el", "on", "us")]
    cls = make_class("C1", ["{1}" + ending for ending in ("zi", "ko", "ma", "te", "xu", "po")], stems)
    found = Analyzer(export(Grammar((cls,)), tmp_path, "g")[0]).index
    assert (
        found.lines(["zi", "ko", "barko", "baxko"], lambda _: "?") == "??barko\tbarzi+C1+~ko\t0.000000\n\n?"
    )
