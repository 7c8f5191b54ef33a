"""Inputs that would give a wrong score without a word. Each gets the right one, or is named."""

import tracemalloc

import numpy as np
import pandas as pd
import pytest
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis as LDA
from sklearn.feature_selection import RFE, SelectKBest, f_classif
from sklearn.linear_model import LogisticRegression
from sklearn.model_selection import GroupKFold, KFold, StratifiedKFold, TimeSeriesSplit
from sklearn.pipeline import make_pipeline

from bcikit.discriminant._shrunk import ShrunkLDA
from bcikit.evaluation import audit, selection_curve

pytestmark = pytest.mark.filterwarnings("error")
PIPELINE = make_pipeline(SelectKBest(k=3), LDA())


@pytest.fixture
def table():
    X, y = np.random.default_rng(0).standard_normal((120, 12)), np.arange(120) % 2
    X[:, 6:] += 0.8 * y[:, None]
    return X, y


@pytest.mark.parametrize("beside", [np.zeros(120), np.linspace(20, 70, 120)], ids=["flat", "age"])
def test_powers_in_volts_beside_another_column_gain_nothing_by_selection(table, beside):
    X, y = table
    curve = selection_curve(np.column_stack([1e-12 * X, beside]), y, n_features=[6])
    assert curve["score"].iloc[-1] > 0.78 and curve["low"][0] < 0


def test_a_column_that_copies_the_label_is_perfect_alone_and_among_the_others(table):
    X, y = table
    curve = selection_curve(np.column_stack([X, y]), y, n_features=[1, 2])
    assert curve["score"].tolist() == [1, 1, 1]


def test_tiny_scores_keep_their_order(table):
    X, y = table
    X[:, 3] += 2 * y
    X[:, 9] += 9 * y
    curve = selection_curve(X, y, ranking=lambda X, y: -f_classif(X, y)[1], n_features=[1])
    assert curve["score"][0] == 1


def test_a_ranking_with_ties_is_named_but_copies_and_flat_columns_are_not(table):
    X, y = table
    with pytest.warns(UserWarning, match="order of the columns"):
        selection_curve(X, y, ranking=RFE(LogisticRegression()), n_features=[1], cv=3)
    curve = selection_curve(np.hstack([X, X, 0 * X]), y, n_features=[1, 3, 30], cv=3)
    assert curve["score"].iloc[-2] == curve["score"].iloc[-1]


def test_many_more_features_than_trials_need_no_square_matrix():
    X, y = np.random.default_rng(0).standard_normal((60, 19_200)), np.arange(60) % 2
    tracemalloc.start()
    ShrunkLDA().fit(X, y)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 10 * X.nbytes


def test_a_splitter_that_ignores_the_groups_is_refused(table):
    X, y, people = *table, np.arange(120) // 20
    with pytest.warns(match="ignored"), pytest.raises(ValueError, match="both sides"):
        selection_curve(X, y, people, cv=StratifiedKFold(4, shuffle=True, random_state=0))
    assert len(selection_curve(X, y, people, cv=GroupKFold(3), n_features=[2])) == 2


@pytest.mark.parametrize("tool", [selection_curve, lambda *a, **k: audit(PIPELINE, *a, **k)])
class TestBothTools:
    @pytest.mark.parametrize("gap", [np.nan, None, pd.NA])
    def test_missing_groups_and_labels(self, tool, table, gap):
        (X, y), people = table, pd.Series(np.arange(120) // 20, dtype=object)
        people[7] = gap
        with pytest.raises(ValueError, match="groups is missing for 1 trials, first at index 7"):
            tool(X, y, groups=people, cv=4)
        with pytest.raises(ValueError, match="y is missing"):
            tool(X, people)

    def test_copied_trials(self, tool, table):
        X, y = table
        with pytest.warns(UserWarning, match="120 of the 240 trials are copies"):
            tool(np.vstack([X, X]), np.r_[y, y], cv=2)

    def test_accuracy_with_a_rare_class(self, tool, table):
        rare = np.arange(120) % 6 == 0
        with pytest.warns(UserWarning, match=r"accuracy of 0\.83"):
            tool(table[0], rare, scoring="accuracy", cv=2)
        tool(table[0], rare, scoring="balanced_accuracy", cv=2)


def test_rows_of_a_few_ratings_repeat_by_chance_and_are_no_copies(table):
    assert len(audit(PIPELINE, table[0][:, :4] > 0, table[1], cv=2)) == 2


@pytest.mark.parametrize("cv", [KFold(4), TimeSeriesSplit(3)])
def test_folds_in_order_are_not_called_shuffled(table, cv):
    assert set(audit(PIPELINE, *table, cv=cv)["folds"]) == {"given"}
