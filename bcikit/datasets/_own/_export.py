"""A recording from a table with one row a sample, as consumer headsets export it."""

from dataclasses import replace

import mne
import numpy as np
import pandas as pd

from ..._validation import Array
from .._text import Table
from .._types import Raw
from ._channels import VOLTS, as_in_file, electrode, guess_unit, stated_unit, usual_size
from ._clock import (
    NO_ROWS,
    clock_rate,
    counter_jumps,
    find_gaps,
    finest_clock,
    is_even,
    stated_rate,
)
from ._columns import Roles, role_by_name, sort_columns
from ._doubts import Doubt, check_rate, doubt_left_out
from ._given import Given
from ._lost import bridge, mark_lost
from ._markers import check_unnamed, distinct_events, marker_cells, speller_events, to_annotations


def _rate(table: Table, roles: Roles, sfreq: float | None) -> tuple[float, Array, Array]:
    """Return the sampling rate, the rows after a jump of the clock, and those after a jump back."""
    clock = finest_clock(table, roles["clock"])
    stated = stated_rate(table, roles["rate"]) if sfreq is None else None
    if stated:
        sfreq = stated
        table.notes.append(f"Sampling rate: {sfreq:g} Hz, as the file states.")
    if clock is None:
        if sfreq is None:
            raise ValueError(
                f"{table.name} states no sampling rate and has no usable clock. Pass sfreq=, in Hz."
            )
        return sfreq, NO_ROWS, NO_ROWS
    name, seconds = clock
    gaps = find_gaps(seconds)
    steps = np.delete(np.diff(seconds), gaps - 1)
    if sfreq is None:
        try:
            sfreq = clock_rate(steps, np.median(np.diff(seconds)), name, table.notes)
        except ValueError as error:
            raise ValueError(f"{table.name}: {error}") from None
        table.notes.append(f"Sampling rate: {sfreq:g} Hz, from the clock {name!r}.")
    if steps.sum() > 0:
        limit = 0.05 if stated and is_even(steps) else np.inf
        check_rate(table.name, sfreq, 1 / steps.mean(), table.notes, limit)
    if len(gaps):
        table.notes.append(
            f"The clock jumps {len(gaps)} time(s), first at line {table.frame.index[gaps[0]]}. "
            "Each is annotated 'BAD_gap', so that no trial is cut across it."
        )
    return sfreq, gaps, gaps[seconds[gaps] < seconds[gaps - 1]]


def _counter_gaps(table: Table, counters: list[str]) -> Array:
    for name in counters:
        rows, n_lost = counter_jumps(table, name)
        if n_lost:
            table.notes.append(
                Doubt(
                    f"By the counter {name!r}, at least {n_lost} samples were lost, in "
                    f"{len(rows)} place(s). Each is annotated 'BAD_gap'; clock=[] ignores them."
                )
            )
            return rows
    return NO_ROWS


def _without_eeg(table: Table, eeg: list[str]) -> Array:
    """Return which rows have no EEG at all. With one channel, that is as likely to be a slip."""
    blank = np.full(len(table.frame), len(eeg) > 1)
    for name in eeg:
        blank &= table.missing(name)
        if not blank.any():
            break
    return blank & ~blank.all()


def _not_samples(table: Table, eeg: list[str], is_event: Array, any_nan: bool) -> Array:
    """Some programs write an event, or another sensor's values, on a row of its own."""
    rows = table.frame[eeg].replace("", np.nan).isna().all(axis=1).to_numpy() & is_event
    if rows.any():
        table.notes.append(f"{rows.sum()} rows hold an event and no EEG; they are not samples.")
    others = _without_eeg(table, eeg) & ~rows
    if any_nan or np.count_nonzero(np.diff(others[~rows])) <= max(2, len(rows) / 100):
        return rows  # a few stretches without EEG are samples that were lost
    table.notes.append(
        Doubt(
            f"Left out {others.sum()} rows without EEG, all over the file, as another sensor's. "
            "If they are lost samples, the rate and the times are wrong."
        )
    )
    return rows | others


def _signals(table: Table, eeg: list[str], any_nan: bool) -> Array:
    """Return (n_channels, n_times). In text, only a stretch with no EEG at all may be missing."""
    if any_nan:
        return np.array([table.loose_numbers(name) for name in eeg])
    remedy = ", or leave that column out with channels="
    blank = _without_eeg(table, eeg)
    if not 0 < blank.mean() < 0.5:
        return table.numbers(eeg, remedy).T
    data = np.full((len(eeg), len(blank)), np.nan)
    data[:, ~blank] = replace(table, frame=table.frame[~blank]).numbers(eeg, remedy).T
    return data


