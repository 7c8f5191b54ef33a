import pickle

import mne
import numpy as np
import pandas as pd
import pytest
from sklearn.base import clone
from sklearn.decomposition import PCA
from sklearn.utils import get_tags
from sklearn.utils.estimator_checks import parametrize_with_checks

from bcikit.datasets._simulated._head import make_info
from bcikit.decomposition import DSPCA, KSVD, BagOfAtoms, ChannelWise, DropFastModes, LeaveOneOutPCA
from bcikit.discriminant import CanonicalDiscriminant, VotingLDA
from bcikit.features import LogVariance, SlowPotentials, SpectralLines, WaveletVariance
from bcikit.preprocessing import CommonAverageReference, Laplacian
from bcikit.selection import (
    GreedyChannelSelector,
    NSGA2Selector,
    NSGA2Voting,
    VariableSubsetSelector,
)

SEARCH = {"pop_size": 8, "n_generations": 2, "cv": 3, "random_state": 0}
ON_MATRICES = [
    BagOfAtoms(dictionary=KSVD(3, 2, max_iter=3), n_nonzero=2, random_state=0),
    CanonicalDiscriminant(),
    DSPCA(2),
    KSVD(3, 2, max_iter=3, random_state=0),
    LeaveOneOutPCA(),
    NSGA2Selector(**SEARCH),
    NSGA2Voting(select="voters", **SEARCH),
    NSGA2Voting(select="inputs", **SEARCH),
    VariableSubsetSelector(),
    VariableSubsetSelector(None),
    VotingLDA(),
]


@parametrize_with_checks(ON_MATRICES)
def test_scikit_learns_checks(estimator, check):
    check(estimator)


# Awkward input, for every estimator: a right answer or a clear error.
INFO = make_info(9, None, 100)
ON_TRIALS = [
    ChannelWise(PCA(2)),
    CommonAverageReference(),
    DropFastModes("emd"),
    DropFastModes("lmd"),
    GreedyChannelSelector(cv=2, max_channels=2),
    Laplacian(INFO),
    LogVariance(),
    SlowPotentials(100),
    SpectralLines(100),
    WaveletVariance(n_segments=2, segment_length=32, n_levels=2),
    WaveletVariance("db2", n_segments=2, segment_length=32, n_levels=2),
]
every_estimator = pytest.mark.parametrize(
    "estimator", ON_MATRICES + ON_TRIALS, ids=lambda e: type(e).__name__
)


def data_for(estimator):
    shape = (24, 9, 100) if estimator in ON_TRIALS else (24, 9)
    X, y = np.random.default_rng(0).standard_normal(shape).astype(np.float32), np.arange(24) % 2
    X[y == 1, 2] += 3
    return X.astype(float), y


def answer(estimator, X, y):
    model = pickle.loads(pickle.dumps(clone(estimator).fit(X, y)))
    if hasattr(model, "transform"):
        return np.asarray(model.transform(X))
    return np.searchsorted(model.classes_, model.predict(X))


@every_estimator
@pytest.mark.parametrize("form", ["float32", "read-only", "string labels", "container", "lists"])
def test_the_form_of_the_input_changes_nothing(estimator, form):
    X, y = data_for(estimator)
    expected, frozen = answer(estimator, X, y), X.copy()
    frozen.flags.writeable = False
    container = pd.DataFrame(X).add_prefix("f") if X.ndim == 2 else mne.EpochsArray(X, INFO)
    given = {
        "float32": (X.astype(np.float32), y),
        "read-only": (frozen, y),
        "string labels": (X, np.array(["left", "right"], dtype=object)[y]),
        "container": (container, pd.Series(y, index=np.arange(24)[::-1])),
        "lists": (X.tolist(), y.tolist()),
    }
    np.testing.assert_allclose(answer(estimator, *given[form]), expected, atol=1e-9)
    np.testing.assert_array_equal(X, frozen)


@every_estimator
@pytest.mark.filterwarnings("error")
def test_flat_and_duplicated_channels_work(estimator):
    X, y = data_for(estimator)
    X[:, 0], X[:, 1], X[:, 3] = 0, 0.1, X[:, 2]
    result = answer(estimator, X, y)
    assert np.isfinite(result).all() and np.ptp(result, axis=0).any()


@every_estimator
def test_nan_and_a_wrong_shape_are_refused(estimator):
    X, y = data_for(estimator)
    fitted = clone(estimator).fit(X, y)
    with pytest.raises(ValueError, match=r"shape|dim"):
        clone(estimator).fit(X[..., 0] if X.ndim == 3 else X[..., None], y)
    X[20, 4] = np.nan
    with pytest.raises(ValueError, match="NaN"):
        clone(estimator).fit(X, y)
    with pytest.raises(ValueError, match="NaN"):
        (fitted.transform if hasattr(fitted, "transform") else fitted.predict)(X)


@every_estimator
@pytest.mark.parametrize(
    "rows, message", [(slice(0, None, 2), "one class"), (slice(2), "few trials")]
)
def test_one_class_or_two_trials(estimator, rows, message):
    X, y = data_for(estimator)
    if get_tags(estimator).target_tags.required:
        with pytest.raises(ValueError, match=message):
            answer(estimator, X[rows], y[rows])
    else:
        assert np.isfinite(answer(estimator, X[rows], y[rows])).all()
