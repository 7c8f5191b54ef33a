"""The entrants."""

from typing import Any, NamedTuple

from sklearn.decomposition import PCA
from sklearn.feature_selection import RFE, SelectKBest
from sklearn.linear_model import LogisticRegression
from sklearn.model_selection import GridSearchCV
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import FunctionTransformer, StandardScaler

from ...decomposition import DSPCA, ChannelWise, LeaveOneOutPCA
from ...discriminant import CanonicalDiscriminant
from ...discriminant._shrunk import ShrunkLDA
from ...features import LogVariance
from ...preprocessing import CommonAverageReference
from ...selection import (
    GreedyChannelSelector,
    NSGA2Selector,
    NSGA2Voting,
    VariableSubsetSelector,
    correlation_sum_scores,
    welch_t_scores,
)
from .._csp import FilterBankCSP
from .._eyes import EYES, beside_the_eyes
from .._recordings import own_rng
from ._inputs import BANDS, Inputs

ALL, TANGENT, XDAWN = "all features", "tangent space", "xDAWN + tangent space"
C3_C4, FBCSP = "C3 and C4", "filter-bank CSP"
BASELINES = (ALL, "random subset", "RFE", "L1 logistic", TANGENT, FBCSP, C3_C4, XDAWN, EYES)
SEARCH: dict[str, Any] = {"pop_size": 30, "n_generations": 20, "cv": 3}
_BLIND = ("PCA, 90% rule", "channel-wise PCA", "channel-wise DSPCA")
_K = 20  # for every method that must be told how many features to keep


class Method(NamedTuple):
    estimator: Any
    takes: str = "features"  # an attribute of Inputs
    n_channels: int | None = None  # if it is fixed, and not all
    blind: int = 0  # how many of the first steps never look at the labels


def tangent_space(task: str = "imagery") -> Any:
    # pyRiemann is slow to import.
    from pyriemann.estimation import Covariances, XdawnCovariances
    from pyriemann.tangentspace import TangentSpace

    first = Covariances("oas") if task == "imagery" else XdawnCovariances(4, estimator="oas")
    return make_pipeline(first, TangentSpace(), LogisticRegression(max_iter=1000))


def _on_features(inputs: Inputs, seed: int) -> dict[str, list[Any]]:
    """Return the steps that come before the shrinkage LDA."""
    by_channel = FunctionTransformer(lambda X: X.reshape(len(X), len(inputs.channels), -1))
    flatten = FunctionTransformer(lambda X: X.reshape(len(X), -1))
    rng, k = own_rng(seed, inputs.raw, "random subset"), min(_K, len(inputs.names))
    greedy = GreedyChannelSelector(cv=3, scoring=inputs.scoring, max_channels=8)
    return {
        ALL: [],
        "random subset": [SelectKBest(lambda X, y: rng.random(X.shape[1]), k=k)],
        "RFE": [StandardScaler(), RFE(LogisticRegression(C=0.1), n_features_to_select=k, step=0.1)],
        "t ranking": [SelectKBest(welch_t_scores, k=k)],
        "S ranking": [SelectKBest(correlation_sum_scores, k=k)],
        "variable subsets": [VariableSubsetSelector()],
        "PCA, 90% rule": [PCA(0.9)],
        "PCA, leave-one-out": [LeaveOneOutPCA()],
        "channel-wise LDA": [by_channel, ChannelWise(CanonicalDiscriminant()), flatten],
        "channel-wise PCA": [by_channel, ChannelWise(PCA(3)), flatten],
        "channel-wise DSPCA": [by_channel, ChannelWise(DSPCA(3, tol=0.01)), flatten],
        "greedy channels": [by_channel, greedy],
        "NSGA-II": [NSGA2Selector(k, **SEARCH, random_state=seed)],
    }


def built_in(inputs: Inputs, seed: int) -> dict[str, Method]:
    """Return every method that applies to this recording."""
    methods = {
        name: Method(make_pipeline(*steps, ShrunkLDA()), blind=len(steps) * (name in _BLIND))
        for name, steps in _on_features(inputs, seed).items()
    }
    lasso = LogisticRegression(solver="liblinear", random_state=seed)
    # Before scikit-learn 1.8, l1_ratio alone would leave the penalty at L2.
    lasso.set_params(**({"penalty": "l1"} if lasso.l1_ratio is None else {"l1_ratio": 1}))
    tuned = GridSearchCV(lasso, {"C": [0.03, 0.2, 1]}, scoring=inputs.scoring, cv=3)
    l1 = {"L1 logistic": Method(make_pipeline(StandardScaler(), tuned))}
    if inputs.task == "P300":
        # An SVM for each of 1,000 trials takes too long, and a vote gives no score for an AUC.
        del methods["PCA, leave-one-out"]
        return methods | l1 | {XDAWN: Method(tangent_space("P300"), "trials")}
    voting = NSGA2Voting(len(BANDS), max_features=8, **SEARCH, random_state=seed)
    methods |= {"CSP": Method(make_pipeline(FilterBankCSP(6), ShrunkLDA()), "one_band")} | l1
    methods["NSGA-II voting"] = Method(make_pipeline(voting))
    methods[TANGENT] = Method(tangent_space()[1:], "covariances", blind=1)
    methods[FBCSP] = Method(make_pipeline(FilterBankCSP(4), ShrunkLDA()), "bands")
    if {"C3", "C4"} <= set(inputs.channels):
        hands = [inputs.channels.index(name) for name in ("C3", "C4")]
        steps = CommonAverageReference(), FunctionTransformer(lambda X: X[:, hands]), LogVariance()
        methods[C3_C4] = Method(make_pipeline(*steps, CanonicalDiscriminant()), "trials")
    if beside_the_eyes(inputs.raw):
        methods[EYES] = Method(make_pipeline(CanonicalDiscriminant()), "eyes", 2)
    return methods
