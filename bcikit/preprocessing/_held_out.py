"""What an honest score holds out, and how long a trial is."""

import numpy as np
import pandas as pd

from .._recorded import SESSION, Signal, annotations_of, design_of, is_cut, labels_of, run_edges
from .._validation import Array, Names, is_event
from ._trials import find_trials

Grouping = tuple[str, Array]  # a name, such as "run", and the group of each trial


def sessions_of(signal: Signal) -> Array:
    """Return the session of each run."""
    if is_cut(signal):
        return design_of(signal).groupby("run")["session"].first().to_numpy()
    notes = annotations_of(signal)
    starts = notes["start"][notes["label"] == SESSION]
    return np.searchsorted(starts, run_edges(signal)[:-1], side="right")


def first_mixed(y: Array, candidates: list[Grouping]) -> Grouping:
    """Return the first grouping with several groups, of which each holds every class."""
    for name, groups in candidates:
        table = pd.crosstab(groups, y)
        if len(table) > 1 and table.all(axis=None):
            return name, groups
    raise ValueError(
        "The classes are not spread over the session, so no analysis can tell the task from the "
        "passing of time. Record them in mixed order."
    )


def blocks_of_time(trials: Array, counts: tuple[int, ...]) -> list[Grouping]:
    number = np.unique(trials, return_inverse=True)[1]
    return [("block", number * n // (number.max() + 1)) for n in counts]


def held_out(
    sessions: Array | None, y: Array, runs: Array, trials: Array | None = None
) -> Grouping:
    """Return whole sessions where there are several, else whole runs, else blocks of time.

    ``sessions`` is from ``sessions_of``. Rows that share a number in ``trials`` are windows of one
    trial, and stay together.
    """
    sessions = 0 * runs if sessions is None else sessions[runs]
    blocks = blocks_of_time(np.arange(len(y)) if trials is None else trials, (3, 2))
    name, groups = first_mixed(y, [("session", sessions), ("run", runs), *blocks])
    return name, np.unique(groups, return_inverse=True)[1]


def design(signal: Signal, labels: Names) -> Grouping:
    """Return what ``held_out`` does for the events with these labels, without cutting them."""
    if is_cut(signal):
        trials = design_of(signal).assign(label=labels_of(signal))
        trials = trials[trials["label"].isin(labels)]
    else:
        trials = find_trials(signal, labels)
    return held_out(sessions_of(signal), trials["label"].to_numpy(), trials["run"].to_numpy())


def trial_span(signal: Signal) -> tuple[float, float]:
    """Return the seconds from a task's cue in which most trials go on.

    A trial ends at the next event, or with its stated duration. One under a second is a marker's.
    """
    sfreq = signal.info["sfreq"]
    if is_cut(signal):
        return max(float(signal.tmin), 0.0), float(signal.tmax) + 1 / sfreq
    notes = annotations_of(signal)
    notes = notes[notes["label"].map(is_event).astype(bool)]
    gaps = np.diff(notes["start"], append=signal.n_times)
    stated = (notes["stop"] - notes["start"]).to_numpy()
    gaps = np.where(stated < sfreq, gaps, np.minimum(gaps, stated))[notes["label"] != "rest"]
    return 0.0, round(float(np.quantile(gaps, 0.2)) / sfreq, 1) if len(gaps) else np.inf
