"""NSGA-II with hybrid strategies (Zhang, Wang, Cui and Guo 2020)."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from moea.algorithms._nsga2_survival import NSGA2Survival
from moea.algorithms.steps import crowded_tournament, mutation_option, operators, tournament_option
from moea.compiler import rows_of
from moea.core import (
    FLAG,
    NOT_NEGATIVE,
    PROBABILITY,
    Floats,
    IneffectiveOptionError,
    Population,
    Run,
    compilable,
    one_of,
    option,
    optional,
)
from moea.variation import (
    VariationChoice,
    clip,
    inherit_categories,
    levy_steps,
    mutated,
    per_gene,
    same_rates,
    sbx_beta,
    three_parent_crossover,
    two_parent_crossover,
)


def _levy_per_gene(algorithm: "HSNSGA2") -> bool:
    if algorithm.levy_per != "gene" and not algorithm.levy:
        raise IneffectiveOptionError("levy_per has no effect with levy=False")
    return algorithm.levy_per == "gene"


def _is_unbounded(algorithm: "HSNSGA2") -> bool:
    return algorithm.sbx == "unbounded"


def _mutation_alone(algorithm: "HSNSGA2") -> Any:
    return operators(algorithm, "sbx")


@compilable
@dataclass(frozen=True, kw_only=True)
class HSNSGA2(NSGA2Survival):
    """NSGA-II with Lévy steps in a three-parent crossover (Zhang et al. 2020).

    The paper defines one child, so every child has parents of its own.

    Parameters
    ----------
    levy, three_parents : bool
        Whether to use each of the paper's two changes to the crossover.
    levy_per : {"gene", "child"}
        How often the Lévy step L is drawn, which the paper does not say.
    sbx : {"clipped", "unbounded"}
        The form of SBX that gives beta. The clipped form spreads half of the genes, and the textbook's unbounded form
        spreads all of them.
    """

    name = "hsnsga2"

    tournament: str = tournament_option("replacement")
    levy: bool = option(True, FLAG)
    three_parents: bool = option(True, FLAG)
    levy_per: str = option("gene", one_of("gene", "child"), levy_per_gene=_levy_per_gene)
    sbx: str = option("clipped", one_of("clipped", "unbounded"), is_unbounded=_is_unbounded)
    mutation: VariationChoice | None = mutation_option(mutation=_mutation_alone)
    mutation_rate: float | None = option(None, optional(PROBABILITY))
    crossover_index: float = option(20.0, NOT_NEGATIVE)
    mutation_index: float = option(20.0, NOT_NEGATIVE)

    def offspring(self, P: Population, run: Run) -> Floats:
        N, n_var = run.pop_size, len(run.lower)
        rates = same_rates(N, 1.0, per_gene(self.mutation_rate, n_var), self.crossover_index, self.mutation_index)
        # Line 4 of the pseudocode: tournaments.
        parents = crowded_tournament(P, (3 if self.three_parents else 2) * N, run.rng, self.parts.tournament)
        X = rows_of(P.X, parents)
        # Line 5: crossover by eq. 6.
        L = levy_steps((N, n_var if self.parts.levy_per_gene else 1), run.rng) if self.levy else np.ones((N, 1))
        beta = sbx_beta(rates.crossover_index, n_var, not self.parts.is_unbounded, run.rng)
        if self.three_parents:
            Q = three_parent_crossover(X[:N], X[N : 2 * N], X[2 * N :], beta, L)
        else:
            Q = two_parent_crossover(X[:N], X[N:], beta, L)
        inherit_categories(Q, X, run.integers, run.rng)
        # Line 6: mutation.
        return mutated(clip(Q, run.lower, run.upper), self.parts.mutation, rates, run)
