import numpy as np
import pandas as pd
import pytest
from mne.decoding import CSP
from pyriemann.channelselection import ElectrodeSelection
from pyriemann.classification import MDM
from pyriemann.estimation import Covariances
from pyriemann.tangentspace import TangentSpace
from scipy import signal, stats
from sklearn.decomposition import PCA
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis
from sklearn.dummy import DummyClassifier
from sklearn.feature_selection import SelectKBest, f_classif
from sklearn.linear_model import LogisticRegression
from sklearn.metrics import get_scorer
from sklearn.model_selection import GridSearchCV, LeaveOneGroupOut, StratifiedKFold, cross_val_score
from sklearn.naive_bayes import GaussianNB
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import FunctionTransformer

from bcikit._legacy.head_to_head import _functions as _challenge
from bcikit._scores import quick_score
from bcikit._study._datasets import HANDS
from bcikit._study._people import named, own_rng
from bcikit.datasets import load_physionet, simulate_motor_imagery, simulate_rsvp
from bcikit.features._csp import FilterBankCSP
from bcikit.papers import head_to_head, population
from bcikit.papers.head_to_head import _checks, _study
from bcikit.papers.head_to_head._budget import _Choices
from bcikit.papers.head_to_head._inputs import BANDS, Inputs
from bcikit.papers.head_to_head._methods import tangent_space
from bcikit.preprocessing import cut_trials, hamming_bandpass

CAP = ["F7", "F3", "Fz", "F4", "F8", "C3", "Cz", "C4", "P3", "Pz", "P4"]


def person(seed=0, n=60, **options):
    options = {"channels": CAP, "sfreq": 80, **options}
    return named(simulate_motor_imagery(n, random_state=seed, **options)[0], f"P{seed}")


def shrunk():
    return LinearDiscriminantAnalysis(solver="lsqr", shrinkage="auto")


def by_run(model, X, y, runs):
    return pytest.approx(cross_val_score(model, X, y, groups=runs, cv=LeaveOneGroupOut()).mean())


def test_on_noise_no_method_beats_chance():
    noise = [person(seed, effect=0) for seed in range(3)]
    scores = head_to_head.compare(noise).groupby("method")["score"].mean()
    assert len(scores) == 20 and scores.max() < 0.62  # three standard errors on 180 trials
    assert head_to_head.electrodes(noise).groupby("method")["score"].mean().max() < 0.6


def test_the_early_riemannian_mean_is_near_the_converged_one():
    trials = cut_trials(hamming_bandpass(person()), HANDS, 0.5, 3.5)[0]
    covariances = Covariances("oas").transform(trials)
    ours = tangent_space()[1].fit_transform(covariances)
    theirs = TangentSpace().fit_transform(covariances)
    assert np.linalg.norm(ours - theirs) < 1e-3 * np.linalg.norm(theirs)


def test_rows_equal_plain_pipelines():
    X, y, runs = head_to_head.features(raw := person())
    trials = cut_trials(hamming_bandpass(raw), HANDS, 0.5, 3.5)[0]
    power = np.log((trials - trials.mean(axis=1, keepdims=True))[:, [5, 7]].var(axis=2))
    names = ["t ranking", "tangent space", "C3 and C4"]
    ranked, tangent, hands = head_to_head.compare([raw], names).itertuples()
    model = make_pipeline(SelectKBest(f_classif, k=20), shrunk())  # F is t² for equal classes
    assert (ranked.score, ranked.n_features) == (by_run(model, X, y, runs), 20)
    model = make_pipeline(Covariances("oas"), TangentSpace(), LogisticRegression())
    assert tangent.score == by_run(model, trials, y, runs)
    assert hands.score == by_run(LinearDiscriminantAnalysis(), power, y, runs)


