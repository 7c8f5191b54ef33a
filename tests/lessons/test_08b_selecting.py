import numpy as np
import pandas as pd
import pytest
from scipy import stats
from sklearn.covariance import ledoit_wolf_shrinkage
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis
from sklearn.feature_selection import SelectKBest
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler
from sklearn.svm import SVC
from sklearn.utils import Bunch

from bcikit import papers
from bcikit._resources import resource
from bcikit._study._population import by_dataset
from bcikit.evaluation import score_people, stability
from bcikit.evaluation._intervals import mean_interval
from bcikit.papers import head_to_head
from bcikit.papers.when_to_select import _methods
from bcikit.papers.when_to_select._methods import fit_and_apply, forward, keep_all
from bcikit.papers.when_to_select._planting import plant, plant_pairs
from bcikit.selection import welch_t_scores

STORED = by_dataset("when_to_select")


@pytest.mark.parametrize("p", [20, 100])
def test_plain_lda_collapses_where_trials_equal_features_because_of_huge_weights(lesson, p):
    rng, y, rows = np.random.default_rng(p), np.arange(900) % 2, []
    for _ in range(15):
        X = rng.normal(2.5 / p**0.5 * (y[:, None] - 0.5), size=(900, p))
        for n in (p // 2, p + 2, 3 * p):
            plain = lesson["plain"].fit(X[:n], y[:n])
            said = X[400:] @ lesson["shrunk_weights"](X[:n], y[:n], 0.5) > 0
            rows.append(
                (plain.score(X[400:], y[400:]), np.abs(plain.coef_).max(), np.mean(said == y[400:]))
            )
    plain, weights, shrunk = np.median(np.reshape(rows, (15, 3, 3)), axis=0).T
    assert plain.argmin() == weights.argmax() == 1 and np.all(np.diff(shrunk) > 0)


@pytest.mark.recordings
def test_the_wrappers_gain_on_a_dense_signal_comes_from_neighbours_shared_noise():
    rng, y, gains = np.random.default_rng(0), np.arange(45) % 2 == 1, []
    for raw in papers.imagery_recordings([1, 2, 3, 4, 5]):
        X = head_to_head.features(raw)[0].to_numpy()
        Z = (X - X.mean(axis=0)) / X.std(axis=0)
        for noise in [Z, rng.permuted(Z, axis=0)] * 4:  # the second has no correlations left
            order = rng.permutation(45)
            F = plant(noise[order], y, 256, 2.5, rng)
            said = [
                fit_and_apply(path, F[:30], y[:30], F[30:])[1] > 0 for path in (forward, keep_all)
            ]
            gains.append(np.mean(said[0] == y[30:]) - np.mean(said[1] == y[30:]))
    assert np.mean(gains[::2]) > 0.1 and np.mean(gains[1::2]) < 0


def test_only_a_shallow_and_narrow_source_clearly_pays_and_all_are_about_as_hard():
    rows = STORED["physionet"]["sources"]
    gains = rows.query("method == 't ranking'").groupby("source")["gain"].mean()
    assert gains.pop("shallow, narrow") > 0.05 and gains.max() < 0.02
    assert np.ptp(rows.query("method == 'all features'").groupby("source")["score"].mean()) < 0.08


@pytest.mark.parametrize("data", ["bci4-2b", "akimpech"])
def test_more_trials_make_the_ranking_harmless_and_shrinkage_cures_the_collapse(data):
    score = STORED[data]["curves"].query("n_train < 1000").pivot_table("score", "n_train", "method")
    gain = score["t ranking"] - score["all features"]
    assert gain.max() < 0.01 and gain[60] < -0.01 < gain.iloc[-1]
    at_120 = score.loc[120]
    assert (
        at_120["plain LDA, all features"] + 0.02
        < at_120["plain LDA, t ranking"]
        < at_120["all features"]
    )


def test_plain_lda_catches_up_with_l1_and_the_spellers_planted_signals_are_too_easy():
    score = STORED["akimpech"]["curves"].query("n_train == 960").groupby("method")["score"].mean()
    tuned = STORED["akimpech"]["tuned"].query("n_train == 960")["score"].mean()
    assert [score["plain LDA, all features"], tuned] == pytest.approx([score["L1"]] * 2, abs=0.006)
    for data in ("speller", "akimpech"):
        assert STORED[data]["planted"].query("method == 'all features'")["score"].mean() > 0.98


def test_no_real_case_gains_on_false_labels(lesson, everyone):
    pairs = np.random.default_rng(0).permuted(np.tile(np.unique(everyone.y), (288, 8, 1)), axis=2)
    false = Bunch(**{**everyone, "y": pairs.reshape(288, 16)[:, :15].ravel()})
    for name, pair in lesson["real_cases"](false).items():
        assert pair.mean().tolist() == pytest.approx([0.5, 0.5], abs=0.025), name


def test_the_confirmation_is_of_todays_results():
    table = pd.read_csv(resource("data/population") / "confirmation.csv", index_col=0)
    for column, data in {"expected": "physionet", "found": "physionet-movement"}.items():
        gains = STORED[data]["sources"].query("method == 't ranking'").groupby("source")["gain"]
        stored = [table.loc[f"The t ranking, for a {name} source", column] for name in gains.groups]
        assert stored == pytest.approx(gains.mean().tolist(), abs=0.001)
    is_met = table["found"].between(table["from"], table["to"])
    assert table.index[~is_met].tolist() == ["Selecting, for CSP"]


def test_enough_shrinkage_does_what_selecting_does_for_the_pooled_decoder(lesson, everyone):
    strong = LinearDiscriminantAnalysis(solver="lsqr", shrinkage=0.5)
    few = make_pipeline(SelectKBest(welch_t_scores, k=20), lesson["shrunk"])
    a, b = (lesson["score_pooled"](decoder, everyone).mean() for decoder in (strong, few))
    assert a == pytest.approx(b, abs=0.01)
    Z = everyone.powers.groupby(everyone.subjects).transform(stats.zscore)
    assert ledoit_wolf_shrinkage(Z[:1080]) < 0.05


def test_selecting_harms_a_linear_svm(everyone):
    svm = make_pipeline(StandardScaler(), SVC(kernel="linear"))
    few = make_pipeline(SelectKBest(welch_t_scores, k=20), svm)
    with_few, with_all = (score_people(each, everyone.powers, everyone) for each in (few, svm))
    assert stats.ttest_rel(with_few, with_all).confidence_interval().high < 0


def test_why_c3_and_c4_score_more_in_the_head_to_head_than_as_a_cap_of_two(lesson, everyone):
    stored = papers.population("head_to_head", "physionet")
    both = [everyone.ch_names.index(name) for name in ("C3", "C4")]
    one_band = score_people(lesson["plain"], np.log(everyone.covariances[:, both, both]), everyone)
    six_bands = stored["electrodes"].query("method == 'usual electrodes' and n_channels == 2")
    referenced = stored["scores"].query("method == 'C3 and C4'")
    steps = np.diff([six_bands["score"].mean(), one_band.mean(), referenced["score"].mean()])
    assert steps == pytest.approx([0.02, 0.02], abs=0.006)


def test_plain_lda_loses_the_signal_in_the_directions_that_show_no_noise(lesson, everyone):
    def in_those_directions(X, y, X_test):
        is_right = y == "right_hand"
        means = np.array([X[~is_right].mean(axis=0), X[is_right].mean(axis=0)])
        noise = X - means[1 * is_right]
        gap = means[1] - means[0]
        weights = gap - np.linalg.pinv(noise, rcond=1e-8) @ (noise @ gap)
        return np.where((X_test - means.mean(axis=0)) @ weights > 0, "right_hand", "left_hand")

    alone, plain = (
        score_people(decoder, everyone.powers, everyone)
        for decoder in (in_those_directions, lesson["plain"])
    )
    assert mean_interval(alone - plain).low > 0.02


def test_a_search_that_starts_from_one_feature_misses_the_pair(everyone, monkeypatch):
    def hits():
        rng, found = np.random.default_rng(0), []
        for subject in range(1, 21):
            Z = stats.zscore(everyone.powers[everyone.subjects == subject].to_numpy())
            y = rng.permutation(45) % 2 == 1
            F = plant_pairs(Z, y, 2, 2.5, rng)
            found.append(np.mean((next(forward(F[:30], y[:30], F[30:]))[1] > 0) == y[30:]))
        return np.mean(found)

    assert hits() > 0.75
    monkeypatch.setattr(
        _methods, "_best_pair", lambda gap, noise: [np.argmax(gap**2 / noise.diagonal())]
    )
    assert hits() < 0.6


def test_a_ranking_of_one_size_is_a_little_stable(everyone):
    values = []
    for subject in np.unique(everyone.subjects):
        own = everyone.subjects == subject
        folds = (own & (everyone.runs != run) for run in range(3))
        best = SelectKBest(welch_t_scores, k=20)
        values.append(
            stability([best.fit(everyone.powers[t], everyone.y[t]).get_support() for t in folds])
        )
    assert np.mean(values) == pytest.approx(0.25, abs=0.02)


def test_the_ranking_draws_level_by_keeping_nearly_all_and_a_fixed_size_still_harms():
    kept = STORED["akimpech"]["curves"].query("method == 't ranking' and n_train == 960")
    assert kept["n_features"].mean() > 135
    speller = papers.population("head_to_head", "speller")
    score = speller["scores"].groupby("method")["score"].mean()
    assert score["t ranking"] < score["all features"] - 0.05
    verdicts = head_to_head.verdicts(speller).set_index("claim")["verdict"]
    assert verdicts["The best way of choosing 2 electrodes beats the usual 2"] == "holds"
