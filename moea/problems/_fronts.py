"""Ways to compute a reference front."""

import itertools
from collections.abc import Callable

import numpy as np

from moea.compiler import kernel
from moea.core import Floats, Ints, Problem

_REFINEMENTS = 22
_FEW = 50  # points: a front of no more has only gaps, and no length


def non_dominated(F: Floats) -> Ints:
    """Return the indices of the distinct non-dominated rows of two objectives, sorted by the first."""
    order = np.lexsort((F[:, 1], F[:, 0]))
    best_before = np.concatenate([[np.inf], np.minimum.accumulate(F[order, 1])[:-1]])
    return order[F[order, 1] < best_before]


def running_minima(curve: Callable[[Floats], Floats], n: int) -> Floats:
    """Return the x of `samples(n)` at which the curve is lower than at any smaller x."""
    x = samples(n)
    return x[non_dominated(np.column_stack([x, curve(x)]))]


def evenly_spaced(values: Floats, n: int) -> Floats:
    return values[np.linspace(0, len(values) - 1, n).round().astype(int)]


def by_arc_length(front: Floats, n: int) -> Ints:
    """Return the indices of n points that are equally far apart along a sorted front. Its gaps hardly count."""
    steps = np.linalg.norm(np.diff(front, axis=0), axis=1)
    gaps = steps > 0.02 * steps.sum()
    steps[gaps] = 1.5 * steps[~gaps].sum() / n  # wide enough that an isolated point is chosen
    arc = np.concatenate([[0], np.cumsum(steps)])
    targets = np.linspace(0, arc[-1], n)
    chosen = np.interp(targets, arc, np.arange(len(arc))).round().astype(np.int64)
    # A point chosen twice gives way to the next.
    offset = np.arange(n)
    return np.minimum(np.maximum.accumulate(chosen - offset), max(len(front) - n, 0)) + offset


def spread_along_front(F: Floats, n: int) -> Floats:
    """Return n points spread over the front of dense samples of two objectives, or all if it has no more."""
    front = F[non_dominated(F)]
    return evenly_spaced(front, min(n, len(front))) if len(front) <= max(n, _FEW) else front[by_arc_length(front, n)]


def far_apart(points: Floats, n: int, n_given: int) -> Ints:
    """Return the indices of n points: the first `n_given`, then repeatedly the one farthest from those chosen."""
    columns = np.ascontiguousarray(points.T)
    to_chosen = np.full(len(points), np.inf)
    chosen = np.arange(n)
    for step in range(n):
        if step >= n_given:
            chosen[step] = to_chosen.argmax()
        np.minimum(to_chosen, _squared_distances(columns, chosen[step]), out=to_chosen)
    return chosen


@kernel
def _squared_distances(columns: Floats, point: int) -> Floats:
    squared = np.zeros(columns.shape[1])
    for m in range(len(columns)):
        centre = columns[m, point]
        for i in range(len(squared)):
            squared[i] += (columns[m, i] - centre) ** 2
    return squared


def front_of_samples(problem: Problem, X: Floats, n: int) -> Floats:
    """Return the front of a problem with two objectives, from dense samples X that cover its Pareto set."""
    F, G = problem.objectives_and_constraints(X)
    return spread_along_front(F if G is None else F[(G <= 1e-12).all(axis=1)], n)


def samples(n: int) -> Floats:
    """Return a grid over [0, 1] that has far more than n points."""
    return np.linspace(0, 1, max(400_001, 40 * n))


def searched_front(problem: Problem, n: int) -> Floats:
    """Return the front of a problem with two or three variables, by refining a grid around its best points."""
    lower, upper = problem.lower, problem.upper
    per_axis = {2: 501, 3: 61}[problem.n_var]
    X = np.stack(np.meshgrid(*np.linspace(lower, upper, per_axis).T), axis=-1).reshape(-1, problem.n_var)
    F, step = problem.evaluate(X), (upper - lower) / (per_axis - 1)
    moves = np.array(list(itertools.product((-1, 0, 1), repeat=problem.n_var)))
    for _ in range(_REFINEMENTS):
        best = non_dominated(F)
        seeds = X[best[by_arc_length(F[best], min(len(best), max(5000, 2 * n)))]]
        step = step * 0.7  # more than half, so that a point can travel beyond its first cell
        tried = np.clip(seeds[:, None] + moves * step, lower, upper).reshape(-1, problem.n_var)
        X, F = np.vstack([X[best], tried]), np.vstack([F[best], problem.evaluate(tried)])
    return front_of_samples(problem, X, n)


def unit_cube(n: int, dimensions: int) -> Floats:
    """Return n evenly scattered points, by the additive recurrence on the generalised golden ratio."""
    ratio = 2.0
    for _ in range(60):
        ratio = (1 + ratio) ** (1 / (dimensions + 1))
    steps: Floats = ratio ** -np.arange(1.0, dimensions + 1)
    return (0.5 + np.arange(1, n + 1)[:, None] * steps) % 1


def simplex(n: int, n_obj: int) -> Floats:
    """Return n evenly spread points whose coordinates sum to 1, beginning with the corners."""
    if n_obj == 2:
        x = np.linspace(0, 1, n)
        return np.column_stack([x, 1 - x])
    cube = unit_cube(max(n - n_obj, 0), n_obj - 1)
    left = np.cumprod(cube ** (1 / np.arange(n_obj - 1, 0, -1)), axis=1)  # breaking a stick evenly
    inner = -np.diff(left, axis=1, prepend=1.0, append=0.0)
    return np.vstack([np.eye(n_obj), inner])[:n]


def sphere(n: int, n_obj: int) -> Floats:
    """Return the points of `simplex`, projected onto the unit sphere."""
    directions = simplex(n, n_obj)
    return directions / np.linalg.norm(directions, axis=1, keepdims=True)
