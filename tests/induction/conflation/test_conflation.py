"""Schone and Jurafsky (2001), on the paper's examples and on a generated text whose topics are known."""

import subprocess
import sys
from dataclasses import replace
from itertools import cycle, product
from random import Random

import numpy as np
import pytest
from scipy.stats import norm

from grammars.errors import MorphError
from grammars.file import dumps, loads
from grammars.model import Grammar
from grammars.orthography import Orthography
from induction.grouping import lexeme_groups
from induction.letters import Letters
from induction.published.conflation import Evidence, Options, conflation_rules, propose
from induction.published.conflation.candidates import CAPITAL, Candidates, find_candidates, potential_affixes
from induction.published.conflation.classes import proposal_from
from induction.published.conflation.probability import Mixture, orthographic_probability
from induction.published.conflation.sets import ConflationSet, conflation_sets
from induction.published.conflation.stages import Scored
from induction.published.conflation.syntax import collocates, syntactic_probability
from induction.published.conflation.text import Text
from induction.published.conflation.transitive import transitive_probability
from induction.readers.corpus import Corpus, read_corpus

LOW = Options(min_beginnings=2, min_branches=2, min_shared_stems=2, min_pairs=2, min_stem=2)


def rulesets(words, options=LOW):
    found = find_candidates(words, options)
    rules = {rule: set() for rule in found.rules}
    for rule, first, second in zip(found.rule, found.first, found.second, strict=True):
        rules[found.rules[rule]].add((words[first], words[second]))
    return rules


def test_ed_is_a_branch_twice_only_once_re_is_stripped_as_in_figure_2():
    words = ["align", "real", "aligns", "realign", "realigned", "react", "reacts", "reacted"]
    assert {"s", "ed"} <= potential_affixes(words, LOW)[1]
    hidden = ["align", "realigned", "act", "reacted", "real"]
    assert "ed" in potential_affixes(hidden, LOW)[1]
    assert "ed" not in potential_affixes(hidden, replace(LOW, min_beginnings=9))[1]


VERBS = ["reused", "using", "realigned", "aligning", "reviewed", "viewing"]


def test_re_ed_and_ing_form_a_rule():
    pairs = {("using", "reused"), ("aligning", "realigned"), ("viewing", "reviewed")}
    assert rulesets(VERBS)[("", "ing"), ("re", "ed")] == pairs
    assert not rulesets(VERBS, replace(LOW, min_pairs=4))
    assert not rulesets(VERBS, replace(LOW, affixes="suffix"))


def test_a_capital_is_a_prefix_and_each_pair_has_its_shortest_rule():
    words = ["car", "cars", "bar", "bars", CAPITAL + "car", CAPITAL + "bar"]
    rules = rulesets(words, replace(LOW, min_stem=3))
    assert rules[("", ""), (CAPITAL, "")] == {("car", CAPITAL + "car"), ("bar", CAPITAL + "bar")}
    assert [rule for rule, pairs in rulesets(words).items() if ("car", "cars") in pairs] == [
        (("", ""), ("", "s"))
    ]


def test_neighbours_are_counted_on_each_side_with_one_column_for_rare_words():
    text = Text.of([["a", "b", "a"], ["c", "a", "b", "d"]])
    assert text.words == ["a", "b", "c", "d"]
    assert text.neighbours(2, 3, [1, 2]).toarray().tolist() == [[2, 2, 2], [1, 0, 2]]
    assert text.neighbours(2, 3, [-1]).toarray().tolist() == [[0, 1, 1], [2, 0, 0]]


def test_a_score_is_turned_into_a_probability_by_the_two_tails():
    mixture = Mixture(np.array([0.3]), np.array([4.0]), np.array([2.0]))
    true, random = 30 * norm.sf(1.5, 4, 2), 70 * norm.sf(1.5)
    assert mixture.probability(np.array([1.5]), np.array([0])) == pytest.approx(true / (true + random))


def test_the_mixture_finds_how_many_of_each_rules_pairs_are_related():
    normal = np.random.default_rng(1).normal
    scores = np.concatenate([normal(5, 1.5, 800), normal(0, 1, 200), normal(0, 1, 1000)])
    mixture = Mixture.fit(scores, np.repeat([0, 1], 1000))
    assert mixture.share == pytest.approx([0.8, 0], abs=0.03)
    assert (mixture.mean[0], mixture.deviation[0]) == pytest.approx((5, 1.5), abs=0.2)


