import pytest

from induction.readers.annotated import read_analyses
from tests.induction.annotated.samples import LIFT, MDF


def outline(entries):
    return [(e.headword, e.kind, e.pos, e.glosses, e.homonym, e.stem, e.variants) for e in entries]


def test_mdf_gives_an_entry_for_each_part_of_speech_and_subentry(analyses):
    assert outline(analyses(MDF).entries) == [
        ("mtoto", "stem", "n", ("child", "offspring"), 0, "toto", ()),
        ("kaa", "stem", "v", ("sit",), 2, "", ("kala", "kara")),
        ("kaa", "stem", "n", ("crab",), 2, "", ("kala", "kara")),
        ("kaa kimya", "phrase", "v", ("keep quiet",), 0, "", ()),
        ("li", "prefix", "pfx", ("PST",), 0, "", ("l",)),
    ]


def test_mdf_lists_forms_classes_and_examples(analyses):
    child, sit, *_ = analyses(MDF).entries
    assert (child.inflection_class, child.definition) == ("m/wa", "a young person, as in mtoto mdogo")
    assert [(t.form, t.morphs, t.lemma, t.tags) for t in child.forms + sit.forms] == [
        ("watoto", "", "mtoto", ("pl",)),
        ("nilikaa", "", "kaa", ("Pst", "1sg")),
        ("", "kaa-lisha", "kaa", ("Caus",)),
    ]
    assert [(e.written, e.translation) for e in child.examples] == [
        ("Watoto walilala .", "The children slept.")
    ]


def test_mdf_examples_may_be_glossed(analyses):
    (entry,) = analyses("\\lx lala\n\\xv alilala\n\\xm a-li-lala\n\\xg SG-PST-sleep\n\\xe He slept.").entries
    assert entry.examples[0].tokens[0].gloss == "SG-PST-sleep"


def test_a_bound_root_is_no_affix(analyses):
    entries = analyses("\\lx -soma\n\\ps v\n\\ge read\n\\lx -ni\n\\ps v\n\\ge 2PL\n").entries
    assert [entry.kind for entry in entries] == ["stem", "suffix"]


def test_a_dictionarys_words_are_its_headwords_and_examples(words):
    assert words(MDF) == "mtoto watoto walilala kaa kaa kimya"
    assert words(MDF, tier="lx") == "toto kaa li"
    assert words(LIFT) == "mtoto watoto walilala watoto mutoto kaa"


def test_lift_folds_variant_entries_into_their_main_entry(analyses):
    found = analyses(LIFT)
    assert outline(found.entries) == [
        ("mtoto", "stem", "Noun", ("child",), 0, "toto", ("mutoto",)),
        ("kaa", "stem", "Verb", ("sit", "stay"), 2, "", ()),
        ("kaa", "stem", "Noun", ("crab",), 2, "", ()),
        ("li", "prefix", "Verb", ("PST",), 0, "", ("l",)),
        ("ha…i", "circumfix", "Verb", ("NEG",), 0, "", ()),
    ]
    assert [(token.form, token.tags) for token in found.entries[0].forms] == [("watoto", ("Plural",))]
    assert found.entries[0].examples[0].translation == "They slept."
    assert [each.line for each in found.skipped] == [14]


@pytest.mark.parametrize(("text", "language"), [(LIFT, "fr"), (MDF, "gn")], ids=["LIFT", "MDF"])
def test_another_gloss_language_is_named_and_can_be_chosen(analyses, text, language):
    notices = []
    analyses(text, notify=notices.append)
    assert f"--gloss-language takes {language} ('enfant')" in notices[0]
    assert analyses(text, gloss_language=language).entries[0].glosses == ("enfant",)


@pytest.mark.parametrize(
    ("name", "entries"), [("apalai.lift", 136), ("enggano.lift", 1543), ("palula.mdf.sfm", 2700)]
)
def test_real_dictionaries(data, name, entries):
    found = read_analyses(data / "lexicons" / name)
    assert (len(found.entries), found.skipped) == (entries, ())


def test_flex_puts_writing_systems_on_its_markers(analyses, words):
    text = (
        "\\lx lal\n\\lx_Swa lal\n\\lc_Swa lala\n\\guid e1\n\\sn 1\n\\guid s1\n\\ps_en verb\n\\ps_fr verbe\n"
        "\\g_en sleep\n\\g_fr dormir\n\\xv_Swa Alilala.\n\\x_en He slept.\n\\sn 2\n\\g_en lie\n"
    )
    (entry,) = analyses(text).entries
    assert outline([entry]) == [("lala", "stem", "verb", ("sleep", "lie"), 0, "lal", ())]
    assert entry.examples[0].translation == "He slept."
    assert (entry.kept[0].id, [(x.gloss, x.id) for x in entry.kept[0].senses]) == (
        "e1",
        [("sleep", "s1"), ("lie", "")],
    )
    assert outline(analyses(text, gloss_language="fr").entries)[0][2:4] == ("verbe", ("dormir",))
    assert words(text) == "lala alilala"


def test_a_marker_that_only_begins_with_g_is_no_gloss(analyses):
    notices = []
    found = analyses("\\lx paka\n\\gp A\n\\dn chat\n\\lx lala\n\\gp B\n\\dn dormir\n", notify=notices.append)
    assert [(entry.glosses, entry.definition) for entry in found.entries] == [((), "chat"), ((), "dormir")]
    assert "gloss=dn" in notices[0]
    assert "Left out the fields gp" in notices[1]


def test_a_second_example_is_no_morph_line(analyses):
    (entry,) = analyses("\\lx lala\n\\xv Watoto wanalala leo.\n\\xm Watoto walilala jana.\n").entries
    assert not any(token.is_analysed for token in entry.examples[0].tokens)


def test_a_prefix_in_a_paradigm_is_no_stem(analyses):
    (entry,) = analyses("\\lx lala\n\\pdl inf\n\\pdv ku-\n\\pdl caus\n\\pdv laz-\n").entries
    assert [(token.form, token.morphs) for token in entry.forms] == [("kulala", "ku-lala"), ("", "laz")]
