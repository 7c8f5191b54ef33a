"""Pictures of trials, by class."""

from collections.abc import Mapping
from typing import Any

import mne
import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap, to_rgba
from numpy.typing import ArrayLike
from scipy import stats

from .._validation import Names
from ._signals import plot_scalp
from ._style import axes_or_new, colour_scale


def _classes(y: ArrayLike) -> list[tuple[str, np.ndarray]]:
    labels = np.asarray(y)
    prefix = "class " * (labels.dtype.kind in "iu")
    return [(f"{prefix}{label}".replace("_", " "), labels == label) for label in np.unique(labels)]


def plot_means(
    x: ArrayLike,
    trials: ArrayLike,
    y: ArrayLike,
    *,
    title: str = "",
    xlabel: str = "Time from the cue (s)",
    ylabel: str = "Voltage (µV)",
    ax: Axes | None = None,
) -> Axes:
    """Draw each class's mean of ``trials``, (n_trials, len(x)), in a band that is its 95% interval.

    Examples
    --------
    >>> plot_means([0, 1], [[1, 2], [3, 4], [0, 0], [0, 2]], list("aabb")).lines[0].get_ydata()
    array([2., 3.])
    """
    ax = axes_or_new(ax)
    x = np.asarray(x)
    # Rest comes last, so that the tasks have the same colours with it and without.
    for name, rows in sorted(_classes(y), key=lambda each: each[0] == "rest"):
        own = pd.DataFrame(np.asarray(trials)[rows])
        mean = own.mean().to_numpy()
        half = stats.t.ppf(0.975, len(own) - 1) * own.sem().to_numpy()
        (line,) = ax.plot(x, mean, label=name)
        ax.fill_between(x, mean - half, mean + half, color=line.get_color(), alpha=0.2, lw=0)
    ax.set(title=title, xlabel=xlabel, ylabel=ylabel)
    ax.legend()
    return ax


def plot_clouds(
    X: ArrayLike,
    y: ArrayLike,
    classifier: Any = None,
    *,
    outline: bool = False,
    labels: Names = ("", ""),
    title: str = "",
    ax: Axes | None = None,
) -> Axes:
    """Draw two columns against each other, a dot a row, over what a fitted classifier would say.

    ``outline`` draws each class's ellipse of two standard deviations. ``labels`` name the axes.

    Examples
    --------
    >>> len(plot_clouds([[0, 1], [1, 0], [2, 2]], list("aab")).collections)
    2
    """
    ax = axes_or_new(ax, (4.8, 4))
    points = np.asarray(X, dtype=float)
    classes = _classes(y)
    if points.ndim != 2 or points.shape[1] != 2:
        raise ValueError(f"X needs two columns; its shape is {points.shape}.")
    size, alpha = (24, 0.8) if len(points) < 200 else (9, 0.55)
    for k, (name, rows) in enumerate(classes):
        across, up = points[rows].T
        ax.scatter(across, up, size, f"C{k}", marker="o^sD"[k % 4], alpha=alpha, lw=0, label=name)
        if outline:
            turn = np.linspace(0, 2 * np.pi, 100)
            ring = 2 * np.linalg.cholesky(np.cov(across, up)) @ [np.cos(turn), np.sin(turn)]
            ax.plot(ring[0] + across.mean(), ring[1] + up.mean(), color=f"C{k}", lw=2)
    if classifier is not None:
        grid = np.meshgrid(
            *(np.linspace(*limits, 250) for limits in (ax.get_xlim(), ax.get_ylim()))
        )
        said = classifier.predict(np.column_stack([axis.ravel() for axis in grid]))
        codes = np.searchsorted(np.unique(np.asarray(y)), said).reshape(grid[0].shape)
        tints = ListedColormap([to_rgba(f"C{k}", 0.13) for k in range(len(classes))])
        ax.contourf(*grid, codes, np.arange(len(classes) + 1) - 0.5, cmap=tints, zorder=0)
        ax.contour(*grid, codes, np.arange(len(classes) - 1) + 0.5, colors="k", linewidths=1)
    ax.set(title=title, xlabel=labels[0], ylabel=labels[1])
    ax.legend(markerscale=(24 / size) ** 0.5)
    return ax


def plot_maps(
    maps: Mapping[str, ArrayLike] | pd.DataFrame,
    info: mne.Info,
    *,
    title: str = "",
    label: str = "",
    ax: Axes | None = None,
    **options: Any,
) -> Axes:
    """Draw several scalp maps side by side, on one colour scale.

    ``maps`` has a title and a value for every channel of ``info``, or is a DataFrame with a row for
    each named channel. Other options go to ``plot_scalp``.

    Examples
    --------
    >>> info = mne.create_info(["C3", "Cz", "C4", "Pz"], 100, "eeg").set_montage("spherical_1005")
    >>> ax = plot_maps({"a": [1, 0, 0, 0], "b": [0, 0, -3, 0]}, info)
    >>> ax.child_axes[0].images[0].get_clim()
    (-3.0, 3.0)
    """
    table = maps if isinstance(maps, pd.DataFrame) else pd.DataFrame(maps, index=info.ch_names)
    host = axes_or_new(ax, (1.2 + 2.5 * table.shape[1], 3.1))
    width = 1 / table.shape[1]
    scale = colour_scale(table)
    for i, (name, values) in enumerate(table.items()):
        panel = host.inset_axes((i * width, 0, 0.96 * width, 0.88))
        plot_scalp(values, info, title=str(name), ax=panel, **scale | options)
    host.figure.colorbar(panel.images[0], ax=host, label=label, shrink=0.7, pad=0.01)
    host.set_axis_off()
    host.set_title(title)
    return host


def plot_null(
    false: ArrayLike,
    true: float,
    *,
    title: str = "",
    xlabel: str = "Accuracy",
    ax: Axes | None = None,
) -> Axes:
    """Draw the scores on false labels as a histogram, and the true labels' score as a line.

    Examples
    --------
    >>> plot_null([0.4, 0.5, 0.5, 0.6], 0.8).lines[0].get_xdata()
    [0.8, 0.8]
    """
    ax = axes_or_new(ax, (5, 3))
    scores = np.asarray(false, dtype=float)
    # Accuracies come in steps of one trial, and a bin must hold a whole number of those.
    distinct = np.unique(scores.round(9))
    step = float(np.diff(distinct).min()) if len(distinct) > 1 else 0.01
    width = step * np.ceil(np.ptp(scores) / 25 / step + 1e-9)
    edges = np.arange(distinct[0] - step / 2, distinct[-1] + width, width)
    ax.hist(scores, edges.tolist(), color="0.7", label="false labels")
    ax.axvline(true, color="C1", lw=2, label="true labels")
    ax.set(title=title, xlabel=xlabel, ylabel="Shuffles")
    ax.margins(y=0.3)
    ax.legend(loc="upper left", ncols=2, framealpha=1)
    return ax
