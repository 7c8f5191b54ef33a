"""What selection buys: the score with a few electrodes, for each way of choosing them."""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np
import pandas as pd
from sklearn.preprocessing import scale

from ..._scores import quick_score
from ..._study import own_rng
from ..._validation import Array, OptionalNames, as_spelled, channel_indices, check_choice
from ...discriminant._shrunk import ShrunkLDA
from ...features._csp import csp_filters
from ...selection import GreedyChannelSelector, NSGA2Voting, welch_t_scores
from ...selection._base import best_first
from ._inputs import Inputs
from ._methods import SEARCH, SHRINKAGE, for_elimination

USUAL = "usual electrodes"
GREEDY = "greedy channels"
SIZES = (2, 4, 8, 16)
# Outwards from the hand areas, in left and right pairs; and from the P300's midline.
_USUAL = {
    "imagery": """C3 C4 CP3 CP4 FC3 FC4 Cz CPz C1 C2 C5 C6 CP1 CP2 FC1 FC2 CP5 CP6 FC5 FC6 P3 P4
        FCz Pz F3 F4""",
    "P300": "Pz Cz PO7 PO8 Fz Oz P3 P4 C3 C4 CP1 CP2 PO3 PO4 O1 O2 P7 P8",
}
_BySize = dict[int, Array]  # for each number of channels, those that are chosen


class _Choices:
    """Each way of choosing, on one training set. All return the channels for each size."""

    def __init__(
        self, inputs: Inputs, y: Array, train: Array, sizes: Sequence[int], seed: int
    ) -> None:
        self.inputs = inputs
        self.y = y[train]
        self.train = train
        self.sizes = sizes
        self.seed = seed
        self.columns = inputs.features[train]
        self.X = self.columns.reshape(len(train), len(inputs.channels), -1)

    def _first(self, order: Sequence[int] | Array) -> _BySize:
        return {k: np.sort(order[:k]) for k in self.sizes if k <= len(order)}

    def t_ranking(self) -> _BySize:
        t = welch_t_scores(self.columns, self.y)
        return self._first(best_first(t.reshape(self.X.shape[1:]).max(axis=1)))

    def elimination(self) -> _BySize:
        """Keep dropping the quarter of the channels with the smallest weights."""
        order = np.arange(self.X.shape[1])
        left = order.copy()
        while len(left) > 2:
            columns = scale(self.X[:, left].reshape(len(self.X), -1))
            weights = for_elimination().fit(columns, self.y).coef_ ** 2
            by_channel = weights.sum(axis=0).reshape(len(left), -1).sum(axis=1)
            order[: len(left)] = left[best_first(by_channel)]
            left = order[: 3 * len(left) // 4].copy()
        return self._first(order)

    def greedy(self) -> _BySize:
        search = GreedyChannelSelector(
            cv=3, scoring=self.inputs.scoring, max_channels=max(self.sizes)
        )
        return self._first(search.fit(self.X, self.y).order_)

    def evolution(self) -> _BySize:
        """OPT2 with channels as voters. It may use fewer than it is allowed."""
        width = self.X.shape[2]
        search = partial(NSGA2Voting, width, **SEARCH, random_state=self.seed)
        return {
            k: np.flatnonzero(search(max_features=k).fit(self.columns, self.y).support_[::width])
            for k in self.sizes
        }

    def patterns(self) -> _BySize:
        """Take the strongest channels of the two extreme CSP patterns in turn."""
        products = self.inputs.one_band[self.train, 0]
        patterns = np.linalg.pinv(csp_filters(products, self.y, shrinkage=SHRINKAGE))
        in_turn = np.column_stack([best_first(np.abs(one)) for one in patterns[:2]]).ravel()
        return self._first(pd.unique(in_turn))

    def at_random(self) -> _BySize:
        rng = own_rng(self.seed, self.inputs.raw, f"electrodes {self.train.sum()}")
        return self._first(rng.permutation(self.X.shape[1]))

    def usual(self) -> _BySize:
        cap = self.inputs.channels
        usual = _USUAL[self.inputs.task].split()
        return self._first(channel_indices(as_spelled(usual, cap), cap))


_WAYS: dict[str, Callable[[_Choices], _BySize]] = {
    "t ranking": _Choices.t_ranking,
    "RFE": _Choices.elimination,
    GREEDY: _Choices.greedy,
    "NSGA-II voting": _Choices.evolution,
    "CSP patterns": _Choices.patterns,
    "random": _Choices.at_random,
    USUAL: _Choices.usual,
}
_ONLY_IMAGERY = ("NSGA-II voting", "CSP patterns")


def score_budgets(
    inputs: Inputs,
    y: Array,
    seed: int,
    methods: OptionalNames = None,
    sizes: Sequence[int] = SIZES,
) -> pd.DataFrame:
    ways = [way for way in _WAYS if inputs.task == "imagery" or way not in _ONLY_IMAGERY]
    if len(inputs.labels) > 2:  # CSP takes two classes
        ways.remove("CSP patterns")
    for way in methods or ():
        check_choice(f"Each of methods (for {inputs.task})", way, ways)
    n_all = len(inputs.channels)
    rows = []
    sizes = [k for k in sizes if k < n_all]

    def score(keep: Array, train: Array, test: Array) -> float:
        X = inputs.features if len(keep) == n_all else inputs.values(keep).reshape(len(y), -1)
        return quick_score(inputs.scoring, ShrunkLDA().fit(X[train], y[train]), X[test], y[test])

    for fold in inputs.folds:
        choices = _Choices(inputs, y, fold[0], sizes, seed)
        with_all = score(np.arange(n_all), *fold)
        for way in methods or ways:
            for k, keep in (_WAYS[way](choices) if sizes else {}).items():
                names = ", ".join(inputs.channels[i] for i in keep)
                rows.append((inputs.task, way, k, score(keep, *fold), names))
            rows.append((inputs.task, way, n_all, with_all, ""))
    folds = pd.DataFrame(rows, columns=["task", "method", "n_channels", "score", "selected"])
    summary = {"score": "mean", "selected": lambda names: ", ".join(filter(None, names))}
    return folds.groupby(["task", "method", "n_channels"], as_index=False, sort=False).agg(summary)
