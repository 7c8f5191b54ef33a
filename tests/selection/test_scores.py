from itertools import combinations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats
from sklearn.feature_selection import SelectKBest

from bcikit.selection import correlation_sum_scores, welch_t_scores


@given(st.integers(0, 999), st.integers(2, 5), st.sampled_from([1, 1e-12]))
def test_t_is_scipys(seed, n_classes, unit):
    X, y = np.random.default_rng(seed).lognormal(size=(23, 4)), np.arange(23) % n_classes
    expected = [
        abs(stats.ttest_ind(X[y == a], X[y == b], equal_var=False).statistic)
        for a, b in combinations(range(n_classes), 2)
    ]
    np.testing.assert_allclose(welch_t_scores(unit * X, y, pairwise=True), expected)
    np.testing.assert_allclose(welch_t_scores(unit * X, y), np.sum(expected, axis=0))


@pytest.mark.parametrize("absolute", [False, True])
def test_s_is_the_row_sum_of_the_correlation_matrix(absolute):
    X = np.random.default_rng(0).standard_normal((15, 600))
    r = np.corrcoef(X.T)
    expected = -np.sum(abs(r) if absolute else r, axis=1)
    np.testing.assert_allclose(correlation_sum_scores(1e-9 * X, absolute=absolute), expected)


def test_fifty_thousand_features():
    x = np.random.default_rng(0).standard_normal((20, 1))
    np.testing.assert_allclose(correlation_sum_scores(np.tile(x, 50000)), -50000)


@pytest.mark.parametrize("score", [welch_t_scores, correlation_sum_scores])
def test_a_constant_column_ranks_last_in_select_k_best(score):
    X = np.random.default_rng(0).standard_normal((31, 5))
    X[:, 4] = 0.1
    kept = SelectKBest(score, k=4).fit(X, np.arange(31) % 3).get_support()
    assert kept.tolist() == [True] * 4 + [False]


def test_a_perfect_separator_ranks_first():
    y = np.arange(10) % 2
    scores = welch_t_scores(np.column_stack([y + np.arange(10) / 100, y]), y)
    assert np.isfinite(scores).all() and scores[1] > scores[0]
