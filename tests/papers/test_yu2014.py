import numpy as np
import pytest
from mne.decoding import CSP
from sklearn.decomposition import PCA
from sklearn.pipeline import make_pipeline
from sklearn.svm import SVC

from bcikit.datasets import simulate_motor_imagery
from bcikit.papers import reported, yu2014
from bcikit.papers.yu2014 import _protocol, _splits


@pytest.fixture(scope="module")
def raw():
    return simulate_motor_imagery(45, channels=15, sfreq=100, random_state=0)[0]


def test_the_whole_grid_down_to_four_trials(raw):
    results = yu2014.experiment([raw.copy().set_eeg_reference()])
    assert len(results) == 4 * 3 * 9 and results["n_train"].min() == 4
    assert results.notna().all().all()
    assert set(results.query("filter == 'CSP' and reduction == 'no PCA'")["n_features"]) == {14}


def test_a_cell_equals_a_plain_pipeline(raw):
    row = yu2014.experiment([raw], filters=["CSP, 3 pairs"], reductions=["90% rule"], shares=[0.6])
    X, y, _ = yu2014.trials(raw)
    model = make_pipeline(CSP(6, component_order="alternate"), PCA(0.9), SVC(kernel="linear"))
    model.fit(X[:27], y[:27])
    assert row["accuracy"].item() == model.score(X[27:], y[27:])
    assert row["n_features"].item() == model[1].n_components_


def test_powers_from_covariances_equal_those_behind_mnes_filters(raw):
    X, y, _ = yu2014.trials(raw)
    train = np.arange(len(y)) % 3 > 0
    filters = CSP(15, component_order="alternate").fit(X[train], y[train]).filters_
    powers = _protocol.Session(raw, ["CSP"])._csp_powers(y, train)
    np.testing.assert_allclose(powers, np.log(np.var(filters @ X, axis=2)), atol=1e-8)


def test_training_sets():
    y = np.array(list("aaaaabbbbb" * 2))
    assert _splits._training_set(y, 0.1, None).tolist() == [True] * 6 + [False] * 14
    drawn = _splits._training_set(y, 0.4, np.random.default_rng(0))
    assert sorted(y[drawn]) == list("aaaabbbb")


def test_splits_by_run_never_cut_a_run():
    runs = np.repeat([0, 1, 2], 4)
    trained = [tuple(np.unique(runs[train])) for *_, train in _splits.by_run(runs)]
    assert trained == [(0,), (1,), (2,), (0, 1), (1, 2), (0, 2)]
    assert [train.sum() for *_, train in _splits.by_run(runs)] == [4, 4, 4, 8, 8, 8]


def test_the_printed_means_match_the_printed_cells():
    table = reported("yu2014").query("quantity == 'accuracy'")
    cells = table.pivot_table("value", "case", ["source", "method"])
    np.testing.assert_allclose(cells.drop("mean").mean(), cells.loc["mean"], atol=1e-4)
