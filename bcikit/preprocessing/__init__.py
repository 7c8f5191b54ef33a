"""From a continuous recording to filtered trials."""

from ._design import checked_trials
from ._filters import hamming_bandpass
from ._spatial import CommonAverageReference, Laplacian
from ._trials import cut_trials
from ._windows import sliding_windows

__all__ = [
    "CommonAverageReference",
    "Laplacian",
    "checked_trials",
    "cut_trials",
    "hamming_bandpass",
    "sliding_windows",
]
