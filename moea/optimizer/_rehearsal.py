"""The first run ever: a second process compiles the kernels of a generation, from its end back to its start."""

import contextlib

import numpy as np

from moea.algorithms import crowded_tournament, fill_by_fronts, sbx_and_mutation
from moea.compiler import compiling_aside
from moea.core import new_run, unranked
from moea.diversity import least_crowded
from moea.problems import get


def compiling_side_by_side() -> contextlib.AbstractContextManager[None]:
    return compiling_aside(rehearse, unless_cached=least_crowded)  # which every run calls for its first population


def rehearse() -> None:
    """The run begins with its problem and its sort, and then finds these in the cache."""
    run = new_run(get("sch"), pop_size=2, generation_size=2, budget=2, seed=0)
    P = unranked(np.zeros((2, 1)), np.zeros((2, 2)), np.zeros(2), np.empty((2, 0)))
    P.rank, P.crowding = np.zeros(2, np.int64), np.zeros(2)
    sbx_and_mutation(P.X, run, mutation_rate=1)
    crowded_tournament(P, 2, run.rng)
    least_crowded(P.crowding, 2)
    fill_by_fronts(P, P.rank, 2)
