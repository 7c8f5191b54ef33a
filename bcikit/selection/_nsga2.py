"""OPT1, OPT2 and OPT3 of Ortega et al. (2016): one search, and three ways to score a subset."""

from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike
from sklearn.base import BaseEstimator, ClassifierMixin

from .._folds import make_folds
from .._progress import progress
from .._validation import (
    Array,
    Seed,
    check_choice,
    check_count,
    checked,
    checked_after_fit,
    column_blocks,
    encode_labels,
)
from ..discriminant._population import PopulationLDA
from ..discriminant._voting import VotingLDA, majority
from ._base import SupervisedSelector
from ._evolve import Costs, Population


class _Search(BaseEstimator):
    def __init__(
        self,
        max_features: int = 30,
        pop_size: int = 50,
        n_generations: int = 50,
        cv: Any = 10,
        random_state: Seed = None,
    ) -> None:
        self.max_features = max_features
        self.pop_size = pop_size
        self.n_generations = n_generations
        self.cv = cv
        self.random_state = random_state

    def _prepare(
        self, X: ArrayLike, y: ArrayLike, groups: ArrayLike | None
    ) -> tuple[PopulationLDA, Array, Array]:
        check_count("max_features", self.max_features)
        check_count("pop_size", self.pop_size, 2)
        check_count("n_generations", self.n_generations)
        data, labels = checked(self, X, y)
        codes = encode_labels(labels)[1]
        return PopulationLDA(data, codes, make_folds(self.cv, labels, groups)), data, labels

    def _random_start(self, costs: Costs, n_items: int) -> Population:
        return Population(costs, n_items, self.max_features, self.pop_size, self.random_state)


class NSGA2Selector(_Search, SupervisedSelector):
    """Evolve subsets of features for one LDA, with NSGA-II: the paper's OPT1.

    Two costs are minimised together. C1 is 1 − kappa on the training trials, and C2 is the
    cross-validated error. An individual has ``max_features`` real-valued slots, each one feature or
    empty. Simulated binary crossover and polynomial mutation each act with probability 0.5 and
    distribution index 20, and a child that copies a living subset is dropped. Of the last front,
    the subset with the lowest C2 is selected; among ties, the smallest. Both costs are optimistic,
    since the search fitted itself to them.

    Parameters
    ----------
    max_features, pop_size : int
    n_generations : int
        The first is random, so a single large one is a random search.
    cv : int, splitter or list of (train, test)
        A number means stratified folds in the trials' order, or by ``groups`` if ``fit`` gets them.
    random_state : int, Generator or None

    Attributes
    ----------
    front_ : DataFrame
        The distinct subsets that none beats on both costs: ``c1``, ``c2``, ``n_selected``, and the
        indices ``selected``. The chosen one is first.
    history_ : DataFrame
        The same for the survivors of every ``generation``, with ``on_front``.

    Examples
    --------
    >>> X, y = np.random.default_rng(0).standard_normal((60, 40)), np.arange(60) % 2
    >>> X[:, 7] += 4 * y
    >>> bool(NSGA2Selector(3, n_generations=10, random_state=0).fit(X, y).get_support()[7])
    True
    """

    def fit(self, X: ArrayLike, y: ArrayLike, groups: ArrayLike | None = None) -> Self:
        """Choose columns of ``X``, (n_samples, n_features)."""
        lda, data, _ = self._prepare(X, y, groups)

        def costs(subsets: Array) -> Array:
            # This equals fitting scikit-learn's LDA in a loop over the subsets and the folds.
            return lda.costs(lda.predict(subsets))

        population = self._random_start(costs, data.shape[1])
        for _ in progress(range(self.n_generations - 1), "Generations"):
            parents = population.pick_parents()
            children = population.mutate(population.cross(parents))
            population.add(children)
            population.keep_the_best()
        self.front_, self.history_ = population.tables()
        chosen = self.front_["selected"][0]
        self.support_ = np.isin(np.arange(self.n_features_in_), chosen)
        return self


