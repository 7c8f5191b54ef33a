import pandas as pd

from bcikit.papers import dias2009, imagery_recordings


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
