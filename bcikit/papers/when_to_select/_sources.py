"""Plant a physical signal: a dipole under each hand area, added to a person's real EEG."""

from itertools import product

import numpy as np
from scipy.optimize import brentq

from ..._study import need
from ..._validation import Array, Rng
from ...datasets._simulated._head import Head, has_places
from ..head_to_head._inputs import Inputs
from ._planting import STRENGTH

DEPTHS = {"shallow": 0.02, "deep": 0.06}  # metres below the scalp
BANDS = {"narrow": (11, 14), "wide": (7, 30)}  # Hz
SOURCES = {
    f"{depth}, {band}": (DEPTHS[depth], BANDS[band]) for depth, band in product(DEPTHS, BANDS)
}
NEEDS = (
    need.COMMON_REFERENCE,
    need.channels(("C3", "C4")),
    need.Need("electrodes of the 10-5 system", lambda signal: has_places(need.cap_of(signal))),
)


def _rhythm(inputs: Inputs, band: tuple[int, int], rng: Rng) -> Array:
    """Return (n_trials, n_times) of noise in this band."""
    n_trials, _, n_times = inputs.cut.shape
    spectrum = np.fft.rfft(rng.standard_normal((n_trials, n_times)))
    hz = np.fft.rfftfreq(n_times, 1 / inputs.sfreq)
    spectrum[:, (hz < band[0]) | (hz > band[1])] = 0
    return np.fft.irfft(spectrum, n_times)


def with_source(inputs: Inputs, y: Array, source: str, rng: Rng) -> Array:
    """Return the features, with a rhythm from under C3 in one class and under C4 in the other.

    Every source gets the amplitude at which it is as strong as the effects of ``plant``: the gaps
    between the classes, in standard deviations, have squares that add up to ``STRENGTH``².
    """
    depth, band = SOURCES[source]
    head = Head(inputs.channels, None, slip=np.zeros(3))
    places = head.under("C3", "C4")
    patterns = head.gain(places, depth, orientations=places).T
    rhythm = inputs.cut.std() * _rhythm(inputs, band, rng)
    left, right = patterns[:, None, :, None] * rhythm[:, None]

    # The powers of independent signals add, so any amplitude's gaps follow from these three.
    own, of_left, of_right = (np.exp(inputs.values_of(x)) for x in (inputs.cut, left, right))

    def excess(amplitude: float) -> float:
        one, other = (np.log(own + amplitude**2 * added) for added in (of_left, of_right))
        spread = np.sqrt((one.var(axis=0) + other.var(axis=0)) / 2)
        return np.linalg.norm(np.mean(one - other, axis=0) / spread) - STRENGTH

    amplitude = brentq(excess, 0, 1000)
    trials = inputs.cut + amplitude * np.where(y[:, None, None], right, left)
    return inputs.values_of(trials).reshape(len(y), -1)
