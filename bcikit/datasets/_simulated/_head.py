"""A spherical head: what each electrode sees of a dipole in the brain."""

from functools import cache

import mne
import numpy as np
from scipy.spatial.transform import Rotation

from ..._validation import Array, Names, channel_indices, check_choice
from .._layouts import LAYOUTS, MONTAGE

Channels = int | Names | None
_RADIUS = 0.09  # metres
_EARS = ("TP9", "TP10")
# "mu" and "lambda" of mne.make_sphere_model. MNE fits them only to 1e-4, and where its search stops
# depends on the processor, so they are fixed here.
_SHRINKS = (0.9450681269849635, 0.6679974145042571, -0.2915794177167607)
_WEIGHTS = (0.41332072741676434, 2.0729172527508317, -0.03057251753663591)


def unit(vectors: Array) -> Array:
    return vectors / np.linalg.norm(vectors, axis=-1, keepdims=True)


def make_info(channels: Channels, montage: str | None, sfreq: float) -> mne.Info:
    check_choice("montage", montage or MONTAGE, mne.channels.get_builtin_montages())
    cap = mne.channels.make_standard_montage(montage or MONTAGE)
    if channels is None:
        channels = cap.ch_names if montage else 32
    if isinstance(channels, int | np.integer):
        check_choice("channels (as a number)", channels, LAYOUTS)
        channels = LAYOUTS[int(channels)]
    names = [cap.ch_names[index] for index in channel_indices(channels, cap.ch_names)]
    return mne.create_info(names, sfreq, "eeg").set_montage(cap)


@cache
def _directions(montage: str) -> dict[str, Array]:
    """Return each electrode's direction from the centre of the sphere that fits the whole cap."""
    info = make_info(None, montage, 100.0)
    _, centre, _ = mne.bem.fit_sphere_to_headshape(info, dig_kinds="eeg", verbose="error")
    return {channel["ch_name"]: unit(channel["loc"][:3] - centre) for channel in info["chs"]}


def has_places(ch_names: Names) -> bool:
    return set(ch_names) <= set(_directions(MONTAGE))


def potential(sensors: Array, positions: Array, moments: Array) -> Array:
    """Return the voltage that dipoles make on the scalp. Arguments broadcast, with xyz last.

    MNE's model stands in for its four shells with three dipoles in a uniform sphere (Berg and
    Scherg's method), and that has a closed form. ``mne.make_forward_solution`` gives the same
    numbers, but spends seconds compiling on its first call.
    """
    total = np.zeros(())
    for shrink, weight in zip(_SHRINKS, _WEIGHTS):
        path = sensors - shrink * positions
        length = np.linalg.norm(path, axis=-1, keepdims=True)
        along = np.sum(sensors * path, axis=-1, keepdims=True)
        surface = (sensors * length + _RADIUS * path) / (_RADIUS * length + along)
        field = 2 * path / length**3 + surface / (_RADIUS * length)
        total = total + weight * np.sum(field * moments, axis=-1)
    return total / (4 * np.pi)


class Head:
    """Electrodes on MNE's four-shell sphere, referenced to the mean of two behind the ears.

    ``slip`` turns the cap on the head: a rotation vector, in degrees.
    """

    def __init__(self, ch_names: Names, montage: str | None, slip: Array) -> None:
        self._places = _directions(MONTAGE) | _directions(montage or MONTAGE)
        on_cap = np.array([self._places[name] for name in (*ch_names, *_EARS)])
        self.electrodes = Rotation.from_rotvec(slip, degrees=True).apply(on_cap)

    def under(self, *names: str) -> Array:
        """Return the directions of named places, such as C3, whether or not the cap has them."""
        return np.array([self._places[name] for name in names])

    def gain(self, directions: Array, depth: float | Array, orientations: Array) -> Array:
        """Return (n_channels, n_dipoles). ``depth`` is the distance below the scalp, in metres.

        Each dipole is scaled to give 1 at the scalp above it if it pointed straight out, so
        that a source is as strong under a sparse cap as under a dense one.
        """
        positions = directions * np.reshape(_RADIUS - depth, (-1, 1))
        above = potential(_RADIUS * directions, positions, directions)
        gain = potential(_RADIUS * self.electrodes[:, None], positions, orientations) / above
        return gain[:-2] - gain[-2:].mean(axis=0)
