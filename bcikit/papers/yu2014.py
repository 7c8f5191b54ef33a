"""Yu, Chum and Sim (2014): spatial filters, PCA and a linear SVM on drifting EEG.

"Analysis the effect of PCA for feature reduction in non-stationary EEG based motor imagery of
BCI system", Optik. Notebook 05.
"""

from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import chain, product

import mne
import numpy as np
import pandas as pd
from mne.decoding import CSP
from sklearn.decomposition import PCA
from sklearn.pipeline import make_pipeline
from sklearn.svm import SVC

from .._progress import map_jobs
from .._validation import Array, check_choice, check_count, check_number
from ..datasets import cache_dir, read_bci3_iva, simulate_motor_imagery
from ..decomposition import LeaveOneOutPCA
from ..evaluation import audit
from ..features import LogVariance
from ..preprocessing import CommonAverageReference, Laplacian, cut_trials, hamming_bandpass
from ..preprocessing._trials import pick_channels
from . import _claims as claims
from ._claims import Finding, Tables, by_closeness, by_difference
from ._recordings import IMAGERY_SUBJECTS, Raw, each_imagery, for_each, named, tasks_in

__all__ = [
    "accuracy_tables",
    "audit_subjects",
    "causes",
    "experiment",
    "reproduce",
    "simulated_subject",
    "trials",
    "verdicts",
]

_FILTERS = ("no filter", "CAR", "Laplacian", "CSP")
_PAIRS = "CSP, 3 pairs"
_REDUCTIONS = _NONE, _RULE, _LOO = ("no PCA", "90% rule", "leave-one-out")
_SHARES = (0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9)
_figure = partial(claims.figure, "yu2014")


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

    Examples
    --------
    >>> trials(simulated_subject(0, n_trials=6))[0].shape
    (6, 118, 350)
    """
    labels = tasks_in(raw, rest=False)
    if len(labels) != 2:
        raise ValueError(f"The protocol needs two tasks besides rest; the recording has {labels}.")
    return cut_trials(hamming_bandpass(raw), labels, 0, 3.5)


def _csp_powers(X: Array, y: Array, train: Array) -> dict[str, Array]:
    # MNE's own estimate of the rank takes longer than the fit.
    variances = np.linalg.eigvalsh(sum(X[i] @ X[i].T for i in np.flatnonzero(train)))
    rank = int(np.sum(variances > 1e-10 * variances[-1]))
    csp = CSP(rank, rank={"eeg": rank}, component_order="alternate")
    with mne.use_log_level("WARNING"):
        filters = csp.fit(X[train], y[train]).filters_[:rank]
    powers = LogVariance().fit_transform(filters @ X)
    return {"CSP": powers, _PAIRS: powers[:, :6]}


def _training_set(y: Array, share: float, rng: np.random.Generator | None) -> Array:
    """Return a mask of the earliest trials or, with ``rng``, of a stratified draw."""
    order = np.arange(len(y))
    if rng is not None:
        place = np.empty(len(y))
        for label in np.unique(y):
            place[y == label] = (rng.permutation(np.sum(y == label)) + 0.5) / np.sum(y == label)
        order = np.argsort(place, kind="stable")
    both_seen = int(np.argmax(y[order] != y[order[0]])) + 1
    size = max(int(share * len(y) + 1e-9), both_seen, 3)
    if size >= len(y):
        raise ValueError(
            f"With a share of {share}, none of the {len(y)} trials is left to test on once both "
            "classes are in the training set. Use more trials, or split='stratified'."
        )
    return np.isin(np.arange(len(y)), order[:size])


def _score(F: Array, y: Array, train: Array, reduction: str) -> tuple[int, float, float]:
    if reduction != _NONE:
        pca = PCA(0.9, svd_solver="full") if reduction == _RULE else LeaveOneOutPCA()
        F = pca.fit(F[train], y[train]).transform(F)
    right = SVC(kernel="linear").fit(F[train], y[train]).predict(F) == y
    return F.shape[1], right[train].mean(), right[~train].mean()


def _experiment(
    filters: Sequence[str],
    reductions: Sequence[str],
    shares: Sequence[float],
    seeds: Sequence[int | None],
    raw: Raw,
) -> pd.DataFrame:
    X, y, _ = trials(raw)
    eeg = mne.pick_info(raw.info, pick_channels(raw, None))
    del raw  # a simulated one is large, and nobody else holds it
    fixed = {"no filter": None, "CAR": CommonAverageReference(), "Laplacian": Laplacian(eeg)}
    powers = {
        name: make_pipeline(step, LogVariance()).fit_transform(X)
        for name, step in fixed.items()
        if name in filters
    }
    rows = []
    for share, (repeat, seed) in product(shares, enumerate(seeds)):
        train = _training_set(y, share, None if seed is None else np.random.default_rng(seed))
        if {"CSP", _PAIRS} & set(filters):
            powers.update(_csp_powers(X, y, train))
        for name, reduction in product(filters, reductions):
            scores = _score(powers[name], y, train, reduction)
            rows.append((name, reduction, share, repeat, train.sum(), *scores))
    columns = ["filter", "reduction", "share", "repeat", "n_train", "n_features"]
    table = pd.DataFrame(rows, columns=[*columns, "train_accuracy", "accuracy"])
    return table.assign(gap=table["train_accuracy"] - table["accuracy"])


def experiment(
    recordings: Iterable[Raw],
    *,
    filters: Sequence[str] = _FILTERS,
    reductions: Sequence[str] = _REDUCTIONS,
    shares: Sequence[float] = _SHARES,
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
        ``accuracy``, ``n_features``, and the ``gap`` from training to test accuracy.
    """
    check_choice("split", split, ("earliest", "stratified"))
    check_count("n_repeats", n_repeats)
    for name, reduction, share in product(filters, reductions, shares):
        check_choice("Each of filters", name, (*_FILTERS, _PAIRS))
        check_choice("Each of reductions", reduction, _REDUCTIONS)
        check_number("Each of shares", share, 0, 1, above=True)
    draws = np.random.default_rng(random_state).integers(2**31, size=n_repeats).tolist()
    seeds = [None] if split == "earliest" else draws
    return for_each(partial(_experiment, filters, reductions, shares, seeds), recordings, n_jobs)


