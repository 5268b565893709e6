"""NSGA-III (Deb and Jain 2014, part I, section IV). With constraints, the point with the smaller violation wins."""

import math
from dataclasses import dataclass, field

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
    feasible_rows,
    fixed_rates,
    in_pairs,
    last_front,
    population_for,
    sort_into_fronts,
    sorter_option,
    surviving_rows,
    violation_tournament,
)
from moea.compiler import kernel, record, rows_of, stacked, step
from moea.core import NOT_NEGATIVE, PROBABILITY, Floats, Ints, Population, Run, compilable, one_of, option
from moea.diversity import (
    Divisions,
    extents,
    extreme_points,
    intercepts,
    lower_ideal,
    nearest_directions,
    niching,
    translated,
    unchecked_intercepts,
    unit_vectors,
    without_penalties,
)
from moea.sorting import SorterChoice


@record
@dataclass
class Hyperplane:
    """The state of NSGA-III: the unit reference directions, the ideal and extreme points so far, and the intercepts."""

    directions: Floats
    ideal: Floats
    extremes: Floats
    intercepts: Floats
    thresholds: Floats = field(default_factory=lambda: np.empty(0))  # values beyond these are penalties


def _is_anew(algorithm: "NSGA3") -> bool:
    return algorithm.hyperplane == "anew"


@compilable
@dataclass(frozen=True, kw_only=True)
class NSGA3(GeneticAlgorithm):
    """Cuts the last front by niches around reference directions (Deb and Jain 2014).

    Parameters
    ----------
    axis_tolerance : float
        In the search for extreme points, a value counts as ideal if it is within this share of the objective's scale
        from the ideal value. The paper has no tolerance, which is 0 here. pymoo has one of 0.001, without which a point
        that is nearer to an axis always wins, however far it is from the front.
    hyperplane : {"remembered", "anew"}
        With "remembered", the extreme points are the best so far, as in the paper. With "anew" they are found in each
        generation, and a negative intercept is used as it is, as in PlatEMO.
    """

    name = "nsga3"

    divisions: Divisions | None = divisions_option()
    directions: Directions | None = directions_option()
    axis_tolerance: float = option(1e-3, PROBABILITY)
    hyperplane: str = option("remembered", one_of("remembered", "anew"), is_anew=_is_anew)
    sorter: SorterChoice = sorter_option()
    crossover_rate: float = option(1.0, PROBABILITY)
    crossover_index: float = option(30.0, NOT_NEGATIVE)

    def start(self, P: Population, run: Run) -> Population:
        n_obj = P.F.shape[1]
        directions, _ = unit_vectors(directions_for(self, run.pop_size, n_obj))
        unknown = np.full(n_obj, np.inf)
        run.state = Hyperplane(directions, unknown, np.empty((0, n_obj)), unknown.copy(), run.penalty_thresholds)
        return P

    def offspring(self, P: Population, run: Run) -> Floats:
        parents = violation_tournament(P, in_pairs(run.pop_size), run.rng)  # at random, among feasible points
        rates = fixed_rates(self, len(parents), run)
        return breed(P, parents, self.parts.variation, rates, run)[: run.pop_size]

    def survive(self, P: Population, Q: Population, run: Run) -> Population:
        # Algorithm 1, lines 3-8: S is the fronts that fit, followed by the last, F_l.
        R = P + Q
        lower_ideal(run.state.ideal, without_penalties(rows_of(R.F, feasible_rows(R.violation)), run.state.thresholds))
        ranks = sort_into_fronts(R, run.pop_size, run, self.parts.sorter)
        last = last_front(ranks, run.pop_size)
        if last.n_free == len(last.rows) or R.violation[last.rows[0]] > 0:  # line 9, or all are infeasible
            return R.take(surviving_rows(ranks, last.rank, last.rows[: last.n_free]))
        accepted = surviving_rows(ranks, last.rank, last.rows[:0])
        S = rows_of(R.F, stacked(accepted, last.rows))
        # Lines 14-17: normalise, associate, and fill the free places from the emptiest niches.
        if self.parts.is_anew:
            niche, distance = associate_anew(S, run.state, self.axis_tolerance, self.normalize)
        else:
            first_front = rows_of(R.F, last_front(ranks, 1).rows)
            normalised = normalise(S, first_front, run.state, self.axis_tolerance, self.normalize)
            niche, distance = associate(normalised, run.state.directions)
        chosen = niching(niche, distance, len(accepted), len(run.state.directions), run.rng.random((last.n_free, 2)))
        return R.take(surviving_rows(ranks, last.rank, rows_of(last.rows, chosen)))

    def population_size(self, n_obj: int | None) -> int:
        return population_for(self, n_obj, multiple=4)

    def check(self, pop_size: int, n_obj: int | None) -> None:
        check_sizes(self, 2 * pop_size, n_obj)
        check_directions(self, pop_size, n_obj, one_member_each=False)


