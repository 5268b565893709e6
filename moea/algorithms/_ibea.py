"""The adaptive IBEA with the additive epsilon indicator (Zitzler and Künzli 2004). `run.state` is the fitness of P.

The paper was not at hand, so the steps are those that PlatEMO, jMetal and Platypus have in common.
"""

import functools
import math
from dataclasses import dataclass

import numpy as np

from moea.algorithms.steps import (
    GeneticAlgorithm,
    breed,
    feasible_or_least_violating,
    fitness_tournament,
    fixed_rates,
    form_option,
    in_pairs,
    recognise_penalties,
)
from moea.compiler import kernel, rows_of
from moea.core import PROBABILITY, Floats, Ints, Population, Run, compilable, option, real_number
from moea.diversity import finite_unit_range, remaining


@compilable
@dataclass(frozen=True, kw_only=True)
class IBEA(GeneticAlgorithm):
    """Fitness from the epsilon indicator between every two points (Zitzler and Künzli 2004).

    Parameters
    ----------
    kappa : float
        The fitness scaling factor. The smaller it is, the more a point's fitness depends on its closest rival alone.
    form : {"paper", "platemo"}
        PlatEMO divides each point's indicator values by their own largest, and not by the largest of all. It also
        computes the fitness anew for the tournaments.
    """

    name = "ibea"

    kappa: float = option(0.05, functools.partial(real_number, low=0.005, high=1000))  # a smaller one overflows
    form: str = form_option()
    crossover_rate: float = option(1.0, PROBABILITY)

    def start(self, P: Population, run: Run) -> Population:
        recognise_penalties(P, run)
        return self.survive(P[:0], P, run)

    def offspring(self, P: Population, run: Run) -> Floats:
        # Step 5: mating selection, by binary tournaments with replacement.
        parents = fitness_tournament(P, run.state, in_pairs(run.pop_size), run.rng)
        # Step 6: variation.
        rates = fixed_rates(self, len(parents), run)
        return breed(P, parents, self.parts.variation, rates, run)[: run.pop_size]

    def survive(self, P: Population, Q: Population, run: Run) -> Population:
        R, is_platemo = feasible_or_least_violating(P + Q, run.pop_size), self.parts.is_platemo
        # Step 2: fitness assignment, on objectives that are scaled to [0, 1].
        indicator, c = epsilon_indicator(finite_unit_range(R.F, run.penalty_thresholds), is_platemo)
        fitness = fitness_from(indicator, c, self.kappa)
        # Step 3: environmental selection.
        kept = remove_the_least_fit(indicator, c, self.kappa, fitness, run.pop_size)
        survivors, run.state = R.take(kept), rows_of(fitness, kept)
        if is_platemo:
            indicator, c = epsilon_indicator(finite_unit_range(survivors.F, run.penalty_thresholds), is_platemo)
            run.state = fitness_from(indicator, c, self.kappa)
        return survivors


@kernel
def epsilon_indicator(F: Floats, for_each_point: bool) -> tuple[Floats, Floats]:
    """Return I[i, j], the least amount by which point i must improve to dominate point j, and the scale c[j].

    c is the largest absolute value of I, or with `for_each_point` the largest in column j. It is at most 1, which
    only an infinite value or a penalty could exceed.
    """
    n = len(F)
    indicator, c, column = np.full((n, n), -np.inf), np.full(n, 1e-300), np.empty(n)
    for objective in range(F.shape[1]):
        for j in range(n):
            column[j] = F[j, objective]
        for i in range(n):
            own = column[i]
            for j in range(n):
                indicator[i, j] = max(indicator[i, j], own - column[j])
    largest = 0.0
    for i in range(n):
        for j in range(n):
            c[j] = max(c[j], min(abs(indicator[i, j]), 1.0))
    for j in range(n):
        largest = max(largest, c[j])
    return indicator, c if for_each_point else np.full(n, largest)


@kernel
def fitness_from(indicator: Floats, c: Floats, kappa: float) -> Floats:
    """Return F(j), the sum over the other points i of -exp(-I[i, j] / (c kappa)). Higher is better."""
    fitness = np.zeros(len(c))
    for i in range(len(c)):
        for j in range(len(c)):
            if i != j:
                fitness[j] -= math.exp(-indicator[i, j] / (c[j] * kappa))
    return fitness


@kernel
def remove_the_least_fit(indicator: Floats, c: Floats, kappa: float, fitness: Floats, size: int) -> Ints:
    """Return the `size` rows that are left. Each removal takes the loser's term out of `fitness`, in place."""
    dropped = np.zeros(len(c), np.bool_)
    for _ in range(len(c) - size):
        loser = -1
        for j in range(len(c)):
            if not dropped[j] and (loser < 0 or fitness[j] < fitness[loser]):
                loser = j
        dropped[loser] = True
        for j in range(len(c)):
            if not dropped[j]:
                fitness[j] += math.exp(-indicator[loser, j] / (c[loser] * kappa))
    return remaining(dropped)
