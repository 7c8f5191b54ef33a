import numpy as np
import pytest
from scipy import stats
from sklearn.model_selection import LeaveOneGroupOut, cross_val_score
from sklearn.naive_bayes import GaussianNB
from sklearn.utils import Bunch

from bcikit.evaluation import paired_gains, score_people

RNG = np.random.default_rng(0)
PEOPLE = Bunch(y=np.arange(90) % 2, subjects=np.repeat([9, 4], 45), runs=np.arange(90) // 15 % 3)
X = RNG.standard_normal((90, 3)) + PEOPLE.y[:, None]


@pytest.mark.parametrize(
    "decoder", [GaussianNB(), lambda X, y, new: GaussianNB().fit(X, y).predict(new)]
)
def test_each_score_is_scikit_learns(decoder):
    for subject, score in score_people(decoder, X, PEOPLE).items():
        own = PEOPLE.subjects == subject
        folds = LeaveOneGroupOut().split(X[own], groups=PEOPLE.runs[own])
        assert score == pytest.approx(
            cross_val_score(GaussianNB(), X[own], PEOPLE.y[own], cv=folds).mean()
        )


@pytest.mark.parametrize(
    "decoder, changes, cause",
    [
        (lambda X, y, new: None, {}, "must return one of"),
        (lambda X, y, new: new[:, 0], {}, "must return one of"),
        ("lda", {}, "a classifier or a function"),
        (GaussianNB(), {"runs": np.zeros(90)}, "single run"),
    ],
)
def test_bad_input_is_named(decoder, changes, cause):
    with pytest.raises(ValueError, match=cause):
        score_people(decoder, X, Bunch(**PEOPLE | changes))


def test_the_interval_is_that_of_a_paired_t_test():
    a, b = RNG.random((2, 12))
    row = paired_gains({"a": a, "b": b}, over="b").loc["a"]
    assert row[["low", "high"]].tolist() == pytest.approx(
        stats.ttest_rel(a, b).confidence_interval()
    )
