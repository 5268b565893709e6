"""One run in each library: pc 0.9, pm 1/n, both indices 20, 250 generations, no elimination of duplicates."""

from typing import Any

import numpy as np

from .._inputs import zdt1_in_numpy

GENERATIONS = 250
N_VAR = {"zdt1": 30, "numpy": 30, "dtlz2": 12}


def moea(algorithm: str, problem: str, pop_size: int, seed: int) -> Any:
    from moea import Problem, minimize

    task = Problem(zdt1_in_numpy, np.zeros(30), np.ones(30)) if problem == "numpy" else problem
    return minimize(task, algorithm, pop_size=pop_size, generations=GENERATIONS, seed=seed, compiled=True).F


def genoxide(algorithm: str, problem: str, pop_size: int, seed: int) -> Any:
    import genoxide as gx

    native = gx.problems.Dtlz2(3) if problem == "dtlz2" else gx.problems.Zdt1()
    optimiser = {"nsga2": gx.Nsga2, "spea2": gx.Spea2}[algorithm](
        native.genome,
        objectives=["minimize"] * (3 if problem == "dtlz2" else 2),
        population_size=pop_size,
        crossover=gx.SimulatedBinaryCrossover(20),
        crossover_rate=0.9,
        mutation=gx.PolynomialMutation(20, rate=1 / N_VAR[problem]),
        eliminate_duplicates=False,
        seed=seed,
    )
    fitness = zdt1_in_numpy if problem == "numpy" else native
    return optimiser.run(fitness, generations=GENERATIONS, batch=problem == "numpy").front_objectives


def pygmo(algorithm: str, problem: str, pop_size: int, seed: int) -> Any:
    import pygmo as pg

    population = pg.population(pg.dtlz(2, 12, 3) if problem == "dtlz2" else pg.zdt(1, 30), pop_size, seed=seed)
    nsga2 = pg.nsga2(GENERATIONS, cr=0.9, eta_c=20, m=1 / N_VAR[problem], eta_m=20, seed=seed)
    return pg.algorithm(nsga2).evolve(population).get_f()


def pymoo(algorithm: str, problem: str, pop_size: int, seed: int) -> Any:
    from pymoo.algorithms.moo.nsga2 import NSGA2
    from pymoo.algorithms.moo.spea2 import SPEA2
    from pymoo.operators.crossover.sbx import SBX
    from pymoo.operators.mutation.pm import PM
    from pymoo.optimize import minimize
    from pymoo.problems import get_problem

    task = get_problem("dtlz2", n_var=12, n_obj=3) if problem == "dtlz2" else get_problem("zdt1")  # both in numpy
    operators = {"crossover": SBX(prob=0.9, eta=20), "mutation": PM(prob=1, prob_var=1 / N_VAR[problem], eta=20)}
    optimiser = {"nsga2": NSGA2, "spea2": SPEA2}[algorithm](pop_size=pop_size, eliminate_duplicates=False, **operators)
    return minimize(task, optimiser, ("n_gen", GENERATIONS + 1), seed=seed).F


def fcmaes(algorithm: str, problem: str, pop_size: int, seed: int) -> Any:
    """Run fcmaes, which has no problems of its own. It gets pc 1, since pc 0.9 doubles its IGD."""
    from fcmaes.modecpp import MODE_C
    from scipy.optimize import Bounds

    operators = {"pro_c": 1.0, "dis_c": 20, "pro_m": 1.0, "dis_m": 20}  # pro_m is divided by n
    optimiser = MODE_C(2, 0, Bounds(np.zeros(30), np.ones(30)), pop_size, rg=np.random.default_rng(seed), **operators)
    for _ in range(GENERATIONS + 1):
        optimiser.tell(zdt1_in_numpy(optimiser.ask()))
    return zdt1_in_numpy(optimiser.population())
