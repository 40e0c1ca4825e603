"""The saved file of format 2: what it means, that it is kept as it is, and what its mistakes are told."""

from dataclasses import replace
from pathlib import Path

import pytest

from fst_export import Analyzer, export
from grammars.edits.cells import add_cell, edit_cell, label_cells, remove_cells
from grammars.errors import MorphError
from grammars.file import GrammarFile, dumps, load, loads
from grammars.forms import approved_readings
from grammars.interlinear import interlinear, surface_morphs
from grammars.template import Template

SAVED = Path(__file__).parents[1] / "formats" / "2.morph.toml"
TEXT = SAVED.read_text(encoding="utf-8")
GRAMMAR = load(SAVED)
READINGS = list(approved_readings(GRAMMAR))


def words(lemma, grammar=GRAMMAR):
    return sorted({x.word for x in approved_readings(grammar) if x.lexeme.lemma == lemma})


@pytest.mark.parametrize(
    ("lemma", "forms"),
    [
        ("ev", "ev evde evdi evler evlerde evlermi evmi"),
        ("kitap", "kitap kitaplar kitaplarda kitaplarmi kitapmi kitapta"),
        ("saat", "saat saatlar saatlarda saatlarmi saatmi saatte"),
        ("comer", "comed comer como comí comían"),
        ("valer", "valed valer valgo valí valían"),
        ("hacer", "hacer hacían hago hice"),
        ("sulat", "sulat-sulat sulatin sumusulat"),
        ("basa", "basa-basa basahin bumabasa"),
        ("soma", "hakusoma lisoma"),
        ("ir", "fue"),
        ("y", "y"),
    ],
)
def test_it_still_has_the_same_forms(lemma, forms):
    assert words(lemma) == forms.split()


@pytest.mark.parametrize(
    ("word", "cut", "line", "gloss"),
    [
        ("evlerde", "ev ler de", "ev-ler-de", "house-PL-LOC"),
        ("kitapmi", "kitap mi", "kitap=mi", "book=question"),
        ("evlikde", "ev lik de", "ev-lik-de", "house-NMLZ-LOC"),
        ("comían", "com ía n", "com-ía-n", "eat-IPFV-3PL"),
        ("hago", "hag o", "hag-o", "do-PRS.1.SG"),
        ("sumusulat", "s um u sulat", "s<um>u~sulat", "<AV>IPFV~write"),
        ("basa-basa", "basa -basa", "basa~basa", "read~ITER"),
        ("hakusoma", "ha ku som a", "ha-ku-som-a", "NEG-NEG.PST-soma-IND"),
        ("fue", "fue", "fue", "ir.PST.3.SG"),
        ("evdi", "evdi", "ev-idi", "house-PST"),
    ],
)
def test_a_word_is_cut_and_glossed(word, cut, line, gloss):
    [reading] = [x for x in READINGS if x.word == word]
    assert surface_morphs(reading) == cut.split()
    assert interlinear(reading)[:2] == (line, gloss)


def test_the_underlying_line_cites_each_morph():
    lines = {x.word: interlinear(x, underlying=True).line for x in READINGS}
    assert (lines["kitaplarda"], lines["hago"], lines["evligde"]) == ("kitap-lAr-DA", "hac-o", "evlik-DA")


def test_homonyms_keep_their_own_glosses():
    assert [interlinear(x).gloss for x in READINGS if x.word == "saatte"] == ["hour-LOC", "clock-LOC"]


def test_saving_changes_nothing(tmp_path):
    (path := tmp_path / "g.morph.toml").write_text(TEXT, encoding="utf-8")
    file = GrammarFile(path)
    file.save(file.load())
    assert path.read_text(encoding="utf-8") == TEXT.replace("format = 2", "format = 3")


def test_the_guesser_copies_and_infixes_in_new_stems(tmp_path):
    analyzer = Analyzer(export(GRAMMAR, tmp_path, "g")[0])
    assert "bilit+V+IPFV+Guess" in [x.analysis for x in analyzer.analyze("bumibilit", guess=True)]
    assert "bilit+V+IPFV+Guess" not in [x.analysis for x in analyzer.analyze("bumabilit", guess=True)]
    assert analyzer.analyze("evlarda") == []


