"""Our loop over arrays, beside pymoo's own NSGA-II."""

import runpy
from pathlib import Path
from unittest import mock

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from bcikit.discriminant._population import PopulationLDA
from bcikit.selection import NSGA2Selector

by_pymoo = runpy.run_path(str(Path(__file__).parents[2] / "benchmarks/pymoo_loop.py"))["by_pymoo"]


@given(st.sampled_from([1, 2, 5, 300]), st.integers(1, 12), st.integers(2, 31), st.integers(0, 999))
def test_every_generation_is_pymoos(n_items, n_slots, pop_size, seed):
    rng = np.random.default_rng(seed)
    worth = rng.integers(-3, 4, (n_items + 1, 2)).astype(float)  # many ties

    def costs(subsets):
        return worth[subsets].sum(axis=1)

    search = NSGA2Selector(n_slots, pop_size, 8, cv=2, random_state=seed)
    with mock.patch.multiple(
        PopulationLDA, predict=staticmethod(np.copy), costs=staticmethod(costs)
    ):
        search.fit(rng.standard_normal((8, n_items)), np.arange(8) % 2)
    ours = search.history_.drop(columns="n_selected").itertuples(index=False, name=None)
    assert list(ours) == list(by_pymoo(costs, n_items, n_slots, pop_size, 8, seed))
