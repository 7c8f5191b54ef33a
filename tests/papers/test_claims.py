"""Every claim says what it computes: plant it, and it holds; plant its opposite, and it fails."""

from functools import cache

import numpy as np
import pandas as pd
import pytest

from bcikit import papers
from bcikit.papers import PAPERS, STUDIES

SCORES = ["accuracy", "balanced_accuracy", "auc", "kappa", "train_kappa", "relevant_found"]
SCORES += ["score"]
COSTS = ["error", "new_error", "gap", "seconds"]
STEP_1, FIRST = "method == 'steps 1+2'", "window == 0 and method == 'steps 1+2'"


def ranked(classifier, ranking, more=""):
    rows = f"classifier == {classifier!r} and ranking == {ranking!r}{more}"
    return "honest", "balanced_accuracy", rows


def yu(column, rows):
    return ["experiment", "by_run"], column, rows


YU_CORE = {
    **{
        f"CAR beats {other}": yu(["accuracy", "balanced_accuracy"], "filter == 'CAR'")
        for other in ("no filter", "Laplacian", "CSP")
    },
    "Leave-one-out PCA keeps the accuracy of no PCA": yu(
        ["accuracy", "balanced_accuracy"], "reduction == 'leave-one-out'"
    ),
    "Leave-one-out PCA has a smaller train-test gap than no PCA": yu(
        "gap", "reduction == 'leave-one-out'"
    ),
}
# For each claim, read from its words alone: the tables, the columns and the rows that it favours.
FAVOURED = {
    "majkowski2012": {
        "With LDA, t beats a random choice": ranked("LDA", "t"),
        "With LDA, t beats S": ranked("LDA", "t"),
        "With QDA, S beats a random choice": ranked("QDA", "S"),
        "On a new run, LDA beats QDA": ranked("LDA", "t"),
        "With LDA and 10 features, t beats a random choice": ranked("LDA", "t"),
        "With QDA, t beats a random choice": ranked("QDA", "t"),
        "With QDA, S beats t": ranked("QDA", "S"),
        "LDA with t beats chance on a new run": ranked("LDA", "t"),
        "t leads by more at 10 features than at 200": ranked("LDA", "t", " and n_features == 10"),
    },
    "dias2009": {
        "At least 83% of the relevant variables are found": ("synthetic", "relevant_found", STEP_1),
        **{
            f"Step 1 lowers the error on new trials, with {p} variables for 80 trials": (
                ["synthetic", "sweep"],
                "new_error",
                f"{STEP_1} and p == {p}",
            )
            for p in (40, 60, 70, 79, 100)
        },
        "The error on new trials is at most 0.075": ("synthetic", "new_error", STEP_1),
        **dict.fromkeys(
            [
                "Step 1 lowers the error on EEG",
                "Left and right are told apart with an error of 0.29 or less",
                "The method beats a decoder that sees only the eyes",
                "The method beats chance on a new run",
                "The first second beats the later ones",
            ],
            ("honest", "error", FIRST),
        ),
    },
    "yu2014": {
        **YU_CORE,
        "Laplacian beats CSP": yu(["accuracy", "balanced_accuracy"], "filter == 'Laplacian'"),
        "No PCA beats the 90% rule": yu(["accuracy", "balanced_accuracy"], "reduction == 'no PCA'"),
        "Leave-one-out PCA has a smaller train-test gap than the 90% rule": yu(
            "gap", "reduction == 'leave-one-out'"
        ),
        **{
            f"CAR has a smaller train-test gap than {other}": yu("gap", "filter == 'CAR'")
            for other in ("no filter", "Laplacian", "CSP")
        },
        "Drift hurts CAR less than CSP": (
            "drift",
            "balanced_accuracy",
            "filter == 'CAR' and trained_on == 'earliest'",
        ),
        "Planted drift hurts CAR less than CSP": (
            "causes",
            "accuracy",
            "filter == 'CAR' and drift > 0",
        ),
    },
    "lan2010": {
        **{
            claim: ("honest", "auc", f"chosen and method == {method!r}")
            for method, claims in {
                "PCA 10": [
                    "PCA 10 is as accurate as raw samples",
                    "PCA 10 beats chance on the other half",
                    *(f"PCA 10 beats {other}" for other in ("SPCA 10", "EMD", "LMD", "PCA 5")),
                ],
                "LDA": ["LDA is acceptable beside PCA 10"],
                "PCA 5": ["PCA 5 beats SPCA 5"],
                "SPCA 1": ["SPCA 1 beats PCA 1"],
            }.items()
            for claim in claims
        },
        "Ranking channels on the test half flatters PCA 10": (
            "audit",
            "accuracy",
            "ranked_on == 'test half'",
        ),
        "Speed: LDA is faster than PCA 10": ("honest", "seconds", "method == 'LDA'"),
        **{
            f"Speed: PCA 10 is faster than {other}": ("honest", "seconds", "method == 'PCA 10'")
            for other in ("raw", "SPCA 10", "EMD", "LMD")
        },
    },
    "ortega2016": {
        **{
            claim: ("experiment", "kappa", f"method == {claim[:4]!r}")
            for claim in [
                *(f"OPT{k} is as good as OPT0" for k in (1, 2, 3)),
                *(f"OPT2 is as good as {other}" for other in ("SR-SVC", "SR-LDA")),
                "OPT0 beats chance",
                "OPT1 beats a random search",
            ]
        },
        "A larger budget raises OPT1's training kappa": ("larger", "train_kappa", "kappa == kappa"),
        "A larger budget raises OPT1's test kappa": ("larger", "kappa", "kappa == kappa"),
        "Our 8–30 Hz filter helps OPT0": ("experiment", "kappa", "method == 'OPT0'"),
    },
}
HEAD_TO_HEAD = {
    "The best of the papers' selectors and reductions beats all features with shrinkage": (
        "scores",
        "method != 'all features'",
    ),
    "“tangent space” beats all features": ("scores", "method == 'tangent space'"),
    "All features beat chance": ("scores", "method == 'all features'"),
    "The eyes alone beat the best decoder of brain rhythms": ("scores", "method == 'eyes only'"),
    "All features do as well without the eyes": ("without_eyes", "method == 'all features'"),
    "“CSP” does better with the eyes than without": ("scores", "method == 'CSP'"),
    "Dias's variables do better as recorded than with both removed": (
        "slow_potentials",
        "eyes == 'as recorded'",
    ),
    "Dias's variables beat chance without the eyes": ("slow_potentials", "eyes == 'both'"),
    "The best way of choosing 4 electrodes beats the usual 4": (
        "electrodes",
        "n_channels == 4 and method != 'usual electrodes'",
    ),
    "All electrodes beat the usual 4": ("electrodes", "n_channels == 64"),
    **dict.fromkeys(
        [
            "Lan's greedy ranking beats a random choice of 4 electrodes",
            "The greedy ranking's first 4 electrodes are as good as all",
        ],
        ("electrodes", "n_channels == 4 and method == 'greedy channels'"),
    ),
}
FAVOURED["head_to_head"] = {k: (name, "score", rows) for k, (name, rows) in HEAD_TO_HEAD.items()}