def accuracy_tables(results: pd.DataFrame) -> pd.DataFrame:
    """Return Tables 1 to 3 from ``experiment``'s results, one row a cell.

    ``ours`` is the mean over the training shares. ``paper`` is filled for the subjects of set IVa,
    and for every data set's "mean" row.
    """
    keys = ["data", "reduction", "subject", "filter"]
    cells = results.groupby(keys, sort=False, as_index=False)["accuracy"].mean()
    means = cells.assign(subject="mean").groupby(keys, sort=False, as_index=False).mean()
    printed = claims.reported("yu2014").query("quantity == 'accuracy'")
    printed = printed.assign(source=[_REDUCTIONS[int(name[-1]) - 1] for name in printed["source"]])
    paper = printed.set_index(["source", "case", "method"])["value"].rename("paper")
    return pd.concat([cells, means]).rename(columns={"accuracy": "ours"}).join(paper, on=keys[1:])


def _one_cause(job: tuple[int, float]) -> pd.DataFrame:
    table = _experiment(
        ("CAR", "CSP", _PAIRS),
        [_NONE],
        (0.1, 0.7),
        [None],
        simulated_subject(job[0], 200, drift=job[1]),
    )
    return table.assign(data="simulated", subject=f"P{job[0]}", drift=job[1])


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


