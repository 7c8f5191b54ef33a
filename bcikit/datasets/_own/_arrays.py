"""A recording from the variables of a MATLAB or NumPy file: find them, and make a table."""

import re
from collections.abc import Callable
from pathlib import Path

import numpy as np
import pandas as pd

from ..._validation import Array
from .._text import Table
from .._types import Notes, Raw
from ._channels import electrode
from ._columns import role_by_name
from ._doubts import Doubt, pulses
from ._export import from_table
from ._formats import kind_of
from ._given import Given
from ._listed import listed_events
from ._variables import Variables, is_number, own_name, read_variables

_RATE = r"f_?s|sr|s_?rate|s_?freq|fsample|f_?samp|rate|hz|samp\w*(rate|freq\w*)(_?hz)?"


def listing(variables: Variables) -> str:
    largest = sorted(variables, key=lambda name: -variables[name].size)
    shown = [f"{name} {variables[name].shape}" for name in largest[:20]]
    return ", ".join(shown + ["…"] * (len(largest) > 20)) or "no array"


def _find_signals(file: str, variables: Variables, wanted: str | None) -> str:
    long = [n for n, a in variables.items() if is_number(a) and max(a.shape, default=0) >= 32]
    long = [name for name in long if variables[name].ndim > 1] or long
    long.sort(key=lambda name: -variables[name].size)
    has = f"{file} has {listing(variables)}."
    if not long:
        raise ValueError(f"{has} None is a signal. Save the EEG as one array, samples by channels.")
    largest = long[0]
    rivals = [name for name in long if 5 * variables[name].size > variables[largest].size]
    if wanted is None and len(rivals) > 1 and variables[largest].ndim < 3:
        fieldtrip = re.fullmatch(r"(\w+)\.trial\[\d+\]", largest)
        cut = fieldtrip and (
            " If they are FieldTrip's trials, open them all with "
            f"mne.read_epochs_fieldtrip(path, None, {fieldtrip[1]!r})."
        )
        raise ValueError(
            f"{has} Which holds the EEG? Pass variable={largest!r}, for instance.{cut or ''}"
        )
    name = wanted or largest
    if name not in variables or not is_number(variables[name]) or variables[name].size < 32:
        raise ValueError(f"{has} {name!r} is no signal. Pass variable={largest!r}, for instance.")
    if variables[name].ndim > 2:
        load = "pymatreader.read_mat" if file.lower().endswith(".mat") else "np.load"
        raise ValueError(
            f"{has} {name!r} has three axes. Open it as X with {load}(path). If it holds trials "
            "that are already cut, call datasets.epochs_from_array(X, labels, sfreq). If it holds "
            "frames of one continuous signal, as samples × channels × frames, join them with "
            "np.save('joined.npy', np.vstack(np.moveaxis(X, -1, 0))), and read that file."
        )
    return name


def _side_by_side(variables: Variables) -> Variables:
    """Where there is no matrix, and each channel is a variable, join them into one."""
    longest = max((array.size for array in variables.values()), default=0)
    vectors = [n for n, a in variables.items() if is_number(a) and a.shape == (longest,)]
    names = [own_name(name) for name in vectors]
    if len(names) < 2 or longest < 32 or len(set(names)) < len(names):
        return variables
    matrix = np.column_stack([variables[name] for name in vectors])
    joined = {"the vectors": matrix, "their names": np.array(names)}
    return joined | {name: array for name, array in variables.items() if name not in vectors}


class _Companions:
    """The other variables, nearest first, without those of another run of a struct array."""

    def __init__(self, variables: Variables, signals: str) -> None:
        runs = re.findall(r"\[\d+\]", signals)
        self.nearness = {
            name: sum(a == b for a, b in zip(name.split(".")[:-1], signals.split(".")[:-1]))
            for name in variables
            if name != signals and set(re.findall(r"\[\d+\]", name)) <= set(runs)
        }
        nearest_first = sorted(self.nearness, key=lambda name: -self.nearness[name])
        self.arrays = {name: variables[name] for name in nearest_first}

    def find(self, pattern: str, fits: Callable[[Array], object]) -> list[str]:
        """Return the nearest variables whose own name matches, and whose content fits."""
        found = [
            name
            for name, array in self.arrays.items()
            if re.fullmatch(pattern, own_name(name), re.I) and fits(array)
        ]
        return [name for name in found if self.nearness[name] == self.nearness[found[0]]]


