"""The last check behind every reader: is what we read believable?"""

import mne
import numpy as np
from scipy import signal, stats

from ..._validation import Array, is_event
from .._text import Table
from .._types import Notes, Raw
from ._channels import electrode, sizes, usual_size


class Doubt(str):
    """A note that must not be overlooked, so it is also raised as a warning."""


def is_believable(sfreq: float) -> bool:
    return 20 <= sfreq <= 50_000


def check_rate(
    file: str, sfreq: float, measured: float, notes: Notes, limit: float = np.inf
) -> None:
    """Doubt a rate that the clock does not bear out, and stop if it is off by over ``limit``."""
    seen = f"The clock averages {measured:.0f} Hz, which disagrees with the rate of {sfreq:g} Hz"
    off = abs(measured / sfreq - 1)
    if off > limit:
        raise ValueError(
            f"{file}: {seen} that is stated. Pass sfreq={sfreq:g} or sfreq={measured:.5g}."
        )
    if off > 0.02:
        why = "samples may have been lost" if measured < sfreq else "check that rate"
        notes.append(Doubt(f"{seen}: {why}."))


def _is_ramp(values: Array) -> bool:
    """EEG can drift steadily too, but from one sample to the next it goes down as often as up."""
    steps = np.diff(values)
    rising = int(np.sum(steps > 0))
    falling = int(np.sum(steps < 0))
    return rising > max(4 * falling, 20)


def _is_heart(values: Array, sfreq: float) -> bool:
    """Tell whether sharp spikes come evenly, 40 to 180 times a minute."""
    if sfreq < 80 or len(values) < 15 * sfreq or not np.ptp(values):
        return False
    sharp = signal.sosfiltfilt(
        signal.butter(2, (8, 30), "bandpass", fs=sfreq, output="sos"), values
    )
    height = 5 * stats.median_abs_deviation(sharp, scale="normal")
    beats = np.diff(signal.find_peaks(np.abs(sharp), height, distance=0.3 * sfreq)[0]) / sfreq
    if len(beats) < len(values) / sfreq / 2:
        return False
    return bool(1 / 3 < np.median(beats) < 1.5 and stats.iqr(beats) < 0.15 * np.median(beats))


def is_stepped(values: Array) -> bool:
    """Tell whether a column stays at a few levels for long."""
    n_changes = np.count_nonzero(np.diff(values))
    return bool(0 < n_changes < 0.06 * len(values) and len(np.unique(values)) <= 256)


def pulses(values: Array) -> bool:
    """Tell whether a column steps as markers do. A battery only sinks a little."""
    values = values[np.isfinite(values)]
    return is_stepped(values) and bool(np.abs(np.diff(values)).max() > 0.05 * np.abs(values).max())


def doubt_left_out(
    table: Table, unexplained: list[str], eeg: Array, *, channels: bool, markers: bool
) -> None:
    """Look for channels and markers among columns that were left out for no better reason."""
    usual = usual_size(eeg)
    lost = []
    counts = not (eeg[:, :1000] % 1).any()
    for name in filter(table.is_numeric, unexplained):
        values = table.loose_numbers(name).ffill().fillna(0).to_numpy()
        if pulses(values):
            hint = (
                f"Left out {name!r}, which changes like a marker. Pass markers={name!r} if it is."
            )
            if markers:
                table.notes.append(Doubt(hint))
        elif usual / 10 < sizes(values[None])[0] < 10 * usual and not _is_ramp(values):
            lost += [name] * bool(counts or (values % 1).any())  # not bytes beside real numbers
    if lost and channels:
        table.notes.append(
            Doubt(f"Left out {lost}, which swing like the EEG. To choose, pass channels=[…].")
        )


def doubts_about(raw: Raw) -> list[Doubt]:
    found = []
    sfreq = raw.info["sfreq"]
    if not is_believable(sfreq):
        found.append(f"A rate of {sfreq:g} Hz is hard to believe for EEG. Check the recording.")
    picks = mne.pick_types(raw.info, eeg=True)
    data = raw.get_data(picks, stop=min(raw.n_times, round(40 * sfreq))) if len(picks) else []
    names = [raw.ch_names[i] for i in picks]
    size = 1e6 * usual_size(np.asarray(data)) if names else 0
    if size and not 0.1 < size < 5000:
        found.append(f"A swing of {size:.2g} µV is hard to believe for EEG. Check unit=.")
    odd = {  # an electrode near the ear may show the heart too, and is EEG all the same
        "keep rising, like a clock or a counter": list(map(_is_ramp, data)),
        "have regular spikes, like a heartbeat": [
            not electrode(name) and _is_heart(row, sfreq) for name, row in zip(names, data)
        ],
        "stay at a few levels, like a marker": [pulses(r) and len(set(r)) < 20 for r in data],
    }
    for what, which in odd.items():
        if suspects := [name for name, is_odd in zip(names, which) if is_odd]:
            rest = [name for name in names if name not in suspects]
            call = f": channels={rest}" if 0 < len(rest) <= 16 else " with channels="
            found.append(
                f"The channels {suspects} {what}. If they are no EEG, leave them out{call}."
            )
    events = list(filter(is_event, raw.annotations.description))
    if len(events) > 7 and len(set(events)) > 0.9 * len(events):
        found.append(
            f"Hardly any event occurs twice, so {events[0]!r} and the rest are names or numbers, "
            "and no classes. Choose others with markers=, or use raw.annotations.rename."
        )
    return list(map(Doubt, found))
