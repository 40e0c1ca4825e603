"""Small grammars as induction leaves them: split wherever the spelling alternates."""

from dataclasses import replace
from importlib.resources import files

import pytest
from hypothesis import given, settings, strategies as st

from grammars.file import dumps
from grammars.forms import Inflector
from grammars.matching import Matcher
from grammars.model import Affix, Cell, Grammar, InflectionClass, Lexeme, Slot, SpellingRule
from grammars.orthography import Orthography
from grammars.spelling import LetterSet, Rewrite
from grammars.statements import noted
from grammars.template import Template
from induction.build.alternations import Change, approve_rule, propose_rules, rule_effects, rule_evidence
from induction.vowels import find_vowels
from tests.strategies import grammars


def paradigm(class_id, shapes, stems, **fields):
    cells = tuple(Cell(Template(tuple(shape.split("~")))) for shape in shapes.split())
    lexemes = tuple(Lexeme(cells[0].template.fill((stem,)), (stem,)) for stem in stems.split())
    return InflectionClass(class_id, cells, lexemes, cells[0].template, **{"method": "default", **fields})


def words_of(*classes):
    return {cell.template.fill(x.stem): 1 for cls in classes for x in cls.lexemes for cell in cls.cells}


def with_rule(grammar, text, status="proposed", classes=()):
    return replace(
        grammar, rules=(*grammar.rules, SpellingRule(Rewrite.parse(text, grammar.sets), status, classes))
    )


def proposed(grammar, counts):
    return [str(rule.rewrite) for rule in propose_rules(grammar, counts).rules]


def all_approved(grammar, counts):
    grammar = propose_rules(grammar, counts)
    for index in range(len(grammar.rules)):
        grammar = approve_rule(grammar, index, counts)
    return grammar


def forms(grammar, lemma):
    [(cls, lexeme)] = [(cls, x) for cls in grammar.classes for x in cls.listed if x.lemma == lemma]
    return [reading.word for reading in Inflector(grammar, cls).readings(lexeme)]


def explained(grammar, counts, statuses=("proposed", "approved")):
    classes = (cls for cls in grammar.classes if cls.status in statuses)
    return {reading.word for cls in classes for reading in Matcher(counts).readings(grammar, cls)}


def edited(grammar, class_id, stem, **changes):
    """The grammar with one lexeme changed, or with no stem the class itself."""
    cls = grammar.get(class_id)
    if stem:
        changes = {"lexemes": tuple(replace(x, **changes) if x.stem == (stem,) else x for x in cls.lexemes)}
    return replace(
        grammar, classes=tuple(replace(cls, **changes) if c is cls else c for c in grammar.classes)
    )


REGULAR = "habl cant mir pas llev tom dej llam trabaj esper"
SOFT, HARD = "utiliz cruz avanz realiz lanz", "busc toc sac explic marc"
AR = paradigm("C1", "~ar ~a ~ó ~ado ~e ~en ~é", f"{REGULAR} {SOFT} {HARD} caz utilic busqu")
ER = paradigm("C2", "~er ~e ~en ~ió ~ido", "com beb vend venc conoc ofrec crec cruc")
NOUNS = paradigm("C3", "~ ~s", "casa mesa libro avance")
SPANISH = Grammar((AR, ER, NOUNS))
SPANISH_WORDS = words_of(
    paradigm("", "~ar ~a ~ó ~ado", f"{REGULAR} {SOFT} {HARD} caz"),
    paradigm("", "~e ~en", f"{REGULAR} {SOFT.replace('z', 'c')} busqu toqu saqu expliqu marqu"),
    replace(ER, lexemes=ER.lexemes[:-1]),
    NOUNS,
)

WALK = paradigm("C1", "~ ~s ~ed ~ing", "walk talk jump play stay open visit rain seem help call ask look hop")
LOVE = paradigm("C2", "~e ~es ~ed ~ing", "lov mov us clos liv hop danc sav")
CARRY = paradigm("C3", "~y ~ies ~ied ~ying", "carr tr stud marr hurr cr cop den appl worr")
STOP = paradigm(
    "C4", "~ ~s", "stop drop ship trip wrap plan scan beg hug cat idea banana paper animal lemon tomato"
)
ENGLISH = Grammar((WALK, LOVE, CARRY, STOP))
ENGLISH_WORDS = words_of(
    WALK,
    LOVE,
    CARRY,
    STOP,
    paradigm("", "~ed ~ing", "stopp dropp shipp tripp wrapp plann scann begg hugg hopp"),
)

