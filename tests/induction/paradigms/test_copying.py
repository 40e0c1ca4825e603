"""Copying and infixes, in made-up languages that have each kind."""

import random

import pytest
from hypothesis import given, settings, strategies as st

from grammars.file import dumps, loads
from grammars.model import Grammar
from grammars.orthography import Orthography
from induction.published.paradigms import add_table, learnt_rules, model_for, table_classes, train
from induction.readers.tables import Row
from tests.induction.paradigms.conftest import Make


def roots(count, seed=0):
    draw = random.Random(seed).choice
    return [
        "".join(draw("aiu" if n % 2 else "bdgkpst") for n in range(draw([5, 5, 7]))) for _ in range(count)
    ]


LANGUAGES = {
    "nag{1|copy C?V}": lambda x: (x, "nag" + x[:2] + x),
    "{1|copy C?VC?}": lambda x: (x, x[:3] + x),
    "{1|copy C with e}ka": lambda x: (x + "o", x[0] + "e" + x + "ka"),
    "{1|copy last C?VC?}": lambda x: (x, x + x[-3:]),
    "{1|copy all with -}nya": lambda x: (x, f"{x}-{x}nya"),
    "ber{1|copy all}": lambda x: (x, f"ber{x}{x}"),
    "{1|infix um after C?}": lambda x: (x, x[0] + "um" + x[1:]),
    "{1|infix l before last C}": lambda x: (x, x[:-1] + "l" + x[-1]),
}


def tables(forms_of, stems, cells="A B"):
    return [row for stem in stems for row in Make.table(cells, " ".join(forms_of(stem)))]


@pytest.mark.parametrize("template", LANGUAGES)
def test_a_process_makes_one_class_and_reaches_new_lemmas(template):
    rows, unseen = tables(LANGUAGES[template], roots(12)), tables(LANGUAGES[template], roots(5, seed=1))
    grammar = loads(dumps(add_table(Grammar(), rows)))
    assert [str(cls.cells[1].template) for cls in grammar.classes] == [template]
    assert Make.held(grammar) == set(rows)
    assert model_for(grammar, None).inflect(dict.fromkeys(row.lemma for row in unseen)) == unseen
    assert len(add_table(grammar, unseen).classes) == 1


def test_a_copy_may_go_without_its_accent():
    def stressed(x):
        stem = x[0] + {"a": "á", "i": "í", "u": "ú"}[x[1]] + x[2:]
        return stem, x[:2] + stem

    rows = tables(stressed, roots(8)) + tables(lambda x: (x, x[:2] + x), roots(8, seed=2))
    grammar = loads(dumps(add_table(Grammar(), rows)))
    assert [str(cls.cells[1].template) for cls in grammar.classes] == ["{1|copy C?V unaccented}"]
    assert Make.held(grammar) == set(rows)
    assert model_for(grammar, None).inflect(["pútas"])[1].form == "pupútas"


CELLS = "V;NFIN V;AV;PFV V;AV;IPFV V;AV;PROSP V;PV;PROSP"
STEMS = [*roots(16), "abut", "ikut", "usap", "aral", "isip", "atak", "upak", "agap"]


def um(x, suffixed=None):
    onset = int(x[0] not in "aiu")
    copied = x[: onset + 1] + x
    infixed = (word[:onset] + "um" + word[onset:] for word in (x, copied))
    return x, *infixed, copied, x[: onset + 1] + (suffixed or x) + "in"


def mag(x):
    root, _, _, copied, patient = um(x)
    link = "-" * (x[0] in "aiu")
    return root, f"nag{link}{x}", f"nag{link}{copied}", f"mag{link}{copied}", patient


@pytest.fixture(scope="module")
def rows():
    raised = tables(lambda x: um(x, x.replace("o", "u")), ["sagot", "tulog", "dikop"], CELLS)
    return tables(um, STEMS[::3], CELLS) + tables(mag, STEMS[1::3] + STEMS[2::3], CELLS) + raised


@pytest.fixture(scope="module")
def grammar(rows):
    return loads(dumps(add_table(Grammar(), rows)))


def test_classes_share_their_cells_stems_and_variants(grammar, rows):
    mags, ums = grammar.classes
    assert Make.held(grammar) == set(rows)
    assert [(str(x.template), str(x.when)) for x in mags.cells[1:3]] == [
        ("nag-{1}", "_ V"),
        ("nag{1}", "None"),
    ]
    assert str(ums.cells[2].template) == "{1|copy C?V|infix um after C?}"
    assert {x.lemma: x.stems for x in ums.lexemes}["sagot"] == (("PV.PROSP", ("sagut",)),)
    assert not any(lexeme.exceptions for cls in grammar.classes for lexeme in cls.lexemes)
    assert any(
        "nag(copy C?V)" in text for rule in learnt_rules(grammar) for text in rule.replacements.values()
    )


