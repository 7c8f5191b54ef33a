from sklearn.utils.estimator_checks import parametrize_with_checks

from bcikit.decomposition import DSPCA, KSVD, BagOfAtoms, LeaveOneOutPCA
from bcikit.discriminant import CanonicalDiscriminant, VotingLDA
from bcikit.selection import NSGA2Selector, NSGA2Voting, VariableSubsetSelector

SEARCH = {"pop_size": 8, "n_generations": 2, "cv": 3, "random_state": 0}
ON_MATRICES = [
    BagOfAtoms(dictionary=KSVD(3, 2, max_iter=3), n_nonzero=2, random_state=0),
    CanonicalDiscriminant(),
    DSPCA(2),
    KSVD(3, 2, max_iter=3, random_state=0),
    LeaveOneOutPCA(),
    NSGA2Selector(**SEARCH),
    NSGA2Voting(select="voters", **SEARCH),
    NSGA2Voting(select="inputs", **SEARCH),
    VariableSubsetSelector(),
    VariableSubsetSelector(None),
    VotingLDA(),
]


@parametrize_with_checks(ON_MATRICES)
def test_scikit_learns_checks(estimator, check):
    check(estimator)
