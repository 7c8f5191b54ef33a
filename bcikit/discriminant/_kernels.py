"""The compiled loops that fit thousands of small LDAs, on every fold, from scatter matrices.

One subset's matrices are too small for the processor's vector instructions. So subsets are fitted
side by side: the last axis of every array, ``s``, runs over them, and is the innermost loop.
"""

import numpy as np
from numba import njit

from .._validation import Array

_compiled = njit(cache=True, error_model="numpy", fastmath={"reassoc", "contract"})
_SMALL_PIVOT = 1e-5  # a column this well explained by the others is left to the careful fit
_LANES = 64


@_compiled
def _aligned(size: int) -> Array:
    """Return an empty array that starts a line of the processor's cache, as its vectors then do."""
    room = np.empty(size + 8)
    start = (64 - int(room.ctypes.data % 64)) // 8
    return room[start : start + size]


@njit(inline="always")
def _dot(total: Array, A: Array, i: int, j: int, length: int) -> None:
    """Set ``total`` to the sum of ``A[i, k] * A[j, k]`` over the first ``length`` values of k."""
    for s in range(len(total)):
        total[s] = 0.0
    whole = length // 4 * 4
    for k in range(0, whole, 4):  # four terms at a time, so that total is stored less often
        for s in range(len(total)):
            total[s] += (
                A[i, k, s] * A[j, k, s]
                + A[i, k + 1, s] * A[j, k + 1, s]
                + A[i, k + 2, s] * A[j, k + 2, s]
                + A[i, k + 3, s] * A[j, k + 3, s]
            )
    for k in range(whole, length):
        for s in range(len(total)):
            total[s] += A[i, k, s] * A[j, k, s]


@_compiled
def _factorise(scatter: Array, F: Array, n_lost: int, unsafe: Array) -> None:
    """Find the Cholesky factor of ``scatter`` less the products of ``F[:, :n_lost]``.

    It is written behind those, so that one sum takes both away. Its diagonal is inverted, to save
    divisions.
    """
    total = _aligned(len(unsafe))
    for j in range(len(scatter)):
        at = n_lost + j
        _dot(total, F, j, j, at)
        for s in range(len(total)):
            pivot, floor = scatter[j, j, s] - total[s], _SMALL_PIVOT * scatter[j, j, s]
            unsafe[s] += not pivot > floor
            F[j, at, s] = 1 / np.sqrt(pivot) if pivot > floor else 0.0
        for i in range(j + 1, len(scatter)):
            _dot(total, F, i, j, at)
            for s in range(len(total)):
                F[i, at, s] = (scatter[i, j, s] - total[s]) * F[j, at, s]


@_compiled
def _solve(F: Array, n_lost: int, b: Array) -> None:
    """Solve with that factor in place, forwards and then backwards."""
    m, lanes = b.shape
    for j in range(m):
        for k in range(j):
            for s in range(lanes):
                b[j, s] -= F[j, n_lost + k, s] * b[k, s]
        for s in range(lanes):
            b[j, s] *= F[j, n_lost + j, s]
    for j in range(m - 1, -1, -1):
        for s in range(lanes):
            b[j, s] *= F[j, n_lost + j, s]
        for k in range(j):
            for s in range(lanes):
                b[k, s] -= F[j, n_lost + k, s] * b[j, s]


@_compiled
def _leave_out(R: Array, mu: Array, codes: Array, rows: Array, F: Array) -> tuple[Array, Array]:
    """Return the class sizes and means without these trials. Put what the scatter loses in ``F``.

    It loses their residuals, each with a share of their class's sum, since the means move too.
    """
    m, _, lanes = R.shape
    counts, centres = np.bincount(codes), mu.copy()
    kept = counts.copy()
    for i in rows:
        kept[codes[i]] -= 1
    for i in rows:
        k, weight = codes[i], 1 / kept[codes[i]]
        for j in range(m):
            for s in range(lanes):
                centres[k, j, s] -= weight * R[j, i, s]
    for row, i in enumerate(rows):
        k = codes[i]
        share = 1 / (1 + np.sqrt(counts[k] / kept[k]))
        for j in range(m):
            for s in range(lanes):
                F[j, row, s] = R[j, i, s] + share * (mu[k, j, s] - centres[k, j, s])
    return kept, centres


