"""Our tangent-space score beside MOABB's own evaluation of the same pipeline on the same files."""

import os
import tempfile
from collections.abc import Iterator, Sequence
from typing import Any
from unittest import mock

import mne
import numpy as np
import pandas as pd
from sklearn.model_selection import GroupKFold, cross_validate

from bcikit._progress import map_jobs
from bcikit.datasets import load_physionet
from bcikit.datasets._public._cache import fetch_files
from bcikit.datasets._public._course import POPULATION
from bcikit.datasets._public._physionet import physionet_file
from bcikit.evaluation._intervals import mean_interval
from bcikit.papers.head_to_head._inputs import Inputs
from bcikit.papers.head_to_head._methods import tangent_space

from .timing import Row


def _moabb(subject: int, folder: str) -> tuple[float, Any, list[Any]]:
    """Return MOABB's score, its labels and its folds."""
    from moabb.datasets import PhysionetMI
    from moabb.evaluations import WithinSessionEvaluation
    from moabb.evaluations.splitters import WithinSessionSplitter
    from moabb.paradigms import LeftRightImagery

    def cached(subject: int, runs: Sequence[int], **options: Any) -> list[Any]:
        return [paths[run] for run in runs]

    # MOABB reads our cached files, and is given no way to download its own.
    dataset, paradigm = PhysionetMI(subjects=[subject]), LeftRightImagery()
    dataset.nemar_id, dataset.feet_runs, dataset._load_data = None, [], cached
    runs = dataset.hand_runs
    paths = dict(zip(runs, fetch_files([physionet_file(subject, run) for run in runs])))
    with mock.patch.dict(os.environ, _MNE_FAKE_HOME_DIR=folder, MNE_DATA=folder):
        evaluation = WithinSessionEvaluation(paradigm, [dataset], random_state=0, hdf5_path=folder)
        score = evaluation.process({"tangent space": tangent_space()})["score"].mean()
        _, y, metadata = paradigm.get_data(dataset, [subject])
    return float(score), y, list(WithinSessionSplitter(5, random_state=0).split(y, metadata))


def steps(subject: int) -> dict[str, float]:
    """Go from MOABB's evaluation to ours, changing one thing at a time."""
    with tempfile.TemporaryDirectory() as folder, mne.use_log_level("ERROR"):
        theirs, y, folds = _moabb(subject, folder)
    ours = Inputs(load_physionet(subject))
    assert np.array_equal(y, ours.y), f"MOABB has other trials for subject {subject}"
    # The cues of a run come in pairs, one for each hand, and then a last one.
    pairs = 10 * ours.runs + pd.Series(ours.runs).groupby(ours.runs).cumcount().to_numpy() // 2
    in_pairs = GroupKFold(5, shuffle=True, random_state=0).split(y, y, pairs)
    shuffled, paired, by_run = (
        cross_validate(tangent_space(), ours.trials, y, cv=cv, scoring=["roc_auc", "accuracy"])
        for cv in (folds, in_pairs, ours.folds)
    )
    return {
        "MOABB: 8–32 Hz, 0–3 s, five shuffled folds, AUC": theirs,
        "With our trials: 7–30 Hz, 0.5–3.5 s": shuffled["test_roc_auc"].mean(),
        "And each pair of cues kept in one fold": paired["test_roc_auc"].mean(),
        "And whole runs held out": by_run["test_roc_auc"].mean(),
        "And accuracy in place of AUC: our score": by_run["test_accuracy"].mean(),
    }


def ladder() -> Iterator[Row]:
    scores = pd.DataFrame(map_jobs(steps, POPULATION, "Subjects", -1))
    for i, (step, score) in enumerate(scores.items()):
        change = "{:+.3f} ({:+.3f} to {:+.3f})".format(
            *mean_interval(score - scores.iloc[:, i - 1])
        )
        yield {"Evaluation": str(step), "Mean": f"{score.mean():.3f}", "Change": change * (i > 0)}
