from benchmarks.answers import rounds, scored
from benchmarks.treebanks import Treebank
from grammars.model import Grammar
from induction.teaching import learn


def test_a_hundred_answers_beat_the_baseline_through_the_exported_files(data):
    treebank = Treebank(data, "quc")
    *_, last = rounds(treebank, Grammar(orthography=treebank.corpus.orthography), [50, 50])
    ours, baseline = scored(treebank, learn(last.grammar, treebank.corpus)), treebank.baseline(100)
    assert ours.lemma > max(83, baseline.lemma + 5)
    assert ours.tags > 60
    assert ours.known > 82
