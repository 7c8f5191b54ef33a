"""Our loop over arrays, beside pymoo's own NSGA-II."""

import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from pymoo.algorithms.moo.nsga2 import NSGA2, binary_tournament
from pymoo.core.duplicate import ElementwiseDuplicateElimination
from pymoo.core.mating import Mating
from pymoo.core.problem import Problem
from pymoo.operators.crossover.sbx import SBX
from pymoo.operators.mutation.pm import PM
from pymoo.operators.selection.tournament import TournamentSelection

from bcikit.selection._evolve import decode, evolve


def by_pymoo(costs, n_items, n_slots, pop_size, n_generations, seed):
    def subset(individual):
        return tuple(sorted(set(decode(individual.X[None], n_items)[0].tolist()) - {-1}))

    class Subsets(Problem):
        def _evaluate(self, genes, out):
            out["F"] = costs(decode(genes, n_items))

    class SameSubset(ElementwiseDuplicateElimination):
        def _do(self, children, others, is_duplicate):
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


@given(st.sampled_from([1, 2, 5, 300]), st.integers(1, 12), st.integers(2, 31), st.integers(0, 999))
def test_every_generation_is_pymoos(n_items, n_slots, pop_size, seed):
    worth = np.random.default_rng(seed).integers(-3, 4, (n_items + 1, 2)).astype(float)  # many ties

    def costs(subsets):
        return worth[subsets].sum(axis=1)

    arguments = costs, n_items, n_slots, pop_size, 8, seed
    history = evolve(*arguments)[1].drop(columns="n_selected")
    assert list(history.itertuples(index=False, name=None)) == list(by_pymoo(*arguments))