def test_a_later_table_joins_with_the_stem_that_it_needs(grammar):
    added = add_table(grammar, tables(lambda x: um(x, "pituk"), ["pitok"], CELLS))
    assert added.classes[1].lexemes[-1].stems == (("PV.PROSP", ("pituk",)),)
    assert len(added.classes) == 2


@pytest.mark.parametrize("forms_of", [um, mag])
def test_one_form_settles_the_rest_of_its_kind(grammar, forms_of):
    full = tables(forms_of, ["kapit", "ubad"], CELLS)
    partial = [row if "PFV" in row.tags else row._replace(form="") for row in full]
    assert model_for(grammar, None).complete(partial) == full


def test_a_corpus_decides_between_affixes(rows):
    model = train(rows)
    assert model.inflect(["kapit"])[1].form == "nagkapit"
    assert model.inflect(["kapit"], {"kumapit": 3, "kumakapit": 2})[1].form == "kumapit"


def test_a_model_with_processes_is_stored(grammar, tmp_path):
    fresh, stages = model_for(grammar, tmp_path / "m.npz"), []
    stored = model_for(grammar, tmp_path / "m.npz", progress=lambda stage, done: stages.append(stage))
    assert not stages
    assert stored.predict("kapit", limit=3) == fresh.predict("kapit", limit=3)


def test_the_lemma_may_have_the_infix():
    rows = tables(lambda x: um(x)[1:], roots(12), "A B C D")
    [cls] = add_table(Grammar(), rows).classes
    assert (str(cls.citation), cls.lexemes[0].stem[0]) == ("{1|infix um after C?}", min(roots(12)))
    assert [row.form for row in train(rows).inflect(["kumapit"])] == list(um("kapit")[1:])


def test_three_tables_are_enough_though_they_lack_some_vowels():
    notices = []
    grammar = add_table(Grammar(), tables(um, ["sulat", "bili", "kain"], CELLS), notify=notices.append)
    assert "a e i o u" in notices[0]
    assert model_for(grammar, None).inflect(["boto"])[2].form == "bumoboto"


def test_a_multigraph_is_copied_whole():
    rows = tables(lambda x: (x, x[: x.index("a") + 1] + x), ["ngatik", "basuk", "takip", "salut", "nganib"])
    [cls] = add_table(Grammar(orthography=Orthography(multigraphs=("ng",))), rows).classes
    assert str(cls.cells[1].template) == "{1|copy C?V}"


def test_classes_with_no_grammar_need_no_vowels():
    rows = tables(LANGUAGES["nag{1|copy C?V}"], roots(8))
    grammar = loads(dumps(Grammar(table_classes(rows))))
    assert (len(grammar.classes), Make.held(grammar)) == (1, set(rows))


def test_a_lengthened_vowel_and_a_chance_repeat_are_no_copies(spanish):
    lengthened = tables(lambda x: (x, x + x[-1] + "n"), [root[:4] for root in roots(12)])
    for given_rows in (lengthened, spanish):
        grammar = add_table(Grammar(), given_rows)
        assert not grammar.sets
        assert all(cell.template.plain for cls in grammar.classes for cell in cls.cells)


noise = st.builds(
    Row,
    st.sampled_from([*STEMS[:3], "a", "ab", "x y", "bɛ́bɛ́"]),
    st.lists(st.sampled_from(["a", "um", "-", "{", "bɛ́", "x y", STEMS[0]]), min_size=1, max_size=4).map(
        "".join
    ),
    st.sampled_from([tuple(cell.split(";")) for cell in CELLS.split()]),
)


@settings(max_examples=20, deadline=None)
@given(st.lists(noise, max_size=8))
def test_whatever_stands_among_copies_is_held_exactly(extra):
    rows = tables(um, STEMS[:6], CELLS) + extra
    grammar = loads(dumps(add_table(Grammar(), rows)))
    assert Make.held(grammar) == set(rows)
    assert add_table(grammar, rows) == grammar


def test_another_spelling_of_a_known_lemma_takes_its_affixes():
    stems = roots(40, seed=3)
    minority = stems[::4]

    def voice(x):
        return (um if x.rstrip("'") in minority else mag)(x)

    rows = tables(voice, [*stems, *(x + "'" for x in stems[:30])], CELLS)
    unseen = tables(voice, [x + "'" for x in stems[30:]], CELLS)
    assert train(rows).inflect(dict.fromkeys(row.lemma for row in unseen)) == unseen
