import numpy as np
import pytest

from bcikit import papers
from bcikit.datasets import simulate_rsvp
from bcikit.papers import lan2010


def test_choosing_on_the_test_half_scores_on_noise(lesson):
    rng, y, scores = np.random.default_rng(0), (np.arange(240) % 6 == 0).astype(int), []
    for F in rng.standard_normal((8, 240, 6, 2)):
        leaky = max(lesson["greedy"](lesson["on_test_half"](F, y), 6)[1])
        scores.append(
            (leaky, np.mean(lesson["honest_ranking"](F[:120], y[:120], F[120:], y[120:])[2]))
        )
    leaky, honest = np.mean(scores, axis=0)
    assert leaky > 0.57 and honest == pytest.approx(0.5, abs=0.05)


def test_a_channel_without_a_p300_helps_by_cancelling_noise(lesson):
    gains = []
    for seed in range(6):
        raw, _ = simulate_rsvp(40, channels=8, sfreq=64, random_state=seed)
        X, y, _ = lan2010.trials(raw)
        pz, other = raw.ch_names.index("Pz"), raw.ch_names.index("PO8")
        X[y == 1, other] -= X[y == 1, other].mean(axis=0) - X[y == 0, other].mean(axis=0)
        score = lesson["on_test_half"](lesson["channelwise_pca"](X, np.arange(len(y) // 2), 10), y)
        gains.append(score([pz, other]) - score([pz]))
    assert np.mean(gains) > 0.02


@pytest.mark.recordings
def test_four_electrodes_suffice_and_most_lie_at_the_back(lesson):
    table = lesson["on_new_people"](4)
    assert (table["AUC with all 8"] - table["AUC"]).max() < 0.025
    assert table["cap"].str.split(", ").explode().isin(["PO7", "PO8", "Oz"]).mean() > 0.5


@pytest.mark.recordings
def test_the_test_half_mostly_scores_higher_and_three_components_are_too_few(lesson):
    higher, loss = [], []
    for raw in papers.speller_recordings():
        X, y, choices = lan2010.trials(raw)
        first = choices < 10
        F = lesson["channelwise_pca"](X, np.flatnonzero(first), 10)
        _, inside, tested = lesson["honest_ranking"](F[first], y[first], F[~first], y[~first])
        higher.append(tested[-1] > inside[-1])
        loss.append(tested[-1] - lesson["on_test_half"](F[:, :, :3], y)(list(range(8))))
    assert sum(higher) == 4 and np.mean(loss) > 0.08
