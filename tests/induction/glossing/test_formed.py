"""Clitics, compounds and derivation in `gloss`."""

from dataclasses import replace

from fst_export import Analyzer, export
from grammars.formation import Formation, Pattern
from induction.glossing import Glosser
from tests.fst_export.test_formation import GRAMMAR
from tests.induction.glossing.language import sentence, sentences, taught


def glossed(grammar, line):
    return [(*x.glossings[0][:3], x.status) for x in Glosser.of(grammar).rank(line)]


def test_gloss_takes_words_apart_and_marks_what_is_only_proposed():
    assert glossed(GRAMMAR, "mandándole Amtsorte Mandunge") == [
        ("mand-ándo=le", "mandar-GER=le", "mandar", "inferred"),
        ("amt-s-Orte", "Amt-LNK-Ort.PL", "Amtsort", "inferred"),
        ("Mand-ung-e", "mandar-N-PL", "Mandung", "inferred"),
    ]
    for status, line in [("proposed", "mand-ándo=le"), ("rejected", "mandándol-e")]:
        patterns = tuple(replace(x, status=status) for x in GRAMMAR.formation.patterns)
        ((morphs, _, _, mark),) = glossed(replace(GRAMMAR, formation=Formation(patterns)), "mandándole")
        assert (morphs, mark) == (line, "guessed")


def test_the_roots_of_glossed_compounds_make_new_ones(tmp_path):
    compounds = sentence(
        "ketemkapa sulanlinetler yanartomuk dolugomarda",
        "ketem-kapa sulan-linet-lAr yanar-tomuk dolu-gomar-dA",
        "boat-door fish-net-PL fire-log hill-top-LOC",
    )
    grammar = taught([*sentences(), compounds])
    assert [x[:2] for x in glossed(grammar, "gomarlar yanarkapalar ketemgomar")] == [
        ("gomar-lAr", "top-PL"),
        ("yanar-kapa-lAr", "fire-door-PL"),
        ("ketem-gomar", "boat-top"),
    ]
    analyzer = Analyzer(export(grammar, tmp_path, "g")[0])
    (analysis,) = analyzer.analyze("yanarkapalar")
    assert (analysis.lemma, analyzer.explain("yanarkapalar", analysis)[0].gloss) == (
        "yanarkapa",
        "fire-door-PL",
    )


def test_a_glossed_affix_that_changes_the_part_of_speech_derives(tmp_path):
    def labelled(pos, *lines):
        own = sentence(*lines)
        return replace(own, tokens=tuple(replace(token, pos=pos) for token in own.tokens))

    verbs = labelled("V", "baruk tolam senik senikun", "baruk tolam senik senik-un", "see hit hear hear-PST")
    nouns = labelled(
        "N", "kapa kapalar dolu dolular", "kapa kapa-lar dolu dolu-lar", "door door-PL hill hill-PL"
    )
    agents = labelled("N", "barukci tolamci", "baruk-ci tolam-ci", "see-AGT hit-AGT")
    grammar = taught([verbs, verbs, nouns, agents])
    assert grammar.formation.approved == (
        Pattern("derivation", ("V",), ("", "ci"), head=("N",), like="dolu", gloss="AGT"),
    )
    assert glossed(grammar, "senikcilar")[0][:2] == ("senik-ci-lar", "hear-AGT-PL")
    assert Analyzer(export(grammar, tmp_path, "g")[0]).analyze("senikcilar")[0].analysis == "senikci+N+PL"
