import numpy as np
import pytest
from scipy import stats
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis
from sklearn.utils import Bunch

from bcikit import papers
from bcikit.datasets import simulate_motor_imagery
from bcikit.evaluation import score_people
from bcikit.preprocessing import cut_trials


def test_a_zero_phase_filter_moves_a_glance_to_before_the_cue(lesson):
    def t_before(raw, phase):
        slow = raw.copy().filter(0.5, 8, method="iir", phase=phase)
        X, y, _ = cut_trials(slow, lesson["hands"], -0.5, 0, channels=["F7", "F8"])
        eye = (X[:, 0] - X[:, 1]).mean(axis=1)
        return stats.ttest_ind(eye[y == "left_hand"], eye[y != "left_hand"]).statistic

    how = {"glance": 2, "channels": ["F7", "F8", "Cz"], "sfreq": 80, "rest_duration": 4}
    people = [simulate_motor_imagery(45, random_state=seed, **how)[0] for seed in range(6)]
    zero, causal = ([t_before(raw, phase) for raw in people] for phase in ("zero", "forward"))
    assert max(zero) < -3 and abs(np.mean(causal)) < 1


@pytest.mark.recordings
def test_good_channels_resemble_a_neighbour(lesson):
    for raw in papers.imagery_recordings([1, 2, 3]):
        assert np.median(lesson["best_correlation"](raw.filter(1, 40).get_data())) > 0.85


@pytest.mark.parametrize("band", ["11-14", "19-22"])
def test_a_hand_weakens_mu_and_beta_more_over_the_opposite_side(everyone, band):
    right_minus_left = everyone.powers[f"C4 {band} Hz"] - everyone.powers[f"C3 {band} Hz"]
    means = right_minus_left.groupby([everyone.subjects, everyone.y]).mean().unstack()
    assert stats.ttest_rel(means["right_hand"], means["left_hand"]).confidence_interval().low > 0


def test_the_back_of_the_head_tells_left_from_right(shrunk_scores):
    scores = shrunk_scores("^(PO7|PO8|O1|O2) ")
    assert round(scores.mean(), 2) == 0.57 and stats.ttest_1samp(scores, 0.5).pvalue < 1e-4


def test_luck_alone_can_give_more_than_60_percent(everyone):
    runs = 3 * everyone.subjects + everyone.runs
    order = np.lexsort([np.random.default_rng(0).random(len(runs)), runs])
    false = Bunch(**everyone | {"y": everyone.y[order]})
    scores = score_people(LinearDiscriminantAnalysis(), everyone.powers.iloc[:, :4], false)
    assert scores.mean() == pytest.approx(0.5, abs=0.02) and np.mean(scores > 0.6) > 0.05


def test_the_average_reference_makes_the_channels_less_alike_in_nearly_everyone(everyone):
    def likeness(covariance):
        spread = np.sqrt(np.diag(covariance))
        return np.abs(covariance / np.outer(spread, spread)).mean()

    average = np.eye(32) - 1 / 32
    people = everyone.covariances.reshape(96, 45, 32, 32).mean(axis=1)
    assert np.mean([likeness(average @ each @ average) < likeness(each) for each in people]) > 0.95


def test_the_highest_band_alone_does_clearly_worse_than_the_labs_decoder(lesson):
    gains = lesson["against_the_lab"]("C3 C4 CP3 CP4", "27-30", "development")
    assert gains.loc["your features", "high"] < 0


@pytest.mark.recordings
def test_the_bumps_in_subject_7s_first_traces_are_largest_above_the_eyes():
    (raw,) = papers.imagery_recordings([7])
    raw = raw.copy().pick(["Fpz", "Fz", "Cz"]).filter(1, 40, verbose=False)
    for moment in (9, 10.9, 15.1):
        fpz, fz, cz = raw.get_data(tmin=moment - 0.15, tmax=moment + 0.15).max(axis=1)
        assert fpz > 200e-6 > fz > cz


@pytest.mark.recordings
def test_a_hand_weakens_the_rhythms_from_their_level_at_rest(lesson):
    changes = []
    for raw in papers.imagery_recordings(range(1, 6)):
        rhythms = raw.pick(["C3", "C4"]).filter(7, 30)
        X, y, _ = cut_trials(rhythms, ["rest", "left_hand", "right_hand"], 0.5, 3.5)
        power = np.log(X.var(axis=2))
        change = power - power[y == "rest"].mean(axis=0)
        opposite = np.r_[change[y == "right_hand", 0], change[y == "left_hand", 1]]
        changes.append(opposite.mean())
    assert stats.ttest_1samp(changes, 0, alternative="less").pvalue < 0.05
