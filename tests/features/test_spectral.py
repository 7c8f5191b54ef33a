import tracemalloc

import numpy as np
import pytest

from bcikit.features import SpectralLines


def test_equals_the_fft_for_an_array_or_a_list():
    X = 5 + np.random.default_rng(0).standard_normal((150, 32, 160))
    expected = np.abs(np.fft.rfft(X))[..., 1:41].reshape(150, 1280) / 80
    for windows in (X, list(X)):
        np.testing.assert_allclose(SpectralLines(160).fit_transform(windows), expected, atol=1e-12)


def test_names_follow_the_columns_at_another_length():
    X = np.zeros((1, 2, 500))
    X[0, 1] = 2 * np.cos(2 * np.pi * 21 * np.arange(500) / 250)
    lines = SpectralLines(250, ch_names=["C3", "C4"]).set_output(transform="pandas")
    row = lines.fit_transform(X).iloc[0]
    assert row.idxmax() == "C4 21 Hz" and row.sum() == pytest.approx(2)


def test_windows_are_never_all_copied():
    recording = np.ones((8, 20000))
    windows = [recording[:, start : start + 512] for start in range(0, 19000, 4)]
    tracemalloc.start()
    SpectralLines(512).fit_transform(windows)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < sum(window.nbytes for window in windows) / 4


def test_lines_above_half_the_rate_are_refused():
    with pytest.raises(ValueError, match="twice fmax"):
        SpectralLines(64).fit(np.ones((2, 2, 64)))
