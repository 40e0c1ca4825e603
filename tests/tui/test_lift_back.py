"""A LIFT dictionary goes back as an update of itself, and glossed morphs link to its entries."""

from dataclasses import replace
from pathlib import Path
from xml.etree import ElementTree

import pytest

from benchmarks.giving_back import is_valid, linked
from grammars import load, save
from grammars.file import loads
from tui.cli import main


def _entry(name, form, kind, senses="", rest="", order=""):
    return (
        f'<entry id="{name}" guid="guid-{name}" dateModified="2020-01-01T00:00:00Z"{order}>\n'
        f'  <lexical-unit><form lang="qaa"><text>{form}</text></form></lexical-unit>\n'
        f'  <trait name="morph-type" value="{kind}"/>{senses}{rest}\n</entry>\n'
    )


def _sense(name, pos, gloss):
    return (
        f'<sense id="{name}"><grammatical-info value="{pos}"/><gloss lang="fr"><text>{gloss}</text></gloss>'
        "</sense>"
    )


def _variant_of(name, kind):
    trait = f'<trait name="variant-type" value="{kind}"/>'
    return f'<relation type="_component-lexeme" ref="{name}">{trait}</relation>'


ETYMOLOGY = (
    '<etymology type="borrowed" source="x"><form lang="fr">'
    '<text>l\'e\u0301te\u0301 <span lang="la">a</span> <span lang="la">b</span></text></form></etymology>'
)
LIFT = (
    '<?xml version="1.0" encoding="UTF-8"?>\n<lift version="0.13"><header><ranges>'
    '<range id="status" href="file:///home/ana/secret/d.lift-ranges"/></ranges></header>\n'
    + _entry(
        "e1",
        "tala",
        "stem",
        _sense("s1", "Noun", "lampe") + _sense("s2", "Verb", "voir"),
        ETYMOLOGY,
        ' order="1"',
    )
    + _entry("e2", "tala", "stem", _sense("s3", "Noun", "petit pont"), order=' order="2"')
    + _entry(
        "e3",
        "-ku",
        "suffix",
        _sense("s4", "Noun", "PL"),
        '<variant><form lang="qaa"><text>-gu</text></form></variant>',
    )
    + _entry("e4", "*mor", "bound root", _sense("s5", "Noun", "pied"))
    + _entry("e5", "tili", "stem", rest=_variant_of("s2", "Past"))
    + _entry("e6", "tolo", "stem", rest=_variant_of("e1", "Irregularly Inflected Form"))
    + _entry("e7", "-um-", "infix", _sense("s6", "Verb", "AV"))
    + "</lift>\n"
)
HOMONYMS = """format = 2
[[class]]
id = "a"
pos = "N"
status = "proposed"
cells = [{ template = "{1}", tags = "SG" }, { template = "{1}i", tags = "PL" }]
lexemes = [{ lemma = "tala", gloss = "bridge" }]
[[class]]
id = "b"
pos = "N"
status = "approved"
cells = [{ template = "{1}", tags = "SG" }, { template = "{1}ku", tags = "PL" }]
lexemes = [{ lemma = "tala", gloss = "lamp" }]
"""


def run(*arguments):
    assert not main([*arguments, "-g", "g.morph.toml"])


def exported():
    run("export", "--format", "lift")
    return {entry.get("guid"): entry for entry in ElementTree.parse("g.lift").findall("entry")}


@pytest.fixture
def taught():
    Path("d.lift").write_text(LIFT, "utf-8")
    run("teach", "d.lift")


def test_entries_and_senses_keep_their_ids_and_all_that_they_had(taught):
    entries = exported()
    assert list(entries) == [f"guid-e{n}" for n in range(1, 8)]
    assert [sense.get("id") for entry in entries.values() for sense in entry.iter("sense")] == [
        f"s{n}" for n in range(1, 7)
    ]
    assert "".join(entries["guid-e1"].find("etymology/form/text").itertext()) == "l'e\u0301te\u0301 a b"
    assert entries["guid-e3"].get("dateModified") and len(entries["guid-e3"].findall("variant")) == 1
    assert "secret" not in Path("g.lift").read_text("utf-8") + Path("g.morph.toml").read_text("utf-8")


