"""Dias, Kamrunnahar, Mendes, Schiff and Correia (2009): variable subset selection.

BIOSIGNALS 2009, pages 35–40, doi:10.5220/0001533200350040. Notebook 04.
"""

from collections.abc import Iterable, Sequence
from functools import partial
from itertools import product

import numpy as np
import pandas as pd
from sklearn.model_selection import LeaveOneOut
from sklearn.pipeline import make_pipeline

from .._progress import map_jobs
from .._validation import Array, check_choice, check_count
from ..datasets import make_correlated_pairs
from ..datasets._layouts import LAYOUTS
from ..discriminant import CanonicalDiscriminant, wilks_lambda
from ..evaluation import audit
from ..features import SlowPotentials
from ..preprocessing import cut_trials
from ..selection import VariableSubsetSelector
from . import _claims as claims
from ._claims import Finding, Tables, by_difference, by_share
from ._recordings import HANDS, IMAGERY_SUBJECTS, Raw, each_imagery, for_each

__all__ = [
    "CHANNELS",
    "audit_subjects",
    "error_curves",
    "features",
    "reproduce",
    "synthetic_cases",
    "time_windows",
    "verdicts",
]

CHANNELS = LAYOUTS[9]
_CASES = ((40, 6), (40, 12), (79, 6), (79, 12))
_BOTH, _STEP_2 = "steps 1+2", "step 2 only"
_figure = partial(claims.figure, "dias2009")


def _fit_both(X: Array, y: Array, delta: float = 0.8) -> dict[str, VariableSubsetSelector]:
    both = VariableSubsetSelector(delta).fit(X, y)
    # The paper's figures follow both curves over the same sizes. That is also the fair race:
    # the more subsets one tries, the lower their lowest error falls by luck.
    alone = VariableSubsetSelector(None, max_features=both.n_components_).fit(X, y)
    return {_BOTH: both, _STEP_2: alone}


def error_curves(X: Array, y: Array, delta: float = 0.8) -> pd.DataFrame:
    """Return the curves of Figures 1 and 3: ``method``, ``n_features`` and ``error``."""
    rows = [
        (method, f, error)
        for method, selector in _fit_both(X, y, delta).items()
        for f, error in enumerate(selector.errors_, start=1)
    ]
    return pd.DataFrame(rows, columns=["method", "n_features", "error"])


def _one_draw(seed: int, job: tuple[tuple[int, int], int]) -> list[dict[str, object]]:
    (p, q), draw = job
    rng = np.random.default_rng([seed, p, q, draw])
    X, y, role = make_correlated_pairs(1080, p, q, random_state=rng)
    # The paper's 80 samples; the other 1,000 show what the selection is really worth.
    seen = np.concatenate([np.flatnonzero(y == label)[:40] for label in (0, 1)])
    X, y, X_new, y_new = X[seen], y[seen], np.delete(X, seen, axis=0), np.delete(y, seen)
    rows = []
    for method, selector in _fit_both(X, y).items():
        chosen = selector.get_support()
        model = CanonicalDiscriminant().fit(X[:, chosen], y)
        wilks = wilks_lambda(X[:, chosen], y)
        rows.append(
            {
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
            }
        )
    return rows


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
    check_count("n_draws", n_draws)
    jobs = list(product(_CASES, range(n_draws)))
    draws = map_jobs(partial(_one_draw, random_state), jobs, "Draws", n_jobs)
    return pd.DataFrame([row for rows in draws for row in rows]).assign(data="synthetic")


def _windows(
    raw: Raw, labels: Sequence[str], channels: Sequence[str], windows: Iterable[int]
) -> tuple[list[pd.DataFrame], Array, Array]:
    sfreq = raw.info["sfreq"]
    raw = raw.copy().pick(list(channels)).load_data(verbose=False)
    raw.filter(0.5, 60 if sfreq > 120 else None, method="iir", verbose=False)
    trials, y, runs = cut_trials(raw, labels, 0, 4, channels=channels)
    steps = [SlowPotentials(sfreq, window, ch_names=channels) for window in windows]
    return [step.set_output(transform="pandas").fit_transform(trials) for step in steps], y, runs


def features(
    raw: Raw, window: int = 0, *, labels: Sequence[str] = HANDS, channels: Sequence[str] = CHANNELS
) -> tuple[pd.DataFrame, Array, Array]:
    """Return ``X``, ``y`` and ``runs`` for one of the four seconds, as in section 2.2."""
    check_choice("window", window, range(4))
    (X,), y, runs = _windows(raw, labels, channels, [window])
    return X, y, runs


def _time_windows(labels: Sequence[str], raw: Raw) -> pd.DataFrame:
    windows, y, _ = _windows(raw, labels, CHANNELS, range(4))
    rows = []
    for window, X in enumerate(windows):
        for method, selector in _fit_both(X, y).items():
            chosen = selector.get_feature_names_out()
            rows.append((window, method, selector.errors_.min(), len(chosen), ", ".join(chosen)))
    return pd.DataFrame(rows, columns=["window", "method", "error", "n_selected", "selected"])


def time_windows(
    recordings: Iterable[Raw], *, labels: Sequence[str] = HANDS, n_jobs: int | None = None
) -> pd.DataFrame:
    """Return Figure 2: the paper's error, and the chosen variables, by subject and ``window``."""
    return for_each(partial(_time_windows, labels), recordings, n_jobs)


