"""A program written against the release that wrote format 1 (commit 30bc677). It must never be edited.

It runs in an empty folder, and its one argument is a Spanish text.
"""

import json
import subprocess
import sys
from pathlib import Path

from fst_export import FORMATS, Analyzer, Generator, export, run_tests
from grammars import (
    Affix,
    Cell,
    Grammar,
    InflectionClass,
    Lexeme,
    MorphError,
    Orthography,
    Slot,
    Template,
    label_cells,
    load,
    save,
    set_status,
)
from induction import Corpus, Row, add_table, induce, read_corpus, read_tables


def run(*command, text=None):
    return subprocess.run(command, input=text, capture_output=True, encoding="utf-8", check=True).stdout


# From text.
corpus = read_corpus([Path(sys.argv[1])], encoding="utf-8")
assert corpus.tokens == sum(corpus.counts.values()) and corpus.concordance("hablaban")
grammar = induce(Corpus(corpus.counts), method="default", affixes="suffix")
imperfect = Template.parse("{1}aban")
verbs = next(cls for cls in grammar.classes if any(cell.template == imperfect for cell in cls.cells))
grammar = label_cells(set_status(grammar, [verbs.id], "approved"), verbs.id, {imperfect: [("V", "IPFV")]})
save(grammar, "text.morph.toml")
assert load("text.morph.toml") == grammar
assert induce(corpus, grammar).get(verbs.id).status == "approved"
export(grammar, Path(), "text", counts=corpus.counts)
analysis, lemma, tags, weight, guess = Analyzer("text.analyzer.fst").analyze("Hablaban")[0]
assert (analysis, lemma, tags, weight, guess) == ("hablar+V+IPFV", "hablar", ("V", "IPFV"), 0, False)
assert Analyzer("text.analyzer.fst").analyze("tuiteaban", guess=True)[0].lemma == "tuitear"

# By hand.
cells = (Cell(Template.parse("{1}"), ("SG",)), Cell(Template.parse("{1}s"), ("PL",), False))
nouns = InflectionClass("n", cells, (Lexeme("cat", ("cat",)),), pos="N", status="approved", slots=("of",))
grammar = Grammar((nouns,), (Slot("of", "after", (Affix("'s", ("GEN",)),)),), orthography=Orthography())
for format in FORMATS:
    assert all(path.exists() for path in export(grammar, Path("out"), "hand", format))
assert Generator("out/hand.generator.fst").generate("cat+N+SG+GEN") == [("cat's", "cat+N+SG+GEN")]
assert Analyzer("out/hand.analyzer.fst").lookup("cats") == [("cat+N+PL", 0.0)]
Path("hand.yaml").write_text("Tests:\n  nouns:\n    cat+N+PL: cats\n    cat+N+SG: kat\n")
report = run_tests(grammar, Path("hand.yaml"))
assert report.passed == 2 and [failure.line for failure in report.failures] == [4, 4]
try:
    grammar.get("absent")
except MorphError:
    pass
else:
    raise AssertionError

# From tables.
Path("verbs.tsv").write_text("sagen\tsagen\tV;NFIN\nsagen\tgesagt\tV;PTCP\n")
assert read_tables([Path("verbs.tsv")])[1] == Row("sagen", "gesagt", ("V", "PTCP"))
assert add_table(Grammar(), read_tables([Path("verbs.tsv")])).approved[0].lexemes[0].lemma == "sagen"

# The commands.
run("morph-tui", "learn", "verbs.tsv")
assert "machen\tgemacht\tV;PTCP" in run("morph-tui", "inflect", "-g", "verbs.morph.toml", "machen")
[listed] = json.loads(run("morph-tui", "classes", "--json", "verbs.morph.toml"))
assert listed.keys() >= {"id", "name", "status", "lexemes", "cells"} and listed["lexemes"] == 1
assert all(Template.parse(cell["template"]) and cell["tags"] for cell in listed["cells"])
assert run("morph-tui", "segment", "text.morph.toml", "--combined", "hablar") == "hablar\thabl ar\n"
assert run("analyze", "--fst", "out/hand.analyzer.fst", text="cats\n").startswith(
    "cats\tcat+N+PL\t0.000000\n"
)
found = json.loads(run("analyze", "--fst", "out/hand.analyzer.fst", "--json", "cats"))
assert found["word"] == "cats" and found["analyses"][0].keys() >= {
    "analysis",
    "lemma",
    "tags",
    "weight",
    "guess",
}
assert run("generate", "--fst", "out/hand.generator.fst", "cat+N+PL").startswith("cat+N+PL\tcats\t")
