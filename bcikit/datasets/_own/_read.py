"""``read_recording``."""

import warnings
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import mne
import numpy as np

from ..._epochs import unplaced
from ..._validation import Names, channel_indices, check_number, event_names, is_event
from .._layouts import MONTAGE
from .._text import read_table, report
from .._types import Notes, OneOrMoreFiles, Raw, Renaming
from . import _bids
from ._arrays import from_arrays
from ._channels import as_in_file, tidy_names, volts_of
from ._doubts import Doubt, doubts_about
from ._export import from_table
from ._formats import (
    header_of,
    heed_gdf_codes,
    kind_of,
    open_format,
    rescale,
    sort_channels,
    stated_gains,
)
from ._given import Columns, Given
from ._runs import join_runs, list_files
from ._variables import too_large
from ._xdf import from_xdf

TEXT = (".csv", ".tsv", ".tab", ".xlsx", ".xlsm", ".xls", ".log", ".easy", ".arff", ".data", "")
ARRAYS = (".mat", ".npz", ".npy")
TEXT_OR_NOT = (".txt", ".asc", ".dat")  # MNE has readers for these names too
_CLOCKS = ("time", "times", "timestamp", "timestamps")  # a header may name nothing else


def _name_and_place(
    raw: Raw,
    rename: Renaming | Names | None,
    montage: str | None,
    notes: Notes,
) -> None:
    picks = mne.pick_types(raw.info, eeg=True, exclude=())
    eeg = [raw.ch_names[i] for i in picks]
    if rename is None:
        rename = {}
    elif not isinstance(rename, Mapping):
        if len(rename) != len(eeg):
            raise ValueError(f"Got {len(rename)} new names. Pass rename= one for each of {eeg}.")
        rename = dict(zip(eeg, rename))
    renamed = channel_indices(list(rename), raw.ch_names)
    rename = {raw.ch_names[i]: new for i, new in zip(renamed, rename.values())}
    tidy = tidy_names([name for name in eeg if name not in rename])
    tidy = {old: new for old, new in tidy.items() if new not in {*raw.ch_names, *rename.values()}}
    if tidy:
        notes.append(f"Renamed {', '.join(f'{old!r} to {new}' for old, new in tidy.items())}.")
    raw.rename_channels(tidy | rename, verbose=False)

    if eeg and (montage or len(unplaced(raw.info, picks)) == len(eeg)):
        raw.set_montage(montage or MONTAGE, match_case=False, on_missing="ignore", verbose=False)
    if lost := unplaced(raw.info, picks):
        notes.append(f"No position for {', '.join(lost)}; rename= can give them standard names.")
    if flat := [raw.ch_names[i] for i in picks if not np.ptp(raw.get_data([i]))]:
        notes.append(f"Flat channels: {', '.join(flat)}.")


def _from_format(file: Path, volts: float | None, markers: Columns, notes: Notes) -> Raw:
    raw = open_format(file)
    if _bids.is_bids(file):
        _bids.add_channels(raw, file, notes)
    elif markers is not None:
        raise ValueError(f"{file.name} has its own events. Leave markers= out.")
    sort_channels(raw, notes)
    if _bids.is_bids(file):
        _bids.add_events(raw, file, markers, notes)
    heed_gdf_codes(raw, notes)  # a GDF that was converted to another format keeps them
    stated = stated_gains(file) if volts is None and kind_of(file) == "bci2k" else None
    rescale(raw, volts if stated is None else stated, file.name)
    return raw


def _open(file: Path, given: Given, spelling: dict[str, Any]) -> tuple[Raw, Notes]:
    """Return one file's recording, and what was assumed."""
    notes: Notes = []
    main = header_of(file)
    if main != file:
        notes.append(f"Read {main.name}, to which {file.name} belongs.")
    suffix = kind_of(main)
    if given.variable is not None and suffix not in (*ARRAYS, ".xdf"):
        raise ValueError(f"{file.name} has no variables or streams. Leave variable= out.")
    if suffix in ARRAYS:
        raw = from_arrays(main, given, notes)
    elif suffix in TEXT + TEXT_OR_NOT:
        try:
            table = read_table(file, may_turn=True, known=_CLOCKS, **spelling)
            raw = from_table(table, given)
            notes = table.notes
        except ValueError as as_text:
            if suffix in TEXT:
                raise
            try:
                raw = _from_format(main, given.volts, None, notes)
            except ValueError:
                raise as_text from None
    else:
        if suffix == ".xdf":
            raw = from_xdf(main, given, notes)
            sort_channels(raw, notes)
        else:
            raw = _from_format(main, given.volts, given.markers, notes)
        if given.clock is not None or given.sfreq not in (None, raw.info["sfreq"]):
            raise ValueError(
                f"{file.name} has its own rate of {raw.info['sfreq']:g} Hz. Leave out sfreq= and "
                "clock=, which are for text and arrays."
            )
        if given.channels is not None:
            names = raw.ch_names
            wanted = as_in_file(given.channels, names)
            raw.pick([channel_indices(c, names)[0] if isinstance(c, str) else c for c in wanted])
    return raw, notes


