"""Floors under the curve of `benchmarks.answers`, on its smallest language."""

import pytest

from benchmarks.answers import rounds, scored
from benchmarks.treebanks import Treebank
from grammars.model import Grammar
from induction.build.learning import learn


@pytest.fixture(scope="module")
def treebank(data):
    return Treebank(data, "quc")


@pytest.fixture(scope="module")
def asked(treebank):
    start = Grammar(orthography=treebank.corpus.orthography)
    return {step.answers: step for step in rounds(treebank, start, [50, 50, 200, 200])}


@pytest.mark.parametrize(("answers", "lemma", "tags", "known"), [(100, 83, 60, 82), (500, 89, 77, 85)])
def test_answers_beat_the_baseline_through_the_exported_files(treebank, asked, answers, lemma, tags, known):
    grammar = learn(asked[answers].grammar, treebank.corpus)
    ours = scored(treebank, grammar)
    assert ours.lemma > max(lemma, treebank.baseline(answers).lemma + 5)
    assert ours.tags > tags
    assert ours.known > known
    assert ours.generated > 50
    sizes = sorted((len(cls.lexemes) for cls in grammar.classes), reverse=True)
    assert sum(sizes[:30]) > 0.9 * sum(sizes)
