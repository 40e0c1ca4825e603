import numpy as np
import pytest
from scipy import optimize

from induction.loglinear import minimize, row_softmax, softmax, softmax_loss

GROUP = np.array([0, 0, 0, 1, 1, 2, 2, 2])
RIGHT = np.array([1, 0, 1, 0, 1, 0, 0, 1], bool)


def test_any_right_choice_counts_and_groups_have_weights():
    scores, weights = np.log([1, 2, 1, 3, 1, 1, 1, 2]), np.array([1.0, 2, 3])
    assert softmax(scores, GROUP) == pytest.approx([1 / 4, 1 / 2, 1 / 4, 3 / 4, 1 / 4, 1 / 4, 1 / 4, 1 / 2])
    value, gradient = softmax_loss(scores, GROUP, RIGHT, weights)
    assert value == pytest.approx(-weights @ np.log([1 / 2, 1 / 4, 1 / 2]))
    numeric = optimize.approx_fprime(scores, lambda x: softmax_loss(x, GROUP, RIGHT, weights)[0])
    assert gradient == pytest.approx(numeric, abs=1e-5)


def test_large_scores_do_not_overflow():
    assert softmax(np.array([1000.0, 1000]), np.array([0, 0])) == pytest.approx([0.5, 0.5])
    assert row_softmax(np.array([[1000, 1000]], np.float32))[0] == pytest.approx([0.5, 0.5])


@pytest.mark.parametrize("precision", [np.float32, np.float64])
def test_the_minimum_is_scipys_in_the_precision_given(precision):
    features = np.random.default_rng(0).normal(size=(8, 4))

    def loss(weights):
        value, slope = softmax_loss(features @ weights, GROUP, RIGHT)
        return value + float(weights @ weights), (features.T @ slope + 2 * weights).astype(weights.dtype)

    found = minimize(loss, np.zeros(4, precision), 50, tolerance=0)
    assert found.dtype == precision
    assert found == pytest.approx(optimize.minimize(loss, np.zeros(4), jac=True).x, abs=1e-3)
