"""Spatial filters crossed with reductions, at several sizes of the training set."""

from collections.abc import Iterable, Sequence
from functools import partial
from itertools import product

import mne
import numpy as np
import pandas as pd
from sklearn.decomposition import PCA
from sklearn.pipeline import make_pipeline
from sklearn.svm import SVC

from ..._progress import map_jobs
from ..._scores import balanced_accuracy
from ..._study import Raw, for_each, named, reported, tasks_in
from ..._validation import Array, Names, check_choice, check_count, check_number
from ...datasets import simulate_motor_imagery
from ...decomposition import LeaveOneOutPCA
from ...evaluation import audit
from ...features import LogVariance
from ...features._csp import csp_filters, log_of, mean_products, mean_squares
from ...preprocessing import CommonAverageReference, Laplacian, cut_trials, hamming_bandpass
from ...preprocessing._held_out import held_out, sessions_of, trial_span
from ...preprocessing._trials import pick_channels
from ._splits import Splits, by_share

FILTERS = ("no filter", "CAR", "Laplacian", "CSP")
PAIRS = "CSP, 3 pairs"
_CSP = {"CSP", PAIRS}
REDUCTIONS = NONE, RULE, LOO = ("no PCA", "90% rule", "leave-one-out")
SHARES = (0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9)


def simulated_subject(random_state: int, n_trials: int = 280, *, drift: float = 1.0) -> Raw:
    """Simulate the paper's shape: right hand against feet, on 118 channels at 100 Hz."""
    raw, _ = simulate_motor_imagery(
        n_trials,
        classes=("right_hand", "feet"),
        trial_duration=3.5,
        channels=118,
        sfreq=100,
        drift=drift,
        random_state=random_state,
    )
    return named(raw, f"P{random_state}")


def trials(raw: Raw) -> tuple[Array, Array, Array]:
    """Return ``X``, ``y`` and ``runs``: 7–30 Hz, 3.5 s from the cue, for every task but rest.

    Shorter trials are taken whole.

    Examples
    --------
    >>> trials(simulated_subject(0, n_trials=6))[0].shape
    (6, 118, 350)
    """
    labels = tasks_in(raw, rest=False)
    if len(labels) != 2:
        raise ValueError(f"The protocol needs two tasks besides rest; the recording has {labels}.")
    start, stop = trial_span(raw)
    return cut_trials(hamming_bandpass(raw), labels, start, min(start + 3.5, stop))


def _score(F: Array, y: Array, train: Array, reduction: str) -> tuple[float, ...]:
    """Return the number of features, both accuracies, their gap, and the balanced accuracy."""
    if reduction != NONE:
        pca = PCA(0.9, svd_solver="full") if reduction == RULE else LeaveOneOutPCA()
        F = pca.fit(F[train], y[train]).transform(F)
    predicted = SVC(kernel="linear").fit(F[train], y[train]).predict(F)
    right = predicted == y
    balanced = balanced_accuracy(y[~train], predicted[~train])
    seen = right[train].mean()
    unseen = right[~train].mean()
    return F.shape[1], seen, unseen, seen - unseen, balanced


class Session:
    """One recording, with all that does not depend on its labels."""

    def __init__(self, raw: Raw, filters: Names = FILTERS) -> None:
        X, self.y, self.runs = trials(raw)
        self._sessions = sessions_of(raw)
        if _CSP & set(filters):  # from these, its powers follow for any labels and training set
            self.n_times = X.shape[2]
            self.offsets = X.mean(axis=2)
            self.products = mean_products(X)
        eeg = mne.pick_info(raw.info, pick_channels(raw, None))
        fixed = {"no filter": None, "CAR": CommonAverageReference(), "Laplacian": Laplacian(eeg)}
        self.powers = {
            name: make_pipeline(step, LogVariance()).fit_transform(X)
            for name, step in fixed.items()
            if name in filters
        }

    def _csp_powers(self, y: Array, train: Array) -> Array:
        """Return the log variance behind each filter."""
        W = csp_filters(self.products[train], y[train], self.n_times)
        return log_of(mean_squares(self.products, W) - (self.offsets @ W) ** 2)

    def grid(
        self,
        y: Array,
        splits: Splits,
        filters: Names = FILTERS,
        reductions: Names = REDUCTIONS,
    ) -> pd.DataFrame:
        rows = []
        powers = dict(self.powers)
        for share, repeat, train in splits:
            if _CSP & set(filters):
                powers["CSP"] = self._csp_powers(y, train)
                powers[PAIRS] = powers["CSP"][:, :6]
            for name, reduction in product(filters, reductions):
                scores = _score(powers[name], y, train, reduction)
                rows.append((name, reduction, share, repeat, train.sum(), *scores))
        columns = ["filter", "reduction", "share", "repeat", "n_train", "n_features"]
        names = ["train_accuracy", "accuracy", "gap", "balanced_accuracy"]
        return pd.DataFrame(rows, columns=[*columns, *names])

    def held_out(self) -> tuple[str, Array]:
        return held_out(self._sessions, self.y, self.runs)

    def audit(self) -> pd.DataFrame:
        model = make_pipeline(LeaveOneOutPCA(), SVC(kernel="linear"))
        return audit(model, self.powers["CAR"], self.y, groups=dict([self.held_out()]))


