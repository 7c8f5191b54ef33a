"""The control and the rules together, on simulated people with paired cues and drift."""

import mne
import numpy as np
import pandas as pd
import pytest
from scipy import stats

from bcikit._scores import balanced_accuracy
from bcikit._study._cases import Plan, run_person, stack
from bcikit._study._people import named
from bcikit._study._rules import HOLDS, Scores
from bcikit.datasets import simulate_motor_imagery
from bcikit.evaluation._permute import permute_labels, redraw_labels
from bcikit.preprocessing import cut_trials

RUNS = np.arange(45) // 15
N_PEOPLE, N_STUDIES = 12, 300


def paired_cues(rng):
    return rng.permuted(np.tile([0, 1], (3, 8, 1)), axis=2).reshape(3, -1)[:, :15].ravel()


def nearest_mean(X, y, train):
    """Return the answers for the trials that are not trained on."""
    a, b = (X[train & (y == label)].mean(axis=0) for label in (0, 1))
    return (X[~train] - (a + b) / 2) @ (b - a) > 0


def two_decoders(X, y):
    """Decoder "a" sees the first four features, and "b" the last four. Whole runs are held out."""
    return {
        name: np.mean(
            [balanced_accuracy(y[r == RUNS], nearest_mean(part, y, r != RUNS)) for r in range(3)]
        )
        for name, part in (("a", X[:, :4]), ("b", X[:, 4:]))
    }


def studies(effect):
    """Draw many studies from one large population, in which only "b" suffers much from drift."""
    rng, true, false = np.random.default_rng(0), [], []
    for _ in range(N_PEOPLE * N_STUDIES):
        y = paired_cues(rng)
        drift = rng.normal(size=(45, 8)).cumsum(axis=0) * np.repeat([0.05, 0.4], 4)
        X = rng.normal(size=(45, 8)) + drift + effect * np.outer(y, np.arange(8) < 4)
        true.append(two_decoders(X, y))
        false.append(two_decoders(X, redraw_labels(y, rng, RUNS)))
    true, false = pd.DataFrame(true), pd.DataFrame(false)
    return [
        Scores(true[i : i + N_PEOPLE], false[i : i + N_PEOPLE], "accuracy")
        for i in range(0, len(true), N_PEOPLE)
    ]


def test_with_no_effect_at_most_one_study_in_twenty_holds():
    found = [
        (s.beats("a", "b", 0.02), s.beats("b", "a", 0.02), s.as_good("a", "b", 0.02))
        for s in studies(0)
    ]
    assert np.mean([[f.verdict == HOLDS for f in each] for each in found], axis=0).max() <= 0.05


def test_a_real_effect_is_not_lost_to_a_lucky_control():
    found = [study.beats("a", "b", 0.02) for study in studies(0.7)]
    lucky = [finding for finding in found if finding.control.low > 0]
    assert np.mean([finding.verdict == HOLDS for finding in found]) > 0.95
    assert len(lucky) >= 3 and all(finding.verdict == HOLDS for finding in lucky)


def test_a_free_shuffle_is_the_wrong_null_for_paired_cues():
    """It makes the commoner class of the early trials the rarer one of the late ones."""
    rng, scores = np.random.default_rng(0), []
    for _ in range(1000):
        y = paired_cues(rng)
        labels = y, redraw_labels(y, rng, RUNS), permute_labels(y, rng, RUNS)
        scores.append([np.mean(each[37:] == (each[:37].mean() > 0.5)) for each in labels])
    true, redrawn, shuffled = np.mean(scores, axis=0)
    assert redrawn == pytest.approx(true, abs=0.01) and shuffled < true - 0.03


def paired_person(seed):
    """Lay a simulated person's trials out as PhysioNet does, with electrodes that drift."""
    rng, cap = np.random.default_rng(seed), ["F3", "Fz", "F4", "C3", "Cz", "C4", "P3", "Pz", "P4"]
    options = {"channels": cap, "sfreq": 64, "rest_duration": 4, "effect": 3, "n_runs": 1}
    raw, _ = simulate_motor_imagery(50, random_state=seed, **options)
    X, y, _ = cut_trials(raw, hands := ["left_hand", "right_hand"], -4, 4)
    piles, runs = [list(X[y == hand]) for hand in hands], []
    gain = np.exp(rng.normal(0, 0.05, (3, 15, 9, 1)).reshape(45, 9, 1).cumsum(axis=0))
    for cues, gains in zip(paired_cues(rng).reshape(3, 15), gain.reshape(3, 15, 9, 1)):
        data = np.hstack([g * piles[cue].pop() for cue, g in zip(cues, gains)])
        names = [name for cue in cues for name in ("rest", hands[cue])]
        run = mne.io.RawArray(data, raw.info, verbose=False)
        runs.append(run.set_annotations(mne.Annotations(4 * np.arange(30), 4, names)))
    return named(mne.concatenate_raws(runs, verbose=False), f"P{seed}")


@pytest.mark.parametrize(
    "study, table, score, by, chance",
    [
        ("majkowski2012", "honest", "balanced_accuracy", "classifier", 1 / 3),
        ("dias2009", "honest", "error", "method", 0.5),
        ("yu2014", "by_run", "balanced_accuracy", "filter", 0.5),
        ("ortega2016", "experiment", "kappa", "method", 0),
        ("head_to_head", "scores", "score", "method", 0.5),
        ("when_to_select", "curves", "score", "method", 0.5),
    ],
)
def test_every_protocol_finds_an_effect_and_is_at_chance_on_its_control(
    study, table, score, by, chance
):
    plan = Plan("population", 0)
    tables = stack(run_person(study, "imagery", plan, paired_person(seed)) for seed in range(5))
    true, false = (
        tables[name].pivot_table(score, "subject", by) for name in (table, f"{table}_control")
    )
    assert stats.ttest_1samp(false.mean(axis=1), chance).pvalue > 0.01
    assert abs(false.mean(axis=None) - chance) < 0.08
    assert (true.mean() - chance).abs().max() > 0.04  # so the people do have a signal
