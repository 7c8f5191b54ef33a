"""The sampling rate, from a header or from a clock column."""

import re

import numpy as np
import pandas as pd

from ..._validation import Array
from .._text import Table
from .._types import Notes
from ._doubts import Doubt, is_believable

NO_ROWS = np.array([], dtype=int)
_USUAL_RATES = np.array([
    50, 64, 100, 125, 128, 160, 200, 220, 240, 250, 256, 300, 400, 500, 512, 600,
    1000, 1024, 1200, 2000, 2048, 2400, 4000, 4096, 4800, 5000, 8000, 16000,
])  # fmt: skip
_STATED = re.compile(
    r"(?:\btime(?=:\d+hz)|sampl\w*[ _]?(?:rate|freq\w*)|"
    r"\b(?:fs|srate|sfreq|sampling(?=\s*[:=])|sampled at|rate)\b)"
    r"[^\d\n]{0,14}(\d+(?:[.,]\d+)?(?:e[-+]?\d+)?)\s*(?:khz)?",
    re.I,
)
_TICKS = {
    1e-9: r"ns|nanos\w*",
    1e-6: r"[uµμ]s(ec)?|micros\w*",
    1e-3: r"ms(ec)?|millis\w*",
    1.0: r"s|secs?|seconds",
}


def stated_rate(table: Table, rate_columns: list[str]) -> float | None:
    for column in rate_columns:
        rates = table.loose_numbers(column).dropna().unique()
        if len(rates) == 1 and rates[0] > 0:
            return float(rates[0])
    for match in _STATED.finditer("\n".join([*table.preamble, *table.columns])):
        kilo = "khz" in match[0].lower() or re.fullmatch(r"1?\d[.,]\d{3}", match[1])  # 1,024
        number = float(match[1].replace(",", "."))
        rate = round(1000 * number if kilo else number, 6)
        if rate >= 16:
            return rate
    return None


def _text_seconds(cells: pd.Series) -> Array | None:
    """Read the time of day. The date is ignored, since its order of day and month is unknown."""
    parts = cells.str.extract(r"(\d{1,2}):(\d\d):(\d\d(?:[.,]\d+)?)").replace(",", ".", regex=True)
    seconds = parts.astype(float).to_numpy() @ [3600, 60, 1]
    return np.unwrap(seconds, period=43200) if np.isfinite(seconds).all() else None


def clock_seconds(table: Table, column: str) -> Array | None:
    """Return a column as seconds from its start, if it is a clock that runs."""
    if not table.is_numeric(column):
        times = _text_seconds(table.frame[column])
        return times - times[0] if times is not None and times[-1] > times[0] else None
    if table.loose_numbers(column).isna().mean() > 0.5:
        return None
    times = table.numbers([column], ", or pass clock=[] and sfreq=")[:, 0]
    if times.max() < 2**16 and np.diff(times).min(initial=0) < -60_000:
        times = np.unwrap(times, period=2**16)  # milliseconds in 16 bits
    steps = np.diff(times)
    if np.mean(steps < 0) > 0.9:
        raise ValueError(
            f"{table.name}: the clock {column!r} runs backwards. Sort the rows with the oldest "
            "first, or pass clock=[] and sfreq= if that column is no clock."
        )
    if times[-1] <= times[0]:
        return None
    words = re.sub(r"[\W_]+", " ", column).lower()
    named = [tick for tick, pattern in _TICKS.items() if re.search(rf"\b({pattern})\b", words)]
    unix = [tick for tick in _TICKS if 6e8 < times[0] * tick < 4e9]
    # Units are a factor of 1,000 apart, so at most one gives a rate that EEG is recorded at.
    # Pauses lower the mean rate, so first ask whether the typical step gives a usual rate.
    step = np.median(steps)
    per_tick = 1 / steps.mean()
    likely = [tick for tick in _TICKS if np.isclose(step * tick * _USUAL_RATES, 1, 0.003).any()]
    likely = likely or [tick for tick in _TICKS if 30 < per_tick / tick < 20000]
    if not (named or unix) and np.mean(steps == 1) > 0.9:
        return None  # it may as well count samples as milliseconds
    ticks = named or unix or likely
    return (times - times[0]) * ticks[0] if ticks else None


