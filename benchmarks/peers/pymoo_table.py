"""Runs pymoo with all its defaults, scores it with its own indicators, and writes the table that moea is checked by.

`make pymoo-table` writes it to moea/papers/libraries/pymoo.csv.
It takes a quarter of an hour, and uses nothing of moea.
"""

import itertools
import sys
from concurrent.futures import ProcessPoolExecutor
from typing import Any

import pandas as pd

RUNS = 20
EVALUATIONS = 10_000
PROBLEMS = ("ZDT1", "ZDT3", "ZDT6", "DTLZ2", "WFG4")
ALGORITHMS = ("NSGA-II", "NSGA-III", "SPEA2", "MOEA/D", "RVEA", "SMS-EMOA")


def _algorithm(name: str, n_obj: int) -> Any:
    from pymoo.algorithms.moo import moead, nsga2, nsga3, rvea, sms, spea2
    from pymoo.util.ref_dirs import get_reference_directions

    if without_directions := {"NSGA-II": nsga2.NSGA2, "SPEA2": spea2.SPEA2, "SMS-EMOA": sms.SMSEMOA}.get(name):
        return without_directions()
    directions = get_reference_directions("das-dennis", n_obj, n_partitions={2: 99, 3: 12}[n_obj])
    return {"NSGA-III": nsga3.NSGA3, "MOEA/D": moead.MOEAD, "RVEA": rvea.RVEA}[name](directions)


def pymoo_problem(name: str) -> Any:
    """Return pymoo's problem. WFG has no default size there, so it gets that of its authors."""
    from pymoo.problems import get_problem

    return get_problem(name.lower(), **({"n_var": 24, "n_obj": 3} if name.startswith("WFG") else {}))


def final_front(problem_name: str, algorithm: str, seed: int, evaluations: int = EVALUATIONS) -> Any:
    """Return the front that pymoo reports for one run."""
    from pymoo.optimize import minimize

    problem = pymoo_problem(problem_name)
    return minimize(problem, _algorithm(algorithm, problem.n_obj), ("n_eval", evaluations), seed=seed).F


def table(fronts: dict[tuple[str, str, int], Any]) -> pd.DataFrame:
    """Return the mean and deviation of IGD and IGD+, given the fronts by problem, algorithm and seed."""
    from pymoo.indicators.igd import IGD
    from pymoo.indicators.igd_plus import IGDPlus

    problems = {name: pymoo_problem(name) for name, _, _ in fronts}
    rows = [
        (name, problems[name].n_obj, algorithm, label, indicator(problems[name].pareto_front())(F))
        for (name, algorithm, _), F in fronts.items()
        for label, indicator in (("IGD", IGD), ("IGD+", IGDPlus))
    ]
    keys = ["problem", "M", "algorithm", "indicator"]
    return pd.DataFrame(rows, columns=[*keys, "value"]).groupby(keys).value.agg(["mean", "std"]).reset_index()


if __name__ == "__main__":
    runs = list(itertools.product(PROBLEMS, ALGORITHMS, range(1, RUNS + 1)))
    with ProcessPoolExecutor() as pool:
        results = dict(zip(runs, pool.map(final_front, *zip(*runs, strict=True)), strict=True))
    table(results).to_csv(sys.argv[1], index=False, float_format="%.5e")
