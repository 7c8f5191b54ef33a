"""The compiled loop of orthogonal matching pursuit."""

import numpy as np
from numba import njit

from .._validation import Array


@njit(cache=True, error_model="numpy", fastmath={"reassoc", "contract"})
def pursue(gram: Array, products: Array, n_nonzero: int) -> Array:
    """Return the codes, from the atoms' inner products with each other and with each signal."""
    n_atoms = len(gram)
    codes = np.zeros_like(products)
    # basis[k] holds every atom's inner product with the k-th chosen one, orthonormalised.
    basis, weights = np.empty((n_nonzero, n_atoms)), np.empty(n_nonzero)
    chosen = np.empty(n_nonzero, dtype=np.int64)
    for i in range(len(products)):
        left, used = products[i].copy(), 0
        floor = 1e-10 * np.abs(left).max()
        for k in range(n_nonzero):
            atom, best = -1, floor
            for a in range(n_atoms):
                if abs(left[a]) > best:
                    atom, best = a, abs(left[a])
            if atom < 0:  # nothing is left to explain
                break
            row = basis[k]
            for a in range(n_atoms):
                row[a] = gram[atom, a]
            for j in range(k):
                overlap = basis[j, atom]
                for a in range(n_atoms):
                    row[a] -= overlap * basis[j, a]
            if row[atom] <= 1e-12 * gram[atom, atom]:  # the atom repeats those already chosen
                break
            scale = 1 / np.sqrt(row[atom])
            chosen[k], weights[k], used = atom, left[atom] * scale, k + 1
            for a in range(n_atoms):
                row[a] *= scale
                left[a] -= weights[k] * row[a]
        for k in range(used - 1, -1, -1):
            for j in range(k + 1, used):
                weights[k] -= basis[k, chosen[j]] * weights[j]
            weights[k] /= basis[k, chosen[k]]
            codes[i, chosen[k]] = weights[k]
    return codes
