"""MOEA/D (Zhang and Li 2007), and MOEA/D-DE (Li and Zhang 2009), whose step numbers the comments follow."""

import functools
from dataclasses import dataclass, field
from types import SimpleNamespace

import numpy as np

from moea.algorithms.steps import (
    Directions,
    breed_by_de,
    breed_one,
    check_directions,
    crossover_option,
    directions_for,
    directions_option,
    divisions_option,
    fixed_rates,
    improved,
    matched_rows,
    mutation_option,
    nearest_weights,
    operators_or_de,
    population_for,
    shuffled,
    two_different,
    variation_or_de_option,
)
from moea.compiler import kernel, record, stacked
from moea.core import (
    COUNT,
    NOT_NEGATIVE,
    PROBABILITY,
    Algorithm,
    Floats,
    IdleOptionError,
    Ints,
    Population,
    Run,
    compilable,
    one_of,
    option,
    optional,
    whole_number,
)
from moea.diversity import Divisions, extents, has_a_penalty, ideal_of, lower_ideal, unit_vectors, without_penalties
from moea.variation import VariationChoice

_ZERO_WEIGHT = 1e-6  # in Tchebycheff's function; with 0, a point that another dominates could tie with it


@record
@dataclass
class Subproblems:
    """MOEA/D's state. Row i of the population is the best solution so far of subproblem i.

    weights: lambda; for PBI, of length 1.
    neighbours: B(i), the nearest weights first.
    ideal: z, from the feasible points.
    per_unit: what objectives are multiplied by; 1 unless they are normalised.
    turn: the subproblem that bred last.
    pool: where its parents came from, and whom its child may replace.
    thresholds: beyond these an objective's value is a penalty, and its point no part of the normalisation.
    """

    weights: Floats
    neighbours: Ints
    everyone: Ints
    ideal: Floats
    per_unit: Floats
    turn: int
    pool: Ints
    thresholds: Floats = field(default_factory=lambda: np.empty(0))
    _fixed = ("weights", "neighbours", "everyone", "ideal")


def _variation(algorithm: "MOEAD") -> SimpleNamespace:
    """The operators, and the limits that the two papers set differently."""
    variation = operators_or_de(algorithm)
    is_de = variation.is_de
    variation.delta = (0.9 if is_de else 1.0) if algorithm.neighbour_mating is None else algorithm.neighbour_mating
    variation.n_r = algorithm.max_replacements or (2 if is_de else 2**62)
    return variation


def _is_pbi(algorithm: "MOEAD") -> bool:
    if algorithm.decomposition != "pbi" and "theta" in algorithm.changed_options():
        raise IdleOptionError("theta has no effect without decomposition='pbi'")
    return algorithm.decomposition == "pbi"


@compilable
@dataclass(frozen=True, kw_only=True)
class MOEAD(Algorithm):
    """A scalar subproblem per weight vector, each bred and shared among its neighbours (Zhang and Li 2007).

    Each subproblem makes one child, which updates its neighbours before the next is bred.
    """

    name = "moead"

    divisions: Divisions | None = divisions_option()
    directions: Directions | None = directions_option()
    decomposition: str = option("tchebycheff", one_of("tchebycheff", "pbi"), _is_pbi)
    theta: float = option(5.0, NOT_NEGATIVE)
    neighbours: int = option(20, functools.partial(whole_number, minimum=2))  # T
    neighbour_mating: float | None = option(None, optional(PROBABILITY))  # delta: 1, or 0.9 with DE
    max_replacements: int | None = option(None, optional(COUNT))  # n_r: no limit, or 2 with DE
    variation: VariationChoice = variation_or_de_option(_variation)
    crossover: VariationChoice | None = crossover_option()
    mutation: VariationChoice | None = mutation_option()
    scale_factor: float = option(0.5, NOT_NEGATIVE)  # DE's F; its CR is the crossover rate
    crossover_rate: float = option(1.0, PROBABILITY)
    mutation_rate: float | None = option(None, optional(PROBABILITY))
    crossover_index: float = option(20.0, NOT_NEGATIVE)
    mutation_index: float = option(20.0, NOT_NEGATIVE)

    def start(self, P: Population, run: Run) -> Population:
        # Step 1: neighbourhoods, a solution for each subproblem, and z.
        n_obj = P.F.shape[1]
        weights = directions_for(self, run.pop_size, n_obj)
        neighbours = nearest_weights(weights, min(self.neighbours, len(weights)))
        weights = unit_vectors(weights)[0] if self.decomposition == "pbi" else np.maximum(weights, _ZERO_WEIGHT)
        thresholds = run.penalty_thresholds
        ideal, everyone = ideal_of(without_penalties(P.F[P.violation == 0], thresholds)), np.arange(len(weights))
        run.state = Subproblems(weights, neighbours, everyone, ideal, np.ones(n_obj), -1, everyone, thresholds)
        if run.n_given and run.budget > run.pop_size:  # any subproblem will do for the paper's random points
            return P[matched_rows(P, weights, self.decomposition == "pbi", self.theta, self.normalize)]
        return P[np.sort(np.argsort(P.rank, kind="stable")[: len(weights)])]  # any surplus leaves from the worst front

    def offspring(self, P: Population, run: Run) -> Floats:
        state, variation = run.state, self.parts.variation
        state.turn = (state.turn + 1) % len(P)
        # Step 2.1: the mating and update range.
        is_local = variation.delta == 1 or run.rng.random() < variation.delta
        state.pool = state.neighbours[state.turn] if is_local else state.everyone
        # Step 2.2: reproduction.
        mates = two_different(state.pool, run.rng)
        if variation.is_de:
            return breed_by_de(P, (state.turn, mates[0], mates[1]), self, run)
        return breed_one(P, mates, variation, fixed_rates(self, 2, run), run)

    def survive(self, P: Population, Q: Population, run: Run) -> Population:
        state, n_r = run.state, self.parts.variation.n_r
        # Step 2.4: update of z.
        if Q.violation[0] == 0 and not has_a_penalty(Q.F, 0, state.thresholds):
            lower_ideal(state.ideal, Q.F)
        if self.normalize:  # eq. 10 of the 2007 paper
            F = without_penalties(stacked(P.F, Q.F), state.thresholds)
            state.per_unit = _reciprocals(extents(F, state.ideal, _reciprocals(state.per_unit)))
        # Step 2.5: update of solutions. The order matters only if their number is limited.
        pool = shuffled(state.pool, run.rng.random(len(state.pool))) if n_r < len(state.pool) else state.pool
        is_pbi = self.parts.decomposition
        replaced = improved(
            P.F, P.violation, Q.F, Q.violation[0], pool, state.weights, state.ideal, state.per_unit, is_pbi, self.theta
        )
        P.overwrite(replaced[:n_r], Q)
        return P

    def population_size(self, n_obj: int | None) -> int:
        return population_for(self, n_obj)

    def check(self, pop_size: int, n_obj: int | None) -> None:
        check_directions(self, pop_size, n_obj, one_member_each=True)


@kernel
def _reciprocals(values: Floats) -> Floats:
    result = np.empty(len(values))
    for k in range(len(values)):
        result[k] = min(1 / values[k], 1e308)
    return result
