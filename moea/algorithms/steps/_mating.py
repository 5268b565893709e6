"""The steps that select parents and breed from them."""

from typing import Any

import numpy as np

from moea.compiler import kernel, rows_of, step
from moea.core import Floats, InputError, Ints, Population, Run
from moea.variation import (
    Operators,
    Rates,
    cross_and_mutate,
    crossed,
    differential_children,
    inherit_categories,
    mutated,
    per_gene,
    same_rates,
)
from moea.variation import crowded_tournament as tournament_winners
from moea.variation import dominance_tournament as dominance_winners


@step
def crowded_tournament(P: Population, count: int, rng: np.random.Generator, replacement: bool = False) -> Ints:
    """Return the rows that win binary tournaments. The lower rank wins, and then the larger crowding distance.

    Parameters
    ----------
    P : Population
        The first population, or one that `fill_by_fronts` or `bounded_archive` has returned.
    count : int
        The number of tournaments.
    rng : numpy.random.Generator
        The run's generator, `run.rng`.
    replacement : bool
        Whether to draw the contestants independently. By default they come from successive shuffles of P.
    """
    if len(P.rank) != len(P):
        raise InputError("a crowded tournament needs ranks: let survive() return what fill_by_fronts() does")
    return tournament_winners(P.rank, P.crowding, rng.random(2 * count), replacement)


@step
def dominance_tournament(P: Population, count: int, rng: np.random.Generator, replacement: bool) -> Ints:
    """Return the rows that win binary tournaments in which dominance takes the place of the rank."""
    return dominance_winners(P.F, P.violation, P.crowding, rng.random(2 * count), replacement)


@step
def in_pairs(count: int) -> int:
    """Return the number of parents needed for `count` children, which is `count` rounded up to an even number."""
    return count + count % 2


@step
def fixed_rates(algorithm: Any, n_parents: int, run: Run) -> Rates:
    """Return the rates and distribution indices in the algorithm's options, repeated for every parent."""
    pm = per_gene(algorithm.mutation_rate, len(run.lower))
    return same_rates(n_parents, algorithm.crossover_rate, pm, algorithm.crossover_index, algorithm.mutation_index)


@step
def breed(P: Population, parents: Ints, operators: Operators, rates: Rates, run: Run) -> Floats:
    """Return a child for each of the rows `parents` of P, which are paired in order, crossed and mutated."""
    return cross_and_mutate(rows_of(P.X, parents), operators, rates, run)


@step
def breed_one(P: Population, pair: tuple[int, int], operators: Operators, rates: Rates, run: Run) -> Floats:
    """Return the first child of two parents, as an array of one row."""
    return mutated(crossed(rows_of(P.X, pair), operators, rates, run, 1)[:1], operators, rates, run)


@step
def breed_firsts(P: Population, parents: Ints, operators: Operators, rates: Rates, run: Run) -> Floats:
    """Return the first child of each pair of the rows `parents` of P."""
    children = crossed(rows_of(P.X, parents), operators, rates, run, 2)
    return mutated(rows_of(children, np.arange(0, len(parents), 2)), operators, rates, run)


@step
def breed_by_de(P: Population, parents: Ints | tuple[int, int, int], algorithm: Any, run: Run) -> Floats:
    """Return N children by differential evolution and mutation. Child i has the parents i, i + N and i + 2N."""
    X, N = rows_of(P.X, parents), len(parents) // 3
    uniforms = run.rng.random((N, 2 * len(run.lower)))
    F, CR, variation = algorithm.scale_factor, algorithm.crossover_rate, algorithm.parts.variation
    Q = differential_children(X, F, CR, run.lower, run.upper, uniforms, variation.resets, variation.clips)
    inherit_categories(Q, X, run.integers, run.rng)
    return mutated(Q, algorithm.parts.variation, fixed_rates(algorithm, N, run), run)


@step
def violation_tournament(P: Population, count: int, rng: np.random.Generator) -> Ints:
    """Return the winners of binary tournaments on violation alone, in which feasible points are equally likely."""
    return tournament_winners(np.zeros(len(P), np.int64), -P.violation, rng.random(2 * count), True)


@step
def fitness_tournament(P: Population, fitness: Floats, count: int, rng: np.random.Generator) -> Ints:
    """Return the winners of tournaments with replacement. The smaller violation wins, then the larger fitness."""
    return dominance_winners(np.empty((len(P), 0)), P.violation, fitness, rng.random(2 * count), True)


@kernel
def random_rows(n_rows: int, uniforms: Floats) -> Ints:
    """Return a random index below `n_rows` for each uniform number."""
    rows = np.empty(len(uniforms), np.int64)
    for k in range(len(rows)):
        rows[k] = int(uniforms[k] * n_rows)
    return rows


@step
def two_different(pool: Ints, rng: np.random.Generator) -> tuple[int, int]:
    """Return two different members of the pool, drawn at random."""
    first = int(rng.random() * len(pool))
    second = int(rng.random() * (len(pool) - 1))
    return pool[first], pool[second + (second >= first)]
