from sklearn.utils.estimator_checks import parametrize_with_checks

from bcikit.decomposition import DSPCA, LeaveOneOutPCA
from bcikit.discriminant import CanonicalDiscriminant
from bcikit.selection import VariableSubsetSelector


@parametrize_with_checks(
    [
        CanonicalDiscriminant(),
        VariableSubsetSelector(),
        VariableSubsetSelector(None),
        LeaveOneOutPCA(),
        DSPCA(2),
    ]
)
def test_scikit_learns_checks(estimator, check):
    check(estimator)
