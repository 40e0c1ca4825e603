"""A program written from the docs of the release that wrote format 2 (commit 869eda5). Never edit it.

It runs in an empty folder, and its one argument is a Spanish text. `program_1.py` has what is older.
"""

import json
import shutil
import subprocess
import sys
from pathlib import Path

from fst_export import Analyzer, Generator, export
from grammars import (
    Affix,
    Allomorph,
    Cell,
    Context,
    Grammar,
    InflectionClass,
    Lexeme,
    Slot,
    Template,
    Word,
    load,
    save,
)
from induction import (
    Glosser,
    Scorer,
    ask,
    confirm,
    inspect_files,
    read_corpus,
    teach,
    teach_files,
    write_worksheet,
)


def run(command, text=None):
    done = subprocess.run(command.split(), input=text, capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stderr
    return done.stdout


def write(name, text):
    Path(name).write_text(text, encoding="utf-8")


# The README's way without the app.
shutil.copy(sys.argv[1], "corpus.txt")
run("morph-tui induce corpus.txt --approve 3")
run("morph-tui export")
assert run("analyze hablaban").startswith("hablaban\thablar+C1+~aban\t0.000000\n")
assert run("analyze --format cg", "hablaban").startswith('"<hablaban>"\n\t"hablar" C1')
assert run("analyze --format apertium", "hablaban").startswith("^hablaban/hablar<C1>")
assert json.loads(run("analyze --text --json", "Hablaban."))["analyses"][0]["lemma"] == "hablar"

# Asking and teaching.
corpus, grammar = read_corpus([Path("corpus.txt")]), load("corpus.morph.toml")
assert inspect_files([Path("corpus.txt")], encoding="utf-8")
grammar = teach(grammar, [("hablar", "hablaban", "V;IPFV;3;PL")], corpus, add=True, notify=print)
scorer = Scorer(grammar, corpus)
assert scorer.analyses("llegaban", limit=1)[0].lemma == "llegar" and 0 < scorer.coverage < 1
questions = ask(grammar, corpus, count=3, scorer=scorer)
first = questions[0].candidates[0]
assert questions[0].word in corpus.counts and questions[0].occurrences and first.lemma and first.chance > 0
assert all(hasattr(first, name) for name in ("tags", "like", "explains"))
write_worksheet(questions, corpus, Path("questions.csv"))
assert questions[0].word in Path("questions.csv").read_text(encoding="utf-8-sig")

# Glossing.
write(
    "old.txt", "\\tx evler geldi\n\\mb ev-ler gel-di\n\\ge house-PL come-PST\n\n\\tx el\n\\mb el\n\\ge hand\n"
)
grammar = teach_files(Grammar(), [Path("old.txt")])
glosser = Glosser.of(grammar)
word = glosser.rank("eller geldi")[0]
assert (word.form, word.is_word, word.status) == ("eller", True, "inferred") and 0 <= word.doubt <= 1
assert (word.glossings[0].morphs, word.glossings[0].gloss) == ("el-ler", "hand-PL")
grammar = confirm(grammar, "eller gitti", 1, "git-ti", "go-PST")
assert glosser.following(grammar).rank("eller gitti")[1].status == "confirmed"
save(grammar, "tr.morph.toml")
assert run("morph-tui gloss -g tr.morph.toml", "eller\n") == "eller\nel-ler\nhand-PL\n\n"
run("morph-tui gloss -g tr.morph.toml --format flextext --language tr -o new.flextext", "eller\n")
assert run("morph-tui export -g tr.morph.toml --format lift --language tr") == "tr.lift\n"

# Allomorphs and whole words, by hand.
plural = Affix(
    form="s",
    tags=("PL",),
    allomorphs=(Allomorph(form="es", when=Context.parse("x _", ())), Allomorph(form="s")),
)
lexemes = (Lexeme(lemma="fox", stem=("fox",), gloss="vulpes"), Lexeme(lemma="cat", stem=("cat",)))
nouns = InflectionClass(
    id="n",
    cells=(Cell(template=Template.parse("{1}")),),
    lexemes=lexemes,
    pos="N",
    status="approved",
    slots=("number",),
)
grammar = Grammar(
    classes=(nouns,),
    slots=(Slot(name="number", side="after", affixes=(plural,)),),
    words=(Word(form="mice", lemma="mouse", tags=("N", "PL")),),
)
export(grammar, Path("build"), "en")
assert Generator("build/en.generator.fst").generate("fox+N+PL") == [("foxes", "fox+N+PL")]
analyzer = Analyzer("build/en.analyzer.fst")
assert [analyzer.analyze(word)[0].lemma for word in ("cats", "Mice")] == ["cat", "mouse"]
assert list(analyzer.explain("foxes", analyzer.analyze("foxes")[0])[0].morphs) == ["fox", "es"]
