"""Floors under the figures of `benchmarks.generation`, on its smallest language."""

from benchmarks.asking import Desk
from benchmarks.generation import Exported, answered
from benchmarks.treebanks import Treebank


def test_answers_analyze_and_generate_better_than_the_baselines_through_the_exported_files(data, tmp_path):
    treebank, desk = Treebank(data, "quc"), Desk(tmp_path, "quc")
    desk.run("induce", treebank.text)
    rows = [row for size in (100, 400) for row in answered(desk, treebank, size)]
    exported = Exported(desk, treebank)
    figures = exported.analysis() | exported.generation()
    assert figures["Lemma"] > max(88, treebank.baseline(500).lemma + 5)
    assert figures["With tags"] > 77
    assert figures["Inflect"] > max(52, treebank.suffix_rule(rows))
    assert figures["Reach"] > 50
    assert figures["Forms a cell"] < 1.2
