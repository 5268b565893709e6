"""AR-MOEA (Tian, Cheng, Zhang, Cheng and Jin 2018). The steps are those of its authors' program in PlatEMO."""

from dataclasses import dataclass

import numpy as np

from moea.algorithms.steps import (
    Directions,
    GeneticAlgorithm,
    breed,
    check_directions,
    check_sizes,
    directions_for,
    directions_option,
    divisions_option,
    feasible_or_least_violating,
    feasible_rows,
    fitness_tournament,
    fixed_rates,
    in_pairs,
    last_front,
    non_dominated,
    of_objectives,
    population_for,
    sort_into_fronts,
    sorter_option,
    surviving_rows,
)
from moea.compiler import kernel, record, rows_of, stacked, step
from moea.core import PROBABILITY, Floats, Ints, Population, Run, compilable, option
from moea.diversity import (
    Divisions,
    add_widest_angles,
    extents,
    first_smallest,
    igd_ns_contributions,
    lower_ideal,
    remaining,
    squared_distances,
    translated,
    truncate_by_igd_ns,
    unit_vectors,
    without_penalties,
)
from moea.sorting import SorterChoice, distinct_rows, lexicographic_order

_ARCHIVE_PER_DIRECTION = 3
_LEAST, _LARGEST = 1e-6, 1e100  # of a coordinate, so that every point has a direction and a finite square


@record
@dataclass
class AdaptedReferences:
    """The state of AR-MOEA. The reference points are measured from the ideal point, in `units`."""

    directions: Floats  # the uniform reference points, on the unit simplex
    archive: Floats  # the objectives of feasible non-dominated points
    references: Floats  # the adapted reference points
    ideal: Floats
    worst: Floats  # the points whose largest values are the nadir point
    units: Floats


@compilable
@dataclass(frozen=True, kw_only=True)
class ARMOEA(GeneticAlgorithm):
    """Selects by IGD-NS against reference points that adapt to the shape of the front (Tian et al. 2018).

    Parameters
    ----------
    divisions, directions : optional
        The uniform reference points, as the divisions of a lattice or as your own rows.
    """

    name = "ar-moea"

    divisions: Divisions | None = divisions_option()
    directions: Directions | None = directions_option()
    sorter: SorterChoice = sorter_option()
    crossover_rate: float = option(1.0, PROBABILITY)

    def start(self, P: Population, run: Run) -> Population:
        M = P.F.shape[1]
        W = directions_for(self, run.pop_size, M)
        run.state = AdaptedReferences(W, np.empty((0, M)), W, np.full(M, np.inf), np.empty((0, M)), np.ones(M))
        return self.survive(P[:0], P, run)

    def offspring(self, P: Population, run: Run) -> Floats:
        # A feasible point's fitness is its contribution to IGD-NS. The feasible points come first in P.
        n_feasible, fitness = len(feasible_rows(P.violation)), np.zeros(len(P))
        if n_feasible > 1:
            contributions = igd_ns_contributions(with_references(P.F[:n_feasible], run.state), n_feasible)
            fitness = stacked(contributions, fitness[n_feasible:])
        parents = fitness_tournament(P, fitness, in_pairs(run.pop_size), run.rng)
        rates = fixed_rates(self, len(parents), run)
        return breed(P, parents, self.parts.variation, rates, run)[: run.pop_size]

    def survive(self, P: Population, Q: Population, run: Run) -> Population:
        state = run.state
        # The archive takes in the feasible offspring, and the reference points adapt to it.
        candidates = stacked(state.archive, rows_of(Q.F, feasible_rows(Q.violation)))
        if len(candidates):
            F = without_penalties(candidates, run.penalty_thresholds)
            F = non_dominated(of_objectives(F, np.zeros(len(F))), run, self.parts.sorter).F
            adapt_references(state, distinct_rows(F, lexicographic_order(F))[0], self.normalize)
        # Environmental selection: whole fronts, and then the points of the last that contribute most.
        R = feasible_or_least_violating(P + Q, run.pop_size)
        if len(R) <= run.pop_size:
            return R
        ranks = sort_into_fronts(R, run.pop_size, run, self.parts.sorter)
        last = last_front(ranks, run.pop_size)
        kept = truncate_by_igd_ns(with_references(rows_of(R.F, last.rows), state), len(last.rows), last.n_free)
        survivors = R.take(surviving_rows(ranks, last.rank, rows_of(last.rows, kept)))
        state.worst = without_penalties(survivors.F, run.penalty_thresholds)
        return survivors

    def population_size(self, n_obj: int | None) -> int:
        return population_for(self, n_obj)

    def check(self, pop_size: int, n_obj: int | None) -> None:
        check_sizes(self, (_ARCHIVE_PER_DIRECTION + 1) * pop_size, n_obj)
        check_directions(self, pop_size, n_obj, one_member_each=False)


