"""RVEA (Cheng, Jin, Olhofer and Sendhoff 2016), section III, with the constraint handling of its algorithm 5."""

import math
from dataclasses import dataclass, field

import numpy as np

from moea.algorithms.steps import (
    Directions,
    GeneticAlgorithm,
    breed,
    check_directions,
    directions_for,
    directions_option,
    divisions_option,
    feasible_rows,
    fixed_rates,
    in_pairs,
    population_for,
    random_rows,
)
from moea.compiler import kernel, record, rows_of, step
from moea.core import NOT_NEGATIVE, PROBABILITY, Floats, Ints, Population, Run, compilable, option
from moea.diversity import (
    Divisions,
    extents,
    ideal_of,
    nearest_directions,
    penalty_thresholds,
    translated,
    unit_vectors,
    without_penalties,
)

_LEAST_ANGLE = 1e-12  # between reference vectors, which an objective of almost no range squeezes together


@record
@dataclass
class ReferenceVectors:
    """The state of RVEA.

    Attributes
    ----------
    initial, current : ndarray
        The unit vectors V_0 and V_t.
    gamma : ndarray
        The smallest angle from each current vector to another (eq. 10).
    scale : ndarray
        The divisor of each objective, which is 1 unless the run normalises.
    thresholds : ndarray
        A value beyond its objective's threshold is a penalty, and its point is left out of the ranges.
    """

    initial: Floats
    current: Floats
    gamma: Floats
    scale: Floats
    thresholds: Floats = field(default_factory=lambda: np.empty(0))


@compilable
@dataclass(frozen=True, kw_only=True)
class RVEA(GeneticAlgorithm):
    """Keeps the point of least angle-penalised distance along each reference vector (Cheng et al. 2016).

    A vector that no point is nearest to keeps none, so the population may shrink.
    """

    name = "rvea"
    has_a_schedule = True

    divisions: Divisions | None = divisions_option()
    directions: Directions | None = directions_option()
    alpha: float = option(2.0, NOT_NEGATIVE)  # eq. 9
    adaptation_frequency: float = option(0.1, PROBABILITY)  # f_r; 0 never adapts
    crossover_rate: float = option(1.0, PROBABILITY)
    crossover_index: float = option(30.0, NOT_NEGATIVE)

    def start(self, P: Population, run: Run) -> Population:
        ones = np.ones(P.F.shape[1])
        V, _ = unit_vectors(directions_for(self, run.pop_size, len(ones)))
        thresholds = run.penalty_thresholds if self.normalize else penalty_thresholds(P.F, run.n_given)
        scale = ranges(P.F, thresholds, ones) if self.normalize else ones
        run.state = ReferenceVectors(V, V, smallest_angles(V), scale, thresholds)
        return P

    def offspring(self, P: Population, run: Run) -> Floats:
        parents = random_rows(len(P), run.rng.random(in_pairs(run.pop_size)))
        rates = fixed_rates(self, len(parents), run)
        return breed(P, parents, self.parts.variation, rates, run)[: run.pop_size]

    def survive(self, P: Population, Q: Population, run: Run) -> Population:
        # Algorithm 2: translate, partition, and keep each part's elitist.
        R, vectors = P + Q, run.state
        ideal = ideal_of(without_penalties(_feasible_objectives(R), vectors.thresholds))
        unit, length = unit_vectors(translated(R.F, ideal, vectors.scale))
        part, theta = nearest_directions(unit, vectors.current, False)
        penalty = R.F.shape[1] * run.progress**self.alpha
        survivors = R.take(elitists(part, theta, length, R.violation, vectors.gamma, penalty))
        # Algorithm 3: now and then, stretch the vectors to the ranges of the objectives.
        period = math.ceil(self.adaptation_frequency * run.generations)
        if period > 0 and run.generation % period == 0:
            F = _feasible_objectives(survivors)
            if self.normalize:
                vectors.scale = ranges(F, vectors.thresholds, vectors.scale)
            else:
                vectors.current = adapted(vectors.initial, ranges(F, vectors.thresholds, np.zeros(F.shape[1])))
                vectors.gamma = smallest_angles(vectors.current)
        return survivors

    def population_size(self, n_obj: int | None) -> int:
        return population_for(self, n_obj)

    def check(self, pop_size: int, n_obj: int | None) -> None:
        check_directions(self, pop_size, n_obj, one_member_each=True)


@step
def _feasible_objectives(P: Population) -> Floats:
    """Return the objectives of the feasible points, or of all if none is feasible.

    Vectors that were fitted to infeasible points would mostly miss the front.
    """
    feasible = feasible_rows(P.violation)
    return rows_of(P.F, feasible) if len(feasible) else P.F


@step
def ranges(F: Floats, thresholds: Floats, otherwise: Floats) -> Floats:
    """Return each objective's range without penalties, which would squeeze all other points onto one vector."""
    ordinary = without_penalties(F, thresholds)
    return extents(ordinary, ideal_of(ordinary), otherwise)


@step
def smallest_angles(V: Floats) -> Floats:
    """Return the smallest angle from each vector to another (eq. 10)."""
    return nearest_directions(V, V, True)[1]


@kernel
def adapted(initial: Floats, objective_ranges: Floats) -> Floats:
    """Stretch the vectors to the objectives' ranges (eq. 11).

    The paper does not cover a constant objective. Here it is stretched as the widest one is.
    """
    widest = objective_ranges.max()
    stretched = initial.copy()
    for k in range(len(objective_ranges)):
        if objective_ranges[k] > 0:
            for j in range(len(initial)):
                stretched[j, k] *= objective_ranges[k] / widest
    return unit_vectors(stretched)[0]


@kernel
def elitists(part: Ints, theta: Floats, length: Floats, violation: Floats, gamma: Floats, penalty: float) -> Ints:
    """Return the best member of each non-empty subpopulation: by violation, then by angle-penalised distance."""
    best, best_apd = np.full(len(gamma), -1, np.int64), np.empty(len(gamma))
    for i, j in enumerate(part):
        apd = (1 + penalty * theta[i] / max(gamma[j], _LEAST_ANGLE)) * length[i]  # eqs. 8, 9
        rival = best[j]
        if rival < 0 or violation[i] < violation[rival] or (violation[i] == violation[rival] and apd < best_apd[j]):
            best[j], best_apd[j] = i, apd
    count = 0
    for j in range(len(best)):
        best[count] = best[j]
        count += best[j] >= 0
    return best[:count]
