"""Scalp maps and traces."""

from collections.abc import Mapping
from typing import Any

import mne
import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from .._legacy.plots import as_dots
from .._recorded import Raw
from .._validation import Names, channel_indices, is_event
from ._style import axes_or_new, colour_scale


def plot_scalp(
    values: Mapping[str, float] | pd.Series,
    info: mne.Info,
    *,
    title: str = "",
    label: str = "",
    names: bool | Names | None = None,
    dots: bool = False,
    ax: Axes | None = None,
    **options: Any,
) -> Axes:
    """Draw one number for each channel on a head seen from above, nose up.

    Parameters
    ----------
    values : dict or Series
        Channel name to value. Channels of ``info`` that are not named are not drawn.
    info : mne.Info
        With a montage.
    title, label : str
        ``label`` is for the colour bar; without one, no bar is drawn.
    names : bool or sequence of str, optional
        Whether to write the channel names, or which. By default, for up to 16 channels.
    dots : bool
        Colour the electrodes, and not the scalp between them: right for counts and ranks.
    ax : Axes, optional
    **options
        For ``mne.viz.plot_topomap``.

    Examples
    --------
    >>> info = mne.create_info(["C3", "Cz", "C4", "Pz"], 100, "eeg").set_montage("spherical_1005")
    >>> ax = plot_scalp({"C3": 1, "Cz": 0, "C4": -1, "Pz": 0}, info, label="µV")
    """
    series = pd.Series(values, dtype=float)
    info = mne.pick_info(info, channel_indices(series.index.tolist(), info.ch_names))
    if info.get_montage() is None:
        raise ValueError(
            "A scalp map needs positions: call raw.set_montage('spherical_1005') first."
        )
    if len(series) < 2:
        raise ValueError(f"A scalp map needs at least two channels; got {len(series)}.")
    # Triangulation fails on electrodes that lie exactly on a circle, so nudge each by microns.
    for channel, nudge in zip(info["chs"], np.random.default_rng(0).random((len(series), 3))):
        channel["loc"][:3] += 1e-5 * nudge
    ax = axes_or_new(ax, (3.8, 3.2))
    names = len(series) <= 16 if names is None else names
    shown = (info.ch_names if names else []) if isinstance(names, bool) else names
    options = {
        **colour_scale(series),
        "contours": 0,
        "names": [name if name in shown else "" for name in info.ch_names],
        **options,
    }
    image, _ = mne.viz.plot_topomap(series.to_numpy(), info, axes=ax, show=False, **options)
    plate = {"boxstyle": "round,pad=0.1", "facecolor": "w", "alpha": 0.8, "linewidth": 0}
    for text in ax.texts:  # on a plate, since black does not show on the darkest colours
        text.set(fontsize=8, va="bottom", bbox=plate if text.get_text() else None)
    if dots:
        as_dots(ax, image, series)
    if label:
        ax.figure.colorbar(image, ax=ax, label=label, shrink=0.7)
    ax.set_title(title)
    return ax


def plot_traces(
    raw: Raw,
    channels: Names,
    start: float,
    stop: float,
    *,
    spacing: float = 100.0,
    title: str = "",
    ax: Axes | None = None,
) -> Axes:
    """Draw channels ``spacing`` µV apart, from ``start`` to ``stop`` seconds, with the tasks.

    Examples
    --------
    >>> from bcikit.datasets import simulate_motor_imagery
    >>> raw, _ = simulate_motor_imagery(6, channels=9, random_state=0)
    >>> plot_traces(raw, ["C3", "C4"], 0, 10, title="Two channels").get_title()
    'Two channels (simulated)'
    """
    picks = channel_indices(channels, raw.ch_names)
    data = 1e6 * raw.get_data(picks, tmin=start, tmax=stop)
    ax = axes_or_new(ax, (10, 1.2 + 0.5 * len(picks)))
    levels = -spacing * np.arange(len(picks))
    times = start + np.arange(data.shape[1]) / raw.info["sfreq"]
    ax.plot(times, data.T - data.mean(axis=1) + levels, color="k", linewidth=0.6)
    tasks = sorted(filter(is_event, set(raw.annotations.description) - {"rest"}))
    for note in raw.annotations:
        onset = note["onset"] - raw.first_time
        label = note["description"]
        left = max(onset, start)
        right = min(onset + note["duration"], stop)
        if right - left > (stop - start) / 20 and label != "rest":
            colour = f"C{tasks.index(label)}" if label in tasks else "0.4"
            ax.axvspan(left, right, color=colour, alpha=0.15, linewidth=0)
            ax.text(left, 0.99, f" {label}", transform=ax.get_xaxis_transform(), va="top")
    source = raw.info["description"]
    ax.set(yticks=levels, yticklabels=[raw.ch_names[pick] for pick in picks], xlim=(start, stop))
    ax.set(xlabel="Time (s)", ylabel=f"{spacing:g} µV apart")
    ax.set_ylim(levels[-1] - spacing, max(1.5 * spacing, 1.2 * (data[0] - data[0].mean()).max()))
    ax.set_title(f"{title} ({source})" if source else title)
    return ax
