"""Fixed spatial filters: Yu et al. (2014), section 2.1."""

from typing import Any, Self

import mne
import numpy as np
from scipy.spatial.distance import cdist

from .._epochs import EpochsFilter, good_eeg, known, unplaced
from .._validation import Array, as_spelled, channel_indices, check_choice

_CONE = np.cos(np.radians(30))
_REACH = 2.5  # times the cap's usual spacing


class CommonAverageReference(EpochsFilter):
    """Subtract the mean of all channels from each (equation 1).

    Trials are (n_trials, n_channels, n_times), in and out. The channels then sum to zero, so the
    data lose one rank. As in MNE, channels of ``mne.Epochs`` that are marked as bad or are not EEG
    stay out of the mean, and pass unchanged.

    Examples
    --------
    >>> CommonAverageReference().fit_transform([[[1.0], [2.0], [6.0]]]).ravel()
    array([-2., -1.,  3.])
    """

    def fit(self, X: Any, y: Any = None) -> Self:
        """Check the shape of ``X``. Nothing is learnt."""
        self._fit_epochs(X)
        info = known(X, "info")
        self._good = None if info is None else good_eeg(info)
        return self

    def transform(self, X: Any) -> Array:
        """Return the re-referenced trials."""
        trials = self._check_epochs(X, same_length=False)
        info = known(X, "info")
        good = getattr(self, "_good", None) if info is None else good_eeg(info)
        if good is None or good.all():
            return self._hand_down(trials - trials.mean(axis=1, keepdims=True), X)
        return self._hand_down(trials - good[:, None] * trials[:, good].mean(1, keepdims=True), X)


def _centre(positions: Array) -> Array:
    """Fit a sphere. Too few electrodes cannot fix one, so a typical head's centre weighs in."""
    typical = np.array([0, 0, 0.02])
    shifted = positions - typical
    rows = np.vstack([np.column_stack([2 * shifted, np.ones(len(shifted))]), 0.003 * np.eye(3, 4)])
    return typical + np.linalg.lstsq(rows, np.append(np.sum(shifted**2, axis=1), [0, 0, 0]))[0][:3]


def _nearest_by_side(positions: Array) -> Array:
    """Return (n_channels, 4): the nearest to the right, left, front and back, or -1."""
    up = positions - _centre(positions)
    up /= np.linalg.norm(up, axis=1, keepdims=True)
    distance = cdist(positions, positions)
    distance[distance == 0] = np.inf
    reach = _REACH * np.median(distance.min(axis=1))
    nearest = np.full((len(up), 4), -1)
    for i, here in enumerate(up):
        # Slide the vertex's "right" and "front" along the scalp to this electrode.
        right, front = np.eye(2, 3) - np.outer(here[:2], here + np.eye(3)[2]) / (1 + here[2])
        bearing = up @ np.array([right, -right, front, -front]).T
        on_side = bearing > _CONE * np.hypot(bearing[:, :1], bearing[:, 2:3])
        cost = np.where(on_side & (distance[i] < reach)[:, None], distance[i][:, None], np.inf)
        nearest[i] = np.where(np.isfinite(cost).any(axis=0), cost.argmin(axis=0), -1)
    return nearest


class Laplacian(EpochsFilter):
    """Subtract from each channel its neighbours, weighted by inverse distance (equations 2, 3).

    A channel has one neighbour on each side: in front, behind, left and right. It is the nearest
    electrode within 30° of that direction and within 2.5 times the cap's usual spacing. At the rim,
    a side without one is left out, and the other weights still sum to 1. A channel with no
    neighbour at all passes unchanged. So does one that is marked as bad or is not EEG, and it is
    nobody's neighbour.

    Parameters
    ----------
    info : mne.Info
        With a montage. An array must have its channels in this order, or just the good EEG ones, as
        ``cut_trials`` gives them. ``mne.Epochs`` are matched by name.
    size : "small" or "large"
        "large" goes one electrode further on each side, where there is one.

    Attributes
    ----------
    neighbors_ : dict
        Each channel's name, and those of its neighbours.
    filters_ : array (n_channels, n_channels)
        ``transform`` multiplies each trial by this.

    Examples
    --------
    >>> cap = mne.channels.make_standard_montage("biosemi64")
    >>> info = mne.create_info(cap.ch_names, 100, "eeg").set_montage(cap)
    >>> Laplacian(info).fit(np.zeros((1, 64, 10))).neighbors_["C3"]
    ['C1', 'C5', 'FC3', 'CP3']
    """

    def __init__(self, info: mne.Info, size: str = "small") -> None:
        self.info = info
        self.size = size

    def _matching_info(self, X: Any) -> mne.Info:
        ours = self.info["ch_names"]
        theirs = known(X, "ch_names")
        good = good_eeg(self.info)
        if theirs is not None and len(as_spelled(theirs, ours)) == len(theirs):
            return mne.pick_info(self.info, channel_indices(theirs, ours))
        if theirs is None and np.shape(X)[1:2] == (good.sum(),) and not good.all():
            return mne.pick_info(self.info, np.flatnonzero(good))
        return self.info

    def fit(self, X: Any, y: Any = None) -> Self:
        """Find the neighbours. ``X``, (n_trials, n_channels, n_times), is only checked."""
        check_choice("size", self.size, ("small", "large"))
        info = self._matching_info(X)
        self._fit_epochs(X, info["ch_names"])
        good = good_eeg(info) & (True if known(X, "info") is None else good_eeg(known(X, "info")))
        rows = np.flatnonzero(good)
        names = [self.ch_names_[i] for i in rows]
        positions = np.array([info["chs"][i]["loc"][:3] for i in rows])
        lost = unplaced(info, rows)
        if lost:
            raise ValueError(
                f"The channels {lost} have no position. Set a montage, as in "
                "raw.set_montage('spherical_1005'), and drop channels that are not EEG."
            )
        sides = _nearest_by_side(positions)
        if self.size == "large":
            further = sides[sides, np.arange(4)]
            sides = np.where((sides >= 0) & (further >= 0), further, sides)
        self.filters_ = np.eye(len(good))
        self.neighbors_ = {name: list[str]() for name in self.ch_names_}
        for i, row in enumerate(sides):
            around = [j for j in dict.fromkeys(row) if j not in (-1, i)]
            weights = 1 / np.linalg.norm(positions[around] - positions[i], axis=1)
            self.filters_[rows[i], rows[around]] = -weights / weights.sum()
            self.neighbors_[names[i]] = [names[j] for j in around]
        return self

    def transform(self, X: Any) -> Array:
        """Return the filtered trials, of the same shape."""
        return self._hand_down(self.filters_ @ self._check_epochs(X, same_length=False), X)
