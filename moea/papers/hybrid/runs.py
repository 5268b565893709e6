"""What the paper's file cannot say: ZDT3's last segment, the repeated parents of Fig. 1, and Fig. 2's steps."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from moea import algorithms, problems
from moea.core import Floats
from moea.execution import Record, Setting, run_seed
from moea.execution.probes import repeated_parents
from moea.replication import Measurement, Protocol, Request, Trial, true_front
from moea.variation import levy_steps

PROPOSED = "hsnsga2"
TRADITIONAL = ("nsga2", "nnia", "pesa2", "spea2")
RUNS = 20
POP_SIZE = 50
REFERENCE_POINTS = 10_000
SUBSTITUTED = "nsga2-in-the-hsnsga2-column"
PARENTS = "parents"  # the runs of Fig. 1


def last_segment(record: Record, setting: Setting) -> Iterator[Measurement]:
    if setting.problem.name == "zdt3":
        f1 = true_front(setting.problem, REFERENCE_POINTS)[:, 0]
        jumps = np.flatnonzero(np.diff(f1) > 0.05)
        start_of_last_segment = f1[jumps[-1] + 1]
        yield Measurement("misses_last_segment", record["F"][:, 0].max() < start_of_last_segment)


def protocols(parts: list[Protocol], request: Request) -> list[Protocol]:
    """Without the diagnoses, only the two algorithms that serve other papers too repay the compiling of a loop."""
    uncompiled = {PROPOSED, "nnia", "pesa2", "moea-igd-ns", "adc-nsga2"} if request.printed else ()
    return [replace(part, uncompiled=uncompiled) for part in parts]


def _repeats(record: Record, setting: Setting) -> Iterator[Measurement]:
    yield Measurement("repeated_places", record["places"].mean())
    yield Measurement("most_repeated_places", record["places"].max())
    yield Measurement("repeated_individuals", record["individuals"].mean())


def extras(request: Request) -> list[Trial]:
    parents = Protocol(
        name=PARENTS,
        settings={"zdt2": Setting(problems.get("zdt2"), POP_SIZE, 100)},
        algorithms={
            "nsga2": algorithms.get("nsga2", variation="clipped-sbx", crossover_rate=1, tournament="replacement")
        },
        runs=request.runs(RUNS),
        probe=repeated_parents,
        measure=_repeats,
    )
    return parents.trials(request.seed)


def levy_sample(seed: int) -> Floats:
    """A million steps by eqs. 3 and 4, of which Fig. 2 shows the first hundred."""
    return levy_steps((10**6,), np.random.default_rng(run_seed(seed, "levy")))
