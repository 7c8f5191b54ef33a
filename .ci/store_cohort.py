"""Rebuild data/cohort from the 96 people's recordings."""

import numpy as np

from bcikit._progress import map_jobs
from bcikit.datasets import load_physionet
from bcikit.datasets._layouts import LAYOUTS
from bcikit.datasets._public._cohort import POWER_STEP
from bcikit.datasets._public._course import POPULATION
from bcikit.datasets._public._physionet import LEFT_RIGHT
from bcikit.papers import head_to_head
from bcikit.preprocessing import cut_trials, hamming_bandpass

CAP = LAYOUTS[32]


def statistics(subject, runs=LEFT_RIGHT):
    raw = load_physionet(subject, runs=runs)
    powers, y, runs = head_to_head.features(raw)
    trials = 1e6 * cut_trials(hamming_bandpass(raw), np.unique(y), 0.5, 3.5, channels=CAP)[0]
    covariances = trials @ trials.swapaxes(1, 2) / trials.shape[2]
    steps = np.round(powers.to_numpy() / POWER_STEP)
    assert np.abs(steps).max() < 2**15
    return powers.columns.tolist(), {
        "powers": steps.astype(np.int16),
        "factors": np.linalg.cholesky(covariances)[:, *np.tril_indices(len(CAP))].astype(
            np.float16
        ),
        "y": y,
        "subjects": np.full(len(y), subject),
        "runs": runs,
    }


if __name__ == "__main__":
    names, people = zip(*map_jobs(statistics, POPULATION, "People", -1))
    arrays = {key: np.concatenate([person[key] for person in people]) for key in people[0]}
    np.savez_compressed("data/cohort/cohort.npz", features=names[0], ch_names=CAP, **arrays)
