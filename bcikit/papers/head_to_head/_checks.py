"""Two checks of the comparison itself: how the folds are drawn, and how CSP is run."""

import re

import numpy as np
import pandas as pd
from sklearn.base import clone
from sklearn.model_selection import StratifiedKFold
from sklearn.pipeline import make_pipeline

from ..._folds import Fold
from ..._scores import quick_score
from ..._study import own_rng
from ..._validation import Array, Rng
from ...discriminant._shrunk import ShrunkLDA
from ...features._csp import FilterBankCSP
from ._compare import prepare
from ._inputs import Inputs
from ._methods import ALL, FBCSP, SHRINKAGE, TANGENT, built_in

WHOLE, SHUFFLED, EVENED = "whole runs", "shuffled", "shuffled, equal classes in each run"


def _evened(y: Array, runs: Array, rng: Rng) -> Array:
    """Return the places of as many trials as can be kept with equal classes in every run."""
    kept = []
    for run in np.unique(runs):
        classes = [np.flatnonzero((runs == run) & (y == label)) for label in np.unique(y)]
        kept += [rng.choice(rows, min(map(len, classes)), replace=False) for rows in classes]
    return np.sort(np.concatenate(kept))


def score_folds(inputs: Inputs, y: Array, seed: int) -> pd.DataFrame:
    """Return three decoders' AUC on whole runs, and on five shuffled folds, as MOABB draws them."""
    rng = own_rng(seed, inputs.raw, "shuffled folds")
    methods = built_in(inputs, seed)
    splitter = StratifiedKFold(5, shuffle=True, random_state=int(rng.integers(2**31)))
    folds: list[tuple[Fold, dict[str, Array | slice]]]
    folds = [(fold, {WHOLE: slice(None)}) for fold in inputs.folds]
    for train, test in splitter.split(y, y):
        evened = _evened(y[train], inputs.runs[train], rng)
        folds.append(((train, test), {SHUFFLED: slice(None), EVENED: evened}))
    rows = []
    for name in (ALL, "CSP", TANGENT):
        rest = methods[name].estimator[methods[name].blind :]
        for (train, test), ways in folds:
            seen, unseen, _ = prepare(name, methods[name], inputs, train, test)
            for way, used in ways.items():
                model = clone(rest).fit(seen[used], y[train][used])
                rows.append((name, way, quick_score("roc_auc", model, unseen, y[test])))
    table = pd.DataFrame(rows, columns=["method", "folds", "auc"])
    return table.groupby(["method", "folds"], as_index=False, sort=False).mean()


def score_csp(inputs: Inputs, y: Array) -> pd.DataFrame:
    """Score CSP without shrinkage, and with it on the rows of electrodes over the motor cortex."""
    ways = {
        "CSP, no shrinkage": (FilterBankCSP(6), inputs.one_band),
        f"{FBCSP}, no shrinkage": (FilterBankCSP(4), inputs.bands),
    }
    motor = [
        i for i, name in enumerate(inputs.channels) if re.fullmatch(r"(?i)(FC|C|CP)[\dz]", name)
    ]
    if len(motor) > 1:
        products = inputs.one_band[:, :, motor][..., motor]
        ways["CSP, motor electrodes"] = FilterBankCSP(6, SHRINKAGE), products
    rows = []
    for name, (csp, X) in ways.items():
        for train, test in inputs.folds:
            model = make_pipeline(csp, ShrunkLDA()).fit(X[train], y[train])
            rows.append((name, quick_score(inputs.scoring, model, X[test], y[test])))
    table = pd.DataFrame(rows, columns=["method", "score"])
    return table.groupby("method", as_index=False, sort=False).mean()
