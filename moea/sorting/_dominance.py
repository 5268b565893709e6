"""Pareto dominance between two rows. One call is one key comparison."""

import numpy as np

from moea.compiler import inner_kernel
from moea.core import Floats


@inner_kernel
def compare(F: Floats, p: int, q: int) -> int:
    """Return 1 if row p dominates row q, -1 if q dominates p, and otherwise 0."""
    i, j = np.uint64(p), np.uint64(q)  # unsigned, which spares each index its test for being negative
    if F.shape[1] == 2:
        return int((F[i, 0] < F[j, 0]) | (F[i, 1] < F[j, 1])) - int((F[i, 0] > F[j, 0]) | (F[i, 1] > F[j, 1]))
    better = worse = False
    for objective in range(F.shape[1]):
        better |= F[i, objective] < F[j, objective]
        worse |= F[i, objective] > F[j, objective]
    return int(better) - int(worse)


@inner_kernel
def dominates(F: Floats, p: int, q: int) -> bool:
    return compare(F, p, q) > 0
