"""The compiled loops of EMD and LMD. Signals arrive with zero mean and a largest value of 1."""

import numpy as np
from numba import njit

from .._validation import Array

_compiled = njit(cache=True, error_model="numpy")
_LEVEL = 1e-10  # steps smaller than this are round-off, and count as level
_MIRRORED = 4  # extrema added beyond each end


@_compiled
def _extrema(x: Array, at: Array, value: Array) -> tuple[int, int]:
    """Fill ``at[first:last]`` and ``value`` with alternating extrema, mirrored beyond both ends.

    Return ``first, last``, which are equal if there are fewer than three real ones.
    """
    first = last = _MIRRORED + 1
    rising, since = 0, 0
    for t in range(1, len(x)):
        step = x[t] - x[t - 1]
        if abs(step) > _LEVEL:
            if rising * step < 0:  # on a plateau, take its middle
                at[last], value[last] = (since + t - 1) / 2, x[t - 1]
                if since == t - 1:  # the true peak lies between samples: fit a parabola
                    slope, bend = (x[t] - x[t - 2]) / 2, x[t] - 2 * x[t - 1] + x[t - 2]
                    at[last] -= slope / bend
                    value[last] -= slope**2 / (2 * bend)
                last += 1
            rising, since = (1 if step > 0 else -1), t
    if last - first < 3:
        return first, first
    # An end that swings past the next extremum of its kind is an extremum itself.
    if (x[0] - value[first + 1]) * np.sign(value[first] - value[first + 1]) < -_LEVEL:
        first -= 1
        at[first], value[first] = 0, x[0]
    if (x[-1] - value[last - 2]) * np.sign(value[last - 1] - value[last - 2]) < -_LEVEL:
        at[last], value[last] = len(x) - 1, x[-1]
        last += 1
    extra = min(_MIRRORED, last - first - 1)
    for k in range(1, extra + 1):
        at[first - k], value[first - k] = 2 * at[first] - at[first + k], value[first + k]
        at[last - 1 + k] = 2 * at[last - 1] - at[last - 1 - k]
        value[last - 1 + k] = value[last - 1 - k]
    return first - extra, last + extra


@_compiled
def _add_half_spline(at: Array, value: Array, out: Array, curve: Array, pivot: Array) -> None:
    """Add half of the natural cubic spline through the knots. It is level beyond the outer ones."""
    m = len(at)
    curve[0] = curve[m - 1] = pivot[0] = 0.0
    for k in range(1, m - 1):  # the tridiagonal system for the second derivatives
        left, right = at[k] - at[k - 1], at[k + 1] - at[k]
        bend = (value[k + 1] - value[k]) / right - (value[k] - value[k - 1]) / left
        diagonal = 2 * (left + right) - left * pivot[k - 1]
        pivot[k], curve[k] = right / diagonal, (6 * bend - left * curve[k - 1]) / diagonal
    for k in range(m - 2, 0, -1):
        curve[k] -= pivot[k] * curve[k + 1]
    t = 0
    while t < at[0]:
        out[t] += value[0] / 2
        t += 1
    for k in range(m - 1):
        width = at[k + 1] - at[k]
        slope = (value[k + 1] - value[k]) / width - width * (2 * curve[k] + curve[k + 1]) / 6
        cubic = (curve[k + 1] - curve[k]) / (6 * width)
        while t < len(out) and t < at[k + 1]:
            u = t - at[k]
            out[t] += (value[k] + u * (slope + u * (curve[k] / 2 + u * cubic))) / 2
            t += 1
    for rest in range(t, len(out)):
        out[rest] += value[m - 1] / 2


@_compiled
def sift_all(signals: Array, modes: Array, max_iter: int, tol: float) -> None:
    """Fill ``modes[i, :-1]`` with the intrinsic mode functions of each ``signals[i]``."""
    n = signals.shape[1]
    at, value, curve, pivot = np.empty((4, n + 2 * _MIRRORED + 4))
    mean = np.empty(n)
    for i in range(len(signals)):
        rest = signals[i].copy()
        for mode in modes[i, :-1]:
            first, last = _extrema(rest, at, value)
            if first == last:
                break
            h = rest.copy()
            for _ in range(max_iter):
                mean[:] = 0
                for start in (first, first + 1):  # every other extremum: one envelope each
                    _add_half_spline(at[start:last:2], value[start:last:2], mean, curve, pivot)
                before = removed = 0.0
                for t in range(n):
                    before, removed = before + h[t] ** 2, removed + mean[t] ** 2
                    h[t] -= mean[t]
                first, last = _extrema(h, at, value)
                # A mode crosses zero between any two extrema.
                crosses = True
                for k in range(first, last - 1):
                    crosses &= value[k] * value[k + 1] < 0
                if first == last or (crosses and removed < tol * before):
                    break
            for t in range(n):
                mode[t] = h[t]
                rest[t] -= h[t]


@_compiled
def _smooth(x: Array, half: int, padded: Array) -> None:
    """Apply a moving average three times, in place, holding the end values."""
    n, width = len(x), 2 * half + 1
    for _ in range(3):
        padded[0] = total = 0.0
        for t in range(n + 2 * half):
            total += x[min(max(t - half, 0), n - 1)]
            padded[t + 1] = total
        for t in range(n):
            x[t] = (padded[t + width] - padded[t]) * (1 / width)


@_compiled
def demodulate_all(
    signals: Array, modes: Array, envelopes: Array, max_iter: int, tol: float
) -> None:
    """Fill ``modes[i, :-1]`` with the product functions of each signal, and their envelopes."""
    n = signals.shape[1]
    at, value = np.empty((2, n + 2 * _MIRRORED + 4))
    mean, size, padded = np.empty(n), np.empty(n), np.empty(2 * n + 4)
    for i in range(len(signals)):
        rest = signals[i].copy()
        for m in range(modes.shape[1] - 1):
            first, last = _extrema(rest, at, value)
            if first == last:
                break
            s, envelope, off = rest.copy(), np.ones(n), np.inf
            for iteration in range(max_iter):
                t, longest = 0, 0.0
                for k in range(first, last - 1):  # level between successive extrema
                    longest = max(longest, at[k + 1] - at[k])
                    while t < n and (t < at[k + 1] - 1e-6 or k == last - 2):
                        mean[t] = (value[k] + value[k + 1]) / 2
                        size[t] = abs(value[k] - value[k + 1]) / 2
                        t += 1
                half = max(int(longest / 2 + 0.01), 1)  # wide enough to round off every step
                _smooth(mean, half, padded)
                _smooth(size, half, padded)
                # A new ripple makes the envelope dip, and dividing by the dip can run away.
                if iteration:
                    before, off = off, max(size.max(), 1 / max(size.min(), _LEVEL)) - 1
                    if off > min(before, 1.0) or np.abs(mean).max() > 1:
                        break
                for t in range(n):
                    size[t] = max(size[t], _LEVEL)
                    s[t] = (s[t] - mean[t]) / size[t]
                    envelope[t] *= size[t]
                first, last = _extrema(s, at, value)
                if first == last or off < tol:
                    break
            for t in range(n):
                modes[i, m, t], envelopes[i, m, t] = envelope[t] * s[t], envelope[t]
                rest[t] -= modes[i, m, t]
