"""Polynomial mutation (Deb and Goyal 1996)."""

import math

import numpy as np
from numpy.random import Generator

from moea.compiler import kernel, pairwise_sum, step, uniform_numbers
from moea.core import Floats, Ints
from moea.variation._power import power


@step
def bounded_mutation(X: Floats, lower: Floats, upper: Floats, rate: Floats, index: Floats, rng: Generator) -> None:
    mutate(X, lower, upper, rate, index, True, rng)


@step
def clipped_mutation(X: Floats, lower: Floats, upper: Floats, rate: Floats, index: Floats, rng: Generator) -> None:
    mutate(X, lower, upper, rate, index, False, rng)


@step
def mutate(X: Floats, lower: Floats, upper: Floats, rate: Floats, index: Floats, bounded: bool, rng: Generator) -> None:
    """Mutate each gene of row i, in place, with probability rate[i] and distribution index index[i]."""
    position = 0
    while position < X.size:
        batch = len(X) + len(X) // 3 + 8  # nearly always enough at the usual one gene per row
        if position:
            batch += int(X.size * (pairwise_sum(rate) / len(rate)))
        genes, position = mutated_genes(rate, X.shape[1], position, rng.standard_exponential(batch))
        if len(genes):
            polynomial_mutation(X, lower, upper, index, genes, bounded, uniform_numbers(rng, len(genes)))


@kernel
def mutated_genes(rate: Floats, n_var: int, start: int, waits: Floats) -> tuple[Ints, int]:
    """Return the (row, gene) pairs that mutate from the flat position `start` on, and where the waits ran out.

    Drawing the gaps between mutations costs a random number per mutation, not per gene: each gene uses up
    -ln(1 - rate) of an exponential wait, and the gene in which the wait ends mutates.
    """
    genes, count = np.empty((len(waits), 2), np.int64), 0
    wait, gene = waits[0], start % n_var
    known_rate = hazard = 0.0
    for row in range(start // n_var, len(rate)):
        if rate[row] != known_rate:
            known_rate, hazard = rate[row], -math.log1p(-rate[row]) if rate[row] < 1 else 1e300
        while wait < hazard * (n_var - gene):
            gene = min(gene + int(wait / hazard), n_var - 1)
            genes[count, 0], genes[count, 1] = row, gene
            count, gene = count + 1, gene + 1
            if count == len(waits):
                return genes, row * n_var + gene
            wait = waits[count]
        wait, gene = wait - hazard * (n_var - gene), 0
    return genes[:count], len(rate) * n_var


@kernel
def polynomial_mutation(
    X: Floats, lower: Floats, upper: Floats, index: Floats, genes: Ints, bounded: bool, u: Floats
) -> None:
    """Move each listed gene by delta (upper - lower). Unless `bounded`, d1 = d2 = 1 and the move is clipped.

    delta = (2u + (1 - 2u)(1 - d1)^e)^(1/e) - 1 if u <= 0.5, else 1 - (2(1 - u) + (2u - 1)(1 - d2)^e)^(1/e).
    """
    work = np.empty((3, len(genes)))
    term, e = work[0], work[1]
    for k in range(len(genes)):
        row, gene = genes[k, 0], genes[k, 1]
        term[k], e[k] = 0.0, index[row] + 1.0
        if bounded and upper[gene] > lower[gene]:
            to_bound = X[row, gene] - lower[gene] if u[k] <= 0.5 else upper[gene] - X[row, gene]
            term[k] = 1.0 - to_bound / (upper[gene] - lower[gene])
    power(term, e, work[2])
    for k in range(len(genes)):
        twice = 2.0 * min(u[k], 1.0 - u[k])
        term[k], e[k] = twice + (1.0 - twice) * term[k], 1.0 / e[k]
    power(term, e, work[2])
    for k in range(len(genes)):
        row, gene = genes[k, 0], genes[k, 1]
        delta = term[k] - 1.0 if u[k] <= 0.5 else 1.0 - term[k]
        X[row, gene] = min(max(X[row, gene] + delta * (upper[gene] - lower[gene]), lower[gene]), upper[gene])
