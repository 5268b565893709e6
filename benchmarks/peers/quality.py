"""The baselines' quality beside pymoo's and genoxide's on the same settings: `make quality-peers` prints a table.
A second one has the SMPSO of examples/ beside jMetalPy's, and a third has C-TAEA beside pymoo's.

Every library has pc 1, pm 1/n, mutation index 20 and no elimination of duplicates, unless a case says otherwise.
"""

import functools
import importlib
import logging
import random
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

import moea

from ._recent_baselines import ctaea_by_moea, ctaea_by_pymoo

RUNS = 11
SMPSO_EVALUATIONS = 25_000


@dataclass(frozen=True)
class Configuration:
    """An algorithm on DTLZ2 or ZDT1. The default population size is the number of reference directions."""

    algorithm: str
    n_obj: int
    divisions: int
    generations: int
    decomposition: str = ""
    problem: str = "dtlz2"
    pop_size: int = 0

    @property
    def size(self) -> int:
        return self.pop_size or len(self.directions)

    @property
    def n_var(self) -> int:
        return 30 if self.problem == "zdt1" else self.n_obj + 9

    def own_problem(self) -> Any:
        return moea.problems.get(self.problem, **({} if self.problem == "zdt1" else {"n_obj": self.n_obj}))

    @functools.cached_property
    def directions(self) -> Any:
        return moea.diversity.reference_directions(self.n_obj, self.divisions)

    @property
    def crossover_index(self) -> int:
        return 30 if self.algorithm in ("nsga3", "rvea") else 20


CASES = (
    Configuration("nsga3", 3, 12, 250),
    Configuration("rvea", 3, 12, 250),
    Configuration("moead", 2, 39, 100, "tchebycheff"),
    Configuration("moead", 3, 7, 100, "pbi"),
    Configuration("sms-emoa", 2, 29, 80),
)


def by_moea(case: Configuration, seed: int, compiled: bool | None = None) -> Any:
    options = {"decomposition": case.decomposition} if case.decomposition else {}
    algorithm = moea.algorithms.get(case.algorithm, **options)
    return moea.minimize(
        case.own_problem(), algorithm, pop_size=case.size, generations=case.generations, seed=seed, compiled=compiled
    ).F


def by_genoxide(case: Configuration, seed: int) -> Any:
    import genoxide as gx

    problem = gx.problems.Zdt1() if case.problem == "zdt1" else gx.problems.Dtlz2(case.n_obj)
    size = case.size
    shared = {
        "objectives": ["minimize"] * case.n_obj,
        "crossover": gx.SimulatedBinaryCrossover(case.crossover_index),
        "crossover_rate": 1.0,
        "mutation": gx.PolynomialMutation(20, rate=1 / case.n_var),
        "seed": seed,
    }
    if case.algorithm == "nsga3":
        optimiser = gx.Nsga3(
            problem.genome,
            reference_directions=case.directions,
            population_size=size,
            eliminate_duplicates=False,
            **shared,
        )
    elif case.algorithm == "moead":
        scalar = gx.Pbi(5) if case.decomposition == "pbi" else gx.Tchebycheff()
        limits = {"neighbor_mating": 1.0, "max_replacements": 20}
        optimiser = gx.Moead(problem.genome, weights=case.directions, decomposition=scalar, **limits, **shared)
    elif case.algorithm == "sms-emoa":
        optimiser = gx.SmsEmoa(problem.genome, population_size=size, offspring=1, eliminate_duplicates=False, **shared)
    else:
        return None
    return optimiser.run(problem, evaluations=size * (case.generations + 1)).front_objectives


