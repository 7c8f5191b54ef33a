"""Simulated data, public recordings and your own files."""

from ._bci3_iva import read_bci3_iva
from ._bci3_v import read_bci3_v_psd, read_bci3_v_raw
from ._cache import DataUnavailableError, cache_dir
from ._course import cache_status
from ._essex import read_essex
from ._feature_table import read_feature_table
from ._imagery import simulate_motor_imagery
from ._pairs import make_correlated_pairs
from ._physionet import load_physionet
from ._recording import read_recording
from ._rsvp import simulate_rsvp
from ._speller import load_p300_speller

__all__ = [
    "DataUnavailableError",
    "cache_dir",
    "cache_status",
    "load_p300_speller",
    "load_physionet",
    "make_correlated_pairs",
    "read_bci3_iva",
    "read_bci3_v_psd",
    "read_bci3_v_raw",
    "read_essex",
    "read_feature_table",
    "read_recording",
    "simulate_motor_imagery",
    "simulate_rsvp",
]
