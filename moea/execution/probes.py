"""Probes: functions that make a run and return what is to be stored of it.

Nothing here computes a score, so changing an indicator reruns nothing. The names of a probe and of its arguments are
part of a stored run's configuration. `run` stands for the arguments of `Optimizer`: problem, algorithm, pop_size,
generations or evaluations, and seed.
"""

import copy
import threading
import time
from typing import Any

import numpy as np

from moea.algorithms import Algorithm, as_algorithm, crowded_tournament
from moea.compiler import Part, in_python, kernel_with_python
from moea.core import Floats, Ints
from moea.diversity import TruncationChoice, truncate
from moea.execution._histories import SNAPSHOTS, record_of, snapshots_at
from moea.execution._job import Record
from moea.optimizer import Optimizer
from moea.problems import as_problem
from moea.sorting import SorterChoice, auto, sorter_for

_SORTS_PER_ROUND = 25
_recorder = threading.local()


def final_front(**run: Any) -> Record:
    """Record the final front."""
    return _run_to_end(Optimizer(**run))


def timed_front(**run: Any) -> Record:
    """Record the final front and the seconds taken.

    The run uses the compiled loop if there is one, so that its time does not depend on what the worker ran before.
    """
    start = time.perf_counter()
    record = _run_to_end(Optimizer(**run, compiled=True))
    return {**record, "seconds": time.perf_counter() - start}


def _run_to_end(optimizer: Optimizer) -> Record:
    """Return the final front. If it is infeasible, the record says so, and it will not be scored."""
    optimizer.run()
    result = optimizer.result()
    return {"F": result.F} if result.feasible else {"F": result.F, "feasible": np.array([False])}


def front_history(**run: Any) -> Record:
    """Record the fronts as `history` does, but at evenly spaced evaluations, even within a generation."""
    optimizer = Optimizer(**run)
    counts = np.linspace(optimizer.pop_size, optimizer.budget, SNAPSHOTS + 1).astype(int)
    return record_of(list(snapshots_at(counts.tolist(), optimizer)))


def non_dominated_counts(**run: Any) -> Record:
    """Record the final front, and the size of the combined population's first front in each generation."""
    optimizer = Optimizer(**run)
    counts, combined = [], []

    def evaluate(X: Floats) -> tuple[Floats, Floats | None]:
        F, G = optimizer.problem.objectives_and_constraints(X)
        combined.append(F)
        return F, G

    while not optimizer.done:
        P = optimizer.step(evaluate)
        counts.append(P.n_non_dominated or np.count_nonzero(auto(np.concatenate(combined), 1)[0] == 0))
        combined[:] = [P.F]
    return {**_run_to_end(optimizer), "counts": np.array(counts, np.int32)}


WITH_THE_FINAL_FRONT = (timed_front, non_dominated_counts)  # their "F" is that of `final_front`


def repeated_parents(**run: Any) -> Record:
    """Record, for each generation of NSGA-II, the mating pool's repeated places and repeated individuals."""
    optimizer = Optimizer(**run)
    replacement = optimizer.algorithm.parts.tournament
    places, individuals = [], []
    for _ in range(run["generations"]):
        P = optimizer.step()
        # A copy of the generator draws the very parents that the next step will.
        parents = crowded_tournament(P, optimizer.pop_size, copy.deepcopy(optimizer.rng), replacement)
        times = np.bincount(parents)
        places.append(len(parents) - np.count_nonzero(times))
        individuals.append(np.count_nonzero(times > 1))
    return {"places": places, "individuals": individuals}


def combined_populations(algorithm: str | Algorithm = "nsga2", **run: Any) -> list[Floats]:
    """Return the objectives of parents and offspring together, as NSGA-II sorts them in each generation.

    The sorter is replaced by one that records its input, so the rest of the run can stay in the compiled loop.
    """
    watched = as_algorithm(algorithm).for_problem(as_problem(run["problem"])).with_options()
    watched.parts.sorter = Part(_recording_sort, "matrix int")
    populations: list[Floats] = []
    _recorder.keep = populations.append
    Optimizer(algorithm=watched, **run).run()
    return populations[1:]


@kernel_with_python
def _recording_sort(F: Floats, needed: int) -> tuple[Ints, None, None]:
    with in_python(ranks="int64[::1]"):
        ranks = _record_and_sort(F, needed)
    return ranks, None, None


def _record_and_sort(F: Floats, needed: int) -> Ints:
    _recorder.keep(F.copy())
    return auto(F, needed)[0]


def timed_sorts(sorters: tuple[SorterChoice, ...], **run: Any) -> Record:
    """Record each sorter's seconds per sort over one run's combined populations. The sorters are interleaved."""
    populations, seconds = combined_populations(**run), [0.0] * len(sorters)
    order = list(enumerate(sorter.unchecked or sorter.sort for sorter in map(sorter_for, sorters)))
    for first in range(0, len(populations), _SORTS_PER_ROUND):
        for k, sort in order:
            start = time.perf_counter()
            for F in populations[first : first + _SORTS_PER_ROUND]:
                sort(F, run["pop_size"])
            seconds[k] += (time.perf_counter() - start) / len(populations)
        order.reverse()
    return {"seconds": seconds}


def chain_sorts(sorters: tuple[SorterChoice, ...], n: int, seed: int) -> Record:
    """Record each sorter's key comparisons to rank half of the shuffled points (i, i), each of which is a front."""
    F = np.repeat(np.random.default_rng(seed).permutation(n).astype(float)[:, None], 2, axis=1)
    return {"comparisons": np.array([sorter_for(choice).sort(F, n // 2)[1] for choice in sorters], float)}


def timed_truncation(method: TruncationChoice, n: int, n_obj: int, seed: int) -> Record:
    """Record the seconds needed to halve a random spherical front, as the minimum over three such fronts."""
    rng, seconds = np.random.default_rng(seed), []
    for _ in range(3):
        F = np.abs(rng.standard_normal((n, n_obj)))
        F /= np.linalg.norm(F, axis=1, keepdims=True)
        start = time.perf_counter()
        truncate(F, n // 2, method)
        seconds.append(time.perf_counter() - start)
    return {"seconds": min(seconds)}
