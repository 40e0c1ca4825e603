from induction.analyze.lemmas.beliefs import Belief
from induction.analyze.lemmas.candidates import Edit
from induction.analyze.lemmas.kinds import Kind
from induction.build.cells import Cells, Place

BACK = ["kal", "bal", "dam", "kat", "tas", "sap"]
FRONT = ["kel", "bel", "dem", "ket", "tes", "sep"]


def forms(stems, suffix, tags, shown):
    for stem in stems:
        belief = Belief(stem + suffix, stem, Kind("N"), tags, Edit(0, len(stem), "", ""), 0.9, 0.8, shown)
        yield belief, Place(tags, ("", suffix))


def cells(*groups, stems=BACK + FRONT):
    every = [form for group in (forms(stems, "", ("SG",), True), *groups) for form in group]
    return Cells(every, ("", ""), "aeiou")


def test_an_affix_takes_the_label_of_its_allomorph():
    found = cells(forms(BACK, "lar", ("PL",), True), forms(FRONT, "ler", ("PL",), False))
    assert found.labels[Place(("PL",), ("", "ler"))].tags == ("PL",)


def test_a_like_affix_on_like_stems_is_another_cell():
    found = cells(forms(["kal", "dem"], "om", ("INS",), True), forms(["bel", "dam"], "am", ("INS",), False))
    assert found.labels[Place(("INS",), ("", "am"))].tags == ()


def test_an_ending_of_one_word_is_doubted_unless_affixes_stack():
    many = [one + other for one in BACK for other in FRONT]
    odd = Place((), ("", "xo"))
    assert cells(forms(many[:1], "xo", (), False), stems=many).doubtful == {odd}
    stacked = (forms(many[:1], suffix, (), False) for suffix in ("xo", "larda", "larim", "imde"))
    assert not cells(*stacked, stems=many).doubtful
