"""What each export writes, and when it refuses."""

import os
import subprocess
import sys
from dataclasses import replace
from html.parser import HTMLParser
from pathlib import Path

import pytest

from fst_export import FORMATS, export
from grammars.errors import MorphError
from grammars.forms import approved_readings
from grammars.model import Affix, Grammar, Slot
from induction.readers.tables import read_tables
from tests.fst_export.samples import AWKWARD, EXAMPLES, awkward, bundled, make_class, random_grammar, rule

VERBS = make_class("C1", ["{1}ar=INF", "{1}e=SBJV"], ["habl", "utiliz"], pos="V", name="-ar verbs")
SPELLED = Grammar((VERBS,), rules=(rule("z -> c / _ + e"),))


def written(grammar, folder, format, **options):
    return export(grammar, folder, "g", format, **options)[0].read_text(encoding="utf-8")


def test_each_format_has_its_own_files_in_a_new_folder(tmp_path):
    names = [
        path.name for format in FORMATS for path in export(SPELLED, tmp_path / "a" / "b", "es.1", format)
    ]
    suffixes = "analyzer.fst generator.fst guesser.fst lexc foma foma.att hfst.att"
    suffixes += " tsv aff dic wordlist.tsv html lift"
    assert names == [f"es.1.{suffix}" for suffix in suffixes.split()]
    assert sorted(path.name for path in (tmp_path / "a" / "b").glob("[!.]*")) == sorted(names)


@pytest.mark.parametrize(
    ("cls", "cause"),
    [(replace(VERBS, status="proposed"), "No class is approved"), (replace(VERBS, lexemes=()), "no lexemes")],
)
def test_with_nothing_to_export_nothing_is_written(cls, cause, tmp_path):
    with pytest.raises(MorphError, match=cause):
        export(Grammar((cls,)), tmp_path, "g")
    assert not list(tmp_path.iterdir())


def test_one_file_that_cannot_be_replaced_leaves_the_others_as_they_were(tmp_path):
    old = export(Grammar((VERBS,)), tmp_path, "g")[0].read_bytes()
    (tmp_path / "g.guesser.fst").unlink()
    (tmp_path / "g.guesser.fst").mkdir()
    with pytest.raises(MorphError, match=r"g\.guesser\.fst"):
        export(SPELLED, tmp_path, "g")
    assert (tmp_path / "g.analyzer.fst").read_bytes() == old


def test_the_same_grammar_gives_the_same_bytes_under_any_hash_seed(tmp_path):
    script = (
        "import sys, pathlib, fst_export as f; from tests.fst_export.samples import awkward\n"
        "for form in f.FORMATS:\n"
        "    f.export(awkward(rules=True), pathlib.Path(sys.argv[1]), 'g', form, counts={'ma0': 2})"
    )
    for seed in "12":
        environment = {**os.environ, "PYTHONHASHSEED": seed, "PYTHONPATH": str(Path(__file__).parents[2])}
        subprocess.run([sys.executable, "-c", script, tmp_path / seed], env=environment, check=True)
    first, second = ({path.name: path.read_bytes() for path in (tmp_path / seed).iterdir()} for seed in "12")
    assert first == second


def test_with_neither_library_only_compiling_is_refused(tmp_path):
    script = f"""
import sys; sys.modules["pynini"] = sys.modules["kaldifst"] = None
from pathlib import Path
from fst_export import *
from grammars.errors import MorphError
from grammars.file import load
grammar = load(Path({str(EXAMPLES / "german.morph.toml")!r}))
for format in ["fst", "lexc", "att-foma", "unimorph", "html"]:
    try:
        print(export(grammar, Path(), "g", format)[0])
    except MorphError as error:
        print("pip install kaldifst" in str(error))
"""
    output = subprocess.check_output([sys.executable, "-c", script], cwd=tmp_path, text=True)
    assert output.split() == ["True", "g.lexc", "True", "g.tsv", "g.html"]


def test_lexc_has_a_lexicon_for_a_class_and_one_for_its_endings(tmp_path):
    text = " ".join(written(Grammar((VERBS,)), tmp_path, "lexc").split())
    assert text.endswith(
        "Multichar_Symbols +V +INF +SBJV LEXICON Root C1 ; "
        "LEXICON C1 ! -ar verbs hablar:habl C1_endings ; utilizar:utiliz C1_endings ; "
        "LEXICON C1_endings +V+INF:ar # ; +V+SBJV:e # ;"
    )


