import numpy as np
import pytest
from sklearn.feature_selection import f_classif
from sklearn.model_selection import cross_val_score
from sklearn.naive_bayes import GaussianNB

from bcikit.evaluation import score_people


def test_useless_features_harm_plain_lda_only_while_trials_are_few(lesson):
    def loss(n, seed):
        y = np.arange(n + 1000) % 2
        X = np.random.default_rng(seed).normal(0.9 * np.outer(y, np.arange(60) < 5))
        few, many = (lesson["lda"].fit(X[:n, :p], y[:n]).score(X[n:, :p], y[n:]) for p in (5, 60))
        return few - many

    assert min(loss(70, s) for s in range(10)) > 0.1 > 0.04 > max(loss(1000, s) for s in range(10))


def test_selecting_on_all_trials_scores_on_noise_and_the_repair_does_not(lesson):
    y, runs, scores = np.arange(60) % 2, np.arange(60) // 20, []
    for X in np.random.default_rng(0).standard_normal((20, 60, 2000)):
        best = np.argsort(-lesson["class_gap"](X, y))[:10]
        leaky = cross_val_score(lesson["lda"], X[:, best], y).mean()
        scores.append((leaky, lesson["honest_test"](X, y, runs, [])[0]))
    leaky, honest = np.transpose(scores)
    assert leaky.mean() > 0.75 and honest.mean() == pytest.approx(0.5, abs=0.04)
    assert honest.max() > 0.58  # luck alone


def test_select_k_best_ranks_as_class_gap_does(lesson):
    X, y = np.random.default_rng(0).standard_normal((45, 99)), np.arange(45) % 2
    assert np.array_equal(f_classif(X, y)[0].argsort(), lesson["class_gap"](X, y).argsort())


def test_the_students_experiment_is_the_kits(lesson, everyone):
    X, model = everyone.powers.filter(regex="^C3 ").to_numpy(), GaussianNB()
    own = lesson["score_each_person"](model, X, everyone.y, everyone.subjects, everyone.runs)
    np.testing.assert_allclose(own, score_people(model, X, everyone))
