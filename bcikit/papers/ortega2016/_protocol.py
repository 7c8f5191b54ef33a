"""The six methods that learn from the wavelet features."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import stats
from sklearn.metrics import cohen_kappa_score
from sklearn.multiclass import OneVsRestClassifier
from sklearn.svm import SVC
from sklearn.utils.validation import check_X_y

from ..._folds import make_folds
from ..._progress import map_jobs
from ..._study import Raw, for_each, named, reported
from ..._validation import Array, Names, check_choice, check_count, encode_labels
from ...datasets import simulate_motor_imagery
from ...decomposition import KSVD, BagOfAtoms
from ...discriminant import CanonicalDiscriminant, VotingLDA
from ...discriminant._population import PopulationLDA
from ...evaluation import compare_repeats
from ...selection import NSGA2Selector, NSGA2Voting
from ._features import Features

SIX = ("OPT0", "SR-LDA", "SR-SVC", "OPT1", "OPT2", "OPT3")
RANDOM = "random search"
METHODS, BUDGET = (*SIX, RANDOM), (50, 50)  # individuals and generations


def simulated_subject(random_state: int) -> tuple[Raw, pd.DataFrame]:
    """Simulate the paper's shape: two hands and feet, 4 runs of 90 trials, 15 channels, 256 Hz."""
    raw, truth = simulate_motor_imagery(
        360,
        classes=("left_hand", "right_hand", "feet"),
        n_runs=4,
        trial_duration=5,
        rest_duration=0,
        channels=15,
        random_state=random_state,
    )
    return named(raw, f"P{random_state}"), truth


def balanced(y: Array, train: Array) -> Array:
    """Thin, evenly in time, any class that has half as many training trials again as the rarest.

    The paper's classes are of equal size. PhysioNet has twice as much rest as either hand, and a
    vote of weak LDAs, each leaning a little towards rest, then hardly ever names anything else.
    """
    members = [np.flatnonzero(train & (y == label)) for label in np.unique(y[train])]
    sizes = np.array([len(rows) for rows in members])
    most = sizes[sizes <= 1.5 * sizes.min()].max()
    kept = np.zeros_like(train)
    for rows in members:
        n_kept = min(len(rows), most)
        evenly = np.arange(n_kept) * len(rows) // n_kept
        kept[rows[evenly]] = True
    return kept


def costs_for(X: ArrayLike, y: ArrayLike) -> Callable[[ArrayLike], Array]:
    """Return the function that ``NSGA2Selector`` minimises, for a search of your own.

    It takes (n_subsets, size) of column numbers, and returns (n_subsets, 2): C1, which is 1 − LDA's
    kappa on these very trials, and C2, its ten-fold error.

    Examples
    --------
    >>> X, y = np.random.default_rng(0).standard_normal((40, 5)), np.arange(40) % 2
    >>> X[:, 3] += 9 * y
    >>> costs_for(X, y)([[0, 3]]).tolist()
    [[0.0, 0.0]]
    """
    data, labels = check_X_y(X, y, dtype=np.float64)
    lda = PopulationLDA(data, encode_labels(labels)[1], make_folds(10, labels, None))

    def costs(subsets: ArrayLike) -> Array:
        columns = np.asarray(subsets)
        whole = columns.ndim == 2 and columns.size and columns.dtype.kind in "iu"
        if not whole or columns.min() < 0 or columns.max() >= data.shape[1]:
            raise ValueError(
                f"Give one row for each subset, of column numbers from 0 to {data.shape[1] - 1}."
            )
        return lda.costs(lda.predict(columns))

    return costs


def _search_facts(search: Any, names: Array) -> dict[str, Any]:
    last = search.history_.query("generation == generation.max()")
    varies = last["c1"].nunique() > 1 and last["c2"].nunique() > 1
    r, p = stats.pearsonr(last["c1"], last["c2"]) if varies else (np.nan, np.nan)
    return {
        "n_features": search.support_.sum(),
        "cv_error": search.front_["c2"][0],
        "correlation": r,
        "correlation_p": p,
        "selected": ", ".join(names[search.support_]) if isinstance(search, NSGA2Selector) else "",
    }


