import numpy as np
import pytest

from bcikit.datasets import make_correlated_pairs


def test_the_moments_are_the_papers():
    X, y, role = make_correlated_pairs(40000, 10, 4, sigma=2.0, rho=0.6, random_state=0)
    gap = X[y == 1].mean(0) - X[y == 0].mean(0)
    np.testing.assert_allclose(gap, 2.0 * (role == "predominant"), atol=0.08)
    np.testing.assert_allclose(X[y == 0].std(0), 2.0, atol=0.05)
    linked = np.corrcoef(X[y == 0].T) - np.eye(10)
    np.testing.assert_allclose(linked.max(0), 0.6 * (role != "irrelevant"), atol=0.03)
    assert set(role[linked.argmax(0)[role == "partner"]]) == {"predominant"}


def test_columns_are_shuffled_and_seeded():
    first, again, other = (make_correlated_pairs(random_state=seed) for seed in (1, 1, 2))
    np.testing.assert_array_equal(first[0], again[0])
    assert not np.array_equal(first[2], other[2])


@pytest.mark.parametrize(
    "bad", [{"n_relevant": 5}, {"n_relevant": 42}, {"rho": 2}, {"sigma": 0}, {"n_samples": 1}]
)
def test_bad_arguments_are_named(bad):
    with pytest.raises(ValueError, match=next(iter(bad))):
        make_correlated_pairs(**bad)
