"""Matches jobs to the runs that version 0.1.0 stored without their configuration.

A label only suggests a match. The run's first front confirms it, because that front depends on the run's seed, which
is a digest of the study's seed, the problem's name, the algorithm with its options, and the number of the run.
"""

from collections import defaultdict
from collections.abc import Iterable

import numpy as np

from moea.algorithms import ALGORITHMS
from moea.core import Floats
from moea.execution._histories import history, snapshots
from moea.execution._job import Job, Record, unpack
from moea.execution._store import Details, Store
from moea.optimizer import Optimizer


def identify_legacy_runs(store: Store, jobs: Iterable[Job]) -> None:
    """Store the configuration of each run that matches a job. The check evaluates two populations, once per run."""
    unidentified = defaultdict(list)
    for key, label in store.labels().items():
        if store.details(key).configuration is None:
            unidentified[label].append(key)
    for job in jobs:
        if job.function is history and job.label in unidentified and not store.latest_with(job.configuration):
            for key in reversed(unidentified[job.label]):
                if _is_run_of(job, unpack(store.get(key) or b"")):
                    store.annotate(key, Details(job.configuration, job.settings(), {"versions": {"moea": "0.1.0"}}))
                    break


def _is_run_of(job: Job, record: Record) -> bool:
    algorithm = job.arguments["algorithm"]
    if type(algorithm) not in ALGORITHMS.values() or "sizes" not in record:
        return False
    optimizer = Optimizer(**job.arguments, compiled=False)
    if record["evaluations"][[0, -1]].tolist() != [optimizer.pop_size, optimizer.budget]:
        return False
    fronts = np.split(record["F"], np.cumsum(record["sizes"])[:-1])
    try:
        if not _agree(fronts[0], next(snapshots(optimizer)).F):
            return False
        F, G = optimizer.problem.objectives_and_constraints(record["X"])
    except Exception:  # the run itself will report it
        return False
    return _agree(fronts[-1], F) and record["feasible"][-1] == (G is None or bool((G <= 0).all()))


def _agree(stored: Floats, fresh: Floats) -> bool:
    return stored.shape == fresh.shape and np.allclose(stored, fresh, rtol=1e-9, atol=1e-14)