BACK, FRONT = "kitap yol kız okul adam kuş dal top sokak yıl", "ev göz gün el dil köy şehir iş deniz gül"
TURKISH_WORDS = words_of(
    paradigm("", "~ ~lar ~da ~larda", BACK), paradigm("", "~ ~ler ~de ~lerde", f"{FRONT} saat")
)


def test_vowels_are_found_without_knowing_the_language():
    text = files("grammars").joinpath("examples/demo-es.txt").read_text(encoding="utf-8")
    assert find_vowels(sorted(set(Orthography().words(text.lower())))) == set("aeiouáéíóú")
    assert find_vowels(["", "a", "'"]) == set()


@pytest.mark.parametrize(
    ("name", "vowels"), [("tr-boun", "aeıioöuü"), ("de-gsd", "aeiouäöü"), ("ru-gsd", "аеиоуы")]
)
def test_vowels_are_not_mistaken_for_consonants(data, name, vowels):
    text = (data / "corpora" / f"{name}.txt").read_text(encoding="utf-8")[:60_000]
    assert set(vowels) <= find_vowels(sorted(set(Orthography().words(text.lower()))))


def test_stems_in_complementary_distribution_give_rules_in_an_order_that_works():
    rules = propose_rules(SPANISH, SPANISH_WORDS).rules
    assert [(str(rule.rewrite), rule.classes) for rule in rules] == [
        ("c -> qu / _ + {e,é}", ("C1",)),
        ("z -> c / _ + {e,é}", ()),
    ]


def test_approving_reunites_split_lexemes_and_predicts_the_unseen():
    grammar = all_approved(SPANISH, SPANISH_WORDS)
    assert [x.lemma for x in grammar.get("C1").lexemes] == [x.lemma for x in AR.lexemes[:-2]]
    assert forms(grammar, "utilizar")[-3:] == ["utilice", "utilicen", "utilicé"]
    assert forms(grammar, "cazar")[-3:] == ["cace", "cacen", "cacé"]
    assert not any(lexeme.exceptions for cls in grammar.classes for lexeme in cls.lexemes)
    assert grammar.get("C2").lexemes == ER.lexemes[:-1]
    assert grammar.get("C3") is NOUNS


def test_a_stem_seen_only_in_its_changed_form_gets_its_lemma_back():
    grammar = Grammar((paradigm("C1", "~ar ~a ~e ~en", "busc busqu toc toqu atac ataqu apliqu"),))
    counts = words_of(paradigm("", "~ar ~a", "busc toc atac"), paradigm("", "~e", "busqu toqu ataqu apliqu"))
    [cls] = approve_rule(with_rule(grammar, "c -> qu / _ + e"), 0, counts).classes
    assert [lexeme.lemma for lexeme in cls.lexemes] == ["buscar", "tocar", "atacar", "aplicar"]


def test_decided_rules_stay_and_are_not_proposed_again():
    grammar = with_rule(with_rule(SPANISH, "z -> c / _ + e", "rejected"), "a -> o / _ + s")
    assert proposed(grammar, SPANISH_WORDS) == ["c -> qu / _ + {e,é}", "z -> c / _ + e", "a -> o / _ + s"]
    approved = all_approved(SPANISH, SPANISH_WORDS)
    assert propose_rules(approved, SPANISH_WORDS) == approved


def test_regular_classes_get_no_rules():
    classes = (paradigm("C1", "~ar ~a ~e", REGULAR), paradigm("C2", "~er ~e ~a", "com beb vend corr tem deb"))
    assert proposed(Grammar(classes), words_of(*classes)) == []
    assert propose_rules(Grammar(), {}) == Grammar()


