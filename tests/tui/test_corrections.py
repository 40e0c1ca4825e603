"""Each correction, through its keys, as far as the saved file."""

from dataclasses import replace

from grammars.edits.cells import label_cells
from grammars.edits.classes import set_status
from grammars.forms import approved_readings
from grammars.model import Affix, Slot, SpellingRule
from grammars.spelling import Rewrite
from tests.samples import SPANISH, TEXT, ending, lemmas, shapes, suffixing
from tests.tui.driver import opened

APPROVED = set_status(SPANISH, ["C1", "C2"], "approved")


def statuses(app):
    return "".join(cls.status[0] for cls in app.saved.classes)


async def test_approving_and_rejecting_take_a_key_each_and_can_be_undone():
    async with opened() as app:
        await app.keys("a", "a", "r")
        assert statuses(app) == "aarppp"
        assert "2 of 6 approved" in app.screen
        await app.keys("u", "u")
        assert statuses(app) == "appppp"
        assert "Undone: Approved C2" in app.screen
        await app.keys("U", "home", "backspace")
        assert statuses(app) == "papppp"


async def test_a_marked_set_is_named_and_approved_together():
    async with opened() as app:
        await app.keys("end", "up", "up", "space", "space", "n", ["verbs"], "enter")
        assert [cls.name for cls in app.saved.classes[3:5]] == ["verbs 1", "verbs 2"]
        await app.keys("home", "space", "down", "space", "a", "p", ["V"], "enter", "#", ["check"], "enter")
        assert statuses(app) == "apappp"
        assert (app.saved.get("C4").pos, app.saved.get("C4").note) == ("V", "check")


async def test_a_merge_is_hinted_previewed_and_aligned():
    async with opened() as app:
        assert "C3 looks like part of this class" in app.screen
        await app.keys("m")
        assert "1 cell gained: ~ando" in app.screen
        assert "2 lexemes gained: bailar, saltar" in app.screen
        await app.keys("enter")
        assert "bailar" in lemmas(app.saved.get("C1"))
        assert "bailó 1" in app.screen


async def test_merging_er_and_ir_warns_and_splitting_parts_them_again():
    async with opened() as app:
        await app.keys("down", "down", "down", "m")
        assert "share no stem" in app.screen
        await app.keys("x", "enter")
        assert len(app.saved.classes) == 5
        await app.keys("s", "space", "enter")
        assert sorted(lemmas(cls)[0] for cls in app.saved.classes[3:5]) == ["comer", "vivir"]


async def test_marked_lexemes_split_off():
    async with opened() as app:
        await app.keys("right", "space", "space", "s")
        assert (lemmas(app.saved.get("C7")), lemmas(app.saved.get("C1"))) == (
            ["hablar", "cantar"],
            ["llegar", "mirar"],
        )


async def test_the_boundary_moves_by_key_and_from_the_neighbours():
    async with opened() as app:
        await app.keys("down", "down", "<")
        assert shapes(app.saved.get("C3")) == ["~ar", "~a", "~ando"]
        await app.keys(">")
        assert shapes(app.saved.get("C3")) == ["~r", "~", "~ndo"]
        await app.keys("w")
        assert "a 100%" in app.screen
        await app.keys("enter")
        assert shapes(app.saved.get("C3")) == ["~ar", "~a", "~ando"]


async def test_cells_are_promoted_added_edited_removed_and_cited():
    async with opened() as app:
        await app.keys("2", "+", ["~amos"], "enter", "E", ["~ando"], "enter")
        assert shapes(app.saved.get("C1")) == ["~ar", "~a", "~ó", "~aban", "~ador", "~ando"]
        await app.keys("left", "-", "c")
        assert "~ador" not in shapes(app.saved.get("C1"))
        assert lemmas(app.saved.get("C1"))[0] == "hablando"


async def test_a_key_for_a_cell_does_nothing_until_a_cell_is_pointed_at():
    async with opened() as app:
        await app.keys("-", "x")
        assert app.saved.classes == SPANISH.classes
        assert "First go to the lexeme" in app.screen


async def test_lexemes_are_removed_restored_moved_and_added():
    async with opened() as app:
        await app.keys("right", "x")
        assert lemmas(app.saved.get("C1")) == ["cantar", "llegar", "mirar"]
        await app.keys("end", "y", "/", ["rojos"], "enter", "v", "enter")
        assert "hablar" in lemmas(app.saved.get("C1"))
        assert ("rojo" in lemmas(app.saved.get("C6")), "rojo" in lemmas(app.saved.get("C2"))) == (True, False)
        await app.keys("escape", "home", "A", ["pintar"])
        assert "pintaban 1" in app.screen
        await app.keys("enter")
        assert "pintar" in lemmas(app.saved.get("C1"))


async def test_irregular_forms_and_gaps():
    async with opened(APPROVED) as app:
        await app.keys("right", "right", "f", ["dice | diz"], "enter", "right", "g")
        assert app.saved.get("C1").lexemes[0].exceptions == (("~a", ("dice", "diz")), ("~ó", ()))
        assert "!dice/diz" in app.screen
        await app.keys("enter", "g")
        assert app.saved.get("C1").lexemes[0].exceptions == (("~a", ("dice", "diz")),)
        assert "3 times in the text" in app.screen


