"""The first run after installation, in which a second process compiles some of the kernels of a generation."""

import numpy as np

from moea.algorithms import crowded_tournament, fill_by_fronts, sbx_and_mutation
from moea.core import new_run, unranked
from moea.diversity import least_crowded
from moea.problems import get


def precompile() -> None:
    """Call the kernels that a run needs after its problem and its sort, so that it finds them in the cache."""
    run = new_run(get("sch"), pop_size=2, generation_size=2, budget=2, seed=0)
    P = unranked(np.zeros((2, 1)), np.zeros((2, 2)), np.zeros(2), np.empty((2, 0)))
    P.rank, P.crowding = np.zeros(2, np.int64), np.zeros(2)
    sbx_and_mutation(P.X, run, mutation_rate=1)
    crowded_tournament(P, 2, run.rng)
    least_crowded(P.crowding, 2)
    fill_by_fronts(P, P.rank, 2)
