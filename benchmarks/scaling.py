"""How time and memory grow with ten times the trials, and with ten times the features."""

import tempfile
import tracemalloc
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from bcikit import decomposition as dec
from bcikit import discriminant, features, selection
from bcikit.datasets import read_feature_table, read_recording
from bcikit.evaluation import selection_curve

from .timing import Row, duration, timed

Job = Callable[[], Any]
Make = Callable[[int, int], Job]


def on_noise(method: Callable[..., Any], *trailing: int) -> Make:
    def make(n: int, p: int) -> Job:
        X, y = np.random.default_rng(0).standard_normal((n, p, *trailing)), np.arange(n) % 2
        X[:, :3][y == 1] += 1
        return partial(method, X, y)

    return make


def windows(n: int, p: int) -> Job:
    recording = np.random.default_rng(0).standard_normal((p, 32 * n + 512))
    views = [recording[:, 32 * i : 32 * i + 512] for i in range(n)]
    return partial(features.SpectralLines(512).fit_transform, views)


def curve(function: Callable[..., Any]) -> Make:
    return on_noise(lambda X, y: function(X, y, X[: len(X) // 10], y[: len(X) // 10]))


def greedy(X: np.ndarray, y: np.ndarray) -> None:
    halves = np.split(np.arange(len(X)), 2)
    selection.GreedyChannelSelector(cv=[halves], max_channels=32).fit(X, y)


def search(*args: Any) -> Make:
    kind = partial(selection.NSGA2Voting, *args) if args else selection.NSGA2Selector
    return on_noise(kind(n_generations=10, random_state=0).fit)


def loo_pca(X: np.ndarray, y: np.ndarray) -> None:
    dec.LeaveOneOutPCA().fit(X / 10, y)  # the spread of log powers


# A name, n and p, the work that the algorithm needs, and how to make the job.
METHODS: list[tuple[str, int, int, str, Make]] = [
    (
        "`SlowPotentials` (p channels)",
        80,
        9,
        "np",
        on_noise(features.SlowPotentials(256).fit_transform, 1024),
    ),
    ("`SpectralLines` (p channels)", 10000, 32, "np", windows),
    (
        "`LogVariance` (p channels)",
        280,
        118,
        "np",
        on_noise(features.LogVariance().fit_transform, 350),
    ),
    (
        "`WaveletVariance` (p channels)",
        178,
        15,
        "np",
        on_noise(features.WaveletVariance().fit, 1250),
    ),
    ("`welch_t_scores`", 10000, 1280, "np", on_noise(selection.welch_t_scores)),
    ("`correlation_sum_scores`", 10000, 1280, "np", on_noise(selection.correlation_sum_scores)),
    ("`lda_error_curve`", 10000, 200, "np² + p³", curve(discriminant.lda_error_curve)),
    ("`qda_error_curve`", 10000, 200, "np² + p³", curve(discriminant.qda_error_curve)),
    (
        "`VariableSubsetSelector`",
        80,
        79,
        "np·min(n, p)",
        on_noise(selection.VariableSubsetSelector().fit),
    ),
    ("`LeaveOneOutPCA`", 56, 118, "n³·min(n, p)", on_noise(loo_pca)),
    ("`emd` (p samples)", 3000, 129, "np", on_noise(lambda X, y: dec.emd(X))),
    ("`lmd` (p samples)", 3000, 129, "np", on_noise(lambda X, y: dec.lmd(X))),
    ("`DSPCA`, 10 components", 1500, 26, "np² + p³", on_noise(dec.DSPCA(tol=0.01).fit)),
    ("`GreedyChannelSelector`, 32 of p channels × 10", 3000, 32, "np", on_noise(greedy, 10)),
    ("`selection_curve`", 180, 384, "np² + p³", on_noise(selection_curve)),
    ("`VotingLDA`", 178, 3600, "np", on_noise(discriminant.VotingLDA(15).fit)),
    ("OPT1, 10 generations", 178, 3600, "np", search()),
    ("OPT2, 10 generations", 178, 3600, "np", search(15, "voters")),
    ("OPT3, 10 generations", 178, 3600, "np", search(180, "inputs")),
    ("`KSVD`, 10 iterations", 1200, 180, "np", on_noise(dec.KSVD(max_iter=10, random_state=0).fit)),
]


def measure(job: Job) -> tuple[float, float]:
    seconds, _ = timed(job, 0.3)
    tracemalloc.start()
    job()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return seconds, peak / 1e6


def growth(name: str, n: int, p: int, work: str, make: Make) -> Row:
    make(n, p)()  # compile
    seconds, megabytes = measure(make(n, p))
    row = {"Method": name, "n × p": f"{n:,} × {p:,}", "Work": work}
    row["Time, memory"] = f"{duration(seconds)}, {megabytes:.3g} MB"
    for column, size in {"10 n": (10 * n, p), "10 p": (n, 10 * p)}.items():
        larger = measure(make(*size))
        row[column] = f"{larger[0] / seconds:.1f}×, {larger[1] / megabytes:.1f}×"
    return row


def methods() -> Iterator[Row]:
    return (growth(*method) for method in METHODS)


def readers() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:

        def on_file(reader: Callable[..., Any], n: int, p: int) -> Job:
            table = pd.DataFrame(20 * np.random.default_rng(0).standard_normal((n, p))).round(3)
            table = table.add_prefix("ch").assign(
                time=np.arange(n) / 256, label=np.arange(n) // 99 % 2
            )
            table.to_csv(path := Path(folder, "table.csv"), index=False)
            return partial(reader, path, verbose=False)

        yield growth("`read_recording`, CSV", 100000, 8, "np", partial(on_file, read_recording))
        yield growth(
            "`read_feature_table`, CSV", 1000, 500, "np", partial(on_file, read_feature_table)
        )
