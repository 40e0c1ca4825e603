"""Classes that have only slots, and classes of whole words."""

from dataclasses import replace

from grammars.file import save
from grammars.model import Affix, Cell, Grammar, InflectionClass, Lexeme, Slot
from grammars.template import BARE
from induction.assist.advice import next_step
from induction.assist.merging import suggestions
from tests.tui.driver import opened
from tui.cli import main


def bare(class_id, *lexemes, **fields):
    pairs = (x.split(">") if ">" in x else (x, x) for x in lexemes)
    entries = tuple(Lexeme(lemma, (stem,)) for stem, lemma in pairs)
    return InflectionClass(class_id, (Cell(BARE),), entries, method="default", **fields)


GRAMMAR = Grammar(
    (
        bare("C1", "ev", "el", slots=("S1", "S2"), confidence=0.9),
        bare("C2", "ve", "bu", confidence=0.7),
        bare("C3", "evimiz>ev", "elimiz>el", confidence=0.9),
        bare("C4", "gözlerde", confidence=0.1),
    ),
    (
        Slot("S1", "after", (Affix("ler"), Affix("im", excludes=("S2:den",)))),
        Slot("S2", "after", (Affix("de"), Affix("den"), Affix("ki", requires=("S1:im",)))),
    ),
    affixes="suffix",
)
TEXT = "Ev evler evler evlerde ve bu elde. Evimiz ve elimiz gözlerde.\n"


def row(app, lemma):
    return next(line for line in app.screen.split("\n") if f"││{lemma} " in line).split("││")[1]


async def test_a_class_with_only_slots_has_a_column_for_each_affix():
    async with opened(GRAMMAR, TEXT) as app:
        assert " ".join(row(app, "ev").split()).startswith(
            "ev ev 1 +2 ev-ler 2 +1 ev-im ev-ler-de 1 ev-den ev-im-ki"
        )
        await app.keys("right", "right", "right", "right")
        assert "evlerde, 1 time" in app.screen and "affix 3 of 5" in app.screen


async def test_the_affix_under_the_cursor_is_labelled_and_removed():
    async with opened(GRAMMAR, TEXT) as app:
        await app.keys("right", "right", "l", ["PL"], "enter", "escape")
        assert app.saved.slot("S1").affixes[0].tags == ("PL",)
        await app.keys("c")
        assert "an affix, not a cell" in app.screen
        await app.keys("right", "right", "right", "minus")
        assert [affix.form for affix in app.saved.slot("S2").affixes] == ["de", "ki"]
        assert "ev-den" not in app.screen


async def test_whole_words_are_described_stay_last_and_move_to_a_class():
    async with opened(GRAMMAR, TEXT) as app:
        app.bench.listing.class_order = "doubt"
        assert app.bench.listing.classes(GRAMMAR)[0].id == "C1"
        app.bench.go("C4")
        await app.keys("right")
        assert "No other form was seen" in app.screen and "1 word" in app.screen
        await app.keys("v")
        while app.app.screen.sheet.table.cell(app.app.screen.sheet.row, 2) != "göz":
            assert app.app.screen.sheet.row < app.app.screen.sheet.table.rows - 1
            await app.keys("down")
        await app.keys("enter")
        assert app.saved.get("C1").members[-1].stem == ("göz",) and not app.saved.get("C4").listed


def test_the_list_of_classes_says_what_whole_words_are(capsys):
    save(GRAMMAR, "g.morph.toml")
    main(["classes", "-g", "g.morph.toml"])
    cells = [line.split("\t")[4] for line in capsys.readouterr().out.splitlines()]
    assert cells == [
        "~(ler.im)(de.den.ki)",
        "whole words: uninflected",
        "whole words: rare forms",
        "whole words: seen in one form",
    ]


def test_words_seen_in_one_form_need_no_review():
    def advice(approved):
        classes = [
            replace(x, status="approved") if n < approved else x for n, x in enumerate(GRAMMAR.classes)
        ]
        return next_step(replace(GRAMMAR, classes=tuple(classes), sources=("x",)), (), 0, exported=True)

    assert advice(0).kind == "review" and "whole words" in advice(1).why and advice(3).kind == "teach"


def test_whole_words_are_no_likely_partner_in_a_merge():
    assert not any(found.score for found in suggestions(GRAMMAR, "C1"))


async def test_a_merge_that_would_stack_two_classes_slots_says_so():
    slots = Slot("S1", "after", (Affix("ler"),)), Slot("S2", "after", (Affix("di"),))
    classes = bare("C1", "ev", slots=("S1",)), bare("C2", "gel", slots=("S2",))
    async with opened(Grammar(classes, slots), "ev evler gel geldi\n") as app:
        await app.keys("m")
        assert "the slots S2 will stack outside the others" in app.screen
