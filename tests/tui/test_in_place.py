"""Glossing a person's own file in place, and teaching it back."""

import re
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from random import Random

import pytest

from benchmarks.giving_back import is_valid, without_ours
from grammars import load, save
from grammars.errors import MorphError
from grammars.model import Source
from induction.glossing import Glosser, confirm
from induction.glossing.texts import own_format
from induction.glossing.writers.glossed import TextWriter
from induction.readers.annotated import read_analyses
from tests.induction.glossing.language import sentences, taught
from tui.cli import main

GRAMMAR = taught(sentences())

TOOLBOX = """\
\\_sh v3.0  400  Text

\\ref yard.1
\\ELANBegin 1.5
\\tx pesiler   ol
\\mb pesi -ler ol
\\ge lynx -PL  be
\\ft There are lynxes.

\\ref yard.2
\\tx Pesilerde su.
\\nt a note that goes
on
\\ft The cats have water.
"""
FLEXTEXT = """\
<?xml version="1.0" encoding="utf-8"?>
<!-- exported -->
<document version='2'><interlinear-text guid="t1">
  <item type="title" lang="fr">La cour &amp; le puits</item>
  <paragraphs><paragraph><phrases>
    <phrase speaker="Ana" begin-time-offset="1500"><words>
      <word><item type="txt" lang="qaa">pesiler</item><morphemes>
      <morph type="stem"><item type="txt" lang="qaa">pesi</item>
        <item type="gls" lang="fr">lynx</item></morph>
      <morph type="suffix"><item type="txt" lang="qaa">-ler</item>
        <item type="gls" lang="fr">PL</item></morph>
      </morphemes></word>
      <word><item type="txt" lang="qaa">ol</item><item type="gls" lang="fr">be</item></word>
    </words></phrase>
    <phrase><words>
      <word guid="w3">
        <item type="txt" lang="qaa">Pesilerde</item>
        <morphemes/>
      </word>
      <word><item type="txt" lang="qaa">su</item></word>
      <word><item type="punct" lang="qaa">.</item></word>
    </words></phrase>
  </phrases></paragraph></paragraphs>
  <languages><language lang="qaa" vernacular="true"/><language lang="fr"/></languages>
</interlinear-text></document>
"""
CONLLU = """\
# text = pesiler ol
1\tpesiler\tpesi\tNOUN\t_\tNumber=Plur\t2\tnsubj\t_\tMSeg=pesi-ler|MGloss=lynx-PL
2\tol\tol\tVERB\t_\t_\t0\troot\t_\tGloss=be

# text = Pesilerde su.
1\tPesilerde\t_\t_\t_\t_\t2\tobl\t_\t_
2\tsu\t_\t_\t_\t_\t0\troot\t_\tSpaceAfter=No
3\t.\t.\tPUNCT\t_\t_\t2\tpunct\t_\t_

"""


def _tier(name, kind, parent, *annotations):
    lines = [
        f'<TIER LINGUISTIC_TYPE_REF="{kind}"'
        + f' PARENT_REF="{parent}"' * bool(parent)
        + f' TIER_ID="{name}">'
    ]
    for number, place, value in annotations:
        tag = "REF_ANNOTATION" if parent else "ALIGNABLE_ANNOTATION"
        where = (
            f'ANNOTATION_REF="a{place}"'
            if parent
            else f'TIME_SLOT_REF1="t{place}" TIME_SLOT_REF2="t{place + 1}"'
        )
        inner = f"<ANNOTATION_VALUE>{value}</ANNOTATION_VALUE>"
        lines.append(f'  <ANNOTATION><{tag} ANNOTATION_ID="a{number}" {where}>{inner}</{tag}></ANNOTATION>')
    return "\n".join([*lines, "</TIER>\n"])


ELAN = (
    '<?xml version="1.0" encoding="UTF-8"?>\n'
    '<ANNOTATION_DOCUMENT AUTHOR="" DATE="2020-01-01T00:00:00Z" FORMAT="3.0" VERSION="3.0"\n'
    ' xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="EAFv3.0.xsd">\n'
    '<HEADER TIME_UNITS="milliseconds"/>\n<TIME_ORDER>'
    + "".join(f'<TIME_SLOT TIME_SLOT_ID="t{n}" TIME_VALUE="{n}000"/>' for n in range(1, 5))
    + "</TIME_ORDER>\n"
    + _tier("tx@Ana", "timed", "", (1, 1, "pesiler ol"), (4, 2, "Pesilerde"))
    + _tier("mb@Ana", "line", "tx@Ana", (2, 1, "pesi-ler ol"))
    + _tier("ge@Ana", "line", "tx@Ana", (3, 1, "lynx-PL be"))
    + _tier("tx@Ben", "timed", "", (5, 3, "su."))
    + '<LINGUISTIC_TYPE LINGUISTIC_TYPE_ID="timed" TIME_ALIGNABLE="true"/>\n'
    '<LINGUISTIC_TYPE CONSTRAINTS="Symbolic_Association" LINGUISTIC_TYPE_ID="line" TIME_ALIGNABLE="false"/>\n'
    '<LOCALE LANGUAGE_CODE="en"/>\n<CONSTRAINT DESCRIPTION="" STEREOTYPE="Symbolic_Association"/>\n'
    '<CONSTRAINT DESCRIPTION="" STEREOTYPE="Symbolic_Subdivision"/>\n</ANNOTATION_DOCUMENT>\n'
)
FILES = {".txt": TOOLBOX, ".flextext": FLEXTEXT, ".conllu": CONLLU, ".eaf": ELAN}
THEIRS = {"pesiler": "lynx-PL", "ol": "be"}


