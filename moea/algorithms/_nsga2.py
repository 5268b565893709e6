"""NSGA-II (Deb, Pratap, Agarwal and Meyarivan 2002), section III-C."""

from dataclasses import dataclass

from moea.algorithms.steps import (
    breed,
    breed_by_de,
    check_sizes,
    crossover_option,
    crowded_tournament,
    dominance_tournament,
    fill_by_fronts,
    fixed_rates,
    in_pairs,
    mutation_option,
    sort_into_fronts,
    sorter_option,
    tournament_option,
    truncates_by_distance,
    truncation_option,
    variation_or_de_option,
)
from moea.core import (
    FLAG,
    NOT_NEGATIVE,
    PROBABILITY,
    Algorithm,
    Floats,
    Population,
    Run,
    compilable,
    one_of,
    option,
    optional,
)
from moea.diversity import TruncationChoice
from moea.sorting import SorterChoice
from moea.variation import VariationChoice


def _is_by_dominance(algorithm: "NSGA2") -> bool:
    return algorithm.tournament_by == "dominance"


@compilable
@dataclass(frozen=True, kw_only=True)
class NSGA2(Algorithm):
    """Crowded tournaments, SBX and polynomial mutation, and elitist survival (Deb et al. 2002).

    Parameters
    ----------
    sorter : str or callable
        One of `moea.sorting.names()`, or a function. It changes the running time, but never the result.
    truncation : str or callable
        How the last front is cut: one of `moea.diversity.names()`, or a function.
    tournament : {"shuffle", "replacement"}
        With "shuffle", every member enters exactly two tournaments. With "replacement", contestants are drawn
        independently.
    tournament_by : {"rank", "dominance"}
        What decides a tournament before crowding does. The paper has the rank, and pymoo has dominance.
    variation : str or callable
        A crossover with its mutation: "sbx", "clipped-sbx", "unbounded-sbx" or a function. "de" and "de-reset" are the
        differential evolution of Li and Zhang (2009), whose NSGA-II-DE has a `crossover_rate` of 1. A gene that leaves
        its bounds is put back near the bound by "de", and anywhere by "de-reset", as in their paper.
    crossover, mutation : str or callable, optional
        An operator that replaces that half of the variation.
    crossover_rate : float
        The probability that a pair is crossed. With differential evolution it is CR, which applies to each gene.
    mutation_rate : float, optional
        The probability that a gene mutates. The default is 1/n_var.
    crossover_index, mutation_index : float
        The distribution indices. The larger they are, the closer a child stays to its parents.
    scale_factor : float
        The factor F of differential evolution.
    clip_to_bounds : bool
        Whether "de" puts a gene that leaves its bounds on the bound, as PlatEMO and jMetal do.
    """

    name = "nsga2"

    sorter: SorterChoice = sorter_option()
    truncation: TruncationChoice = truncation_option()
    tournament: str = tournament_option("shuffle")
    tournament_by: str = option("rank", one_of("rank", "dominance"), by_dominance=_is_by_dominance)
    variation: VariationChoice = variation_or_de_option()
    crossover: VariationChoice | None = crossover_option()
    mutation: VariationChoice | None = mutation_option()
    crossover_rate: float = option(0.9, PROBABILITY)
    mutation_rate: float | None = option(None, optional(PROBABILITY))
    crossover_index: float = option(20.0, NOT_NEGATIVE)
    mutation_index: float = option(20.0, NOT_NEGATIVE)
    scale_factor: float = option(0.5, NOT_NEGATIVE)
    clip_to_bounds: bool = option(False, FLAG)

    def start(self, P: Population, run: Run) -> Population:
        return self.survive(P[:0], P, run)

    def offspring(self, P: Population, run: Run) -> Floats:
        count = 3 * run.pop_size if self.parts.variation.is_de else in_pairs(run.pop_size)
        if self.parts.by_dominance:
            parents = dominance_tournament(P, count, run.rng, self.parts.tournament)
        else:
            parents = crowded_tournament(P, count, run.rng, self.parts.tournament)
        if self.parts.variation.is_de:
            return breed_by_de(P, parents, self, run)
        rates = fixed_rates(self, len(parents), run)
        return breed(P, parents, self.parts.variation, rates, run)[: run.pop_size]

    def survive(self, P: Population, Q: Population, run: Run) -> Population:
        R = P + Q
        ranks = sort_into_fronts(R, run.pop_size, run, self.parts.sorter)
        return fill_by_fronts(R, ranks, run.pop_size, self.parts.truncation, self.normalize, run.penalty_thresholds)

    def check(self, pop_size: int, n_obj: int | None) -> None:
        check_sizes(self, 2 * pop_size, n_obj)

    def measures_distances(self) -> bool:
        return truncates_by_distance(self)
