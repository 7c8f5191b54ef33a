import numpy as np
import pytest
from sklearn.model_selection import KFold

from bcikit import papers
from bcikit.datasets import simulate_motor_imagery
from bcikit.papers import majkowski2012
from bcikit.selection import correlation_sum_scores


def test_overlap_makes_the_leak_and_a_shuffle_of_windows_misses_it(lesson):
    scores = []
    for seed in range(4):
        raw, _ = simulate_motor_imagery(45, effect=0, sfreq=96, rest_duration=0, random_state=seed)
        X, y, trials, _ = majkowski2012.spectra(raw)
        X, rng = X.to_numpy(), np.random.default_rng(seed)
        apart = (np.arange(len(y)) - np.searchsorted(trials, trials)) % 16 == 0
        scores.append(
            [
                lesson["nested_score"](F, labels, list(folds), lesson["qda"], 20)
                for F, labels in [(X, y), (X, rng.permutation(y)), (X[apart, :20], y[apart])]
                for folds in [KFold(5, shuffle=True, random_state=0).split(F)]
            ]
        )
    leaky, by_window, no_overlap = np.mean(scores, axis=0)
    assert leaky > 0.7 and [by_window, no_overlap] == pytest.approx([0.5, 0.5], abs=0.06)


def test_t_finds_planted_rhythms_and_s_does_not(lesson):
    found = []
    for seed in range(4):
        raw, truth = simulate_motor_imagery(60, sfreq=96, random_state=seed)
        X, y, *_ = majkowski2012.spectra(raw)
        rhythms = truth.query("effect != 'slow'").itertuples()
        names = [
            f"{r.channel} {f} Hz" for r in rhythms for f in range(round(r.fmin), round(r.fmax) + 1)
        ]
        planted, X = X.columns.isin(names), X.to_numpy()
        orders = lesson["rank_by_t"](X, y), np.argsort(-correlation_sum_scores(X))
        found.append([planted[order[:50]].sum() for order in orders])
    assert np.mean(found, axis=0)[0] > 15 and np.mean(found, axis=0)[1] < 8


@pytest.mark.recordings
def test_subject_7_blinks_mostly_while_resting():
    (raw,) = papers.imagery_recordings([7])
    X, y, *_ = majkowski2012.spectra(raw)
    slow = X["Fp1 1 Hz"].groupby(y).mean()
    assert slow["rest"] > 2 * slow.drop("rest").max()


def test_the_rankings_gain_is_not_the_eyes_and_it_does_not_beat_all_features():
    tables = papers.population("majkowski2012", "physionet")
    gains = majkowski2012.verdicts(tables).set_index("claim")["estimate"]
    claim = "With LDA, t beats a random choice"
    assert gains[f"{claim}, without frontal or slow features"] == pytest.approx(
        gains[claim], abs=0.005
    )
    scores = (
        papers.population("head_to_head", "physionet")["scores"].groupby("method")["score"].mean()
    )
    assert round(scores["t ranking"] - scores["all features"], 2) == -0.03
