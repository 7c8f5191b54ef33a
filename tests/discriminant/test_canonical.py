import numpy as np
import pytest
from scipy import stats
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis

from bcikit.discriminant import CanonicalDiscriminant, wilks_lambda


@pytest.mark.parametrize("n_classes, p", [(2, 1), (2, 6), (4, 2), (3, 60)])
def test_posteriors_and_scores_are_scikit_learns(n_classes, p):
    rng = np.random.default_rng(0)
    y = rng.integers(n_classes, size=40)
    X, new = rng.standard_normal((40, p)) + 0.3 * y[:, None], rng.standard_normal((30, p))
    ours, peer = CanonicalDiscriminant().fit(X, y), LinearDiscriminantAnalysis().fit(X, y)
    np.testing.assert_allclose(ours.predict_proba(new), peer.predict_proba(new), atol=1e-9)
    np.testing.assert_allclose(abs(ours.transform(new)), abs(peer.transform(new)), atol=1e-9)


def test_wilks_is_the_ratio_of_determinants():
    rng = np.random.default_rng(0)
    X, y = rng.standard_normal((30, 4)), np.arange(30) % 3
    within = sum(9 * np.cov(X[y == k].T) for k in range(3))
    expected = np.linalg.det(within) / np.linalg.det(29 * np.cov(X.T))
    assert wilks_lambda(X, y).statistic == pytest.approx(expected)
    assert wilks_lambda(np.hstack([X, X]), y) == pytest.approx(wilks_lambda(X, y))


@pytest.mark.parametrize("n_classes", [2, 3, 5])
def test_one_variable_is_anova(n_classes):
    x, y = np.random.default_rng(1).standard_normal(30), np.arange(30) % n_classes
    anova = stats.f_oneway(*(x[y == k] for k in range(n_classes)))
    assert wilks_lambda(x[:, None], y).pvalue == pytest.approx(anova.pvalue)


@pytest.mark.parametrize("n_classes", [2, 4])
def test_p_values_are_uniform_on_noise(n_classes):
    rng, y = np.random.default_rng(2), np.arange(20) % n_classes
    results = [wilks_lambda(rng.standard_normal((20, 6)), y, alpha=0.2) for _ in range(300)]
    assert stats.kstest([result.pvalue for result in results], "uniform").pvalue > 0.01
    assert all((r.statistic < r.critical) == (r.pvalue < 0.2) for r in results)


def test_wilks_refuses_a_singular_scatter():
    with pytest.raises(ValueError, match="at most 8 columns"):
        wilks_lambda(np.random.default_rng(0).standard_normal((10, 20)), np.arange(10) % 2)