def test_a_rule_is_trusted_as_far_as_it_is_its_circumfixes_best():
    bare, s, ed = ("", ""), ("", "s"), ("", "ed")
    rule = np.repeat([0, 1], [6, 2])
    found = orthographic_probability(Candidates([(bare, s), (bare, ed)], rule, rule, rule), 0.5)
    assert found[[0, -1]] == pytest.approx([6 / (6 + 6), 2 / (6 + 2)])


def test_abusers_reaches_abused_by_independent_paths():
    abusers, abused, abuse, abusing, bus = range(5)
    pairs = {
        (abusers, abused): 0.1,
        (abusers, abuse): 0.9,
        (abused, abuse): 0.9,
        (abuse, bus): 0.8,
        (abused, bus): 0.1,
    }
    assert transitive_probability(pairs, 0.85, 0.9) == {(abusers, abused): pytest.approx(0.9**3)}
    pairs |= {(abusers, abusing): 1.0, (abused, abusing): 0.9, (abuse, abusing): 1.0}
    assert transitive_probability(pairs, 0.85, 0.9)[abusers, abused] == pytest.approx(
        1 - (1 - 0.9**3) * (1 - 0.9**2)
    )


def test_a_path_through_two_words_pays_twice():
    pairs = {(0, 1): 1.0, (1, 2): 1.0, (2, 3): 1.0, (0, 3): 0.0}
    assert transitive_probability(pairs, 0.85, 0.9) == {(0, 3): pytest.approx(0.81)}


def test_one_wrong_link_does_not_chain_cars_to_caring():
    related = {("car", "cars"): 0.99, ("care", "caring"): 0.99, ("car", "care"): 0.9}
    assert conflation_sets(related) == [["car", "cars"], ["care", "caring"]]


def topics():
    """Each topic's phrases. `cares` belongs with `care`, and `car` with `cars`."""
    roots = ["".join(letters) for letters in product("bdgkmptv", "aiou", "lnrz", "bkmp")]
    Random(0).shuffle(roots)
    fresh = iter(roots).__next__
    for number in range(40):
        noun, other, verb = {0: "car", 1: "care"}.get(number) or fresh(), fresh(), fresh()
        phrases = [f"a {noun} is", f"these {noun}s are", f"a {other}y is", f"these {other}ies are"]
        yield [*phrases, f"we {verb}en now", f"has ge{verb}t it", *(fresh() for _ in range(4))]


@pytest.fixture(scope="module")
def corpus(tmp_path_factory):
    random = Random(0)
    pages = cycle(list(topics()))
    lines = [" ".join(random.choices(next(pages), k=120)) for _ in range(120)]
    random.shuffle(lines)
    path = tmp_path_factory.mktemp("topics") / "topics.txt"
    path.write_text("\n".join(lines), encoding="utf-8")
    return read_corpus([path])


@pytest.fixture(scope="module")
def grammar(corpus):
    return loads(dumps(Grammar(propose(corpus).classes)))


def test_suffixes_and_a_circumfix_become_three_classes(grammar):
    found = {
        frozenset(cell.template.shape for cell in cls.cells): len(cls.lexemes) for cls in grammar.classes[:3]
    }
    assert found == dict.fromkeys(map(frozenset, [{"~", "~s"}, {"~y", "~ies"}, {"~en", "ge~t"}]), 40)


def test_the_saved_grammar_gives_back_the_sets_and_the_rules(corpus, grammar):
    groups = [sorted(group) for group in lexeme_groups(grammar, corpus.counts) if len(group) > 1]
    assert sorted(groups) == [found.words for found in Scored.of(corpus, Options()).sets(Options())]
    assert ["car", "cars"] in groups
    rules = {str(rule): rule for rule in conflation_rules(grammar, corpus.counts)[:3]}
    assert {name: rule.pairs for name, rule in rules.items()} == {
        "~s <-> ~": 40,
        "~ies <-> ~y": 40,
        "ge~t <-> ~en": 40,
    }
    assert all(plural == singular + "s" for plural, singular in rules["~s <-> ~"].examples)


def test_each_stage_can_rescue_pairs_or_be_switched_off(corpus):
    scored = Scored.of(corpus, Options())
    doubted = replace(scored, semantic=np.where(np.arange(len(scored.semantic)) % 2, scored.semantic, 0.75))
    off = Options(orthographic=False, syntactic=False, transitive=False)
    alone = len(doubted.sets(off))
    assert alone < 70
    assert len(doubted.sets(replace(off, orthographic=True))) > alone + 40
    assert len(doubted.sets(replace(off, syntactic=True))) > alone + 40