def _experiment(
    filters: Names,
    reductions: Names,
    shares: Sequence[float],
    seeds: Sequence[int | None],
    raw: Raw,
) -> pd.DataFrame:
    session = Session(raw, filters)
    del raw  # a simulated one is large, and nobody else holds it
    return session.grid(session.y, by_share(session.y, shares, seeds), filters, reductions)


def experiment(
    recordings: Iterable[Raw],
    *,
    filters: Names = FILTERS,
    reductions: Names = REDUCTIONS,
    shares: Sequence[float] = SHARES,
    split: str = "earliest",
    n_repeats: int = 5,
    random_state: int = 0,
    n_jobs: int | None = None,
) -> pd.DataFrame:
    """Run the whole of section 4.

    Parameters
    ----------
    recordings : iterable of Raw
    filters : of "no filter", "CAR", "Laplacian", "CSP" (all its filters) and "CSP, 3 pairs"
    reductions : of "no PCA", "90% rule" and "leave-one-out"
    shares : sequence of float
        Of the trials to train on. If it must, a training set grows to three trials of two classes.
    split : "earliest" or "stratified"
        Train on the first trials, or on ``n_repeats`` draws seeded by ``random_state``.

    Returns
    -------
    DataFrame
        One row for each subject, ``filter``, ``reduction``, ``share`` and ``repeat``, with the test
        ``accuracy`` and ``balanced_accuracy``, ``n_features``, and the ``gap`` from training to
        test accuracy.
    """
    check_choice("split", split, ("earliest", "stratified"))
    check_count("n_repeats", n_repeats)
    for name, reduction, share in product(filters, reductions, shares):
        check_choice("Each of filters", name, (*FILTERS, PAIRS))
        check_choice("Each of reductions", reduction, REDUCTIONS)
        check_number("Each of shares", share, 0, 1, above=True)
    draws = np.random.default_rng(random_state).integers(2**31, size=n_repeats).tolist()
    seeds = [None] if split == "earliest" else draws
    return for_each(partial(_experiment, filters, reductions, shares, seeds), recordings, n_jobs)


def printed_accuracies() -> pd.DataFrame:
    """Return the paper's Tables 1 to 3, by ``case``, ``filter`` and ``reduction``."""
    rows = reported("yu2014").query("quantity == 'accuracy'")
    reductions = [REDUCTIONS[int(table[-1]) - 1] for table in rows["source"]]
    return rows.assign(filter=rows["method"], reduction=reductions)


def accuracy_tables(results: pd.DataFrame) -> pd.DataFrame:
    """Return Tables 1 to 3 from ``experiment``'s results, one row a cell.

    ``ours`` is the mean over the training shares. ``paper`` is filled for the subjects of set IVa,
    and for every data set's "mean" row.
    """
    keys = ["data", "reduction", "subject", "filter"]
    cells = results.groupby(keys, sort=False, as_index=False)["accuracy"].mean()
    means = cells.assign(subject="mean").groupby(keys, sort=False, as_index=False).mean()
    paper = printed_accuracies().set_index(["reduction", "case", "filter"])["value"].rename("paper")
    return pd.concat([cells, means]).rename(columns={"accuracy": "ours"}).join(paper, on=keys[1:])


def _one_cause(job: tuple[int, float]) -> pd.DataFrame:
    person, drift = job
    table = _experiment(
        ("CAR", "CSP", PAIRS),
        [NONE],
        (0.1, 0.7),
        [None],
        simulated_subject(person, 200, drift=drift),
    )
    return table.assign(data="simulated", subject=f"P{person}", drift=drift)


def causes(
    n_subjects: int = 3,
    drifts: Sequence[float] = (0, 4),
    *,
    random_state: int = 0,
    n_jobs: int | None = None,
) -> pd.DataFrame:
    """Vary alone each thing that could hurt CSP: ``drift``, its ``filter`` count and ``n_train``.

    The same simulated people, with the same noise, are recorded at each drift.
    """
    check_count("n_subjects", n_subjects)
    jobs = list(product(range(random_state, random_state + n_subjects), drifts))
    return pd.concat(map_jobs(_one_cause, jobs, "Simulations", n_jobs), ignore_index=True)
