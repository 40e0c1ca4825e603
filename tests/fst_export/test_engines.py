"""pynini and kaldifst compile the same transducers, and lookup finds in them what pynini's algorithms do."""

import sys
import tomllib
from pathlib import Path

import pytest
from packaging.requirements import Requirement

from fst_export import automata, engines, export, rules
from fst_export.openfst import FstFile
from fst_export.search import Search
from fst_export.transitions import Transitions
from grammars.errors import MorphError
from tests.fst_export.samples import awkward, bundled, pairs, random_grammar
from tests.fst_export.tools import run

pynini = pytest.importorskip("pynini")

GRAMMARS = {
    **{f"seed {seed}": lambda seed=seed: random_grammar(seed) for seed in range(100, 125)},
    "awkward": lambda: awkward(rules=True),
    "german": lambda: bundled("german"),
}


def exported_by(engine, grammar, folder, monkeypatch):
    monkeypatch.setattr(automata, "engine", lambda chosen=engine(): chosen)  # noqa: B008
    rules._rule.cache_clear()
    counts = {word: len(word) for word, _ in pairs(grammar)}
    formats = ("fst", "att-hfst")
    return [p for f in formats for p in export(grammar, folder / engine.__name__, "g", f, counts=counts)]


def lightest(fst):
    weights = {}
    for upper, lower, weight in fst.paths("utf8", "utf8").items() if fst.num_states() else ():
        weights[upper, lower] = min(float(weight), weights.get((upper, lower), float("inf")))
    return weights


def guesses(guesser, word):
    lattice = (pynini.accep(pynini.escape(word), token_type="utf8") @ guesser).project("output").rmepsilon()
    found = lightest(pynini.shortestpath(lattice, nshortest=1000, unique=True, weight=5.005))
    return {output: weight for (_, output), weight in found.items()}


@pytest.mark.parametrize("name", GRAMMARS)
def test_both_libraries_give_the_same_pairs_and_weights(name, tmp_path, monkeypatch):
    grammar = GRAMMARS[name]()
    usual, portable = (
        exported_by(engine, grammar, tmp_path, monkeypatch) for engine in (engines.Pynini, engines.Kaldifst)
    )
    analyzers, generators, guessers = (
        [pynini.Fst.read(str(x[n])) for x in (usual, portable)] for n in range(3)
    )
    assert all(fst.verify() for fst in analyzers + generators + guessers)
    assert set(lightest(analyzers[1])) == pairs(grammar)
    for first, second in (analyzers, generators):
        assert lightest(second) == pytest.approx(lightest(first), abs=1e-4)
    assert portable[3].read_bytes() == usual[3].read_bytes()
    search = Search(Transitions(FstFile(portable[2].read_bytes()), "g"))
    for word in sorted({word[:1] + word for word, _ in pairs(grammar)})[:5]:
        expected = guesses(guessers[0], word)
        assert guesses(guessers[1], word) == pytest.approx(expected, abs=1e-3)
        if len(expected) < 1000:
            assert dict(search.best({word: 0}, 5.005)) == pytest.approx(expected, abs=0.02)


def test_fstprint_reads_what_either_library_wrote(tmp_path, monkeypatch):
    for engine in (engines.Pynini, engines.Kaldifst):
        for path in exported_by(engine, random_grammar(3, ["añ"]), tmp_path, monkeypatch)[:3]:
            assert "\tñ\t" in run(tmp_path, "fstprint", path)


def test_a_library_that_does_not_start_is_named(tmp_path, monkeypatch):
    (tmp_path / "kaldifst.py").write_text("raise ImportError('DLL load failed')")
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setitem(sys.modules, "pynini", None)
    monkeypatch.delitem(sys.modules, "kaldifst", raising=False)
    with pytest.raises(MorphError, match=r"does not start \(DLL load failed\)"):
        engines.engine.__wrapped__()


@pytest.mark.parametrize(
    ("system", "machine", "python", "library"),
    [
        ("linux", "x86_64", "3.11", "pynini"),
        ("linux", "x86_64", "3.15", "kaldifst"),
        ("linux", "aarch64", "3.11", "kaldifst"),
        ("darwin", "arm64", "3.11", "kaldifst"),
        ("darwin", "x86_64", "3.11", "kaldifst"),
        ("win32", "AMD64", "3.11", "kaldifst"),
    ],
)
def test_each_system_installs_the_one_library_that_has_wheels_for_it(system, machine, python, library):
    project = tomllib.loads((Path(__file__).parents[2] / "pyproject.toml").read_text(encoding="utf-8"))
    where = {"sys_platform": system, "platform_machine": machine, "python_version": python}
    needs = map(Requirement, project["project"]["dependencies"])
    names = {need.name for need in needs if not need.marker or need.marker.evaluate(where)}
    assert names & {"pynini", "kaldifst"} == {library}