MISTAKES = [
    (
        'id = "er"\n',
        'id = "er"\nextends = "strong"\n',
        'extends = "strong"',
        "in a circle: er extends strong ext",
    ),
    ('extends = "er"', 'extends = "err"', "", "no class 'err' to extend (did you mean 'er'?)"),
    ('without = "IMP;PL"', 'without = "IMP;PLU"', "", "no cell 'IMP;PLU' (did you mean 'IMP;PL'?)"),
    (', "preterite" = "hic"', "", '"hacer"', "'hacer' has no stem 'preterite'"),
    (
        '"present" = "valg"',
        '"presnt" = "valg"',
        "",
        "no cell uses the stem 'presnt' of 'valer' (did you mean",
    ),
    ('"basa", gloss', '"b", gloss', "", "the stem of 'b' is too short for '{1|copy C?V|infix um after C?}'"),
    ("copy C?V|", "copy syllable|", "", "has no process 'copy syllable': write copy CV"),
    ('V = ["a"', 'W = ["a"', "copy C?V", "needs to know the vowels"),
    (
        'excludes = "NEG"',
        'excludes = "NEGG"',
        "",
        "no tag, affix, slot or feature 'NEGG' (did you mean 'NEG'?)",
    ),
    ('lexemes = "loan"', 'lexemes = "lone"', "", "no lemma or feature 'lone'"),
    ('"t _"', '"_ t"', "", "a suffix hears what is before it"),
    ('"t _"', '"Stop _"', "", "names no letter set Stop"),
    ('"{1}-ía-n"', '"{1}-ia-n"', "", "do not spell the template: add hyphens to '{1}-ían'"),
    ('"ev-lik"', '"ev-li"', "", "do not spell the stem 'evlik'"),
    ('gloss = "clock"', 'gloss = "hour" ', "", "the stem 'saat' is in the class 'nouns' twice"),
    ("count = 3", 'count = "3"', "", "'count' must be a whole number"),
    ('form = "fue"', 'form = ""', "", "the form is empty"),
]


@pytest.mark.parametrize(("right", "wrong", "where", "cause"), MISTAKES)
def test_a_mistake_gets_its_line_and_cause(right, wrong, where, cause):
    text = TEXT.replace(right, wrong)
    line = text[: text.index(where or wrong)].count("\n") + 1
    with pytest.raises(MorphError) as raised:
        loads(text, "g.morph.toml")
    assert any(
        x.startswith(f"g.morph.toml, line {line}: ") and cause in x for x in str(raised.value).split("\n")
    )


def test_a_class_follows_the_one_that_it_extends():
    grammar = add_cell(GRAMMAR, "er", Template.parse("{1}emos"))
    grammar = edit_cell(grammar, "er", Template.parse("{1}ían"), Template.parse("{1}ien"))
    assert words("hacer", grammar) == ["hacemos", "hacer", "hacien", "hago", "hice"]
    assert "hago" not in words("hacer", remove_cells(grammar, "er", [Template.parse("{1:present}o")]))


def test_relabelling_the_parent_keeps_what_the_child_replaces_and_lacks():
    labels = {Template.parse("{1}í"): [("PRET", "1")], Template.parse("{1}ed"): [("ORDER",)]}
    grammar = loads(dumps(label_cells(GRAMMAR, "er", labels)))
    assert words("hacer", grammar) == words("hacer")
    assert "hacer+V+PRET+1" in {x.analysis for x in approved_readings(grammar) if x.word == "hice"}


def test_a_class_outlives_its_parent():
    orphaned = replace(GRAMMAR, classes=tuple(cls for cls in GRAMMAR.classes if cls.id != "er"))
    assert words("hacer", loads(dumps(orphaned))) == words("hacer")


def test_a_conditioned_cell_displaces_only_the_variants_with_its_own_constraints():
    grammar = loads(TEXT.replace('"{1}in", tags = "PFOC"', '"{1}in", tags = "PFOC", excludes = "loan"'))
    assert {"basahin", "basain"} <= set(words("basa", grammar))


def test_a_hyphen_that_ends_a_prefix_is_not_written_twice():
    grammar = loads(TEXT.replace('form = "li"', 'form = "li-"'))
    assert [interlinear(x).line for x in approved_readings(grammar) if x.word == "li-soma"] == ["li-som-a"]