def test_local_context_vouches_for_a_plural_and_not_for_a_verb(corpus):
    text = Text.of(corpus.sentences())
    number = text.words.index
    pairs = [(phrases[0].split()[1], phrases[1].split()[1]) for phrases in topics()]
    pairs.append(tuple(phrase.split()[1] for phrase in next(topics())[4:6]))
    first, second = np.array([[number(word) for word in pair] for pair in pairs]).T
    candidates = Candidates([(("", ""), ("", "s"))], np.zeros(41, int), first, second)
    found = syntactic_probability(text, len(text.words), candidates, np.arange(41) < 30)
    assert found[30:40].min() > 0.85 > found[40]
    signs = collocates(text, len(text.words))
    assert (signs[number("cars"), number("these")], signs[number("cars"), number("cares")]) == (1, 0)


def test_irregular_and_unrelated_forms_survive_as_exceptions():
    regular = [
        [stem + end for end in ("", "ed", "ing", "s")]
        for stem in ["walk", "talk", "jump", "kick", "lift", "pull"]
    ]
    odd = [
        ["car", "cars"],
        ["sing", "singer", "singing", "sings", "sung"],
        ["man", "men"],
        ["ngata", "ngato"],
    ]
    sets = regular + odd
    counts = dict.fromkeys([word for words in sets for word in words] + ["cared", "singed"], 10)
    corpus = Corpus(counts, Orthography(multigraphs=("ng",)))
    letters = Letters(corpus.orthography, counts)
    coded = [ConflationSet([letters.coded[word] for word in words], 0.9) for words in sets]
    grammar = loads(dumps(Grammar(proposal_from(coded, corpus, letters, Options()).classes)))
    verbs, rest = grammar.classes
    assert ([cell.key for cell in verbs.cells], [cell.key for cell in verbs.suggested]) == (
        ["~", "~s", "~ing", "~ed"],
        ["~er"],
    )
    assert len(rest.lexemes) == 2
    assert sorted(map(sorted, lexeme_groups(grammar, counts))) == sorted([*sets, ["cared"], ["singed"]])


@pytest.fixture(scope="module")
def evidence(corpus):
    return Evidence.of(corpus)


def test_cares_is_doubted_beside_car_and_cars(evidence):
    assert evidence.doubtful(["car", "cares", "cars", "unseen"]) == ["cares"]
    assert evidence.doubtful(["car", "cars"]) == evidence.doubtful(["cares"]) == evidence.doubtful([]) == []


def cells(**places):
    return {name: [phrases[place].split()[1] for phrases in topics()] for name, place in places.items()}


def test_s_plurals_behave_like_ies_plurals_and_unlike_verbs(evidence):
    score, matches = evidence.likeness(cells(bare=0, s=1), cells(ies=3, y=2))
    assert score > 0.8
    assert matches == {"bare": "y", "s": "ies"}
    assert evidence.likeness(cells(bare=0, s=1), cells(en=4, ge=5))[0] < 0.2
    assert evidence.likeness({"bare": ["unseen"]}, cells(y=2)) == evidence.likeness({}, {}) == (0, {})


def test_a_small_text_is_refused_plainly_but_still_shows_contexts(corpus, tmp_path):
    (tmp_path / "small.txt").write_text("\n".join(map(" ".join, list(corpus.sentences())[:20])))
    small = read_corpus([tmp_path / "small.txt"])
    with pytest.raises(MorphError, match="too small for semantic conflation"):
        propose(small)
    evidence = Evidence.of(small)
    assert evidence.doubtful(["car", "cares"]) == []
    assert evidence.likeness(cells(bare=0, s=1), cells(ies=3, y=2))[1] == {"bare": "y", "s": "ies"}


def test_a_word_list_has_no_contexts():
    words = Corpus({"car": 90_000, "cars": 90_000})
    with pytest.raises(MorphError, match="running text"):
        propose(words)
    with pytest.raises(MorphError, match="running text"):
        Evidence.of(words)


@pytest.mark.parametrize("options", [{"acceptance": 2}, {"window": 0}, {"dimensions": 10**6}])
def test_a_parameter_out_of_range_is_refused(options):
    with pytest.raises(MorphError):
        Options(**options)


def test_reading_the_options_loads_no_numerical_library():
    code = "import sys; from induction.published import conflation, lattice, paramor; "
    code += "exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
