"""Overlapping windows that remember their trial and their run."""

import numpy as np

from .._recorded import Signal, is_cut
from .._validation import Array, Names, OptionalNames, check_number
from ._held_out import trial_span
from ._trials import cut_trials, find_trials, is_usable, pick_channels


def sliding_windows(
    raw: Signal,
    labels: Names,
    duration: float = 1.0,
    step: float = 1 / 16,
    *,
    channels: OptionalNames = None,
) -> tuple[list[Array], Array, Array, Array]:
    """Slide a window along each annotation that has one of the labels.

    No window crosses the end of its annotation or of its run, or touches a span marked bad.
    The windows are read-only views of one copy of the recording, so overlap costs no memory.

    Parameters
    ----------
    raw : mne.io.Raw or mne.Epochs
        In epochs, the windows start at the cue.
    labels : sequence of str
    duration, step : float
        In seconds. The defaults are those of Majkowski et al. (2012).
    channels : sequence of str, optional

    Returns
    -------
    windows : list of arrays (n_channels, n_times)
        ``features.SpectralLines`` takes the list as it is.
    y, trials, runs : array (n_windows,)
        Each window's label, and its trial and run as numbers from 0.

    Examples
    --------
    >>> import mne
    >>> raw = mne.io.RawArray(np.zeros((2, 500)), mne.create_info(2, 100, "eeg"), verbose=False)
    >>> raw = raw.set_annotations(mne.Annotations([0, 2], [2, 1.5], ["left", "right"]))
    >>> windows, y, trials, runs = sliding_windows(raw, ["left", "right"], step=0.5)
    >>> trials.tolist()
    [0, 0, 0, 1, 1]
    """
    sfreq = raw.info["sfreq"]
    check_number("duration", duration, 1 / sfreq)
    check_number("step", step, 1 / sfreq)
    length = round(duration * sfreq)
    if is_cut(raw):
        X, y, runs = cut_trials(raw, labels, *trial_span(raw), channels=channels)
        X.flags.writeable = False
        offsets = np.round(np.arange(0, X.shape[2] - length + 0.5, step * sfreq)).astype(int)
        if not len(offsets):
            raise ValueError(f"No window of {duration:g} s fits inside the epochs. Shorten it.")
        trials = np.repeat(np.arange(len(X)), len(offsets))
        return [x[:, i : i + length] for x in X for i in offsets], y[trials], trials, runs[trials]
    table = find_trials(raw, labels)
    # Where annotations overlap, the later one is a change of task.
    stops = np.minimum(table["stop"], np.append(table["start"][1:], raw.n_times))
    starts = [
        np.round(np.arange(start, stop - length + 0.5, step * sfreq)).astype(int)
        for start, stop in zip(table["start"], stops)
    ]
    trials = np.repeat(np.arange(len(table)), [len(part) for part in starts])
    first = np.concatenate(starts)
    runs = table["run"].to_numpy()[trials]
    keep = is_usable(raw, first, length, runs)
    if not keep.any():
        raise ValueError(
            f"No window of {duration:g} s fits inside an annotation. Shorten the window, or give "
            "the annotations their durations."
        )
    data = raw.get_data(pick_channels(raw, channels))
    data.flags.writeable = False
    windows = [data[:, start : start + length] for start in first[keep]]
    return windows, table["label"].to_numpy(dtype=str)[trials[keep]], trials[keep], runs[keep]
