"""The front that a problem would have without its constraints."""

from moea.core import Floats, Problem
from moea.indicators import true_front
from moea.problems import get


def unconstrained_front(problem: Problem) -> Floats:
    return true_front(get(problem.name.partition("-")[2], n_obj=problem.n_obj))