@pytest.mark.parametrize("edited", ["g.lexc", "g.foma"])
def test_lexc_that_a_person_has_carried_on_with_is_kept(edited, tmp_path):
    export(Grammar((replace(VERBS, name="old"),), rules=SPELLED.rules), tmp_path, "g", "lexc")
    export(SPELLED, tmp_path, "g", "lexc")
    mine = (tmp_path / edited).read_text() + "! mine\n"
    (tmp_path / edited).write_text(mine)
    with pytest.raises(MorphError, match="--force"):
        export(SPELLED, tmp_path, "g", "lexc")
    assert (tmp_path / edited).read_text() == mine
    export(SPELLED, tmp_path, "g", "lexc", force=True)
    assert "mine" not in (tmp_path / edited).read_text()


def test_the_script_goes_when_the_last_rule_does(tmp_path):
    export(SPELLED, tmp_path, "g", "lexc")
    export(Grammar((VERBS,)), tmp_path, "g", "lexc")
    assert not (tmp_path / "g.foma").exists()


@pytest.mark.parametrize("seed", range(20))
def test_unimorph_lists_every_form(seed, tmp_path):
    grammar = random_grammar(seed, ["ab", "a[\\ 0"])
    rows = {f"{r.lexeme.lemma}\t{r.word}\t{';'.join(r.tags)}" for r in approved_readings(grammar)}
    assert set(written(grammar, tmp_path, "unimorph").splitlines()) == rows


def test_a_formula_stays_text_in_a_spreadsheet_and_is_read_back_unchanged(tmp_path):
    stems = ["=1+1", "-ka", "@SUM(1)", "a+b"]
    text = written(Grammar((make_class("C1", ["{1}"], stems, pos="N"),)), tmp_path, "unimorph")
    assert [line.split("\t")[1] for line in text.splitlines()] == [" =1+1", "-ka", " @SUM(1)", "a+b"]
    assert [row.form for row in read_tables([tmp_path / "g.tsv"])] == stems


def test_billions_of_forms_are_refused_with_a_limit_that_works(tmp_path):
    slots = [Slot(f"s{n}", "after", tuple(Affix(c, (c,)) for c in "klmnpqrstv"), not n) for n in range(12)]
    grammar = Grammar((make_class("C1", ["{1}"], ["ev"], slots=tuple(s.name for s in slots)),), tuple(slots))
    with pytest.raises(MorphError, match=r"2,853,116,706,110 forms.* --limit 2` lists the 56,110 "):
        export(grammar, tmp_path, "g", "unimorph")
    words = {line.split("\t")[1] for line in written(grammar, tmp_path, "unimorph", limit=1).splitlines()}
    assert len(words) == 110
    assert {len(word) for word in words} == {3, 4}


class Page(HTMLParser):
    def __init__(self, source):
        super().__init__()
        self.tags, self.texts, self.links = set(), [], []
        self.feed(source)

    def handle_starttag(self, tag, attrs):
        self.tags.add(tag)
        self.links += [value for name, value in attrs if name in ("href", "src")]

    def handle_data(self, data):
        self.texts.append(data)


def test_the_sketch_keeps_awkward_strings_as_text_and_needs_no_other_file(tmp_path):
    source = written(replace(awkward(rules=True), note="\x1b[2J<img src=x>"), tmp_path, "html")
    page = Page(source)
    assert set(AWKWARD) <= set(page.texts)
    assert not page.tags & {"script", "img", "link"}
    assert "\x1b" not in source
    assert page.links[:2] == ["#class-0", "#class-1"] and all(link[0] == "#" for link in page.links)


def test_the_sketch_shows_tables_rules_and_the_corpuss_examples(tmp_path):
    text = "".join(Page(written(bundled("turkish"), tmp_path, "html", counts={"kitabı": 7, "zzz": 3})).texts)
    for expected in ("70% of the corpus's 10 words", "kitab-ı", "kitap+N+ACC", "kitap+ı → kitabı", "almak"):
        assert expected in text


@pytest.mark.parametrize("name", ["turkish", "swahili"])
def test_lexc_has_each_slot_and_class_once_and_repeats_no_line(name, tmp_path):
    grammar = bundled(name)
    parts = written(grammar, tmp_path, "lexc").split("\nLEXICON ")[1:]
    lexicons = {part.split()[0]: part.splitlines()[1:] for part in parts}
    for slot in grammar.slots:
        assert [x for x in lexicons if x.rstrip("_123456789") == slot.name] == [slot.name]
        assert len(lexicons[slot.name]) <= 1 + sum(max(len(x.allomorphs), 1) for x in slot.affixes) * 2
    assert {cls.id for cls in grammar.approved} <= lexicons.keys()
    assert all(len(set(lines)) == len(lines) for lines in lexicons.values())
