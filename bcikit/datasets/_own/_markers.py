"""Marker and label columns, as annotations."""

import mne
import numpy as np
import pandas as pd

from ..._validation import Array
from .._text import Table


def marker_cells(table: Table, column: str, is_label: bool) -> pd.Series:
    """Return a column as text, with "" wherever nothing is marked."""
    cells = table.labels(column)
    if is_label:
        return cells
    # In a marker column 0 means "nothing". If it is only one state among others, it is a label.
    zero = cells == "0"
    if not table.has_header and 0 < zero.mean() < 0.6:
        return cells
    return cells.mask(zero, "")


def to_annotations(cells: Array, sfreq: float, prefix: str = "") -> mne.Annotations:
    """Make one annotation of each stretch of equal cells. A single row is an instant."""
    starts = np.flatnonzero(np.append(True, cells[1:] != cells[:-1]))
    lengths, marked = np.diff(starts, append=len(cells)), cells[starts] != ""
    starts, lengths = starts[marked], lengths[marked]
    names = [prefix + cell for cell in cells[starts]]
    return mne.Annotations(starts / sfreq, np.where(lengths > 1, lengths, 0) / sfreq, names)
