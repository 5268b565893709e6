"""The stored Pareto sets of the problems whose fronts were found by scripts/search_fronts.py.

A file holds the designs, not their objectives, so every point of a front is one that the formula gives. They are in
single precision, and in an order in which the first n are spread evenly for any n.
"""

from pathlib import Path

import numpy as np

from moea.core import Floats, InputError, Problem


def file_of(name: str) -> Path:
    return Path(__file__).with_name("pareto_sets") / f"{name}.npy"


def as_designs(stored: Floats, problem: Problem) -> Floats:
    """Return stored points in double precision, clipped because rounding may have put a value beyond its bound."""
    return np.clip(np.ascontiguousarray(stored, np.float64), problem.lower, problem.upper)


def stored_front(problem: Problem, n: int) -> Floats:
    """Return the objectives of the first n points of the problem's stored Pareto set."""
    files = (file_of(cls.__name__.lower()) for cls in type(problem).__mro__)  # a subclass has its parent's
    file = next(filter(Path.is_file, files), None)
    if file is None:
        raise InputError(f"the front of {problem.name} has not been searched for; run `make fronts` to find it")
    F = problem.evaluate(as_designs(np.load(file)[:n], problem))
    return F[np.lexsort(F.T[::-1])]
