"""A person's runs, made small enough that a study on them stays under 1 GB."""

import mne
import numpy as np

from .._recorded import Signal, is_cut
from .._validation import Array
from ._types import Raw

_MOST_BYTES = 120e6  # a protocol makes several copies of the signal
_MARGIN = 1.0  # seconds that are kept on either side of a trial


def spans_of(raw: Raw) -> Array:
    """Return each annotation's first and last sample, with the margins."""
    onsets = raw.annotations.onset - raw.first_time
    seconds = np.column_stack([onsets - _MARGIN, onsets + raw.annotations.duration + _MARGIN])
    return np.round(seconds * raw.info["sfreq"]).astype(int).clip(0, raw.n_times)


def rejoined(raw: Raw, spans: Array) -> Raw:
    """Lay these spans of samples end to end. MNE's filters stop at each joint."""
    pieces = [raw.get_data(start=start, stop=stop) for start, stop in spans]
    joined = mne.io.RawArray(np.hstack(pieces), raw.info, verbose=False)
    notes = raw.annotations
    sfreq = raw.info["sfreq"]
    seconds = 0.0
    onsets = notes.onset - raw.first_time
    for start, stop in spans / sfreq:
        inside = np.flatnonzero((start <= onsets) & (onsets < stop))
        joined.annotations.append(
            onsets[inside] - start + seconds,
            notes.duration[inside],
            notes.description[inside],
            extras=[dict(notes.extras[i]) for i in inside],
        )
        if seconds:
            joined.annotations.append(seconds, 0, "EDGE joint")
        seconds += stop - start
    return joined


def _without_pauses(raw: Raw) -> Raw:
    needed = np.zeros(raw.n_times, dtype=bool)
    for start, stop in spans_of(raw):
        needed[start:stop] = True
    if needed.all():
        return raw
    edges = np.flatnonzero(np.diff(needed, prepend=False, append=False))
    return rejoined(raw, edges.reshape(-1, 2))


def _size(signal: Signal, flashes: bool) -> float:
    copies = len(signal) if is_cut(signal) else 3 if flashes else 1  # flashes' trials overlap
    return 8 * copies * len(signal.ch_names) * len(signal.times)


def shrink(signals: list[Signal], flashes: bool) -> bool:
    """Lower the rate and cut out pauses, in place, as far as memory demands.

    No protocol looks above 60 Hz. Return whether pauses had to go.
    """
    for rate, cuts_pauses in ((256, False), (128, False), (128, True), (100, True), (64, True)):
        rate = min(rate, signals[0].info["sfreq"])  # earlier runs may have been lowered already
        for i, signal in enumerate(signals):
            if signal.info["sfreq"] > rate:
                signal.resample(rate, verbose=False)
            if cuts_pauses and not is_cut(signal):
                signals[i] = _without_pauses(signal)
        if sum(_size(signal, flashes) for signal in signals) <= _MOST_BYTES:
            return cuts_pauses
    raise ValueError(
        f"Even at {rate:g} Hz and without the pauses, these runs are too large for 1 GB of memory. "
        "Save fewer runs or fewer channels as FIF, in a folder for each person."
    )
