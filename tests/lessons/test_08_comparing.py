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


def test_the_simulated_power_is_that_of_the_noncentral_t_distribution(lesson):
    rng = np.random.default_rng(0)
    exact = stats.nct.sf(stats.t.ppf(0.975, 29), 29, 0.4 * 30**0.5)
    simulated = lesson["share_of_successes"](rng.normal(0.04, 0.1, 100_000), 30, rng)
    assert simulated == pytest.approx(exact, abs=0.04)


def test_a_pair_whose_gains_vary_less_needs_fewer_people(lesson):
    imagery = papers.population("head_to_head")["scores"].query("task == 'imagery'")
    scores = imagery.pivot(index="subject", columns="method", values="score")
    rng, spreads, powers = np.random.default_rng(0), [], []
    for rival in ("C3 and C4", "PCA, 90% rule"):
        gains = (scores["all features"] - scores[rival]).to_numpy()
        spreads.append(gains.std())
        powers.append(lesson["share_of_successes"](gains - gains.mean() + 0.05, 20, rng))
    assert spreads[0] > spreads[1] and powers[0] < 0.5 and powers[1] > 0.8


def test_stopping_as_soon_as_the_interval_clears_zero_finds_gains_in_noise():
    gains = np.random.default_rng(0).standard_normal((1000, 96))
    p = [stats.ttest_1samp(gains[:, :n], 0, axis=1, alternative="greater")[1] for n in range(3, 97)]
    assert np.mean(np.min(p, axis=0) < 0.025) > 0.1 > 0.04 > np.mean(p[-1] < 0.025)


def test_the_band_powers_beside_the_eyes_are_not_blind_to_the_class(shrunk_scores):
    scores = shrunk_scores("^A?F[78] ")
    assert round(scores.mean(), 2) == 0.55 and stats.ttest_1samp(scores, 0.5).pvalue < 1e-3