def _names(near: _Companions, n_channels: int) -> list[str]:
    """Return the variables that could name this many channels."""
    names = near.find(".*", lambda a: a.dtype.kind == "U" and a.shape == (n_channels,))
    return [
        name
        for name in names
        if len(set(near.arrays[name])) == n_channels
        and (re.search("(?i)ch|lab|elec|col|name", name) or any(map(electrode, near.arrays[name])))
    ]


def _as_table(file: str, data: Array, near: _Companions, notes: Notes) -> Table:
    names = _names(near, data.shape[1])
    columns = [f"column {i}" for i in range(data.shape[1])]
    if names:
        columns = [name.strip() for name in near.arrays[names[0]].tolist()]
        notes.append(f"Channel names: from {names[0]!r}.")
    frame = pd.DataFrame(data, np.arange(1, len(data) + 1), columns, dtype=float)
    units = near.find("units?|yunit", lambda a: a.dtype.kind == "U")
    stated = [f"({unit})" for name in units for unit in np.unique(near.arrays[name])]
    return Table(file, frame, bool(names), ".", stated, notes)


def from_arrays(path: Path, given: Given, notes: Notes) -> Raw:
    variables = read_variables(path, notes)
    markers = given.markers
    if not given.variable:
        variables = _side_by_side(variables)
    name = _find_signals(path.name, variables, given.variable)
    data = np.atleast_2d(variables[name])
    near = _Companions(variables, name)
    if len(data) <= data.shape[1]:
        data = data.T
    if _names(near, len(data)) and not _names(near, data.shape[1]):
        data = data.T
    notes.append(f"Signals: {name!r}, as {len(data)} samples of {data.shape[1]} channels.")
    table = _as_table(path.name, data, near, notes)

    rates = near.find(
        _RATE, lambda a: is_number(a) and np.ptp(a.astype(float)) == 0 and a.max() > 1
    )
    rates = rates or [n for n in near.arrays if re.search(rf"(?i)\b({_RATE})\.NumericValue$", n)]
    stated = {variables[rate].max() for rate in rates if given.sfreq is None}
    if len(stated) == 1:
        given = given._replace(sfreq=float(stated.pop()))
        notes.append(f"Sampling rate: {given.sfreq:g} Hz, from {rates[0]!r}.")

    # A vector with one entry a sample joins the table, if it is a clock or a marker.
    asked = [n for c in (markers, given.clock) for n in np.atleast_1d(np.array(c, dtype=object))]
    for other in [*near.find(".*", lambda a: a.shape == (len(data),)), *asked]:
        values = variables.get(other, np.empty(0))
        role = role_by_name(own_name(str(other)))
        if values.shape == (len(data),) and (
            other in asked or role in ("clock", "marker", "label")
        ):
            table.frame[other] = values.astype(float) if is_number(values) else values
            # Unlike a column of labels, a vector "y" that is mostly 0 rests there.
            rests = role == "label" and np.mean(values == 0) > 0.6
            table.roles[other] = role if role in ("clock", "label") and not rests else "marker"

    # What is not a column may name a list of events: its times, its codes, or both.
    named = np.atleast_1d(np.array(markers)).tolist()
    listed = [name for name in named if name in near.arrays and name not in table.frame]
    raw = from_table(table, given._replace(markers=[]) if listed else given, any_nan=True)
    if listed or (markers is None and set(table.roles.values()) <= {"clock"}):
        stamps = [
            table.frame[name].to_numpy() for name in table.roles if table.roles[name] == "clock"
        ]
        rate = raw.info["sfreq"]
        first = int(kind_of(path) == ".mat")
        found = listed_events(
            near.arrays, listed, len(data), rate, next(iter(stamps), None), first, notes
        )
        advice = (
            "markers= takes a variable with one entry a sample, or [times, codes], with the times "
            f"in seconds or samples. The others are {listing(near.arrays)}. Or add the events "
            "yourself: raw.set_annotations(mne.Annotations(seconds, 0, labels))."
        )
        if found:
            raw.annotations.append(found[0] / rate, 0, found[1])
        elif listed:
            raise ValueError(f"{path.name}: {listed} gives no events. {advice}")
        elif near.arrays and not len(raw.annotations):
            vectors = near.find(
                ".*", lambda a: a.shape == (len(data),) and is_number(a) and pulses(a)
            )
            notes.append((Doubt if vectors else str)(f"No events were found. {advice}"))
    return raw
