"""The evolutionary searches and sparse coding against scikit-learn."""

from collections.abc import Iterable, Iterator
from functools import cache
from unittest import mock

import numpy as np
from scipy.stats import mode
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis as LDA
from sklearn.linear_model import orthogonal_mp_gram
from sklearn.metrics import cohen_kappa_score
from sklearn.model_selection import StratifiedKFold

from bcikit.decomposition import BagOfAtoms, sparse_code
from bcikit.discriminant._population import PopulationLDA
from bcikit.papers import ortega2016
from bcikit.selection import NSGA2Selector, NSGA2Voting

from .pymoo_loop import by_pymoo
from .timing import Row, race, timed


@cache
def problem() -> tuple[np.ndarray, np.ndarray]:
    X, y, _ = ortega2016.features(ortega2016.simulated_subject(0)[0])
    X, y = X.to_numpy()[:178], np.unique(y[:178], return_inverse=True)[1]
    NSGA2Selector(n_generations=1).fit(X, y)  # compile
    return X, y


def plain_costs(blocks: Iterable[np.ndarray]) -> tuple[float, float]:
    """C1 and C2 of a committee, by refitting scikit-learn."""
    X, y = problem()
    parts, rows = [X[:, block] for block in blocks], np.arange(len(y))

    def vote(train: np.ndarray, test: np.ndarray) -> np.ndarray:
        votes = [LDA().fit(F[train], y[train]).predict(F[test]) for F in parts]
        return votes[0] if len(votes) == 1 else mode(votes).mode

    errors = [np.mean(vote(a, b) != y[b]) for a, b in StratifiedKFold(10).split(X, y)]
    return 1 - cohen_kappa_score(y, vote(rows, rows)), np.mean(errors)


def opt1() -> Iterator[Row]:
    X, y = problem()
    ours, search = timed(lambda: NSGA2Selector(random_state=0).fit(X, y))

    def costs(subsets: np.ndarray) -> np.ndarray:
        return np.round([plain_costs([row[row >= 0]]) for row in subsets], 12)

    theirs, history = timed(lambda: list(by_pymoo(costs, 3600, 30, 50, 50, 0)))
    assert [row[3] for row in history] == search.history_["selected"].tolist()
    yield race(
        "OPT1, 178 × 3,600, 50 × 50", "pymoo's loop, with scikit-learn's LDA", ours, theirs, 100
    )


def committee(name: str, size: int, select: str) -> Row:
    X, y = problem()
    ours, model = timed(lambda: NSGA2Voting(size, select, random_state=0).fit(X, y))
    with mock.patch.object(
        PopulationLDA, "costs", autospec=True, side_effect=PopulationLDA.costs
    ) as spy:
        model.fit(X, y)
    n_scored = sum(len(call.args[1]) for call in spy.call_args_list)
    scored, blocks = model.history_.drop_duplicates("selected"), np.arange(3600).reshape(-1, size)
    sample = scored.sample(10, random_state=0)
    committees = [
        blocks[list(subset)] if select == "voters" else blocks[:, list(subset)]
        for subset in sample["selected"]
    ]
    theirs, costs = timed(lambda: list(map(plain_costs, committees)))
    np.testing.assert_allclose(sample[["c1", "c2"]], costs, atol=1e-9)
    peer = f"scikit-learn, timed on 10 of {n_scored:,} subsets"
    return race(f"{name}, 178 × 3,600, 50 × 50", peer, ours, theirs * n_scored / 10, 100)


def opt2_and_opt3() -> Iterator[Row]:
    yield committee("OPT2", 15, "voters")
    yield committee("OPT3", 180, "inputs")


def sparse_coding() -> Iterator[Row]:
    X, y = problem()
    atoms, segments = BagOfAtoms(180, random_state=0).fit(X, y).components_, X.reshape(-1, 180)
    ours, codes = timed(lambda: sparse_code(segments, atoms, 15))
    theirs, peer = timed(
        lambda: orthogonal_mp_gram(atoms @ atoms.T, atoms @ segments.T, n_nonzero_coefs=15)
    )
    np.testing.assert_allclose(codes, peer.T, atol=1e-7)
    yield race("`sparse_code`, 3,560 × 180, 90 atoms", "`orthogonal_mp_gram`", ours, theirs, 5)
