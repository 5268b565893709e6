"""What section 4.3 says of the adaptive algorithm, as far as it is no plain comparison."""

import numpy as np

from moea.core import Floats
from moea.execution.statistics import compare
from moea.papers.adaptive.runs import POP_SIZE, PROPOSED, RIVALS
from moea.replication import Evidence, Judgement, by_tests, pairs, span, tally

STEADIEST = ("zdt1", "zdt2", "zdt3")


def varies_least(evidence: Evidence, protocol: str) -> Judgement:
    def scatter(case: str, algorithm: str) -> Floats:
        runs = evidence.runs(protocol, case, algorithm, "delta")
        return np.abs(runs - float(np.median(runs)))

    def deviation(case: str, algorithm: str) -> float:
        return float(evidence.runs(protocol, case, algorithm, "delta").std())

    family = pairs(STEADIEST, [PROPOSED], RIVALS)
    tests = compare({pair: (scatter(pair.case, pair.first), scatter(pair.case, pair.second)) for pair in family})
    return by_tests(
        tests,
        "They compare each run's distance from its algorithm's median.",
        provided=lambda pair: deviation(pair.case, pair.first) < deviation(pair.case, pair.second),
    )


def ends_below_the_population(evidence: Evidence, protocol: str) -> Judgement:
    counts = evidence.runs(protocol, "zdt4", PROPOSED, "final_count")
    below = np.count_nonzero(counts < POP_SIZE)
    note = f"It does in {below} of {len(counts)} runs, which end at {span(counts, '.0f')}."
    return tally({"zdt4": bool(below > len(counts) / 2)}, note)
