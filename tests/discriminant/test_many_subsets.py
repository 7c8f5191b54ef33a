"""The compiled loops, beside one scikit-learn fit for each subset and fold."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis
from sklearn.model_selection import LeaveOneOut, ShuffleSplit, StratifiedKFold

from bcikit._folds import make_folds
from bcikit.discriminant import _population
from bcikit.discriminant._population import PopulationLDA

SHUFFLED = StratifiedKFold(4, shuffle=True, random_state=0)
OVERLAPPING = ShuffleSplit(3, train_size=0.7, test_size=0.2, random_state=0)


def problem(seed, n, n_classes, cv):
    rng, codes = np.random.default_rng(seed), np.arange(n) % (n_classes + 1) % n_classes
    X = rng.standard_normal((n, 14)) @ rng.standard_normal((14, 14)) + codes[:, None]
    subsets = np.array([rng.permutation(14)[:9] for _ in range(rng.integers(1, 12))])
    subsets[np.arange(9) > rng.integers(9, size=(len(subsets), 1))] = -1
    return 1e-6 * X, codes, make_folds(cv, codes, None), subsets


def refitted(lda, subset):
    X, model = lda.X[:, subset[subset >= 0]], LinearDiscriminantAnalysis()
    pairs = zip(lda.trained, lda.tested)
    return np.concatenate([model.fit(X[a], lda.codes[a]).predict(X[b]) for a, b in pairs])


@settings(max_examples=20)
@given(st.integers(0, 999), st.integers(20, 60), st.integers(2, 4), st.booleans())
def test_it_equals_refitting(seed, n, n_classes, awkward):
    X, codes, folds, subsets = problem(seed, n, n_classes, SHUFFLED)
    if awkward:
        X[:, 1], X[:, 2] = X[:, 0], X[:, 3] + 1e-6 * (np.arange(n) == 0)
    lda = PopulationLDA(X, codes, folds)
    expected = [refitted(lda, subset) for subset in subsets]
    np.testing.assert_array_equal(lda.predict(subsets), expected)


@pytest.mark.parametrize("n, cv", [(45, 10), (30, LeaveOneOut()), (200, 3), (45, OVERLAPPING)])
def test_ordinary_data_need_no_refit(n, cv, monkeypatch):
    monkeypatch.delattr(_population, "predict_lda")
    *data, subsets = problem(0, n, 3, cv)
    lda = PopulationLDA(*data)
    np.testing.assert_array_equal(lda.predict(subsets), [refitted(lda, row) for row in subsets])


@pytest.mark.parametrize("n", [30, 60, 90, 330])
def test_round_off_never_tells_a_flat_column_the_labels(n):
    codes = np.arange(n) % 3
    lda = PopulationLDA(np.ones((n, 1)), codes, make_folds(10, codes, None))
    assert not lda.predict(np.array([[0]])).any()


def test_the_batches_change_nothing():
    *data, _ = problem(0, 45, 2, 10)
    lda, rng = PopulationLDA(*data), np.random.default_rng(0)
    subsets = np.array([rng.permutation(14)[:9] for _ in range(150)])
    subsets[np.arange(9) > rng.integers(9, size=(150, 1))] = -1
    alone = [lda.predict(subset[None])[0] for subset in subsets]
    np.testing.assert_array_equal(lda.predict(subsets), alone)
