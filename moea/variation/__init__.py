"""Mating selection, crossover and mutation. Users choose them through the options of `moea.algorithms.get`.

Each kernel is a pure function of the random numbers that it is passed. The step that calls it draws them.
"""

from moea.variation._differential import differential_children
from moea.variation._levy import levy_steps, three_parent_crossover, two_parent_crossover
from moea.variation._operators import Operators, cross_and_mutate, crossed, inherit_categories, mutated
from moea.variation._rates import Rates, per_gene, same_rates
from moea.variation._registry import (
    CROSSOVERS,
    MUTATIONS,
    PERMUTATION_DEFAULTS,
    VARIATIONS,
    VariationChoice,
    operators_for,
)
from moea.variation._sbx import clip, sbx_beta
from moea.variation._schedules import adaptive_rates, distribution_index, staged_rates
from moea.variation._tournament import crowded_tournament, dominance_tournament

__all__ = [
    "CROSSOVERS",
    "MUTATIONS",
    "PERMUTATION_DEFAULTS",
    "VARIATIONS",
    "Operators",
    "Rates",
    "VariationChoice",
    "adaptive_rates",
    "clip",
    "cross_and_mutate",
    "crossed",
    "crowded_tournament",
    "differential_children",
    "distribution_index",
    "dominance_tournament",
    "inherit_categories",
    "levy_steps",
    "mutated",
    "operators_for",
    "per_gene",
    "same_rates",
    "sbx_beta",
    "staged_rates",
    "three_parent_crossover",
    "two_parent_crossover",
]
