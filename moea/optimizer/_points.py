"""The points that a run evaluates: the first ones, and an algorithm's offspring once they are checked."""

import numpy as np
from numpy.typing import ArrayLike

from moea.core import Algorithm, Floats, InputError, Population, Problem, Run, check_orders, floats, is_built_in

_TRIES = 100  # generations' worth of nothing but copies, after which no new point is left to find


def given_points(name: str, values: ArrayLike, problem: Problem) -> Floats:
    """A copy of rows of X that the user hands in, which must be points of the problem."""
    X = np.atleast_2d(floats(name, problem.as_shown().points_in(values, problem.n_var))).copy()
    lower, upper = problem.lower, problem.upper
    if X.size == 0:
        return X.reshape(0, len(lower))
    if X.ndim != 2 or X.shape[1] != len(lower):
        raise InputError(f"{name} must have a row per point and {len(lower)} columns, not shape {X.shape}")
    if problem.is_permutation:
        check_orders(f"{name} has", X)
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
    """The given points, then uniformly random ones."""
    shape = max(run.pop_size - len(initial), 0), len(run.upper)
    if run.is_permutation:
        return np.vstack([initial, run.rng.permuted(np.broadcast_to(np.arange(shape[1]), shape), axis=1)])
    upper = run.upper.copy()
    whole = np.empty(0, np.int64) if run.integers is None else run.integers.columns
    upper[whole] += 1  # so that the ends are as likely as any other whole number
    X = run.rng.uniform(run.lower, upper, shape)
    X[:, whole] = np.minimum(np.floor(X[:, whole]), run.upper[whole])
    return np.vstack([initial, X])


def offspring_of(algorithm: Algorithm, P: Population, run: Run, problem: Problem) -> Floats:
    """The next batch. It is empty only if copies are being dropped and nothing else comes any more."""
    tried = 0
    while tried < _TRIES * run.generation_size:
        X = algorithm.offspring(P, run)
        if not is_built_in(algorithm):
            X = _checked_offspring(algorithm, X, run, problem)
        elif problem.is_permutation:  # an operator may be the user's
            check_orders(f"the variation of {algorithm!r} made", X)
        X = problem.as_repaired(X)
        if not algorithm.eliminate_duplicates:
            return X
        tried += len(X)
        X = _without_copies(X, P.X)
        if len(X):
            return X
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
