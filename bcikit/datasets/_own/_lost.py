"""Samples that are not numbers."""

import numpy as np

from ..._validation import Array
from .._types import Notes, Raw


def bridge(data: Array) -> tuple[Array, Array]:
    """Draw straight lines across NaN, in place. Return the samples and the channels that are lost.

    A channel that is mostly NaN is lost as a whole, so that it does not take the others with it.
    """
    samples = np.zeros(data.shape[1], bool)
    channels = np.zeros(len(data), bool)
    for i, row in enumerate(data):
        good = np.isfinite(row)
        if good.all():
            continue
        if good.mean() < 0.5:
            row[:] = 0
            channels[i] = True
        else:
            row[~good] = np.interp(np.flatnonzero(~good), np.flatnonzero(good), row[good])
            samples |= ~good
    return samples, channels


def mark_lost(raw: Raw, samples: Array, channels: list[str], notes: Notes) -> None:
    if channels:
        raw.info["bads"] = [*dict.fromkeys([*raw.info["bads"], *channels])]
        notes.append(f"Mostly NaN, so set to zero and marked as bad: {', '.join(channels)}.")
    if samples.any():
        starts, stops = (
            np.flatnonzero(np.diff(samples, prepend=False, append=False)).reshape(-1, 2).T
        )
        sfreq = raw.info["sfreq"]
        raw.annotations.append(starts / sfreq + raw.first_time, (stops - starts) / sfreq, "BAD_nan")
        notes.append(
            f"NaN in {len(starts)} stretch(es), first at samples {starts[0]}-{stops[0] - 1}. "
            "Each is bridged by a line and annotated 'BAD_nan', so that no trial holds it."
        )