FAVOURED["when_to_select"] = {
    claim: (table, "score", rows)
    for claim, (table, rows) in {
        "With an effect in 2 features, the t ranking beats all features": (
            "planted",
            "n_relevant == 2 and method == 't ranking'",
        ),
        "With a pair that works only together, the search beats the ranking": (
            "pairs",
            "n_relevant == 2 and method == 'forward search'",
        ),
        "With an effect in most features, all features beat the t ranking": (
            "planted",
            "n_relevant > 32 and method == 'all features'",
        ),
        "On the real labels, the best selection beats all features": (
            "curves",
            "method != 'all features'",
        ),
        "The t ranking gains more with many trials than with few": (
            "curves",
            "n_train == 480 and method == 't ranking'",
        ),
        "Plain LDA gains by the t ranking where trials equal features": (
            "curves",
            "n_train == 120 and method == 'plain LDA, t ranking'",
        ),
    }.items()
}


@cache
def stored(paper):
    """The stored tables' shapes, for eight people and draws."""
    tables = papers.population(paper, "bci4-2b" if paper == "when_to_select" else None)
    tables = {name: table for name, table in tables.items() if not name.startswith("ranking")}
    if paper == "yu2014":
        drift = tables["drift"].assign(n_train=140, data="simulated")
        tables["causes"] = drift.assign(drift=4 * (drift["trained_on"] == "earliest"))
    return {
        name: table[table["draw"] < 8]
        if "draw" in table
        else table[
            table["subject"].isin([f"S{n}" for n in range(3, 11)])
            & ~table["data"].str.startswith("set")
        ]
        for name, table in tables.items()
    }


def level(paper, rng, lead=0.2):
    """Return tables in which all methods are alike, and ``lead`` better than on false labels."""
    tables = {name: table.copy() for name, table in stored(paper).items()}
    for name, table in tables.items():
        for column in set(SCORES + COSTS) & set(table):
            worse = lead * name.endswith("_control") * (1 if column in COSTS else -1)
            table[column] = 0.5 + worse + rng.normal(0, 0.01, len(table))
    return tables


