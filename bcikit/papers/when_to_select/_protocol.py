"""One person's tables."""

import time
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from ..._folds import Fold
from ..._scores import auc, balanced_accuracy
from ..._study import Results
from ..._validation import Array, Rng
from ...evaluation import stability
from ..head_to_head._inputs import Inputs
from ._methods import ALL, SHRUNK, TUNED, UNSHRUNK, Path, fit_and_apply, standardised, tuned
from ._planting import STRENGTH, plant, plant_pairs
from ._sources import SOURCES, with_source

SIZES = (15, 30, 60, 120, 240, 480, 960, 1920)
PLANTED_SIZES = SIZES[:6]
FEWEST = 6  # training trials of each class, so that each inner fold has two
Row = dict[str, Any]  # of a table: one method's results


def score_of(task: str, y: Array, values: Array) -> float:
    return auc(y, values) if task == "P300" else balanced_accuracy(y, values > 0)


def training_sets(
    folds: Sequence[Fold], y: Array, sizes: Sequence[int], rng: Rng
) -> Iterator[tuple[int, list[Fold]]]:
    """For each size that fits, draw that many of each fold's training trials, class by class."""
    for size in sizes:
        if size <= min(len(train) for train, _ in folds):
            drawn = []
            for train, test in folds:
                n_true = round(size * y[train].mean())
                counts = zip((train[y[train]], train[~y[train]]), (n_true, size - n_true))
                rows = np.concatenate([rng.choice(pool, n, replace=False) for pool, n in counts])
                drawn.append((np.sort(rows), test))
            if min(min(y[rows].sum(), (~y[rows]).sum()) for rows, _ in drawn) >= FEWEST:
                yield size, drawn


def score_methods(
    task: str, methods: Mapping[str, Path], tries: Sequence[tuple[Array, Fold]], y: Array
) -> list[Row]:
    """Return a row for each method. ``tries`` has the features and the fold of each try."""
    rows: list[Row] = []
    for name, path in methods.items():
        scores = []
        masks = np.zeros((len(tries), tries[0][0].shape[1]), bool)
        for mask, (X, (train, test)) in zip(masks, tries):
            seen, unseen = standardised(X[train], X[test])
            keep, values = fit_and_apply(path, seen, y[train], unseen)
            mask[slice(None) if keep is None else keep] = True
            scores.append(score_of(task, y[test], values))
        rows.append({"method": name, "score": np.mean(scores), "masks": masks})
    everything = next(row["score"] for row in rows if row["method"] == ALL)
    for row in rows:
        row |= {"gain": row["score"] - everything, "n_features": row["masks"].sum(axis=1).mean()}
    return rows


def _table(rows: Sequence[Row], inputs: Inputs) -> pd.DataFrame:
    table = pd.DataFrame([{"task": inputs.task, **row} for row in rows])
    return table.drop(columns="masks").round(4)


def planted(inputs: Inputs, false: Array, rng: Rng) -> Results:
    """Plant effects on false labels, so that the real signal is one more kind of noise."""
    Z, _ = standardised(inputs.features, inputs.features[:1])
    most = 2 * Z.shape[1] // 3
    spreads = [*(k for k in (2, 8, 32, 128) if k < 0.75 * most), most]
    sets = list(training_sets(inputs.folds[:3], false, PLANTED_SIZES, rng))
    tables = {}
    for name, put, counts in (("planted", plant, spreads), ("pairs", plant_pairs, (2, 8))):
        rows = []
        for count in counts:
            versions = [put(Z, false, count, STRENGTH, rng) for _ in inputs.folds[:3]]
            for size, folds in sets:
                found = score_methods(inputs.task, SHRUNK, list(zip(versions, folds)), false)
                rows += [{"n_relevant": count, "n_train": size, **row} for row in found]
        tables[name] = _table(rows, inputs)
    return tables


def sources(inputs: Inputs, false: Array, rng: Rng) -> pd.DataFrame:
    """Plant each source on false labels, and train on all trials but those held out."""
    rows = []
    for source in SOURCES:
        X = with_source(inputs, false, source, rng)
        tries = [(X, fold) for fold in inputs.folds]
        found = score_methods(inputs.task, SHRUNK | {TUNED: tuned}, tries, false)
        rows += [{"source": source, **row} for row in found]
    return _table(rows, inputs)


def _cost(inputs: Inputs, row: Row) -> Row:
    """Time the features of the electrodes that are kept. The decoder is one product of vectors."""
    used = row["masks"].reshape(len(row["masks"]), len(inputs.channels), -1).any(axis=2)
    start = time.perf_counter()
    values = inputs.values(np.flatnonzero(used[0])).reshape(len(inputs.y), -1)
    values @ np.ones(values.shape[1])
    seconds = (time.perf_counter() - start) / len(inputs.y)
    costs = {"n_channels": used.sum(axis=1).mean(), "stability": stability(row["masks"])}
    return {**row, **costs, "seconds": seconds}


def curves(inputs: Inputs, y: Array, rng: Rng) -> Results:
    """Return the learning curves, and what each method keeps at their last point."""
    rows = []
    last = []
    for size, folds in training_sets(inputs.folds, y, SIZES, rng):
        tries = [(inputs.features, fold) for fold in folds]
        found = score_methods(inputs.task, SHRUNK | UNSHRUNK | {TUNED: tuned}, tries, y)
        last = [{"n_train": size, **row} for row in found]
        rows += last
    costs = [_cost(inputs, row) for row in last if row["method"] in SHRUNK]
    seconds = [row["seconds"] for row in costs]
    return {
        "curves": _table([row for row in rows if row["method"] != TUNED], inputs),
        "tuned": _table([row for row in rows if row["method"] == TUNED], inputs),
        "costs": _table(costs, inputs).assign(seconds=seconds),
    }
