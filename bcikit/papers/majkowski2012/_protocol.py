"""Spectral lines, ranked in three ways, and the error of LDA and QDA along each ranking."""

from collections.abc import Iterable, Iterator
from functools import partial

import numpy as np
import pandas as pd
from sklearn.utils import check_array

from ..._folds import make_folds
from ..._recorded import Signal
from ..._study import false_labels, for_each, nearest_cap, origin, own_rng, passband, tasks_in
from ..._validation import Array, OptionalNames, check_choice, check_count, encode_labels
from ...datasets._layouts import LAYOUTS
from ...discriminant._curves import lda_predictions, qda_predictions
from ...discriminant._moments import moments_of, moments_without
from ...features import SpectralLines
from ...preprocessing import sliding_windows
from ...preprocessing._held_out import held_out
from ...selection import correlation_sum_scores, welch_t_scores
from ...selection._base import best_first

Spectra = tuple[pd.DataFrame, Array, Array, Array]
PAPER, TRIAL, RUN, CONTROL = "shuffled windows", "by trial", "by run", "false labels"
_MOST_VALUES = 2e7


def spectra(raw: Signal, labels: OptionalNames = None) -> Spectra:
    """Return the paper's 1,280 features for each window, with ``y``, ``trials`` and ``runs``.

    By default the classes are all the tasks in the recording, "rest" among them. A cap without
    the paper's 32 electrodes gives fewer features, and so does a signal from which a filter has
    removed some of 1 to 40 Hz. Beyond 20 million values, the windows lie further apart than the
    paper's, to save memory.

    Examples
    --------
    >>> from bcikit.datasets import simulate_motor_imagery
    >>> spectra(simulate_motor_imagery(3, random_state=0)[0], ["left_hand"])[0].shape
    (98, 1280)
    """
    cap = nearest_cap(raw, LAYOUTS[32])
    low, high = passband(raw)
    cut = partial(sliding_windows, raw, labels or tasks_in(raw), channels=cap)
    windows, y, trials, runs = cut()
    excess = 40 * len(cap) * len(y) / _MOST_VALUES
    if excess > 1:
        windows, y, trials, runs = cut(step=np.ceil(excess) / 16)
    lines = SpectralLines(raw.info["sfreq"], low, min(high, 40), ch_names=cap).fit(windows)
    X = pd.DataFrame(
        np.asarray(lines.transform(windows)), columns=lines.get_feature_names_out(), copy=False
    )
    X.attrs.update(origin(raw))
    return X, y, trials, runs


