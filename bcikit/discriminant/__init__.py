"""Linear discriminant analysis (LDA) from scatter matrices: the core of every wrapper.

Predictions are those of scikit-learn's ``LinearDiscriminantAnalysis()``.
"""

from ._canonical import CanonicalDiscriminant, wilks_lambda
from ._curves import lda_error_curve, qda_error_curve
from ._loo import lda_loo_error
from ._voting import VotingLDA

__all__ = [
    "CanonicalDiscriminant",
    "VotingLDA",
    "lda_error_curve",
    "lda_loo_error",
    "qda_error_curve",
    "wilks_lambda",
]
