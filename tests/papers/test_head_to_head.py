import pytest
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis
from sklearn.feature_selection import SelectKBest, f_classif
from sklearn.model_selection import LeaveOneGroupOut, cross_val_score
from sklearn.pipeline import make_pipeline

from bcikit.datasets import simulate_motor_imagery, simulate_rsvp
from bcikit.papers import head_to_head


def test_on_noise_no_method_beats_chance():
    options = {"effect": 0, "channels": 9, "sfreq": 80}
    noise = (simulate_motor_imagery(60, random_state=seed, **options)[0] for seed in range(3))
    scores = head_to_head.compare(noise).groupby("method")["score"].mean()
    assert len(scores) == 16 and scores.max() < 0.62  # three standard errors on 180 trials


def test_a_row_equals_a_plain_pipeline():
    raw, _ = simulate_motor_imagery(60, channels=9, sfreq=80, random_state=0)
    X, y, runs = head_to_head.features(raw)
    lda = LinearDiscriminantAnalysis(solver="lsqr", shrinkage="auto")
    model = make_pipeline(SelectKBest(f_classif, k=20), lda)  # F is t² for classes of equal size
    expected = cross_val_score(model, X, y, groups=runs, cv=LeaveOneGroupOut()).mean()
    row = head_to_head.compare([raw], ["t ranking"]).iloc[0]
    assert (row["score"], row["n_features"]) == (pytest.approx(expected), 20)


def test_the_p300_is_scored_by_auc_without_csp():
    raw, _ = simulate_rsvp(8, effect=3, channels=8, sfreq=64, random_state=0)
    score = head_to_head.compare([raw]).set_index("method")["score"]
    assert score["all features"] > 0.85 and "CSP" not in score
