"""Sparse PCA by d'Aspremont et al. (2007): Lan et al. (2010), section II.B."""

import warnings
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike
from sklearn.base import BaseEstimator, ClassNamePrefixFeaturesOutMixin, TransformerMixin
from sklearn.exceptions import ConvergenceWarning

from .._validation import Array, check_count, check_number, checked, checked_after_fit


def _nearest_density(M: Array) -> Array:
    """Return the nearest matrix that is positive semi-definite with trace 1."""
    values, vectors = np.linalg.eigh(M)
    # Lower all eigenvalues by one amount, so that those which stay positive add up to 1.
    shifts = (values[::-1].cumsum() - 1) / np.arange(1, len(M) + 1)
    values -= shifts.max()
    first = values.searchsorted(0, "right")
    return vectors[:, first:] * values[first:] @ vectors[:, first:].T


def _relaxation(S: Array, rho: float, max_iter: int, tol: float) -> tuple[Array, float, int]:
    """Maximise tr(S X) - rho |X|_1 by ADMM. Return a sparse X, its value and the iterations.

    X is kept feasible and its twin Y sparse, and ``step * U`` pulls them together.
    """
    Y = np.zeros_like(S)
    U = np.zeros_like(S)
    step = max(rho, 0.05) * np.linalg.norm(S) * 4
    for iteration in range(1, max_iter + 1):
        X = _nearest_density(Y - U + S / step)
        U += 1.7 * X - 0.7 * Y  # over-relaxed, which about halves the iterations
        Y = U - U.clip(-rho / step, rho / step)
        U -= Y
        if iteration % 5 == 0 or iteration == max_iter:
            value = np.sum(S * X) - rho * np.abs(X).sum()
            # No entry of step * U exceeds rho, so this bounds the optimum from above.
            if np.linalg.eigvalsh(S - step * U)[-1] - value <= tol * max(value, 0.01):
                break
    else:
        message = "DSPCA stopped short of its tolerance. Raise max_iter or tol."
        warnings.warn(message, ConvergenceWarning, stacklevel=3)
    return Y if Y.any() else X, float(value), iteration


class DSPCA(ClassNamePrefixFeaturesOutMixin, TransformerMixin, BaseEstimator):
    """Principal components with few non-zero loadings, from a semidefinite relaxation.

    Each component is the leading eigenvector of the X that maximises tr(ΣX) − ρ‖X‖₁, with
    tr X = 1 and X positive semi-definite. It is then projected out of the covariance Σ.
    scikit-learn's ``SparsePCA`` solves a different problem. Every iteration takes an
    eigendecomposition, so this suits up to a few hundred features.

    Parameters
    ----------
    n_components : int
        At most ``n_features`` are returned. Those for which no variance is left are zero.
    rho : float, 0 to 1
        The penalty, as a share of the largest variance left in Σ, so the unit does not matter.
        0 gives PCA, and 1 single features.
    max_iter : int
    tol : float
        Stop when the objective is proved to be within this share of the optimum.

    Attributes
    ----------
    components_ : array (n_components, n_features)
    penalties_, objectives_ : array (n_components,)
        The ρ of each component's problem, and the value reached, in the units of Σ.
    mean_ : array (n_features,)
    n_iter_ : int
        The most iterations that a component took.

    Examples
    --------
    >>> X = np.random.default_rng(0).standard_normal((500, 6))
    >>> X[:, 1] += 3 * X[:, 4]
    >>> X[:, 4] *= 3
    >>> np.flatnonzero(DSPCA(1).fit(X).components_[0]).tolist()
    [1, 4]
    """

    def __init__(
        self, n_components: int = 10, rho: float = 0.3, *, max_iter: int = 5000, tol: float = 1e-3
    ) -> None:
        self.n_components = n_components
        self.rho = rho
        self.max_iter = max_iter
        self.tol = tol

    def fit(self, X: ArrayLike, y: Any = None) -> Self:
        """Find the components of ``X``, (n_samples, n_features)."""
        check_count("n_components", self.n_components)
        check_count("max_iter", self.max_iter)
        check_number("rho", self.rho, 0, 1)
        check_number("tol", self.tol, above=True)
        data = checked(self, X, ensure_min_samples=2)
        self.mean_ = data.mean(axis=0)
        p = data.shape[1]
        S = np.atleast_2d(np.cov(data - data[0], rowvar=False))
        self._n_features_out = min(self.n_components, p)
        self.n_iter_ = 0
        self.components_ = np.zeros((self._n_features_out, p))
        self.penalties_, self.objectives_ = np.zeros((2, self._n_features_out))
        floor = 1e-12 * S.max()
        for k in range(self._n_features_out):
            scale = S.diagonal().max()
            if scale <= floor:
                break

            # Solve the semidefinite relaxation.
            solution, value, n_iter = _relaxation(S / scale, self.rho, self.max_iter, self.tol)

            # The component is the solution's leading eigenvector, with its largest entry positive.
            v = np.linalg.eigh(solution).eigenvectors[:, -1]
            v[np.abs(v) < 1e-6] = 0
            sign = np.sign(v[np.abs(v).argmax()])
            v = v * sign / np.linalg.norm(v)
            self.components_[k] = v
            self.penalties_[k] = self.rho * scale
            self.objectives_[k] = value * scale
            self.n_iter_ = max(self.n_iter_, n_iter)

            # Deflation: project the component out of the covariance, from both sides.
            S = S - np.outer(v, v @ S)
            S -= np.outer(S @ v, v)
        return self

    def transform(self, X: ArrayLike) -> Array:
        """Return the scores, (n_samples, n_components)."""
        data = checked_after_fit(self, X)
        return (data - self.mean_) @ self.components_.T
