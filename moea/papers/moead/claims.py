"""What sections V and VI conclude, as far as it is no plain comparison."""

import numpy as np

from moea.core import Floats
from moea.execution.statistics import growth_exponent
from moea.replication import MARGIN, Evidence, Judgement, pairs, tally

N_VARS = (10, 40, 70, 100)
# Of gamma. In Fig. 13 MOEA/D's points lie on the drawn front, and NSGA-II's about 0.04 from it.
ON_THE_FRONT = 0.01
SHORT_OF_IT = 0.02


def slightly_worse(evidence: Evidence, protocol: str) -> Judgement:
    """The printed deviations are as wide as the gaps, so this asks for no significant difference."""
    family = pairs(["zdt1", "zdt2", "zdt3"], ["moead"], ["nsga2"])
    means = {pair.case: evidence.ratio_of_means(protocol, "igd", pair) for pair in family}
    by_mean = ", ".join(f"{ratio:.2f}" for ratio in means.values())
    by_median = ", ".join(f"{evidence.typical_ratio(protocol, 'igd', pair):.2f}" for pair in family)
    note = f"MOEA/D's means are {by_mean} times NSGA-II's. It is by means alone: its medians are {by_median} times."
    return tally({case: ratio > 1 for case, ratio in means.items()}, note)


def small_population(evidence: Evidence, protocol: str) -> Judgement:
    moead, nsga2 = (evidence.runs(protocol, "zdt1", algorithm, "gamma") for algorithm in ("moead", "nsga2"))
    reach, fall_short = np.count_nonzero(moead < ON_THE_FRONT), np.count_nonzero(nsga2 > SHORT_OF_IT)
    note = (
        f"Of {len(moead)} runs, {reach} of MOEA/D's end with a gamma under {ON_THE_FRONT}, and {fall_short} of "
        f"NSGA-II's over {SHORT_OF_IT}. Over all runs, MOEA/D's mean is "
        f"{moead.mean() / nsga2.mean():.1f} times NSGA-II's."
    )
    return tally({"zdt1": bool(reach and fall_short)}, note)


def evaluations_by_variables(evidence: Evidence) -> Floats:
    return np.array([evidence.runs("scalability", f"zdt1 ({n} variables)", "moead", "evaluations") for n in N_VARS])


def scales_linearly(evidence: Evidence, protocol: str) -> Judgement:
    needed = evaluations_by_variables(evidence)
    reached = np.isfinite(needed)
    medians = np.median(needed, axis=1)
    exponent = growth_exponent(N_VARS, medians) if np.isfinite(medians).all() else np.inf
    note = (
        f"{reached.sum()} of {reached.size} runs get there; the median cost grows with the power {exponent:.2f} of n."
    )
    return tally({"every run": bool(reached.all()), "linear growth": exponent <= 1 + MARGIN}, note)
