"""The wavelet features of the University of Essex recordings: the data of Ortega et al. (2016)."""

from pathlib import Path

import numpy as np
import pandas as pd

from ..._validation import Array, check_count, check_finite
from .._layouts import LAYOUTS
from .._matlab import read_mat
from .._types import File
from ._cache import cache_dir

URL = "https://github.com/hpmoon/hpmoon/tree/4279a4d5774be326028955db3c7aa354738d30fd/hpmoon_OPT1"


def essex_files(folder: Path, subject: int) -> list[Path]:
    parts = ("x", "xe")  # training, evaluation
    return [
        folder / f"{kind}_essex_{part}{subject}.mat" for part in parts for kind in ("data", "class")
    ]


def essex_subjects() -> list[int]:
    folder = cache_dir() / "essex"
    return [s for s in range(101, 111) if all(file.is_file() for file in essex_files(folder, s))]


def _read_part(data: Path, labels: Path) -> tuple[Array, Array]:
    arrays = list(read_mat(data).values())
    y = np.ravel(read_mat(labels, "y")["y"])
    if len(arrays) != 1 or np.ndim(arrays[0]) != 5 or arrays[0].shape[2:] != (15, 2, len(y)):
        raise ValueError(
            f"{data.name} should hold one array of shape (segments, levels, 15, 2, {len(y)}), to "
            f"match {labels.name}; it holds {[np.shape(array) for array in arrays]}."
        )
    features = arrays[0].astype(float)
    check_finite(features, data.name)
    return features.transpose(4, 0, 1, 3, 2), y.astype(int)


def read_essex(folder: File, subject: int) -> tuple[pd.DataFrame, Array, Array]:
    """Read the features that the authors posted for subjects 104 and 107.

    The files state no licence, so they are not downloaded for you. The reader has been tested on
    feature files written in their layout, not on the originals. The electrodes' names are our
    best guess. Details come before approximations, as in the authors' code.

    Parameters
    ----------
    folder : path
        With ``data_essex_x104.mat``, ``class_essex_x104.mat``, and the same for ``xe104``.
    subject : int

    Returns
    -------
    X : DataFrame (n_trials, n_features)
        Named and ordered as by ``features.WaveletVariance``, with as many levels as the file has.
    y : array (n_trials,) of 1, 2 and 3
    is_test : array (n_trials,) of bool

    Examples
    --------
    >>> X, y, is_test = read_essex("data/essex", 104)  # doctest: +SKIP
    """
    check_count("subject", subject)
    files = essex_files(Path(folder), subject)
    if missing := [file.name for file in files if not file.is_file()]:
        raise FileNotFoundError(f"{folder} lacks {', '.join(missing)}. The authors' are at {URL}")
    train, y_train = _read_part(*files[:2])
    test, y_test = _read_part(*files[2:])
    if train.shape[1:] != test.shape[1:]:
        raise ValueError(f"{files[0].name} and {files[2].name} hold different features.")
    names = [
        f"{LAYOUTS[15][channel]} segment{segment + 1} level{level + 1} {('detail', 'approx')[kind]}"
        for segment, level, kind, channel in np.ndindex(train.shape[1:])
    ]
    X = pd.DataFrame(np.concatenate([train, test]).reshape(-1, len(names)), columns=names)
    X.attrs.update(data="Essex", subject=str(subject))
    return X, np.concatenate([y_train, y_test]), np.arange(len(X)) >= len(train)
