import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis

from bcikit.discriminant._shrunk import shrunk_scores


@given(st.integers(0, 999), st.integers(12, 60), st.integers(1, 50), st.booleans())
def test_equals_scikit_learn(seed, n, p, flat):
    rng, codes = np.random.default_rng(seed), np.arange(n) % 4 % 3
    X = rng.standard_normal((n + 9, p)) @ rng.standard_normal((p, p)) + 5
    X[:, 1:2] *= not flat
    plain = LinearDiscriminantAnalysis(solver="lsqr", shrinkage="auto").fit(X[:n], codes)
    np.testing.assert_allclose(
        shrunk_scores(X[:n], codes, X[n:]), plain.decision_function(X[n:]), rtol=1e-6, atol=1e-6
    )
