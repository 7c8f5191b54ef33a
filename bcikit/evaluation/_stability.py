"""How much a selection changes with the data."""

import numpy as np
from numpy.typing import ArrayLike


def stability(masks: ArrayLike) -> float:
    """Return the agreement of several selections, corrected for chance (Nogueira et al. 2018).

    1 means the same features every time, and 0 no more overlap than random subsets of that size
    have. It is NaN if all features, or none, are always selected. Folds that share training trials
    agree more than separate recordings would.

    Parameters
    ----------
    masks : array (n_selections, n_features) of bool
        Such as ``get_support()`` from each fold.

    Examples
    --------
    >>> stability([[1, 1, 0, 0], [1, 1, 0, 0]]), stability([[1, 1, 0, 0], [1, 0, 1, 0]])
    (1.0, 0.0)
    """
    chosen = np.asarray(masks, dtype=float)
    if chosen.ndim != 2 or len(chosen) < 2 or not np.isin(chosen, (0, 1)).all():
        raise ValueError("masks must be two or more rows of True and False, not lists of indices.")
    by_chance = chosen.mean() * (1 - chosen.mean())
    return float(1 - chosen.var(axis=0, ddof=1).mean() / by_chance) if by_chance else np.nan
