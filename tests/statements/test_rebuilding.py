"""Statements made of one set of classes hold in the next, which has other ids, cuts, slots and rules."""

from dataclasses import replace

import pytest

from grammars import Affix, Cell, Context, Grammar, InflectionClass, Lexeme, Slot, label_cells, set_status
from grammars.edits.cells import add_cell, remove_cells
from grammars.edits.classes import rename
from grammars.edits.lexemes import add_lexemes, remove_lexemes, set_forms
from grammars.edits.merge import merge
from grammars.edits.rules import put_rule
from grammars.edits.slots import label_affix, set_affix_forms
from grammars.file import dumps, loads
from grammars.forms import approved_readings
from grammars.model import TAUGHT, SpellingRule
from grammars.spelling import LetterSet, Rewrite
from grammars.statements import inferred
from grammars.statements.merging import merged
from grammars.template import BARE, Template
from induction import Row
from induction.decisions import reconcile
from induction.evidence import vouched
from induction.proposal import Proposal
from induction.teaching.answers import answer, judge
from induction.teaching.tables import take_tables
from tests.samples import COUNTS, SPANISH, ending, suffixing

INDUCED = reconcile(Grammar(), Proposal(SPANISH.classes), COUNTS)


def built(class_id, pos, citation, labels, stems, **fields):
    cells = tuple(Cell(ending(suffix), tuple(tags.split())) for suffix, tags in labels.items())
    lexemes = tuple(Lexeme(stem + citation, (stem,), confidence=0.9) for stem in stems.split())
    return InflectionClass(class_id, cells, lexemes, ending(citation), pos=pos, method=TAUGHT, **fields)


VERBS = built(
    "V-r", "V", "r", {"r": "INF", "": "PRS", "ban": "", "ndo": "GER"}, "habla canta llega mira pinta"
)
NOUNS = built("N", "N", "", {"": "SG", "s": "PL"}, "casa libro mesa rojo")
BUILT = Proposal((VERBS, NOUNS))
"""It cuts the verbs a letter later than `INDUCED` does."""


def readings(grammar, *, approving=True):
    grammar = loads(dumps(grammar))
    waiting = [cls.id for cls in grammar.classes if approving and cls.status != "rejected"]
    return {(x.word, x.analysis) for x in approved_readings(set_status(grammar, waiting, "approved"))}


def words(grammar, **options):
    return {word for word, _ in readings(grammar, **options)}


def test_a_label_binds_its_cell_and_leaves_the_class_free():
    grammar = reconcile(label_cells(INDUCED, "C1", {ending("aban"): [("V", "IPFV")]}), BUILT, COUNTS)
    assert [cls.id for cls in grammar.classes] == ["V-r", "N"]
    assert {("pintaban", "pintar+V+IPFV"), ("pintando", "pintar+V+GER")} <= readings(grammar)
    assert reconcile(grammar, BUILT, COUNTS) is grammar
    assert ("cantaban", "cantar+V+IPFV") in readings(reconcile(grammar, Proposal(SPANISH.classes), COUNTS))


def test_a_replaced_form_does_not_come_back_in_a_cell_that_joins_later():
    grammar = set_forms(INDUCED, "C1", ("habl",), ["~aban"], ["hablüaban"])
    grammar = set_status(grammar, ["C1"], "approved")
    offered = Cell(ending("aban"), ("IPFV",), proposed=True)
    classes = (replace(grammar.get("C1"), suggested=(offered,)), *grammar.classes[1:])
    grammar = inferred(grammar, replace(grammar, classes=classes))
    assert {"hablüaban", "cantaban"} <= words(grammar)
    assert "hablaban" not in words(grammar)


def test_a_later_table_overrules_a_refusal_and_says_so(tmp_path):
    rows = [Row("bailar", "bailar", ("V", "INF")), Row("bailar", "bailaban", ("V", "IPFV"))]
    (tmp_path / "t.tsv").touch()
    refusing, notices = judge(INDUCED, "bailaban", False), []
    grammar = take_tables(refusing, {tmp_path / "t.tsv": rows}, tmp_path, notices.append, lambda *_: None)
    assert "bailaban" in words(grammar)
    assert refusing.verdicts[0] in grammar.superseded
    assert any("bailaban" in notice for notice in notices)


