"""The compiled loops that fit thousands of small LDAs, on every fold, from scatter matrices.

One subset's matrices are too small to keep the processor busy, so a batch of subsets is fitted side
by side. The last axis of each array runs over the batch, and so does every innermost loop.
"""

import numpy as np
from numba import njit

from .._validation import Array

_SMALL_PIVOT = 1e-5  # a column this well explained by the others is left to the careful fit
_TIE = 1e-11  # so are log odds this close, which round-off would decide
_compiled = njit(cache=True, error_model="numpy", fastmath={"contract"})
_step = njit(error_model="numpy", fastmath={"contract"}, forceinline=True)


@_step
def _add_products(total: Array, sign: float, a: Array, b: Array, length: int) -> None:
    """Add ``sign * (a[:length] * b[:length]).sum(axis=0)``. Taking four at once is quicker."""
    for k in range(0, length - 3, 4):
        a0, a1, a2, a3 = a[k], a[k + 1], a[k + 2], a[k + 3]
        b0, b1, b2, b3 = b[k], b[k + 1], b[k + 2], b[k + 3]
        for s in range(len(total)):
            total[s] += sign * (a0[s] * b0[s] + a1[s] * b1[s] + a2[s] * b2[s] + a3[s] * b3[s])
    for k in range(length - length % 4, length):
        a0, b0 = a[k], b[k]
        for s in range(len(total)):
            total[s] += sign * a0[s] * b0[s]


@_step
def _set_sum(out: Array, a: Array, factor: float, b: Array) -> None:
    for s in range(len(out)):
        out[s] = a[s] + factor * b[s]


@_step
def _scale(a: Array, factors: Array) -> None:
    for s in range(len(a)):
        a[s] *= factors[s]


@_compiled
def _factorise(scatter: Array, rows: Array, n_lost: int) -> Array:
    """Find the Cholesky factor of the scatter, less the products of ``rows[:, :n_lost]``.

    The factor is written behind those columns, so that one sum takes both away. Its diagonal is
    stored inverted. Return each subset's smallest pivot.
    """
    smallest = np.ones(scatter.shape[2])
    for j in range(len(rows)):
        at = n_lost + j
        for i in range(j, len(rows)):
            entry = rows[i, at]
            _set_sum(entry, scatter[i, j], 0.0, scatter[i, j])
            _add_products(entry, -1.0, rows[i], rows[j], at)
            if i > j:
                _scale(entry, rows[j, at])
                continue
            for s in range(len(entry)):
                smallest[s] = min(smallest[s], entry[s])
                entry[s] = 1 / np.sqrt(max(entry[s], _SMALL_PIVOT))
    return smallest


@_compiled
def _solve(rows: Array, n_lost: int, b: Array) -> None:
    """Solve with that factor in place, forwards and then backwards."""
    for j in range(len(b)):
        _add_products(b[j], -1.0, rows[j, n_lost:], b, j)
        _scale(b[j], rows[j, n_lost + j])
    for j in range(len(b) - 1, -1, -1):
        _scale(b[j], rows[j, n_lost + j])
        for k in range(j):
            _add_products(b[k], -1.0, rows[j, n_lost + k :], b[j:], 1)


@_compiled
def _one_split(
    table: Array, scatter: Array, codes: Array, lost: Array, tested: Array, kept: Array, out: Array
) -> None:
    """Fit LDA without the lost trials. Write the tested trials' classes, or -1 if in doubt."""
    n, n_classes, (_, m, batch) = len(codes), len(kept), table.shape
    residuals, means = table[:n], table[n:]

    # A class's mean moves when trials leave it.
    moves, sizes = np.zeros((n_classes, m, batch)), kept.copy()
    for i in lost:
        k = codes[i]
        sizes[k] += 1
        for j in range(m):
            _set_sum(moves[k, j], moves[k, j], -1 / kept[k], residuals[i, j])

    # The scatter loses those trials' residuals, each with a share of that move.
    rows = np.empty((m, len(lost) + m, batch))
    for place, i in enumerate(lost):
        k = codes[i]
        share = 1 / (1 + np.sqrt(sizes[k] / kept[k]))
        for j in range(m):
            _set_sum(rows[j, place], residuals[i, j], -share, moves[k, j])
    smallest = _factorise(scatter, rows, len(lost))
    centres = moves
    for k in range(n_classes):
        for j in range(m):
            _set_sum(centres[k, j], moves[k, j], 1.0, means[k, j])

    # Find each class's log odds against the first class. The highest wins.
    highest, weights = np.zeros((len(tested), batch)), np.empty((m, batch))
    odds = np.empty(batch)
    for k in range(1, n_classes):
        for j in range(m):
            _set_sum(weights[j], centres[k, j], -1.0, centres[0, j])
        _solve(rows, len(lost), weights)
        middle, offsets = np.zeros(batch), np.zeros((n_classes, batch))
        _add_products(middle, 0.5, centres[0], weights, m)
        _add_products(middle, 0.5, centres[k], weights, m)
        for own in range(n_classes):  # a trial is its class's mean plus its residual
            _add_products(offsets[own], 1.0, means[own], weights, m)
        prior = np.log(kept[k] / kept[0])
        for place, i in enumerate(tested):
            _set_sum(odds, offsets[codes[i]], -1.0, middle)
            _add_products(odds, 1.0, residuals[i], weights, m)
            for s in range(batch):
                lead = (n - len(lost)) * odds[s] + prior - highest[place, s]
                in_doubt = (smallest[s] < _SMALL_PIVOT) | (abs(lead) <= _TIE)
                out[place, s] = -1 if in_doubt else k if lead > 0 else out[place, s]
                highest[place, s] += max(lead, 0.0)


def predict_batch(
    features: Array, codes: Array, subsets: Array, splits: list[tuple[Array, Array, Array]]
) -> Array:
    """Return a row for each subset: the predictions of all splits, or -1 where in doubt.

    ``features`` has a row for each feature: every trial less its class mean, with a scatter of 1,
    and then those means. Its last row is zero, for the -1 that pads ``subsets``. A split has the
    trials that it does not train on, those that it tests, and how many of each class it keeps.
    """
    columns = features[subsets]
    residuals = columns[..., : len(codes)]
    scatter = (residuals @ residuals.swapaxes(1, 2)).T.copy()
    # A real column has a scatter of 1. With the same, an empty slot gets no weight.
    scatter[np.diag_indices(len(scatter))] = 1
    table = columns.T.copy()
    parts = []
    for lost, tested, kept in splits:
        parts.append(np.zeros((len(tested), len(subsets)), np.int16))
        _one_split(table, scatter, codes, lost, tested, kept, parts[-1])
    return np.concatenate(parts).T
