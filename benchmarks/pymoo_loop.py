"""pymoo's own NSGA-II, with the paper's settings. A test and a benchmark hold ours to it."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from pymoo.algorithms.moo.nsga2 import NSGA2, binary_tournament
from pymoo.core.duplicate import ElementwiseDuplicateElimination
from pymoo.core.mating import Mating
from pymoo.core.problem import Problem
from pymoo.operators.crossover.sbx import SBX
from pymoo.operators.mutation.pm import PM
from pymoo.operators.selection.tournament import TournamentSelection

from bcikit.selection._evolve import Costs, decode


def by_pymoo(
    costs: Costs, n_items: int, n_slots: int, pop_size: int, n_generations: int, seed: int
) -> Iterator[tuple[Any, ...]]:
    """Yield each generation's survivors: the generation, C1, C2, the subset, and if it leads."""

    def subset(individual: Any) -> tuple[int, ...]:
        return tuple(sorted(set(decode(individual.X[None], n_items)[0].tolist()) - {-1}))

    class Subsets(Problem):
        def _evaluate(self, genes: np.ndarray, out: dict[str, Any]) -> None:
            out["F"] = costs(decode(genes, n_items))

    class SameSubset(ElementwiseDuplicateElimination):
        def _do(self, children: Any, others: Any, is_duplicate: np.ndarray) -> np.ndarray:
            seen = set() if others is None else set(map(subset, others))
            for i, child in enumerate(map(subset, children)):
                is_duplicate[i] = child in seen
                seen.add(child)
            return is_duplicate

    operators = TournamentSelection(binary_tournament), SBX(prob=0.5, eta=20), PM(prob=0.5, eta=20)
    mating = Mating(*operators, eliminate_duplicates=SameSubset(), n_max_iterations=1)
    search = NSGA2(pop_size, mating=mating, eliminate_duplicates=SameSubset())
    search.setup(
        Subsets(n_var=min(n_slots, 2 * n_items), n_obj=2, xl=0.0, xu=1.0),
        termination=("n_gen", n_generations),
        seed=int(np.random.default_rng(seed).integers(2**31)),
    )
    for generation in range(1, n_generations + 1):
        search.next()
        for each in search.pop:
            yield generation, *each.F, subset(each), each.get("rank") == 0