def _volts(table: Table, eeg: list[str], data: Array) -> Array:
    """Return the volts in one unit of each column."""
    units = [stated_unit(name) for name in eeg]
    remarked = stated_unit("\n".join(table.preamble))  # it may be of a range or a gain instead
    plausible = remarked and usual_size(data) * VOLTS[remarked] < 3e-3
    others = next(filter(None, units), None) or (remarked if plausible else None)
    source = "as the file states" if others else "judged from the size of the values"
    try:
        others = others or guess_unit(data)
    except ValueError as error:
        raise ValueError(f"{table.name}: {error}") from None
    filled = [unit or others for unit in units]
    table.notes.append(f"Unit: {', '.join(sorted(set(filled))).replace('u', 'µ')}, {source}.")
    return np.array([[VOLTS[unit]] for unit in filled])


def _refuse_long_format(table: Table) -> None:
    """Stop if one column names the electrodes, so that each sample has a row for each of them."""
    frame = table.frame
    if sum(bool(electrode(column)) for column in frame) > 1:
        return
    for name in filter(table.is_text, frame):
        cells = frame[name].unique()[:300]
        if sum(bool(electrode(cell)) for cell in cells) <= max(1, len(cells) / 2):
            continue
        by_sample = frame.groupby(frame.groupby(name).cumcount()).nunique().max()
        shared = [column for column in frame if by_sample[column] == 1]  # a clock, the labels
        falls = {c: table.loose_numbers(c).groupby(frame[name]).diff().lt(0).sum() for c in frame}
        raise ValueError(
            f"{table.name} has one row for each channel and sample, since {name!r} names "
            "electrodes. Give each channel a column, and read the new file:\n"
            f"  long = pd.read_csv({table.name!r})\n"
            f"  long['nr'] = long.groupby({name!r}).cumcount()\n"
            f"  wide = long.pivot(index={['nr', *shared]}, columns={name!r}, "
            f"values={max(falls, key=falls.__getitem__)!r})\n"
            "  wide.to_csv('wide.csv')"
        )


def from_table(table: Table, given: Given, any_nan: bool = False) -> Raw:
    if given.markers is None:
        _refuse_long_format(table)
    asked = {"eeg": given.channels, "marker": given.markers, "clock": given.clock}
    settled = {
        role: [table.find(name) for name in as_in_file(names, table.columns)]
        for role, names in asked.items()
        if names is not None
    }
    roles = sort_columns(table, settled)
    eeg = roles["eeg"]
    if not eeg:
        raise ValueError(
            f"{table.name}: none of the columns {table.columns[:12]} looks like EEG. "
            "Name them with channels=, or use read_feature_table for a table of features."
        )
    for role in ("clock", "index", "rate", "auxiliary"):
        if roles[role]:
            table.notes.append(f"Not EEG ({role}): {', '.join(roles[role])}.")

    events = {
        name: marker_cells(table, name, role == "label")
        for role in ("marker", "label")
        for name in roles[role]
    }
    is_event = pd.DataFrame(events, index=table.frame.index).ne("").any(axis=1).to_numpy()
    own_row = _not_samples(table, eeg, is_event, any_nan)
    samples = replace(table, frame=table.frame[~own_row]) if own_row.any() else table
    if len(samples.frame) <= len(eeg) and not (any_nan and table.has_header):
        raise ValueError(
            f"{table.name} has {len(eeg)} channels and only {len(samples.frame)} samples. "
            "If each row is a channel, export it transposed: one row a sample. If each is a trial, "
            "use read_feature_table."
        )

    data = _signals(samples, eeg, any_nan)
    lost, dead = bridge(data)
    unexplained = [n for n in roles["auxiliary"] if not (table.has_header and role_by_name(n))]
    doubt_left_out(
        samples, unexplained, data, channels=given.channels is None, markers=given.markers is None
    )
    sfreq, gaps, restarts = _rate(samples, roles, given.sfreq)
    if given.clock is None or roles["clock"]:
        gaps = np.union1d(gaps, _counter_gaps(samples, roles["index"]))
    data *= _volts(table, eeg, data) if given.volts is None else given.volts
    notes = mne.Annotations(gaps / sfreq, 0, "BAD_gap")
    events = {name: cells for name, cells in events.items() if (cells != "").any()}
    events = speller_events(events, table.notes)
    if given.markers is None:
        events = distinct_events(events, table.notes)
        check_unnamed(table, events)
    for name, cells in events.items():
        table.notes.append(f"The column {name!r} became annotations.")
        prefix = f"{name}/" * (len(events) > 1)
        values = cells.to_numpy()
        notes += to_annotations(values[~own_row], sfreq, prefix, restarts)
        lone = np.flatnonzero(own_row & (values != ""))
        following = np.minimum(np.cumsum(~own_row)[lone], data.shape[1] - 1)
        notes += mne.Annotations(following / sfreq, 0, [prefix + cell for cell in values[lone]])
    raw = mne.io.RawArray(data, mne.create_info(eeg, sfreq, "eeg"), verbose=False)
    mark_lost(raw.set_annotations(notes), lost, np.array(eeg)[dead].tolist(), table.notes)
    return raw
