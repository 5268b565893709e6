"""What the paper's file cannot say: runs that are followed closely or timed, and the coverage of one by another."""

from dataclasses import replace

import numpy as np

from moea.core import Algorithm, Floats
from moea.execution.probes import front_history
from moea.papers.moead.measures import coverage
from moea.replication import PRINTED, Evidence, Request, SampleKey, timed_copies, timed_rounds
from moea.study import Setup, Study, fronts_of

TIMED_ROUNDS = timed_rounds(n_tests=7)
FOLLOWED = (PRINTED, "authors-nsga2", "scalability")


def adjust_studies(studies: list[Study], request: Request) -> list[Study]:
    """Record the fronts along the runs of Figs. 6 and 14, and add the timed runs of Table V."""
    adjusted = []
    for study in studies:
        setups = [_followed(setup) for setup in study.setups] if study.name in FOLLOWED else [*study.setups]
        if study.name == PRINTED:
            timed = [_as_in_the_paper(setup) for setup in study.setups if setup.label != "moead-pbi"]
            setups += timed_copies(timed, request.runs(TIMED_ROUNDS))
        adjusted.append(replace(study, setups=setups))
    return adjusted


def _followed(setup: Setup) -> Setup:
    """No probe can look into an optimiser with a loop of its own."""
    return replace(setup, probe=front_history) if isinstance(setup.algorithm, Algorithm) else setup


def _as_in_the_paper(setup: Setup) -> Setup:
    """The paper's NSGA-II sorts in O(MN^2). The sorter changes the time of a run and nothing else."""
    if setup.label == "nsga2" and isinstance(setup.algorithm, Algorithm):
        return replace(setup, algorithm=setup.algorithm.with_options(sorter="fnsa"))
    return setup


def coverages(evidence: Evidence) -> dict[SampleKey, Floats]:
    """Return Table VI: the percentage of each run's points that the other algorithm's run of that number dominates."""
    samples = {}
    judged = {name for name, protocol in evidence.paper.protocols.items() if protocol.is_judged}
    for protocol, case in dict.fromkeys(
        (each.protocol, each.case) for each in evidence.trials if each.protocol in judged
    ):
        final = {
            algorithm: [fronts_of(record)[-1] for record in evidence.records(protocol, case, algorithm)]
            for algorithm in ("moead", "nsga2")
        }
        for covered, covering in (("moead", "nsga2"), ("nsga2", "moead")):
            shares = [coverage(A, B) for A, B in zip(final[covering], final[covered], strict=False)]
            samples[SampleKey(protocol, case, covered, "covered")] = np.array(shares)
    return samples
