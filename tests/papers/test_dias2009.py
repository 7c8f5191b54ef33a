import pandas as pd
import pytest
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis
from sklearn.model_selection import LeaveOneGroupOut, cross_val_score
from sklearn.pipeline import make_pipeline

from bcikit._study._cases import Plan
from bcikit.datasets import simulate_motor_imagery
from bcikit.papers import dias2009, imagery_recordings, population
from bcikit.papers.dias2009 import _study
from bcikit.selection import VariableSubsetSelector


def test_draws_are_the_same_for_any_number_of_jobs_or_draws():
    three = dias2009.synthetic_cases(3, n_jobs=2)
    pd.testing.assert_frame_equal(
        three[three["draw"] < 2].reset_index(drop=True), dias2009.synthetic_cases(2)
    )


def test_verdicts_follow_the_results_and_name_the_stand_in(empty_cache):
    recordings = imagery_recordings([1, 2])
    tables = {
        "synthetic": dias2009.synthetic_cases(2),
        "windows": dias2009.time_windows(recordings),
        "audit": dias2009.audit_subjects(recordings),
    }
    assert set(dias2009.verdicts(tables)["data"]) == {"synthetic", "simulated", "none"}
    for found, verdict in ((1.0, "holds"), (0.5, "does not hold")):
        tables["synthetic"]["relevant_found"] = found
        assert dias2009.verdicts(tables)["verdict"][0] == verdict


def test_the_honest_error_is_a_plain_pipelines_and_the_eyes_see_only_a_glance():
    raw, _ = simulate_motor_imagery(48, effect=3, channels=32, sfreq=100, random_state=0)
    honest = (
        _study.run(Plan("quick", 0), raw)["honest"]
        .query("window == 0")
        .set_index("method")["error"]
    )
    X, y, runs = dias2009.features(raw)
    model = make_pipeline(VariableSubsetSelector(), LinearDiscriminantAnalysis())
    plain = cross_val_score(
        model, X, y, groups=runs, cv=LeaveOneGroupOut(), scoring="balanced_accuracy"
    )
    assert honest["steps 1+2"] == pytest.approx(1 - plain.mean())

    raw, _ = simulate_motor_imagery(48, effect=0, channels=32, sfreq=100, random_state=0)
    for note in raw.annotations:
        start = round(100 * note["onset"]) + 25
        step = {"left_hand": 1e-4, "right_hand": -1e-4}.get(note["description"], 0)
        raw._data[raw.ch_names.index("F7"), start : start + 60] += step
    tables = _study.run(Plan("quick", 0), raw)
    true, false = (
        tables[name].set_index("method")["error"] for name in ("honest", "honest_control")
    )
    assert true["eyes only"] == 0 and min(false["eyes only"], true["steps 1+2"].mean()) > 0.3


def test_step_1s_gain_is_a_spike_where_variables_match_samples():
    tables = population("dias2009")
    draws = pd.concat([tables["synthetic"], tables["sweep"]]).query("case.str.endswith('q=6')")
    error = draws.pivot_table("error", "p", "method")
    gain = (error["step 2 only"] - error["steps 1+2"]).loc[[60, 70, 79, 100]]
    assert gain[79] > 2 * gain.drop(79).abs().max()


def test_the_first_case_has_the_delta_of_figure_1(monkeypatch):
    seen, fit = [], VariableSubsetSelector.fit
    monkeypatch.setattr(
        VariableSubsetSelector, "fit", lambda s, *data: seen.append(s) or fit(s, *data)
    )
    dias2009.synthetic_cases(1)
    assert [selector.delta for selector in seen if selector.delta] == [0.85, 0.8, 0.8, 0.8]
