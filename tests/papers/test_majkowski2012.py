import numpy as np
import pytest
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis
from sklearn.feature_selection import SelectKBest
from sklearn.model_selection import LeaveOneGroupOut, cross_validate
from sklearn.pipeline import make_pipeline

from bcikit._folds import make_folds
from bcikit.datasets import simulate_motor_imagery
from bcikit.discriminant import lda_error_curve, qda_error_curve
from bcikit.papers import majkowski2012, population
from bcikit.selection import welch_t_scores


def test_on_noise_only_shuffled_windows_beat_chance():
    raw, _ = simulate_motor_imagery(24, effect=0, rest_duration=0, sfreq=100, random_state=0)
    subjects = [majkowski2012.spectra(raw)]
    audited = majkowski2012.audit_subjects(subjects, n_random=1)
    error = audited[audited["classifier"] == "QDA"].groupby("scheme")["error"].mean()
    assert error[["shuffled windows", "false labels"]].max() < 0.15
    assert error[["by trial", "by run"]].min() > 0.4

    tables = {
        "curves": majkowski2012.error_curves(subjects, max_features=20),
        "audit": audited,
        "t": majkowski2012.t_values(subjects),
    }
    verdicts = majkowski2012.verdicts(tables).set_index("claim")["verdict"]
    assert verdicts.filter(like="than 800").item() == "needs the original data"
    assert "holds" not in set(verdicts)


@pytest.mark.parametrize(
    "band, channel, verdict",
    [([9, 10, 11, 20], "C3", "holds"), (range(1, 8), "O1", "does not hold")],
)
def test_claims_about_where_t_is_high(band, channel, verdict):
    tables = {name: t for name, t in population("majkowski2012").items() if "control" not in name}
    tables["t_by_frequency"]["t"] = 1.0 * tables["t_by_frequency"]["frequency"].isin(band)
    tables["t_at_10_hz"]["t"] = 1.0 * (tables["t_at_10_hz"]["channel"] == channel)
    judged = majkowski2012.verdicts(tables).query("data == 'PhysioNet'")
    assert judged.loc[judged["claim"].str.contains("best"), "verdict"].tolist() == [verdict] * 2


def test_the_honest_score_is_a_plain_pipelines():
    raw, _ = simulate_motor_imagery(12, rest_duration=4, sfreq=100, random_state=0)
    X, y, _, runs = subject = majkowski2012.spectra(raw)
    curves = majkowski2012.error_curves([subject], "by run", max_features=10, n_random=1)
    row = curves.query("classifier == 'LDA' and ranking == 't' and n_features == 10")
    model = make_pipeline(SelectKBest(welch_t_scores, k=10), LinearDiscriminantAnalysis())
    names = ["accuracy", "balanced_accuracy"]
    plain = cross_validate(
        model, X.to_numpy(), y, groups=runs, cv=LeaveOneGroupOut(), scoring=names
    )
    assert 1 - row["error"].item() == pytest.approx(plain["test_accuracy"].mean())
    assert row["balanced_accuracy"].item() == pytest.approx(plain["test_balanced_accuracy"].mean())


@pytest.mark.parametrize("name, curve", [("LDA", lda_error_curve), ("QDA", qda_error_curve)])
def test_the_papers_curves_equal_a_fit_on_each_fold(name, curve):
    raw, _ = simulate_motor_imagery(8, rest_duration=4, sfreq=100, random_state=0)
    frame, y, *_ = subject = majkowski2012.spectra(raw)
    curves = majkowski2012.error_curves([subject], max_features=90, n_random=1)
    X = frame.to_numpy()[:, np.argsort(-welch_t_scores(frame, y))[:90]]
    folds = make_folds(10, y, None, np.random.default_rng(0))
    plain = np.mean([curve(X[seen], y[seen], X[new], y[new]) for seen, new in folds], axis=0)
    ours = curves.query(f"classifier == '{name}' and ranking == 't'")["error"]
    np.testing.assert_allclose(ours, plain)


def test_runs_held_out_are_not_at_chance_though_always_answering_rest_errs_as_little():
    five = "data == 'PhysioNet' and subject in ['S1', 'S2', 'S3', 'S4', 'S5']"
    rows = f"{five} and classifier == 'LDA' and ranking == 't' and n_features == 50"
    true, false = (population("majkowski2012")[t].query(rows) for t in ("honest", "honest_control"))
    assert true[["error", "balanced_accuracy"]].mean().tolist() == pytest.approx(
        [0.51, 0.42], abs=0.01
    )
    assert false["error"].mean() > 0.57
