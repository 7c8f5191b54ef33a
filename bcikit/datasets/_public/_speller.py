"""The P300 speller recordings of Guger et al. (2009): BNCI Horizon 2020, set 003-2015."""

import warnings
from functools import partial
from pathlib import Path

import mne
import numpy as np
import pandas as pd
from pooch import file_hash

from ..._validation import Array, check_choice, check_count
from .._layouts import LAYOUTS, MONTAGE
from .._matlab import read_mat
from .._types import Raw
from ._cache import RemoteFile, fetch_files

URL = "https://lampx.tugraz.at/~bci/database/003-2015"
_SFREQ = 256
_SETTLED = 7 * _SFREQ  # the amplifier starts up to 38 mV off, and takes this long to settle
# The publisher gives no hashes. These are of the copies behind the notebooks' stored outputs.
_HASHES = {
    6: "0a78616d301b1788e9a8c8a43f3aee3cd056f806b3be9a0c809fe85204ddffb3",
    7: "acccbcb1af72f8efccfec344fce32e80c0b911df0768a56fe6ea531c5b8f2e41",
    8: "8cd781d01b64da2c57fac435a42f8e2dccc2da28905ace10e1f8d46523075972",
    9: "d583e4d6dcb0929c564dce0b4834cf596199abbe8c64e35eeeedd9056a8ddf02",
    10: "7d430f54b482bfe6f412262bf629bccfaeaf18be5cb14db939c27eb5e35aa7d4",
}


def _tables(subject: int, path: Path) -> list[Array]:
    """Return the two runs, each with rows for time, eight channels, flash code and target."""
    record = read_mat(path, f"s{subject}")[f"s{subject}"]
    runs = [np.asarray(record[name], dtype=float) for name in ("train", "test")]
    for run in runs:
        if (
            run.ndim != 2
            or len(run) != 11
            or not np.isfinite(run).all()
            or not run[9:].any(1).all()
        ):
            raise ValueError(f"{path.name} does not have the speller's layout.")
    return runs


def _is_good(subject: int, path: Path) -> bool:
    try:
        return file_hash(path) == _HASHES.get(subject) or bool(_tables(subject, path))
    except (ValueError, KeyError, TypeError, IndexError):
        return False


def speller_file(subject: int) -> RemoteFile:
    check_count("subject", subject)
    check_choice("subject", subject, range(1, 11))
    name = f"s{subject}.mat"
    return RemoteFile(f"bnci2015_003/{name}", f"{URL}/{name}", partial(_is_good, subject))


def _flashes(table: Array, first_choice: int) -> pd.DataFrame:
    onsets = np.flatnonzero((np.diff(table[9], prepend=0) != 0) & (table[9] > 0))
    code = table[9, onsets].astype(int) - 1
    letter = np.cumsum(np.diff(onsets, prepend=onsets[0]) > _SFREQ)  # a pause starts a new letter
    # With twelve codes, a letter is two choices among six. With 36, each letter flashes alone.
    half, item = np.divmod(code, 6) if code.max() < 12 else (0, code)
    choice = first_choice + np.unique(2 * letter + half, return_inverse=True)[1]
    flashes = pd.DataFrame({"onset": onsets, "choice": choice, "item": item})
    return flashes.assign(sequence=flashes.groupby(["choice", "item"]).cumcount())


def load_p300_speller(subject: int) -> Raw:
    """Load one subject of a P300 speller, downloading the file once (about 3.5 MB).

    The rows and columns of a 6 × 6 grid of letters flash in random order, while the subject
    counts the flashes of one letter. There are 8 channels at 256 Hz, and two runs of five
    letters. The first 7 s of each run, in which the amplifier settles, are cut off; no flash is.
    Cite Guger et al. (2009), doi:10.1016/j.neulet.2009.06.045. The licence is CC BY-NC-ND 4.0.

    Parameters
    ----------
    subject : int
        1 to 10. The course uses 6 to 10, and only those have been tried.

    Returns
    -------
    raw : mne.io.Raw
        In volts, with a montage, annotated as by ``simulate_rsvp``. A letter's row and its column
        are one ``choice`` each.

    Raises
    ------
    DataUnavailableError
        If there is no good copy and none can be downloaded. A file with an unknown hash but the
        right layout loads, with a warning.

    Examples
    --------
    >>> raw = load_p300_speller(8)  # doctest: +SKIP
    """
    (path,) = fetch_files([speller_file(subject)])
    if subject in _HASHES and file_hash(path) != _HASHES[subject]:
        warnings.warn(
            f"{path.name} has the right layout, but not the hash of the copy that the course was "
            "checked with. Your numbers may differ from the stored ones.",
            stacklevel=2,
        )
    info = mne.create_info(list(LAYOUTS[8]), _SFREQ, "eeg").set_montage(MONTAGE)
    info["description"], info["subject_info"] = "P300 speller", {"his_id": f"S{subject}"}
    runs = []
    first_choice = 0
    for table in _tables(subject, path):
        flashes = _flashes(table, first_choice)
        first_choice = flashes["choice"].max() + 1
        onsets = flashes.pop("onset").to_numpy()
        start = int(np.clip(onsets[0] - _SFREQ, 0, _SETTLED))
        labels = np.where(table[10, onsets] > 0, "target", "nontarget").tolist()
        extras = flashes.to_dict("records")
        notes = mne.Annotations((onsets - start) / _SFREQ, 0, labels, extras=extras)
        run = mne.io.RawArray(1e-6 * table[1:9, start:], info, verbose=False)
        runs.append(run.set_annotations(notes))
    return mne.concatenate_raws(runs, verbose=False)
