"""The selector on synthetic pairs and on slow potentials, scored the paper's way and honestly."""

from collections.abc import Iterable, Sequence
from functools import partial
from itertools import product

import numpy as np
import pandas as pd
from sklearn.model_selection import LeaveOneOut
from sklearn.pipeline import make_pipeline

from ..._folds import make_folds
from ..._progress import map_jobs
from ..._recorded import loaded
from ..._scores import balanced_accuracy
from ..._study import EYES, HANDS, Raw, for_each
from ..._validation import Array, Names, check_choice, check_count
from ...datasets import make_correlated_pairs
from ...datasets._layouts import LAYOUTS
from ...discriminant import CanonicalDiscriminant
from ...discriminant._canonical import wilks_of
from ...evaluation import audit
from ...features import SlowPotentials
from ...preprocessing import cut_trials
from ...preprocessing._held_out import held_out, sessions_of
from ...selection import VariableSubsetSelector

CHANNELS = LAYOUTS[9]
CASES = ((40, 6), (40, 12), (79, 6), (79, 12))
BOTH, STEP_2 = "steps 1+2", "step 2 only"
_COLUMNS = ["window", "method", "error", "n_selected", "selected"]
_Rows = list[dict[str, object]]


def _fit_both(X: Array, y: Array, delta: float = 0.8) -> dict[str, VariableSubsetSelector]:
    both = VariableSubsetSelector(delta).fit(X, y)
    # The paper's figures follow both curves over the same sizes. That is also the fair race:
    # the more subsets one tries, the lower their lowest error falls by luck.
    alone = VariableSubsetSelector(None, max_features=both.n_components_).fit(X, y)
    return {BOTH: both, STEP_2: alone}


def error_curves(X: Array, y: Array, delta: float = 0.8) -> pd.DataFrame:
    """Return the curves of Figures 1 and 3: ``method``, ``n_features`` and ``error``."""
    rows = [
        (method, f, error)
        for method, selector in _fit_both(X, y, delta).items()
        for f, error in enumerate(selector.errors_, start=1)
    ]
    return pd.DataFrame(rows, columns=["method", "n_features", "error"])


def _one_draw(seed: int, control: bool, job: tuple[tuple[int, int], int]) -> list[_Rows]:
    """Return the rows for the true labels and, with ``control``, those for false ones."""
    (p, q), draw = job
    rng = np.random.default_rng([seed, p, q, draw])
    X, y, role = make_correlated_pairs(1080, p, q, random_state=rng)
    # The paper's 80 samples; the other 1,000 show what the selection is really worth.
    seen = np.concatenate([np.flatnonzero(y == label)[:40] for label in (0, 1)])
    X, true, X_new, y_new = X[seen], y[seen], np.delete(X, seen, axis=0), np.delete(y, seen)
    delta = 0.85 if (p, q) == (40, 6) else 0.8  # as noted in Figure 1

    def row(y: Array, method: str, selector: VariableSubsetSelector) -> dict[str, object]:
        chosen = selector.support_
        model = CanonicalDiscriminant().fit(X[:, chosen], y)
        wilks = wilks_of(model, X[:, chosen])
        return {
            "case": f"p={p}, q={q}",
            "p": p,
            "draw": draw,
            "method": method,
            "n_ranked": len(selector.order_),
            "n_selected": chosen.sum(),
            "relevant_found": chosen[role != "irrelevant"].mean(),
            "predominant_found": chosen[role == "predominant"].mean(),
            "error": selector.errors_.min(),
            "new_error": np.mean(model.predict(X_new[:, chosen]) != y_new),
            "wilks": wilks.statistic,
            "wilks_critical": wilks.critical,
            "data": "synthetic",
        }

    labels = [true, rng.permutation(true)] if control else [true]
    return [[row(y, *fitted) for fitted in _fit_both(X, y, delta).items()] for y in labels]


def draws(
    cases: Sequence[tuple[int, int]], n_draws: int, seed: int, control: bool, n_jobs: int | None
) -> list[pd.DataFrame]:
    """Return ``synthetic_cases`` for any (p, q), and with ``control`` the same on false labels."""
    check_count("n_draws", n_draws)
    jobs = list(product(cases, range(n_draws)))
    results = map_jobs(partial(_one_draw, seed, control), jobs, "Draws", n_jobs)
    return [pd.DataFrame([row for rows in table for row in rows]) for table in zip(*results)]


