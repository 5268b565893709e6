"""IBEA and C-TAEA in each library that has them, with pm 1/n and no elimination of duplicates.

The crossover rate is 1, except in moea's C-TAEA, which has its paper's 0.9.
Each function takes the problem's name, the number of generations and the seed, and returns the final objectives.
"""

import logging
import random
from typing import Any

import numpy as np

import moea

IBEA_POPULATION = 100
CTAEA_DIVISIONS = 12


def ibea_by_moea(problem: str, generations: int, seed: int) -> Any:
    return moea.minimize(problem, "ibea", pop_size=IBEA_POPULATION, generations=generations, seed=seed, compiled=True).F


def ibea_by_jmetalpy(problem: str, generations: int, seed: int) -> Any:
    """Run jMetalPy's IBEA, which does not scale the objectives."""
    import jmetal.problem
    from jmetal.algorithm.multiobjective.ibea import IBEA
    from jmetal.operator.crossover import SBXCrossover
    from jmetal.operator.mutation import PolynomialMutation
    from jmetal.util.termination_criterion import StoppingByEvaluations

    logging.disable(logging.INFO)
    random.seed(seed)
    np.random.seed(seed)  # noqa: NPY002
    task, size = getattr(jmetal.problem, problem.upper())(), IBEA_POPULATION
    operators = PolynomialMutation(1 / task.number_of_variables(), 20), SBXCrossover(1.0, 20)
    budget = StoppingByEvaluations(size * (generations + 1))
    optimiser = IBEA(task, size, size, *operators, 0.05, budget, rng=np.random.default_rng(seed))
    optimiser.run()
    return np.array([solution.objectives for solution in optimiser.result()])


def ibea_by_platypus(problem: str, generations: int, seed: int) -> Any:
    """Run Platypus's IBEA with the epsilon indicator, in place of the hypervolume that it comes with."""
    import platypus

    class Epsilon(platypus.core.FitnessEvaluator):  # type: ignore[misc]
        def calculate_indicator(self, first: Any, second: Any) -> float:
            return max(map(float.__sub__, first.normalized_objectives, second.normalized_objectives))

    random.seed(seed)
    task = getattr(platypus, problem.upper())(*([3] if problem.startswith("dtlz") else []))
    variator = platypus.GAOperator(platypus.SBX(1.0, 20), platypus.PM(1 / task.nvars, 20))
    optimiser = platypus.IBEA(task, IBEA_POPULATION, fitness_evaluator=Epsilon(), variator=variator)
    optimiser.run(IBEA_POPULATION * (generations + 1))
    return np.array([solution.objectives[:] for solution in optimiser.result])


def ctaea_by_moea(problem: str, generations: int, seed: int) -> Any:
    algorithm = moea.algorithms.get("ctaea", divisions=CTAEA_DIVISIONS)
    return moea.minimize(problem, algorithm, generations=generations, seed=seed, compiled=True).F


def ctaea_by_pymoo(problem: str, generations: int, seed: int) -> Any:
    from pymoo.algorithms.moo.ctaea import CTAEA
    from pymoo.operators.mutation.pm import PM
    from pymoo.optimize import minimize
    from pymoo.problems import get_problem

    own = moea.problems.get(problem)
    task = get_problem(problem.replace("-", ""), n_var=own.n_var, n_obj=own.n_obj)
    directions = moea.diversity.reference_directions(own.n_obj, CTAEA_DIVISIONS)
    optimiser = CTAEA(directions, mutation=PM(prob=1, prob_var=1 / own.n_var, eta=20), eliminate_duplicates=False)
    return minimize(task, optimiser, ("n_gen", generations + 1), seed=seed).F