@step
def normalise(S: Floats, first_front: Floats, plane: Hyperplane, tolerance: float, unit_free: bool | None) -> Floats:
    """Return S with the ideal point at 0 and the intercepts at 1 (algorithm 2), and update `plane`.

    The first front's extent replaces intercepts that do not exist, and the extent of S replaces an extent of 0. If
    `unit_free` is true, the extreme points are sought with the objectives on a common scale.
    """
    ones = np.ones(len(plane.ideal))
    ordinary = without_penalties(S, plane.thresholds)
    extent = extents(
        without_penalties(first_front, plane.thresholds), plane.ideal, extents(ordinary, plane.ideal, ones)
    )
    known = stacked(plane.extremes, ordinary)
    scale = np.minimum(extent, plane.intercepts)  # one outlier can stretch the extent a hundredfold
    units = scale if unit_free else ones
    plane.extremes = rows_of(known, extreme_points(translated(known, plane.ideal, units), tolerance * scale / units))
    plane.intercepts = intercepts(translated(plane.extremes, plane.ideal, extent), extent)
    return translated(S, plane.ideal, plane.intercepts)


@kernel
def associate(normalised: Floats, directions: Floats) -> tuple[Ints, Floats]:
    """Return each point's nearest reference line, and its perpendicular distance from that line (algorithm 3)."""
    unit, distance = unit_vectors(normalised)
    niche, angle = nearest_directions(unit, directions, False)
    for s in range(len(distance)):
        distance[s] *= math.sin(angle[s])
    return niche, distance


@step
def associate_anew(S: Floats, plane: Hyperplane, tolerance: float, unit_free: bool | None) -> tuple[Ints, Floats]:
    """Normalise by the extreme points of S alone, and associate. The extent of S replaces a missing hyperplane."""
    ones = np.ones(len(plane.ideal))
    ordinary = without_penalties(S, plane.thresholds)
    extent = extents(ordinary, plane.ideal, ones)
    units = extent if unit_free else ones
    extremes = rows_of(ordinary, extreme_points(translated(ordinary, plane.ideal, units), tolerance * extent / units))
    crossings = unchecked_intercepts(translated(extremes, plane.ideal, extent), extent)
    normalised = translated(S, plane.ideal, np.abs(crossings))
    if crossings.min() > 0:
        return associate(normalised, plane.directions)
    return _associate_mirrored(normalised, crossings, plane.directions)


@kernel
def _associate_mirrored(normalised: Floats, crossings: Floats, directions: Floats) -> tuple[Ints, Floats]:
    """Associate points that are mirrored wherever an intercept is negative. A line goes on beyond the origin."""
    unit, distance = unit_vectors(normalised)
    niche = np.zeros(len(unit), np.int64)
    for s in range(len(unit)):
        largest = 0.0
        for j in range(len(directions)):
            cosine = 0.0
            for k in range(len(crossings)):
                cosine += math.copysign(unit[s, k], crossings[k]) * directions[j, k]
            if abs(cosine) > largest:
                largest, niche[s] = abs(cosine), j
        distance[s] *= math.sqrt(max(1 - largest**2, 0.0))
    return niche, distance
