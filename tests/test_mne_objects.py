"""Epochs, bad channels and channel names, through our estimators and pipelines."""

import pickle

import mne
import numpy as np
import pytest
from sklearn import config_context
from sklearn.decomposition import PCA
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis
from sklearn.feature_selection import SelectKBest
from sklearn.model_selection import KFold, LeaveOneGroupOut, cross_val_score
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import FunctionTransformer

from bcikit.datasets import simulate_rsvp
from bcikit.decomposition import ChannelWise, DropFastModes
from bcikit.evaluation import audit
from bcikit.features import LogVariance, SlowPotentials, SpectralLines
from bcikit.preprocessing import CommonAverageReference, Laplacian, cut_trials, sliding_windows
from bcikit.selection import GreedyChannelSelector

NAMES = ["C3", "C1", "Cz", "FC3", "CP3", "C5", "EOG"]
Y, RUNS = np.arange(36) % 2, np.arange(36) // 12
LDA = LinearDiscriminantAnalysis()


@pytest.fixture
def epochs():
    data = 1e-5 * np.random.default_rng(0).standard_normal((36, 7, 200))
    data[:, 0] *= 1 + Y[:, None]
    info = mne.create_info(NAMES, 100, ["eeg"] * 6 + ["eog"]).set_montage("spherical_1005")
    return mne.EpochsArray(data, info, verbose=False)


@pytest.fixture
def raw(epochs):
    raw = mne.io.RawArray(np.hstack(epochs.get_data()), epochs.info, verbose=False)
    return raw.set_annotations(mne.Annotations(2 * np.arange(36), 2, Y.astype(str)))


def test_the_average_reference_is_mnes(epochs):
    epochs.info["bads"] = ["C1"]
    car = CommonAverageReference().fit(epochs)
    expected = epochs.copy().set_eeg_reference(verbose=False).get_data()
    for fitted, X in [(car, epochs), (pickle.loads(pickle.dumps(car)), epochs.get_data())]:
        np.testing.assert_allclose(fitted.transform(X), expected, atol=1e-18)


def test_trials_and_windows_leave_out_bad_channels_unless_they_are_named(raw, epochs):
    raw.info["bads"] = epochs.info["bads"] = ["C1"]
    expected = epochs.pick("eeg", exclude="bads").get_data()
    np.testing.assert_array_equal(cut_trials(raw, ["0", "1"], 0, 2)[0], expected)
    np.testing.assert_array_equal(sliding_windows(raw, ["0", "1"], 2)[0], expected)
    assert cut_trials(raw, ["0"], 0, 2, channels=["C1"])[0].shape == (18, 1, 200)


def test_a_bad_channel_is_nobodys_neighbour(raw, epochs):
    raw.info["bads"] = ["C1"]
    without = epochs.copy().drop_channels(["C1", "EOG"])
    expected = Laplacian(without.info).fit_transform(without)
    trials = cut_trials(raw, ["0", "1"], 0, 2)[0]
    np.testing.assert_allclose(Laplacian(raw.info).fit_transform(trials), expected)
    whole = Laplacian(raw.info).fit_transform(epochs)
    np.testing.assert_allclose(whole[:, [0, 2, 3, 4, 5]], expected)
    np.testing.assert_array_equal(whole[:, [1, 6]], epochs.get_data()[:, [1, 6]])


def test_another_order_of_channels_is_followed_or_refused(epochs):
    turned = epochs.copy().reorder_channels(NAMES[::-1])
    np.testing.assert_allclose(
        Laplacian(epochs.info).fit_transform(turned)[:, ::-1],
        Laplacian(epochs.info).fit_transform(epochs),
    )
    with pytest.raises(ValueError, match="same order"):
        LogVariance(ch_names=NAMES).fit(turned)
    for estimator in (Laplacian(epochs.info), LogVariance(ch_names=NAMES)):
        with pytest.raises(ValueError, match="same order"):
            estimator.fit(epochs.get_data()).transform(turned)