def _voter_costs(lda: PopulationLDA, blocks: Array) -> Costs:
    # A voter does not depend on the subset, so it votes once. The extra row is the empty slot.
    votes = np.vstack([lda.predict(blocks), np.full(len(lda.truth), -1, dtype=np.int16)])
    return lambda subsets: lda.costs(majority(votes[subsets], lda.codes.max() + 1))


def _input_costs(lda: PopulationLDA, blocks: Array) -> Costs:
    def costs(subsets: Array) -> Array:
        columns = np.where(subsets >= 0, blocks[:, subsets], -1).swapaxes(0, 1)
        votes = lda.predict(np.concatenate(columns)).reshape(len(subsets), len(blocks), -1)
        return lda.costs(majority(votes, lda.codes.max() + 1))

    return costs


class NSGA2Voting(ClassifierMixin, _Search):
    """Evolve a ``discriminant.VotingLDA``, with the search of ``NSGA2Selector``.

    Parameters
    ----------
    block_size : int, optional
        Each block of this many consecutive columns feeds one voter. By default there is one.
    select : "voters" or "inputs"
        "voters" chooses which blocks vote: the paper's OPT2, with blocks of 15. "inputs" lets all
        vote, and chooses the same places within every block: OPT3, with blocks of 180.
    max_features, pop_size, n_generations, cv, random_state
        As for ``NSGA2Selector``. ``max_features`` counts voters, or inputs to one voter.

    Attributes
    ----------
    front_, history_ : DataFrame
        As for ``NSGA2Selector``; ``selected`` holds voters or places.
    support_ : array (n_features,) of bool
        The columns that the committee needs.
    committee_ : VotingLDA

    Examples
    --------
    >>> X, y = np.random.default_rng(0).standard_normal((60, 12)), np.arange(60) % 2
    >>> X[:, 7] += 9 * y
    >>> model = NSGA2Voting(3, max_features=1, n_generations=3, random_state=0).fit(X, y)
    >>> np.flatnonzero(model.support_).tolist()
    [6, 7, 8]
    """

    def __init__(
        self,
        block_size: int | None = None,
        select: str = "voters",
        *,
        max_features: int = 30,
        pop_size: int = 50,
        n_generations: int = 50,
        cv: Any = 10,
        random_state: Seed = None,
    ) -> None:
        super().__init__(max_features, pop_size, n_generations, cv, random_state)
        self.block_size = block_size
        self.select = select

    def fit(self, X: ArrayLike, y: ArrayLike, groups: ArrayLike | None = None) -> Self:
        """Search on ``X``, (n_samples, n_blocks * block_size), and fit the best committee."""
        check_choice("select", self.select, ("voters", "inputs"))
        lda, data, labels = self._prepare(X, y, groups)
        blocks = column_blocks(data, self.block_size)
        # Both costs equal fitting a VotingLDA in a loop over the subsets and the folds.
        if self.select == "voters":
            population = self._random_start(_voter_costs(lda, blocks), len(blocks))
        else:
            population = self._random_start(_input_costs(lda, blocks), blocks.shape[1])
        for _ in progress(range(self.n_generations - 1), "Generations"):
            parents = population.pick_parents()
            children = population.mutate(population.cross(parents))
            population.add(children)
            population.keep_the_best()
        self.front_, self.history_ = population.tables()
        chosen = list(self.front_["selected"][0])
        blocks = blocks[chosen] if self.select == "voters" else blocks[:, chosen]
        self.support_ = np.isin(np.arange(self.n_features_in_), blocks)
        self.committee_ = VotingLDA(blocks.shape[1]).fit(data[:, self.support_], labels)
        self.classes_ = self.committee_.classes_
        return self

    def predict(self, X: ArrayLike) -> Array:
        """Return the committee's vote."""
        data = checked_after_fit(self, X)
        return self.committee_.predict(data[:, self.support_])
