"""A whole process, from its start to the printed front of NSGA-II on ZDT1."""

import io
import subprocess
import sys
from typing import Any

import numpy as np

_GENOXIDE = """
import sys, genoxide as gx
problem = gx.problems.Zdt1()
optimiser = gx.Nsga2(
    problem.genome, objectives=["minimize"] * 2, population_size=100, eliminate_duplicates=False, seed=int(sys.argv[1]),
    crossover=gx.SimulatedBinaryCrossover(20), crossover_rate=0.9, mutation=gx.PolynomialMutation(20, rate=1 / 30),
)
print("f1,f2")
for point in optimiser.run(problem, generations=250).front_objectives:
    print(*point, sep=",")
"""


def moea(seed: int) -> Any:
    return _front("-m", "moea", "run", "zdt1", "--seed", str(seed))


def genoxide(seed: int) -> Any:
    return _front("-c", _GENOXIDE, str(seed))


def _front(*arguments: str) -> Any:
    printed = subprocess.run([sys.executable, *arguments], capture_output=True, check=True).stdout
    return np.loadtxt(io.BytesIO(printed), delimiter=",", skiprows=1, usecols=(0, 1))
