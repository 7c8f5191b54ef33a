import numpy as np
import pytest
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis
from sklearn.pipeline import make_pipeline

from bcikit.datasets import load_cohort
from bcikit.evaluation import score_people
from bcikit.papers import ortega2016
from bcikit.selection import NSGA2Selector


@pytest.fixture(scope="module")
def person():
    X, y, later = ortega2016.features(ortega2016.simulated_subject(random_state=1)[0])
    return X[~later].to_numpy(), y[~later], X[later].to_numpy(), y[later]


def test_part_of_a_searchs_gain_is_real_and_part_is_overfitting(lesson, person):
    costs, rises = ortega2016.costs_for(*person[:2]), []
    for rng in map(np.random.default_rng, range(8)):
        history = lesson["evolve"](costs, lesson["random_subsets"](30, 3600, rng), 3600, 40, rng)
        first, last = (
            lesson["kappas"](each[costs(each)[:, 1].argmin()], *person) for each in history[::39]
        )
        rises.append([last[key] - first[key] for key in ("training", "test")])
    training, test = np.mean(rises, axis=0)
    assert 0.02 < test < training - 0.03


def test_the_two_costs_go_together(lesson, person):
    subsets = lesson["random_subsets"](300, 3600, np.random.default_rng(0))
    assert np.corrcoef(ortega2016.costs_for(*person[:2])(subsets).T)[0, 1] > 0.7


def test_a_search_overfits_a_cross_validated_cost_on_noise(lesson):
    for rng in map(np.random.default_rng, range(3)):
        X, y = rng.standard_normal((345, 1000)), np.arange(345) % 3
        subset, kappa = lesson["race"](X[:45], y[:45], X[45:], y[45:], rng)["evolution"]
        assert ortega2016.costs_for(X[:45], y[:45])([subset])[0, 1] < 0.4 and abs(kappa) < 0.12


def test_another_seed_moves_the_gain_of_a_longer_search_by_a_point_or_more():
    cohort = load_cohort("test")

    def accuracy(n_generations, seed):
        search = NSGA2Selector(
            10, pop_size=30, n_generations=n_generations, cv=5, random_state=seed
        )
        decoder = make_pipeline(search, LinearDiscriminantAnalysis())
        return score_people(decoder, cohort.powers, cohort).mean()

    gains = [accuracy(5, seed) - accuracy(1, seed) for seed in range(3)]
    assert np.ptp(gains) > 0.01
