"""One method of each family. Each chooses its own size inside the training trials.

A *path* fits a method at several sizes. For each size it gives the columns kept (None if it mixes
all of them), and a linear decoder's values for the test trials, positive for class True.
"""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis
from sklearn.linear_model import lasso_path

from ..._scores import auc
from ..._validation import Array
from ...discriminant._shrunk import ShrunkLDA, solve_low_rank
from ...selection import welch_t_scores
from ...selection._base import best_first

ALL, RANKING, WRAPPER = "all features", "t ranking", "forward search"
TUNED = "all features, tuned shrinkage"
PLAIN, PLAIN_RANKING = "plain LDA, all features", "plain LDA, t ranking"
Step = tuple[Array | None, Array]
Path = Callable[[Array, Array, Array], Iterator[Step]]


def _shrunk(X: Array, y: Array, test: Array) -> Array:
    return ShrunkLDA().fit(X, y).decision_function(test)


def _plain(X: Array, y: Array, test: Array) -> Array:
    return LinearDiscriminantAnalysis().fit(X, y).decision_function(test)


def _centred(X: Array, test: Array) -> tuple[Array, Array]:
    centre = X.mean(axis=0)
    return X - centre, test - centre


def _means(X: Array, y: Array) -> tuple[Array, Array]:
    """Return the mean of class False, and that of class True."""
    return X[~y].mean(axis=0), X[y].mean(axis=0)


def _midway(weights: Array, X: Array, y: Array, test: Array) -> Array:
    false, true = _means(X, y)
    return (test - (true + false) / 2) @ weights


def keep_all(
    X: Array, y: Array, test: Array, decode: Callable[..., Array] = _shrunk
) -> Iterator[Step]:
    yield np.arange(X.shape[1]), decode(X, y, test)


def tuned(X: Array, y: Array, test: Array) -> Iterator[Step]:
    """Keep all features. The "size" is the amount of shrinkage, from much to almost none."""
    means = np.array(_means(X, y))
    residuals = (X - means[y.astype(int)]) / np.sqrt(len(X))
    for share in (0.9, 0.5, 0.1, 0.01, 0.001):  # the columns have a variance of 1
        rows = np.sqrt(1 - share) * residuals
        diagonal = np.full(X.shape[1], share)
        weights = solve_low_rank(rows, diagonal, means.T) @ [-1, 1]
        yield np.arange(X.shape[1]), _midway(weights, X, y, test)


def ranked(
    X: Array,
    y: Array,
    test: Array,
    decode: Callable[..., Array] = _shrunk,
    order: Array | None = None,
) -> Iterator[Step]:
    """Keep the best 2, 8, 32 or 128 features, or all of them."""
    order = best_first(welch_t_scores(X, y)) if order is None else order
    shortlists = [order[:size] for size in (2, 8, 32, 128) if size < 0.8 * len(order)]
    for keep in [*shortlists, order]:
        yield keep, decode(X[:, keep], y, test[:, keep])


def _best_pair(gap: Array, noise: Array) -> list[int]:
    """Return the two columns with the largest Mahalanobis distance between the classes."""
    spread = np.sqrt(noise.diagonal())
    d = gap / spread
    r = noise / np.outer(spread, spread)
    np.fill_diagonal(r, 0)
    distance = (d[:, None] ** 2 + d**2 - 2 * r * np.outer(d, d)) / (1 - r**2)
    np.fill_diagonal(distance, -1)
    return list(divmod(int(distance.argmax()), len(gap)))


def forward(X: Array, y: Array, test: Array) -> Iterator[Step]:
    """Try every pair, then keep adding the feature that parts the classes most for plain LDA."""
    false, true = _means(X, y)
    gap = true - false
    residuals = X - np.where(y[:, None], true, false)
    noise = residuals.T @ residuals / len(X) + 1e-8 * np.eye(len(gap))
    keep = _best_pair(gap, noise)
    for size in (2, 4, 8, 16, 32):
        while len(keep) < min(size, len(gap), len(X) // 3):
            slopes = np.linalg.solve(noise[np.ix_(keep, keep)], noise[keep])
            left = noise.diagonal() - np.sum(slopes * noise[keep], axis=0)
            added = (gap - gap[keep] @ slopes) ** 2 / np.maximum(left, 1e-8)
            added[keep] = -1
            keep.append(int(added.argmax()))
        weights = np.linalg.solve(noise[np.ix_(keep, keep)], gap[keep])
        yield np.array(keep), _midway(weights, X[:, keep], y, test[:, keep])


def lasso(X: Array, y: Array, test: Array) -> Iterator[Step]:
    """LDA is a regression on the labels, so the lasso is LDA with an L1 penalty."""
    X, test = _centred(X, test)
    target = y - y.mean()
    strongest = np.abs(target @ X).max() / len(X)  # at this penalty, every weight is zero
    penalties = strongest * np.array([0.7, 0.4, 0.2, 0.07, 0.02])
    for weights in lasso_path(X, target, alphas=penalties, tol=1e-2, max_iter=100_000)[1].T:
        yield np.flatnonzero(weights), _midway(weights, X, y, test)


def components(X: Array, y: Array, test: Array) -> Iterator[Step]:
    X, test = _centred(X, test)
    axes = np.linalg.svd(X if len(X) < X.shape[1] else X.T @ X, full_matrices=False)[2]
    for size in (2, 8, 32, 128):
        first = axes[: min(size, len(X) - 2)].T
        yield None, _shrunk(X @ first, y, test @ first)


SELECTORS: dict[str, Path] = {RANKING: ranked, WRAPPER: forward, "L1": lasso, "PCA": components}
SHRUNK: dict[str, Path] = {ALL: keep_all, **SELECTORS}
UNSHRUNK: dict[str, Path] = {
    PLAIN: partial(keep_all, decode=_plain),
    PLAIN_RANKING: partial(ranked, decode=_plain),
}


def standardised(X: Array, test: Array) -> tuple[Array, Array]:
    spread = np.where(np.ptp(X, axis=0) > 0, X.std(axis=0), 1)
    X, test = _centred(X, test)
    return X / spread, test / spread


def fit_and_apply(path: Path, X: Array, y: Array, test: Array) -> Step:
    """Choose the size with the best AUC on three inner folds, the smallest if several tie."""
    fold = np.zeros(len(y), int)
    best = 0
    for members in (y, ~y):  # blocks of time, with both classes in each
        fold[members] = 3 * np.arange(members.sum()) // members.sum()
    if path not in (keep_all, UNSHRUNK[PLAIN]):
        scores = [
            [auc(y[out], values) for _, values in path(X[~out], y[~out], X[out])]
            for out in (fold == k for k in range(3))
        ]
        best = int(np.round(np.mean(scores, axis=0), 10).argmax())
    return next(step for k, step in enumerate(path(X, y, test)) if k == best)