def test_silent_e_final_y_and_doubling_make_the_english_verbs_one_class():
    grammar = all_approved(ENGLISH, ENGLISH_WORDS)
    assert [cls.id for cls in grammar.classes] == ["C1", "C4"]
    assert forms(grammar, "hope") == ["hope", "hopes", "hoped", "hoping"]
    assert forms(grammar, "hop") == ["hop", "hops", "hopped", "hopping"]
    assert forms(grammar, "carry") == ["carry", "carries", "carried", "carrying"]
    assert forms(grammar, "play") == ["play", "plays", "played", "playing"]
    assert forms(grammar, "open") == ["open", "opens", "opened", "opening"]


def test_proposing_twice_changes_nothing_and_spares_a_persons_sets():
    mine = LetterSet("Vowel", ("a",))
    once = propose_rules(replace(ENGLISH, sets=(mine,)), ENGLISH_WORDS)
    assert once.sets[0] == mine
    assert "Vowel2" in dumps(once)
    assert propose_rules(once, ENGLISH_WORDS) == once


def test_a_corrected_letter_set_survives_the_next_proposal():
    once = propose_rules(ENGLISH, ENGLISH_WORDS)
    corrected = replace(
        once, sets=tuple(replace(named, letters=(*named.letters, "w̃")) for named in once.sets)
    )
    again = propose_rules(corrected, ENGLISH_WORDS)
    assert (again.rules, again.sets) == (corrected.rules, corrected.sets)


SILENT_E = with_rule(ENGLISH, "e -> Ø / _ + {e,i}")


def test_labels_notes_exceptions_and_rejections_move_with_their_class():
    labels = tuple(
        replace(cell, tags=(tag,))
        for cell, tag in zip(LOVE.cells, ["INF", "3SG", "PST", "PROG"], strict=True)
    )
    grammar = edited(SILENT_E, "C2", None, cells=labels, pos="V", name="e-verbs")
    grammar = edited(grammar, "C2", "liv", exceptions=(("PST", ("lived", "livt")),), note="archaic")
    grammar = edited(grammar, "C2", "us", status="rejected")
    verbs = approve_rule(grammar, 0, ENGLISH_WORDS).get("C1")
    assert (verbs.name, verbs.pos, [c.key for c in verbs.cells]) == (
        "e-verbs",
        "V",
        ["INF", "3SG", "PST", "PROG"],
    )
    assert Lexeme("live", ("live",), (("PST", ("lived", "livt")),), note="archaic") in verbs.lexemes
    assert Lexeme("use", ("use",), status="rejected") in verbs.lexemes


@pytest.mark.parametrize(
    ("guest", "host"),
    [
        ({"status": "approved"}, {}),
        ({"status": "rejected"}, {}),
        ({}, {"status": "rejected"}),
        ({"pos": "N"}, {"pos": "V"}),
    ],
)
def test_classes_that_a_person_has_told_apart_stay_apart(guest, host):
    grammar = noted(edited(edited(SILENT_E, "C2", None, **guest), "C1", None, **host))
    assert approve_rule(grammar, 0, ENGLISH_WORDS).classes == grammar.classes


def test_a_word_that_breaks_the_rule_becomes_an_exception():
    grammar = with_rule(Grammar((paradigm("C1", "~ ~s ~ing", "love be"),)), "e -> Ø / _ + i")
    grammar = approve_rule(grammar, 0, {"loving": 3, "being": 9})
    assert (forms(grammar, "love")[-1], forms(grammar, "be")[-1]) == ("loving", "being")


def test_an_exception_that_the_rule_explains_becomes_its_evidence():
    grammar = with_rule(Grammar((paradigm("C1", "~ar ~e ~o", "forz"),)), "z -> c / _ + e")
    grammar = edited(grammar, "C1", "forz", exceptions=(("~e", ("force",)), ("~o", ("fuerzo",))))
    assert rule_evidence(grammar, 0, {"force": 2}) == [Change("forzar", "C1", "forze", "force", 0, 2)]
    assert approve_rule(grammar, 0, {}).classes[0].lexemes[0].exceptions == (("~o", ("fuerzo",)),)


def test_a_gap_is_found_in_an_ending_that_the_class_lacks():
    narrow = replace(AR, cells=tuple(cell for cell in AR.cells if cell.key != "~e"))
    assert len(proposed(Grammar((narrow, ER)), SPANISH_WORDS)) == 2


