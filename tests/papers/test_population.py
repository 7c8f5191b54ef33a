"""The stored results: whole, small, drawn rightly, and what today's code computes."""

import re
from functools import partial

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from bcikit import papers
from bcikit._resources import resource
from bcikit._study._cases import Plan, cases, cases_of, each_study
from bcikit._study._datasets import DATASETS
from bcikit.datasets import cache_dir
from bcikit.datasets._public._cache import find
from bcikit.datasets._public._course import POPULATION, course_files
from bcikit.papers import STUDIES

EVERYONE = {f"S{n}" for n in range(1, 101)} - {"S88", "S89", "S92", "S100"}
VERDICTS = {"holds", "does not hold", "inconclusive", "needs the original data"}
IMAGERY = [paper for paper in STUDIES if paper not in ("lan2010", "when_to_select")]
STORED = {  # each study and data set, with its number of people
    **{(paper, "physionet"): 96 for paper in IMAGERY},
    **{(paper, "physionet-movement"): 23 for paper in IMAGERY},
    **{(paper, "bci4-2b"): 9 for paper in ("majkowski2012", "ortega2016", "head_to_head")},
    **{(paper, "speller"): 5 for paper in ("lan2010", "head_to_head")},
    ("head_to_head", "akimpech"): 25,
    ("majkowski2012", "bci3-v-psd"): 2,
    **{
        ("when_to_select", source): n
        for source, n in {"physionet": 96, "bci4-2b": 9, "speller": 5, "akimpech": 25}.items()
    },
    ("when_to_select", "physionet-movement"): 23,
}
each_paper = pytest.mark.parametrize("paper", STUDIES)


def cached(subject):
    (files, *_) = course_files([subject]).values()
    return all(find(file) for file in files if f"S{subject:03d}" in file.name)


@each_paper
def test_the_stored_results_are_what_the_code_gives(paper):
    """If this fails after a change to a protocol, run ``make population``."""
    subjects = [subject for subject in POPULATION if cached(subject)][:2]
    try:
        found = cases(paper, Plan("population", 0, subjects))
    except OSError:
        found = []
    if not found:
        pytest.skip("none of this paper's recordings is cached")
    # A change to a protocol shows in anyone. The speller's people take most of a minute each.
    slow = "P300 speller S(?!8)" if paper == "lan2010" else "P300 speller"
    found = [case for case in found if not re.match(slow, case.name)]
    ((_, tables),) = each_study({paper: found}, None)
    stored = papers.population(paper)
    assert_stored(
        tables, stored if paper == "lan2010" else papers.population(paper, "physionet") | stored
    )


@pytest.mark.parametrize(
    "source, who, file",
    [
        ("physionet-movement", 7, "MNE-eegbci-data/files/eegmmidb/1.0.0/S007/S007R03.edf"),
        ("bci4-2b", 4, "bci4_2b/B0401T.mat"),
        ("akimpech", 7, "akimpech/DLP_char9.mat"),
    ],
)
def test_the_other_data_sets_stored_results_are_what_the_code_gives(source, who, file):
    if not (cache_dir() / file).exists():
        pytest.skip(f"{source} is not cached")
    data, plan = DATASETS[source], Plan("population", 0)
    for paper in (paper for paper, stored in STORED if stored == source):
        job = cases_of(paper, data.kind, plan, "", partial(data.load, who))
        assert_stored(dict(each_study({paper: job}, None))[paper], papers.population(paper, source))


def assert_stored(tables, stored):
    for name, fresh in tables.items():
        if name in ("skipped", "tables", "_trials"):  # the last two are for summaries over people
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
        if "PhysioNet" in set(table["data"]) and "subject" in table:
            assert set(table.query("data == 'PhysioNet'")["subject"]) - {"mean"} == EVERYONE
        assert list(table) == list(tables[name.removesuffix("_control")])


@pytest.mark.parametrize("paper, source", STORED)
def test_each_data_set_has_its_own_people_and_three_to_five_core_claims(paper, source):
    tables = papers.population(paper, data=source)
    for table in tables.values():
        assert set(table["data"]) == {DATASETS[source].title} and "versions" in table.attrs
        assert (
            "subject" not in table or len(set(table["subject"]) - {"mean"}) == STORED[paper, source]
        )
    assert 3 <= getattr(papers, paper).verdicts(tables)["core"].sum() <= 5


def test_a_data_set_that_is_not_stored_lists_those_that_are():
    with pytest.raises(ValueError, match=r"'physionet-movement'; got 'bci4-2b'"):
        papers.population("yu2014", data="bci4-2b")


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
    numbers = ["estimate", "low", "high", "n", "control", "observed", "difference"]
    assert list(table) == [*words, "core", *numbers, "reading"]
    core = table[table["core"]]
    assert set(table["verdict"]) <= VERDICTS and 3 <= core["claim"].nunique() <= 5
    sets = [papers.population(paper, source) for name, source in STORED if name == paper]
    rows = pd.concat([*(getattr(papers, paper).verdicts(tables) for tables in sets), core])
    rows = rows.query("core and n >= 5").drop_duplicates(["claim", "data"])
    axes = {ax.get_title("left"): ax for ax in papers.plot_claims(paper).child_axes}
    assert set(axes) == set(rows["claim"])
    for row in rows.itertuples():
        ax = axes[row.claim]
        names = [label.get_text().rpartition(",")[0] for label in ax.get_yticklabels()]
        assert (names[0] == "the paper") == (
            paper in ("yu2014", "ortega2016") and "gap" not in row.claim
        )
        lane = names.index(row.data)
        (dots,) = [c.get_offsets() for c in ax.collections if round(c.get_offsets()[0, 1]) == lane]
        assert (len(dots), dots[:, 0].mean()) == pytest.approx((row.n, row.estimate))
        bar, _, false = [
            line.get_xdata()
            for line in ax.lines
            if line.get_transform() == ax.transData and round(line.get_ydata()[0]) == lane
        ]
        assert [*bar, false[1]] == pytest.approx([row.low, row.high, row.control])


def test_a_verdict_equals_a_plain_paired_test():
    tables = papers.population("yu2014")
    accuracy = tables["by_run"].groupby(["filter", "subject"])["balanced_accuracy"].mean()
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
        ("when_to_select", "curves", "score", ["method"], 0.5),
    ],
)
def test_no_honest_protocol_scores_on_false_labels(paper, table, score, method, chance):
    for source in (source for name, source in STORED if name == paper and "psd" not in source):
        control = papers.population(paper, source)[f"{table}_control"]
        people = control.pivot_table(score, "subject", method)
        expected = 0.5 if (paper, source) == ("majkowski2012", "bci4-2b") else chance
        # Each of a study's methods is a test of its own, on either side of chance.
        off = people.columns[stats.ttest_1samp(people, expected).pvalue < 0.01 / people.shape[1]]
        # That draw has 0.444. Eight further draws of false labels gave a mean of 0.498.
        unlucky = {"RFE"} if (paper, source) == ("head_to_head", "physionet-movement") else set()
        assert set(off) <= unlucky
