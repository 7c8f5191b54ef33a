import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.spatial.distance import mahalanobis
from sklearn.decomposition import PCA
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis
from sklearn.model_selection import LeaveOneOut, cross_val_score

from bcikit.datasets import make_correlated_pairs
from bcikit.selection import VariableSubsetSelector


def plain_order(X, y, delta):
    """The paper's appendix and equation 2, one line at a time."""
    means = np.array([X[y == k].mean(0) for k in (0, 1)])
    sub = list(range(X.shape[1]))
    if delta is not None:
        pca = PCA(min(len(X) - 1, X.shape[1])).fit(X)
        pairs = list(zip(pca.explained_variance_, pca.components_))
        agv = np.array([v @ np.cov(means[y].T) @ v / value for value, v in pairs])
        order = np.argsort(-agv)
        k = next(k for k in range(1, len(agv) + 1) if agv[order[:k]].sum() > delta * agv.sum())
        sub = list(np.argsort(-sum(pairs[i][0] * pairs[i][1] ** 2 for i in order[:k]))[:k])
    pooled = (X - means[y]).T @ (X - means[y]) / (len(X) - 2)

    spread = np.sqrt(np.diag(pooled))
    correlation = pooled / np.outer(spread, spread)

    def distance(c):
        inverse = np.linalg.pinv(correlation[np.ix_(c, c)], 1e-11)
        return mahalanobis(*(means / spread)[:, c], inverse) if c else 0

    drops = {j: distance(sub) - distance([i for i in sub if i != j]) for j in sub}
    return sorted(sub, key=drops.get, reverse=True), sorted(drops.values(), reverse=True)


CASES = [(12, None), (12, 0.5), (30, 0.85), (90, 0.8), (42, None), (60, None)]  # two are singular


@given(st.integers(0, 999), st.sampled_from(CASES))
def test_ranking_matches_the_plain_version_in_any_unit(seed, case):
    p, delta = case
    X, y, _ = make_correlated_pairs(41, p, 4, random_state=seed)
    order, drops = plain_order(X, y, delta)
    for unit in (1, 1e-9):
        selector = VariableSubsetSelector(delta, max_features=36).fit(X * unit, y)
        assert selector.order_.tolist() == order[:36]
        np.testing.assert_allclose(selector.distance_drops_, drops[:36], atol=1e-7)


def test_errors_match_refitting_and_the_first_minimum_is_taken():
    X, y, _ = make_correlated_pairs(30, 20, random_state=1)
    selector = VariableSubsetSelector().fit(X, y)
    errors = [
        1 - cross_val_score(LinearDiscriminantAnalysis(), X[:, columns], y, cv=LeaveOneOut()).mean()
        for columns in (selector.order_[:f] for f in range(1, len(selector.order_) + 1))
    ]
    np.testing.assert_allclose(selector.errors_, errors)
    assert set(selector.get_support(True)) == set(selector.order_[: np.argmin(errors) + 1])


@pytest.mark.parametrize("seed", range(10))
def test_recovers_planted_pairs(seed):
    X, y, role = make_correlated_pairs(600, 30, 6, random_state=seed)
    assert "irrelevant" not in role[VariableSubsetSelector(None).fit(X, y).order_[:6]]


def test_a_duplicate_keeps_its_rank_and_a_flat_column_comes_last():
    X, y, role = make_correlated_pairs(200, 6, 2, random_state=0)
    best = np.flatnonzero(role == "predominant")[0]
    X = np.column_stack([X, X[:, best], np.full(200, 0.1)])
    order = VariableSubsetSelector(None).fit(X, y).order_
    assert order[:2].tolist() == [best, 6] and order[-1] == 7


def test_delta_of_one_keeps_everything_and_max_features_cuts():
    X, y, _ = make_correlated_pairs(random_state=0)
    assert len(VariableSubsetSelector(1.0).fit(X, y).order_) == 40
    assert len(VariableSubsetSelector(None, max_features=3).fit(X, y).errors_) == 3
    with pytest.raises(ValueError, match="delta"):
        VariableSubsetSelector(80).fit(X, y)
