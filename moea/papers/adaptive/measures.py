"""What the printed gamma and delta measure: how they move together, and where gamma levels off."""

import functools
from collections.abc import Iterator

import numpy as np
import pandas as pd

from moea import indicators
from moea.core import Floats, Problem
from moea.execution import Record
from moea.indicators import true_front
from moea.papers.adaptive.runs import ALGORITHMS, UNBOUNDED
from moea.replication import PRINTED, Evidence
from moea.study import Measurement, Setup

REFERENCE_POINTS = 500
_DENSE = 10_007  # a prime, so that these points do not fall on those of a reference
_SMOOTH = ("zdt1", "zdt2", "zdt4")  # one unbroken front, on which f1 is x1


def signed_delta(F: Floats, reference: Floats) -> float:
    """Return eq. 12 without its absolute value, so that its sum is zero."""
    ends, gaps = indicators.ends_and_gaps(F, reference)
    return float(ends / (ends + gaps.sum()))


@functools.cache
def filtered_reference(problem: Problem) -> Floats:
    """Return the usual reference, but for ZDT3 the non-dominated points among even steps in x1."""
    if problem.name != "zdt3":
        return true_front(problem, REFERENCE_POINTS)
    f1 = np.linspace(0, 1, REFERENCE_POINTS)
    f2 = 1 - np.sqrt(f1) - f1 * np.sin(10 * np.pi * f1)
    return np.column_stack([f1, f2])[f2 == np.minimum.accumulate(f2)]


def signed_spread(record: Record, setup: Setup) -> Iterator[Measurement]:
    yield Measurement("delta", signed_delta(record["F"], filtered_reference(setup.problem)))


def predicted_slope(problem: Problem) -> float:
    """Return the signed delta over gamma, for even points that all lie a little behind the problem's front."""
    front = true_front(problem, _DENSE)
    X = np.full((_DENSE, problem.n_var), 1e-3)
    X[:, 0] = front[:, 0]
    F = problem.evaluate(X)
    return signed_delta(F, front) / indicators.gamma(F, front)


def delta_against_gamma(evidence: Evidence) -> pd.DataFrame:
    """Return, for each problem, the line through the four algorithms' printed means, beside what our runs give."""
    published = evidence.paper.published

    def measured_r(protocol: str, case: str) -> float:
        gamma = np.concatenate([evidence.runs(protocol, case, algorithm, "gamma") for algorithm in ALGORITHMS])
        delta = np.concatenate([evidence.runs(protocol, case, algorithm, "delta") for algorithm in ALGORITHMS])
        return float(np.corrcoef(gamma, delta)[0, 1])

    rows = []
    for case in evidence.cases(PRINTED):
        gamma = [published.value(case, algorithm, "gamma") for algorithm in ALGORITHMS]
        delta = [published.value(case, algorithm, "delta") for algorithm in ALGORITHMS]
        rows.append(
            {
                "problem": case,
                "published r": f"{np.corrcoef(gamma, delta)[0, 1]:.4f}",
                "published slope": float(np.polyfit(gamma, delta, 1)[0]),
                "predicted slope": predicted_slope(evidence.problem(PRINTED, case)) if case in _SMOOTH else np.nan,
                "r of our runs, eq. 12": measured_r(PRINTED, case),
                "r of our runs, best fit": measured_r(UNBOUNDED, case),
            }
        )
    return pd.DataFrame(rows)


def gamma_floors(evidence: Evidence) -> pd.DataFrame:
    """Return the gamma of points exactly on each front, against both references, beside the least printed."""
    rows = []
    for case in evidence.cases(PRINTED):
        problem = evidence.problem(PRINTED, case)
        front = true_front(problem, _DENSE)
        filtered = filtered_reference(problem)
        rows.append(
            {
                "problem": case,
                "least published": min(evidence.paper.published.value(case, name, "gamma") for name in ALGORITHMS),
                "floor as printed": indicators.gamma(front, true_front(problem, REFERENCE_POINTS)),
                "floor, filtered": indicators.gamma(front, filtered),
                "points, filtered": len(filtered),
            }
        )
    return pd.DataFrame(rows)
