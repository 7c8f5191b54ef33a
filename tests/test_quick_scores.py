import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from sklearn.metrics import balanced_accuracy_score, roc_auc_score

from bcikit._scores import auc, balanced_accuracy


@given(st.integers(0, 999), st.integers(4, 40))
def test_the_quick_scores_are_scikit_learns(seed, n):
    y, said = np.arange(n) % 4 % 3, np.random.default_rng(seed).integers(3, size=n)  # many ties
    assert auc(y == 1, said) == pytest.approx(roc_auc_score(y == 1, said))
    assert balanced_accuracy(y, said) == pytest.approx(balanced_accuracy_score(y, said))