@pytest.mark.parametrize("reference, reg", [([], None), ("average", None), ([], 0.05)])
def test_csp_from_covariances_is_mnes(reference, reg):
    inputs = Inputs(person().set_eeg_reference(reference, verbose=False))
    y, seen = inputs.y, inputs.runs > 0
    bank = [signal.butter(3, (a - 0.5, b + 0.5), "bandpass", fs=80, output="sos") for a, b in BANDS]
    bands = [signal.sosfiltfilt(sos, inputs.trials) for sos in bank]
    csp = CSP(4, reg, component_order="alternate", rank={"eeg": len(CAP) - bool(reference)})
    plain = np.hstack([csp.fit(band[seen], y[seen]).transform(band) for band in bands])
    ours = FilterBankCSP(4, reg or 0).fit(inputs.bands[seen], y[seen]).transform(inputs.bands)
    np.testing.assert_allclose(ours - ours[0], plain - plain[0], atol=1e-6)  # a filter has no scale


def test_the_electrodes_of_csps_patterns_are_mnes():
    inputs = Inputs(person())
    y, seen, csp = inputs.y, inputs.runs > 0, CSP(4, 0.05, component_order="alternate")
    patterns = np.abs(csp.fit(inputs.trials[seen], y[seen]).patterns_[:2])
    chosen = _Choices(inputs, y, np.flatnonzero(seen), [1, 2], 0).patterns()
    assert chosen[1] == patterns[0].argmax() and set(patterns.argmax(axis=1)) <= set(chosen[2])


def test_the_check_of_the_folds_equals_plain_cross_validation():
    inputs = Inputs(raw := person(n=45))
    table = _checks.score_folds(inputs, inputs.y, 0).set_index(["method", "folds"])["auc"]
    seed = int(own_rng(0, raw, "shuffled folds").integers(2**31))
    model = make_pipeline(Covariances("oas"), TangentSpace(), LogisticRegression())
    for name, cv in (
        (_checks.SHUFFLED, StratifiedKFold(5, shuffle=True, random_state=seed)),
        (_checks.WHOLE, list(LeaveOneGroupOut().split(inputs.y, groups=inputs.runs))),
    ):
        plain = cross_val_score(model, inputs.trials, inputs.y, cv=cv, scoring="roc_auc").mean()
        assert table["tangent space", name] == pytest.approx(plain)
    kept = _checks._evened(inputs.y, inputs.runs, np.random.default_rng(0))
    sizes = pd.crosstab(inputs.runs, inputs.y).min(axis=1)
    assert pd.crosstab(inputs.runs[kept], inputs.y[kept]).eq(sizes, axis=0).all(axis=None)


def test_with_four_classes_the_methods_for_two_are_skipped_with_the_reason():
    cap = {"channels": 9, "sfreq": 64, "classes": (*HANDS, "feet", "word"), "random_state": 0}
    raw, _ = simulate_motor_imagery(48, n_runs=2, **cap)
    with pytest.raises(ValueError, match="needs two tasks"):
        head_to_head.compare([raw], ["CSP"])
    with pytest.warns(UserWarning, match="L1 logistic: It needs two tasks"):
        table = head_to_head.compare([raw]).set_index("method")
    assert "CSP" not in table.index and table["score"].between(0, 1).all()
    by_fold = table.loc["t ranking", "selected_by_fold"]
    assert list(map(len, by_fold)) == [20, 20]
    assert table.loc["t ranking", "selected"] == ", ".join(by_fold[0] + by_fold[1])
    assert "CSP patterns" not in set(head_to_head.electrodes([raw], sizes=[2])["method"])


def test_people_with_equal_scores_can_be_drawn_and_a_skipped_way_is_not():
    rows = [(who, "RFE", k, 2 / 3) for who in "abc" for k in (2, 8, 9)] + [("a", "usual", 9, 2 / 3)]
    table = pd.DataFrame(rows, columns=["subject", "method", "n_channels", "score"])
    ax = head_to_head.plot_electrodes(table)
    assert ax.get_legend_handles_labels()[1] == ["chance", "RFE"]
    assert [tick.get_text() for tick in ax.get_xticklabels()] == ["2", "all 9"]


