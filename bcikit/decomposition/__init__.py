"""New features from old: variants of PCA, signal decompositions and learnt dictionaries."""

from ._channelwise import ChannelWise
from ._dspca import DSPCA
from ._loo_pca import LeaveOneOutPCA
from ._modes import DropFastModes, emd, lmd

__all__ = ["DSPCA", "ChannelWise", "DropFastModes", "LeaveOneOutPCA", "emd", "lmd"]
