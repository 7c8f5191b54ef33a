"""PCA with its size chosen by leave-one-out: Yu et al. (2014), section 3."""

from typing import Self

import numpy as np
from numpy.typing import ArrayLike
from sklearn.base import ClassNamePrefixFeaturesOutMixin, TransformerMixin
from sklearn.utils.extmath import svd_flip

from .._progress import progress
from .._supervised import Supervised
from .._validation import Array, check_number, checked, checked_after_fit, encode_labels
from ._loo_svm import GrowingSVM


class LeaveOneOutPCA(ClassNamePrefixFeaturesOutMixin, TransformerMixin, Supervised):
    """Keep as many principal components as give a linear SVM its best leave-one-out accuracy.

    PCA is fitted once, and only the SVM is left-one-out (equation 19). Among ties, the fewest
    components win. Like the SVM itself, the result depends on the scale of the features. It suits
    log powers, which a change of unit only shifts.

    The SVMs are solved to scikit-learn's tolerance. With a handful of trials, that can leave an
    SVM's bias loose enough for its ``SVC`` to count one trial differently.

    For the paper's other rule, 90% of the variance, use ``sklearn.decomposition.PCA(0.9)``.

    Parameters
    ----------
    C : float
        The SVM's penalty on errors.

    Attributes
    ----------
    n_components_ : int
    scores_ : array (min(n_samples - 1, n_features),)
        ``scores_[k - 1]`` is the accuracy, 0 to 1, with k components. A class with a single trial
        counts as missed.
    components_ : array (n_components, n_features)
    mean_ : array (n_features,)

    Examples
    --------
    The classes differ along the second component only:

    >>> y = np.arange(40) % 2
    >>> X = np.random.default_rng(0).normal(0, [9, 0.1, 0.1], (40, 3)) + np.outer(y, [0, 3, 0])
    >>> LeaveOneOutPCA().fit(X, y).n_components_
    2
    """

    def __init__(self, C: float = 1.0) -> None:
        self.C = C

    def fit(self, X: ArrayLike, y: ArrayLike) -> Self:
        """Choose the components of ``X``, (n_samples, n_features)."""
        check_number("C", self.C, above=True)
        data, labels = checked(self, X, y)
        _, codes = encode_labels(labels)

        # The principal components, and each trial's score on them.
        self.mean_ = data.mean(axis=0)
        left, strength, axes = np.linalg.svd(data - self.mean_, full_matrices=False)
        left, axes = svd_flip(left, axes, u_based_decision=False)
        projections = (left * strength)[:, : len(data) - 1]

        # Equation 19, for one component, for two, and so on. This equals refitting scikit-learn's
        # linear SVC without each trial in turn.
        svm = GrowingSVM(codes, float(self.C))
        accuracies = []
        for projection in progress(projections.T, "Components"):
            svm.add(projection)
            accuracies.append(svm.leave_one_out_accuracy())
        self.scores_ = np.array(accuracies)

        # Keep the number with the best accuracy.
        self.n_components_ = self._n_features_out = int(self.scores_.argmax()) + 1
        self.components_ = axes[: self.n_components_]
        return self

    def transform(self, X: ArrayLike) -> Array:
        """Return the scores, (n_samples, ``n_components_``)."""
        data = checked_after_fit(self, X)
        return (data - self.mean_) @ self.components_.T
