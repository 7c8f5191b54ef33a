"""The compiled loops that fit thousands of small LDAs, on every fold, from scatter matrices.

One subset's matrices are too small for the processor's vector instructions. So eight subsets are
fitted side by side, each in one of the ``_lanes``. The steps below read as if there were one.

There are two routes to the same scores. ``_by_downdate`` factorises each fold's scatter.
``_by_one_inverse`` factorises the whole scatter once, and is the quicker when the folds are small.
"""

from typing import Any, NamedTuple

import numpy as np
from numba import njit

from .._validation import Array
from ._lanes import LANES, aligned, if_above, in_all, in_lanes, root
from ._splits import Splits

_compiled = njit(cache=True, error_model="numpy")
_step = njit(error_model="numpy", forceinline=True)
_SMALL_PIVOT = 1e-5  # a column this well explained by the others is left to the careful fit
_TIE = 1e-11  # so are log odds this close, which round-off would decide
_SPARE = 3  # rows beyond each matrix, so that they can be taken four at a time


class Rooms(NamedTuple):
    """The matrices in which one batch of subsets is worked on."""

    columns: Array  # the subset's rows of the table
    scatter: Array
    factor: Array
    white: Array  # a row for each trial and class
    small: Array  # square, for a fold's trials
    by_class: Array  # two rows for each class
    between: Array  # a row and a column for each class
    scores: Array  # a row for each class; the last holds the answers


@_step
def _dot(a: Array, b: Array, length: int) -> Any:
    total = in_all(0)
    for k in range(length):
        total += a[k] * b[k]
    return total


@_step
def _four_dots(A: Array, i: int, b: Array, length: int) -> tuple[Any, Any, Any, Any]:
    A0, A1, A2, A3 = A[i], A[i + 1], A[i + 2], A[i + 3]
    s0 = s1 = s2 = s3 = in_all(0)
    for k in range(length):
        s0, s1, s2, s3 = s0 + A0[k] * b[k], s1 + A1[k] * b[k], s2 + A2[k] * b[k], s3 + A3[k] * b[k]
    return s0, s1, s2, s3


@_step
def _products(A: Array, first: int, stop: int, b: Array, length: int, out: Array) -> None:
    """Set ``out[i]`` to ``_dot(A[first + i], b, length)``, up to row ``stop``."""
    for i in range(0, stop - first, 4):
        out[i], out[i + 1], out[i + 2], out[i + 3] = _four_dots(A, first + i, b, length)


@_step
def _factorise(S: Array, m: int, L: Array, n_lost: int) -> Any:
    """Find the Cholesky factor of a matrix less the products of ``L[:, :n_lost]``.

    ``S[j]`` is the matrix's row from the diagonal on. The factor is written behind those columns of
    ``L``, so that one sum takes both away. Its diagonal is inverted, to save divisions. Return the
    least pivot.
    """
    least = in_all(1)
    for j in range(m):
        at, row, inverse = n_lost + j, S[j], least
        for i in range(0, m - j, 4):
            s0, s1, s2, s3 = _four_dots(L, j + i, L[j], at)
            if i == 0:
                pivot = row[0] - s0
                least = if_above(pivot, least, least, pivot)
                inverse = if_above(pivot, _SMALL_PIVOT, 1 / root(pivot), 0)
            below = L[j + i :]
            below[0, at], below[1, at] = (row[i] - s0) * inverse, (row[i + 1] - s1) * inverse
            below[2, at], below[3, at] = (row[i + 2] - s2) * inverse, (row[i + 3] - s3) * inverse
        L[j, at] = inverse
    return least


@_step
def _solve(L: Array, m: int, n_lost: int, b: Array) -> None:
    """Solve with that factor in place, forwards and then backwards."""
    for j in range(m):
        row = L[j, n_lost:]
        b[j] = (b[j] - _dot(row, b, j)) * row[j]
    for j in range(m - 1, -1, -1):
        row = L[j, n_lost:]
        b[j] = x = b[j] * row[j]
        for k in range(j):
            b[k] -= row[k] * x