def test_a_variant_of_an_entry_or_a_sense_is_a_form_with_one_tag_for_its_type(taught):
    forms = {(word.form, word.lemma, word.tags[-1]) for word in load("g.morph.toml").words}
    assert {("tili", "tala", "Past"), ("tolo", "tala", "Irregularly.Inflected.Form")} <= forms
    assert not {"tili", "tolo"} & {x.lemma for cls in load("g.morph.toml").classes for x in cls.lexemes}


def test_what_a_text_adds_joins_the_same_entries(taught, data):
    Path("t.txt").write_text("\\t talaki morku\n\\m tala-ki mor-ku\n\\g lampe-LOC jambe-PL\n", "utf-8")
    run("teach", "t.txt")
    entries = exported()
    assert [x.findtext("lexical-unit/form/text") for x in list(entries.values())[7:]] == ["-ki"]
    assert [x.findtext("gloss/text") for x in entries["guid-e4"].iter("sense")] == ["pied", "jambe"]
    assert entries["guid-e4"].get("dateModified") is None
    assert is_valid(data, Path("g.lift"))


def test_a_gloss_that_is_changed_in_the_grammar_goes_back_in_its_sense(taught):
    grammar = load("g.morph.toml")
    infix = grammar.entries[-1]
    renamed = replace(infix, senses=(replace(infix.senses[0], gloss="ACT"),))
    save(replace(grammar, entries=(*grammar.entries[:-1], renamed)), "g.morph.toml")
    (sense,) = exported()["guid-e7"].iter("sense")
    assert (sense.get("id"), sense.findtext("gloss/text")) == ("s6", "ACT")


def test_morphs_name_their_entries_as_flex_looks_them_up(taught):
    Path("t.txt").write_text("\\t talagu morku\n\\m tala-gu mor-ku\n\\g petit.pont-PL pied-PL\n", "utf-8")
    run("teach", "t.txt")
    Path("story.txt").write_text("talagu morku\n", "utf-8")
    run("gloss", "story.txt", "-o", "story.flextext")
    morphs = [
        [(x.get("type"), x.text) for x in morph][1:]
        for morph in ElementTree.parse("story.flextext").iter("morph")
    ]
    assert morphs[0][:3] == [("cf", "tala"), ("hn", "2"), ("gls", "petit pont")]
    assert [morph[0][1] for morph in morphs[1:]] == ["-ku", "*mor", "-ku"]
    assert linked(Path("story.flextext"), Path("d.lift")) == [4, "100.0%", "100.0%"]
    assert 'lang="qaa" vernacular' in Path("story.flextext").read_text("utf-8")


def test_an_id_stays_with_its_word():
    def ids(text):
        save(loads(text), "g.morph.toml")
        entries = (x for x in exported().values() if x.findtext("lexical-unit/form/text") == "tala")
        return {x.findtext("sense/gloss/text"): (x.get("guid"), x.find("sense").get("id")) for x in entries}

    first = ids(HOMONYMS)
    Path("g.lift").unlink()
    both = ids(approved := HOMONYMS.replace("proposed", "approved"))
    assert both["lamp"] == first["lamp"] != both["bridge"]
    assert ids(approved.replace("lamp", "torch")) == {"torch": first["lamp"], "bridge": both["bridge"]}


def test_predicted_forms_are_not_taught_back():
    save(loads(HOMONYMS), "g.morph.toml")
    assert "talaku · PL (?)" in "".join(x.findtext("field/form/text", "") for x in exported().values())
    assert not main(["teach", "g.lift", "-g", "back.morph.toml"])
    assert [word.form for word in load("back.morph.toml").words] == ["tala"]
