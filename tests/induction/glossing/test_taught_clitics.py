from grammars.model import Grammar, Word
from induction.glossing import Glosser


def test_an_answer_with_clitics_is_cut_unless_it_is_fused():
    words = Word("dámelo", "dar", ("V", "IMP", "=me", "=lo")), Word("del", "de", ("ADP", "=el"))
    found = [x.glossings[0][:2] for x in Glosser.of(Grammar(words=words)).rank("dámelo del")]
    assert found == [("dá=me=lo", "dar.IMP=me=lo"), ("del", "de.el")]
