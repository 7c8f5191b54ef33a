"""Notebook 09, with only its settings changed."""

import html
import re
from pathlib import Path

import nbformat
import numpy as np
import pandas as pd
import pytest
from mne.decoding import CSP
from pyriemann.classification import MDM
from pyriemann.estimation import Covariances
from scipy.io import loadmat
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis as LDA
from sklearn.model_selection import cross_val_score
from sklearn.naive_bayes import GaussianNB
from sklearn.pipeline import make_pipeline
from solutions import namespace, read

from bcikit.datasets import cache_dir, epochs_from_array

NOTEBOOK = Path(__file__).resolve().parents[1] / "notebooks/09_your_own_data.ipynb"


@pytest.fixture(autouse=True)
def in_a_folder_of_its_own(tmp_path, monkeypatch):
    monkeypatch.setenv("BCIKIT_DATA", str(cache_dir().absolute()))
    monkeypatch.chdir(tmp_path)


def run(**settings):
    names = {"given": settings}
    for cell in nbformat.read(NOTEBOOK, 4).cells:
        if cell.cell_type == "code":
            for name in settings:
                cell.source = re.sub(rf"(?m)^{name} = .*", f"{name} = given[{name!r}]", cell.source)
            exec(cell.source.replace("plt.show()", ""), names)
    return names | {"text": html.unescape(" ".join(names["report"]))}


def export(name):
    if not list((cache_dir() / "exports").glob(name)):
        pytest.skip("this export is not in the cache")
    return cache_dir() / "exports" / name


def test_muse_files_as_runs():
    done = run(PATH=export("muse_p300/*.csv"), KIND="erp")
    assert done["n_groups"] == 6 and done["honest"]["p"] == 0.05
    assert done["means"]["all features"] > 0.65
    assert done["means"]["your pipeline"] == pytest.approx(done["honest"]["score"])


def test_openbci_with_a_label_on_every_row():
    done = run(PATH=export("openbci_left_right.csv"), OPTIONS={"sfreq": 250})
    assert done["labels"] == ["Left", "Right"] and list(done["groups"]) == ["event", "block"]
    assert done["left_out"] == "Channel 3, Channel 4, Channel 5"
    assert (
        "may have been lost" in done["text"] and "'Channel 6'] have regular spikes" in done["text"]
    )
    assert len(done["units"]) < len(done["y"])


def test_arrays_of_trials_with_a_pipeline_of_ones_own():
    if not (files := sorted(cache_dir().glob("bci4_2b/B04*.mat"))):
        pytest.skip("bci4_2b is not in the cache")
    days = [loadmat(file) for file in files]
    X, y = np.dstack([day["data"] for day in days]), np.vstack([day["label"] for day in days])
    runs = np.repeat(range(5), [day["label"].size for day in days])
    trials = epochs_from_array(X, y, 250, runs=runs, ch_names=["C3", "Cz", "C4"], unit="uV")
    done = run(TRIALS=trials, PIPELINE=make_pipeline(Covariances(), MDM()))
    assert done["n_groups"] == 5 and done["low"] > 0.8 and "MDM()" in done["text"]
    assert "These data cannot tell" in done["text"]


def blocks(path, n_blocks, artefact=0):
    """Save long stretches of two classes, with a strong rhythm at C3 and perhaps a glance."""
    rng, task = np.random.default_rng(0), np.repeat(np.arange(n_blocks) % 2, 2400)
    table = pd.DataFrame(rng.normal(0, 10, (len(task), 4)), columns=["C3", "C4", "F7", "F8"])
    table["C3"] += 20 * task * np.sin(0.63 * np.arange(len(task)))
    table["F7"] *= 1 + artefact * task
    table.loc[700:720, "C4"] += 900
    table.assign(label=np.array(["a", "b"])[task]).to_csv(path, index=False)
    return {"PATH": path, "OPTIONS": {"sfreq": 100}}


