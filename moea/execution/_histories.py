"""The probe that records a study's runs, and the probes for external algorithms.

`run` stands for the arguments of `Optimizer`: problem, algorithm, pop_size, generations or evaluations, seed, and
optionally initial and archive.
"""

import random
import time
from collections.abc import Iterator
from typing import Any

import numpy as np

from moea.algorithms import External, ExternalRun
from moea.core import Floats, Problem, budget_of
from moea.optimizer import Optimizer, Result, result_of
from moea.optimizer.simulators import values_at

SNAPSHOTS = 20


def history(**run: Any) -> dict[str, Any]:
    """Record the front at about 20 evenly spaced numbers of evaluations, including the last.

    Returns
    -------
    F : ndarray
        The fronts, stacked, in the problem's own signs.
    sizes, feasible, evaluations : list
        One value for each front.
    X : ndarray
        The variables of the last front.
    drew_globally : bool
        Whether the run used the global random state. That state is seeded, so the run is repeatable either way.
    failures : int, optional
        The number of evaluations that raised an error and were ranked last.
    signs : ndarray, optional
        The problem's signs, if it maximises an objective.
    stopped, returned : optional
        For an external algorithm, as in `ExternalRun`.
    """
    seeded = _seed_global_state(run["seed"])
    extras = {} if run["problem"].signs is None else {"signs": run["problem"].signs}
    if isinstance(run["algorithm"], External):
        solved = _solve(**run)
        results = [result_of(s.best, run["problem"], s.evaluations, run["seed"]) for s in solved.snapshots]
        extras |= {"stopped": solved.stopped, "returned": solved.returned}
        failures = solved.failures
    else:
        results = list(snapshots(Optimizer(**run)))
        failures = results[-1].failures
    extras |= {"failures": failures} if failures else {}
    return record_of(results) | {"drew_globally": _global_state() != seeded} | extras


def record_of(results: list[Result]) -> dict[str, Any]:
    """Return the fronts of successive results in the layout of `history`."""
    return {
        "F": np.vstack([result.F for result in results]),
        "sizes": [len(result.F) for result in results],
        "feasible": [result.feasible for result in results],
        "evaluations": [result.evaluations for result in results],
        "X": results[-1].X,
    }


def external_front(**run: Any) -> dict[str, Any]:
    """Record an external algorithm's final front and the seconds that it took."""
    _seed_global_state(run["seed"])
    start = time.perf_counter()
    final = _solve(**run).snapshots[-1]
    seconds = time.perf_counter() - start
    return {"F": result_of(final.best, run["problem"], final.evaluations, run["seed"]).F, "seconds": seconds}


def seeded_values(problem: Problem, X: Floats) -> dict[str, Any]:
    """Record the objectives and constraints at `X`. Noise from the global generators is the same in every call."""
    _seed_global_state(0)
    return {"values": values_at(problem, X)}


def snapshots(optimizer: Optimizer) -> Iterator[Result]:
    """Run the optimizer, and yield its result after the first population, at whole generations, and at the end."""
    generation_size = optimizer.algorithm.generation_size(optimizer.pop_size)
    generations = (optimizer.budget - optimizer.first_size) // generation_size
    counts = optimizer.first_size + generation_size * np.linspace(0, generations, SNAPSHOTS + 1).round().astype(int)
    return snapshots_at([*counts.tolist(), optimizer.budget], optimizer)


def snapshots_at(counts: list[int], optimizer: Optimizer) -> Iterator[Result]:
    """Run the optimizer, and yield its result at each count of evaluations that it has not passed already."""
    for count in counts:
        spent = optimizer.evaluations
        optimizer.run(until=count)
        if optimizer.evaluations > spent:
            yield optimizer.result()


def _solve(
    problem: Problem,
    algorithm: External,
    pop_size: int,
    seed: int,
    generations: int | None = None,
    evaluations: int | None = None,
    archive: bool = False,
) -> ExternalRun:
    return algorithm.solve(problem, pop_size, budget_of(pop_size, pop_size, generations, evaluations), seed, archive)


def _seed_global_state(seed: int) -> object:
    random.seed(seed)
    np.random.seed(seed % 2**32)  # noqa: NPY002
    return _global_state()


def _global_state() -> object:
    state = np.random.get_state(legacy=False)["state"]  # noqa: NPY002
    return random.getstate(), state["key"].tobytes(), state["pos"]
