"""Sparse coding and learnt dictionaries: the baselines of Ortega et al. (2016), Figure 4."""

from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike
from sklearn.base import BaseEstimator, ClassNamePrefixFeaturesOutMixin, TransformerMixin
from sklearn.utils.validation import check_array

from .._progress import progress
from .._supervised import Supervised
from .._validation import (
    Array,
    Rng,
    Seed,
    check_count,
    checked,
    checked_after_fit,
    column_blocks,
    encode_labels,
)


def sparse_code(X: ArrayLike, dictionary: ArrayLike, n_nonzero: int) -> Array:
    """Write each row as a sum of a few atoms, by orthogonal matching pursuit (OMP).

    OMP adds the atom most like what is still unexplained, refits all weights, and repeats.

    Parameters
    ----------
    X : array (n_samples, n_features)
    dictionary : array (n_atoms, n_features)
        Rows of length 1.
    n_nonzero : int
        The most atoms for one row.

    Returns
    -------
    codes : array (n_samples, n_atoms)
        ``codes @ dictionary`` approximates ``X``.

    Examples
    --------
    >>> sparse_code([[1.0, -5.0, 3.0]], np.eye(3), 2)
    array([[ 0., -5.,  3.]])
    """
    from ._omp import pursue  # numba is slow to import

    check_count("n_nonzero", n_nonzero)
    data, atoms = (check_array(matrix, dtype=np.float64) for matrix in (X, dictionary))
    if data.shape[1] != atoms.shape[1]:
        raise ValueError(f"X has {data.shape[1]} columns, but the atoms have {atoms.shape[1]}.")
    return pursue(atoms @ atoms.T, data @ atoms.T, int(min(n_nonzero, len(atoms))))


def _unit_rows(rows: Array, rng: Rng) -> Array:
    rows = np.where(rows.any(axis=-1, keepdims=True), rows, rng.standard_normal(rows.shape))
    return rows / np.linalg.norm(rows, axis=-1, keepdims=True)


def _update_atoms(X: Array, atoms: Array, codes: Array) -> None:
    """Refit each atom and its weights, in place, to what the other atoms leave unexplained.

    That is the leading singular pair of a residual E, found by power iteration from the old
    atom (Rubinstein, Zibulevsky and Elad 2008). E itself is never formed.
    """
    for k in np.flatnonzero(codes.any(axis=0)):
        users = np.flatnonzero(codes[:, k])
        signals = X[users]
        others = codes[users]
        weights = codes[users, k]
        others[:, k] = 0
        for _ in range(2):
            atom = weights @ signals - weights @ others @ atoms
            if not atom.any():
                break
            atoms[k] = atom / np.linalg.norm(atom)
            weights = signals @ atoms[k] - others @ (atoms @ atoms[k])
        codes[users, k] = weights