def test_an_inserted_vowel_makes_two_plural_cells_one():
    grammar = Grammar((paradigm("C1", "~ ~s ~es", "casa mesa pan color"),))
    counts = dict.fromkeys(["casas", "mesas", "panes"], 1)
    grammar = approve_rule(with_rule(grammar, "Ø -> e / {n,r} + _ s"), 0, counts)
    assert (forms(grammar, "casa"), forms(grammar, "color")) == (["casa", "casas"], ["color", "colores"])


def test_harmony_makes_two_classes_one():
    classes = (paradigm("C1", "~ ~lar ~da ~larda", BACK), paradigm("C2", "~ ~ler ~de ~lerde", FRONT))
    grammar = all_approved(Grammar(classes), TURKISH_WORDS)
    assert (len(grammar.rules), len(grammar.classes)) == (1, 1)
    assert forms(grammar, "ev") == ["ev", "evler", "evde", "evlerde"]
    assert forms(grammar, "kitap") == ["kitap", "kitaplar", "kitapda", "kitaplarda"]


@pytest.mark.parametrize("labelled", [False, True])
def test_harmony_makes_two_slot_affixes_one_and_keeps_a_disharmonic_loan(labelled):
    slots = tuple(
        Slot(name, "after", tuple(Affix(form, (name,) * labelled) for form in affixes))
        for name, affixes in [("PL", ("lar", "ler")), ("LOC", ("da", "de"))]
    )
    nouns = paradigm("C1", "~", f"{BACK} {FRONT} saat", slots=("PL", "LOC"), pos="N", status="approved")
    grammar = all_approved(Grammar((nouns,), slots), TURKISH_WORDS)
    assert [len(slot.affixes) for slot in grammar.slots] == [1, 1]
    assert sorted(forms(grammar, "ev")) == ["ev", "evde", "evler", "evlerde"]
    assert explained(grammar, TURKISH_WORDS, ["approved"]) == set(TURKISH_WORDS)
    analyses = {r.analysis for cls in grammar.classes for r in Matcher(["saatlerde"]).readings(grammar, cls)}
    assert analyses == {"saat+N+PL+LOC"} or not labelled


def test_harmony_makes_two_classes_one_with_their_slots():
    slots = (Slot("S1", "after", (Affix("da"),)), Slot("S2", "after", (Affix("de"), Affix("den"))))
    classes = (paradigm("C1", "~ ~lar", BACK, slots=("S1",)), paradigm("C2", "~ ~ler", FRONT, slots=("S2",)))
    grammar = all_approved(Grammar(classes, slots), TURKISH_WORDS | {"evden": 1})
    assert (len(grammar.classes), len(grammar.slots)) == (1, 1)
    assert "evden" in forms(grammar, "ev")
    assert "yoldan" in forms(grammar, "yol")


def test_finnish_harmony_looks_through_neutral_vowels():
    back = "talo kala katu koulu juna sana muna valo lasi tuoli koti pankki hotelli posti kahvi nalle nukke"
    front = "kylä metsä pöytä hylly kynä pesä tyttö sävy tie kivi tili keli peli risti tiimi viini väri"
    front += " tyyli täti"
    classes = (paradigm("C1", "~ ~ssa ~lla", back), paradigm("C2", "~ ~ssä ~llä", front))
    grammar = all_approved(Grammar(classes), words_of(*classes))
    assert (grammar.rules[0].rewrite.changes, len(grammar.classes)) == ((("ä", "a"),), 1)
    assert (forms(grammar, "tuoli")[1], forms(grammar, "peli")[1]) == ("tuolissa", "pelissä")


def test_a_stem_can_change_after_a_prefix_and_a_multigraph_stays_whole():
    plain, changing = "soma pika fika kata taka", "lima lala lia leta lipa loa linda lewa"
    verbs = paradigm("C1", "ku~ a~ wa~ n~", f"{plain} {changing}")
    nasal = paradigm("", "n~", f"{plain} dzima dzala dzia dzeta dzipa dzoa dzinda dzewa")
    counts = words_of(replace(verbs, cells=verbs.cells[:3]), nasal)
    assert proposed(Grammar((verbs,), orthography=Orthography(multigraphs=("dz",))), counts) == [
        "l -> dz / n + _"
    ]


