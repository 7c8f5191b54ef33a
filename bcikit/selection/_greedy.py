"""Greedy ranking of channels: Lan et al. (2010), section I.C."""

from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike
from sklearn.utils import check_consistent_length, column_or_1d
from sklearn.utils.validation import check_is_fitted

from .._epochs import EpochsTransformer, feature_names
from .._folds import make_folds
from .._progress import progress
from .._supervised import Supervised
from .._validation import Array, check_count, encode_labels
from ..discriminant import CanonicalDiscriminant
from ._base import best_first
from ._candidates import Refit, Update, is_plain_lda


class GreedyChannelSelector(EpochsTransformer, Supervised):
    """Rank channels by adding, at each step, the one that raises the score most.

    Among equal scores, the first channel wins. With plain LDA nothing is refitted, unless the
    chosen columns are all but collinear, as the undecimated samples of a low-passed signal are.

    Parameters
    ----------
    estimator : classifier, optional
        By default LDA. Any other is refitted for every candidate.
    cv : int, splitter or list of (train, test)
        A number means stratified folds in the trials' order, or by ``groups`` if ``fit`` gets them.
    scoring : str or callable, optional
        Any scikit-learn scorer, or an ``evaluation.VoteScorer``. By default, accuracy.
    max_channels : int, optional
        Stop the search after this many.

    Attributes
    ----------
    order_ : array of int
        The channels, in the order in which they were added.
    scores_ : array like ``order_``
        ``scores_[k - 1]`` is the mean score over the folds with ``order_[:k]``. These folds guided
        the search, so it is optimistic.
    n_channels_ : int
        The fewest channels with the highest score: those that ``transform`` keeps.

    Examples
    --------
    >>> X, y = np.random.default_rng(0).standard_normal((100, 5, 3)), np.arange(100) % 2
    >>> X[:, 3, 0] += 9 * y
    >>> selector = GreedyChannelSelector().fit(X, y)
    >>> selector.get_support(indices=True).tolist(), selector.transform(X).shape
    ([3], (100, 3))
    """

    _needs_samples = False

    def __init__(
        self,
        estimator: Any = None,
        *,
        cv: Any = 5,
        scoring: Any = None,
        max_channels: int | None = None,
    ) -> None:
        self.estimator = estimator
        self.cv = cv
        self.scoring = scoring
        self.max_channels = max_channels

    def fit(self, X: Any, y: ArrayLike, groups: ArrayLike | None = None) -> Self:
        """Rank the channels of ``X``, (n_trials, n_channels, n_components)."""
        X = self._fit_epochs(X)
        labels = column_or_1d(y)
        check_consistent_length(X, labels)
        encode_labels(labels)
        if self.max_channels is not None:
            check_count("max_channels", self.max_channels)
        estimator = CanonicalDiscriminant() if self.estimator is None else self.estimator
        # Update gives the scores of Refit, which fits the estimator afresh for every candidate.
        route = Update if is_plain_lda(estimator) else Refit
        folds = [
            route(estimator, self.scoring, X, labels, f)
            for f in make_folds(self.cv, labels, groups)
        ]

        left = list(range(X.shape[1]))
        order = []
        path = []
        for _ in progress(range(X.shape[1])[: self.max_channels], "Ranking channels"):
            scores = np.array([[fold.score_with(c) for c in left] for fold in folds]).mean(axis=0)
            if not np.isfinite(scores).all():
                raise ValueError("The scorer returned NaN. Does every test fold hold every class?")
            best = best_first(scores)[0]
            order.append(left.pop(best))
            path.append(scores[best])
            for fold in folds:
                fold.add(order[-1])
        self.order_ = np.array(order)
        self.scores_ = np.array(path)
        self.n_channels_ = int(best_first(self.scores_)[0]) + 1
        return self

    def get_support(self, indices: bool = False) -> Array:
        """Return the kept channels, as a mask or as sorted indices."""
        check_is_fitted(self)
        mask = np.isin(np.arange(self.n_features_in_), self.order_[: self.n_channels_])
        return np.flatnonzero(mask) if indices else mask

    def transform(self, X: Any) -> Array:
        """Return the kept channels side by side, (n_trials, n_kept * n_components)."""
        X = self._check_epochs(X)
        return X[:, self.get_support()].reshape(len(X), -1)

    def get_feature_names_out(self, input_features: Any = None) -> Array:
        """Return names such as ``"Pz 0"``: each kept channel, with its components from 0."""
        kept = np.array(self._channels(input_features))[self.get_support()]
        return feature_names(kept, range(self.n_times_in_))
