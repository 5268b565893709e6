"""CCMO (Tian, Zhang, Xiao, Zhang and Jin 2021). The steps are those of its authors' program in PlatEMO."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from moea.algorithms.steps import (
    Fitness,
    GeneticAlgorithm,
    breed_by_de,
    breed_firsts,
    fixed_rates,
    random_points,
    strength_tournament,
    strongest_rows,
    unconstrained,
    uses_de,
    variation_or_de_option,
)
from moea.compiler import record, stacked, step
from moea.core import FLAG, NOT_NEGATIVE, PROBABILITY, Floats, Population, Run, compilable, option
from moea.variation import VariationChoice


@record
@dataclass
class Helper:
    """The state of CCMO: a second population, which solves the problem without its constraints."""

    population: Population
    fitness: Fitness
    main_fitness: Fitness  # that of P
    unevaluated: Floats  # the second initial population, until it has been evaluated


@compilable
@dataclass(frozen=True, kw_only=True)
class CCMO(GeneticAlgorithm):
    """Two populations that share their offspring, one of which ignores the constraints (Tian et al. 2021).

    The second population is drawn at random too, and its evaluations are the first generation.

    Parameters
    ----------
    variation : str or callable
        As in `NSGA2`. With "de", each member of both populations has a child, so a generation costs twice as much.
    scale_factor, clip_to_bounds
        As in `NSGA2`.
    """

    name = "ccmo"

    variation: VariationChoice = variation_or_de_option()
    scale_factor: float = option(0.5, NOT_NEGATIVE)
    clip_to_bounds: bool = option(False, FLAG)
    crossover_rate: float = option(1.0, PROBABILITY)

    def start(self, P: Population, run: Run) -> Population:
        P, fitness = select(P, self, run)
        none = Fitness(fitness.raw[:0], fitness.density[:0])
        run.state = Helper(unconstrained(P[:0]), none, fitness, random_points(run.pop_size, run))
        return P

    def offspring(self, P: Population, run: Run) -> Floats:
        helper, N = run.state, run.pop_size
        if not len(helper.population):
            return helper.unevaluated.copy()
        # Each population breeds by itself.
        own = children(P, helper.main_fitness, (N + 1) // 2, self, run)
        return stacked(own, children(helper.population, helper.fitness, N // 2, self, run))

    def survive(self, P: Population, Q: Population, run: Run) -> Population:
        # Each selects among itself and all offspring, by SPEA2's environmental selection.
        helper, is_first = run.state, not len(run.state.population)
        helper.population, helper.fitness = select(helper.population + unconstrained(Q), self, run)
        if not is_first:
            P, helper.main_fitness = select(P + Q, self, run)
        return P

    def generation_size(self, pop_size: int) -> int:
        return 2 * pop_size if uses_de(self) else pop_size


@step
def children(P: Population, fitness: Fitness, count: int, algorithm: Any, run: Run) -> Floats:
    """Return `count` children of parents that win tournaments, or by differential evolution one for each member."""
    if algorithm.parts.variation.is_de:
        differences = strength_tournament(fitness, 2 * len(P), run.rng, True)
        return breed_by_de(P, stacked(np.arange(len(P)), differences), algorithm, run)
    parents = strength_tournament(fitness, 2 * count, run.rng, True)
    return breed_firsts(P, parents, algorithm.parts.variation, fixed_rates(algorithm, 2 * count, run), run)


@step
def select(R: Population, algorithm: Any, run: Run) -> tuple[Population, Fitness]:
    rows, fitness = strongest_rows(R, run.pop_size, run, algorithm.normalize, False, True)
    return R.take(rows), fitness
