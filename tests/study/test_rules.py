"""The rules alone, on numbers whose truth is known."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from bcikit import papers
from bcikit._study._rules import Scores, scores
from bcikit._study._verdicts import SIMULATED, Claim, describe, verdict_table
from bcikit.papers import reported, show_verdicts

HOLDS, FAILS, UNSURE = "holds", "does not hold", "inconclusive"


def gains(true, false=None, rival=0.0):
    """Scores in which "a" leads "b" by these amounts, and "b" leads its control by ``rival``."""

    def table(gain, b):
        return pd.DataFrame({"a": b + np.asarray(gain, dtype=float), "b": b}).rename_axis("subject")

    return Scores(table(true, rival), None if false is None else table(false, 0.0), "accuracy")


def around(low, high, n=5):
    """Return n values whose 95% interval is (low, high)."""
    z = stats.zscore(np.arange(n), ddof=1) * np.sqrt(n) / stats.t.ppf(0.975, n - 1)
    return (low + high) / 2 + z * (high - low) / 2


@pytest.mark.parametrize(
    "interval, beats, as_good",
    [
        ((0.03, 0.06), HOLDS, HOLDS),
        ((0.001, 0.01), HOLDS, HOLDS),
        ((-0.20, 0.26), UNSURE, UNSURE),
        ((-0.01, 0.05), UNSURE, HOLDS),
        ((-0.021, -0.012), FAILS, UNSURE),
        ((-0.01, 0.01), FAILS, HOLDS),
        ((-0.04, 0.01), FAILS, UNSURE),
        ((-0.05, -0.04), FAILS, FAILS),
    ],
)
def test_refuted_and_unknown_are_told_apart(interval, beats, as_good):
    score = gains(around(*interval), np.zeros(5), rival=0.2)
    assert score.beats("a", "b", 0.02).interval[1:] == pytest.approx(interval)
    assert score.beats("a", "b", 0.02).verdict == beats
    assert score.as_good("a", "b", 0.02).verdict == as_good


@pytest.mark.parametrize(
    "interval, verdict",
    [
        ((1.1, 1.9), HOLDS),
        ((0.9, 1.9), UNSURE),
        ((0, 3), UNSURE),
        ((2.1, 3), FAILS),
        ((0, 0.9), FAILS),
    ],
)
def test_a_value_in_a_range(interval, verdict):
    assert gains(around(*interval)).within("a", 1, 2).verdict == verdict


@pytest.mark.parametrize("met, n, verdict", [(5, 5, UNSURE), (6, 6, HOLDS), (0, 6, FAILS)])
def test_a_share_of_few_people_is_not_certain(met, n, verdict):
    # With a true share of one half, five of five has the chance 1 / 32, which is over 2.5%.
    share = Scores(pd.DataFrame({"a": np.arange(n) < met}), None, "share")
    assert share.within("a", 0.5, 1).verdict == verdict


@pytest.mark.parametrize("n", [1, 2, 4])
@pytest.mark.parametrize("gain", [0.4, -0.4])
def test_under_five_people_decide_nothing_and_are_listed(n, gain):
    few = gains(gain + np.arange(n) / 1000, np.zeros(n), rival=0.3)
    found = few.beats("a", "b", 0.02), few.as_good("a", "b", 0.02), few.within("a", 0, 9)
    assert {finding.verdict for finding in found} == {UNSURE}
    assert all(f"{value:+.3f}" in describe(found[0]) for value in found[0].values)


@pytest.mark.parametrize(
    "interval, verdict", [((-0.021, -0.012), UNSURE), ((-0.015, -0.005), HOLDS)]
)
def test_a_certain_loss_is_said_in_words(interval, verdict):
    found = gains(around(*interval), np.zeros(5), 0.2).as_good("a", "b", 0.02)
    assert found.verdict == verdict
    assert f"worse, by {-interval[1]:.3f} to {-interval[0]:.3f}" in describe(found)


@pytest.mark.parametrize(
    "false, judged, verdict",
    [
        ((-0.01, 0.01), (0.07, 0.09), HOLDS),
        ((-0.10, 0.26), (0.07, 0.09), HOLDS),  # a noisy control has no say
        ((0.01, 0.02), (0.06, 0.07), HOLDS),
        ((0.075, 0.085), (-0.005, 0.005), FAILS),
        ((-0.03, -0.02), (0.10, 0.11), HOLDS),
    ],
)
def test_the_control_corrects_and_does_not_veto(false, judged, verdict):
    score = gains(around(0.07, 0.09), around(*false))
    found = score.beats("a", "b", 0.02)
    assert (found.verdict, found.interval[1:]) == (verdict, pytest.approx(judged))
    assert ("judge the difference" in describe(found)) == (judged != (0.07, 0.09))
    overfitting = score.uncorrected().beats("a", "b", 0.02)
    assert overfitting.verdict == HOLDS and overfitting.control[1:] == pytest.approx(false)


@pytest.mark.parametrize("false, rival", [(None, 0.2), (np.zeros(5), 0.0), (np.zeros(5), 0.02)])
def test_being_as_good_as_a_rival_at_chance_is_no_merit(false, rival):
    assert gains(around(0, 0.01), false, rival).as_good("a", "b", 0.03).verdict == UNSURE


DRAWS = 600
NULLS = {
    "no gain": lambda e: gains(e[0], e[1]).beats("a", "b", 0.02),
    "no gain, no control": lambda e: gains(e[0]).beats("a", "b", 0.02),
    "a leak on any labels": lambda e: gains(0.3 + e[0], 0.3 + e[1]).beats("a", "b", 0.02),
    "chance": lambda e: gains(e[0], e[1]).beats_chance("a", 0.02),
    "a loss of the margin": lambda e: gains(e[0] - 0.03, e[1], 0.3).as_good("a", "b", 0.03),
    "both at chance": lambda e: gains(e[0] / 10, e[1] / 10, e[2]).as_good("a", "b", 0.03),
    "on the range's edge": lambda e: gains(e[0]).within("a", 0, 9),
}


@pytest.mark.parametrize("n", [5, 96])
@pytest.mark.parametrize("null", NULLS)
def test_with_no_true_effect_at_most_one_draw_in_twenty_holds(null, n):
    # Scores of 45 trials each, so that they are as coarse as real ones.
    noise = np.random.default_rng(n).binomial(45, 0.5, (DRAWS, 3, n)) / 45 - 0.5
    assert np.mean([NULLS[null](draw).verdict == HOLDS for draw in noise]) <= 0.05


def test_a_planted_effect_is_found_in_96_people_and_seldom_refuted_in_five():
    noise = np.random.default_rng(0).normal(0, 0.07, (200, 2, 96))
    many, few = (
        [gains(0.04 + true[:n], false[:n]).beats("a", "b", 0.02).verdict for true, false in noise]
        for n in (96, 5)
    )
    assert many.count(HOLDS) >= 190 and few.count(FAILS) <= 10 and few.count(UNSURE) > 100


@given(st.lists(st.integers(-45, 45), min_size=2, max_size=20))
def test_the_interval_is_students_and_turns_with_the_comparison(counts):
    score = gains(np.array(counts) / 45)
    ab, ba = score.beats("a", "b", 0.02), score.beats("b", "a", 0.02)
    assert ab.interval.low == pytest.approx(-ba.interval.high)
    assert score.beats("b", "a", 0.02, lower=True).interval == ab.interval
    assert (ab.verdict, ba.verdict) != (HOLDS, HOLDS)
    if len(set(counts)) > 1:
        expected = stats.ttest_1samp(np.array(counts) / 45, 0).confidence_interval()
        assert ab.interval[1:] == pytest.approx(expected, abs=1e-9)


TIDY = pd.DataFrame({"subject": np.repeat(["S1", "S2"], 4), "method": list("aabb") * 2, "auc": 0.5})


def test_repeats_are_not_cases():
    assert len(scores({"t": TIDY}, "t", "auc", "method").beats("a", "b", 0.02).values) == 2


@pytest.mark.parametrize(
    "tables, named",
    [
        ({"t": TIDY.assign(auc=TIDY["auc"].mask(TIDY.index == 5))}, "S2"),
        ({"t": TIDY.assign(auc=TIDY["auc"].mask(TIDY.index == 5, np.inf))}, "S2"),
        ({"t": TIDY[:6]}, "S2"),
        ({"t": TIDY, "t_control": TIDY[:4]}, "S2"),
        ({"t": TIDY.query("method == 'a'")}, "'b'"),
        ({"other": TIDY}, "'t'"),
    ],
)
def test_a_missing_value_is_an_error(tables, named):
    with pytest.raises(ValueError, match=named):
        scores(tables, "t", "auc", "method").beats("a", "b", 0.02)


@pytest.mark.parametrize("data", ["simulated", "PhysioNet"])
def test_simulated_rows_get_a_caution(data):
    table = verdict_table([Claim("claim", "1", gains([1, 2]).beats("a", "b", 0.02), data=data)])
    assert (SIMULATED in show_verdicts(table).data) == (data == "simulated")


@pytest.mark.parametrize(
    "paper, claim, words",
    [
        ("yu2014", "CAR beats CSP", "inconclusive: accuracy gained is +0.060 (-0.009 to +0.129)"),
        (
            "ortega2016",
            "OPT1 is as good as OPT0",
            "not hold: kappa gained is -0.112 (-0.156 to -0.069)",
        ),
    ],
)
def test_a_papers_own_people_are_judged_by_the_same_rule(paper, claim, words):
    table = getattr(papers, paper).verdicts(papers.population(paper))
    assert words in table.set_index("claim")["paper"][claim]


def test_an_unknown_paper_lists_the_known():
    with pytest.raises(ValueError, match="dias2009"):
        reported("dias")


def test_a_reading_says_what_the_verdict_alone_would_hide():
    noise = 0.001 * np.random.default_rng(0).standard_normal((2, 30))
    true, false = (
        pd.DataFrame({"a": gain + row, "b": 0.0}) for gain, row in zip((0.016, 0.1), noise)
    )
    assert Scores(true, None, "score").beats("a", "b", 0.02).reading == "holds, but is small"
    overfitting = Scores(true, false, "gap").uncorrected().beats("a", "b", 0.01)
    assert (overfitting.verdict, overfitting.reading) == ("holds", "holds, on noise too")
    assert overfitting.by_papers_scoring().reading == "not judged"
    corrected = Scores(true, false, "score").beats("a", "b", 0.01)
    row = verdict_table([Claim("a beats b", "", corrected)]).iloc[0]
    shown = row[["observed", "control", "difference", "estimate"]].tolist()
    assert shown == pytest.approx([0.016, 0.1, -0.084, -0.084], abs=0.001)
