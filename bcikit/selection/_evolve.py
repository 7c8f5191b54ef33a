"""NSGA-II over subsets, with the operators and settings of Ortega et al. (2016).

Crossover, mutation and the sorting into fronts are pymoo's. Its loop makes an object of each
individual, which takes longer than to fit the LDAs, so the rest works on arrays. It draws pymoo's
random numbers in pymoo's order, and a test holds it to the same generations.
"""

import math
from collections.abc import Callable

import numpy as np
import pandas as pd

from .._validation import Array, Rng, Seed

Costs = Callable[[Array], Array]  # (n_subsets, width), padded with -1 -> (n_subsets, 2)
_EMPTY = 0.25  # the share of a slot's range that means "nothing"
_CHANCE, _ETA = 0.5, 20.0  # of crossover, and of mutation; and their distribution index


def decode(genes: Array, n_items: int) -> Array:
    """Turn slots of 0 to 1 into distinct items, in falling order and padded with -1."""
    items = (genes / (1 - _EMPTY) * n_items).astype(int)
    nothing = (items >= n_items).all(axis=1)
    items[nothing, 0] %= n_items  # no subset is empty
    items[items >= n_items] = -1
    items = -np.sort(-items, axis=1)
    is_repeat = items[:, 1:] == items[:, :-1]
    items[:, 1:][is_repeat] = -1
    return -np.sort(-items, axis=1)


def _crowding(scores: Array, sizes: Array) -> Array:
    """Return the crowding distances of fronts of these sizes, which lie one after another."""
    front = np.repeat(np.arange(len(sizes)), sizes)
    last = np.cumsum(sizes) - 1
    first = last - sizes + 1
    total = np.zeros(len(scores))
    for cost in scores.T:
        order = np.lexsort((cost, front))
        rising = cost[order]  # within each front
        span = (rising[last] - rising[first])[front]
        steps = np.diff(rising, prepend=0, append=np.inf)  # between neighbours
        steps[first] = np.inf  # the ends of a front are never crowded
        with np.errstate(divide="ignore", invalid="ignore"):
            total[order] += np.where(span > 0, steps[:-1] / span + steps[1:] / span, 0)
    return np.where(sizes[front] > 2, total / scores.shape[1], np.inf)


def _survivors(scores: Array, n: int, rng: Rng) -> tuple[Array, Array, int]:
    """Return the best n rows, front by front; their crowding; and the size of the first front."""
    from pymoo.util.nds.non_dominated_sorting import NonDominatedSorting

    fronts = NonDominatedSorting().do(scores, n_stop_if_ranked=n)
    ranked = np.concatenate(fronts)
    crowding = np.empty(len(scores))
    crowding[ranked] = _crowding(scores[ranked], np.array(list(map(len, fronts))))
    if len(ranked) > n:  # of the last front the least crowded stay, and ties are drawn
        last = fronts[-1][rng.permutation(len(fronts[-1]))]
        fronts[-1] = last[np.argsort(crowding[last])[::-1]]
    kept = np.concatenate(fronts)[:n]
    return kept, crowding[kept], min(len(fronts[0]), n)


