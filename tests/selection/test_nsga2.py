import random

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis as LDA
from sklearn.ensemble import VotingClassifier
from sklearn.metrics import cohen_kappa_score
from sklearn.model_selection import GroupKFold, ShuffleSplit, cross_val_score
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import FunctionTransformer

from bcikit.discriminant import VotingLDA
from bcikit.selection import NSGA2Selector, NSGA2Voting
from bcikit.selection._evolve import decode


def draw(n, p=24):
    rng = np.random.default_rng(n)
    y = np.array(["feet", "left", "right", "left"])[np.arange(n) % 4]
    return 1e-6 * (5 + rng.standard_normal((n, p)) + 0.5 * (y == "left")[:, None]), y


def committee(blocks):
    voters = [make_pipeline(FunctionTransformer(lambda X, b=b: X[:, b]), LDA()) for b in blocks]
    return VotingClassifier([(str(i), voter) for i, voter in enumerate(voters)])


def assert_costs(search, blocks_of, X, y, **folds):
    for row in search.history_.drop_duplicates("selected")[:8].itertuples():
        model = committee(blocks_of(list(row.selected)))
        assert row.c1 == pytest.approx(1 - cohen_kappa_score(y, model.fit(X, y).predict(X)))
        assert row.c2 == pytest.approx(1 - cross_val_score(model, X, y, **folds).mean())


@pytest.mark.parametrize("n", [16, 61])  # with 16, subsets are wider than the training folds
@pytest.mark.parametrize("cv", [4, GroupKFold(3), ShuffleSplit(3, train_size=0.8, random_state=0)])
@pytest.mark.filterwarnings("ignore:The groups parameter")
def test_opt1_costs_are_scikit_learns(n, cv):
    X, y = draw(n)
    X[:, 3], X[:, 4], X[:, 5] = X[:, 2], 0, np.arange(n) == 1
    groups = None if cv == 4 else np.arange(n) // 4
    search = NSGA2Selector(30, 8, 2, cv, 0).fit(X, y, groups)
    assert_costs(search, lambda subset: [subset], X, y, cv=cv, groups=groups)


@pytest.mark.parametrize("select", ["voters", "inputs"])
def test_opt2_and_opt3_are_scikit_learns_committees(select):
    (X, y), blocks = draw(48), np.arange(24).reshape(6, 4)
    model = NSGA2Voting(
        4, select, max_features=3, pop_size=8, n_generations=2, cv=3, random_state=0
    )
    blocks_of = blocks.__getitem__ if select == "voters" else lambda subset: blocks[:, subset]
    assert_costs(model.fit(X, y), blocks_of, X, y, cv=3)
    peer, new = committee(blocks_of(list(model.front_["selected"][0]))).fit(X, y), draw(50)[0]
    np.testing.assert_array_equal(model.predict(new), peer.predict(new))


def test_opt0_votes_and_breaks_ties_as_scikit_learn_does():
    (X, y), new = draw(48), draw(200)[0]
    peer = committee(np.arange(24).reshape(4, 6)).fit(X, y)
    np.testing.assert_array_equal(VotingLDA(6).fit(X, y).predict(new), peer.predict(new))


def planted_search(seed):
    X, y = np.random.default_rng(seed).standard_normal((200, 60)), np.arange(200) % 2
    X[:, [5, 30, 50]] += 1.3 * y[:, None]
    return NSGA2Selector(8, random_state=seed).fit(X, y)


def test_finds_planted_features_in_most_searches():
    found = [planted_search(seed).get_support()[[5, 30, 50]] for seed in range(10)]
    assert np.mean(found) > 0.85  # a blind choice of 8 finds 0.13


def test_the_front_is_true_and_the_best_is_never_lost():
    search = planted_search(0)
    assert search.history_["n_selected"].max() <= 8
    assert search.history_.groupby("generation")["c2"].min().is_monotonic_decreasing
    last = search.history_.query("generation == 50")[["c1", "c2"]].to_numpy()
    for point in search.front_[["c1", "c2"]].to_numpy():
        assert not ((last <= point).all(axis=1) & (last < point).any(axis=1)).any()


def test_a_seed_repeats_and_global_state_is_untouched():
    def state():
        return random.getstate(), np.random.get_state()[1].tolist(), np.random.get_state()[2]  # noqa: NPY002

    before = state()
    first, again, other, _ = (
        NSGA2Selector(5, 10, 5, random_state=seed).fit(*draw(48)).history_
        for seed in (1, 1, 2, None)
    )
    pd.testing.assert_frame_equal(first, again)
    assert not first.equals(other) and state() == before


@given(arrays(float, (3, 6), elements=st.floats(0, 1)), st.integers(1, 9))
def test_any_genes_decode_to_a_distinct_non_empty_subset(genes, n_items):
    for row in decode(genes, n_items):
        assert 0 < len(set(row[row >= 0])) == np.sum(row >= 0) and row.max() < n_items