def read_recording(
    path: OneOrMoreFiles,
    *,
    sfreq: float | None = None,
    unit: str | float | None = None,
    channels: Columns = None,
    markers: Columns = None,
    clock: Columns = None,
    rename: Renaming | Names | None = None,
    montage: str | None = None,
    header: bool | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    verbose: bool = True,
    variable: str | None = None,
    labels: Sequence[str | int] | None = None,
) -> Raw:
    """Read continuous EEG from MNE's formats, BIDS, XDF, .mat, .npz, .npy, text, ARFF or xlsx.

    It prints what it assumed, and every argument overrides one assumption. If the rate or the unit
    is unclear, it raises an error that asks for it. If the result is hard to believe, it warns.
    Text and arrays may have up to 2 GB.

    Parameters
    ----------
    path : path, list of paths, or a pattern such as ``"session/*.csv"``
        Several files are joined as runs: in the order given, or for a pattern, by name.
    sfreq : float, optional
        In Hz, for text, arrays and XDF. By default from the header, or else from the clock.
    unit : "uV", "mV", "V", "nV" or float, optional
        What the numbers are; a float is the volts in one step. For EDF and the like, it rescales
        what MNE returns, so give it only if that is wrong.
    channels, markers, clock : name, position from 0, or a list of them, optional
        The columns with EEG, with events or labels, and with the time. ``[]`` means none. Other
        columns are left out. For EDF and the like, only ``channels`` applies. ``markers`` may also
        name a variable of a .mat or .npz (or two, ``[times, codes]``), a stream of an XDF, or a
        column of BIDS's events.
    rename : dict or list of str, optional
        New names for the EEG channels, such as ``["C3", "Cz", "C4"]``. Otherwise they are tidied:
        "EEG C3-REF" becomes "C3", and the older T3 to T6 become T7, T8, P7 and P8.
    montage : str, optional
        By default the file's own positions, or else the standard ones for the names.
    header, delimiter, decimal, encoding, sheet : optional
        As for ``read_feature_table``.
    verbose : bool
        Whether to print the assumptions.
    variable : str, optional
        The array of signals in a .mat or .npz, such as ``"data[0].X"``, or the stream of an XDF.
    labels : list, optional
        One class for each file, in the order in which they are read. It becomes an event that
        lasts for that file. Each file is still a run, so hold out blocks of files, as
        ``preprocessing.checked_trials`` does.

    Returns
    -------
    raw : mne.io.Raw
        In volts. Each stretch of one marker or label is an annotation; in a marker column, 0 means
        none. A jump in the clock or the counter is annotated "BAD_gap", and NaN "BAD_nan".

    Examples
    --------
    >>> raw = read_recording("session.csv", sfreq=250, rename=["C3", "C4"])  # doctest: +SKIP
    """
    files = list_files(path)
    classes = [] if labels is None else event_names(labels)
    if labels is not None and (len(classes) != len(files) or not all(map(is_event, classes))):
        raise ValueError(
            f"labels needs one class for each of the {len(files)} files, and none may start with "
            f"bad or edge; got {classes}. The files are {[file.name for file in files]}."
        )
    if sfreq is not None:
        check_number("sfreq", sfreq, above=True)
    given = Given(variable, sfreq, volts_of(unit), channels, markers, clock)
    spelling = {
        "header": header,
        "delimiter": delimiter,
        "decimal": decimal,
        "encoding": encoding,
        "sheet": sheet,
    }

    runs: list[Raw] = []
    told: set[str] = set()
    for file in files:
        try:
            raw, notes = _open(file, given, spelling)
        except MemoryError:
            raise too_large(file) from None
        _name_and_place(raw, rename, montage, notes)
        notes += doubts_about(raw)
        if classes:
            raw.annotations.append(raw.first_time, raw.duration, classes[len(runs)])
        raw.info["temp"] = [note for note in notes if not isinstance(note, Doubt)]  # for --data
        raw.info["description"] = raw.info["description"] or file.name
        counts = dict(list(raw.annotations.count().items())[:12])
        size = f"{raw.get_channel_types().count('eeg')} EEG channels, {raw.duration:.1f} s"
        news = [note for note in notes if note not in told]
        if verbose:
            summary = f"{file.name}: {size} at {raw.info['sfreq']:g} Hz; annotations {counts}"
            report(summary, news)
        for note in news:
            if isinstance(note, Doubt):
                warnings.warn(f"{file.name}: {note}", stacklevel=2)
        told.update(notes)
        runs.append(raw)
    return join_runs(runs, files)