class Population:
    """The living subsets, and NSGA-II's steps on them. It starts as a random first generation."""

    def __init__(
        self, costs: Costs, n_items: int, n_slots: int, size: int, random_state: Seed
    ) -> None:
        self.costs = costs
        self.n_items = n_items
        self.size = size
        seed = np.random.default_rng(random_state).integers(2**31)
        self.rng = np.random.default_rng(seed)
        self.n_slots = min(n_slots, 2 * n_items)
        self.genes = np.empty((0, self.n_slots))
        self.scores = np.empty((0, 2))
        self.subsets: list[tuple[int, ...]] = []
        self.rows: list[tuple[object, ...]] = []
        self.generation = 0
        self.add(self.rng.random((size, self.n_slots)))
        self.keep_the_best()

    def pick_parents(self) -> Array:
        """Return the genes of (2, n_pairs) winners of tournaments between two random subsets.

        The subset that dominates the other wins. If neither does, the less crowded one wins.
        """
        n_living = len(self.scores)
        n_drawn = 4 * math.ceil(self.size / 2)
        rounds = [self.rng.permutation(n_living) for _ in range(math.ceil(n_drawn / n_living))]
        a, b = np.concatenate(rounds)[:n_drawn].reshape(-1, 2).T
        lead = np.sign(self.scores[a] - self.scores[b]).sum(axis=1)  # positive if b dominates
        b_wins = np.where(lead == 0, self.crowding[b] > self.crowding[a], lead > 0)
        tied = (lead == 0) & (self.crowding[a] == self.crowding[b])
        b_wins[tied] = self.rng.integers(2, size=tied.sum())
        winners = np.where(b_wins, b, a)
        return self.genes[winners.reshape(-1, 2).T]

    def cross(self, parents: Array) -> Array:
        """Return two children for each pair, by simulated binary crossover."""
        from pymoo.operators.crossover.sbx import cross_sbx  # pymoo is slow to import

        n_pairs = parents.shape[1]
        is_crossed = np.less(self.rng.random(n_pairs), _CHANCE)
        if is_crossed.any():
            self.rng.random(n_pairs)  # pymoo draws these for an option that is not used here
            half = np.full((n_pairs, 1), 0.5)
            mixed = cross_sbx(parents, prob_var=half, prob_bin=half, **self._options(half.shape))
            parents = np.where(is_crossed[:, None], mixed, parents)
        return parents.reshape(-1, self.n_slots)

    def mutate(self, children: Array) -> Array:
        """Return the children after polynomial mutation."""
        from pymoo.operators.mutation.pm import mut_pm

        chance = np.full(len(children), 1 / max(self.n_slots, 2))  # for each slot
        changed = mut_pm(children, prob=chance, at_least_once=False, **self._options(chance.shape))
        return np.where(self.rng.random((len(children), 1)) <= _CHANCE, changed, children)

    def _options(self, shape: tuple[int, ...]) -> dict[str, object]:
        low = np.zeros(self.n_slots)
        high = np.ones(self.n_slots)
        return {"xl": low, "xu": high, "eta": np.full(shape, _ETA), "random_state": self.rng}

    def add(self, children: Array) -> None:
        """Compute the children's costs, and let them join.

        Different genes can spell one subset, and its copies would soon fill the population. So a
        copy is dropped. It has used up its turn, as in the paper's budget.
        """
        padded = decode(children, self.n_items)
        known = set(self.subsets)
        new: list[int] = []
        for place, row in enumerate(padded.tolist()):
            subset = tuple(item for item in reversed(row) if item >= 0)
            if subset not in known and len(new) < self.size:
                known.add(subset)
                self.subsets.append(subset)
                new.append(place)
        if new:
            self.genes = np.vstack([self.genes, children[new]])
            self.scores = np.vstack([self.scores, self.costs(padded[new])])

    def keep_the_best(self) -> None:
        """Sort by front and then by crowding, keep ``size`` subsets, and end the generation."""
        n_kept = min(self.size, len(self.scores))
        kept, self.crowding, n_front = _survivors(self.scores, n_kept, self.rng)
        self.genes = self.genes[kept]
        self.scores = self.scores[kept]
        self.subsets = [self.subsets[i] for i in kept]
        self.generation += 1
        for place, (subset, costs) in enumerate(zip(self.subsets, self.scores.tolist())):
            self.rows.append((self.generation, *costs, len(subset), subset, place < n_front))

    def tables(self) -> tuple[pd.DataFrame, pd.DataFrame]:
        """Return the last front, best first, and every generation's survivors."""
        columns = ["generation", "c1", "c2", "n_selected", "selected", "on_front"]
        history = pd.DataFrame(self.rows, columns=columns)
        is_last = history["generation"] == self.generation
        front = history.loc[is_last & history["on_front"], columns[1:-1]]
        return front.sort_values(["c2", "n_selected", "c1"], ignore_index=True), history