def test_a_merge_keeps_a_member_that_the_target_had_lost_and_finds_a_cut_that_suits_both():
    lost = replace(VERBS.lexemes[0], status="rejected")
    target = replace(VERBS, lexemes=(lost, *VERBS.lexemes[1:]))
    source = built("W", "V", "ar", {"ar": "INF", "aban": "IPFV", "ó": "PST"}, "habl")
    grammar = merge(Grammar((target, source)), "W", "V-r")
    assert {("habló", "hablar+V+PST"), ("cantó", "cantar+V+PST")} <= readings(grammar)


def test_a_label_does_not_spread_to_a_stem_that_is_only_alike_in_its_words():
    grammar = label_cells(reconcile(Grammar(), BUILT, COUNTS), "N", {BARE: [("SG",), ("GEN",)]})
    cells = (*NOUNS.cells, Cell(Template.parse("{1:weak}"), ("GEN",)))
    graded = Lexeme("lakki", ("lakki",), stems=(("weak", ("laki",)),), confidence=0.9)
    nouns = replace(NOUNS, cells=cells, lexemes=(*NOUNS.lexemes, graded))
    found = readings(reconcile(grammar, Proposal((VERBS, nouns)), COUNTS))
    assert {("casa", "casa+N+GEN"), ("laki", "lakki+N+GEN")} <= found
    assert not {("lakki", "lakki+N+GEN"), ("laki", "lakki+N+SG")} & found


def test_a_merge_keeps_a_lemma_that_both_classes_have():
    source = built("W", "V", "ar", {"ar": "INF", "ó": "PST"}, "habl")
    target = built("V", "V", "", {"": "INF", "on": "PL"}, "hablar")
    assert ("habló", "hablar+V+PST") in readings(merge(Grammar((target, source)), "W", "V"))


def test_a_confirmed_label_outlasts_a_builder_that_changes_its_mind():
    grammar = label_cells(reconcile(Grammar(), BUILT, COUNTS), "V-r", {ending("ndo"): [("GER",)]})
    forgetful = Proposal((replace(VERBS, cells=VERBS.cells[:-1]), NOUNS))
    assert ("mirando", "mirar+V+GER") in readings(reconcile(grammar, forgetful, COUNTS))


def test_a_corrected_label_retags_the_answers_and_does_not_come_back():
    grammar = reconcile(answer(Grammar(), "habla", "hablar", "V;PRS"), BUILT, COUNTS)
    grammar = reconcile(label_cells(grammar, "V-r", {BARE: [("NPST",)]}), BUILT, COUNTS)
    assert {analysis for word, analysis in readings(grammar) if word == "habla"} == {"hablar+V+NPST"}


def test_a_label_does_not_spread_to_the_other_half_of_a_split_class():
    both = built("N", "N", "", {"": "M"}, "libro rojo casa mesa")
    both = replace(both, cells=(*both.cells, Cell(BARE, ("F",)), Cell(ending("s"))))
    grammar = label_cells(reconcile(Grammar(), Proposal((both,)), COUNTS), "N", {BARE: [("M",), ("F",)]})
    halves = (
        built(x, "N", "", {"": x, "s": ""}, stems) for x, stems in (("M", "libro rojo"), ("F", "casa mesa"))
    )
    found = readings(reconcile(grammar, Proposal(tuple(halves)), COUNTS))
    assert {x for word, x in found if word in ("casa", "libro")} == {"casa+N+F", "libro+N+M"}


