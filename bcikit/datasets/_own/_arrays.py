"""A recording from the variables of a MATLAB or NumPy file: find them, and make a table."""

import re
from collections.abc import Callable
from pathlib import Path

import mne
import numpy as np
import pandas as pd

from ..._validation import Array
from .._text import Table
from ._channels import electrode
from ._columns import role_by_name
from ._export import Columns, from_table
from ._variables import read_variables

_RATE = r"f_?s|sr|s_?rate|s_?freq|fsample|f_?samp|rate|hz|sampl\w*(rate|freq\w*)(_?hz)?"
_PLACES = r"pos|positions?|latency|latencies|trial|(\w+_)?(onsets?|samples?|pos)"
_CODES = r"y|typ|types?|(\w+_?)?(labels?|codes?|ids?)|values?|class|classes|condition"


def _is_number(array: Array) -> bool:
    return array.dtype.kind in "biuf"


def _listing(variables: dict[str, Array]) -> str:
    largest = sorted(variables, key=lambda name: -variables[name].size)
    shown = [f"{name} {variables[name].shape}" for name in largest[:20]]
    return ", ".join(shown + ["…"] * (len(largest) > 20)) or "no array"


def _find_signals(file: str, variables: dict[str, Array], wanted: str | None) -> str:
    long = [n for n, a in variables.items() if _is_number(a) and max(a.shape, default=0) >= 32]
    long = [name for name in long if variables[name].ndim > 1] or long
    long.sort(key=lambda name: -variables[name].size)
    rivals = [name for name in long if 5 * variables[name].size > variables[long[0]].size]
    has = f"{file} has {_listing(variables)}."
    if not long:
        raise ValueError(f"{has} None is a signal. Save the EEG as one array, samples by channels.")
    if wanted is None and len(rivals) > 1 and variables[long[0]].ndim < 3:
        raise ValueError(f"{has} Which holds the EEG? Pass variable={long[0]!r}, for instance.")
    name = wanted or long[0]
    if name not in variables or not _is_number(variables[name]) or variables[name].size < 32:
        raise ValueError(f"{has} {name!r} is no signal. Pass variable={long[0]!r}, for instance.")
    if variables[name].ndim > 2:
        load = "pymatreader.read_mat" if file.lower().endswith(".mat") else "np.load"
        raise ValueError(
            f"{has} {name!r} holds trials that are already cut. Open it with {load}(path), and "
            "transpose it to (n_trials, n_channels, n_times): bcikit's transformers take that."
        )
    return name


class _Companions:
    """The other variables, nearest first, without those of another run of a struct array."""

    def __init__(self, variables: dict[str, Array], signals: str) -> None:
        runs = re.findall(r"\[\d+\]", signals)
        others = [
            n for n in variables if n != signals and set(re.findall(r"\[\d+\]", n)) <= set(runs)
        ]
        self.nearness = {
            name: sum(a == b for a, b in zip(name.split(".")[:-1], signals.split(".")[:-1]))
            for name in others
        }
        self.arrays = {n: variables[n] for n in sorted(others, key=lambda n: -self.nearness[n])}

    def find(self, pattern: str, fits: Callable[[Array], object]) -> list[str]:
        """Return the nearest variables whose own name matches, and whose content fits."""
        found = [
            name
            for name, array in self.arrays.items()
            if re.fullmatch(pattern, _own_name(name), re.I) and fits(array)
        ]
        return [name for name in found if self.nearness[name] == self.nearness[found[0]]]


def _own_name(name: str) -> str:
    return re.sub(r"\[\d+\]", "", name).rpartition(".")[2]


def _event_list(
    near: _Companions, wanted: str | None, n_times: int, first: int, notes: list[str]
) -> tuple[Array, Array] | None:
    """Return the samples and the codes of events that are listed, not marked on every sample."""

    def are_samples(a: Array) -> bool:
        a = a[:, 0] if a.ndim == 2 and a.shape[1] in (2, 3) else a
        # Times in seconds, and numbers of trials, would not reach far into the recording.
        return bool(
            _is_number(a)
            and a.ndim == 1
            and len(a) < n_times / 2
            and first - 1 <= a.min() <= a.max() <= n_times + 1
            and a.max() > max(n_times / 10, 2 * len(a))
        )

    pattern = re.escape(_own_name(wanted)) if wanted else "events?|markers?|triggers?"
    for name in near.find(pattern, lambda a: a.ndim == 2 and are_samples(a)):
        notes.append(f"Events: {name!r}, as samples counted from {first} and their codes.")
        return near.arrays[name][:, 0] - first, near.arrays[name][:, -1]
    for places in near.find(_PLACES, lambda a: a.ndim == 1 and are_samples(a)):
        struct, samples = places.rpartition(".")[0], near.arrays[places]
        pattern = _CODES if wanted in (None, places) else re.escape(_own_name(str(wanted)))
        codes = [
            name
            for name, array in near.arrays.items()
            if name != places
            and name.rpartition(".")[0] == struct
            and array.shape == samples.shape
            and re.fullmatch(pattern, _own_name(name), re.I)
        ]
        if codes:
            notes.append(
                f"Events: {codes[0]!r}, at the samples in {places!r}, counted from {first}."
            )
            return samples - first, near.arrays[codes[0]]
    return None


