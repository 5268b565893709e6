"""What a study records of a run, and what stands in for the other probes with an external algorithm.

`run` stands for the arguments of `Optimizer`: problem, algorithm, pop_size, generations or evaluations, seed, and
perhaps initial and archive.
"""

import random
import time
from collections.abc import Iterator
from typing import Any

import numpy as np

from moea.algorithms import External, ExternalRun
from moea.core import Floats, Problem, budget_of
from moea.optimizer import Optimizer, Result, result_of, values_at

SNAPSHOTS = 20


def history(**run: Any) -> dict[str, Any]:
    """The front at about 20 evenly spaced counts of evaluations, the last included.

    F: the fronts, stacked, in the problem's own signs. `sizes`, `feasible` and `evaluations` have a value for each.
    X: the last front's variables.
    drew_globally: whether the run used the global random state, which is seeded so that it repeats all the same.
    failures: how many evaluations raised an error that is ranked last.
    signs: the problem's, if it maximises an objective.
    stopped, returned: for an external algorithm, as in `ExternalRun`.
    """
    seeded = _seed_global_state(run["seed"])
    remarks = {} if run["problem"].signs is None else {"signs": run["problem"].signs}
    if isinstance(run["algorithm"], External):
        solved = _solve(**run)
        results = [result_of(s.best, run["problem"], s.evaluations, run["seed"]) for s in solved.snapshots]
        remarks |= {"stopped": solved.stopped, "returned": solved.returned}
        failures = solved.failures
    else:
        results = list(results_along(Optimizer(**run)))
        failures = results[-1].failures
    remarks |= {"failures": failures} if failures else {}
    return record_of(results) | {"drew_globally": _global_state() != seeded} | remarks


def record_of(results: list[Result]) -> dict[str, Any]:
    return {
        "F": np.vstack([result.F for result in results]),
        "sizes": [len(result.F) for result in results],
        "feasible": [result.feasible for result in results],
        "evaluations": [result.evaluations for result in results],
        "X": results[-1].X,
    }


def external_front(**run: Any) -> dict[str, Any]:
    """An external algorithm's final front, and the seconds that it took."""
    _seed_global_state(run["seed"])
    start = time.perf_counter()
    final = _solve(**run).snapshots[-1]
    seconds = time.perf_counter() - start
    return {"F": result_of(final.best, run["problem"], final.evaluations, run["seed"]).F, "seconds": seconds}


def seeded_values(problem: Problem, X: Floats) -> dict[str, Any]:
    """The objectives and constraints at some points. Noise from the global generators is the same each time."""
    _seed_global_state(0)
    return {"values": values_at(problem, X)}


def results_along(optimizer: Optimizer) -> Iterator[Result]:
    """Runs it, and gives the result after the first population, at whole generations between, and at the end."""
    generation_size = optimizer.algorithm.generation_size(optimizer.pop_size)
    generations = (optimizer.budget - optimizer.first_size) // generation_size
    marks = optimizer.first_size + generation_size * np.linspace(0, generations, SNAPSHOTS + 1).round().astype(int)
    return results_at([*marks.tolist(), optimizer.budget], optimizer)


def results_at(marks: list[int], optimizer: Optimizer) -> Iterator[Result]:
    """Once so many evaluations are spent, unless no more are than at the last."""
    for mark in marks:
        spent = optimizer.evaluations
        optimizer.run(until=mark)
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
