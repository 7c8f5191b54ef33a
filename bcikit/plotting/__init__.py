"""The course's figures and sliders. Every plot takes ``ax=None`` and returns its axes."""

from .._legacy.plots import plot_audit, plot_bars
from ._classes import plot_clouds, plot_maps, plot_means, plot_null
from ._diagrams import diagram
from ._people import plot_gains, plot_people
from ._signals import plot_scalp, plot_traces
from ._slider import slider
from ._style import use_style
from ._tables import plot_curves, plot_selection_curve

__all__ = [
    "diagram",
    "plot_audit",
    "plot_bars",
    "plot_clouds",
    "plot_curves",
    "plot_gains",
    "plot_maps",
    "plot_means",
    "plot_null",
    "plot_people",
    "plot_scalp",
    "plot_selection_curve",
    "plot_traces",
    "slider",
    "use_style",
]
