"""What the paper's file cannot say: runs that are followed closely or timed, and the coverage of one by another."""

from dataclasses import replace

import numpy as np

from moea.core import Floats
from moea.execution.probes import front_history
from moea.papers.moead.measures import coverage
from moea.replication import PRINTED, Evidence, Key, Protocol, Request, fronts_of, timed_copy, timed_rounds

TIMED_ROUNDS = timed_rounds(n_tests=7)


def protocols(parts: list[Protocol], request: Request) -> list[Protocol]:
    def timed(part: Protocol) -> Protocol:
        algorithms = {label: algorithm for label, algorithm in part.algorithms.items() if label != "moead-pbi"}
        # The paper's NSGA-II sorts in O(MN^2). The sorter changes the time of a run and nothing else.
        algorithms["nsga2"] = algorithms["nsga2"].with_options(sorter="fnsa")
        return timed_copy(replace(part, algorithms=algorithms), request.runs(TIMED_ROUNDS))

    def followed(part: Protocol) -> Protocol:
        is_followed = part.judged or part.name == "scalability"
        return replace(part, probe=front_history, front_measure=part.measure) if is_followed else part

    return [*map(followed, parts), *(timed(part) for part in parts if part.name == PRINTED)]


def coverages(evidence: Evidence) -> dict[Key, Floats]:
    """Table VI: the percentage of each algorithm's final points that the other's run of the same number dominates."""
    samples = {}
    judged = {part.name for part in evidence.protocols if part.judged}
    for protocol, case in dict.fromkeys(
        (each.protocol, each.case) for each in evidence.trials if each.protocol in judged
    ):
        final = {
            algorithm: [fronts_of(record)[-1] for record in evidence.records(protocol, case, algorithm)]
            for algorithm in ("moead", "nsga2")
        }
        for covered, covering in (("moead", "nsga2"), ("nsga2", "moead")):
            shares = [coverage(A, B) for A, B in zip(final[covering], final[covered], strict=False)]
            samples[Key(protocol, case, covered, "covered")] = np.array(shares)
    return samples
