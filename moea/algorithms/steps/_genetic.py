"""The base of the algorithms that breed by crossover and mutation at fixed rates."""

from dataclasses import dataclass

from moea.algorithms.steps._options import crossover_option, mutation_option, variation_option
from moea.core import NOT_NEGATIVE, PROBABILITY, Algorithm, option, optional
from moea.variation import VariationChoice


@dataclass(frozen=True, kw_only=True)
class GeneticAlgorithm(Algorithm):
    """The options for crossover and mutation, with the meanings and defaults that they have in `NSGA2`.

    A subclass declares an option again where its paper has another default.
    """

    variation: VariationChoice = variation_option()
    crossover: VariationChoice | None = crossover_option()
    mutation: VariationChoice | None = mutation_option()
    crossover_rate: float = option(0.9, PROBABILITY)
    mutation_rate: float | None = option(None, optional(PROBABILITY))
    crossover_index: float = option(20.0, NOT_NEGATIVE)
    mutation_index: float = option(20.0, NOT_NEGATIVE)
