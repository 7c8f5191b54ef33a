"""The study's methods against peers, and its planted effects against their closed forms."""

import numpy as np
import pandas as pd
import pytest
from sklearn.decomposition import PCA
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis
from sklearn.feature_selection import SelectKBest
from sklearn.model_selection import GridSearchCV, StratifiedKFold
from sklearn.pipeline import make_pipeline

from bcikit._legacy.spread import spread_terms
from bcikit.datasets import simulate_motor_imagery
from bcikit.papers.head_to_head._inputs import Inputs
from bcikit.papers.when_to_select import _methods as methods
from bcikit.papers.when_to_select._borrowing import TOP_20, borrowed
from bcikit.papers.when_to_select._planting import plant, plant_pairs
from bcikit.papers.when_to_select._protocol import training_sets
from bcikit.papers.when_to_select._sources import SOURCES, with_source
from bcikit.selection import welch_t_scores

SHRUNK = LinearDiscriminantAnalysis(solver="lsqr", shrinkage="auto")


def noise(n, p, seed=0):
    rng = np.random.default_rng(seed)
    return rng.standard_normal((n, p)), np.arange(n) % 2 == 1, rng


def distance(X, y):
    gap = X[y].mean(axis=0) - X[~y].mean(axis=0)
    return np.sqrt(gap @ np.linalg.solve(np.atleast_2d(np.cov(X[y].T) + np.cov(X[~y].T)) / 2, gap))


@pytest.mark.parametrize("put, k", [(plant, 2), (plant, 16), (plant_pairs, 2), (plant_pairs, 8)])
def test_every_planted_effect_is_equally_strong(put, k):
    Z, y, rng = noise(20_000, 16)
    X = put(Z, y, k, 2.5, rng)
    assert distance(X, y) == pytest.approx(2.5, abs=0.06) and np.any(X != Z, axis=0).sum() == k
    alone = max(distance(X[:, [j]], y) for j in range(16))
    assert alone < 0.3 if put is plant_pairs else alone == pytest.approx(2.5 / k**0.5, abs=0.06)


@pytest.mark.parametrize("k", [2, 8, 32])
def test_the_number_of_relevant_features_is_recovered(k):
    people = (noise(120, 100, seed) for seed in range(20))
    terms = [spread_terms(plant(Z, y, k, 2.5, rng), y, rng) for Z, y, rng in people]
    squared, fourth = np.sum(terms, axis=0)
    assert squared / fourth == pytest.approx(k, 0.2)


def test_sources_are_equally_strong_and_lie_where_they_were_planted():
    inputs = Inputs(simulate_motor_imagery(200, sfreq=80, effect=0, random_state=0)[0])
    n_moved = {}
    for source in SOURCES:
        left, right = (  # the same trials and the same rhythm, under each hand area in turn
            with_source(inputs, np.full(200, side), source, np.random.default_rng(0))
            for side in (False, True)
        )
        gaps = pd.Series(
            (left - right).mean(0) / np.sqrt((left.var(0) + right.var(0)) / 2), inputs.names
        )
        # The amplitude is set from the two signals' powers. Their chance product adds some noise.
        assert 2 < np.linalg.norm(gaps) < 2.6
        assert gaps["C3 11-14 Hz"] > 0 > gaps["C4 11-14 Hz"]
        assert "deep" in source or gaps.idxmax().startswith("C3")
        assert "wide" in source or gaps.idxmax().endswith("11-14 Hz")
        n_moved[source] = np.sum(gaps**2) ** 2 / np.sum(gaps**4)
    assert n_moved["shallow, narrow"] < n_moved["deep, narrow"] < n_moved["deep, wide"]


def test_tuned_shrinkage_equals_scikit_learns_at_each_amount():
    Z, y, rng = noise(40, 60)
    X, _ = methods.standardised(plant(Z, y, 8, 2.5, rng), Z)
    within = np.mean([X[side].var(axis=0) for side in (y, ~y)])  # sklearn shrinks towards this
    for share, (_, values) in zip((0.9, 0.5, 0.1, 0.01, 0.001), methods.tuned(X, y, X)):
        theirs = share / (share + (1 - share) * within)
        peer = LinearDiscriminantAnalysis(solver="lsqr", shrinkage=theirs).fit(X, y)
        assert np.corrcoef(values, peer.decision_function(X))[0, 1] == pytest.approx(1)


