"""The points that a run evaluates: the first ones, and an algorithm's offspring once they are checked."""

import numpy as np
from numpy.typing import ArrayLike

from moea.algorithms import random_points
from moea.core import Algorithm, Floats, InputError, Population, Problem, Run, check_permutations, floats, is_built_in

_TRIES = 100  # generations' worth of nothing but copies, after which no new point is left to find


def given_points(name: str, values: ArrayLike, problem: Problem) -> Floats:
    """Return a copy of the points that a user gave as the argument `name`, or refuse them if they are invalid."""
    X = np.atleast_2d(floats(name, problem.as_columns().points_in(values, problem.n_var))).copy()
    lower, upper = problem.lower, problem.upper
    if X.size == 0:
        return X.reshape(0, len(lower))
    if X.ndim != 2 or X.shape[1] != len(lower):
        raise InputError(f"{name} must have a row per point and {len(lower)} columns, not shape {X.shape}")
    if problem.is_permutation:
        check_permutations(f"{name} has", X)
    wrong = ~((lower <= X) & (upper >= X)) | (problem.integer & (np.rint(X) != X))
    if wrong.any():
        row, variable = np.argwhere(wrong)[0]
        kind = "a whole number" if problem.integer[variable] else "a number"
        raise InputError(
            f"row {row} of {name} has {X[row, variable]} for variable {variable}, "
            f"which must be {kind} within its bounds [{lower[variable]}, {upper[variable]}]"
        )
    return X


def first_points(initial: Floats, run: Run) -> Floats:
    """Return the given points, followed by enough uniformly random ones to fill the population."""
    return np.vstack([initial, random_points(max(run.pop_size - len(initial), 0), run)])


def offspring_of(algorithm: Algorithm, P: Population, run: Run, problem: Problem) -> Floats:
    """Return the algorithm's next batch, checked and repaired."""
    X = algorithm.offspring(P, run)
    if not is_built_in(algorithm):
        X = _checked_offspring(algorithm, X, run, problem)
    elif problem.is_permutation:  # an operator may be the user's
        check_permutations(f"the variation of {algorithm!r} made", X)
    return problem.as_repaired(X)


def offspring_without_copies(algorithm: Algorithm, P: Population, run: Run, problem: Problem) -> Floats:
    """Return the next batch without copies of members or of other children. It is empty if nothing else comes."""
    tried = 0
    while tried < _TRIES * run.generation_size:
        X = offspring_of(algorithm, P, run, problem)
        tried += len(X)
        if len(X := _without_copies(X, P.X)):
            break
    return X


def _checked_offspring(algorithm: Algorithm, answer: ArrayLike, run: Run, problem: Problem) -> Floats:
    culprit = f"{algorithm.name}.offspring()"
    X = np.atleast_2d(floats(f"the result of {culprit}", answer)).copy()
    if X.ndim != 2 or X.shape[1] != len(run.lower) or not len(X):
        raise InputError(f"{culprit} must return one or more rows of {len(run.lower)} variables, not shape {X.shape}")
    return problem.as_points(f"{culprit} returned", X)  # by its bounds: the algorithm may have written to the run's


def _without_copies(X: Floats, members: Floats) -> Floats:
    seen = {member.tobytes() for member in members + 0.0}  # the sum turns -0 into 0
    new = []
    for row, x in enumerate(X + 0.0):
        if x.tobytes() not in seen:
            seen.add(x.tobytes())
            new.append(row)
    return X[new]