@pytest.mark.parametrize("scoring", ["accuracy", "roc_auc"])
def test_quick_scores_are_scikit_learns(scoring):
    X, y = np.random.default_rng(0).integers(3, size=(60, 2)), np.array(list("baa") * 20)
    model = LogisticRegression().fit(X[:30], y[:30])
    assert quick_score(scoring, model, X, y) == pytest.approx(get_scorer(scoring)(model, X, y))


def test_steps_that_the_control_reuses_change_no_score():
    inputs, name = Inputs(person()), "PCA, 90% rule"
    for y in (inputs.y, np.roll(inputs.y, 1)):
        plain = by_run(make_pipeline(PCA(0.9), shrunk()), inputs.features, y, inputs.runs)
        assert _study.score_methods(inputs, y, 0, [name])["score"].item() == plain


def test_the_baselines_find_a_planted_effect():
    names = ["tangent space", "filter-bank CSP", "C3 and C4"]
    assert head_to_head.compare([person(n=90, effect=2)], names)["score"].min() > 0.7
    raw, _ = simulate_rsvp(8, effect=3, channels=8, sfreq=64, random_state=0)
    score = head_to_head.compare([raw]).set_index("method")["score"]
    assert score[["all features", "xDAWN + tangent space"]].min() > 0.85 and "CSP" not in score


def test_your_own_estimators_get_the_same_inputs_and_folds():
    raw = person()
    mine = {
        "features": make_pipeline(SelectKBest(f_classif, k=20), shrunk()),
        "trials": make_pipeline(CSP(6, 0.05, component_order="alternate"), shrunk()),
    }
    for (inputs, model), kits in zip(mine.items(), ("t ranking", "CSP")):
        own = head_to_head.compare([raw], {"mine": model}, inputs=inputs)
        pd.testing.assert_frame_equal(
            *(
                table.drop(columns=["method", "seconds"])
                for table in (own, head_to_head.compare([raw], [kits]))
            )
        )
        assert not hasattr(model[-1], "coef_")
    tuned = GridSearchCV(shrunk(), {"shrinkage": [0.1, 1]}, cv=LeaveOneGroupOut())
    assert head_to_head.compare([raw], {"needs groups": tuned})["score"].item() > 0.5


def test_an_estimator_that_fails_is_named_with_the_subject():
    def fussy(X):
        assert len(X) > 10, "too few"
        return X

    methods = {"fine": shrunk(), "fussy": make_pipeline(FunctionTransformer(fussy), shrunk())}
    with pytest.raises(ValueError, match=r"'fussy' failed on subject P1 .*too few"):
        head_to_head.compare([person(0), person(1, n=18)], methods)
    with pytest.raises(ValueError, match=r"'fine' failed.*trials of shape \(18, 11, 240\)"):
        head_to_head.compare([person(n=18)], methods, "trials")


@pytest.mark.parametrize("methods", ["CSP", shrunk(), {}, {"a": 1}, {"a": LogisticRegression}])
def test_methods_of_the_wrong_kind_get_an_example(methods):
    with pytest.raises(ValueError, match="as in"):
        head_to_head.compare([], methods)


@pytest.mark.parametrize("glance, effect", [(1, 0), (0, 2)])
def test_removing_the_eyes_takes_a_planted_glance_and_leaves_a_planted_brain(glance, effect):
    people = [person(seed, 90, glance=glance, effect=effect, channels=32) for seed in range(3)]
    eyes = head_to_head.compare(people, ["eyes only"])["score"].mean()
    slow = (
        pd.concat(
            _study.slow_potentials(raw, head_to_head.without_eyes(raw, drop_frontal=False))(
                head_to_head.features(raw)[1]
            )["slow_potentials"]
            for raw in people
        )
        .groupby("eyes")["score"]
        .mean()
    )
    if glance:
        assert min(eyes, slow["as recorded"]) > 0.7
        assert slow[["F7 − F8 regressed out", "both"]].max() < 0.59
    else:
        before, after = (
            head_to_head.compare(group, ["C3 and C4"])["score"].mean()
            for group in (people, map(head_to_head.without_eyes, people))
        )
        assert slow["both"] > max(0.6, slow["as recorded"] - 0.04)
        assert after > before - 0.04 and before > 0.75 > eyes


