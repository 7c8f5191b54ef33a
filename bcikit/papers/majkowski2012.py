"""Majkowski, Kołodziej and Rak (2012): ranking spectral lines by correlation and Welch's t.

"Implementation of automatic feature selection methods for BCI realization". Notebook 03.

The protocols take a list with one ``(X, y, trials, runs)`` for each subject, from ``spectra``
or from ``datasets.read_bci3_v_psd``.
"""

from collections.abc import Iterable, Iterator, Sequence
from functools import partial

import numpy as np
import pandas as pd

from .._folds import make_folds
from .._validation import Array, check_choice, check_count
from ..datasets import cache_dir, read_bci3_v_psd, read_bci3_v_raw
from ..datasets._bci3_v import SUFFIXES, label_file
from ..datasets._layouts import LAYOUTS
from ..discriminant import lda_error_curve, qda_error_curve
from ..features import SpectralLines
from ..preprocessing import sliding_windows
from ..selection import correlation_sum_scores, welch_t_scores
from ..selection._base import best_first
from . import _claims as claims
from ._claims import Finding, Tables, by_difference, by_share
from ._recordings import IMAGERY_SUBJECTS, Raw, each_imagery, for_each, origin, tasks_in

__all__ = ["audit_subjects", "error_curves", "reproduce", "spectra", "t_values", "verdicts"]

_Spectra = tuple[pd.DataFrame, Array, Array, Array]
_CURVES = {"LDA": lda_error_curve, "QDA": qda_error_curve}
_PAPER, _TRIAL, _RUN, _CONTROL = "shuffled windows", "by trial", "by run", "false labels"
_figure = partial(claims.figure, "majkowski2012")


def spectra(raw: Raw, labels: Sequence[str] | None = None) -> _Spectra:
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
    scheme: str, max_features: int, n_random: int, seed: int, subject: _Spectra
) -> pd.DataFrame:
    frame, y, trials, runs = subject
    X, rng = np.ascontiguousarray(frame), np.random.default_rng(seed)
    y = np.unique(y, return_inverse=True)[1]  # numbers sort much faster than text
    if scheme == _CONTROL:  # every trial takes another trial's label, and keeps it in all windows
        _, first, trial = np.unique(trials, return_index=True, return_inverse=True)
        y = rng.permutation(y[first])[trial]
    groups = {_TRIAL: trials, _RUN: runs}.get(scheme)
    at_random = [("random", rng.permutation(X.shape[1])) for _ in range(n_random)]

    def rankings(rows: Array | slice) -> list[tuple[str, Array]]:
        part = X[rows]
        t, S = welch_t_scores(part, y[rows]), correlation_sum_scores(part)
        return [("t", best_first(t)), ("S", best_first(S)), *at_random]

    once = rankings(slice(None)) if groups is None else None  # the paper ranks on all windows
    errors: dict[tuple[str, str], list[Array]] = {}
    for train, test in make_folds(10, y, groups, np.random.default_rng(seed)):
        for ranking, order in once or rankings(train):
            ranked = X.take(order[:max_features], axis=1)
            split = ranked[train], y[train], ranked[test], y[test]
            for classifier, curve in _CURVES.items():
                errors.setdefault((classifier, ranking), []).append(curve(*split))
    table = pd.DataFrame({key: np.mean(curves, axis=0) for key, curves in errors.items()})
    table = table.set_axis(pd.RangeIndex(1, len(table) + 1, name="n_features"))
    table = table.rename_axis(columns=["classifier", "ranking"]).unstack().rename("error")
    chance = 1 - np.unique(y, return_counts=True)[1].max() / len(y)
    return table.reset_index().assign(scheme=scheme, chance=chance)


