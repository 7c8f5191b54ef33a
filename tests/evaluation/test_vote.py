import numpy as np
import pytest

from bcikit.evaluation import VoteScorer


class Identity:
    classes_ = np.array([0, 1])

    def decision_function(self, X):
        return np.ravel(X)


@pytest.mark.parametrize(
    "scores, winner",
    [
        ([[1, 0, 0], [1, 0, 0], [0, 99, 0]], 0),  # votes beat sums
        ([[1, 0, 0], [0, 2, 0], [0, 0, 5]], 2),  # sums break a tie
        ([[3, 0, 0, 2.9], [0, 4, 0, 3.9], [0, 0, 2, 1.9]], 1),  # but only among the tied
    ],
)
def test_the_election(scores, winner):
    n = len(scores[0])
    right = [VoteScorer(n)(Identity(), scores, np.tile(np.arange(n) == k, 3)) for k in range(n)]
    assert right == [float(k == winner) for k in range(n)]


@pytest.mark.parametrize("y", [[1, 0, 0, 1, 1, 0], [1, 0, 1, 0], [1, 1, 1, 1, 1, 1]])
def test_unsorted_or_partial_choices_are_refused(y):
    with pytest.raises(ValueError, match="whole choices"):
        VoteScorer(2)(Identity(), np.zeros(len(y)), y)
