import numpy as np
import pytest
from scipy import stats

from bcikit import papers
from bcikit.datasets import simulate_motor_imagery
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
def test_good_channels_resemble_a_neighbour_and_treatments_hardly_help_this_decoder(lesson):
    for raw in papers.imagery_recordings([1, 2, 3]):
        assert np.median(lesson["best_correlation"](raw.filter(1, 40).get_data())) > 0.85
    table = lesson["on_new_people"](0.8, ["glances"])
    assert table["bad channels"][5] > 20 and (table["treated"] - table["untreated"]).mean() < 0.02
