import numpy as np
import pytest
from scipy import stats

from bcikit import papers
from bcikit.datasets import simulate_motor_imagery
from bcikit.papers import head_to_head


def test_without_eyes_removes_a_glance_and_keeps_a_change_of_rhythm():
    def scores(effect, method):
        how = {"effect": effect, "glance": 2, "sfreq": 80}
        people = [simulate_motor_imagery(45, random_state=seed, **how)[0] for seed in range(8)]
        cleaned = [head_to_head.without_eyes(raw, drop_frontal=False) for raw in people]
        return [head_to_head.compare(each, [method])["score"].mean() for each in (people, cleaned)]

    before, after = scores(2, "CSP")
    assert before > 0.65 and after == pytest.approx(before, abs=0.03)
    # The tangent space would find any trace of a glance that had reached the rhythms' band.
    assert scores(0, "tangent space")[1] < 0.58


def test_that_many_people_show_the_gain_in_four_studies_of_five(lesson):
    rng = np.random.default_rng(0)
    n = lesson["people_needed"](rng.normal(0, 0.1, 100_000), 0.04)
    lows = [lesson["paired_interval"](a, 0 * a, 1)[0] for a in rng.normal(0.04, 0.1, (2000, n))]
    assert np.mean(np.array(lows) > 0) == pytest.approx(0.8, abs=0.03)


def test_stopping_as_soon_as_the_interval_clears_zero_finds_gains_in_noise():
    gains = np.random.default_rng(0).standard_normal((1000, 96))
    p = [stats.ttest_1samp(gains[:, :n], 0, axis=1, alternative="greater")[1] for n in range(3, 97)]
    assert np.mean(np.min(p, axis=0) < 0.025) > 0.1 > 0.04 > np.mean(p[-1] < 0.025)


def test_five_people_usually_give_an_interval_over_ten_points_wide(lesson):
    table = papers.population("head_to_head", "physionet")["scores"]
    scores, rng, widths = (
        table.pivot_table("score", "subject", "method").to_numpy(),
        np.random.default_rng(0),
        [],
    )
    for _ in range(200):
        five = scores[rng.choice(96, 5, replace=False)][:, rng.choice(20, 2, replace=False)]
        widths.append(np.ptp(lesson["paired_interval"](*five.T, 1)))
    assert np.mean(np.array(widths) > 0.1) > 0.8
