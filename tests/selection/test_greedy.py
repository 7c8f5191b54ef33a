import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.ndimage import gaussian_filter1d
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis as LDA
from sklearn.model_selection import GroupKFold, cross_val_score
from sklearn.naive_bayes import GaussianNB

from bcikit.discriminant import _growing
from bcikit.evaluation import VoteScorer
from bcikit.selection import GreedyChannelSelector


def plain(model, X, y, **options):
    order, path = [], []
    while left := [c for c in range(X.shape[1]) if c not in order]:
        subsets = (X[:, [*order, c]].reshape(len(X), -1) for c in left)
        scores = np.round([cross_val_score(model, F, y, **options).mean() for F in subsets], 9)
        order.append(left[scores.argmax()])
        path.append(scores.max())
    return order, path


def agree(model, X, y, groups=None, **options):
    selector = GreedyChannelSelector(model, **options).fit(X, y, groups)
    order, path = plain(model, X, y, groups=groups, **options)
    assert selector.order_.tolist() == order
    np.testing.assert_allclose(selector.scores_, path, atol=1e-7)
    assert selector.n_channels_ == np.argmax(path) + 1


def draw(seed, n, d, n_classes=2):
    rng, y = np.random.default_rng(seed), np.arange(n) % n_classes
    shift = 0.4 * rng.standard_normal((n_classes, 5, d))
    return 1e-6 * (rng.standard_normal((n, 5, d)) + rng.standard_normal((n, 1, d)) + shift[y]), y


@settings(max_examples=20)
@given(st.integers(0, 999), st.sampled_from([1, 3, 7, 9, 25]), st.integers(2, 3), st.booleans())
def test_picks_what_refitting_picks_narrow_or_wide(seed, d, n_classes, awkward):
    X, y = draw(seed, 42, d, n_classes)
    if awkward:
        X[:, 3], X[:, 1, 1:] = X[:, 0], 0
    agree(LDA(), X, y, cv=2)


@pytest.mark.parametrize("n", [50, 120, 400])
@pytest.mark.parametrize("stranger", [0, 1e-6, 1.0])  # what one test trial has, unfiltered
def test_low_passed_samples_get_scikit_learns_scores(n, stranger):
    X, y = draw(n, n + 30, 40, 3)
    X = gaussian_filter1d(X, 3, truncate=9)
    X[-1] += stranger * np.random.default_rng(0).standard_normal(X.shape[1:])
    lda = _growing.GrowingLDA(X[:n], y[:n], X[n:])
    for k in range(5):
        F = X[:, : k + 1].reshape(len(X), -1)
        scores, peer = lda.scores_with(k), LDA().fit(F[:n], y[:n]).decision_function(F[n:])
        np.testing.assert_allclose(np.diff(scores)[:-1], np.diff(peer)[:-1], rtol=1e-3, atol=1e-3)
        assert scores[-1].argmax() == peer[-1].argmax()
        lda.add(k)
    assert stranger or all(Z.shape[1] < 30 for Z, _ in lda.thin.values())


def own_scorer(model, X, y):
    return model.score(X[::2], y[::2]) + np.mean(model.predict(X) == y) + 1e-7 * model.coef_.max()


@pytest.mark.parametrize("d", [3, 20])
@pytest.mark.parametrize(
    "scoring", ["roc_auc", "balanced_accuracy", "neg_log_loss", "average_precision", own_scorer]
)
def test_any_scorer(scoring, d):
    X, y = draw(0, 61, d)
    X[:, :, 0] += 1e-5 * np.arange(61)[:, None]  # keep the posteriors away from 0 and 1
    agree(LDA(), X, y, cv=3, scoring=scoring)


@pytest.mark.parametrize("model", [LDA(), GaussianNB(), LDA("lsqr", shrinkage=0.5)])
def test_the_vote_with_groups_and_any_classifier(model):
    X, _ = draw(1, 180, 2)
    y = np.where(np.arange(180) % 5 == np.arange(180) // 15 % 5, "target", "nontarget")
    X[y == "target", 2] += 1e-6
    agree(model, X, y, np.arange(180) // 15, cv=GroupKFold(3), scoring=VoteScorer(5))


@pytest.mark.parametrize("d", [3, 40])
def test_well_conditioned_data_need_no_refit(d, monkeypatch):
    monkeypatch.delattr(_growing, "unit_scatter")
    X, y = draw(0, 60, d)
    assert len(GreedyChannelSelector(cv=2, max_channels=4).fit(X, y).order_) == 4
