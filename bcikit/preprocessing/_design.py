"""Trials from a recording that nobody has checked yet."""

import mne
import numpy as np
import pandas as pd

from .._recorded import Raw, is_cut, tasks_in
from .._validation import Array, Groupings, OptionalNames, event_names
from ._held_out import blocks_of_time, first_mixed
from ._trials import cut_trials, find_trials, outlast
from ._windows import sliding_windows

_FEWEST_EVENTS, _FEWEST_TRIALS = 4, 8  # of each class
_GroupedTrials = tuple[Array, Array, Groupings]  # X, y and what to hold out


class _Unfit(ValueError):
    """A fault of the recording, not of the code, so a notebook shows it without a traceback."""

    def _render_traceback_(self) -> list[str]:
        return [str(self)]


def _classes(raw: Raw, labels: OptionalNames) -> pd.DataFrame:
    if labels is None:
        others = ("rest", "bad", "edge", "boundary", "new segment")
        labels = [name for name in raw.annotations.count() if not name.lower().startswith(others)]
    labels = event_names(labels)
    events = find_trials(raw, labels)
    counts = events["label"].value_counts().sort_index().to_dict()
    if len(counts) < 2:
        raise ValueError(
            f"There is only one class, {labels[0]!r}, and a decoder needs two to tell apart. The "
            f"recording's labels are {list(raw.annotations.count())}: name two, or record another."
        )
    shared = events.groupby("start")["label"].unique()
    twins = shared[shared.map(len) > 1]
    if twins.size > len(shared) / 10:
        raise ValueError(
            f"The labels {twins.iloc[0].tolist()} mark the same moments, so they cannot be "
            f"different classes. Name your classes, from {list(counts)}."
        )
    if min(counts.values()) < _FEWEST_EVENTS:
        raise ValueError(
            f"There are too few trials: {counts}. Name only the classes that occur at least "
            f"{_FEWEST_EVENTS} times, or record more; twenty of each is a fair start."
        )
    return events


def _cut(raw: Raw, labels: OptionalNames, tmin: float, tmax: float) -> _GroupedTrials:
    events = _classes(raw, labels)
    sfreq = raw.info["sfreq"]
    span = tmax - tmin
    names = events["label"].unique().tolist()
    length = round(span * sfreq)
    start = events["start"].to_numpy() + round(tmin * sfreq)
    lasts = events["stop"] - events["start"]
    if span >= 2 and lasts.median() >= 2 * length:
        windows, y, which, runs = sliding_windows(raw, names, span, span)
        return _grouped(np.array(windows), y, runs, names, {"event": which})
    if span >= 2 and (late := outlast(raw, events, start, length)).any():
        raise ValueError(
            f"{late.sum()} of {len(late)} trials would outlast their label, and hold the next "
            f"one's data. The shortest lasts {lasts[late].min() / sfreq:.3g} s: shorten the span."
        )
    if span >= 1.5 and (apart := np.median(np.diff(start)) / sfreq) < 0.75 * span:
        raise ValueError(
            f"The markers come every {apart:.2g} s, so trials of {span:g} s would overlap. "
            'If they mark flashes or tones, cut under a second (in notebook 09, KIND = "erp").'
        )
    X, y, runs = cut_trials(raw, names, tmin, tmax)
    return _grouped(X, y, runs, names, {})


def _cropped(
    epochs: mne.BaseEpochs, labels: OptionalNames, tmin: float, tmax: float
) -> _GroupedTrials:
    names = tasks_in(epochs, rest=False) if labels is None else event_names(labels)
    if len(names) < 2:
        raise ValueError(
            f"There is only one class, {names}, and a decoder needs two to tell apart."
        )
    X, y, runs = cut_trials(epochs, names, tmin, tmax)
    return _grouped(X, y, runs, names, {})


def _grouped(
    X: Array, y: Array, runs: Array, names: list[str], groups: Groupings
) -> _GroupedTrials:
    counts = {name: int(np.sum(y == name)) for name in names}
    if min(counts.values()) < _FEWEST_TRIALS:
        raise ValueError(
            f"Too few trials can be cut: {counts}. An honest score needs at least {_FEWEST_TRIALS} "
            "of each class. Add more runs, or leave out the rare classes."
        )
    which = groups.get("event", np.arange(len(y)))
    name, outer = first_mixed(y, [("run", runs), *blocks_of_time(which, (5, 4, 3, 2))])
    return X, y, groups | {name: outer}


def checked_trials(raw: Raw, labels: OptionalNames, tmin: float, tmax: float) -> _GroupedTrials:
    """Cut trials, and groups to hold out, or say in one sentence why no honest score can be had.

    It refuses a recording with no events, one class, too few trials, two labels for the same
    moments, long trials that overlap, or classes that were recorded one after the other.

    Parameters
    ----------
    raw : mne.io.Raw or mne.Epochs
        Epochs are one run, unless their ``metadata`` has a column "run" or "session".
    labels : sequence of str or None
        None takes every label but rest.
    tmin, tmax : float
        As for ``cut_trials``. If they are at least 2 s apart, and a label typically lasts twice as
        long, each event is cut into as many trials of that length as fit, without overlap.

    Returns
    -------
    X, y : arrays
        As from ``cut_trials``.
    groups : dict of arrays
        For ``evaluation.audit``. The last is "run", or up to five "block"s of time if there is one
        run or a run lacks a class. "event" comes before it if an event gives several trials.

    Examples
    --------
    >>> from bcikit.datasets import simulate_motor_imagery
    >>> raw, _ = simulate_motor_imagery(24, channels=9, random_state=0)
    >>> X, y, groups = checked_trials(raw, None, 0.5, 3.5)
    >>> len(X), list(groups)
    (24, ['run'])
    """
    try:
        if is_cut(raw):
            return _cropped(raw, labels, tmin, tmax)
        return _cut(raw, labels, tmin, tmax)
    except ValueError as error:
        raise _Unfit(error) from None
