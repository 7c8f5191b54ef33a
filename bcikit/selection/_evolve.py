"""NSGA-II over subsets, with the operators and settings of Ortega et al. (2016)."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from .._progress import progress
from .._validation import Array, Seed

Costs = Callable[[Array], Array]  # (n_subsets, width), padded with -1 -> (n_subsets, 2)
_EMPTY = 0.25  # the share of a slot's range that means "nothing"


def decode(genes: Array, n_items: int) -> Array:
    """Turn slots of 0 to 1 into distinct items, in falling order and padded with -1."""
    items = (genes / (1 - _EMPTY) * n_items).astype(int)
    nothing = (items >= n_items).all(axis=1)
    items[nothing, 0] %= n_items  # no subset is empty
    items = -np.sort(-np.where(items < n_items, items, -1), axis=1)
    items[:, 1:][items[:, 1:] == items[:, :-1]] = -1
    return -np.sort(-items, axis=1)


def evolve(
    costs: Costs, n_items: int, n_slots: int, pop_size: int, n_generations: int, random_state: Seed
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Return the last front, best first, and every generation's survivors."""
    # pymoo is slow to import.
    from pymoo.algorithms.moo.nsga2 import NSGA2, binary_tournament
    from pymoo.core.duplicate import DuplicateElimination
    from pymoo.core.mating import Mating
    from pymoo.core.problem import Problem
    from pymoo.operators.crossover.sbx import SBX
    from pymoo.operators.mutation.pm import PM
    from pymoo.operators.selection.tournament import TournamentSelection

    class Subsets(Problem):
        def _evaluate(self, genes: Array, out: dict[str, Array]) -> None:
            out["F"] = costs(decode(genes, n_items))

    class SameSubset(DuplicateElimination):
        """Different genes can spell one subset, and its copies would soon fill the population."""

        def do(self, children: Any, *others: Any, **options: Any) -> Any:
            def keys(population: Any) -> list[bytes]:
                return (
                    list(map(bytes, decode(population.get("X"), n_items)))
                    if len(population)
                    else []
                )

            seen, new = {key for other in others for key in keys(other)}, []
            for key in keys(children):
                new.append(key not in seen)
                seen.add(key)
            return children[np.array(new, dtype=bool)]

    mating = Mating(
        TournamentSelection(binary_tournament),
        SBX(prob=0.5, eta=20),
        PM(prob=0.5, eta=20),
        eliminate_duplicates=SameSubset(),
        n_max_iterations=1,  # a copy uses up its turn, as in the paper's budget
    )
    search = NSGA2(pop_size, mating=mating, eliminate_duplicates=SameSubset())
    search.setup(
        Subsets(n_var=min(n_slots, 2 * n_items), n_obj=2, xl=0.0, xu=1.0),
        termination=("n_gen", n_generations),
        seed=int(np.random.default_rng(random_state).integers(2**31)),
    )
    rows = []
    for generation in progress(range(1, n_generations + 1), "Generations"):
        search.next()
        genes, scores, ranks = search.pop.get("X", "F", "rank")
        for subset, (c1, c2), rank in zip(decode(genes, n_items), scores, ranks):
            selected = tuple(subset[subset >= 0][::-1].tolist())
            rows.append((generation, c1, c2, len(selected), selected, rank == 0))
    history = pd.DataFrame(
        rows, columns=["generation", "c1", "c2", "n_selected", "selected", "on_front"]
    )
    front = history[history["on_front"] & (history["generation"] == n_generations)]
    front = front.drop(columns=["generation", "on_front"])
    return front.sort_values(["c2", "n_selected", "c1"], ignore_index=True), history
