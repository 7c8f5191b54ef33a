"""The course's figures and sliders. Every plot takes ``ax=None`` and returns its axes."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

import matplotlib.pyplot as plt
import mne
import numpy as np
import pandas as pd
import seaborn as sns
from cycler import cycler
from matplotlib.axes import Axes
from matplotlib.patheffects import withStroke
from matplotlib.ticker import MaxNLocator

from ._validation import channel_indices

__all__ = [
    "plot_audit",
    "plot_bars",
    "plot_curves",
    "plot_scalp",
    "plot_traces",
    "slider",
    "use_style",
]

# Okabe and Ito's palette, which stays distinct under the common kinds of colour blindness.
_PALETTE = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000", "#999999"]
_STYLE: dict[Any, Any] = {
    "axes.prop_cycle": cycler(color=_PALETTE),
    "axes.spines.right": False,
    "axes.spines.top": False,
    "axes.titlesize": 11,
    "figure.constrained_layout.use": True,
    "figure.dpi": 90,
    "figure.figsize": (7, 3.6),
    "image.cmap": "viridis",
    "legend.fontsize": 9,
    "legend.edgecolor": "none",
}
_LABELS = {
    "n_features": "Number of features",
    "n_channels": "Number of channels",
    "error": "Error rate",
    "frequency": "Frequency (Hz)",
    "time": "Time (s)",
    "seconds": "Computing time (s)",
    "auc": "AUC",
}


def use_style() -> None:
    """Set matplotlib's defaults to the course's look, and MNE's log level to warnings only."""
    mne.set_log_level("WARNING")
    plt.rcParams.update(_STYLE)


def _axes(ax: Axes | None, size: tuple[float, float] | None = None) -> Axes:
    return plt.subplots(figsize=size, layout="constrained")[1] if ax is None else ax


def _title(title: str, table: pd.DataFrame) -> str:
    return f"{title} ({', '.join(table['data'].unique())})" if "data" in table else title


def _finish(ax: Axes, x: str, y: str, title: str, chance: float | None, outside: bool) -> Axes:
    if chance is not None:
        ax.axhline(chance, color="0.4", linestyle=":", linewidth=1.2, label="chance")
    if ax.get_legend_handles_labels()[0]:
        ax.legend(**({"loc": "center left", "bbox_to_anchor": (1, 0.5)} if outside else {}))
    xlabel, ylabel = (_LABELS.get(name, name.replace("_", " ").capitalize()) for name in (x, y))
    ax.set(xlabel=xlabel, ylabel=ylabel, title=title)
    return ax


def plot_curves(
    table: pd.DataFrame,
    x: str,
    y: str,
    hue: str | None = None,
    *,
    title: str = "",
    chance: float | None = None,
    ax: Axes | None = None,
    **options: Any,
) -> Axes:
    """Draw column ``y`` against ``x``, one line for each value of ``hue``.

    Repeated rows give their mean, in a band of one standard error. A ``data`` column is named
    in the title. Other options go to ``seaborn.lineplot``.

    Examples
    --------
    >>> table = pd.DataFrame({"n_features": [1, 2], "error": [0.4, 0.3], "data": "synthetic"})
    >>> plot_curves(table, "n_features", "error", title="LDA", chance=0.5).get_title()
    'LDA (synthetic)'
    """
    outside, ax = ax is None, _axes(ax)
    sns.lineplot(table, x=x, y=y, hue=hue, ax=ax, **{"errorbar": "se", **options})
    if pd.api.types.is_integer_dtype(table[x]):
        ax.xaxis.set_major_locator(MaxNLocator("auto", integer=True, steps=[1, 2, 5, 10]))
    return _finish(ax, x, y, _title(title, table), chance, outside)


def plot_bars(
    table: pd.DataFrame,
    x: str,
    y: str,
    hue: str | None = None,
    *,
    title: str = "",
    chance: float | None = None,
    ax: Axes | None = None,
    **options: Any,
) -> Axes:
    """As ``plot_curves``, with bars for a categorical ``x`` and whiskers of one standard error."""
    outside, ax = ax is None, _axes(ax)
    options = {"errorbar": "se", "saturation": 1, "err_kws": {"linewidth": 1}, **options}
    sns.barplot(table, x=x, y=y, hue=hue, ax=ax, **options)
    return _finish(ax, x, y, _title(title, table), chance, outside)