def error_curves(
    subjects: Iterable[_Spectra],
    scheme: str = _PAPER,
    *,
    max_features: int = 200,
    n_random: int = 3,
    random_state: int = 0,
    n_jobs: int | None = None,
) -> pd.DataFrame:
    """Return Figures 3 and 4: ``error`` by ``classifier``, ``ranking`` and ``n_features``.

    The "random" ranking is the mean of ``n_random``. ``chance`` is the error of always naming the
    commonest class. ``scheme`` is one of:

    - "shuffled windows": ten shuffled folds, ranked on all windows, as we read the paper;
    - "by trial", "by run": whole trials or runs held out, and ranked inside the folds;
    - "false labels": as the first, after shuffling the labels among the trials.
    """
    check_choice("scheme", scheme, (_PAPER, _TRIAL, _RUN, _CONTROL))
    check_count("max_features", max_features)
    check_count("n_random", n_random)
    protocol = partial(_curves, scheme, max_features, n_random, random_state)
    return for_each(protocol, subjects, n_jobs)


def _audit(n_random: int, seed: int, subject: _Spectra) -> pd.DataFrame:
    schemes = (_PAPER, _TRIAL, _RUN, _CONTROL)
    table = pd.concat([_curves(scheme, 50, n_random, seed, subject) for scheme in schemes])
    return table[table["n_features"] == table["n_features"].max()]


def audit_subjects(
    subjects: Iterable[_Spectra],
    *,
    n_random: int = 3,
    random_state: int = 0,
    n_jobs: int | None = None,
) -> pd.DataFrame:
    """Return the errors with 50 features, under each ``scheme`` of ``error_curves``."""
    check_count("n_random", n_random)
    return for_each(partial(_audit, n_random, random_state), subjects, n_jobs)


def _t_values(subject: _Spectra) -> pd.DataFrame:
    terms = welch_t_scores(*subject[:2], pairwise=True)
    rows = [
        (name.split()[0], int(name.split()[1]), f"{a} / {b}", t)
        for (a, b), values in terms.iterrows()
        for name, t in values.items()
    ]
    return pd.DataFrame(rows, columns=["channel", "frequency", "pair", "t"])


def t_values(subjects: Iterable[_Spectra]) -> pd.DataFrame:
    """Return what Figures 5 to 7 sum: ``t`` by ``channel``, ``frequency`` and ``pair``."""
    return for_each(_t_values, subjects, None)


def _originals(kind: str) -> Iterator[_Spectra]:
    """Yield the subjects of set V that have two or more labelled sessions in the cache."""
    for subject in (1, 2, 3):
        found = sorted((cache_dir() / "bci3_v").glob(f"t*_subject{subject}_{kind}0?.*"))
        sessions = {
            path.stem[-1]: path
            for path in found
            if path.suffix in SUFFIXES and (path.stem.startswith("train") or label_file(path))
        }
        if len(files := [sessions[number] for number in sorted(sessions)]) > 1:
            yield read_bci3_v_psd(files) if kind == "psd" else spectra(read_bci3_v_raw(files))


def reproduce(
    *,
    full: bool = False,
    subjects: Sequence[int] = IMAGERY_SUBJECTS,
    random_state: int = 0,
    n_jobs: int | None = None,
) -> dict[str, pd.DataFrame]:
    """Return the tables behind the verdicts, with set V too if it is in ``bci3_v/`` in the cache.

    ``full`` follows every subject's curves to 1,280 features, with 5 random rankings. Otherwise
    it is PhysioNet's subject 2 alone, to 1,000 features.
    """

    def everyone(numbers: Sequence[int] = subjects) -> Iterator[_Spectra]:
        yield from map(spectra, each_imagery(numbers))
        yield from _originals("raw")
        yield from _originals("psd")

    curves = partial(error_curves, random_state=random_state, n_jobs=n_jobs)
    return {
        "curves": curves(everyone(), max_features=1280, n_random=5)
        if full
        else curves(
            everyone([2] if 2 in subjects else subjects[:1]), max_features=1000, n_random=2
        ),
        "audit": audit_subjects(
            everyone(), n_random=5 if full else 3, random_state=random_state, n_jobs=n_jobs
        ),
        "t": t_values(everyone()),
    }