def _audit(raw: Raw) -> pd.DataFrame:
    X, y, runs = trials(raw)
    F = make_pipeline(CommonAverageReference(), LogVariance()).fit_transform(X)
    # Set IVa does not mark its runs, so three blocks of time stand in for them.
    groups = {"run": runs} if runs.any() else {"block": 3 * np.arange(len(y)) // len(y)}
    return audit(make_pipeline(LeaveOneOutPCA(), SVC(kernel="linear")), F, y, groups=groups)


def audit_subjects(recordings: Iterable[Raw], *, n_jobs: int | None = None) -> pd.DataFrame:
    """Audit the paper's favourite: CAR, leave-one-out PCA and the SVM. ``score`` is accuracy."""
    return for_each(_audit, recordings, n_jobs)


def _originals() -> Iterator[Raw]:
    return map(read_bci3_iva, sorted((cache_dir() / "bci3_iva").rglob("data_set_IVa_??.mat")))


def reproduce(
    *,
    full: bool = False,
    subjects: Sequence[int] = IMAGERY_SUBJECTS,
    random_state: int = 0,
    n_jobs: int | None = None,
) -> dict[str, pd.DataFrame]:
    """Return the tables behind the verdicts, with set IVa too if it is cached in ``bci3_iva/``.

    ``full`` simulates five people with 280 trials each, in place of two with 100.
    """
    people = range(random_state, random_state + (5 if full else 2))
    simulated = (simulated_subject(person, 280 if full else 100) for person in people)
    real = partial(each_imagery, subjects)
    results = experiment(chain(real(), _originals()), n_jobs=n_jobs)
    return {
        "experiment": results,
        "tables": accuracy_tables(results),
        "simulated": experiment(simulated, n_jobs=n_jobs),
        "causes": causes(10 if full else 3, random_state=random_state, n_jobs=n_jobs),
        "audit": audit_subjects(chain(real(), _originals()), n_jobs=n_jobs),
    }


def _judge(tables: Tables) -> list[tuple[str, str, Finding]]:
    results = tables["experiment"][tables["experiment"]["filter"].isin(_FILTERS)]
    by_filter = results.pivot_table(["accuracy", "gap"], "subject", "filter")
    by_reduction = results.pivot_table(["accuracy", "gap", "n_features"], "subject", "reduction")
    accuracy, gap, count = (by_reduction[name] for name in ("accuracy", "gap", "n_features"))
    overall = partial(_figure, "overall_accuracy")

    rows = [
        (
            f"{better} beats {worse}",
            f"{overall(method=better):.3f} against {overall(method=worse):.3f}",
            by_difference(by_filter["accuracy", better] - by_filter["accuracy", worse], "gain"),
        )
        for better, worse in (
            ("CAR", "no filter"),
            ("CAR", "Laplacian"),
            ("CAR", "CSP"),
            ("Laplacian", "no filter"),
            ("no filter", "CSP"),
        )
    ]
    kept = by_difference(accuracy[_LOO] - accuracy[_NONE], "gain", margin=0.03)
    rows += [("Leave-one-out PCA keeps the accuracy of no PCA", "Tables 1 and 3", kept)]
    for reduction in _REDUCTIONS:
        printed = _figure("n_features", method=reduction)
        finding = by_closeness(count[reduction], printed, printed / 4, digits=1)
        if (count[_NONE] < 100).any():
            finding = claims.untested(
                f"{finding.ours}, from only {count[_NONE].mean():.0f} channels"
            )
        rows += [(f"Features with {reduction}", f"{printed:g}", finding)]
    more = by_difference(count[_LOO] - count[_RULE], "extra features", digits=1)
    rows += [("Leave-one-out keeps more features than the 90% rule", "Figure 6", more)]
    rows += [
        (
            f"Leave-one-out PCA has a smaller train-test gap than {other}",
            f"by {_figure('gap_saved_by_leave_one_out', method=other):.3f}",
            by_difference(gap[other] - gap[_LOO], "gap saved"),
        )
        for other in (_NONE, _RULE)
    ]
    others = by_filter["gap"].drop(columns="CAR").min(axis=1)
    smallest = by_difference(others - by_filter["gap", "CAR"], "gap saved")
    return [*rows, ("CAR has the smallest train-test gap", "Figure 7", smallest)]


def verdicts(tables: Tables) -> pd.DataFrame:
    """Judge the claims of section 4.2 from ``reproduce``'s "experiment", "simulated", "causes"."""
    # With few training trials CSP is at chance, and drift has nothing to take from it.
    trained = tables["causes"].query("n_train == n_train.max()")
    accuracy = trained.pivot_table("accuracy", "subject", ["drift", "filter"])
    loss = accuracy[tables["causes"]["drift"].min()] - accuracy[tables["causes"]["drift"].max()]
    blame = by_difference(loss["CSP"] - loss["CAR"], "extra loss")
    explanation = claims.verdict_table(
        [("Drift hurts CSP more than CAR", "in words", "simulated", blame)]
    )
    judged = claims.for_each_source(_judge, {"experiment": tables["experiment"]})
    # The feature counts need 118 channels, which only set IVa and the simulator have.
    counts = claims.for_each_source(_judge, {"experiment": tables["simulated"]})
    counts = counts[counts["claim"].str.startswith("Features")]
    return pd.concat([judged, counts, explanation], ignore_index=True)
