"""Spectral lines, ranked in three ways, and the error of LDA and QDA along each ranking."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial

import numpy as np
import pandas as pd

from ..._folds import make_folds
from ..._validation import Array, check_choice, check_count, encode_labels
from ...datasets._layouts import LAYOUTS
from ...discriminant._curves import lda_predictions, qda_predictions
from ...evaluation._permute import permute_labels
from ...features import SpectralLines
from ...preprocessing import sliding_windows
from ...selection import correlation_sum_scores, welch_t_scores
from ...selection._base import best_first
from .._recordings import Raw, for_each, origin, own_rng, tasks_in

Spectra = tuple[pd.DataFrame, Array, Array, Array]
_CLASSIFIERS: dict[str, Callable[..., Array]] = {"LDA": lda_predictions, "QDA": qda_predictions}
PAPER, TRIAL, RUN, CONTROL = "shuffled windows", "by trial", "by run", "false labels"


def spectra(raw: Raw, labels: Sequence[str] | None = None) -> Spectra:
    """Return the paper's 1,280 features for each window, with ``y``, ``trials`` and ``runs``.

    By default the classes are all the tasks in the recording, "rest" among them.

    Examples
    --------
    >>> from bcikit.datasets import simulate_motor_imagery
    >>> spectra(simulate_motor_imagery(3, random_state=0)[0], ["left_hand"])[0].shape
    (98, 1280)
    """
    windows, y, trials, runs = sliding_windows(raw, labels or tasks_in(raw), channels=LAYOUTS[32])
    lines = SpectralLines(raw.info["sfreq"], ch_names=LAYOUTS[32]).set_output(transform="pandas")
    X = lines.fit_transform(windows)
    X.attrs.update(origin(raw))
    return X, y, trials, runs


def _curves(
    scheme: str, max_features: int, n_random: int, seed: int, subject: Spectra
) -> pd.DataFrame:
    frame, y, trials, runs = with_false_labels(subject, seed) if scheme == CONTROL else subject
    X, rng = np.ascontiguousarray(frame), own_rng(seed, subject, "random rankings")
    classes, y = encode_labels(y)
    groups = {TRIAL: trials, RUN: runs}.get(scheme)

    def top(order: Array) -> Array:
        return X.take(order[:max_features], axis=1)

    def ranked_on(rows: Array | slice) -> list[tuple[str, Array]]:
        part = X[rows]
        t, S = welch_t_scores(part, y[rows]), correlation_sum_scores(part)
        return [("t", top(best_first(t))), ("S", top(best_first(S)))]

    at_random = [("random", top(rng.permutation(X.shape[1]))) for _ in range(n_random)]
    once = ranked_on(slice(None)) if groups is None else None  # the paper ranks on all windows
    folds = make_folds(10, y, groups, np.random.default_rng(seed))
    errors: dict[tuple[str, str], list[Array]] = {}
    recalls: dict[tuple[str, str], list[Array]] = {}
    for train, test in folds:
        # A window counts by the size of its class, so that always answering "rest" gains nothing.
        sizes = np.bincount(y[test], minlength=len(classes))
        weights = 1 / (sizes[y[test]] * np.count_nonzero(sizes))
        for ranking, ranked in [*(once or ranked_on(train)), *at_random]:
            split = ranked[train], y[train], ranked[test]
            for classifier, predict in _CLASSIFIERS.items():
                right = predict(*split) == y[test, None]
                errors.setdefault((classifier, ranking), []).append(np.mean(~right, axis=0))
                recalls.setdefault((classifier, ranking), []).append(weights @ right)
    rows = [
        (*key, f, error, scheme, 1 - np.bincount(y).max() / len(y), recall)
        for key in errors
        for f, (error, recall) in enumerate(
            zip(np.mean(errors[key], axis=0), np.mean(recalls[key], axis=0)), start=1
        )
    ]
    names = ["classifier", "ranking", "n_features", "error", "scheme", "chance"]
    return pd.DataFrame(rows, columns=[*names, "balanced_accuracy"])


def with_false_labels(subject: Spectra, seed: int) -> Spectra:
    X, y, trials, runs = subject
    return X, permute_labels(y, own_rng(seed, subject), runs, trials), trials, runs


def error_curves(
    subjects: Iterable[Spectra],
    scheme: str = PAPER,
    *,
    max_features: int = 200,
    n_random: int = 3,
    random_state: int = 0,
    n_jobs: int | None = None,
) -> pd.DataFrame:
    """Return Figures 3 and 4: ``error`` by ``classifier``, ``ranking`` and ``n_features``.

    The "random" ranking is the mean of ``n_random``. ``chance`` is the error of always naming the
    commonest class, which a classifier that has learnt nothing need not reach. So judge by
    ``balanced_accuracy``, where guessing gives one over the number of classes. ``scheme`` is:

    - "shuffled windows": ten shuffled folds, ranked on all windows, as we read the paper;
    - "by trial", "by run": whole trials or runs held out, and ranked inside the folds;
    - "false labels": as the first, after shuffling the labels among the trials of each run.
    """
    check_choice("scheme", scheme, (PAPER, TRIAL, RUN, CONTROL))
    check_count("max_features", max_features)
    check_count("n_random", n_random)
    protocol = partial(_curves, scheme, max_features, n_random, random_state)
    return for_each(protocol, subjects, n_jobs)


def _audit(n_random: int, seed: int, subject: Spectra) -> pd.DataFrame:
    schemes = (PAPER, TRIAL, RUN, CONTROL)
    table = pd.concat([_curves(scheme, 50, n_random, seed, subject) for scheme in schemes])
    return table[table["n_features"] == table["n_features"].max()]


def audit_subjects(
    subjects: Iterable[Spectra],
    *,
    n_random: int = 3,
    random_state: int = 0,
    n_jobs: int | None = None,
) -> pd.DataFrame:
    """Return the errors with 50 features, under each ``scheme`` of ``error_curves``."""
    check_count("n_random", n_random)
    return for_each(partial(_audit, n_random, random_state), subjects, n_jobs)


def _t_values(subject: Spectra) -> pd.DataFrame:
    terms = welch_t_scores(*subject[:2], pairwise=True)
    rows = [
        (name.split()[0], int(name.split()[1]), f"{a} / {b}", t)
        for (a, b), values in terms.iterrows()
        for name, t in values.items()
    ]
    return pd.DataFrame(rows, columns=["channel", "frequency", "pair", "t"])


def t_values(subjects: Iterable[Spectra]) -> pd.DataFrame:
    """Return what Figures 5 to 7 sum: ``t`` by ``channel``, ``frequency`` and ``pair``."""
    return for_each(_t_values, subjects, None)
