"""The paper's D-metric, which is IGD, its C-metric, and what is measured for its figures."""

import functools
from collections.abc import Iterator

import numpy as np

from moea import indicators
from moea.core import Floats, Problem
from moea.execution import Record
from moea.indicators import true_front
from moea.study import Measurement, Setup, fronts_of

REFERENCE_POINTS = 500
REFERENCE_DIVISIONS = 43  # 990 points in three objectives
GOOD_IGD = 0.005  # section VI-C


@functools.cache
def reference(problem: Problem) -> Floats:
    """Return P* of section V-F."""
    if problem.n_obj == 2:
        return true_front(problem, REFERENCE_POINTS)
    return indicators.where_directions_meet(problem, REFERENCE_DIVISIONS)


def igd_history(record: Record, problem: Problem) -> Floats:
    return np.array([indicators.igd(F, reference(problem)) for F in fronts_of(record)])


def igd_over_run(record: Record, setup: Setup) -> Iterator[Measurement]:
    """Yield the geometric mean of the IGD along a run, if its fronts were recorded: the height of Fig. 6's curve."""
    if "sizes" in record:
        yield Measurement("igd_over_run", np.exp(np.log(igd_history(record, setup.problem)).mean()))


def evaluations_needed(record: Record, setup: Setup) -> Iterator[Measurement]:
    """Yield the evaluations up to the first recorded front with a good IGD, or infinity if there is none."""
    good = igd_history(record, setup.problem) < GOOD_IGD
    yield Measurement("evaluations", record["evaluations"][good][0] if good.any() else np.inf)


def coverage(A: Floats, B: Floats) -> float:
    """Return C(A, B): the percentage of B's points that some point of A dominates."""
    no_worse = (A[:, None] <= B).all(axis=2)
    better = (A[:, None] < B).any(axis=2)
    return float(100 * (no_worse & better).any(axis=0).mean())
