"""The PhysioNet EEG Motor Movement/Imagery recordings."""

import warnings
from collections.abc import Iterable
from functools import partial
from numbers import Integral
from pathlib import Path

import mne
from mne.datasets import eegbci

from .._layouts import MONTAGE
from .._types import Raw
from ._cache import RemoteFile, checksums, fetch_files, has_checksum

FOLDER = "MNE-eegbci-data/files/eegmmidb/1.0.0"
URL = "https://physionet.org/files/eegmmidb/1.0.0"
LEFT_RIGHT = (4, 8, 12)
HANDS_FEET = (6, 10, 14)
MOVEMENT = (3, 7, 11)
ODD_SUBJECTS = dict.fromkeys((88, 92, 100), "was recorded at 128 Hz, with other timing") | {
    89: "is reported to have wrong labels"
}


def physionet_file(subject: int, run: int) -> RemoteFile:
    for name, value, last in (("subject", subject, 109), ("run", run, 14)):
        if isinstance(value, bool) or not isinstance(value, Integral) or not 1 <= value <= last:
            raise ValueError(f"A PhysioNet {name} is a number from 1 to {last}; got {value!r}.")
    part = f"S{subject:03d}/S{subject:03d}R{run:02d}.edf"
    digits = checksums("physionet")[f"S{subject:03d}"][run - 1]
    return RemoteFile(f"{FOLDER}/{part}", f"{URL}/{part}", partial(has_checksum, digits))


def _read_run(path: Path, run: int) -> Raw:
    raw = mne.io.read_raw_edf(path, preload=True, verbose=False)
    # The files say T1 and T2 in every run, for different tasks.
    tasks = ("left_hand", "right_hand") if run % 4 in (0, 3) else ("both_hands", "feet")
    names = dict(zip(("T0", "T1", "T2"), ("rest", *tasks)))
    raw.annotations.rename({code: names[code] for code in set(raw.annotations.description)})
    return raw


def load_physionet(subject: int, runs: int | Iterable[int] = LEFT_RIGHT) -> Raw:
    """Load runs of one PhysioNet subject, downloading them once (2.5 MB a run).

    There are 64 channels, at 160 Hz for nearly all subjects: read the rate from ``raw.info``.
    Cite Schalk et al. (2004) and Goldberger et al. (2000). The licence is ODC-By 1.0.

    Parameters
    ----------
    subject : int
        1 to 109. Subjects 88, 89, 92 and 100 differ from the rest, and come with a warning.
    runs : int or sequence of int
        4, 8, 12: imagined ``left_hand`` and ``right_hand``. 6, 10, 14: imagined ``both_hands``
        and ``feet``. The run before each of those has the same movements really made.
        1 and 2: a minute of ``rest``, eyes open and eyes closed.

    Returns
    -------
    raw : mne.io.Raw
        In volts, with a montage, and annotated with the task names above and ``rest``.
        MNE's boundary annotations mark where the runs meet.

    Raises
    ------
    DataUnavailableError
        If a file has no copy with the right checksum and cannot be downloaded.

    Examples
    --------
    >>> raw = load_physionet(1, [4, 8, 12])  # doctest: +SKIP
    """
    runs = list(runs) if isinstance(runs, Iterable) else [runs]
    if not runs or len(set(runs)) < len(runs):
        raise ValueError(f"Name at least one run, and each only once, as in [4, 8]; got {runs}.")
    paths = fetch_files([physionet_file(subject, run) for run in runs])
    if subject in ODD_SUBJECTS:
        oddity = f"PhysioNet subject {subject} {ODD_SUBJECTS[subject]}"
        warnings.warn(f"{oddity}, and is not one of the population's 96.", stacklevel=2)
    raw = mne.concatenate_raws(list(map(_read_run, paths, runs)), verbose=False)
    eegbci.standardize(raw)
    raw.set_montage(MONTAGE)
    raw.info["description"] = "PhysioNet"
    raw.info["subject_info"] = {"his_id": f"S{subject}"}
    return raw