@pytest.fixture(autouse=True)
def project(in_an_empty_folder):
    save(GRAMMAR, "g.morph.toml")


def glossed(text, suffix, *options, encoding="utf-8"):
    Path(f"in{suffix}").write_bytes(text.encode(encoding))
    assert main(["gloss", f"in{suffix}", "-g", "g.morph.toml", "-o", f"out{suffix}", *options]) == 0
    return Path(f"out{suffix}").read_bytes().decode(encoding)


def said(text):
    """The glosses that `teach` takes from a text."""
    Path("back").write_text(text, "utf-8")
    return {
        x.form: x.gloss
        for sentence in read_analyses(Path("back")).sentences
        for x in sentence.tokens
        if x.gloss
    }


@pytest.mark.parametrize("suffix", FILES)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le"])
def test_the_file_is_kept_byte_for_byte_and_no_guess_is_taught(suffix, encoding):
    text = FILES[suffix] if encoding == "utf-8" else "\ufeff" + FILES[suffix].replace("\n", "\r\n")
    once = glossed(text, suffix, encoding=encoding)
    assert "LOC" in once and "water" in once
    assert without_ours(once, suffix) == text
    assert encoding == "utf-8" or not re.search("[^\r]\n", once)
    assert glossed(once, suffix, encoding=encoding) == once
    assert said(once) == THEIRS


@pytest.mark.parametrize("suffix", [".txt", ".conllu", ".eaf"])
def test_a_guess_is_taught_once_it_is_confirmed_or_changed_and_is_then_kept(suffix):
    once = glossed(FILES[suffix], suffix)
    marks = re.findall(r"(?<!\bGuess=)\?[0-9a-f]{5}", once)
    assert said(once.replace(marks[0], "no")) == THEIRS
    worked = once.replace(marks[0], "ok").replace("water", "river")
    worked = worked.replace("have river", "have water")
    assert said(worked) == THEIRS | {"Pesilerde": "cat-PL-LOC", "su": "river"}
    assert glossed(worked, suffix) == worked


@pytest.mark.parametrize("suffix", FILES)
def test_a_damaged_file_is_glossed_or_refused_and_teaches_the_same(suffix):
    writer, chance, path = TextWriter(Glosser.of(GRAMMAR)), Random(1), Path("damaged")
    once = glossed(FILES[suffix], suffix)
    for _ in range(60):
        pieces = re.split(r"(\s+)", chance.choice([once, FILES[suffix]]))
        pieces[chance.randrange(len(pieces))] = chance.choice(["", "\n\n", " ok ", "-", "\ufeff", "|", "\r"])
        path.write_bytes("".join(pieces).encode())
        with suppress(MorphError):
            if format := own_format(path):
                assert said(writer.in_place(path, format)[0].decode()) == said("".join(pieces))


def test_a_flex_guess_is_taught_once_it_is_approved():
    once = glossed(FLEXTEXT, ".flextext")
    assert set(re.findall(r'lang="(\w+)"', once)) == {"qaa", "fr"}
    assert said(once.replace('"guess"', '"humanApproved"', 2)) == THEIRS | {"Pesilerde": "cat-PL-LOC"}


@pytest.mark.parametrize("suffix", FILES)
def test_an_untouched_guess_gives_way_to_what_was_confirmed_in_the_app(suffix):
    once = glossed(FILES[suffix], suffix)
    line, place = ("su.", 0) if suffix == ".eaf" else ("Pesilerde su.", 1)
    save(confirm(load("g.morph.toml"), line, place, "su", "rain"), "g.morph.toml")
    again = glossed(once, suffix)
    assert said(again) == THEIRS | {"su": "rain"}
    assert "water" not in again.replace("have water", "")
    assert glossed(again, suffix) == again


@pytest.mark.parametrize(
    ("format", "suffix"), [("toolbox", ".db"), ("flextext", ".flextext"), ("conllu", ".conllu")]
)
def test_a_new_file_marks_its_guesses_and_can_be_glossed_again(format, suffix):
    Path("story.txt").write_text("Pesilerde su , zorvak.\n", "utf-8")
    assert main(["gloss", "story.txt", "--format", format, "-o", "new"]) == 0
    new = Path("new").read_text("utf-8")
    assert "LOC" in new and said(new) == {}
    assert glossed(new, suffix) == new
    if format != "flextext":
        assert said(new.replace("water", "river")) == {"su": "river"}
    save(confirm(load("g.morph.toml"), "zorvak", 0, "zorvak", "heron"), "g.morph.toml")
    assert "heron" in (again := glossed(new, suffix)) and said(again) == {}


