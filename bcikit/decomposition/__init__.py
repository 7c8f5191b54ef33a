"""New features from old: variants of PCA, signal decompositions and learnt dictionaries."""

from ._loo_pca import LeaveOneOutPCA

__all__ = ["LeaveOneOutPCA"]