def finest_clock(table: Table, columns: list[str]) -> tuple[str, Array] | None:
    """Return the clock that ticks most often. If it is the fraction of another, add that one."""
    read = {name: clock_seconds(table, name) for name in columns}
    clocks = {name: seconds for name, seconds in read.items() if seconds is not None}
    if not clocks:
        return None
    name = max(clocks, key=lambda name: np.count_nonzero(np.diff(clocks[name])))
    wraps = np.diff(clocks[name]) < 0
    for whole in clocks.values():
        if wraps.any() and np.array_equal(np.diff(whole) > 0, wraps):
            return name, clocks[name] + whole
    return name, clocks[name]


def counter_jumps(table: Table, column: str) -> tuple[Array, int]:
    """Return the rows before which a counter skips, and how many samples it says were lost."""
    counts = table.loose_numbers(column).to_numpy()
    steps = np.diff(counts)
    if len(steps) < 2 or not np.isfinite(steps).all():
        return NO_ROWS, 0
    step = np.median(steps)
    if step not in (1, 2) or np.mean(steps == step) <= 0.9:
        return NO_ROWS, 0
    span = counts.max() - counts.min() + step
    skipped = np.where(steps < 0, steps + span, steps) / step - 1
    # A count that falls back to its start too early has started again, say with a new trial.
    skipped[(steps < 0) & (counts[1:] == counts.min())] = 0
    rows = np.flatnonzero(skipped > 0)
    return rows + 1, int(skipped[rows].sum())


def is_even(steps: Array) -> bool:
    typical = np.median(steps)
    return bool(typical > 0 and np.mean(np.abs(steps / typical - 1) < 0.51) > 0.99)


def find_gaps(seconds: Array) -> Array:
    """Return the rows before which samples are missing, or the clock starts again."""
    steps = np.diff(seconds)
    limit = 1.75 * np.median(steps) if is_even(steps) else 1.01
    return np.flatnonzero((steps > limit) | (steps < -0.1)) + 1


def clock_rate(steps: Array, typical: float, column: str, notes: Notes) -> float:
    """Return the rate that a clock's steps show, or say why it cannot be trusted."""
    if typical > 1 / 20:
        raise ValueError(
            f"by the clock {column!r} a row comes every {typical:.2g} s, which is far too slow for "
            "an EEG waveform. Set the recording program to export every sample. Rows of band "
            "powers with a column of classes can go to read_feature_table."
        )
    if steps.sum() <= 0:
        raise ValueError(f"the clock {column!r} does not run steadily. Pass sfreq=, in Hz.")
    rate = len(steps) / steps.sum()
    usual = _USUAL_RATES[np.abs(_USUAL_RATES - rate).argmin()]
    off = abs(rate / usual - 1)
    if off < 0.003:
        return float(usual)
    if is_even(steps) and is_believable(rate):
        if off < 0.03:
            if abs(typical * usual - 1) < 0.003:
                raise ValueError(
                    f"the clock {column!r} mostly ticks at {usual} Hz, but it averages {rate:.5g} "
                    f"Hz. Pass sfreq={usual} if that is the device's rate, or sfreq={rate:.5g}."
                )
            notes.append(
                Doubt(f"The usual rate nearby is {usual} Hz. If that is right, pass sfreq={usual}.")
            )
        return float(f"{rate:.5g}")
    raise ValueError(
        f"the clock {column!r} comes in bursts and averages {rate:.0f} Hz, which is no usual "
        "sampling rate. Samples may have been lost. Pass the device's rate as sfreq=, in Hz."
    )
