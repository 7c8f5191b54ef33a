"""Marker and label columns, and trigger channels, as annotations."""

import re
from dataclasses import replace

import mne
import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..._validation import Array
from .._text import Table
from .._types import Notes
from ._columns import role_by_name
from ._doubts import Doubt

Events = dict[str, pd.Series]  # by column: each row's marker, or ""
_JOINED = re.compile(r"\d+(?:[:;|+]\d+)+")  # several codes on one sample
_CODE = re.compile(r"-?\d*")


def _stretches(cells: Array, breaks: ArrayLike = ()) -> tuple[Array, Array]:
    changes = np.flatnonzero(np.append(True, cells[1:] != cells[:-1]))
    starts = np.union1d(changes, breaks).astype(int)
    return starts, np.diff(starts, append=len(cells))


def without_rest(cells: Array, name: str, notes: Notes) -> Array:
    """Blank the level at which a trigger rests: 0, or another code to which it always returns."""
    starts, lengths = _stretches(cells)
    shares = pd.Series(lengths).groupby(cells[starts]).sum() / len(cells)
    rest = shares.idxmax()
    marks = cells[starts]
    returns = len(marks) > 4 and np.mean((marks[1:] == rest) | (marks[:-1] == rest)) > 0.8
    zeros = lengths[marks == "0"]
    others = lengths[(marks != "0") & (marks != "")]
    if rest == "" and min(len(zeros), len(others)) > 1 and zeros.max() <= 2 * others.max():
        return cells  # blanks are the rest, and 0 comes and goes like any other code
    if rest in ("", "0") or shares.max() < 0.8 or not (returns and _CODE.fullmatch(rest)):
        return np.where(cells == "0", "", cells)
    notes.append(f"{name!r} rests at {rest}, so that level is no event.")
    active_low = np.sum(marks[1:-1] == "0") > 1
    return np.where((cells == rest) | ((cells == "0") & ~active_low), "", cells)


def marker_cells(table: Table, column: str, is_label: bool) -> pd.Series:
    """Return a column as text, with "" wherever nothing is marked."""
    if not table.is_text(column):
        codes = table.frame[column]
        if (
            not is_label
            and codes.count() > len(codes) / 2
            and codes.nunique() > len(codes) / 10
            and (codes % 1 > 0).any()
        ):
            table.notes.append(Doubt(f"Left out {column!r}: it holds a measurement, and no codes."))
            return pd.Series("", codes.index, dtype=object)
        if column.lower() == "status" and codes.max() > 0xFFFF:
            table = replace(table, frame=codes.to_frame() % 0x10000)  # as for BioSemi's channel
    cells = table.labels(column)
    # In a marker column 0 means "nothing". If it is only one state among others, it is a label.
    nameless = not table.has_header and role_by_name(column) != "marker"
    if is_label or (nameless and 0 < (cells == "0").mean() < 0.6):
        return cells
    return pd.Series(without_rest(cells.to_numpy(), column, table.notes), cells.index, dtype=object)


def distinct_events(events: Events, notes: Notes) -> Events:
    """Leave out columns of remarks, and columns that mark the same moments as a better one."""
    onsets = {}
    kinds = {}
    for name, cells in events.items():
        values = cells.to_numpy()
        starts = _stretches(values)[0]
        onsets[name] = starts[values[starts] != ""]
        marks = pd.Series(values[onsets[name]])
        kinds[name] = marks[marks.duplicated()].nunique()  # what never repeats is no class
    kept: list[str] = []
    for name in sorted(events, key=lambda name: -kinds[name]):
        twins = [
            other
            for other in kept
            if len(onsets[other]) == len(onsets[name]) > 1
            and np.abs(onsets[other] - onsets[name]).max() <= 2
        ]
        words = not all(map(_CODE.fullmatch, events[name].unique()))
        remarks = kept and kinds[kept[0]] and not kinds[name] and words
        if twins or remarks:
            why = f"marks the same moments as {twins[0]!r}" if twins else "holds remarks"
            notes.append(f"Left out {name!r}, which {why}. To use it, pass markers={name!r}.")
        else:
            kept.append(name)
    return {name: cells for name, cells in events.items() if name in kept}


def check_unnamed(table: Table, events: Events) -> None:
    """A column that nothing names as a marker may be a flag for bad samples, or a slow sensor."""
    for name, cells in events.items():
        if table.has_header and role_by_name(name):
            continue
        codes = set(cells)
        others = [other for other in events if other != name]
        if codes == {"", "0"} or (codes == {"1", "0"} and np.mean(cells == "0") < 0.02):
            seen = f"{name!r} drops to 0 now and then. It may be a flag for bad samples"
            if others:
                raise ValueError(
                    f"{table.name}: {seen}, and {others[0]!r} may hold the events. Pass "
                    f"markers={others[0]!r} or markers={name!r}."
                )
            table.notes.append(Doubt(f"{seen}, and no event. If so, pass markers=[]."))
        elif name not in table.roles and (others or sum("." in code for code in codes) > 8):
            seen = f"{name!r} became events, but nothing names it as a marker"
            table.notes.append(Doubt(f"{seen}. If it is none, pass markers={others}."))


def speller_events(events: Events, notes: Notes) -> Events:
    """In BCI2000's states, StimulusCode marks every flash, and StimulusType only the targets."""
    named = {name.rpartition(".")[2]: name for name in events}
    code = named.get("StimulusCode")
    kind = named.get("StimulusType")
    if not (code and kind):
        return events
    notes.append(f"The flashes are named by {kind!r}. For their codes, pass markers={code!r}.")
    kinds = events[kind].map({"": "nontarget", "0": "nontarget"}).fillna("target").astype(object)
    return {code: kinds.where(~events[code].isin(["", "0"]), "")}


def to_annotations(
    cells: Array, sfreq: float, prefix: str = "", gaps: ArrayLike = ()
) -> mne.Annotations:
    """Annotate each stretch of equal cells, up to a gap. A single row is an instant."""
    rows = [
        (start / sfreq, (length > 1) * length / sfreq, prefix + code)
        for start, length in zip(*_stretches(cells, gaps))
        if (cell := cells[start])
        for code in (re.findall(r"\d+", cell) if _JOINED.fullmatch(cell) else [cell])
    ]
    return mne.Annotations(*zip(*rows)) if rows else mne.Annotations([], [], [])