def test_eight_stretches_are_eight_units_however_well_they_are_decoded(tmp_path):
    done = run(**blocks(tmp_path / "a.csv", 8), PIPELINE=make_pipeline(CSP(2), LDA()))
    assert done["honest"]["score"] == 1 and done["low"] < 0.5 and done["least"] == 2 / 16
    assert "8 independent stretches" in done["text"] and "Record more" in done["text"]
    assert done["rejected"] == {"a": 1, "b": 0}


def test_a_muscle_that_goes_with_the_class_is_named(tmp_path):
    assert run(**blocks(tmp_path / "a.csv", 20, artefact=1))["suspects"] == ["the muscles"]


def cut_already(y, change=lambda X: None):
    X = np.random.default_rng(0).normal(0, 10, (len(y), 4, 400))
    change(X)
    names, runs = ["C3", "C4", "FP1", "FP2"], np.arange(len(y)) // 24
    return {"TRIALS": epochs_from_array(X, y, 100, runs=runs, ch_names=names, unit="uV")}


def test_cut_trials_in_long_series_are_few_units():
    done = run(**cut_already(np.arange(48) // 12 % 2))
    assert (
        "4 independent stretches" in done["text"]
        and "long series" in done["text"]
        and done["p"] >= 0.5
    )


def test_a_late_blink_that_goes_with_the_class_is_named():
    def blink(X):
        X[::2, 2:, 150:250] += 120 * np.hanning(100)

    assert run(**cut_already(np.arange(48) % 2, blink))["suspects"] == ["the eyes"]


def test_the_interval_holds_chance_on_noise():
    names, rng, y = namespace(read(NOTEBOOK)), np.random.default_rng(0), np.arange(40) % 2
    units = names["units_of"](y, {"run": np.arange(40) // 10})
    scores = [
        cross_val_score(GaussianNB(), X, y, cv=4).mean() for X in rng.normal(size=(200, 40, 3))
    ]
    assert (
        np.mean([low < 0.5 < high for s in scores for low, high in [names["interval"](s, units)]])
        > 0.95
    )


@pytest.mark.parametrize(
    "marks, sentence", [([], "no events"), (["a"] * 9, "one class"), (["a", "b"] * 2, "too few")]
)
def test_a_recording_that_cannot_be_scored_gets_a_sentence(tmp_path, marks, sentence):
    table = pd.DataFrame(np.random.default_rng(0).normal(0, 20, (5000, 2)), columns=["C3", "C4"])
    table["marker"] = pd.Series(marks, 500 * np.arange(len(marks)), dtype=str)
    table.to_csv(tmp_path / "a.csv", index=False)
    with pytest.raises(ValueError, match=sentence) as refusal:
        run(PATH=tmp_path / "a.csv", OPTIONS={"sfreq": 100})
    assert len(refusal.value._render_traceback_()) == 1


def test_flashes_with_the_settings_for_a_rhythm_are_stopped():
    with pytest.raises(ValueError, match='KIND = "erp"'):
        run(PATH=export("muse_p300/*.csv"))


def test_its_lda_keeps_powers_in_volts_beside_a_flat_column():
    shrunk = run(**cut_already(np.arange(48) % 2))["shrunk"]
    X, y = np.random.default_rng(0).standard_normal((80, 6)), np.arange(80) % 2
    X[:, 0] += 3 * y
    assert cross_val_score(shrunk, np.c_[1e-12 * X, np.zeros(80), np.arange(80)], y).mean() > 0.85


def test_the_report_is_a_file_in_plain_words_and_no_earlier_one_is_lost(tmp_path):
    (tmp_path / "report-1.html").write_text("my work")
    run(**cut_already(np.arange(48) % 2))
    assert (tmp_path / "report-1.html").read_text() == "my work"
    page = (tmp_path / "report-2.html").read_text("utf-8")
    assert "We kept 24 of “0” and 24 of “1”" in page and "<img" in page and "{" not in page
