"""On random grammars with every construct, the model, the file, the matcher and all the exports agree."""

from dataclasses import replace

import pytest

from fst_export import Analyzer, export
from fst_export.glossary import Glossary, packed
from grammars.file import dumps, loads
from grammars.forms import Inflector, approved_readings
from grammars.interlinear import interlinear, surface_morphs
from grammars.matching import Matcher
from grammars.model import Word
from tests.fst_export.samples import pairs, rich_grammar
from tests.fst_export.test_other_tools import ROUTES, assert_agrees
from tests.fst_export.test_transducers import assert_exact, pynini

SEEDS = range(60)
PLAIN = ["ab", "abc", ("ɛ", "ɛ́", "a")]


@pytest.mark.parametrize("seed", SEEDS)
def test_it_compiles_to_exactly_its_forms(seed, tmp_path):
    assert_exact(rich_grammar(seed), tmp_path)


@pytest.mark.parametrize("seed", SEEDS)
def test_it_is_read_back_as_it_was_written(seed):
    grammar = rich_grammar(seed)
    assert loads(dumps(grammar)) == grammar


@pytest.mark.parametrize("seed", SEEDS)
def test_the_matcher_finds_exactly_its_readings(seed):
    grammar = rich_grammar(seed)
    for cls in grammar.approved:
        made = {reading for lexeme in cls.listed for reading in Inflector(grammar, cls).readings(lexeme)}
        words = {word + more for word, _ in pairs(grammar) for more in ("", "a")} | {x.word for x in made}
        assert set(Matcher(words).readings(grammar, cls)) == made


@pytest.mark.parametrize("seed", SEEDS)
def test_its_morphs_spell_each_word_and_each_has_a_gloss(seed):
    grammar = rich_grammar(seed)
    glossary = Glossary(packed(grammar))
    for reading in list(approved_readings(grammar))[::5]:
        assert "".join(surface_morphs(reading)) == reading.word
        lines, cited = interlinear(reading), interlinear(reading, underlying=True)
        assert (len(lines.morphs), len(cited.morphs)) == (len(lines.glosses), len(cited.glosses))
        assert sorted("".join(lines.morphs).replace("Ø", "")) == sorted(reading.word)
        if not grammar.words:
            assert lines in glossary.explain(reading.word, reading.analysis, reading.lexeme.lemma)


@pytest.mark.parametrize("seed", range(25))
def test_the_guesser_heeds_conditions_and_still_has_every_regular_form(seed, tmp_path):
    grammar = replace(rich_grammar(seed, ["ab", "abc"]), rules=())
    guesser = pynini.Fst.read(str(export(grammar, tmp_path, "g")[2]))
    named = {name for slot in grammar.slots for x in slot.affixes for y in x.allomorphs for name in y.lexemes}
    for x in list(approved_readings(grammar))[::3]:
        regular = x.core.stem == x.lexeme.stem and not (x.whole or x.cell.template.processes)
        if regular and x.lexeme.lemma == x.cls.citation.fill(x.lexeme.stem) and x.lexeme.lemma not in named:
            assert (pynini.accep(x.word) @ guesser @ pynini.accep(x.analysis + "+Guess")).num_states()


@pytest.mark.parametrize("seed", range(15))
def test_unimorph_lists_its_forms(seed, tmp_path):
    grammar = rich_grammar(seed, PLAIN)
    [path] = export(grammar, tmp_path, "g", "unimorph")
    rows = {tuple(line.split("\t")) for line in path.read_text(encoding="utf-8").splitlines()}
    assert rows == {(x.lexeme.lemma, x.word, ";".join(x.tags)) for x in approved_readings(grammar)}


@pytest.mark.parametrize(("tool", "format"), ROUTES)
@pytest.mark.parametrize("seed", range(8))
def test_foma_and_hfst_agree(seed, tool, format, tmp_path):
    grammar = rich_grammar(seed, PLAIN)
    # hfst-xfst refuses rules whose changes overlap, which random ones do.
    grammar = replace(grammar, rules=()) if (tool, format) == ("hfst", "lexc") else grammar
    assert pairs(grammar)
    assert_agrees(grammar, tmp_path, tool, format, 100)


@pytest.mark.parametrize("seed", range(20))
def test_a_whole_word_comes_first(seed, tmp_path):
    grammar = rich_grammar(seed, PLAIN)
    word, _ = max(pairs(grammar), default=("a", ""))
    taught = tuple(Word(word, lemma, ("TAUGHT",)) for lemma in ("z", "y"))
    analyzer = Analyzer(export(replace(grammar, words=taught), tmp_path, "g")[0])
    assert [found.analysis for found in analyzer.analyze(word)[:2]] == ["z+TAUGHT", "y+TAUGHT"]


@pytest.mark.parametrize(
    ("owners", "field"),
    [
        *(("affixes", field) for field in ("allomorphs", "requires", "excludes")),
        *(("lexemes", field) for field in ("stems", "variants", "features")),
        *(("cells", field) for field in ("when", "requires", "excludes")),
    ],
)
def test_each_construct_matters_in_several_of_these_grammars(owners, field):
    def without(holders):
        blank = {field: None if field == "when" else ()}
        return tuple(
            replace(x, **{owners: tuple(replace(y, **blank) for y in getattr(x, owners))}) for x in holders
        )

    holders = "slots" if owners == "affixes" else "classes"
    samples = map(rich_grammar, SEEDS)
    assert sum(pairs(g) != pairs(replace(g, **{holders: without(getattr(g, holders))})) for g in samples) >= 5
