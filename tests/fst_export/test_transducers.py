"""The compiled transducers hold the grammar's forms, no more and no fewer, and stock tools read them."""

import subprocess
import sys
from collections import defaultdict
from dataclasses import replace

import pytest

from fst_export import FORMATS, Analyzer, Generator, export
from fst_export.words import replaced_analyses
from grammars.forms import Inflector, approved_readings
from grammars.model import Affix, Grammar, Slot, Verdict
from tests.fst_export.samples import BUNDLED, awkward, bundled, make_class, pairs, random_grammar, rule
from tests.fst_export.tools import run

pynini = pytest.importorskip("pynini")


def held(path):
    fst = pynini.Fst.read(str(path))
    return (
        {(upper, lower) for upper, lower, _ in fst.paths("utf8", "utf8").items()}
        if fst.num_states()
        else set()
    )


def assert_exact(grammar, folder, **options):
    analyzer, generator, _ = export(grammar, folder, "g", **options)
    truth = pairs(grammar)
    assert held(analyzer) == truth
    taught, replaced = pairs(Grammar(words=grammar.words)), replaced_analyses(grammar)
    assert held(generator) == {(x, word) for word, x in truth if x not in replaced or (word, x) in taught}


@pytest.mark.parametrize("seed", range(50))
def test_a_random_grammar_compiles_to_exactly_its_forms(seed, tmp_path):
    grammar = random_grammar(seed)
    assert_exact(
        grammar, tmp_path, counts={word: len(word) for word, _ in pairs(grammar)} if seed % 2 else None
    )
    analyzer, generator = Analyzer(tmp_path / "g.analyzer.fst"), Generator(tmp_path / "g.generator.fst")
    analyses, words = defaultdict(set), defaultdict(set)
    for word, analysis in pairs(grammar):
        analyses[word].add(analysis)
        words[analysis].add(word)
    for word in sorted(analyses)[:50]:
        assert {found.analysis for found in analyzer.analyze(word)} == analyses[word]
    for analysis in sorted(words)[:20]:
        assert {form.word for form in generator.generate(analysis) if form.analysis == analysis} == words[
            analysis
        ]


@pytest.mark.parametrize("seed", range(50, 65))
def test_the_guesser_could_have_guessed_every_regular_form(seed, tmp_path):
    grammar = random_grammar(seed, ["ab", "abc"])
    guesser = pynini.Fst.read(str(export(grammar, tmp_path, "g")[2]))
    for reading in list(approved_readings(grammar))[::7]:
        if not reading.lexeme.exceptions:
            lemma = Inflector(grammar, reading.cls).lemma(reading.lexeme.stem)
            analysis = reading._replace(lexeme=replace(reading.lexeme, lemma=lemma)).analysis
            assert (pynini.accep(reading.word) @ guesser @ pynini.accep(analysis + "+Guess")).num_states()


def test_the_random_grammars_have_rules_that_matter():
    samples = [random_grammar(seed) for seed in range(50)]
    assert sum(pairs(grammar) != pairs(replace(grammar, rules=())) for grammar in samples) >= 12


@pytest.mark.parametrize("name", BUNDLED)
def test_a_bundled_grammar_compiles_to_exactly_its_forms(name, exported):
    assert held(exported / f"{name}.analyzer.fst") == pairs(bundled(name))


@pytest.mark.parametrize(
    ("text", "stem", "ending", "word"),
    [
        ("Ø -> e / t + _ t", "arbeit", "t", "arbeitet"),
        ("aa -> b / _ a* +", "aaa", "s", "bas"),
        ("A -> a / a + a* _", "ka", "AAA", "kaaaa"),
        ("n -> m / _ + ɛ", "kan", "ɛ́", "kanɛ́"),
        ("ɛ -> e / + _", "kan", "ɛ́", "kanɛ́"),
        ("s -> z / + _ #", "ka", "ss", "kass"),
        ("\uf8fe -> x / _ + \uf8ff", "a\uf8fe", "\uf8ff", "ax\uf8ff"),
    ],
)
def test_a_rule_rewrites_whole_letters_from_left_to_right(text, stem, ending, word, tmp_path):
    grammar = Grammar((make_class("C1", ["{1}" + ending], [stem]),), rules=(rule(text),))
    assert {found for found, _ in held(export(grammar, tmp_path, "g")[0])} == {word}


