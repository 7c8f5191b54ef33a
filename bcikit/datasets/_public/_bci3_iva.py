"""BCI Competition III, set IVa (Dornhege et al. 2004): the data of Yu et al. (2014)."""

import re
from pathlib import Path

import mne
import numpy as np

from .._layouts import MONTAGE
from .._matlab import read_mat
from .._types import File, Raw
from ._cache import cache_dir

# The files use older names for the electrodes that lie halfway between four 10-10 ones.
_RENAMED = {
    r"FFC([78])": r"FFT\1h",
    r"CFC([78])": r"FTT\1h",
    r"CCP([78])": r"TTP\1h",
    r"PCP([78])": r"TPP\1h",
    r"FAF(\d)": r"AFF\1h",
    r"CFC(\d)": r"FCC\1h",
    r"PCP(\d)": r"CPP\1h",
    r"((?:FFC|CCP|PPO|OI)\d)": r"\1h",
    r"OPO(\d)": r"POO\1",
}


def _standard_name(name: str) -> str:
    for old, new in _RENAMED.items():
        name = re.sub(f"^{old}$", new, name.strip())
    return name


def read_bci3_iva(path: File, true_labels: File | None = None) -> Raw:
    """Read one subject of set IVa: 118 channels, and 280 trials of 3.5 s.

    This has been tested on files written in the published layout, not on the originals.

    Parameters
    ----------
    path : path
        Such as ``data_set_IVa_aa.mat``, unzipped.
    true_labels : path, optional
        The competition hid the labels of its test trials, and published them afterwards. By
        default, ``true_labels_aa.mat`` beside the data, or one folder up.

    Returns
    -------
    raw : mne.io.Raw
        In volts, annotated with "right_hand" and "feet". Old channel names become their 10-05
        equivalents, such as FCC3h for CFC3.

    Examples
    --------
    >>> raw = read_bci3_iva("data_set_IVa_aa.mat")  # doctest: +SKIP
    """
    path = Path(path)
    content = read_mat(path, "cnt", "mrk", "nfo")
    subject = path.stem.rsplit("_", 1)[-1]
    marks = content["mrk"]
    facts = content["nfo"]
    codes = np.asarray(marks["y"], dtype=float)
    if true_labels is not None or np.isnan(codes).any():
        beside = path.with_name(f"true_labels_{subject}.mat")  # the data unpack into "100Hz/"
        above = path.absolute().parent.with_name(beside.name)
        source = Path(
            true_labels or (above if above.is_file() and not beside.is_file() else beside)
        )
        if not source.is_file():
            raise FileNotFoundError(
                f"{path.name} hides the labels of its test trials, and {source} is missing. Get it "
                "from the competition's results page, or pass true_labels=."
            )
        given = codes
        codes = np.asarray(read_mat(source, "true_y")["true_y"], dtype=float)
        if codes.shape != given.shape or ((codes != given) & ~np.isnan(given)).any():
            raise ValueError(f"{source.name} disagrees with {path.name}: is it another subject's?")
    if not np.isin(codes, (1, 2)).all():
        raise ValueError(f"Set IVa has the labels 1 and 2, but {path.name} has {np.unique(codes)}.")

    sfreq = float(facts["fs"])
    info = mne.create_info([_standard_name(name) for name in facts["clab"]], sfreq, "eeg")
    info.set_montage(MONTAGE, on_missing="warn")
    info["description"], info["subject_info"] = "set IVa", {"his_id": subject}
    labels = np.where(codes == 1, "right_hand", "feet").tolist()
    raw = mne.io.RawArray(1e-7 * content["cnt"].T, info, verbose=False)
    return raw.set_annotations(mne.Annotations((marks["pos"] - 1.0) / sfreq, 3.5, labels))


def iva_files() -> dict[str, list[Path]]:
    """Return each cached subject's data, wherever they were unpacked, and labels if there are any.

    Of two files, it takes the smaller, at 100 Hz.
    """
    folder = cache_dir() / "bci3_iva"
    found = sorted(folder.rglob("data_set_IVa_??.mat"), key=lambda path: -path.stat().st_size)
    data = {path.stem[-2:]: path for path in found}
    return {
        who: [data[who], *sorted(folder.rglob(f"true_labels_{who}.mat"))[:1]]
        for who in sorted(data)
    }