def by_pymoo(case: Configuration, seed: int) -> Any:
    from pymoo.algorithms.moo import moead, nsga3, rvea, sms
    from pymoo.decomposition.pbi import PBI
    from pymoo.decomposition.tchebicheff import Tchebicheff
    from pymoo.operators.crossover.sbx import SBX
    from pymoo.operators.mutation.pm import PM
    from pymoo.optimize import minimize
    from pymoo.problems import get_problem

    n_var = case.n_var
    size = case.size
    shared = {"crossover": SBX(prob=1, eta=case.crossover_index), "mutation": PM(prob=1, prob_var=1 / n_var, eta=20)}
    budget = ("n_gen", case.generations + 1)
    if case.algorithm == "moead":
        scalar = PBI(theta=5) if case.decomposition == "pbi" else Tchebicheff()
        optimiser = moead.MOEAD(case.directions, 20, scalar, prob_neighbor_mating=1.0, **shared)
    elif case.algorithm == "sms-emoa":
        optimiser = sms.SMSEMOA(size, n_offsprings=1, eliminate_duplicates=False, **shared)
        budget = ("n_eval", size * (case.generations + 1))
    else:
        make = nsga3.NSGA3 if case.algorithm == "nsga3" else rvea.RVEA
        optimiser = make(case.directions, eliminate_duplicates=False, **shared)
    return minimize(get_problem("dtlz2", n_var=n_var, n_obj=case.n_obj), optimiser, budget, seed=seed).pop.get("F")


def quartiles(library: Callable[[Configuration, int], Any], case: Configuration) -> str:
    """Return the quartiles of the IGD to the points where the directions meet DTLZ2's front."""
    targets = case.directions / np.linalg.norm(case.directions, axis=1, keepdims=True)
    fronts = [library(case, seed) for seed in range(RUNS)]
    if fronts[0] is None:
        return ""
    return _quartiles(fronts, targets)


def _quartiles(fronts: list[Any], targets: Any) -> str:
    low, median, high = np.percentile([moea.indicators.igd(F, targets) for F in fronts], [25, 50, 75])
    return f"{median:.3g} ({low:.3g} to {high:.3g})"


def smpso_by_moea(problem: str, seed: int) -> Any:
    smpso = importlib.import_module("examples.smpso").SMPSO
    return moea.minimize(problem, smpso, evaluations=SMPSO_EVALUATIONS, seed=seed).F


def smpso_by_jmetalpy(problem: str, seed: int) -> Any:
    import jmetal.problem
    from jmetal.algorithm.multiobjective.smpso import SMPSO
    from jmetal.operator.mutation import PolynomialMutation
    from jmetal.util.archive import CrowdingDistanceArchive
    from jmetal.util.termination_criterion import StoppingByEvaluations

    logging.disable(logging.INFO)
    random.seed(seed)
    np.random.seed(seed)  # noqa: NPY002
    task = getattr(jmetal.problem, problem.upper())()
    mutation = PolynomialMutation(1 / task.number_of_variables(), 20)
    budget = StoppingByEvaluations(SMPSO_EVALUATIONS)
    swarm = SMPSO(task, 100, mutation, CrowdingDistanceArchive(100), termination_criterion=budget)
    swarm.run()
    return [leader.objectives for leader in swarm.result()]


if __name__ == "__main__":
    print("| Algorithm | Objectives | Population × generations | moea | genoxide | pymoo |\n|---|---|---|---|---|---|")
    for case in CASES:
        label = f"{case.algorithm} {case.decomposition}".strip()
        scores = " | ".join(quartiles(library, case) for library in (by_moea, by_genoxide, by_pymoo))
        print(f"| {label} | {case.n_obj} | {case.size} × {case.generations} | {scores} |", flush=True)
    print("\n| SMPSO on | examples/smpso.py | jMetalPy |\n|---|---|---|")
    for name in ("zdt1", "zdt4"):
        front = moea.problems.get(name).pareto_front(1000)
        runs = ([library(name, seed) for seed in range(RUNS)] for library in (smpso_by_moea, smpso_by_jmetalpy))
        print(f"| {name} | {' | '.join(_quartiles(fronts, front) for fronts in runs)} |", flush=True)
    print("\n| C-TAEA on | moea | pymoo |\n|---|---|---|")
    for name in ("c2-dtlz2", "c3-dtlz4", "dc1-dtlz1", "mw8"):
        front = moea.problems.get(name).pareto_front(5000)
        runs = ([library(name, 400, seed) for seed in range(RUNS)] for library in (ctaea_by_moea, ctaea_by_pymoo))
        print(f"| {name} | {' | '.join(_quartiles(fronts, front) for fronts in runs)} |", flush=True)
