"""The runs of Figs. 1 to 5, which count the non-dominated points in each generation."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from moea.core import Floats
from moea.execution import Record, Setting
from moea.execution.probes import non_dominated_counts
from moea.replication import PRINTED, Measurement, Protocol, Request

PROPOSED = "adaptive-nsga2"
STAGED = "staged-nsga2"
RIVALS = ("nsga2", "ramped-nsga2")
ALGORITHMS = ("nsga2", STAGED, "ramped-nsga2", PROPOSED)
UNBOUNDED = "unbounded-sbx"
POP_SIZE = 200
GENERATIONS = 500
COUNTED_RUNS = 10  # the paper does not say how many runs its figures show


def levelling_generation(counts: Floats) -> int:
    """The first generation at which the mean of the next ten `counts` is 95% of the mean of the last fifty."""
    smooth = np.convolve(counts, np.full(10, 0.1), "valid")
    return int(np.argmax(smooth >= 0.95 * counts[-50:].mean()))


def _counts(record: Record, setting: Setting) -> Iterator[Measurement]:
    yield Measurement("levels_off", levelling_generation(record["counts"]))
    yield Measurement("final_count", record["counts"][-1])


def protocols(parts: list[Protocol], request: Request) -> list[Protocol]:
    """The first runs are made again with a slower probe."""
    counted = [
        replace(part, runs=request.runs(COUNTED_RUNS), probe=non_dominated_counts, measure=_counts)
        for part in parts
        if part.name in (PRINTED, UNBOUNDED)
    ]
    return [*parts, *counted]
