import numpy as np
from scipy import stats

from bcikit import papers
from bcikit.datasets import simulate_motor_imagery
from bcikit.papers import yu2014


def test_patterns_show_the_source_better_than_filters(lesson):
    likeness = []
    for seed in range(6):
        raw, truth = simulate_motor_imagery(45, effect=1.5, sfreq=80, random_state=seed)
        W = lesson["csp_filters"](*yu2014.trials(raw)[:2])
        planted = np.isin(raw.ch_names, truth.query("label == 'left_hand'")["channel"])
        likeness.append(
            [abs(np.corrcoef(v, planted)[0, 1]) for v in (np.linalg.inv(W)[:, 0], W[0])]
        )
    pattern, its_filter = np.mean(likeness, axis=0)
    assert pattern > its_filter + 0.1


def test_three_pairs_beat_all_filters_over_the_96_people():
    scores = papers.population("yu2014")["drift"].pivot_table(
        "balanced_accuracy", "subject", "filter"
    )
    assert stats.ttest_rel(scores["CSP, 3 pairs"], scores["CSP"]).confidence_interval().low > 0


def test_car_and_csp_are_level_with_the_90_percent_rule_or_with_three_pairs():
    tables = papers.population("yu2014")
    for table, csp in [
        (tables["by_run"].query("reduction == '90% rule'"), "CSP"),
        (tables["drift"].query("trained_on == 'earliest'"), "CSP, 3 pairs"),
    ]:
        scores = table.pivot_table("balanced_accuracy", "subject", "filter")
        assert stats.ttest_rel(scores["CAR"], scores[csp]).pvalue > 0.05


def test_scattering_is_biased_where_cues_come_in_pairs_and_not_otherwise():
    """A decoder that sees nothing but the time answers with the nearest training trial's label."""
    rng, scores = np.random.default_rng(0), []
    for _ in range(300):
        paired, order = rng.permuted(np.tile([0, 1], (22, 1)), axis=1).ravel(), rng.permutation(44)
        train, test = order[:22], order[22:]
        nearest = train[np.abs(test[:, None] - train).argmin(axis=1)]
        scores.append([np.mean(y[nearest] == y[test]) for y in (paired, rng.integers(2, size=44))])
    assert np.mean(scores, axis=0)[0] < 0.4 < 0.48 < np.mean(scores, axis=0)[1]


def test_scattering_hurts_on_false_labels_and_helps_csp_no_more_than_car():
    for table in ("drift", "drift_control"):
        scores = papers.population("yu2014")[table].pivot_table(
            "balanced_accuracy", "subject", ["trained_on", "filter"]
        )
        gain = scores["scattered"] - scores["earliest"]
        assert stats.ttest_rel(gain["CSP"], gain["CAR"]).confidence_interval().high < 0.025
    assert stats.ttest_1samp(gain, 0, alternative="less").pvalue.max() < 0.05


def test_pca_narrows_the_gap_for_the_fixed_filters_and_not_for_csp():
    gap = papers.population("yu2014")["experiment"].pivot_table("gap", "reduction", "filter")
    saved = gap.loc["no PCA"] - gap.loc["leave-one-out"]
    assert saved.drop("CSP").min() > 0.05 and saved["CSP"] < 0.01


def test_a_filters_far_weights_do_not_repeat_but_its_pattern_does(lesson):
    agreement = []
    for seed in range(6):
        raw, truth = simulate_motor_imagery(90, effect=1.5, sfreq=80, random_state=seed)
        X, y, *_ = yu2014.trials(raw)
        first, second = (
            lesson["csp_filters"](X[half], y[half]) for half in np.split(np.arange(90), 2)
        )
        places = np.array([channel["loc"][:3] for channel in raw.info["chs"]])
        source = places[np.isin(raw.ch_names, truth.query("label == 'left_hand'")["channel"])]
        far = np.linalg.norm(places - source.mean(axis=0), axis=1) > 0.08
        patterns = np.linalg.inv(first)[:, 0], np.linalg.inv(second)[:, 0]
        agreement.append(
            [np.corrcoef(first[0, far], second[0, far])[0, 1], np.corrcoef(*patterns)[0, 1]]
        )
    far_weights, pattern = np.abs(agreement).mean(axis=0)
    assert far_weights < 0.4 and pattern > 0.7