def test_a_budget_sees_only_its_electrodes_and_finds_the_planted_ones():
    raw = person(n=90, effect=2)
    table = head_to_head.electrodes([raw], sizes=[2, 4]).set_index(["method", "n_channels"])
    for way in ("t ranking", "RFE", "CSP patterns"):
        assert {"C3", "C4"} <= set(table["selected"][way, 4].split(", "))
    for k, cap in ((4, ["C3", "C4", "Cz", "P3"]), (11, CAP)):
        alone = head_to_head.compare([raw.copy().pick(cap)], ["all features"])
        assert table["score"]["usual electrodes", k] == pytest.approx(alone["score"].item())


def noise_scores(rng, n_methods=20, n=12):
    index = pd.MultiIndex.from_product([range(n_methods), range(n)], names=["method", "subject"])
    return index.to_frame(index=False).assign(data="d", task="t", score=rng.normal(size=len(index)))


def test_gains_allow_for_the_number_of_comparisons():
    rng = np.random.default_rng(0)
    table = noise_scores(rng)
    row, wide = (
        head_to_head.gains(table, 0).iloc[0],
        table.pivot_table("score", "subject", "method"),
    )
    expected = stats.ttest_rel(wide[row["method"]], wide[0]).confidence_interval(1 - 0.05 / 19)
    assert (row["low"], row["high"]) == pytest.approx(expected)
    wins = [
        head_to_head.gains(noise_scores(rng), 0)["verdict"].eq("holds").any() for _ in range(100)
    ]
    assert sum(wins) <= 5


def test_a_challenge_on_people_who_are_not_stored():
    people = [person(seed, 48, effect=2) for seed in range(3)]
    table = head_to_head.challenge(people, {"mine": shrunk(), "a coin": DummyClassifier()})
    rows = table.set_index("rival")
    assert len(rows) == 21 and rows["gain"]["all features"] == 0 and rows["gain"]["a coin"] > 0.15
    with pytest.raises(ValueError, match="another name"):
        head_to_head.challenge(people, {"CSP": shrunk()})


@pytest.mark.recordings
def test_a_challenge_uses_stored_scores_only_for_an_unchanged_recording(monkeypatch):
    asked, score_methods = [], _challenge.score_methods
    monkeypatch.setattr(
        _challenge, "score_methods", lambda *args: asked.append(args[3:]) or score_methods(*args)
    )
    people = [load_physionet(1), load_physionet(2)]
    rows = head_to_head.challenge(people, {"mine": shrunk()}).set_index("rival")
    stored = population("head_to_head")["scores"].query("subject in ['S1', 'S2']")
    assert () not in asked and rows["gain"]["all features"] == pytest.approx(0, abs=1e-9)
    assert rows["score"].to_dict() == pytest.approx(
        stored.groupby("method")["score"].mean().to_dict()
    )
    head_to_head.challenge([people[0].pick(CAP), people[1]], {"mine": shrunk()})
    assert asked.count(()) == 1


def test_features_and_channels_are_counted_inside_searches_or_not_at_all():
    raw, _ = simulate_motor_imagery(30, channels=9, sfreq=80, random_state=0)
    search = GridSearchCV(
        make_pipeline(SelectKBest(), GaussianNB()), {"selectkbest__k": [2, 5]}, cv=2
    )
    assert 2 <= head_to_head.compare([raw], {"searched": search})["n_features"].item() <= 5
    first_two = FunctionTransformer(lambda X: np.log(X[:, :2].var(axis=2)))
    mine = {
        "three": make_pipeline(Covariances("oas"), ElectrodeSelection(3), MDM()),
        "unknown": make_pipeline(first_two, GaussianNB()),
        "all": make_pipeline(Covariances("oas"), MDM()),
    }
    counts = head_to_head.compare([raw], mine, "trials")["n_channels"]
    np.testing.assert_array_equal(counts, [3, np.nan, 9])
