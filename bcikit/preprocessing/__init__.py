"""From a continuous recording to filtered trials."""

from ._trials import cut_trials
from ._windows import sliding_windows

__all__ = [
    "cut_trials",
    "sliding_windows",
]
