"""Statistics of every trial of PhysioNet's 96 people, which ship with the kit."""

import numpy as np
import pandas as pd
from sklearn.utils import Bunch

from ..._resources import resource
from ..._validation import Array, check_choice

# Fixed before any result was seen: the odd numbers, and the people whom a lesson shows by name.
DEVELOPMENT = sorted([*range(1, 88, 2), 2, 4, 34, 72])
POWER_STEP = 0.001  # the log powers are stored as whole multiples of this


def load_cohort(part: str) -> Bunch:
    """Load 45 trials of imagined left and right hand for each of 48 or 96 people. No download.

    Try your ideas on the development people, and then your one choice on the test people. Every
    such try uses the test people up a little, and the kit's stored results cover them too. So they
    teach the habit, and are no sealed benchmark.

    The statistics are computed from PhysioNet's recordings, from 0.5 to 3.5 s after each cue. Cite
    Schalk et al. (2004) and Goldberger et al. (2000). The licence is ODC-By 1.0.

    Parameters
    ----------
    part : "development", "test" or "all"

    Returns
    -------
    cohort : Bunch
        With one row for each trial, sorted by person and then by time:

        - ``powers``: DataFrame (n_trials, 384), as from ``papers.head_to_head.features``.
        - ``covariances``: array (n_trials, 32, 32), of the band from 7 to 30 Hz, in V², against
          the recording's own reference. ``ch_names`` names the 32 electrodes.
        - ``y``: "left_hand" or "right_hand".
        - ``subjects``: PhysioNet's numbers.
        - ``runs``: 0, 1 or 2.

    Examples
    --------
    >>> cohort = load_cohort("development")
    >>> cohort.powers.shape, cohort.covariances.shape, len(set(cohort.subjects))
    ((2160, 384), (2160, 32, 32), 48)
    """
    check_choice("part", part, ("development", "test", "all"))
    with np.load(resource("data/cohort/cohort.npz")) as file:
        stored = dict(file)
    is_development = np.isin(stored["subjects"], DEVELOPMENT)
    return unpacked(stored, (is_development == (part == "development")) | (part == "all"))


def unpacked(stored: dict[str, Array], rows: Array) -> Bunch:
    # A covariance is stored as its Cholesky factor in µV, so rounding leaves it positive definite.
    n_channels = len(stored["ch_names"])
    factors = np.zeros((rows.sum(), n_channels, n_channels))
    factors[:, *np.tril_indices(n_channels)] = stored["factors"][rows]
    return Bunch(
        powers=pd.DataFrame(POWER_STEP * stored["powers"][rows], columns=stored["features"]),
        covariances=1e-12 * factors @ factors.swapaxes(1, 2),
        ch_names=stored["ch_names"].tolist(),
        **{name: stored[name][rows] for name in ("y", "subjects", "runs")},
    )
