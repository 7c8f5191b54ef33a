import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis
from sklearn.model_selection import LeaveOneOut, cross_val_predict

from bcikit.discriminant import lda_loo_error
from bcikit.discriminant._loo import loo_predictions

# scikit-learn warns about a class with one trial.
pytestmark = pytest.mark.filterwarnings("ignore:::sklearn")


def refit(X, y):
    return cross_val_predict(LinearDiscriminantAnalysis(), X, y, cv=LeaveOneOut())


def draw(seed, counts, p):
    rng = np.random.default_rng(seed)
    y = np.repeat(np.arange(len(counts)), counts)
    return rng.standard_normal((len(y), p)) + 0.6 * rng.standard_normal((len(counts), p))[y], y


@given(st.integers(0, 999), st.lists(st.integers(3, 9), min_size=2, max_size=4), st.integers(1, 30))
def test_predictions_equal_refitting_for_any_shape(seed, counts, p):
    X, y = draw(seed, counts, p)
    np.testing.assert_array_equal(loo_predictions(X, y, np.array([p]))[:, 0], refit(X, y))


AWKWARD = {
    "flat": lambda X, y: np.zeros(len(y)),
    "duplicate": lambda X, y: X[:, 0],
    "collinear": lambda X, y: -X[:, :2].sum(axis=1),
    "nearly collinear": lambda X, y: X[:, 0] + 1e-5 * X[:, 5] ** 2,
    "barely independent": lambda X, y: X[:, 0] + 2e-4 * X[:, 5] ** 2,
    "collinear within classes": lambda X, y: X[:, 0] + y,
    "one spike": lambda X, y: 1.0 * (np.arange(len(y)) == 3),
    "the label": lambda X, y: 1.0 * y,
}


@pytest.mark.parametrize("kind", AWKWARD)
def test_every_prefix_with_an_awkward_column(kind):
    X, y = draw(0, [9, 7, 8], 6)
    X[:, 2] = AWKWARD[kind](X, y)
    expected = np.column_stack([refit(X[:, :f], y) for f in range(1, 7)])
    np.testing.assert_array_equal(loo_predictions(X, y, np.arange(1, 7)), expected)


def test_the_curve_runs_past_the_number_of_trials():
    X, y = draw(1, [6, 5], 25)
    expected = np.column_stack([refit(X[:, :f], y) for f in range(1, 26)])
    np.testing.assert_array_equal(loo_predictions(X, y, np.arange(1, 26)), expected)


def test_a_class_with_one_trial_is_always_missed():
    X, y = draw(2, [8, 8, 1], 2)
    assert lda_loo_error(X, y) == np.mean(refit(X, y) != y)


def test_units_offsets_labels_and_flat_columns_do_not_matter():
    X, y = draw(3, [20, 15], 5)
    error = lda_loo_error(X, y)
    assert lda_loo_error(X * 1e-12, np.array(["a", "b"])[y]) == error
    assert lda_loo_error(np.column_stack([np.full(35, 0.1), X + 1e4]), y) == error
    assert lda_loo_error(np.ones((35, 2)), y) == 15 / 35