@step
def with_references(F: Floats, state: AdaptedReferences) -> Floats:
    """Return the points as measured from the ideal point, followed by the reference points adjusted to them."""
    return adjusted(translated(F, state.ideal, state.units), state.references)


@step
def adapt_references(state: AdaptedReferences, archive: Floats, normalize: bool | None) -> None:
    """Thin out the archive, and replace the uniform reference points that no member is near by members of it."""
    lower_ideal(state.ideal, archive)
    state.archive, state.references = archive, state.directions
    if not len(state.worst):
        state.worst = archive
    ones = np.ones(archive.shape[1])
    span = extents(state.worst, state.ideal, ones)
    state.units = span if normalize else ones
    if len(archive) > 1:
        A = translated(archive, state.ideal, state.units)
        W = state.directions if normalize else _stretched(state.directions, span)
        contributing, valid = contributing_and_valid(adjusted(A, W), len(A))
        kept = _filled_by_angle(A, contributing, _ARCHIVE_PER_DIRECTION * len(W))
        state.archive = rows_of(archive, kept)
        candidates = stacked(rows_of(W, valid), rows_of(A, kept))
        state.references = rows_of(candidates, _filled_by_angle(candidates, np.arange(len(valid)), len(W)))


@kernel
def adjusted(points: Floats, references: Floats) -> Floats:
    """Return the points, followed by the reference points, each moved along its line to the point nearest that line."""
    n, M = points.shape
    result, columns, squares = np.empty((n + len(references), M)), np.empty((M, n)), np.zeros(n)
    for i in range(len(result)):
        for k in range(M):
            result[i, k] = min(max(points[i, k] if i < n else references[i - n, k], _LEAST), _LARGEST)
    for i in range(n):
        for k in range(M):
            columns[k, i] = result[i, k]
            squares[i] += result[i, k] ** 2
    lines, along, across = unit_vectors(result[n:])[0], np.empty(n), np.empty(n)
    for j in range(len(lines)):
        for i in range(n):
            along[i] = 0.0
        for k in range(M):
            share = lines[j, k]
            for i in range(n):
                along[i] += columns[k, i] * share
        for i in range(n):
            across[i] = abs(squares[i] - along[i] ** 2)
        length = along[first_smallest(across, n)]
        for k in range(M):
            result[n + j, k] = lines[j, k] * length
    return result


@kernel
def contributing_and_valid(archive_then_references: Floats, n: int) -> tuple[Ints, Ints]:
    """Return the first n rows that are nearest to some reference point, and the reference points nearest to those."""
    points, n_references = archive_then_references.T.copy(), len(archive_then_references) - n
    row, least, nearest = np.empty(n), np.full(n, np.inf), np.zeros(n, np.int64)
    is_idle, is_invalid = np.ones(n, np.bool_), np.ones(n_references, np.bool_)
    for j in range(n_references):
        squared_distances(points, n + j, row, n)
        is_idle[first_smallest(row, n)] = False
        for i in range(n):
            nearest[i], least[i] = j if row[i] < least[i] else nearest[i], min(row[i], least[i])
    for i in range(n):
        is_invalid[nearest[i]] &= is_idle[i]
    return remaining(is_idle), remaining(is_invalid)


@kernel
def _filled_by_angle(points: Floats, given: Ints, size: int) -> Ints:
    if len(points) <= size:
        return np.arange(len(points))
    return add_widest_angles(unit_vectors(points)[0].T.copy(), given, size)


@kernel
def _stretched(directions: Floats, span: Floats) -> Floats:
    result = np.empty(directions.shape)
    for j in range(len(directions)):
        for k in range(len(span)):
            result[j, k] = max(directions[j, k], _LEAST) * span[k]
    return result