def _one_repeat(
    methods: Names, budget: tuple[int, int], subject: Features, seed: int
) -> pd.DataFrame:
    frame, y, is_test = subject
    X = frame.to_numpy()
    train = balanced(y, ~is_test)
    names = frame.columns.to_numpy()
    per_voter, n_segments = (len({name.rsplit(" ", 3)[part] for name in names}) for part in (0, 1))
    per_segment = len(names) // n_segments
    rows = []
    pop_size, n_generations = budget
    options: dict[str, Any] = {
        "pop_size": pop_size,
        "n_generations": n_generations,
        "random_state": seed,
    }
    if {"SR-LDA", "SR-SVC"} & set(methods):
        bag = BagOfAtoms(per_segment, KSVD(max_iter=10), random_state=seed)
        codes = bag.fit(X[train], y[train]).transform(X)
    for method in methods:
        inputs = X
        facts = {"n_features": len(names)}
        model: Any = VotingLDA(per_voter)
        if method.startswith("SR"):
            base = CanonicalDiscriminant() if method == "SR-LDA" else SVC(kernel="linear")
            inputs = codes
            model = OneVsRestClassifier(base)
        elif method in ("OPT2", "OPT3"):
            layout = (per_voter, "voters") if method == "OPT2" else (per_segment, "inputs")
            model = NSGA2Voting(*layout, **options)
        elif method != "OPT0":
            once = {"pop_size": pop_size * n_generations, "n_generations": 1}
            selector = NSGA2Selector(**options | (once if method == RANDOM else {}))
            facts = _search_facts(selector.fit(X[train], y[train]), names)
            inputs = selector.transform(X)
            model = CanonicalDiscriminant()
        predicted = model.fit(inputs[train], y[train]).predict(inputs)
        if isinstance(model, NSGA2Voting):
            facts = _search_facts(model, names)
        answers = predicted[is_test]
        scores = {
            "kappa": cohen_kappa_score(y[is_test], answers),
            "train_kappa": cohen_kappa_score(y[train], predicted[train]),
            "error": np.mean(y[is_test] != answers),
        }
        facts["commonest_answer"] = pd.Series(answers).value_counts(normalize=True).max()
        rows.append({"method": method, **scores, **facts})
    return pd.DataFrame(rows).assign(budget="{} × {}".format(*budget))


def nth_repeat(
    subject: Features, methods: Names, budget: tuple[int, int], seed: int, repeat: int
) -> pd.DataFrame:
    """Return one repeat's rows. It takes the same seed however many repeats there are."""
    seeds = np.random.default_rng(seed).integers(2**31, size=repeat + 1).tolist()
    return _one_repeat(methods, budget, subject, seeds[-1]).assign(repeat=repeat)


def experiment(
    subjects: Iterable[Features],
    methods: Names = METHODS,
    *,
    n_repeats: int = 15,
    pop_size: int = BUDGET[0],
    n_generations: int = BUDGET[1],
    random_state: int = 0,
    n_jobs: int | None = None,
) -> pd.DataFrame:
    """Run each method ``n_repeats`` times on each subject. The defaults are the paper's.

    ``methods`` are of "OPT0" to "OPT3", "SR-LDA", "SR-SVC", and "random search": OPT1 with as many
    random subsets as the evolution tries. A class that is much larger than the others, as rest is
    in PhysioNet, is thinned to their size for training. All test trials count.

    Returns
    -------
    DataFrame
        For each ``method`` and ``repeat``: ``kappa`` and ``error`` on the test runs,
        ``train_kappa``, the ``n_features`` needed, and the share of test trials that get the
        ``commonest_answer``. Searches add their ``cv_error`` (C2), the ``correlation`` of C1 and C2
        in the last generation, and for OPT1 the names ``selected``.
    """
    check_count("n_repeats", n_repeats)
    for method in methods:
        check_choice("Each of methods", method, METHODS)
    # Share out whichever there are more of, subjects or repeats.
    subjects = list(subjects)
    outer, inner = (n_jobs, None) if len(subjects) > n_repeats else (None, n_jobs)

    def protocol(subject: Features) -> pd.DataFrame:
        run = partial(nth_repeat, subject, methods, (pop_size, n_generations), random_state)
        return pd.concat(map_jobs(run, range(n_repeats), "Repeats", inner))

    return for_each(protocol, subjects, outer)


def kappa_tables(results: pd.DataFrame) -> pd.DataFrame:
    """Return Tables 2 to 5 and Figure 7 from ``experiment``'s results.

    For each subject, the columns of ``evaluation.compare_repeats`` and the ``best`` repeat. For
    the Essex subjects, ``paper_mean``, ``paper_std`` and ``paper_best`` stand beside ours.
    """
    parts = []
    for (data, subject), part in results.groupby(["data", "subject"], sort=False):
        kappa = part[part["method"].isin(SIX)].pivot_table("kappa", "repeat", "method", sort=False)
        table = compare_repeats(kappa).assign(best=kappa.max().to_numpy())
        parts.append(table.assign(data=data, subject=subject)[["data", "subject", *table.columns]])
    names = {"kappa": "paper_mean", "kappa_std": "paper_std", "best_kappa": "paper_best"}
    printed = reported("ortega2016").pivot_table("value", ["case", "method"], "quantity")
    printed = printed[list(names)].rename(columns=names)
    return pd.concat(parts, ignore_index=True).join(printed, on=["subject", "method"])
