import numpy as np
import pytest
from sklearn.decomposition import PCA
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis

from bcikit.decomposition import DSPCA, ChannelWise


@pytest.mark.parametrize("seed, rho", [(0, 0.05), (1, 0.3), (2, 0.6), (3, 1.0)])
def test_the_objective_is_cvxpys_before_and_after_deflation(seed, rho):
    cp = pytest.importorskip("cvxpy")
    rng = np.random.default_rng(seed)
    X = rng.standard_normal((30, 7)) @ rng.standard_normal((7, 7))
    model, S = DSPCA(2, rho, tol=1e-5).fit(X), np.cov(X.T)
    for v, penalty, ours in zip(model.components_, model.penalties_, model.objectives_):
        M = cp.Variable((7, 7), PSD=True)
        goal = cp.Maximize(cp.trace(S @ M) - penalty * cp.sum(cp.abs(M)))
        assert ours == pytest.approx(
            cp.Problem(goal, [cp.trace(M) == 1]).solve("CLARABEL"), abs=1e-3
        )
        S = (np.eye(7) - np.outer(v, v)) @ S @ (np.eye(7) - np.outer(v, v))


@pytest.mark.parametrize("seed", range(5))
def test_recovers_a_planted_component_in_any_unit(seed):
    rng = np.random.default_rng(seed)
    planted = rng.permutation(np.r_[0.5, -0.5, 0.5, -0.5, np.zeros(26)])
    X = rng.standard_normal((200, 30)) + 4 * np.outer(rng.standard_normal(200), planted)
    found = DSPCA(1).fit(X).components_[0]
    assert np.array_equal(found != 0, planted != 0) and abs(found @ planted) > 0.98
    np.testing.assert_allclose(DSPCA(1).fit(1e-6 * X).components_[0], found, atol=1e-8)


def test_no_penalty_is_pca_and_no_variance_is_zeros():
    X = np.random.default_rng(0).standard_normal((50, 5)) * [5, 3, 2, 1, 0]
    ours = DSPCA(5, 0, tol=1e-9).fit(X).components_
    np.testing.assert_allclose(ours[:4], PCA(4).fit(X).components_, atol=1e-4)
    assert not ours[4].any()


@pytest.mark.parametrize("estimator", [PCA(3), LinearDiscriminantAnalysis()])
def test_channelwise_is_a_loop_and_a_flat_channel_is_zeros(estimator):
    X, y = np.random.default_rng(0).standard_normal((30, 3, 8)), np.arange(30) % 2
    X[:, 1] = 0.1
    reduced = ChannelWise(estimator).fit_transform(X, y)
    np.testing.assert_allclose(reduced[:, 2], estimator.fit(X[:, 2], y).transform(X[:, 2]))
    assert not reduced[:, 1].any()