async def test_a_class_from_nothing_and_uninflected_words():
    async with opened() as app:
        await app.keys("N", ["~z ~ces"], "enter", "A", ["luz"], "enter", "W", ["ADP: de en"], "enter")
        found = {reading.word: reading.analysis for reading in approved_readings(app.saved)}
        assert found == {"luz": "luz+C7+~z", "luces": "luz+C7+~ces", "de": "de+ADP", "en": "en+ADP"}


async def test_labels_complete_run_on_and_are_copied_to_a_parallel_class():
    async with opened() as app:
        await app.keys(
            "l", ["V;infin"], "tab", "enter", ["PRS 3 SG | IMP"], "enter", ["Pret"], "down", "escape"
        )
        verbs = app.saved.get("C1")
        assert verbs.pos == "V"
        assert [cell.key for cell in verbs.cells] == ["V;NFIN", "PRS;3;SG", "IMP", "Pret", "~aban"]
        await app.keys("down", "down", "down", "L", "enter")
        assert [cell.key for cell in app.saved.get("C4").cells] == [
            "V;NFIN",
            "PRS;3;SG",
            "IMP",
            "Pret",
            "~ían",
        ]


async def test_slots_are_made_edited_labelled_and_kept_off_a_cell():
    async with opened(APPROVED) as app:
        await app.keys(
            "S", "N", ["clitic: ~lo ~se"], "enter", "enter", ["lo la"], "enter", "o", "o", "escape"
        )
        await app.keys(
            "l", "down", "down", "down", "down", ["MASC"], "enter", "escape", "right", "right", "k"
        )
        assert app.saved.slots == (
            Slot("clitic", "after", (Affix("lo", ("MASC",)), Affix("la")), edited=True),
        )
        words = {reading.word for reading in approved_readings(app.saved)}
        assert ("hablarlo" in words, "hablalo" in words) == (True, False)
        await app.keys("escape", "down", "S", "space", "n", ["object"], "enter")
        assert app.saved.get("C1").slots == app.saved.get("C2").slots == ("object",)
        await app.keys("x")
        assert app.saved.slots == app.saved.get("C1").slots == ()


async def test_one_key_adopts_an_unknown_word():
    async with opened(APPROVED, TEXT + "pinta " * 9) as app:
        await app.keys("b", "enter")
        assert lemmas(app.saved.classes[-1]) == ["de"]
        await app.keys("enter")
        assert "pintar" in lemmas(app.saved.get("C1"))


async def test_a_spelling_rule_is_previewed_against_the_corpus_and_applies_at_once():
    grammar = replace(SPANISH, classes=(suffixing("C1", "ar.e", "lleg pag", status="approved"),))
    async with opened(grammar, TEXT + "llegue pagar") as app:
        await app.keys("R", "s", ["Front = e i"], "enter", "N", ["g -> gu / _ + Front"])
        assert "Changes 2 forms: the corpus confirms 1 and contradicts 0." in app.screen
        await app.keys("enter", "escape")
        assert "llegue 1" in app.screen
        await app.keys("R", "c", ["C1"], "enter", "r")
        assert [(rule.status, rule.classes) for rule in app.saved.rules] == [("rejected", ("C1",))]


async def test_the_orthography_is_edited_beside_the_characters():
    async with opened(text=TEXT + "ba:a:ka " * 2) as app:
        await app.keys("O")
        assert "colon" in app.screen
        await app.keys("l", [":"], "enter", "m", ["ll rr"], "enter")
        assert (app.saved.orthography.letters, app.saved.orthography.multigraphs) == (":", ("ll", "rr"))
        assert app.bench.session.corpus.counts["ba:a:ka"] == 2


async def test_a_typed_table_labels_the_class_that_matches_it():
    async with opened() as app:
        rows = [
            ["hablar V;NFIN"],
            "enter",
            ["habla V;PRS"],
            "enter",
            ["habló V;PST"],
            "enter",
            ["hablaban V;IPFV"],
        ]
        await app.keys("T")
        for row in rows:
            await app.keys(row)
        await app.keys("ctrl+s")
        labelled = [cls for cls in app.saved.classes if ("V", "PST") in [cell.tags for cell in cls.cells]]
        assert {"hablar", "cantar"} <= {lexeme.lemma for cls in labelled for lexeme in cls.listed}


async def test_the_learnt_rules_read_as_columns():
    labels = {ending("ar"): [("NFIN",)], ending("ó"): [("PST",)]}
    async with opened(label_cells(APPROVED, "C1", labels)) as app:
        await app.keys("K")
        assert any("PST" in line and "ó" in line for line in app.screen.split("Learnt rules")[1].splitlines())


async def test_a_filter_drops_the_marks_that_it_would_hide():
    async with opened(APPROVED) as app:
        await app.keys("space", "space", "F", "r")
        assert statuses(app) == "aarppp"


async def test_a_class_of_one_cell_takes_lexemes():
    async with opened() as app:
        await app.keys("N", ["~oo"], "enter", "v", "A", ["bazoo"], "enter")
        assert (lemmas(app.saved.get("C7")), app.notifications) == (["bazoo"], "")


async def test_rules_approved_in_quick_succession_are_all_kept():
    rules = tuple(SpellingRule(Rewrite.parse(text)) for text in ["g -> gu / _ + e", "c -> qu / _ + e"])
    async with opened(replace(SPANISH, rules=rules)) as app:
        await app.keys("R", "a", "a")
        assert [rule.status for rule in app.saved.rules] == ["approved", "approved"]
