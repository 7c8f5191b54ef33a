import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from sklearn.decomposition import PCA
from sklearn.model_selection import LeaveOneOut, cross_val_score
from sklearn.svm import SVC

from bcikit.decomposition import LeaveOneOutPCA


@given(
    st.integers(0, 999),
    st.lists(st.integers(2, 9), min_size=2, max_size=3),
    st.integers(1, 8),
    st.sampled_from([0.01, 1, 10]),
)
def test_the_curve_equals_refitting(seed, counts, p, C):
    y = np.repeat(np.arange(len(counts)), counts)
    X = np.random.default_rng(seed).standard_normal((len(y), p)) + 0.5 * y[:, None]
    ours = LeaveOneOutPCA(C).fit(X, y)
    scores = PCA(min(p, len(y) - 1)).fit_transform(X)
    expected = [
        cross_val_score(SVC(kernel="linear", C=C), scores[:, :k], y, cv=LeaveOneOut()).mean()
        for k in range(1, scores.shape[1] + 1)
    ]
    np.testing.assert_allclose(ours.scores_, expected)
    np.testing.assert_allclose(ours.transform(X), scores[:, : np.argmax(expected) + 1], atol=1e-9)


@pytest.mark.parametrize("y, best", [("aabb", 1.0), ("aaab", 0.75)])
def test_four_trials(y, best):
    X = np.random.default_rng(0).standard_normal((4, 118)) + 3 * (np.array([list(y)]).T == "b")
    chooser = LeaveOneOutPCA().fit(X, list(y))
    assert len(chooser.scores_) == 3 and chooser.scores_.max() == best


@pytest.mark.parametrize("gap", [0, 0.3])
def test_fits_that_stop_once_the_sign_is_plain_give_the_same_curve(gap):
    y = np.arange(90) % 2
    X = np.random.default_rng(1).standard_normal((90, 12)) * np.linspace(2, 0.3, 12)
    X += gap * y[:, None]
    scores, svm = PCA().fit_transform(X), SVC(kernel="linear")
    expected = [cross_val_score(svm, scores[:, :k], y, cv=LeaveOneOut()).mean() for k in (2, 7, 12)]
    np.testing.assert_allclose(LeaveOneOutPCA().fit(X, y).scores_[[1, 6, 11]], expected)


def test_where_every_coefficient_is_at_a_bound_round_off_does_not_move_the_bias():
    rng, y, svm = np.random.default_rng(0), np.arange(9) % 2, SVC(kernel="linear")
    for _ in range(60):
        X = rng.standard_normal((9, 2)) * [0.8, 0.4]
        scores = PCA().fit_transform(X)
        expected = [cross_val_score(svm, scores[:, :k], y, cv=LeaveOneOut()).mean() for k in (1, 2)]
        np.testing.assert_allclose(LeaveOneOutPCA().fit(X, y).scores_, expected)
