"""Trials in, a matrix of named features out."""

from ._slow import SlowPotentials
from ._spectral import SpectralLines


__all__ = ["SlowPotentials", "SpectralLines"]
