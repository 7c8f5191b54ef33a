"""Sifting and channel ranking against their peers."""

import warnings
from collections.abc import Callable, Iterator
from functools import cache, partial

import emd as emd_package
import numpy as np
from mlxtend.feature_selection import SequentialFeatureSelector
from PyEMD import EMD
from PyLMD import LMD
from sklearn.decomposition import PCA
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis as LDA

from bcikit.datasets import simulate_rsvp
from bcikit.decomposition import ChannelWise, emd, lmd
from bcikit.papers import lan2010
from bcikit.selection import GreedyChannelSelector

from .timing import Row, race, timed

Decompose = Callable[[np.ndarray], np.ndarray]


@cache
def session() -> tuple[np.ndarray, np.ndarray]:
    X, y, _ = lan2010.trials(simulate_rsvp(random_state=0)[0])
    return 1e6 * X, y  # microvolts, since EMD-signal's thresholds are absolute


def first_mode_error(decompose: Decompose) -> float:
    """Stopping rules differ, so compare quality: the median relative error on known mixtures."""
    rng, t, errors = np.random.default_rng(0), np.arange(129) / 256, []
    for _ in range(50):
        fast, slow = (
            size * np.sin(2 * np.pi * (rng.uniform(*band) * t + rng.random()))
            for size, band in ((10, (18, 30)), (rng.uniform(5, 20), (3, 6)))
        )
        errors.append(np.std(decompose(fast + slow)[0] - fast) / np.std(fast))
    return float(np.median(errors))


def one_by_one(decompose: Decompose, signals: np.ndarray) -> None:
    for signal in signals:
        decompose(signal)


def sifting() -> Iterator[Row]:
    signals = session()[0][:100, 12]
    peers: list[tuple[Decompose, str, Decompose, int]] = [
        (emd, "emd", lambda x: emd_package.sift.sift(x).T, 20),
        (emd, "EMD-signal", EMD(), 20),
        (lmd, "PyLMD", lambda x: LMD().lmd(x)[0], 50),
    ]
    for ours, name, peer, target in peers:
        with warnings.catch_warnings(action="ignore"):
            errors = first_mode_error(ours), first_mode_error(peer)
            times = (
                timed(partial(ours, signals))[0],
                timed(partial(one_by_one, peer, signals))[0],
            )
        task = f"`{ours.__name__}`, 100 × 129; error on known mixtures {errors[0]:.3f}"
        yield race(task, f"{name}; error {errors[1]:.3f}", *times, target)


def channel_ranking() -> Iterator[Row]:
    X, y = session()
    F, train, test = ChannelWise(PCA(10)).fit_transform(X), np.arange(1500), np.arange(1500, 3000)
    ours, selector = timed(lambda: GreedyChannelSelector(cv=[(train, test)]).fit(F, y))

    def accuracy(channels: list[int]) -> float:
        columns = F[:, channels].reshape(3000, -1)
        return LDA().fit(columns[train], y[train]).score(columns[test], y[test])

    def refit() -> list[int]:
        order: list[int] = []
        while left := [c for c in range(32) if c not in order]:
            order.append(max(left, key=lambda c: accuracy([*order, c])))
        return order

    task = "`GreedyChannelSelector.fit`, 3,000 × 32 × 10"
    theirs, order = timed(refit)
    np.testing.assert_array_equal(selector.order_, order)
    yield race(task, "refitting scikit-learn", ours, theirs, 40)

    groups = np.arange(320).reshape(32, 10).tolist()
    peer = SequentialFeatureSelector(LDA(), 32, cv=[(train, test)], feature_groups=groups)
    theirs, _ = timed(lambda: peer.fit(F.reshape(3000, -1), y))
    np.testing.assert_allclose(selector.scores_, [s["avg_score"] for s in peer.subsets_.values()])
    yield race(task, "mlxtend", ours, theirs, 40)