@pytest.mark.parametrize("format", ["aligned", "latex", "pipe"])
def test_text_for_reading_teaches_only_what_is_confirmed(format):
    Path("story.txt").write_text("Pesilerde zorvaklar kapami.\nPesiler kapalar su.\n" * 3, "utf-8")
    assert main(["gloss", "story.txt", "--format", format, "-o", "new"]) == 0
    text = Path("new").read_text("utf-8")
    Path("copy").write_text(text.replace("LOC(?)", "LOC   "), "utf-8")
    main(["teach", "copy", "-g", "back.morph.toml"])
    words = load("back.morph.toml").words if Path("back.morph.toml").exists() else ()
    assert [word.gloss for word in words] == ["cat-PL-LOC"] * (format != "pipe")


def test_one_ok_confirms_a_line_and_uneven_lines_confirm_nothing():
    once = glossed(TOOLBOX, ".txt")
    assert said(re.sub(r"guess_ok .*", "guess_ok ok", once)) == THEIRS | {
        "Pesilerde": "cat-PL-LOC",
        "su": "water",
    }
    uneven = re.sub("LOC +water", "LOC fresh water", once)
    assert said(uneven) == THEIRS and "one item" in read_analyses(Path("back")).skipped[0].why
    assert glossed(uneven, ".txt") == uneven


def test_each_speaker_gets_tiers_that_another_library_reads():
    pympi = pytest.importorskip("pympi")
    glossed(ELAN.replace('<CONSTRAINT DESCRIPTION="" STEREOTYPE="Symbolic_Subdivision"/>', ""), ".eaf")
    document = pympi.Eaf("out.eaf")
    assert document.get_child_tiers_for("tx@Ben") == ["guess_tx@Ben"]
    assert "Symbolic_Subdivision" in document.constraints
    glosses = {
        name: [x[:3] for x in document.get_annotation_data_for_tier(f"guess_ge@{name}")]
        for name in ("Ana", "Ben")
    }
    assert glosses == {
        "Ana": [(2000, 3000, x) for x in ("cat", "-PL", "-LOC")],
        "Ben": [(3000, 4000, "water")],
    }


def test_our_xml_is_valid(data):
    glossed(ELAN.replace('<CONSTRAINT DESCRIPTION="" STEREOTYPE="Symbolic_Subdivision"/>', ""), ".eaf")
    glossed(FLEXTEXT, ".flextext", "--gloss-language", "de")
    assert main(["gloss", "in.eaf", "-o", "new.flextext", "--language", "en"]) == 0
    assert main(["export", "--format", "lift"]) == 0
    assert all(is_valid(data, Path(name)) for name in ("out.eaf", "out.flextext", "new.flextext", "g.lift"))


def test_a_phrase_with_no_words_gets_them():
    text = re.sub(
        r"(?s)<phrase><words>.*</words>",
        '<phrase><item type="txt" lang="qaa">su, ol</item><words/>',
        FLEXTEXT,
    )
    once = glossed(text, ".flextext")
    assert once.count("<word>") == text.count("<word>") + 3 and "water" in once
    assert said(once) == THEIRS and glossed(once, ".flextext") == once


def test_another_format_keeps_the_persons_glosses():
    Path("in.flextext").write_text(FLEXTEXT, "utf-8")
    assert main(["gloss", "in.flextext", "--format", "toolbox", "-o", "out"]) == 0
    assert said(Path("out").read_text("utf-8")) == THEIRS


def test_several_files_go_to_a_folder_and_elan_needs_an_elan_file(capsys):
    for name in ("a.eaf", "b.eaf"):
        Path(name).write_text(ELAN, "utf-8")
    assert main(["gloss", "a.eaf", "b.eaf", "-o", "both.eaf"]) == 2
    assert "name a folder" in capsys.readouterr().err
    Path("done").mkdir()
    assert main(["gloss", "a.eaf", "b.eaf", "-o", "done"]) == 0
    assert "guess_ge@Ben" in Path("done/b.eaf").read_text("utf-8")
    Path("plain.txt").write_text("su ol", "utf-8")
    assert main(["gloss", "plain.txt", "-o", "plain.eaf"]) == 2


def test_an_output_replaces_neither_corrections_nor_the_corpus():
    Path("corpus.txt").write_text("su ol pesiler pesilerde\n", "utf-8")
    Path("new.txt").write_text("su ol\n", "utf-8")
    save(replace(GRAMMAR, sources=(Source("corpus.txt", ""),)), "g.morph.toml")
    assert main(["gloss", "new.txt", "-o", "out.txt"]) == main(["gloss", "new.txt", "-o", "out.txt"]) == 0
    Path("out.txt").write_text("my correction", "utf-8")
    assert main(["gloss", "new.txt", "-o", "out.txt"]) == 2
    assert main(["gloss", "new.txt", "-o", "out.txt", "--force"]) == 0
    assert [x.read_text("utf-8") for x in Path().glob("*.bak")] == ["my correction"]
    assert main(["gloss", "new.txt", "-o", "corpus.txt", "--force"]) == 2
    assert Path("corpus.txt").read_text("utf-8").startswith("su ol pesiler")