def _audit(labels: Sequence[str], channels: Sequence[str], raw: Raw) -> pd.DataFrame:
    X, y, runs = features(raw, labels=labels, channels=channels)
    pipeline = make_pipeline(VariableSubsetSelector(), CanonicalDiscriminant())
    table = audit(pipeline, X.to_numpy(), y, groups={"run": runs}, cv=LeaveOneOut())
    table["folds"] = table["folds"].replace("shuffled", "leave-one-out")
    return table.assign(error=1 - table.pop("score"))


def audit_subjects(
    recordings: Iterable[Raw],
    *,
    labels: Sequence[str] = HANDS,
    channels: Sequence[str] = CHANNELS,
    n_jobs: int | None = None,
) -> pd.DataFrame:
    """Audit the first second of each recording. The "optimistic" ``error`` is the paper's."""
    return for_each(partial(_audit, labels, channels), recordings, n_jobs)


def reproduce(
    *,
    full: bool = False,
    subjects: Sequence[int] = IMAGERY_SUBJECTS,
    random_state: int = 0,
    n_jobs: int | None = None,
) -> dict[str, pd.DataFrame]:
    """Return the tables behind the verdicts. ``full`` makes 1,000 draws a case, not 100."""
    return {
        "synthetic": synthetic_cases(
            1000 if full else 100, random_state=random_state, n_jobs=n_jobs
        ),
        "windows": time_windows(each_imagery(subjects), n_jobs=n_jobs),
        "audit": audit_subjects(each_imagery(subjects), n_jobs=n_jobs),
    }


def _step_1_gain(table: pd.DataFrame, cases: list[str], column: str = "error") -> Finding:
    error = table.pivot_table(column, cases, "method")
    return by_difference(error[_STEP_2] - error[_BOTH], "error saved")


def _good_cases(errors: pd.Series) -> Finding:
    good = errors < _figure("good_error")
    return Finding(
        f"{claims.spread(errors)}; met in {good.sum()} of {len(good)} subjects",
        "holds if met in 3 of 8 or more, partly if at all",
        claims.grade(good.mean() >= 3 / 8, good.any()),
    )


def verdicts(tables: Tables) -> pd.DataFrame:
    """Judge the claims of sections 4 and 5 from the tables that ``reproduce`` names."""
    synthetic, windows, audited = tables["synthetic"], tables["windows"], tables["audit"]
    draws = synthetic[synthetic["method"] == _BOTH]
    found, predominant, error = draws["relevant_found"], draws["predominant_found"], draws["error"]
    least, limit = _figure("least_relevant_found"), _figure("highest_error", case="synthetic")
    worst = _figure("highest_error", case="left against right")

    paper_way = windows[windows["method"] == _BOTH].reset_index(drop=True)
    best = paper_way.loc[paper_way.groupby(["data", "subject"])["error"].idxmin()]
    honest = audited.loc[audited["estimate"] == "honest", "error"]
    eeg = claims.data_behind(windows)
    return claims.verdict_table(
        [
            (
                "Most relevant variables are found",
                f"at least {least:.2f}",
                "synthetic",
                by_share(found >= least, "draws", found),
            ),
            (
                "All predominant variables are found",
                f"{_figure('predominant_found'):.2f}",
                "synthetic",
                by_share(predominant == 1, "draws", predominant),
            ),
            (
                "The leave-one-out error is low",
                f"at most {limit}",
                "synthetic",
                by_share(error <= limit, "draws", error),
            ),
            (
                "Wilks' Λ passes its 99% value",
                "4 of 4 cases",
                "synthetic",
                by_share(draws["wilks"] < draws["wilks_critical"], "draws", draws["wilks"]),
            ),
            *(
                (
                    f"Step 1 lowers the error with {p} variables",
                    "Figure 1",
                    "synthetic",
                    _step_1_gain(synthetic[synthetic["p"] == p], ["case", "draw"]),
                )
                for p in (40, 79)
            ),
            (
                "…with 79 variables, on fresh samples",
                "not tested",
                "synthetic",
                _step_1_gain(synthetic[synthetic["p"] == 79], ["case", "draw"], "new_error"),
            ),
            (
                "Step 1 lowers the error on EEG (first second)",
                "Figure 3",
                eeg,
                _step_1_gain(windows[windows["window"] == 0], ["data", "subject"]),
            ),
            (
                "Left and right can be told apart, by the paper's optimistic error",
                f"error at most {worst}",
                eeg,
                by_share(best["error"] <= worst, "subjects", best["error"]),
            ),
            (
                "…also in an honest evaluation (first second)",
                "not tested",
                claims.data_behind(audited),
                by_share(honest <= worst, "subjects", honest),
            ),
            (
                f"Some subjects have an error below {_figure('good_error')}",
                "3 of 8 cases",
                eeg,
                _good_cases(best["error"]),
            ),
            (
                "The first second is the best window, or ties for it",
                "7 of 8 cases",
                eeg,
                by_share(best["window"] == 0, "subjects"),
            ),
            (
                "At most 7 of the 72 variables are needed",
                "4 and 7",
                eeg,
                by_share(
                    best["n_selected"] <= _figure("n_selected", case="JI"),
                    "subjects",
                    best["n_selected"],
                ),
            ),
            (
                "Tongue and feet can be told apart",
                f"error at most {_figure('highest_error', case='tongue against feet')}",
                "none",
                claims.untested("our recordings have no tongue task"),
            ),
        ]
    )
