"""Simulated data, public recordings and your own files."""

from .._legacy.datasets import keep_old_modules
from ._own._feature_table import read_feature_table
from ._own._read import read_recording
from ._own._trials import epochs_from_array
from ._public._bci3_iva import read_bci3_iva
from ._public._bci3_v import read_bci3_v_psd, read_bci3_v_raw
from ._public._cache import DataUnavailableError, cache_dir
from ._public._cohort import load_cohort
from ._public._course import cache_status
from ._public._essex import read_essex
from ._public._physionet import load_physionet
from ._public._speller import load_p300_speller
from ._simulated._imagery import simulate_motor_imagery
from ._simulated._pairs import make_correlated_pairs
from ._simulated._rsvp import simulate_rsvp

__all__ = [
    "DataUnavailableError",
    "cache_dir",
    "cache_status",
    "epochs_from_array",
    "load_cohort",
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

keep_old_modules(__name__)
