import numpy as np
import pandas as pd
import pytest

from bcikit.evaluation import compare_repeats


def test_a_case_worked_by_hand():
    table = compare_repeats(pd.DataFrame(np.arange(15).reshape(3, 5).T))
    assert table["mean_rank"].tolist() == [3, 8, 13]
    assert table["kruskal_p"][0] == pytest.approx(np.exp(-12.5 / 2))  # H = 12.5 on 2 degrees
    assert table["half_width"][0] == pytest.approx(3.314, abs=1e-3)  # tabulated q(0.05, 3, inf)
    assert table["in_best"].tolist() == [False, True, True]


def test_equal_methods_are_seldom_told_apart():
    rng = np.random.default_rng(0)
    alarms = [not compare_repeats(rng.random((15, 6)))["in_best"].all() for _ in range(200)]
    assert 0.005 < np.mean(alarms) < 0.09


def test_constant_and_two_valued_scores():
    table = compare_repeats(pd.DataFrame({"fixed": [0.3] * 40, "coin": [0, 1] * 20}))
    assert np.isnan(table["normal_p"][0]) and table["normal_p"][1] < 0.01
    assert compare_repeats(np.ones((3, 2)))["kruskal_p"][0] == 1
