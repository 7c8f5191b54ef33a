"""Simulated motor imagery."""

from collections.abc import Collection

import mne
import numpy as np
import pandas as pd

from ..._validation import Array, Names, Seed, check_choice, check_count, check_number
from .._types import Raw
from ._background import SOURCES, Session, rhythm, truth_rows, truth_table
from ._head import Channels

_PATCHES = ["C3", "C4", "Cz", "C5", "C6", "FC5"]
# How much each task engages each patch. A hand is run mostly from the other side of the head.
_TASKS: dict[str, list[float]] = {
    "left_hand": [0.2, 1, 0, 0, 0, 0],
    "right_hand": [1, 0.2, 0, 0, 0, 0],
    "both_hands": [1, 1, 0, 0, 0, 0],
    "feet": [0, 0, 1, 0, 0, 0],
    "tongue": [0, 0, 0, 1, 1, 0],
    "word": [0, 0, 0, 0, 0, 1],
}
_SIDES = {"left_hand": 1, "right_hand": -1}
_LAPSES = 0.12  # the share of trials in which the person's mind is elsewhere


def _rise(times: Array, start: float, stop: float) -> Array:
    return np.sin(np.pi / 2 * np.clip((times - start) / (stop - start), 0, 1)) ** 2


def _gaze(day: Session, run: int, labels: Array, cues: Array, n_times: int) -> Array:
    """Return where the eyes point, 1 being left: a jump soon after the cue, and a slow return."""
    rng = day.stream("glance", run)
    gaze = np.zeros(n_times)
    times = np.arange(n_times) / day.sfreq
    for cue, label in zip(cues / day.sfreq, labels):
        start = cue + rng.uniform(0.17, 0.27)
        size = rng.gamma(9, 1 / 9) * (rng.random() > _LAPSES)
        course = _rise(times, start, start + 0.06) * (1 - _rise(times, start + 0.4, start + 1.2))
        gaze += _SIDES.get(label, 0) * size * course
    return gaze


