import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis

from bcikit.discriminant._shrunk import ShrunkLDA


@given(
    st.integers(0, 999), st.integers(12, 60), st.integers(1, 50), st.booleans(), st.integers(2, 3)
)
def test_equals_scikit_learn(seed, n, p, flat, n_classes):
    rng, y = np.random.default_rng(seed), np.array(list("cab"))[np.arange(n) % 5 % n_classes]
    X = rng.standard_normal((n + 9, p)) @ rng.standard_normal((p, p)) + 5
    X[:, 1:2] *= not flat
    plain = LinearDiscriminantAnalysis(solver="lsqr", shrinkage="auto").fit(X[:n], y)
    ours = ShrunkLDA().fit(X[:n], y)
    np.testing.assert_allclose(
        ours.decision_function(X[n:]), plain.decision_function(X[n:]), rtol=1e-6, atol=1e-6
    )
    np.testing.assert_array_equal(ours.predict(X[n:]), plain.predict(X[n:]))
