import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis

from bcikit.discriminant._shrunk import ShrunkLDA


@given(
    st.integers(0, 999), st.integers(12, 60), st.integers(1, 50), st.booleans(), st.integers(2, 3)
)
def test_equals_scikit_learn_on_the_columns_that_vary(seed, n, p, flat, n_classes):
    rng, y = np.random.default_rng(seed), np.array(list("cab"))[np.arange(n) % 5 % n_classes]
    X = rng.standard_normal((n + 9, p)) @ rng.standard_normal((p, p)) + 5
    X[:, 1:2] *= not flat
    live = X[:, X.any(axis=0)]
    plain = LinearDiscriminantAnalysis(solver="lsqr", shrinkage="auto").fit(live[:n], y)
    ours = ShrunkLDA().fit(X[:n], y)
    scores = ours.decision_function(X[n:]), plain.decision_function(live[n:])
    if n_classes > 2:  # only the differences between the classes count
        scores = [np.diff(each, axis=1) for each in scores]
    np.testing.assert_allclose(*scores, rtol=1e-5, atol=1e-5)
    np.testing.assert_array_equal(ours.predict(X[n:]), plain.predict(live[n:]))
