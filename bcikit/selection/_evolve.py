"""NSGA-II over subsets, with the operators and settings of Ortega et al. (2016).

Crossover, mutation and the sorting into fronts are pymoo's. Its loop makes an object of each
individual, which takes longer than to fit the LDAs, so the rest works on arrays. It draws pymoo's
random numbers in pymoo's order, and a test holds it to the same generations.
"""

from collections.abc import Callable

import numpy as np
import pandas as pd

from .._progress import progress
from .._validation import Array, Seed

Costs = Callable[[Array], Array]  # (n_subsets, width), padded with -1 -> (n_subsets, 2)
_EMPTY = 0.25  # the share of a slot's range that means "nothing"
_CHANCE, _ETA = 0.5, 20.0  # of crossover, and of mutation; and their distribution index


def decode(genes: Array, n_items: int) -> Array:
    """Turn slots of 0 to 1 into distinct items, in falling order and padded with -1."""
    items = (genes / (1 - _EMPTY) * n_items).astype(int)
    nothing = (items >= n_items).all(axis=1)
    items[nothing, 0] %= n_items  # no subset is empty
    items = -np.sort(-np.where(items < n_items, items, -1), axis=1)
    items[:, 1:][items[:, 1:] == items[:, :-1]] = -1
    return -np.sort(-items, axis=1)


def _parents(scores: Array, crowding: Array, n_pairs: int, rng: np.random.Generator) -> Array:
    """Return (2, n_pairs). Of two drawn, the one that dominates wins, or else the less crowded."""
    rounds = [rng.permutation(len(scores)) for _ in range(-(-4 * n_pairs // len(scores)))]
    a, b = np.concatenate(rounds)[: 4 * n_pairs].reshape(-1, 2).T
    lead = np.sign(np.sign(scores[a] - scores[b]).sum(axis=1))  # +1 if b dominates, -1 if a does
    b_wins = np.where(lead == 0, crowding[b] > crowding[a], lead > 0)
    tied = (lead == 0) & (crowding[a] == crowding[b])
    b_wins[tied] = rng.integers(2, size=tied.sum())
    return np.where(b_wins, b, a).reshape(-1, 2).T


def _children(pairs: Array, rng: np.random.Generator) -> Array:
    """Take genes of (2, n_pairs, n_slots), and return (2 * n_pairs, n_slots)."""
    from pymoo.operators.crossover.sbx import cross_sbx  # pymoo is slow to import
    from pymoo.operators.mutation.pm import mut_pm

    _, n_pairs, n_slots = pairs.shape
    low, high, each = np.zeros(n_slots), np.ones(n_slots), np.ones((n_pairs, 1))
    if (crossed := np.less(rng.random(n_pairs), _CHANCE)).any():
        rng.random(n_pairs)  # pymoo draws these for an option that is not used here
        mixed = cross_sbx(pairs, low, high, _ETA * each, each / 2, each / 2, random_state=rng)
        pairs = np.where(crossed[:, None], mixed, pairs)
    genes, each = pairs.reshape(-1, n_slots), np.ones(2 * n_pairs)
    changed = mut_pm(genes, low, high, _ETA * each, each / max(n_slots, 2), False, random_state=rng)
    return np.where(rng.random((len(genes), 1)) <= _CHANCE, changed, genes)


def _crowding(scores: Array, sizes: Array) -> Array:
    """Return the crowding distances of fronts of these sizes, which lie one after another."""
    front, last = np.repeat(np.arange(len(sizes)), sizes), np.cumsum(sizes) - 1
    first, total = last - sizes + 1, np.zeros(len(scores))
    for cost in scores.T:
        order = np.lexsort((cost, front))
        steps, span = np.empty(len(cost) + 1), (cost[order[last]] - cost[order[first]])[front]
        steps[1:-1], steps[first], steps[-1] = np.diff(cost[order]), np.inf, np.inf
        with np.errstate(divide="ignore", invalid="ignore"):
            total[order] += np.where(span > 0, steps[:-1] / span + steps[1:] / span, 0)
    return np.where(sizes[front] > 2, total / scores.shape[1], np.inf)


def _survivors(scores: Array, n: int, rng: np.random.Generator) -> tuple[Array, Array, int]:
    """Return the best n rows, front by front; their crowding; and the size of the first front."""
    from pymoo.util.nds.non_dominated_sorting import NonDominatedSorting

    fronts = NonDominatedSorting().do(scores, n_stop_if_ranked=n)
    ranked, crowding = np.concatenate(fronts), np.empty(len(scores))
    crowding[ranked] = _crowding(scores[ranked], np.array(list(map(len, fronts))))
    if len(ranked) > n:  # of the last front the least crowded stay, and ties are drawn
        last = fronts[-1][rng.permutation(len(fronts[-1]))]
        fronts[-1] = last[np.argsort(crowding[last])[::-1]]
    kept = np.concatenate(fronts)[:n]
    return kept, crowding[kept], min(len(fronts[0]), n)


def evolve(
    costs: Costs, n_items: int, n_slots: int, pop_size: int, n_generations: int, random_state: Seed
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Return the last front, best first, and every generation's survivors."""
    rng = np.random.default_rng(int(np.random.default_rng(random_state).integers(2**31)))
    children = rng.random((pop_size, min(n_slots, 2 * n_items)))
    genes, scores, crowding = children[:0], np.empty((0, 2)), np.empty(0)
    living: list[tuple[int, ...]] = []
    rows = []
    for generation in progress(range(1, n_generations + 1), "Generations"):
        if living:
            children = _children(genes[_parents(scores, crowding, -(-pop_size // 2), rng)], rng)
        # Different genes can spell one subset, and its copies would soon fill the population.
        # A copy is dropped, and has used up its turn, as in the paper's budget.
        subsets, first = decode(children, n_items), dict.fromkeys(living, -1)
        for i, (row, size) in enumerate(zip(subsets.tolist(), (subsets >= 0).sum(axis=1).tolist())):
            first.setdefault(tuple(row[size - 1 :: -1]), i)
        if new := list(first.values())[len(living) :][:pop_size]:
            genes = np.vstack([genes, children[new]])
            scores = np.vstack([scores, costs(subsets[new])])
        kept, crowding, n_front = _survivors(scores, min(pop_size, len(scores)), rng)
        genes, scores, everyone = genes[kept], scores[kept], list(first)
        living = [everyone[i] for i in kept]
        rows += [
            (generation, c1, c2, len(subset), subset, i < n_front)
            for i, (subset, (c1, c2)) in enumerate(zip(living, scores.tolist()))
        ]
    history = pd.DataFrame(
        rows, columns=["generation", "c1", "c2", "n_selected", "selected", "on_front"]
    )
    front = history[history["on_front"] & (history["generation"] == n_generations)]
    front = front.drop(columns=["generation", "on_front"])
    return front.sort_values(["c2", "n_selected", "c1"], ignore_index=True), history
