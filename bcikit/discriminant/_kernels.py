"""The compiled loop that fits thousands of small LDAs, on every fold, from scatter matrices."""

import numpy as np
from numba import njit

from .._validation import Array

_compiled = njit(cache=True, error_model="numpy", fastmath={"reassoc", "contract"})
_SMALL_PIVOT = 1e-5  # a column this well explained by the others is left to the careful fit


@_compiled
def _solve(scatter: Array, size: Array, rhs: Array) -> bool:
    """Solve for each row of ``rhs`` in place, by Cholesky. Tell whether that was safe."""
    m = len(scatter)
    for j in range(m):
        for i in range(j, m):
            total = scatter[i, j]
            for k in range(j):
                total -= scatter[i, k] * scatter[j, k]
            if i > j:
                scatter[i, j] = total * scatter[j, j]
            elif total > _SMALL_PIVOT * size[j]:
                scatter[j, j] = 1 / np.sqrt(total)  # the inverse, to save divisions
            else:
                return False
    for b in rhs:
        for j in range(m):
            total = b[j]
            for k in range(j):
                total -= scatter[j, k] * b[k]
            b[j] = total * scatter[j, j]
        for j in range(m - 1, -1, -1):
            b[j] *= scatter[j, j]
            for k in range(j):
                b[k] -= scatter[j, k] * b[j]
    return True


@_compiled
def predict_subsets(
    residuals: Array,  # (n_features, n): each trial less its class mean
    means: Array,  # (n_features, n_classes)
    codes: Array,
    subsets: Array,  # (n_subsets, width), padded at the end with -1
    left_out: Array,  # (n_splits, n): the trials that a split does not train on
    tested: Array,  # (n_splits, n)
) -> Array:
    """Return (n_subsets, tested.sum()): the predictions, split by split, or -1 if unsafe."""
    n, n_classes = len(codes), means.shape[1]
    out = np.full((len(subsets), tested.sum()), -1, dtype=np.int16)
    removed = [np.flatnonzero(row) for row in left_out]
    asked = [np.flatnonzero(row) for row in tested]
    all_counts = np.bincount(codes).astype(np.float64)
    for s, padded in enumerate(subsets):
        columns = padded[padded >= 0]
        R, mu, m = np.ascontiguousarray(residuals[columns].T), means[columns].T.copy(), len(columns)
        whole = R.T @ R
        size, done = np.diag(whole).copy(), 0
        for split in range(len(left_out)):
            # Take the left-out trials from the scatter, and re-centre it on the new class means.
            counts, shift = all_counts.copy(), np.zeros((n_classes, m))
            lost = np.empty((len(removed[split]) + n_classes, m))
            for row, i in enumerate(removed[split]):
                counts[codes[i]] -= 1
                for j in range(m):
                    lost[row, j] = R[i, j]
                    shift[codes[i], j] -= R[i, j]
            for k in range(n_classes):
                for j in range(m):
                    shift[k, j] /= counts[k]
                    lost[len(lost) - 1 - k, j] = shift[k, j] * np.sqrt(counts[k])
            centres = mu + shift
            weights = centres * (n - len(removed[split]))
            if _solve(whole - lost.T @ lost, size, weights):
                # A trial is its residual plus its class mean, and the second part has few values.
                offsets = np.empty((n_classes, n_classes))
                for own in range(n_classes):
                    for k in range(n_classes):
                        total = np.log(counts[k])
                        for j in range(m):
                            total += (mu[own, j] - centres[k, j] / 2) * weights[k, j]
                        offsets[own, k] = total
                for place, i in enumerate(asked[split]):
                    best = -np.inf
                    for k in range(n_classes):
                        total = offsets[codes[i], k]
                        for j in range(m):
                            total += R[i, j] * weights[k, j]
                        if total > best:
                            best, out[s, done + place] = total, k
            done += len(asked[split])
    return out