class KSVD(ClassNamePrefixFeaturesOutMixin, TransformerMixin, BaseEstimator):
    """Learn a dictionary in which every sample is a sum of a few atoms (Aharon et al. 2006).

    It alternates ``sparse_code`` with an update of each atom. An atom that is unused, or that
    copies another, starts again from a sample that is badly explained.

    Parameters
    ----------
    n_atoms, n_nonzero, max_iter : int
    random_state : int, Generator or None
        Picks the samples that serve as the first atoms.

    Attributes
    ----------
    components_ : array (n_atoms, n_features)
        Rows of length 1.
    errors_ : array (max_iter,)
        The share of the data's energy left unexplained after each iteration.

    Examples
    --------
    >>> X = np.repeat(np.eye(3), 10, axis=0) * np.arange(1, 31)[:, None]
    >>> model = KSVD(3, 1, random_state=0).fit(X)
    >>> bool(np.allclose(model.transform(X) @ model.components_, X))
    True
    """

    def __init__(
        self,
        n_atoms: int = 30,
        n_nonzero: int = 7,
        *,
        max_iter: int = 30,
        random_state: Seed = None,
    ) -> None:
        self.n_atoms = n_atoms
        self.n_nonzero = n_nonzero
        self.max_iter = max_iter
        self.random_state = random_state

    def fit(self, X: ArrayLike, y: Any = None) -> Self:
        """Learn the atoms of ``X``, (n_samples, n_features)."""
        check_count("n_atoms", self.n_atoms)
        check_count("max_iter", self.max_iter)
        data = checked(self, X)
        rng = np.random.default_rng(self.random_state)
        atoms = _unit_rows(data[np.resize(rng.permutation(len(data)), self.n_atoms)], rng)
        energy = np.sum(data**2) or 1.0
        errors = []
        for iteration in progress(range(1, self.max_iter + 1), "K-SVD"):
            codes = sparse_code(data, atoms, self.n_nonzero)
            _update_atoms(data, atoms, codes)
            residuals = data - codes @ atoms
            missed = np.einsum("ij,ij->i", residuals, residuals)
            errors.append(missed.sum() / energy)

            # An atom that is unused, or a copy of another, starts again from a poorly fitted row.
            is_copy = np.abs(np.tril(atoms @ atoms.T, -1)).max(axis=1) > 0.99
            idle = is_copy | ~codes.any(axis=0)
            if iteration < self.max_iter and errors[-1] > 1e-20:
                worst_rows = np.resize(np.argsort(-missed), idle.sum())
                atoms[idle] = _unit_rows(data[worst_rows], rng)
        self.components_ = atoms
        self.errors_ = np.array(errors)
        self.n_iter_ = self.max_iter
        self._n_features_out = self.n_atoms
        return self

    def transform(self, X: ArrayLike) -> Array:
        """Return the sparse codes, (n_samples, n_atoms)."""
        return sparse_code(checked_after_fit(self, X), self.components_, self.n_nonzero)


class BagOfAtoms(ClassNamePrefixFeaturesOutMixin, TransformerMixin, Supervised):
    """Describe a trial by the sum of its segments' sparse codes.

    One dictionary is learnt from each class's segments, and they are stacked. Followed by a
    one-against-all LDA or SVM, this is the paper's SR-LDA or SR-SVC.

    Parameters
    ----------
    block_size : int, optional
        Each block of this many consecutive columns is a segment: 180 in the paper. By default the
        trial is one segment.
    dictionary : KSVD, optional
        By default the paper's 30 atoms a class, learnt with 7 non-zeros.
    n_nonzero : int
        For coding with the stacked dictionary.
    random_state : int, Generator or None

    Attributes
    ----------
    components_ : array (n_classes * n_atoms, block_size)

    Examples
    --------
    >>> X, y = np.random.default_rng(0).random((12, 200)), np.arange(12) % 3
    >>> BagOfAtoms(20, random_state=0).fit_transform(X, y).shape
    (12, 90)
    """

    def __init__(
        self,
        block_size: int | None = None,
        dictionary: KSVD | None = None,
        n_nonzero: int = 15,
        *,
        random_state: Seed = None,
    ) -> None:
        self.block_size = block_size
        self.dictionary = dictionary
        self.n_nonzero = n_nonzero
        self.random_state = random_state

    def fit(self, X: ArrayLike, y: ArrayLike) -> Self:
        """Learn the dictionaries from ``X``, (n_trials, n_segments * block_size)."""
        data, labels = checked(self, X, y)
        classes, codes = encode_labels(labels)
        width = column_blocks(data, self.block_size).shape[1]
        settings = (self.dictionary or KSVD()).get_params()
        seed = settings["random_state"] if self.random_state is None else self.random_state
        learner = KSVD(**settings | {"random_state": np.random.default_rng(seed)})
        segments = (data[codes == k].reshape(-1, width) for k in range(len(classes)))
        self.components_ = np.vstack([learner.fit(part).components_ for part in segments])
        self._n_features_out = len(self.components_)
        return self

    def transform(self, X: ArrayLike) -> Array:
        """Return the summed codes, (n_trials, n_classes * n_atoms)."""
        data = checked_after_fit(self, X)
        atoms = self.components_
        codes = sparse_code(data.reshape(-1, atoms.shape[1]), atoms, self.n_nonzero)
        return codes.reshape(len(data), -1, len(atoms)).sum(axis=1)
