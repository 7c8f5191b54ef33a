"""The fast LDA paths against refitting scikit-learn. Each race first compares the answers."""

from collections.abc import Iterator

import numpy as np
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis as LDA
from sklearn.feature_selection import SelectKBest
from sklearn.model_selection import LeaveOneOut, StratifiedKFold, cross_val_score
from sklearn.pipeline import make_pipeline

from bcikit.datasets import make_correlated_pairs
from bcikit.discriminant import lda_error_curve
from bcikit.evaluation import selection_curve
from bcikit.selection import VariableSubsetSelector, welch_t_scores

from .timing import Row, race, timed


def variable_subsets() -> Iterator[Row]:
    X, y, _ = make_correlated_pairs(80, 79, 6, random_state=0)
    ours, selector = timed(lambda: VariableSubsetSelector().fit(X, y))
    prefixes = [X[:, selector.order_[: f + 1]] for f in range(len(selector.order_))]
    theirs, errors = timed(
        lambda: [1 - cross_val_score(LDA(), part, y, cv=LeaveOneOut()).mean() for part in prefixes]
    )
    np.testing.assert_allclose(selector.errors_, errors)
    yield race("`VariableSubsetSelector.fit`, 80 × 79", "`cross_val_score`", ours, theirs, 300)


def error_curve() -> Iterator[Row]:
    X, y, _ = make_correlated_pairs(5000, 200, 20, random_state=0)
    X, X_test, y, y_test = X[:4500], X[4500:], y[:4500], y[4500:]
    ours, curve = timed(lambda: lda_error_curve(X, y, X_test, y_test))
    theirs, errors = timed(
        lambda: [1 - LDA().fit(X[:, :f], y).score(X_test[:, :f], y_test) for f in range(1, 201)]
    )
    np.testing.assert_allclose(curve, errors)
    yield race("`lda_error_curve`, 4,500 × 200", "refitting scikit-learn", ours, theirs, 20)


def selecting() -> Iterator[Row]:
    X, y, _ = make_correlated_pairs(180, 384, 6, random_state=0)
    folds, shrunk = list(StratifiedKFold(10).split(X, y)), LDA(solver="lsqr", shrinkage="auto")
    ours, curve = timed(lambda: selection_curve(X, y, cv=folds))
    models = [make_pipeline(SelectKBest(welch_t_scores, k=k), shrunk) for k in curve["n_features"]]
    theirs, scores = timed(lambda: [cross_val_score(m, X, y, cv=folds).mean() for m in models])
    np.testing.assert_allclose(curve["score"], scores)
    yield race("`selection_curve`, 180 × 384", "`cross_val_score`", ours, theirs, 5)
