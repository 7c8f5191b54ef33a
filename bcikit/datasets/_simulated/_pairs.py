"""The synthetic variables of Dias et al. (2009), section 2.1."""

import numpy as np

from ..._validation import Array, Seed, check_count, check_number


def make_correlated_pairs(
    n_samples: int = 80,
    n_features: int = 40,
    n_relevant: int = 6,
    *,
    sigma: float = 2.5,
    rho: float = 0.8,
    random_state: Seed = None,
) -> tuple[Array, Array, Array]:
    """Draw two classes of Gaussian variables, a few of which matter, in correlated pairs.

    The class means of a pair's *predominant* variable lie ``sigma`` apart. Its *partner* has
    the same mean in both classes, and helps only because it shares noise with the first.

    Parameters
    ----------
    n_samples, n_features : int
        The shape of ``X``. The classes are as equal in size as can be.
    n_relevant : int
        Twice the number of pairs.
    sigma : float
        Every variable's standard deviation within a class.
    rho : float
        The correlation within a pair. The paper does not give it.
    random_state : int, Generator or None

    Returns
    -------
    X : array (n_samples, n_features)
        Rows and columns are shuffled.
    y : array (n_samples,) of 0 and 1
    role : array (n_features,) of "predominant", "partner" and "irrelevant"

    Examples
    --------
    >>> X, y, role = make_correlated_pairs(random_state=0)
    >>> X.shape, int(y.sum()), int((role == "partner").sum())
    ((80, 40), 40, 3)
    """
    check_count("n_samples", n_samples, 2)
    check_count("n_features", n_features)
    check_count("n_relevant", n_relevant, 0)
    check_number("sigma", sigma, above=True)
    check_number("rho", rho, -1, 1)
    if n_relevant % 2 or n_relevant > n_features:
        raise ValueError(
            "Relevant variables come in pairs: n_relevant must be even and at most "
            f"n_features ({n_features}); got {n_relevant}."
        )
    rng = np.random.default_rng(random_state)
    y = rng.permutation(np.arange(n_samples) % 2)
    X = rng.standard_normal((n_samples, n_features))
    first = slice(0, n_relevant, 2)
    second = slice(1, n_relevant, 2)
    X[:, second] = rho * X[:, first] + np.sqrt(1 - rho**2) * X[:, second]
    X[:, first] += y[:, None]
    role = np.full(n_features, "irrelevant", dtype="U11")
    role[first], role[second] = "predominant", "partner"
    columns = rng.permutation(n_features)
    return sigma * X[:, columns], y, role[columns]
