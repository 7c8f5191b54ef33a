"""Made-up recordings in the published shape of four of MOABB's sets, for its real loaders.

``python moabb_files.py ARGUMENTS`` is the ``bcikit`` command on them.
It then prints its peak memory in MB: when MOABB had first read the person, and in all.
"""

import json
import resource
import sys
from contextlib import ExitStack
from types import SimpleNamespace
from unittest.mock import patch

import numpy as np
from moabb.datasets import Cho2017, Lee2019_MI
from moabb.datasets.base import BaseDataset

from bcikit.cli import main
from bcikit.datasets._layouts import LAYOUTS

RNG, PEAKS = np.random.default_rng(0), {}


def noise(*shape):
    return 10 * RNG.standard_normal(shape, dtype=np.float32)


def graz_session(*_, **__):
    """Six runs of 48 trials, in four classes, on 25 channels at 250 Hz."""
    runs = np.empty(6, dtype=object)
    runs[:] = [
        SimpleNamespace(
            X=noise(96_735, 25).astype(float),
            fs=250,
            trial=251 + 2000 * np.arange(48),
            y=RNG.permutation(48) % 4 + 1,
            classes=["left hand", "right hand", "feet", "tongue"],
            artifacts=np.zeros(48),
            age=22,
            gender="female",
        )
        for _ in runs
    ]
    return {"data": runs}


def speller_sessions(*_, **__):
    """BNCI2014_009: three sessions of six letters, on 16 channels at 256 Hz."""
    sessions = np.empty(3, dtype=object)
    for i in range(3):
        X, y, codes = noise(50_184, 16).astype(float), *np.zeros((2, 50_184), dtype=int)
        flashes = np.concatenate([RNG.permutation(12) + 1 for _ in range(48)])
        for n, code in enumerate(flashes):
            start = 1024 + 64 * n + 2048 * (n // 96)
            codes[start : start + 32], y[start : start + 32] = code, 1 + (code in (2, 9))
            X[start + 70 : start + 100, :3] += 4 * (code in (2, 9))
        sessions[i] = SimpleNamespace(
            X=10 * X,
            y=y,
            y_stim=codes,
            channels="Fz Cz Pz Oz P3 P4 PO7 PO8 F3 F4 FCz C3 C4 CP3 CPz CP4".split(),  # noqa: SIM905
            classes=["NonTarget", "Target"],
            classes_stim=[f"line {n}" for n in range(12)],
        )
    return {"data": sessions}


def cho_file(*_, **__):
    """100 trials of 7 s for each hand, in two arrays, on 68 channels at 512 Hz."""
    cues = np.zeros(358_400)
    cues[1023::3584] = 1
    hands = {f"imagery_{hand}": noise(68, 358_400) for hand in ("left", "right")}
    return {"eeg": SimpleNamespace(**hands, imagery_event=cues, srate=512)}


def lee_session(*_, **__):
    """100 trials of 4 s, about 14 s apart, on 62 channels at 1,000 Hz."""
    run = {
        "x": noise(1_420_000, 62).astype(float),
        "EMG": noise(1_420_000, 4).astype(float),
        "chan": np.array(LAYOUTS[64][:62]),
        "EMG_index": np.array(["EMG1", "EMG2", "EMG3", "EMG4"]),
        "fs": np.array(1000),
        "t": 20_000 + 13_900 * np.arange(100),
        "y_dec": RNG.permutation(100) % 2 + 1,
        "class": np.array([["1", "right"], ["2", "left"]]),
    }
    return {"EEG_MI_train": {(0, 0): run}}


def made_up():
    """Replace only the download and the reading of the file."""
    bnci, stack = "moabb.datasets.bnci", ExitStack()
    for each in (
        patch(f"{bnci}.bnci_2014.data_path", return_value=["a.mat"]),
        patch(f"{bnci}.base.loadmat", graz_session),
        patch(f"{bnci}.bnci_2014.loadmat", speller_sessions),
        patch.object(Cho2017, "data_path", return_value="a.mat"),
        patch("moabb.datasets.gigadb.loadmat", cho_file),
        patch.object(Lee2019_MI, "data_path", return_value=["a.mat", "b.mat"]),
        patch.object(sys.modules["moabb.datasets.Lee2019"], "loadmat", lee_session),
    ):
        stack.enter_context(each)
    return stack


def peak():
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1000


def get_data(*arguments, usual=BaseDataset.get_data):
    RNG.bit_generator.state = np.random.PCG64(0).state  # each reading finds the same files
    sessions = usual(*arguments)
    PEAKS.setdefault("loader", peak())
    return sessions


if __name__ == "__main__":
    with made_up(), patch.object(BaseDataset, "get_data", get_data):
        status = main(sys.argv[1:])
    print(json.dumps(PEAKS | {"all": peak()}))
    sys.exit(status)
