"""How often, and how far, parents are crossed and mutated."""

from typing import NamedTuple

import numpy as np

from moea.compiler import kernel, step
from moea.core import Floats


class Rates(NamedTuple):
    """The rates and distribution indices of crossover and mutation, with a value for each parent."""

    crossover_rate: Floats
    mutation_rate: Floats
    crossover_index: Floats
    mutation_index: Floats


@step
def same_rates(n_parents: int, pc: float, pm: float, eta_c: float, eta_m: float) -> Rates:
    """Return the same rates and distribution indices for all parents."""
    table = _repeated(n_parents, (float(pc), float(pm), float(eta_c), float(eta_m)))
    return Rates(table[0], table[1], table[2], table[3])


@step
def per_gene(mutation_rate: float | None, n_var: int) -> float:
    """Return the mutation rate, or 1/n_var if it is None."""
    if mutation_rate is None:
        return 1 / n_var
    return 1.0 * mutation_rate  # the product tells numba that this is not None


@kernel
def _repeated(count: int, values: tuple[float, float, float, float]) -> Floats:
    table = np.empty((4, count))
    for row in range(4):
        for k in range(count):
            table[row, k] = values[row]
    return table
