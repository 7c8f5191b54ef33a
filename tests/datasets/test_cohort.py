import runpy
from pathlib import Path

import numpy as np
import pytest

from bcikit import papers
from bcikit.datasets import load_cohort, load_physionet
from bcikit.discriminant._shrunk import ShrunkLDA
from bcikit.evaluation import score_people
from bcikit.papers import head_to_head
from bcikit.preprocessing import cut_trials, hamming_bandpass

TOP = Path(__file__).resolve().parents[2]
EVERYONE = load_cohort("all")


def test_the_halves_share_nobody_and_people_whom_lessons_name_are_for_development():
    development, test = (set(load_cohort(part).subjects) for part in ("development", "test"))
    assert len(development) == len(test) == 48 and development | test == set(EVERYONE.subjects)
    assert development >= {1, 2, 3, 4, 5, 7, 34, 72}
    with pytest.raises(ValueError, match="development"):
        load_cohort("train")


def test_it_is_small_and_every_covariance_is_positive_definite():
    assert (TOP / "data/cohort/cohort.npz").stat().st_size < 8e6
    assert np.linalg.eigvalsh(EVERYONE.covariances).min() > 0


def test_it_gives_the_stored_scores_to_within_one_trial():
    stored = papers.population("head_to_head", "physionet")["scores"]
    stored = stored.query("method == 'all features'").set_index("subject")["score"]
    scores = score_people(ShrunkLDA(), EVERYONE.powers, EVERYONE).rename("S{}".format)
    assert round(scores.mean(), 3) == 0.645 and (scores - stored).abs().max() < 1.1 / 45


@pytest.mark.recordings
@pytest.mark.parametrize("subject", [1, 2, 3, 4, 5, 7, 34, 72])
def test_a_person_is_what_their_recording_gives(subject):
    raw, own = load_physionet(subject), EVERYONE.subjects == subject
    powers, y, runs = head_to_head.features(raw)
    np.testing.assert_allclose(EVERYONE.powers[own], powers, atol=6e-4)
    assert list(EVERYONE.powers) == list(powers)
    assert (EVERYONE.y[own] == y).all() and (EVERYONE.runs[own] == runs).all()

    trials, *_ = cut_trials(
        hamming_bandpass(raw), np.unique(y), 0.5, 3.5, channels=EVERYONE.ch_names
    )
    for stored, trial in zip(EVERYONE.covariances[own], trials, strict=True):
        ratios = np.linalg.eigvals(np.linalg.solve(stored, trial @ trial.T / trial.shape[1]))
        np.testing.assert_allclose(ratios, 1, atol=0.05)  # in every direction, however weak


@pytest.mark.recordings
def test_the_script_remakes_what_is_stored():
    _, arrays = runpy.run_path(str(TOP / ".ci/store_cohort.py"))["statistics"](7)
    with np.load(TOP / "data/cohort/cohort.npz") as stored:
        for key in ("powers", "factors"):
            own = stored[key][stored["subjects"] == 7]
            np.testing.assert_allclose(arrays[key], own, rtol=2e-3, atol=1e-3)
