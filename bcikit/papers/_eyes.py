"""A decoder that sees only the eyes.

PhysioNet's cue is a target at the left or the right of the screen. The eye is a dipole, so a glance
at the target drives F7 and F8, beside the eyes, in opposite directions.
"""

from collections.abc import Sequence

from .._validation import Array
from ..preprocessing import cut_trials
from ._recordings import Raw

EYES, BESIDE_THE_EYES = "eyes only", ("F7", "F8")


def glance(raw: Raw, labels: Sequence[str], tmax: float) -> Array:
    """Return (n_trials, 1): unfiltered F7 − F8 from 0.3 to 0.7 s, less its first 0.1 s.

    Those times were chosen on PhysioNet's subjects 1–5. The trials are the ones that ``cut_trials``
    keeps from 0 to ``tmax``.
    """
    trials = cut_trials(raw, labels, 0, tmax, channels=BESIDE_THE_EYES)[0]
    across = trials[:, 0] - trials[:, 1]
    before, start, stop = (round(time * raw.info["sfreq"]) for time in (0.1, 0.3, 0.7))
    return (across[:, start:stop].mean(axis=1) - across[:, :before].mean(axis=1))[:, None]