@_step
def _decide(scores: Array, least: Any, first: int, stop: int) -> None:
    """Name the class with the highest score at these places, or -1 if that is in doubt."""
    for place in range(first, stop):
        best, top = in_all(0), scores[0, place]
        for k in range(1, len(scores) - 1):
            lead = scores[k, place] - top
            best = if_above(lead, _TIE, k, if_above(lead, -_TIE, -1, best))
            top += if_above(lead, 0, lead, 0)
        scores[-1, place] = if_above(least, _SMALL_PIVOT, best, -1)


@_compiled
def _by_downdate(m: int, codes: Array, splits: Splits, rooms: Rooms) -> None:
    R, S, F = in_lanes(rooms.columns), in_lanes(rooms.scatter), in_lanes(rooms.factor)
    centres, scores = in_lanes(rooms.by_class), in_lanes(rooms.scores)
    n, sizes, weights, offsets = len(codes), splits.kept[0], centres[-1], in_lanes(rooms.between)[0]
    for split, kept in enumerate(splits.kept):
        lost = splits.lost[splits.first_lost[split] : splits.first_lost[split + 1]]
        first, stop = splits.first_tested[split], splits.first_tested[split + 1]
        for j in range(m):
            for k in range(len(kept)):
                centres[k, j] = R[j, n + k]
            for i in lost:
                centres[codes[i], j] -= R[j, i] * (1 / kept[codes[i]])
        # The scatter loses their residuals, each with a share of the move of its class's mean.
        for place, i in enumerate(lost):
            k = codes[i]
            share = 1 / (1 + np.sqrt(sizes[k] / kept[k]))
            for j in range(m):
                F[j, place] = R[j, i] + share * (R[j, n + k] - centres[k, j])
        least = _factorise(S, m, F, len(lost))
        for k in range(1, len(kept)):  # the log odds of each class against the first
            for j in range(m):
                weights[j] = (centres[k, j] - centres[0, j]) * (n - len(lost))
            _solve(F, m, len(lost), weights)
            middle = (_dot(centres[k], weights, m) + _dot(centres[0], weights, m)) / 2
            # A trial is its residual plus its class mean, and the second part has few values.
            for own in range(len(kept)):
                offsets[own] = _dot(R[:, n + own], weights, m) - middle + np.log(kept[k] / kept[0])
            for place in range(first, stop):
                i = splits.tested[place]
                scores[k, place] = offsets[codes[i]] + _dot(R[:, i], weights, m)
        _decide(scores, least, first, stop)


@_step
def _whiten(R: Array, m: int, L: Array, stop: int, Z: Array) -> None:
    """Set each row of ``Z`` to the factor's inverse times that column of ``R``."""
    for i in range(0, stop, 4):
        for j in range(m):
            (s0, s1, s2, s3), x, inverse = _four_dots(Z, i, L[j], j), R[j, i:], L[j, j]
            Z[i, j], Z[i + 1, j] = (x[0] - s0) * inverse, (x[1] - s1) * inverse
            Z[i + 2, j], Z[i + 3, j] = (x[2] - s2) * inverse, (x[3] - s3) * inverse


