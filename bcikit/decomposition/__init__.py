"""New features from old: variants of PCA, signal decompositions and learnt dictionaries."""

from ._channelwise import ChannelWise
from ._dspca import DSPCA
from ._ksvd import KSVD, BagOfAtoms, sparse_code
from ._loo_pca import LeaveOneOutPCA
from ._modes import DropFastModes, emd, lmd

__all__ = [
    "DSPCA",
    "KSVD",
    "BagOfAtoms",
    "ChannelWise",
    "DropFastModes",
    "LeaveOneOutPCA",
    "emd",
    "lmd",
    "sparse_code",
]
