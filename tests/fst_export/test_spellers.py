"""Real Hunspell accepts just the grammar's words, and the word list holds what is attested or safe."""

import random
from dataclasses import replace

import pytest

from fst_export import export
from fst_export.spellers import flags, hunspell
from grammars.errors import MorphError
from grammars.model import Affix, Grammar, Slot, Verdict, Word
from grammars.orthography import Orthography
from tests.fst_export.samples import BUNDLED, bundled, make_class, pairs, rich_grammar, rule
from tests.fst_export.tools import run

VERBS = make_class(
    "ar", ["{1}ar=INF", "{1}ó=PST", "{1}é=PST1", "{1}ábamos=IPFV"], ["habl", "toc", "and"], pos="V"
)


def accepted(folder, words):
    text = "".join(word + "\n" for word in words)
    return set(words) - set(run(folder, "hunspell", "-i", "UTF-8", "-d", "./g", "-L", text=text).split("\n"))


def suggested(folder, word):
    return (
        run(folder, "hunspell", "-i", "UTF-8", "-d", "./g", "-a", text=word + "\n")
        .split(": ")[1]
        .strip()
        .split(", ")
    )


def assert_exact(grammar, folder):
    export(grammar, folder, "g", "hunspell")
    truth, pick = {word for word, _ in pairs(grammar) if word}, random.Random(0)
    words = pick.sample(sorted(truth), min(len(truth), 400))
    near = {pick.choice(words)[: pick.randint(0, 6)] + word[pick.randint(0, 6) :] for word in words * 3}
    tried = {*words, *(word for word in near if word.isalpha() and word == word.lower())}
    assert accepted(folder, sorted(tried)) == tried & truth


@pytest.mark.parametrize("name", BUNDLED)
def test_a_bundled_grammar_is_accepted_exactly(name, tmp_path):
    assert_exact(bundled(name), tmp_path)


@pytest.mark.parametrize("seed", range(30))
def test_a_random_grammar_is_accepted_exactly_with_one_suffix_or_two(seed, tmp_path, monkeypatch):
    for module in (hunspell, flags):
        monkeypatch.setattr(module, "READABLE", 5000 * (seed % 3 == 0))
    assert_exact(rich_grammar(seed, ["ab", "abc", "añɛ"]), tmp_path)


def stacked(number):
    slots = tuple(
        Slot(f"s{n}", "after", tuple(Affix(c + "aeiouyæøåäöü"[n], (f"T{n}{c}",)) for c in "klmnprst"))
        for n in range(number)
    )
    return Grammar(
        (make_class("N", ["{1}"], ["ev", "kol"], pos="N", slots=tuple(x.name for x in slots)),), slots
    )


def test_six_slots_are_joined_into_two_small_tables(tmp_path):
    affixes, words = export(stacked(6), tmp_path, "g", "hunspell")
    assert affixes.stat().st_size < 100_000 and len(words.read_text().split()) == 3
    assert accepted(tmp_path, ["evkaleminopury", "kolry", "evleka"]) == {"evkaleminopury", "kolry"}


@pytest.mark.parametrize("format", ["hunspell", "wordlist"])
def test_too_large_an_export_names_the_limit_and_then_keeps_the_corpus(format, tmp_path):
    with pytest.raises(MorphError, match=r"--limit \d"):
        export(stacked(12), tmp_path, "g", format)
    notices, counts = [], {"evkalemi": 1}
    path = export(stacked(12), tmp_path, "g", format, limit=2, counts=counts, say=notices.append)[0]
    tried = ["evkale", "evkalemi", "evkaleni"]
    found = (
        accepted(tmp_path, tried) if notices else set(path.read_text(encoding="utf-8").split()) & set(tried)
    )
    assert found == {"evkale", "evkalemi"}


def test_a_refused_word_is_never_accepted_or_suggested(tmp_path):
    verdicts = (Verdict("andó", False), Verdict("tocó", False), Verdict("tocé", False), Verdict("ole", True))
    grammar = Grammar((VERBS,), words=(Word("anduvo", "andar", ("V", "PST")),), verdicts=verdicts)
    export(grammar, tmp_path, "g", "hunspell")
    good = ["anduvo", "Habló", "TOCAR", "andé", "tocábamos", "ole"]
    assert accepted(tmp_path, [*good, "andó", "Andó", "ANDÓ", "tocó", "tocé"]) == set(good)
    assert "andó" not in suggested(tmp_path, "ando")


def test_the_orthography_guides_reading_and_suggestions(tmp_path):
    nouns = make_class("N", ["{1}=SG", "{1}e=PL"], ["ɓɛ́ŋɔɗ", "ka'a", "șașș", "toc"], pos="N")
    orthography = Orthography(equivalents=(("ş", "ș"),))
    export(
        Grammar((nouns,), rules=(rule("c -> qu / _ + e"),), orthography=orthography),
        tmp_path,
        "g",
        "hunspell",
    )
    assert accepted(tmp_path, ["ka’ae", "şaşşe", "ɓɛ́ŋɔɗe", "ka"]) == {"ka’ae", "şaşşe", "ɓɛ́ŋɔɗe"}
    assert suggested(tmp_path, "benode")[0] == "ɓɛ́ŋɔɗe"
    assert suggested(tmp_path, "toce")[0] == "toque"


def test_the_word_list_has_counts_and_only_well_founded_predictions(tmp_path):
    stems = ["habl", "toc", "and", "cant", "lug"]
    verbs = replace(make_class("ar", ["{1}ar", "{1}ó", "{1}é", "{1}an", "{1}x"], stems), method="default")
    counts = {stem + ending: 2 for stem in stems[:3] for ending in ("ar", "ó", "é", "an")}
    counts |= {"cantar": 7, "canté": 1, "cantan": 1, "lugar": 9, "hablx": 1, "y": 30}
    grammar = Grammar((verbs,), verdicts=(Verdict("andó", False),))
    [path] = export(grammar, tmp_path, "g", "wordlist", counts=counts)
    rows = [line.split("\t") for line in path.read_text(encoding="utf-8").splitlines()]
    assert (rows[0], rows[-1]) == (["y", "30"], ["cantó", "1"])
    assert {word for word, _ in rows} == {*counts, "cantó"} - {"andó"}


def test_a_sharp_s_is_ss_in_capitals(tmp_path):
    export(
        Grammar((make_class("N", ["{1}e=SG", "{1}en=PL"], ["straß"], pos="N"),)), tmp_path, "g", "hunspell"
    )
    assert accepted(tmp_path, ["STRASSEN", "straßen", "strassen"]) == {"STRASSEN", "straßen"}
