"""The Apertium and Constraint Grammar streams, as those tools' own programs read them."""

import random
import re

import pytest

from fst_export import Analyzer, export
from fst_export.streams import Apertium, ConstraintGrammar, Deformatted
from grammars.model import Grammar, Word
from tests.fst_export.samples import make_class
from tests.fst_export.tools import run

GRAMMAR = Grammar(
    (
        make_class("C1", ["{1}=SG", "{1}s=PL"], ["casa"], pos="N"),
        make_class("C2", ["{1}ar=INF", "{1}a=3;SG"], ["cas", "habl"], pos="V"),
    ),
    words=(Word("la", "el", ("DET",)), Word("se", "se", ("PRON",)), Word("ka", "k/a$", ("a b", "<x>"))),
)
RULES = """DELIMITERS = (sent) ;
SECTION
SELECT (N) IF (-1 (DET)) ;
SELECT (V) IF (-1 (PRON)) ;
"""
TEXT = "Se casa en la casa.\n"
AWKWARD = 'la ^casa$ <b>a/b</b> [1,5] {x} a@b.org \\ \\n * # + ~ "ka"\t¿se  casa?…\n\n: 50% 😀\n"<la>"\n'
UNIT = re.compile(r"\^((?:\\.|[^\\/$])+)/(?:\\.|[^\\$])+\$|(\\.)")


@pytest.fixture(scope="module")
def analyzer(tmp_path_factory):
    return Analyzer(export(GRAMMAR, tmp_path_factory.mktemp("es"), "es", counts={"casas": 30})[0])


@pytest.fixture
def rules(tmp_path):
    (tmp_path / "rules.cg3").write_text(RULES, encoding="utf-8")
    run(tmp_path, "cg-comp", "rules.cg3", "rules.bin")
    return tmp_path


def surface(stream):
    return UNIT.sub(lambda found: found[1] or found[2], stream)


def shuffled():
    pick = random.Random(0)
    return AWKWARD + "".join(pick.choices([*AWKWARD, "casa", "la ", "ka"], k=3000)) + "\n"


def test_the_apertium_stream(analyzer):
    assert Apertium(analyzer).write("Hablar,  ka [zzz] 12.\n") == (
        "^Hablar/hablar<V><INF>$^,/,<cm>$[  ]"
        "^ka/k\\/a\\$<a_b><‹x›>$ \\[^zzz/*zzz$\\] ^12/12<num>$^./.<sent>$\n"
    )
    assert "/cantar<V><INF><Guess>" in Apertium(analyzer, guess=True).write("cantar")


def test_the_constraint_grammar_stream(analyzer):
    lines = ConstraintGrammar(analyzer).write("casa zzz!\n").splitlines()
    assert lines[:2] == ['"<casa>"', '\t"casa" N SG <W:0.00>']
    assert re.fullmatch(r'\t"casar" V 3 SG <W:\d\.\d\d>', lines[2])
    assert lines[3:] == [": ", '"<zzz>"', '\t"zzz" ?', '"<!>"', '\t"!" sent', ":\\n"]


def test_a_constraint_grammar_picks_each_reading_of_an_ambiguous_word(analyzer, rules):
    chosen = run(rules, "vislcg3", "-g", "rules.cg3", text=ConstraintGrammar(analyzer).write(TEXT))
    assert re.findall(r'\t("cas.*?" \w)', chosen) == ['"casar" V', '"casa" N']
    chosen = run(rules, "cg-proc", "rules.bin", text=Apertium(analyzer).write(TEXT))
    assert re.findall(r"\^casa/(.*?)\$", chosen) == ["casar<V><3><SG>", "casa<N><SG>"]


def test_a_rule_can_choose_by_weight(analyzer, tmp_path):
    (tmp_path / "rules.cg3").write_text("DELIMITERS = (sent) ;\nSECTION\nSELECT (<W=MIN>) ;\n")
    chosen = run(tmp_path, "vislcg3", "-g", "rules.cg3", text=ConstraintGrammar(analyzer).write("casa"))
    assert re.findall(r'\t"(.*?)"', chosen) == ["casa"]


def test_any_text_comes_back_whole_through_apertiums_programs(analyzer, rules):
    stream = Apertium(analyzer).write(text := shuffled())
    chosen = run(rules, "cg-proc", "rules.bin", text=stream)
    assert run(rules, "apertium-retxt", text=surface(chosen)) == text
    units = run(rules, "apertium-cleanstream", "-n", text=stream).split()
    assert units == [found[0] for found in UNIT.finditer(stream) if found[1]]


def test_any_text_comes_back_whole_through_vislcg3(analyzer, rules):
    stream = ConstraintGrammar(analyzer).write(text := shuffled())
    chosen = run(rules, "vislcg3", "-g", "rules.cg3", text=stream)
    written = "".join(word + blank for word, blank in re.findall(r'(?m)^"<(.*)>"$|^:(.*)', chosen))
    assert re.sub(r"\\(.)", lambda found: found[1].replace("n", "\n"), written) == text
    converted = run(rules, "cg-conv", "-c", "-A", text=stream)
    assert len(re.findall(r"<(?:N|V|DET|PRON|a_b|\?|web|num|sent|cm|punct)>", converted)) == stream.count(
        '\n\t"'
    )


def test_a_deformatters_superblanks_pass_through_in_any_pieces(analyzer, tmp_path):
    page = '<p class="la casa">la <b>casa</b> a/b [se]</p>\n'
    source, stream = run(tmp_path, "apertium-deshtml", text=page), Deformatted(analyzer)
    written = "".join(map(stream.write, re.split("(?<= )", source)))
    assert stream.is_whole()
    assert [found[1] for found in UNIT.finditer(written) if found[1]][1:6] == ["la", "casa", "a", "b", "se"]
    assert run(tmp_path, "apertium-rehtml", text=surface(written)) == page
