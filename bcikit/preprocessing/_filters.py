"""The temporal filter of Yu et al. (2014), section 3."""

from .._recorded import Signal, loaded
from .._validation import check_number


def hamming_bandpass(
    raw: Signal, low: float = 7.0, high: float = 30.0, *, duration: float = 1.0
) -> Signal:
    """Return a copy, filtered by a zero-phase FIR band-pass with a Hamming window.

    Parameters
    ----------
    raw : mne.io.Raw or mne.Epochs
        Each run, or each epoch, is filtered by itself.
    low, high : float
        Where the amplitude is halved, in Hz, as in ``scipy.signal.firwin``.
    duration : float
        The length of the window in seconds.

    Examples
    --------
    >>> from bcikit.datasets import simulate_motor_imagery
    >>> raw, _ = simulate_motor_imagery(3, channels=9, random_state=0)
    >>> bool(hamming_bandpass(raw).get_data().std() < raw.get_data().std())
    True
    """
    check_number("duration", duration, above=True)
    # MNE takes the pass band and the width of its slopes, which the window's length fixes.
    slope = 3.3 / duration
    check_number("low", low, slope / 2)
    check_number("high", high, low + 1.001 * slope, (raw.info["sfreq"] - slope) / 2)
    return loaded(raw).filter(
        low + slope / 2,
        high - slope / 2,
        l_trans_bandwidth=slope,
        h_trans_bandwidth=slope,
        fir_window="hamming",
        verbose=False,
    )
