"""Pareto dominance between two rows. One call is one key comparison."""

from moea.compiler import inner_kernel
from moea.core import Floats


@inner_kernel
def compare(F: Floats, p: int, q: int) -> int:
    """Return 1 if row p dominates row q, -1 if q dominates p, and otherwise 0."""
    better = worse = False
    for objective in range(F.shape[1]):
        better |= F[p, objective] < F[q, objective]
        worse |= F[p, objective] > F[q, objective]
    return int(better) - int(worse)


@inner_kernel
def dominates(F: Floats, p: int, q: int) -> bool:
    return compare(F, p, q) > 0
