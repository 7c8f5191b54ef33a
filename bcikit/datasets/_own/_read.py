"""``read_recording``."""

import os
from collections.abc import Mapping, Sequence
from pathlib import Path

import mne
import numpy as np

from ..._validation import channel_indices, check_choice, check_number
from .._layouts import MONTAGE
from .._text import read_table, report
from ._channels import VOLTS, tidy_names
from ._export import Columns, from_table
from ._formats import from_format

_TEXT = (".csv", ".tsv", ".tab", ".xlsx", ".xlsm", ".xls", ".log", ".easy", "")
_TEXT_OR_NOT = (".txt", ".asc", ".dat")  # MNE has readers for these names too


def _name_and_place(
    raw: mne.io.BaseRaw,
    rename: Mapping[str, str] | Sequence[str] | None,
    montage: str | None,
    notes: list[str],
) -> None:
    picks = mne.pick_types(raw.info, eeg=True, exclude=())
    eeg = [raw.ch_names[i] for i in picks]
    if rename is not None and not isinstance(rename, Mapping):
        if len(rename) != len(eeg):
            raise ValueError(f"rename has {len(rename)} names for the {len(eeg)} channels {eeg}.")
        rename = dict(zip(eeg, rename))
    channel_indices(list(rename := dict(rename or {})), raw.ch_names)
    tidy = tidy_names([name for name in eeg if name not in rename])
    tidy = {old: new for old, new in tidy.items() if new not in {*raw.ch_names, *rename.values()}}
    if tidy:
        notes.append(f"Renamed {', '.join(f'{old!r} to {new}' for old, new in tidy.items())}.")
    raw.rename_channels(tidy | rename, verbose=False)

    def unplaced() -> list[str]:
        channels = [raw.info["chs"][i] for i in picks]
        return [c["ch_name"] for c in channels if not np.nan_to_num(c["loc"][:3]).any()]

    if eeg and (montage or len(unplaced()) == len(eeg)):
        raw.set_montage(montage or MONTAGE, match_case=False, on_missing="ignore", verbose=False)
    if lost := unplaced():
        notes.append(f"No position for {', '.join(lost)}; rename= can give them standard names.")
    if flat := [raw.ch_names[i] for i in picks if not np.ptp(raw.get_data([i]))]:
        notes.append(f"Flat channels: {', '.join(flat)}.")


def read_recording(
    path: str | os.PathLike[str],
    *,
    sfreq: float | None = None,
    unit: str | float | None = None,
    channels: Columns = None,
    markers: Columns = None,
    clock: Columns = None,
    rename: Mapping[str, str] | Sequence[str] | None = None,
    montage: str | None = None,
    header: bool | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    verbose: bool = True,
) -> mne.io.BaseRaw:
    """Read continuous EEG from any format that MNE opens, or from a CSV, text or xlsx export.

    It prints what it assumed, and every argument overrides one assumption. If the rate or the unit
    is unclear, it raises an error that asks for it. Text files may have up to 2 GB.

    Parameters
    ----------
    path : path
    sfreq : float, optional
        In Hz, for text. By default from the header, or else from the clock.
    unit : "uV", "mV", "V", "nV" or float, optional
        What the numbers are; a float is the volts in one step. For EDF and the like, it rescales
        what MNE returns, so give it only if that is wrong.
    channels, markers, clock : name, position from 0, or a list of them, optional
        The columns with EEG, with events or labels, and with the time. ``[]`` means none. Other
        columns are left out. For EDF and the like, only ``channels`` applies.
    rename : dict or list of str, optional
        New names for the EEG channels, such as ``["C3", "Cz", "C4"]``. Otherwise they are tidied:
        "EEG C3-REF" becomes "C3", and the older T3 to T6 become T7, T8, P7 and P8.
    montage : str, optional
        By default the file's own positions, or else the standard ones for the names.
    header, delimiter, decimal, encoding, sheet : optional
        As for ``read_feature_table``.
    verbose : bool
        Whether to print the assumptions.

    Returns
    -------
    raw : mne.io.Raw
        In volts. Each stretch of one marker or label is an annotation; in a marker column, 0 means
        none. A jump in the clock is annotated "BAD_gap".

    Examples
    --------
    >>> raw = read_recording("session.csv", sfreq=250, rename=["C3", "C4"])  # doctest: +SKIP
    """
    file = Path(path).expanduser()
    if not file.exists():
        raise FileNotFoundError(f"There is no file {file.absolute()}.")
    if sfreq is not None:
        check_number("sfreq", sfreq, above=True)
    if isinstance(unit, str):
        check_choice("unit", unit, VOLTS)
    volts = VOLTS[unit] if isinstance(unit, str) else unit
    if volts is not None:
        check_number("unit", volts, above=True)

    suffix, raw, notes = file.suffix.lower(), None, list[str]()
    if suffix in _TEXT + _TEXT_OR_NOT and file.is_file():
        try:
            table = read_table(
                file,
                header=header,
                delimiter=delimiter,
                decimal=decimal,
                encoding=encoding,
                sheet=sheet,
            )
            raw, notes = from_table(table, sfreq, volts, channels, markers, clock), table.notes
        except ValueError as as_text:
            if suffix in _TEXT:
                raise
            try:
                raw = from_format(file, volts, notes)
            except ValueError:
                raise as_text from None
    else:
        raw = from_format(file, volts, notes)
        if markers is not None or clock is not None or sfreq not in (None, raw.info["sfreq"]):
            raise ValueError(
                f"{file.name} has its own events, and its own rate of {raw.info['sfreq']:g} Hz. "
                "sfreq=, markers= and clock= are for text files."
            )
        if channels is not None:
            wanted = [channels] if isinstance(channels, str | int) else list(channels)
            channel_indices([name for name in wanted if isinstance(name, str)], raw.ch_names)
            raw.pick(wanted)
    _name_and_place(raw, rename, montage, notes)
    raw.info["description"] = raw.info["description"] or file.name
    counts = dict(list(raw.annotations.count().items())[:12])
    size = f"{raw.get_channel_types().count('eeg')} EEG channels, {raw.duration:.1f} s"
    if verbose:
        report(f"{file.name}: {size} at {raw.info['sfreq']:g} Hz; annotations {counts}", notes)
    return raw