def plant(tables, names, columns, rows, size):
    for name in np.atleast_1d(names):
        for column in np.atleast_1d(columns):
            tables[name].loc[tables[name].eval(rows), column] += -size if column in COSTS else size
    return tables


@pytest.mark.parametrize("size, verdict", [(0.45, "holds"), (-0.45, "does not hold")])
@pytest.mark.parametrize("paper", STUDIES)
def test_each_claim_follows_what_is_planted(paper, size, verdict):
    by_plant = {}
    for claim, where in FAVOURED[paper].items():
        by_plant.setdefault(repr(where), (where, []))[1].append(claim)
    for where, claims in by_plant.values():
        tables = plant(level(paper, np.random.default_rng(0)), *where, size)
        found = getattr(papers, paper).verdicts(tables).set_index("claim")["verdict"]
        assert found[claims].to_dict() == dict.fromkeys(claims, verdict)


@pytest.mark.parametrize("paper", STUDIES)
def test_every_comparison_and_every_core_claim_is_planted_above(paper):
    found = getattr(papers, paper).verdicts(stored(paper))
    # The head to head repeats one comparison for each method, so one of each kind is planted.
    judged = found["core"] | (found["rule"].str.match("beats|as good") & (paper in PAPERS))
    judged &= (found["n"] > 0) & (found["rule"] != "paper's scoring")
    assert set(found.loc[judged, "claim"]) <= set(FAVOURED[paper])


@pytest.mark.parametrize("paper", PAPERS)
def test_nothing_about_decoding_holds_if_false_labels_give_the_same(paper):
    tables = papers.population(paper)
    tables |= {name: tables[name.removesuffix("_control")] for name in tables}
    found = getattr(papers, paper).verdicts(tables)
    assert found.loc[found["core"], "control"].notna().sum() >= 4
    gains = found["rule"].str.match("beats|as good") & found["control"].notna()
    overfitting = found["claim"].str.contains("train-test gap|training kappa")
    assert "holds" not in set(found.loc[(found["core"] | gains) & ~overfitting, "verdict"])


def test_the_papers_own_scoring_keeps_its_direction_and_decides_nothing():
    rng = np.random.default_rng(0)
    tables = level("majkowski2012", rng)
    sizes = pd.DataFrame({"n_features": [200, 800], "error": [0.1, 0.4]})
    tables["curves"] = tables["audit"][["data", "subject", "ranking"]].merge(sizes, how="cross")
    plant(tables, "audit", "error", "classifier == 'QDA' and scheme == 'shuffled windows'", 0.3)
    found = papers.majkowski2012.verdicts(tables).query('rule == "paper\'s scoring"')
    assert found["estimate"].tolist() == pytest.approx([0.3, 0.3], abs=0.02)
    assert set(found["verdict"]) == {"inconclusive"}

    tables = plant(level("lan2010", rng), "curves", "auc", "method == 'PCA 10'", 0.3)
    del tables["honest"]
    assert set(papers.lan2010.verdicts(tables).query("core")["verdict"]) == {"inconclusive"}


@pytest.mark.parametrize("table, verdict", [("experiment", "does not hold"), ("by_run", "holds")])
def test_whole_runs_decide_yus_verdicts(table, verdict):
    tables = level("yu2014", np.random.default_rng(0))
    plant(tables, table, ["accuracy", "balanced_accuracy"], "filter == 'CAR'", 0.2)
    assert papers.yu2014.verdicts(tables)["verdict"][0] == verdict


@pytest.mark.parametrize("size, verdict", [(0.2, "holds"), (-0.2, "does not hold")])
def test_majkowskis_new_session_is_judged_only_where_one_is_held_out(size, verdict):
    tables = plant(level("majkowski2012", np.random.default_rng(0)), *ranked("LDA", "t"), size)
    for unit, expected in (("run", "needs the original data"), ("session", verdict)):
        tables["honest"]["held_out"] = unit
        found = papers.majkowski2012.verdicts(tables).set_index("claim")["verdict"]
        assert found["On a new session, LDA beats QDA"] == expected


def test_yus_feature_counts_are_judged_only_at_the_papers_size():
    experiment = stored("yu2014")["experiment"].assign(n_features=18)
    experiment.loc[experiment["reduction"] == "no PCA", "n_features"] = 118
    for n_trials, verdicts in (
        (100, ["needs the original data"] * 2),
        (280, ["holds", "does not hold"]),
    ):
        experiment["n_train"] = (n_trials * experiment["share"]).round()
        found = papers.yu2014.verdicts({"experiment": experiment})
        assert found.loc[found["claim"].str.contains("keeps about"), "verdict"].tolist() == verdicts
