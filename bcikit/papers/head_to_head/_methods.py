"""The entrants."""

from collections.abc import Sequence
from functools import partial
from typing import Any, NamedTuple

from sklearn.decomposition import PCA
from sklearn.feature_selection import RFE, SelectKBest
from sklearn.linear_model import LogisticRegression
from sklearn.model_selection import GridSearchCV
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import FunctionTransformer, StandardScaler

from ..._study import EYES, need, own_rng
from ..._validation import channel_indices
from ...decomposition import DSPCA, ChannelWise, LeaveOneOutPCA
from ...discriminant import CanonicalDiscriminant
from ...discriminant._shrunk import ShrunkLDA
from ...features import LogVariance
from ...features._csp import FilterBankCSP
from ...preprocessing import CommonAverageReference
from ...selection import (
    GreedyChannelSelector,
    NSGA2Selector,
    NSGA2Voting,
    VariableSubsetSelector,
    correlation_sum_scores,
    welch_t_scores,
)
from ._inputs import Inputs

ALL, TANGENT, XDAWN = "all features", "tangent space", "xDAWN + tangent space"
C3_C4, FBCSP = "C3 and C4", "filter-bank CSP"
BASELINES = (ALL, "random subset", "RFE", "L1 logistic", TANGENT, FBCSP, C3_C4, XDAWN, EYES)
SEARCH: dict[str, Any] = {"pop_size": 30, "n_generations": 20, "cv": 3}
SHRINKAGE = 0.05  # of CSP's covariances, as with MNE's reg=0.05
_BLIND = ("PCA, 90% rule", "channel-wise PCA", "channel-wise DSPCA")
_K = 20  # for every method that must be told how many features to keep


class Method(NamedTuple):
    estimator: Any
    takes: str = "features"  # an attribute of Inputs
    n_channels: int | None = None  # if it is fixed, and not all
    blind: int = 0  # how many of the first steps never look at the labels


def _penalty(C: float) -> dict[str, float]:
    """Since scikit-learn 1.10, logistic regression takes the inverse of C."""
    return {"alpha": 1 / C} if hasattr(LogisticRegression(), "alpha") else {"C": C}


def for_elimination() -> LogisticRegression:
    return LogisticRegression(**_penalty(0.1))


def _lasso(scoring: str, seed: int) -> GridSearchCV:
    solver = "liblinear" if "C" in _penalty(1) else "newton-cd"
    lasso = LogisticRegression(solver=solver, random_state=seed)
    # Before scikit-learn 1.8, l1_ratio alone would leave the penalty at L2.
    lasso.set_params(**({"penalty": "l1"} if lasso.l1_ratio is None else {"l1_ratio": 1}))
    grid = [{name: [value]} for C in (0.03, 0.2, 1) for name, value in _penalty(C).items()]
    return GridSearchCV(lasso, grid, scoring=scoring, cv=3)


def tangent_space(task: str = "imagery") -> Any:
    # pyRiemann is slow to import.
    from pyriemann.estimation import Covariances, XdawnCovariances
    from pyriemann.geometry.mean import mean_riemann
    from pyriemann.tangentspace import TangentSpace

    # The mean is only a point of reference. Its first three digits take a third of the steps.
    space = TangentSpace({"mean": partial(mean_riemann, tol=0.01), "map": "riemann"})
    first = Covariances("oas") if task == "imagery" else XdawnCovariances(4, estimator="oas")
    return make_pipeline(first, space, LogisticRegression(max_iter=1000))


def _on_features(inputs: Inputs, seed: int) -> dict[str, list[Any]]:
    """Return the steps that come before the shrinkage LDA."""
    by_channel = FunctionTransformer(lambda X: X.reshape(len(X), len(inputs.channels), -1))
    flatten = FunctionTransformer(lambda X: X.reshape(len(X), -1))
    rng = own_rng(seed, inputs.raw, "random subset")
    k = min(_K, len(inputs.names))
    greedy = GreedyChannelSelector(cv=3, scoring=inputs.scoring, max_channels=8)
    return {
        ALL: [],
        "random subset": [SelectKBest(lambda X, y: rng.random(X.shape[1]), k=k)],
        "RFE": [StandardScaler(), RFE(for_elimination(), n_features_to_select=k, step=0.1)],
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


_NEEDS: dict[str, dict[str, Sequence[need.Need]]] = {
    "imagery": {
        "PCA, leave-one-out": [need.LEAVE_ONE_OUT],
        C3_C4: [need.channels(("C3", "C4"))],
        EYES: need.SEES_THE_EYES,
        **{name: [need.TWO_TASKS] for name in ("CSP", FBCSP, "L1 logistic")},
    },
    "P300": {"PCA, leave-one-out": [need.Need("fewer trials than a P300 has", lambda _: False)]},
}


def left_out(inputs: Inputs) -> dict[str, str]:
    """Return the entrants of this task that the recording cannot serve, each with the reason."""
    reasons = {name: need.unmet(needs, inputs.raw) for name, needs in _NEEDS[inputs.task].items()}
    return {name: reason for name, reason in reasons.items() if reason}


def _for_imagery(inputs: Inputs, seed: int) -> dict[str, Method]:
    voting = NSGA2Voting(len(inputs.parts), max_features=8, **SEARCH, random_state=seed)
    hands = FunctionTransformer(lambda X: X[:, channel_indices(("C3", "C4"), inputs.channels)])
    steps = [CommonAverageReference()] * inputs.average + [hands, LogVariance()]
    return {
        "NSGA-II voting": Method(make_pipeline(voting)),
        TANGENT: Method(tangent_space()[1:], "covariances", blind=1),
        FBCSP: Method(make_pipeline(FilterBankCSP(4, SHRINKAGE), ShrunkLDA()), "bands"),
        C3_C4: Method(make_pipeline(*steps, CanonicalDiscriminant()), "trials"),
        EYES: Method(make_pipeline(CanonicalDiscriminant()), "eyes", 2),
    }


def built_in(inputs: Inputs, seed: int) -> dict[str, Method]:
    """Return every method that applies to this recording."""
    methods = {
        name: Method(make_pipeline(*steps, ShrunkLDA()), blind=len(steps) * (name in _BLIND))
        for name, steps in _on_features(inputs, seed).items()
    }
    l1 = {"L1 logistic": Method(make_pipeline(StandardScaler(), _lasso(inputs.scoring, seed)))}
    if inputs.task == "P300":
        methods |= l1 | {XDAWN: Method(tangent_space("P300"), "trials")}
    else:
        methods["CSP"] = Method(make_pipeline(FilterBankCSP(6, SHRINKAGE), ShrunkLDA()), "one_band")
        methods |= l1 | _for_imagery(inputs, seed)
    lacking = left_out(inputs)
    return {name: method for name, method in methods.items() if name not in lacking}
