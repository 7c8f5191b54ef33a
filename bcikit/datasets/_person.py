"""One person's runs, from any source, as one ``Raw`` or one ``Epochs`` with the kit's labels."""

import hashlib
import re
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, NamedTuple

import mne
import numpy as np
import pandas as pd

from .._recorded import SESSION, Signal, design_of, is_cut, labels_of
from .._validation import Array, check_finite, is_event
from ._own._runs import join_runs

# A protocol makes several copies of a person's signal, and a process should stay under 1 GB.
_MOST_BYTES = 120e6
_RATES = (256, 128)  # no protocol looks above 60 Hz


class Run(NamedTuple):
    session: str
    name: str
    signal: Signal


def _lengths(onsets: Array, durations: Array, end: float) -> Array:
    """A trial ends at the next event at the latest. A mere marker stands for up to 4 s."""
    return np.minimum(np.where(durations < 1, 4, durations), np.diff(onsets, append=end))


def _relabel_raw(raw: Signal, names: Mapping[str, str]) -> None:
    notes = raw.annotations
    labels = ["EDGE boundary" if old == "boundary" else old for old in notes.description.tolist()]
    labels = [names.get(_tidy(old), "") if is_event(old) else old for old in labels]
    events = np.flatnonzero([bool(label) and is_event(label) for label in labels])
    durations = notes.duration.copy()
    if "target" not in names.values() and len(events):
        lengths = _lengths(notes.onset[events], durations[events], raw.first_time + raw.duration)
        durations[events], rest = lengths, np.array(labels)[events] == "rest"
        # A short pause is no class, and the end of a run may cut off its last trial.
        unfit = rest & (np.median(lengths[rest]) < 2 if rest.any() else False)
        unfit[-1] |= lengths[-1] < 0.8 * np.median(lengths)
        labels = ["" if i in events[unfit] else label for i, label in enumerate(labels)]
    keep, extras = np.flatnonzero(labels), list(notes.extras)
    raw.set_annotations(None)
    raw.annotations.append(
        notes.onset[keep],
        durations[keep],
        [labels[i] for i in keep],
        extras=[dict(extras[i]) for i in keep],
    )


def _tidy(code: object) -> str:
    return " ".join(str(code).split())  # BrainVision writes "Stimulus/S  1"


def _relabel(signal: Signal, names: Mapping[str, str]) -> Signal | None:
    """Keep only the named events. Return None if no task is among them."""
    if not is_cut(signal):
        _relabel_raw(signal, names)
        return signal if set(labels_of(signal)) - {"rest"} else None
    codes = zip(labels_of(signal), signal.events[:, 2])
    labels = np.array([names.get(_tidy(name), names.get(str(code), "")) for name, code in codes])
    if not set(labels) - {"", "rest"}:
        return None
    signal = signal[labels != ""]
    found, signal.events[:, 2] = np.unique(labels[labels != ""], return_inverse=True)
    signal.event_id = {name: code for code, name in enumerate(found.tolist())}
    return signal


def _size(signal: Signal, flashes: bool) -> float:
    copies = len(signal) if is_cut(signal) else 3 if flashes else 1  # flashes' trials overlap
    return 8 * copies * len(signal.ch_names) * len(signal.times)


def _shrink(runs: list[Run], flashes: bool) -> None:
    """Lower the rate as far as memory demands."""
    for rate in (*_RATES, *[64] * flashes):
        for run in runs:
            if run.signal.info["sfreq"] > rate:
                run.signal.resample(rate, verbose=False)
        if sum(_size(run.signal, flashes) for run in runs) <= _MOST_BYTES:
            return
    raise ValueError(
        f"Even at {rate} Hz, the runs up to {runs[-1].name} are too large for 1 GB of memory. "
        "Give fewer runs or fewer channels."
    )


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
        if (ours := form[what]) != theirs:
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
        np.column_stack([np.arange(len(codes)), 0 * codes, codes]),
        first.tmin,
        {name: code for code, name in enumerate(names.tolist())},
        metadata=pd.DataFrame(design),
        verbose=False,
    )


def join_person(runs: Iterable[Run], events: Mapping[str, str]) -> Signal:
    """Join the runs that have a task. ``events`` maps the files' labels to the kit's."""
    names = {"rest": "rest"} | {_tidy(code): name for code, name in events.items()}
    flashes, seen, prints = "target" in names.values(), set[str](), dict[bytes, str]()
    kept: list[Run] = []
    for session, name, signal in runs:
        seen.update(labels_of(signal).tolist())
        if (signal := _relabel(signal, names)) is None:
            continue
        if "eeg" not in signal:
            raise ValueError(f"{name} has no channel of the type EEG.")
        run = Run(session, name, signal.pick("eeg", exclude=()).load_data())
        if not kept:
            form = _form(run)
        _check_alike(kept[0].name if kept else name, form, run)
        mark = hashlib.sha256(signal.get_data([0, len(signal.ch_names) - 1]).tobytes()).digest()
        if (twin := prints.setdefault(mark, name)) != name:
            raise ValueError(f"{name} is a copy of {twin}, and would be tested on itself.")
        if kept and session != kept[-1].session and not is_cut(signal):
            signal.annotations.append(signal.first_time, 0, SESSION)
        kept.append(run)
        _shrink(kept, flashes)
    if not kept:
        raise ValueError(
            f"No file has the events {list(events)}. They have {sorted(seen)[:20]}. "
            "Say which is which, as in --events T1=left_hand,T2=right_hand,T0=rest."
        )
    if is_cut(kept[0].signal):
        return _join_epochs(kept)
    return join_runs([run.signal for run in kept], [Path(run.name) for run in kept])
