"""Answers for notebook 02."""

import numpy as np
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis
from sklearn.model_selection import LeaveOneGroupOut, cross_val_score

from .._recorded import Raw, run_edges
from .._validation import Array, Rng
from ..datasets import simulate_motor_imagery
from ..preprocessing import cut_trials
from ..preprocessing._trials import find_trials
from ._exercise import (
    NOT_WHOLE_RUNS,
    Attempts,
    Changed,
    Exercise,
    Function,
    HeldOut,
    Hint,
    Inputs,
    agree,
    replaced,
)


def _channels(rng: Rng) -> Inputs:
    n = rng.integers(5, 9)
    return (rng.standard_normal((n, 3)) @ rng.standard_normal((3, 40)) + rng.random((n, 40)),)


def _with_eye(rng: Rng) -> Inputs:
    eye = rng.standard_normal(50)
    data = rng.standard_normal((4, 50)) + np.outer(rng.normal(0, 3, 4), eye)
    return data - data.mean(axis=1, keepdims=True), 5 * (eye - eye.mean())


_HANDS = ["left_hand", "right_hand"]
_MOTOR = ["C3", "C4", "CP3", "CP4"]


def _person(rng: Rng) -> Inputs:
    cap = [*_MOTOR, "Fz", "Pz", "Oz", "F7", "F8"]
    return (simulate_motor_imagery(45, channels=cap, sfreq=160, effect=0.5, random_state=rng)[0],)


def _by_run(X: Array, y: Array, runs: Array) -> float:
    folds = LeaveOneGroupOut().split(X, y, runs)
    return cross_val_score(LinearDiscriminantAnalysis(), X, y, cv=folds).mean()


def _first_score(raw: Raw, without: str = "") -> tuple[Array, float]:
    raw = raw.copy()
    if without == "all channels":
        raw.pick(_MOTOR)
    if without != "reference":
        raw.set_eeg_reference("average", verbose=False)
    raw.pick(_MOTOR)
    if without != "filter":
        raw.filter(8, 15 if without == "beta" else 30, verbose=False)
    trials, y, runs = cut_trials(raw, _HANDS, 0.5, 3.5, channels=_MOTOR)
    X = trials.var(axis=2) * 1e12 if without == "log" else np.log(trials.var(axis=2))
    return X, _by_run(X, y, runs)


_SKIPPED = {
    "reference": "these features are still against the recording's own reference.",
    "all channels": "take the average reference over the whole cap, and only then pick channels.",
    "filter": "these features still hold all frequencies.",
    "beta": "these features lack most of the beta rhythm. Keep everything up to 30 Hz.",
    "log": "these are plain powers, which are very skewed.",
}


def _other_last_run(raw: Raw) -> Changed:
    last = slice(run_edges(raw)[-2] + round(raw.info["sfreq"]), None)
    return (raw.copy().apply_function(replaced, rows=last, verbose=False),), 3


def _judge_first_score(attempts: Attempts) -> Hint:
    """Filters, units and logarithms may differ, so ask which recipe the features are most like."""
    for (X, score), (raw,) in attempts:
        X = np.asarray(X, dtype=float)
        right = _first_score(raw)[0]
        if X.shape != right.shape:
            return f"X has shape {X.shape}, where {right.shape} was expected."

        def likeness(other: Array, X: Array = X) -> float:
            return float(np.mean([np.corrcoef(a, b)[0, 1] for a, b in zip(X.T, other.T)]))

        near = likeness(right)
        if near < 0.999:
            others = {step: likeness(_first_score(raw, step)[0]) for step in _SKIPPED}
            if max(others.values()) > max(near, 0.95):
                return _SKIPPED[max(others, key=others.__getitem__)]
            if not near > 0.95:
                return "check the band, the stretch of time, and the order of trials and channels."
        _, y, runs = cut_trials(raw, _HANDS, 0.5, 3.5, channels=_MOTOR)
        if not agree(score, _by_run(X, y, runs)):
            return (
                "X is right, but that is not its mean accuracy with one whole run held out at a "
                "time."
            )
    return None


def _filters_first(function: Function) -> Hint:
    """A filter spreads a spike from just before the trial into it, unless it comes too late."""
    (raw,) = _person(np.random.default_rng(0))
    spiked = raw.copy()
    cues = find_trials(raw, _HANDS)["start"]
    for cue in cues:
        spiked[0, cue + 76 : cue + 78] = 0.01
    if agree(function(spiked)[0], np.asarray(function(raw)[0])):
        return "you filter after cutting, which distorts each trial's ends. Filter the recording."
    return None


EXERCISES = {
    "average_reference": Exercise(
        lambda rng: (rng.normal(3, 1, (rng.integers(4, 9), 40)),),
        lambda data: data - data.mean(axis=0),
        {
            "that removes each channel's mean over time; average over channels.": lambda data: (
                data - data.mean(axis=1, keepdims=True)
            ),
            "the average differs at each moment; give mean an axis.": lambda data: (
                data - data.mean()
            ),
        },
        "which axis runs over the channels?",
    ),
    "best_correlation": Exercise(
        _channels,
        lambda data: (np.corrcoef(data) - 2 * np.eye(len(data))).max(axis=1),
        {
            "every channel correlates perfectly with itself.": lambda data: np.ones(len(data)),
            "keep the signs: a mirror image is no neighbour.": lambda data: np.abs(
                np.corrcoef(data) - np.eye(len(data))
            ).max(axis=1),
        },
        "np.corrcoef compares every row with every row.",
        also=[lambda data: (np.corrcoef(data) - np.eye(len(data))).max(axis=1)],
    ),
    "regress_out": Exercise(
        _with_eye,
        lambda data, eye: data - np.outer(data @ eye / (eye @ eye), eye),
        {
            "each channel gets its own share of the eye signal.": lambda data, eye: data - eye,
            "each channel needs a b of its own.": lambda data, eye: (
                data - np.mean(data @ eye) / (eye @ eye) * eye
            ),
            "that is the part to take away.": lambda d, eye: np.outer(d @ eye / (eye @ eye), eye),
        },
        "afterwards, no channel should correlate with eye. np.cov divides by n − 1, and var by n.",
    ),
    "first_score": Exercise(
        _person,
        _first_score,
        {},
        "it is a pair: the feature matrix, and one accuracy.",
        judge=_judge_first_score,
        n_tries=2,
        held_out=HeldOut(_other_last_run, hint=NOT_WHOLE_RUNS),
        probe=_filters_first,
    ),
}
