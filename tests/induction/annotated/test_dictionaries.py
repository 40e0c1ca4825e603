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
