"""What the paper says of the tree's uniformity, extent and cost, as far as it is no plain comparison."""

from collections.abc import Callable
from typing import NamedTuple

from moea.execution.statistics import growth_exponent
from moea.papers.spanning_tree.runs import BY_OBJECTIVES, BY_POINTS, GROWTH, PROPOSED, RIVALS
from moea.replication import MARGIN, PRINTED, Evidence, Judgement, by_tests, pairs, span, tally

EXPONENT_NOISE = 0.2


def cases_of(evidence: Evidence, n_obj: int) -> list[str]:
    return [case for case in evidence.cases(PRINTED) if evidence.problem(PRINTED, case).n_obj == n_obj]


def slightly_behind_spea2(evidence: Evidence, protocol: str) -> Judgement:
    """It goes by medians, since one outlying point can multiply a mean spacing."""
    family = pairs(cases_of(evidence, 3), ["spea2"], [PROPOSED])
    ratios = {pair: 1 / evidence.typical_ratio(protocol, "spacing", pair) for pair in family}
    note = f"The tree's median spacing is {span(ratios.values(), '.2f')} times SPEA2's."
    tests = evidence.test(protocol, "spacing", family)
    return by_tests(tests, note, provided=lambda pair: ratios[pair] < 1 + MARGIN, most=True)


def widest(evidence: Evidence, protocol: str, *, n_obj: int) -> Judgement:
    """It goes by means alone, as in the paper, where many of the leads are far inside one deviation."""

    def is_widest(case: str, average: Callable[[str, str, str, str], float]) -> bool:
        widest_rival = max(average(protocol, case, rival, "extent") for rival in RIVALS)
        return average(protocol, case, PROPOSED, "extent") > widest_rival

    by_mean = {case: is_widest(case, evidence.mean) for case in cases_of(evidence, n_obj)}
    by_median = {case: is_widest(case, evidence.median) for case in cases_of(evidence, n_obj)}
    note = f"This goes by means alone. By medians, which outliers do not move, it holds in {sum(by_median.values())}."
    return tally(by_mean, note, most=True)


class Exponents(NamedTuple):
    in_points: float
    in_objectives: float


def exponents(evidence: Evidence, truncation: str) -> Exponents:
    """Return the exponents by which a truncation's median time grows."""
    by_points = [evidence.median(GROWTH, shape.case, truncation, "time_ms") for shape in BY_POINTS]
    by_objectives = [evidence.median(GROWTH, shape.case, truncation, "time_ms") for shape in BY_OBJECTIVES]
    return Exponents(
        in_points=growth_exponent([shape.n_points for shape in BY_POINTS], by_points),
        in_objectives=growth_exponent([shape.n_obj for shape in BY_OBJECTIVES], by_objectives),
    )


def cost(evidence: Evidence, protocol: str) -> Judgement:
    fitted = exponents(evidence, "spanning-tree")
    return tally(
        {"in N": fitted.in_points <= 2 + EXPONENT_NOISE, "in M": fitted.in_objectives <= 1 + EXPONENT_NOISE},
        f"Its time grows as N^{fitted.in_points:.2f} and M^{fitted.in_objectives:.2f}; "
        f"{EXPONENT_NOISE} above the bound is allowed for noise.",
    )