def plot_audit(
    table: pd.DataFrame,
    y: str = "score",
    *,
    x: str = "subject",
    title: str = "Audit",
    chance: float | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Draw the result of ``evaluation.audit``, or of several stacked and told apart by ``x``."""
    scheme = "selection: " + table["selection"] + "\nfolds: " + table["folds"]
    scheme = scheme.mask(
        table["estimate"] != "in between", table["estimate"].str.upper() + "\n" + scheme
    )
    x, hue = (x, "scheme") if x in table else ("scheme", None)
    ax = _axes(ax, (8.5, 3.6)) if hue is None else ax  # room for the long tick labels
    return plot_bars(table.assign(scheme=scheme), x, y, hue, title=title, chance=chance, ax=ax)


def plot_scalp(
    values: Mapping[str, float] | pd.Series,
    info: mne.Info,
    *,
    title: str = "",
    label: str = "",
    names: bool | Sequence[str] | None = None,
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
    ax = _axes(ax, (3.8, 3.2))
    limit = np.abs(series).max() or 1.0
    signed = series.min() < 0
    names = len(series) <= 16 if names is None else names
    shown = (info.ch_names if names else []) if isinstance(names, bool) else names
    options = {
        "cmap": "RdBu_r" if signed else "Oranges",
        "vlim": (-limit if signed else 0, limit),
        "contours": 0,
        "names": [name if name in shown else "" for name in info.ch_names],
        **options,
    }
    image, _ = mne.viz.plot_topomap(series.to_numpy(), info, axes=ax, show=False, **options)
    outline = [withStroke(linewidth=2, foreground="w")]
    for text in ax.texts:
        text.set(fontsize=7 if dots else 8, va="center" if dots else "bottom", path_effects=outline)
    if dots:
        image.set_visible(False)
        for sensors in list(ax.collections):
            sensors.remove()
        x, y = np.transpose([text.get_position() for text in ax.texts[-len(series) :]])
        size = 330 if len(series) <= 32 else 130
        ax.scatter(x, y, size, series, cmap=image.cmap, norm=image.norm, edgecolors="0.6")
    if label:
        ax.figure.colorbar(image, ax=ax, label=label, shrink=0.7)
    ax.set_title(title)
    return ax


def plot_traces(
    raw: mne.io.BaseRaw,
    channels: Sequence[str],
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
    ax = _axes(ax, (10, 1.2 + 0.5 * len(picks)))
    levels = -spacing * np.arange(len(picks))
    times = start + np.arange(data.shape[1]) / raw.info["sfreq"]
    ax.plot(times, data.T - data.mean(axis=1) + levels, color="k", linewidth=0.6)
    for note in raw.annotations:
        onset, label = note["onset"] - raw.first_time, note["description"]
        left, right = max(onset, start), min(onset + note["duration"], stop)
        if right - left > (stop - start) / 20 and label != "rest":
            ax.axvspan(left, right, alpha=0.12, linewidth=0)
            ax.text(left, 0.99, f" {label}", transform=ax.get_xaxis_transform(), va="top")
    source = raw.info["description"]
    ax.set(yticks=levels, yticklabels=[raw.ch_names[pick] for pick in picks], xlim=(start, stop))
    ax.set(xlabel="Time (s)", ylabel=f"{spacing:g} µV apart")
    ax.set_ylim(levels[-1] - spacing, max(1.5 * spacing, 1.2 * (data[0] - data[0].mean()).max()))
    ax.set_title(f"{title} ({source})" if source else title)
    return ax


def slider(function: Callable[..., Any], **values: Iterable[Any]) -> Any:
    """Return a widget that calls ``function`` each time its slider is let go.

    Name one argument of the function, and give the values that it can take.

    Examples
    --------
    >>> slider(lambda rho: print(1 - rho**2), rho=[0, 0.4, 0.8])  # doctest: +SKIP
    """
    from ipywidgets import SelectionSlider, interactive

    controls = {
        name: SelectionSlider(
            options=list(options), continuous_update=False, style={"description_width": "initial"}
        )
        for name, options in values.items()
    }
    return interactive(function, **controls)
