"""C-TAEA (Li, Chen, Fu and Yao 2019), section 3. The population P is its convergence archive, the CA.

The objectives are scaled (eq. 8) only if the run normalises. The authors' program and pymoo's never scale them.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from moea.algorithms.steps import (
    Directions,
    GeneticAlgorithm,
    breed_firsts,
    check_directions,
    check_sizes,
    directions_for,
    directions_option,
    divisions_option,
    feasible_rows,
    fixed_rates,
    form_option,
    last_front,
    population_for,
    sort_into_fronts,
    sorter_option,
    surviving_rows,
)
from moea.compiler import inner_kernel, kernel, record, rows_of, stacked, step
from moea.core import NOT_NEGATIVE, Floats, Ints, Population, Run, compilable, option
from moea.diversity import (
    Divisions,
    extents,
    ideal_of,
    lower_ideal,
    nearest_directions,
    remaining,
    translated,
    unit_vectors,
    without_penalties,
)
from moea.sorting import SorterChoice, argsort, lexicographic_order
from moea.variation import dominance_tournament

_LEAST_WEIGHT = 1e-6  # eq. 11 divides by the weights
_NADIR_QUANTILE = 0.95


@record
@dataclass
class TwoArchives:
    """The state of C-TAEA beside the CA."""

    DA: Population  # the diversity archive, which ignores the constraints
    weights: Floats  # W
    ideal: Floats  # z*, the least values so far
    units: Floats  # of each objective: the way from z* to the nadir point if the run normalises, and otherwise 1


@compilable
@dataclass(frozen=True, kw_only=True)
class CTAEA(GeneticAlgorithm):
    """Breeds from a feasible archive and from one that ignores the constraints (Li et al. 2019).

    Parameters
    ----------
    divisions, directions : optional
        The weight vectors, as the divisions of a lattice or as your own rows.
    form : {"paper", "platemo"}
        PlatEMO sees most angles from 0, takes z* from just the points that are being compared, and draws the second
        parent from the CA as often as its members are non-dominated within it.
    """

    name = "ctaea"

    divisions: Divisions | None = divisions_option()
    directions: Directions | None = directions_option()
    form: str = form_option()
    sorter: SorterChoice = sorter_option()
    crossover_index: float = option(30.0, NOT_NEGATIVE)

    def start(self, P: Population, run: Run) -> Population:
        W = np.maximum(directions_for(self, run.pop_size, P.F.shape[1]), _LEAST_WEIGHT)
        run.state = TwoArchives(P[:0], W, np.full(W.shape[1], np.inf), np.ones(W.shape[1]))
        return self.survive(P[:0], P, run)

    def offspring(self, P: Population, run: Run) -> Floats:
        # Algorithm 4: the archive with more non-dominated points gives the first parent.
        CA, DA, N = P, run.state.DA, run.pop_size
        both = CA + DA
        best = _non_dominated_rows(both.F, self.parts.sorter, run)
        rho_c = _count_below(best, len(CA)) / len(both)
        first_from_CA = 1.0 if rho_c > len(best) / len(both) - rho_c else 0.0
        if self.parts.is_platemo:
            rho_c = len(_non_dominated_rows(CA.F, self.parts.sorter, run)) / len(CA)
        from_CA, from_DA = tournaments(CA, 2 * N, run), tournaments(DA, 2 * N, run)
        parents = _mixed(from_CA, from_DA, len(CA), first_from_CA, rho_c, run.rng.random(N))
        return breed_firsts(both, parents, self.parts.variation, fixed_rates(self, 2 * N, run), run)

    def survive(self, P: Population, Q: Population, run: Run) -> Population:
        lower_ideal(run.state.ideal, without_penalties(Q.F, run.penalty_thresholds))
        CA = update_CA(P + Q, self, run)
        # Algorithm 3: the DA fills the subregions in which the CA has the fewest points.
        Hd, origin, W = run.state.DA + Q, origin_of(self, run), run.state.weights
        points, regions = associate(Hd.F, origin, run.state.units, W)
        regions_of_CA, size = associate(CA.F, origin, run.state.units, W)[1], min(run.pop_size, len(Hd))
        run.state.DA = Hd.take(complement(points, regions, regions_of_CA, W, self.parts.is_platemo, size))
        return CA

    def population_size(self, n_obj: int | None) -> int:
        return population_for(self, n_obj)

    def check(self, pop_size: int, n_obj: int | None) -> None:
        check_sizes(self, 2 * pop_size, n_obj)
        check_directions(self, pop_size, n_obj, one_member_each=True)


@step
def tournaments(archive: Population, count: int, run: Run) -> Ints:
    """Algorithm 5: a feasible point beats an infeasible one or one that it dominates. Otherwise chance decides."""
    uniforms = run.rng.random(2 * count)
    return dominance_tournament(archive.F, np.sign(archive.violation), np.zeros(len(archive)), uniforms, True)


@step
def update_CA(Hc: Population, algorithm: Any, run: Run) -> Population:
    """Algorithm 2: the best feasible points, or all of them and the most promising infeasible ones."""
    N, state, is_platemo = min(run.pop_size, len(Hc)), run.state, algorithm.parts.is_platemo
    by_violation, n_feasible = argsort(Hc.violation), len(feasible_rows(Hc.violation))
    S = by_violation[n_feasible:]
    if n_feasible >= N:  # lines 8-10: whole fronts, until they hold N points
        ranks = sort_into_fronts(Hc, N, run, algorithm.parts.sorter)
        last = last_front(ranks, N)
        S = surviving_rows(ranks, last.rank, last.rows)
    F = rows_of(Hc.F, S)
    if algorithm.normalize:
        ordinary = without_penalties(F, run.penalty_thresholds)
        state.units = extents(_nadir_of(ordinary), state.ideal, extents(ordinary, state.ideal, state.units))
    points, regions = associate(F, origin_of(algorithm, run), state.units, state.weights)
    if n_feasible < N:  # lines 24-29
        order = by_violation_and_tchebycheff(rows_of(Hc.violation, S), points, regions, state.weights, is_platemo)
        rows = stacked(by_violation[:n_feasible], rows_of(S, order[: N - n_feasible]))
    else:  # lines 11-21
        crowded_by = regions
        if is_platemo:
            least = ideal_of(F)
            crowded_by = associate(F, least, extents(F, least, state.units), state.weights)[1]
        uniforms = run.rng.random(len(S) - N)
        rows = rows_of(S, thin_out(points, regions, crowded_by, state.weights, is_platemo, uniforms))
    return Hc.take(rows)


@step
def origin_of(algorithm: Any, run: Run) -> Floats:
    return np.zeros(len(run.state.ideal)) if algorithm.parts.is_platemo and not algorithm.normalize else run.state.ideal


@kernel
def _nadir_of(F: Floats) -> Floats:
    """Estimate the nadir point of eq. 8, as one row. A few outliers would stretch F's own range and crowd the rest."""
    nadir, columns = np.empty((1, F.shape[1])), F.T.copy()
    for k in range(len(columns)):
        nadir[0, k] = columns[k, argsort(columns[k])[int(_NADIR_QUANTILE * (len(F) - 1))]]
    return nadir


