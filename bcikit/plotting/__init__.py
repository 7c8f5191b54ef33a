"""The course's figures and sliders. Every plot takes ``ax=None`` and returns its axes."""

from ._people import plot_people
from ._signals import plot_scalp, plot_traces
from ._slider import slider
from ._style import use_style
from ._tables import plot_audit, plot_bars, plot_curves

__all__ = [
    "plot_audit",
    "plot_bars",
    "plot_curves",
    "plot_people",
    "plot_scalp",
    "plot_traces",
    "slider",
    "use_style",
]