def test_the_ranking_and_pca_equal_a_grid_search():
    Z, y, rng = noise(90, 50)
    X = plant(Z, y, 8, 2.5, rng)
    for path, step, grid in [
        (methods.ranked, SelectKBest(welch_t_scores), {"selectkbest__k": [2, 8, 32, 50]}),
        (methods.components, PCA(), {"pca__n_components": [2, 8, 32]}),
    ]:
        search = GridSearchCV(
            make_pipeline(step, SHRUNK), grid, scoring="roc_auc", cv=StratifiedKFold(3)
        )
        expected = search.fit(X[:60], y[:60]).decision_function(X[60:])
        _, values = methods.fit_and_apply(path, X[:60], y[:60], X[60:])
        np.testing.assert_allclose(values, expected, atol=1e-8)


def test_the_forward_search_equals_trying_every_candidate():
    Z, y, rng = noise(60, 9)
    X = plant(Z @ rng.normal(size=(9, 9)), y, 4, 2.5, rng)
    pairs = [[a, b] for a in range(9) for b in range(a)]
    keep = max(pairs, key=lambda pair: distance(X[:, pair], y))
    while len(keep) < 4:
        keep.append(max(set(range(9)) - set(keep), key=lambda j: distance(X[:, [*keep, j]], y)))
    found, values = list(methods.forward(X, y, X))[1]
    assert set(found) == set(keep)
    assert np.array_equal(
        values > 0, LinearDiscriminantAnalysis().fit(X[:, keep], y).predict(X[:, keep])
    )


def test_only_the_search_finds_a_pair_and_the_lasso_finds_a_sparse_effect():
    Z, y, rng = noise(60, 100)
    for put, path, finds in [
        (plant_pairs, methods.forward, True),
        (plant_pairs, methods.ranked, False),
        (plant, methods.lasso, True),
    ]:
        X = put(Z, y, 2, 2.5, rng)
        first, _ = next(path(X, y, X))
        assert (set(first) == set(np.flatnonzero(np.any(X != Z, axis=0)))) == finds


@pytest.mark.parametrize("name", methods.SHRUNK | methods.UNSHRUNK)
def test_nothing_depends_on_the_other_test_trials_and_flat_columns_work(name):
    Z, y, rng = noise(40, 12)
    X, path = plant(Z, y, 2, 2.5, rng), (methods.SHRUNK | methods.UNSHRUNK)[name]
    X[:, 0], X[:, 1] = 3, X[:, 2]
    first, second = (
        methods.fit_and_apply(path, seen, y[:30], unseen)[1][0]
        for test in (X[30:], np.vstack([X[30], 9 + X[:5]]))
        for seen, unseen in [methods.standardised(X[:30], test)]
    )
    assert first == pytest.approx(second)


def test_training_sets_keep_the_classes_shares_and_need_enough_of_each():
    y, rows = np.arange(180) % 6 == 0, np.arange(180)
    sets = dict(
        training_sets([(rows[:120], rows[120:])], y, (30, 60, 240), np.random.default_rng(0))
    )
    ((train, _),) = sets.pop(60)
    assert not sets and (len(set(train)), y[train].sum()) == (60, 10) and train.max() < 120


def test_a_borrowed_ranking_is_not_the_persons_own():
    """Five people share one feature. The sixth has another, which only they could have found."""
    people = []
    for who in range(6):
        X, y, _ = noise(60, 300, who)
        X[:, int(who == 5)] += 8 * y
        labels = {"y": y, "y_control": y, "group": np.arange(60) // 20}
        people.append(pd.DataFrame(X).assign(data="made up", subject=who, **labels))
    table, ranking = borrowed(pd.concat(people, ignore_index=True), "y")
    score = table[table["method"] == TOP_20].set_index("subject")["score"]
    assert ranking["feature"].tolist()[:2] == [0, 1] and score[:5].min() > 0.95 > 0.7 > score[5]