@_compiled
def _by_one_inverse(m: int, codes: Array, splits: Splits, rooms: Rooms) -> None:
    """Needs folds that lie one after another, and that each test just what they leave out.

    Whiten by the whole scatter: residuals z and class means c. Let b_k = z·c_k − [in k] / size_k.
    For a fold's trials, solve A h_k = b_k, where A = I − z·z − [in the same class] / its size. By
    Woodbury's identity, with Q_jk = c_j·c_k + b_j·h_k, the fold's LDA scores a trial of class j as
    n_kept (h_k + Q_jk + [j = k] / size_k − (Q_kk + 1 / size_k − 1 / kept_k) / 2) + log kept_k.
    With no trial left out, Q_jk is c_j·c_k, and b_k takes the place of h_k.
    """
    L, Z, A = in_lanes(rooms.factor), in_lanes(rooms.white), in_lanes(rooms.small)
    b, scores, offsets = in_lanes(rooms.by_class), in_lanes(rooms.scores), in_lanes(rooms.between)
    n, sizes = len(codes), splits.kept[0]
    K, h = len(sizes), b[len(sizes) :]
    least = _factorise(in_lanes(rooms.scatter), m, L, 0)
    _whiten(in_lanes(rooms.columns), m, L, n + K, Z)
    for k in range(K):
        _products(Z, 0, n + K, Z[n + k], m, b[k])  # its last K entries are c·c_k
    for i in range(n):
        b[codes[i], i] -= 1 / sizes[codes[i]]
    for split, kept in enumerate(splits.kept):
        start, d = splits.first_lost[split], splits.first_lost[split + 1] - splits.first_lost[split]
        first, stop = splits.first_tested[split], splits.first_tested[split + 1]
        own = codes[start:]
        for i in range(d):
            _products(Z, start + i, start + d, Z[start + i], m, A[i])
            for j in range(d - i):
                A[i, j] = (j == 0) - (own[i] == own[i + j]) / sizes[own[i]] - A[i, j]
        least_here = least * _factorise(A, d, L, 0)
        for k in range(K):
            for i in range(d):
                h[k, i] = b[k, start + i]
            _solve(L, d, 0, h[k])
            Q = offsets[k]
            for j in range(K):
                Q[j] = b[k, n + j] + _dot(b[j, start:], h[k], d)
            rest = np.log(kept[k]) / (n - d) - (Q[k] + (1 / sizes[k] - 1 / kept[k])) * 0.5
            Q[k] += 1 / sizes[k]
            trials, row = h[k] if split else b[k], scores[k, first:]
            for i in range(stop - first):
                row[i] = trials[i] + Q[own[i]] + rest
        _decide(scores, least_here, first, stop)


@_compiled
def _predict(
    table: Array,
    codes: Array,
    subsets: Array,
    batches: Array,
    splits: Splits,
    rooms: Rooms,
    out: Array,
) -> None:
    floats, R, S = rooms.columns, in_lanes(rooms.columns), in_lanes(rooms.scatter)
    for batch in batches:
        m = 0
        while m < subsets.shape[1] and subsets[batch[-1], m] >= 0:
            for s in range(LANES):
                row = table[subsets[batch[s], m]]
                for i in range(len(row)):
                    floats[m, i, s] = row[i]
            m += 1
        for j in range(m):
            _products(R, j, m, R[j], len(codes), S[j])
            S[j, 0] = in_all(1)  # so it is for a real column; an empty slot then gets no weight
        if splits.are_small:
            _by_one_inverse(m, codes, splits, rooms)
        else:
            _by_downdate(m, codes, splits, rooms)
        for s in range(LANES):
            said, answers = out[batch[s]], rooms.scores[-1]
            for place in range(len(said)):
                said[place] = answers[place, s]


def predict_subsets(table: Array, codes: Array, subsets: Array, splits: Splits) -> Array:
    """Return (n_subsets, len(splits.tested)): the predictions, or -1 where they are in doubt.

    ``table`` has a row for each feature: every trial less its class mean, with a scatter of 1, and
    then those means. Its last row is zero, for the -1 that pads ``subsets``.
    """
    # A batch takes as long as its largest subset, which comes last.
    by_size = np.argsort(np.count_nonzero(subsets >= 0, axis=1), kind="stable")
    batches = by_size.take(np.arange(len(subsets) + -len(subsets) % LANES), mode="clip")
    n_classes, most_lost = splits.kept.shape[1], np.diff(splits.first_lost).max()
    m, n = subsets.shape[1] + _SPARE, table.shape[1] + _SPARE
    d = most_lost * splits.are_small + _SPARE
    rooms = Rooms(
        columns=aligned(m, n),
        scatter=aligned(m, m),
        factor=aligned(max(m, d), m + most_lost),
        white=aligned(n * splits.are_small, m),
        small=aligned(d, d),
        by_class=aligned(2 * n_classes, max(m, n)),
        between=aligned(n_classes, n_classes),
        scores=aligned(n_classes + 1, len(splits.tested)),
    )
    out = np.empty((len(subsets), len(splits.tested)), np.int16)
    _predict(table, codes, subsets, batches.reshape(-1, LANES), splits, rooms, out)
    return out