def _as_table(file: str, data: Array, near: _Companions, notes: list[str]) -> Table:
    names = near.find(".*", lambda a: a.dtype.kind == "U" and a.shape == data.shape[1:])
    names = [n for n in names if len(set(near.arrays[n])) == data.shape[1]]
    names = [
        n
        for n in names
        if re.search("(?i)ch|lab|elec|col|name", n) or any(map(electrode, near.arrays[n]))
    ]
    columns = [f"column {i}" for i in range(data.shape[1])]
    if names:
        columns = [name.strip() for name in near.arrays[names[0]].tolist()]
        notes.append(f"Channel names: from {names[0]!r}.")
    frame = pd.DataFrame(data, np.arange(1, len(data) + 1), columns, dtype=float)
    units = near.find("units?|yunit", lambda a: a.dtype.kind == "U")
    stated = [f"({unit})" for name in units for unit in np.unique(near.arrays[name])]
    return Table(file, frame, bool(names), ".", stated, notes)


def from_arrays(
    path: Path,
    variable: str | None,
    sfreq: float | None,
    volts: float | None,
    given: tuple[Columns, Columns, Columns],
    notes: list[str],
) -> mne.io.RawArray:
    """``given`` holds the user's channels, markers and clock."""
    variables, (eeg, markers, clock) = read_variables(path, notes), given
    name = _find_signals(path.name, variables, variable)
    data, near = np.atleast_2d(variables[name]), _Companions(variables, name)
    data = data if len(data) > data.shape[1] else data.T
    notes.append(f"Signals: {name!r}, as {len(data)} samples of {data.shape[1]} channels.")
    table = _as_table(path.name, data, near, notes)

    rates = near.find(
        _RATE, lambda a: _is_number(a) and np.ptp(a.astype(float)) == 0 and a.max() > 1
    )
    if sfreq is None and len({near.arrays[rate].max() for rate in rates}) == 1:
        sfreq = float(near.arrays[rates[0]].max())
        notes.append(f"Sampling rate: {sfreq:g} Hz, from {rates[0]!r}.")

    # A vector with one entry a sample joins the table, if it is a clock or a marker.
    asked = [n for c in (markers, clock) for n in np.atleast_1d(np.array(c, dtype=object))]
    for other in [*near.find(".*", lambda a: a.shape == (len(data),)), *asked]:
        values, role = variables.get(other, np.empty(0)), role_by_name(_own_name(str(other)))
        if values.shape == (len(data),) and (
            other in asked or role in ("clock", "marker", "label")
        ):
            table.frame[other] = values.astype(float) if _is_number(values) else values
            # Unlike a column of labels, a vector "y" that is mostly 0 rests there.
            rests = role == "label" and np.mean(values == 0) > 0.6
            table.roles[other] = role if role in ("clock", "label") and not rests else "marker"
    has_column = any(role != "clock" for role in table.roles.values())

    events, first = None, int(path.suffix.lower() == ".mat")
    if isinstance(markers, str) and markers not in table.frame:
        if markers not in variables or not (
            events := _event_list(near, markers, len(data), first, notes)
        ):
            raise ValueError(
                f"{path.name} has {_listing(variables)}. markers={markers!r} has neither one "
                "entry a sample, nor a list of samples beside it. Leave it out, and add the events "
                "in seconds: raw.set_annotations(mne.Annotations(onsets, 0, labels))."
            )
        markers = []
    elif markers is None and not has_column:
        events = _event_list(near, None, len(data), first, notes)

    raw = from_table(table, sfreq, volts, eeg, markers, clock, any_nan=True)
    if events is not None:
        labels = [code if isinstance(code, str) else f"{code:g}" for code in events[1].tolist()]
        raw.annotations.append(np.clip(events[0], 0, len(data) - 1) / raw.info["sfreq"], 0, labels)
    elif not len(raw.annotations) and near.arrays:
        notes.append(f"No events were found. markers= can name one of: {_listing(near.arrays)}.")
    return raw
