import numpy as np
import pytest
from scipy import stats

from bcikit.papers import _claims as claims
from bcikit.papers import reported, show_verdicts


@pytest.mark.parametrize("met, verdict", [(0, "does not hold"), (1, "partly"), (3, "holds")])
def test_share(met, verdict):
    assert claims.by_share(np.arange(4) < met, "draws").verdict == verdict


@pytest.mark.parametrize(
    "differences, margin, verdict",
    [
        ([1, 1.1, 1.2], 0, "holds"),
        ([0, 2, 1], 0, "partly"),
        ([-1, 2, 1], 0, "does not hold"),
        ([5], 0, "partly"),
        ([0, 0, 0], 0, "does not hold"),
        ([-1, -1.1, -1.2], 0, "does not hold"),
        ([-1, -1.1, -1.2], 2, "holds"),
    ],
)
def test_difference(differences, margin, verdict):
    assert claims.by_difference(differences, "gain", margin=margin).verdict == verdict


def test_the_interval_is_students():
    low, high = stats.ttest_1samp([1, 4, 2, 8], 0).confidence_interval()
    assert f"({low:+.2f} to {high:+.2f})" in claims.by_difference([1, 4, 2, 8], "gain").ours


@pytest.mark.parametrize("value, verdict", [(9, "holds"), (13, "partly"), (5, "does not hold")])
def test_closeness(value, verdict):
    assert claims.by_closeness([value], 10, 2).verdict == verdict


@pytest.mark.parametrize("data", ["simulated", "PhysioNet"])
def test_simulated_rows_get_a_caution(data):
    table = claims.verdict_table([("claim", "1", data, claims.by_share([True], "draws"))])
    assert (claims.SIMULATED in show_verdicts(table).data) == (data == "simulated")


def test_an_unknown_paper_lists_the_known():
    with pytest.raises(ValueError, match="dias2009"):
        reported("dias")
