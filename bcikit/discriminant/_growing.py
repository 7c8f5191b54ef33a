"""An LDA that grows by whole channels, and tells cheaply what one more would do."""

import numpy as np
from scipy.linalg import lapack

from .._validation import Array
from ._core import NULL, class_means, inverse_spread, log_priors, unit_scatter

_SHIFT = 2 * NULL  # if C - _SHIFT * I has a Cholesky factor, scikit-learn ignores no direction
_NOTHING = 1e-5 * NULL  # about the round-off in the eigenvalues of such a C


def _factor(matrix: Array) -> Array | None:
    factor, failed = lapack.dpotrf(matrix, lower=True)
    return None if failed else factor


def _is_safe(matrix: Array) -> bool:
    return _factor(matrix - _SHIFT * np.eye(len(matrix))) is not None


class _BlockCholesky:
    """The factor of the chosen channels, and what they leave unexplained of each of the others."""

    def __init__(self, blocks: Array) -> None:
        self.blocks = blocks.copy()  # (n_channels, d, d)
        self.rows = np.zeros((0, *blocks.shape[:2]))  # (n_chosen * d, n_channels, d)

    def inverse(self, channel: int) -> Array | None:
        factor = _factor(self.blocks[channel])
        return None if factor is None else lapack.dtrtri(factor, lower=True)[0]

    def add(self, channel: int, inverse: Array, correlations: Array) -> Array:
        """Take the channel's (d, n_channels, d) correlations; return the factor's new rows."""
        known = np.tensordot(self.rows[:, channel], self.rows, (0, 0))
        new = np.tensordot(inverse, correlations - known, 1)
        self.blocks -= new.transpose(1, 2, 0) @ new.transpose(1, 0, 2)
        self.rows = np.concatenate([self.rows, new])
        return new


class GrowingLDA:
    """Class scores of the test trials, as channels of (n_trials, n_channels, d) are added.

    There are three routes to scikit-learn's answer. While the covariance is safely invertible,
    extend its Cholesky factor by one block. Once features outnumber trials, work with the matrix of
    inner products between trials, to which each channel adds a term. Otherwise refit, in
    the few directions of each channel in which anything varies.
    """

    def __init__(self, train: Array, codes: Array, test: Array) -> None:
        self.codes = codes
        self.n_test = len(test)
        self.chosen: list[int] = []
        n, *shape = train.shape
        flat = train.reshape(n, -1)
        counts, means = class_means(flat, codes)
        residuals = flat - means[codes]
        centre = flat.mean(axis=0)
        scale = inverse_spread(residuals, flat)
        self.Z = (residuals * (scale / np.sqrt(n))).reshape(train.shape)
        # Test trials and class means are treated alike, so they are stacked: channel, row, column.
        points = (np.vstack([test.reshape(len(test), -1), means]) - centre) * scale
        self.points = np.ascontiguousarray(points.reshape(-1, *shape).swapaxes(0, 1))
        self.unexplained = self.points.copy()
        self.priors = log_priors(counts, n)
        self.scores = np.tile(self.priors, (len(test), 1))

        blocks = self.Z.transpose(1, 2, 0) @ self.Z.transpose(1, 0, 2)
        blocks[:, range(shape[1]), range(shape[1])] = 1  # which makes a flat column harmless
        self.exact = _BlockCholesky(blocks)
        self.shifted = _BlockCholesky(blocks - _SHIFT * np.eye(shape[1]))
        self.invertible = True
        self.gram: Array | None = None
        self.cross = np.zeros((0, 0))  # inner products of the training trials with the points
        self.in_gram = 0
        self.gram_is_safe = False
        self.thin: dict[int, tuple[Array, Array]] = {}
        self.widths = [shape[1]] * shape[0]  # each channel's directions, fewer once it is thinned

    def _gain(self, white: Array) -> Array:
        test = white[: self.n_test]
        means = white[self.n_test :]
        return test @ means.T - 0.5 * np.sum(means**2, axis=1)

    def _safe_inverse(self, channel: int) -> Array | None:
        safe = self.invertible and _factor(self.shifted.blocks[channel]) is not None
        return self.exact.inverse(channel) if safe else None

    def _wide_scores(self, channel: int) -> Array | None:
        if sum(self.widths[c] for c in (*self.chosen, channel)) < len(self.Z) - len(self.priors):
            return None
        if self.gram is None:
            # Residuals sum to zero in each class. Filling in those directions changes no answer.
            self.gram = (self.codes[:, None] == self.codes) / np.bincount(self.codes)[self.codes]
            self.cross = np.zeros((len(self.Z), self.points.shape[1]))
        for added in self.chosen[self.in_gram :]:
            self.gram += self.Z[:, added] @ self.Z[:, added].T
            self.cross += self.Z[:, added] @ self.points[added].T
            self.in_gram += 1
            self.gram_is_safe = self.in_gram == len(self.chosen) and _is_safe(self.gram)
        Z = self.Z[:, channel]
        points = self.points[channel]
        n_test = self.n_test
        gram = self.gram + Z @ Z.T
        if not (self.gram_is_safe or _is_safe(gram)):  # adding a term lowers no eigenvalue
            return None
        means = self.cross[:, n_test:] + Z @ points[n_test:].T
        factor, white, _ = lapack.dposv(gram.T, means, lower=True, overwrite_a=True)
        dual = lapack.dpotrs(factor, white, lower=True)[0]
        scores = self.cross[:, :n_test].T @ dual + points[:n_test] @ (Z.T @ dual)
        return scores + (self.priors - 0.5 * (white * white).sum(axis=0))

    def _thinned(self, channel: int) -> tuple[Array, Array]:
        """Return its residuals and points, without the directions that hold mere round-off.

        Of the samples of a low-passed signal, about half are left.
        """
        if channel not in self.thin:
            Z = self.Z[:, channel]
            points = self.points[channel]
            values, axes = np.linalg.eigh(Z.T @ Z + points.T @ points / len(points))
            axes = axes[:, np.abs(values) > _NOTHING]
            self.thin[channel] = (Z @ axes, points @ axes)
            self.widths[channel] = axes.shape[1]
        return self.thin[channel]

    def _refitted_scores(self, channel: int) -> Array:
        Z, points = map(np.hstack, zip(*map(self._thinned, [*self.chosen, channel])))
        W = unit_scatter(Z)
        means = points[self.n_test :] @ W
        return points[: self.n_test] @ (W @ means.T) + self.priors - 0.5 * np.sum(means**2, axis=1)

    def scores_with(self, channel: int) -> Array:
        """Return (n_test, n_classes) for the chosen channels and this one."""
        inverse = self._safe_inverse(channel)
        if inverse is not None:
            return self.scores + self._gain(self.unexplained[channel] @ inverse.T)
        scores = self._wide_scores(channel)
        if scores is not None:
            return scores
        return self._refitted_scores(channel)

    def add(self, channel: int) -> None:
        inverse = self._safe_inverse(channel)
        shifted_inverse = self.shifted.inverse(channel)
        self.chosen.append(channel)
        if inverse is None or shifted_inverse is None:
            self.invertible = False
            return
        correlations = np.tensordot(self.Z[:, channel], self.Z, (0, 0))
        self.shifted.add(channel, shifted_inverse, correlations)
        new = self.exact.add(channel, inverse, correlations)
        white = self.unexplained[channel] @ inverse.T
        self.scores = self.scores + self._gain(white)
        for other in set(range(len(self.unexplained))) - set(self.chosen):
            self.unexplained[other] -= white @ new[:, other]
