"""Events that a MATLAB or NumPy file lists, as one array of times and one of codes."""

import re
from collections.abc import Iterator

import numpy as np
import pandas as pd

from ..._validation import Array, Names
from .._types import Notes
from ._variables import Variables, is_number, own_name

_SECONDS = r"t|(\w*_)?(onset|time|timestamp|latency|latencie|sec|second)s?(_\w+)?"
_SAMPLES = r"t|trial|latenc(y|ies)|\w*(pos|position|onset|sample)s?"
_CODES = r"y(_dec)?|\w*(typ|type|label|code|id|value)s?|class|classes|condition"
_MATRIX = r"(events?|markers?|triggers?)"
Pair = tuple[str, Array, str, Array]  # the times' name and values, and the codes'


def _codes(array: Array, n_events: int) -> Array | None:
    """Return one code an event. A matrix of ones and zeros has a row for each class."""
    if array.ndim == 2 and n_events in array.shape and is_number(array):
        table = array if len(array) == n_events else array.T
        return table.argmax(axis=1) + 1 if np.all((table == 1).sum(axis=1) == 1) else None
    return np.atleast_1d(array) if array.size == n_events else None


def _pairs(arrays: Variables, asked: Names) -> Iterator[Pair]:
    """Yield times and codes from one struct, that are named so or that the user asked for."""

    def is_named(name: str, pattern: str) -> bool:
        # EEGLAB's urevent has the times from before any data were cut out.
        known = re.fullmatch(pattern, own_name(name), re.I) and "urevent" not in name
        return name in asked or bool(known and len(asked) < 2)

    for name, array in arrays.items():
        if not is_number(array):
            continue
        if array.ndim == 2 and array.shape[1] in (2, 3) and is_named(name, _MATRIX):
            if name in asked or not asked:
                for j in range(array.shape[1] - 1, 0, -1):
                    yield name, array[:, 0], f"its column {j}", array[:, j]
                yield name, array[:, 1], "its column 0", array[:, 0]  # the code may come first
        elif array.ndim < 2 and is_named(name, f"{_SECONDS}|{_SAMPLES}"):
            for other in arrays:
                near = len(asked) > 1 or other.rpartition(".")[0] == name.rpartition(".")[0]
                wanted = [name, other] == asked if asked[1:] else set(asked) <= {name, other}
                fits = other != name and near and wanted and is_named(other, _CODES)
                if fits and (codes := _codes(arrays[other], array.size)) is not None:
                    yield name, np.atleast_1d(array), repr(other), codes


def _to_samples(
    name: str,
    times: Array,
    n_times: int,
    sfreq: float,
    clock: Array | None,
    first: int,
    asked: bool,
) -> tuple[Array, str] | None:
    """Tell from their size what the times are. They must reach some way into the recording."""
    known = times[np.isfinite(times)]
    own = own_name(name)
    if len(set(known)) <= len(known) / 2 or len(times) > n_times / 2:
        return None
    low = known.min()
    high = known.max()
    whole = np.array_equal(known, known.round())
    if clock is not None and (clock[0] > 1 or not whole) and clock[0] <= low <= high <= clock[-1]:
        return np.interp(times, clock, np.arange(n_times)), "on the recording's clock"
    counts = asked or re.fullmatch(f"{_SAMPLES}|{_MATRIX}", own, re.I)
    far = max(n_times / 10, 2 * len(times), n_times / sfreq) < high <= n_times + 1
    if counts and (whole or asked or own == "latency") and far and low >= first - 1:
        return times - first, f"as samples counted from {first}"
    timed = asked or re.fullmatch(f"{_SECONDS}|{_MATRIX}", own, re.I)
    numbering = len(known) > 1 and np.all(np.diff(known) == 1)
    if timed and not numbering and low >= 0 and n_times / 10 < high * sfreq <= n_times:
        return times * sfreq, "as seconds"
    return None


def listed_events(
    arrays: Variables,
    asked: Names,
    n_times: int,
    sfreq: float,
    clock: Array | None,
    first: int,
    notes: Notes,
) -> tuple[Array, list[str]] | None:
    """Return the events' samples and names. ``first`` is the number of the first sample."""

    def demerit(pair: Pair) -> tuple[bool, bool]:
        """Codes that are all alike come last. Beside FieldTrip's "sample", "type" is no class."""
        name, _, source, codes = pair
        kinds = set(codes[pd.notna(codes)].tolist()) - {""}
        return len(kinds) < 2, own_name(name) == "sample" and source.endswith("type'")

    for name, times, source, codes in sorted(_pairs(arrays, asked), key=demerit):
        own_rate = arrays.get(f"{name.rpartition('.')[0]}.fs", np.array(sfreq))
        ratio = sfreq / float(own_rate.max()) if is_number(own_rate) else 1
        scaled = times.astype(float)
        if ratio != 1:
            scaled = (scaled - first) * ratio + first
        if found := _to_samples(name, scaled, n_times, sfreq, clock, first, bool(asked)):
            samples, how = found
            keep = np.isfinite(samples) & pd.notna(codes) & (codes.astype(str) != "")
            notes.append(f"Events: times from {name!r}, {how}; codes from {source}.")
            if not keep.all():
                notes.append(f"Left out {np.sum(~keep)} events that have no time or no code.")
            labels = [c if isinstance(c, str) else f"{c:.15g}" for c in codes[keep].tolist()]
            return np.clip(samples[keep], 0, n_times - 1), labels
    return None