@kernel
def associate(F: Floats, origin: Floats, units: Floats, W: Floats) -> tuple[Floats, Ints]:
    """Algorithm 1: return the points as measured from the origin, and the weight vector nearest to each."""
    points = translated(F, origin, units)
    return points, nearest_directions(unit_vectors(points)[0], unit_vectors(W)[0], False)[0]


@inner_kernel
def _tchebycheff(points: Floats, p: int, weights: Floats, j: int, z: Floats) -> float:
    """Eq. 11. The tiny sum puts a point behind one that dominates it."""
    largest = total = 0.0
    for k in range(len(z)):
        largest, total = max(largest, (points[p, k] - z[k]) / weights[j, k]), total + points[p, k] - z[k]
    return largest + 1e-12 * total


@inner_kernel
def _set_ideal(z: Floats, points: Floats, rows: Ints, is_local: bool) -> None:
    """The points are measured from z* already. With `is_local`, the least values of these rows take its place."""
    for k in range(len(z)):
        z[k] = np.inf if is_local else 0.0
        for p in rows:
            z[k] = min(z[k], points[p, k])


@inner_kernel
def _members(regions: Ints, j: int, rows: Ints) -> int:
    count = 0
    for p in range(len(regions)):
        rows[count] = p
        count += regions[p] == j
    return count


