import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from sklearn.linear_model import orthogonal_mp
from sklearn.preprocessing import normalize

from bcikit.decomposition import KSVD, BagOfAtoms, sparse_code


@given(st.integers(0, 999), st.integers(1, 10), st.sampled_from([1, 1e-12]))
def test_omp_is_scikit_learns_in_any_unit(seed, n_nonzero, unit):
    rng = np.random.default_rng(seed)
    X, atoms = rng.standard_normal((9, 20)), normalize(rng.random((30, 20)))
    expected = orthogonal_mp(atoms.T, X.T, n_nonzero_coefs=n_nonzero).T
    np.testing.assert_allclose(sparse_code(unit * X, atoms, n_nonzero) / unit, expected, atol=1e-8)


def test_omp_stops_when_nothing_is_left():
    codes = sparse_code([[0, 0], [2, 0]], [[1, 0], [1, 0], [0, 1]], 9)
    assert codes.tolist() == [[0, 0, 0], [2, 0, 0]]


@pytest.mark.parametrize("seed", range(3))
def test_recovers_a_planted_dictionary(seed):
    rng = np.random.default_rng(seed)
    atoms = normalize(rng.standard_normal((30, 20)))
    codes = rng.standard_normal((1500, 30)) * (rng.random((1500, 30)).argsort() < 3)
    X = codes @ atoms + 0.02 * rng.standard_normal((1500, 20))
    model = KSVD(30, 3, max_iter=60, random_state=seed).fit(1e-6 * X)
    assert np.mean(np.abs(atoms @ model.components_.T).max(axis=1) > 0.99) > 0.85


def test_a_bag_sums_its_segments_codes_on_its_own_class_atoms():
    y = np.arange(20) % 2
    segments = np.random.default_rng(0).random((20, 5, 6)) * (np.arange(6) % 2 == y[:, None, None])
    bag = BagOfAtoms(6, KSVD(4, 2), 3, random_state=0).fit(segments.reshape(20, -1), y)
    summed = bag.transform(segments.reshape(20, -1))
    np.testing.assert_allclose(summed[3], sparse_code(segments[3], bag.components_, 3).sum(axis=0))
    assert not summed[y == 0, 4:].any() and not summed[y == 1, :4].any()
