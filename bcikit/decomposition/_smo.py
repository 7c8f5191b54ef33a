"""Leave-one-out decisions of a two-class SVM, each warm-started from the full solution.

This is sequential minimal optimisation as in LIBSVM (Fan, Chen and Lin 2005), written for
``beta = y * alpha``: the decision is ``kernel @ beta + bias``, ``beta`` sums to zero and lies
between ``low`` and ``high``, and ``slope = y - kernel @ beta``.
"""

import numpy as np
from numba import njit

from .._validation import Array

_TOLERANCE = 1e-3  # scikit-learn's
# An unfinished fit's decision is off by about its worst violation of the optimum's conditions: by
# under 4 times that in 9,999 fits of 10,000, on Yu's features. So a decision that is this many
# times further from zero keeps its sign. It is a rule of thumb, as is the tolerance itself.
_SURE = 20


@njit(inline="always")
def _argmax(bits: Array) -> int:
    """Find the largest of some floats, to 9 digits, from their bits.

    The compiler gives vector instructions to a maximum of integers, but not to a search among
    floats. Floats sort as their bits do, once those of negative ones are flipped. The last 20 bits
    give way to the position.
    """
    top = -(2**63)
    for t in range(len(bits)):
        key = bits[t] ^ ((bits[t] >> 63) & (2**63 - 1))
        top = max(top, key >> 20 << 20 | t)
    return top & (2**20 - 1)


@njit(cache=True, fastmath={"contract"}, error_model="numpy")
def _optimise(
    kernel: Array, y: Array, beta: Array, slope: Array, low: Array, high: Array, watched: int
) -> float:
    """Improve ``beta`` and ``slope`` in place. Return the bias, or NaN if it takes too long.

    Stop as soon as the sign of the ``watched`` sample's decision is plain, if there is one.
    """
    # With every beta at a bound, the bias is the middle of a range. One that is free pins it to an
    # end. So round-off must not count as freedom, and the last few must be settled to the end.
    n, diagonal, crumb = len(beta), np.diag(kernel), 1e-12 * np.abs(beta).max()
    # The sums have loops of their own, apart from the searches, and so get vector instructions.
    rising, falling, gains = np.empty(n), np.empty(n), np.empty(n)
    bits = rising.view(np.int64), falling.view(np.int64), gains.view(np.int64)
    for _ in range(200 * n):
        n_free = 0
        for t in range(n):
            can_rise, can_fall = high[t] - beta[t] > crumb, beta[t] - low[t] > crumb
            rising[t] = slope[t] if can_rise else -np.inf
            falling[t] = -slope[t] if can_fall else -np.inf
            n_free += can_rise & can_fall
        i = _argmax(bits[0])
        top, bottom = rising[i], -falling[_argmax(bits[1])]
        bias = (top + bottom) / 2
        clear = (
            abs(y[watched] - slope[watched] + bias) / _SURE if watched >= 0 and n_free > 2 else 0.0
        )
        if top - bottom < max(_TOLERANCE, clear):
            return bias
        for t in range(n):
            curvature = max(diagonal[i] + diagonal[t] - 2 * kernel[i, t], 1e-12)
            gains[t] = max(top + falling[t], 0.0) ** 2 / curvature
        j = _argmax(bits[2])
        up, down = high[i] - beta[i], beta[j] - low[j]
        curvature = max(diagonal[i] + diagonal[j] - 2 * kernel[i, j], 1e-12)
        step = min((top - slope[j]) / curvature, up, down)
        beta[i], beta[j], crumb = beta[i] + step, beta[j] - step, max(crumb, 1e-12 * step)
        for t in range(n):
            slope[t] -= step * (kernel[i, t] - kernel[j, t])
    return np.nan


@njit(cache=True)
def loo_decisions(
    kernel: Array, y: Array, C: float, beta: Array, doubt: float
) -> tuple[Array, float]:
    """Return each sample's decision without it, and the bias with all. ``y`` holds ±1.

    ``beta`` is a feasible start, and ends as the full solution. Only a decision's sign is exact. A
    sample that is misclassified by more than ``doubt`` keeps its decision, since leaving it out
    can only make that worse.
    """
    low, high = np.minimum(C * y, 0.0), np.maximum(C * y, 0.0)
    slope = y - kernel @ beta
    bias = _optimise(kernel, y, beta, slope, low, high, -1)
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
                for other in range(len(y)):
                    s[other] -= moved * (kernel[t, other] - kernel[out, other])
        b[out] = 0.0
        new_bias = _optimise(kernel, y, b, s, lo, hi, out)
        decisions[out] = y[out] - s[out] + new_bias
    return decisions, bias
