"""NSGA-II on the travelling salesman of 30 cities, beside pymoo's: quality and time, as a Markdown table.

Both have order crossover at 0.9 and inversion, and 100 × 250 evaluations. Round k has the instance and the seed k.
"""

import statistics
from typing import Any

import numpy as np

from ._races import race

ROUNDS = 11
_GENERATIONS = 250
_REFERENCE_POINT = 22  # of the hypervolume, as in Li, Yang and Liu (2014)


def moea(problem: Any, dropping_copies: str, seed: int) -> Any:
    from moea import algorithms, minimize

    nsga2 = algorithms.get("nsga2", eliminate_duplicates=dropping_copies == "both")
    return minimize(problem, nsga2, generations=_GENERATIONS, seed=seed, compiled=True).F


def pymoo(problem: Any, dropping_copies: str, seed: int) -> Any:
    """Run pymoo with the operators of its manual, summing the costs of all tours at once."""
    from pymoo.algorithms.moo.nsga2 import NSGA2
    from pymoo.core.problem import Problem
    from pymoo.operators.crossover.ox import OrderCrossover
    from pymoo.operators.mutation.inversion import InversionMutation
    from pymoo.operators.sampling.rnd import PermutationRandomSampling
    from pymoo.optimize import minimize

    costs = problem.costs

    class Tours(Problem):  # type: ignore[misc]
        def _evaluate(self, X: Any, out: dict[str, Any], *arguments: object, **options: object) -> None:
            out["F"] = costs[:, X, np.roll(X, 1, axis=1)].sum(axis=2).T

    task = Tours(n_var=problem.n_var, n_obj=problem.n_obj, xl=0, xu=problem.n_var - 1, vtype=int)
    operators = {"crossover": OrderCrossover(prob=0.9), "mutation": InversionMutation()}
    nsga2 = NSGA2(100, PermutationRandomSampling(), eliminate_duplicates=dropping_copies != "neither", **operators)
    return minimize(task, nsga2, ("n_gen", _GENERATIONS + 1), seed=seed).F


def row(n_obj: int, dropping_copies: str) -> str:
    from moea import indicators, problems

    def inputs(seed: int) -> tuple[Any, ...]:
        return problems.get("tsp", n_obj=n_obj, instance=seed), dropping_copies, seed

    rows, fronts = race("tsp", [moea, pymoo], inputs, ROUNDS, seconds_each=np.inf)
    seconds = {each["library"]: each["seconds"] for each in rows}
    ours, theirs = (
        [indicators.hypervolume(F, [_REFERENCE_POINT] * n_obj) for F in fronts[name]] for name in ("moea", "pymoo")
    )
    low, median, high = statistics.quantiles(np.divide(ours, theirs), n=4, method="inclusive")
    quality = f"{median:.3f} ({low:.3f} to {high:.3f})"
    times = f"{1000 * seconds['moea']:.3g} ms | {seconds['pymoo'] / seconds['moea']:.0f}×"
    return f"| {n_obj} | {dropping_copies} | {quality} | {times} |"


if __name__ == "__main__":
    print("\n| Objectives | Who drops copies | Hypervolume over pymoo's | moea | pymoo |\n|---|---|---|---|---|")
    for n_obj in (2, 4):
        for dropping_copies in ("neither", "both", "pymoo, as by default"):
            print(row(n_obj, dropping_copies), flush=True)
