"""Linear discriminant analysis (LDA) from scatter matrices: the core of every wrapper.

Predictions are those of scikit-learn's ``LinearDiscriminantAnalysis()``.
"""

from ._canonical import CanonicalDiscriminant, wilks_lambda
from ._curves import lda_loo_curve, lda_loo_error

__all__ = ["CanonicalDiscriminant", "lda_loo_curve", "lda_loo_error", "wilks_lambda"]
