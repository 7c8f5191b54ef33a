"""What one fold would score with one more channel: by refitting, or by updating LDA."""

from typing import Any

import numpy as np
from scipy import special
from sklearn.base import BaseEstimator, ClassifierMixin, clone
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis
from sklearn.metrics import check_scoring

from .._folds import Fold
from .._scores import auc, balanced_accuracy
from .._validation import Array, encode_labels
from ..discriminant import CanonicalDiscriminant
from ..discriminant._core import decision_values
from ..discriminant._growing import GrowingLDA


class Refit:
    """Score one fold by the plain route."""

    def __init__(self, estimator: Any, scoring: Any, X: Array, y: Array, fold: Fold) -> None:
        self.estimator = estimator
        self.scorer = check_scoring(estimator, scoring)
        self.train, self.test = (X[rows] for rows in fold)
        self.y_train, self.y_test = (y[rows] for rows in fold)
        self.chosen: list[int] = []

    def columns(self, X: Array, channel: int) -> Array:
        return X[:, [*self.chosen, channel]].reshape(len(X), -1)

    def model_with(self, channel: int) -> Any:
        return clone(self.estimator).fit(self.columns(self.train, channel), self.y_train)

    def score_with(self, channel: int) -> float:
        return self.scorer(self.model_with(channel), self.columns(self.test, channel), self.y_test)

    def add(self, channel: int) -> None:
        self.chosen.append(channel)


class _Answers(ClassifierMixin, BaseEstimator):
    """Stands in for a fitted LDA before a scorer. It is really fitted only if asked for more."""

    def __init__(self, fold: "Update", channel: int, X: Array, scores: Array) -> None:
        self.fold = fold
        self.channel = channel
        self.X = X
        self.scores = scores
        self.classes_ = fold.classes

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        return getattr(self.fold.model_with(self.channel), name)

    def _answer(self, method: str, X: Array, known: Array) -> Array:
        return known if X is self.X else self.__getattr__(method)(X)

    def predict(self, X: Array) -> Array:
        return self._answer("predict", X, self.classes_[self.scores.argmax(axis=1)])

    def predict_proba(self, X: Array) -> Array:
        return self._answer("predict_proba", X, special.softmax(self.scores, axis=1))

    def decision_function(self, X: Array) -> Array:
        return self._answer("decision_function", X, decision_values(self.scores))


class Update(Refit):
    """Score one fold by updating LDA's factorisation."""

    def __init__(self, estimator: Any, scoring: Any, X: Array, y: Array, fold: Fold) -> None:
        super().__init__(estimator, scoring, X, y, fold)
        self.classes, codes = encode_labels(self.y_train)
        self.lda = GrowingLDA(self.train, codes, self.test)
        self.scoring = scoring
        self.truth = np.searchsorted(self.classes, self.y_test)
        self.has_auc = len(self.classes) == len(set(self.truth)) == 2

    def score_with(self, channel: int) -> float:
        scores = self.lda.scores_with(channel)
        # scikit-learn's checks would take ten times as long as the update, so the commonest
        # scores are computed here.
        if self.scoring in (None, "accuracy"):
            return np.count_nonzero(scores.argmax(axis=1) == self.truth) / len(scores)
        if self.scoring == "balanced_accuracy":
            return balanced_accuracy(self.truth, scores.argmax(axis=1))
        if self.scoring == "roc_auc" and self.has_auc:
            return auc(self.truth == 1, decision_values(scores))
        X = self.columns(self.test, channel)
        return self.scorer(_Answers(self, channel, X, scores), X, self.y_test)

    def add(self, channel: int) -> None:
        self.lda.add(channel)
        super().add(channel)


def is_plain_lda(estimator: Any) -> bool:
    kinds = (CanonicalDiscriminant, LinearDiscriminantAnalysis)
    return type(estimator) in kinds and all(
        value is default or (np.isscalar(value) and value == default)
        for value, default in zip(
            estimator.get_params().values(), type(estimator)().get_params().values()
        )
    )
