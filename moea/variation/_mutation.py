"""Polynomial mutation (Deb and Goyal 1996).

Row i of X mutates in place, each gene with the probability rate[i] and the distribution index index[i]. Few genes
mutate, so the gaps between them are drawn, and a mutation costs one random number in all.
"""

import numpy as np
from numpy.random import Generator

from moea.compiler import inner_kernel, kernel, step
from moea.core import Floats
from moea.variation._power import Single, log, power

_GAP_STEPS = 2.0**26  # a number's leading 26 bits give the gap to the next mutation, and the rest give its u
_LARGE = 1e30  # within the range of single precision
_BLOCK = 256  # genes that are mutated at a time


@kernel
def bounded_mutation(X: Floats, lower: Floats, upper: Floats, rate: Floats, index: Floats, rng: Generator) -> None:
    """Apply Deb's mutation, whose distribution is cut off at the bounds."""
    _mutate(X, lower, upper, rate, index, True, rng)


@kernel
def clipped_mutation(X: Floats, lower: Floats, upper: Floats, rate: Floats, index: Floats, rng: Generator) -> None:
    """Apply the textbook's mutation, and clip the result to the bounds."""
    _mutate(X, lower, upper, rate, index, False, rng)


@inner_kernel
def mutated_gene(x: float, low: float, high: float, u: float, e: float, bounded: bool) -> float:
    """Return x + delta (high - low), clipped to the bounds. e is the distribution index plus 1.

    delta = (2u + (1 - 2u)(1 - d1)^e)^(1/e) - 1 if u <= 0.5, and otherwise 1 - (2(1 - u) + (2u - 1)(1 - d2)^e)^(1/e).
    d1 and d2 are the distances to the bounds as shares of the range. Unless `bounded`, both are taken to be 1.
    """
    d = (x - low if u <= 0.5 else high - x) / (high - low) if bounded else 1.0
    twice = 2.0 * min(u, 1.0 - u)
    root = power(twice + (1.0 - twice) * power(1.0 - d, e), 1.0 / e)
    delta = root - 1.0 if u <= 0.5 else 1.0 - root
    return min(max(x + delta * (high - low), low), high)


@step
def _mutate(
    X: Floats, lower: Floats, upper: Floats, rate: Floats, index: Floats, bounded: bool, rng: Generator
) -> None:
    """Mutate X in place. The genes are first listed in a table, so that their powers are one vector loop."""
    highest_rate = 0.0
    for row in range(len(X)):
        highest_rate = max(highest_rate, rate[row])
    if highest_rate < 1e-30:
        return
    # Candidates come at the highest rate, with geometric gaps. Each mutates with its own rate's share of that.
    per_log = 1.0 / np.float64(log(Single(1.0 - highest_rate), Single(-highest_rate)))
    position, u = _next_candidate(-1, per_log, X.size, rng.random())
    while position < X.size:
        table, n = np.empty((7, min(2 * len(X) + 4, _BLOCK))), 0
        while position < X.size and n < table.shape[1]:
            n = _list_gene(X, lower, upper, rate, index, position, u * highest_rate, table, n)
            position, u = _next_candidate(position, per_log, X.size, rng.random())
        _mutate_listed(X, bounded, table, n)


@inner_kernel
def _next_candidate(position: int, per_log: float, size: int, uniform: float) -> tuple[int, float]:
    """Return the flat position of the next candidate, and a uniform number for it."""
    leading_bits = np.floor(uniform * _GAP_STEPS)
    v = (leading_bits + 0.5) / _GAP_STEPS
    gap = min(float(np.float64(log(Single(v), Single(v - 1.0))) * per_log), size)
    return position + 1 + int(gap), uniform * _GAP_STEPS - leading_bits


@inner_kernel
def _list_gene(
    X: Floats, lower: Floats, upper: Floats, rate: Floats, index: Floats, place: int, draw: float, table: Floats, n: int
) -> int:
    """Add a candidate to the n genes in the table if `draw` is below its rate. Return how many the table then holds."""
    k, (row, gene) = np.uint64(n), divmod(np.uint64(place), np.uint64(X.shape[1]))
    if draw >= rate[row] or upper[gene] <= lower[gene]:
        return n
    table[0].view(np.int64)[k], table[1, k], table[2, k], table[3, k] = place, X[row, gene], lower[gene], upper[gene]
    table[4, k], table[5, k], table[6, k] = draw, rate[row], index[row]
    return n + 1


@inner_kernel
def _mutate_listed(X: Floats, bounded: bool, table: Floats, n: int) -> None:
    places, x, low, high = table[0].view(np.uint64), table[1], table[2], table[3]
    draw, rate, index = table[4], table[5], table[6]
    for k in range(n):
        x[k] = mutated_gene(x[k], low[k], high[k], draw[k] / rate[k], min(index[k] + 1.0, _LARGE), bounded)
    for k in range(n):
        X.flat[places[k]] = x[k]
