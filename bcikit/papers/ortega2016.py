"""Ortega, Asensio-Cubero, Gan and Ortiz (2016): wavelet features and multiobjective selection.

BioMedical Engineering OnLine 15(S1):73, doi:10.1186/s12938-016-0178-x. Notebook 07.

The protocol takes a list with one ``(X, y, is_test)`` for each subject, from ``features`` or from
``datasets.read_essex``.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from itertools import chain
from typing import Any

import numpy as np
import pandas as pd
from scipy import stats
from sklearn.metrics import cohen_kappa_score
from sklearn.multiclass import OneVsRestClassifier
from sklearn.svm import SVC

from .._progress import map_jobs
from .._validation import Array, check_choice, check_count
from ..datasets import cache_dir, read_essex, simulate_motor_imagery
from ..datasets._essex import essex_files
from ..datasets._layouts import LAYOUTS
from ..decomposition import KSVD, BagOfAtoms
from ..discriminant import CanonicalDiscriminant, VotingLDA
from ..evaluation import compare_repeats
from ..features import WaveletVariance
from ..preprocessing import cut_trials
from ..preprocessing._trials import find_trials
from ..selection import NSGA2Selector, NSGA2Voting
from . import _claims as claims
from ._claims import Finding, Tables, by_difference, by_share
from ._recordings import IMAGERY_SUBJECTS, Raw, each_imagery, for_each, named, origin, tasks_in

__all__ = ["experiment", "features", "kappa_tables", "reproduce", "simulated_subject", "verdicts"]

_Features = tuple[pd.DataFrame, Array, Array]
_SIX = ("OPT0", "SR-LDA", "SR-SVC", "OPT1", "OPT2", "OPT3")
_RANDOM = "random search"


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


def features(raw: Raw, wavelet: str = "graph") -> _Features:
    """Return the 3,600 features, ``y`` and ``is_test``, for all tasks, "rest" among them.

    The last half of the runs, rounded down, is the test set, and plays no part in the scaling.
    Trials shorter than the paper's 1,250 samples get their 20 segments closer together.

    Examples
    --------
    >>> raw, _ = simulate_motor_imagery(6, channels=15, rest_duration=4, random_state=0)
    >>> X, y, is_test = features(raw)
    >>> X.shape, int(is_test.sum())
    ((12, 3600), 4)
    """
    small = raw.copy().pick(list(LAYOUTS[15])).load_data(verbose=False)
    small.filter(8, 30, verbose=False).resample(256, verbose=False)
    spans = find_trials(small, labels := tasks_in(raw))
    length = min((spans["stop"] - spans["start"]).min() - 2, 1250)  # resampling rounds the onsets
    trials, y, runs = cut_trials(small, labels, 0, length / 256, channels=LAYOUTS[15])
    if not (is_test := runs > runs.max() // 2).any():
        raise ValueError("The protocol tests on unseen runs, so the recording needs at least two.")
    wavelets = WaveletVariance(wavelet, ch_names=LAYOUTS[15]).set_output(transform="pandas")
    X = wavelets.fit(trials[~is_test]).transform(trials)
    X.attrs.update(origin(raw))
    return X, y, is_test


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
    methods: Sequence[str], budget: tuple[int, int], subject: _Features, seed: int
) -> pd.DataFrame:
    frame, y, is_test = subject
    X, train, names = frame.to_numpy(), ~is_test, frame.columns.to_numpy()
    per_voter, n_segments = (len({name.split()[part] for name in names}) for part in (0, 1))
    per_segment = len(names) // n_segments
    rows = []
    options: dict[str, Any] = {
        "pop_size": budget[0],
        "n_generations": budget[1],
        "random_state": seed,
    }
    if {"SR-LDA", "SR-SVC"} & set(methods):
        bag = BagOfAtoms(per_segment, KSVD(max_iter=10), random_state=seed)
        codes = bag.fit(X[train], y[train]).transform(X)
    for method in methods:
        inputs, facts = X, {"n_features": len(names)}
        model: Any = VotingLDA(per_voter)
        if method.startswith("SR"):
            base = CanonicalDiscriminant() if method == "SR-LDA" else SVC(kernel="linear")
            inputs, model = codes, OneVsRestClassifier(base)
        elif method in ("OPT2", "OPT3"):
            layout = (per_voter, "voters") if method == "OPT2" else (per_segment, "inputs")
            model = NSGA2Voting(*layout, **options)
        elif method != "OPT0":
            once = {"pop_size": budget[0] * budget[1], "n_generations": 1}
            selector = NSGA2Selector(**options | (once if method == _RANDOM else {}))
            facts = _search_facts(selector.fit(X[train], y[train]), names)
            inputs, model = selector.transform(X), CanonicalDiscriminant()
        predicted = model.fit(inputs[train], y[train]).predict(inputs)
        if isinstance(model, NSGA2Voting):
            facts = _search_facts(model, names)
        scores = {
            "kappa": cohen_kappa_score(y[is_test], predicted[is_test]),
            "train_kappa": cohen_kappa_score(y[train], predicted[train]),
            "error": np.mean(y[is_test] != predicted[is_test]),
        }
        rows.append({"method": method, **scores, **facts})
    return pd.DataFrame(rows).assign(budget="{} × {}".format(*budget))


def _repeats(
    run: Callable[..., pd.DataFrame], seeds: Sequence[int], n_jobs: int | None, subject: _Features
) -> pd.DataFrame:
    tables = map_jobs(partial(run, subject), seeds, "Repeats", n_jobs)
    return pd.concat(table.assign(repeat=repeat) for repeat, table in enumerate(tables))


def experiment(
    subjects: Iterable[_Features],
    methods: Sequence[str] = (*_SIX, _RANDOM),
    *,
    n_repeats: int = 15,
    pop_size: int = 50,
    n_generations: int = 50,
    random_state: int = 0,
    n_jobs: int | None = None,
) -> pd.DataFrame:
    """Run each method ``n_repeats`` times on each subject. The defaults are the paper's.

    ``methods`` are of "OPT0" to "OPT3", "SR-LDA", "SR-SVC", and "random search": OPT1 with as many
    random subsets as the evolution tries.

    Returns
    -------
    DataFrame
        For each ``method`` and ``repeat``: ``kappa`` and ``error`` on the test runs,
        ``train_kappa``, and the ``n_features`` needed. Searches add their ``cv_error`` (C2), the
        ``correlation`` of C1 and C2 in the last generation, and for OPT1 the names ``selected``.
    """
    check_count("n_repeats", n_repeats)
    for method in methods:
        check_choice("Each of methods", method, (*_SIX, _RANDOM))
    seeds = np.random.default_rng(random_state).integers(2**31, size=n_repeats).tolist()
    # Share out whichever there are more of, subjects or repeats.
    subjects = list(subjects)
    outer, inner = (n_jobs, None) if len(subjects) > n_repeats else (None, n_jobs)
    protocol = partial(
        _repeats, partial(_one_repeat, methods, (pop_size, n_generations)), seeds, inner
    )
    return for_each(protocol, subjects, outer)


def kappa_tables(results: pd.DataFrame) -> pd.DataFrame:
    """Return Tables 2 to 5 and Figure 7 from ``experiment``'s results.

    For each subject, the columns of ``evaluation.compare_repeats`` and the ``best`` repeat. For
    the Essex subjects, ``paper_mean``, ``paper_std`` and ``paper_best`` stand beside ours.
    """
    parts = []
    for (data, subject), part in results.groupby(["data", "subject"], sort=False):
        kappa = part[part["method"].isin(_SIX)].pivot_table("kappa", "repeat", "method", sort=False)
        table = compare_repeats(kappa).assign(best=kappa.max().to_numpy())
        parts.append(table.assign(data=data, subject=subject)[["data", "subject", *table.columns]])
    names = {"kappa": "paper_mean", "kappa_std": "paper_std", "best_kappa": "paper_best"}
    printed = claims.reported("ortega2016").pivot_table("value", ["case", "method"], "quantity")
    printed = printed[list(names)].rename(columns=names)
    return pd.concat(parts, ignore_index=True).join(printed, on=["subject", "method"])


def _originals() -> Iterator[_Features]:
    folder = cache_dir() / "essex"
    for subject in range(101, 111):
        if all(file.is_file() for file in essex_files(folder, subject)):
            yield read_essex(folder, subject)


def reproduce(
    *,
    full: bool = False,
    subjects: Sequence[int] = IMAGERY_SUBJECTS,
    random_state: int = 0,
    n_jobs: int | None = None,
) -> dict[str, pd.DataFrame]:
    """Return the tables behind the verdicts, with the Essex features too if cached in ``essex/``.

    ``full`` has the paper's 15 repeats and budgets. Otherwise the simulated subject gets 5 repeats,
    the real ones 3 repeats of 30 × 30, and only OPT1 is tried with a larger budget.
    """
    real = list(chain(map(features, each_imagery(subjects)), _originals()))
    simulated = [features(simulated_subject(random_state)[0])]
    run = partial(experiment, random_state=random_state, n_jobs=n_jobs)
    published = 15, 50, {"OPT1": (100, 60), "OPT3": (200, 90)}
    tables = {}
    for prefix, group, quick in (
        ("", real, (3, 30, {"OPT1": (50, 50)})),
        ("simulated_", simulated, (5, 50, {"OPT1": (100, 60)})),
    ):
        n_repeats, size, budgets = published if full else quick
        repeat = partial(run, group, n_repeats=n_repeats)
        larger = [repeat([name], pop_size=n, n_generations=g) for name, (n, g) in budgets.items()]
        tables[f"{prefix}experiment"] = results = repeat(pop_size=size, n_generations=size)
        tables[f"{prefix}tables"] = kappa_tables(results)
        tables[f"{prefix}larger"] = pd.concat(larger, ignore_index=True)
    return tables


def _judge(tables: Tables) -> list[tuple[str, str, Finding]]:
    results, summary = tables["experiment"], kappa_tables(tables["experiment"])
    mean, larger = (
        tables[name].pivot_table(["kappa", "train_kappa", "n_features"], "subject", "method")
        for name in ("experiment", "larger")
    )
    kappa = mean["kappa"]
    printed = claims.reported("ortega2016").pivot_table("value", "method", "quantity")["kappa"]

    def versus(ours: str, other: str, margin: float = 0.0) -> tuple[str, Finding]:
        stated = (
            f"{printed[ours]:.2f} against {printed[other]:.2f}" if other in _SIX else "not tested"
        )
        return stated, by_difference(kappa[ours] - kappa[other], "kappa gained", margin=margin)

    opt1 = results[results["method"] == "OPT1"]
    negative = (opt1["correlation"] < 0) & (opt1["correlation_p"] < 0.05)
    best = summary.pivot_table("best", "subject", "method")
    differ = summary.groupby("subject")["kruskal_p"].first() < 0.05
    differences = [("The six methods differ", "10 of 10 subjects", by_share(differ, "subjects"))]
    if results["repeat"].nunique() < 10:  # too few for a rank test to have a fair chance
        differences = []

    def gain(column: str, name: str) -> Finding:
        return by_difference(larger[column, name] - mean[column, name], "kappa gained")

    return [
        *((f"{name} is as good as OPT0", *versus(name, "OPT0", 0.05)) for name in _SIX[3:]),
        *((f"OPT2 is as good as {name}", *versus("OPT2", name, 0.05)) for name in _SIX[1:3]),
        (
            "OPT2's best repeat reaches OPT0",
            "8 of 10 subjects",
            by_share(best["OPT2"] >= best["OPT0"], "subjects"),
        ),
        *(
            (
                f"{name} needs at most 30 of the 3,600 features",
                "under 30",
                by_share(count <= 30, "subjects", count),
            )
            for name in ("OPT2", "OPT3")
            for count in [mean["n_features", name]]
        ),
        (
            "C1 and C2 are negatively correlated",
            "22 of 30 searches",
            by_share(negative, "searches"),
        ),
        *differences,
        *(
            (f"A larger budget raises {name}'s {what} kappa", "Table 6", gain(column, name))
            for name in larger["kappa"]
            for what, column in (("training", "train_kappa"), ("test", "kappa"))
            if (name, what) != ("OPT1", "test")
        ),
        (
            "On test runs, OPT1 is as good with the smaller budget",
            "Table 6",
            by_difference(kappa["OPT1"] - larger["kappa", "OPT1"], "kappa gained", margin=0.05),
        ),
        ("OPT1 beats a random search on unseen runs", *versus("OPT1", _RANDOM)),
    ]


def verdicts(tables: Tables) -> pd.DataFrame:
    """Judge the paper's claims on each data set, from ``reproduce``'s "experiment" and "larger"."""
    return claims.for_each_source(_judge, {name: tables[name] for name in ("experiment", "larger")})
