"""Canonical discriminant functions and Wilks' lambda: Dias et al. (2009), section 3.3."""

from typing import NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike
from scipy import special
from sklearn.base import (
    BaseEstimator,
    ClassifierMixin,
    ClassNamePrefixFeaturesOutMixin,
    TransformerMixin,
)
from sklearn.utils.validation import check_X_y

from .._validation import Array, check_number, checked, checked_after_fit, encode_labels
from ._core import class_means, decision_values, whitener


class CanonicalDiscriminant(
    ClassNamePrefixFeaturesOutMixin, ClassifierMixin, TransformerMixin, BaseEstimator
):
    """Fisher's discriminant: project as in equation 4, then take the likeliest class.

    Its posteriors are those of scikit-learn's ``LinearDiscriminantAnalysis()``. It is much the
    quicker of the two on large matrices, and it takes flat or collinear columns without a warning.

    Attributes
    ----------
    classes_, priors_ : array (n_classes,)
    scalings_ : array (n_features, n_functions)
        The coefficients b of at most ``n_classes - 1`` functions, each with unit variance within
        the classes.
    eigenvalues_ : array (n_functions,)
        Between-class over within-class scatter along each function, largest first.
    centroids_ : array (n_classes, n_functions)
        The class means after ``transform``.

    Examples
    --------
    >>> model = CanonicalDiscriminant().fit([[0.0], [2.0], [4.0], [6.0]], list("aabb"))
    >>> model.predict_proba([[3.0]]).round(2).tolist()
    [[0.5, 0.5]]
    """

    def fit(self, X: ArrayLike, y: ArrayLike) -> Self:
        """Learn from ``X``, (n_samples, n_features), and the labels."""
        data, labels = checked(self, X, y)
        self.classes_, codes = encode_labels(labels)
        counts, means = class_means(data, codes)
        self.priors_ = counts / len(data)
        self.mean_ = data.mean(axis=0)
        W = whitener(data - means[codes], data)
        between = np.sqrt(self.priors_)[:, None] * (means - self.mean_) @ W
        _, strength, axes = np.linalg.svd(between, full_matrices=False)
        scalings = W @ axes[: len(counts) - 1].T
        centroids = (means - self.mean_) @ scalings
        signs = np.where(centroids[-1] < 0, -1, 1)  # the last class lies on the positive side
        self.scalings_ = scalings * signs
        self.centroids_ = centroids * signs
        self.eigenvalues_ = strength[: len(counts) - 1] ** 2
        self._n_features_out = len(signs)
        self._rank = W.shape[1]
        return self

    def _project(self, X: ArrayLike) -> Array:
        return (checked_after_fit(self, X) - self.mean_) @ self.scalings_

    def _log_joint(self, X: ArrayLike) -> Array:
        closeness = self._project(X) @ self.centroids_.T - 0.5 * np.sum(self.centroids_**2, axis=1)
        return closeness + np.log(self.priors_)

    def transform(self, X: ArrayLike) -> Array:
        """Return the canonical scores Z, (n_samples, n_functions)."""
        return self._project(X)

    def decision_function(self, X: ArrayLike) -> Array:
        """Return the log odds of the second class; with more classes, one score for each."""
        return decision_values(self._log_joint(X))

    def predict_proba(self, X: ArrayLike) -> Array:
        """Return the posterior probabilities, (n_samples, n_classes)."""
        return special.softmax(self._log_joint(X), axis=1)

    def predict(self, X: ArrayLike) -> Array:
        """Return the class with the highest posterior."""
        best = self._log_joint(X).argmax(axis=1)
        return self.classes_[best]


class _WilksResult(NamedTuple):
    statistic: float
    pvalue: float
    critical: float


def wilks_lambda(X: ArrayLike, y: ArrayLike, *, alpha: float = 0.01) -> _WilksResult:
    """Return Wilks' Λ = det(within scatter) / det(total scatter), and its significance.

    Λ is near 1 when the class means coincide, and near 0 when they are far apart. The test is
    Rao's F, which is exact for two or three Gaussian classes. It is valid only for columns that
    were chosen without looking at these labels.

    Parameters
    ----------
    X : array (n_samples, n_features)
    y : array (n_samples,)
    alpha : float
        The level of the critical value. The default gives the paper's W99.

    Returns
    -------
    statistic, pvalue, critical : float
        As a named tuple. A Λ below ``critical`` is significant.

    Examples
    --------
    >>> round(wilks_lambda([[0.0], [2.0], [4.0], [6.0]], list("aabb")).statistic, 3)
    0.2
    """
    check_number("alpha", alpha, 0, 1, above=True)
    data, labels = check_X_y(X, y, dtype=np.float64)
    return wilks_of(CanonicalDiscriminant().fit(data, labels), data, alpha)


def wilks_of(model: CanonicalDiscriminant, data: Array, alpha: float = 0.01) -> _WilksResult:
    """As ``wilks_lambda``, from a discriminant that is already fitted to these data."""
    n = len(data)
    p = model._rank
    h = len(model.classes_) - 1
    if whitener(data - model.mean_, data).shape[1] > p:
        raise ValueError(
            "The within-class scatter is singular, so Wilks' lambda is 0 whatever the labels. "
            f"Use at most {n - h - 1} columns, and none that is constant within every class."
        )
    if p == 0:
        return _WilksResult(1.0, 1.0, 0.0)
    statistic = float(np.prod(1 / (1 + model.eigenvalues_)))
    s = np.sqrt((p**2 * h**2 - 4) / (p**2 + h**2 - 5)) if p**2 + h**2 > 5 else 1.0
    # Rao's F in another form: without a class difference, lambda ** (1 / s) follows a beta law.
    shape = (s * (n - 1 - (p + h + 1) / 2) - p * h / 2 + 1) / 2, p * h / 2
    pvalue = special.betainc(*shape, statistic ** (1 / s))
    critical = special.betaincinv(*shape, alpha)
    return _WilksResult(statistic, float(pvalue), float(critical**s))