def test_effects_list_each_changed_form_with_both_counts():
    grammar = Grammar(
        (paradigm("C1", "~ar ~e", "habl cruz caz vez"), paradigm("C2", "~e", "luz", status="rejected"))
    )
    changes = rule_effects(grammar, with_rule(grammar, "z -> c / _ + e", "approved"), {"cruce": 7, "veze": 2})
    assert changes == [
        Change("cruzar", "C1", "cruze", "cruce", 0, 7),
        Change("vezar", "C1", "veze", "vece", 2, 0),
        Change("cazar", "C1", "caze", "cace", 0, 0),
    ]
    assert [(c.confirmed, c.contradicted) for c in changes] == [(True, False), (False, True), (False, False)]


def test_effects_do_not_list_the_billions_that_slots_make():
    slots = tuple(Slot(f"S{n}", "after", tuple(Affix(f"{c}a") for c in "bcdfghjklm")) for n in range(10))
    grammar = Grammar((paradigm("C1", "~", "ev", slots=tuple(slot.name for slot in slots)),), slots)
    changes = rule_effects(grammar, with_rule(grammar, "a -> e / + d _", "approved"), {"evbakade": 4})
    assert changes[:2] == [
        Change("ev", "C1", "evbakada", "evbakade", 0, 4),
        Change("ev", "C1", "evda", "evde", 0, 0),
    ]
    assert len(changes) < 100


def test_evidence_counts_the_lexemes_that_a_rule_would_bring_in():
    before = rule_evidence(SILENT_E, 0, ENGLISH_WORDS)
    assert Change("love", "C1", "loveed", "loved", 0, 1) in before
    assert before == rule_evidence(approve_rule(SILENT_E, 0, ENGLISH_WORDS), 0, ENGLISH_WORDS)


LETTERS = st.sampled_from(["Ø", "a", "e", "c", "z", "y", "ie", "p", "s"])
CONTEXTS = st.sampled_from(
    ["_ + e", "_ +", "+ _", "_ + {a,i} n?", "{c,r} _ + s #", "o p? + _", "_ {r,n} + e"]
)
RULES = (
    st.tuples(LETTERS, LETTERS, CONTEXTS)
    .filter(lambda r: r[0] != r[1])
    .map("{0[0]} -> {0[1]} / {0[2]}".format)
)


@settings(max_examples=60)
@given(st.booleans(), st.lists(RULES, min_size=1, max_size=3), st.sampled_from(["C1", "C2", "C3"]))
def test_no_typed_rule_loses_a_word_or_escapes_the_preview(spanish, rules, approved):
    grammar, counts = (SPANISH, SPANISH_WORDS) if spanish else (ENGLISH, ENGLISH_WORDS)
    grammar = edited(grammar, approved, None, status="approved")
    for index, text in enumerate(rules):
        typed = with_rule(grammar, text, "approved")
        spellings = {
            (old.word, new.word)
            for cls in grammar.classes
            for x in cls.listed
            for old, new in zip(
                Inflector(grammar, cls).readings(x), Inflector(typed, cls).readings(x), strict=True
            )
            if old.word != new.word and old.cell.key not in dict(x.exceptions)
        }
        assert {(change.old, change.new) for change in rule_effects(grammar, typed, counts)} == spellings
        result = approve_rule(with_rule(grammar, text), index, counts)
        assert explained(result, counts) >= explained(grammar, counts)
        assert explained(result, counts, ["approved"]) >= explained(grammar, counts, ["approved"])
        dumps(grammar := result)


@settings(max_examples=40)
@given(grammars())
def test_awkward_grammars_stay_sound_and_keep_their_words(grammar):
    readings = (Inflector(grammar, cls).readings(x) for cls in grammar.classes for x in cls.listed)
    counts = {reading.word: 1 for each in readings for reading in each if reading.word}
    dumps(propose_rules(grammar, counts))
    for index in range(len(grammar.rules)):
        rule_evidence(grammar, index, counts)
        approved = approve_rule(grammar, index, counts)
        assert explained(approved, counts) >= explained(grammar, counts)
        dumps(approved)
