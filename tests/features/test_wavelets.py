import numpy as np
import pytest
import pywt
from hypothesis import given
from hypothesis import strategies as st

from bcikit.features import WaveletVariance, graph_lifting


def unlift(approximation, detail, grid):
    """Undo one level, node by node on the graph as it is described."""
    x = np.stack([approximation, detail], axis=-1).reshape(*grid, -1)

    def linked(r, c, t):
        near = [(i, j) for i, j in np.ndindex(grid) if abs(i - r) + abs(j - c) <= 1]
        return np.mean([x[i, j, s] for i, j in near for s in (t - 1, t + 1) if 0 <= s < x.shape[2]])

    for parity, weight in ((0, -0.5), (1, 1.0)):
        for node in np.ndindex(x.shape):
            if node[2] % 2 == parity:
                x[node] += weight * linked(*node)
    return x.reshape(len(detail), -1)


@given(st.integers(1, 3), st.integers(1, 5), st.integers(1, 5))
def test_lifting_inverts_exactly(rows, columns, half):
    x = np.random.default_rng(0).standard_normal((rows * columns, 2 * half))
    grid = (rows, columns)
    np.testing.assert_allclose(unlift(*graph_lifting(x, grid), grid), x, atol=1e-12)


def test_a_named_column_is_pywavelets_variance_scaled_on_the_training_trials():
    X = np.random.default_rng(0).standard_normal((9, 15, 1250))
    X[6:] *= 3
    wavelets = WaveletVariance("db2").set_output(transform="pandas").fit(X[:6])
    table = wavelets.transform(X)
    for kind, part in zip(
        ("approx", "detail"), pywt.wavedec(X[:, 4, 100:356], "db2", "periodization", 3)
    ):
        v = part.var(axis=1)
        expected = (v - v[:6].min()) / np.ptp(v[:6])
        np.testing.assert_allclose(table[f"ch4 segment3 level3 {kind}"], expected)
    assert table.shape == (9, 3600) and table[6:].max().max() > 1


def test_units_do_not_matter_and_short_trials_are_named():
    X = np.random.default_rng(0).standard_normal((4, 15, 640))
    ours = WaveletVariance().fit_transform
    np.testing.assert_allclose(ours(1e-6 * X), ours(X), atol=1e-9)
    with pytest.raises(ValueError, match="need 1206 samples"):
        WaveletVariance(step=50).fit(X)