def simulate_motor_imagery(
    n_trials: int = 120,
    *,
    classes: Names = ("left_hand", "right_hand"),
    effect: float = 1.0,
    drift: float = 1.0,
    n_runs: int = 3,
    trial_duration: float = 4.0,
    rest_duration: float = 2.0,
    channels: Channels = None,
    montage: str | None = None,
    sfreq: float = 256.0,
    session: int = 0,
    sources: Collection[str] = SOURCES,
    blinks: bool = False,
    line_freq: float | None = None,
    bad_channel: str | None = None,
    glance: float = 0.0,
    random_state: Seed = None,
) -> tuple[Raw, pd.DataFrame]:
    """Simulate a person who imagines movements on cue.

    Six patches of cortex idle with a mu and a beta rhythm. A task weakens the rhythms of its
    patch, and draws a slow negative wave from it. The strength varies from trial to trial, and
    now and then a trial has none. Dipoles reach the electrodes through a spherical head.

    Parameters
    ----------
    n_trials : int
        In all, shared as evenly as can be among the runs and the classes.
    classes : sequence of str
        Of "left_hand", "right_hand", "both_hands", "feet", "tongue" and "word".
    effect : float
        0 plants nothing. 1 gives the accuracy of an ordinary subject. Beyond about 2 only the
        slow wave still grows, since a rhythm can do no more than vanish.
    drift : float
        From 0, a stationary recording, to 10. Electrode gains wander, alpha grows over the
        session, and the cap sits a little differently in each session.
    n_runs : int
    trial_duration, rest_duration : float
        In seconds. Each trial follows a rest.
    channels : int or sequence of str, optional
        Names, or the size of a cap: 9 (Dias), 15 (Ortega), 32 (Majkowski, Lan), 118 (Yu),
        64 (PhysioNet) or 8 (the P300 speller). By default 32, or all of ``montage``.
    montage : str, optional
        Any of ``mne.channels.get_builtin_montages()``.
    sfreq : float
        In Hz, at least 64.
    session : int
        The same ``random_state`` with another ``session`` is the same person on another day.
    sources : collection of str
        Which of "background", "alpha", "task" and "sensor" to include. They add up.
    blinks : bool
    line_freq : float, optional
        Add mains hum at this frequency.
    bad_channel : str, optional
        Replace this channel with the noise of a loose electrode. It is not marked as bad.
    glance : float
        The person looks at the side of the hand that is cued, in most trials. 1 moves F7 − F8 by
        about 60 µV, as in a PhysioNet subject. It does not depend on ``effect``.
    random_state : int, Generator or None
        The person.

    Returns
    -------
    raw : mne.io.Raw
        In volts, annotated with the classes and "rest", with boundaries between the runs.
    truth : DataFrame
        One row for each ``label``, ``effect`` ("mu", "beta", "slow", "glance") and ``channel``
        that shows it at half its largest amplitude or more: that share is the ``weight``. ``fmin``
        to ``fmax`` (Hz) and ``tmin`` to ``tmax`` (s after the cue) say where to look. Empty if
        nothing was planted.

    Examples
    --------
    >>> raw, truth = simulate_motor_imagery(12, channels=9, random_state=0)
    >>> truth.query("label == 'left_hand' and effect == 'mu'")["channel"].iloc[0]
    'C4'
    """
    day = Session(
        channels,
        montage,
        sfreq,
        n_runs,
        drift,
        session,
        sources,
        blinks,
        line_freq,
        bad_channel,
        random_state,
    )
    for label in classes:
        check_choice("Each of classes", label, _TASKS)
    if not classes or len(set(classes)) < len(classes):
        raise ValueError(f"classes must name at least one task, and each once; got {classes}.")
    check_count("n_trials", n_trials, n_runs)
    check_number("effect", effect)
    check_number("glance", glance)
    check_number("trial_duration", trial_duration, 1)
    check_number("rest_duration", rest_duration)

    gain = day.patches(_PATCHES, 0.03) * [1, 1, 0.8, 0.7, 0.7, 0.7]  # the hand areas are largest
    mu = day.person.uniform(9.5, 11.5)
    aptitude = effect * day.person.uniform(0.8, 1.25)
    # Centre and half-width in Hz, amplitude in volts, and the fall of log amplitude in a trial.
    rhythms = {"mu": (mu, 1.5, 7e-6, 0.75), "beta": (2 * mu, 3.0, 3.5e-6, 0.55)}
    n_rest = round(rest_duration * sfreq)
    n_task = round(trial_duration * sfreq)
    times = np.arange(n_task) / sfreq
    weakening = _rise(times, 0.2, 0.7) * (1 - _rise(times, times[-1] - 0.2, times[-1]))
    slow = -12e-6 * _rise(times, 0.05, 0.45) * (1 - _rise(times, 0.6, min(1.6, times[-1])))

    # The eyes lie outside the brain, where the head model has no sources. Each is positive in
    # front, so looking left raises the voltage at the left temple and lowers it at the right.
    angles = np.arccos((day.head.electrodes[:-2] @ day.head.under("AF9", "AF10").T).clip(-1, 1))
    eyes = 95e-6 * np.exp(-2 * angles) @ [1, -1]

    runs = []
    for run, labels in enumerate(np.array_split(np.resize(classes, n_trials), n_runs)):
        design = day.stream("design", run)
        labels = design.permutation(labels)
        cues = n_rest + (n_rest + n_task) * np.arange(len(labels))
        n_times = cues[-1] + n_task + round(sfreq)
        strength = (
            aptitude * design.gamma(6, 1 / 6, len(cues)) * (design.random(len(cues)) > _LAPSES)
        )
        engaged, activity = np.zeros((2, len(_PATCHES), n_times))
        for cue, label, size in zip(cues, labels, strength):
            engaged[:, cue : cue + n_task] = size * np.outer(_TASKS[label], weakening)
            activity[:, cue : cue + n_task] = size * np.outer(_TASKS[label], slow)
        rng = day.stream("task", run)
        for centre, width, amplitude, fall in rhythms.values():
            idle = amplitude * rhythm(rng, len(_PATCHES), n_times, sfreq, centre, width)
            activity += idle * np.exp(-fall * engaged)
        notes = mne.Annotations(cues / sfreq, n_task / sfreq, labels.tolist())
        if n_rest:
            notes += mne.Annotations((cues - n_rest) / sfreq, n_rest / sfreq, "rest")
        signal = gain @ activity
        if glance:
            signal += np.outer(eyes, glance * _gaze(day, run, labels, cues, n_times))
        runs.append(day.record(run, signal, notes))

    rows = []
    names = day.info.ch_names
    for label in classes:
        for name, (centre, width, _, _) in rhythms.items():
            lost = np.sqrt(gain**2 @ _TASKS[label])
            extent = (centre - width, centre + width, 0.4, trial_duration)
            rows += truth_rows(label, name, lost, names, *extent)
        rows += truth_rows(label, "slow", gain @ _TASKS[label], names, 0.0, 3.0, 0.2, 1.2)
    rows = rows if effect > 0 or not glance else []
    for label in classes:
        if glance and label in _SIDES:
            rows += truth_rows(label, "glance", eyes, names, 0.0, 3.0, 0.25, 1.0)
    planted = (effect > 0 or glance > 0) and "task" in day.sources
    return mne.concatenate_raws(runs, verbose=False), truth_table(rows, planted)