def test_awkward_strings_reach_stock_pynini_in_a_fresh_process(tmp_path):
    assert_exact(awkward(rules=True), tmp_path)
    script = (
        "import pynini; from pynini.lib import rewrite; fst = pynini.Fst.read('g.analyzer.fst')\n"
        "print(*sorted(rewrite.rewrites(pynini.escape('a[12]0'), fst, 'utf8', 'utf8')), sep='|')"
    )
    output = subprocess.check_output([sys.executable, "-c", script], cwd=tmp_path, text=True)
    assert output.strip().split("|") == sorted(
        analysis for word, analysis in pairs(awkward(rules=True)) if word == "a[12]0"
    )


def test_fstprint_shows_letters_and_tags_spelled_out(tmp_path):
    for path in export(Grammar((make_class("C1", ["{1} ó=PL"], ["ñ"], pos="N"),)), tmp_path, "g"):
        arcs = [line.split("\t") for line in run(tmp_path, "fstprint", path.name).splitlines()]
        assert {label for arc in arcs for label in arc[2:4]} >= {*"ñó+NPL", "<SPACE>", "<epsilon>"}


def test_slots_that_make_billions_of_forms_are_never_listed(tmp_path):
    slots = [Slot(f"s{n}", "after", tuple(Affix(f"{c}A", (f"T{n}{c}",)) for c in "klmnp")) for n in range(14)]
    cls = make_class("C1", ["{1}"], ["ev"], pos="N", slots=tuple(slot.name for slot in slots))
    analyzer, generator, _ = export(
        Grammar((cls,), tuple(slots), (rule("A -> e / + {k,l,m,n,p} _"),)), tmp_path, "g"
    )
    assert analyzer.stat().st_size < 100_000
    assert [found.tags for found in Analyzer(analyzer).analyze("ev" + "ke" * 14)] == [
        ("N", *(f"T{n}k" for n in range(14)))
    ]
    assert len(Analyzer(analyzer).analyze("ev" + "ke" * 7)) == 1000
    table = Generator(generator).generate("ev")
    assert len(table) == 1000
    assert table[0] == ("ev", "ev+N")


def test_a_required_slot_with_no_affixes_makes_no_words(tmp_path):
    grammar = Grammar(
        (make_class("C1", ["{1}"], ["ev"], slots=("case",)),), (Slot("case", "after", (), True),)
    )
    for format in FORMATS:
        export(grammar, tmp_path, "g", format)
    assert Analyzer(tmp_path / "g.analyzer.fst").analyze("ev", guess=True) == []


def test_a_table_is_every_form_of_the_lemma_in_the_grammars_order(tmp_path):
    verbs = bundled("swahili").get("verb")
    lexemes = tuple(lexeme for lexeme in verbs.lexemes if lexeme.lemma in ("soma", "ona"))
    grammar = replace(bundled("swahili"), classes=(replace(verbs, slots=verbs.slots[1:], lexemes=lexemes),))
    export(grammar, tmp_path, "g")
    generator = Generator(tmp_path / "g.generator.fst")
    readings = [reading for reading in approved_readings(grammar) if reading.lexeme.lemma == "soma"]
    table = generator.generate("soma")
    assert sorted(table) == sorted((reading.word, reading.analysis) for reading in readings)
    assert [form.word for form in table[-3:]] == ["kusoma", "soma", "someni"]


def test_a_refused_word_leaves_no_dead_end(tmp_path):
    verbs = make_class("C1", ["{1}ar=INF", "{1}o=PRS"], ["sab", "habl"], pos="V")
    analyzer, *_ = export(Grammar((verbs,), verdicts=(Verdict("sabo", False),)), tmp_path, "g")
    assert {word for word, _ in held(analyzer)} == {"sabar", "hablar", "hablo"}
