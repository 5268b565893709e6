"""The runs of Figs. 1 to 5, which count the non-dominated points in each generation."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from moea.core import Algorithm, Floats
from moea.execution import Record
from moea.execution.probes import non_dominated_counts
from moea.replication import PRINTED, Request
from moea.study import Measurement, Setup, Study

PROPOSED = "adaptive-nsga2"
STAGED = "staged-nsga2"
RIVALS = ("nsga2", "ramped-nsga2")
ALGORITHMS = ("nsga2", STAGED, "ramped-nsga2", PROPOSED)
UNBOUNDED = "unbounded-sbx"
POP_SIZE = 200
GENERATIONS = 500
COUNTED_RUNS = 10  # the paper does not say how many runs its figures show


def levelling_generation(counts: Floats) -> int:
    """Return the first generation at which the mean of the next ten `counts` is 95% of the mean of the last fifty."""
    smooth = np.convolve(counts, np.full(10, 0.1), "valid")
    return int(np.argmax(smooth >= 0.95 * counts[-50:].mean()))


def _counts(record: Record, setup: Setup) -> Iterator[Measurement]:
    yield Measurement("levels_off", levelling_generation(record["counts"]))
    yield Measurement("final_count", record["counts"][-1])


def adjust_studies(studies: list[Study], request: Request) -> list[Study]:
    """Make the first runs again with a slower probe, which counts the non-dominated points."""

    def with_counts(study: Study) -> Study:
        runs = request.runs(COUNTED_RUNS)
        counted = [
            replace(setup, runs=runs, probe=non_dominated_counts, scorers=(), measures=[_counts])
            for setup in study.setups
            if isinstance(setup.algorithm, Algorithm)  # no probe can look into an optimiser with a loop of its own
        ]
        return replace(study, setups=[*study.setups, *counted])

    return [with_counts(study) if study.name in (PRINTED, UNBOUNDED) else study for study in studies]
