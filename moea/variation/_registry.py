"""Crossovers and mutations by name, the variations that pair them, and a user's function in place of any."""

import functools
from collections.abc import Callable
from dataclasses import dataclass
from types import SimpleNamespace
from typing import Any

import numpy as np

from moea.compiler import Part
from moea.core import Floats, InputError, check_within_bounds, floats, name_of
from moea.variation._mutation import bounded_mutation, clipped_mutation
from moea.variation._operators import Operators, leave_as_is
from moea.variation._permutation_crossover import cross_by_edges, cross_by_mapping, cross_by_order
from moea.variation._permutation_mutation import mutate_by_insertion, mutate_by_inversion, mutate_by_swap
from moea.variation._sbx import bounded_sbx, clipped_sbx, unbounded_sbx

VariationChoice = str | Callable[..., Any]
_ARGUMENTS = {"mutation": "matrix vector vector vector vector rng"}
_ARGUMENTS["crossover"] = _ARGUMENTS["mutation"] + " int"


@dataclass(frozen=True)
class Operator:
    """A crossover or a mutation. `apply(X, lower, upper, rate, index, rng)` is a step that changes X in place.

    A crossover is also told how many children of each pair are `needed`, and may skip the second.
    """

    apply: Callable[..., None]
    summary: str
    is_for_permutations: bool = False


@dataclass(frozen=True)
class Variation:
    crossover: str
    mutation: str
    summary: str


CROSSOVERS = {
    "sbx": Operator(bounded_sbx, "Deb's SBX, cut off at the bounds"),
    "clipped-sbx": Operator(clipped_sbx, "PlatEMO's SBX, clipped to the bounds"),
    "unbounded-sbx": Operator(unbounded_sbx, "the textbook SBX on every gene, clipped"),
    "order": Operator(cross_by_order, "of permutations: a stretch, and the rest in the mate's order", True),
    "partially-mapped": Operator(cross_by_mapping, "of permutations: a stretch, and the mate's places", True),
    "edge": Operator(cross_by_edges, "of permutations: the neighbours of either parent", True),
}
MUTATIONS = {
    "polynomial": Operator(bounded_mutation, "Deb's, cut off at the bounds"),
    "clipped-polynomial": Operator(clipped_mutation, "the textbook formula, clipped"),
    "inversion": Operator(mutate_by_inversion, "of permutations: a stretch is reversed", True),
    "swap": Operator(mutate_by_swap, "of permutations: two items change places", True),
    "insertion": Operator(mutate_by_insertion, "of permutations: an item moves to another place", True),
}
PERMUTATION_DEFAULTS = {"crossover": "order", "mutation": "inversion"}  # unless others are named
VARIATIONS = {
    "sbx": Variation("sbx", "polynomial", "Deb's bounded SBX and polynomial mutation"),
    "clipped-sbx": Variation("clipped-sbx", "polynomial", "PlatEMO's clipped SBX and polynomial mutation"),
    "unbounded-sbx": Variation("unbounded-sbx", "clipped-polynomial", "the textbook formulas for both, clipped"),
}


def operators_for(
    variation: VariationChoice, crossover: VariationChoice | None = None, mutation: VariationChoice | None = None
) -> Operators:
    """Return the two operators that `variation` names. `crossover` or `mutation`, if given, replaces its own."""
    if callable(variation):
        whole = _part("variation", variation, {})
        return SimpleNamespace(crossover=whole, mutation=Part(leave_as_is), own_crossover=True, own_mutation=True)
    return SimpleNamespace(
        crossover=_part("crossover", crossover or VARIATIONS[variation].crossover, CROSSOVERS),
        mutation=_part("mutation", mutation or VARIATIONS[variation].mutation, MUTATIONS),
        own_crossover=callable(crossover),
        own_mutation=callable(mutation),
    )


def _part(kind: str, choice: VariationChoice, registry: dict[str, Operator]) -> Part:
    if callable(choice):
        return Part(functools.partial(_vary_with, f"{kind} {name_of(choice)!r}", choice))
    return Part(registry[choice].apply, _ARGUMENTS[kind])


def _vary_with(
    label: str,
    function: Callable[..., Any],
    X: Floats,
    lower: Floats,
    upper: Floats,
    rate: Floats,
    index: Floats,
    rng: np.random.Generator,
    needed: int = 2,
) -> None:
    children = floats(f"the result of {label}", function(X.copy(), lower.copy(), upper.copy(), rng))
    if children.shape != X.shape:
        raise InputError(f"{label} must return a child per parent, {X.shape}, not {children.shape}")
    check_within_bounds(f"{label} returned", children, lower, upper)
    X[:] = children
