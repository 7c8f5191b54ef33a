"""The fast LDA paths against refitting scikit-learn. Each race first compares the answers."""

from collections.abc import Iterator

import numpy as np
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis as LDA
from sklearn.model_selection import LeaveOneOut, cross_val_score

from bcikit.datasets import make_correlated_pairs
from bcikit.selection import VariableSubsetSelector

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
