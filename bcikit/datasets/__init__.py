"""Simulated data, public recordings and your own files."""

from ._cache import DataUnavailableError, cache_dir
from ._course import cache_status
from ._pairs import make_correlated_pairs
from ._physionet import load_physionet

__all__ = [
    "DataUnavailableError",
    "cache_dir",
    "cache_status",
    "load_physionet",
    "make_correlated_pairs",
]
