"""Leave-one-out decisions of a two-class SVM, each warm-started from the full solution.

This is sequential minimal optimisation as in LIBSVM (Fan, Chen and Lin 2005), written for
``beta = y * alpha``: the decision is ``kernel @ beta + bias``, ``beta`` sums to zero and lies
between ``low`` and ``high``, and ``slope = y - kernel @ beta``.
"""

import numpy as np
from numba import njit

from .._validation import Array

_TOLERANCE = 1e-3  # scikit-learn's


@njit(cache=True, fastmath={"contract"}, error_model="numpy")
def _optimise(
    kernel: Array, diagonal: Array, beta: Array, slope: Array, low: Array, high: Array
) -> float:
    """Improve ``beta`` and ``slope`` in place. Return the bias, or NaN if it takes too long."""
    n = len(beta)
    for _ in range(200 * n):
        i, top, bottom = -1, -np.inf, np.inf
        for t in range(n):
            if beta[t] < high[t] and slope[t] > top:
                i, top = t, slope[t]
            if beta[t] > low[t] and slope[t] < bottom:
                bottom = slope[t]
        if top - bottom < _TOLERANCE:
            return (top + bottom) / 2
        row, j, best, step = kernel[i], -1, 0.0, 0.0
        for t in range(n):
            if beta[t] > low[t] and slope[t] < top:
                curvature = max(diagonal[i] + diagonal[t] - 2 * row[t], 1e-12)
                if (top - slope[t]) ** 2 > best * curvature:
                    j, step = t, (top - slope[t]) / curvature
                    best = step * (top - slope[t])
        up, down = high[i] - beta[i], beta[j] - low[j]
        step = min(step, up, down)
        beta[i] = high[i] if step == up else beta[i] + step
        beta[j] = low[j] if step == down else beta[j] - step
        other = kernel[j]
        for t in range(n):
            slope[t] -= step * (row[t] - other[t])
    return np.nan


@njit(cache=True)
def loo_decisions(
    kernel: Array, y: Array, C: float, beta: Array, doubt: float
) -> tuple[Array, float]:
    """Return each sample's decision without it, and the bias with all. ``y`` holds ±1.

    ``beta`` is a feasible start, and ends as the full solution. A sample that is misclassified by
    more than ``doubt`` keeps its decision, since leaving it out can only make that worse.
    """
    low, high = np.minimum(C * y, 0.0), np.maximum(C * y, 0.0)
    diagonal, slope = np.diag(kernel).copy(), y - kernel @ beta
    bias = _optimise(kernel, diagonal, beta, slope, low, high)
    decisions = y - slope + bias
    for out in range(len(y)):
        if not y[out] * decisions[out] > -doubt:
            continue
        b, s, lo, hi = beta.copy(), slope.copy(), low.copy(), high.copy()
        lo[out] = hi[out] = 0.0
        # Take the sample's weight away, and as much from the other class, to keep the sum zero.
        for t in range(len(y)):
            if b[t] * b[out] < 0:
                moved = y[out] * min(abs(b[t]), abs(b[out]))
                b[t], b[out] = b[t] + moved, b[out] - moved
                s -= moved * (kernel[t] - kernel[out])
        b[out] = 0.0
        new_bias = _optimise(kernel, diagonal, b, s, lo, hi)
        decisions[out] = y[out] - s[out] + new_bias
    return decisions, bias
