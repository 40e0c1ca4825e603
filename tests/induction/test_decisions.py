from dataclasses import replace

import pytest

from grammars.edits.cells import label_cells, remove_cells
from grammars.edits.classes import set_status
from grammars.edits.common import put
from grammars.edits.lexemes import remove_lexemes
from grammars.edits.merge import merge
from grammars.edits.slots import label_affix
from grammars.forms import Inflector
from grammars.model import Affix, Cell, Grammar, InflectionClass, Lexeme, Slot, SpellingRule
from grammars.spelling import Rewrite
from grammars.template import BARE
from induction.decisions import reconcile
from induction.pipeline import absorb
from induction.proposal import Proposal
from induction.readers.corpus import Corpus
from tests.samples import COUNTS, SPANISH, ending, lemmas, shapes, suffixing

SAME = Proposal(SPANISH.classes)
WITH_MORE_TEXT = Proposal(
    (suffixing("C1", "ar.a.ó.aban.ando", "habl cant lleg mir pint"), *SPANISH.classes[1:])
)


def test_inducing_again_with_no_decisions_changes_nothing():
    assert reconcile(Grammar(), SAME, COUNTS) == SPANISH
    assert reconcile(SPANISH, SAME, COUNTS) == SPANISH


def test_an_approved_class_is_kept_and_offered_the_new_lexemes():
    approved = set_status(label_cells(SPANISH, "C1", {ending("ar"): [("V", "NFIN")]}), ["C1"], "approved")
    grammar = reconcile(approved, WITH_MORE_TEXT, COUNTS)
    verbs = grammar.get("C1")
    assert (verbs.cells, verbs.members) == (approved.get("C1").cells, approved.get("C1").members)
    assert [x.lemma for x in verbs.lexemes if x.status == "proposed"] == ["pintar"]
    assert verbs.suggested[-1].template == ending("ando")
    assert len(grammar.classes) == len(SPANISH.classes)
    assert "pintar" in lemmas(set_status(grammar, ["C1"], "approved").get("C1"))
    assert reconcile(grammar, WITH_MORE_TEXT, COUNTS) == grammar


def test_a_rejected_class_is_not_proposed_again_and_takes_no_real_class_with_it():
    rejected = set_status(SPANISH, ["C3", "C4"], "rejected")
    assert reconcile(rejected, SAME, COUNTS) == rejected


def test_approving_er_verbs_does_not_swallow_the_ir_verbs():
    approved = set_status(SPANISH, ["C4"], "approved")
    assert reconcile(approved, SAME, COUNTS) == approved


def test_corrections_to_a_class_that_is_not_yet_approved_are_kept():
    edited = remove_cells(remove_lexemes(SPANISH, "C2", {("rojo",)}), "C1", {ending("aban")})
    grammar = reconcile(edited, SAME, COUNTS)
    assert "rojo" not in [lexeme.lemma for lexeme in grammar.get("C2").listed]
    assert "~aban" not in shapes(grammar.get("C1"))


def test_a_merged_fragment_does_not_come_back():
    merged = merge(SPANISH, "C3", "C1")
    assert reconcile(merged, SAME, COUNTS) == merged


def test_another_method_is_shown_beside_the_present_proposals():
    other = Proposal((suffixing("C1", "Ø.s", "casa", method="paramor"),))
    grammar = reconcile(SPANISH, other, COUNTS, beside=True)
    assert grammar.classes[:-1] == SPANISH.classes
    assert (grammar.classes[-1].id, grammar.classes[-1].method) == ("C7", "paramor")
    assert reconcile(grammar, other, COUNTS, beside=True) == grammar


def test_a_labelled_slot_stands_for_the_same_slot_proposed_again():
    slot = Slot("after1", "after", (Affix("s"), Affix("es")))
    proposal = Proposal((replace(suffixing("C1", "Ø", "casa mesa"), slots=("after1",)),), (slot,))
    labelled = label_affix(reconcile(Grammar(), proposal, COUNTS), "after1", "s", [("PL",)])
    assert reconcile(labelled, proposal, COUNTS) == labelled


