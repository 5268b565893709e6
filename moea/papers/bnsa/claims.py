"""What the paper says of the four sorters' results and growth, as far as it is no plain comparison."""

from collections.abc import Sequence

import numpy as np
import scipy

from moea.core import Floats
from moea.execution.statistics import ALPHA, compare, growth_exponent
from moea.papers.bnsa.runs import (
    HORIZONS,
    ON_A_CHAIN,
    ON_ZDT1,
    PROPOSED,
    RIVALS,
    SIZES,
    SORTERS,
    comparisons_until,
    size_case,
)
from moea.replication import Evidence, Judgement, Pair, by_tests, span, tally

N_LOG_N = growth_exponent(SIZES, SIZES * np.log(SIZES))
EXPONENT_ALLOWED = 0.1


def same_population(evidence: Evidence, protocol: str) -> Judgement:
    differing = {
        case: sum(evidence.runs(protocol, case, sorter, "sorts_that_differ").sum() for sorter in SORTERS)
        for case in evidence.cases(protocol)
    }
    total = sum(differing.values())
    note = f"The fronts that survival reads were compared in every sort of Table 3, and differ in {total:,.0f}."
    return tally({case: count == 0 for case, count in differing.items()}, note)


def fronts_within(
    evidence: Evidence, protocol: str, *, on: Sequence[str] = (), least: float = 1, most: float
) -> Judgement:
    fronts = {case: evidence.mean(protocol, case, PROPOSED, "fronts") for case in on or evidence.cases(protocol)}
    note = f"It builds {span(fronts.values())} on average."
    return tally({case: least <= mean <= most for case, mean in fronts.items()}, note)


def fronts_fall_with_rate(evidence: Evidence, protocol: str) -> Judgement:
    rates = [evidence.mean(protocol, case, "nsga2", "rate_percent") for case in evidence.cases(protocol)]
    fronts = [evidence.mean(protocol, case, PROPOSED, "fronts") for case in evidence.cases(protocol)]
    test = scipy.stats.spearmanr(rates, fronts)
    note = f"Spearman's rho is {test.statistic:.2f}, with p = {test.pvalue:.2g}."
    return tally({"the nine problems": bool(test.statistic < 0 and test.pvalue < ALPHA)}, note)


def speed_up(evidence: Evidence, protocol: str, case: str, sorter: str, horizon: int) -> Floats:
    """Return Fig. 4's measure in each run: FNSA's comparisons over the sorter's, up to the generation `horizon`."""
    metric = comparisons_until(horizon)
    return evidence.runs(protocol, case, "fnsa", metric) / evidence.runs(protocol, case, sorter, metric)


def trends(evidence: Evidence, protocol: str) -> Judgement:
    def early(case: str, sorter: str) -> Floats:
        return speed_up(evidence, protocol, case, sorter, min(HORIZONS))

    def late(case: str, sorter: str) -> Floats:
        return speed_up(evidence, protocol, case, sorter, max(HORIZONS))

    family = {
        Pair("bnsa on zdt1", "The claimed trend", "its reverse"): (late("zdt1", PROPOSED), early("zdt1", PROPOSED)),
        Pair("bnsa on zdt4", "The claimed trend", "its reverse"): (late("zdt4", PROPOSED), early("zdt4", PROPOSED)),
        Pair("nsto on zdt1", "The claimed trend", "its reverse"): (early("zdt1", "nsto"), late("zdt1", "nsto")),
    }
    return by_tests(compare(family, higher_is_better=True), "Tested between 200 and 1,000 generations.")


def best_late(evidence: Evidence, protocol: str) -> Judgement:
    family = {}
    for case in evidence.cases(protocol):
        for horizon in (horizon for horizon in HORIZONS if horizon > 400):
            metric = comparisons_until(horizon)
            ours = evidence.runs(protocol, case, PROPOSED, metric)
            for rival in RIVALS:
                pair = Pair(case, PROPOSED, f"{rival} until {horizon}")
                family[pair] = (ours, evidence.runs(protocol, case, rival, metric))
    return by_tests(compare(family), "Tested at 600, 800 and 1,000 generations.")


def exponent(evidence: Evidence, source: str, sorter: str) -> float:
    """Return the exponent by which a sorter's comparisons grow with the population, ON_ZDT1 or ON_A_CHAIN."""
    return growth_exponent(SIZES, [evidence.mean(source, size_case(n), sorter, "comparisons") for n in SIZES])


def growth(evidence: Evidence, protocol: str) -> Judgement:
    expected = {"fnsa": 2, "apns": 2, "nsto": N_LOG_N, PROPOSED: N_LOG_N}
    fitted = {sorter: exponent(evidence, ON_ZDT1, sorter) for sorter in SORTERS}
    listed = ", ".join(f"{sorter} {value:.2f}" for sorter, value in fitted.items())
    return tally(
        {sorter: abs(fitted[sorter] - expected[sorter]) <= EXPONENT_ALLOWED for sorter in SORTERS},
        f"Fitted exponents: {listed}; N log N has {N_LOG_N:.2f} over this range, and {EXPONENT_ALLOWED} is allowed.",
    )


def worst_case(evidence: Evidence, protocol: str) -> Judgement:
    fitted = exponent(evidence, ON_A_CHAIN, PROPOSED)
    note = (
        f"Its exponent is {fitted:.2f}, where NSTO's is {exponent(evidence, ON_A_CHAIN, 'nsto'):.2f}; "
        f"{EXPONENT_ALLOWED} from 2 is allowed."
    )
    return tally({"a chain": abs(fitted - 2) <= EXPONENT_ALLOWED}, note)