class Session:
    """One person's spectra, with their false labels and their random rankings."""

    def __init__(
        self, subject: Spectra, n_random: int, seed: int, sessions: Array | None = None
    ) -> None:
        frame, self.y, trials, runs = subject
        self.X = check_array(frame, dtype=np.float64, order="C")
        self.groups = {TRIAL: trials, RUN: runs}
        self.seed = seed
        self.held_out = "run"
        if sessions is not None:
            self.held_out, self.groups[RUN] = held_out(sessions, self.y, runs, trials)
        self.false = false_labels(seed, subject, self.y, runs, trials)
        rng = own_rng(seed, subject, "random rankings")
        self.at_random = [("random", rng.permutation(frame.shape[1])) for _ in range(n_random)]

    def _rankings(self, y: Array, rows: Array) -> list[tuple[str, Array]]:
        X = self.X[rows]
        by_t = best_first(welch_t_scores(X, y[rows]))
        by_S = best_first(correlation_sum_scores(X))
        return [("t", by_t), ("S", by_S)]

    def _predictions(
        self, y: Array, groups: Array | None, size: int
    ) -> Iterator[tuple[str, Array, dict[str, Array]]]:
        """Yield each ranking's name, a fold's test rows, and each classifier's predictions."""
        folds = make_folds(10, y, groups, np.random.default_rng(self.seed))
        # A scope is the rows on which we rank, and the folds that use this ranking.
        scopes = [(fold[0], [fold]) for fold in folds]
        if groups is None:  # the paper ranks once, on all windows
            scopes = [(np.arange(len(y)), folds)]
        jobs = [(*each, own) for rows, own in scopes for each in self._rankings(y, rows)]
        jobs += [(*each, folds) for each in self.at_random]
        for ranking, order, own in jobs:
            X = self.X.take(order[:size], axis=1)
            whole = moments_of(X, y) if len(own) > 1 else None  # worth it for several folds
            for train, test in own:
                seen = X[train], y[train]
                new = np.asfortranarray(X[test])
                moments = moments_without(whole, X, y, test) if whole else moments_of(*seen)
                lda = lda_predictions(*seen, new, moments)
                yield ranking, test, {"LDA": lda, "QDA": qda_predictions(moments, new)}

    def curves(self, scheme: str, max_features: int, *, false: bool = False) -> pd.DataFrame:
        classes, y = encode_labels(self.false if false or scheme == CONTROL else self.y)
        scores: dict[tuple[str, str], list[Array]] = {}
        for ranking, test, said in self._predictions(y, self.groups.get(scheme), max_features):
            # In the balanced score, always answering "rest" gains nothing.
            sizes = np.bincount(y[test], minlength=len(classes))
            weights = np.array([np.ones(len(test)), 1 / sizes[y[test]]])
            totals = np.array([[len(test)], [np.count_nonzero(sizes)]])
            truth = y[test, None].astype(np.int16)  # like the predictions, which spares a copy
            for classifier, predicted in said.items():
                wrong = weights @ (predicted != truth).astype(float) / totals
                scores.setdefault((classifier, ranking), []).append(wrong)
        chance = 1 - np.bincount(y).max() / len(y)
        rows = [
            (*key, f, error, scheme, chance, 1 - balanced)
            for key, each in scores.items()
            for f, (error, balanced) in enumerate(np.mean(each, axis=0).T.tolist(), start=1)
        ]
        names = ["classifier", "ranking", "n_features", "error", "scheme", "chance"]
        return pd.DataFrame(rows, columns=[*names, "balanced_accuracy"])

    def audit(self, by_run: pd.DataFrame | None = None) -> pd.DataFrame:
        """``by_run`` is that scheme's ``curves``, if the caller has them already."""
        table = pd.concat(
            by_run if scheme == RUN and by_run is not None else self.curves(scheme, 50)
            for scheme in (PAPER, TRIAL, RUN, CONTROL)
        )
        return table[table["n_features"] == min(50, self.X.shape[1])]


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
    - "false labels": as the first, after drawing the trials' labels anew, as the experiment did.
    """
    check_choice("scheme", scheme, (PAPER, TRIAL, RUN, CONTROL))
    check_count("max_features", max_features)
    check_count("n_random", n_random)

    def protocol(subject: Spectra) -> pd.DataFrame:
        return Session(subject, n_random, random_state).curves(scheme, max_features)

    return for_each(protocol, subjects, n_jobs)


def audit_subjects(
    subjects: Iterable[Spectra],
    *,
    n_random: int = 3,
    random_state: int = 0,
    n_jobs: int | None = None,
) -> pd.DataFrame:
    """Return the errors with 50 features, under each ``scheme`` of ``error_curves``."""
    check_count("n_random", n_random)
    return for_each(lambda one: Session(one, n_random, random_state).audit(), subjects, n_jobs)


def _t_values(subject: Spectra) -> pd.DataFrame:
    terms = welch_t_scores(*subject[:2], pairwise=True)
    channels, frequencies = zip(*(name.rsplit(" ", 2)[:2] for name in terms.columns))
    lines = pd.DataFrame({"channel": channels, "frequency": list(map(int, frequencies))})
    pairs = [lines.assign(pair=f"{a} / {b}", t=t.to_numpy()) for (a, b), t in terms.iterrows()]
    return pd.concat(pairs)


def t_values(subjects: Iterable[Spectra]) -> pd.DataFrame:
    """Return what Figures 5 to 7 sum: ``t`` by ``channel``, ``frequency`` and ``pair``."""
    return for_each(_t_values, subjects, None)
