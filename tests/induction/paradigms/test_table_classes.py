import unicodedata

from hypothesis import given, settings, strategies as st

from grammars.file import dumps, loads
from grammars.forms import approved_readings
from grammars.model import Grammar
from grammars.orthography import Orthography
from induction.alignment import align
from induction.published.paradigms import learnt_rules, table_classes
from induction.readers.tables import Row, read_tables


def templates(cls):
    return [str(cell.template) for cell in cls.cells]


def test_schleichen_has_the_three_changed_spans_of_the_papers_figure():
    [found] = align([("schleichen", ["schleiche", "schlich", "geschlichen"])])
    assert found.stem == ("schl", "ich")
    assert found.lemma == ("", "e", "en")
    assert found.forms["geschlichen"] == ("ge", "", "en")


def test_the_other_forms_decide_which_letters_of_gedacht_are_the_stem():
    [found] = align([("denken", ["denke", "denkst", "dachte", "dachtest", "dachtet", "gedacht"])])
    assert found.stem == ("d",)
    assert found.forms["gedacht"] == ("ge", "acht")


def test_a_stem_that_begins_like_the_prefix_is_not_broken():
    [found] = align([("geigen", ["geige", "geigt", "gegeigt"])])
    assert found.forms["gegeigt"] == ("ge", "t")


def test_umlaut_nouns_share_a_class_and_the_biggest_class_is_first(german):
    classes = table_classes(german, 7)
    assert [(cls.id, len(cls.lexemes), cls.pos, cls.status) for cls in classes] == [
        ("C7", 3, "N", "approved"),
        ("C8", 2, "N", "approved"),
        ("C9", 2, "N", "approved"),
    ]
    assert templates(classes[1]) == ["{1}a{2}", "{1}ä{2}er", "{1}ä{2}ern"]
    assert classes[1].lexemes[0].stem == ("H", "us")


def test_a_noun_with_no_plural_joins_a_full_class_with_missing_cells(make):
    rows = make.nouns("Tag Tage Tagen", "Hund Hunde Hunden", "Mut - -")
    [cls] = table_classes(rows)
    assert dict(cls.lexemes[1].exceptions) == {"N;NOM;PL": (), "N;DAT;PL": ()}
    assert make.held(Grammar((cls,))) == set(rows)


def test_one_irregular_form_in_a_large_table_is_an_exception():
    rows = [Row(x + "ir", x + end, (end,)) for x in ("viv", "sub", "un", "abr") for end in "abcdefghijkl"]
    rows[-1] = rows[-1]._replace(form="abierto")
    [cls] = table_classes(rows)
    assert cls.lexemes[0].exceptions == (("l", ("abierto",)),)


def test_a_lemma_that_is_noun_and_verb_has_two_tables(make):
    rows = make.table("N;SG N;PL V;NFIN V;PST", "walk walks walk walked")
    assert [cls.pos for cls in table_classes(rows)] == ["N", "V"]


def test_two_orders_of_tags_are_one_cell(make):
    [cls] = table_classes(make.table("N;SG N;PL", "cat cats") + make.table("SG;N PL;N", "dog dogs"))
    assert [cell.key for cell in cls.cells] == ["N;SG", "N;PL"]


def test_no_boundary_parts_a_tone_from_its_vowel_or_cuts_a_multigraph(make):
    [tones] = table_classes(make.table("SG PL", "kɛ kɛ́"))
    assert templates(tones) == ["{1}ɛ", "{1}ɛ́"]
    [nasal] = table_classes(make.table("SG PL", "tan tanga"), orthography=Orthography(multigraphs=("ng",)))
    assert templates(nasal) == ["{1}n", "{1}nga"]


words = st.lists(st.sampled_from(["a", "b", "ɛ́", "ɛ", "{", "a a"]), min_size=1, max_size=5).map("".join)
cells = st.sampled_from([("N", "SG"), ("N", "PL"), ("V", "PST"), ("V.PTCP",), ("X",)])


@settings(max_examples=120)
@given(st.lists(st.builds(Row, st.sampled_from(["a", "ab", "bab", "ɛ́b"]), words, cells), min_size=1))
def test_any_tables_are_held_exactly_with_their_variants_gaps_and_suppletion(rows):
    grammar = loads(dumps(Grammar(table_classes(rows))))
    assert {Row(one.lexeme.lemma, one.word, one.tags) for one in approved_readings(grammar)} == set(rows)
    parts = [part for cls in grammar.classes for lexeme in cls.lexemes for part in lexeme.stem]
    assert not any(unicodedata.combining(part[0]) for part in parts if part)


def test_the_german_verbs_are_held_exactly(data, make):
    rows = read_tables([data / "tables" / "wiktionary" / "de-verb-train.tsv.gz"])
    assert make.held(Grammar(table_classes(rows))) == set(rows)


def test_a_stem_change_is_one_rule_across_classes_with_different_endings(german, make):
    rules = learnt_rules(Grammar(table_classes(german + make.nouns("Gast Gäste Gästen"))))
    assert [(rule.kind, rule.source, rule.count) for rule in rules[:2]] == [
        ("suffix", "", 4),
        ("stem", "a", 3),
    ]
    assert list(rules[1].replacements.values()) == ["a", "ä", "ä"]
    assert set(rules[1].examples) == {"Haus", "Mann", "Gast"}
