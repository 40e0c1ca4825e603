"""The app, `ask` and the exported guesser find the same classes for a new word."""

from fst_export import Analyzer, export
from induction import Corpus, Scorer
from induction.assist.guessing import Guesser
from induction.assist.survey import Survey
from tests.fst_export.samples import bundled


def test_a_prefix_that_a_spelling_rule_has_changed_is_guessed_everywhere(tmp_path):
    grammar = bundled("swahili")
    guesser = Guesser(Survey({"mchezaji": 1, "wachezaji": 1}), grammar, grammar.classes)
    for best, *_ in (guesser.for_word("mchezaji"), guesser.for_lemma("mchezaji")):
        assert (best.cls.id, best.lexeme.lemma, best.lexeme.stem) == ("m-wa", "mchezaji", ("chezaji",))
    offered = [x[:2] for x in Scorer(grammar, Corpus({"mtu": 2, "watu": 1})).analyses("mchezaji")]
    exported = Analyzer(export(grammar, tmp_path, "sw")[0]).analyze("mchezaji", guess=True)
    assert ("mchezaji", ("N", "Cl1")) in offered[:2]
    assert offered[:2] == [(x.lemma, x.tags) for x in exported[:2]]
