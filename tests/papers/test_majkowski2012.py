from bcikit.datasets import simulate_motor_imagery
from bcikit.papers import majkowski2012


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
    assert verdicts.filter(like="From 800").item() == "needs the original data"
    for band, verdict in (([9, 10, 11, 20], "holds"), ([1, 2, 3, 4, 5, 6, 7], "does not hold")):
        tables["t"]["t"] = 1.0 * tables["t"]["frequency"].isin(band)
        judged = majkowski2012.verdicts(tables).set_index("claim")["verdict"]
        assert judged.filter(like="top frequencies").item() == verdict