def test_corrections_to_cells_and_lexemes_follow_their_words():
    grammar = rename(
        add_cell(remove_cells(INDUCED, "C1", {ending("a")}), "C1", ending("aré")), ["C1"], "first"
    )
    grammar = add_lexemes(remove_lexemes(grammar, "C1", {("mir",)}), "C1", [("zarp",)])
    grammar = reconcile(set_forms(grammar, "C1", ("lleg",), ["~aban"], ["iban"]), BUILT, COUNTS)
    assert {"pintaré", "zarpando", "iban"} <= words(grammar)
    assert words(grammar).isdisjoint(["pinta", "mirando", "llegaban"])
    assert grammar.get("V-r").name == "first"
    found = vouched(grammar, COUNTS)
    assert ([x.form for x in found.irregular], [x.name for x in found.removed]) == (["iban"], ["mirar"])


def test_a_lexeme_that_no_new_class_has_room_for_stays_in_its_old_one():
    grammar = reconcile(set_forms(INDUCED, "C4", ("beb",), ["~e"], ["bibe"]), BUILT, COUNTS)
    assert [lexeme.lemma for lexeme in grammar.get("C4").lexemes] == ["beber"]
    assert "bibe" in words(reconcile(grammar, BUILT, COUNTS))


def test_removing_a_lexeme_from_a_fragment_leaves_it_in_its_real_class():
    assert "hablaban" in words(reconcile(remove_lexemes(INDUCED, "C3", {("habla",)}), BUILT, COUNTS))


def test_an_approved_class_takes_labels_and_waits_for_the_rest_in_its_own_cut():
    grammar = reconcile(set_status(INDUCED, ["C1"], "approved"), BUILT, COUNTS)
    assert [cls.id for cls in grammar.classes] == ["C1", "N"]
    assert ("habla", "hablar+V+PRS") in readings(grammar, approving=False)
    assert words(grammar, approving=False) == words(set_status(INDUCED, ["C1"], "approved"), approving=False)
    assert {("pintando", "pintar+V+GER"), ("pintó", "pintar+V+~ó")} <= readings(grammar)
    assert reconcile(grammar, BUILT, COUNTS) is grammar


def test_an_exception_follows_the_label_that_its_approved_class_is_given():
    grammar = set_forms(set_status(INDUCED, ["C1"], "approved"), "C1", ("mir",), ["~a"], ["myra"])
    assert ("myra", "mirar+V+PRS") in readings(reconcile(grammar, BUILT, COUNTS))


def test_a_form_that_was_replaced_is_not_given_under_another_label():
    grammar = set_forms(reconcile(Grammar(), BUILT, COUNTS), "V-r", ("mira",), ["GER"], ["yendo"])
    doubled = replace(VERBS, cells=(*VERBS.cells, Cell(ending("ndo"), ("PTCP",))))
    assert "mirando" not in words(reconcile(grammar, Proposal((doubled,)), COUNTS))


def test_a_guessed_form_is_marked_and_an_answer_overrules_it():
    guessed = Lexeme("llegar", ("llega",), (("INF", ("llegar", "llegó")), ("GER", ("yendo",))))
    proposal = Proposal((replace(VERBS, lexemes=(guessed,)),))
    grammar = set_status(reconcile(Grammar(), proposal, COUNTS), ["V-r"], "approved")
    assert grammar.get("V-r").lexemes[0].guessed == ("INF", "GER")
    grammar = answer(answer(grammar, "llegó", "llegar", "V;PST"), "llegando", "llegar", "V;GER")
    assert dict(reconcile(grammar, proposal, COUNTS).get("V-r").lexemes[0].exceptions) == {"INF": ("llegar",)}


