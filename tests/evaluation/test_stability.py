from itertools import combinations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from bcikit.evaluation import stability


@given(st.integers(2, 6), st.integers(1, 19))
def test_equal_sizes_give_kunchevas_index(n_masks, k):
    masks = np.random.default_rng(k).random((n_masks, 20)).argsort() < k
    overlaps = [(np.sum(a & b) * 20 - k**2) / (k * (20 - k)) for a, b in combinations(masks, 2)]
    assert stability(masks) == pytest.approx(np.mean(overlaps))


def test_undefined_and_mistaken_input():
    assert np.isnan(stability(np.ones((3, 4))))
    with pytest.raises(ValueError, match="indices"):
        stability([[0, 5], [2, 5]])
