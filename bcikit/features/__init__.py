"""Trials in, a matrix of named features out."""

from ._power import LogVariance
from ._slow import SlowPotentials
from ._spectral import SpectralLines
from ._wavelets import WaveletVariance, graph_lifting

__all__ = ["LogVariance", "SlowPotentials", "SpectralLines", "WaveletVariance", "graph_lifting"]
