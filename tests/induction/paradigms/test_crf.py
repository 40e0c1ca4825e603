from itertools import combinations, pairwise

import numpy as np
import pytest
from scipy.optimize import minimize
from scipy.special import logsumexp

from grammars.progress import silent
from induction.loglinear import softmax_loss
from induction.published.paradigms.extraction.paradigm import paradigms
from induction.published.paradigms.predictors.crf import Joint, PrunedRules, Trellis, viterbi
from induction.published.paradigms.predictors.features import windows
from induction.published.paradigms.predictors.linear import Block, Choices, Linear
from induction.published.paradigms.predictors.rules import Anchors
from induction.published.paradigms.table import all_cells, gather

LEMMAS = ["abcd", "ab", "c"]
SPANS = [(0, 0, 0), (0, 0, 1), (0, 1, 2), (0, 1, 2), (0, 2, 2), (0, 2, 4), (0, 4, 4), (1, 0, 2), (1, 2, 2)]
SCORES = np.random.default_rng(0).normal(size=7 + len(SPANS))


def analyses(lemma):
    """Every coherent set of anchored rules, as the numbers of the scores that it adds up."""
    own = [(start, end, n) for n, (owner, start, end) in enumerate(SPANS) if owner == lemma]
    first = sum(map(len, LEMMAS[:lemma]))
    for size in range(len(own) + 1):
        for chosen in combinations(own, size):
            if all(left[1] < right[0] for left, right in pairwise(chosen)):
                kept = [at for at in range(len(LEMMAS[lemma])) if not any(i <= at < j for i, j, _ in chosen)]
                yield [first + at for at in kept] + [7 + n for _, _, n in chosen]


def built(kind, rows):
    tables = gather(rows)
    return kind(paradigms(tables), all_cells(tables))


def test_the_normaliser_and_the_marginals_equal_those_of_brute_force():
    totals, marginals = Trellis(LEMMAS, Anchors(np.arange(len(SPANS)), *np.array(SPANS).T)).marginals(SCORES)
    expected = np.zeros(len(SCORES))
    for lemma, total in enumerate(totals):
        assert total == pytest.approx(logsumexp([SCORES[parts].sum() for parts in analyses(lemma)]))
        for parts in analyses(lemma):
            expected[parts] += np.exp(SCORES[parts].sum() - total)
    assert marginals == pytest.approx(expected)


def test_viterbi_finds_the_best_analyses_of_brute_force():
    anchored = [(SCORES[7 + n], (start, end, n)) for n, (lemma, start, end) in enumerate(SPANS) if lemma == 0]
    best = sorted((SCORES[parts].sum() for parts in analyses(0)), reverse=True)
    assert [score for score, _ in viterbi(SCORES[:4], anchored, 5)] == pytest.approx(best[:5])


def test_the_gradient_equals_finite_differences(german):
    model = built(Joint, german)
    gold = model.gold()
    scores = np.random.default_rng(1).normal(size=len(gold))
    steps = np.eye(len(gold)) * 1e-5
    slopes = [(model.loss(scores + x, gold)[0] - model.loss(scores - x, gold)[0]) / 2e-5 for x in steps]
    assert model.loss(scores, gold)[1] == pytest.approx(slopes, abs=1e-6)


def test_training_on_coefficients_finds_the_optimum_of_the_written_out_weights():
    features = np.array([[1, 2, 0], [1, 3, 4], [2, 3, 5], [1, 2, 3]], np.uint64)
    properties = np.array([[1, 0, 0, 1], [0, 1, 0, 1], [0, 0, 1, 0]], np.float32)
    site, label = np.divmod(np.arange(12), 3)
    gold = label == np.array([0, 1, 2, 0])[site]
    written = np.array(
        [np.kron(np.isin(range(1, 6), features[s]), properties[x]) for s, x in zip(site, label, strict=True)]
    )
    best = minimize(lambda w: softmax_loss(written @ w, site, gold)[0] + 0.25 * w @ w, np.zeros(20)).x
    choices = Choices(features, site, label)
    linear = Linear([Block(choices, properties @ properties.T)])
    linear.fit(lambda scores: softmax_loss(scores, site, gold), 0.5, 100, silent)
    assert linear.predicted([choices]) == pytest.approx(written @ best, abs=0.02)


def test_context_reaches_five_letters_from_the_span_and_no_further():
    one, far, near = windows(["abcdefgh", "zzcdefgh", "abzdefgh"], np.arange(3), np.full(3, 7), np.full(3, 8))
    assert list(one) == list(far)
    assert (one != near).sum() == 4


def test_a_rule_that_always_followed_one_letter_is_pruned_elsewhere_given_enough_tables(german, make):
    def plurals(rows, lemma):
        rules = built(PrunedRules, rows)
        return {rules.apply(lemma, [one])["N", "NOM", "PL"][0] for one in rules.anchored(lemma)}

    many = german + make.nouns(*(f"{n}{x} {n}{x}e {n}{x}en" for n in range(25) for x in "kt"))
    assert "Wegen" in plurals(many, "Weg")
    assert plurals(german, "Hirt") == {"Hirte", "Hirten", "Hirter"}
    assert plurals(many, "Hirt") == {"Hirte", "Hirter"}


def test_the_oracle_combines_rules_that_no_one_table_had(german, make):
    [gast] = gather(make.nouns("Gast Gäste Gästen"))
    assert built(PrunedRules, german).oracle("Gast", gast.forms) == gast.forms