def _rise(curves: pd.DataFrame) -> Finding:
    error = curves[curves["ranking"] == "t"].pivot_table(
        "error", "n_features", ["subject", "classifier"]
    )
    if error.index.max() < _figure("rise_at_features"):
        return claims.untested("there are fewer than 800 features")
    rise = error.loc[_figure("rise_at_features") :].mean() - error.min()
    return by_share(rise > 0.01, "curves (t ranking)", rise)


def _fading(curves: pd.DataFrame) -> Finding:
    error = curves[curves["classifier"] == "LDA"].pivot_table(
        "error", ["n_features", "subject"], "ranking"
    )
    lead = error["random"] - error["t"]
    few, many = lead.loc[10], lead.loc[curves["n_features"].max()]
    return by_share(many < few, "subjects", few - many)


def _bands(t: pd.DataFrame) -> Finding:
    claimed = [
        hz
        for band in ("mu", "beta")
        for hz in np.arange(
            _figure("band_start_hz", case=band), _figure("band_end_hz", case=band) + 1
        )
    ]
    total = t.pivot_table("t", "frequency", "subject", aggfunc="sum")
    inside = total.index.isin(claimed)
    on_top = total.rank(ascending=False)[inside].le(inside.sum()).mean()
    return by_share(on_top > 0.5, "subjects", on_top)


def _hand_areas(t: pd.DataFrame) -> Finding:
    at_10 = t[t["frequency"] == 10].pivot_table("t", "channel", "subject", aggfunc="sum")
    return by_share(at_10.idxmax().str.match(r"(FC|C|CP)\d"), "subjects")


def _judge(tables: Tables) -> list[tuple[str, str, Finding]]:
    error = tables["audit"].pivot_table("error", "subject", ["scheme", "classifier", "ranking"])
    paper, honest = error[_PAPER], error[_RUN]
    at_50 = claims.reported("majkowski2012").query("quantity == 'error_50'")
    printed = at_50.set_index(["case", "method"])["value"]

    def beats(
        table: pd.DataFrame, better: tuple[str, str], worse: tuple[str, str]
    ) -> tuple[str, Finding]:
        numbers = " against ".join(str(printed.get(key, "Figure 3")) for key in (better, worse))
        stated = numbers if table is paper else "not tested"
        return stated, by_difference(table[worse] - table[better], "error saved")

    rows = []
    for claim, better, worse in (
        ("LDA: t beats a random choice", ("LDA", "t"), ("LDA", "random")),
        ("LDA: t beats S", ("LDA", "t"), ("LDA", "S")),
        ("QDA: t beats a random choice", ("QDA", "t"), ("QDA", "random")),
        ("QDA: S beats t", ("QDA", "S"), ("QDA", "t")),
        ("QDA beats LDA (t ranking)", ("QDA", "t"), ("LDA", "t")),
    ):
        rows += [(f"{claim}, shuffled", *beats(paper, better, worse))]
        rows += [(f"{claim}, runs held out", *beats(honest, better, worse))]
    return [
        *rows,
        (
            "On new runs, LDA beats QDA (t ranking)",
            "in words",
            by_difference(honest["QDA", "t"] - honest["LDA", "t"], "error saved"),
        ),
        (
            "From 800 features, the error is over 0.01 above its lowest",
            "in words",
            _rise(tables["curves"]),
        ),
        (
            "t's lead over random shrinks from 10 features to many",
            "in words",
            _fading(tables["curves"]),
        ),
        ("Most of the top frequencies lie in 9–11 and 20–23 Hz", "Figure 5", _bands(tables["t"])),
        (
            "At 10 Hz, the best electrode is over a hand area",
            "Figures 6, 7",
            _hand_areas(tables["t"]),
        ),
    ]


def verdicts(tables: Tables) -> pd.DataFrame:
    """Judge the claims of sections III to V, for each data set in ``reproduce``'s tables."""
    return claims.for_each_source(_judge, tables)
