"""From a continuous recording to filtered trials."""

from ._trials import cut_trials

__all__ = ["cut_trials"]