@kernel
def thin_out(points: Floats, regions: Ints, crowded_by: Ints, W: Floats, is_platemo: bool, uniforms: Floats) -> Ints:
    """For each uniform number, drop the worse of the two closest points in a most crowded subregion (eqs. 9-10)."""
    n, left_in, crowd = len(points), crowded_by.copy(), np.zeros(len(W), np.int64)
    rows, z, dropped = np.empty(n + len(W) + 1, np.int64), np.empty(points.shape[1]), np.zeros(n, np.bool_)
    for j in left_in:
        crowd[j] += 1
    for uniform in uniforms:
        most = 0
        for count in crowd:
            most = max(most, int(count))
        n_tied = _members(crowd, most, rows)
        j = rows[0 if is_platemo else int(uniform * n_tied)]
        _members(left_in, j, rows)
        a, b, least = rows[0], rows[most - 1], np.inf
        for first in range(most):
            for second in range(first):
                squared = 0.0
                for k in range(len(z)):
                    squared += (points[rows[first], k] - points[rows[second], k]) ** 2
                if squared < least and (squared > 0 or not is_platemo):  # PlatEMO overlooks copies
                    a, b, least = rows[second], rows[first], squared
        rows[0], rows[1] = a, b
        _set_ideal(z, points, rows[:2], is_platemo)
        worst = a if _tchebycheff(points, a, W, regions[a], z) >= _tchebycheff(points, b, W, regions[b], z) else b
        dropped[worst], left_in[worst] = True, -1
        crowd[j] -= 1
    return remaining(dropped)


@kernel
def by_violation_and_tchebycheff(violation: Floats, points: Floats, regions: Ints, W: Floats, is_local: bool) -> Ints:
    """Return the rows by their front in the two objectives of eq. 12, and within a front by their violation."""
    n, z = len(points), np.empty(points.shape[1])
    _set_ideal(z, points, np.arange(n), is_local)
    keys, tails, n_fronts = np.empty((n, 2)), np.empty((n, 2)), 0
    for p in range(n):
        keys[p, 0], keys[p, 1] = violation[p], _tchebycheff(points, p, W, regions[p], z)
    for p in lexicographic_order(keys):  # each point joins the first front whose latest member does not dominate it
        CV, g, front = keys[p, 0], keys[p, 1], 0
        while front < n_fronts and tails[front, 1] <= g and (tails[front, 0] < CV or tails[front, 1] < g):
            front += 1
        tails[front, 0], tails[front, 1], n_fronts = CV, g, max(n_fronts, front + 1)
        keys[p, 0], keys[p, 1] = front, CV
    return lexicographic_order(keys)


@kernel
def complement(points: Floats, regions: Ints, regions_of_CA: Ints, W: Floats, is_local: bool, size: int) -> Ints:
    """Algorithm 3: in round itr, a subregion with c members of the CA gives its best itr - c points (eq. 13)."""
    left_in, in_CA, in_Hd = regions.copy(), np.zeros(len(W), np.int64), np.zeros(len(W), np.int64)
    for j in regions_of_CA:
        in_CA[j] += 1
    for j in regions:
        in_Hd[j] += 1
    S, rows, z = np.empty(size, np.int64), np.empty(len(points) + 1, np.int64), np.empty(points.shape[1])
    count = itr = 0
    while count < size:
        itr += 1
        for j in range(len(W)):
            for _ in range(min(itr - in_CA[j], in_Hd[j], size - count)):
                members = rows[: _members(left_in, j, rows)]
                _set_ideal(z, points, members, is_local)
                best, least = members[0], np.inf
                for p in members:
                    g = _tchebycheff(points, p, W, j, z)
                    if g < least:
                        best, least = p, g
                S[count], left_in[best], count = best, -1, count + 1
                in_Hd[j] -= 1
    return S


@step
def _non_dominated_rows(F: Floats, sorter: Any, run: Run) -> Ints:
    ranks, comparisons, _ = sorter(F, 1)
    run.count(comparisons)
    return last_front(ranks, 1).rows


@kernel
def _count_below(rows: Ints, limit: int) -> int:
    count = 0
    for row in rows:
        count += row < limit
    return count


@kernel
def _mixed(from_CA: Ints, from_DA: Ints, offset: int, first: float, second: float, uniforms: Floats) -> Ints:
    """Return pairs of rows of CA + DA. The two parents come from the CA with the probabilities given."""
    parents = np.empty(len(from_CA), np.int64)
    for k in range(len(parents)):
        is_from_CA = uniforms[k // 2] < (second if k % 2 else first)
        parents[k] = from_CA[k] if is_from_CA else offset + from_DA[k]
    return parents
