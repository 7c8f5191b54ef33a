"""The stored results: whole, small, drawn rightly, and what today's code computes."""

import re

import numpy as np
import pytest
from scipy import stats

from bcikit import papers
from bcikit._resources import resource
from bcikit._study._cases import Plan, cases, each_study
from bcikit.datasets._public._cache import find
from bcikit.datasets._public._course import POPULATION, course_files
from bcikit.papers import STUDIES

EVERYONE = {f"S{n}" for n in range(1, 101)} - {"S88", "S89", "S92", "S100"}
VERDICTS = {"holds", "does not hold", "inconclusive", "needs the original data"}
each_paper = pytest.mark.parametrize("paper", STUDIES)


def cached(subject):
    (files, *_) = course_files([subject]).values()
    return all(find(file) for file in files if f"S{subject:03d}" in file.name)


@each_paper
def test_the_stored_results_are_what_the_code_gives(paper):
    """If this fails after a change to a protocol, run ``make population``."""
    subjects = [subject for subject in POPULATION if cached(subject)][:8]
    try:
        found = cases(paper, Plan("population", 0, subjects))
    except OSError:
        found = []
    if not found:
        pytest.skip("none of this paper's recordings is cached")
    # A change to a protocol shows in anyone. The speller's people take most of a minute each.
    found = [case for case in found if not re.match("P300 speller S(?!8)", case.name)]
    ((_, tables),) = each_study({paper: found}, None)
    assert_stored(tables, papers.population(paper))


def assert_stored(tables, stored):
    for name, fresh in tables.items():
        if name == "skipped":
            continue
        fresh = fresh[fresh["data"].isin(stored[name]["data"])]  # a user may have more originals
        keys = ["data", "subject"] if "subject" in fresh else ["data", "case"]
        expected = stored[name].merge(fresh[keys].drop_duplicates())
        fresh = fresh.fillna(dict.fromkeys(fresh.select_dtypes(exclude=["number", "bool"]), ""))
        fresh, expected = (
            table.merge(expected[keys].drop_duplicates()).drop(columns="seconds", errors="ignore")
            for table in (fresh, expected)
        )
        assert len(expected) == len(fresh) > 0 and list(fresh) == list(expected), name
        # Another processor rounds differently, and now and then that breaks a tie the other way.
        numbers = list(fresh.select_dtypes("number"))
        same = (fresh == expected).to_numpy(copy=True)
        same[:, fresh.columns.isin(numbers)] = np.isclose(
            fresh[numbers], expected[numbers].astype(float), rtol=0, atol=1e-4, equal_nan=True
        )
        assert np.mean(~same.all(axis=1)) <= 0.005, f"{name}:\n{fresh[~same.all(axis=1)]}"


@each_paper
def test_everyone_is_there_with_a_control_and_a_record(paper):
    tables = papers.population(paper)
    assert any(name.endswith("_control") for name in tables)
    for name, table in tables.items():
        assert "simulated" not in set(table["data"])
        assert table.attrs["command"] == f"bcikit reproduce {paper} --population"
        assert "scikit-learn" in table.attrs["versions"]
        if "PhysioNet" in set(table["data"]):
            assert set(table.query("data == 'PhysioNet'")["subject"]) - {"mean"} == EVERYONE
        assert list(table) == list(tables[name.removesuffix("_control")])


def test_the_files_are_small_and_a_caller_cannot_change_them():
    assert sum(path.stat().st_size for path in resource("data/population").rglob("*")) < 5e6
    table = papers.population("yu2014")["experiment"]
    table.loc[:, "accuracy"] = 0
    assert papers.population("yu2014")["experiment"]["accuracy"].mean() > 0.5
    with pytest.raises(ValueError, match="yu2014"):
        papers.population("yu")


@each_paper
def test_the_verdict_table_and_its_picture(paper):
    table = getattr(papers, paper).verdicts(papers.population(paper))
    words = ["claim", "paper", "ours", "data", "rule", "verdict"]
    assert list(table) == [*words, "core", "estimate", "low", "high", "n", "control"]
    core = table[table["core"]]
    assert set(table["verdict"]) <= VERDICTS and 3 <= core["claim"].nunique() <= 5
    axes = papers.plot_claims(paper).child_axes
    assert [ax.get_title("left") for ax in axes] == core["claim"].unique().tolist()
    for ax, row in zip(axes, core.drop_duplicates("claim").itertuples()):
        true, false = (dots.get_offsets()[:, 0] for dots in ax.collections[:2])
        assert (len(true), true.mean(), false.mean()) == pytest.approx(
            (row.n, row.estimate, row.control)
        )
        assert ax.lines[0].get_xdata() == pytest.approx([row.low, row.high])


def test_a_verdict_equals_a_plain_paired_test():
    tables = papers.population("yu2014")
    accuracy = tables["experiment"].groupby(["filter", "subject"])["accuracy"].mean()
    expected = stats.ttest_rel(accuracy["CAR"], accuracy["no filter"]).confidence_interval()
    row = papers.yu2014.verdicts(tables).set_index("claim").loc["CAR beats no filter"]
    assert (row["low"], row["high"], row["n"]) == pytest.approx((*expected, 96))


@pytest.mark.parametrize(
    "paper, table, score, method, chance",
    [
        ("majkowski2012", "honest", "balanced_accuracy", ["classifier", "ranking"], 1 / 3),
        ("dias2009", "honest", "error", ["method"], 0.5),
        ("yu2014", "by_run", "balanced_accuracy", ["filter"], 0.5),
        ("lan2010", "honest", "auc", ["method"], 0.5),
        ("head_to_head", "scores", "score", ["method"], 0.5),
        ("ortega2016", "experiment", "kappa", ["method"], 0),
    ],
)
def test_no_honest_protocol_scores_on_false_labels(paper, table, score, method, chance):
    control = papers.population(paper)[f"{table}_control"]
    people = control.pivot_table(score, ["data", "subject"], method)
    # OPT3's one stored shuffle is lucky (p = 0.001). test_ortega2016 rules out a leak directly.
    people = people.drop(columns="OPT3") if paper == "ortega2016" else people
    above = stats.ttest_1samp(people, chance, nan_policy="omit", alternative="greater")
    assert above.pvalue.min() > 0.001
