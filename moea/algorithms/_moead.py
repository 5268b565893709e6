"""MOEA/D (Zhang and Li 2007, section III-A) and MOEA/D-DE (Li and Zhang 2009, section III-A).

The comments number the steps as the 2009 paper does. The 2007 paper is the special case with SBX, delta = 1 and no
limit n_r; where its number for a step differs, that follows in brackets. Its external population is the `archive` of
`moea.minimize`.
"""

import functools
from dataclasses import dataclass, field

import numpy as np

from moea.algorithms.steps import (
    Directions,
    GeneticAlgorithm,
    assign_to_subproblems,
    breed_by_de,
    breed_one,
    check_directions,
    directions_for,
    directions_option,
    divisions_option,
    fixed_rates,
    form_option,
    improved_subproblems,
    nearest_weights,
    population_for,
    shuffled,
    two_different,
    uses_de,
    variation_or_de_option,
)
from moea.compiler import kernel, record, stacked, step
from moea.core import (
    COUNT,
    FLAG,
    NOT_NEGATIVE,
    PROBABILITY,
    Floats,
    IneffectiveOptionError,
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
_NO_LIMIT = 2**62


@record
@dataclass
class Subproblems:
    """The state of MOEA/D. Row i of the population is the best solution so far of subproblem i.

    Checkpoints store the fields by name, so they cannot be renamed.
    """

    weights: Floats  # lambda, a row per subproblem; for PBI, of length 1
    neighbours: Ints  # B(i), the nearest first
    everyone: Ints  # the indices of all subproblems
    ideal: Floats  # z, from the feasible points
    per_unit: Floats  # the factor of each objective, which is 1 unless the run normalises
    turn: int  # i, the subproblem that bred last
    pool: Ints  # the mating and update range of that subproblem
    thresholds: Floats = field(default_factory=lambda: np.empty(0))  # values beyond these are penalties
    _fixed = ("weights", "neighbours", "everyone", "ideal")


def _is_pbi(algorithm: "MOEAD") -> bool:
    if algorithm.decomposition != "pbi" and "theta" in algorithm.changed_options():
        raise IneffectiveOptionError("theta has no effect without decomposition='pbi'")
    return algorithm.decomposition == "pbi"


def _delta(algorithm: "MOEAD") -> float:
    """Return the probability that parents come from the neighbourhood. Each paper has its own default."""
    default = 0.9 if uses_de(algorithm) else 1.0
    return default if algorithm.neighbour_mating is None else algorithm.neighbour_mating


def _n_r(algorithm: "MOEAD") -> int:
    """Return the most solutions that one child may replace. Each paper has its own default."""
    return algorithm.max_replacements or (2 if uses_de(algorithm) else _NO_LIMIT)


@compilable
@dataclass(frozen=True, kw_only=True)
class MOEAD(GeneticAlgorithm):
    """A scalar subproblem per weight vector, each bred and shared among its neighbours (Zhang and Li 2007).

    The subproblems take turns. Each makes one child, which updates its neighbours before the next child is bred.

    Parameters
    ----------
    divisions, directions : optional
        The weight vectors, as the divisions of a lattice or as your own rows.
    decomposition : {"tchebycheff", "pbi"}
        The scalarising function. `theta` is the penalty of PBI.
    neighbours : int
        T, the size of a neighbourhood.
    least_weight : float
        No weight is taken to be smaller. PlatEMO has 1e-6, which decides between neighbours that are equally far.
    neighbour_mating : float, optional
        delta, the probability that parents come from the neighbourhood. The default is 1, or 0.9 with DE.
    max_replacements : int, optional
        n_r, the most solutions that one child may replace. The default is no limit, or 2 with DE.
    variation : str or callable
        As in `NSGA2`. "de" gives MOEA/D-DE, whose F is `scale_factor` and whose CR is `crossover_rate`.
    clip_to_bounds : bool
        As in `NSGA2`.
    form : {"paper", "platemo"}
        In PlatEMO, the PBI of a child at the ideal point is 0 / 0, so that child replaces no solution. On DTLZ4 this
        often keeps the population from collapsing to one point.
    """

    name = "moead"

    divisions: Divisions | None = divisions_option()
    directions: Directions | None = directions_option()
    decomposition: str = option("tchebycheff", one_of("tchebycheff", "pbi"), is_pbi=_is_pbi)
    theta: float = option(5.0, NOT_NEGATIVE)
    neighbours: int = option(20, functools.partial(whole_number, minimum=2))  # T
    least_weight: float = option(0.0, PROBABILITY)
    neighbour_mating: float | None = option(None, optional(PROBABILITY), delta=_delta)
    max_replacements: int | None = option(None, optional(COUNT), n_r=_n_r)
    variation: VariationChoice = variation_or_de_option()
    scale_factor: float = option(0.5, NOT_NEGATIVE)  # DE's F; its CR is the crossover rate
    clip_to_bounds: bool = option(False, FLAG)
    crossover_rate: float = option(1.0, PROBABILITY)
    form: str = form_option()

    def start(self, P: Population, run: Run) -> Population:
        # Step 1.1 [1.2]: the neighbourhood B(i) holds the T weight vectors that are closest to the i-th.
        weights = np.maximum(directions_for(self, run.pop_size, P.F.shape[1]), self.least_weight)
        B = nearest_weights(weights, min(self.neighbours, len(weights)))
        # Step 1.3 [1.4]: initialise z.
        z = ideal_of(without_penalties(P.F[P.violation == 0], run.penalty_thresholds))
        run.state = new_subproblems(weights, B, z, self.parts.is_pbi, run)
        # Step 1.2 [1.3]: the initial population has one solution for each subproblem.
        return initial_solutions(P, self, run)

    def offspring(self, P: Population, run: Run) -> Floats:
        state, delta = run.state, self.parts.delta
        i = state.turn = state.turn + 1 if state.turn + 1 < len(P) else 0
        # Step 2.1: selection of the mating and update range.
        state.pool = state.neighbours[i] if delta == 1 or run.rng.random() < delta else state.everyone
        # Steps 2.2 and 2.3 [2.1 and 2.2]: reproduction, and repair, which is part of the operators.
        r2, r3 = two_different(state.pool, run.rng)
        if self.parts.variation.is_de:
            return breed_by_de(P, (i, r2, r3), self, run)
        return breed_one(P, (r2, r3), self.parts.variation, fixed_rates(self, 2, run), run)

    def survive(self, P: Population, Q: Population, run: Run) -> Population:
        state = run.state
        # Step 2.4 [2.3]: update of z.
        update_z(state, Q)
        if self.normalize:
            update_normalisation(state, P, Q)
        # Step 2.5 [2.4]: update of solutions.
        if not (self.parts.is_platemo and self.parts.is_pbi and _is_at(Q.F, state.ideal)):
            update_solutions(P, Q, state, self.parts.n_r, self.parts.is_pbi, self.theta, run.rng)
        return P

    def population_size(self, n_obj: int | None) -> int:
        return population_for(self, n_obj)

    def check(self, pop_size: int, n_obj: int | None) -> None:
        check_directions(self, pop_size, n_obj, one_member_each=True)


def new_subproblems(weights: Floats, B: Ints, z: Floats, is_pbi: bool, run: Run) -> Subproblems:
    """Return the state before the first child, with the weights in the form that the scalarising function needs."""
    weights = unit_vectors(weights)[0] if is_pbi else np.maximum(weights, _ZERO_WEIGHT)
    everyone = np.arange(len(weights))
    return Subproblems(weights, B, everyone, z, np.ones(len(z)), -1, everyone, run.penalty_thresholds)


def initial_solutions(P: Population, algorithm: MOEAD, run: Run) -> Population:
    """Return a point of P for each subproblem.

    Random points keep their order, as in the papers, and any surplus is dropped from the worst front. Points that the
    user gave are matched to the subproblems that they solve best.
    """
    weights = run.state.weights
    if run.n_given and run.budget > run.pop_size:
        return P[assign_to_subproblems(P, weights, algorithm.parts.is_pbi, algorithm.theta, algorithm.normalize)]
    return P[np.sort(np.argsort(P.rank, kind="stable")[: len(weights)])]


@step
def update_z(state: Subproblems, Q: Population) -> None:
    """Lower the ideal point to the child's objectives, unless the child is infeasible or has a penalty."""
    if Q.violation[0] == 0 and not has_a_penalty(Q.F, 0, state.thresholds):
        lower_ideal(state.ideal, Q.F)


@step
def update_normalisation(state: Subproblems, P: Population, Q: Population) -> None:
    """Scale each objective by the distance from z to its worst value, as in eq. 10 of the 2007 paper."""
    F = without_penalties(stacked(P.F, Q.F), state.thresholds)
    state.per_unit = _reciprocals(extents(F, state.ideal, _reciprocals(state.per_unit)))


@step
def update_solutions(
    P: Population, Q: Population, state: Subproblems, n_r: int, is_pbi: bool, theta: float, rng: np.random.Generator
) -> None:
    """Let the child replace at most n_r solutions of the update range, among those that it is at least as good as."""
    # The order matters only if the limit can be reached.
    pool = shuffled(state.pool, rng.random(len(state.pool))) if n_r < len(state.pool) else state.pool
    weights, z = state.weights, state.ideal
    replaced = improved_subproblems(
        P.F, P.violation, Q.F, Q.violation[0], pool, weights, z, state.per_unit, is_pbi, theta
    )
    P.overwrite(replaced[:n_r], Q)


@kernel
def _reciprocals(values: Floats) -> Floats:
    result = np.empty(len(values))
    for k in range(len(values)):
        result[k] = min(1 / values[k], 1e308)
    return result


@kernel
def _is_at(child_F: Floats, z: Floats) -> bool:
    squared_distance = 0.0  # which is also 0 for differences below 1e-162, such as DTLZ4 has
    for k in range(len(z)):
        squared_distance += (child_F[0, k] - z[k]) ** 2
    return squared_distance == 0
