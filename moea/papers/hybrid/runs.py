"""What the paper's file cannot say: ZDT3's last segment, the repeated parents of Fig. 1, and Fig. 2's steps."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from moea import algorithms, problems
from moea.core import Floats
from moea.execution import Record, Setting, run_seed
from moea.execution.probes import repeated_parents
from moea.indicators import true_front
from moea.replication import Request
from moea.study import Measurement, Setup, Study, Trial
from moea.variation import levy_steps

PROPOSED = "hsnsga2"
TRADITIONAL = ("nsga2", "nnia", "pesa2", "spea2")
RUNS = 20
POP_SIZE = 50
REFERENCE_POINTS = 10_000
SUBSTITUTED = "nsga2-in-the-hsnsga2-column"
PARENTS = "parents"  # the runs of Fig. 1


def last_segment(record: Record, setup: Setup) -> Iterator[Measurement]:
    if setup.problem.name == "zdt3":
        f1 = true_front(setup.problem, REFERENCE_POINTS)[:, 0]
        jumps = np.flatnonzero(np.diff(f1) > 0.05)
        start_of_last_segment = f1[jumps[-1] + 1]
        yield Measurement("misses_last_segment", record["F"][:, 0].max() < start_of_last_segment)


def adjust_studies(studies: list[Study], request: Request) -> list[Study]:
    """Without the diagnoses, most algorithms have too few runs to repay compiling their loop. The runs are the same."""
    uncompiled = {PROPOSED, "nnia", "pesa2", "moea-igd-ns", "adc-nsga2"} if request.printed else set()

    def adjusted(setup: Setup) -> Setup:
        return replace(setup, arguments={"compiled": False}) if setup.label in uncompiled else setup

    return [replace(study, setups=list(map(adjusted, study.setups))) for study in studies]


def _repeats(record: Record, setup: Setup) -> Iterator[Measurement]:
    yield Measurement("repeated_places", record["places"].mean())
    yield Measurement("most_repeated_places", record["places"].max())
    yield Measurement("repeated_individuals", record["individuals"].mean())


def extra_trials(request: Request) -> list[Trial]:
    """Return the runs of Fig. 1, which count the parents that repeat."""
    setup = Setup(
        case="zdt2",
        label="nsga2",
        algorithm=algorithms.get("nsga2", variation="clipped-sbx", crossover_rate=1, tournament="replacement"),
        setting=Setting(problems.get("zdt2"), POP_SIZE, 100),
        runs=request.runs(RUNS),
        probe=repeated_parents,
        measures=[_repeats],
    )
    return Study(PARENTS, [setup], request.seed).trials()


def levy_sample(seed: int) -> Floats:
    """Return a million steps by eqs. 3 and 4, of which Fig. 2 shows the first hundred."""
    return levy_steps((10**6,), np.random.default_rng(run_seed(seed, "levy")))
