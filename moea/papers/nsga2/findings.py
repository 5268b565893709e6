"""The finding, tables and figures for Tables II to IV."""

from moea import indicators
from moea.indicators import true_front
from moea.papers.nsga2.measures import REFERENCE_POINTS
from moea.replication import BETTER, PRINTED, WORSE, CellKey, Evidence, judged_cells
from moea.report import Block

POP_SIZE = 100


def finding(evidence: Evidence) -> str:
    verdicts = judged_cells(evidence, PRINTED).verdict.tolist()
    return (
        "We do not run those rivals. Our NSGA-II is clearly better than the paper's own in "
        f"{verdicts.count(BETTER)} of {len(verdicts)} scores, and worse in {verdicts.count(WORSE)}."
    )


def headline(evidence: Evidence) -> str:
    measured = evidence.mean(PRINTED, "zdt1", "nsga2", "gamma")
    printed = evidence.paper.published.numbers[CellKey("zdt1", "nsga2", "gamma")]
    return (
        f"On ZDT1 gamma, the distance to the true front, is {measured:.2g}, "
        f"where {printed.value:.2g} is printed with a deviation of {printed.deviation:.2g}."
    )


def exhibits(evidence: Evidence) -> list[Block]:
    pol = evidence.problem(PRINTED, "pol")
    ideal = indicators.delta(true_front(pol, POP_SIZE), true_front(pol, REFERENCE_POINTS))
    printed = evidence.paper.published.value("pol", "nsga2", "delta")
    return [
        f"The paper's eq. 1 makes no exception for a gap in the front. By it, {POP_SIZE} evenly spaced points of "
        f"POL's true front have a delta of {ideal:.2f}; the paper prints {printed:.2f} for NSGA-II."
    ]
