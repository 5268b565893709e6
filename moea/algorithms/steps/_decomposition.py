"""MOEA/D's neighbourhoods, and the scalarising functions of Zhang and Li (2007), section II."""

import math

import numpy as np

from moea.compiler import inner_kernel, kernel, step
from moea.core import Floats, Ints, Population
from moea.diversity import extents, ideal_of, translated, unit_vectors
from moea.sorting import argsort


@kernel
def nearest_weights(weights: Floats, T: int) -> Ints:
    """Return the T nearest weight vectors of each one, beginning with itself. A tie goes to the lower index."""
    neighbours, squared = np.empty((len(weights), T), np.int64), np.empty(len(weights))
    for i in range(len(weights)):
        for j in range(len(weights)):
            total = 0.0
            for k in range(weights.shape[1]):
                total += (weights[i, k] - weights[j, k]) ** 2
            squared[j] = np.rint(total * 2.0**40)  # so that rounding breaks none of a lattice's ties
        for place, j in enumerate(argsort(squared)[:T]):
            neighbours[i, place] = j
    return neighbours


@inner_kernel
def tchebycheff(F: Floats, row: int, weights: Floats, j: int, ideal: Floats, per_unit: Floats, n_obj: int) -> float:
    """Return the largest weighted distance from the ideal point in any one objective."""
    g = 0.0
    for k in range(n_obj):
        g = max(g, weights[j, k] * (F[row, k] - ideal[k]) * per_unit[k])
    return g


@inner_kernel
def pbi(F: Floats, row: int, weights: Floats, j: int, ideal: Floats, per_unit: Floats, theta: float) -> float:
    """Return d1 + theta d2, where d1 is the distance along the unit weight vector and d2 is the distance from it."""
    d1 = squared_d2 = 0.0
    for k in range(len(ideal)):
        d1 += weights[j, k] * (F[row, k] - ideal[k]) * per_unit[k]
    for k in range(len(ideal)):
        squared_d2 += ((F[row, k] - ideal[k]) * per_unit[k] - d1 * weights[j, k]) ** 2
    g = d1 + theta * math.sqrt(squared_d2)
    return g if g == g else np.inf  # NaN comes from an infinite objective


@kernel
def improved_subproblems(
    F: Floats,
    violation: Floats,
    child_F: Floats,
    child_violation: float,
    pool: Ints,
    weights: Floats,
    ideal: Floats,
    per_unit: Floats,
    is_pbi: bool,
    theta: float,
) -> Ints:
    """Return the subproblems in `pool` that the child solves at least as well as their own solution does.

    They keep the order of `pool`. Unless both points are feasible, the one with the smaller violation is better.
    """
    found, count, is_usual = np.empty(len(pool), np.int64), 0, len(ideal) == 2 and child_violation == 0 and not is_pbi
    for k in range(len(pool)):
        j = pool.view(np.uint64)[k]  # unsigned, which spares each index its test for being negative
        if is_usual:  # the same as below, but with loops whose length the compiler knows
            g_child = tchebycheff(child_F, 0, weights, j, ideal, per_unit, 2)
            is_as_good = (violation[j] > 0) | (g_child <= tchebycheff(F, j, weights, j, ideal, per_unit, 2))
        elif child_violation > 0 or violation[j] > 0:
            is_as_good = child_violation <= violation[j]
        elif is_pbi:
            g_child = pbi(child_F, 0, weights, j, ideal, per_unit, theta)
            is_as_good = g_child <= pbi(F, j, weights, j, ideal, per_unit, theta)
        else:
            g_child = tchebycheff(child_F, 0, weights, j, ideal, per_unit, len(ideal))
            is_as_good = g_child <= tchebycheff(F, j, weights, j, ideal, per_unit, len(ideal))
        found[k] = is_as_good
        count += is_as_good
    return _chosen(pool, found) if count else found[:0]


@step
def _chosen(pool: Ints, flags: Ints) -> Ints:
    """Return the members of the pool whose flags are 1, in the memory of the flags."""
    count = 0
    for k in range(len(pool)):
        flag, flags[np.uint64(count)] = flags[k], pool[k]
        count += flag
    return flags[:count]


@kernel
def shuffled(values: Ints, uniforms: Floats) -> Ints:
    """Return the values in a random order, using one uniform number for each."""
    result = values.copy()
    for k in range(len(result)):
        other = k + int(uniforms[k] * (len(result) - k))
        result[k], result[other] = result[other], result[k]
    return result


def assign_to_subproblems(P: Population, weights: Floats, is_pbi: bool, theta: float, normalize: bool | None) -> Ints:
    """Return a row of P for each subproblem, for an initial population that is not random.

    Front by front, the points are matched to the subproblems whose optima lie in their direction, so that none is
    dropped for being worse. A point of the first front then gives way to any other of that front that solves its
    subproblem better. Otherwise the first child would replace them all.
    """
    from scipy.optimize import linear_sum_assignment
    from scipy.spatial.distance import cdist

    in_order = np.lexsort(P.X.T)  # so that ties do not go by the order in which the points were given
    best, ones = in_order[P.rank[in_order] == 0], np.ones(P.F.shape[1])
    ideal = ideal_of(P.F[best])
    F = translated(P.F, ideal, extents(P.F[best], ideal, ones) if normalize else ones)
    directions, optima = unit_vectors(F)[0], unit_vectors(weights if is_pbi else 1 / weights)[0]
    rows = np.full(len(weights), -1)
    for rank in np.unique(P.rank):
        front, free = in_order[P.rank[in_order] == rank], np.flatnonzero(rows < 0)
        points, subproblems = linear_sum_assignment(cdist(directions[front], optima[free], "sqeuclidean"))
        rows[free[subproblems]] = front[points]
    pool, feasible = np.flatnonzero(P.rank[rows] == 0), np.zeros(len(rows))
    for row in best:
        rows[improved_subproblems(F[rows], feasible, F[[row]], 0.0, pool, weights, 0 * ones, ones, is_pbi, theta)] = row
    return rows