def test_a_proposals_rules_and_sets_come_and_go_with_its_classes():
    def proposal(letters):
        sets = (LetterSet("Front", letters),)
        rule = SpellingRule(Rewrite.parse("g -> gu / _ + Front", sets), "approved", ("V",))
        verbs = built("V", "V", "ar", {"ar": "INF", "é": "PST", "i": "X"}, "lleg")
        nouns = replace(NOUNS, cells=(*NOUNS.cells, Cell(ending("x"), when=Context.parse("Front _", sets))))
        return Proposal((verbs, nouns), sets=sets, rules=(rule,))

    grammar = reconcile(Grammar(), proposal(("é",)), COUNTS)
    assert {"llegué", "llegi"} <= words(grammar)
    assert reconcile(grammar, BUILT, COUNTS).rules == reconcile(grammar, BUILT, COUNTS).sets == ()
    kept = reconcile(set_status(grammar, ["V"], "approved"), proposal(("é", "i", "o")), COUNTS)
    assert {"llegué", "llegi", "librox"} <= words(kept)
    refused = put_rule(grammar, 0, replace(grammar.rules[0], status="rejected"))
    assert "llegué" not in words(reconcile(refused, proposal(("é",)), COUNTS))


TURKISH = dict.fromkeys(
    ["ev", "evler", "evde", "evlerde", "el", "eller", "elde", "diller", "dilde", "elden"], 1
)


def stacking(name, stems, *affixes, **fields):
    slots = tuple(Slot(f"{name}{n}", "after", tuple(map(Affix, x.split()))) for n, x in enumerate(affixes))
    cls = replace(suffixing("C1", "Ø", stems, **fields), slots=tuple(slot.name for slot in slots))
    return (cls,), slots


def test_an_affixs_label_and_removal_follow_it_into_other_slots():
    grammar = reconcile(Grammar(), Proposal(*stacking("S", "ev el", "ler de me")), TURKISH)
    grammar = label_affix(set_affix_forms(grammar, "S0", ["ler", "de"]), "S0", "de", [("LOC",)])
    grammar = reconcile(grammar, Proposal(*stacking("T", "ev el dil", "ler", "de den me")), TURKISH)
    assert [(x.form, x.tags) for x in grammar.slot("T1").affixes] == [("de", ("LOC",)), ("den", ())]


@pytest.mark.parametrize("stems", ["", "ev"])
def test_a_class_that_a_person_wrote_is_filled_and_has_no_rival(stems):
    classes, slots = stacking("mine", stems, "ler", "de", method="manual", status="approved")
    flat = suffixing("C1", "Ø.ler.de.lerde.den", "ev el dil")
    grammar = reconcile(Grammar(classes, slots), Proposal((flat,)), TURKISH | {"dilden": 1})
    assert (len(grammar.classes), "dillerde" in words(grammar, approving=False)) == (1, False)
    assert "dillerde" in words(grammar)


def test_classes_that_come_approved_are_built_again_until_a_person_approves_them():
    def glossed(stems):
        return Proposal(
            *stacking("S", stems, "ler", method="glossed", status="approved"), replaces=("glossed",)
        )

    grammar = reconcile(reconcile(INDUCED, glossed("ev dil"), {}), glossed("ev el"), {})
    assert words(grammar, approving=False) == {"ev", "evler", "el", "eller"}
    assert grammar.classes[1:] == INDUCED.classes
    grammar = reconcile(set_status(grammar, [grammar.classes[0].id], "approved"), glossed("ev dil"), {})
    assert words(grammar, approving=False) == {"ev", "evler", "el", "eller", "dil", "diller"}


def test_two_copies_decisions_are_joined_and_a_disagreement_keeps_both():
    ours = set_forms(label_cells(INDUCED, "C1", {ending("ó"): [("PST",)]}), "C1", ("mir",), ["~a"], ["myra"])
    theirs = set_forms(set_status(INDUCED, ["C1"], "approved"), "C1", ("mir",), ["~a"], ["mra"])
    both = merged(ours, add_cell(theirs, "C2", Template.parse("{1}ito")))
    assert both.disagreements == [
        "The lexeme mirar: you have myra, and they have mra. "
        "Yours stands, and theirs is kept under [superseded]."
    ]
    assert {("miró", "mirar+C1+PST"), ("myra", "mirar+C1+~a")} <= readings(both.grammar, approving=False)
    assert ("casaito" in words(both.grammar), "mra" in words(both.grammar)) == (True, False)
    assert [decision.value for decision in both.grammar.superseded] == [("mra",)]
