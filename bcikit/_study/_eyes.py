"""A decoder that sees only the eyes.

PhysioNet's cue is a target at the left or the right of the screen. The eye is a dipole, so a glance
at the target drives F7 and F8, beside the eyes, in opposite directions.
"""

import numpy as np

from .._recorded import Signal, is_cut
from .._validation import Array, Names, as_spelled
from ..preprocessing._trials import cut_trials, find_trials, is_usable, pick_channels

EYES = "eyes only"
FRONTAL = r"(?i)AF|F(?!C)"  # the rows Fp, AF, F and FT; FC lies over the motor cortex
_PAIRS = (("F7", "F8"), ("AF7", "AF8"), ("F9", "F10"))


def beside_the_eyes(raw: Signal) -> list[str] | None:
    usable = [raw.ch_names[i] for i in pick_channels(raw, None)]
    found = (as_spelled(pair, usable) for pair in _PAIRS)
    return next((pair for pair in found if len(pair) == 2), None)


def glance(raw: Signal, labels: Names, tmin: float, tmax: float) -> Array:
    """Return (n_trials, 1): unfiltered F7 − F8 from 0.3 to 0.7 s, less its first 0.1 s.

    Those times were chosen on PhysioNet's subjects 1–5. The trials are the ones that ``cut_trials``
    keeps from ``tmin`` to ``tmax``.
    """
    pair = list(beside_the_eyes(raw) or _PAIRS[0])
    sfreq = raw.info["sfreq"]
    before, start, stop = (round(time * sfreq) for time in (0.1, 0.3, 0.7))
    if is_cut(raw):
        across = np.subtract(*cut_trials(raw, labels, 0, 0.7, channels=pair)[0].swapaxes(0, 1))
    else:
        trials = find_trials(raw, labels)
        whole = np.subtract(*raw.get_data(pair))
        cues = trials["start"].to_numpy()
        runs = trials["run"].to_numpy()
        cues = cues[is_usable(raw, cues + round(tmin * sfreq), round((tmax - tmin) * sfreq), runs)]
        across = [whole[cue : cue + stop] for cue in cues]
    return np.array([[trial[start:stop].mean() - trial[:before].mean()] for trial in across])