@pytest.mark.parametrize("output", ["default", "pandas"])
def test_names_survive_a_pipeline(epochs, output):
    for first, X in [
        (CommonAverageReference(), epochs),
        (DropFastModes(), epochs),
        (Laplacian(epochs.info), epochs.get_data()),
    ]:
        steps = make_pipeline(first, CommonAverageReference(), LogVariance(), SelectKBest(k=1))
        steps.set_output(transform=output).fit(X, Y)
        assert steps.get_feature_names_out().tolist() == ["C3 power"]
        assert steps[2].ch_names_ == NAMES


def test_lans_pipeline_has_names(epochs):
    epochs._data[:, 2] += 1e-4 * Y[:, None]
    steps = make_pipeline(ChannelWise(PCA(2)), GreedyChannelSelector())
    table = steps.set_output(transform="pandas").fit_transform(epochs, Y)
    assert table.columns.tolist() == steps.get_feature_names_out().tolist() == ["Cz 0", "Cz 1"]


def test_what_is_made_of_filtered_trials_forgets_their_names(epochs):
    filtered = CommonAverageReference().fit_transform(epochs)
    for derived in (filtered[:, ::-1], 2 * filtered, filtered.copy()):
        assert LogVariance().fit(derived).ch_names_[0] == "ch0"
    assert type(filtered.mean(axis=0)) is np.ndarray and isinstance(filtered.sum(), float)


@pytest.mark.parametrize("before", [[], [CommonAverageReference()], [DropFastModes()]])
@pytest.mark.parametrize(
    "step, message", [(SlowPotentials(100), "start at -1 s"), (SpectralLines(128), "100 Hz")]
)
def test_the_epochs_times_are_checked_everywhere(epochs, before, step, message):
    pipeline, early = make_pipeline(*before, step, LDA), epochs.pick("eeg").shift_time(-1)
    with pytest.raises(ValueError, match=message):
        pipeline.fit(early, Y)
    with pytest.raises(ValueError, match=message):
        audit(pipeline, early, Y)


@pytest.mark.parametrize("step", [LogVariance(), SpectralLines(100, 9, 10)])
def test_cross_validation_takes_epochs(epochs, step):
    pipeline = make_pipeline(CommonAverageReference(), step, LDA)
    scores = [cross_val_score(pipeline, X, Y) for X in (epochs.pick("eeg"), epochs.get_data())]
    np.testing.assert_array_equal(*scores)


def test_audit_with_metadata_routing_and_with_a_first_step_that_needs_an_array(epochs):
    power = FunctionTransformer(lambda X: X.var(axis=2, keepdims=True))
    pipeline = make_pipeline(power, GreedyChannelSelector(), LDA)
    expected = audit(pipeline, epochs.get_data(), Y, groups=RUNS, cv=3)
    with config_context(enable_metadata_routing=True), pytest.warns(match=r"may use \['EOG'\]"):
        assert audit(pipeline, epochs, Y, groups=RUNS, cv=3).equals(expected)


def test_audit_names_given_splits_for_what_they_are(epochs):
    pipeline, X = make_pipeline(LogVariance(), LDA), epochs.get_data()
    by_run = audit(pipeline, X, Y, groups=RUNS, cv=LeaveOneGroupOut().split(X, Y, RUNS))
    assert by_run.equals(audit(pipeline, X, Y, groups=RUNS, cv=LeaveOneGroupOut()))
    mixed = audit(pipeline, X, Y, groups=RUNS, cv=KFold(4).split(X))
    assert mixed["folds"].unique().tolist() == ["given", "by group"]


def test_a_trial_may_outlast_a_pulse_but_not_a_label(raw, recwarn):
    with pytest.warns(UserWarning, match="35 of 35 trials outlast their label"):
        cut_trials(raw, ["0", "1"], 0.5, 3.5)
    raw.annotations.duration[:] = 0.1
    cut_trials(raw.crop(0, 69), ["0", "1"], 0, 1)
    assert not [w for w in recwarn if "outlast" in str(w.message)]


@pytest.mark.filterwarnings("error")
def test_the_response_to_a_flash_may_overlap_the_next():
    raw, _ = simulate_rsvp(2, channels=8, random_state=0)
    assert cut_trials(raw, ["target", "nontarget"], 0, 0.8)[0].shape[2] == round(
        0.8 * raw.info["sfreq"]
    )


def test_no_events_is_said_plainly(raw):
    with pytest.raises(ValueError, match="has no events"):
        cut_trials(raw.set_annotations(None), [], 0, 1)