def test_an_approved_rule_reunites_the_stems_of_a_fresh_proposal():
    words = ["utilizar", "utiliza", "utilizó", "utilice", "utilicen", "hablar", "habla", "hable", "hablen"]
    rule = SpellingRule(Rewrite.parse("z -> c / _ + e"), "approved")
    proposal = Proposal((suffixing("C1", "ar.a.ó.e.en", "habl utiliz utilic"),))
    grammar = absorb(Grammar(rules=(rule,)), proposal, Corpus(dict.fromkeys(words, 1)))
    assert lemmas(grammar.get("C1")) == ["hablar", "utilizar"]
    assert not grammar.get("C1").decided


def whole_words(class_id, *words):
    return InflectionClass(class_id, (Cell(BARE),), tuple(Lexeme(lemma, (form,)) for lemma, form in words))


def test_a_decision_on_one_class_of_whole_words_says_nothing_of_the_others():
    counts = dict.fromkeys(["de", "en", "fue", "hubo", "zanja"], 1)
    particles, forms = whole_words("C1", ("de", "de")), whole_words("C2", ("ser", "fue"))
    grammar = set_status(reconcile(Grammar(), Proposal((particles, forms)), counts), ["C1"], "rejected")
    more = whole_words("C2", ("ser", "fue"), ("haber", "hubo"))
    later = Proposal((particles, more, whole_words("C3", ("zanja", "zanja"))))
    again = reconcile(set_status(grammar, ["C2"], "approved"), later, counts)
    assert [(cls.status, [x.lemma for x in cls.lexemes]) for cls in again.classes] == [
        ("rejected", ["de"]),
        ("approved", ["ser", "haber"]),
        ("proposed", ["zanja"]),
    ]


def test_constraints_follow_a_proposed_slot_to_its_new_name():
    mine = Slot("S1", "before", (Affix("re", ("AGAIN",)),))
    inner = Slot("S1", "after", (Affix("lar"), Affix("tek")))
    outer = Slot("S2", "after", (Affix("da", requires=("S1:lar",)), Affix("ge", excludes=("S1",))))
    nouns = InflectionClass("C1", (Cell(BARE),), (Lexeme("ev", ("ev",)),), slots=("S1", "S2"))
    grammar = reconcile(Grammar(slots=(mine,)), Proposal((nouns,), (inner, outer)), {"ev": 1})
    [cls] = grammar.classes
    forms = {reading.word for reading in Inflector(grammar, cls).readings(cls.lexemes[0])}
    assert forms == {"ev", "evlar", "evtek", "evlarda", "evge"}


def stacking(name, stems, *slots):
    lexemes = tuple(Lexeme(stem, (stem,)) for stem in stems.split())
    return InflectionClass(name, (Cell(BARE),), lexemes, slots=slots)


@pytest.mark.parametrize("status", ["approved", "rejected"])
def test_deciding_on_one_class_of_slots_leaves_the_others_and_the_whole_words(status):
    slots = Slot("S1", "after", (Affix("ler"), Affix("de"))), Slot("S2", "after", (Affix("di"), Affix("miş")))
    classes = stacking("C1", "ev el", "S1"), stacking("C2", "gel ver", "S2"), stacking("C3", "ve ile")
    counts = dict.fromkeys(["ev", "evler", "elde", "gel", "geldi", "vermiş", "ve", "ile", "diller"], 1)
    decided = set_status(reconcile(Grammar(), Proposal(classes, slots), counts), ["C1"], status)
    again = reconcile(decided, Proposal((stacking("C1", "ev el dil", "S1"), *classes[1:]), slots), counts)
    assert again.classes[1:] == decided.classes[1:]
    assert [x.lemma for x in again.get("C1").lexemes] == ["ev", "el", *["dil"] * (status == "approved")]


@pytest.mark.parametrize("typed", [{"gloss": "speak"}, {"note": "Checked."}, {"status": "rejected"}])
def test_what_was_typed_beside_a_lexeme_in_the_file_is_kept(typed):
    verbs = SPANISH.get("C1")
    verbs = replace(verbs, lexemes=(replace(verbs.lexemes[0], **typed), *verbs.lexemes[1:]))
    assert reconcile(put(SPANISH, verbs), SAME, COUNTS).get("C1") == replace(verbs, edited=True)
