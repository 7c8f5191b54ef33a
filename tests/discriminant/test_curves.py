import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis, QuadraticDiscriminantAnalysis
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler

from bcikit.discriminant import lda_error_curve, qda_error_curve
from bcikit.discriminant._moments import moments_of, moments_without


def problem(seed, n, p):
    rng = np.random.default_rng(seed)
    y = np.array(list("aabc"))[np.arange(n + 60) % 4]
    X = 1e-6 * (rng.standard_normal((n + 60, p)) * (1 + (y == "b"))[:, None] + (y == "a")[:, None])
    X[:, 2], X[:, 4] = 0, X[:, 1]
    return X[:n], y[:n], X[n:], y[n:]


def refit(model, X, y, X_test, y_test):
    sizes = range(1, X.shape[1] + 1)
    return [1 - model.fit(X[:, :f], y).score(X_test[:, :f], y_test) for f in sizes]


@given(st.integers(0, 999), st.integers(8, 40), st.integers(5, 20))
def test_lda_equals_refitting(seed, n, p):
    split = problem(seed, n, p)
    np.testing.assert_allclose(lda_error_curve(*split), refit(LinearDiscriminantAnalysis(), *split))


@pytest.mark.parametrize("seed", range(5))
def test_qda_equals_refitting(seed):
    split = problem(seed, 80, 12)
    model = make_pipeline(StandardScaler(), QuadraticDiscriminantAnalysis(reg_param=0.01))
    np.testing.assert_allclose(qda_error_curve(*split), refit(model, *split))


def test_a_class_unseen_in_training_counts_as_an_error():
    X, y, X_test, _ = problem(0, 12, 20)
    for curve in (lda_error_curve, qda_error_curve):
        assert (curve(X, y, X_test, ["z"] * 60) == 1).all()


@given(st.integers(0, 999), st.integers(1, 12), st.sampled_from([0, 1e9]))
def test_rows_taken_away_leave_the_moments_of_the_rest(seed, n_gone, outlier):
    X, codes = np.random.default_rng(seed).standard_normal((30, 4)) + 50, np.arange(30) % 3
    X[0, 0] += outlier
    whole = moments_of(X, codes)
    moments_without(whole, X, codes, np.array([20, 21]))  # this must leave the whole as it was
    counts, means, scatters = moments_without(whole, X, codes, np.arange(n_gone))
    for k in range(3):
        rest = X[n_gone:][codes[n_gone:] == k]
        assert counts[k] == len(rest)
        np.testing.assert_allclose(means[k], rest.mean(axis=0))
        np.testing.assert_allclose(scatters[k], len(rest) * np.cov(rest.T, ddof=0), atol=1e-9)
