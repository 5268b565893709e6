"""What a job can record. Nothing here scores or judges, so that changing those reruns nothing.

`run` stands for the arguments of `Optimizer`: problem, algorithm, pop_size, generations or evaluations, and seed.
"""

import copy
import threading
import time
from collections.abc import Iterator
from typing import Any

import numpy as np

from moea.algorithms import Algorithm, as_algorithm, crowded_tournament
from moea.compiler import Part, in_python, kernel_with_python
from moea.core import Floats, Ints
from moea.diversity import TruncationChoice, truncate
from moea.execution._histories import SNAPSHOTS, record_of, results_at
from moea.execution._job import Record
from moea.optimizer import Optimizer
from moea.problems import as_problem
from moea.sorting import SorterChoice, auto, sorter_for

_SORTS_IN_A_TURN = 25
_notes = threading.local()


def final_front(**run: Any) -> Record:
    return {"F": _front(Optimizer(**run))}


def timed_front(**run: Any) -> Record:
    """Always in the compiled loop, if there is one, so that a time does not depend on what its worker ran before."""
    start = time.perf_counter()
    F = _front(Optimizer(**run, compiled=True))
    return {"F": F, "seconds": time.perf_counter() - start}


def _front(optimizer: Optimizer) -> Floats:
    """At the end of the run."""
    optimizer.run()
    return optimizer.result().F


def front_history(**run: Any) -> Record:
    """The fronts as a study's `history` has them, but at evenly spaced evaluations, even within a generation."""
    optimizer = Optimizer(**run)
    marks = np.linspace(optimizer.pop_size, optimizer.budget, SNAPSHOTS + 1).astype(int)
    return record_of(list(results_at(marks.tolist(), optimizer)))


def non_dominated_counts(**run: Any) -> Record:
    """The final front, and the size of the combined population's first front in each generation."""
    optimizer = Optimizer(**run)
    counts = []
    for combined in _generations(optimizer):
        known = optimizer.population.n_non_dominated
        counts.append(known or np.count_nonzero(auto(np.concatenate(combined), 1)[0] == 0))
    return {"F": _front(optimizer), "counts": np.array(counts, np.int32)}


def _generations(optimizer: Optimizer) -> Iterator[list[Floats]]:
    """After each generation: the objectives of the population before it, and of each batch that it evaluated."""
    combined: list[Floats] = []

    def evaluate(X: Floats) -> tuple[Floats, Floats | None]:
        F, G = optimizer.problem.objectives_and_constraints(X)
        combined.append(F)
        return F, G

    while not optimizer.done:
        P = optimizer.step(evaluate)
        yield combined
        combined = [P.F.copy()]


WITH_THE_FINAL_FRONT = (timed_front, non_dominated_counts)  # their "F" is that of `final_front`


def repeated_parents(**run: Any) -> Record:
    """Per generation of NSGA-II: the places in the mating pool that repeat another, and those chosen twice."""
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
    """The objectives of parents and offspring together, as NSGA-II sorts them in each generation after the first.

    A sorter that takes notes is put in its place, which lets the rest of the run stay in the compiled loop.
    """
    watched = as_algorithm(algorithm).for_problem(as_problem(run["problem"])).with_options()
    watched.parts.sorter = Part(_noting_sort, "matrix int")
    populations: list[Floats] = []
    _notes.keep = populations.append
    Optimizer(algorithm=watched, **run).run()
    return populations[1:]


@kernel_with_python
def _noting_sort(F: Floats, needed: int) -> tuple[Ints, None, None]:
    with in_python(ranks="int64[::1]"):
        ranks = _note_and_sort(F, needed)
    return ranks, None, None


def _note_and_sort(F: Floats, needed: int) -> Ints:
    _notes.keep(F.copy())
    return auto(F, needed)[0]


def timed_sorts(sorters: tuple[SorterChoice, ...], **run: Any) -> Record:
    """Seconds per sort, for each sorter, over one run's combined populations. The sorters take turns."""
    populations, seconds = combined_populations(**run), [0.0] * len(sorters)
    order = list(enumerate(sorter.unchecked or sorter.sort for sorter in map(sorter_for, sorters)))
    for first in range(0, len(populations), _SORTS_IN_A_TURN):
        for k, sort in order:
            start = time.perf_counter()
            for F in populations[first : first + _SORTS_IN_A_TURN]:
                sort(F, run["pop_size"])
            seconds[k] += (time.perf_counter() - start) / len(populations)
        order.reverse()
    return {"seconds": seconds}


def chain_sorts(sorters: tuple[SorterChoice, ...], n: int, seed: int) -> Record:
    """Key comparisons to rank half of the shuffled points (i, i), each of which is a front."""
    F = np.repeat(np.random.default_rng(seed).permutation(n).astype(float)[:, None], 2, axis=1)
    return {"comparisons": np.array([sorter_for(choice).sort(F, n // 2)[1] for choice in sorters], float)}


def timed_truncation(method: TruncationChoice, n: int, n_obj: int, seed: int) -> Record:
    """Seconds to halve a random spherical front: the least of three fresh ones."""
    rng, seconds = np.random.default_rng(seed), []
    for _ in range(3):
        F = np.abs(rng.standard_normal((n, n_obj)))
        F /= np.linalg.norm(F, axis=1, keepdims=True)
        start = time.perf_counter()
        truncate(F, n // 2, method)
        seconds.append(time.perf_counter() - start)
    return {"seconds": min(seconds)}