@_compiled
def _gather(residuals: Array, means: Array, subsets: Array) -> tuple[Array, Array, Array]:
    """Return the residuals (m, n, lanes), the class means (n_classes, m, lanes) and scatters."""
    (lanes, m), n = subsets.shape, residuals.shape[1]
    R, mu = _aligned(m * n * lanes).reshape(m, n, lanes), np.empty((means.shape[1], m, lanes))
    scatter, own = np.empty((m, m, lanes)), np.empty((m, n))
    for s in range(lanes):
        for j, column in enumerate(subsets[s]):
            for i in range(n):
                own[j, i] = residuals[column, i]
            for k in range(len(mu)):
                mu[k, j, s] = means[column, k]
        products = own @ own.T
        for i in range(m):
            for j in range(i):
                scatter[i, j, s] = products[i, j]
            # An empty slot has no scatter. Given some, it gets a weight of zero.
            scatter[i, i, s] = products[i, i] or 1.0
    for j in range(m):
        columns = subsets[:, j].astype(np.uint64)  # unsigned indices need no check for a minus
        for i in range(n):
            for s in range(lanes):
                R[j, i, s] = residuals[columns[s], i]
    return R, mu, scatter


@_compiled
def _predict_batch(
    R: Array, mu: Array, scatter: Array, codes: Array, left_out: Array, tested: Array
) -> Array:
    """Return (tested.sum(), lanes)."""
    m, n, lanes = R.shape
    total = _aligned(lanes)
    width = left_out.sum(axis=1).max() + m
    F, weights = (
        _aligned(m * width * lanes).reshape(m, width, lanes),
        _aligned(m * lanes).reshape(m, lanes),
    )
    out, best = np.zeros((tested.sum(), lanes), np.int16), np.zeros((tested.sum(), lanes))
    done = 0
    for split in range(len(left_out)):
        lost, asked = np.flatnonzero(left_out[split]), np.flatnonzero(tested[split])
        counts, centres = _leave_out(R, mu, codes, lost, F)
        unsafe = np.zeros(lanes)
        _factorise(scatter, F, len(lost), unsafe)
        for k in range(1, len(mu)):  # the log odds of each class against the first
            for j in range(m):
                for s in range(lanes):
                    weights[j, s] = (centres[k, j, s] - centres[0, j, s]) * (n - len(lost))
            _solve(F, len(lost), weights)
            # A trial is its residual plus its class mean, and the second part has few values.
            offsets = np.full((len(mu), lanes), np.log(counts[k] / counts[0]))
            for own in range(len(mu)):
                for j in range(m):
                    for s in range(lanes):
                        middle = (centres[k, j, s] + centres[0, j, s]) / 2
                        offsets[own, s] += (mu[own, j, s] - middle) * weights[j, s]
            for place, i in enumerate(asked, done):
                for s in range(lanes):
                    total[s] = offsets[codes[i], s]
                for j in range(m):
                    for s in range(lanes):
                        total[s] += R[j, i, s] * weights[j, s]
                for s in range(lanes):
                    out[place, s] = k if total[s] > best[place, s] else out[place, s]
                    best[place, s] = max(total[s], best[place, s])
        for s in range(lanes):
            if unsafe[s]:
                out[done, s] = -1
        done += len(asked)
    return out


def predict_subsets(
    residuals: Array,  # (n_features + 1, n): each trial less its class mean
    means: Array,  # (n_features + 1, n_classes); the last row of both is zero
    codes: Array,
    subsets: Array,  # (n_subsets, width), padded at the end with -1
    left_out: Array,  # (n_splits, n): the trials that a split does not train on
    tested: Array,  # (n_splits, n)
) -> Array:
    """Return (n_subsets, tested.sum()): the predictions, split by split.

    Where a fit was unsafe, that split's first prediction is -1.
    """
    out, sizes = np.empty((len(subsets), tested.sum()), np.int16), (subsets >= 0).sum(axis=1)
    by_size = np.argsort(sizes)  # a batch takes as long as its largest subset
    for start in range(0, len(subsets), _LANES):
        batch = by_size[start : start + _LANES]
        parts = _gather(residuals, means, subsets[batch, : sizes[batch[-1]]] % len(residuals))
        out[batch] = _predict_batch(*parts, codes, left_out, tested).T
    return out