def synthetic_cases(
    n_draws: int = 100, *, random_state: int = 0, n_jobs: int | None = None
) -> pd.DataFrame:
    """Run the four synthetic cases of section 4 many times, with and without step 1.

    Returns one row for each ``case``, ``draw`` and ``method``. ``error`` is the paper's
    leave-one-out minimum; ``new_error`` is the same model's error on 1,000 fresh samples.

    Examples
    --------
    >>> synthetic_cases(n_draws=1)["case"].unique().tolist()
    ['p=40, q=6', 'p=40, q=12', 'p=79, q=6', 'p=79, q=12']
    """
    return draws(CASES, n_draws, random_state, False, n_jobs)[0]


def slow_windows(
    raw: Raw, labels: Names, channels: Names, windows: Iterable[int]
) -> tuple[list[pd.DataFrame], Array, Array]:
    sfreq = raw.info["sfreq"]
    raw = loaded(raw, channels)
    raw.filter(0.5, 60 if sfreq > 120 else None, method="iir", verbose=False)
    trials, y, runs = cut_trials(raw, labels, 0, 4, channels=channels)
    steps = [SlowPotentials(sfreq, window, ch_names=channels) for window in windows]
    return [step.set_output(transform="pandas").fit_transform(trials) for step in steps], y, runs


def features(
    raw: Raw, window: int = 0, *, labels: Names = HANDS, channels: Names = CHANNELS
) -> tuple[pd.DataFrame, Array, Array]:
    """Return ``X``, ``y`` and ``runs`` for one of the four seconds, as in section 2.2."""
    check_choice("window", window, range(4))
    (X,), y, runs = slow_windows(raw, labels, channels, [window])
    return X, y, runs


def papers_way(windows: Sequence[pd.DataFrame], y: Array) -> pd.DataFrame:
    rows = []
    for window, X in enumerate(windows):
        for method, selector in _fit_both(X, y).items():
            chosen = selector.get_feature_names_out()
            rows.append((window, method, selector.errors_.min(), len(chosen), ", ".join(chosen)))
    return pd.DataFrame(rows, columns=_COLUMNS)


def time_windows(
    recordings: Iterable[Raw], *, labels: Names = HANDS, n_jobs: int | None = None
) -> pd.DataFrame:
    """Return Figure 2: the paper's error, and the chosen variables, by subject and ``window``."""

    def protocol(raw: Raw) -> pd.DataFrame:
        return papers_way(*slow_windows(raw, labels, CHANNELS, range(4))[:2])

    return for_each(protocol, recordings, n_jobs)


def runs_held_out(
    windows: Sequence[pd.DataFrame], eyes: Array | None, y: Array, runs: Array
) -> pd.DataFrame:
    """As ``papers_way``, with all three steps inside the training runs, and beside the eyes.

    ``error`` is one minus the balanced accuracy. ``selected`` names a variable once for each fold
    that chose it.
    """
    rows = []
    for train, test in make_folds(10, y, runs):
        inputs = [] if eyes is None else [(0, EYES, eyes, ["F7-F8 0.3-0.7 s"])]
        for window, frame in enumerate(windows):
            X = frame.to_numpy()
            for method, selector in _fit_both(X[train], y[train]).items():
                chosen = selector.get_support()
                inputs.append((window, method, X[:, chosen], frame.columns[chosen].tolist()))
        for window, method, X, names in inputs:
            predicted = CanonicalDiscriminant().fit(X[train], y[train]).predict(X[test])
            error = 1 - balanced_accuracy(y[test], predicted)
            rows.append((window, method, error, len(names), ", ".join(names)))
    folds = pd.DataFrame(rows, columns=_COLUMNS)
    summary = {"error": "mean", "n_selected": "mean", "selected": ", ".join}
    return folds.groupby(["window", "method"], as_index=False, sort=False).agg(summary)


def audit_subjects(
    recordings: Iterable[Raw],
    *,
    labels: Names = HANDS,
    channels: Names = CHANNELS,
    n_jobs: int | None = None,
) -> pd.DataFrame:
    """Audit the first second of each recording. The "optimistic" ``error`` is the paper's."""

    def protocol(raw: Raw) -> pd.DataFrame:
        X, y, runs = features(raw, labels=labels, channels=channels)
        pipeline = make_pipeline(VariableSubsetSelector(), CanonicalDiscriminant())
        groups = dict([held_out(sessions_of(raw), y, runs)])
        table = audit(pipeline, X.to_numpy(), y, groups=groups, cv=LeaveOneOut())
        table["folds"] = table["folds"].replace("shuffled", "leave-one-out")
        return table.assign(error=1 - table.pop("score"))

    return for_each(protocol, recordings, n_jobs)
