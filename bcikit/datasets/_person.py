"""One person's runs, from any source, as one ``Raw`` or one ``Epochs`` with the kit's labels."""

import re
from collections.abc import Iterable
from pathlib import Path
from typing import Any, NamedTuple

import mne
import numpy as np
import pandas as pd

from .._recorded import (
    LEFT_OUT,
    SESSION,
    Signal,
    design_of,
    fingerprints,
    is_cut,
    labels_of,
    notes_of,
    tasks_in,
)
from .._validation import Array, check_finite, is_event
from ._own._runs import join_runs
from ._shrinking import shrink
from ._types import Renaming

_GDF_CUES = ("769", "770", "771", "772")  # their duration is the arrow's, and not the task's


class Run(NamedTuple):
    session: str
    name: str
    signal: Signal


def as_events(codes: Array) -> Array:
    """Return MNE's table of events for trials that are already cut, and so have no times."""
    return np.column_stack([np.arange(len(codes)), 0 * codes, codes]).astype(int)


def _lengths(onsets: Array, durations: Array, end: float) -> Array:
    """A trial ends at the next event at the latest. A mere marker stands for up to 4 s."""
    return np.minimum(np.where(durations < 1, 4, durations), np.diff(onsets, append=end))


def _relabel_raw(raw: Signal, names: Renaming) -> None:
    notes = raw.annotations
    codes = notes.description.tolist()
    labels = ["EDGE boundary" if old == "boundary" else old for old in codes]
    labels = [names.get(_tidy(old), "") if is_event(old) else old for old in labels]
    events = np.flatnonzero([bool(label) and is_event(label) for label in labels])
    is_arrow = np.isin(codes, _GDF_CUES) & (notes.duration < 1.5)
    durations = np.where(is_arrow, 0, notes.duration)
    if "target" not in names.values() and len(events):
        lengths = _lengths(notes.onset[events], durations[events], raw.first_time + raw.duration)
        durations[events] = lengths
        rest = np.array(labels)[events] == "rest"
        # A short pause is no class, and the end of a run may cut off its last trial.
        unfit = rest & (np.median(lengths[rest]) < 2 if rest.any() else False)
        unfit[-1] |= lengths[-1] < 0.8 * np.median(lengths)
        for i in events[unfit]:
            labels[i] = ""
    keep = np.flatnonzero(labels)
    raw.set_annotations(None)
    raw.annotations.append(
        notes.onset[keep],
        durations[keep],
        [labels[i] for i in keep],
        extras=[dict(notes.extras[i]) for i in keep],
    )


def _tidy(code: object) -> str:
    return " ".join(str(code).split())  # BrainVision writes "Stimulus/S  1"


def _relabel(signal: Signal, names: Renaming) -> Signal | None:
    """Keep only the named events. Return None if no task is among them."""
    if not is_cut(signal):
        _relabel_raw(signal, names)
        return signal if tasks_in(signal, rest=False) else None
    codes = zip(labels_of(signal), signal.events[:, 2])
    labels = np.array([names.get(_tidy(name), names.get(str(code), "")) for name, code in codes])
    if not set(labels) - {"", "rest"}:
        return None
    signal = signal[labels != ""]
    found, signal.events[:, 2] = np.unique(labels[labels != ""], return_inverse=True)
    signal.event_id = {name: code for code, name in enumerate(found.tolist())}
    return signal


def _form(run: Run) -> dict[str, Any]:
    """Return what all of a person's runs must share."""
    signal = run.signal
    return {
        "BIDS task": re.findall(r"_task-([^_]+)", run.name),
        "form": "epochs" if is_cut(signal) else "a continuous signal",
        "rate": signal.info["sfreq"],
        "channels": sorted(signal.ch_names),
        "times": signal.times[[0, -1]].round(3).tolist() if is_cut(signal) else None,
    }


def _check_alike(first: str, form: dict[str, Any], run: Run) -> None:
    for what, theirs in _form(run).items():
        ours = form[what]
        if ours != theirs:
            if what == "channels":
                ours, theirs = sorted({*ours} - {*theirs}), sorted({*theirs} - {*ours})
            raise ValueError(f"{first} and {run.name} differ in their {what}: {ours}, {theirs}.")


def _join_epochs(runs: list[Run]) -> Signal:
    first = runs[0].signal
    data = np.concatenate([run.signal.get_data(first.ch_names) for run in runs])
    check_finite(data, "The signal")
    names, codes = np.unique(
        np.concatenate([labels_of(r.signal) for r in runs]), return_inverse=True
    )
    design = pd.concat(design_of(run.signal).assign(file=run.name, day=run.session) for run in runs)
    columns = {"session": ["day", "session"], "run": ["file", "run"]}
    design = {k: design.groupby(v, sort=False).ngroup().to_numpy() for k, v in columns.items()}
    info = first.info.copy()
    info["bads"] = sorted({name for run in runs for name in run.signal.info["bads"]})
    return mne.EpochsArray(
        data,
        info,
        as_events(codes),
        first.tmin,
        {name: code for code, name in enumerate(names.tolist())},
        metadata=pd.DataFrame(design),
        verbose=False,
    )


def join_person(runs: Iterable[Run], events: Renaming) -> Signal:
    """Join the runs that have a task. ``events`` maps the files' labels to the kit's.

    What was assumed or left out on the way is in the result's ``notes_of``.
    """
    names = {"rest": "rest"} | {_tidy(code): name for code, name in events.items()}
    flashes = "target" in names.values()
    kept: list[Run] = []
    signals: list[Signal] = []
    notes = []
    idle = []
    seen = set()
    prints: dict[bytes, str] = {}
    for session, name, signal in runs:
        notes += notes_of(signal)
        seen.update(labels_of(signal).tolist())
        signal = _relabel(signal, names)
        if signal is None:
            idle.append(name)
            continue
        if "eeg" not in signal:
            raise ValueError(f"{name} has no channel of the type EEG.")
        run = Run(session, name, signal.pick("eeg", exclude=()).load_data())
        if not kept:
            form = _form(run)
        else:
            _check_alike(kept[0].name, form, run)
        for mark in fingerprints(signal):
            twin = prints.setdefault(mark, name)
            if twin != name:
                raise ValueError(f"{name} is a copy of {twin}, and would be tested on itself.")
        if kept and session != kept[-1].session and not is_cut(signal):
            signal.annotations.append(signal.first_time, 0, SESSION)
        signals.append(signal)
        kept.append(run._replace(signal=None))
        if shrink(signals, flashes):
            notes.append("The pauses between the trials were cut out, to save memory.")
    if not kept:
        raise ValueError(
            f"No file has the events {list(events)}. They have {sorted(seen)[:20]}. "
            "Say which is which, as in --events T1=left_hand,T2=right_hand,T0=rest."
        )

    if is_cut(signals[0]):
        person = _join_epochs([run._replace(signal=each) for run, each in zip(kept, signals)])
    else:
        person = join_runs(signals, [Path(run.name) for run in kept])
    if idle:
        notes.append(f"{LEFT_OUT} {', '.join(idle)}, in which neither task occurs.")
    if others := sorted(label for label in seen if _tidy(label) not in names):
        notes.append(f"These events are not used: {', '.join(others)}.")
    if person.info["sfreq"] < form["rate"]:
        notes.append(f"Resampled from {form['rate']:g} Hz, to save memory.")
    person.info["temp"] = list(dict.fromkeys(notes))
    return person
